//! Random programs with one statement on a line, laid out as a textbook's are. Each compiles, and ends without an exception.

use fastrand::Rng;

const FIXED: &str = "class Box {
  int held = 1;
  Box next;
  Box(int first) {
    held += first;
  }
  int get() { return held; }
  void add(int more) {
    held += more;
  }
  public String toString() {
    return \"box\";
  }
}
public class Main {
  static int one() {
    return 1;
  }
  static void nothing() {
  }
  static int down(int steps) {
    if (steps <= 0) {
      return 0;
    } else {
      return 1 + down(steps - 1);
    }
  }
  static int risk(int odds) {
    if (odds % 2 == 0)
      throw new IllegalStateException();
    return odds;
  }
";

struct Generator {
    rng: Rng,
    text: String,
    /// For each method so far, whether it has a result.
    methods: Vec<bool>,
    /// The `int` variables in scope. Their names start with that of their method, as in `m2_5`.
    variables: Vec<String>,
    names: usize,
    is_in_loop: bool,
    /// `None` where nothing may return: in `main`, and before a `finally`, where `javac` gives a jump no line.
    has_result: Option<bool>,
}

pub fn program(seed: u64) -> String {
    let (rng, text) = (Rng::with_seed(seed), FIXED.into());
    let (methods, variables, names, is_in_loop, has_result) = Default::default();
    let mut it = Generator { rng, text, methods, variables, names, is_in_loop, has_result };
    for index in 0..2 {
        let has_result = it.rng.bool();
        (it.variables, it.has_result) = (Vec::new(), Some(has_result));
        let parameter = it.declare();
        it.line(
            1,
            format!("static {} m{index}(int {parameter}) {{", if has_result { "int" } else { "void" }),
        );
        it.statements(2, 3);
        let last = if has_result { format!("return {};", it.number()) } else { format!("{parameter}++;") };
        it.line(2, last);
        it.line(1, "}");
        it.methods.push(has_result);
    }
    (it.variables, it.has_result) = (Vec::new(), None);
    it.line(1, "public static void main(String[] args) {");
    let first = it.declare();
    it.line(2, format!("int {first} = 3;"));
    it.statements(2, 6);
    it.text + "  }\n}\n"
}

impl Generator {
    fn line(&mut self, level: usize, text: impl std::fmt::Display) {
        self.text += &format!("{}{text}\n", "  ".repeat(level));
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("m{}_{}", self.methods.len(), self.names)
    }

    fn declare(&mut self) -> String {
        let name = self.name();
        self.variables.push_mut(name).clone()
    }

    fn variable(&mut self) -> String {
        self.rng.choice(&self.variables).unwrap().clone()
    }

    fn number(&mut self) -> String {
        let method = self.rng.choice(0..self.methods.len()).filter(|index| self.methods[*index]);
        match (self.rng.u8(..10), method) {
            (0..3, _) => self.rng.u8(..5).to_string(),
            (3, _) => format!("{} + {}", self.number(), self.number()),
            (4, _) => "one()".into(),
            (5, _) => format!("down({} % 3)", self.variable()),
            (6, _) => format!("new Box({}).get()", self.number()),
            (7, Some(method)) => format!("m{method}({})", self.variable()),
            _ => self.variable(),
        }
    }

    fn test(&mut self) -> String {
        match self.rng.u8(..4) {
            0 => format!("{} > 1 && {} < 4", self.variable(), self.number()),
            _ => format!("({} + {}) % 2 == 0", self.variable(), self.number()),
        }
    }

    fn statements(&mut self, level: usize, count: usize) {
        (0..self.rng.usize(1..=count)).for_each(|_| self.statement(level));
    }

    /// The lines after `head`, up to its closing brace.
    fn block(&mut self, level: usize, head: impl std::fmt::Display) {
        let outer = self.variables.len();
        self.line(level, head);
        self.statements(level + 1, 2);
        self.variables.truncate(outer);
    }

