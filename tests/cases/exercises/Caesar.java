import java.util.*;

public class Caesar {
    private static final String ALPHABET = "abcdefghijklmnopqrstuvwxyz";

    public static String encrypt(String text, int shift) {
        StringBuilder result = new StringBuilder();
        for (char c : text.toCharArray()) {
            if (Character.isLetter(c)) {
                char base = Character.isUpperCase(c) ? 'A' : 'a';
                c = (char) ((c - base + shift + 26) % 26 + base);
            }
            result.append(c);
        }
        return result.toString();
    }

    public static void main(String[] args) {
        Scanner in = new Scanner(System.in);
        System.out.println("Enter a message:");
        String message = in.nextLine();
        System.out.println("Enter the key:");
        while (!in.hasNextInt()) {
            System.out.println("\"" + in.next() + "\" is not a number!");
        }
        int key = in.nextInt();
        String secret = encrypt(message, key);
        System.out.println(secret + "\t" + encrypt(secret, -key).equals(message));
        int[] counts = new int[26];
        for (int i = 0; i < secret.length(); i++) {
            int at = ALPHABET.indexOf(Character.toLowerCase(secret.charAt(i)));
            if (at >= 0) counts[at]++;
        }
        for (char c = 'a'; c <= 'z'; c++)
            if (counts[c - 'a'] > 1) System.out.println(c + ": " + "*".repeat(counts[c - 'a']));
    }
}

//@ input: "Hello, World of Java!\nthree 3\n"
//@ outcome: value
//@ output: "Enter a message:\nEnter the key:\n\"three\" is not a number!\nKhoor, Zruog ri Mdyd!\ttrue\nd: **\no: ***\nr: ***\n"
