import java.util.Scanner;

public class Calculator {
    public static void main(String[] args) {
        Scanner scan = new Scanner(System.in);
        String menu = """
            Calculator
              add | sub | mul | div | bin | quit
            """;
        System.out.print(menu);
        loop:
        while (true) {
            System.out.print("> ");
            String op = scan.next().toLowerCase();
            switch (op) {
                case "quit", "q" -> { break loop; }
                case "bin" -> {
                    int n = Integer.valueOf(scan.next());
                    String bits = "";
                    for (int i = 7; i >= 0; i--) bits += (n >> i) & 1;
                    System.out.println(bits + " " + Integer.toBinaryString(n) + " 0x" + Integer.toHexString(n).toUpperCase() + " " + (byte) n);
                }
                default -> {
                    try {
                        Double x = Double.valueOf(scan.next()), y = scan.nextDouble();
                        double r = switch (op.charAt(0)) {
                            case 'a' -> x + y;
                            case 's' -> x - y;
                            case 'm' -> x * y;
                            case 'd' -> x / y;
                            default -> throw new UnsupportedOperationException(op);
                        };
                        System.out.println(r % 1 == 0 ? String.valueOf((long) r) : Double.toString(r));
                    } catch (NumberFormatException e) {
                        System.out.println("Error: " + e);
                        scan.nextLine();
                    }
                }
            }
        }
        System.out.println("Bye \u263A");
    }
}

//@ input: "add 0.1 0.2\nDIV 1 0\nmul x 2\nbin 200\nmul 4 2.5\nq\n"
//@ outcome: value
//@ output: "Calculator\n  add | sub | mul | div | bin | quit\n> 0.30000000000000004\n> Infinity\n> Error: java.lang.NumberFormatException: For input string: \"x\"\n> 11001000 11001000 0xC8 -56\n> 10\n> Bye ☺\n"
