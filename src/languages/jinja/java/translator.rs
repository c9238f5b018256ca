//! What the translation of a class knows and keeps: the variables in scope, the names that it adds, and its faults.

use std::rc::Rc;

use super::ast::{Members, Method};
use super::exceptions::Broadest;
use super::terms::{Typed, added, retyped, with};
use super::{errors, names};
use crate::languages::jinja::ast::{Binder, Kind, Term, Type, TypeName, primed};
use crate::languages::jinja::program::{Class, Program};
use crate::languages::jinja::typing::{Checker, Found};
use crate::syntax::{Map, Name, Span};

pub struct Translator<'a> {
    /// All classes, those in Java's notation without their bodies.
    pub program: &'a Program,
    pub class: &'a Class,
    pub members: &'a Members,
    pub broadest: &'a Broadest,
    /// For its subtyping and its list of faults.
    pub checker: Checker<'a, 'a>,
    /// Each variable, with the number of blocks around it.
    pub scope: Map<(Rc<Binder>, usize)>,
    pub blocks: usize,
    pub loops: usize,
    /// `None` in the initialiser of a field.
    pub method: Option<&'a Method>,
    /// Whether the method needs `res` and `cont`.
    pub returns_early: bool,
    /// The first use of the object in the present body.
    pub uses_this: Option<Span>,
}

impl<'a> Translator<'a> {
    pub fn new(program: &'a Program, class: &'a Class, members: &'a Members, broadest: &'a Broadest) -> Self {
        let (checker, scope) = (Checker::new(program, None, program.options), Map::default());
        Self {
            program,
            class,
            members,
            broadest,
            checker,
            scope,
            blocks: 0,
            loops: 0,
            method: None,
            returns_early: false,
            uses_this: None,
        }
    }

    /// `wanted`, with as many primes as it takes to differ from the user's names.
    pub fn fresh(&self, wanted: &str) -> Name {
        let mut name = Name::new(wanted);
        while self.members.names.contains(&name)
            || self.class.fields.contains_key(&name)
            || self.class.statics.contains_key(&name)
        {
            name = primed(name);
        }
        name
    }

    pub fn resolved(&self, ty: Type) -> Type {
        ty.renamed(&|class| names::resolve(class, |class| self.program.declares(class)))
    }

    /// What a written type means, and `is-type P T`.
    pub fn written(&mut self, rule: &'static str, ty: Type, span: &Span) -> Type {
        let ty = self.resolved(ty);
        if let Some(class) = ty.base().filter(|_| !self.program.is_type(ty)) {
            self.checker.report(errors::unknown_class(rule, self.program, class, span));
        }
        ty
    }

    /// A field or variable with its type resolved and checked.
    pub fn variable(&mut self, rule: &'static str, binder: &Binder) -> Rc<Binder> {
        if binder.ty == Type::Void {
            self.checker.report(errors::void_variable(rule, binder));
        }
        retyped(binder, self.written(rule, binder.ty, &binder.ty_span))
    }

    /// Brings a variable into scope.
    pub fn declare(&mut self, rule: &'static str, binder: &Binder) -> Rc<Binder> {
        let binder = self.variable(rule, binder);
        if let Some((earlier, blocks)) = self.scope.get(&binder.name.name) {
            self.checker.faults.push(errors::declared_again(
                &binder.name,
                &earlier.name,
                *blocks < self.blocks,
            ));
        }
        self.scope.insert_mut(binder.name.name, (binder.clone(), self.blocks));
        binder
    }

    /// Runs `translate` in a block of its own.
    pub fn scoped<R>(&mut self, translate: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.scope.clone();
        self.blocks += 1;
        let translated = translate(self);
        self.blocks -= 1;
        self.scope = outer;
        translated
    }

    /// An assignment, whose type depends on `--assign`.
    pub fn assigning(&self, kind: Kind, span: &Span) -> Typed {
        Typed::new(kind, span, self.checker.assignment_type(None))
    }

    /// `V := value`, for an added variable.
    pub fn set(&self, variable: &str, value: Term, span: &Span) -> Typed {
        self.assigning(Kind::LAss(self.fresh(variable).into(), value), span)
    }

    /// The value of an added variable.
    pub fn get(&self, variable: &str) -> Term {
        added(Kind::Var(self.fresh(variable)))
    }

    /// `e`, with exactly the type `to`, which is above or below its own.
    pub fn converted(&self, e: Typed, to: Type, span: &Span) -> Typed {
        match (e.ty, to) {
            // Jinja cannot cast `null`, but it can keep it in a variable of any class.
            (Some(Type::NT), Type::Class(_) | Type::Array(_)) => {
                Typed { term: with(self.fresh("none"), to, e.term, self.get("none")), ty: Some(to) }
            }
            (_, Type::Class(_) | Type::Array(_)) => {
                Typed::new(Kind::Cast(TypeName { ty: to, span: span.clone() }, e.term), span, to)
            }
            _ => Typed { ty: Some(to), ..e },
        }
    }

    /// The same, but only if it has another type.
    pub fn widened(&self, e: Typed, to: Type) -> Typed {
        if e.ty == Some(to) { e } else { self.converted(e, to, &Span::nowhere()) }
    }

    /// `if (test) e1 else e2`. Jinja wants the type of one branch above the other's, so the first may be cast to `above`.
    pub fn conditional(&self, test: Term, e1: Typed, e2: Typed, above: Found, span: &Span) -> Typed {
        let (e1, ty) = match (e1.ty.zip(e2.ty).and_then(|(t1, t2)| self.checker.larger(t1, t2)), above) {
            (None, Some(above)) => (self.widened(e1, above), Some(above)),
            (larger, _) => (e1, larger),
        };
        Typed::new(Kind::Cond(test, e1.term, e2.term), span, ty)
    }
}
