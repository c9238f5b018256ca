public class Main {
    public static void main(String[] args) {
        Term x = new Leaf("x"), two = new Leaf("2");
        Term square = new Product(x, x);
        Term whole = new Sum(new Product(two, square), new Sum(square, two));
        System.out.println("done");
    }
}
class Term {
    static int made;
    static Term newest;
    Term() { made++; newest = this; }
}
class Leaf extends Term {
    String name;
    Leaf(String name) { this.name = name; }
}
class Sum extends Term {
    Term a, b;
    Sum(Term a, Term b) { this.a = a; this.b = b; }
}
class Product extends Term {
    Term a, b;
    Product(Term a, Term b) { this.a = a; this.b = b; }
}
