// Random calls of a scanner on random text, and long sequences of random numbers.
import java.util.*;

class Main {
    public static void main(String[] args) {
        Random random = new Random(1);
        String[] tokens = "7 -0 +12 007 1,000 1,00 0,100 ,1 2.5 -.5 1. . 1e3 1e 1,234.5E-1 1d NaN -Infinity inf 9999999999 x ٣x".split(" ");
        for (int n = 0; n < 1000; n++) {
            String text = "";
            for (int count = random.nextInt(5); count > 0; count--)
                text += Show.any(random, tokens) + Show.any(random, " ", " ", "\n", "\r\n", "\r", " \n\n", "\t", "\u2028", "");
            Scanner in = new Scanner(text);
            String seen = "";
            for (int calls = 0; calls < 8; calls++) {
                try { seen += " " + call(in, random.nextInt(8)); } catch (RuntimeException e) { seen += " " + e; }
            }
            System.out.println(Show.text(text + ":" + seen));
        }
        for (int n = 0; n < 500; n++) {
            System.out.print(random.nextInt(1500000000) + " " + random.nextInt(-2000000000, 2000000000) + " " + random.nextInt(3, 11));
            System.out.println(" " + random.nextLong(5000000000000000000L) + " " + random.nextDouble(-1, 3) + " " + (float) random.nextGaussian());
        }
    }

    static Object call(Scanner in, int which) {
        switch (which) {
            case 0: return in.hasNext();
            case 1: return in.hasNextInt();
            case 2: return in.hasNextDouble();
            case 3: return in.hasNextLine();
            case 4: return in.next();
            case 5: return in.nextInt();
            case 6: return in.nextDouble();
            default: return in.nextLine();
        }
    }
}
