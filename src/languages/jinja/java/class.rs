//! Classes: their members, their constructor, and the places where Java would overload.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Members, Method, Statement, Stmt};
use super::errors::{self, Role};
use super::exceptions::Broadest;
use super::terms::{Typed, added, placed, retyped, seq};
use super::translator::Translator;
use super::{flow, names};
use crate::languages::classes::duplicates;
use crate::languages::jinja::ast::{
    Binder, ClassDecl, Expr, FieldName, Kind, MethodDecl, THIS, Term, Type, Value, primed,
};
use crate::languages::jinja::definite::{self, Variables};
use crate::languages::jinja::program::{self, Program};
use crate::syntax::{Diagnostic, Name, Named, Span, deep};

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
    let resolve =
        |class| names::resolve(class, |class| joining.contains(&class) || base.class(class).is_some());
    let mut program = base.clone();
    let outlines: Vec<_> =
        classes.into_iter().map(|class| program.insert(&outline(&program, class, &resolve))).collect();
    let broadest = Broadest::new();
    let translated = |class: &Rc<program::Class>| {
        let Some(members) = &class.declaration.java else { return class.declaration.clone() };
        let mut translator = Translator::new(&program, class, members, &broadest);
        let methods = translator.members();
        faults.extend(translator.checker.faults);
        Rc::new(ClassDecl { methods, ..ClassDecl::clone(&class.declaration) })
    };
    outlines.iter().map(translated).collect()
}

/// `new C().main()`, if `class` declares a `main` without parameters.
pub fn entry(class: &ClassDecl) -> Option<Term> {
    let is_main = |name: &Named, parameters: &[_]| name.name.as_str() == "main" && parameters.is_empty();
    let (main, is_static) = match &class.java {
        Some(members) => {
            let main = members.methods.iter().find(|method| is_main(&method.name, &method.parameters))?;
            // Java makes no object for a static `main`, so here it is only allocated. One that uses the object all the same
            // gets a warning, and the constructor if that needs no arguments.
            let constructs = || {
                flow::analyse(main).needs_this.is_some()
                    && members.constructors.iter().all(|c| c.parameters.is_empty())
            };
            (&main.name, main.is_static && !constructs())
        }
        None => (&class.methods.iter().find(|method| is_main(&method.name, &method.parameters))?.name, false),
    };
    let object = match is_static {
        true => Expr::new(Kind::New(class.name.clone()), &main.span),
        false => Expr::construction(class.name.clone(), Vec::new(), &main.span),
    };
    Some(Expr::new(Kind::Call(object, main.clone(), Vec::new()), &main.span))
}

/// A class with the types of its members, which is all that the translation of other classes needs.
fn outline(program: &Program, class: &Rc<ClassDecl>, resolve: &impl Fn(Name) -> Name) -> Rc<ClassDecl> {
    let Some(members) = &class.java else { return class.clone() };
    let resolved = |ty: Type| ty.class().map_or(ty, |class| Type::Class(resolve(class)));
    let binder = |binder: &Rc<Binder>| retyped(binder, resolved(binder.ty));
    let signature = |name: Named, parameters: &[Rc<Binder>], result, result_span: &Span| {
        let (parameters, body) = (parameters.iter().map(binder).collect(), Expr::val(Value::Unit));
        let (extent, exit) = (Span::nowhere(), Span::nowhere());
        Rc::new(MethodDecl { name, parameters, result, result_span: result_span.clone(), body, extent, exit })
    };
    let superclass = class.superclass.clone().map(|class| Named { name: resolve(class.name), ..class });
    let written = members.constructors.first();
    let mut parameters = written.map(|written| written.parameters.clone()).unwrap_or_default();
    if members.is_stylised {
        let inherited = superclass.iter().filter_map(|class| program.class(class.name));
        parameters.extend(inherited.flat_map(|class| class.constructor_parameters()).cloned());
        parameters.extend(members.fields.iter().map(|field| field.binder.clone()));
    }
    let has_work = written.is_some()
        || !parameters.is_empty()
        || members.fields.iter().any(|field| field.value.is_some());
    let constructor = has_work.then(|| {
        let span = written.map_or(&class.name.span, |constructor| &constructor.name.span);
        let name = Named { name: primed(class.name.name), span: span.clone() };
        signature(name, &parameters, Type::Class(class.name.name), span)
    });
    let methods = members
        .methods
        .iter()
        .map(|m| signature(m.name.clone(), &m.parameters, resolved(m.result), &m.result_span));
    Rc::new(ClassDecl {
        superclass,
        fields: members.fields.iter().map(|field| binder(&field.binder)).collect(),
        methods: methods.chain(constructor).collect(),
        ..ClassDecl::clone(class)
    })
}

