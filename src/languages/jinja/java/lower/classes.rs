//! Classes: their methods, what initialises an object, and what initialises a class.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Lowerer;
use super::terms::{Typed, added, integer, placed, seq, truth, unit};
use crate::languages::jinja::ast::{
    self, Binder, ClassDecl, Expr, Kind, MethodDecl, MethodKind, OBJECT, THIS, Term, Value,
};
use crate::languages::jinja::definite::{self, Variables};
use crate::languages::jinja::extensions::startup::{self, START, STARTED};
use crate::languages::jinja::extensions::{Form, Member, is_overload_of, java_exception};
use crate::languages::jinja::java::check::constant;
use crate::languages::jinja::java::items::{self, Field, Table};
use crate::languages::jinja::java::syntax;
use crate::languages::jinja::java::typed::{Body, Class, Constructor, Method};
use crate::languages::jinja::java::types::Type;
use crate::languages::jinja::program::Program;
use crate::syntax::{Name, Named, Span};

/// For a `program` that has its superclass. Its methods are the written ones, then the constructors, and then the one that
/// initialises the class, if it needs that. Without `has_bodies`, each of them only yields `unit`.
pub fn class(
    table: &Table,
    program: &Program,
    class: &Class,
    source: &syntax::Class,
    has_bodies: bool,
) -> ClassDecl {
    let Class { item, methods, constructors, .. } = class;
    let mut lowerer = Lowerer::new(table, Some(item.clone()), &source.names);
    let superclass = source.superclass.as_ref().and_then(|written| {
        Some(Named { name: table.ty(written, &source.header).class()?, span: written.span.clone() })
    });
    let mut declaration = ClassDecl::new(source.name.clone(), superclass, source.span.clone());
    (declaration.title, declaration.inherits_constructor) = (Some(title(source)), false);

    for (field, written) in item.own_fields.iter().zip(&source.fields) {
        let Field { name, ty, modifiers, .. } = &**field;
        let binder =
            Rc::new(Binder { name: name.clone(), ty: table.erasure(*ty), ty_span: written.ty.span.clone() });
        if modifiers.is_static {
            declaration.statics.push(binder);
            constant(table, field).into_iter().for_each(|v| declaration.constants.insert_mut(name.name, v));
        } else {
            declaration.fields.push(binder);
        }
    }

    let mut all: Vec<_> = methods.iter().map(|method| lowerer.method(method, has_bodies)).collect();
    let has_own = |constructor: &&Constructor| {
        constructor.item.in_jinja.is_some_and(|name| is_overload_of(name, ast::primed(item.name)))
    };
    let initialisers = lowerer.initialisers(class, false, has_bodies);
    all.extend(
        constructors
            .iter()
            .filter(has_own)
            .map(|own| lowerer.constructor(own, &initialisers, source, has_bodies)),
    );
    if class.initialisers.iter().any(|own| own.is_static) {
        declaration.statics.push(Binder::new(*STARTED, ast::Type::Boolean));
        let initialisers = lowerer.initialisers(class, true, has_bodies);
        all.push(start(program, item, initialisers, source));
    }
    ClassDecl { methods: all.into_iter().map(Rc::new).collect(), ..declaration }
}

/// What Java's `getName` gives.
fn title(source: &syntax::Class) -> Name {
    let own = source.name.span.text();
    let own = java_exception(Name::new(own)).filter(|_| source.header.is_library).unwrap_or(own);
    Name::new(&source.header.package.as_ref().map_or(own.into(), |package| format!("{package}.{own}")))
}

fn in_turn(parts: impl DoubleEndedIterator<Item = Term>, last: Term) -> Term {
    parts.rfold(last, |rest, first| seq(first, rest))
}

/// From the first to the last of `parts`.
fn extent<'s>(parts: impl Iterator<Item = &'s Span> + Clone, source: &syntax::Class) -> Span {
    let first = parts.clone().min_by_key(|part| part.range().start);
    first.map_or_else(|| source.span.clone(), |first| parts.fold(first.clone(), |whole, part| whole.to(part)))
}

/// `start'`: it notes that it has run, starts the superclass, and runs the static initialisers.
fn start(
    program: &Program,
    class: &items::Class,
    initialisers: Vec<(Span, Term)>,
    source: &syntax::Class,
) -> MethodDecl {
    let extent = extent(initialisers.iter().map(|(span, _)| span), source);
    let started =
        added(Form::SFAss(Member { class: class.name.into(), name: (*STARTED).into() }).kind([truth(true)]));
    let above = class.superclass.and_then(|class| startup::test(program, None, class));
    let body = in_turn(
        [started].into_iter().chain(above).chain(initialisers.into_iter().map(|(_, term)| term)),
        unit(),
    );
    let signature = MethodDecl::new(MethodKind::Static, (*START).into(), Vec::new(), ast::Type::Void);
    MethodDecl { body, exit: extent.mark_at_end(), extent, ..signature }
}

