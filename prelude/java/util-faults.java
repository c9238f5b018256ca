// What `Scanner` and formats throw.
package java.util;

class NoSuchElementException extends RuntimeException {
    public NoSuchElementException() {}
    public NoSuchElementException(String message) { super(message); }
    public NoSuchElementException(String message, Throwable cause) { super(message, cause); }
    public NoSuchElementException(Throwable cause) { super(cause); }
}

class InputMismatchException extends NoSuchElementException {
    public InputMismatchException() {}
    public InputMismatchException(String message) { super(message); }
}

class IllegalFormatException extends IllegalArgumentException {
    IllegalFormatException(String message) { super(message); }
}

class DuplicateFormatFlagsException extends IllegalFormatException {
    DuplicateFormatFlagsException(String message) { super(message); }
}

class FormatFlagsConversionMismatchException extends IllegalFormatException {
    FormatFlagsConversionMismatchException(String message) { super(message); }
}

class IllegalFormatArgumentIndexException extends IllegalFormatException {
    IllegalFormatArgumentIndexException(String message) { super(message); }
}

class IllegalFormatCodePointException extends IllegalFormatException {
    IllegalFormatCodePointException(String message) { super(message); }
}

class IllegalFormatConversionException extends IllegalFormatException {
    IllegalFormatConversionException(String message) { super(message); }
}

class IllegalFormatFlagsException extends IllegalFormatException {
    IllegalFormatFlagsException(String message) { super(message); }
}

class IllegalFormatPrecisionException extends IllegalFormatException {
    IllegalFormatPrecisionException(String message) { super(message); }
}

class IllegalFormatWidthException extends IllegalFormatException {
    IllegalFormatWidthException(String message) { super(message); }
}

class MissingFormatArgumentException extends IllegalFormatException {
    MissingFormatArgumentException(String message) { super(message); }
}

class MissingFormatWidthException extends IllegalFormatException {
    MissingFormatWidthException(String message) { super(message); }
}

class UnknownFormatConversionException extends IllegalFormatException {
    UnknownFormatConversionException(String message) { super(message); }
}
