public class Main {
    static int size(Node n) {
        if (n == null) {
            return 0;
        } else {
            return 1 + size(n.next);
        }
    }
    static void hello() {
        System.out.println("hi");
        System.out.println("there");
    }
    public static void main(String[] args) {
        Node head = new Node();
        head.next = new Node();
        Node previous = head;
        Node current = head;
        Node runner = head;
        hello();
        int sum = 0;
        int count = 0;
        System.out.println(size(head));
    }
}
class Node { int v; Node next; }
//@ outcome: value
//@ output: "hi\nthere\n2\n"
