//! Blocks and the session's data as terminal text, LaTeX, HTML, DOT and JSON.

mod derivation;
pub mod dot;
pub mod grades;
pub mod html;
pub mod json;
pub mod latex;
pub mod overview;
pub mod panels;
mod report;
pub mod state;
mod terminal;
pub mod trace;
