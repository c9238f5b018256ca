//! The library against Java's. The calls are made from the library's own source, so no public member is left out.

mod edges;
mod members;

use std::io::Write;
use std::process::{Command, Output, Stdio};

use crate::jdk::Jdk;
use members::Member;

/// These depend on the world or change it, so `World.java` calls them, in a process of its own.
const BY_HAND: [&str; 12] = [
    "System.in",
    "System.out",
    "System.err",
    "System.exit",
    "System.nanoTime",
    "System.currentTimeMillis",
    "Math.random",
    "InputStream.read",
    "InputStream.close",
    "Throwable.printStackTrace",
    "Scanner.Scanner(InputStream",
    "Random.Random()",
];
/// Java lets these be off by a unit in the last place, and its own results differ between processors.
const INEXACT: &str =
    "pow hypot atan2 cbrt exp expm1 log log10 log1p sin cos tan asin acos atan sinh cosh tanh";
/// With a `null` and another bad argument, Java does not specify which of the two these find.
const WITHOUT_NULL: [&str; 4] = ["copyOf", "copyOfRange", "regionMatches", "startsWith"];
const MOST_CALLS: usize = 400;

const SUPPORT: &str = r#"
class Point {
    int x;
    Point(int x) { this.x = x; }
    public String toString() { return x == 0 ? null : "(" + x + ")"; }
    public boolean equals(Object other) { return other instanceof Point && ((Point) other).x == x; }
}
class Show {
    // The hash code tells apart the characters that cannot be printed.
    static String text(String s) { return s == null ? "no text" : s.replace("\n", "\\n").replace('\0', '0') + '#' + s.hashCode(); }
    static String thrown(Throwable e) { return e instanceof NullPointerException ? "NullPointerException" : text("" + e); }
    static String rest(java.util.Scanner in) {
        try { return text(in.nextLine()) + in.hasNextLine(); } catch (RuntimeException e) { return thrown(e); }
    }
    static String any(java.util.Random random, String... choices) { return choices[random.nextInt(choices.length)]; }
}
"#;

fn is_by_hand(member: &Member) -> bool {
    BY_HAND.iter().any(|own| {
        member.to_string().strip_prefix(own).is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
    })
}

