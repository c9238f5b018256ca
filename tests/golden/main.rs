//! A test for each case and for each transcript, named after its file.
#![allow(clippy::unwrap_used, clippy::expect_used)]

mod cases;
#[path = "../cli/support.rs"]
mod support;
mod transcripts;

use std::path::{Path, PathBuf};

use libtest_mimic::{Arguments, Trial};

fn trials(kind: &str, paths: Vec<PathBuf>, check: fn(&Path) -> Result<(), String>) -> Vec<Trial> {
    let trial = |path: PathBuf| {
        let name = format!("{kind}::{}", path.strip_prefix(support::ROOT).unwrap().display());
        Trial::test(name, move || Ok(check(&path)?))
    };
    paths.into_iter().map(trial).collect()
}

fn main() -> std::process::ExitCode {
    let mut all = trials("cases", cases::all(), cases::check);
    all.extend(trials("transcripts", transcripts::all(), transcripts::check));
    libtest_mimic::run(&Arguments::from_args(), all).exit_code()
}