impl Lowerer<'_> {
    fn signature(&self, kind: MethodKind, item: &items::Method, body: &Body, result: Type) -> MethodDecl {
        let parameter = |(local, own): (_, &items::Parameter)| {
            Rc::new(Binder { ty: self.erased(own.ty), ..Rc::unwrap_or_clone(self.binder(local)) })
        };
        let parameters = body
            .parameters
            .iter()
            .map(|local| &**local)
            .zip(&item.parameters)
            .filter(|_| item.kind != items::Kind::Main);
        let name = Named { name: item.in_jinja.unwrap_or(item.name.name), span: item.name.span.clone() };
        let signature = MethodDecl::new(kind, name, parameters.map(parameter).collect(), self.erased(result));
        MethodDecl {
            result_span: item.result_span.clone(),
            extent: body.span.clone(),
            exit: body.span.mark_at_end(),
            ..signature
        }
    }

    fn method(&mut self, Method { item, body, body_span }: &Method, has_body: bool) -> MethodDecl {
        let kind = match item.is_static_in_jinja() {
            _ if item.modifiers.is_native => MethodKind::BuiltIn,
            true => MethodKind::Static,
            false => MethodKind::Instance,
        };
        let signature = self.signature(kind, item, body, item.result);
        if !has_body || item.modifiers.is_native {
            return signature;
        } else if item.modifiers.is_abstract {
            let throws = Typed::statement(Expr::throw_new(*OBJECT, &body.span));
            return MethodDecl { body: self.yielding(throws, item.result).term, ..signature };
        }
        let term = self.body(body);
        let mut term = if item.result == Type::Void { term.void() } else { term }.term;
        let arguments = body.parameters.first().filter(|_| item.kind == items::Kind::Main);
        if let Some(strings) = arguments.filter(|own| own.is_read.get() || own.is_reassigned.get()) {
            let none = self.array_of(strings.ty, integer(0), &Span::nowhere());
            term = Expr::initialised(&self.binder(strings), none, term, &body.span.mark_at_end());
        }
        let term = if body.statements.is_empty() { placed(&term, body_span.clone()) } else { term };
        MethodDecl { body: defined(term, body), ..signature }
    }

    /// Each with its place. None sees a constructor's parameters.
    fn initialisers(&mut self, class: &Class, is_static: bool, has_bodies: bool) -> Vec<(Span, Term)> {
        let own = class.initialisers.iter().filter(|own| own.is_static == is_static && has_bodies);
        own.map(|own| (own.body.span.clone(), defined(self.body(&own.body).term, &own.body))).collect()
    }

    /// It runs the superclass's constructor, the initialisers, its own statements, and yields `this`.
    fn constructor(
        &mut self,
        constructor: &Constructor,
        initialisers: &[(Span, Term)],
        source: &syntax::Class,
        has_body: bool,
    ) -> MethodDecl {
        let Constructor { item, call, delegates, stores, body, is_written } = constructor;
        let signature = self.signature(MethodKind::Instance, item, body, Type::Class(item.owner));
        if !has_body {
            return signature;
        }
        let call = call.as_ref().and_then(|call| {
            let name = Named { name: call.constructor.in_jinja?, span: call.span.clone() };
            Some(Expr::new(
                Kind::Call(Expr::new(Kind::Var(*THIS), &call.span), name, self.terms(&call.arguments)),
                &call.span,
            ))
        });
        let own = (!body.statements.is_empty()).then(|| self.body(body).term);
        let last = own.into_iter().fold(added(Kind::Var(*THIS)), |this, own| added(Kind::Seq(own, this)));
        let stores: Vec<_> = stores.iter().map(|store| self.statement(store, None).term()).collect();
        let earlier = initialisers.iter().filter(|_| !delegates).map(|(_, term)| term.clone());
        let term = in_turn(call.into_iter().chain(earlier).chain(stores), last);

        let written = is_written.then_some(&body.span);
        let extent = extent(written.into_iter().chain(initialisers.iter().map(|(span, _)| span)), source);
        MethodDecl {
            body: defined(term, body),
            exit: written.unwrap_or(&extent).mark_at_end(),
            extent,
            ..signature
        }
    }
}

/// Makes `term` pass Jinja's 𝒟, by a first value for each variable that it doubts. Java's rules have shown that such a
/// value is never read.
fn defined(term: Term, body: &Body) -> Term {
    let given = body.parameters.iter().map(|parameter| parameter.name.name).chain([*THIS]);
    let doubted = definite::analyse(&term, &Variables::of(given)).1.into_iter().map(|read| read.name);
    let doubted: FxHashSet<Name> = doubted.filter(|name| !body.unassigned.contains(name)).collect();
    if doubted.is_empty() {
        return term;
    }
    Expr::rewritten(&term, &|e| match &e.kind {
        Kind::Block(variable, body)
            if doubted.contains(&variable.name.name) && body.assigned(variable.name.name).is_none() =>
        {
            Expr::initialised(variable, Expr::val(Value::default_of(variable.ty)), body.clone(), &e.span)
        }
        _ => e,
    })
}
