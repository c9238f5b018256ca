//! The members of `System`, `Math` and a few more classes that become forms of Jinja, and no calls.

use super::Checker;
use super::places::faulty;
use crate::calculus::integer::Integer;
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::java::errors::{self, Role};
use crate::languages::jinja::java::syntax::{self, Form as Written};
use crate::languages::jinja::java::typed::{Callee, Expression, Form, Function};
use crate::languages::jinja::java::types::Type;
use crate::syntax::{Name, Named, Span};

const OF_SYSTEM: &str = "it has `System.out.print(x)`, `println(x)` and `println()`";
const OF_MATH: &str = "`Math` has `abs(a)`, `min(a, b)` and `max(a, b)`";

impl Checker<'_> {
    /// The class of the library that `e` names, unless the program has something of that name.
    fn library_class(&self, e: &syntax::Expression) -> Option<&'static str> {
        let Written::Name(name) = *e.form else { return None };
        let is_own = self.knows(name) || self.table.declares(self.table.resolve(name, &self.header));
        (!is_own).then(|| name.as_str())
    }

    /// `Integer.MAX_VALUE` and its like. Any other field of `System` or `Math` is refused.
    pub(super) fn bound(
        &mut self,
        object: &syntax::Expression,
        name: &Named,
        span: &Span,
    ) -> Option<Expression> {
        let (value, is_long) = match (self.library_class(object)?, name.name.as_str()) {
            ("Integer", "MAX_VALUE") => (i32::MAX.into(), false),
            ("Integer", "MIN_VALUE") => (i32::MIN.into(), false),
            ("Long", "MAX_VALUE") => (i64::MAX, true),
            ("Long", "MIN_VALUE") => (i64::MIN, true),
            ("System", _) => return Some(self.lacking(span, OF_SYSTEM)),
            ("Math", _) => return Some(self.lacking(span, OF_MATH)),
            _ => return None,
        };
        Some(self.number(&Integer::Small(value), is_long, span))
    }

    fn lacking(&mut self, span: &Span, help: &str) -> Expression {
        self.report(errors::not_in_the_library(span.text(), span).help(help));
        faulty(Name::new(span.text()), span)
    }

    /// A call on `System`, `System.out` or `Math`.
    pub(super) fn intrinsic(
        &mut self,
        object: &syntax::Expression,
        name: &Named,
        arguments: &[syntax::Expression],
        span: &Span,
    ) -> Option<Expression> {
        let owner = match &*object.form {
            Written::Field { object, name }
                if name.name.as_str() == "out" && self.library_class(object)? == "System" =>
            {
                "out"
            }
            _ => self.library_class(object).filter(|class| ["System", "Math"].contains(class))?,
        };
        let (function, whole) = (name.name.as_str(), object.span.to(&name.span));
        Some(match (owner, function, arguments.len()) {
            ("out", "print", 1) | ("out", "println", 0 | 1) => {
                let text = arguments.first().map(|e| self.expression(e)).map(|e| self.text(e));
                Expression::new(Form::Print { text, ends_line: function == "println" }, Type::Void, span)
            }
            ("Math", "abs", 1) => self.math(Function::Abs, arguments, span),
            ("Math", "min", 2) => self.math(Function::Min, arguments, span),
            ("Math", "max", 2) => self.math(Function::Max, arguments, span),
            ("out", "print" | "println", given) | ("Math", "abs" | "min" | "max", given) => {
                self.report(errors::intrinsic_arity(
                    &whole,
                    if matches!(function, "min" | "max") { 2 } else { 1 },
                    given,
                ));
                faulty(name.name, span)
            }
            _ => self.lacking(&whole, if owner == "Math" { OF_MATH } else { OF_SYSTEM }),
        })
    }

    fn math(&mut self, function: Function, arguments: &[syntax::Expression], span: &Span) -> Expression {
        let arguments: Vec<_> = arguments.iter().map(|e| self.expression(e)).collect();
        let ty = arguments.iter().fold(Type::Int, |ty, e| ty.promoted(e.ty));
        let arguments = arguments
            .into_iter()
            .map(|e| self.assigned(e, ty, Role::Part("WTCall", "this argument")))
            .collect();
        Expression::new(Form::Math { function, arguments }, ty, span)
    }

    /// `new String(s)` is `s.toString() + ""`, which throws on `null` and makes a string with an identity of its own.
    pub(super) fn new_string(&mut self, arguments: &[syntax::Expression], span: &Span) -> Expression {
        let string = self.table.string();
        let empty = || Expression::value(Value::constant_string(""), string, &Span::nowhere());
        let mut arguments: Vec<_> = arguments.iter().map(|e| self.expression(e)).collect();
        let original = arguments.pop().unwrap_or_else(empty);
        let class = string.class().and_then(|class| self.table.class(class));
        let method = class.and_then(|class| class.methods.get(&Name::new("toString"))?.first().cloned());
        let Some(method) = method.filter(|_| arguments.is_empty() && original.ty == string) else {
            return self.lacking(span, "a string is made from another, as in `new String(s)`");
        };
        let call =
            Form::Call { callee: Callee::Object(original), method, name_span: span.clone(), arguments };
        Expression::new(
            Form::Join { left: Expression::new(call, string, span), right: empty() },
            string,
            span,
        )
    }
}
