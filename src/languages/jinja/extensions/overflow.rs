//! Noticing that an `int` or a `long` has wrapped around.

use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::Value;
use crate::syntax::{Diagnostic, Origin, Span};

/// What arithmetic would give if nothing were cut off. `None` for an operator that cannot overflow.
fn exact(operator: Operator, a: i64, b: i64) -> Option<i128> {
    let (a, b) = (i128::from(a), i128::from(b));
    match operator {
        Operator::Add => Some(a + b),
        Operator::Sub => Some(a - b),
        Operator::Mul => Some(a * b),
        Operator::Div => a.checked_div(b),
        _ => None,
    }
}

/// The exact result of `operator`, if it has given another.
pub fn lost(operator: Operator, v1: &Value, v2: &Value, result: &Value) -> Option<i128> {
    let kept = i128::from(result.integral()?);
    exact(operator, v1.integral()?, v2.integral()?).filter(|exact| *exact != kept)
}

/// An operator in the user's own code whose result is not the exact one.
pub struct Overflow {
    operator: Operator,
    operands: [i64; 2],
    exact: i128,
    result: Value,
    span: Span,
}

impl Overflow {
    pub fn of(operator: Operator, v1: &Value, v2: &Value, result: &Value, span: &Span) -> Option<Self> {
        let (exact, operands) = (lost(operator, v1, v2, result)?, [v1.integral()?, v2.integral()?]);
        (span.source.origin != Origin::Prelude).then(|| Self {
            operator,
            operands,
            exact,
            result: result.clone(),
            span: span.clone(),
        })
    }

    pub fn warning(&self) -> Diagnostic {
        let Self { operator, operands: [a, b], exact, result, span } = self;
        let (ty, help) = match result {
            Value::Number(_) => (
                "a `long`",
                "with `--integers unbounded` (at the prompt, `:set integers unbounded`) nothing overflows",
            ),
            _ => ("an `int`", "compute in `long`; `:break overflow` stops at each overflow"),
        };
        let message = format!(
            "{a} {} {b} is {exact}, which overflows {ty}: the result is {}",
            operator.symbol(),
            result.text()
        );
        Diagnostic::error("overflow", message).at(span).help(help).warning_if(true)
    }
}
