package java.lang;

public final class Math {
    public static final double PI = 3.141592653589793, E = 2.718281828459045;
    private static Random generator;

    private Math() {}

    public static double random() {
        if (generator == null) generator = new Random();
        return generator.nextDouble();
    }

    public static int abs(int a) { return a < 0 ? -a : a; }
    public static long abs(long a) { return a < 0 ? -a : a; }
    public static int min(int a, int b) { return a < b ? a : b; }
    public static long min(long a, long b) { return a < b ? a : b; }
    public static int max(int a, int b) { return a > b ? a : b; }
    public static long max(long a, long b) { return a > b ? a : b; }

    public static native float abs(float a);
    public static native float signum(float a);
    public static native float ulp(float a);
    public static native float nextUp(float a);
    public static native float nextDown(float a);
    public static native float min(float a, float b);
    public static native float max(float a, float b);
    public static native float copySign(float a, float b);
    public static native int round(float a);

    public static native double abs(double a);
    public static native double signum(double a);
    public static native double ulp(double a);
    public static native double nextUp(double a);
    public static native double nextDown(double a);
    public static native double min(double a, double b);
    public static native double max(double a, double b);
    public static native double copySign(double a, double b);
    public static native long round(double a);
    public static native double floor(double a);
    public static native double ceil(double a);
    public static native double rint(double a);

    public static native double pow(double a, double b);
    public static native double hypot(double a, double b);
    public static native double atan2(double a, double b);
    public static native double IEEEremainder(double a, double b);
    public static native double sqrt(double a);
    public static native double cbrt(double a);
    public static native double exp(double a);
    public static native double expm1(double a);
    public static native double log(double a);
    public static native double log10(double a);
    public static native double log1p(double a);
    public static native double sin(double a);
    public static native double cos(double a);
    public static native double tan(double a);
    public static native double asin(double a);
    public static native double acos(double a);
    public static native double atan(double a);
    public static native double sinh(double a);
    public static native double cosh(double a);
    public static native double tanh(double a);
    public static double toRadians(double degrees) { return degrees * (PI / 180); }
    public static double toDegrees(double radians) { return radians * (180 / PI); }

    public static int floorDiv(int a, int b) { return a % b != 0 && (a < 0) != (b < 0) ? a / b - 1 : a / b; }
    public static long floorDiv(long a, long b) { return a % b != 0 && (a < 0) != (b < 0) ? a / b - 1 : a / b; }
    public static int floorMod(int a, int b) { return a % b != 0 && (a < 0) != (b < 0) ? a % b + b : a % b; }
    public static long floorMod(long a, long b) { return a % b != 0 && (a < 0) != (b < 0) ? a % b + b : a % b; }
    public static int floorMod(long a, int b) { return (int) floorMod(a, (long) b); }

    public static int addExact(int a, int b) { return toIntExact((long) a + b); }
    public static int subtractExact(int a, int b) { return toIntExact((long) a - b); }
    public static int multiplyExact(int a, int b) { return toIntExact((long) a * b); }
    public static int incrementExact(int a) { return addExact(a, 1); }
    public static int decrementExact(int a) { return subtractExact(a, 1); }
    public static int negateExact(int a) { return subtractExact(0, a); }
    public static native long addExact(long a, long b) { throw overflow("long"); }
    public static native long subtractExact(long a, long b) { throw overflow("long"); }
    public static native long multiplyExact(long a, long b) { throw overflow("long"); }
    public static long incrementExact(long a) { return addExact(a, 1); }
    public static long decrementExact(long a) { return subtractExact(a, 1); }
    public static long negateExact(long a) { return subtractExact(0, a); }
    public static int toIntExact(long a) {
        if (a < Integer.MIN_VALUE || a > Integer.MAX_VALUE) throw overflow("integer");
        return (int) a;
    }
    private static ArithmeticException overflow(String type) { return new ArithmeticException(type + " overflow"); }
}
