package java.lang;

/** All that comes from outside a run, and the way out of it. */
final class World {
    /** The next line of input with its terminator, or null at the end. */
    static native String line();

    /** Another one at each call. */
    static native long seed();

    static native long nanos();

    static native long millis();

    static native void exit(int status);

    static native int argumentCount();

    static native String argument(int index);
}
