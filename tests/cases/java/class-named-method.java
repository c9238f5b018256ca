//@ outcome: value
//@ result: 1
class method { int v = 1; }
class Main { method m = new method(); int main() { return m.v; } }
