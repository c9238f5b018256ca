//! From the typed tree to Jinja. Nothing can fail here.

mod arrays;
mod classes;
mod expressions;
mod handlers;
mod places;
mod statements;
mod terms;

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::items::{Class, Table};
use super::syntax::Input;
use super::typed::{Expression, Form, Local, Statement, Stmt};
use super::types::Type;
use crate::calculus::options::Assign;
use crate::languages::jinja::ast::{self, Binder, Expr, Kind, Main, Term, TypeName, primed};
use crate::syntax::{Name, Named, Span};
use terms::{Typed, added, with};

pub use classes::{class, outline};

struct Lowerer<'a> {
    table: &'a Table<'a>,
    class: Option<Rc<Class>>,
    /// The user's names, which the added variables avoid.
    names: &'a FxHashSet<Name>,
    /// That of the present body.
    result: Type,
    /// Whether that body needs `res` and `cont`.
    returns_early: bool,
    /// What goes into the holes of the pattern that is being lowered.
    holes: RefCell<Vec<Term>>,
}

/// The declarations of an input at the prompt outlast it, and its last expression gives its value.
pub fn input(table: &Table, input: &Input, class: Option<Name>, statements: &[Statement]) -> Main {
    let lowerer = Lowerer::new(table, class.and_then(|class| table.class(class)), &input.names);
    let mut main = Main::default();
    for (index, statement) in statements.iter().enumerate() {
        let term = match &statement.form {
            Stmt::Declare { local, value } => {
                main.variables.push(lowerer.binder(local));
                let assignment =
                    |value: &Expression| Kind::LAss(local.name.clone(), lowerer.expression(value).term);
                value.as_ref().map(assignment).map(|kind| Expr::new(kind, &statement.span))
            }
            // `x++` has a value of its own, and after `x += 1` the prompt shows the variable.
            Stmt::Evaluate(e)
                if index + 1 == statements.len()
                    && !matches!(&*e.form, Form::Assign(own) if own.postfix.is_none()) =>
            {
                Some(lowerer.expression(e).term)
            }
            _ => Some(lowerer.statement(statement, None).term()),
        };
        main.statements.extend(term);
    }
    main
}

impl<'a> Lowerer<'a> {
    fn new(table: &'a Table, class: Option<Rc<Class>>, names: &'a FxHashSet<Name>) -> Self {
        Self { table, class, names, result: Type::Void, returns_early: false, holes: RefCell::default() }
    }

    /// `wanted`, with as many primes as it takes to differ from the user's names.
    fn fresh(&self, wanted: &str) -> Name {
        let mut name = Name::new(wanted);
        while self.names.contains(&name)
            || self.class.as_ref().is_some_and(|class| class.fields.contains_key(&name))
        {
            name = primed(name);
        }
        name
    }

    fn name(&self, local: &Local) -> Name {
        if local.is_added { self.fresh(local.name.name.as_str()) } else { local.name.name }
    }

    fn binder(&self, local: &Local) -> Rc<Binder> {
        let name = Named { name: self.name(local), span: local.name.span.clone() };
        Rc::new(Binder { name, ty: self.erased(local.ty), ty_span: local.ty_span.clone() })
    }

    fn erased(&self, ty: Type) -> ast::Type {
        self.table.erasure(ty)
    }

    /// An assignment, whose type depends on `--assign`.
    fn assigning(&self, kind: Kind, span: &Span) -> Typed {
        Typed::new(
            kind,
            span,
            if self.table.program.options.assign == Assign::Value { Type::Unknown } else { Type::Void },
        )
    }

    /// `V := value`, for an added variable.
    fn set(&self, variable: &str, value: Term, span: &Span) -> Typed {
        self.assigning(Kind::LAss(self.fresh(variable).into(), value), span)
    }

    /// The value of an added variable.
    fn get(&self, variable: &str) -> Term {
        added(Kind::Var(self.fresh(variable)))
    }

    /// `{V:T; V := value; rest}`, for an added variable.
    fn with(&self, variable: &str, ty: Type, value: Term, rest: Term) -> Term {
        with(self.fresh(variable), self.erased(ty), value, rest)
    }

    fn default_of(&self, ty: Type) -> Typed {
        let term = Expr::val(ast::Value::default_of(self.erased(ty)));
        Typed { term, ty: if ty.is_reference() { Type::Null } else { ty } }
    }

    /// `e`, followed by the default value of `ty`.
    fn yielding(&self, e: Typed, ty: Type) -> Typed {
        let value = self.default_of(ty);
        Typed { term: added(Kind::Seq(e.term, value.term)), ..value }
    }

    /// `e`, with exactly the type `to`, which is above or below its own.
    fn cast(&self, e: Typed, to: Type, span: &Span) -> Typed {
        match (e.ty, to) {
            // Jinja cannot cast `null`, but it can keep it in a variable of any class.
            (Type::Null, Type::Class(_) | Type::Array(_)) => {
                Typed { term: self.with("none", to, e.term, self.get("none")), ty: to }
            }
            (_, Type::Class(_) | Type::Array(_)) => {
                Typed::new(Kind::Cast(TypeName { ty: self.erased(to), span: span.clone() }, e.term), span, to)
            }
            _ => Typed { ty: to, ..e },
        }
    }

    /// The same, but only if it has another type.
    fn widened(&self, e: Typed, to: Type) -> Typed {
        if e.ty == to { e } else { self.cast(e, to, &Span::nowhere()) }
    }

    /// `if (test) e1 else e2`. Jinja wants the type of one branch above the other's, so the first may be cast to `above`.
    fn conditional(&self, test: Term, e1: Typed, e2: Typed, above: Type, span: &Span) -> Typed {
        let (e1, ty) = match self.table.larger(e1.ty, e2.ty) {
            Some(larger) => (e1, larger),
            None => (self.widened(e1, above), above),
        };
        Typed::new(Kind::Cond(test, e1.term, e2.term), span, ty)
    }
}
