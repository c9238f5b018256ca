//@ outcome: value
//@ output: "5 five 0 5\n"
class Base { Base() { show(); } void show() {} }
class Sub extends Base {
  final int constant = 5;
  final String name = "five";
  int ordinary = 6;
  void show() { System.out.println(constant + " " + name + " " + ordinary + " " + this.constant); }
}
class Main { public static void main(String[] args) { new Sub(); } }
