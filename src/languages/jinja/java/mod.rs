//! Java's notation for Jinja: a reader, and a translation into the plain calculus.
//!
//! `read` keeps a class as it is written, and `unsupported` names what is outside the subset. The rest waits for linking,
//! when the other classes are known: `class` checks the members, `flow` applies Java's rules of definite assignment, and
//! `statement` and `expression` type each body as they translate it. So every error is found in the text as written.

mod ast;
mod class;
mod errors;
mod escapes;
mod exceptions;
mod expression;
mod flow;
mod names;
mod read;
mod show;
mod statement;
mod terms;
#[cfg(test)]
mod tests;
mod translator;
mod unsupported;

pub use ast::Members;
pub use class::{entry, translate};
pub use errors::is_advice;
pub use escapes::unescaped;
pub use names::unreserved_class;
pub use read::read;
pub use show::beside_its_source;
pub use terms::retyped;
pub use unsupported::{depth_in_class, within_the_subset};
