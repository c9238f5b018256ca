//! Java's notation against the real thing: jstep accepts what `javac` accepts, and gives what `java` gives.
#![allow(clippy::unwrap_used, clippy::expect_used)]

mod generate;
mod jdk;
mod library;
mod lines;
mod mixtures;

use std::path::Path;
use std::process::Command;

use jdk::Jdk;
use serde_json::Value;

/// The translation must be right under each choice that the slides leave open, and on each engine.
const FLAGS: [&[&str]; 5] = [
    &[],
    &["--assign", "value"],
    &["--throw", "any"],
    &["--engine", "big"],
    &["--assign", "value", "--throw", "any"],
];

/// What `main` prints and gives, in the words of the JDK's driver, or else why Java would refuse the program.
fn jstep(file: &Path, flags: &[&str]) -> Result<String, String> {
    let done = Command::new(env!("CARGO_BIN_EXE_jstep"))
        .args(["run", "--json"])
        .args(flags)
        .arg(file)
        .output()
        .unwrap();
    let answer: Value = serde_json::from_slice(&done.stdout).unwrap_or_else(|_| panic!("{done:?}"));
    let diagnostics = &answer["diagnostics"];
    let given = match (answer["outcome"].as_str().unwrap(), answer["exception"].as_str()) {
        _ if diagnostics.to_string().contains("which Java does not allow") => {
            return Err(diagnostics.to_string());
        }
        ("value", _) => answer["result"].as_str().unwrap().into(),
        (_, Some("DivisionByZero")) => "throws ArithmeticException".into(),
        (_, Some(class @ ("ClassCast" | "ArrayIndexOutOfBounds" | "ArrayStore" | "NegativeArraySize"))) => {
            format!("throws {class}Exception")
        }
        (_, Some(class)) => format!("throws {}", class.trim_end_matches('\'')),
        ("rejected", _) => return Err(diagnostics.to_string()),
        _ => panic!("{}: {answer}", file.display()),
    };
    Ok(format!("{}{given}", answer["output"].as_str().unwrap_or_default()))
}

/// How many of `programs` ran, and how many both refused.
fn compare(programs: &[String], what: &str) -> Option<(usize, usize)> {
    let jdk = Jdk::with(programs, what)?;
    let results = jdk.results();
    for (index, java) in results.iter().enumerate() {
        let flags = FLAGS[index % FLAGS.len()];
        let ours = jstep(&jdk.file(index), flags);
        assert!(
            java.as_ref().ok() == ours.as_ref().ok(),
            "{}\nprogram {index}, with {flags:?}\nJava: {java:?}\njstep: {ours:?}",
            programs[index]
        );
    }
    let ran = results.iter().filter(|result| result.is_ok()).count();
    Some((ran, results.len() - ran))
}

#[test]
fn random_programs_give_what_java_gives() {
    let count = std::env::var("JSTEP_JAVA_PROGRAMS").map_or(400, |count| count.parse().unwrap());
    let programs: Vec<String> = (0..count).map(generate::program).collect();
    let Some((ran, refused)) = compare(&programs, "the random programs") else { return };
    println!("{ran} programs ran alike, and both refused {refused}");
    assert!(
        ran >= 200 && refused >= 20,
        "the generator has lost its balance: {ran} ran, {refused} were refused"
    );
}

/// The examples, and the cases in real Java that need no input and no flags.
#[test]
fn examples_and_cases_run_unchanged_on_java() {
    let mut programs = Vec::new();
    let cases =
        ["java", "ordinary-java", "exact-java", "first-semester"].map(|name| format!("tests/cases/{name}"));
    for folder in cases.iter().map(String::as_str).chain(["examples"]) {
        let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
        let files = entries
            .map(|entry| entry.unwrap().path())
            .filter(|path| path.extension().is_some_and(|e| e == "java"));
        let texts = files.map(|path| std::fs::read_to_string(path).unwrap());
        // The driver looks for a class of this name.
        let texts = texts
            .map(|text| text.replace("Sorting", "Main").replace("Bank", "Main").replace("Guess", "Main"));
        programs.extend(texts.filter(|text| match folder {
            "tests/cases/java" => text.contains("//@ java: same"),
            "tests/cases/first-semester" => !text.contains("//@ input") && !text.contains("//@ flags"),
            _ => true,
        }));
    }
    assert!(programs.len() > 3);
    let Some((_, refused)) = compare(&programs, "the examples and cases") else { return };
    assert_eq!(refused, 0);
}
