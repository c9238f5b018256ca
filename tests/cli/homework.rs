//! `grade`, `exercise` and the cards, where a transcript would be too long.

use std::collections::BTreeSet;
use std::path::Path;

use regex_lite::Regex;

use crate::layers::sources;
use crate::support::{ROOT, command, files_in, jstep, jstep_with};

#[test]
fn every_rule_that_an_error_names_has_a_card() {
    const NO_RULES: [&str; 7] =
        ["syntax", "limit", "strict", "java", "overflow", "nesting", "unused-comparison"];
    let code = Regex::new(
        r#"(?:Diagnostic::error\(\s*"([\w-]+)"|"((?:WT|Red|Conf|Sees|Widen|wf-|[TRES]-)[\w-]+)")"#,
    )
    .unwrap();
    for language in ["jinja", "fj", "amyli"] {
        let texts = sources(&Path::new(ROOT).join("src/languages").join(language));
        let found = texts
            .iter()
            .flat_map(|(_, text)| code.captures_iter(text))
            .map(|found| found.extract::<1>().1[0]);
        let rules: BTreeSet<_> = found.filter(|code| !NO_RULES.contains(code)).collect();
        let answer = jstep_with(
            &["--lang", language],
            rules.iter().map(|rule| format!(":rule {rule}\n")).collect::<String>(),
        );
        assert!(rules.len() > 8 && answer.status == 0, "{}", answer.errors);
    }
}

#[test]
fn the_trace_of_each_example_grades_as_correct() {
    for example in files_in("examples").iter().map(|path| path.to_str().unwrap()) {
        for flags in [&[][..], &["--states"], &["--ascii", "--states", "--by", "line"]] {
            let trace = jstep(
                &[&["trace", "--format", "answer", "--unchecked", "--to", "120", example], flags].concat(),
            )
            .output;
            // Only the first run, of a file that has several.
            let lines = trace
                .lines()
                .enumerate()
                .take_while(|(index, line)| *index == 0 || line.starts_with([' ', '→', '⇝', '-', '~']));
            let answer: String = lines.map(|(_, line)| format!("{line}\n")).collect();
            let graded =
                jstep_with(&["grade", "--json", "--unchecked", example, "--answer", "-"], &answer).json();
            assert!(
                graded["outcome"] == "correct" || graded["outcome"] == "unfinished",
                "{example} {flags:?}: {}",
                graded["diagnostics"]
            );
        }
    }
}

#[test]
fn a_bad_answer_fails_alone() {
    let folder = tempfile::tempdir().unwrap();
    let endless = "def f(n: Int): Int = 1 + f(n)\nf(1)";
    let answers = [
        ("good", "f(1)\r\n⇝ 1 + f(1)\r\n".into(), "unfinished"),
        ("binary", "\0\u{1}\0\0\u{2}".into(), "rejected"),
        ("huge", "f(1)\n".to_owned() + &"-> 1\n".repeat(500_000), "rejected"),
        ("deep", "(".repeat(100_000), "rejected"),
        ("unclosed", "[T-Call] |- f(1) : Int\n".to_owned() + &"  (\n".repeat(5_000), "wrong"),
        ("wordy", "a word\n".repeat(20_000), "rejected"),
        ("endless", "f(1)\n->* 5".into(), "undecided"),
        ("elsewhere", "f(1)\n".to_owned() + &"->* 2 + f(1)\n".repeat(300), "undecided"),
    ];
    std::fs::write(folder.path().join("f.amyli"), endless).unwrap();
    answers.iter().for_each(|(name, text, _)| std::fs::write(folder.path().join(name), text).unwrap());
    let mut grade = command();
    grade
        .current_dir(folder.path())
        .args(["grade", "--json", "f.amyli", "--answer"])
        .args(answers.iter().map(|answer| answer.0));
    let output = String::from_utf8(grade.output().unwrap().stdout).unwrap();
    let outcomes: Vec<_> = output
        .lines()
        .map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap()["outcome"].clone())
        .collect();
    assert_eq!(outcomes, answers.map(|answer| answer.2));
}

#[test]
fn an_exercise_has_its_rules_and_steps_and_each_seed_its_own() {
    for (language, rules) in
        [("jinja", "RedCall,RedTryCatch"), ("fj", "R-Cast,R-Invk"), ("amyli", "E-Call,E-IfTrue")]
    {
        let make = |seed: &str, more: &[&str]| {
            jstep(
                &[
                    &["exercise", "--lang", language, "--rules", rules, "--steps", "5..10", "--seed", seed],
                    more,
                ]
                .concat(),
            )
            .output
        };
        let programs = ["1", "2", "ada"].map(|seed| make(seed, &[]));
        assert_eq!(programs.iter().collect::<BTreeSet<_>>().len(), 3, "{programs:?}");
        for program in &programs {
            let steps =
                jstep_with(&["trace", "--format", "json", "--lang", language, "-"], program).json_lines();
            assert!(
                (5..=10).contains(&(steps.len() - 1))
                    && rules.split(',').all(|rule| steps.iter().any(|step| step["rule"] == rule)),
                "{program}"
            );
        }
        let solution = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&solution, make("1", &["--solution"])).unwrap();
        let graded = jstep_with(
            &["grade", "--lang", language, "-", "--answer", solution.path().to_str().unwrap()],
            &programs[0],
        );
        assert_eq!(graded.status, 0, "{}", graded.output);
    }
    assert_eq!(jstep(&["exercise", "--rules", "RedCall", "--steps", "1"]).status, 1);
}

#[test]
fn a_file_called_exercise_still_loads() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("exercise"), "20 + 22").unwrap();
    let output = |words: &[&str]| {
        String::from_utf8(command().current_dir(folder.path()).args(words).output().unwrap().stdout).unwrap()
    };
    assert!(output(&["exercise"]).contains("20 + 22"));
    assert!(output(&["exercise", "--steps", "1", "--solution"]).contains("→ ["));
}
