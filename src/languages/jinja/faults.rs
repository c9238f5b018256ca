//! The premises of typing and well-formedness that can fail, as data. `explain/` has the words for them.

use std::rc::Rc;

use super::ast::{FieldName, Term, Type};
use super::extensions::Member;
use super::program::{Class, Field, Method};
use super::typing::Environment;
use crate::calculus::integer::Operator;
use crate::syntax::{Name, Named, Span};

/// A subterm with its type.
pub type Typed = (Term, Type);

/// Where a variant has no `rule`, only one rule has that premise.
pub enum Fault {
    /// `typeof v = ⌊T⌋`, for an address that is not below the `heap_size`, or that stands where no heap is.
    Address {
        span: Span,
        heap_size: Option<usize>,
    },
    /// The same for a number that no type has room for.
    TooLarge(Span),
    /// `is-class P C`.
    NoClass {
        rule: &'static str,
        class: Name,
        span: Span,
    },
    StringsAreValues {
        rule: &'static str,
        class: Named,
    },
    /// `P ⊢ T′ ≤ T`.
    Mismatch {
        role: Role,
        e: Term,
        found: Type,
        expected: Type,
    },
    /// `P ⊢ C ⪯* D ∨ P ⊢ D ⪯* C`.
    Cast {
        operand: Term,
        from: Type,
        to: Type,
    },
    Incomparable {
        e: Term,
        left: Typed,
        right: Typed,
    },
    Branches {
        e: Term,
        first: Typed,
        second: Typed,
    },
    Handler {
        body: Typed,
        handler: Typed,
    },
    /// `P,E ⊢ e :: Class C`, before a dot and after `throw`.
    NoObject {
        rule: &'static str,
        e: Term,
        found: Type,
        member: Named,
    },
    NoException {
        e: Term,
        found: Type,
    },
    NoArray {
        rule: &'static str,
        e: Term,
        found: Type,
    },
    /// `E V = ⌊T⌋`. A name before a dot `may_be_a_class` that is yet to be declared.
    NoVariable {
        rule: &'static str,
        env: Environment,
        this: Option<Rc<Class>>,
        variable: Named,
        may_be_a_class: bool,
    },
    AssignsThis(Named),
    AssignsAConstant(Named),
    /// `P ⊢ C sees F:T in D`.
    NoField {
        rule: &'static str,
        class: Rc<Class>,
        field: Named,
    },
    WrongOwner {
        rule: &'static str,
        class: Rc<Class>,
        field: Field,
        written: FieldName,
    },
    NoStaticField {
        rule: &'static str,
        member: Member,
    },
    /// `P ⊢ C sees M: Ts → T in D`.
    NoMethod {
        class: Rc<Class>,
        method: Named,
    },
    NotStatic {
        rule: &'static str,
        member: Member,
    },
    IsStatic {
        owner: Name,
        method: Named,
    },
    Arity {
        method: Rc<Method>,
        call: Named,
        given: usize,
    },
    ConstructorArity {
        class: Rc<Class>,
        call: Span,
        given: usize,
    },
    /// `𝒟 (Var V) A`.
    Unassigned(Named),
    /// `distinct`, for the fields, the methods or the parameters.
    Repeated {
        rule: &'static str,
        what: &'static str,
        again: Named,
        first: Span,
    },
    ParameterIsThis(Span),
    Overriding {
        method: Rc<Method>,
        inherited: Rc<Method>,
        clash: Clash,
    },
}

/// What a value of the wrong type was for.
pub enum Role {
    Operand { whole: Term, operator: Operator },
    Condition { whole: Term },
    Value { rule: &'static str, target: Named },
    Cell,
    Integer { rule: &'static str, what: &'static str },
    Argument { method: Rc<Method>, index: usize },
    Body(Rc<Method>),
}

/// Why a method cannot override another.
pub enum Clash {
    OneIsStatic,
    Arity,
    Parameter { index: usize },
    Result,
}

impl Fault {
    /// Whether the program is refused even under `--unchecked`, since the rules could not run it.
    pub fn is_fatal(&self) -> bool {
        match self {
            Self::Address { .. } | Self::TooLarge(_) | Self::Repeated { .. } | Self::ParameterIsThis(_) => {
                true
            }
            Self::NoClass { rule, .. } | Self::StringsAreValues { rule, .. } => *rule == "wf-class",
            _ => false,
        }
    }
}
