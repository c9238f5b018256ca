// A search tree. Its loops are left by `return`, so `:class SearchTree` shows how the slides eliminate that.

class Branch {
    int key;
    Branch left, right;
    Branch(int key) { this.key = key; }
}

class SearchTree {
    private Branch root;

    boolean contains(int key) {
        Branch at = root;
        while (at != null) {
            if (key == at.key) return true;
            at = key < at.key ? at.left : at.right;
        }
        return false;
    }

    void insert(int key) {
        root = into(root, key);
    }

    private Branch into(Branch at, int key) {
        if (at == null) return new Branch(key);
        if (key < at.key) at.left = into(at.left, key);
        if (key > at.key) at.right = into(at.right, key);
        return at;
    }
}

class Main {
    // How many remainders can a square leave when it is divided by 25?
    int main() {
        SearchTree squares = new SearchTree();
        int found = 0;
        for (int n = 0; n < 25; n++) {
            if (squares.contains(n * n % 25)) continue;
            squares.insert(n * n % 25);
            found++;
        }
        return found;
    }
}

//@ outcome: value
//@ result: 11
