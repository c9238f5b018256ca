//@ outcome: rejected
//@ line: 4
//@ mentions: keyword
class int {
  boolean ready;
}
