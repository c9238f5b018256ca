//! Output as marked-up text, tables and trees, which only become characters and colours at the very end.

mod derivation;
pub mod dot;
pub mod html;
pub mod latex;
mod printer;
mod report;
mod screen;
mod text;

pub use derivation::{Derivation, Proof};
pub use printer::{Allowance, Printer};
pub use screen::{Block, Screen, Table};
pub(crate) use text::text;
pub use text::{Piece, Style, Text};
