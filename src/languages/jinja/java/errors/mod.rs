//! What is wrong with a class in Java's notation, in Java's words. The code of an error is the rule of Jinja that its
//! translation would fail.

mod library;
mod members;
mod names;
mod statements;
mod switches;
mod values;

pub use library::lacks_overload;
pub use members::*;
pub use names::*;
pub use statements::*;
pub use switches::*;
pub use values::*;
