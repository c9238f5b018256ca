// All that `Character` and the case mappings say of every `char`, with a line for each 32 of them.
class Main {
    public static void main(String[] args) {
        for (int start = 0; start < 0x10000; start += 32) {
            StringBuilder kinds = new StringBuilder();
            int mappings = 0;
            for (int c = start; c < start + 32; c++) {
                kinds.append(Character.isLetter(c) ? 'l' : '-').append(Character.isAlphabetic(c) ? 'a' : '-');
                kinds.append(Character.isUpperCase(c) ? 'U' : Character.isLowerCase(c) ? 'L' : '-');
                kinds.append(Character.isWhitespace(c) ? 'w' : Character.isJavaIdentifierPart(c) ? 'j' : '-');
                mappings = mappings * 31 + Character.toUpperCase(c) * 7 + Character.toLowerCase(c) + Character.digit(c, 36);
                mappings += ("" + (char) c).toUpperCase().hashCode() * 3 + ("" + (char) c).toLowerCase().hashCode();
            }
            System.out.println(Integer.toHexString(start) + " " + kinds + " " + mappings);
        }
    }
}
