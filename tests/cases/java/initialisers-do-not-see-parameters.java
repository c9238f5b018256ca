//@ outcome: value
//@ result: 579
//@ java: same
class Base { int seen = 5; }
class Middle extends Base {}
class Leaf extends Middle {
  int x = 7;
  Leaf(int x) { z = x; }
  int y = x, z = 1;
}
class Main { int main() { Leaf l = new Leaf(9); return new Middle().seen * 100 + l.y * 10 + l.z; } }
