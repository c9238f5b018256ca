//! Static fields and methods, after Mansky's JinjaDCI, but with no rules for initialising a class.

use rustc_hash::FxHashSet;

use super::Blocked;
use super::{Contraction, Effect, Form, Member, Redex, stuck};
use crate::calculus::Local;
use crate::languages::jinja::ast::{ClassDecl, Expr, Kind, MethodDecl, MethodKind, THIS, Term, Value};
use crate::languages::jinja::faults::{Fault, Role};
use crate::languages::jinja::heap::Heap;
use crate::languages::jinja::program::{Field, Program};
use crate::languages::jinja::rules::Rule::{self, *};
use crate::languages::jinja::runtime_typing::{At, RuntimeChecker, Typing};
use crate::languages::jinja::stuck::Premise;
use crate::languages::jinja::typing::{Checker, Environment, Found};
use crate::syntax::Name;

impl Member {
    pub fn field(&self, program: &Program) -> Option<Field> {
        program.class(self.class.name)?.statics.get(&self.name.name).copied()
    }

    /// `P ⊢ C sees static F:T in D`.
    fn sees(&self, field: Option<Field>) -> String {
        let found = field.map_or("T in D".into(), |field| format!("{} in {}", field.ty, field.owner));
        format!("P ⊢ {} sees static {}:{found}", self.class.name, self.name.name)
    }
}

impl Program {
    /// The value of a static field that never has another.
    pub fn constant(&self, field: &Field) -> Option<&Value> {
        self.class(field.owner)?.declaration.constants.get(&field.name)
    }

    /// The static fields that have a cell, in the order of their classes' names.
    pub fn statics(&self) -> Vec<Field> {
        let classes = self.classes().filter(|class| !class.declaration.statics.is_empty());
        let own = classes.flat_map(|class| class.statics.values().filter(|field| field.owner == class.name));
        let mut fields: Vec<Field> = own.filter(|field| self.constant(field).is_none()).copied().collect();
        fields.sort_by_key(|field| (field.owner, field.index));
        fields
    }
}

/// The third part of the state.
pub fn static_fields(program: &Program, heap: &Heap) -> Vec<Local<Term>> {
    let local = |field: &Field| Local {
        name: field.name,
        declared_type: Some(field.ty.to_string()),
        value: Some(Expr::val(heap.static_value(field))),
        call: Some((field.owner.to_string(), 0)),
        added: program
            .class(field.owner)
            .is_some_and(|class| class.declaration.statics[field.index].is_added()),
    };
    program.statics().iter().map(local).collect()
}

/// The names before a dot in `method` that may be classes, since it declares no such variable.
pub fn free_receivers(class: &ClassDecl, method: &MethodDecl) -> Vec<Name> {
    let receivers = method.body.subterms().filter_map(|e| match &e.kind {
        Kind::FAcc(object, _) | Kind::FAss(object, ..) | Kind::Call(object, ..) => {
            object.variable().filter(|name| *name != *THIS)
        }
        _ => None,
    });
    let mut receivers: Vec<Name> = receivers.collect();
    if !receivers.is_empty() {
        let binders = method
            .body
            .subterms()
            .filter_map(Expr::binder)
            .chain(&method.parameters)
            .chain(&class.fields)
            .chain(&class.statics);
        let bound: FxHashSet<Name> = binders.map(|variable| variable.name.name).collect();
        receivers.retain(|name| !bound.contains(name));
    }
    receivers
}

impl Redex<'_, '_> {
    pub(super) fn sfacc(&mut self, member: &Member) -> Contraction {
        let field = self.static_field(RedSFAcc, member)?;
        let v = self.program.constant(&field).cloned().unwrap_or_else(|| self.heap.static_value(&field));
        self.recorder.given(|| format!("sh ({}, {}) = ⌊{v}⌋", field.name, field.owner));
        Ok((RedSFAcc, Effect::Value(v)))
    }

    pub(super) fn sfass(&mut self, member: &Member, v: &Value) -> Contraction {
        let field = self.static_field(RedSFAss, member)?;
        self.recorder.given(|| format!("sh′ = sh(({}, {}) ↦ {v})", field.name, field.owner));
        Ok((RedSFAss, Effect::WriteStatic { field, value: v.clone() }))
    }

    pub(super) fn scall(&mut self, Member { class, name }: &Member, vs: &[Value]) -> Contraction {
        let given = vs.len();
        let method =
            self.program.sees_method(class.name, name.name).filter(|method| method.is(MethodKind::Static));
        let method = method
            .ok_or_else(|| stuck(RedSCall, Premise::SeesStatic { class: class.name, member: name.name }))?;
        self.recorder.given(|| method.seen_from(class.name));
        if method.variables.len() != given {
            return Err(stuck(
                RedSCall,
                Premise::Arity { method: name.name, expected: method.variables.len(), given },
            ));
        }
        self.recorder.given(|| format!("|vs| = |pns| = {given}"));
        self.external(method, vs).unwrap_or_else(|| Ok((RedSCall, Effect::Invoke(method.clone()))))
    }

    fn static_field(&mut self, rule: Rule, member: &Member) -> Result<Field, Box<Blocked>> {
        let field = member.field(self.program);
        field.inspect(|_| self.recorder.given(|| member.sees(field))).ok_or_else(|| {
            stuck(rule, Premise::SeesStatic { class: member.class.name, member: member.name.name })
        })
    }
}

impl Checker<'_, '_> {
    /// WTSFAcc.
    pub fn sfacc(&mut self, member: &Member) -> (Kind, Found) {
        (Form::SFAcc(member.clone()).kind([]), self.static_field("WTSFAcc", member))
    }

    /// WTSFAss.
    pub fn sfass(&mut self, env: &Environment, member: &Member, value: &Term) -> (Kind, Found) {
        let declared = self.static_field("WTSFAss", member);
        if member.field(self.program).is_some_and(|field| self.program.constant(&field).is_some()) {
            self.report(Fault::AssignsAConstant(member.name.clone()));
        }
        let (e, found) = self
            .expect(env, value, declared, || Role::Value { rule: "WTSFAss", target: member.name.clone() });
        self.fits(found, declared);
        (Form::SFAss(member.clone()).kind([e]), self.assignment_type(found))
    }

    /// WTSCall.
    pub fn scall(&mut self, env: &Environment, member: &Member, es: &[Term]) -> (Kind, Found) {
        let class = self.program.class(member.class.name);
        let (mut fitting, result) = self.method(class, &member.name, es.len());
        if fitting.take_if(|method| !method.is(MethodKind::Static)).is_some() {
            self.report(Fault::NotStatic { rule: "WTSCall", member: member.clone() });
        }
        (Form::SCall(member.clone()).kind(self.arguments(env, fitting, es)), result)
    }

    fn static_field(&mut self, rule: &'static str, member: &Member) -> Found {
        let field = member
            .field(self.program)
            .or_else(|| self.fail(Fault::NoStaticField { rule, member: member.clone() }))?;
        self.recorder.given(|| member.sees(Some(field)));
        self.valid(field.ty)
    }
}

impl RuntimeChecker<'_, '_> {
    pub(super) fn static_field(&mut self, at: &At, member: &Member) -> Typing {
        let field = member.field(self.program);
        self.premise(at, field.map(|field| field.ty), || member.sees(field))
    }
}
