public class Main {
    public static void main(String[] args) {
        Link sentinel = new Link(0);
        for (int i = 1; i <= 5; i++) {
            Link link = new Link(i);
            link.before = sentinel.before;
            link.after = sentinel;
            sentinel.before.after = link;
            sentinel.before = link;
        }
        System.out.println("done");
    }
}
class Link {
    int value;
    Link before = this, after = this;
    Link(int value) { this.value = value; }
}
