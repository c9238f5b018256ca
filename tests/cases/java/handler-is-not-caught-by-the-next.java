//@ outcome: value
//@ result: 21
//@ java: same
class First extends RuntimeException {}
class Second extends RuntimeException {}
class Main {
  int log;
  int main() {
    try {
      try { throw new First(); }
      catch (First e) { log += 1; throw new Second(); }
      catch (Second e) { log += 100; }
    } catch (Second e) { log += 20; }
    return log;
  }
}
