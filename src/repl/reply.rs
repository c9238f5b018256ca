//! What the REPL says to one input.

use super::{Edit, Errand, Repl};
use crate::calculus::drive::Monitor;
use crate::syntax::{Diagnostic, count, sort};
use crate::text::{Block, Screen, Style, Table, Text};

/// Fails with why an input was refused.
pub type Outcome = Result<(), Vec<Diagnostic>>;

/// Gives more of a reply. Nothing else may be asked of the REPL before it.
pub type Rest = Box<dyn FnOnce(&mut Repl, Screen, &mut dyn Monitor) -> Reply>;

#[derive(Default)]
pub struct Reply {
    pub blocks: Vec<Block>,
    /// Whether the input was rejected, threw or got stuck.
    pub failed: bool,
    pub quits: bool,
    /// What the front end is to open in an editor, and then hand to `Repl::edited`.
    pub edit: Option<Edit>,
    pub errand: Option<Errand>,
    /// If the work is deferred: the step that it has come to, and the rest.
    pub rest: Option<(u64, Rest)>,
    /// Whether it is deferred since the run needs a line. The front end hands that to `Repl::give`, and then takes the
    /// rest. Without a line, the run pauses.
    pub asks: bool,
}

impl Reply {
    pub fn say(&mut self, text: impl Into<Text>) {
        self.blocks.push(Block::Text(text.into()));
    }

    /// An aside.
    pub fn note(&mut self, text: impl std::fmt::Display) {
        self.say(Style::Faint.of(text));
    }

    pub fn table(&mut self, header: &[&'static str], rows: Vec<Vec<Text>>) {
        self.blocks.push(Block::Table(Table { header: header.to_vec(), rows }));
    }

    /// For errors that did not stop the input from taking effect.
    pub fn warn(&mut self, errors: impl IntoIterator<Item = Diagnostic>) {
        self.report(errors.into_iter().map(|error| error.warning_if(true)).collect::<Vec<_>>());
    }

    pub fn report(&mut self, diagnostics: impl Into<Vec<Diagnostic>>) {
        const MOST: usize = 20;
        let mut diagnostics = diagnostics.into();
        sort(&mut diagnostics);
        self.failed |= diagnostics.iter().any(Diagnostic::is_error);
        let more = diagnostics.len().saturating_sub(MOST);
        self.blocks.extend(diagnostics.into_iter().take(MOST).map(Block::Diagnostic));
        if more > 0 {
            self.note(format!("… and {}", count(more, "other")));
        }
    }
}
