package java.lang;

public final class System {
    public static final InputStream in = new InputStream();
    public static final PrintStream out = new PrintStream(false), err = new PrintStream(true);

    private System() {}

    public static void exit(int status) { World.exit(status); }
    public static long nanoTime() { return World.nanos(); }
    public static long currentTimeMillis() { return World.millis(); }
    public static String lineSeparator() { return "\n"; }

    public static native void arraycopy(Object source, int from, Object target, int to, int length) {
        throw Faults.named(copyFault(source, from, target, to, length));
    }
    private static native String copyFault(Object source, int from, Object target, int to, int length);

    // What `main` gets.
    static String[] arguments() {
        String[] all = new String[World.argumentCount()];
        for (int i = 0; i < all.length; i++) all[i] = World.argument(i);
        return all;
    }
}
