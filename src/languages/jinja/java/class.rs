//! Classes: the checks on their members, and the bodies of their methods.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Members, Method};
use super::errors::{self};
use super::exceptions::Broadest;
use super::outline::{outline, written};
use super::terms::integer;
use super::terms::{Typed, placed};
use super::translator::Translator;
use super::{flow, names};
use crate::languages::classes::duplicates;
use crate::languages::jinja::ast::{ClassDecl, Expr, Kind, MethodDecl, THIS, Term, Type};
use crate::languages::jinja::ast::{MethodKind, OBJECT};
use crate::languages::jinja::definite::{self, Variables};
use crate::languages::jinja::program::{self, Program};
use crate::syntax::{Diagnostic, Name, Span};

/// `classes`, superclasses first, in plain Jinja. They are about to join `base`.
pub fn translate(
    base: &Program,
    classes: Vec<&Rc<ClassDecl>>,
    faults: &mut Vec<Diagnostic>,
) -> Vec<Rc<ClassDecl>> {
    if classes.iter().all(|class| class.java.is_none()) {
        return classes.into_iter().cloned().collect();
    }
    let joining: FxHashSet<Name> = classes.iter().map(|class| class.name.name).collect();
    let resolve = |class| names::resolve(class, |class| joining.contains(&class) || base.declares(class));
    let (mut program, known) = (base.clone(), super::constants::of(base, &classes));
    let outlines: Vec<_> = classes
        .into_iter()
        .map(|class| program.insert(&outline(&program, class, &known, &resolve)))
        .collect();
    let broadest = Broadest::new();
    let translated = |class: &Rc<program::Class>| {
        let Some(members) = &class.declaration.java else { return class.declaration.clone() };
        let mut translator = Translator::new(&program, class, members, &broadest);
        let methods = translator.members();
        // The variables of one declaration share a type.
        translator.checker.faults.dedup_by(|a, b| a.span == b.span && a.message == b.message);
        faults.extend(translator.checker.faults);
        Rc::new(ClassDecl { methods, ..ClassDecl::clone(&class.declaration) })
    };
    outlines.iter().map(translated).collect()
}

impl<'a> Translator<'a> {
    /// Checks the members, and gives the methods of the outline their bodies.
    fn members(&mut self) -> Vec<Rc<MethodDecl>> {
        let (outline, Members { fields, statics, methods, .. }) = (&self.class.declaration, self.members);
        if let Some(superclass) = outline.superclass.as_ref().filter(|c| self.program.class(c.name).is_none())
        {
            self.checker.faults.push(errors::unknown_class(
                "wf-class",
                self.program,
                superclass.name,
                &superclass.span,
            ));
        }
        self.checker.faults.extend(duplicates(
            "wf-class",
            "field",
            fields.iter().chain(statics).map(|field| &field.binder.name),
        ));
        fields.iter().chain(statics).for_each(|field| drop(self.variable("wf-field", &field.binder)));
        let (own, others) = outline.methods.split_at(methods.len());
        let mut first = FxHashMap::<Name, &MethodDecl>::default();
        for method in own {
            self.checker.faults.extend(
                first
                    .insert(method.name.name, method)
                    .map(|earlier| errors::declared_twice("method", method, earlier)),
            );
        }
        self.mind_abstract_methods();

        let mut translated: Vec<_> = methods
            .iter()
            .zip(own)
            .map(|(method, signature)| {
                with_body(signature, self.method(method, signature), &method.span, &method.span)
            })
            .collect();
        let (constructors, start) =
            others.split_at(others.partition_point(|method| method.kind == MethodKind::Instance));
        translated.extend(self.constructors(constructors));
        translated.extend(self.start(start.first()));
        translated
    }

    fn mind_abstract_methods(&mut self) {
        let above =
            self.class.superclass.and_then(|class| self.program.class(class)?.declaration.java.as_ref());
        if !self.members.is_abstract
            && (above.is_some_and(|above| above.is_abstract)
                || self.members.methods.iter().any(|method| method.is_abstract))
        {
            let lacking = self
                .class
                .methods
                .values()
                .filter(|method| written(self.program, method).is_some_and(|method| method.is_abstract));
            if let Some(method) = lacking.min_by_key(|method| method.declaration.name.name) {
                self.checker.report(errors::not_implemented(&self.class.declaration.name.span, method));
            }
        }
    }

