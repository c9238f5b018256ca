//! Timing other processes.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::LazyLock;
use std::time::Instant;

use serde_json::Value;
use wait4::Wait4;

pub const JSTEP: &str = env!("CARGO_BIN_EXE_jstep");
pub const WORKLOADS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/workloads");

/// The interpreter itself: `python3` may be a script that takes longer to start than it does.
pub static PYTHON: LazyLock<String> =
    LazyLock::new(|| once(&["python3", "-c", "import sys; print(sys.executable)"], "").output.trim().into());

/// Each figure is the best of this many runs, since noise only ever adds time.
pub const ROUNDS: usize = 5;

pub struct Measured {
    pub seconds: f64,
    pub megabytes: f64,
    pub output: String,
    pub status: Option<i32>,
}

impl Measured {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.output).expect(&self.output)
    }

    pub fn steps(&self) -> f64 {
        self.json()["steps"].as_f64().expect(&self.output)
    }
}

fn spawn(command: &[&str]) -> Child {
    let mut started = Command::new(command[0]);
    started
        .args(&command[1..])
        .current_dir(WORKLOADS)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    started.spawn().unwrap_or_else(|error| panic!("the benchmark needs {}: {error}", command[0]))
}

/// The exit code, and the peak memory in megabytes.
fn finish(child: Child) -> (Option<i32>, f64) {
    let ended = child.wait4().unwrap();
    (ended.status.code(), ended.rusage.maxrss as f64 / 1e6)
}

pub fn once(command: &[&str], input: &str) -> Measured {
    let start = Instant::now();
    let mut child = spawn(command);
    let (mut stdin, mut output) = (child.stdin.take().unwrap(), String::new());
    std::thread::scope(|threads| {
        threads.spawn(move || stdin.write_all(input.as_bytes()));
        child.stdout.take().unwrap().read_to_string(&mut output).unwrap();
    });
    let (status, megabytes) = finish(child);
    Measured { seconds: start.elapsed().as_secs_f64(), megabytes, output, status }
}

/// The commands take turns, so that a busy spell of the machine falls on all of them.
pub fn best_of<const N: usize>(commands: [(&[&str], &str); N]) -> [Measured; N] {
    let round = || commands.map(|(command, input)| once(command, input));
    let mut best = round();
    for _ in 1..ROUNDS {
        best.iter_mut()
            .zip(round())
            .filter(|(best, next)| next.seconds < best.seconds)
            .for_each(|(best, next)| *best = next);
    }
    best
}

/// `jstep run --json` on a program from standard input.
pub const RUN: &[&str] = &[JSTEP, "run", "--json", "--lang", "jinja", "-"];

/// A REPL, to time single commands in.
pub struct Session {
    child: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Session {
    pub fn new() -> Self {
        let mut child = spawn(&[JSTEP]);
        let (input, output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
        let mut session = Self { child, input, output };
        session.ask("");
        session
    }

    /// The seconds until all of `lines` are answered, and the answer.
    pub fn ask(&mut self, lines: &str) -> (f64, String) {
        let (start, mut answer) = (Instant::now(), String::new());
        writeln!(self.input, "{lines}\n:set ascii off").unwrap();
        while !answer.ends_with("set ascii to off\n") {
            assert!(self.output.read_line(&mut answer).unwrap() > 0, "the REPL ended after {answer}");
        }
        (start.elapsed().as_secs_f64(), answer)
    }

    /// The same, for lines whose answer must hold `expected`.
    pub fn time(&mut self, lines: &str, expected: &str) -> f64 {
        let (seconds, answer) = self.ask(lines);
        assert!(answer.contains(expected), "expected {expected} in {answer}");
        seconds
    }

    /// Ends it, and gives its peak memory.
    pub fn megabytes(self) -> f64 {
        drop(self.input);
        finish(self.child).1
    }
}
