//! What ordinary Java adds: printing, strings, arrays, static members, overloading, and more ways to make an object.

use super::{Generator, Type};

/// Each initialiser and constructor prints, so the output shows when it ran.
pub const FIXED: &str = r#"
class Out { static int say(String what, int v) { System.out.print(what + " "); return v; } }
class Lazy {
    static final int CONSTANT = 2 + 1;
    static int a = Out.say("Lazy.a", CONSTANT) + Circular.c, b;
    static { b = Out.say("Lazy", a + 1); }
    static int twice(int v) { return v % 50 * 2 + b % 9; }
}
class Later extends Lazy { static int[] table = {Out.say("Later", a), 4, 5}; static int own() { return table[0] % 9; } }
class Circular { static int c = Out.say("Circular", Lazy.a + 5); }
abstract class Shape {
    static int made = Out.say("Shape", 0);
    int id = ++made;
    { Out.say("block" + id, 0); }
    Shape() { this(made); Out.say("Shape()", 0); }
    Shape(int n) { Out.say(name() + n, 0); }
    abstract int area();
    String name() { return "shape"; }
    String meets(Shape other) { return "any"; }
    @Override public String toString() { return name() + id + ":" + area(); }
}
class Square extends Shape {
    static { Out.say("Square", 0); }
    int side = 2;
    Square() {}
    Square(int side) { super(side % 7); this.side = side % 7; }
    Square(String s) { this(s.length()); }
    int area() { return side * side; }
    String name() { return "square " + super.name() + side; }
    String meets(Square other) { return "square"; }
}
class Tile extends Square {
    String name() { return "tile " + super.name(); }
    String meets(Shape other) { return "tile, " + super.meets(other) + super.meets(this); }
}
class Over {
    static String of(Object o) { return "Object"; }
    static String of(Cell c) { return "Cell"; }
    static String of(Left l) { return "Left"; }
    static String of(int n) { return "int"; }
    static String of(boolean b) { return "boolean"; }
    static String of(int[] a) { return "int[]"; }
    static String of(Cell c, Left l) { return "Cell, Left"; }
    static String of(Left l, Cell c) { return "Left, Cell"; }
    static String of(Object a, Object b) { return "two"; }
}
"#;

impl Generator {
    pub(super) fn ordinary_statement(&mut self, depth: usize) -> String {
        match self.rng.usize(..if depth == 0 { 6 } else { 8 }) {
            0..=2 => format!("System.out.{}({});\n", self.any(&["print", "println"]), self.printable(2)),
            3 => format!("index += {};\n", self.printable(1)),
            4 => format!("{} = {};\n", self.variable(Type::Array), self.array(2)),
            5 => format!("grid = new int[2 + {} % 4][3 + {} % 5];\n", self.int(1), self.int(1)),
            _ => {
                let (name, array) = (format!("v{}", self.variables.len()), self.array(1));
                self.variables.push((name.clone(), Type::Int));
                self.loops += 1;
                let body = self.block(depth - 1, true);
                self.loops -= 1;
                self.variables.pop();
                format!("for (int {name} : {array}) {{ if (fuel-- < 0) break; {body} }}\n")
            }
        }
    }

    pub(super) fn ordinary_place(&mut self, ty: Type, depth: usize) -> String {
        let d = depth.saturating_sub(1);
        match (ty, self.rng.usize(..3)) {
            (Type::Cell, _) => format!("{}[{}]", self.any(&["cells", "any", "any"]), self.index(d)),
            (_, 0) => {
                self.any(&["Lazy.a", "Later.b", "Circular.c", "shared", "this.shared", "Main.shared"]).into()
            }
            _ => format!("{}[{}]", self.array(d), self.index(d)),
        }
    }

    /// Mostly within the bounds.
    fn index(&mut self, depth: usize) -> String {
        if self.one_in(6) { self.int(depth) } else { format!("Math.abs({}) % 2", self.int(depth)) }
    }

    pub(super) fn ordinary_int(&mut self, depth: usize) -> String {
        match self.rng.usize(..7) {
            0 => format!("{}.length", self.array(depth)),
            1 => format!("({}.length() % 99)", self.text(depth)),
            2 => format!("Math.{}({}, {})", self.any(&["min", "max"]), self.int(depth), self.int(depth)),
            3 => format!("{}.twice({})", self.any(&["Lazy", "Later"]), self.int(depth)),
            4 => format!("{}.area()", self.shape(depth)),
            _ => self.any(&["Lazy.CONSTANT", "Later.own()", "Square.made"]).into(),
        }
    }

    pub(super) fn ordinary_boolean(&mut self, depth: usize) -> String {
        match self.rng.usize(..4) {
            0 => format!("{}.equals({})", self.text(depth), self.text(depth)),
            1 => format!("{}.isEmpty()", self.text(depth)),
            2 => format!(
                "((Object) {} instanceof {})",
                self.any(&["cells", "any", "grid", "index"]),
                self.any(&["Left[]", "Object[]", "String", "int[][]"])
            ),
            _ => format!("({} == {})", self.array(depth), self.array(depth)),
        }
    }

    pub(super) fn array(&mut self, depth: usize) -> String {
        let d = depth.saturating_sub(1);
        match self.rng.usize(..if depth == 0 { 2 } else { 7 }) {
            0 => "Later.table".into(),
            2 => format!("(new int[2 + {} % 4])", self.int(d)),
            3 => format!("(new int[] {{{}, {}}})", self.int(d), self.int(d)),
            4 => format!("grid[{}]", self.index(d)),
            5 => self.call(Type::Array, d).unwrap_or_else(|| "((int[]) null)".into()),
            _ => self.variable(Type::Array),
        }
    }

    fn shape(&mut self, depth: usize) -> String {
        match self.rng.usize(..4) {
            0 => format!("new Square({})", self.int(depth)),
            1 => format!("new Square({})", self.text(depth)),
            _ => self.any(&["new Square()", "new Tile()", "((Shape) new Tile())"]).into(),
        }
    }

    fn printable(&mut self, depth: usize) -> String {
        match self.any(&[Type::Int, Type::Boolean, Type::Text, Type::Text, Type::Void]) {
            Type::Void => self.shape(depth),
            ty => self.expression(ty, depth),
        }
    }

    pub(super) fn text(&mut self, depth: usize) -> String {
        let d = depth.saturating_sub(1);
        match self.rng.usize(..if depth == 0 { 2 } else { 10 }) {
            9 => self.exact_text(d),
            0 => self.any(&[r#""""#, r#""a // b""#, r#""\t\"é\u00e9\101\\ ’≤\n""#]).into(),
            1 => self.variable(Type::Text),
            2 => format!("({} + {} + {})", self.text(d), self.printable(d), self.cell(d)),
            3 => format!("({} + {} + {})", self.int(d), self.int(d), self.text(d)),
            4 => {
                let ty = self.any(&[Type::Int, Type::Boolean, Type::Text, Type::Array]);
                format!("Over.of({})", self.expression(ty, d))
            }
            5 => format!("Over.of({})", self.cell(d)),
            6 => format!("Over.of({}, {})", self.cell(d), self.cell(d)),
            7 => format!("{}.meets({})", self.shape(d), self.shape(d)),
            _ => self.call(Type::Text, d).unwrap_or_else(|| format!("{}.toString()", self.shape(d))),
        }
    }
}
