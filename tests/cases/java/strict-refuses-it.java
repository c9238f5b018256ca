//@ flags: --strict
//@ outcome: rejected
//@ mentions: Java
//@ line: 6
class Empty extends Object {}
class Main { int main() { return 1; } }
