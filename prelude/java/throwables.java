// The exceptions of java.lang. A `native` method is in the table of src/languages/jinja/extensions/external/.

package java.lang;

public class Throwable {
    private String message;
    private Throwable cause;

    public Throwable() { noteCalls(); }
    public Throwable(String message) { noteCalls(); this.message = message; }
    public Throwable(String message, Throwable cause) { this(message); this.cause = cause; }
    public Throwable(Throwable cause) { this(cause == null ? null : cause.toString(), cause); }

    public String getMessage() { return message; }
    public String getLocalizedMessage() { return getMessage(); }
    public Throwable getCause() { return cause; }

    public Throwable initCause(Throwable cause) {
        if (this.cause != null)
            throw new IllegalStateException("Can't overwrite cause with " + (cause == null ? "a null" : "" + cause), this);
        if (cause == this) throw new IllegalArgumentException("Self-causation not permitted", this);
        this.cause = cause;
        return this;
    }

    public String toString() {
        String text = getLocalizedMessage();
        return text == null ? className() : className() + ": " + text;
    }

    public void printStackTrace() {
        report(toString(), null);
        for (Throwable outer = this; outer.getCause() != null; outer = outer.getCause())
            outer.getCause().report("Caused by: " + outer.getCause(), outer);
    }

    private native String className();
    private native void noteCalls();
    private native void report(String heading, Throwable outer);
}

public class Exception extends Throwable {
    public Exception() {}
    public Exception(String message) { super(message); }
    public Exception(String message, Throwable cause) { super(message, cause); }
    public Exception(Throwable cause) { super(cause); }
}

public class Error extends Throwable {
    public Error() {}
    public Error(String message) { super(message); }
    public Error(String message, Throwable cause) { super(message, cause); }
    public Error(Throwable cause) { super(cause); }
}

public class RuntimeException extends Exception {
    public RuntimeException() {}
    public RuntimeException(String message) { super(message); }
    public RuntimeException(String message, Throwable cause) { super(message, cause); }
    public RuntimeException(Throwable cause) { super(cause); }
}

public class IllegalArgumentException extends RuntimeException {
    public IllegalArgumentException() {}
    public IllegalArgumentException(String message) { super(message); }
    public IllegalArgumentException(String message, Throwable cause) { super(message, cause); }
    public IllegalArgumentException(Throwable cause) { super(cause); }
}

public class IllegalStateException extends RuntimeException {
    public IllegalStateException() {}
    public IllegalStateException(String message) { super(message); }
    public IllegalStateException(String message, Throwable cause) { super(message, cause); }
    public IllegalStateException(Throwable cause) { super(cause); }
}

public class UnsupportedOperationException extends RuntimeException {
    public UnsupportedOperationException() {}
    public UnsupportedOperationException(String message) { super(message); }
    public UnsupportedOperationException(String message, Throwable cause) { super(message, cause); }
    public UnsupportedOperationException(Throwable cause) { super(cause); }
}

public class NumberFormatException extends IllegalArgumentException {
    public NumberFormatException() {}
    public NumberFormatException(String message) { super(message); }
}

public class ArithmeticException extends RuntimeException {
    public ArithmeticException() {}
    public ArithmeticException(String message) { super(message); }
}

public class NullPointerException extends RuntimeException {
    public NullPointerException() {}
    public NullPointerException(String message) { super(message); }
}

public class ClassCastException extends RuntimeException {
    public ClassCastException() {}
    public ClassCastException(String message) { super(message); }
}

public class NegativeArraySizeException extends RuntimeException {
    public NegativeArraySizeException() {}
    public NegativeArraySizeException(String message) { super(message); }
}

public class ArrayStoreException extends RuntimeException {
    public ArrayStoreException() {}
    public ArrayStoreException(String message) { super(message); }
}

public class IndexOutOfBoundsException extends RuntimeException {
    public IndexOutOfBoundsException() {}
    public IndexOutOfBoundsException(String message) { super(message); }
    public IndexOutOfBoundsException(int index) { super("Index out of range: " + index); }
}

// Jinja's name for the same.
public class IndexOutOfBounds extends IndexOutOfBoundsException {
    public IndexOutOfBounds() {}
    public IndexOutOfBounds(String message) { super(message); }
}

public class ArrayIndexOutOfBoundsException extends IndexOutOfBounds {
    public ArrayIndexOutOfBoundsException() {}
    public ArrayIndexOutOfBoundsException(String message) { super(message); }
    public ArrayIndexOutOfBoundsException(int index) { super("Array index out of range: " + index); }
}

public class OutOfMemoryError extends Error {
    public OutOfMemoryError() {}
    public OutOfMemoryError(String message) { super(message); }
}

public class InterruptedException extends Exception {
    public InterruptedException() {}
    public InterruptedException(String message) { super(message); }
}

public class CloneNotSupportedException extends Exception {
    public CloneNotSupportedException() {}
    public CloneNotSupportedException(String message) { super(message); }
}

// Where the exceptions that Jinja's rules throw stand, in a program that has Java in it.

public class DivisionByZero extends ArithmeticException {}
public class ClassCast extends ClassCastException {}
public class OutOfMemory extends OutOfMemoryError {}
public class NegativeArraySize extends NegativeArraySizeException {}
public class ArrayIndexOutOfBounds extends ArrayIndexOutOfBoundsException {}
public class ArrayStore extends ArrayStoreException {}
