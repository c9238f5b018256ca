// Java has each of these once for each type of element. One native serves all of them.
package java.util;

public final class Arrays {
    private Arrays() {}

    public static native String toString(int[] a);
    public static native String toString(long[] a);
    public static native String toString(double[] a);
    public static native String toString(float[] a);
    public static native String toString(char[] a);
    public static native String toString(short[] a);
    public static native String toString(byte[] a);
    public static native String toString(boolean[] a);
    public static native String toString(Object[] a) {
        String[] texts = new String[a.length];
        for (int i = 0; i < a.length; i++) texts[i] = String.valueOf(a[i]);
        return toString(texts);
    }

    public static String deepToString(Object[] a) { return deepText(a, null); }
    // `path` is a pair of the array that holds `item` and the path to that array. It shows up an array within itself.
    private static String deepText(Object item, Object[] path) {
        if (!(item instanceof Object[])) return isArray(item) ? cellsText(item) : String.valueOf(item);
        for (Object[] outer = path; outer != null; outer = (Object[]) outer[1]) if (outer[0] == item) return "[...]";
        Object[] a = (Object[]) item, here = {item, path};
        String[] texts = new String[a.length];
        for (int i = 0; i < a.length; i++) texts[i] = deepText(a[i], here);
        return toString(texts);
    }
    private static native boolean isArray(Object item);
    private static native String cellsText(Object array);

    public static native boolean equals(int[] a, int[] b);
    public static native boolean equals(long[] a, long[] b);
    public static native boolean equals(double[] a, double[] b);
    public static native boolean equals(float[] a, float[] b);
    public static native boolean equals(char[] a, char[] b);
    public static native boolean equals(short[] a, short[] b);
    public static native boolean equals(byte[] a, byte[] b);
    public static native boolean equals(boolean[] a, boolean[] b);
    public static boolean equals(Object[] a, Object[] b) { return areEqual(a, b, false); }
    public static boolean deepEquals(Object[] a, Object[] b) { return areEqual(a, b, true); }
    private static boolean areEqual(Object[] a, Object[] b, boolean isDeep) {
        if (a == b) return true;
        if (a == null || b == null || a.length != b.length) return false;
        for (int i = 0; i < a.length; i++) if (!itemsAreEqual(a[i], b[i], isDeep)) return false;
        return true;
    }
    private static boolean itemsAreEqual(Object x, Object y, boolean isDeep) {
        if (x == y) return true;
        if (x == null) return false;
        if (!isDeep || !isArray(x)) return x.equals(y);
        if (x instanceof Object[]) return y instanceof Object[] && deepEquals((Object[]) x, (Object[]) y);
        return cellsAreEqual(x, y);
    }
    private static native boolean cellsAreEqual(Object array, Object other);

    public static void fill(int[] a, int value) { fill(a, 0, a.length, value); }
    public static void fill(long[] a, long value) { fill(a, 0, a.length, value); }
    public static void fill(double[] a, double value) { fill(a, 0, a.length, value); }
    public static void fill(float[] a, float value) { fill(a, 0, a.length, value); }
    public static void fill(char[] a, char value) { fill(a, 0, a.length, value); }
    public static void fill(short[] a, short value) { fill(a, 0, a.length, value); }
    public static void fill(byte[] a, byte value) { fill(a, 0, a.length, value); }
    public static void fill(boolean[] a, boolean value) { fill(a, 0, a.length, value); }
    public static void fill(Object[] a, Object value) { fill(a, 0, a.length, value); }
    public static native void fill(int[] a, int from, int to, int value) { throw outside(a, from, to); }
    public static native void fill(long[] a, int from, int to, long value) { throw outside(a, from, to); }
    public static native void fill(double[] a, int from, int to, double value) { throw outside(a, from, to); }
    public static native void fill(float[] a, int from, int to, float value) { throw outside(a, from, to); }
    public static native void fill(char[] a, int from, int to, char value) { throw outside(a, from, to); }
    public static native void fill(short[] a, int from, int to, short value) { throw outside(a, from, to); }
    public static native void fill(byte[] a, int from, int to, byte value) { throw outside(a, from, to); }
    public static native void fill(boolean[] a, int from, int to, boolean value) { throw outside(a, from, to); }
    public static void fill(Object[] a, int from, int to, Object value) {
        checkRange(a, from, to);
        for (int i = from; i < to; i++) a[i] = value;
    }

