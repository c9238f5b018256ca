// The boxes. Natives take the first field of a box for its value. As in Java, `valueOf` shares the boxes of small
// integers, but here each is only made when it is first asked for.
package java.lang;

public abstract class Number {
    public abstract int intValue();
    public abstract long longValue();
    public abstract float floatValue();
    public abstract double doubleValue();
    public byte byteValue() { return (byte) intValue(); }
    public short shortValue() { return (short) intValue(); }

    static int parseUpTo(int max, String text, int radix) {
        int value = Integer.parseInt(text, radix);
        if (value < -max - 1 || value > max) throw Faults.outOfRange(text, radix);
        return value;
    }
}

public final class Integer extends Number {
    public static final int MIN_VALUE = 0x80000000, MAX_VALUE = 0x7fffffff;
    public static final int SIZE = 32, BYTES = 4;
    private static Integer[] cache;
    private final int value;

    public Integer(int value) { this.value = value; }
    public Integer(String text) { value = parseInt(text); }
    public static Integer valueOf(int value) {
        if (value < -128 || value > 127) return new Integer(value);
        if (cache == null) cache = new Integer[256];
        if (cache[value + 128] == null) cache[value + 128] = new Integer(value);
        return cache[value + 128];
    }
    public static Integer valueOf(String text) { return valueOf(parseInt(text)); }
    public static Integer valueOf(String text, int radix) { return valueOf(parseInt(text, radix)); }
    public static native int parseInt(String text) { throw Faults.noInteger(text, 10); }
    public static native int parseInt(String text, int radix) { throw Faults.noInteger(text, radix); }

    public int intValue() { return value; }
    public long longValue() { return value; }
    public float floatValue() { return value; }
    public double doubleValue() { return value; }
    public boolean equals(Object other) { return other instanceof Integer && value == ((Integer) other).value; }
    public int compareTo(Integer other) { return compare(value, other.value); }
    public int hashCode() { return hashCode(value); }
    public String toString() { return "" + value; }
    public static String toString(int value) { return "" + value; }
    public static int hashCode(int value) { return value; }

    public static int compare(int a, int b) { return a < b ? -1 : a == b ? 0 : 1; }
    public static int signum(int value) { return compare(value, 0); }
    public static int sum(int a, int b) { return a + b; }
    public static int min(int a, int b) { return Math.min(a, b); }
    public static int max(int a, int b) { return Math.max(a, b); }
    public static native String toString(int value, int radix);
    public static native String toBinaryString(int value);
    public static native String toOctalString(int value);
    public static native String toHexString(int value);
    public static native int bitCount(int value);
    public static native int numberOfLeadingZeros(int value);
    public static native int numberOfTrailingZeros(int value);
    public static native int highestOneBit(int value);
    public static native int lowestOneBit(int value);
    public static native int reverse(int value);
}

public final class Long extends Number {
    public static final long MIN_VALUE = 0x8000000000000000L, MAX_VALUE = 0x7fffffffffffffffL;
    public static final int SIZE = 64, BYTES = 8;
    private static Long[] cache;
    private final long value;

    public Long(long value) { this.value = value; }
    public Long(String text) { value = parseLong(text); }
    public static Long valueOf(long value) {
        if (value < -128 || value > 127) return new Long(value);
        if (cache == null) cache = new Long[256];
        int index = (int) value + 128;
        if (cache[index] == null) cache[index] = new Long(value);
        return cache[index];
    }
    public static Long valueOf(String text) { return valueOf(parseLong(text)); }
    public static Long valueOf(String text, int radix) { return valueOf(parseLong(text, radix)); }
    public static native long parseLong(String text) { throw Faults.noInteger(text, 10); }
    public static native long parseLong(String text, int radix) { throw Faults.noInteger(text, radix); }

