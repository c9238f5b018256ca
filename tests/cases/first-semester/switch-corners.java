//@ outcome: value
//@ output: "reststart10th1\nthree\n012 7\n012 7\n0 -1\nother 0other 1other 2 7\n1 1.0\n97\n"
class Main {
  static int tries;
  static String name(int day) {
    return switch (day) {
      case 1, 7 -> "rest";
      case 2 -> { try { yield "start"; } finally { tries++; } }
      case 3 -> throw new IllegalStateException("three");
      default -> {
        for (int i = 0; ; i++) if (i * i > day) yield (i + 1) * 2 + "th";
      }
    };
  }
  static int leave(String word) {
    outer:
    for (int i = 0; i < 3; i++) {
      try {
        switch (word) {
          default: System.out.print("other ");
          case "a": int n = i; if (n == 1) continue outer;
          case "b": n = 5; if (i == 2) return n + i; break;
          case "c": break outer;
        }
      } finally { System.out.print(i); }
    }
    return -1;
  }
  public static void main(String[] args) {
    System.out.println(name(7) + name(2) + name(10) + tries);
    try { name(3); } catch (IllegalStateException e) { System.out.println(e.getMessage()); }
    for (String word : new String[] {"a", "b", "c", "d"}) System.out.println(" " + leave(word));
    byte small = switch (tries) { case 1 -> 100; default -> -100; };
    Object mixed = switch (small) { case 100 -> 1; default -> 2.5; };
    var promoted = switch (small) { case 100 -> 1; default -> 2.5; };
    System.out.println(mixed + " " + promoted);
    System.out.println(switch (tries) { case 1 -> 'a'; default -> 0; });
  }
}
