public class Main {
    public static void main(String[] args) {
        Term term = new Product(new Sum(new Leaf(2), new Leaf(4)), new Leaf(7));
        System.out.println("done");
    }
}
interface Term {}
class Leaf implements Term {
    int value;
    Leaf(int value) { this.value = value; }
}
class Sum implements Term {
    Term left, right;
    Sum(Term left, Term right) { this.left = left; this.right = right; }
}
class Product implements Term {
    Term left, right;
    Product(Term left, Term right) { this.left = left; this.right = right; }
}
