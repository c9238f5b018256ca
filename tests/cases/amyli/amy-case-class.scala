//@ outcome: rejected
//@ mentions: case classes
//@ line: 5
object L {
  abstract class List
  case class Nil() extends List
}
