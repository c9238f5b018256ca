//! The pieces of Jinja that the translation is built from.

use std::rc::Rc;

use super::Lowerer;
use crate::calculus::integer::{Integer, Operator};
use crate::languages::jinja::ast::{self, Binder, Expr, Kind, THIS, Term, Value};
use crate::languages::jinja::extensions::Form;
use crate::languages::jinja::java::types::Type;
use crate::syntax::{Name, Span};

/// A term, and the type whose erasure Jinja's checker will find for it.
pub struct Typed {
    pub term: Term,
    pub ty: Type,
}

impl Typed {
    pub fn new(kind: Kind, span: &Span, ty: Type) -> Self {
        Self { term: Expr::new(kind, span), ty }
    }

    /// For a `term` of type `Void`.
    pub fn statement(term: Term) -> Self {
        Self { term, ty: Type::Void }
    }

    /// `self; next`.
    pub fn then(self, next: Self) -> Self {
        Self { term: seq(self.term, next.term), ty: next.ty }
    }

    /// With its value dropped, since the branches of an `if` or a `try` must agree in type.
    pub fn void(self) -> Self {
        if self.ty == Type::Void { self } else { Self::statement(added(Kind::Seq(self.term, unit()))) }
    }
}

/// `e1; e2`, in the place of `e1`.
pub fn seq(e1: Term, e2: Term) -> Term {
    let span = e1.span.clone();
    Expr::new(Kind::Seq(e1, e2), &span)
}

/// A term that stands on no line of the source. A stop in it is where the form around it is.
pub fn added(kind: Kind) -> Term {
    Expr::new(kind, &Span::nowhere())
}

/// A small term, as if the translation had added it there.
pub fn unplaced(e: &Expr) -> Term {
    placed(&e.map_children(|_, part| unplaced(part)), e.span.mark_at_start())
}

pub fn placed(e: &Expr, span: Span) -> Term {
    Rc::new(Expr { kind: e.kind.clone(), sugar: e.sugar, span })
}

pub fn unit() -> Term {
    Expr::val(Value::Unit)
}

pub fn truth(b: bool) -> Term {
    Expr::val(Value::Bool(b))
}

pub fn integer(n: usize) -> Term {
    Expr::val(Value::Intg(Integer::Small(n as i64)))
}

pub fn string(text: &str) -> Term {
    Expr::val(Value::constant_string(text))
}

pub fn join(e1: Term, e2: Term, span: &Span) -> Term {
    Form::Join { is_constant: false }.of([e1, e2], span)
}

pub fn binary(operator: Operator, e1: Term, e2: Term) -> Term {
    added(Kind::BinOp(operator, e1, e2))
}

/// Values that are needed twice. Each is evaluated once, and kept in an added variable.
#[derive(Default)]
pub struct Kept(Vec<(Name, ast::Type, Term)>);

impl Kept {
    pub fn around(self, term: Term) -> Term {
        self.0.into_iter().rfold(term, |rest, (name, ty, value)| with(name, ty, value, rest))
    }
}

impl Lowerer<'_> {
    /// Puts a variable in the place of `e`, unless that is sure to have the same value after all that is `later`.
    pub(super) fn keep(&self, kept: &mut Kept, variable: &str, e: &mut Typed, later: &[&Term]) {
        let assigns = |name| {
            let is_assignment =
                |e: &Expr| matches!(&e.kind, Kind::LAss(variable, _) if variable.name == name);
            later.iter().any(|later| may_contain(later, is_assignment))
        };
        let stays = e.term.value().is_some()
            || matches!(e.term.kind, Kind::Var(name) if name == *THIS || !assigns(name));
        if !stays {
            e.term = self.kept(kept, variable, Typed { term: e.term.clone(), ty: e.ty });
        }
    }

    /// A variable that has the value of `e`.
    pub(super) fn kept(&self, kept: &mut Kept, variable: &str, e: Typed) -> Term {
        kept.0.push((self.fresh(variable), self.erased(e.ty), e.term));
        self.get(variable)
    }
}

/// `e != null`.
pub fn is_not_null(e: Term, span: &Span) -> Term {
    Expr::new(Kind::BinOp(Operator::Ne, e, Expr::val(Value::Null)), span)
}

/// `{V:T; V := value; rest}`, for an added variable.
pub fn with(name: Name, ty: ast::Type, value: Term, rest: Term) -> Term {
    let span = value.span.clone();
    Expr::initialised(&Binder::new(name, ty), value, rest, &span)
}

/// Whether some part of `e` may be as `test` says. Giving up on a long term keeps the translation linear.
pub fn may_contain(e: &Expr, test: impl Fn(&Expr) -> bool) -> bool {
    const MOST_SEARCHED: usize = 200;
    e.subterms().enumerate().any(|(i, e)| i >= MOST_SEARCHED || test(e))
}

/// Whether this form itself can raise an exception.
pub fn may_throw(e: &Expr) -> bool {
    match &e.kind {
        Kind::FAcc(object, _) | Kind::FAss(object, ..) => object.kind != Kind::Var(*THIS),
        Kind::BinOp(operator, ..) => matches!(operator, Operator::Div | Operator::Rem),
        Kind::Extension(form, _) => {
            !matches!(form, Form::Join { .. } | Form::Same { .. } | Form::Convert(_) | Form::Print)
        }
        kind => matches!(kind, Kind::New(_) | Kind::Cast(..) | Kind::Call(..) | Kind::Throw(_)),
    }
}
