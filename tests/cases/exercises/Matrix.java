import java.util.Arrays;

public class Matrix {
    static double[][] multiply(double[][] a, double[][] b) {
        if (a[0].length != b.length) throw new IllegalArgumentException("sizes " + a[0].length + " and " + b.length);
        double[][] c = new double[a.length][b[0].length];
        for (int i = 0; i < c.length; i++)
            for (int j = 0; j < c[i].length; j++)
                for (int k = 0; k < b.length; k++) c[i][j] += a[i][k] * b[k][j];
        return c;
    }

    static double median(int[] xs) {
        int[] copy = xs.clone();
        Arrays.sort(copy);
        return copy.length % 2 == 1 ? copy[copy.length / 2] : (copy[copy.length / 2 - 1] + copy[copy.length / 2]) / 2.0;
    }

    public static void main(String[] args) {
        double[][] m = {{1, 2.5}, {-3, 1e-3}};
        for (double[] row : multiply(m, m)) System.out.println(Arrays.toString(row));
        int[] data = {9, 2, 7, 4}, more = new int[6];
        System.arraycopy(data, 0, more, 1, data.length);
        System.out.println(median(data) + " " + Arrays.toString(more) + " " + Arrays.equals(data, Arrays.copyOfRange(more, 1, 5)));
        short s = Short.MAX_VALUE; s++;
        Object o = "total: "; o += "" + s;
        System.out.println(o + " " + Long.MAX_VALUE + " " + (0.1f + 0.2f) + " " + (char) ('a' + 2) + ('a' + 2) + 7 / 2 + 7 / 2f);
        multiply(m, new double[3][1]);
    }
}

//@ outcome: exception
//@ output: "[-6.5, 2.5025]\n[-3.003, -7.499999]\n5.5 [0, 9, 2, 7, 4, 0] true\ntotal: -32768 9223372036854775807 0.3 c9933.5\n"
