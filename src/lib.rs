//! jstep is a REPL and step-by-step debugger for teaching calculi. Its interface is the command line, which the manual
//! in `docs/` describes; `docs/architecture.md` is the map of this source.

mod amyli;
mod calculus;
mod cli;
mod debugger;
mod drive;
mod files;
mod fj;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod hierarchy;
mod integer;
mod jinja;
mod json;
mod languages;
mod options;
mod prelude;
mod render;
mod repl;
mod substitution;
mod syntax;
mod verify;
mod view;

/// Runs the `jstep` command on the arguments of this process.
pub fn main() -> std::process::ExitCode {
    // pest recurses on the stack that it is given. Pages that are never touched cost nothing.
    stacker::grow(256 << 20, cli::main)
}
