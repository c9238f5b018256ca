//! Java's notation for Jinja: a reader, and a translation into the plain calculus.
//!
//! `read` keeps a class as it is written, and `unsupported` names what is outside the subset. The rest waits for linking,
//! when the other classes are known: `outline` names the members, `class` checks them, `flow` applies Java's rules of
//! definite assignment, and `statement` and `expression`, with the files that they call on, type each body as they
//! translate it. So every error is found in the text as written. `startup` has a class initialised when Java would.

mod arrays;
mod ast;
mod calls;
mod class;
mod constants;
mod constructors;
mod errors;
mod escapes;
mod exceptions;
mod expression;
mod flow;
mod library;
mod names;
mod outline;
mod places;
mod read;
mod show;
mod startup;
mod statement;
mod terms;
#[cfg(test)]
mod tests;
mod translator;
mod unsupported;

pub use ast::Members;
pub use class::translate;
pub use errors::is_advice;
pub use escapes::unescaped;
pub use names::{resolve, unreserved_class};
pub use read::read;
pub use show::beside_its_source;
pub use startup::{STARTED, completed_entry, entry, has_startup, with_startup, without_startup};
pub use unsupported::{depth_in_class, is_of_the_library, within_the_subset};
