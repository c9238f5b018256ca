import java.util.Arrays;
import java.util.InputMismatchException;
import java.util.Scanner;

public class TicTacToe {
    static char[][] board = new char[3][3];
    static Scanner sc = new Scanner(System.in);

    public static void main(String[] args) {
        for (char[] row : board) Arrays.fill(row, ' ');
        char player = 'X';
        int moves = 0;
        do {
            try {
                System.out.print(player + ", row and column: ");
                int r = sc.nextInt(), c = sc.nextInt();
                if (board[r][c] != ' ') throw new IllegalArgumentException("taken by " + board[r][c]);
                board[r][c] = player;
                moves++;
                if (won(player)) { print(); System.out.println(player + " wins"); System.exit(0); }
                player = player == 'X' ? 'O' : 'X';
            } catch (InputMismatchException e) {
                System.out.println("Numbers please: " + sc.nextLine());
            } catch (ArrayIndexOutOfBoundsException | IllegalArgumentException e) {
                System.err.println("Bad move");
                System.out.println(e.getMessage());
            }
        } while (moves < 9);
        System.out.println("Draw");
    }

    static boolean won(char p) {
        boolean any = board[0][0] == p & board[1][1] == p & board[2][2] == p;
        for (int i = 0; i < 3; i++) any |= new String(board[i]).equals("" + p + p + p);
        return any;
    }

    static void print() {
        System.out.println(Arrays.deepToString(board));
        for (char[] row : board) { System.out.println(row); }
    }
}

//@ input: "0 0\nmiddle\n0 0\n5 1\n0 1\n1 1\n0 2\n2 2\n"
//@ outcome: exit
//@ output: "X, row and column: O, row and column: Numbers please: middle\nO, row and column: taken by X\nO, row and column: Index 5 out of bounds for length 3\nO, row and column: X, row and column: O, row and column: X, row and column: [[X, O, O], [ , X,  ], [ ,  , X]]\nXOO\n X \n  X\nX wins\n"
