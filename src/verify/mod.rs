//! Random programs, and what must hold of them.

#[cfg(test)]
pub mod agreement;
mod exercise;
#[cfg(test)]
pub mod properties;
#[cfg(not(target_family = "wasm"))]
mod search;
mod shrink;
mod theorems;

pub use exercise::{Form, Forms, Goal, RARE, Wish, exercise};
#[cfg(not(target_family = "wasm"))]
pub use search::{Counterexample, search};
pub use theorems::{Tally, Theorems, Trial, Violation, heap_contents, is_due, machine_agrees};

use crate::calculus::options::Options;
use crate::calculus::{Checked, Checks, Language, Machine, Place, View};
use crate::syntax::{Diagnostic, Origin, Source, Span, has_errors};
use crate::text::Screen;

/// A program that the checker has accepted, with its first main expression.
pub struct Subject<L: Language> {
    pub program: L::Program,
    pub main: Checked<L>,
}

impl<L: Language> Subject<L> {
    /// Fails with the first error.
    pub fn new(text: &str, options: Options) -> Result<Self, String> {
        let first = |faults: Vec<Diagnostic>| {
            let error = faults.into_iter().find(Diagnostic::is_error);
            error
                .map(|error| format!("line {}: {}", error.span.as_ref().map_or(0, Span::line), error.message))
                .unwrap_or_default()
        };
        let unit = L::read(&Source::new("program", Origin::File, text), &options)
            .map_err(|error| first(vec![error]))?;
        let (program, mut faults) = L::link(&L::empty(options), &[], &unit.declarations);
        let source = L::join(unit.mains)
            .map_err(|error| first(vec![error]))?
            .into_iter()
            .next()
            .ok_or("there is no main expression")?;
        let main = L::Machine::new(&program).check(&source, Place::Top);
        faults.extend(main.diagnostics());
        if has_errors(&faults) { Err(first(faults)) } else { Ok(Self { program, main }) }
    }

    /// The fast machine, at step 0.
    pub fn machine(&self) -> L::Machine {
        let mut machine = L::Machine::new(&self.program);
        machine.start(&self.main);
        machine
    }

    pub fn view(&self) -> View<'_, L> {
        View { program: &self.program, screen: Screen::PLAIN, explicit: true }
    }
}
