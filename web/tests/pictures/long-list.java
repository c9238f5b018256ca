public class Main {
    public static void main(String[] args) {
        Node list = null;
        for (int i = 30; i >= 1; i--) list = new Node(i, list);
        System.out.println("done");
    }
}
class Node {
    int value;
    Node next;
    Node(int value, Node next) { this.value = value; this.next = next; }
}
