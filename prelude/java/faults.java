// What the library throws. A native throws nothing itself: it declines, and then the body of its method runs.
package java.lang;

final class Faults {
    static RuntimeException outside(String place, int length) {
        return new StringIndexOutOfBoundsException(place + ", length " + length);
    }

    static RuntimeException noInteger(String text, int radix) {
        return new NumberFormatException(
            text == null ? "Cannot parse null string"
            : radix < 2 ? "radix " + radix + " less than Character.MIN_RADIX"
            : radix > 36 ? "radix " + radix + " greater than Character.MAX_RADIX"
            : "For input string: \"" + text + (radix == 10 ? "\"" : "\" under radix " + radix));
    }

    static RuntimeException outOfRange(String text, int radix) {
        return new NumberFormatException("Value out of range. Value:\"" + text + "\" Radix:" + radix);
    }

    static RuntimeException noFraction(String text) {
        text = text.trim();
        if (text.isEmpty()) return new NumberFormatException("empty String");
        if (text.matches("(?s)[-+]?\\d*\\.\\d*\\..*")) return new NumberFormatException("multiple points");
        return noInteger(text, 10);
    }

    // Where only a native can tell what is wrong, a second one says it, as `Class: message`, or null for a null operand.
    static RuntimeException named(String fault) {
        if (fault == null) return new NullPointerException();
        int colon = fault.indexOf(':');
        String message = fault.substring(colon + 2);
        return switch (fault.substring(0, colon)) {
            case "ArrayIndexOutOfBounds" -> new ArrayIndexOutOfBoundsException(message);
            case "ArrayStore" -> new ArrayStoreException(message);
            case "ClassCast" -> new ClassCastException(message);
            case "IndexOutOfBounds" -> new IndexOutOfBoundsException(message);
            case "PatternSyntax" -> new PatternSyntaxException(message);
            case "DuplicateFormatFlags" -> new DuplicateFormatFlagsException(message);
            case "FormatFlagsConversionMismatch" -> new FormatFlagsConversionMismatchException(message);
            case "IllegalFormatArgumentIndex" -> new IllegalFormatArgumentIndexException(message);
            case "IllegalFormatCodePoint" -> new IllegalFormatCodePointException(message);
            case "IllegalFormatConversion" -> new IllegalFormatConversionException(message);
            case "IllegalFormatFlags" -> new IllegalFormatFlagsException(message);
            case "IllegalFormatPrecision" -> new IllegalFormatPrecisionException(message);
            case "IllegalFormatWidth" -> new IllegalFormatWidthException(message);
            case "MissingFormatArgument" -> new MissingFormatArgumentException(message);
            case "MissingFormatWidth" -> new MissingFormatWidthException(message);
            case "UnknownFormatConversion" -> new UnknownFormatConversionException(message);
            default -> new IllegalArgumentException(message);
        };
    }
}

public class StringIndexOutOfBoundsException extends IndexOutOfBoundsException {
    public StringIndexOutOfBoundsException() {}
    public StringIndexOutOfBoundsException(String message) { super(message); }
    public StringIndexOutOfBoundsException(int index) { super("String index out of range: " + index); }
}

public class AssertionError extends Error {
    public AssertionError() {}
    public AssertionError(String message, Throwable cause) { super(message, cause); }
    public AssertionError(Object detail) {
        super(String.valueOf(detail), detail instanceof Throwable ? (Throwable) detail : null);
    }
}
