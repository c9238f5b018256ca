//@ outcome: exception
//@ exception: Checked
//@ java: same
class Checked extends Exception {}
class Main {
  void fail() throws Checked { throw new Checked(); }
  int main() throws Checked { try { fail(); } catch (RuntimeException e) { return 1; } return 2; }
}
