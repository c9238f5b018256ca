//! The methods that have no body: one rule for all of them, and one table, as in JinjaThreads.

use super::exceptions::{exception_text, is_throwable, java_name, pending_message};
use super::{Contraction, Effect, Redex, stuck};
use crate::calculus::integer::Integer;
use crate::languages::jinja::ast::{SYSTEM_EXCEPTIONS, Value};
use crate::languages::jinja::program::Method;
use crate::languages::jinja::rules::Rule::RedBuiltInCall;
use crate::languages::jinja::stuck::Premise;

impl Redex<'_, '_> {
    pub fn external(&mut self, method: &Method, this: &Value, arguments: &[Value]) -> Contraction {
        let (program, heap, name) = (self.program, self.heap, method.declaration.name.name);
        let length = |text: &str| if text.is_ascii() { text.len() } else { text.encode_utf16().count() };
        let effect = match (name.as_str().trim_end_matches('\''), this, arguments) {
            ("length", Value::Str(chars), []) => {
                Effect::Value(Value::Intg(Integer::Small(length(&chars.text) as i64)))
            }
            ("isEmpty", Value::Str(chars), []) => Effect::Value(Value::Bool(chars.text.is_empty())),
            ("equals", _, [other]) => Effect::Value(Value::Bool(this == other)),
            ("toString", Value::Addr(a), []) => {
                let text = exception_text(program, heap, *a).filter(|_| !is_throwable(program, heap, *a));
                Effect::Value(Value::string(
                    text.unwrap_or_else(|| format!("{}@{a}", java_name(program, heap.type_at(*a)))),
                ))
            }
            ("className", Value::Addr(a), []) => {
                Effect::Value(Value::string(java_name(program, heap.type_at(*a))))
            }
            ("noteCalls", Value::Addr(exception), []) => Effect::NoteCalls { exception: *exception },
            ("report", Value::Addr(exception), [heading, outer]) => {
                let outer = if let Value::Addr(a) = outer { Some(*a) } else { None };
                Effect::Report {
                    heading: self.printable(format!("{}\n", heading.text()))?,
                    exception: *exception,
                    outer,
                }
            }
            ("caught", Value::Addr(a), []) if is_throwable(program, heap, *a) => {
                let is_copied = *a < SYSTEM_EXCEPTIONS.len() && heap.new_addr(heap.class_of(*a)).is_some();
                Effect::Catch { exception: *a, is_copied, message: pending_message(program, heap, *a) }
            }
            ("toString" | "caught", _, []) => Effect::Value(this.clone()),
            _ => {
                return Err(stuck(RedBuiltInCall, Premise::SeesMethod { class: method.owner, method: name }));
            }
        };
        Ok((RedBuiltInCall, effect))
    }
}
