//! Runs the transcripts: each file in `tests/transcripts/`, and each `console` block of the README and the manual.
//! `UPDATE=1 cargo test transcripts` rewrites them with what the binary says now.
//!
//! A line that starts with `$ ` is a shell command, run at 80 columns in a scratch folder that holds `examples/`. The
//! lines after it that start with a prompt are typed into it; with no command before them, into plain `jstep`. A session
//! goes on through the blocks of a page, until the next command.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use regex_lite::Regex;
use similar::TextDiff;

use crate::support::{ROOT, files_in};

static PROMPT: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"^(jinja|fj|amyli|input)(:\d+)?>( |$)").unwrap());
static MORE: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"^ *\.\.\.( |$)").unwrap());

pub fn all() -> Vec<PathBuf> {
    let has_transcript =
        |page: &PathBuf| std::fs::read_to_string(page).is_ok_and(|text| text.contains("```console"));
    let pages =
        files_in("docs").into_iter().chain([Path::new(ROOT).join("README.md")]).filter(has_transcript);
    files_in("tests/transcripts").into_iter().chain(pages).collect()
}

pub fn check(path: &Path) -> Result<(), String> {
    let written = std::fs::read_to_string(path).unwrap();
    let actual = replay(&written, path.extension().is_some_and(|extension| extension == "md"));
    if actual != written && std::env::var_os("UPDATE").is_some() {
        std::fs::write(path, actual).unwrap();
    } else if actual != written {
        return Err(TextDiff::from_lines(&written, &actual)
            .unified_diff()
            .header("written", "actual")
            .to_string());
    }
    Ok(())
}

enum Part<'a> {
    Prose(&'a str),
    Command(&'a str),
    Input(String),
}

fn parts(text: &str, is_page: bool) -> Vec<Part<'_>> {
    let (mut parts, mut inside, mut typing) = (Vec::new(), !is_page, false);
    for line in text.lines() {
        let goes_on = typing && MORE.is_match(line);
        typing = inside && (goes_on || PROMPT.is_match(line));
        let mut earlier = parts.iter().rev().skip_while(|part| matches!(part, Part::Prose(_)));
        // A command in an earlier block, with no inputs of its own, is over.
        if typing && matches!((parts.last(), earlier.next()), (Some(Part::Prose(_)), Some(Part::Command(_))))
        {
            parts.push(Part::Command(""));
        }
        match parts.last_mut() {
            _ if is_page && (!inside || line.starts_with("```")) => {
                inside = line == "```console";
                parts.push(Part::Prose(line));
            }
            Some(Part::Input(input)) if goes_on => *input += &format!("{}\n", MORE.replace(line, "")),
            _ if typing => parts.push(Part::Input(format!("{}\n", PROMPT.replace(line, "")))),
            _ => parts.extend(line.strip_prefix("$ ").map(Part::Command)),
        }
    }
    parts
}

/// `text` with the real answer to each command and input.
fn replay(text: &str, is_page: bool) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("examples")).unwrap();
    for example in files_in("examples") {
        std::fs::copy(&example, folder.path().join("examples").join(example.file_name().unwrap())).unwrap();
    }
    let mut replayed = String::new();
    for session in parts(text, is_page).chunk_by(|_, next| !matches!(next, Part::Command(_))) {
        let input: String = session
            .iter()
            .filter_map(|part| if let Part::Input(input) = part { Some(input.as_str()) } else { None })
            .collect();
        let output = match (&session[0], input.is_empty()) {
            (Part::Command("") | Part::Prose(_) | Part::Input(_), _) => {
                shell("jstep --echo", &input, folder.path())
            }
            (Part::Command(command), true) => shell(command, "", folder.path()),
            (Part::Command(command), false) => shell(&format!("{command} --echo"), &input, folder.path()),
        };
        assert!(!output.contains("panicked"), "{output}");
        let mut lines = output.split_inclusive('\n').peekable();
        for part in session {
            match part {
                Part::Prose(line) => {
                    replayed += &format!("{line}\n");
                    continue;
                }
                Part::Command("") => {}
                Part::Command(command) => replayed += &format!("$ {command}\n"),
                Part::Input(_) => replayed.extend(lines.next()),
            }
            replayed.extend(std::iter::from_fn(|| lines.next_if(|line| !PROMPT.is_match(line.trim_end()))));
        }
        replayed.extend(lines);
    }
    replayed
}

fn shell(command: &str, input: &str, folder: &Path) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_jstep")).parent().unwrap();
    let mut child = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()))
        .env("COLUMNS", "80")
        .env_remove("CLICOLOR_FORCE")
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap()
}
