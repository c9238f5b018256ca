// A bank whose total comes out too low. Step through `main` with `:over` and `:into` to see why.

public class Bank {
    Account first;
    int count;

    Account open(int id, int balance) {
        Account a = new Account(id, balance);
        a.next = first;
        first = a;
        count++;
        return a;
    }

    Account find(int id) {
        for (Account a = first; a != null; a = a.next) {
            if (a.id == id) {
                return a;
            }
        }
        return null;
    }

    boolean transfer(int from, int to, int amount) {
        Account src = find(from);
        Account dst = find(to);
        if (src == null || dst == null) return false;
        if (!src.withdraw(amount)) {
            return false;
        }
        dst.deposit(amount);
        return true;
    }

    int total() {
        int sum = 0;
        Account a = first;
        while (a.next != null) {
            sum += a.balance;
            a = a.next;
        }
        return sum;
    }

    public static void main(String[] args) {
        Bank bank = new Bank();
        for (int i = 1; i <= 3; i++) {
            bank.open(i, i * 100);
        }
        boolean ok = bank.transfer(1, 3, 50);
        int total = bank.total();
    }
}

class Account {
    int id;
    int balance;
    Account next;

    Account(int id, int balance) {
        this.id = id;
        this.balance = balance;
    }

    boolean withdraw(int amount) {
        if (amount > balance) return false;
        balance -= amount;
        return true;
    }

    void deposit(int amount) {
        balance += amount;
    }
}

//@ outcome: value
