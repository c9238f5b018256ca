// Doubles in arrays and variables, with square roots: five bodies that pull at each other.
class Orbits {
  public static void main(String[] args) {
    double[] x = {0, 1, 0, -2.5, 0.3}, y = {0, 0, 1.7, 0.1, -3.1}, mass = {40, 0.01, 0.02, 0.5, 0.1};
    double[] vx = {0, 0, -4.8, 0, 3.5}, vy = {0, 6.3, 0, -4, 0};
    double dt = 0.0001;
    for (int step = 0; step < 200000; step++) {
      for (int i = 0; i < x.length; i++) {
        for (int j = i + 1; j < x.length; j++) {
          double dx = x[j] - x[i], dy = y[j] - y[i], square = dx * dx + dy * dy;
          double pull = dt / (square * Math.sqrt(square));
          vx[i] += dx * mass[j] * pull;
          vy[i] += dy * mass[j] * pull;
          vx[j] -= dx * mass[i] * pull;
          vy[j] -= dy * mass[i] * pull;
        }
      }
      for (int i = 0; i < x.length; i++) { x[i] += dt * vx[i]; y[i] += dt * vy[i]; }
    }
    System.out.println((long) (x[1] * 1e9));
  }
}
