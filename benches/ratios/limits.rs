//! Programs that never end, and how long each engine and command takes to say so.

use crate::header;
use crate::measure::{JSTEP, once};

const RECURSION: &str = "class A { method m(n: Integer): Integer = this.m(n + 1) + 1 } new A.m(0)";
const ALLOCATION: &str = "class A { field a: A } while (true) { new A; unit }";
const LIST: &str = "class A { field a: A } l: A := null; while (true) { n: A := new A; n.a := l; l := n }";
const SQUARING: &str = "x: Integer := 3; while (true) x := x * x";
const FJ_RECURSION: &str = "class S { Object p; S m() { return new S(this.m()); } } new S(new Object()).m()";
const FJ_ALLOCATION: &str = "class S { Object p; S m() { return new S(this).m(); } } new S(new Object()).m()";
const AMYLI_RECURSION: &str = "def f(n: Int): Int = f(n + 1) + 1\nf(0)";

/// The exit codes of an uncaught OutOfMemory, and of a limit.
const EXCEPTION: i32 = 3;
const LIMIT: i32 = 5;

const COMMANDS: [&str; 8] = [
    "run",
    "run --engine small",
    "run --engine big",
    "trace",
    "trace --format json",
    "trace --format latex",
    "trace --format html",
    "derive --judgement big",
];

pub fn table() {
    let programs = [
        ("Recursion", "jinja", RECURSION, "calls in progress"),
        ("Allocation", "jinja", ALLOCATION, "OutOfMemory"),
        ("List", "jinja", LIST, "OutOfMemory"),
        ("Squaring", "jinja", SQUARING, "digits"),
        ("FJ recursion", "fj", FJ_RECURSION, "calls in progress"),
        ("FJ allocation", "fj", FJ_ALLOCATION, "objects in use"),
        ("Amyli recursion", "amyli", AMYLI_RECURSION, "calls in progress"),
    ];
    header(&[&["Seconds (peak MB)"][..], &programs.map(|(name, ..)| name)].concat());
    for command in COMMANDS {
        let cell = |(name, language, program, ending): (&str, &str, &str, &str)| {
            if command.ends_with("big") && language != "jinja" {
                return String::new();
            }
            // Holding a trace here would count towards the peak memory of every later child.
            let quietly = ["sh", "-c", "exec \"$@\" 2>&1 > /dev/null", "sh", JSTEP];
            let words = quietly.into_iter().chain(command.split(' ')).chain(["--lang", language, "-"]);
            let run = once(&words.collect::<Vec<_>>(), program);
            let expected =
                if ending == "OutOfMemory" && command.starts_with("run") { EXCEPTION } else { LIMIT };
            assert_eq!(run.status, Some(expected), "{command} on {name}");
            assert!(command != "run" || run.output.contains(ending), "{}", run.output);
            format!("{:.1} ({:.0})", run.seconds, run.megabytes)
        };
        println!("| `{command}` | {} |", programs.map(cell).join(" | "));
    }
}
