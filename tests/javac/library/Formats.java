// Random format specifiers, right and wrong, with arguments of every class.
import java.util.*;

class Main {
    static Object[] integers = {0, -42, 1234567, Integer.MIN_VALUE, Long.MIN_VALUE, (byte) -1, (short) 65, 0x1f600};
    static Object[] fractions = {
        0.0, -0.0, 0.5, 1.005, -2.5, 0.045, 9.9999999, 999999.5, 0.00009999995, 1e-5, 1234567.891, 1e22, 1.25e-300, 0.1f,
        Double.MAX_VALUE, 0 / 0.0, 1 / 0.0, -1 / 0f,
    };
    static Object[] others = {null, "", "straße", 'c', true, false, new Point(1), new StringBuilder("sb"), 7, 1.5};

    public static void main(String[] args) {
        Random random = new Random(1);
        for (int n = 0; n < 6000; n++) {
            String conversion = Show.any(random, "d d x X o c C f f f f e E g G s s S b B n % q D ! ".split(" ", -1));
            String format = "<%" + Show.any(random, "", "", "", "", "", "", "", "1$", "2$", "3$");
            for (int flags = random.nextInt(-1, 3); flags > 0; flags--) format += "-#+ 0,(<-0,".charAt(random.nextInt(11));
            format += Show.any(random, "", "1", "9", "14") + Show.any(random, "", "", "", ".0", ".1", ".2", ".17");
            format += conversion + Show.any(random, "", ">", "|%s", "|%<s");
            Object[] kind = random.nextInt(8) == 0 ? others
                : "dxXocC".contains(conversion) ? integers : "feEgG".contains(conversion) ? fractions : others;
            show(format, kind[random.nextInt(kind.length)], kind[random.nextInt(kind.length)]);
        }
        for (String format : "%0$d %99999999999$d %99999999999d %.99999999999f %.f %t %5.%".split(" ")) show(format, 1, 2);
        for (int n = 0; n < 1000; n++) show("%.2f %,.4e", random.nextInt(100000) / 1000.0, random.nextDouble() * 1e6);
    }

    static void show(String format, Object a, Object b) {
        System.out.print(format + " of " + a + " and " + b + ": ");
        try { System.out.printf(format, a, b); } catch (IllegalFormatException e) { System.out.print(e); }
        System.out.println();
    }
}
