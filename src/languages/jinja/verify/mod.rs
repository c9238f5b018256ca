//! Random Jinja programs, and the theorems of the slides.

mod classes;
mod exercises;
mod generate;
#[cfg(test)]
mod tests;
mod theorems;
