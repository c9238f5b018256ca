//! Java's numbers: an `Integer` of 32 bits, as in JinjaThreads, and `long`, `char`, `float` and `double`. An operator
//! takes two of one type, and a conversion is a cast with a rule of its own.

use std::fmt;
use std::ops::{Add, Div, Mul, Rem, Sub};

use num_traits::ToPrimitive;

use super::{Contraction, Effect, Form, Redex, stuck};
use crate::calculus::integer::{Integer, Operator, Undefined};
use crate::languages::jinja::ast::{Expr, Kind, Term, Type, Value};
use crate::languages::jinja::faults::Role;
use crate::languages::jinja::rules::Rule::RedConvert;
use crate::languages::jinja::runtime_typing::{At, RuntimeChecker, Typing};
use crate::languages::jinja::stuck::Premise;
use crate::languages::jinja::typing::{Checker, Environment, Found};
use crate::syntax::Span;

#[derive(Clone, Copy, Debug)]
pub enum Number {
    Long(i64),
    /// A unit of UTF-16.
    Char(u16),
    Float(f32),
    Double(f64),
}

/// Java's types of numbers. A `byte` or a `short` is an `Integer` in Jinja: only casts and arrays know those two.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Numeric {
    Byte,
    Short,
    Char,
    Int,
    Long,
    Float,
    Double,
}

/// Whether two are the same value, which differs from `==` on NaN and on the two zeros.
impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        let same = |a: f64, b: f64| a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan();
        match (*self, *other) {
            (Self::Long(a), Self::Long(b)) => a == b,
            (Self::Char(a), Self::Char(b)) => a == b,
            (Self::Float(a), Self::Float(b)) => same(a.into(), b.into()),
            (Self::Double(a), Self::Double(b)) => same(a, b),
            _ => false,
        }
    }
}

impl Eq for Number {}

impl Number {
    pub fn numeric(self) -> Numeric {
        match self {
            Self::Long(_) => Numeric::Long,
            Self::Char(_) => Numeric::Char,
            Self::Float(_) => Numeric::Float,
            Self::Double(_) => Numeric::Double,
        }
    }
}

impl Numeric {
    pub const ALL: [Self; 7] =
        [Self::Byte, Self::Short, Self::Char, Self::Int, Self::Long, Self::Float, Self::Double];

    pub fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|numeric| numeric.word() == word)
    }

    pub fn word(self) -> &'static str {
        ["byte", "short", "char", "int", "long", "float", "double"][self as usize]
    }

    pub fn ty(self) -> Type {
        if self == Self::Int { Type::Integer } else { Type::Number(self) }
    }

    pub fn is_integral(self) -> bool {
        self < Self::Float
    }

    /// Whether Java converts it to `other` without a cast.
    pub fn widens_to(self, other: Self) -> bool {
        self == other || self < other && other != Self::Char
    }

    /// The type that both operands have once `operator` has promoted them. Two `char`s need no conversion.
    pub fn promoted(self, operator: Operator, right: Self) -> Self {
        match (self, right) {
            _ if operator.shifts() => self.clamp(Self::Int, Self::Long),
            (Self::Char, Self::Char) => Self::Char,
            _ => self.max(right).max(Self::Int),
        }
    }

    /// The `z` for which `z - e` is `-e`. With `0.0`, the negation of `0.0` would lose its sign.
    pub fn minuend(self) -> Value {
        match self {
            Self::Long => 0i64.into(),
            Self::Float => (-0f32).into(),
            Self::Double => (-0f64).into(),
            Self::Byte | Self::Short | Self::Char | Self::Int => 0.into(),
        }
    }

    /// The number of this type that Java's cast makes of `n`.
    pub fn of(self, n: i64) -> Value {
        match self {
            Self::Byte => i32::from(n as i8).into(),
            Self::Short => i32::from(n as i16).into(),
            Self::Char => (n as u16).into(),
            Self::Int => (n as i32).into(),
            Self::Long => n.into(),
            Self::Float => (n as f32).into(),
            Self::Double => (n as f64).into(),
        }
    }
}

impl fmt::Display for Numeric {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.word())
    }
}

impl From<i32> for Value {
    fn from(n: i32) -> Self {
        Self::Intg(Integer::Small(n.into()))
    }
}

