//! Initialising a class just before its first object is made or one of its static members is used.
//!
//! A class with something to run has the static field `started'` and the static method `start'`. The tests of that field
//! are added to terms that have been checked, so no rule knows of them.

use std::rc::Rc;
use std::sync::LazyLock;

use super::{Form, Member};
use crate::languages::jinja::ast::{Binder, Expr, Kind, Term, Type, Value};
use crate::languages::jinja::program::Program;
use crate::syntax::{Name, Span};

pub static STARTED: LazyLock<Name> = LazyLock::new(|| Name::new("started'"));
pub static START: LazyLock<Name> = LazyLock::new(|| Name::new("start'"));

pub fn has_startup(program: &Program, class: Name) -> bool {
    program
        .class(class)
        .and_then(|class| class.statics.get(&*STARTED))
        .is_some_and(|flag| flag.owner == class)
}

/// `if (C.started') unit else C.start'()`, for the nearest class from `class` upwards that has something to run. Code in
/// that class or a subclass, which `within` names, only runs once it has started.
pub fn test(program: &Program, within: Option<Name>, class: Name) -> Option<Term> {
    let owner = program.class(class)?.statics.get(&*STARTED)?.owner;
    let member = |name: Name| Member { class: owner.into(), name: name.into() };
    let test = || {
        let [started, start] = [Form::SFAcc(member(*STARTED)), Form::SCall(member(*START))]
            .map(|form| form.of([], &Span::nowhere()));
        Expr::new(Kind::Cond(started, Expr::val(Value::Unit), start), &Span::nowhere())
    };
    within.is_none_or(|within| !program.is_subclass(within, owner)).then(test)
}

/// The checked term `e`, with those tests, and with the value of each constant in its place.
pub fn with_startup(program: &Program, within: Option<Name>, e: &Term) -> Term {
    if e.subterms().any(|part| replacement(program, within, part).is_some()) {
        Expr::rewritten(e, &|e| replacement(program, within, &e).unwrap_or(e))
    } else {
        e.clone()
    }
}

fn replacement(program: &Program, within: Option<Name>, e: &Expr) -> Option<Term> {
    let (class, last): (Name, Option<Type>) = match &e.kind {
        Kind::New(class) => (class.name, None),
        Kind::Extension(form, _) if [*START, *STARTED].contains(&form.member()?.name.name) => return None,
        Kind::Extension(Form::SCall(member), _) => {
            let method = program.sees_method(member.class.name, member.name.name)?;
            (method.owner, method.variables.last().map(|last| last.ty))
        }
        Kind::Extension(form, es) => match form.member()?.field(program)? {
            field if let Some(v) = program.constant(&field).filter(|_| es.is_empty()) => {
                return Some(Expr::new(Kind::Val(v.clone()), &e.span));
            }
            field => (field.owner, Some(field.ty)),
        },
        _ => return None,
    };
    let (test, operands) =
        (Expr::new(test(program, within, class)?.kind.clone(), &e.span), e.children().count());
    let tested = |rest| Expr::new(Kind::Seq(test, rest), &e.span);
    // The operands come first, unless nothing could tell.
    match e
        .children()
        .last()
        .zip(last)
        .filter(|_| e.children().any(|e| e.value().is_none() && !matches!(e.kind, Kind::Var(_))))
    {
        None => Some(tested(Rc::new(e.clone()))),
        Some((value, ty)) => {
            let name = Name::new("operand'");
            let last = Expr::initialised(
                &Binder::new(name, ty),
                value.clone(),
                tested(Expr::new(Kind::Var(name), &Span::nowhere())),
                &value.span,
            );
            Some(e.map_children(|index, e| if index + 1 == operands { last.clone() } else { e.clone() }))
        }
    }
}

/// What follows the test in front of `e`, if there is one.
pub fn without_startup(e: &Term) -> &Term {
    let is_test = |first: &Term| {
        first.children().next().is_some_and(|flag| matches!(&flag.kind, Kind::Extension(Form::SFAcc(member), _) if member.name.name == *STARTED))
    };
    match &e.kind {
        Kind::Seq(first, rest) if is_test(first) => rest,
        _ => e,
    }
}
