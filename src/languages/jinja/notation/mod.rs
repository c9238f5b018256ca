//! Jinja as text: reading it, printing it, and writing its judgements.

pub mod given;
pub mod judgements;
pub mod print;
pub mod read;
mod written;