/// A block that prints a line for each choice of edge values, or for a sample if there are too many.
fn calls(member: &Member, values: &mut Vec<&'static [&'static str]>, tables: &mut String) -> String {
    let operands = member.operands();
    let (mut declarations, mut label, mut after, mut choices) =
        (String::new(), String::new(), String::new(), 1);
    for (ty, name) in &operands {
        let edges = match edges::of(member, ty, name) {
            [others @ .., "null"] if WITHOUT_NULL.contains(&&*member.name) => others,
            all => all,
        };
        let table = values.iter().position(|own| *own == edges).unwrap_or_else(|| {
            let cases: String = edges.iter().enumerate().map(|(i, edge)| format!("case {i} -> {edge};\n")).collect();
            *tables += &format!("static {ty} edge{}(long i) {{ return switch ((int) i) {{ {cases} default -> throw new Error(); }}; }}\n", values.len());
            values.push(edges);
            values.len() - 1
        });
        let index = format!("choice / {choices}L % {}", edges.len());
        declarations += &format!("{ty} {name} = edge{table}({index});\n");
        label += &format!(r#" + " " + {index}"#);
        if ty.ends_with("[]")
            || *name == "self" && !member.class.ends_with("String")
            || ["source", "target"].contains(name)
        {
            after += &format!(r#" + " " + {}"#, edges::shown(ty, name));
        }
        choices *= edges.len();
    }
    let call = match member.result.as_str() {
        "void" => format!(r#"{}; seen = "done";"#, member.call()),
        ty => {
            let is_same = if ty == "String" && operands.first() == Some(&("String", "self")) {
                // Whether it is the very same string, where Java has a rule for that.
                r#" + (result == self && !self.isEmpty() && !self.contains("😀"))"#
            } else {
                ""
            };
            format!("{ty} result = {}; seen = {}{is_same};", member.call(), edges::shown(ty, "result"))
        }
    };
    format!(
        r#"for (long n = 0; n < {}; n++) {{
            long choice = n * 1000003 % {choices}L;
            {declarations} String seen;
            try {{ {call} }} catch (Throwable e) {{ seen = Show.thrown(e); }}
            System.out.println("{member}"{label} + ": " + seen{after});
        }}
        "#,
        choices.min(MOST_CALLS)
    )
}

fn program(members: &[Member]) -> String {
    let (mut values, mut tables) = (Vec::new(), String::new());
    let calls: String = members.iter().map(|member| calls(member, &mut values, &mut tables)).collect();
    let imports = "import java.io.*; import java.util.*; import java.util.regex.*;";
    format!(
        "{imports} class Main {{ {tables} public static void main(String[] args) {{ {calls} }} }} {SUPPORT}"
    )
}

fn is_close(java: &str, ours: &str) -> bool {
    let name = java.strip_prefix("Math.").and_then(|rest| rest.split('(').next());
    let bits = |line: &str| line.rsplit(' ').next().unwrap().parse::<i64>().expect(line);
    name.is_some_and(|name| INEXACT.split(' ').any(|own| own == name)) && bits(java).abs_diff(bits(ours)) <= 1
}

/// Compares line by line, and gives the number of lines.
fn compare(programs: &[String], what: &str) -> Option<usize> {
    let jdk = Jdk::with(programs, what)?;
    let (mut lines, mut differences) = (0, Vec::new());
    for (index, java) in jdk.results().into_iter().enumerate() {
        let (java, ours) = (java.unwrap(), crate::jstep(&jdk.file(index), &[]).unwrap());
        let pairs = java.lines().zip(ours.lines());
        let differing = pairs.filter(|(java, ours)| java != ours && !is_close(java, ours));
        differences.extend(differing.map(|(java, ours)| format!("java:  {java}\njstep: {ours}\n")));
        if java.lines().count() != ours.lines().count() {
            differences.push(format!("program {index} ends with {:?}\n", ours.lines().last()));
        }
        lines += java.lines().count();
    }
    assert!(
        differences.is_empty(),
        "{} of {lines} lines differ:\n{}",
        differences.len(),
        differences.concat()
    );
    Some(lines)
}

#[test]
fn every_member_does_at_its_edges_what_java_does() {
    let members: Vec<_> = members::all().into_iter().filter(|member| !is_by_hand(member)).collect();
    assert!(members.len() > 600, "only {} members were found", members.len());
    let programs: Vec<_> = members.chunks(40).map(program).collect();
    let Some(calls) = compare(&programs, "the members of the library") else { return };
    println!("{} members gave the same in {calls} calls", members.len());
}

#[test]
fn formats_patterns_tokens_and_characters_are_read_as_java_reads_them() {
    let programs = [
        include_str!("Formats.java"),
        include_str!("Patterns.java"),
        include_str!("Tokens.java"),
        include_str!("Unicode.java"),
    ];
    let Some(lines) = compare(&programs.map(|text| format!("{text}{SUPPORT}")), "formats and patterns")
    else {
        return;
    };
    assert!(lines > 10_000);
}

#[test]
fn input_output_and_exit_are_those_of_java() {
    let program = include_str!("World.java");
    for member in BY_HAND {
        assert!(program.contains(&format!("// {member}")), "World.java does not say where it calls {member}");
    }
    let Some(jdk) = Jdk::with(&[program.into()], "the streams") else { return };
    let run = |command: &mut Command| -> Output {
        let piped =
            command.arg(jdk.file(0)).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        child.stdin.take().unwrap().write_all("é1 2\r\n\n  \nlast é\nunread\n".as_bytes()).unwrap();
        child.wait_with_output().unwrap()
    };
    let java = run(Command::new("java").args(["-Dfile.encoding=UTF-8", "-XX:TieredStopAtLevel=1"]));
    let ours = run(Command::new(env!("CARGO_BIN_EXE_jstep")).arg("run"));
    let seen = |done: &Output| {
        let errors: Vec<_> =
            String::from_utf8_lossy(&done.stderr).lines().take(2).map(String::from).collect();
        (done.status.code(), String::from_utf8_lossy(&done.stdout).into_owned(), errors)
    };
    assert_eq!(java.status.code(), Some(7), "{java:?}");
    assert_eq!(seen(&java), seen(&ours));
}
