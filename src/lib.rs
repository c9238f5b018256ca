//! jstep is a REPL and step-by-step debugger for teaching calculi. Its interface is the command line, which the manual
//! in `docs/` describes; `docs/architecture.md` is the map of this source.
#![deny(clippy::disallowed_methods)]
#![cfg_attr(
    target_family = "wasm",
    allow(dead_code, unused_imports, reason = "only the command line uses some parts")
)]

mod calculus;
#[expect(clippy::disallowed_methods, reason = "the front end does all the I/O")]
#[cfg(not(target_family = "wasm"))]
mod cli;
mod debugger;
mod grader;
mod languages;
mod render;
mod repl;
mod session;
mod syntax;
mod text;
mod verify;
#[allow(dead_code, reason = "only a browser calls it")]
mod web;

#[cfg(fuzzing)]
pub use cli::fuzzing;

/// Runs the `jstep` command on the arguments of this process.
#[cfg(not(target_family = "wasm"))]
pub fn main() -> std::process::ExitCode {
    // pest recurses on the stack that it is given. Pages that are never touched cost nothing.
    stacker::grow(256 << 20, cli::main)
}
