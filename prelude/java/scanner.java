package java.util;

// Reads a line of the input only when it needs one, so that a prompt appears before the run waits.
public final class Scanner {
    // What has been read from the source. The scanner has used it up to `position`.
    private String text = "";
    private int position;
    private InputStream source;
    private boolean isClosed;

    public Scanner(InputStream source) {
        if (source == null) throw new NullPointerException("source");
        this.source = source;
    }
    public Scanner(String text) { this.text = text.toString(); }

    public Scanner useLocale(Locale locale) { Locale.require(locale); return this; }
    public void close() {
        isClosed = true;
        if (source != null) source.shut();
    }

    public boolean hasNextLine() {
        checkOpen();
        return position < text.length() || extend(readLine());
    }
    public String nextLine() {
        if (!hasNextLine()) throw new NoSuchElementException("No line found");
        String line = text.substring(position, lineEnd(text, position));
        position += line.length();
        position = Math.min(position + (text.startsWith("\r\n", position) ? 2 : 1), text.length());
        return line;
    }

    public boolean hasNext() {
        checkOpen();
        if (tokenStart(text, position) < text.length()) return true;
        String line = readLine();
        if (line == null || !line.isBlank()) return extend(line);
        // Blank lines are kept, since `nextLine` may still want them.
        StringBuilder blanks = new StringBuilder();
        for (; line != null && line.isBlank(); line = readLine()) blanks.append(line);
        extend(blanks.toString());
        return extend(line);
    }
    public boolean hasNext(String regex) { return hasNext() && peek().matches(regex); }
    public boolean hasNextBoolean() { return hasNext("(?i)true|false"); }
    public boolean hasNextByte() { return hasInteger(10, Byte.MAX_VALUE); }
    public boolean hasNextShort() { return hasInteger(10, Short.MAX_VALUE); }
    public boolean hasNextInt() { return hasNextInt(10); }
    public boolean hasNextInt(int radix) { return hasInteger(radix, Integer.MAX_VALUE); }
    public boolean hasNextLong() { return hasNextLong(10); }
    public boolean hasNextLong(int radix) { return hasInteger(radix, Long.MAX_VALUE); }
    public boolean hasNextFloat() { return hasNextDouble(); }
    public boolean hasNextDouble() { return hasNext() && fraction(peek()) != null; }

    public String next() { return take(seek()); }
    public String next(String regex) { return take(seek().matches(regex) ? seek() : null); }
    public boolean nextBoolean() { return next("(?i)true|false").length() == 4; }
    public byte nextByte() { return (byte) nextInteger(10, Byte.MAX_VALUE); }
    public short nextShort() { return (short) nextInteger(10, Short.MAX_VALUE); }
    public int nextInt() { return (int) nextInteger(10, Integer.MAX_VALUE); }
    public int nextInt(int radix) { return (int) nextInteger(radix, Integer.MAX_VALUE); }
    public long nextLong() { return nextInteger(10, Long.MAX_VALUE); }
    public long nextLong(int radix) { return nextInteger(radix, Long.MAX_VALUE); }
    public float nextFloat() { return Float.parseFloat(take(fraction(seek()))); }
    public double nextDouble() { return Double.parseDouble(take(fraction(seek()))); }

    private boolean hasInteger(int radix, long max) {
        checkRadix(radix);
        return hasNext() && fits(integer(peek(), radix), radix, max);
    }
    private long nextInteger(int radix, long max) {
        checkRadix(radix);
        String digits = integer(seek(), radix);
        if (digits == null || fits(digits, radix, max)) return Long.parseLong(take(digits), radix);
        boolean isInt = fits(digits, radix, Integer.MAX_VALUE);
        Exception fault = isInt ? Faults.outOfRange(digits, radix) : Faults.noInteger(digits, radix);
        throw new InputMismatchException(fault.getMessage());
    }

    private String peek() { return token(text, tokenStart(text, position)); }
    // Moves to the start of the next token, and returns that token.
    private String seek() {
        checkOpen();
        position = tokenStart(text, position);
        while (position == text.length()) {
            if (!extend(readLine())) throw new NoSuchElementException();
            position = tokenStart(text, 0);
        }
        return token(text, position);
    }
    // Moves past the token and returns its `reading`. If it has none, the token stays for another try.
    private String take(String reading) {
        if (reading == null) throw new InputMismatchException();
        position += token(text, position).length();
        return reading;
    }

    private String readLine() { return source == null ? null : source.readLine(); }
    private boolean extend(String more) {
        if (more == null) return false;
        text = text.substring(position) + more;
        position = 0;
        return true;
    }
    private void checkOpen() {
        if (isClosed) throw new IllegalStateException("Scanner closed");
    }
    private static void checkRadix(int radix) {
        if (radix < 2 || radix > 36) throw new IllegalArgumentException("radix:" + radix);
    }

    private static native int lineEnd(String text, int from);
    private static native int tokenStart(String text, int from);
    private static native String token(String text, int from);
    // These give the token without its thousands separators, or null if it is no such numeral.
    private static native String integer(String token, int radix) { return null; }
    private static native String fraction(String token) { return null; }
    private static native boolean fits(String digits, int radix, long max) { return false; }
}

// jstep writes and reads numbers in one way, so it has the locales that agree with that.
public final class Locale {
    public static final Locale ROOT = new Locale(""), ENGLISH = new Locale("en");
    public static final Locale US = new Locale("en_US"), UK = new Locale("en_GB");
    private final String name;

    private Locale(String name) { this.name = name; }
    public String toString() { return name; }

    static void require(Locale locale) {
        if (locale == null) throw new NullPointerException();
    }
}
