//! Random Java programs: nested loops, jumps, `try` blocks, and side effects inside expressions.
//!
//! Each is well-typed, and ends. Whether every variable is assigned, every statement reachable
//! and every path returns is partly left to chance, so that `javac` refuses some.

mod exact;
mod ordinary;

use fastrand::Rng;

/// Every observation goes through `note`, so the result depends on their order too.
const FIXED: &str = "
class Oops extends RuntimeException { int code; Oops(int code) { this.code = code; } }
class Worse extends Oops { Worse(int code) { super(code + 1); } }
class Other extends RuntimeException { Other() {} Other(String why) { super(why + 1); } }
class Cell {
  int n = 1; Cell next;
  Cell(int n) { this.n += n % 50 + kind(); }
      int kind() { return 2; }
    public String toString() { return n % 5 == 0 ? null : \"cell \" + kind(); }

}
class Left extends Cell {
  int n = 7, extra = n * 2;
  Left(int n) { super(n); if (n > 3) return; extra++; }
  @Override int kind() { return extra + 3; }
}
class Right extends Cell { Right() { super(4); next = new Left(n); } }
class Last extends Right {}
class Main {
  int log, f = 3, fuel;
  long wide = 5;
      Cell home = new Right();
    Cell[] cells = new Left[3], any = {home, null, new Left(1),};
    int[][] grid = new int[2][3];
    static int shared = 2;
  int note(int v) { log = (log * 31 + v % 1000) % 1000003; return v; }
  boolean tell(boolean b) { note(b ? 1 : 2); return b; }
  Cell pick(Cell c) { note(c == null ? 3 : 4); return c; }
  int risk(int v) { if (v % 4 == 0) throw new Oops(v); if (v % 7 == 1) throw new Worse(v); return v; }
";

const CAUGHT: [&str; 11] = [
    "Worse",
    "Oops",
    "Other",
    "NullPointerException",
    "ClassCastException",
    "ArithmeticException",
    "IllegalStateException",
    "ArrayIndexOutOfBoundsException",
    "NegativeArraySizeException",
    "ArrayStoreException",
    "RuntimeException",
];

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Boolean,
    Cell,
    Void,
    Text,
    Array,
}

impl Type {
    fn name(self) -> &'static str {
        ["int", "boolean", "Cell", "void", "String", "int[]"][self as usize]
    }
}

struct Generator {
    rng: Rng,
    variables: Vec<(String, Type)>,
    /// Those before this one, which it may call.
    methods: Vec<Type>,
    result: Type,
    loops: usize,
    /// Each with whether it is that of a loop.
    labels: Vec<(String, bool)>,
    /// Whether it may declare a variable without a value, and leave out a last `return`.
    is_careless: bool,
}

/// A program whose class `Main` has a method `int main()`.
pub fn program(seed: u64) -> String {
    let mut g = Generator {
        rng: Rng::with_seed(seed),
        variables: Vec::new(),
        methods: Vec::new(),
        result: Type::Void,
        loops: 0,
        labels: Vec::new(),
        is_careless: seed % 2 == 1,
    };
    let mut text = [ordinary::FIXED, exact::FIXED, FIXED].concat();
    let mut calls = String::new();
    for index in 0..3 {
        text += &g.method(index);
        let call = format!(
            "m{index}(i, i % 2 == 0, i == 4 ? null : i % 3 == 0 ? new Left(i) : home, i == 5 ? null : \"s\" + i, grid[i % 2])"
        );
        let observed = observed(&call, g.result);
        calls += &format!("fuel = 12; try {{ {observed} }} catch (Oops e) {{ note(e.code); }}");
        calls += &CAUGHT[2..10]
            .iter()
            .map(|c| format!(" catch ({c} e) {{ note({}); }}", c.len()))
            .collect::<String>();
    }
    text + &format!(
        "int main() {{ for (int i = 0; i < 6; i++) {{ {calls} }}\nnote(f); note(home.n); return log; }}\n}}\n"
    )
}

fn observed(e: &str, ty: Type) -> String {
    match ty {
        Type::Int => format!("note({e});"),
        Type::Boolean => format!("tell({e});"),
        Type::Cell => format!("note({e}.n);"),
        Type::Void => format!("{e};"),
        Type::Text => format!("System.out.println({e});"),
        Type::Array => format!("for (int cell : {e}) note(cell);"),
    }
}

impl Generator {
    fn one_in(&mut self, n: usize) -> bool {
        self.rng.usize(..n) == 0
    }

