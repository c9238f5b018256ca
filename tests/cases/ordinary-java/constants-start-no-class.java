//@ outcome: value
//@ output: "2 ab1 5\nK\n0\n"
class K {
  static final int Q = 1, R = K.Q + 1, S = Later.T + R;
  static final String TEXT = "a" + "b" + Q;
  static int n;
  static { System.out.println("K"); }
}
class Later { static final int T = K.R + 1; }
class Main {
  public static void main(String[] args) {
    System.out.println(K.R + " " + K.TEXT + " " + K.S);
    System.out.println(K.n);
  }
}
