// A guessing game. Go back after a guess: the run reads the same lines again, and keeps its secret.

import java.util.Random;
import java.util.Scanner;

public class Guess {
    public static void main(String[] args) {
        Scanner in = new Scanner(System.in);
        int secret = new Random().nextInt(100) + 1;
        int guess = 0;
        System.out.print("Guess from 1 to 100: ");
        while (guess != secret && in.hasNextInt()) {
            guess = in.nextInt();
            if (guess < secret) System.out.print("Higher: ");
            if (guess > secret) System.out.print("Lower: ");
        }
        System.out.println(guess == secret ? "Right!" : "You gave up.");
    }
}

//@ flags: --seed 1
//@ input: "50\n44\n"
//@ outcome: value
//@ output: "Guess from 1 to 100: Lower: Right!\n"
