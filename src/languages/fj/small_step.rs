//! `e → e′`: the computation and congruence rules of Figure 1.
//!
//! As there, a computation rule asks only for a `new` in front. Evaluation by value is a matter of which redex is
//! chosen: the congruence rules lead to the first part that is no value.

use super::Fj;
use super::ast::{Form, Term};
use super::program::Program;
use super::rules::Rule::{self, *};
use crate::calculus::Ending;
use crate::calculus::Recorder;
use crate::languages::substitution::{self, Reduction, free_variable, substitute};
use crate::syntax::{Diagnostic, Name, count};
use crate::text::{Printer, text};

pub fn congruence(form: &Form, index: usize) -> Option<Rule> {
    match (form, index) {
        (Form::Field(_), _) => Some(RcField),
        (Form::Invk(_), 0) => Some(RcInvkRecv),
        (Form::Invk(_), _) => Some(RcInvkArg),
        (Form::New(_), _) => Some(RcNewArg),
        (Form::Cast(_), _) => Some(RcCast),
        (Form::Var(_), _) => None,
    }
}

pub fn contract(program: &Program, e: &Term, recorder: &mut Recorder<Fj>) -> Reduction<Fj> {
    let head = e.parts().first().map(|e0| &e0.form);
    let (rule, result) = match (&e.form, head) {
        (Form::Field(f), Some(Form::New(c))) => (RField, field(program, e, c.name, f.name, recorder)),
        (Form::Invk(m), Some(Form::New(c))) => (RInvk, invoke(program, e, c.name, m.name, recorder)),
        (Form::Cast(d), Some(Form::New(c))) => (RCast, cast(program, e, c.name, d.name, recorder)),
        (Form::Var(x), _) => return Err(free_variable(e, *x)),
        // Only a part of it can take a step.
        _ => return Err(Ending::Value),
    };
    result.map(|result| (rule.name(), result)).map_err(Ending::Stuck)
}

/// R-Field: `new C(es).fᵢ → eᵢ`.
fn field(
    program: &Program,
    e: &Term,
    c: Name,
    f: Name,
    recorder: &mut Recorder<Fj>,
) -> Result<Term, Diagnostic> {
    let es = e.parts()[0].parts();
    let premise = || format!("fields({c}) = Cs fs, with {f} among fs");
    let Some((class, i)) = program.class(c).and_then(|class| Some((class, *class.indices.get(&f)?))) else {
        return Err(stuck(RField, e, &premise(), &format!("the class `{c}` has no field `{f}`")));
    };
    recorder.given(|| class.fields_premise());
    if es.len() != class.fields.len() {
        let cause =
            format!("`{c}` has {}, and this object has {}", count(class.fields.len(), "field"), es.len());
        return Err(stuck(RField, e, "one argument of `new` for each field", &cause));
    }
    Ok(es[i].clone())
}

/// R-Invk: `new C(es).m(ds) → [ds/xs, new C(es)/this]e₀`.
fn invoke(
    program: &Program,
    e: &Term,
    c: Name,
    m: Name,
    recorder: &mut Recorder<Fj>,
) -> Result<Term, Diagnostic> {
    let Some(method) = program.method(m, c) else {
        let premise = format!("mbody({m}, {c}) = (xs, e₀)");
        return Err(stuck(RInvk, e, &premise, &format!("the class `{c}` has no method `{m}`")));
    };
    let (xs, ds) = (method.parameters(), &e.parts()[1..]);
    recorder.given(|| {
        let names: Vec<&str> = xs.iter().map(|x| x.name.name.as_str()).collect();
        let mut body = Printer::new(60, [], false);
        super::print::print(&method.body, &mut body);
        text![format!("mbody({m}, {c}) = ([{}], ", names.join(", ")), body.one_line(), ")"]
    });
    if ds.len() != xs.len() {
        let cause = format!("`{}` takes {}, not {}", method.title(), count(xs.len(), "argument"), ds.len());
        return Err(stuck(RInvk, e, "one argument for each parameter", &cause));
    }
    Ok(substitute(&method.body, &method.variables, e.parts()))
}

/// R-Cast: `(D)new C(es) → new C(es)`.
fn cast(
    program: &Program,
    e: &Term,
    c: Name,
    d: Name,
    recorder: &mut Recorder<Fj>,
) -> Result<Term, Diagnostic> {
    if !program.is_subtype(c, d) {
        let cause = format!("the cast to `{d}` fails: the object's class `{c}` is not a subclass of `{d}`");
        let help = "Java would throw ClassCastException here; FJ has no exceptions, so no rule applies";
        return Err(stuck(RCast, e, &format!("{c} <: {d}"), &cause).help(help));
    }
    recorder.given(|| text![format!("{c} <: {d}")]);
    Ok(e.parts()[0].clone())
}

fn stuck(rule: Rule, e: &Term, premise: &str, cause: &str) -> Diagnostic {
    substitution::stuck(rule.name(), e, premise, cause)
}
