//@ outcome: value
//@ result: 6
//@ warning: java
class Tally {
  int total = 5;
  static int main() { total++; return total; }
}
