//! Terms and states as someone wrote them by hand, and what it takes to hold them against a run.

use std::rc::Rc;

use super::{Engine, Language, State, Term};
use crate::syntax::Name;

/// `e`, or `⟨e, (h, l)⟩`. Its addresses are only labels.
pub struct Written<T> {
    pub term: T,
    pub state: Option<Rc<WrittenState<T>>>,
}

pub struct WrittenState<T> {
    pub heap: Vec<WrittenObject<T>>,
    pub store: Vec<(Name, T)>,
    /// The third part, if it was written. A static field that it leaves out has its default value.
    pub statics: Option<Vec<WrittenField<T>>>,
}

pub struct WrittenObject<T> {
    /// An address, as a term.
    pub label: T,
    pub class: Name,
    pub fields: Vec<WrittenField<T>>,
}

/// A field's name, the class that declares it unless that was left out, and its value.
pub type WrittenField<T> = (Name, Option<Name>, T);

pub trait Handwriting: Language {
    /// `main` as it stands, if it is one term.
    fn written(main: &Self::Main) -> Option<Written<Self::Term>>;

    /// The subterms, in the order of the text.
    fn parts(term: &Self::Term) -> Vec<Self::Term>;

    /// Whether they are the same but for their subterms, their addresses, and what may be left out.
    fn has_form_of(written: &Self::Term, actual: &Self::Term) -> bool;

    fn is_operator(term: &Self::Term) -> bool;

    fn is_final(term: &Self::Term) -> bool;

    /// The literal engine at `state`, or at what was `written` in its place, if `address` can tell all of its labels.
    fn resume(
        program: &Self::Program,
        state: &dyn State<Self>,
        written: Option<&Written<Self::Term>>,
        address: &dyn Fn(usize) -> Option<usize>,
    ) -> Option<Box<dyn Engine<Self>>>;

    /// The fast machine at `state`, with its steps counted from 0.
    fn machine_at(program: &Self::Program, state: &dyn State<Self>) -> Self::Machine;

    /// A state with this heap and no variables, in a language that has heaps.
    fn holding(_program: &Self::Program, _heap: Self::Heap) -> Option<Box<dyn State<Self>>> {
        None
    }

    /// The label that `term` is, unless it is no address, or names a system exception by its class.
    fn label(term: &Self::Term) -> Option<usize> {
        term.address()
    }

    /// A text that is the same for equal values.
    fn spelling(_value: &Self::Term) -> String {
        String::new()
    }

    /// Whether a new field could start with this value.
    fn is_default(_value: &Self::Term) -> bool {
        false
    }

    /// Whether the term alone decides that its step is by `rule`, and what that step gives.
    fn ignores_state(_rule: &str) -> bool {
        true
    }

    /// If a rule may fire anywhere: the terms that `term` can become, each with its rule.
    fn successors(_program: &Self::Program, _term: &Self::Term) -> Vec<(&'static str, Self::Term)> {
        Vec::new()
    }
}
