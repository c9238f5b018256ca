//! Jinja programs just below the limits on size, and past them. The benchmark has their times.

use crate::support::jstep_with;

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    [open.repeat(depth), core.into(), close.repeat(depth)].concat()
}

#[test]
fn deep_and_long_programs_run_on_every_engine() {
    let long = format!("x: Integer := 0;\n{}x", "x := x + 1;\n".repeat(20_000));
    let programs = [
        (nested("(", "1", ")", 5000), "1"),
        (nested("if (false) 0 else ", "2", "", 5000), "2"),
        (nested("if (", "true", ") true else false", 2000), "true"),
        (nested("{x: Integer := 3; ", "x", "}", 2000), "3"),
        (long, "20000"),
    ];
    for (program, result) in programs {
        for engine in ["machine", "small", "big"] {
            let answer = jstep_with(&["run", "--json", "--lang", "jinja", "--engine", engine, "-"], &program);
            assert_eq!(answer.json()["result"], result, "{engine}: {}", &program[..40]);
        }
    }
}

#[test]
fn nesting_past_the_limit_is_refused_in_every_language() {
    for language in ["jinja", "fj", "amyli"] {
        for program in [nested("(", "x", ")", 10_100), "(".repeat(1_000_000)] {
            let answer = jstep_with(&["check", "--json", "--lang", language, "-"], program);
            assert_eq!(
                (answer.status, &answer.json()["diagnostics"][0]["code"]),
                (1, &"nesting".into()),
                "{language}"
            );
        }
    }
}
