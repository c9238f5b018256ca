//@ flags: --unchecked
//@ outcome: stuck
//@ warning: definite-assignment
class Main { int main() { int x; if (this == null) return 0; return x; } }
