//! Terms and states as someone wrote them by hand, and what it takes to hold them against a run.

use std::rc::Rc;

use super::{Engine, Language, State};
use crate::syntax::Name;

/// `e`, or `⟨e, (h, l)⟩`. Its addresses are only labels.
pub struct Written<T> {
    pub term: T,
    pub state: Option<Rc<WrittenState<T>>>,
}

pub struct WrittenState<T> {
    pub heap: Vec<WrittenObject<T>>,
    pub store: Vec<(Name, T)>,
    /// Some of the static fields, like those of an object.
    pub statics: Vec<(Name, Option<Name>, T)>,
}

pub struct WrittenObject<T> {
    /// An address, as a term.
    pub label: T,
    pub class: Name,
    /// Each with the class that declares it, unless that was left out.
    pub fields: Vec<(Name, Option<Name>, T)>,
}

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

    /// If a rule may fire anywhere: the terms that `term` can become, each with its rule.
    fn successors(_program: &Self::Program, _term: &Self::Term) -> Vec<(&'static str, Self::Term)> {
        Vec::new()
    }
}
