//! How a Java program starts, and its classes: each is initialised just before its first object is made or one of its
//! static members is used.
//!
//! A class with something to run gets the static field `started'` and the static method `start'`. The tests of that field
//! are added to terms that have been checked, so that they also reach those in Jinja's own notation.

use std::sync::LazyLock;

use super::outline::written;
use super::terms::{added, placed, seq, with};
use crate::languages::jinja::ast::{ClassDecl, Expr, Kind, MethodKind, THIS, Term, Type, Value};
use crate::languages::jinja::extensions::{Form, Member};
use crate::languages::jinja::program::Program;
use crate::syntax::{Name, Named, Span};

pub static STARTED: LazyLock<Name> = LazyLock::new(|| Name::new("started'"));
pub static START: LazyLock<Name> = LazyLock::new(|| Name::new("start'"));

/// `new C().main()`, if `class` declares a `main` without parameters. Java makes no object for a static one, so here
/// that is only allocated.
pub fn entry(class: &ClassDecl) -> Option<Term> {
    let is_main = |name: &Named, parameters: &[_]| name.name.as_str() == "main" && parameters.is_empty();
    let (main, is_static) = match &class.java {
        Some(members) => members
            .methods
            .iter()
            .find(|method| is_main(&method.name, &method.parameters))
            .map(|main| (&main.name, main.is_static))?,
        None => (
            &class
                .methods
                .iter()
                .find(|method| {
                    is_main(&method.name, &method.parameters) && method.kind == MethodKind::Instance
                })?
                .name,
            false,
        ),
    };
    let object = match is_static {
        true => Expr::new(Kind::New(class.name.clone()), &main.span),
        false => Expr::construction(class.name.clone(), Vec::new(), &main.span),
    };
    Some(Expr::new(Kind::Call(object, main.clone(), Vec::new()), &main.span))
}

/// If `e` is an entry: with the name that its `main` has among its overloads. A static one that uses its object all the
/// same gets the constructor, if that needs no arguments.
pub fn completed_entry(program: &Program, e: Term) -> Term {
    let Kind::Call(object, name, _) = &e.kind else { return e };
    let class = object
        .subterms()
        .find_map(|e| if let Kind::New(class) = &e.kind { Some(class) } else { None })
        .filter(|_| name.span == e.span);
    let is_it = |main: &&_| written(program, main).is_some_and(|main| main.name.span == name.span);
    let Some((class, own)) = class.and_then(|class| Some((class, program.class(class.name)?))) else {
        return e;
    };
    let Some(main) = own.own_methods().map(|method| &**method).find(is_it) else { return e };
    let uses_object =
        main.declaration.body.subterms().any(|e| e.kind == Kind::Var(*THIS) && e.span.text() != "main");
    let object = if uses_object && own.constructor_parameters().is_empty() {
        Expr::construction(class.clone(), Vec::new(), &e.span)
    } else {
        object.clone()
    };
    e.rebuilt(Kind::Call(object, main.declaration.name.clone(), Vec::new()))
}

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
        added(Kind::Cond(
            added(Form::SFAcc(member(*STARTED)).kind([])),
            Expr::val(Value::Unit),
            added(Form::SCall(member(*START)).kind([])),
        ))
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
    let (test, operands) = (placed(&*test(program, within, class)?, e.span.clone()), e.children().count());
    // The operands come first, unless nothing could tell.
    match e
        .children()
        .last()
        .zip(last)
        .filter(|_| e.children().any(|e| e.value().is_none() && !matches!(e.kind, Kind::Var(_))))
    {
        None => Some(seq(test, placed(e, e.span.clone()))),
        Some((value, ty)) => {
            let name = Name::new("operand'");
            let last = with(name, ty, value.clone(), seq(test, Expr::new(Kind::Var(name), &Span::nowhere())));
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
