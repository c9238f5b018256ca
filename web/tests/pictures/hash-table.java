public class Main {
    public static void main(String[] args) {
        Table table = new Table();
        String[] words = {"ant", "bee", "cat", "dog", "eel", "fox", "gnu", "hen", "owl", "pig", "rat", "yak"};
        for (String word : words) table.put(word, word.charAt(1));
        System.out.println("done");
    }
}
class Entry {
    String key;
    int value;
    Entry next;
    Entry(String key, int value, Entry next) { this.key = key; this.value = value; this.next = next; }
}
class Table {
    Entry[] buckets = new Entry[8];
    int size;
    void put(String key, int value) {
        int index = key.hashCode() % buckets.length;
        buckets[index] = new Entry(key, value, buckets[index]);
        size++;
    }
}
