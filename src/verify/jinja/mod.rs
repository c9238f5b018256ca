//! Random Jinja programs, and the theorems of the slides.

mod classes;
mod generate;
#[cfg(test)]
pub mod tests;

pub use generate::program;
