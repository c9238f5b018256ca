//@ outcome: value
//@ result: 1
class Main { int main() { @SuppressWarnings("a\"") @Mark(')') int x = 1; return x; } }
