//! Java's numbers: an `Integer` of 32 bits, as in JinjaThreads, and `long`. An operator takes two of one type, and a
//! conversion is a cast with a rule of its own.

use super::{Contraction, Effect, Form, Redex, stuck};
use crate::calculus::integer::{Integer, Operator, Undefined};
use crate::languages::jinja::ast::{Kind, Term, Type, Value};
use crate::languages::jinja::faults::Role;
use crate::languages::jinja::rules::Rule::RedConvert;
use crate::languages::jinja::runtime_typing::{At, RuntimeChecker, Typing};
use crate::languages::jinja::stuck::Premise;
use crate::languages::jinja::typing::{Checker, Environment, Found};
use crate::syntax::{Diagnostic, Origin, Span};

/// The lowest 32 bits of `n`.
pub fn int(n: i64) -> Value {
    Value::Intg(Integer::Small((n as i32).into()))
}

fn number(v: &Value) -> Option<i64> {
    if let Value::Intg(Integer::Small(n)) | Value::Long(n) = v { Some(*n) } else { None }
}

/// What arithmetic would give if nothing were cut off. `None` for a comparison, and for a division by zero.
fn exact(operator: Operator, a: i64, b: i64) -> Option<i128> {
    let (a, b) = (i128::from(a), i128::from(b));
    match operator {
        Operator::Add => Some(a + b),
        Operator::Sub => Some(a - b),
        Operator::Mul => Some(a * b),
        Operator::Div => a.checked_div(b),
        Operator::Rem => a.checked_rem(b),
        Operator::Eq | Operator::Ne | Operator::Lt | Operator::Le | Operator::Gt | Operator::Ge => None,
    }
}

/// `binop` on numbers whose type `fits` the lowest 64 bits of a result into a value.
pub fn apply(operator: Operator, a: i64, b: i64, fits: fn(i64) -> Value) -> Result<Value, Undefined> {
    Ok(Value::Bool(match operator {
        Operator::Eq => a == b,
        Operator::Ne => a != b,
        Operator::Lt => a < b,
        Operator::Le => a <= b,
        Operator::Gt => a > b,
        Operator::Ge => a >= b,
        _ => return exact(operator, a, b).map(|n| fits(n as i64)).ok_or(Undefined::DivisionByZero),
    }))
}

/// `v` as a number of the other type `to`.
pub fn converted(v: &Value, to: Type) -> Option<Value> {
    match (v, to) {
        (Value::Long(n), Type::Integer) => Some(int(*n)),
        (Value::Long(n), Type::Long) => Some(Value::Long(*n)),
        (Value::Intg(n), Type::Long) => Some(Value::Long(n.wrapped())),
        _ => None,
    }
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
        let (operands, kept) = ([number(v1)?, number(v2)?], i128::from(number(result)?));
        let exact = exact(operator, operands[0], operands[1]).filter(|exact| *exact != kept)?;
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
            Value::Long(_) => (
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

impl Redex<'_, '_> {
    pub(super) fn convert(&mut self, to: Type, v: &Value) -> Contraction {
        let is_already = to == Type::Integer && matches!(v, Value::Intg(_));
        let new = converted(v, to)
            .or(is_already.then(|| v.clone()))
            .ok_or_else(|| stuck(RedConvert, Premise::IsInteger(v.clone())))?;
        self.recorder.given(|| format!("convert ({to}, {v}) = ⌊{new}⌋"));
        Ok((RedConvert, Effect::Value(new)))
    }
}

impl Checker<'_, '_> {
    /// WTConvert, for an operand that has been checked.
    pub fn convert(&mut self, to: Type, operand: &Term, (e, found): (Term, Found)) -> (Kind, Found) {
        if found != Some(Type::Long) {
            self.below(operand, found, Type::Integer, || Role::Integer {
                rule: "WTConvert",
                what: "a conversion",
            });
        }
        (Form::Convert(to).kind([e]), Some(to))
    }
}

impl RuntimeChecker<'_, '_> {
    /// `P,E,h ⊢ e : T` for a `T` that is `Integer` or `long`, or is `Nothing`.
    pub fn number(&mut self, at: &At, env: &Environment, e: &Term) -> Typing {
        self.check(env, e).and_then(|found| match found {
            Type::Integer | Type::Long | Type::Nothing => Ok(found),
            other => self.widens(at, other, Type::Integer),
        })
    }
}
