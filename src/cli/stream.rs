//! What a program prints, passed on to standard output and standard error as it comes.

use std::borrow::Cow;
use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};
use std::ops::Range;

use super::progress::Progress;
use super::terminal;
use crate::calculus::drive::{self, Monitor, STRIDE};
use crate::calculus::{Ending, Engine, Language};
use crate::text::harmless;

/// The `output` from an offset on, in pieces, each with whether it is one of the `errors`.
pub fn parts<'a>(output: &'a [u8], errors: &[Range<usize>], from: usize) -> Vec<(bool, Cow<'a, str>)> {
    let (mut parts, mut done) = (Vec::new(), from);
    for error in errors.iter().filter(|error| error.end > from) {
        let start = error.start.max(from);
        parts.extend([(false, done..start), (true, start..error.end)]);
        done = error.end;
    }
    let parts = parts.into_iter().chain([(false, done..output.len())]).filter(|(_, range)| !range.is_empty());
    parts.map(|(is_error, range)| (is_error, String::from_utf8_lossy(&output[range]))).collect()
}

pub struct Stream {
    is_on: bool,
    written: usize,
    /// `None` while the program prints or waits for input.
    progress: Option<Progress>,
}

/// Runs to the end. `None` if the user or the reader has had enough before that. The engine uses the stream too, when
/// it reads input.
pub fn run<L: Language>(
    stream: &RefCell<Stream>,
    engine: &mut (impl Engine<L> + ?Sized),
    max_steps: Option<u64>,
) -> io::Result<Option<Ending>> {
    loop {
        stream.borrow_mut().write(engine.output(), || engine.errors())?;
        match drive::ending(engine, max_steps) {
            None if !terminal::is_closed() && stream.borrow_mut().allows(engine.output(), engine.steps()) => {
            }
            ending => return Ok(ending),
        }
        engine.advance(STRIDE.min(max_steps.unwrap_or(u64::MAX) - engine.steps()));
    }
}

impl Stream {
    pub fn new(is_on: bool) -> Self {
        Self { is_on, written: 0, progress: None }
    }

    fn allows(&mut self, output: &[u8], step: u64) -> bool {
        // The line of progress would erase one that the program has not ended.
        self.is_in_a_line(output) || self.progress.get_or_insert_with(Progress::new).allows(step)
    }

    fn is_in_a_line(&self, output: &[u8]) -> bool {
        self.is_on && output.last().is_some_and(|last| *last != b'\n')
    }

    /// What is new in `output`.
    pub fn write(&mut self, output: &[u8], errors: impl FnOnce() -> Vec<Range<usize>>) -> io::Result<()> {
        if !self.is_on || self.written == output.len() {
            return Ok(());
        }
        self.progress = None;
        for (is_error, text) in parts(output, &errors(), self.written) {
            let is_terminal = if is_error { io::stderr().is_terminal() } else { io::stdout().is_terminal() };
            let text = if is_terminal { harmless(&text) } else { text };
            if is_error {
                terminal::write(io::stderr(), &text)?
            } else {
                terminal::write(io::stdout(), &text)?
            }
            let _ = io::stdout().flush();
        }
        self.written = output.len();
        Ok(())
    }

    /// The same before the program waits for input.
    pub fn prompt(&mut self, output: &[u8], errors: &[Range<usize>]) {
        self.progress = None;
        // If this fails, the next write tries the same again, and reports it.
        let _ = self.write(output, || errors.into());
    }

    /// Ends the last line of `output`, if jstep has more to say or a prompt will follow.
    pub fn end(&mut self, output: &[u8], has_more: bool) -> io::Result<()> {
        self.progress = None;
        if self.is_in_a_line(output) && (has_more || io::stdout().is_terminal()) {
            terminal::write(io::stdout(), "\n")
        } else {
            Ok(())
        }
    }
}
