//! What a run notes beside its state. No rule of the slides reads any of it.

use std::ops::Range;
use std::rc::Rc;

use crate::calculus::world::World;
use crate::languages::jinja::ast::Type;
use crate::syntax::Diagnostic;

#[derive(Clone, Default)]
pub struct Notes {
    /// The warning for the first overflow.
    pub overflow: Option<Diagnostic>,
    /// The type of the object in the latest cast that failed, and the type that it was cast to.
    pub failed_cast: Option<(Type, Type)>,
    /// Java's message for the latest operation on an array that failed.
    pub failed_access: Option<Rc<str>>,
    /// The first half of a surrogate pair, if that was printed last. It is not in the output yet.
    pub half: Option<u16>,
    pub world: World,
    /// The parts of the output that are meant for standard error.
    errors: rpds::Vector<Range<usize>>,
}

impl Notes {
    pub fn errors(&self) -> Vec<Range<usize>> {
        self.errors.iter().cloned().collect()
    }

    pub(super) fn add_error(&mut self, mut part: Range<usize>) {
        if let Some(last) = self.errors.last().filter(|last| last.end == part.start) {
            part.start = last.start;
            self.errors.drop_last_mut();
        }
        self.errors.push_back_mut(part);
    }

    /// Gives the notes to put back afterwards. A trial has a first overflow of its own.
    pub(super) fn begin_trial(&mut self) -> Self {
        Self { overflow: self.overflow.take(), ..self.clone() }
    }
}
