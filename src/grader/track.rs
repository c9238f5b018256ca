//! A run that an answer may be following, and whether a written term or state is where that run is.

use rpds::{HashTrieMap, HashTrieSet};

use crate::calculus::{Engine, Handwriting, Local, State, Term, Written, WrittenObject, WrittenState};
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
    /// The objects before this address are the language's own, and have no other names.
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
}

impl Labels {
    pub fn bind(&mut self, label: usize, address: usize) {
        self.addresses.insert_mut(label, address);
        self.taken.insert_mut(address);
    }

    fn agree(&mut self, label: usize, address: usize) -> bool {
        if address < self.first {
            return label == address;
        } else if !self.addresses.contains_key(&label) && !self.taken.contains(&address) {
            self.bind(label, address);
        }
        self.addresses.get(&label) == Some(&address)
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
            && written
                .address()
                .zip(actual.address())
                .is_none_or(|(label, address)| self.agree(label, address));
        if !is_same {
            return Some(Difference::Term(written.clone(), actual.clone()));
        }
        ours.iter().zip(&theirs).fold(None, |first, (a, b)| first.or(deep(|| self.terms::<L>(a, b))))
    }

    fn cell<L: Handwriting>(
        &mut self,
        name: Name,
        object: Option<&L::Term>,
        written: Option<&L::Term>,
        actual: Option<&L::Term>,
    ) -> Option<Difference<L::Term>> {
        let is_same = written.zip(actual).is_some_and(|(a, b)| self.terms::<L>(a, b).is_none());
        (!is_same).then(|| Difference::Cell {
            name,
            object: object.cloned(),
            written: written.cloned(),
            actual: actual.cloned(),
        })
    }

    fn object<L: Handwriting>(
        &mut self,
        written: &WrittenObject<L::Term>,
        address: usize,
        state: &dyn State<L>,
    ) -> Option<Difference<L::Term>> {
        let is_it = written.label.address().is_some_and(|label| self.agree(label, address));
        let Some(mut actual) = state
            .object_within(address, written.fields.len() + 1)
            .filter(|actual| is_it && actual.class == written.class)
        else {
            return Some(Difference::Object(written.label.clone()));
        };
        let object = Some(&written.label);
        let differing = written.fields.iter().find_map(|(name, owner, value)| {
            let at = actual
                .fields
                .iter()
                .rposition(|field| field.name == *name && owner.is_none_or(|owner| owner == field.owner));
            self.cell::<L>(*name, object, Some(value), at.map(|at| actual.fields.remove(at).value).as_ref())
        });
        differing.or_else(|| {
            actual
                .fields
                .first()
                .and_then(|field| self.cell::<L>(field.name, object, None, Some(&field.value)))
        })
    }

    fn state<L: Handwriting>(
        &mut self,
        written: &WrittenState<L::Term>,
        state: &dyn State<L>,
    ) -> Option<Difference<L::Term>> {
        let mut store = state.store();
        store.sort_by_key(|(name, _)| *name);
        for (name, _) in written.store.iter().chain(&store) {
            let [ours, theirs] = [&written.store, &store]
                .map(|all| all.iter().rfind(|(other, _)| other == name).map(|(_, value)| value));
            if let Some(difference) = self.cell::<L>(*name, None, ours, theirs) {
                return Some(difference);
            }
        }

        let statics = state.statics();
        for (name, owner, value) in &written.statics {
            let is_meant = |field: &&Local<L::Term>| {
                field.name == *name
                    && owner.zip(field.call.as_ref()).is_none_or(|(owner, (own, _))| owner.as_str() == own)
            };
            let actual = statics.iter().find(is_meant).and_then(|field| field.value.as_ref());
            if let Some(difference) = self.cell::<L>(*name, None, Some(value), actual) {
                return Some(difference);
            }
        }

        // Objects whose labels are known come first, since their fields tell more labels.
        let (mut waiting, mut free): (Vec<_>, Vec<_>) =
            (written.heap.iter().collect(), state.addresses().into_iter().flatten().collect());
        while !waiting.is_empty() {
            let known =
                |object: &WrittenObject<L::Term>| self.addresses.get(&object.label.address()?).copied();
            let object =
                waiting.remove(waiting.iter().position(|object| known(object).is_some()).unwrap_or(0));
            let mut untaken = free.iter().copied().filter(|address| !self.taken.contains(address));
            let fitting =
                || untaken.clone().find(|address| self.clone().object(object, *address, state).is_none());
            let Some(address) = known(object).or_else(fitting).or_else(|| untaken.next()) else {
                return Some(Difference::Object(object.label.clone()));
            };
            if let Some(difference) = self.object(object, address, state) {
                return Some(difference);
            }
            free.retain(|other| *other != address);
        }
        free.first().map(|address| Difference::Missing(*address))
    }
}

impl<L: Handwriting> Track<L> {
    pub fn new(engine: Box<dyn Engine<L>>) -> Self {
        Self {
            labels: Labels { first: engine.addresses().unwrap_or_default().start, ..Labels::default() },
            engine,
        }
    }

    pub fn term(&self) -> L::Term {
        self.engine.focus(usize::MAX).term
    }

    /// What the labels would be if this were `written`, and why it is not.
    pub fn compare(&self, written: &Written<L::Term>) -> (Labels, Option<Difference<L::Term>>) {
        let mut labels = self.labels.clone();
        let difference = labels.terms::<L>(&written.term, &self.term());
        let difference = difference.or_else(|| labels.state(written.state.as_ref()?, &*self.engine));
        (labels, difference)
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
        let address = |label| {
            labels.addresses.get(&label).copied().or((!labels.taken.contains(&label)).then_some(label))
        };
        let mut own = Self::new(L::resume(program, &*self.engine, Some(written), &address)?);
        if written.state.is_none() {
            own.labels = labels;
        }
        own.meets(written).then_some(own)
    }
}
