//! `wf-J-prog`: the hierarchy, the members, overriding, and each body's typing and definite assignment.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::ast::{ClassDecl, MethodDecl, MethodKind, THIS, Term, Type};
use super::definite::{self, Variables};
use super::explain::type_errors as fault;
use super::machine::heap::Heap;
use super::program::{Class, Method, Program, is_predeclared};
use super::typing::{Checker, Environment, Found};
use super::{Jinja, java};
use crate::calculus::Recorder;
use crate::calculus::options::{Assign, Options, Premise, Throw};
use crate::languages::classes::{duplicates, superclasses_first};
use crate::syntax::{Diagnostic, Name, Named, count, sort};

/// `base` without `remove` and with `add`, and what is wrong with `add`.
pub fn link(base: &Program, remove: &[Name], add: &[Rc<ClassDecl>]) -> (Program, Vec<Diagnostic>) {
    let mut program = base.clone();
    remove.iter().for_each(|name| program.remove(*name));
    let mut faults: Vec<Diagnostic> = add.iter().filter_map(|class| reserved(&class.name)).collect();
    let add: Vec<_> = add.iter().filter(|class| reserved(&class.name).is_none()).collect();
    let headers: Vec<_> = add.iter().map(|class| (&class.name, class.superclass.as_ref())).collect();
    let order = superclasses_first("wf-program", &headers, &mut faults);
    let plain = java::translate(&program, order.into_iter().map(|i| add[i]).collect(), &mut faults);
    let classes: Vec<Rc<Class>> = plain.iter().map(|class| program.insert(class)).collect();
    let (java, jinja): (Vec<_>, Vec<_>) = classes.iter().partition(|class| class.declaration.java.is_some());
    faults
        .extend(jinja.into_iter().flat_map(|class| class_faults(&program, class, &mut Recorder::default())));
    // A translation is checked like any class, but its faults would only repeat those of the text as written.
    let repeated: Vec<_> =
        java.into_iter().flat_map(|class| class_faults(&program, class, &mut Recorder::default())).collect();
    if faults.iter().all(java::is_advice) {
        faults.extend(repeated);
    }
    sort(&mut faults);
    (program, faults)
}

fn reserved(class: &Named) -> Option<Diagnostic> {
    let name = class.name;
    let (message, help) = if Type::primitive(name.as_str()).is_some() {
        (
            format!("`{name}` is a primitive type, so no class can have that name"),
            "choose another name".into(),
        )
    } else if is_predeclared(name) {
        (
            format!("the class `{name}` is predeclared, and cannot be changed"),
            format!("extend it: `class My{name} extends {name}`"),
        )
    } else {
        return None;
    };
    Some(Diagnostic::error("wf-program", message).at(&class.span).help(help))
}

pub fn class_faults(program: &Program, class: &Class, recorder: &mut Recorder<Jinja>) -> Vec<Diagnostic> {
    let ClassDecl { superclass, fields, statics, methods, .. } = &*class.declaration;
    let fields = fields.iter().chain(statics);
    let mut faults = duplicates("wf-class", "field", fields.clone().map(|field| &field.name));
    let twice = duplicates("wf-class", "method", methods.iter().map(|method| &method.name));
    faults.extend(twice.into_iter().map(|fault| fault.note("Jinja has no overloading")));
    if let Some(missing) = superclass.as_ref().filter(|superclass| program.class(superclass.name).is_none()) {
        faults.push(fault::unknown_class("wf-class", program, missing.name, &missing.span));
    } else if let Some(string) =
        superclass.as_ref().filter(|superclass| Type::Class(superclass.name) == program.string())
    {
        faults.push(fault::strings_are_values("wf-class", string));
    }
    recorder.begin();
    class.superclass.into_iter().for_each(|superclass| recorder.given(|| format!("is-class P {superclass}")));
    let mut checker = Checker::new(program, None, program.options);
    for field in fields {
        checker.is_type("wf-field", field.ty, &field.ty_span);
        recorder.begin();
        recorder.given(|| format!("is-type P {}", field.ty));
        recorder.conclude("wf-field", |_| format!("P ⊢ field {}:{} OK", field.name.name, field.ty).into());
    }
    faults.extend(class.own_methods().flat_map(|method| method_faults(program, method, recorder)));
    recorder.conclude("wf-class", |_| format!("P ⊢ {} OK", class.name).into());
    [faults, checker.faults].concat()
}