    public int intValue() { return (int) value; }
    public long longValue() { return value; }
    public float floatValue() { return value; }
    public double doubleValue() { return value; }
    public boolean equals(Object other) { return other instanceof Long && value == ((Long) other).value; }
    public int compareTo(Long other) { return compare(value, other.value); }
    public int hashCode() { return hashCode(value); }
    public String toString() { return "" + value; }
    public static String toString(long value) { return "" + value; }
    public static native int hashCode(long value);

    public static int compare(long a, long b) { return a < b ? -1 : a == b ? 0 : 1; }
    public static int signum(long value) { return compare(value, 0); }
    public static long sum(long a, long b) { return a + b; }
    public static long min(long a, long b) { return Math.min(a, b); }
    public static long max(long a, long b) { return Math.max(a, b); }
    public static native String toString(long value, int radix);
    public static native String toBinaryString(long value);
    public static native String toOctalString(long value);
    public static native String toHexString(long value);
    public static native int bitCount(long value);
    public static native int numberOfLeadingZeros(long value);
    public static native int numberOfTrailingZeros(long value);
    public static native long highestOneBit(long value);
    public static native long lowestOneBit(long value);
    public static native long reverse(long value);
}

public final class Short extends Number {
    public static final short MIN_VALUE = -32768, MAX_VALUE = 32767;
    public static final int SIZE = 16, BYTES = 2;
    private static Short[] cache;
    private final short value;

    public Short(short value) { this.value = value; }
    public Short(String text) { value = parseShort(text); }
    public static Short valueOf(short value) {
        if (value < -128 || value > 127) return new Short(value);
        if (cache == null) cache = new Short[256];
        if (cache[value + 128] == null) cache[value + 128] = new Short(value);
        return cache[value + 128];
    }
    public static Short valueOf(String text) { return valueOf(parseShort(text)); }
    public static Short valueOf(String text, int radix) { return valueOf(parseShort(text, radix)); }
    public static short parseShort(String text) { return parseShort(text, 10); }
    public static short parseShort(String text, int radix) { return (short) parseUpTo(MAX_VALUE, text, radix); }

    public int intValue() { return value; }
    public long longValue() { return value; }
    public float floatValue() { return value; }
    public double doubleValue() { return value; }
    public boolean equals(Object other) { return other instanceof Short && value == ((Short) other).value; }
    public int compareTo(Short other) { return compare(value, other.value); }
    public int hashCode() { return hashCode(value); }
    public String toString() { return "" + value; }
    public static String toString(short value) { return "" + value; }
    public static int hashCode(short value) { return value; }
    public static int compare(short a, short b) { return a - b; }
    public static int toUnsignedInt(short value) { return value < 0 ? value + 65536 : value; }
}

public final class Byte extends Number {
    public static final byte MIN_VALUE = -128, MAX_VALUE = 127;
    public static final int SIZE = 8, BYTES = 1;
    private static Byte[] cache;
    private final byte value;

    public Byte(byte value) { this.value = value; }
    public Byte(String text) { value = parseByte(text); }
    public static Byte valueOf(byte value) {
        if (cache == null) cache = new Byte[256];
        if (cache[value + 128] == null) cache[value + 128] = new Byte(value);
        return cache[value + 128];
    }
    public static Byte valueOf(String text) { return valueOf(parseByte(text)); }
    public static Byte valueOf(String text, int radix) { return valueOf(parseByte(text, radix)); }
    public static byte parseByte(String text) { return parseByte(text, 10); }
    public static byte parseByte(String text, int radix) { return (byte) parseUpTo(MAX_VALUE, text, radix); }

    public int intValue() { return value; }
    public long longValue() { return value; }
    public float floatValue() { return value; }
    public double doubleValue() { return value; }
    public boolean equals(Object other) { return other instanceof Byte && value == ((Byte) other).value; }
    public int compareTo(Byte other) { return compare(value, other.value); }
    public int hashCode() { return hashCode(value); }
    public String toString() { return "" + value; }
    public static String toString(byte value) { return "" + value; }
    public static int hashCode(byte value) { return value; }
    public static int compare(byte a, byte b) { return a - b; }
    public static int toUnsignedInt(byte value) { return value < 0 ? value + 256 : value; }
}

