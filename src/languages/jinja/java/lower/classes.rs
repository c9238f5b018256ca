//! Classes: their methods, what initialises an object, and what initialises a class.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Lowerer;
use super::terms::{Typed, added, integer, placed, seq, truth, unit};
use crate::languages::jinja::ast::{
    self, Binder, ClassDecl, Expr, Kind, MethodDecl, MethodKind, MethodOrigin, NULL_POINTER, OBJECT,
    SYSTEM_EXCEPTIONS, THIS, Term, Value,
};
use crate::languages::jinja::definite::{self, Variables};
use crate::languages::jinja::extensions::external::native;
use crate::languages::jinja::extensions::startup::{self, START, STARTED};
use crate::languages::jinja::extensions::{Form, Member, is_overload_of, java_exception};
use crate::languages::jinja::java::check::constant;
use crate::languages::jinja::java::items::{self, Field, Table};
use crate::languages::jinja::java::syntax;
use crate::languages::jinja::java::typed::{Body, Class, Constructor, Method};
use crate::languages::jinja::java::types::Type;
use crate::languages::jinja::program::Program;
use crate::syntax::{Name, Named, Span};

/// The class without its bodies: each method only yields `unit`. The written methods come first, then the constructors,
/// then the one that initialises the class, if it needs that, and last the twin of a `main`.
pub fn outline(table: &Table, item: &items::Class, source: &syntax::Class) -> ClassDecl {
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

    let (written, constructors) =
        (item.own_methods.iter().zip(&source.methods), item.constructors.iter().enumerate());
    let mut all: Vec<_> =
        written.map(|(own, written)| signature(table, source, own, &written.span)).collect();
    all.extend(constructors.filter(|(_, own)| is_in_jinja(own, item)).map(|(index, own)| {
        signature(
            table,
            source,
            own,
            source.constructors.get(index).map_or(&source.name.span, |written| &written.span),
        )
    }));
    let has_work = |(field, written): (&Rc<Field>, &syntax::Variable)| {
        field.modifiers.is_static
            && written.value.is_some()
            && !declaration.constants.contains_key(&field.name.name)
    };
    if item.own_fields.iter().zip(&source.fields).any(has_work)
        || source.initialisers.iter().any(|own| own.modifiers.is_static)
    {
        declaration.statics.push(Binder::new(*STARTED, ast::Type::Boolean));
        all.push(MethodDecl::new(MethodKind::Static, (*START).into(), Vec::new(), ast::Type::Void));
    }
    let mains = item.own_methods.iter().zip(&all).filter(|(own, _)| own.has_twin.get());
    let twin = |(own, main): (&Rc<items::Method>, &MethodDecl)| MethodDecl {
        name: Named { name: ast::primed(main.name.name), span: main.name.span.clone() },
        parameters: parameters(table, own),
        ..main.clone()
    };
    let twins: Vec<_> = mains.map(twin).collect();
    ClassDecl { methods: all.into_iter().chain(twins).map(Rc::new).collect(), ..declaration }
}

/// The same with its bodies, for a `program` that has its superclass.
pub fn class(table: &Table, program: &Program, class: &Class) -> ClassDecl {
    let Class { item, source, methods, constructors, .. } = class;
    let (mut lowerer, outline) =
        (Lowerer::new(table, Some(item.clone()), &source.names), outline(table, item, source));
    let mut signatures = outline.methods.iter().map(|method| MethodDecl::clone(method));
    let (mut all, mut twins) = (Vec::new(), Vec::new());
    for (method, signature) in methods.iter().zip(&mut signatures) {
        let body = lowerer.method(method);
        twins.extend(method.item.has_twin.get().then(|| defined(body.clone(), &method.body)));
        all.push(MethodDecl {
            body: defined(lowerer.with_arguments(method, body), &method.body),
            ..signature
        });
    }
    let initialisers = lowerer.initialisers(class, false);
    let own = constructors.iter().filter(|own| is_in_jinja(&own.item, item));
    all.extend(
        own.zip(&mut signatures)
            .map(|(own, signature)| lowerer.constructor(own, signature, &initialisers, source)),
    );
    if class.initialisers.iter().any(|own| own.is_static) {
        let initialisers = lowerer.initialisers(class, true);
        all.extend(signatures.next().map(|signature| start(program, item, signature, initialisers, source)));
    }
    all.extend(twins.into_iter().zip(signatures).map(|(body, signature)| MethodDecl { body, ..signature }));
    ClassDecl { methods: all.into_iter().map(Rc::new).collect(), ..outline }
}

/// Whether a `constructor` is a method of its `class` in Jinja. One with nothing to run is not.
fn is_in_jinja(constructor: &items::Method, class: &items::Class) -> bool {
    constructor.in_jinja.is_some_and(|name| is_overload_of(name, ast::primed(class.name)))
}

