//! Strings, which are values and not objects, and the output.

use std::borrow::Cow;
use std::rc::Rc;

use super::library::{MESSAGE, java_name};
use super::{Contraction, Effect, Redex};
use crate::calculus::integer::{self, Integer};
use crate::languages::jinja::ast::{Addr, DIVISION_BY_ZERO, Value};
use crate::languages::jinja::machine::heap::Heap;
use crate::languages::jinja::program::Program;
use crate::languages::jinja::rules::Rule::*;
use crate::languages::jinja::small_step::NoStep;
use crate::syntax::{Diagnostic, Name};

const MOST_MEGABYTES: usize = 10;
const MOST_OUTPUT_MEGABYTES: usize = 16;

/// Counts towards the memory in use for as long as it lives.
#[derive(PartialEq, Eq, Debug)]
pub struct Chars {
    pub text: Box<str>,
}

impl Drop for Chars {
    fn drop(&mut self) {
        integer::release(self.text.len());
    }
}

impl Value {
    pub fn string(text: impl Into<Box<str>>) -> Self {
        let text = text.into();
        integer::hold(text.len());
        Self::Str(Rc::new(Chars { text }))
    }

    /// The memory that it holds beyond itself.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Intg(n) => n.bytes(),
            Self::Str(chars) => chars.text.len(),
            Self::Unit | Self::Null | Self::Bool(_) | Self::Addr(_) => 0,
        }
    }
}

/// `text v`: what `+` joins and `print` writes.
fn text<'v>(program: &Program, heap: &Heap, v: &'v Value) -> Cow<'v, str> {
    match v {
        Value::Str(chars) => Cow::Borrowed(&chars.text),
        Value::Intg(n) => n.decimal(&mut itoa::Buffer::new()).to_owned().into(),
        Value::Bool(b) => if *b { "true" } else { "false" }.into(),
        Value::Null => "null".into(),
        Value::Unit => "unit".into(),
        Value::Addr(a) => match (java_name(program, heap.class_of(*a)), message(heap, *a)) {
            (Some(name), Value::Str(message)) => format!("{name}: {}", message.text),
            (Some(name), _) => name,
            (None, _) => format!("{}@{a}", heap.type_at(*a)),
        }
        .into(),
    }
}

/// That with which the exception at `a` was made.
pub fn given_message(heap: &Heap, a: Addr) -> Option<String> {
    let Value::Str(chars) = heap.field(a, heap.class_of(a).fields.get(&*MESSAGE)?.index) else { return None };
    Some(chars.text.to_string())
}

fn message(heap: &Heap, a: Addr) -> Value {
    let worded = || (heap.class_of(a).name == *DIVISION_BY_ZERO).then(|| "/ by zero".into());
    given_message(heap, a).or_else(worded).map_or(Value::Null, Value::string)
}

/// The result of a method that has no body, unless it is not defined on these values.
pub fn built_in(
    program: &Program,
    heap: &Heap,
    method: Name,
    this: &Value,
    arguments: &[Value],
) -> Option<Value> {
    let length = |text: &str| if text.is_ascii() { text.len() } else { text.encode_utf16().count() };
    Some(match (method.as_str().trim_end_matches('\''), this, arguments) {
        ("length", Value::Str(chars), []) => Value::Intg(Integer::Small(length(&chars.text) as i64)),
        ("isEmpty", Value::Str(chars), []) => Value::Bool(chars.text.is_empty()),
        ("equals", _, [other]) => Value::Bool(this == other),
        ("toString", _, []) => Value::string(text(program, heap, this)),
        ("getMessage", Value::Addr(a), []) => message(heap, *a),
        ("getMessage", _, []) => Value::Null,
        _ => return None,
    })
}

fn within(bytes: usize, megabytes: usize, what: &str) -> Result<(), Box<NoStep>> {
    let limit = || {
        Diagnostic::error("limit", format!("stopped at the limit of {megabytes} megabytes {what}"))
            .help("that limit is fixed; look for a loop that does not end")
    };
    if bytes > megabytes * 1_000_000 { Err(NoStep::Limit(limit()).into()) } else { Ok(()) }
}

impl Redex<'_> {
    pub(super) fn join(&mut self, v1: &Value, v2: &Value) -> Contraction {
        let parts = [v1, v2].map(|v| text(self.program, self.heap, v));
        within(parts[0].len() + parts[1].len(), MOST_MEGABYTES, "in one string")?;
        let v = Value::string(parts.concat());
        self.given(|| format!("binop (+, {v1}, {v2}) = ⌊{v}⌋"));
        Ok((RedBinOp, Effect::Value(v)))
    }

    pub(super) fn print(&mut self, v: &Value) -> Contraction {
        let text = text(self.program, self.heap, v);
        within(self.heap.output().len() + text.len(), MOST_OUTPUT_MEGABYTES, "of output")?;
        self.given(|| format!("out′ = out @ {}", Value::string(&*text)));
        Ok((RedPrint, Effect::Print(text.into())))
    }
}