public final class Double extends Number {
    public static final double MIN_VALUE = 4.9E-324, MAX_VALUE = 1.7976931348623157E308;
    public static final double MIN_NORMAL = 2.2250738585072014E-308, NaN = 0.0 / 0;
    public static final double POSITIVE_INFINITY = 1.0 / 0, NEGATIVE_INFINITY = -1.0 / 0;
    public static final int SIZE = 64, BYTES = 8;
    private final double value;

    public Double(double value) { this.value = value; }
    public Double(String text) { value = parseDouble(text); }
    public static Double valueOf(double value) { return new Double(value); }
    public static Double valueOf(String text) { return new Double(text); }
    public static native double parseDouble(String text) { throw Faults.noFraction(text); }

    public int intValue() { return (int) value; }
    public long longValue() { return (long) value; }
    public float floatValue() { return (float) value; }
    public double doubleValue() { return value; }
    public boolean equals(Object other) { return other instanceof Double && compareTo((Double) other) == 0; }
    public int compareTo(Double other) { return compare(value, other.value); }
    public int hashCode() { return hashCode(value); }
    public String toString() { return "" + value; }
    public static String toString(double value) { return "" + value; }
    public static int hashCode(double value) { return Long.hashCode(doubleToLongBits(value)); }
    public boolean isNaN() { return isNaN(value); }
    public boolean isInfinite() { return isInfinite(value); }

    public static native int compare(double a, double b);
    public static boolean isNaN(double value) { return value != value; }
    public static boolean isInfinite(double value) { return Math.abs(value) > MAX_VALUE; }
    public static boolean isFinite(double value) { return Math.abs(value) <= MAX_VALUE; }
    public static double sum(double a, double b) { return a + b; }
    public static double min(double a, double b) { return Math.min(a, b); }
    public static double max(double a, double b) { return Math.max(a, b); }
    public static native long doubleToLongBits(double value);
    public static native double longBitsToDouble(long bits);
}

public final class Float extends Number {
    public static final float MIN_VALUE = 1.4E-45f, MAX_VALUE = 3.4028235E38f;
    public static final float MIN_NORMAL = 1.17549435E-38f, NaN = 0.0f / 0;
    public static final float POSITIVE_INFINITY = 1.0f / 0, NEGATIVE_INFINITY = -1.0f / 0;
    public static final int SIZE = 32, BYTES = 4;
    private final float value;

    public Float(float value) { this.value = value; }
    public Float(String text) { value = parseFloat(text); }
    public static Float valueOf(float value) { return new Float(value); }
    public static Float valueOf(String text) { return new Float(text); }
    public static native float parseFloat(String text) { throw Faults.noFraction(text); }

    public int intValue() { return (int) value; }
    public long longValue() { return (long) value; }
    public float floatValue() { return value; }
    public double doubleValue() { return value; }
    public boolean equals(Object other) { return other instanceof Float && compareTo((Float) other) == 0; }
    public int compareTo(Float other) { return compare(value, other.value); }
    public int hashCode() { return hashCode(value); }
    public String toString() { return "" + value; }
    public static String toString(float value) { return "" + value; }
    public static int hashCode(float value) { return floatToIntBits(value); }
    public boolean isNaN() { return isNaN(value); }
    public boolean isInfinite() { return isInfinite(value); }

    public static native int compare(float a, float b);
    public static boolean isNaN(float value) { return value != value; }
    public static boolean isInfinite(float value) { return Math.abs(value) > MAX_VALUE; }
    public static boolean isFinite(float value) { return Math.abs(value) <= MAX_VALUE; }
    public static float sum(float a, float b) { return a + b; }
    public static float min(float a, float b) { return Math.min(a, b); }
    public static float max(float a, float b) { return Math.max(a, b); }
    public static native int floatToIntBits(float value);
    public static native float intBitsToFloat(int bits);
}