impl<'a> Translator<'a> {
    /// Checks the members, and gives the methods of the outline their bodies. The constructor is the last of them.
    fn members(&mut self) -> Vec<Rc<MethodDecl>> {
        let (outline, Members { fields, constructors, methods, .. }) =
            (&self.class.declaration, self.members);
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
            fields.iter().map(|field| &field.binder.name),
        ));
        fields.iter().for_each(|field| drop(self.variable("wf-field", &field.binder)));
        let mut first = FxHashMap::<Name, &Span>::default();
        for Named { name, span } in outline.methods.iter().map(|method| &method.name) {
            let earlier = first.insert(*name, span);
            self.checker.faults.extend(earlier.map(|earlier| errors::overloaded("method", span, earlier)));
        }
        for again in constructors.iter().skip(1) {
            self.checker.faults.push(errors::overloaded(
                "constructor",
                &again.name.span,
                &constructors[0].name.span,
            ));
        }

        let mut bodies: Vec<Term> = methods
            .iter()
            .zip(&outline.methods)
            .map(|(method, signature)| self.method(method, signature))
            .collect();
        bodies.push(if self.members.is_stylised { self.stylised_constructor() } else { self.constructor() });
        let complete = |(index, (signature, body)): (usize, (&Rc<MethodDecl>, Term))| {
            let extent =
                methods.get(index).map_or_else(|| self.constructor_span(), |method| method.span.clone());
            let written = methods.get(index).or(constructors.first());
            let exit = written.map_or(&extent, |method| &method.span).mark_at_end();
            Rc::new(MethodDecl { body, extent, exit, ..MethodDecl::clone(signature) })
        };
        outline.methods.iter().zip(bodies).enumerate().map(complete).collect()
    }

    fn method(&mut self, method: &'a Method, signature: &MethodDecl) -> Term {
        self.written("wf-method", method.result, &method.result_span);
        self.overriding(method, signature);
        self.enter(Some(method));
        let statements = statements(method);
        let body = self.body(method, statements);
        let body = if method.result == Type::Void { body.void() } else { body };
        self.finished(if statements.is_empty() {
            placed(&body.term, method.body.span.clone())
        } else {
            body.term
        })
    }

    /// Java overrides only where the parameters have the very same types. Elsewhere it overloads, and Jinja cannot.
    fn overriding(&mut self, method: &Method, new: &MethodDecl) {
        let Some(inherited) = self.class.superclass.and_then(|c| self.program.sees_method(c, new.name.name))
        else {
            return;
        };
        let members = self.program.class(inherited.owner).and_then(|owner| owner.declaration.java.as_ref());
        let old = &inherited.declaration;
        // `int` and `long` are one type in Jinja, but two in Java.
        let same = |(a, b): (&Rc<Binder>, &Rc<Binder>)| {
            a.ty == b.ty && (members.is_none() || a.ty_span.text() == b.ty_span.text())
        };
        if members.is_some_and(|members| members.private.contains(&new.name.name)) {
            self.checker.faults.push(errors::private_again(&new.name.span, inherited));
        } else if new.parameters.len() != old.parameters.len()
            || !new.parameters.iter().zip(&old.parameters).all(same)
        {
            self.checker.report(errors::overloads_inherited(&new.name.span, inherited));
        } else if [new.result, old.result].iter().all(|ty| self.program.is_type(*ty))
            && !self.checker.widens(new.result, old.result)
        {
            self.checker.report(errors::overriding_result(method, inherited));
        }
    }

    /// `C'`: the superclass's constructor, the initialisers of the fields, the constructor's own statements, and `this`.
    fn constructor(&mut self) -> Term {
        // An initialiser does not see the constructor's parameters.
        self.enter(None);
        let mut parts = Vec::new();
        for (field, binder) in self.members.fields.iter().zip(&self.class.declaration.fields) {
            let Some(value) = &field.value else { continue };
            let value = self.expect(value, binder.ty, Role::Value("WTFAss", &binder.name)).term;
            parts.push(self.initialiser(binder, value, &field.span));
        }
        let written = self.members.constructors.first();
        self.enter(written);
        let (call, rest) = match written.map_or(&[][..], statements) {
            [first, rest @ ..] if matches!(first.form, Stmt::Super(_)) => (Some(first), rest),
            all => (None, all),
        };
        let call = self.super_call(call, written.map_or(&self.class.declaration.name.span, |c| &c.name.span));
        let body = written.filter(|_| !rest.is_empty()).map(|written| self.body(written, rest).term);
        let last = body.into_iter().fold(added(Kind::Var(*THIS)), |this, body| added(Kind::Seq(body, this)));
        self.finished(call.into_iter().chain(parts).rfold(last, |rest, first| seq(first, rest)))
    }

    /// The constructor that a class may leave out: `super(inherited); this.f = f; …`.
    fn stylised_constructor(&self) -> Term {
        let span = &self.class.declaration.name.span;
        let parameters = self.class.constructor_parameters();
        let (inherited, own) =
            parameters.split_at(parameters.len().saturating_sub(self.members.fields.len()));
        let value = |parameter: &Rc<Binder>| added(Kind::Var(parameter.name.name));
        let call = self.calling_super(inherited.iter().map(value).collect(), span);
        let initialisers = own.iter().map(|field| self.initialiser(field, value(field), &field.name.span));
        call.into_iter().chain(initialisers).rfold(added(Kind::Var(*THIS)), |rest, first| seq(first, rest))
    }

    fn initialiser(&self, field: &Binder, value: Term, span: &Span) -> Term {
        let name = FieldName { name: field.name.clone(), owner: None };
        Expr::new(Kind::FAss(self.this(span).term, name, value), span)
    }

    /// `super(…)`, as `written` or as Java supplies it at the `constructor`. `None` if there is nothing to run.
    fn super_call(&mut self, written: Option<&Statement>, constructor: &Span) -> Option<Term> {
        let superclass = self.program.class(self.class.superclass?).filter(|_| self.class.complete);
        let (arguments, span) = match written {
            Some(Statement { form: Stmt::Super(es), span }) => {
                (self.constructor_arguments(superclass, es, span), span)
            }
            _ => {
                if let Some(class) = superclass.filter(|class| !class.constructor_parameters().is_empty()) {
                    self.checker.report(errors::super_is_needed(class, constructor));
                }
                (Vec::new(), constructor)
            }
        };
        self.calling_super(arguments, span)
    }

    fn calling_super(&self, arguments: Vec<Term>, span: &Span) -> Option<Term> {
        let constructor = self.program.class(self.class.superclass?)?.constructor.as_ref()?;
        let name = Named { name: constructor.declaration.name.name, span: span.clone() };
        Some(Expr::new(Kind::Call(self.this(span).term, name, arguments), span))
    }

    /// From the first to the last of the constructor and the initialisers.
    fn constructor_span(&self) -> Span {
        let Members { fields, constructors, .. } = self.members;
        let initialisers = fields.iter().filter(|field| field.value.is_some()).map(|field| &field.span);
        let parts = constructors.iter().map(|constructor| &constructor.span).chain(initialisers);
        let first = parts.clone().min_by_key(|part| part.range().start);
        first.map_or_else(
            || self.class.declaration.span.clone(),
            |first| parts.fold(first.clone(), |whole, part| whole.to(part)),
        )
    }

    /// Starts on a body, with only the parameters of `method` in scope.
    fn enter(&mut self, method: Option<&'a Method>) {
        (self.method, self.scope) = (method, Default::default());
        self.checker.unknown.clear();
        for parameter in method.iter().flat_map(|method| &method.parameters) {
            self.declare("wf-method", parameter);
        }
    }

    /// Applies Java's rules of flow to the method, and makes its translated `body` pass Jinja's.
    fn finished(&mut self, body: Term) -> Term {
        let findings = self.method.map(flow::analyse).unwrap_or_default();
        if let Some(method) = self.method.filter(|method| findings.completes && method.result != Type::Void) {
            self.checker.report(errors::missing_return(method));
        }
        self.checker.faults.extend(findings.unreachable.iter().map(errors::unreachable));
        // A name that is no field either is an error already.
        let is_static = self.method.is_some_and(|method| method.is_static) && self.checker.unknown.is_empty();
        self.checker
            .faults
            .extend(findings.needs_this.iter().filter(|_| is_static).map(errors::needs_an_object));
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

fn statements(method: &Method) -> &[Statement] {
    if let Stmt::Block(statements) = &method.body.form { statements } else { &[] }
}

/// Gives a first value to the variables that 𝒟 has `doubted`. Java's rules have shown that it is never read.
fn with_defaults(e: &Term, doubted: &FxHashSet<Name>) -> Term {
    let e = deep(|| e.map_children(|_, part| with_defaults(part, doubted)));
    match &e.kind {
        Kind::Block(variable, body)
            if doubted.contains(&variable.name.name) && body.assigned(variable.name.name).is_none() =>
        {
            Expr::initialised(variable, Typed::default_of(variable.ty).term, body.clone(), &e.span)
        }
        _ => e,
    }
}
