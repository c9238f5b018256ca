//! `wf-J-prog`: the members of a class, overriding, and each body's typing and definite assignment.

use std::rc::Rc;

use super::ast::{ClassDecl, Jinja, MethodDecl, MethodKind, THIS, Term, Type};
use super::definite::{self, Variables};
use super::extensions::startup::with_startup;
use super::faults::{Clash, Fault, Role};
use super::heap::Heap;
use super::program::{Class, Method, Program};
use super::typing::{Checker, Environment, Found};
use crate::calculus::Recorder;
use crate::calculus::options::Premise;
use crate::languages::classes::repeated;
use crate::syntax::Named;

pub fn distinct<'a>(
    rule: &'static str,
    what: &'static str,
    names: impl IntoIterator<Item = &'a Named>,
) -> Vec<Fault> {
    repeated(names)
        .map(|(again, first)| Fault::Repeated { rule, what, again: again.clone(), first: first.clone() })
        .collect()
}

pub fn class_faults(program: &Program, class: &Class, recorder: &mut Recorder<Jinja>) -> Vec<Fault> {
    let ClassDecl { superclass, fields, statics, methods, .. } = &*class.declaration;
    let (fields, rule) = (fields.iter().chain(statics), "wf-class");
    let mut faults = distinct(rule, "field", fields.clone().map(|field| &field.name));
    faults.extend(distinct(rule, "method", methods.iter().map(|method| &method.name)));
    match superclass {
        Some(Named { name, span }) if program.class(*name).is_none() => {
            faults.push(Fault::NoClass { rule, class: *name, span: span.clone() });
        }
        Some(string) if Type::Class(string.name) == program.string() => {
            faults.push(Fault::StringsAreValues { rule, class: string.clone() });
        }
        _ => {}
    }
    recorder.begin();
    class.superclass.into_iter().for_each(|superclass| recorder.given(|| format!("is-class P {superclass}")));
    let mut checker = Checker::new(program, None);
    for field in fields {
        checker.is_type("wf-field", field.ty, &field.ty_span);
        recorder.begin();
        recorder.given(|| format!("is-type P {}", field.ty));
        recorder.conclude("wf-field", |_| format!("P ⊢ field {}:{} OK", field.name.name, field.ty).into());
    }
    faults.extend(class.own_methods().flat_map(|method| method_faults(program, method, recorder)));
    recorder.conclude("wf-class", |_| format!("P ⊢ {} OK", class.name).into());
    faults.into_iter().chain(checker.faults).collect()
}

pub fn method_faults(program: &Program, method: &Rc<Method>, recorder: &mut Recorder<Jinja>) -> Vec<Fault> {
    let MethodDecl { name, parameters, result, result_span, .. } = &*method.declaration;
    let mut checker = Checker::new(program, None);
    for parameter in parameters {
        checker.is_type("wf-method", parameter.ty, &parameter.ty_span);
    }
    checker.is_type("wf-method", *result, result_span);
    recorder.begin();
    let names = parameters.iter().map(|parameter| &parameter.name);
    let mut faults = distinct("wf-method", "parameter", names.clone());
    faults.extend(
        names.filter(|name| name.name == *THIS).take(1).map(|this| Fault::ParameterIsThis(this.span.clone())),
    );
    faults.extend(body_faults(program, method, recorder));
    let superclass = program.class(method.owner).and_then(|class| class.superclass);
    if let Some((superclass, old)) =
        superclass.and_then(|class| Some((class, program.class(class)?.methods.get(&name.name)?)))
    {
        recorder.begin();
        recorder.given(|| old.seen_from(superclass));
        let clash = overriding(&checker, &method.declaration, &old.declaration);
        let fault =
            clash.map(|clash| Fault::Overriding { method: method.clone(), inherited: old.clone(), clash });
        faults.extend(fault.inspect(|fault| recorder.fails(fault)));
        recorder.conclude("overriding", |_| {
            format!("{} may override {}", method.signature(), old.signature()).into()
        });
    }
    recorder.conclude("wf-method", |_| format!("P ⊢ {} OK", method.title()).into());
    faults.into_iter().chain(checker.faults).collect()
}

/// Overriding is contravariant in the parameters and covariant in the result.
fn overriding(checker: &Checker, new: &MethodDecl, old: &MethodDecl) -> Option<Clash> {
    let program = checker.program;
    let fails = |from, to| program.is_type(from) && program.is_type(to) && !checker.widens(from, to);
    let is_wrong =
        |premise, from, to| fails(from, to) && (program.options.relaxed != Some(premise) || fails(to, from));
    let mut parameters = new.parameters.iter().zip(&old.parameters);
    if new.kind != old.kind {
        Some(Clash::OneIsStatic)
    } else if new.kind == MethodKind::Static {
        None
    } else if new.parameters.len() != old.parameters.len() {
        Some(Clash::Arity)
    } else if let Some(index) =
        parameters.position(|(new, old)| is_wrong(Premise::CovariantParameters, old.ty, new.ty))
    {
        Some(Clash::Parameter { index })
    } else {
        is_wrong(Premise::ContravariantResult, new.result, old.result).then_some(Clash::Result)
    }
}

fn body_faults(program: &Program, method: &Rc<Method>, recorder: &mut Recorder<Jinja>) -> Vec<Fault> {
    let mut env = Environment::default();
    // Backwards, so that a parameter that is declared twice, or as `this`, brings no more errors.
    method.variables.iter().rev().for_each(|variable| env.insert_mut(variable.name.name, variable.ty));
    let (assigned, MethodDecl { body, result, .. }) =
        (Variables::of(env.keys().copied()), &*method.declaration);
    let body = Body::check(program, None, &assigned, recorder, |checker| {
        checker.class = Some(method.owner);
        checker.expect(&env, body, *result, || Role::Body(method.clone()))
    });
    body.found.into_iter().for_each(|found| recorder.given(|| format!("P ⊢ {found} ≤ {result}")));
    match body.unassigned.first() {
        Some(fault) => recorder.fails(fault),
        None => recorder.given(|| format!("𝒟 body {assigned}")),
    }
    method.annotated.get_or_init(|| with_startup(program, Some(method.owner), &body.term));
    body.type_faults.into_iter().chain(body.unassigned).collect()
}

/// A method's body or a main expression, checked.
pub struct Body {
    pub term: Term,
    pub found: Found,
    pub type_faults: Vec<Fault>,
    pub unassigned: Vec<Fault>,
}

impl Body {
    /// Types a term by `typing`, and checks `𝒟 e assigned`.
    pub fn check(
        program: &Program,
        heap: Option<&Heap>,
        assigned: &Variables,
        recorder: &mut Recorder<Jinja>,
        typing: impl FnOnce(&mut Checker) -> (Term, Found),
    ) -> Self {
        let mut checker = Checker::new(program, heap);
        checker.recorder = std::mem::take(recorder);
        let (term, found) = typing(&mut checker);
        *recorder = std::mem::take(&mut checker.recorder);
        let Checker { faults: type_faults, unknown: mut reported, .. } = checker;
        let reads = definite::analyse(&term, assigned).1.into_iter();
        let reads = reads.filter(|read| {
            reported.insert(read.name) && program.options.relaxed != Some(Premise::DefiniteAssignment)
        });
        Self { unassigned: reads.map(Fault::Unassigned).collect(), term, found, type_faults }
    }
}
