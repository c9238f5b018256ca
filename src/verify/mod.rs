//! Random programs, and what must hold of them.

#[cfg(test)]
pub mod agreement;
mod amyli;
mod fj;
mod jinja;
#[cfg(test)]
pub mod properties;
mod search;
mod shrink;
mod substitution;
mod theorems;

pub use search::{Counterexample, search};
pub use theorems::{Tally, Theorems, Trial, Violation};

use crate::calculus::{Checked, Language, Machine, Place};
use crate::files;
use crate::options::Options;
use crate::render::{Block, Screen};
use crate::syntax::{Diagnostic, Origin, Source, has_errors};
use crate::view::View;

/// A program that the checker has accepted, with its first main expression.
pub struct Subject<L: Language> {
    pub program: L::Program,
    pub main: Checked<L>,
}

impl<L: Language> Subject<L> {
    /// Fails with the first error, as the user would see it.
    pub fn new(text: &str, options: Options) -> Result<Self, String> {
        let first = |faults: Vec<Diagnostic>| {
            faults
                .into_iter()
                .filter(Diagnostic::is_error)
                .take(1)
                .map(|error| Screen::PLAIN.render(&Block::Diagnostic(error)))
                .collect::<String>()
        };
        let unit = files::read_all::<L>(&[Source::new("program", Origin::File, text)], None, &options)
            .map_err(first)?;
        let (program, mut faults) = L::link(&L::empty(options), &[], &unit.declarations);
        let source = unit.mains.into_iter().next().ok_or("there is no main expression")?;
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