    /// `javac` puts some jumps on the line of a closing brace, so `head` gets a line of its own.
    fn sequel(&mut self, level: usize, head: impl std::fmt::Display) {
        self.line(level, "}");
        self.block(level, head);
    }

    fn turns(&mut self, level: usize, head: String) {
        let outer = std::mem::replace(&mut self.is_in_loop, true);
        self.block(level, head);
        self.is_in_loop = outer;
    }

    fn statement(&mut self, level: usize) {
        let (variable, number, test, name) = (self.variable(), self.number(), self.test(), self.name());
        let procedure = self.rng.choice(0..self.methods.len()).filter(|index| !self.methods[*index]);
        let last = match self.rng.u8(..if level > 3 { 11 } else { 21 }) {
            0..3 => format!("int {} = {number};", self.declare()),
            3 => {
                let declared = self.declare();
                self.line(level, format!("int {declared};"));
                format!("{declared} = {number};")
            }
            4 => format!("{variable} += {number};"),
            5 => format!("System.out.println(Math.abs({number}) + \"abc\".substring(1));"),
            6 => procedure.map_or("nothing();".into(), |method| format!("m{method}({number});")),
            7 => format!("new Box(1).add({number});"),
            8 => format!("int[][] {name} = new int[2][{variable} % 2 + 2];"),
            9 | 10 => {
                let jump = match (self.is_in_loop, self.has_result) {
                    (true, _) if self.rng.bool() => ["break;", "continue;"][self.rng.usize(..2)].into(),
                    (_, Some(true)) => format!("return {number};"),
                    (_, Some(false)) => "return;".into(),
                    (_, None) => "System.out.println(new Box(2).toString());".into(),
                };
                self.line(level, format!("if ({test})"));
                self.line(level + 1, jump);
                format!("{variable}++;")
            }
            11 | 12 => {
                self.block(level, format!("if ({test}) {{"));
                if self.rng.bool() {
                    let test = self.test();
                    self.sequel(level, format!("else if ({test}) {{"));
                }
                if self.rng.bool() {
                    self.sequel(level, "else {");
                }
                "}".into()
            }
            13..18 => return self.repetition(level, &name),
            18 => {
                self.line(level, format!("switch (({variable} + {number}) % 3) {{"));
                for case in 0..2 {
                    self.line(level + 1, format!("case {case}:"));
                    self.line(level + 2, format!("{variable}++;"));
                    if self.rng.bool() {
                        self.line(level + 2, "break;");
                    }
                }
                self.line(level + 1, "default:");
                self.line(level + 2, format!("{variable}--;"));
                "}".into()
            }
            kind => {
                let outer = (self.is_in_loop, self.has_result);
                if kind == 20 {
                    (self.is_in_loop, self.has_result) = (false, None);
                }
                self.block(level, "try {");
                self.line(level + 1, format!("{variable} = risk({number});"));
                self.sequel(level, format!("catch (IllegalStateException {name}) {{"));
                if kind == 20 {
                    self.sequel(level, "finally {");
                }
                (self.is_in_loop, self.has_result) = outer;
                "}".into()
            }
        };
        self.line(level, last);
    }

    /// A loop of two turns at most. Its `counter` is never assigned in the body.
    fn repetition(&mut self, level: usize, counter: &str) {
        let kind = self.rng.u8(..5);
        if kind < 2 {
            self.line(level, format!("int {counter} = 0;"));
        }
        self.turns(
            level,
            match kind {
                0 => format!("while ({counter}++ < 2) {{"),
                1 => "do {".into(),
                2 => format!("for (int {counter} : new int[] {{4, 5}}) {{"),
                3 => format!(
                    "for (Box {counter} = new Box(0); {counter} != null; {counter} = {counter}.next) {{"
                ),
                _ => format!("for (int {counter} = 0; {counter} < 2; {counter}++) {{"),
            },
        );
        self.line(level, if kind == 1 { format!("}} while (++{counter} < 2);") } else { "}".into() });
    }
}
