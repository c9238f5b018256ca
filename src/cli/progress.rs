//! The line on standard error that shows a long run, and the Ctrl-C that stops it.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};

use crate::drive::Monitor;

const INTERRUPTED: i32 = 130;
const PATIENCE: Duration = Duration::from_secs(1);

static PAUSE: AtomicBool = AtomicBool::new(false);

// Where no handler can be set, Ctrl-C does what it does to any program.
pub fn exit_on_interrupt() {
    let _ = ctrlc::set_handler(|| {
        let _ = writeln!(io::stderr(), "\ninterrupted");
        std::process::exit(INTERRUPTED);
    });
}

pub fn pause_on_interrupt() {
    let _ = ctrlc::set_handler(|| PAUSE.store(true, Ordering::Relaxed));
}

pub fn was_interrupted() -> bool {
    PAUSE.load(Ordering::Relaxed)
}

/// Watches one command. Its line goes when it is dropped.
pub struct Progress {
    /// When the run was first heard of, and at which step.
    start: Option<(Instant, u64)>,
    line: Option<ProgressBar>,
}

impl Progress {
    pub fn new() -> Self {
        PAUSE.store(false, Ordering::Relaxed);
        Self { start: None, line: None }
    }
}

impl Monitor for Progress {
    fn allows(&mut self, step: u64) -> bool {
        let (started, first) = *self.start.get_or_insert_with(|| (Instant::now(), step));
        let elapsed = started.elapsed();
        if elapsed > PATIENCE && io::stderr().is_terminal() {
            let style = || {
                ProgressStyle::with_template("{wide_msg}")
                    .unwrap_or_else(|_| ProgressStyle::default_spinner())
            };
            let line = self.line.get_or_insert_with(|| ProgressBar::no_length().with_style(style()));
            let rate = HumanCount((step.abs_diff(first) as f64 / elapsed.as_secs_f64()) as u64);
            line.set_message(format!("step {}, {rate} steps a second; Ctrl-C stops", HumanCount(step)));
        }
        !was_interrupted()
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(line) = &self.line {
            line.finish_and_clear();
        }
    }
}
