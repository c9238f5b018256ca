public class Main {
    public static void main(String[] args) {
        Term term = new Product(new Sum(new Leaf(2), new Leaf(4)), new Leaf(7));
        System.out.println("done");
    }
}
abstract class Term {}
class Leaf extends Term {
    int value;
    Leaf(int value) { this.value = value; }
}
class Sum extends Term {
    Term left, right;
    Sum(Term left, Term right) { this.left = left; this.right = right; }
}
class Product extends Term {
    Term left, right;
    Product(Term left, Term right) { this.left = left; this.right = right; }
}
