//@ outcome: value
//@ output: "i\nj\nboth\nk\n"
class Main {
  public static void main(String[] args) {
    try { throw new ArrayIndexOutOfBoundsException("i"); } catch (IndexOutOfBoundsException e) { System.out.println(e.getMessage()); }
    try { throw new IndexOutOfBoundsException("j"); }
    catch (ArrayIndexOutOfBoundsException e) { System.out.println("not this"); }
    catch (IndexOutOfBoundsException e) { System.out.println(e.getMessage()); }
    try { args[0] = ""; } catch (IndexOutOfBoundsException e) { System.out.println("both"); }
    try { throw new NegativeArraySizeException("k"); } catch (NegativeArraySizeException e) { System.out.println(e.getMessage()); }
  }
}
