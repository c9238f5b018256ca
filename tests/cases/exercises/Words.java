import java.util.Scanner;
import java.util.Arrays;

public class Words {
    static boolean isPalindrome(String s) {
        String clean = s.replaceAll("[^A-Za-z0-9]", "").toLowerCase();
        return clean.contentEquals(new StringBuilder(clean).reverse());
    }

    static String capitalise(String w) {
        return w.isEmpty() ? w : w.substring(0, 1).toUpperCase() + w.substring(1).toLowerCase();
    }

    public static void main(String[] args) {
        var in = new Scanner(System.in);
        int line = 0;
        while (in.hasNextLine()) {
            String text = in.nextLine();
            if (text.isBlank()) continue;
            String[] words = text.strip().split("\\s+");
            String longest = "";
            for (int i = 0; i < words.length; i++) {
                words[i] = capitalise(words[i]);
                if (words[i].length() > longest.length()) longest = words[i];
            }
            Arrays.sort(words);
            long vowels = 0;
            for (int i = 0; i < text.length(); i++) if ("aeiou".contains(text.charAt(i) + "")) vowels++;
            System.out.println(++line + ") " + String.join(" ", words) + " | " + longest + " | " + vowels + " | " + isPalindrome(text));
        }
    }
}

//@ input: "A man, a plan, a canal: Panama\n\n  the quick brown FOX \n"
//@ outcome: value
//@ output: "1) A A A Canal: Man, Panama Plan, | Canal: | 9 | true\n2) Brown Fox Quick The | Quick | 4 | false\n"
