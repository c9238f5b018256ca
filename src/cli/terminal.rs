//! Standard output and standard error, and what each can show.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use terminal_size::{Height, Width, terminal_size};

use crate::repl::Colour;
use crate::syntax::{Diagnostic, count};
use crate::text::{Block, Screen};

/// One fault can cause any number of errors, and nobody reads this far.
const MOST_DIAGNOSTICS: usize = 100;

#[derive(Clone, Copy)]
pub struct Terminal {
    pub colour: Colour,
    pub ascii: bool,
}

impl Terminal {
    /// A Windows console prints escape sequences as text until it is told otherwise.
    pub fn enable_ansi() {
        // This fails where there is no console, and then nothing needs it.
        #[cfg(windows)]
        let _ = enable_ansi_support::enable_ansi_support();
    }

    pub fn is_dumb() -> bool {
        env::var("TERM").is_ok_and(|name| name == "dumb")
    }

    /// Whether someone types at a screen that can be drawn on. rustyline does not draw on these three.
    pub fn is_interactive() -> bool {
        let is_plain =
            env::var("TERM").is_ok_and(|name| ["dumb", "cons25", "emacs"].contains(&name.as_str()));
        io::stdin().is_terminal() && io::stdout().is_terminal() && !is_plain
    }

    /// The flag decides, then NO_COLOR, CLICOLOR_FORCE and CLICOLOR, and then whether `stream` could show it.
    pub fn has_colour(&self, stream: &impl IsTerminal) -> bool {
        let set = |name| env::var_os(name).filter(|value| !value.is_empty());
        match self.colour {
            Colour::Auto if set("NO_COLOR").is_some() => false,
            Colour::Auto if set("CLICOLOR_FORCE").is_some_and(|force| force != "0") => true,
            Colour::Auto => {
                stream.is_terminal() && !Self::is_dumb() && set("CLICOLOR").is_none_or(|on| on != "0")
            }
            choice => choice == Colour::Always,
        }
    }

    /// Measured each time, since a window can be resized.
    fn screen(&self, stream: &impl IsTerminal) -> Screen {
        let wraps = stream.is_terminal();
        let colour = self.has_colour(stream);
        let screen = Screen { wraps, colour, ascii: self.ascii, ..Screen::PLAIN };
        match terminal_size().filter(|_| wraps) {
            Some((Width(width), Height(height))) => {
                Screen { width: width.into(), height: height.into(), ..screen }
            }
            None => match env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok()) {
                Some(width @ 10..=10_000) => Screen { width, wraps: true, ..screen },
                _ => screen,
            },
        }
    }

    pub fn output(&self) -> Screen {
        self.screen(&io::stdout())
    }

    pub fn errors(&self) -> Screen {
        self.screen(&io::stderr())
    }

    /// A diagnostic goes to standard error, and all else to standard output.
    pub fn show(&self, block: &Block) -> io::Result<()> {
        match block {
            Block::Diagnostic(_) => self.complain(block),
            _ => self.print(block),
        }
    }

    pub fn print(&self, block: &Block) -> io::Result<()> {
        write(io::stdout(), &self.output().render(block))
    }

    pub fn complain(&self, block: &Block) -> io::Result<()> {
        write(io::stderr(), &self.errors().render(block))
    }

    pub fn report(&self, diagnostics: &[Diagnostic]) -> io::Result<()> {
        for diagnostic in diagnostics.iter().take(MOST_DIAGNOSTICS) {
            self.complain(&Block::Diagnostic(diagnostic.clone()))?;
        }
        match diagnostics.len().saturating_sub(MOST_DIAGNOSTICS) {
            0 => Ok(()),
            more => self.complain(&Block::Text(
                format!("… and {}; `check --json` lists all", count(more, "other")).into(),
            )),
        }
    }
}

static IS_CLOSED: AtomicBool = AtomicBool::new(false);

/// Whether the reader has gone.
pub fn is_closed() -> bool {
    IS_CLOSED.load(Ordering::Relaxed)
}

/// A closed pipe is no error, so that the exit code still tells the outcome.
pub fn write(mut stream: impl Write, text: &str) -> io::Result<()> {
    match stream.write_all(text.as_bytes()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => IS_CLOSED.store(true, Ordering::Relaxed),
        written => written?,
    }
    Ok(())
}
