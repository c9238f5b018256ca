//! Programs that would fill any memory, under a cap of 4 GB. The benchmark has their times.

use std::process::Command;

use serde_json::Value;

use crate::support::{jstep, jstep_with};

/// The message of the limit that `program` reaches.
fn limit_of(language: &str, engine: &str, program: &str) -> String {
    let done = Command::new("sh")
        .args(["-c", "ulimit -v 4000000; exec \"$@\"", "sh", env!("CARGO_BIN_EXE_jstep")])
        .args(["run", "--json", "--lang", language, "--engine", engine, "-e", program])
        .output()
        .unwrap();
    assert_eq!(done.status.code(), Some(5), "{engine}: {}", String::from_utf8_lossy(&done.stderr));
    let answer: Value = serde_json::from_slice(&done.stdout).unwrap();
    answer["diagnostics"][0]["message"].as_str().unwrap().into()
}

#[test]
fn integers_that_are_each_allowed_are_limited_together() {
    let amyli = "def p(n: Int, k: Int): Int = if (k == 0) n else p(n * n, k - 1)
        def f(n: Int): Int = n + f(n + 1)
        f(p(7, 19))";
    let jinja = "class A { method f(n: Integer): Integer = n + this.f(n + 1) }
        x: Integer := 7; k: Integer := 0; while (k < 20) { x := x * x; k := k + 1 }; new A.f(x)";
    for (language, engine, program) in [
        ("amyli", "machine", amyli),
        ("amyli", "small", amyli),
        ("jinja", "machine", jinja),
        ("jinja", "big", jinja),
    ] {
        assert!(
            limit_of(language, engine, program).contains("800 megabytes of strings and integers"),
            "{language} {engine}"
        );
    }
}

#[test]
fn strings_and_output_have_limits_on_every_engine() {
    for engine in ["machine", "small", "big"] {
        let doubling = r#"s: String := "ab"; while (true) s := s + s"#;
        assert!(
            limit_of("jinja", engine, doubling).contains("10,000,000 characters in one string"),
            "{engine}"
        );
        let printing = format!(r#"while (true) print("{}")"#, "x".repeat(500));
        assert!(limit_of("jinja", engine, &printing).contains("16 megabytes of output"), "{engine}");
    }
    let hoarding = r#"s: String := "ab"; while (s.length() < 1000000) s := s + s;
all: String[] := new String[9000]; i: Integer := 0; while (true) { all[i] := s + i; i := i + 1 }"#;
    assert!(limit_of("jinja", "machine", hoarding).contains("800 megabytes of strings"));
}

#[test]
fn wide_objects_are_limited_by_their_fields() {
    let fields: String = (0..1000).map(|n| format!("Object f{n}; ")).collect();
    let new = |argument| format!("new W({}).m()", [argument; 1000].join(", "));
    let program =
        format!("class W {{ {fields} W m() {{ return {}; }} }} {}", new("this"), new("new Object()"));
    for engine in ["machine", "small"] {
        assert!(limit_of("fj", engine, &program).contains("100,000,000 fields"), "{engine}");
    }
}

#[test]
fn a_long_trace_keeps_its_terms_whole_as_text_and_elides_them_in_a_document() {
    let last_steps = |format| {
        let program = "def f(n: Int): Int = f(n + 1) + 1000000000000000000\nf(0)";
        let answer =
            jstep(&["trace", "--lang", "amyli", "--max-steps", "1800", "--format", format, "-e", program]);
        assert_eq!(answer.status, 5);
        answer
            .output
            .rsplit_once(if format == "text" { "step 1800" } else { "\n1800 &" })
            .unwrap()
            .1
            .to_owned()
    };
    assert_eq!(last_steps("text").matches("1000000000000000000").count(), 900);
    assert!(last_steps("latex").contains("inside 893 more calls"), "{}", last_steps("latex"));
}

#[test]
fn a_graph_of_long_terms_stops_at_their_size() {
    let program = "class P { Object a; Object b; P m() { return new P(this, this).m(); } }
        new P(new Object(), new Object()).m()";
    let answer = jstep(&["trace", "--lang", "fj", "--format", "dot", "-e", program]);
    assert!(answer.status == 5 && answer.errors.contains("20 megabytes of terms"), "{}", answer.errors);
}

#[test]
fn the_variables_of_a_state_share_one_limit() {
    let parameters: Vec<_> = (0..300).map(|n| format!("P p{n}")).collect();
    let session = format!(
        "class P {{ Object a; Object b; P twice() {{ return new P(this, this); }}
           Object all({}) {{ return this.a; }}  Object spread() {{ return this.all({}); }} }}
         :break P.all
         :debug new P(new Object(), new Object()){}.spread()
         :continue\n:state",
        parameters.join(", "),
        ["this"; 300].join(", "),
        ".twice()".repeat(18)
    );
    let output = jstep_with(&["--lang", "fj"], session).output;
    let state = output.lines().find(|line| line.starts_with("{\"step\"")).unwrap();
    assert!(state.len() < 40_000_000 && state.ends_with("\"elided\":true}"), "{}", state.len());
}

#[test]
fn the_library_meets_its_limits_before_it_fills_the_memory() {
    let (string, steps) = ("characters in one string", "steps for one regular expression");
    for (program, limit) in [
        (r#"String.format("%2000000000d", 1)"#, string),
        (r#"String.format("%.2000000000f", 1.0)"#, string),
        (r#""ab".repeat(2000000000)"#, string),
        (r#""a".repeat(100000).replace("a", "b".repeat(100000))"#, string),
        (r#""a".repeat(100000).replaceAll(".", "b".repeat(100000))"#, string),
        ("new StringBuilder().setLength(2000000000)", string),
        (r#""a".repeat(50).matches("(a+)+\\1b")"#, steps),
        (r#""a".repeat(100000).replaceAll("a.*b|a", "")"#, steps),
        (r#""a".repeat(2000000).matches("a*")"#, "a million repetitions"),
        (r#""a".matches("(".repeat(500))"#, "20 nested brackets"),
    ] {
        assert!(limit_of("jinja", "machine", program).contains(limit), "{program}");
    }
}
