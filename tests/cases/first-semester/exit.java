//@ outcome: exit
//@ exit_code: 7
//@ flags: --arg 7 --arg "two words"
//@ output: "two words\n"
class Main {
  public static void main(String[] args) {
    try {
      System.out.println(args[1]);
      System.exit(Integer.parseInt(args[0]));
    } catch (Throwable t) {
      System.out.println("caught");
    } finally {
      System.out.println("finally");
    }
  }
}
