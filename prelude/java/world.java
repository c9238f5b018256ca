package java.lang;

final class World {
    static String line() { return null; }
    static long seed() { throw new UnsupportedOperationException("seed"); }
    static long nanos() { throw new UnsupportedOperationException("nanos"); }
    static long millis() { throw new UnsupportedOperationException("millis"); }
    static void exit(int status) { throw new UnsupportedOperationException("exit"); }
    static int argumentCount() { return 0; }
    static String argument(int index) { return null; }
}
