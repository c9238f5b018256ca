import java.util.Scanner;

public class Grades {
    public static void main(String[] args) {
        Scanner keyboard = new Scanner(System.in);
        System.out.print("How many students? ");
        int n = keyboard.nextInt();
        keyboard.nextLine();
        String[] names = new String[n];
        double[] marks = new double[n];
        for (int i = 0; i < n; i++) {
            System.out.print("Name #" + (i + 1) + ": ");
            names[i] = keyboard.nextLine().trim();
            System.out.print("Mark: ");
            marks[i] = Double.parseDouble(keyboard.nextLine());
        }
        double sum = 0, best = Double.NEGATIVE_INFINITY;
        for (double m : marks) { sum += m; best = Math.max(best, m); }
        double mean = sum / n, var = 0;
        for (double m : marks) var += Math.pow(m - mean, 2);
        System.out.println();
        System.out.printf("%-12s %6s %s%n", "Name", "Mark", "Grade");
        System.out.println("-".repeat(25));
        for (int i = 0; i < n; i++) System.out.printf("%-12s %6.1f %3c%n", names[i], marks[i], letter(marks[i]));
        System.out.println("Average: " + mean + ", deviation: " + Math.round(Math.sqrt(var / n) * 100) / 100.0 + ", best: " + best);
        keyboard.close();
    }

    static char letter(double mark) {
        switch ((int) mark / 10) {
            case 10:
            case 9: return 'A';
            case 8: return 'B';
            case 7: return 'C';
            default: return 'F';
        }
    }
}

//@ input: "3\nAda L\n91.5\nBo\n67\nCy \n80.25\n"
//@ outcome: value
//@ output: "How many students? Name #1: Mark: Name #2: Mark: Name #3: Mark: \nName           Mark Grade\n-------------------------\nAda L          91.5   A\nBo             67.0   F\nCy             80.3   B\nAverage: 79.58333333333333, deviation: 10.01, best: 91.5\n"
