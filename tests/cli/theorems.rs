//! `jstep verify`, and what holds of all derivations.

use serde_json::Value;

use crate::support::{files_in, jstep, jstep_with};

#[test]
fn the_theorems_hold_of_random_programs_which_use_every_rule() {
    for (language, programs) in [("jinja", "1000"), ("fj", "300"), ("amyli", "200")] {
        let answer = jstep(&["verify", "--lang", language, "--programs", programs]);
        let rows: Vec<_> = answer.output.lines().skip(3).collect();
        assert!(
            answer.status == 0 && rows.len() >= 3 && rows.iter().all(|row| row.ends_with(" all")),
            "{}",
            answer.output
        );
    }
}

#[test]
fn a_seed_gives_the_same_programs_again() {
    let run = |seed| jstep(&["verify", "--programs", "30", "--json", "--seed", seed]).json();
    assert_eq!(run("7"), run("7"));
    assert_ne!(run("7")["steps"], run("8")["steps"]);
}

#[test]
fn each_premise_is_needed() {
    for (premise, language, property) in [
        ("covariant-parameters", "jinja", "preservation"),
        ("contravariant-result", "jinja", "preservation"),
        ("definite-assignment", "jinja", "progress"),
        ("closed-bodies", "jinja", "big and small steps agree"),
        ("runtime-typing", "jinja", "preservation"),
        ("array-store", "jinja", "heap conformance"),
        ("stupid-casts", "fj", "preservation"),
    ] {
        for seed in ["1", "2", "3"] {
            let answer = jstep(&["verify", "--json", "--relax", premise, "--seed", seed]);
            let found = answer.json();
            let program = found["counterexample"].as_str().expect(premise);
            assert!(
                answer.status == 1 && found["property"] == property && program.len() < 500,
                "{premise}: {found}"
            );

            // With the premise back, the program is refused, or else the theorems hold of it.
            let again = |relax: &[&str]| {
                jstep_with(&[&["verify", "--json", "--lang", language, "-"], relax].concat(), program).json()
            };
            assert_eq!(again(&["--relax", premise])["property"], property, "{program}");
            assert!(again(&[])["outcome"] == "rejected" || again(&[])["holds"] == true, "{program}");
        }
    }
}

fn rules(derivation: &Value) -> Vec<&str> {
    let premises = derivation["premises"].as_array().unwrap().iter().flat_map(rules);
    derivation["rule"].as_str().into_iter().chain(premises).collect()
}

#[test]
fn the_derivation_of_a_step_has_the_rules_of_the_trace() {
    for example in files_in("examples").iter().map(|path| path.to_str().unwrap()) {
        let trace =
            jstep(&["trace", "--format", "json", "--max-steps", "40", "--unchecked", example]).json_lines();
        let first_run = trace.iter().skip(1).take_while(|step| step["step"] != 0);
        let steps: Vec<_> = first_run.enumerate().step_by(13).collect();
        assert!(!steps.is_empty(), "{example} takes no step");
        for (at, step) in steps {
            let derived = jstep(&[
                "derive",
                "--judgement",
                "step",
                "--format",
                "json",
                "--unchecked",
                "--at",
                &at.to_string(),
                example,
            ]);
            let traced: Vec<_> = step["context"]
                .as_array()
                .unwrap()
                .iter()
                .chain([&step["rule"]])
                .map(|rule| rule.as_str().unwrap())
                .collect();
            assert_eq!(rules(&derived.json_lines()[0]), traced, "{example} at {at}");
        }
    }
}