    fn any<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn method(&mut self, index: usize) -> String {
        self.result =
            self.any(&[Type::Int, Type::Int, Type::Boolean, Type::Cell, Type::Void, Type::Text, Type::Array]);
        // These are the names that the translation would like for its own variables.
        self.variables = vec![
            ("res".into(), Type::Int),
            ("cont".into(), Type::Boolean),
            ("object".into(), Type::Cell),
            ("index".into(), Type::Text),
            ("array".into(), Type::Array),
        ];
        let count = self.rng.usize(..4);
        let body = self.statements(count, 3) + &self.ending(2);
        self.methods.push(self.result);
        format!(
            "{} m{index}(int res, boolean cont, Cell object, String index, int[] array) {{\n{body}}}\n",
            self.result.name()
        )
    }

    /// The last statement of a method.
    fn ending(&mut self, depth: usize) -> String {
        match self.rng.usize(..if depth == 0 { 1 } else { 10 }) {
            1 | 2 => format!(
                "if ({}) {{ {} }} else {{ {} }}\n",
                self.boolean(2),
                self.ending(depth - 1),
                self.ending(depth - 1)
            ),
            3 => format!("try {{ {} }}{}\n", self.ending(depth - 1), self.handlers(|g| g.ending(depth - 1))),
            4 if depth == 1 => "throw new Other();\n".into(),
            // Without a `return` anywhere, the last statement would be the method's value, which Java has not.
            5 if self.is_careless => format!("if (f == 99) {} {}", self.leave(), self.statement(2)),
            _ => self.leave(),
        }
    }

    fn leave(&mut self) -> String {
        format!("return {};\n", self.expression(self.result, 2))
    }

    fn statements(&mut self, count: usize, depth: usize) -> String {
        (0..count).map(|_| if self.one_in(4) { self.declaration() } else { self.statement(depth) }).collect()
    }

    fn declaration(&mut self) -> String {
        let (name, ty) = (
            format!("v{}", self.variables.len()),
            self.any(&[Type::Int, Type::Int, Type::Boolean, Type::Cell, Type::Array]),
        );
        let value = self.expression(ty, 2);
        let text = if self.is_careless && !self.one_in(3) {
            let (test, jump, other) = (self.boolean(1), self.jump(), self.expression(ty, 1));
            let handlers = self.handlers(|g| if g.one_in(4) { String::new() } else { g.jump() });
            let always = self.constant_test();
            let assignment = self.any(&[
                format!("if ({test}) {name} = {value}; else {jump}"),
                format!("if ({test}) {name} = {value}; else {name} = {other};"),
                format!("if ({test}) {name} = {value};"),
                format!("if (!({test} && ({name} = {value}) != {other})) {jump}"),
                format!("if ({test} || ({name} = {value}) == {other}) {jump}"),
                format!("if ({test} ? ({name} = {value}) == {other} : false) {{}} else {jump}"),
                format!("while ({always}) {{ {name} = {value}; if (fuel-- < 0 || {test}) break; }}"),
                format!("for (;;) {{ if (fuel-- < 0) break; {name} = {value}; }}"),
                format!("do {{ {name} = {value}; if ({test}) continue; }} while (false);"),
                format!("try {{ {name} = {value}; }}{handlers}"),
                format!("if ({always}) {name} = {value};"),
                format!("try {{ if ({test}) {jump} }} finally {{ {name} = {value}; }}"),
                format!("try {{ {name} = {value}; }} finally {{ if ({test}) {jump} }}"),
                format!("{name}: {{ if ({test}) break {name}; {name} = {value}; }}"),
            ]);
            format!("{} {name}; {assignment}\n", ty.name())
        } else {
            format!("{} {name} = {value};\n", ty.name())
        };
        self.variables.push((name, ty));
        text
    }

    fn block(&mut self, depth: usize, may_jump: bool) -> String {
        let (outer, count) = (self.variables.len(), self.rng.usize(..4));
        let mut text = self.statements(count, depth);
        if may_jump && self.one_in(2) {
            text += &self.jump();
        }
        self.variables.truncate(outer);
        format!("{{\n{text}}}")
    }

    fn jump(&mut self) -> String {
        if !self.labels.is_empty() && self.one_in(2) {
            return self.labelled_jump();
        }
        match self.rng.usize(..if self.loops > 0 { 8 } else { 3 }) {
            0 | 1 => self.leave(),
            2 => self
                .any(&[
                    "throw new Oops(f);\n",
                    "throw new Worse(5);\n",
                    "throw new Other();\n",
                    "throw null;\n",
                    "throw new Other(index);\n",
                    "throw new IllegalStateException(\"at \" + f);\n",
                ])
                .into(),
            3..=5 => "break;\n".into(),
            _ => "continue;\n".into(),
        }
    }

