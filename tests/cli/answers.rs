//! Answers as students write them, from `tests/answers`.
//!
//! `=== FILE` starts a program, and `--- OUTCOME POINTS FLAG…` an answer to it. Each line that is not correct ends in
//! `//! VERDICT: some words of its message`.

use serde_json::Value;

use crate::support::{command, files_in};

/// What is not as `answer` says.
fn surprises(answer: &str, expected: [&str; 2], graded: &Value) -> Vec<String> {
    let all = |key: &str| graded[key].as_array().unwrap().iter();
    let mut found = Vec::new();
    if graded["outcome"] != expected[0] || graded["points"].as_f64() != expected[1].parse().ok() {
        found.push(format!("{} with {} points", graded["outcome"], graded["points"]));
    }
    for (index, line) in answer.lines().enumerate() {
        let steps = all("steps").filter(|step| step["line"] == index + 1 && step["verdict"] != "correct");
        let verdicts: Vec<_> = steps.map(|step| step["verdict"].as_str().unwrap()).collect();
        let mut messages = all("diagnostics").map(|fault| fault["message"].as_str().unwrap());
        let is_expected = match line.split_once("//! ").and_then(|(_, note)| note.split_once(": ")) {
            Some((verdict, words)) => {
                verdicts == [verdict] && messages.any(|message| message.contains(words))
            }
            None => verdicts.is_empty(),
        };
        found.extend((!is_expected).then(|| format!("line {} is {verdicts:?}", index + 1)));
    }
    found
}

#[test]
fn each_answer_gets_its_verdicts_and_points() {
    let (folder, mut faults, mut answers) = (tempfile::tempdir().unwrap(), Vec::new(), 0);
    for path in files_in("tests/answers") {
        for exercise in std::fs::read_to_string(path).unwrap().split("=== ").skip(1) {
            let mut parts = exercise.split("\n--- ").map(|part| part.split_once('\n').unwrap());
            let (name, program) = parts.next().unwrap();
            std::fs::write(folder.path().join(name), program).unwrap();
            for (head, answer) in parts {
                std::fs::write(folder.path().join("answer"), answer).unwrap();
                let words: Vec<_> = head.split(' ').collect();
                let mut grade = command();
                grade.current_dir(folder.path()).args(["grade", name, "--json", "--answer", "answer"]);
                let output = grade.args(&words[2..]).output().unwrap();
                let graded: Value = serde_json::from_slice(&output.stdout).expect(answer);
                let found = surprises(answer, [words[0], words[1]], &graded);
                let said: Vec<_> =
                    graded["diagnostics"].as_array().unwrap().iter().map(|it| &it["message"]).collect();
                faults.extend(
                    (!found.is_empty()).then(|| format!("--- {head}\n{answer}\n{found:?}\n{said:?}")),
                );
                answers += 1;
            }
        }
    }
    assert!(faults.is_empty() && answers > 0, "{}", faults.join("\n\n"));
}
