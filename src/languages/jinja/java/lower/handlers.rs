//! `try` and `catch`.
//!
//! Jinja's `try` has one handler, so several nest. An outer one would then catch what an inner one throws. So an inner
//! handler that may throw only notes the exception, and does its work after the whole `try`. So does one for several
//! classes, which is then written only once.

use std::rc::Rc;

use super::Lowerer;
use super::statements::{Lowered, Tail};
use super::terms::{Typed, added, is_not_null, may_contain, may_throw};
use crate::languages::jinja::ast::{Binder, Expr, Kind, Term, Value};
use crate::languages::jinja::extensions::{CAUGHT, EXCEPTIONS};
use crate::languages::jinja::java::typed::{Catch, Statement};
use crate::languages::jinja::java::types::Type;
use crate::syntax::{Name, Span};

/// Whether a `try` has one handler, for one class.
pub fn is_simple(catches: &[Catch]) -> bool {
    matches!(catches, [only] if only.classes.len() == 1)
}

impl Lowerer<'_> {
    pub(super) fn attempt(&self, body: &Statement, catches: &[Catch], tail: Tail) -> Lowered {
        let end = &catches.last().map_or(body, |last| &last.body).span.mark_at_end();
        let (Lowered { typed: mut whole, mut jumps }, mut noted) = (self.statement(body, tail), Vec::new());
        for (index, catch) in catches.iter().enumerate() {
            let (binder, handler) = (self.binder(&catch.local), self.statement(&catch.body, tail));
            jumps.extend(handler.jumps);
            let mut handler = handler.typed;
            if catch.classes.len() > 1 || index + 1 < catches.len() && may_contain(&handler.term, may_throw) {
                let note = format!("caught{}", index + 1);
                let work = Expr::initialised(&binder, self.get(&note), handler.void().term, end);
                handler = self.set(&note, added(Kind::Var(binder.name.name)), &binder.name.span);
                noted.push((note, catch.local.ty, work));
            }
            (whole, handler) = match tail {
                None => (whole.void(), handler.void()),
                Some(_) if whole.ty == handler.ty => (whole, handler),
                Some(ty) => (self.widened(whole, ty), self.widened(handler, ty)),
            };
            let span = if catch.classes.len() > 1 { end.clone() } else { catch.body.span.mark_at_end() };
            for (class, ty_span) in &catch.classes {
                let binder = Rc::new(Binder {
                    name: binder.name.clone(),
                    ty: self.erased(*class),
                    ty_span: ty_span.clone(),
                });
                let handler = self.completing(&binder, *class, catch, handler.term.clone());
                whole.term = Expr::new(Kind::Try(whole.term, binder, handler), &span);
            }
        }
        for (note, _, work) in &noted {
            let handled = Expr::when(is_not_null(self.get(note), end), work.clone(), end);
            whole.term = Expr::new(Kind::Seq(whole.term, handled), end);
        }
        for (note, ty, _) in noted.iter().rev() {
            whole.term = self.with(note, *ty, Expr::val(Value::Null), whole.term);
        }
        Lowered { typed: whole, jumps }
    }

    /// The `handler`, after `e := Cast C e.caught'()` if it may look at an exception that one of Jinja's rules has
    /// thrown. That call gives such an exception its message.
    fn completing(&self, binder: &Binder, class: Type, catch: &Catch, handler: Term) -> Term {
        let is_jinjas = |(own, _): &(&str, &str)| self.table.is_subtype(Type::Class(Name::new(own)), class);
        if !catch.local.is_read.get() || !EXCEPTIONS.iter().any(is_jinjas) {
            return handler;
        }
        let call = added(Kind::Call(added(Kind::Var(binder.name.name)), (*CAUGHT).into(), Vec::new()));
        let completed = self.widened(Typed { term: call, ty: Type::object() }, class).term;
        let assignment = Expr::new(Kind::LAss(binder.name.name.into(), completed), &Span::nowhere());
        Expr::new(Kind::Seq(assignment, handler), &catch.body.span.mark_at_start())
    }
}
