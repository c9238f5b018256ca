//! Large inputs, each beside one of a tenth of its size.

use crate::header;
use crate::measure::{JSTEP, Measured, Session, once};

fn nested(open: &str, core: &str, close: &str, n: usize) -> String {
    [open.repeat(n), core.into(), close.repeat(n)].concat()
}

fn each(n: usize, line: impl Fn(usize) -> String) -> String {
    (1..=n).map(line).collect()
}

fn classes(n: usize) -> String {
    let class = |i| {
        format!("class C{i} extends C{} {{ field f{i}: Integer  method m(): Integer = f{i} + 1 }}\n", i / 2)
    };
    format!("class C0 {{}}\n{}", each(n, class))
}

type Input = (&'static str, &'static str, usize, fn(usize) -> String);

const INPUTS: [Input; 11] = [
    ("statements", "jinja", 100_000, |n| format!("x: Integer := 0;\n{}x", "x := x + 1;\n".repeat(n))),
    ("statements in Java", "jinja", 100_000, |n| {
        format!("class A {{ int main() {{ int x = 0;\n{}return x; }} }}", "x += 1;\n".repeat(n))
    }),
    ("parentheses", "jinja", 5000, |n| nested("(", "1", ")", n)),
    ("conditions", "jinja", 5000, |n| nested("if (", "true", ") true else false", n)),
    ("`else if`s", "jinja", 5000, |n| nested("if (false) 0 else ", "1", "", n)),
    ("classes", "jinja", 20_000, |n| format!("{}new C{n}.m()", classes(n))),
    ("constructors in FJ", "fj", 5000, |n| {
        format!("class S {{ Object p; }} {}.p", nested("new S(", "new Object()", ")", n))
    }),
    ("classes in FJ", "fj", 20_000, |n| {
        format!(
            "class C0 {{}}\n{}new C{n}()",
            each(n, |i| format!("class C{i} extends C{} {{ C{i} m{i}() {{ return this; }} }}\n", i / 2))
        )
    }),
    ("`else if`s in Amyli", "amyli", 5000, |n| nested("if (false) 0 else ", "1", "", n)),
    ("functions in Amyli", "amyli", 20_000, |n| {
        format!("def f0(): Int = 0\n{}f{n}()", each(n, |i| format!("def f{i}(): Int = f{}() + 1\n", i - 1)))
    }),
    ("open parentheses, refused", "jinja", 1_000_000, |n| "(".repeat(n)),
];

pub fn table() {
    header(&["Input", "Seconds", "÷ a tenth of it", "Peak MB"]);
    for (name, language, size, text) in INPUTS {
        let run = |size| {
            let runs = (0..3).map(|_| once(&[JSTEP, "run", "--json", "--lang", language, "-"], &text(size)));
            runs.min_by(|a: &Measured, b| a.seconds.total_cmp(&b.seconds)).unwrap()
        };
        let (whole, tenth) = (run(size), run(size / 10));
        assert_eq!(
            whole.json()["outcome"],
            if name.ends_with("refused") { "rejected" } else { "value" },
            "{name}"
        );
        println!(
            "| {size} {name} | {:.2} | {:.1} | {:.0} |",
            whole.seconds,
            whole.seconds / tenth.seconds,
            whole.megabytes
        );
    }
    type Line = fn(usize) -> String;
    let piped: [(&str, Line); 3] = [
        ("variables", |i| format!("x{i}: Integer := {i}\n")),
        ("classes that wait for the next", |i| format!("class C{i} {{ field f: C{} }}\n", i + 1)),
        ("classes that wait for both neighbours", |i| {
            format!("class C{i} {{ field f: C{} field g: C{} }}\n", i - 1, i + 1)
        }),
    ];
    for (name, line) in piped {
        let run = |n| once(&[JSTEP], &format!("{}class C0 {{}} class C{} {{}}", each(n, line), n + 1));
        let (whole, tenth) = (run(10_000), run(1000));
        assert!(whole.output.lines().last().is_some_and(|line| line.starts_with("defined")), "{name}");
        let ratio = whole.seconds / tenth.seconds;
        println!(
            "| 10000 {name}, piped to the prompt | {:.2} | {ratio:.1} | {:.0} |",
            whole.seconds, whole.megabytes
        );
    }
    let one_more = |n| {
        let mut session = Session::new();
        session.time(&classes(n).replace('\n', " "), "defined");
        (0..5)
            .map(|i| session.time(&format!("class D{i} extends C{n} {{}}"), "defined"))
            .fold(f64::MAX, f64::min)
    };
    let (whole, tenth) = (one_more(20_000), one_more(2000));
    println!("| One more class at the prompt, after 20000 | {whole:.4} | {:.1} | |", whole / tenth);
}
