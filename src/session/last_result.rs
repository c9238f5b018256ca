//! `it`, which stands for the last result wherever the user has no variable of that name.

use super::{Core, Scene};
use crate::calculus::options::Options;
use crate::calculus::{Checks, Describe, Place, State, Term};
use crate::syntax::{Name, Origin, Source};

const IT: &str = "it";
const MOST_BYTES: usize = 64 << 10;

impl<L: Describe> Core<L> {
    /// Keeps the value that the machine has come to. It is written out and read again, so as to outlast the machine's store.
    pub fn keep_result(&mut self) {
        let value = self.debugger.machine.focus(0).term;
        let (text, is_elided) = self.view().exact(&value, MOST_BYTES);
        self.it = self.read_freely(&text).filter(|_| !is_elided).map(|main| (main, value.address()));
    }

    fn read_freely(&self, text: &str) -> Option<L::Main> {
        L::read(&Source::new(IT, Origin::Prompt, text), &Options::default()).ok()?.mains.pop()
    }

    /// The address of an object that is undone will be another's.
    pub fn forget_lost_result(&mut self) {
        self.it.take_if(|(_, address)| address.is_some_and(|at| self.debugger.machine.object(at).is_none()));
    }

    pub fn end_scratch(&mut self, run: <L::Machine as Checks<L>>::Suspended) {
        self.debugger.machine.end_scratch(run);
        self.forget_lost_result();
    }

    pub fn with_result(&mut self, main: L::Main) -> L::Main {
        let substituted = self.it.as_ref().and_then(|(value, _)| L::substitute(&main, Name::new(IT), value));
        substituted.filter(|_| !self.has_own_it()).unwrap_or(main)
    }

    /// As a variable, or as a field that can stand without its object.
    fn has_own_it(&mut self) -> bool {
        let (alone, place) = (self.read_freely(IT), Place::Frame(self.debugger.frame));
        alone.is_some_and(|it| self.debugger.machine.check(&it, place).type_faults.is_empty())
            || self.seen().locals(0..0).iter().any(|local| local.name.as_str() == IT)
    }
}
