// The members that depend on the world or change it.
import java.io.*;
import java.util.*;

class Main {
    public static void main(String[] args) throws IOException {
        long nanos = System.nanoTime(), millis = System.currentTimeMillis(); // System.nanoTime // System.currentTimeMillis
        PrintStream out = System.out; // System.out
        InputStream input = System.in; // System.in
        out.println(input.read() + " " + input.read()); // InputStream.read
        Scanner in = new Scanner(input); // Scanner.Scanner(InputStream)
        out.println(in.nextInt() + in.nextInt() + " " + in.hasNextInt() + " [" + in.nextLine() + "|" + in.nextLine() + "]");
        out.println(in.next() + in.nextLine());
        input.close(); // InputStream.close
        out.println(new Scanner(System.in).hasNext());
        try { input.read(); } catch (IOException e) { out.println(e); }

        double a = Math.random(), b = Math.random(); // Math.random
        out.println(a != b && a >= 0 && a < 1 && new Random().nextLong() != new Random().nextLong()); // Random.Random()
        out.println(System.nanoTime() > nanos && System.currentTimeMillis() >= millis);

        System.err.printf("%s%n", "to standard error"); // System.err
        new Error("traced").printStackTrace(); // Throwable.printStackTrace
        try { System.exit(7); } finally { out.println("not reached"); } // System.exit
    }
}