public final class Boolean {
    public static final Boolean TRUE = new Boolean(true), FALSE = new Boolean(false);
    private final boolean value;

    public Boolean(boolean value) { this.value = value; }
    public Boolean(String text) { value = parseBoolean(text); }
    public static Boolean valueOf(boolean value) { return value ? TRUE : FALSE; }
    public static Boolean valueOf(String text) { return valueOf(parseBoolean(text)); }
    public static boolean parseBoolean(String text) { return "true".equalsIgnoreCase(text); }

    public boolean booleanValue() { return value; }
    public boolean equals(Object other) { return other instanceof Boolean && value == ((Boolean) other).value; }
    public int compareTo(Boolean other) { return compare(value, other.value); }
    public int hashCode() { return hashCode(value); }
    public String toString() { return String.valueOf(value); }
    public static String toString(boolean value) { return String.valueOf(value); }
    public static int hashCode(boolean value) { return value ? 1231 : 1237; }
    public static int compare(boolean a, boolean b) { return a == b ? 0 : a ? 1 : -1; }
    public static boolean logicalAnd(boolean a, boolean b) { return a && b; }
    public static boolean logicalOr(boolean a, boolean b) { return a || b; }
    public static boolean logicalXor(boolean a, boolean b) { return a != b; }
}

public final class Character {
    public static final char MIN_VALUE = '\0', MAX_VALUE = '\uffff';
    public static final int SIZE = 16, BYTES = 2, MIN_RADIX = 2, MAX_RADIX = 36, MAX_CODE_POINT = 0x10ffff;
    private static Character[] cache;
    private final char value;

    public Character(char value) { this.value = value; }
    public static Character valueOf(char value) {
        if (value > 127) return new Character(value);
        if (cache == null) cache = new Character[128];
        if (cache[value] == null) cache[value] = new Character(value);
        return cache[value];
    }

    public char charValue() { return value; }
    public boolean equals(Object other) { return other instanceof Character && value == ((Character) other).value; }
    public int compareTo(Character other) { return compare(value, other.value); }
    public int hashCode() { return hashCode(value); }
    public String toString() { return "" + value; }
    public static String toString(char value) { return "" + value; }
    public static int hashCode(char value) { return value; }
    public static int compare(char a, char b) { return a - b; }

    // An `int` here is a code point, and each `char` is one too.
    public static native boolean isDigit(int c);
    public static native boolean isLetter(int c);
    public static native boolean isLetterOrDigit(int c);
    public static native boolean isAlphabetic(int c);
    public static native boolean isUpperCase(int c);
    public static native boolean isLowerCase(int c);
    public static native boolean isWhitespace(int c);
    public static native boolean isSpaceChar(int c);
    public static native boolean isISOControl(int c);
    public static native boolean isJavaIdentifierStart(int c);
    public static native boolean isJavaIdentifierPart(int c);
    public static native char toUpperCase(char c);
    public static native int toUpperCase(int c);
    public static native char toLowerCase(char c);
    public static native int toLowerCase(int c);
    public static native int getNumericValue(int c);
    public static native int digit(int c, int radix);
    public static char forDigit(int digit, int radix) {
        if (digit < 0 || digit >= radix || radix < MIN_RADIX || radix > MAX_RADIX) return '\0';
        return (char) (digit < 10 ? '0' + digit : 'a' + digit - 10);
    }

    public static boolean isHighSurrogate(char c) { return c >= 0xd800 && c < 0xdc00; }
    public static boolean isLowSurrogate(char c) { return c >= 0xdc00 && c < 0xe000; }
    public static boolean isSurrogate(char c) { return c >= 0xd800 && c < 0xe000; }
    public static int charCount(int c) { return c > MAX_VALUE ? 2 : 1; }
    public static char[] toChars(int c) { return toString(c).toCharArray(); }
    public static native String toString(int c) {
        throw new IllegalArgumentException(String.format("Not a valid Unicode code point: 0x%X", c));
    }
}
