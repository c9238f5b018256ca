//! What a program prints, passed on to standard output and standard error as it comes.

use std::borrow::Cow;
use std::io::{self, IsTerminal, Write};
use std::ops::Range;

use super::progress::Progress;
use super::terminal;
use crate::calculus::drive::{self, Monitor, STRIDE};
use crate::calculus::{Ending, Engine, Language, State};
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
    progress: Progress,
}

impl Stream {
    pub fn new(is_on: bool) -> Self {
        Self { is_on, written: 0, progress: Progress::new() }
    }

    /// Runs to the end. `None` if the user or the reader has had enough before that.
    pub fn run<L: Language>(
        &mut self,
        engine: &mut (impl Engine<L> + ?Sized),
        max_steps: Option<u64>,
    ) -> io::Result<Option<Ending>> {
        loop {
            self.write(engine)?;
            // The line of progress would erase one that the program has not ended.
            let is_in_a_line = self.is_on && engine.output().last().is_some_and(|last| *last != b'\n');
            match drive::ending(engine, max_steps) {
                None if !terminal::is_closed() && (is_in_a_line || self.progress.allows(engine.steps())) => {}
                ending => return Ok(ending),
            }
            engine.advance(STRIDE.min(max_steps.unwrap_or(u64::MAX) - engine.steps()));
        }
    }

    /// What is new in the output of `state`.
    pub fn write<L: Language>(&mut self, state: &(impl State<L> + ?Sized)) -> io::Result<()> {
        let from = std::mem::replace(&mut self.written, state.output().len());
        if !self.is_on || from == self.written {
            return Ok(());
        }
        self.progress = Progress::new();
        for (is_error, text) in parts(state.output(), &state.errors(), from) {
            let is_terminal = if is_error { io::stderr().is_terminal() } else { io::stdout().is_terminal() };
            let text = if is_terminal { harmless(&text) } else { text };
            if is_error {
                terminal::write(io::stderr(), &text)?
            } else {
                terminal::write(io::stdout(), &text)?
            }
            let _ = io::stdout().flush();
        }
        Ok(())
    }

    /// Ends the last line of `output`, if jstep has more to say or a prompt will follow.
    pub fn end(self, output: &[u8], has_more: bool) -> io::Result<()> {
        let is_open = self.is_on && output.last().is_some_and(|last| *last != b'\n');
        if is_open && (has_more || io::stdout().is_terminal()) {
            terminal::write(io::stdout(), "\n")
        } else {
            Ok(())
        }
    }
}