pub fn method_faults(program: &Program, method: &Method, recorder: &mut Recorder<Jinja>) -> Vec<Diagnostic> {
    let MethodDecl { name, parameters, result, result_span, .. } = &*method.declaration;
    let mut checker = Checker::new(program, None, program.options);
    for parameter in parameters {
        checker.is_type("wf-method", parameter.ty, &parameter.ty_span);
    }
    checker.is_type("wf-method", *result, result_span);
    recorder.begin();
    let faults = [parameter_faults(method), body_faults(program, method, recorder)].concat();
    let superclass = program.class(method.owner).and_then(|class| class.superclass);
    if let Some((superclass, old)) =
        superclass.and_then(|class| Some((class, program.class(class)?.methods.get(&name.name)?)))
    {
        recorder.begin();
        recorder.given(|| old.seen_from(superclass));
        if let Some(fault) = overriding(program, &checker, method, old) {
            recorder.lacks(&fault);
            checker.report(fault);
        }
        recorder.conclude("overriding", |_| {
            format!("{} may override {}", method.signature(), old.signature()).into()
        });
    }
    recorder.conclude("wf-method", |_| format!("P ⊢ {} OK", method.title()).into());
    [faults, checker.faults].concat()
}

fn parameter_faults(method: &Method) -> Vec<Diagnostic> {
    let names = method.declaration.parameters.iter().map(|parameter| &parameter.name);
    let this = names.clone().find(|parameter| parameter.name == *THIS).map(|parameter| {
        Diagnostic::error("wf-method", "a parameter cannot be called `this`")
            .at(&parameter.span)
            .premise("this ∉ Vs")
            .help("every method has `this` already")
    });
    duplicates("wf-method", "parameter", names).into_iter().chain(this).collect()
}

/// Overriding is contravariant in the parameters and covariant in the result.
fn overriding(
    program: &Program,
    checker: &Checker,
    method: &Method,
    inherited: &Method,
) -> Option<Diagnostic> {
    let (new, old) = (&method.declaration, &inherited.declaration);
    let fails = |from, to| program.is_type(from) && program.is_type(to) && !checker.widens(from, to);
    let allows = |premise, from, to| program.options.relaxed == Some(premise) && !fails(from, to);
    let error = |what: String| {
        Diagnostic::error(
            "overriding",
            format!("`{}` cannot override `{}`: {what}", method.title(), inherited.title()),
        )
    };
    if new.kind != old.kind {
        let error = error("only one of them is static".into())
            .at(&new.name.span)
            .related(&old.name.span, "the inherited method");
        return Some(error.help("make both static or neither, or give it another name"));
    } else if new.kind == MethodKind::Static {
        return None;
    } else if new.parameters.len() != old.parameters.len() {
        let what =
            format!("it takes {}, not {}", count(new.parameters.len(), "parameter"), old.parameters.len());
        let error = error(what).at(&new.name.span).related(&old.name.span, "the inherited method");
        return Some(error.premise("Ts′ [≤] Ts").help("Jinja has no overloading: give it another name"));
    }
    if let Some((new, old)) = new
        .parameters
        .iter()
        .zip(&old.parameters)
        .find(|(new, old)| fails(old.ty, new.ty) && !allows(Premise::CovariantParameters, new.ty, old.ty))
    {
        let error = error(format!("it takes only {} where that takes {}", new.ty, old.ty)).at(&new.ty_span);
        return Some(
            error
                .related(&old.ty_span, "callers may pass any of these")
                .premise(format!("{} ≤ {}: parameters are contravariant", old.ty, new.ty))
                .help(format!("take {} and cast it, or give the method another name", old.ty)),
        );
    }
    (fails(new.result, old.result) && !allows(Premise::ContravariantResult, old.result, new.result)).then(
        || {
            error(format!("it yields {} where that promises {}", new.result, old.result))
                .at(&new.result_span)
                .related(&old.result_span, "callers rely on this")
                .premise(format!("{} ≤ {}: results are covariant", new.result, old.result))
                .help(format!("yield {} or a subtype, or give the method another name", old.result))
        },
    )
}

