//@ outcome: exception
//@ exception: ClassCast
//@ java: same
class A {}
class B extends A {}
class Main { boolean main() { Object o = this; return (A) o instanceof B; } }
