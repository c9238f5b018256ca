//! Java's conversions: of a value that is assigned or passed, by a cast, and of the branches of a choice.

use super::Checker;
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::extensions::numbers::{self, Numeric};
use crate::languages::jinja::java::errors::{self, Role};
use crate::languages::jinja::java::syntax::{self, TypeName};
use crate::languages::jinja::java::typed::{Expression, Form};
use crate::languages::jinja::java::types::{Conversion, Type};
use crate::languages::jinja::java::warnings;
use crate::syntax::Span;

/// Whether `e` is a constant that a `byte`, a `short` or a `char` of type `to` can hold.
fn is_small_enough(e: &Expression, to: Type) -> bool {
    let n = e.constant.as_ref().and_then(Value::integral).filter(|_| e.ty.numeric() <= Some(Numeric::Int));
    n.zip(to.numeric()).is_some_and(|(n, to)| to < Numeric::Int && to.of(n).integral() == Some(n))
}

impl Checker<'_> {
    /// `e`, as a value for a place of type `expected`.
    pub(super) fn assigned(&mut self, e: Expression, expected: Type, role: Role) -> Expression {
        if let Form::Switch { is_open: true, .. } = *e.form {
            return self.closed(e, expected, role);
        }
        let is_narrowed =
            !matches!(role, Role::Argument(..)) && is_small_enough(&e, self.table.unboxed(expected));
        match self.table.conversion(e.ty, expected) {
            _ if is_narrowed => {}
            Some(Conversion::Widening | Conversion::Boxing) => {}
            // A literal that is too large has its warning already.
            Some(Conversion::Narrowing)
                if self.faults.last().is_some_and(|last| last.span.as_ref() == Some(&e.span)) => {}
            Some(Conversion::Narrowing) => {
                self.faults.push(warnings::lossy(&e.span, self.table.program.options.wraps()))
            }
            None => {
                let is_slip = expected == Type::Boolean
                    && matches!(&*e.form, Form::Assign(own) if own.update.is_none());
                let error = errors::mismatch(self.table, &e, expected, role);
                self.report(error.prefer_help(is_slip.then(|| "`=` assigns; `==` compares".into())));
                return e;
            }
        }
        self.converted(e, expected)
    }

    /// `e` as a number of type `to`, in a box or out of one. Any other conversion takes no step.
    pub(super) fn converted(&mut self, e: Expression, to: Type) -> Expression {
        let span = e.span.clone();
        match (e.ty, to) {
            (Type::Number(from), Type::Number(numeric)) if from != numeric => {
                let constant = e.constant.as_ref().and_then(|v| self.constant_as(v, to));
                Expression::new(Form::Convert(e), to, &span).with_constant(constant)
            }
            (Type::Number(_) | Type::Boolean, Type::Class(_)) => {
                let e = match self.table.unboxed(to) {
                    inside @ Type::Number(_) => self.converted(e, inside),
                    _ => e,
                };
                self.library_call(self.table.boxed(e.ty), "valueOf", None, vec![e], &span)
            }
            (Type::Class(_), Type::Number(_) | Type::Boolean) if self.table.unboxed(e.ty) != e.ty => {
                let inside = self.library_call(
                    e.ty,
                    &format!("{}Value", self.table.unboxed(e.ty)),
                    Some(e),
                    Vec::new(),
                    &span,
                );
                self.converted(inside, to)
            }
            _ => e,
        }
    }

    /// The number `v` as one of type `to`.
    pub(super) fn constant_as(&self, v: &Value, to: Type) -> Option<Value> {
        numbers::converted(v, self.table.in_jinja(to.numeric()?), self.table.program.options.wraps())
    }

    /// What is in `e`, if that is a box.
    pub(super) fn unboxed(&mut self, e: Expression) -> Expression {
        let inside = self.table.unboxed(e.ty);
        self.converted(e, inside)
    }

    /// A cast or an `instanceof` only goes up or down.
    pub(super) fn are_related(&mut self, operand: &Expression, to: Type) -> bool {
        let holds = self.table.larger(operand.ty, to).is_some();
        if !holds {
            self.report(errors::cast(self.table, operand, to));
        }
        holds
    }

    pub(super) fn cast(
        &mut self,
        written: &TypeName,
        operand: &syntax::Expression,
        span: &Span,
    ) -> Expression {
        let (operand, to) = (self.expression(operand), self.ty("WTCast", written));
        let (from, boxed) = (operand.ty, self.table.boxed(to));
        let is_conversion = from.numeric().and(to.numeric()).is_some()
            || self.table.conversion(from, to) == Some(Conversion::Boxing);
        if is_conversion && from == to {
            return operand;
        } else if is_conversion {
            let cuts_nothing = (from, to) == (Type::LONG, Type::INT)
                && !self.table.program.options.wraps()
                && !self.header.is_library;
            self.faults.extend(cuts_nothing.then(|| warnings::cuts_nothing_off(&written.span)));
            let mut e = self.converted(operand, to);
            e.span = span.clone();
            return if e.ty == to { e } else { Expression::new(Form::Cast(e), to, span) };
        } else if to.is_primitive() && from.class().is_some() && self.table.is_subtype(boxed, from) {
            return self.converted(Expression::new(Form::Cast(operand), boxed, span), to);
        }
        self.are_related(&operand, to);
        let constant = operand.constant.clone().filter(|_| from == to);
        Expression::new(Form::Cast(operand), to, span).with_constant(constant)
    }

    /// The type of a `?:` or a `switch` that yields one of these.
    pub(super) fn common_type(&self, es: &[&Expression]) -> Option<Type> {
        let (table, first) = (self.table, es.first()?.ty);
        let inside = || es.iter().map(|e| table.unboxed(e.ty));
        if es.iter().any(|e| e.ty == Type::Unknown) {
            Some(Type::Unknown)
        } else if es.iter().all(|e| e.ty == first) {
            Some(first)
        } else if inside().all(|ty| ty == Type::Boolean) {
            Some(Type::Boolean)
        } else if let Some(widest) =
            inside().map(Type::numeric).collect::<Option<Vec<_>>>().and_then(|all| all.into_iter().max())
        {
            // A constant `int` gives way to a narrower type that can hold it.
            let takes = |to: Type, e: &Expression| {
                table.conversion(table.unboxed(e.ty), to) == Some(Conversion::Widening)
                    || e.ty == Type::INT && is_small_enough(e, to)
            };
            let narrow = inside().filter(|to| es.iter().all(|e| takes(*to, e))).min_by_key(|ty| ty.numeric());
            narrow.or(Some(Type::Number(widest.max(Numeric::Int))))
        } else {
            es.iter().try_fold(Type::Null, |ty, e| table.join(ty, table.boxed(e.ty)))
        }
    }
}
