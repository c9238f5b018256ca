//@ flags: --assertions
//@ outcome: exception
//@ output: "checked 1\nno message: null\n"
class Main {
  static boolean check(int n) { System.out.println("checked " + n); return n > 0; }
  public static void main(String[] args) {
    assert check(1) : check(2);
    try { assert args.length > 0; } catch (AssertionError e) { System.out.println("no message: " + e.getMessage()); }
    assert args.length > 0 : 42;
  }
}
