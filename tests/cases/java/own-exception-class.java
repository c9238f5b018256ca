//@ outcome: value
//@ result: 2
//@ java: same
class Exception extends RuntimeException { int code = 2; }
class Main { int main() { try { throw new Exception(); } catch (Exception e) { return e.code; } } }
