//! Jinja in words: errors and hints, what a class has, and why a step is taken or stuck.

pub mod ask;
pub mod class_errors;
pub mod describe;
pub mod faults;
pub mod hints;
pub mod stuck;
pub mod type_errors;
pub mod why;
