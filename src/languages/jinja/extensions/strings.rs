//! Strings, which are values and not objects, and the output.

use std::borrow::Cow;
use std::rc::Rc;

use super::Blocked;
use super::exceptions::exception_text;
use super::literals::quoted;
use super::numbers::Number;
use super::{Contraction, Effect, Redex};
use crate::calculus::integer::{self, Operator};
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::heap::Heap;
use crate::languages::jinja::rules::Rule::*;
use crate::syntax::{Diagnostic, count};
use crate::text::{Printer, Style};

pub const MOST_CHARACTERS: usize = 10_000_000;
const MOST_OUTPUT_MEGABYTES: usize = 16;

/// Counts towards the memory in use for as long as it lives.
#[derive(Debug)]
pub struct Chars {
    /// In UTF-16, which Java's indices count. A surrogate may lack its other half.
    pub units: Box<[u16]>,
    /// Whether it is a constant. Those with the same text are one string, and any other is only itself.
    is_constant: bool,
}

impl Chars {
    pub fn print(&self, out: &mut Printer) {
        let units = &self.units;
        let start = || {
            format!("{}… ({})", quoted(&units[..units.len().min(20)], '"'), count(units.len(), "character"))
        };
        out.abridged(units.len(), |out| out.styled(quoted(units, '"'), Style::Literal), start);
    }
}

/// Only [`Value::is`] sees the identity of a string.
impl PartialEq for Chars {
    fn eq(&self, other: &Self) -> bool {
        self.units == other.units
    }
}

impl Eq for Chars {}

impl Drop for Chars {
    fn drop(&mut self) {
        integer::release(size_of_val(&*self.units));
    }
}

impl Value {
    /// A new one.
    pub fn string(text: &str) -> Self {
        Self::chars(text.encode_utf16().collect(), false)
    }

    pub fn constant_string(text: &str) -> Self {
        Self::chars(text.encode_utf16().collect(), true)
    }

    pub fn constant_units(units: Vec<u16>) -> Self {
        Self::chars(units.into(), true)
    }

    fn chars(units: Box<[u16]>, is_constant: bool) -> Self {
        integer::hold(size_of_val(&*units));
        Self::Str(Rc::new(Chars { units, is_constant }))
    }

    /// Java's `==`.
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Str(a), Self::Str(b)) => Rc::ptr_eq(a, b) || a.is_constant && b.is_constant && a == b,
            _ => self == other,
        }
    }

    /// What `+` joins and `print` writes, but for an object.
    pub fn text(&self) -> String {
        match self {
            Self::Str(chars) => decoded(&chars.units),
            Self::Intg(n) => n.decimal(&mut itoa::Buffer::new()).into(),
            Self::Number(n) => n.text(),
            Self::Bool(b) => b.to_string(),
            Self::Null => "null".into(),
            Self::Unit => "unit".into(),
            Self::Addr(a) => format!("addr {a}"),
        }
    }

    /// The same in UTF-16.
    pub fn units(&self) -> Cow<'_, [u16]> {
        match self {
            Self::Str(chars) => Cow::Borrowed(&chars.units),
            Self::Number(Number::Char(unit)) => Cow::Borrowed(std::slice::from_ref(unit)),
            _ => self.text().encode_utf16().collect(),
        }
    }

    /// The memory that it holds beyond itself.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Intg(n) => n.bytes(),
            Self::Str(chars) => size_of_val(&*chars.units),
            Self::Unit | Self::Null | Self::Bool(_) | Self::Number(_) | Self::Addr(_) => 0,
        }
    }
}

impl From<&[u16]> for Value {
    fn from(units: &[u16]) -> Self {
        Self::chars(units.into(), false)
    }
}

impl From<Vec<u16>> for Value {
    fn from(units: Vec<u16>) -> Self {
        Self::chars(units.into(), false)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::string(text)
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::string(&text)
    }
}

/// Like Java, it has a `?` for half a surrogate pair.
pub fn decoded(units: &[u16]) -> String {
    char::decode_utf16(units.iter().copied()).map(|c| c.unwrap_or('?')).collect()
}

fn limit(what: String) -> Box<Blocked> {
    let error = Diagnostic::error("limit", format!("stopped at the limit of {what}"));
    Blocked::Limit(error.help("that limit is fixed; look for a loop that does not end")).into()
}

/// Fails if no string may have this `length`.
pub fn mind_length(length: usize) -> Result<(), Box<Blocked>> {
    let too_long = || limit(format!("{} in one string", count(MOST_CHARACTERS, "character")));
    if length > MOST_CHARACTERS { Err(too_long()) } else { Ok(()) }
}

/// Printing `units`, if the output has room for them. The first half of a surrogate pair waits for the second.
pub fn printing(heap: &Heap, units: &[u16], is_error: bool) -> Result<Effect, Box<Blocked>> {
    let mut units: Vec<u16> = heap.notes.half.into_iter().chain(units.iter().copied()).collect();
    let half = units.pop_if(|unit| (0xd800..0xdc00).contains(unit));
    let text = decoded(&units);
    mind_output(heap, &text).map(|()| Effect::Print { text, is_error, half })
}

/// Fails if the output has no room for `text`.
pub fn mind_output(heap: &Heap, text: &str) -> Result<(), Box<Blocked>> {
    let is_full = heap.output().len() + text.len() > MOST_OUTPUT_MEGABYTES * 1_000_000;
    if is_full { Err(limit(format!("{MOST_OUTPUT_MEGABYTES} megabytes of output"))) } else { Ok(()) }
}

impl Redex<'_, '_> {
    /// `text v`.
    fn text<'v>(&self, v: &'v Value) -> Cow<'v, [u16]> {
        let Value::Addr(a) = v else { return v.units() };
        let text = exception_text(self.program, self.heap, *a);
        text.unwrap_or_else(|| format!("{}@{a}", self.heap.type_at(*a))).encode_utf16().collect()
    }

    pub(super) fn join(&mut self, v1: &Value, v2: &Value, is_constant: bool) -> Contraction {
        let parts = [v1, v2].map(|v| self.text(v));
        mind_length(parts[0].len() + parts[1].len())?;
        let v = Value::chars(parts.concat().into(), is_constant);
        self.recorder.given(|| format!("binop (+, {v1}, {v2}) = ⌊{v}⌋"));
        Ok((RedBinOp, Effect::Value(v)))
    }

    pub(super) fn same(&mut self, operator: Operator, v1: &Value, v2: &Value) -> Contraction {
        let v = Value::Bool(v1.is(v2) == (operator == Operator::Eq));
        if v1 == v2 && !v1.is(v2) {
            self.recorder.given(|| "these are two strings with the same text, and Java compares identities");
        }
        self.recorder.given(|| format!("binop ({}, {v1}, {v2}) = ⌊{v}⌋", operator.symbol()));
        Ok((RedBinOp, Effect::Value(v)))
    }

    pub(super) fn print(&mut self, v: &Value) -> Contraction {
        let units = self.text(v);
        let effect = printing(self.heap, &units, false)?;
        self.recorder.given(|| format!("out′ = out @ {}", Value::from(&*units)));
        Ok((RedPrint, effect))
    }
}
