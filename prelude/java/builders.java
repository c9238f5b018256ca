// The text of a builder is the first `count` of its `chars`. That array doubles when it is full, so appending takes
// constant time on average.
package java.lang;

abstract class AbstractStringBuilder {
    char[] chars;
    int count;

    public int length() { return count; }
    public boolean isEmpty() { return count == 0; }
    public int capacity() { return chars.length; }
    public String toString() { return String.valueOf(chars, 0, count); }
    public char charAt(int index) { checkIndex(index); return chars[index]; }
    public void setCharAt(int index, char c) { checkIndex(index); chars[index] = c; }
    public String substring(int start) { return substring(start, count); }
    public String substring(int start, int end) {
        checkRange(start, end);
        return String.valueOf(chars, start, end - start);
    }
    public int indexOf(String part) { return toString().indexOf(part); }
    public int indexOf(String part, int from) { return toString().indexOf(part, from); }
    public int lastIndexOf(String part) { return toString().lastIndexOf(part); }
    public int lastIndexOf(String part, int from) { return toString().lastIndexOf(part, from); }

    public void setLength(int length) {
        if (length < 0) throw new StringIndexOutOfBoundsException(length);
        ensureCapacity(length);
        if (length > count) Arrays.fill(chars, count, length, '\0');
        count = length;
    }
    public void ensureCapacity(int least) {
        if (least > chars.length) chars = Arrays.copyOf(chars, grown(chars.length, least));
    }
    public void trimToSize() { chars = Arrays.copyOf(chars, count); }

    void add(String text) {
        if (text == null) text = "null";
        int length = text.length();
        if (count + length > chars.length) ensureCapacity(count + length);
        text.getChars(0, length, chars, count);
        count += length;
    }
    void addAt(int offset, String text) {
        if (offset < 0 || offset > count) throw Faults.outside("offset " + offset, count);
        splice(offset, offset, text == null ? "null" : text);
    }
    // Puts `text` in the place of the characters from `start` up to `end`.
    void splice(int start, int end, String text) {
        if (end > count) end = count;
        checkRange(start, end);
        int length = text.length(), rest = count - end;
        ensureCapacity(start + length + rest);
        System.arraycopy(chars, end, chars, start + length, rest);
        text.getChars(0, length, chars, start);
        count = start + length + rest;
    }
    void checkIndex(int index) {
        if (index < 0 || index >= count) throw Faults.outside("index " + index, count);
    }
    private void checkRange(int start, int end) {
        if (start < 0 || start > end || end > count) throw Faults.outside("start " + start + ", end " + end, count);
    }
    static String part(String text, int start, int end) {
        if (text == null) text = "null";
        if (start >= 0 && start <= end && end <= text.length()) return text.substring(start, end);
        throw new IndexOutOfBoundsException("start " + start + ", end " + end + ", length " + text.length());
    }

    // The next capacity. This is where a builder meets the limit on the length of a string.
    private static native int grown(int capacity, int least);
    static native void reverse(char[] chars, int count);
}

public final class StringBuilder extends AbstractStringBuilder {
    public StringBuilder() { chars = new char[16]; }
    public StringBuilder(int capacity) { chars = new char[capacity]; }
    public StringBuilder(String text) { chars = new char[text.length() + 16]; add(text); }
    public StringBuilder(AbstractStringBuilder other) { this(other.toString()); }

    public StringBuilder append(char c) {
        if (count == chars.length) ensureCapacity(count + 1);
        chars[count] = c;
        count++;
        return this;
    }
    public StringBuilder append(String text) { add(text); return this; }
    public StringBuilder append(Object object) { return append(String.valueOf(object)); }
    public StringBuilder append(boolean b) { return append("" + b); }
    public StringBuilder append(long l) { return append("" + l); }
    public StringBuilder append(float f) { return append("" + f); }
    public StringBuilder append(double d) { return append("" + d); }
    public StringBuilder append(char[] chars) { return append(String.valueOf(chars)); }
    public StringBuilder append(char[] chars, int offset, int count) {
        return append(String.valueOf(chars), offset, offset + count);
    }
    public StringBuilder append(String text, int start, int end) { return append(part(text, start, end)); }
    public StringBuilder appendCodePoint(int c) { return append(Character.toString(c)); }

