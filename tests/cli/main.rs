//! Tests of the `jstep` binary, through what its users touch. They are one crate so that they link once.
#![allow(clippy::unwrap_used, clippy::expect_used)]

mod answers;
mod class;
#[cfg(target_os = "linux")]
mod editing;
#[cfg(unix)]
mod emulator;
mod exports;
mod files;
mod homework;
mod input;
mod layers;
#[cfg(target_os = "linux")]
mod limits;
mod long_runs;
mod pipes;
mod saving;
mod sizes;
mod stepping;
mod support;
#[cfg(unix)]
mod terminal;
mod theorems;
#[cfg(target_os = "linux")]
mod typing;
#[cfg(unix)]
mod view;
