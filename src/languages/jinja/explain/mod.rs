//! Jinja in words: errors and hints, what a class has, and why a step is taken or stuck.

pub mod ask;
pub mod describe;
pub mod hints;
pub mod stuck;
pub mod type_errors;
pub mod why;
