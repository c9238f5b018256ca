//@ outcome: value
//@ output: "again\nfirst\n    two \"spaces\"\n  joined   here \n  \ttab \"\"\"\n\n1 2 2147483647\n0a2bnone1d3e\na clone keeps its class\nfalse true\n😀\nok\n0.1 1.1 4.9E-324 1.4E-45 1.0E21 1.23456792E8 0.25\n"
import static java.lang.System.out;
import static java.lang.Math.max;
class Main {
  static int rounds;
  static int max(int only) { return only; }
  static String count(String what, Object... things) { return things == null ? "none" : things.length + what; }
  public static void main(String... args) {
    if (rounds++ == 0) main(new String[] {"again"});
    out.println(args.length == 0 ? "first" : args[0]);
    if (args.length > 0) return;
    out.print("""
          two "spaces"   
        joined \
        here\s
        \ttab \"""

      """);
    out.println(max(1) + " " + java.lang.Math.max(1, 2L) + " " + java.lang.Integer.MAX_VALUE);
    out.println(count("a") + count("b", 1, 'c') + count("c", (Object[]) null) + count("d", new int[2]) + count("e", (Object[]) new String[3]));
    Object[] words = {"x"}, copy = new String[] {"y"}.clone();
    try { copy[0] = words; } catch (ArrayStoreException e) { out.println("a clone keeps its class"); }
    Object bytes = new byte[1];
    out.println((bytes instanceof int[]) + " " + (bytes instanceof byte[]));
    for (char half : new char[] {'\ud83d', '\ude00', '\n'}) out.print(half);
    out.println(new char[] {'o', 'k'});
    assert rounds < 0 : "only with assertions";
    double d = 0.1;
    out.println(d++ + " " + d + " " + Double.MIN_VALUE + " " + Float.MIN_VALUE + " " + 1e21 + " " + 123456789.0f + " " + 0x1p-2);
  }
}
