package java.io;

public final class PrintStream {
    private final boolean isError;

    PrintStream(boolean isError) { this.isError = isError; }

    public void print(String text) { write(text, isError); }
    public void print(Object object) { print(String.valueOf(object)); }
    public void print(char[] chars) { print(String.valueOf(chars)); }
    public void print(boolean b) { print("" + b); }
    public void print(char c) { print("" + c); }
    public void print(long l) { print("" + l); }
    public void print(float f) { print("" + f); }
    public void print(double d) { print("" + d); }

    public void println() { print("\n"); }
    public void println(String text) { print(text + "\n"); }
    public void println(Object object) { println(String.valueOf(object)); }
    public void println(char[] chars) { println(String.valueOf(chars)); }
    public void println(boolean b) { print(b + "\n"); }
    public void println(char c) { print(c + "\n"); }
    public void println(long l) { print(l + "\n"); }
    public void println(float f) { print(f + "\n"); }
    public void println(double d) { print(d + "\n"); }

    public PrintStream printf(String format, Object... arguments) {
        String text = Formatting.atOnce(format, arguments);
        if (text == null) Formatting.format(format, arguments, this); else write(text, isError);
        return this;
    }
    public PrintStream printf(Locale locale, String format, Object... arguments) { return printf(format, arguments); }
    public PrintStream format(String format, Object... arguments) { return printf(format, arguments); }
    public PrintStream format(Locale locale, String format, Object... arguments) { return printf(format, arguments); }
    public PrintStream append(String text) { print(text); return this; }
    public PrintStream append(char c) { print(c); return this; }

    // Nothing is held back.
    public void flush() {}

    private static native void write(String text, boolean isError);
}

// The class of `System.in`.
public final class InputStream {
    // The line that `read` has begun, with a character for each of its bytes, and how many of those it has given.
    private String bytes = "";
    private int position;
    private boolean isClosed;

    InputStream() {}

    public int read() throws IOException {
        if (isClosed) throw new IOException("Stream closed");
        if (position == bytes.length()) {
            String line = World.line();
            if (line == null) return -1;
            bytes = encoded(line);
            position = 0;
        }
        return bytes.charAt(position++);
    }
    public void close() throws IOException { shut(); }

    void shut() { isClosed = true; }
    // The rest of the line, or else the next one. Null at the end.
    String readLine() {
        if (isClosed) return null;
        if (position == bytes.length()) return World.line();
        String rest = decoded(bytes.substring(position));
        position = bytes.length();
        return rest;
    }

    // To and from UTF-8.
    private static native String encoded(String text);
    private static native String decoded(String bytes);
}

public class IOException extends Exception {
    public IOException() {}
    public IOException(String message) { super(message); }
    public IOException(String message, Throwable cause) { super(message, cause); }
    public IOException(Throwable cause) { super(cause); }
}
