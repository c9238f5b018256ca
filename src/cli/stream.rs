//! What a program prints, passed on to standard output as it comes.

use std::io::{self, IsTerminal, Write};

use super::progress::Progress;
use super::terminal;
use crate::calculus::drive::{self, Monitor, STRIDE};
use crate::calculus::{Ending, Engine, Language};
use crate::text::harmless;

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
            self.write(engine.output())?;
            // The line of progress would erase one that the program has not ended.
            let is_in_a_line = self.is_on && engine.output().last().is_some_and(|last| *last != b'\n');
            match drive::ending(engine, max_steps) {
                None if !terminal::is_closed() && (is_in_a_line || self.progress.allows(engine.steps())) => {}
                ending => return Ok(ending),
            }
            engine.advance(STRIDE.min(max_steps.unwrap_or(u64::MAX) - engine.steps()));
        }
    }

    /// What is new in the whole `output` so far.
    pub fn write(&mut self, output: &[u8]) -> io::Result<()> {
        let fresh = String::from_utf8_lossy(&output[std::mem::replace(&mut self.written, output.len())..]);
        if self.is_on && !fresh.is_empty() {
            self.progress = Progress::new();
            terminal::write(
                io::stdout(),
                &if io::stdout().is_terminal() { harmless(&fresh) } else { fresh },
            )?;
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