    // The copy of an array of objects has the type of the original. The compiler knows that.
    public static int[] copyOf(int[] a, int length) { return (int[]) copy(a, 0, length); }
    public static long[] copyOf(long[] a, int length) { return (long[]) copy(a, 0, length); }
    public static double[] copyOf(double[] a, int length) { return (double[]) copy(a, 0, length); }
    public static float[] copyOf(float[] a, int length) { return (float[]) copy(a, 0, length); }
    public static char[] copyOf(char[] a, int length) { return (char[]) copy(a, 0, length); }
    public static short[] copyOf(short[] a, int length) { return (short[]) copy(a, 0, length); }
    public static byte[] copyOf(byte[] a, int length) { return (byte[]) copy(a, 0, length); }
    public static boolean[] copyOf(boolean[] a, int length) { return (boolean[]) copy(a, 0, length); }
    public static Object[] copyOf(Object[] a, int length) { return (Object[]) copy(a, 0, length); }
    public static int[] copyOfRange(int[] a, int from, int to) { return (int[]) range(a, from, to); }
    public static long[] copyOfRange(long[] a, int from, int to) { return (long[]) range(a, from, to); }
    public static double[] copyOfRange(double[] a, int from, int to) { return (double[]) range(a, from, to); }
    public static float[] copyOfRange(float[] a, int from, int to) { return (float[]) range(a, from, to); }
    public static char[] copyOfRange(char[] a, int from, int to) { return (char[]) range(a, from, to); }
    public static short[] copyOfRange(short[] a, int from, int to) { return (short[]) range(a, from, to); }
    public static byte[] copyOfRange(byte[] a, int from, int to) { return (byte[]) range(a, from, to); }
    public static boolean[] copyOfRange(boolean[] a, int from, int to) { return (boolean[]) range(a, from, to); }
    public static Object[] copyOfRange(Object[] a, int from, int to) { return (Object[]) range(a, from, to); }
    private static Object range(Object array, int from, int to) {
        if (from > to) throw new IllegalArgumentException(from + " > " + to);
        return copy(array, from, to - from);
    }
    private static Object copy(Object array, int from, int length) {
        Object copy = allocateLike(array, length);
        System.arraycopy(array, from, copy, 0, Math.min(length, lengthOf(array) - from));
        return copy;
    }
    private static native int lengthOf(Object array);
    private static native Object allocateLike(Object array, int length) {
        if (length < 0) throw new NegativeArraySizeException("" + length);
        if (array == null) throw new NullPointerException();
        throw new OutOfMemoryError("Java heap space");
    }

    // Of objects, only strings and boxes have an order.
    public static void sort(int[] a) { sort(a, 0, a.length); }
    public static void sort(long[] a) { sort(a, 0, a.length); }
    public static void sort(double[] a) { sort(a, 0, a.length); }
    public static void sort(float[] a) { sort(a, 0, a.length); }
    public static void sort(char[] a) { sort(a, 0, a.length); }
    public static void sort(short[] a) { sort(a, 0, a.length); }
    public static void sort(byte[] a) { sort(a, 0, a.length); }
    public static void sort(Object[] a) { sort(a, 0, a.length); }
    public static native void sort(int[] a, int from, int to) { throw outside(a, from, to); }
    public static native void sort(long[] a, int from, int to) { throw outside(a, from, to); }
    public static native void sort(double[] a, int from, int to) { throw outside(a, from, to); }
    public static native void sort(float[] a, int from, int to) { throw outside(a, from, to); }
    public static native void sort(char[] a, int from, int to) { throw outside(a, from, to); }
    public static native void sort(short[] a, int from, int to) { throw outside(a, from, to); }
    public static native void sort(byte[] a, int from, int to) { throw outside(a, from, to); }
    public static native void sort(Object[] a, int from, int to) {
        checkRange(a, from, to);
        throw Faults.named(sortFault(a, from, to));
    }
    private static native String sortFault(Object[] a, int from, int to);

    public static int binarySearch(int[] a, int key) { return binarySearch(a, 0, a.length, key); }
    public static int binarySearch(long[] a, long key) { return binarySearch(a, 0, a.length, key); }
    public static int binarySearch(double[] a, double key) { return binarySearch(a, 0, a.length, key); }
    public static int binarySearch(float[] a, float key) { return binarySearch(a, 0, a.length, key); }
    public static int binarySearch(char[] a, char key) { return binarySearch(a, 0, a.length, key); }
    public static int binarySearch(short[] a, short key) { return binarySearch(a, 0, a.length, key); }
    public static int binarySearch(byte[] a, byte key) { return binarySearch(a, 0, a.length, key); }
    public static int binarySearch(Object[] a, Object key) { return binarySearch(a, 0, a.length, key); }
    public static native int binarySearch(int[] a, int from, int to, int key) { throw outside(a, from, to); }
    public static native int binarySearch(long[] a, int from, int to, long key) { throw outside(a, from, to); }
    public static native int binarySearch(double[] a, int from, int to, double key) { throw outside(a, from, to); }
    public static native int binarySearch(float[] a, int from, int to, float key) { throw outside(a, from, to); }
    public static native int binarySearch(char[] a, int from, int to, char key) { throw outside(a, from, to); }
    public static native int binarySearch(short[] a, int from, int to, short key) { throw outside(a, from, to); }
    public static native int binarySearch(byte[] a, int from, int to, byte key) { throw outside(a, from, to); }
    public static native int binarySearch(Object[] a, int from, int to, Object key) {
        checkRange(a, from, to);
        throw Faults.named(searchFault(a, from, to, key));
    }
    private static native String searchFault(Object[] a, int from, int to, Object key);

    private static void checkRange(Object array, int from, int to) {
        if (to > lengthOf(array) || from < 0 || from > to) throw outside(array, from, to);
    }
    private static RuntimeException outside(Object array, int from, int to) {
        if (array == null) return new NullPointerException();
        if (from > to) return new IllegalArgumentException("fromIndex(" + from + ") > toIndex(" + to + ")");
        return new ArrayIndexOutOfBoundsException(from < 0 ? from : to);
    }
}
