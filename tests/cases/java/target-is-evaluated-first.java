//@ outcome: value
//@ result: 507
//@ java: same
class Cell { int n; }
class Main {
  int main() {
    Cell a = new Cell(), first = a, other = new Cell();
    other.n = 7;
    int got = a.n = (a = other).n - 2;
    return first.n * 100 + other.n + got - 5;
  }
}
