//@ outcome: value
//@ result: 3
//@ java: same
class Main {
  int main() {
    final boolean always = 1 < 2;
    int x, y;
    if (always) x = 1;
    if (false) return y;
    while (always && !false) { if (++x > 2) return x; }
  }
}
