//! What Featherweight Java and Amyli share: terms without binders, reduced from left to right and by value, in which a
//! call steps to a body with the arguments substituted.
//!
//! A language says what its forms and rules are, as a [`Calculus`]. From that it gets the literal engine, the machine
//! and all that the debugger asks of them.

mod ask;
mod literal;
mod machine;
mod term;
#[cfg(test)]
pub mod tests;
pub mod verify;
mod why;
mod written;

use std::fmt::Display;
use std::rc::Rc;

use crate::calculus::options::{Options, limit};
use crate::calculus::{Ending, Language, Question, Recorder, Verdict};
use crate::syntax::{Diagnostic, Name, Named, Span};
use crate::text::{Style, Text, text};

pub use ask::term;
pub use literal::Split;
pub use machine::{Machine, Plan, Scope, Store};
pub use term::{Node, Role, Term, substitute};

pub trait Calculus: Language<Main = Term<Self>, Term = Term<Self>, Scope = Scope<Self>> {
    /// A term without its subterms.
    type Form: Clone + PartialEq;
    type Type: Copy + PartialEq + Display;
    /// Where the machine keeps values.
    type Store: Store<Self>;

    /// Whether the paper also lets a rule fire outside the order of evaluation.
    const NONDETERMINISTIC: bool;

    fn options(program: &Self::Program) -> &Options;

    /// The same program, in which a type error is an error.
    fn checked(program: &Self::Program) -> Self::Program;

    fn role(form: &Self::Form) -> Role;

    /// The rule that reduces the part at `index` of a form, once those before it are values.
    fn congruence(form: &Self::Form, index: usize) -> Option<&'static str>;

    /// The rule that rewrites `redex` itself. Its side conditions go to `recorder`.
    fn contract(
        program: &Self::Program,
        redex: &Term<Self>,
        recorder: &mut Recorder<Self>,
    ) -> Reduction<Self>;

    /// What `redex` calls, if it is a call.
    fn callee<'a>(program: &'a Self::Program, redex: &Term<Self>) -> Option<&'a Rc<Routine<Self>>>;

    fn routines(program: &Self::Program) -> impl Iterator<Item = &Rc<Routine<Self>>>;

    /// What a breakpoint on `class.name`, or on a bare `name`, stands for.
    fn routine(
        program: &Self::Program,
        class: Option<Name>,
        name: Name,
    ) -> Result<Rc<Routine<Self>>, Diagnostic>;

    /// The type of `term` if it has one, and its faults.
    fn type_of(
        program: &Self::Program,
        variables: &[Variable<Self>],
        term: &Term<Self>,
        recorder: &mut Recorder<Self>,
    ) -> (Option<Self::Type>, Vec<Diagnostic>);

    /// The type that `name` stands for.
    fn named_type(program: &Self::Program, name: &Named) -> Result<Self::Type, Diagnostic>;

    /// Answers a question on the declarations. `None` if it is no such question.
    fn ask(program: &Self::Program, question: &Question, recorder: &mut Recorder<Self>) -> Option<Verdict>;

    fn is_operator(_form: &Self::Form) -> bool {
        false
    }

    fn class(_ty: Self::Type) -> Option<Name> {
        None
    }

    /// Whether a breakpoint's condition may have this type.
    fn is_condition(program: &Self::Program, ty: Self::Type) -> bool;

    fn is_true(value: &Term<Self>) -> bool;
}

/// A rule and what it rewrites a redex to, or why none does.
pub type Reduction<C> = Result<(&'static str, Term<C>), Ending>;

/// A name with its declared type.
pub struct Variable<C: Calculus> {
    pub name: Named,
    pub ty: C::Type,
    pub ty_span: Span,
}

impl<C: Calculus> Clone for Variable<C> {
    fn clone(&self) -> Self {
        Self { name: self.name.clone(), ty: self.ty, ty_span: self.ty_span.clone() }
    }
}

/// A method or a function.
pub struct Routine<C: Calculus> {
    /// The class that declares a method.
    pub owner: Option<Name>,
    pub name: Named,
    /// One for each part of a call: a method has `this` before its parameters.
    pub variables: Vec<Variable<C>>,
    pub result: C::Type,
    pub result_span: Span,
    pub body: Term<C>,
    /// All of its text.
    pub span: Span,
}

impl<C: Calculus> Routine<C> {
    /// `Class.method`, or a function's name.
    pub fn title(&self) -> String {
        self.owner.map_or_else(|| self.name.name.to_string(), |owner| format!("{owner}.{}", self.name.name))
    }

    pub fn parameters(&self) -> &[Variable<C>] {
        &self.variables[usize::from(self.owner.is_some())..]
    }
}

/// `Γ ⊢ e : T`, with the paper's sign for the colon. Without a type there is a `?`.
pub fn judgement<C: Calculus>(
    variables: &[Variable<C>],
    e: Text,
    sign: &str,
    found: Option<C::Type>,
) -> Text {
    let typed: Vec<String> = variables.iter().take(5).map(|x| format!("{}: {}", x.name.name, x.ty)).collect();
    let context = if typed.len() > 4 {
        "Γ ".into()
    } else {
        typed.join(", ") + if typed.is_empty() { "" } else { " " }
    };
    text![context, "⊢ ", e, format!(" {sign} "), found.map_or(Style::Bad.of("?"), |ty| Style::Type.of(ty))]
}

/// The ending for a redex that `rule` would rewrite if `premise` held.
pub fn stuck<C: Calculus>(rule: &'static str, redex: &Node<C>, premise: &str, cause: &str) -> Diagnostic {
    Diagnostic::error(rule, format!("stuck: {cause}")).at(&redex.span).premise(premise).help(
        "a well-typed program never gets stuck here: one of the warnings of `--unchecked` names the cause",
    )
}

/// No rule reduces a variable: only a call takes one away.
pub fn free_variable<C: Calculus>(variable: &Node<C>, name: Name) -> Ending {
    let cause = format!("no call has substituted a value for `{name}`");
    Ending::Stuck(stuck("T-Var", variable, &format!("{name} in Γ, and no rule reduces a variable"), &cause))
}

/// The error for more objects or fields in use than there may be.
pub fn crowded(
    (objects, fields): (usize, usize),
    (most_objects, most_fields): (usize, usize),
) -> Option<Diagnostic> {
    let past = |n, most, noun| (n > most).then(|| limit(most, (noun, " in use"), "max-heap"));
    past(objects, most_objects, "object").or_else(|| past(fields, most_fields, "field"))
}
