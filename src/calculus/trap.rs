//! The states at which a machine can be asked to stop.

use crate::syntax::{Name, Span};

/// A property of one state and of the step that led to it, so that it is the same in both directions.
#[derive(Clone, PartialEq)]
pub enum Trap {
    /// The body of a method (or, with no class, a function) has just been entered.
    Enter { class: Option<Name>, name: Name },
    /// The body of any method or function has just been entered, unless that is one of Java's library.
    Call,
    /// Evaluation has just come to this line.
    Line { source: String, line: usize },
    /// The next step is by this rule.
    Rule(&'static str),
    /// An exception has just arisen, of this class or a subclass.
    Throw(Option<Name>),
    /// The next step overflows.
    Overflow,
    /// The next step allocates this class or a subclass.
    New(Name),
    /// A variable has just changed: this binding of it, or else any.
    Variable { name: Name, binding: Option<Binding> },
    /// A static field has just changed.
    Static { name: Name, owner: Name },
    /// A field, or a cell of an array, has just changed.
    Field { address: usize, name: Name, owner: Name },
    /// At most this many calls are in progress.
    Depth(usize),
}

/// Tells apart the variables of one name.
#[derive(Clone, PartialEq)]
pub struct Binding {
    /// The number of calls around it.
    pub depth: usize,
    /// `None` for a variable that lasts from input to input.
    pub declared: Option<Span>,
}
