//@ outcome: value
//@ result: unit
package school.homework;

import java.util.*;
import static java.lang.Math.max;

@SuppressWarnings({"unused", ")"})
public final class Homework {
  private Homework(int neverCalled) {}
  @Deprecated(since = "1") protected int one(final int n) throws java.io.IOException, Error { return n; }
  public static void main(String[] args) throws Exception { new Homework(1).one(2); }
}