macro_rules! number_from {
    ($($rust:ty => $variant:ident),*) => {$(
        impl From<$rust> for Value {
            fn from(n: $rust) -> Self {
                Self::Number(Number::$variant(n))
            }
        }
    )*};
}
number_from!(i64 => Long, u16 => Char, f32 => Float, f64 => Double);

impl Value {
    /// An `Integer` of at most 64 bits, a `long` or a `char`.
    pub fn integral(&self) -> Option<i64> {
        match self {
            Self::Intg(Integer::Small(n)) | Self::Number(Number::Long(n)) => Some(*n),
            Self::Number(Number::Char(c)) => Some((*c).into()),
            _ => None,
        }
    }

    /// A `float` or a `double`.
    pub fn fractional(&self) -> Option<f64> {
        match self {
            Self::Number(Number::Float(x)) => Some((*x).into()),
            Self::Number(Number::Double(x)) => Some(*x),
            _ => None,
        }
    }
}

/// The type of what `operator` gives for two operands of type `ty`, if it takes those.
pub fn result_type(operator: Operator, ty: Type) -> Option<Type> {
    let Some(numeric) = ty.numeric() else {
        return (ty == Type::Boolean && operator.is_logical()).then_some(ty);
    };
    let is_defined = numeric.is_integral() || !operator.is_logical() && !operator.shifts();
    is_defined.then(|| if operator.compares() { Type::Boolean } else { numeric.max(Numeric::Int).ty() })
}

/// `binop` where it is Java's: `None` unless the operands have one type, which the operator takes.
pub fn apply(operator: Operator, v1: &Value, v2: &Value) -> Option<Result<Value, Undefined>> {
    use Number::{Char, Double, Float, Long};
    match (v1, v2) {
        (Value::Intg(_), Value::Intg(_)) | (Value::Number(Char(_)), Value::Number(Char(_))) => {
            Some(on_integers(operator, v1.integral()?, v2.integral()?, Numeric::Int))
        }
        (Value::Number(Long(a)), Value::Number(Long(b))) => {
            Some(on_integers(operator, *a, *b, Numeric::Long))
        }
        (Value::Number(Float(a)), Value::Number(Float(b))) => on_fractions(operator, *a, *b).map(Ok),
        (Value::Number(Double(a)), Value::Number(Double(b))) => on_fractions(operator, *a, *b).map(Ok),
        (Value::Bool(a), Value::Bool(b)) if operator.is_logical() => Some(
            on_integers(operator, (*a).into(), (*b).into(), Numeric::Int).map(|v| Value::Bool(v == 1.into())),
        ),
        _ => None,
    }
}

fn compared<T: PartialOrd>(operator: Operator, a: T, b: T) -> Value {
    Value::Bool(match operator {
        Operator::Eq => a == b,
        Operator::Ne => a != b,
        Operator::Lt => a < b,
        Operator::Le => a <= b,
        Operator::Gt => a > b,
        _ => a >= b,
    })
}

fn on_integers(operator: Operator, a: i64, b: i64, numeric: Numeric) -> Result<Value, Undefined> {
    let width = if numeric == Numeric::Long { 64 } else { 32 };
    let distance = b & (width - 1);
    Ok(numeric.of(match operator {
        Operator::Add => a.wrapping_add(b),
        Operator::Sub => a.wrapping_sub(b),
        Operator::Mul => a.wrapping_mul(b),
        Operator::Div | Operator::Rem if b == 0 => return Err(Undefined::DivisionByZero),
        Operator::Div => a.wrapping_div(b),
        Operator::Rem => a.wrapping_rem(b),
        Operator::And => a & b,
        Operator::Or => a | b,
        Operator::Xor => a ^ b,
        Operator::ShiftLeft => a << distance,
        Operator::ShiftRight => a >> distance,
        Operator::ShiftUnsigned => ((a as u64 & u64::MAX >> (64 - width)) >> distance) as i64,
        _ => return Ok(compared(operator, a, b)),
    }))
}

