//! From bytes to parse trees, and the errors that point back into the text.

mod decode;
mod diagnostic;
mod expected;
mod habits;
mod name;
pub mod parser;
pub mod scan;
mod source;

pub use decode::decode;
pub use diagnostic::{Diagnostic, Severity, closest, count, did_you_mean, has_errors, listed, sort};
pub use name::{Map, Name, Named};
pub use source::{Origin, Source, Span};

/// Runs `recurse` on a new stack segment if this one is nearly full. Every recursion over a term goes through here.
#[inline]
pub fn deep<R>(recurse: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 << 10, 32 << 20, recurse)
}
