public class Ret {
    static int sq(int n) {
        return n * n;
    }
    public static void main(String[] args) {
        int a = sq(2) + sq(3);
        int b = 0;
        System.out.println(a + b);
    }
}
//@ outcome: value
//@ output: "13\n"