    fn handlers(&mut self, mut body: impl FnMut(&mut Self) -> String) -> String {
        let surely = self.rng.usize(..CAUGHT.len());
        let mut text = String::new();
        for (index, class) in CAUGHT.iter().enumerate() {
            if index == surely || self.one_in(6) {
                let name = format!("v{}", self.variables.len());
                self.variables.push((name.clone(), Type::Void));
                let seen = if index < 2 && self.one_in(2) {
                    format!("note({name}.code);")
                } else if [2, 6].contains(&index) {
                    format!("System.out.println({name}.getMessage());")
                } else {
                    format!("f += {index};")
                };
                let class = if index == 4 && self.one_in(2) {
                    "ClassCastException | UnsupportedOperationException"
                } else {
                    class
                };
                text += &format!(" catch ({class} {name}) {{ {seen} {} }}", body(self));
                self.variables.pop();
            }
        }
        text
    }

    fn statement(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        let rarely = self.is_careless && self.one_in(8);
        if self.one_in(4) {
            return self.ordinary_statement(depth);
        }
        if self.one_in(4) {
            return self.exact_statement(depth);
        }
        match self.rng.usize(..if depth == 0 { 5 } else { 13 }) {
            0 => format!("note({});\n", self.int(3)),
            1 => format!("{};\n", self.update(2)),
            2 => {
                let ty = self.any(&[Type::Boolean, Type::Cell]);
                format!("{} = {};\n", self.place(ty, 1), self.expression(ty, 2))
            }
            3 => format!("{{ f *= {} % 5; f %= 100; }}\n", self.int(1)),
            4 => self.call(Type::Void, 1).unwrap_or_default() + ";\n",
            5 | 6 => format!("if ({}) {}\n", self.boolean(2), self.block(inner, true)),
            7 => format!(
                "if ({}) {} else {}\n",
                self.boolean(2),
                self.block(inner, true),
                self.block(inner, rarely)
            ),
            8 | 9 => {
                let body = self.block(inner, true);
                let handlers =
                    self.handlers(|g| format!("if ({}) {}", g.boolean(0), g.block(inner.min(1), true)));
                format!("try {body}{handlers}\n")
            }
            _ => self.repetition(inner, rarely),
        }
    }

    fn repetition(&mut self, depth: usize, may_jump: bool) -> String {
        let (test, update) = (self.boolean(1), self.update(1));
        let counter = format!("v{}", self.variables.len());
        let kind = self.rng.usize(..4);
        self.variables.extend((kind == 0).then(|| (counter.clone(), Type::Int)));
        self.loops += 1;
        let body = self.block(depth, may_jump);
        self.loops -= 1;
        self.variables.retain(|(name, _)| *name != counter);
        match kind {
            0 => format!(
                "for (int {counter} = 0; note({counter}) < 3 && fuel-- > 0; {counter}++, {update}) {body}\n"
            ),
            1 => format!("while (note(--fuel) > 0 && {test}) {body}\n"),
            2 => format!("do {body} while (note(--fuel) > 0 && {test});\n"),
            _ => format!("while (true) {{ if (fuel-- < 0) break; {body} }}\n"),
        }
    }

    fn expression(&mut self, ty: Type, depth: usize) -> String {
        match ty {
            Type::Int => self.int(depth),
            Type::Boolean => self.boolean(depth),
            Type::Cell if self.one_in(12) => "null".into(),
            Type::Cell => self.cell(depth),
            Type::Void => String::new(),
            Type::Text => self.text(depth),
            Type::Array => self.array(depth),
        }
    }

    fn variable(&mut self, ty: Type) -> String {
        let names: Vec<_> =
            self.variables.iter().filter(|(_, other)| *other == ty).map(|(name, _)| name.clone()).collect();
        self.any(&names)
    }

    fn place(&mut self, ty: Type, depth: usize) -> String {
        match (ty, self.rng.usize(..7)) {
            (Type::Int | Type::Cell, 3) => self.ordinary_place(ty, depth),
            (Type::Int, 0) => self.any(&["f", "this.f"]).into(),
            (Type::Int, 1 | 2) => format!("{}.n", self.cell(depth)),
            (Type::Cell, 0) => format!("{}.next", self.cell(depth)),
            _ => self.variable(ty),
        }
    }

