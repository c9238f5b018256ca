//! Running the binary.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Answer {
    pub status: i32,
    pub output: String,
    pub errors: String,
}

impl Answer {
    pub fn json_lines(&self) -> Vec<Value> {
        self.output.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }

    pub fn json(&self) -> Value {
        let [object] = &self.json_lines()[..] else {
            panic!("not one JSON line: {}{}", self.output, self.errors)
        };
        object.clone()
    }
}

pub fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_jstep"));
    command
        .current_dir(ROOT)
        .env_remove("NO_COLOR")
        .env_remove("COLUMNS")
        .env_remove("CLICOLOR")
        .env_remove("CLICOLOR_FORCE");
    command
}

#[allow(dead_code, reason = "the cases always give an input")]
pub fn jstep(arguments: &[&str]) -> Answer {
    jstep_with(arguments, "")
}

pub fn jstep_with(arguments: &[&str], input: impl AsRef<[u8]>) -> Answer {
    let pipe = Stdio::piped;
    let mut child = command().args(arguments).stdin(pipe()).stdout(pipe()).stderr(pipe()).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    // The binary may rightly exit before it has read everything.
    std::thread::spawn(move || stdin.write_all(&input));
    let done = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let (output, errors) = (text(done.stdout), text(done.stderr));
    assert!(!errors.contains("panicked"), "{errors}");
    Answer { status: done.status.code().expect("no signal ended it"), output, errors }
}

/// The files in a folder of the project, in order.
pub fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(Path::new(ROOT).join(folder)).expect(folder);
    let mut paths: Vec<_> =
        entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect();
    assert!(!paths.is_empty(), "{folder} is empty");
    paths.sort();
    paths
}
