// A string is a value, not an object, so its class has no fields. Indices count UTF-16 units.
package java.lang;

public final class String {
    // `new String(…)` calls these.
    static String construct() { return construct(""); }
    static native String construct(String original);
    static String construct(char[] chars) { return valueOf(chars); }
    static String construct(char[] chars, int offset, int count) { return valueOf(chars, offset, count); }
    static String construct(AbstractStringBuilder builder) { return builder.toString(); }

    public static String valueOf(Object object) { return object == null ? "null" : object.toString(); }
    public static String valueOf(boolean b) { return b ? "true" : "false"; }
    public static String valueOf(char c) { return "" + c; }
    public static String valueOf(int i) { return "" + i; }
    public static String valueOf(long l) { return "" + l; }
    public static String valueOf(float f) { return "" + f; }
    public static String valueOf(double d) { return "" + d; }
    public static String valueOf(char[] chars) { return valueOf(chars, 0, chars.length); }
    public static native String valueOf(char[] chars, int offset, int count) {
        throw Faults.outside("offset " + offset + ", count " + count, chars.length);
    }
    public static String copyValueOf(char[] chars) { return valueOf(chars); }
    public static String copyValueOf(char[] chars, int offset, int count) { return valueOf(chars, offset, count); }

    public native int length();
    public native boolean isEmpty();
    public native boolean isBlank();
    public native char charAt(int index) {
        // Java words this in two ways, by the characters that the string has.
        throw isLatin1() ? new StringIndexOutOfBoundsException(index) : Faults.outside("index " + index, length());
    }
    private native boolean isLatin1();
    public native int codePointAt(int index) { throw Faults.outside("index " + index, length()); }
    public native int codePointCount(int begin, int end) { throw new IndexOutOfBoundsException(); }

    public native void getChars(int begin, int end, char[] target, int offset) {
        int count = substring(begin, end).length();
        throw Faults.outside("offset " + offset + ", count " + count, target.length);
    }
    public char[] toCharArray() {
        char[] chars = new char[length()];
        getChars(0, chars.length, chars, 0);
        return chars;
    }

    public native boolean equals(Object other);
    public native boolean equalsIgnoreCase(String other) { return false; }
    public boolean contentEquals(String other) { return equals(other.toString()); }
    public boolean contentEquals(AbstractStringBuilder other) { return equals(other.toString()); }
    public native int compareTo(String other);
    public native int compareToIgnoreCase(String other);
    public native int hashCode();
    public native String toString();
    public native String intern();

    public native int indexOf(int c);
    public native int indexOf(int c, int from);
    public native int indexOf(String part);
    public native int indexOf(String part, int from);
    public native int lastIndexOf(int c);
    public native int lastIndexOf(int c, int from);
    public native int lastIndexOf(String part);
    public native int lastIndexOf(String part, int from);
    public boolean contains(String part) { return indexOf(part) >= 0; }
    public boolean contains(AbstractStringBuilder part) { return contains(part.toString()); }
    public native boolean startsWith(String prefix);
    public native boolean startsWith(String prefix, int offset);
    public boolean endsWith(String suffix) { return startsWith(suffix, length() - suffix.length()); }
    public boolean regionMatches(int offset, String other, int otherOffset, int count) {
        return regionMatches(false, offset, other, otherOffset, count);
    }
    public boolean regionMatches(boolean ignoreCase, int offset, String other, int otherOffset, int count) {
        if (offset < 0 || otherOffset < 0) return false;
        if (count > length() - offset || count > other.length() - otherOffset) return false;
        if (count <= 0) return true;
        String own = substring(offset, offset + count), part = other.substring(otherOffset, otherOffset + count);
        return ignoreCase ? own.equalsIgnoreCase(part) : own.equals(part);
    }

    public native String substring(int begin) { return substring(begin, length()); }
    public native String substring(int begin, int end) {
        throw Faults.outside("begin " + begin + ", end " + end, length());
    }
    public String concat(String other) { return other.isEmpty() ? this : this + other; }
    public native String repeat(int count) { throw new IllegalArgumentException("count is negative: " + count); }
    public native String replace(char old, char replacement);
    public native String replace(String old, String replacement);
    public native String trim();
    public native String strip();
    public native String stripLeading();
    public native String stripTrailing();
    public native String toLowerCase();
    public native String toUpperCase();
    public String toLowerCase(Locale locale) { Locale.require(locale); return toLowerCase(); }
    public String toUpperCase(Locale locale) { Locale.require(locale); return toUpperCase(); }
    public static native String join(String delimiter, String... parts);

    public static native String format(String format, Object... arguments) {
        return Formatting.format(format, arguments, null);
    }
    public static String format(Locale locale, String format, Object... arguments) {
        return format(format, arguments);
    }
    public String formatted(Object... arguments) { return format(this, arguments); }

    public native boolean matches(String regex) { throw Faults.named(regexFault(regex, null)); }
    public native String replaceAll(String regex, String replacement) {
        throw Faults.named(regexFault(regex, replacement));
    }
    public native String replaceFirst(String regex, String replacement) {
        throw Faults.named(regexFault(regex, replacement));
    }
    public String[] split(String regex) { return split(regex, 0); }
    public String[] split(String regex, int limit) {
        String[] parts = new String[countParts(regex, limit)];
        storeParts(regex, limit, parts);
        return parts;
    }
    private native int countParts(String regex, int limit) { throw Faults.named(regexFault(regex, null)); }
    private native void storeParts(String regex, int limit, String[] parts);
    private native String regexFault(String regex, String replacement);
}

// Formats piece by piece: for arguments whose `toString` has to run, and up to an exception.
final class Formatting {
    // Prints each piece to `out`, or without one returns them all.
    static String format(String format, Object[] arguments, PrintStream out) {
        String all = "";
        for (int index = 0, count = countPieces(format); index < count; index++) {
            Object object = objectOf(format, arguments, index);
            String piece = piece(format, arguments, index, object == null ? null : object.toString());
            if (out == null) all += piece; else out.print(piece);
        }
        return all;
    }

    // The whole text in one step, or null if it has to be made piece by piece.
    static native String atOnce(String format, Object[] arguments) { return null; }
    private static native int countPieces(String format) { throw Faults.named(fault(format, null, 0)); }
    // The object whose `toString` the piece needs, if any.
    private static native Object objectOf(String format, Object[] arguments, int index);
    private static native String piece(String format, Object[] arguments, int index, String objectText) {
        throw Faults.named(fault(format, arguments, index));
    }
    private static native String fault(String format, Object[] arguments, int index);
}
