// Two visitors over arithmetic expressions. Jinja has neither interfaces nor overloading, so the base classes throw,
// and each kind of node has a `visit` method with a name of its own.

class NotOverridden extends RuntimeException {}

class Expr {
    int accept(Visitor v) { throw new NotOverridden(); }
}

class Num extends Expr {
    final int value;
    Num(int value) { this.value = value; }
    @Override int accept(Visitor v) { return v.visitNum(this); }
}

class Binary extends Expr {
    final Expr left, right;
    Binary(Expr left, Expr right) {
        this.left = left;
        this.right = right;
    }
}

class Add extends Binary {
    Add(Expr left, Expr right) { super(left, right); }
    @Override int accept(Visitor v) { return v.visitAdd(this); }
}

class Mul extends Binary {
    Mul(Expr left, Expr right) { super(left, right); }
    @Override int accept(Visitor v) { return v.visitMul(this); }
}

class Visitor {
    int visitNum(Num e) { throw new NotOverridden(); }
    int visitAdd(Add e) { throw new NotOverridden(); }
    int visitMul(Mul e) { throw new NotOverridden(); }
}

class Evaluator extends Visitor {
    @Override int visitNum(Num e) { return e.value; }
    @Override int visitAdd(Add e) { return e.left.accept(this) + e.right.accept(this); }
    @Override int visitMul(Mul e) { return e.left.accept(this) * e.right.accept(this); }
}

class Height extends Visitor {
    @Override int visitNum(Num e) { return 1; }
    @Override int visitAdd(Add e) { return above(e); }
    @Override int visitMul(Mul e) { return above(e); }

    private int above(Binary e) {
        int left = e.left.accept(this), right = e.right.accept(this);
        return 1 + (left > right ? left : right);
    }
}

class Main {
    int main() {
        Expr e = new Mul(new Add(new Num(2), new Num(4)), new Num(7));
        return 1000 * e.accept(new Height()) + e.accept(new Evaluator());
    }
}

//@ outcome: value
//@ result: 3042
