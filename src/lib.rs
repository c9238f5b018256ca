//! jstep is a REPL and step-by-step debugger for teaching calculi. Its interface is the command line, which the manual
//! in `docs/` describes; `docs/architecture.md` is the map of this source.
#![deny(clippy::disallowed_methods)]

mod calculus;
#[expect(clippy::disallowed_methods, reason = "the front end does all the I/O")]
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

#[cfg(fuzzing)]
pub use cli::fuzzing;

/// Runs the `jstep` command on the arguments of this process.
pub fn main() -> std::process::ExitCode {
    // pest recurses on the stack that it is given. Pages that are never touched cost nothing.
    stacker::grow(256 << 20, cli::main)
}
