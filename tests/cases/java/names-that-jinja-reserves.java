//@ outcome: value
//@ result: 42
//@ java: same
class Boolean { int unit = 40; }
class DivisionByZero extends RuntimeException {}
class Main {
  int main() {
    Boolean unit = new Boolean();
    try { return 1 / 0; }
    catch (DivisionByZero mine) { return 0; }
    catch (ArithmeticException theirs) { return unit.unit + 2; }
  }
}
