//! Why no rule applies: the premise that fails, for small steps and big steps alike.

use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::{FieldName, Value};
use crate::languages::jinja::machine::heap::Heap;
use crate::languages::jinja::program::Program;
use crate::syntax::{Diagnostic, Name, Span, count};

pub enum Premise {
    Assigned(Name),
    IsClass(Name),
    IsReference(Value),
    IsTruth(Value),
    IsInteger(Value),
    IsArray(Value),
    SeesStatic { class: Name, member: Name },
    Defined(Operator, Value, Value),
    Annotated(Name),
    HasField { class: Name, field: Name, owner: Name },
    SeesMethod { class: Name, method: Name },
    Arity { method: Name, expected: usize, given: usize },
}

/// The place of `(F, D)` in the object at `a`: the premise `fs (F, D) = ⌊v⌋`.
pub fn field_index(
    program: &Program,
    heap: &Heap,
    a: usize,
    field: Name,
    owner: Name,
) -> Result<usize, Premise> {
    let class = heap.class_of(a).name;
    program.has_field(class, field, owner).map(|found| found.index).ok_or(Premise::HasField {
        class,
        field,
        owner,
    })
}

/// `F` and `D`, if the checker found a `D`.
pub fn annotation(field: &FieldName) -> Result<(Name, Name), Premise> {
    field.owner.map(|owner| (field.name.name, owner)).ok_or(Premise::Annotated(field.name.name))
}

impl Premise {
    /// The premise as the slides write it, and in words why it fails.
    pub fn explain(&self) -> (String, String) {
        match self {
            Self::Assigned(name) => {
                (format!("l {name} = ⌊v⌋"), format!("the variable `{name}` has no value"))
            }
            Self::IsClass(class) => {
                (format!("{class} has-fields FDTs"), format!("there is no class `{class}`"))
            }
            Self::IsReference(v) => ("an address or null".into(), format!("`{v}` is not an object")),
            Self::IsTruth(v) => ("true or false".into(), format!("the condition `{v}` is not a truth value")),
            Self::IsInteger(v) => ("Val (Intg i)".into(), format!("`{v}` is not an integer")),
            Self::IsArray(v) => ("h a = ⌊(T[], cs)⌋".into(), format!("`{v}` is not an array")),
            Self::SeesStatic { class, member } => (
                format!("{class} sees static {member}"),
                format!("the class `{class}` has no static `{member}`"),
            ),
            Self::Defined(operator, v1, v2) => {
                let symbol = operator.symbol();
                (
                    format!("binop ({symbol}, {v1}, {v2}) = ⌊v⌋"),
                    format!("`{symbol}` works on integers, not on `{v1}` and `{v2}`"),
                )
            }
            Self::Annotated(field) => (
                format!("an annotation {field}{{D}}"),
                format!("the checker found no class that declares the field `{field}`"),
            ),
            Self::HasField { class, field, owner } => (
                format!("fs ({field}, {owner}) = ⌊v⌋"),
                format!("this object of class `{class}` has no field `{field}{{{owner}}}`"),
            ),
            Self::SeesMethod { class, method } => (
                format!("{class} sees {method}: Ts → T in D"),
                format!("this object of class `{class}` has no method `{method}`"),
            ),
            Self::Arity { method, expected, given } => (
                "|vs| = |pns|".into(),
                format!("`{method}` takes {}, not {given}", count(*expected, "argument")),
            ),
        }
    }

    pub fn diagnostic(&self, rule: &'static str, span: &Span) -> Diagnostic {
        let (premise, cause) = self.explain();
        Diagnostic::error(rule, format!("stuck: {cause}")).at(span).premise(premise).help(
            "a well-formed program never gets stuck: one of the warnings of `--unchecked` names the cause",
        )
    }
}
