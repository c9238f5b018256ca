//! The line on standard error that shows a long run, and the Ctrl-C that stops it.

use std::io::{self, IsTerminal, Write};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use terminal_size::{Width, terminal_size_of};

use super::terminal::Terminal;
use crate::calculus::drive::Monitor;
use crate::syntax::grouped;

const INTERRUPTED: i32 = 130;
const PATIENCE: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);

/// To the start of the line, and erase it.
const CLEAR: &str = "\r\x1b[K";

static IS_WATCHED: LazyLock<bool> = LazyLock::new(|| io::stderr().is_terminal() && !Terminal::is_dumb());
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
    /// When the line was last drawn.
    drawn: Option<Instant>,
}

impl Progress {
    pub fn new() -> Self {
        forget_interrupt();
        Self { started: Instant::now(), first_step: None, drawn: None }
    }

    /// Shows what `message` makes of the seconds so far, once they are worth it.
    pub fn show(&mut self, message: impl FnOnce(f64) -> String) {
        let elapsed = self.started.elapsed();
        if elapsed > PATIENCE && *IS_WATCHED && self.drawn.is_none_or(|drawn| drawn.elapsed() > REDRAW) {
            // A line that wraps cannot be erased, so there is room for the `^C` that the terminal echoes.
            let columns =
                terminal_size_of(io::stderr()).map_or(80, |(Width(width), _)| width).saturating_sub(3);
            let line = message(elapsed.as_secs_f64()) + "; Ctrl-C stops";
            let _ = write!(io::stderr(), "{CLEAR}{line:.*}", columns.into());
            self.drawn = Some(Instant::now());
        }
    }
}

impl Monitor for Progress {
    fn allows(&mut self, step: u64) -> bool {
        let first = *self.first_step.get_or_insert(step);
        self.show(|seconds| {
            format!(
                "step {} at {} steps a second",
                grouped(step),
                grouped((step.abs_diff(first) as f64 / seconds) as u64)
            )
        });
        !was_interrupted()
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.drawn.is_some() {
            let _ = write!(io::stderr(), "{CLEAR}");
        }
    }
}
