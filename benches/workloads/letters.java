// Characters: shifting and counting the letters of a string, into a StringBuilder.
class Letters {
  static String shifted(String text, int by) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= 'a' && c <= 'z') c = (char) ('a' + (c - 'a' + by) % 26);
      else if (Character.isUpperCase(c)) c = Character.toLowerCase(c);
      out.append(c);
    }
    return out.toString();
  }
  public static void main(String[] args) {
    String text = "The quick brown fox jumps over the lazy dog, 12 times. ".repeat(20);
    int[] counts = new int[128];
    for (int round = 0; round < 2000; round++) {
      for (char c : shifted(text, round).toCharArray()) counts[c]++;
    }
    System.out.println(counts['e']);
  }
}
