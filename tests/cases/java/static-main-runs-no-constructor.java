//@ outcome: value
//@ result: 2
class Exam {
  int n;
  Exam() { n = 1 / n; }
  public static int main(String[] args) { int n = 2; return n; }
}
