// A queue as a linked list, and the Josephus problem on it: 41 people stand in a circle, and every third leaves.

class EmptyQueue extends RuntimeException {}

class Node {
    final int value;
    Node next;

    Node(int value) {
        this.value = value;
    }
}

class Queue {
    private Node first, last;
    private int size;

    int size() {
        return size;
    }

    void add(int value) {
        Node node = new Node(value);
        if (size++ == 0) first = node;
        else last.next = node;
        last = node;
    }

    int remove() {
        if (size == 0) throw new EmptyQueue();
        int value = first.value;
        first = first.next;
        size--;
        return value;
    }
}

class Main {
    int main() {
        Queue circle = new Queue();
        for (int i = 1; i <= 41; i++) {
            circle.add(i);
        }
        while (circle.size() > 1) {
            circle.add(circle.remove());
            circle.add(circle.remove());
            circle.remove();
        }
        return circle.remove();
    }
}

//@ outcome: value
//@ result: 31
