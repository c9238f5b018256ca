public class Grid {
    static int one() {
        return 1;
    }
    public static void main(String[] args) {
        int[][] m = new int[100][100];
        int o = one();
        System.out.println(m.length + o);
    }
}
//@ outcome: value
//@ output: "101\n"