fn body_faults(program: &Program, method: &Method, recorder: &mut Recorder<Jinja>) -> Vec<Diagnostic> {
    let mut env = Environment::default();
    // Backwards, so that a parameter that is declared twice, or as `this`, brings no more errors.
    method.variables.iter().rev().for_each(|variable| env.insert_mut(variable.name.name, variable.ty));
    let assigned = Variables::of(env.keys().copied());
    let body = Body::check(program, None, &assigned, recorder, |checker| {
        checker.class = Some(method.owner);
        checker.expect(&env, &method.declaration.body, method.declaration.result, |found| {
            fault::body(method, found)
        })
    });
    body.found
        .into_iter()
        .for_each(|found| recorder.given(|| format!("P ⊢ {found} ≤ {}", method.declaration.result)));
    match body.unassigned.first() {
        Some(fault) => recorder.lacks(fault),
        None => recorder.given(|| format!("𝒟 body {assigned}")),
    }
    method.annotated.get_or_init(|| java::with_startup(program, Some(method.owner), &body.term));
    [body.type_faults, body.unassigned].concat()
}

/// A method's body or a main expression, checked.
pub struct Body {
    pub term: Term,
    pub found: Found,
    pub type_faults: Vec<Diagnostic>,
    pub unassigned: Vec<Diagnostic>,
}

impl Body {
    /// Types a term by `typing`, and checks `𝒟 e assigned`.
    pub fn check(
        program: &Program,
        heap: Option<&Heap>,
        assigned: &Variables,
        recorder: &mut Recorder<Jinja>,
        typing: impl Fn(&mut Checker) -> (Term, Found),
    ) -> Self {
        let mut checker = Checker::new(program, heap, program.options);
        checker.recorder = std::mem::take(recorder);
        let (term, found) = typing(&mut checker);
        *recorder = std::mem::take(&mut checker.recorder);
        let Checker { faults: mut type_faults, unknown: mut reported, .. } = checker;
        suggest_options(program, heap, &mut type_faults, typing);
        type_faults.extend(super::explain::hints::idle_comparisons(&term));

        let reads = definite::analyse(&term, assigned).1.into_iter().filter(|read| {
            reported.insert(read.name) && program.options.relaxed != Some(Premise::DefiniteAssignment)
        });
        let unassigned =
            reads.map(|read| fault::unassigned(&read).warning_if(program.options.unchecked)).collect();
        Self { term, found, type_faults, unassigned }
    }
}

/// Where the other choice of the slides would mend an error, says so.
fn suggest_options(
    program: &Program,
    heap: Option<&Heap>,
    faults: &mut [Diagnostic],
    typing: impl Fn(&mut Checker) -> (Term, Found),
) {
    let choices = [
        (Options { assign: Assign::Value, ..program.options }, "an assignment has type Void", "assign value"),
        (Options { throw: Throw::Any, ..program.options }, "`throw` has type Void", "throw any"),
    ];
    let place = |fault: &Diagnostic| fault.span.as_ref().map(|span| span.range());
    for (options, default, choice) in choices {
        if faults.is_empty() || options == program.options {
            continue;
        }
        let mut checker = Checker::new(program, heap, options);
        typing(&mut checker);
        let remaining: FxHashSet<_> = checker.faults.iter().map(place).collect();
        for fault in faults.iter_mut().filter(|fault| !remaining.contains(&place(fault))) {
            fault.help = Some(format!(
                "{default}; with `--{choice}` (at the prompt, `:set {choice}`) this is well-typed"
            ));
        }
    }
}
