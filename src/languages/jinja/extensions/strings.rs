//! Strings, which are values and not objects, and the output.

use std::borrow::Cow;
use std::rc::Rc;

use super::Blocked;
use super::exceptions::exception_text;
use super::{Contraction, Effect, Redex};
use crate::calculus::integer::{self, Operator};
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::rules::Rule::*;
use crate::syntax::{Diagnostic, count};
use crate::text::{Printer, Style};

const MOST_MEGABYTES: usize = 10;
const MOST_OUTPUT_MEGABYTES: usize = 16;

/// Counts towards the memory in use for as long as it lives.
#[derive(Debug)]
pub struct Chars {
    pub text: Box<str>,
    /// Whether it is a constant. Those with the same text are one string, and any other is only itself.
    is_constant: bool,
}

impl Chars {
    pub fn print(&self, out: &mut Printer) {
        let text = &self.text;
        let start = || {
            format!(
                "{}… ({})",
                Value::quoted(&text[..text.floor_char_boundary(20)]),
                count(text.len(), "byte")
            )
        };
        out.abridged(text.len(), |out| out.styled(Value::quoted(text), Style::Literal), start);
    }
}

/// Only [`Value::is`] sees the identity of a string.
impl PartialEq for Chars {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Eq for Chars {}

impl Drop for Chars {
    fn drop(&mut self) {
        integer::release(self.text.len());
    }
}

impl Value {
    /// A new one.
    pub fn string(text: impl Into<Box<str>>) -> Self {
        Self::chars(text.into(), false)
    }

    pub fn constant_string(text: impl Into<Box<str>>) -> Self {
        Self::chars(text.into(), true)
    }

    fn chars(text: Box<str>, is_constant: bool) -> Self {
        integer::hold(text.len());
        Self::Str(Rc::new(Chars { text, is_constant }))
    }

    /// Java's `==`.
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Str(a), Self::Str(b)) => Rc::ptr_eq(a, b) || a.is_constant && b.is_constant && a == b,
            _ => self == other,
        }
    }

    /// What `+` joins and `print` writes, but for an object.
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Str(chars) => Cow::Borrowed(&chars.text),
            Self::Intg(n) => n.decimal(&mut itoa::Buffer::new()).to_owned().into(),
            Self::Long(n) => n.to_string().into(),
            Self::Bool(b) => if *b { "true" } else { "false" }.into(),
            Self::Null => "null".into(),
            Self::Unit => "unit".into(),
            Self::Addr(a) => format!("addr {a}").into(),
        }
    }

    /// The memory that it holds beyond itself.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Intg(n) => n.bytes(),
            Self::Str(chars) => chars.text.len(),
            Self::Unit | Self::Null | Self::Bool(_) | Self::Long(_) | Self::Addr(_) => 0,
        }
    }
}

fn within(bytes: usize, megabytes: usize, what: &str) -> Result<(), Box<Blocked>> {
    let limit = || {
        Diagnostic::error("limit", format!("stopped at the limit of {megabytes} megabytes {what}"))
            .help("that limit is fixed; look for a loop that does not end")
    };
    if bytes > megabytes * 1_000_000 { Err(Blocked::Limit(limit()).into()) } else { Ok(()) }
}

impl Redex<'_, '_> {
    /// `text v`.
    fn text<'v>(&self, v: &'v Value) -> Cow<'v, str> {
        let Value::Addr(a) = v else { return v.text() };
        exception_text(self.program, self.heap, *a)
            .unwrap_or_else(|| format!("{}@{a}", self.heap.type_at(*a)))
            .into()
    }

    pub(super) fn join(&mut self, v1: &Value, v2: &Value, is_constant: bool) -> Contraction {
        let parts = [v1, v2].map(|v| self.text(v));
        within(parts[0].len() + parts[1].len(), MOST_MEGABYTES, "in one string")?;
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
        let text = self.printable(self.text(v).into())?;
        self.recorder.given(|| format!("out′ = out @ {}", Value::string(&*text)));
        Ok((RedPrint, Effect::Print(text)))
    }

    /// `text`, if the output has room for it.
    pub(super) fn printable(&self, text: String) -> Result<String, Box<Blocked>> {
        within(self.heap.output().len() + text.len(), MOST_OUTPUT_MEGABYTES, "of output").map(|()| text)
    }
}
