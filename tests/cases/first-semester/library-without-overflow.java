//@ flags: --integers unbounded
//@ outcome: value
//@ output: "-1170105035 1008396158678580193 102948884 -5\n534370328 0 80000000\nffffffff ffffffffffffffff -9,223,372,036,854,775,808 false\nFor input string: \"2147483648\"\ninteger overflow\n[[-1, 2, 3], null]3000000000 -2\n"
import java.util.*;
class Main {
  public static void main(String[] args) {
    Random random = new Random(42);
    System.out.println(random.nextInt() + " " + random.nextLong() + " " + random.nextInt(1500000000) + " " + random.nextInt(-5, 5));
    System.out.println("a long enough text".hashCode() + " " + Long.hashCode(-1L) + " " + Integer.toHexString(Integer.MIN_VALUE));
    System.out.printf("%x %x %,d %s%n", -1, -1L, Long.MIN_VALUE, Long.valueOf(5).equals(5));
    try { Integer.parseInt("2147483648"); } catch (NumberFormatException e) { System.out.println(e.getMessage()); }
    try { Math.multiplyExact(65536, 65536); } catch (ArithmeticException e) { System.out.println(e.getMessage()); }
    long[][] rows = Arrays.copyOf(new long[][] {{3, -1, 2}}, 2);
    Arrays.sort(rows[0]);
    System.out.println(Arrays.deepToString(rows) + new Scanner("3,000,000,000").nextLong() + " " + Math.round(-2.5));
  }
}
