public class Main {
    public static void main(String[] args) {
        int[][] table = new int[6][8];
        for (int row = 0; row < 6; row++)
            for (int column = 0; column < 8; column++) table[row][column] = (row + 1) * (column + 1);
        int[] third = table[2];
        System.out.println("done");
    }
}
