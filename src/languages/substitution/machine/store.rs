//! What a calculus tells the machine: how to hold its values, and the quick way through each of its forms.

use std::rc::Rc;

use crate::calculus::options::Options;
use crate::languages::substitution::{Calculus, Node};
use crate::syntax::Diagnostic;

pub type Word<C> = <<C as Calculus>::Store as Store<C>>::Word;

/// What the machine does at a form, once the parts that go first are values.
pub enum Plan<C: Calculus, S: Store<C>> {
    /// It is a value that needs no room in the store.
    Constant(S::Word),
    /// It is a value now. That takes no step.
    Build(S::Constructor),
    /// One step to a value.
    Compute(S::Primitive),
    /// One step, by the rule beside the value that the first part has. The first of the two leads to the second part.
    /// The other leads to the third, or is the result if there is no third.
    Choose([(S::Word, &'static str); 2]),
    /// One step to a body, by this rule.
    Call(&'static str),
    /// No rule rewrites it.
    Stuck,
}

/// Values never change, so a store only grows, until it is collected.
pub trait Store<C: Calculus>: Clone {
    /// A value, or where it is in the store.
    type Word: Copy + PartialEq;
    type Constructor;
    type Primitive;

    /// A new store, and a value for a machine to show before its first run.
    fn at_rest() -> (Self, Self::Word);

    fn plan(&self, term: &Node<C>) -> Plan<C, Self>;

    fn build(&mut self, constructor: &Self::Constructor, parts: &[Self::Word]) -> Self::Word;

    /// The rule and its result. `None` leaves a rare case to the literal rules.
    fn compute(
        &self,
        program: &C::Program,
        primitive: &Self::Primitive,
        operands: &[Self::Word],
    ) -> Option<(&'static str, Self::Word)>;

    /// Two calls from one place that agree on this run the same body.
    fn dispatch(&self, operands: &[Self::Word]) -> u32;

    fn form(&self, word: Self::Word) -> C::Form;

    fn parts(&self, word: Self::Word) -> &[Self::Word];

    /// Whether it is time to collect.
    fn is_full(&self) -> bool;

    /// Keeps only what `roots` reach, and changes them to match. Whoever shares `store` keeps it as it was.
    fn collect(store: &mut Rc<Self>, roots: &mut [Self::Word], options: &Options);

    /// The limit that the last collection left it above.
    fn crowded(&self, options: &Options) -> Option<Diagnostic>;

    fn bytes(&self) -> usize;
}
