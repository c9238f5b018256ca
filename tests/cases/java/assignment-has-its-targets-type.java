//@ outcome: value
//@ result: 12
//@ java: same
class A { int f = 1; }
class B extends A { int f = 2; }
class Main { int main() { A a; B b = new B(); return (a = b).f * 10 + (a == b ? b : null).f; } }
