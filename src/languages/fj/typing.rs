//! `Γ ⊢ e ∈ C`.

use rustc_hash::FxHashSet;

use super::ast::{Form, Term, Variable};
use super::program::{Class, Program, mtype};
use super::{Fj, type_errors as fault};
use crate::calculus::Recorder;
use crate::calculus::options::Premise;
use crate::languages::substitution::judgement;
use crate::syntax::{Diagnostic, Name, Named, Span, deep};

/// `None` is the type of a term whose fault is already reported. It passes every test, so that errors do not cascade.
pub type Found = Option<Name>;

pub struct Checker<'a, 'r> {
    pub program: &'a Program,
    /// `Γ`.
    variables: &'a [Variable],
    pub faults: Vec<Diagnostic>,
    pub recorder: Recorder<'r, Fj>,
    /// The variables and the classes that are reported already.
    unbound: FxHashSet<Name>,
    unknown: FxHashSet<Name>,
}

impl<'a> Checker<'a, '_> {
    pub fn new(program: &'a Program, variables: &'a [Variable]) -> Self {
        let (faults, recorder, unbound, unknown) = Default::default();
        Self { program, variables, faults, recorder, unbound, unknown }
    }

    /// Goes on in another `Γ`.
    pub fn enter(&mut self, variables: &'a [Variable]) {
        self.variables = variables;
        self.unbound.clear();
    }

    pub fn check(&mut self, e: &Term) -> Found {
        self.recorder.begin();
        let (rule, found) = deep(|| match &e.form {
            Form::Var(x) => ("T-Var", self.var(*x, &e.span)),
            Form::Field(f) => ("T-Field", self.field(&e.parts()[0], f)),
            Form::Invk(m) => ("T-Invk", self.invk(&e.parts()[0], m, &e.parts()[1..])),
            Form::New(class) => ("T-New", self.new_object(class, e.parts())),
            Form::Cast(class) => self.cast(e, class, &e.parts()[0]),
        });
        self.recorder.conclude(rule, |show| judgement(self.variables, show(e), "∈", found));
        self.recorder.claim().and_then(|claim| self.known(Name::new(&claim.ty))).or(found)
    }

    /// T-Var.
    fn var(&mut self, x: Name, span: &Span) -> Found {
        let declared = self.variables.iter().find(|variable| variable.name.name == x);
        if declared.is_none() && self.unbound.insert(x) {
            self.report(fault::unknown_variable(self.program, self.variables, x, span));
        }
        self.known(declared?.ty)
    }

    /// T-Field.
    fn field(&mut self, e0: &Term, f: &Named) -> Found {
        let class = self.program.class(self.check(e0)?)?;
        let field = class.field(f.name);
        self.fields(class);
        if field.is_none() && class.complete {
            self.report(fault::no_field(self.program, class, f));
        }
        self.known(field?.variable.ty)
    }

    /// T-Invk.
    fn invk(&mut self, e0: &Term, m: &Named, es: &[Term]) -> Found {
        let class = self.check(e0).and_then(|c0| self.program.class(c0));
        let method = class.and_then(|class| class.methods.get(&m.name));
        if let Some((class, method)) = class.zip(method) {
            self.recorder.given(|| format!("mtype({}, {}) = {}", m.name, class.name, mtype(method)));
        }
        let (found, class) = (self.check_all(es), class?);
        if method.is_none() && class.complete {
            self.report(fault::no_method(self.program, class, m));
        }
        let method = method?;
        if es.len() != method.parameters().len() {
            self.report(fault::arity(method, m, es.len()));
        } else {
            for ((e, found), parameter) in es.iter().zip(found).zip(method.parameters()) {
                self.expect(found, parameter.ty, |program, found| {
                    fault::argument(program, method, parameter, (e, found))
                });
            }
        }
        self.known(method.result)
    }

    /// T-New.
    fn new_object(&mut self, c: &Named, es: &[Term]) -> Found {
        let class = self.is_class("T-New", c.name, &c.span);
        class.inspect(|class| self.fields(class));
        let found = self.check_all(es);
        match class? {
            class if !class.complete => {}
            class if es.len() != class.fields.len() => self.report(fault::field_count(class, c, es.len())),
            class => {
                for ((e, found), field) in es.iter().zip(found).zip(&class.fields) {
                    self.expect(found, field.variable.ty, |program, found| {
                        fault::field_value(program, class, &field.variable, (e, found))
                    });
                }
            }
        }
        Some(c.name)
    }

    /// T-UCast, T-DCast and T-SCast.
    fn cast(&mut self, e: &Term, c: &Named, e0: &Term) -> (&'static str, Found) {
        let target = self.is_class("T-UCast", c.name, &c.span).map(|class| class.name);
        let (Some(d), Some(c)) = (self.check(e0), target) else { return ("T-UCast", target) };
        if self.is_subtype(d, c) {
            self.recorder.given(|| format!("{d} <: {c}"));
            ("T-UCast", target)
        } else if self.is_subtype(c, d) {
            self.recorder.given(|| format!("{c} <: {d}"));
            self.recorder.given(|| format!("{c} ≠ {d}"));
            ("T-DCast", target)
        } else {
            self.recorder.given(|| format!("¬ {c} <: {d}"));
            self.recorder.given(|| format!("¬ {d} <: {c}"));
            self.recorder.given(|| "stupid warning");
            let has_rule = self.program.options.relaxed != Some(Premise::StupidCasts);
            self.faults.push(fault::stupid_cast(e, d, c).warning_if(has_rule));
            ("T-SCast", target)
        }
    }

    fn fields(&mut self, class: &Class) {
        self.recorder.given(|| class.fields_premise());
    }

    fn check_all(&mut self, es: &[Term]) -> Vec<Found> {
        es.iter().map(|e| self.check(e)).collect()
    }

    /// The premise `found <: expected`.
    pub fn expect(&mut self, found: Found, expected: Name, fault: impl FnOnce(&Program, Name) -> Diagnostic) {
        match found {
            Some(found) if self.is_subtype(found, expected) => {
                self.recorder.given(|| format!("{found} <: {expected}"))
            }
            Some(found) => self.report(fault(self.program, found)),
            None => {}
        }
    }

    /// `C <: D`, or else it might be so but for a class that is already reported missing.
    fn is_subtype(&self, c: Name, d: Name) -> bool {
        let (c, d) = (self.program.class(c), self.program.class(d));
        c.zip(d).is_none_or(|(c, d)| !c.complete || c.is_subtype_of(d.name))
    }

    /// A class that a declaration names. If it is missing, that is the fault of the declaration.
    fn known(&self, class: Name) -> Found {
        self.program.class(class).map(|class| class.name)
    }

    pub fn is_class(&mut self, rule: &'static str, name: Name, span: &Span) -> Option<&'a Class> {
        let class = self.program.class(name);
        if class.is_none() && self.unknown.insert(name) {
            self.report(fault::unknown_class(rule, self.program, name, span));
        }
        class.map(|class| &**class)
    }

    pub fn report(&mut self, fault: Diagnostic) {
        self.recorder.lacks(&fault);
        self.faults.push(fault.warning_if(self.program.options.unchecked));
    }
}
