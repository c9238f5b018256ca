// Insertion sort. Try `:break Sorting.insert`, or `:watch Sorting.moves`.

public class Sorting {
    static int moves;

    static void insert(int[] a, int last) {
        int value = a[last];
        int i = last;
        while (i > 0 && a[i - 1] > value) {
            a[i] = a[i - 1];
            i--;
            moves++;
        }
        a[i] = value;
    }

    public static void main(String[] args) {
        int[] numbers = {5, 2, 4, 1, 3};
        for (int last = 1; last < numbers.length; last++) {
            insert(numbers, last);
        }
        for (int number : numbers) {
            System.out.print(number + " ");
        }
        System.out.println("after " + moves + " moves");
    }
}

//@ outcome: value
//@ output: "1 2 3 4 5 after 7 moves\n"
