// Regular expressions that courses use, wrong ones, and random ones.
import java.util.*;

class Main {
    static Random random = new Random(1);
    static String[] texts = {"", "a", "aab", "abab ba", "A1_b, é.\r\n", "Passw0rd!", "b\n\na-]\n", "fooBar  12.50"};

    public static void main(String[] args) {
        String common = """
            ^(?=.*[A-Z])(?=.*\\d)(?!.*\\s).{8,}$ (.)\\1+ (?<=[a-z])(?=[A-Z]) (?<x>a)(?<y>b)?\\k<x>? [^\\p{L}\\p{Nd}]+ \\p{Punct}
            -?\\d+(\\.\\d+)? (?i)(A)\\1 (?i)É (?i)\\p{Lu} \\P{Alpha} \\pL \\p{IsAlphabetic}+ \\Q.\\E [\\Qa-]\\E] \\R \\h \\v \\x61\\0142 \\u0041
            \\x{e9} \\cJ [a-z&&[^b]] [^a[b]] []a] [a-] [\\d-a] [--a] [a&b] [[:alpha:]] [~~] \\< \\_ \\- ] } | . ^ $ a{2}{3} (\\b\\w+\\W*){2} (a?|b){2} (?<!a|bb)b
            * a** ? ( (a ) a) [ [] [^ [a- [b-a] [a-\\d] { a{ a{1 a{,2} a{2,1} \\ \\y \\x1 \\u12 \\09 (? (?z) (?<1a>) (?<a (?<a>)(?<a>)
            \\k \\k<a> [\\b] \\p{L \\E ^(?!.*(.).*\\1) \\B(?=(\\w{2})+$)""";
        for (String regex : common.split("\\s")) for (String text : texts) show(regex, text);
        for (String replacement : "$ $x $2 $10 \\ \\$ ${x} ${y} ${} ${x ${1}".split(" ")) {
            try { System.out.println("bab".replaceAll("(?<x>a)", replacement)); } catch (RuntimeException e) { System.out.println(e); }
        }
        for (int n = 0; n < 500; n++) {
            String regex = Show.any(random, "", "", "", "(?i)", "(?m)", "(?s)") + pattern(2);
            for (int i = 0; i < 3; i++) show(regex, Show.any(random, texts));
        }
        System.out.println("the quick brown fox jumps over the lazy dog!".matches("^(\\w+\\s?)+$"));
    }

    static String pattern(int depth) {
        String regex = "";
        for (int count = random.nextInt(1, 4); count > 0; count--) {
            int kind = random.nextInt(depth > 0 ? 10 : 6);
            String quantifier = Show.any(random, "", "", "", "*", "+", "?", "*?", "+?", "??", "*+", "{2}", "{1,2}");
            // jstep refuses to count the turns of a group that may be a mere condition.
            if (kind > 5 && quantifier.equals("{2}")) quantifier = "x{0,2}";
            regex += kind < 5 ? Show.any(random, "a a b B . \\w \\W \\s \\d [ab] [^a]".split(" ")) + quantifier
                : kind == 5 ? Show.any(random, "^ $ \\b \\B \\A \\Z \\z | | (?<=a) (?<!\\w)".split(" "))
                : kind < 9 ? Show.any(random, "(", "(", "(?:", "(?>") + pattern(depth - 1) + ")" + quantifier
                : Show.any(random, "(?=", "(?!") + pattern(depth - 1) + ")";
        }
        return regex;
    }

    static void show(String regex, String text) {
        String seen;
        try {
            seen = text.matches(regex) + " " + text.replaceAll(regex, "<$0>") + Arrays.toString(text.split(regex));
            // jstep may refuse to tell what a group within a lookaround or an atomic part has taken.
            if (!regex.matches(".*(\\(\\?[=!>]|\\)\\*\\+).*")) seen += text.replaceFirst(regex + "|()", "<$1>");
        } catch (RuntimeException e) {
            seen = "" + e;
        }
        System.out.println(Show.text(regex) + " on " + Show.text(text) + ": " + Show.text(seen));
    }
}
