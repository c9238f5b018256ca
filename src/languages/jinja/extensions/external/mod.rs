//! The methods that are built in: one rule for all of them, and one table, as in JinjaThreads. Where the table gives no
//! result, the method's body runs as any other, and that is how a built-in method throws.

mod arrays;
mod boxes;
mod characters;
mod faults;
mod format;
mod math;
mod objects;
mod regex;
mod streams;
mod strings;
mod world;

use super::numbers;
use super::strings::{mind_length, printing};
use super::{Blocked, Contraction, Effect, Redex};
use crate::calculus::integer::Integer;
use crate::languages::jinja::ast::{Addr, Value};
use crate::languages::jinja::heap::Heap;
use crate::languages::jinja::program::{Method, Program};
use crate::languages::jinja::rules::Rule::RedBuiltInCall;
use crate::syntax::Diagnostic;

pub type Native = fn(&Call) -> Outcome;
pub type Outcome = Result<Effect, Failure>;

pub enum Failure {
    /// The table has no result for these operands.
    Declined,
    Blocked(Box<Blocked>),
}

pub struct Call<'a> {
    pub program: &'a Program,
    pub heap: &'a Heap,
    /// The receiver, unless the method is static, and then the arguments.
    pub operands: &'a [Value],
}

/// The entry for all the methods of this name in `class`, which tells them apart by their operands.
pub fn native(class: &str, method: &str) -> Option<Native> {
    let tables = [
        arrays::native,
        boxes::native,
        characters::native,
        format::native,
        math::native,
        objects::native,
        regex::native,
        streams::native,
        strings::native,
        world::native,
    ];
    tables.iter().find_map(|table| table(class, method))
}

/// The error, if a `constant` given for a `parameter` of this name needs something that the library lacks.
pub fn refusal(parameter: &str, constant: &[u16]) -> Option<Diagnostic> {
    let fault = match parameter {
        "format" => format::pieces(constant).err()?,
        "regex" => regex::check(constant).err()?,
        _ => return None,
    };
    match fault.into() {
        Failure::Blocked(blocked) => {
            if let Blocked::Limit(error) = *blocked {
                Some(error)
            } else {
                None
            }
        }
        Failure::Declined => None,
    }
}

/// Whether the entry of `method` takes constant time, whatever its operands, so that a machine need not count its cost.
pub fn is_instant(method: &Method) -> bool {
    let owner = method.owner.as_str();
    let name = method.declaration.name.name.as_str();
    matches!(
        (owner.rsplit('.').next().unwrap_or(owner), name),
        ("Math" | "Character" | "Random", _) | ("String", "length" | "isEmpty" | "charAt")
    )
}

impl From<Box<Blocked>> for Failure {
    fn from(blocked: Box<Blocked>) -> Self {
        Self::Blocked(blocked)
    }
}

impl From<bool> for Value {
    fn from(b: bool) -> Self {
        Self::Bool(b)
    }
}

/// Each way to get the operand at `i` declines if that is something else, such as `null`.
impl<'a> Call<'a> {
    fn operand<T>(&self, i: usize, get: impl FnOnce(&'a Value) -> Option<T>) -> Result<T, Failure> {
        self.operands.get(i).and_then(get).ok_or(Failure::Declined)
    }

    /// Also of an `int` or a `char`, and the lowest 64 bits of an unbounded integer.
    pub fn long(&self, i: usize) -> Result<i64, Failure> {
        self.operand(i, |v| {
            v.integral().or_else(|| if let Value::Intg(n) = v { Some(n.wrapped()) } else { None })
        })
    }

    pub fn int(&self, i: usize) -> Result<i32, Failure> {
        self.long(i).map(|n| n as i32)
    }

    /// Declines a negative one too.
    pub fn index(&self, i: usize) -> Result<usize, Failure> {
        self.operand(i, |v| v.integral()?.try_into().ok())
    }

    /// Also of a `float`.
    pub fn double(&self, i: usize) -> Result<f64, Failure> {
        self.operand(i, Value::fractional)
    }

    pub fn char(&self, i: usize) -> Result<u16, Failure> {
        self.operand(
            i,
            |v| if let Value::Number(numbers::Number::Char(unit)) = v { Some(*unit) } else { None },
        )
    }

    pub fn truth(&self, i: usize) -> Result<bool, Failure> {
        self.operand(i, |v| if let Value::Bool(b) = v { Some(*b) } else { None })
    }

    pub fn string(&self, i: usize) -> Result<&'a [u16], Failure> {
        self.operand(i, |v| if let Value::Str(chars) = v { Some(&*chars.units) } else { None })
    }

    pub fn object(&self, i: usize) -> Result<Addr, Failure> {
        self.operand(i, |v| if let Value::Addr(a) = v { Some(*a) } else { None })
    }

    /// The result `v`. Where integers are unbounded, a `long` is one of those.
    pub fn gives(&self, v: impl Into<Value>) -> Outcome {
        Ok(Effect::Value(match v.into() {
            Value::Number(numbers::Number::Long(n)) if !self.program.options.wraps() => {
                Value::Intg(Integer::Small(n))
            }
            Value::Str(chars) => mind_length(chars.units.len()).map(|()| Value::Str(chars))?,
            v => v,
        }))
    }

    pub fn prints(&self, units: &[u16], is_error: bool) -> Outcome {
        Ok(printing(self.heap, units, is_error)?)
    }
}

impl Redex<'_, '_> {
    /// RedBuiltInCall, if `method` is built in and has a result for these `operands`.
    pub fn external(&mut self, method: &Method, operands: &[Value]) -> Option<Contraction> {
        match method.declaration.native?(&Call { program: self.program, heap: self.heap, operands }) {
            Ok(effect) => Some(Ok((RedBuiltInCall, effect))),
            Err(Failure::Blocked(blocked)) => Some(Err(blocked)),
            Err(Failure::Declined) => None,
        }
    }
}
