//! Each file under `tests/cases/` and `examples/` is a program with its expected results in `//@ key: value` comments:
//!
//! - `flags` to pass, and the `input` to type (a JSON string);
//! - `outcome`, `result`, `exception`, `exit_code`, `type`, `steps` and `output` (a JSON string), as `run --json` gives them on every engine;
//! - `engines: differ` where big steps give another answer on purpose;
//! - the `rules` of its trace;
//! - the `line` of its first error, words that the errors `mentions`, and the code of a `warning`;
//! - `java: same` where `tests/javac` is to compare it with `java`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::{ROOT, files_in, jstep_with};

const KEYS: [&str; 15] = [
    "input",
    "exit_code",
    "output",
    "flags",
    "outcome",
    "result",
    "exception",
    "type",
    "steps",
    "engines",
    "rules",
    "line",
    "mentions",
    "warning",
    "java",
];

pub fn all() -> Vec<PathBuf> {
    let languages = std::fs::read_dir(Path::new(ROOT).join("tests/cases")).unwrap();
    let folders = languages.map(|entry| entry.unwrap().path().to_str().unwrap().to_owned());
    folders.chain(["examples".into()]).flat_map(|folder| files_in(&folder)).collect()
}

type Wanted<'a> = HashMap<&'a str, &'a str>;

fn same(what: &str, wanted: &str, found: &str) -> Result<(), String> {
    if wanted == found { Ok(()) } else { Err(format!("{what} should be {wanted}, but is {found}")) }
}

pub fn check(case: &Path) -> Result<(), String> {
    let text = std::fs::read_to_string(case).unwrap();
    let mut wanted = Wanted::new();
    for line in text.lines().filter_map(|line| line.strip_prefix("//@")) {
        let known = line.trim_start().split_once(": ").filter(|(key, _)| KEYS.contains(key));
        let (key, value) = known.ok_or_else(|| format!("`//@{line}` has none of the keys {KEYS:?}"))?;
        if wanted.insert(key, value).is_some() {
            return Err(format!("it says its {key} twice"));
        }
    }
    let outcome = *wanted.get("outcome").ok_or("it does not say its outcome")?;
    let flags = wanted.get("flags").map(|flags| shlex::split(flags).unwrap()).unwrap_or_default();
    let input: String =
        wanted.get("input").map(|input| serde_json::from_str(input).unwrap()).unwrap_or_default();
    let call = |command: &[&str]| {
        let flags = flags.iter().map(String::as_str);
        jstep_with(&command.iter().copied().chain(case.to_str()).chain(flags).collect::<Vec<_>>(), &input)
    };

    let is_jinja = case.extension().is_some_and(|extension| extension == "jinja" || extension == "java");
    let has_big_step =
        is_jinja && matches!(outcome, "value" | "exception" | "exit") && !wanted.contains_key("engines");
    for engine in ["machine", "small"].into_iter().chain(has_big_step.then_some("big")) {
        let answer = call(&["run", "--json", "--engine", engine]);
        let found = answer.json();
        for key in ["outcome", "result", "exception", "exit_code", "type", "steps"] {
            if let Some(value) = wanted.get(key).filter(|_| (key, engine) != ("steps", "big")) {
                let written = found[key].as_str().map_or_else(|| found[key].to_string(), str::to_owned);
                same(&format!("{key} on {engine}"), &squash(value, outcome), &squash(&written, outcome))?;
            }
        }
        if let Some(output) = wanted.get("output") {
            same(
                &format!("the output on {engine}"),
                &serde_json::from_str::<String>(output).unwrap(),
                found["output"].as_str().unwrap_or(""),
            )?;
        }
        let usual =
            ["value", "rejected", "", "exception", "stuck", "limit"].iter().position(|each| *each == outcome);
        let status = usual.map_or_else(|| found["exit_code"].to_string(), |code| code.to_string());
        same("the exit code", &status, &answer.status.to_string())?;
        check_diagnostics(&wanted, found["diagnostics"].as_array().unwrap())?;
    }

    let checked = call(&["check", "--json"]).json();
    same("check", if outcome == "rejected" { outcome } else { "ok" }, checked["outcome"].as_str().unwrap())?;
    if let Some(rules) = wanted.get("rules") {
        let steps = call(&["trace", "--format", "json"]).json_lines();
        same(
            "the rules",
            rules,
            &steps.iter().filter_map(|step| step["rule"].as_str()).collect::<Vec<_>>().join(" "),
        )?;
    }
    Ok(())
}

fn check_diagnostics(wanted: &Wanted, diagnostics: &[Value]) -> Result<(), String> {
    let errors: Vec<_> = diagnostics.iter().filter(|diagnostic| diagnostic["severity"] == "error").collect();
    if let Some(line) = wanted.get("line") {
        same(
            "the first error's line",
            line,
            &errors.first().ok_or("there is no error")?["line"].to_string(),
        )?;
    }
    let said: String =
        errors.iter().map(|error| format!("{} {} ", error["message"], error["help"])).collect();
    let mentions = |word: &&str| match word.len() {
        ..=3 => said.split(|c: char| !c.is_alphanumeric() && c != '_').any(|other| other == *word),
        _ => said.to_lowercase().contains(&word.to_lowercase()),
    };
    if let Some(word) = wanted.get("mentions").unwrap_or(&"").split_whitespace().find(|word| !mentions(word))
    {
        return Err(format!("the errors should mention {word}: {said}"));
    }
    match wanted.get("warning") {
        Some(code) if diagnostics.iter().all(|diagnostic| diagnostic["code"] != *code) => {
            Err(format!("no warning {code}"))
        }
        _ => Ok(()),
    }
}

/// A term without spaces, and a stuck one also without parentheses and `{D}`, which a case need not spell out.
fn squash(term: &str, outcome: &str) -> String {
    let term = match outcome {
        "stuck" => regex_lite::Regex::new(r"([\w'])\{[\w']+\}|[()]").unwrap().replace_all(term, "$1"),
        _ => term.into(),
    };
    term.split_whitespace().collect()
}