fn parameters(table: &Table, method: &items::Method) -> Vec<Rc<Binder>> {
    let binder = |own: &items::Parameter| Binder {
        name: own.name.clone(),
        ty: table.erasure(own.ty),
        ty_span: own.ty_span.clone(),
    };
    method.parameters.iter().map(binder).map(Rc::new).collect()
}

/// For a method or a constructor of `class` that is written at `extent`.
fn signature(table: &Table, class: &syntax::Class, item: &items::Method, extent: &Span) -> MethodDecl {
    let kind = if item.is_static_in_jinja() && item.kind != items::Kind::Constructor {
        MethodKind::Static
    } else {
        MethodKind::Instance
    };
    let result = if item.kind == items::Kind::Constructor { Type::Class(item.owner) } else { item.result };
    let name = Named { name: item.in_jinja.unwrap_or(item.name.name), span: item.name.span.clone() };
    let parameters = if item.kind == items::Kind::Main { Vec::new() } else { parameters(table, item) };
    MethodDecl {
        native: item
            .modifiers
            .is_native
            .then(|| native(class.name.span.text(), item.name.span.text()))
            .flatten(),
        result_span: item.result_span.clone(),
        extent: extent.clone(),
        exit: extent.mark_at_end(),
        origin: extent.known().map(|extent| Rc::new(origin(class, item, extent))),
        ..MethodDecl::new(kind, name, parameters, table.erasure(result))
    }
}

fn origin(class: &syntax::Class, item: &items::Method, extent: &Span) -> MethodOrigin {
    let (class, is_constructor) = (class.name.span.text(), item.kind == items::Kind::Constructor);
    let name =
        if is_constructor { format!("new {class}") } else { format!("{class}.{}", item.name.span.text()) };
    let types: Vec<String> = item.parameters.iter().map(|parameter| parameter.ty.to_string()).collect();
    let has_brace = (is_constructor || item.result == Type::Void) && extent.text().ends_with('}');
    MethodOrigin {
        title: format!("{name}({})", types.join(", ")),
        has_this: !item.modifiers.is_static || item.uses_object.get(),
        brace: has_brace.then(|| extent.source.span(extent.range().end - 1..extent.range().end)),
    }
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
    signature: MethodDecl,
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
    let title = format!("static initialiser of {}", source.name.span.text());
    let origin = extent.known().map(|_| Rc::new(MethodOrigin { title, has_this: false, brace: None }));
    MethodDecl { body, exit: extent.mark_at_end(), extent, origin, ..signature }
}

impl Lowerer<'_> {
    fn method(&mut self, Method { item, body }: &Method) -> Term {
        // An abstract method is never called. Unless its body says otherwise, a native one declines only `null`.
        if item.modifiers.is_abstract {
            return self.yielding(Typed::statement(Expr::throw_new(*OBJECT, &body.span)), item.result).term;
        } else if item.modifiers.is_native && body.statements.is_empty() {
            let throws = Expr::throw_new(Name::new(SYSTEM_EXCEPTIONS[NULL_POINTER]), &body.span);
            return self.yielding(Typed::statement(throws), item.result).term;
        }
        let term = self.body(body);
        let term = if item.result == Type::Void { term.void() } else { term }.term;
        if body.statements.is_empty() { placed(&term, body.span.mark_at_end()) } else { term }
    }

    /// The `term` of a `main` that uses its parameter, with the run's arguments for that.
    fn with_arguments(&self, Method { item, body }: &Method, term: Term) -> Term {
        let strings = body
            .parameters
            .first()
            .filter(|own| item.kind == items::Kind::Main && (own.is_read.get() || own.is_reassigned.get()));
        let Some(strings) = strings else { return term };
        let arguments = match self
            .table
            .of_library("System")
            .class()
            .filter(|_| self.table.program.options.has_arguments)
        {
            Some(system) => added(
                Form::SCall(Member { class: system.into(), name: Name::new("arguments").into() }).kind([]),
            ),
            None => self.array_of(strings.ty, integer(0), &Span::nowhere()),
        };
        Expr::initialised(&self.binder(strings), arguments, term, &body.span.mark_at_end())
    }

    /// Each with its place. None sees a constructor's parameters.
    fn initialisers(&mut self, class: &Class, is_static: bool) -> Vec<(Span, Term)> {
        let own = class.initialisers.iter().filter(|own| own.is_static == is_static);
        own.map(|own| (own.body.span.clone(), defined(self.body(&own.body).term, &own.body))).collect()
    }

    /// It runs the superclass's constructor, the initialisers, its own statements, and yields `this`.
    fn constructor(
        &mut self,
        constructor: &Constructor,
        signature: MethodDecl,
        initialisers: &[(Span, Term)],
        source: &syntax::Class,
    ) -> MethodDecl {
        let Constructor { call, delegates, stores, body, is_written, .. } = constructor;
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
