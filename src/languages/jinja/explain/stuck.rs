//! The words for a run that is stuck.

use crate::languages::jinja::stuck::Premise;
use crate::syntax::{Diagnostic, Span, count};

pub fn diagnostic(rule: &'static str, premise: &Premise, span: &Span) -> Diagnostic {
    let cause = match premise {
        Premise::Assigned(name) => format!("the variable `{name}` has no value"),
        Premise::IsClass(class) => format!("there is no class `{class}`"),
        Premise::IsReference(v) => format!("`{v}` is not an object"),
        Premise::IsTruth(v) => format!("the condition `{v}` is not a truth value"),
        Premise::IsInteger(v) => format!("`{v}` is not an integer"),
        Premise::IsArray(v) => format!("`{v}` is not an array"),
        Premise::SeesStatic { class, member } => format!("the class `{class}` has no static `{member}`"),
        Premise::Defined { operator, left, right } => {
            format!("`{}` works on integers, not on `{left}` and `{right}`", operator.symbol())
        }
        Premise::Annotated(field) => format!("the checker found no class that declares the field `{field}`"),
        Premise::HasField { class, field, owner } => {
            format!("this object of class `{class}` has no field `{field}{{{owner}}}`")
        }
        Premise::SeesMethod { class, method } => {
            format!("this object of class `{class}` has no method `{method}`")
        }
        Premise::Arity { method, expected, given } => {
            format!("`{method}` takes {}, not {given}", count(*expected, "argument"))
        }
    };
    Diagnostic::error(rule, format!("stuck: {cause}"))
        .at(span)
        .premise(premise)
        .help("a well-formed program never gets stuck: one of the warnings of `--unchecked` names the cause")
}
