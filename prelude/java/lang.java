package java.lang;

final class String {
    static String construct() { return construct(""); }
    static String construct(String original) { return original.toString() + ""; }
    public native int length();
    public native boolean isEmpty();
    public native boolean equals(Object other);
    public native String toString();
    public native char charAt(int index) { throw new IndexOutOfBoundsException("String index out of range: " + index); }
}

final class System {
    static String[] arguments() { return new String[0]; }
}

final class Math {
    public static int abs(int a) { return a < 0 ? -a : a; }
    public static long abs(long a) { return a < 0 ? -a : a; }
    public static int min(int a, int b) { return a <= b ? a : b; }
    public static long min(long a, long b) { return a <= b ? a : b; }
    public static int max(int a, int b) { return a >= b ? a : b; }
    public static long max(long a, long b) { return a >= b ? a : b; }
}

class AssertionError extends Error {
    public AssertionError() {}
    public AssertionError(Object message) { super("" + message); }
}

final class Integer {
    public static final int MIN_VALUE = 0x80000000, MAX_VALUE = 0x7fffffff;
    private int value;
    public Integer(int value) { this.value = value; }
    public static Integer valueOf(int value) { return new Integer(value); }
    public int intValue() { return value; }
    public String toString() { return "" + value; }
}

final class Long {
    public static final long MIN_VALUE = 0x8000000000000000L, MAX_VALUE = 0x7fffffffffffffffL;
    private long value;
    public Long(long value) { this.value = value; }
    public static Long valueOf(long value) { return new Long(value); }
    public long longValue() { return value; }
    public String toString() { return "" + value; }
}

final class Boolean {
    private boolean value;
    public Boolean(boolean value) { this.value = value; }
    public static Boolean valueOf(boolean value) { return new Boolean(value); }
    public boolean booleanValue() { return value; }
    public String toString() { return "" + value; }
}

final class Character {
    private char value;
    public Character(char value) { this.value = value; }
    public static Character valueOf(char value) { return new Character(value); }
    public char charValue() { return value; }
    public String toString() { return "" + value; }
}

final class Double {
    private double value;
    public Double(double value) { this.value = value; }
    public static Double valueOf(double value) { return new Double(value); }
    public double doubleValue() { return value; }
    public String toString() { return "" + value; }
}

final class Float {
    private float value;
    public Float(float value) { this.value = value; }
    public static Float valueOf(float value) { return new Float(value); }
    public float floatValue() { return value; }
    public String toString() { return "" + value; }
}

final class Byte {
    private byte value;
    public Byte(byte value) { this.value = value; }
    public static Byte valueOf(byte value) { return new Byte(value); }
    public byte byteValue() { return value; }
    public String toString() { return "" + value; }
}

final class Short {
    private short value;
    public Short(short value) { this.value = value; }
    public static Short valueOf(short value) { return new Short(value); }
    public short shortValue() { return value; }
    public String toString() { return "" + value; }
}
