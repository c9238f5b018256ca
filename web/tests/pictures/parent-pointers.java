public class Main {
    public static void main(String[] args) {
        Node root = new Node(50, null);
        for (int key : new int[] {30, 70, 20, 40, 60, 80, 35, 65, 90}) root.insert(key);
        System.out.println("done");
    }
}
class Node {
    int key;
    Node left, right, parent;
    Node(int key, Node parent) { this.key = key; this.parent = parent; }
    void insert(int k) {
        if (k < key) {
            if (left == null) left = new Node(k, this);
            else left.insert(k);
        } else if (right == null) right = new Node(k, this);
        else right.insert(k);
    }
}
