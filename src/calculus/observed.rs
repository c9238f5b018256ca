//! What can be seen of a run, in words that all languages share. `T` is the language's term.

use std::cmp::{Ordering, Reverse};

use crate::syntax::{Diagnostic, Name, Span};

/// A place in a run. Some of Java's statements take no step, so several stops by line may share one step number.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug, serde::Serialize, serde::Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Moment {
    pub step: u64,
    /// How many stops before the next redex it is.
    pub back: usize,
}

impl Moment {
    pub fn at(step: u64) -> Self {
        Self { step, back: 0 }
    }
}

impl Ord for Moment {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.step, Reverse(self.back)).cmp(&(other.step, Reverse(other.back)))
    }
}

impl PartialOrd for Moment {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// What a machine's calls, variables and traps speak of. Every step resets it, and the term is always the step's.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Look {
    /// The state after the last step, and all that has happened since that step.
    #[default]
    Step,
    /// The stop so many before the next redex, and what has happened since the stop before it.
    Back(usize),
    /// For a run that is over: the calls that threw, or else `main` as it ended.
    End,
}

/// Why there is no next step.
#[derive(Clone)]
pub enum Ending {
    Value,
    Exception(Uncaught),
    Stuck(Diagnostic),
    Limit(Diagnostic),
    /// The program has called `System.exit` with this code.
    Exit(i32),
    /// The next step reads a line that nobody has given yet. The run goes on once someone has.
    Waiting,
}

/// An exception that has ended a run.
#[derive(Clone)]
pub struct Uncaught {
    pub class: Name,
    /// What a person is told that it is: in a program with Java in it, the name that Java has for its class.
    pub title: Name,
    pub message: Option<String>,
    /// The exception that caused it, the one that caused that, and so on, each with its message.
    pub causes: Vec<String>,
    /// If it was thrown again: the innermost calls in which it arose.
    pub first_calls: Vec<String>,
}

impl From<Name> for Uncaught {
    fn from(class: Name) -> Self {
        Self { class, title: class, message: None, causes: Vec::new(), first_calls: Vec::new() }
    }
}

/// A term, as the way down to its redex.
pub struct Focus<T> {
    /// The whole of what was read back.
    pub term: T,
    /// The terms from there to the redex, both included, or none if the term is final. None of them occurs twice.
    pub spine: Vec<T>,
    /// The indices in `spine` at which the calls start, innermost first.
    pub calls: Vec<usize>,
    /// How many calls around `term` were not read back. The main expression counts as one.
    pub hidden_calls: usize,
}

impl<T> Focus<T> {
    pub fn of_final(term: T) -> Self {
        Self { term, spine: Vec::new(), calls: Vec::new(), hidden_calls: 0 }
    }
}

pub struct Object<T> {
    pub class: Name,
    /// The cells of an array go by their indices. Only the first may be here.
    pub fields: Vec<Field<T>>,
    /// `None` unless it is an array.
    pub length: Option<usize>,
}

pub struct Field<T> {
    pub name: Name,
    /// The class that declares it.
    pub owner: Name,
    /// Whether the object has another field of this name.
    pub ambiguous: bool,
    pub value: T,
}

/// An object, or one of its fields with the class that declares it.
pub type Part = (usize, Option<(Name, Name)>);

impl<T> Field<T> {
    pub fn is_cell(&self) -> bool {
        is_index(self.name)
    }

    pub fn index(&self) -> Option<usize> {
        self.name.as_str().parse().ok()
    }
}

/// Whether this is the name of a cell of an array.
pub fn is_index(name: Name) -> bool {
    name.as_str().starts_with(|c: char| c.is_ascii_digit())
}

pub struct Member {
    pub name: Name,
    /// `None` for a field.
    pub parameters: Option<usize>,
}

#[derive(Clone)]
pub struct Local<T> {
    pub name: Name,
    pub declared_type: Option<String>,
    pub value: Option<T>,
    /// The call that it belongs to, with its depth. `None` for the main expression.
    pub call: Option<(String, usize)>,
    /// Whether a translation added it to what the user wrote.
    pub added: bool,
}

pub struct Stack<T> {
    /// The number of calls in all.
    pub depth: usize,
    /// Innermost first.
    pub calls: Vec<Call<T>>,
    /// Where the main expression is.
    pub main: Option<Span>,
}

impl<T> Stack<T> {
    /// Where in the source the innermost call is, or else the main expression.
    pub fn position(&self) -> Option<&Span> {
        self.calls.first().map_or(&self.main, |call| &call.at).as_ref()
    }
}

pub struct Call<T> {
    /// `Class.method`, or a function's name.
    pub name: String,
    pub arguments: Vec<(Name, T)>,
    /// Where in its body it is.
    pub at: Option<Span>,
}

/// A call that has just ended with a value.
pub struct Returned<T> {
    pub call: String,
    /// `None` if the method is `void`.
    pub value: Option<T>,
    /// Where it was called.
    pub at: Option<Span>,
}

/// A step that was taken.
pub struct Last<T> {
    /// `None` at step 0, where variables may have been initialised all the same.
    pub rule: Option<&'static str>,
    /// Whether it entered a call.
    pub called: bool,
    pub changes: Vec<Change<T>>,
}

pub enum Change<T> {
    Allocated(usize, Object<T>),
    Variable { name: Name, old: Option<T>, new: T, at: Option<Span> },
    Field { address: usize, field: Field<T>, old: T, at: Option<Span> },
    Static { field: Field<T>, old: T, at: Option<Span> },
    Printed(T),
}
