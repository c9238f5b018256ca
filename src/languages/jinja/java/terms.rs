//! The pieces of Jinja that the translation is built from.

use std::rc::Rc;

use crate::calculus::integer::{Integer, Operator};
use crate::languages::jinja::ast::THIS;
use crate::languages::jinja::ast::{Binder, Expr, Kind, Term, Type, Value};
use crate::languages::jinja::typing::Found;
use crate::syntax::{Name, Span};

/// A term and its type in Jinja.
pub struct Typed {
    pub term: Term,
    pub ty: Found,
}

impl Typed {
    pub fn new(kind: Kind, span: &Span, ty: impl Into<Found>) -> Self {
        Self { term: Expr::new(kind, span), ty: ty.into() }
    }

    /// The value that a field of type `ty` starts with.
    pub fn default_of(ty: Type) -> Self {
        Self {
            term: Expr::val(Value::default_of(ty)),
            ty: Some(if ty.is_reference() { Type::NT } else { ty }),
        }
    }

    /// `self; next`.
    pub fn then(self, next: Self) -> Self {
        Self { term: seq(self.term, next.term), ty: next.ty }
    }

    /// With its value dropped, since the branches of an `if` or a `try` must agree in type.
    pub fn void(self) -> Self {
        if self.ty == Some(Type::Void) { self } else { self.yielding(Type::Void) }
    }

    /// Followed by the default value of `ty`.
    pub fn yielding(self, ty: Type) -> Self {
        let value = Self::default_of(ty);
        Self { term: added(Kind::Seq(self.term, value.term)), ..value }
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

pub fn truth(b: bool) -> Term {
    Expr::val(Value::Bool(b))
}

pub fn integer(n: usize) -> Term {
    Expr::val(Value::Intg(Integer::Small(n as i64)))
}

pub fn binary(operator: Operator, e1: Term, e2: Term) -> Term {
    added(Kind::BinOp(operator, e1, e2))
}

/// Values that are needed twice. Each is evaluated once, and kept in an added variable.
#[derive(Default)]
pub struct Kept(Vec<(Name, Type, Term)>);

impl Kept {
    /// Puts the variable `name` in the place of `e`, unless that is sure to have the same value after all that is `later`.
    pub fn keep(&mut self, name: Name, e: &mut Typed, later: &[&Term]) {
        let assigns = |name| {
            later.iter().any(|later| {
                may_contain(later, |e| matches!(&e.kind, Kind::LAss(variable, _) if variable.name == name))
            })
        };
        let stays = e.term.value().is_some()
            || matches!(e.term.kind, Kind::Var(name) if name == *THIS || !assigns(name));
        if let Some(ty) = e.ty.filter(|_| !stays) {
            self.0.push((name, ty, std::mem::replace(&mut e.term, added(Kind::Var(name)))));
        }
    }

    pub fn around(self, term: Term) -> Term {
        self.0.into_iter().rfold(term, |rest, (name, ty, value)| with(name, ty, value, rest))
    }
}

/// `e != null`.
pub fn is_not_null(e: Term, span: &Span) -> Term {
    Expr::new(Kind::BinOp(Operator::Ne, e, Expr::val(Value::Null)), span)
}

/// `{V:T; V := value; rest}`, for an added variable.
pub fn with(name: Name, ty: Type, value: Term, rest: Term) -> Term {
    let span = value.span.clone();
    Expr::initialised(&Binder::new(name, ty), value, rest, &span)
}

/// Whether some part of `e` may be as `test` says. Giving up on a long term keeps the translation linear.
pub fn may_contain(e: &Expr, test: impl Fn(&Expr) -> bool) -> bool {
    const MOST_SEARCHED: usize = 200;
    e.subterms().enumerate().any(|(i, e)| i >= MOST_SEARCHED || test(e))
}

/// The same variable in the same place, with its class resolved.
pub fn retyped(binder: &Binder, ty: Type) -> Rc<Binder> {
    Rc::new(Binder { name: binder.name.clone(), ty, ty_span: binder.ty_span.clone() })
}
