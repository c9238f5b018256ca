package java.util.regex;

class PatternSyntaxException extends IllegalArgumentException {
    PatternSyntaxException(String message) { super(message); }
}
