//! Output as marked-up text, tables and trees, which only become characters and colours at the very end.

mod derivation;
mod marked;
mod printer;
mod screen;

pub use derivation::Derivation;
pub(crate) use marked::text;
pub use marked::{Piece, Style, Text};
pub use printer::{Allowance, Printer};
pub use screen::{Screen, harmless};

use crate::syntax::Diagnostic;

/// One part of a reply.
pub enum Block {
    /// Wrapped to the screen.
    Text(Text),
    /// For a program to read: never wrapped or respelt.
    Raw(String),
    /// What a program has printed.
    Output(String),
    /// Lines that fit the screen, and may take the place of the last such block.
    View(Vec<Text>),
    Table(Table),
    Derivation(Derivation),
    Diagnostic(Diagnostic),
}

pub struct Table {
    pub header: Vec<&'static str>,
    pub rows: Vec<Vec<Text>>,
}
