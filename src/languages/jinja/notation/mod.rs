//! Jinja as text: reading it, printing it, and writing its judgements.

pub mod given;
pub mod print;
pub mod read;
pub mod state;
