//! From bytes to parse trees, and the errors that point back into the text.

mod common_mistakes;
mod diagnostic;
mod encoding;
mod expected;
mod name;
pub mod parser;
pub mod scan;
mod source;
mod typeset;

pub use diagnostic::{Diagnostic, Severity, closest, count, did_you_mean, grouped, has_errors, listed, sort};
pub use encoding::{Edit, decode, line_end, splice};
pub use name::{Map, Name, Named};
pub use source::{Origin, Source, Span, shown_path};
pub use typeset::respelt;

/// The levels of a term that a browser's stack has room for.
pub const BROWSER_HEIGHT: usize = 400;

/// Runs `recurse` on a new stack segment if this one is nearly full. Every recursion over a term goes through here.
/// A browser's stack cannot grow.
#[inline]
pub fn deep<R>(recurse: impl FnOnce() -> R) -> R {
    #[cfg(not(target_family = "wasm"))]
    return stacker::maybe_grow(256 << 10, 32 << 20, recurse);
    #[cfg(target_family = "wasm")]
    recurse()
}