    fn update(&mut self, depth: usize) -> String {
        let (place, step) = (self.place(Type::Int, depth), self.any(&["++", "--"]));
        match self.rng.usize(..5) {
            0 => format!("{place}{step}"),
            1 => format!("{step}{place}"),
            _ => format!(
                "{place} {} {} % 50",
                self.any(&["=", "=", "+=", "+=", "-=", "/=", "%="]),
                self.int(depth)
            ),
        }
    }

    fn call(&mut self, ty: Type, depth: usize) -> Option<String> {
        let index = self.methods.iter().rposition(|result| *result == ty)?;
        Some(format!(
            "m{index}({}, {}, {}, index, array)",
            self.int(depth),
            self.boolean(depth),
            self.expression(Type::Cell, depth)
        ))
    }

    fn int(&mut self, depth: usize) -> String {
        let d = depth.saturating_sub(1);
        match self.rng.usize(..if depth == 0 { 3 } else { 18 }) {
            16 | 17 => self.exact_int(d),
            12 | 13 => self.ordinary_int(d),
            0 => self.any(&["0", "1", "2", "3", "-5", "011", "0x1F", "1_0", "0xFFFFFFFE", "0b11"]).into(),
            1 | 2 => self.variable(Type::Int),
            3 => self.place(Type::Int, d),
            4 | 5 => format!("({})", self.update(d)),
            6 => format!("({} {} {})", self.int(d), self.any(&["+", "-", "+", "-", "/", "%"]), self.int(d)),
            7 => format!("({} % 9 * ({} % 9) - {})", self.int(d), self.int(d), self.int(d)),
            8 => format!("({} ? {} : {})", self.boolean(d), self.int(d), self.int(d)),
            9 => format!("({} {})", self.any(&["-", "+", "(int)"]), self.int(d)),
            10 => format!("{}.kind()", self.cell(d)),
            11 => self.call(Type::Int, d).map_or_else(|| "f".into(), |call| format!("({call} % 99)")),
            _ => format!("{}({})", self.any(&["note", "note", "risk"]), self.int(d)),
        }
    }

    fn boolean(&mut self, depth: usize) -> String {
        let d = depth.saturating_sub(1);
        match self.rng.usize(..if depth == 0 { 2 } else { 15 }) {
            13 | 14 => self.exact_boolean(d),
            10 => self.ordinary_boolean(d),
            0 => self.variable(Type::Boolean),
            1..=3 => {
                format!("({} {} {})", self.int(d), self.any(&["<", "<=", ">", ">=", "==", "!="]), self.int(d))
            }
            4 => format!("({} {} {})", self.boolean(d), self.any(&["&&", "||", "==", "!="]), self.boolean(d)),
            5 => format!("({} || !{} && {})", self.boolean(d), self.boolean(d), self.boolean(d)),
            6 => format!(
                "({} instanceof {})",
                self.general_cell(d),
                self.any(&["Cell", "Left", "Right", "Last"])
            ),
            7 => format!("({} == {})", self.general_cell(d), self.expression(Type::Cell, d)),
            8 => format!("({} = {})", self.variable(Type::Boolean), self.boolean(d)),
            9 => self.call(Type::Boolean, d).unwrap_or_else(|| self.any(&["true", "false"]).into()),
            _ => format!("tell({})", self.boolean(d)),
        }
    }

    /// Its static type may be a subclass, which decides the field that `.n` means.
    fn cell(&mut self, depth: usize) -> String {
        let d = depth.saturating_sub(1);
        match self.rng.usize(..if depth == 0 { 1 } else { 10 }) {
            1 => format!("new {}({})", self.any(&["Cell", "Left"]), self.int(d)),
            2 => self.any(&["new Right()", "new Last()"]).into(),
            // Never a constant condition: javac 17 crashes on `(false ? c : null).n += 1`.
            3 => {
                format!("(tell({}) ? {} : {})", self.boolean(d), self.cell(d), self.expression(Type::Cell, d))
            }
            4 => format!("(({}) {})", self.any(&["Cell", "Left", "Right"]), self.general_cell(d)),
            _ => self.general_cell(depth),
        }
    }

    /// Of the static type `Cell`.
    fn general_cell(&mut self, depth: usize) -> String {
        let d = depth.saturating_sub(1);
        match self.rng.usize(..if depth == 0 { 3 } else { 9 }) {
            0 => "home".into(),
            1 | 2 => self.variable(Type::Cell),
            3 => self.place(Type::Cell, d),
            4 | 5 => format!("({} = {})", self.place(Type::Cell, d), self.expression(Type::Cell, d)),
            6 => self.call(Type::Cell, d).unwrap_or_else(|| "((Cell) null)".into()),
            _ => format!("pick({})", self.expression(Type::Cell, d)),
        }
    }
}
