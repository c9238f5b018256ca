//@ outcome: rejected
//@ mentions: strings
object Hello extends App { Std.printString("Hello // world") }
