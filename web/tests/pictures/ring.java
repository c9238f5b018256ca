public class Main {
    public static void main(String[] args) {
        Node first = new Node(1, null), last = first;
        for (int i = 2; i <= 7; i++) last = last.next = new Node(i, null);
        last.next = first;
        Node alone = new Node(0, null);
        alone.next = alone;
        System.out.println("done");
    }
}
class Node {
    int value;
    Node next;
    Node(int value, Node next) { this.value = value; this.next = next; }
}