    public StringBuilder insert(int offset, String text) { addAt(offset, text); return this; }
    public StringBuilder insert(int offset, Object object) { return insert(offset, String.valueOf(object)); }
    public StringBuilder insert(int offset, boolean b) { return insert(offset, "" + b); }
    public StringBuilder insert(int offset, char c) { return insert(offset, "" + c); }
    public StringBuilder insert(int offset, long l) { return insert(offset, "" + l); }
    public StringBuilder insert(int offset, float f) { return insert(offset, "" + f); }
    public StringBuilder insert(int offset, double d) { return insert(offset, "" + d); }
    public StringBuilder insert(int offset, char[] chars) {
        return insert(offset, "").insert(offset, String.valueOf(chars));
    }

    public StringBuilder replace(int start, int end, String text) { splice(start, end, text); return this; }
    public StringBuilder delete(int start, int end) { return replace(start, end, ""); }
    public StringBuilder deleteCharAt(int index) { checkIndex(index); return delete(index, index + 1); }
    public StringBuilder reverse() { reverse(chars, count); return this; }
    public int compareTo(StringBuilder other) { return toString().compareTo(other.toString()); }
}

// A run has one thread, so this is a `StringBuilder` by another name.
public final class StringBuffer extends AbstractStringBuilder {
    public StringBuffer() { chars = new char[16]; }
    public StringBuffer(int capacity) { chars = new char[capacity]; }
    public StringBuffer(String text) { chars = new char[text.length() + 16]; add(text); }
    public StringBuffer(AbstractStringBuilder other) { this(other.toString()); }

    public StringBuffer append(char c) {
        if (count == chars.length) ensureCapacity(count + 1);
        chars[count] = c;
        count++;
        return this;
    }
    public StringBuffer append(String text) { add(text); return this; }
    public StringBuffer append(Object object) { return append(String.valueOf(object)); }
    public StringBuffer append(boolean b) { return append("" + b); }
    public StringBuffer append(long l) { return append("" + l); }
    public StringBuffer append(float f) { return append("" + f); }
    public StringBuffer append(double d) { return append("" + d); }
    public StringBuffer append(char[] chars) { return append(String.valueOf(chars)); }
    public StringBuffer append(char[] chars, int offset, int count) {
        return append(String.valueOf(chars), offset, offset + count);
    }
    public StringBuffer append(String text, int start, int end) { return append(part(text, start, end)); }
    public StringBuffer appendCodePoint(int c) { return append(Character.toString(c)); }

    public StringBuffer insert(int offset, String text) { addAt(offset, text); return this; }
    public StringBuffer insert(int offset, Object object) { return insert(offset, String.valueOf(object)); }
    public StringBuffer insert(int offset, boolean b) { return insert(offset, "" + b); }
    public StringBuffer insert(int offset, char c) { return insert(offset, "" + c); }
    public StringBuffer insert(int offset, long l) { return insert(offset, "" + l); }
    public StringBuffer insert(int offset, float f) { return insert(offset, "" + f); }
    public StringBuffer insert(int offset, double d) { return insert(offset, "" + d); }
    public StringBuffer insert(int offset, char[] chars) {
        return insert(offset, "").insert(offset, String.valueOf(chars));
    }

    public StringBuffer replace(int start, int end, String text) { splice(start, end, text); return this; }
    public StringBuffer delete(int start, int end) { return replace(start, end, ""); }
    public StringBuffer deleteCharAt(int index) { checkIndex(index); return delete(index, index + 1); }
    public StringBuffer reverse() { reverse(chars, count); return this; }
    public int compareTo(StringBuffer other) { return toString().compareTo(other.toString()); }
}
