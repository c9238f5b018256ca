public class Main {
    public static void main(String[] args) {
        Node list = null;
        for (int i = 6; i >= 1; i--) list = new Node(i, list);
        Node reversed = null;
        while (list != null) {
            Node rest = list.next;
            list.next = reversed;
            reversed = list;
            list = rest;
        }
        System.out.println("done");
    }
}
class Node {
    int value;
    Node next;
    Node(int value, Node next) { this.value = value; this.next = next; }
}
