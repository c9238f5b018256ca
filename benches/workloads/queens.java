// Backtracking over arrays in the fields of an object, with early returns.
class Queens {
  boolean[] column = new boolean[10], rising = new boolean[19], falling = new boolean[19];
  boolean isFree(int row, int at) {
    if (column[at]) return false;
    return !rising[row + at] && !falling[row - at + 9];
  }
  void mark(int row, int at, boolean taken) { column[at] = taken; rising[row + at] = taken; falling[row - at + 9] = taken; }
  int count(int row) {
    if (row == 10) return 1;
    int found = 0;
    for (int at = 0; at < 10; at++) {
      if (isFree(row, at)) { mark(row, at, true); found += count(row + 1); mark(row, at, false); }
    }
    return found;
  }
  public static void main(String[] args) {
    int sum = 0;
    for (int round = 0; round < 10; round++) sum += new Queens().count(0);
    System.out.println(sum);
  }
}