    fn method(&mut self, method: &'a Method, signature: &MethodDecl) -> Term {
        self.written("wf-method", method.result, &method.result_span);
        self.overriding(method, signature);
        self.enter(Some(method));
        if method.is_abstract {
            return Typed::new(Expr::throw_new(*OBJECT, &method.span).kind.clone(), &method.span, Type::Void)
                .yielding(signature.result)
                .term;
        }
        let strings = method.strings.as_ref().map(|strings| self.declare("wf-method", strings));
        let body = self.body(method, method.statements());
        let mut body = if method.result == Type::Void { body.void() } else { body }.term;
        if let Some(strings) =
            strings.filter(|strings| body.subterms().any(|e| e.variable() == Some(strings.name.name)))
        {
            body = Expr::initialised(
                &strings,
                self.array_of(strings.ty, integer(0), &Span::nowhere()),
                body,
                &method.span.mark_at_end(),
            );
        }
        self.finished(
            if method.statements().is_empty() { placed(&body, method.body.span.clone()) } else { body },
            method.is_static,
        )
    }

    fn overriding(&mut self, method: &Method, new: &MethodDecl) {
        let Some(inherited) =
            self.class.superclass.and_then(|class| self.program.class(class)?.methods.get(&new.name.name))
        else {
            return;
        };
        let old = &inherited.declaration;
        if written(self.program, inherited).is_some() && errors::differ_in_width(new, old) {
            self.checker.report(errors::declared_twice("method", new, old));
        } else if [new.result, old.result].iter().all(|ty| self.program.is_type(*ty))
            && !self.checker.widens(new.result, old.result)
        {
            self.checker.report(errors::overriding_result(method, inherited));
        }
    }

    /// Starts on a body, with only the parameters of `method` in scope.
    pub fn enter(&mut self, method: Option<&'a Method>) {
        (self.method, self.scope, self.uses_this) = (method, Default::default(), None);
        self.checker.unknown.clear();
        for parameter in method.iter().flat_map(|method| &method.parameters) {
            self.declare("wf-method", parameter);
        }
    }

    /// Applies Java's rules of flow to the method, and makes its translated `body` pass Jinja's.
    pub fn finished(&mut self, body: Term, is_static: bool) -> Term {
        let findings = self
            .method
            .map(|method| flow::analyse(method, &self.class.declaration.constants))
            .unwrap_or_default();
        if let Some(method) = self.method.filter(|method| findings.completes && method.result != Type::Void) {
            self.checker.report(errors::missing_return(method));
        }
        self.checker.faults.extend(findings.unreachable.iter().map(errors::unreachable));
        match self.uses_this.take().filter(|_| is_static) {
            Some(span) if self.method.is_some_and(|method| !method.is_static_in_jinja()) => {
                self.checker.faults.push(errors::main_needs_an_object(&span))
            }
            Some(span) => self.checker.report(errors::needs_an_object(&span)),
            None => {}
        }
        let mut faulty = FxHashSet::default();
        for read in findings.unassigned.iter().filter(|read| faulty.insert(read.name)) {
            self.checker.report(errors::unassigned(read));
        }

        let parameters = self.method.iter().flat_map(|method| &method.parameters).map(|p| p.name.name);
        let (_, doubted) = definite::analyse(&body, &Variables::of(parameters.chain([*THIS])));
        let doubted: FxHashSet<Name> =
            doubted.iter().map(|read| read.name).filter(|name| !faulty.contains(name)).collect();
        if doubted.is_empty() { body } else { with_defaults(&body, &doubted) }
    }
}

/// A call leaves the body at the end of `last`.
pub fn with_body(signature: &MethodDecl, body: Term, extent: &Span, last: &Span) -> Rc<MethodDecl> {
    Rc::new(MethodDecl { body, extent: extent.clone(), exit: last.mark_at_end(), ..signature.clone() })
}

/// Gives a first value to the variables that 𝒟 has `doubted`. Java's rules have shown that it is never read.
fn with_defaults(e: &Term, doubted: &FxHashSet<Name>) -> Term {
    Expr::rewritten(e, &|e| match &e.kind {
        Kind::Block(variable, body)
            if doubted.contains(&variable.name.name) && body.assigned(variable.name.name).is_none() =>
        {
            Expr::initialised(variable, Typed::default_of(variable.ty).term, body.clone(), &e.span)
        }
        _ => e,
    })
}
