//! A run that an answer may be following, and whether a written term or state is where that run is.

use rpds::{HashTrieMap, HashTrieSet};

use crate::calculus::{Engine, Handwriting, State, Term, Written};
use crate::syntax::{Name, deep};

pub struct Track<L: Handwriting> {
    pub engine: Box<dyn Engine<L>>,
    pub labels: Labels,
}

/// The renaming from written addresses to those of the run, so far. It is one to one.
#[derive(Clone, Default)]
pub struct Labels {
    addresses: HashTrieMap<usize, usize>,
    taken: HashTrieSet<usize>,
    /// The objects before this address are the system exceptions, which have no other labels than their addresses.
    first: usize,
}

/// The first thing that is not as written.
pub enum Difference<T> {
    /// What was written, and what is there.
    Term(T, T),
    /// A variable or a field, with its two values. Either may have none.
    Cell { name: Name, object: Option<T>, written: Option<T>, actual: Option<T> },
    /// An object that the heap does not have.
    Object(T),
    /// One that was left out.
    Missing(usize),
    /// The unreachable objects could be paired off in too many ways to try them all.
    Undecided,
}

impl Labels {
    pub fn new<L: Handwriting>(state: &dyn State<L>) -> Self {
        Self { first: state.addresses().unwrap_or_default().start, ..Self::default() }
    }

    pub fn bind(&mut self, label: usize, address: usize) {
        self.addresses.insert_mut(label, address);
        self.taken.insert_mut(address);
    }

    pub fn address(&self, label: usize) -> Option<usize> {
        self.addresses.get(&label).copied()
    }

    pub fn is_taken(&self, address: usize) -> bool {
        self.taken.contains(&address)
    }

    pub fn len(&self) -> usize {
        self.addresses.size()
    }

    /// Lets the addresses of the system exceptions stand for those, unless they are labels already.
    pub fn reserve(&mut self, labels: impl IntoIterator<Item = usize>) {
        for label in labels {
            if label < self.first {
                self.agree(label, label);
            }
        }
    }

    pub fn agree(&mut self, label: usize, address: usize) -> bool {
        let is_free = self.address(label).is_none() && !self.is_taken(address);
        if is_free && (address >= self.first || label == address) {
            self.bind(label, address);
        }
        self.address(label) == Some(address)
    }

    /// It goes on after a difference, to learn the labels that the rest has.
    pub fn terms<L: Handwriting>(
        &mut self,
        written: &L::Term,
        actual: &L::Term,
    ) -> Option<Difference<L::Term>> {
        let (ours, theirs) = (L::parts(written), L::parts(actual));
        let is_same = L::has_form_of(written, actual)
            && ours.len() == theirs.len()
            && match L::label(written).zip(actual.address()) {
                Some((label, address)) => self.agree(label, address),
                None => written.address() == actual.address(),
            };
        if !is_same {
            return Some(Difference::Term(written.clone(), actual.clone()));
        }
        ours.iter().zip(&theirs).fold(None, |first, (a, b)| first.or(deep(|| self.terms::<L>(a, b))))
    }

    /// What the labels would be if `term` in `state` were `written`, and why it is not.
    pub fn compare<L: Handwriting>(
        &self,
        written: &Written<L::Term>,
        term: &L::Term,
        state: &dyn State<L>,
    ) -> (Self, Option<Difference<L::Term>>) {
        let mut labels = self.clone();
        let difference = labels.terms::<L>(&written.term, term);
        let difference = difference.or_else(|| labels.state(written.state.as_ref()?, state));
        (labels, difference)
    }
}

impl<L: Handwriting> Track<L> {
    pub fn new(engine: Box<dyn Engine<L>>) -> Self {
        Self { labels: Labels::new(&*engine), engine }
    }

    pub fn term(&self) -> L::Term {
        self.engine.focus(usize::MAX).term
    }

    pub fn compare(&self, written: &Written<L::Term>) -> (Labels, Option<Difference<L::Term>>) {
        self.labels.compare(written, &self.term(), &*self.engine)
    }

    /// Whether it is where `written` says. Then it keeps the labels.
    pub fn meets(&mut self, written: &Written<L::Term>) -> bool {
        let (labels, difference) = self.compare(written);
        if difference.is_none() {
            self.labels = labels;
        }
        difference.is_none()
    }

    pub fn copy(&self, program: &L::Program) -> Option<Self> {
        Some(Self {
            engine: L::resume(program, &*self.engine, None, &|_| None)?,
            labels: self.labels.clone(),
        })
    }

    /// The run from what was `written`, in place of this one. It has this heap and store, unless they were written too.
    pub fn taken_from(&self, program: &L::Program, written: &Written<L::Term>) -> Option<Self> {
        let (labels, _) = self.compare(written);
        let address = |label| labels.address(label).or((!labels.is_taken(label)).then_some(label));
        let mut own = Self::new(L::resume(program, &*self.engine, Some(written), &address)?);
        if written.state.is_none() {
            own.labels = labels;
        }
        own.meets(written).then_some(own)
    }
}