fn on_fractions<T>(operator: Operator, a: T, b: T) -> Option<Value>
where
    T: Add<Output = T>
        + Sub<Output = T>
        + Mul<Output = T>
        + Div<Output = T>
        + Rem<Output = T>
        + PartialOrd
        + Into<Value>,
{
    Some(match operator {
        Operator::Add => (a + b).into(),
        Operator::Sub => (a - b).into(),
        Operator::Mul => (a * b).into(),
        Operator::Div => (a / b).into(),
        Operator::Rem => (a % b).into(),
        _ => return operator.compares().then(|| compared(operator, a, b)),
    })
}

/// `convert (T, v)`, for a number `v`. Unless an `Integer` `wraps`, it also stands for `long`, and takes as much of a
/// fraction as that does.
pub fn converted(v: &Value, to: Numeric, wraps: bool) -> Option<Value> {
    let x = match (v, to) {
        (Value::Intg(_), Numeric::Int) => return Some(v.clone()),
        (Value::Intg(n @ Integer::Big(_)), _) if to.is_integral() => return Some(to.of(n.wrapped())),
        (Value::Intg(n @ Integer::Big(_)), _) => n.big().to_f64()?,
        _ if let Some(n) = v.integral() => return Some(to.of(n)),
        _ => v.fractional()?,
    };
    // Rust's casts of fractions saturate, and make 0 of NaN, as Java's do.
    Some(match to {
        Numeric::Double => x.into(),
        Numeric::Float => (x as f32).into(),
        Numeric::Long => (x as i64).into(),
        Numeric::Int if !wraps => Value::Intg(Integer::Small(x as i64)),
        Numeric::Byte | Numeric::Short | Numeric::Char | Numeric::Int => to.of((x as i32).into()),
    })
}

/// `Cast T e`. An integer literal is simply written in its new type.
pub fn conversion(e: Term, to: Numeric, wraps: bool, span: &Span) -> Term {
    let literal = e.value().filter(|v| matches!(v, Value::Intg(_) | Value::Number(Number::Long(_))));
    match literal.and_then(|v| converted(v, to, wraps)) {
        Some(v) => Expr::new(Kind::Val(v), span),
        None => Form::Convert(to).of([e], span),
    }
}

impl Redex<'_, '_> {
    pub(super) fn convert(&mut self, to: Numeric, v: &Value) -> Contraction {
        let new = converted(v, to, self.program.options.wraps())
            .ok_or_else(|| stuck(RedConvert, Premise::IsInteger(v.clone())))?;
        self.recorder.given(|| format!("convert ({}, {v}) = ⌊{new}⌋", to.ty()));
        Ok((RedConvert, Effect::Value(new)))
    }
}

impl Checker<'_, '_> {
    /// WTConvert, for an operand that has been checked.
    pub fn convert(&mut self, to: Numeric, operand: &Term, (e, found): (Term, Found)) -> (Kind, Found) {
        if found.and_then(Type::numeric).is_none() {
            self.below(operand, found, Type::Integer, || Role::Integer {
                rule: "WTConvert",
                what: "a conversion",
            });
        }
        (Form::Convert(to).kind([e]), Some(to.ty().of_values()))
    }
}

impl RuntimeChecker<'_, '_> {
    /// `P,E,h ⊢ e : T` for a `T` that is a type of numbers, or is `Nothing`.
    pub fn number(&mut self, at: &At, env: &Environment, e: &Term) -> Typing {
        self.check(env, e).and_then(|found| match found {
            Type::Integer | Type::Number(_) | Type::Nothing => Ok(found),
            other => self.widens(at, other, Type::Integer),
        })
    }

    /// WTrtBinOpAdd and WTrtBinOpPrim. An operand that can only throw has the type of the other.
    pub fn arithmetic(
        &mut self,
        env: &Environment,
        at: &mut At,
        operator: Operator,
        es: [&Term; 2],
    ) -> Typing {
        at.by("WTrtBinOpAdd");
        let mut ty = Type::Nothing;
        for e in es {
            let found = self.check(env, e)?;
            let fits = ty == Type::Nothing && (found == ty || result_type(operator, found).is_some());
            ty = if fits {
                found
            } else {
                self.widens(at, found, if ty == Type::Nothing { Type::Integer } else { ty })?;
                ty
            };
        }
        match result_type(operator, ty) {
            Some(result) if ty != Type::Integer => at.gives("WTrtBinOpPrim", result),
            result => Ok(result.unwrap_or(if operator.compares() { Type::Boolean } else { Type::Nothing })),
        }
    }
}
