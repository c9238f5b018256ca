package java.util;

// The generator that Java specifies, so a seed gives the numbers that it gives there.
public class Random {
    private long state;
    // Gaussians come in pairs. This is the second, or NaN.
    private double spareGaussian;

    public Random() { this(World.seed()); }
    public Random(long seed) { setSeed(seed); }

    public void setSeed(long seed) {
        state = scrambled(seed);
        spareGaussian = Double.NaN;
    }

    protected int next(int bits) {
        state = successor(state);
        return topBits(state, bits);
    }

    public boolean nextBoolean() { return next(1) != 0; }
    public int nextInt() { return next(32); }
    public long nextLong() { return joined(next(32), next(32)); }
    public float nextFloat() { return next(24) / 16777216f; }
    public double nextDouble() { return (next(26) * 134217728.0 + next(27)) / 9007199254740992.0; }

    public int nextInt(int bound) {
        require(bound > 0, "positive");
        while (true) {
            int result = below(bound, next(31));
            if (result >= 0) return result;
        }
    }
    public int nextInt(int origin, int bound) {
        require(origin < bound, "greater than origin");
        while (true) {
            long result = between(origin, bound, nextInt(), false);
            if (result < bound) return (int) result;
        }
    }
    public long nextLong(long bound) {
        require(bound > 0, "positive");
        return nextLong(0, bound);
    }
    public long nextLong(long origin, long bound) {
        require(origin < bound, "greater than origin");
        while (true) {
            long result = between(origin, bound, nextLong(), true);
            if (result < bound) return result;
        }
    }
    public float nextFloat(float bound) {
        require(bound > 0 && Float.isFinite(bound), "finite and positive");
        return nextFloat(0, bound);
    }
    public float nextFloat(float origin, float bound) {
        require(origin < bound && Float.isFinite(bound - origin), "greater than origin");
        return Math.min(nextFloat() * (bound - origin) + origin, Math.nextDown(bound));
    }
    public double nextDouble(double bound) {
        require(bound > 0 && Double.isFinite(bound), "finite and positive");
        return nextDouble(0, bound);
    }
    public double nextDouble(double origin, double bound) {
        require(origin < bound && Double.isFinite(bound - origin), "greater than origin");
        return Math.min(nextDouble() * (bound - origin) + origin, Math.nextDown(bound));
    }

    // The polar method: a random point in the unit circle gives two of them.
    public double nextGaussian() {
        double spare = spareGaussian;
        spareGaussian = Double.NaN;
        if (!Double.isNaN(spare)) return spare;
        while (true) {
            double x = 2 * nextDouble() - 1, y = 2 * nextDouble() - 1, square = x * x + y * y;
            if (square >= 1 || square == 0) continue;
            double scale = Math.sqrt(-2 * logarithm(square) / square);
            spareGaussian = y * scale;
            return x * scale;
        }
    }

    private static void require(boolean holds, String property) {
        if (!holds) throw new IllegalArgumentException("bound must be " + property);
    }

    // Closer than `Math.log` to the one that Java uses here.
    private static native double logarithm(double x);
    // These rely on overflow, which unbounded integers do not have.
    private static native long scrambled(long seed);
    private static native long successor(long state);
    private static native int topBits(long state, int bits);
    private static native long joined(int high, int low);
    // A draw that would favour some results gives one out of range, and the caller draws again.
    private static native int below(int bound, int draw);
    private static native long between(long origin, long bound, long draw, boolean isLong);
}
