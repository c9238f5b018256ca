//! Where Java is easy to get nearly right: `long` and overflow, constants, the identity of strings, `finally`, labels,
//! and what exceptions say.

use super::Generator;

/// Reading a constant starts no class, which the output shows.
pub const FIXED: &str = r#"
class Limits {
    static { Out.say("Limits", 0); }
    static final int SIZE = Sizes.BASE * 3, WRAPPED = Integer.MAX_VALUE + SIZE, LATE = Out.say("LATE", 4);
    static final long HUGE = 1_000_000L * 1_000_000 + SIZE;
    static final boolean ALWAYS = SIZE > 2 && "a" + 1 == "a1", NEVER = !ALWAYS;
    static final String NAME = "a" + Sizes.BASE;
    static long total = 7;
    static long[] longs = {1, HUGE, -3};
}
class Sizes { static { Out.say("Sizes", 0); } static final int BASE = 1; }
class Wide {
    static String of(long n) { return "long " + n; }
    static String of(long a, int b) { return "long, int"; }
    static String of(int a, int b) { return "int, int"; }
    static String of(long a, long b) { return "long, long"; }
}
class Checked extends Exception { Checked(String why, Throwable cause) { super(why, cause); } }
class Loud extends Error { public String getMessage() { return "loud"; } }
"#;

impl Generator {
    pub(super) fn exact_statement(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.rng.usize(..if depth == 0 { 2 } else { 10 }) {
            0 => format!("System.out.println({});\n", self.long(3)),
            1 => format!("{};\n", self.long_update(2)),
            2..=4 => {
                let body = self.block(inner, true);
                let handlers =
                    if self.one_in(2) { self.handlers(|g| g.block(0, false)) } else { String::new() };
                let may_jump = self.one_in(4);
                let last = format!("note(77); if ({}) {}", self.boolean(0), self.block(inner, may_jump));
                format!("try {body}{handlers} finally {{ {last} }}\n")
            }
            5..=7 => self.labelled(inner),
            _ => {
                let (body, thrown) = (self.block(inner, false), self.thrown());
                let e = format!("v{}", self.variables.len());
                let shown = self.any(&[
                    e.clone(),
                    format!("{e}.getMessage() + {e}.getCause()"),
                    format!("{e}.getCause() == null"),
                ]);
                // The JDK's message for a null pointer is no part of the language.
                format!(
                    "try {{ {body} if ({}) throw {thrown}; }} catch (NullPointerException {e}) {{ f++; }} \
                     catch (IndexOutOfBoundsException | Error {e}) {{ System.out.println(\"1 \" + ({shown})); }} \
                     catch (RuntimeException {e}) {{ System.out.println(\"2 \" + ({shown})); }} \
                     catch (Exception {e}) {{ System.out.println(\"3 \" + ({shown})); }}\n",
                    self.boolean(1),
                )
            }
        }
    }

    fn thrown(&mut self) -> &'static str {
        self.any(&[
            "new Exception(index)",
            "new Checked(\"outer\", new Other(index))",
            "new RuntimeException(new IllegalArgumentException(\"inner\"))",
            "new Loud()",
            "new ArrayIndexOutOfBoundsException(f)",
            "new NumberFormatException()",
        ])
    }

    fn labelled(&mut self, depth: usize) -> String {
        let (label, is_loop) = (format!("l{}", self.labels.len()), !self.one_in(3));
        self.labels.push((label.clone(), is_loop));
        let statement =
            if is_loop { self.repetition(depth.max(1), false) } else { self.block(depth.max(1), false) };
        self.labels.pop();
        format!("{label}: {statement}\n")
    }

    pub(super) fn labelled_jump(&mut self) -> String {
        let (label, is_loop) = self.any(&self.labels.clone());
        format!("{} {label};\n", if is_loop && self.one_in(2) { "continue" } else { "break" })
    }

    fn long_update(&mut self, depth: usize) -> String {
        let place = self.any(&["Limits.total", "Limits.longs[1]", "wide", "this.wide", "shared"]);
        match self.rng.usize(..3) {
            0 => format!("{place}{}", self.any(&["++", "--"])),
            _ => format!("{place} {} {}", self.any(&["+=", "-=", "*=", "/=", "%="]), self.number(depth)),
        }
    }

    fn number(&mut self, depth: usize) -> String {
        if self.one_in(2) { self.int(depth) } else { self.long(depth) }
    }

    fn long(&mut self, depth: usize) -> String {
        let d = depth.saturating_sub(1);
        match self.rng.usize(..if depth == 0 { 2 } else { 9 }) {
            0 => self
                .any(&["3L", "4294967297L", "0x7FFFFFFFFFFFFFFFL", "Long.MIN_VALUE", "-1L", "Limits.HUGE"])
                .into(),
            1 => self.any(&["wide", "Limits.total", "Limits.longs[2]"]).into(),
            2 => format!("((long) {})", self.number(d)),
            3 | 4 => {
                format!("({} {} {})", self.long(d), self.any(&["+", "-", "*", "/", "%"]), self.number(d))
            }
            5 => format!("({} {} {})", self.int(d), self.any(&["+", "-", "*"]), self.long(d)),
            6 => format!("({} ? {} : {})", self.boolean(d), self.number(d), self.long(d)),
            7 => format!(
                "Math.{}({}, Math.abs(-({})))",
                self.any(&["min", "max"]),
                self.number(d),
                self.long(d)
            ),
            _ => format!("(wide = {})", self.long_update(d)),
        }
    }

    pub(super) fn exact_int(&mut self, depth: usize) -> String {
        match self.rng.usize(..4) {
            0 => format!("((int) {})", self.long(depth)),
            1 => format!(
                "({} * {})",
                self.int(depth),
                self.any(&["65537", "1_000_000_007", "Integer.MIN_VALUE"])
            ),
            2 => format!("(Integer.MIN_VALUE {} {})", self.any(&["-", "/", "%"]), self.int(depth)),
            _ => {
                self.any(&["Limits.SIZE", "Limits.WRAPPED", "Limits.LATE", "Sizes.BASE", "2147483647"]).into()
            }
        }
    }

    pub(super) fn exact_boolean(&mut self, depth: usize) -> String {
        match self.rng.usize(..5) {
            0 => format!(
                "({} {} {})",
                self.long(depth),
                self.any(&["<", ">=", "==", "!="]),
                self.number(depth)
            ),
            1 => format!("(\"s\" + {} instanceof String)", self.int(depth)),
            2 => format!("({} != {})", self.text(depth), self.text(depth)),
            _ => {
                let texts = [
                    "\"a1\"",
                    "Limits.NAME",
                    "(\"a\" + 1)",
                    "(\"a\" + Sizes.BASE)",
                    "(\"a\" + f / f)",
                    "index",
                ];
                format!("({} == {})", self.any(&texts), self.any(&texts))
            }
        }
    }

    pub(super) fn exact_text(&mut self, depth: usize) -> String {
        match self.rng.usize(..3) {
            0 => format!("Wide.of({})", self.number(depth)),
            1 => format!("Wide.of({}, {})", self.number(depth), self.number(depth)),
            _ => format!("({} + {} + Limits.NAME + {})", self.int(depth), self.long(depth), self.long(depth)),
        }
    }

    /// A test that decides what is reachable and what is assigned.
    pub(super) fn constant_test(&mut self) -> &'static str {
        self.any(&["1 < 2", "Limits.ALWAYS", "!Limits.NEVER", "Limits.SIZE == 3", "Limits.LATE == 4"])
    }
}
