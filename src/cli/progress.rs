//! The line on standard error that shows a long run, and the Ctrl-C that stops it.

use std::io::{self, IsTerminal, Write};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};

use crate::drive::Monitor;

const INTERRUPTED: i32 = 130;
const PATIENCE: Duration = Duration::from_secs(1);

static IS_WATCHED: LazyLock<bool> = LazyLock::new(|| io::stderr().is_terminal());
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

pub fn forget_interrupt() {
    PAUSE.store(false, Ordering::Relaxed);
}

pub fn was_interrupted() -> bool {
    PAUSE.load(Ordering::Relaxed)
}

/// Watches one command. Its line goes when it is dropped.
pub struct Progress {
    started: Instant,
    first_step: Option<u64>,
    line: Option<ProgressBar>,
}

impl Progress {
    pub fn new() -> Self {
        forget_interrupt();
        Self { started: Instant::now(), first_step: None, line: None }
    }

    /// Shows what `message` makes of the seconds so far, once they are worth it.
    pub fn show(&mut self, message: impl FnOnce(f64) -> String) {
        let elapsed = self.started.elapsed();
        if elapsed > PATIENCE && *IS_WATCHED {
            let style =
                || ProgressStyle::with_template("{msg}").unwrap_or_else(|_| ProgressStyle::default_spinner());
            let line = self.line.get_or_insert_with(|| ProgressBar::no_length().with_style(style()));
            line.set_message(message(elapsed.as_secs_f64()) + "; Ctrl-C stops");
        }
    }
}

impl Monitor for Progress {
    fn allows(&mut self, step: u64) -> bool {
        let first = *self.first_step.get_or_insert(step);
        self.show(|seconds| {
            format!(
                "step {}, {} steps a second",
                HumanCount(step),
                HumanCount((step.abs_diff(first) as f64 / seconds) as u64)
            )
        });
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
