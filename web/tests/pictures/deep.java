public class Main {
    public static void main(String[] args) {
        int[] counter = new int[1];
        start(counter);
        System.out.println("done");
    }
    static void start(int[] counter) { down(counter, 100); }
    static void down(int[] counter, int n) {
        if (n == 0) bottom();
        else down(counter, n - 1);
        counter[0]++;
    }
    static void bottom() {
        System.out.println("bottom");
    }
}
