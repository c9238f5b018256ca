//! Faults in a `switch`.

use crate::languages::jinja::java::typed::Expression;
use crate::syntax::{Diagnostic, Span};

pub fn no_selector(e: &Expression) -> Diagnostic {
    Diagnostic::error("WTBinOpEq", format!("a `switch` cannot choose by a value of type {}", e.ty))
        .at(&e.span)
        .help("it takes an `int`, a `char` or a `String`; for anything else, use `if` and `else if`")
}

pub fn mixed_cases(case: &Span) -> Diagnostic {
    Diagnostic::error("syntax", "this `switch` has cases with `:` and cases with `->`")
        .at(case)
        .help("use one kind for all of them")
}

pub fn case_twice(again: &Span, first: &Span) -> Diagnostic {
    Diagnostic::error("syntax", format!("this `switch` has `{}` twice", again.text()))
        .at(again)
        .related(first, "the first")
        .help("keep one of them")
}

pub fn no_constant(label: &Span) -> Diagnostic {
    Diagnostic::error("syntax", "the label of a case must be a constant")
        .at(label)
        .help("write a literal or a `final` variable with a constant value, or use `if`")
}

pub fn no_default(switch: &Span) -> Diagnostic {
    Diagnostic::error("WTCond", "this `switch` expression does not cover all values")
        .at(switch)
        .help("add `default -> …;`")
}

pub fn switch_has_no_value(switch: &Span) -> Diagnostic {
    Diagnostic::error("WTCond", "this `switch` expression has no value of one type to yield")
        .at(switch)
        .help("give each case a value, or use the `switch` as a statement")
}

pub fn yields_nothing(case: &Span) -> Diagnostic {
    Diagnostic::error("WTCond", "this case can reach its end without a value")
        .at(case)
        .help("end every path with `yield …;` or `throw …;`")
}

pub fn yields_to_nothing(span: &Span) -> Diagnostic {
    Diagnostic::error("syntax", "this `yield` is outside any `switch` expression")
        .at(span)
        .help("`break` leaves a `switch` statement, and `return` a method")
}

pub fn leaves_a_switch_expression(jump: &Span) -> Diagnostic {
    Diagnostic::error("syntax", "this jump would leave a `switch` expression")
        .at(jump)
        .help("give the expression its value with `yield …;`")
}
