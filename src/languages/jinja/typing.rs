//! `P,E ⊢ e :: T`, and with it `P,E ⊢ e ⇝ e′`, which adds the `{D}` annotations.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Jinja;
use super::ast::{
    Binder, Expr, FieldName, Kind, MethodKind, OBJECT, Sugar, THIS, Term, Type, TypeName, Value, primed,
};
use super::explain::type_errors as fault;
use super::extensions::{Form, overloads};
use super::machine::heap::Heap;
use super::notation::judgements::{judgement, list};
use super::program::{Class, Field, Method, Program};
use crate::calculus::Recorder;
use crate::calculus::integer::{Operator, Precedence};
use crate::calculus::options::{Assign, Options, Premise, Throw};
use crate::syntax::{Diagnostic, Map, Name, Named, Origin, Span, deep};
use crate::text::Style;

/// `E`.
pub type Environment = Map<Type>;

/// `None` is the type of a term whose fault is already reported. It passes every test, so that errors do not cascade.
pub type Found = Option<Type>;

pub struct Checker<'a, 'r> {
    pub program: &'a Program,
    /// The class whose static fields may stand without it.
    pub class: Option<Name>,
    /// Gives addresses their types. Only the prompt has one, and a configuration, which may also stand in a file.
    heap: Option<&'a Heap>,
    pub is_configuration: bool,
    options: Options,
    pub faults: Vec<Diagnostic>,
    /// The variables reported as unknown.
    pub unknown: FxHashSet<Name>,
    pub recorder: Recorder<'r, Jinja>,
}

impl<'a> Checker<'a, '_> {
    pub fn new(program: &'a Program, heap: Option<&'a Heap>, options: Options) -> Self {
        Self {
            program,
            heap,
            class: None,
            is_configuration: false,
            options,
            faults: Vec::new(),
            unknown: FxHashSet::default(),
            recorder: Recorder::default(),
        }
    }

    pub fn with_addresses(program: &'a Program, heap: &'a Heap) -> Self {
        Self { is_configuration: true, ..Self::new(program, Some(heap), program.options) }
    }

    /// The annotated term and its type.
    pub fn check(&mut self, env: &Environment, e: &Term) -> (Term, Found) {
        if let (Some(Sugar::Constructor), Kind::Call(new, _, arguments)) = (e.sugar, &e.kind) {
            return deep(|| self.construction(env, new, arguments));
        }
        self.recorder.begin();
        let (kind, found) = deep(|| match &e.kind {
            Kind::New(class) if Type::Class(class.name) == self.program.string() && !self.options.strict => {
                (e.kind.clone(), self.fail(fault::strings_are_values("WTNew", class)))
            }
            Kind::New(class) => (e.kind.clone(), self.is_class("WTNew", class)),
            Kind::Cast(class, operand) => self.cast(env, class, operand),
            Kind::Val(v) => (e.kind.clone(), self.val(v, &e.span)),
            Kind::BinOp(operator @ (Operator::Eq | Operator::Ne), e1, e2) => {
                self.equality(env, e, *operator, e1, e2)
            }
            Kind::BinOp(operator, e1, e2) => self.arithmetic(env, e, *operator, e1, e2),
            Kind::Var(name) => self.var(env, &Named { name: *name, span: e.span.clone() }),
            Kind::LAss(variable, value) => self.lass(env, variable, value),
            Kind::FAcc(object, field) => self.facc(env, object, field),
            Kind::FAss(object, field, value) => self.fass(env, object, field, value),
            Kind::Call(object, method, arguments) => self.call(env, object, method, arguments),
            Kind::Block(variable, body) => self.block(env, variable, body),
            Kind::Seq(e1, e2) => self.seq(env, e1, e2),
            Kind::Cond(condition, e1, e2) => self.cond(env, e, condition, e1, e2),
            Kind::While(condition, body) => self.while_loop(env, e, condition, body),
            Kind::Throw(exception) => self.throw(env, exception),
            Kind::Try(e1, variable, e2) => self.try_catch(env, e1, variable, e2),
            Kind::Extension(form, es) => self.extension(env, form, es),
        });
        (self.concluded(env, e.rebuilt(kind), found), found)
    }

    fn concluded(&mut self, env: &Environment, e: Term, found: Found) -> Term {
        self.recorder.conclude(rule(&e), |show| judgement(env, "", show(&e), "::", found.as_ref()));
        e
    }

    /// WTVal.
    fn val(&mut self, v: &Value, span: &Span) -> Found {
        let heap = self.heap.filter(|_| self.is_configuration || span.source.origin == Origin::Prompt);
        let found = type_of(self.program, heap, v)
            .inspect(|ty| self.recorder.given(|| format!("typeof {v} = ⌊{ty}⌋")));
        if found.is_none() {
            // No option lets an address through that points at nothing.
            self.faults.push(fault::address(span, heap.map(Heap::len)));
        }
        found
    }

    /// WTCast.
    fn cast(&mut self, env: &Environment, written: &TypeName, operand: &Term) -> (Kind, Found) {
        let (e, found) = self.check(env, operand);
        let target = match written.ty {
            Type::Class(_) | Type::Array(_) => self.is_type("WTCast", written.ty, &written.span),
            primitive => self.is_class(
                "WTCast",
                &Named { name: Name::new(&primitive.to_string()), span: written.span.clone() },
            ),
        };
        if let (Some(from), Some(to)) = (found, target)
            && (from == Type::NT || !self.are_related(from, to, "⪯*"))
        {
            self.report(fault::cast(operand, from, to));
        }
        (Kind::Cast(written.clone(), e), target)
    }

    /// WTBinOpEq.
    fn equality(
        &mut self,
        env: &Environment,
        e: &Expr,
        operator: Operator,
        e1: &Term,
        e2: &Term,
    ) -> (Kind, Found) {
        let ((e1, t1), (e2, t2)) = (self.check(env, e1), self.check(env, e2));
        if let (Some(t1), Some(t2)) = (t1, t2)
            && !self.are_related(t1, t2, "≤")
        {
            self.report(fault::incomparable(e, (&e1, t1), (&e2, t2)));
        }
        (Kind::BinOp(operator, e1, e2), Some(Type::Boolean))
    }

    /// WTBinOpAdd, for every operator on integers.
    fn arithmetic(
        &mut self,
        env: &Environment,
        e: &Expr,
        operator: Operator,
        e1: &Term,
        e2: &Term,
    ) -> (Kind, Found) {
        let (left, t1) = self.check(env, e1);
        // Only in the middle of a run can a string be a bare `null`.
        let (string, null) = (Some(self.program.string()), self.is_configuration.then_some(Some(Type::NT)));
        let joins = |found| operator == Operator::Add && (found == string || Some(found) == null);
        let (right, t2) = self.check(env, e2);
        if joins(t1) || joins(t2) {
            return (Form::Join.kind([left, right]), string);
        }
        for (part, found) in [(e1, t1), (e2, t2)] {
            self.below(found, Some(Type::Integer), |found, _| fault::operand(e, operator, part, found));
        }
        (Kind::BinOp(operator, left, right), Some(result_type(operator)))
    }

    /// WTVar.
    fn var(&mut self, env: &Environment, variable: &Named) -> (Kind, Found) {
        match self.as_field(env, variable) {
            Some((this, field)) => self.facc(env, &this, &field),
            None if let Some(member) = self.as_static(env, variable) => self.sfacc(&member),
            None => (Kind::Var(variable.name), self.declared("WTVar", env, variable)),
        }
    }

    /// WTLAss.
    fn lass(&mut self, env: &Environment, variable: &Named, value: &Term) -> (Kind, Found) {
        if let Some((this, field)) = self.as_field(env, variable) {
            return self.fass(env, &this, &field, value);
        } else if let Some(member) = self.as_static(env, variable) {
            return self.sfass(env, &member, value);
        }
        let declared = if variable.name == *THIS {
            self.fail(fault::assigns_this(variable))
        } else {
            self.declared("WTLAss", env, variable)
        };
        let (e, found) = self.expect(env, value, declared, |found| {
            fault::assignment("WTLAss", variable, declared, value, found)
        });
        self.fits(found, declared);
        self.recorder.given(|| format!("{} ≠ this", variable.name));
        (Kind::LAss(variable.clone(), e), self.assignment_type(found))
    }

    /// WTFAcc.
    fn facc(&mut self, env: &Environment, object: &Term, name: &FieldName) -> (Kind, Found) {
        if let Some(member) = self.as_member(env, object, &name.name) {
            return self.sfacc(&member);
        }
        let typed = self.receiver(env, object);
        if name.owner.is_none() && self.is_length(typed.1, name.name.name) {
            return (Form::ALength.kind([typed.0]), Some(Type::Integer));
        }
        let (e, name, field) = self.sees_field("WTFAcc", object, typed, name);
        (Kind::FAcc(e, name), field.and_then(|field| self.valid(field.ty)))
    }

    /// WTFAss.
    fn fass(&mut self, env: &Environment, object: &Term, name: &FieldName, value: &Term) -> (Kind, Found) {
        if let Some(member) = self.as_member(env, object, &name.name) {
            return self.sfass(env, &member, value);
        }
        let typed = self.receiver(env, object);
        let (e1, name, field) = self.sees_field("WTFAss", object, typed, name);
        let declared = field.map(|field| field.ty);
        let (e2, found) = self.expect(env, value, declared, |found| {
            fault::assignment("WTFAss", &name.name, declared, value, found)
        });
        self.fits(found, declared);
        (Kind::FAss(e1, name, e2), self.assignment_type(found))
    }

    /// WTCall.
    fn call(&mut self, env: &Environment, object: &Term, name: &Named, arguments: &[Term]) -> (Kind, Found) {
        if let Some(member) = self.as_member(env, object, name) {
            return self.scall(env, &member, arguments);
        }
        let (e, found) = self.receiver(env, object);
        let class = self.class(found, |found| fault::not_an_object("WTCall", object, found, name));
        let (mut fitting, result) =
            self.method(class, name, arguments.len(), (fault::no_method, fault::arity));
        if let Some(method) = fitting.take_if(|method| method.is(MethodKind::Static)) {
            self.report(fault::is_static("WTCall", method.owner, name));
        }
        (Kind::Call(e, name.clone(), self.arguments(env, fitting, arguments)), result)
    }

    /// `P,E ⊢ es [::] Ts′` and `P ⊢ Ts′ [≤] Ts`, if there is a `method` that takes as many.
    pub fn arguments(&mut self, env: &Environment, method: Option<&Rc<Method>>, es: &[Term]) -> Vec<Term> {
        let mut typed = Vec::with_capacity(es.len());
        for (i, e) in es.iter().enumerate() {
            self.recorder.begin();
            typed.push(match method {
                Some(method) => {
                    let expected = method.declaration.parameters[i].ty;
                    self.expect(env, e, expected, |found| fault::argument(method, i, e, found))
                }
                None => self.check(env, e),
            });
        }
        // WTNil, and around it a WTCons for each argument.
        self.recorder.begin();
        let types = |typed: &[(Term, Found)]| {
            list(typed.iter().map(|(_, ty)| ty.map_or("?".into(), |ty| Style::Type.of(ty))))
        };
        for rest in (0..=es.len()).rev().map(|first| &typed[first..]) {
            self.recorder.conclude(if rest.is_empty() { "WTNil" } else { "WTCons" }, |show| {
                judgement(env, "", list(rest.iter().map(|(e, _)| show(e))), "[::]", Some(&types(rest)))
            });
        }
        let parameters = method.into_iter().flat_map(|method| &method.declaration.parameters);
        self.recorder.given(|| {
            format!(
                "P ⊢ {} [≤] {}",
                types(&typed),
                list(parameters.map(|parameter| Style::Type.of(parameter.ty)))
            )
        });
        typed.into_iter().map(|(e, _)| e).collect()
    }

    /// `new C(es)`: WTNew, and WTCall if there is a constructor to call.
    fn construction(&mut self, env: &Environment, new: &Term, arguments: &[Term]) -> (Term, Found) {
        let (new, found) = self.check(env, new);
        let class = found.and_then(|ty| self.program.class(ty.class()?));
        let mut others = class.into_iter().flat_map(|class| overloads(class, primed(class.name)).skip(1));
        let first = class.is_some_and(|class| class.constructor_parameters().len() == arguments.len());
        let other =
            others.find(|other| other.declaration.parameters.len() == arguments.len()).filter(|_| !first);
        let fitting = other.or_else(|| self.constructor(class, arguments.len(), &new.span));
        let es = self.arguments(env, fitting, arguments);
        let Some((class, method)) = class.zip(fitting) else { return (new, found) };
        let name = Named { name: method.declaration.name.name, span: new.span.clone() };
        let call = Expr::new(Kind::Call(new.clone(), name, es), &new.span);
        let is_inherited = method.owner != class.name;
        (
            if is_inherited {
                Expr::new(
                    Kind::Cast(TypeName { ty: Type::Class(class.name), span: Span::nowhere() }, call),
                    &new.span,
                )
            } else {
                call
            },
            found,
        )
    }

    /// WTBlock.
    fn block(&mut self, env: &Environment, variable: &Rc<Binder>, body: &Term) -> (Kind, Found) {
        self.is_type("WTBlock", variable.ty, &variable.ty_span);
        let (e, found) = self.check(&env.insert(variable.name.name, variable.ty), body);
        (Kind::Block(variable.clone(), e), found)
    }

    /// WTSeq, also for each `;` in `e₂`.
    fn seq(&mut self, env: &Environment, e1: &Term, e2: &Term) -> (Kind, Found) {
        let (e1, (links, last)) = (self.check(env, e1).0, Expr::sequence(e2));
        let begun = |(whole, e1)| {
            self.recorder.begin();
            (whole, self.check(env, e1).0)
        };
        let links: Vec<(&Term, Term)> = links.into_iter().map(begun).collect();
        let (last, found) = self.check(env, last);
        let e2 = links
            .into_iter()
            .rfold(last, |e2, (whole, e1)| self.concluded(env, whole.rebuilt(Kind::Seq(e1, e2)), found));
        (Kind::Seq(e1, e2), found)
    }

    /// WTCond.
    fn cond(&mut self, env: &Environment, e: &Expr, condition: &Term, e1: &Term, e2: &Term) -> (Kind, Found) {
        let (b, _) =
            self.expect(env, condition, Type::Boolean, |found| fault::condition(e, condition, found));
        let ((e1, t1), (e2, t2)) = (self.check(env, e1), self.check(env, e2));
        let found = t1.zip(t2).and_then(|(t1, t2)| {
            self.larger(t1, t2).or_else(|| self.fail(fault::branches(self.program, e, (&e1, t1), (&e2, t2))))
        });
        self.fits(if found == t2 { t1 } else { t2 }, found);
        (Kind::Cond(b, e1, e2), found)
    }

    /// WTWhile.
    fn while_loop(&mut self, env: &Environment, e: &Expr, condition: &Term, body: &Term) -> (Kind, Found) {
        let (b, _) =
            self.expect(env, condition, Type::Boolean, |found| fault::condition(e, condition, found));
        (Kind::While(b, self.check(env, body).0), Some(Type::Void))
    }

    /// WTThrow.
    fn throw(&mut self, env: &Environment, exception: &Term) -> (Kind, Found) {
        let (e, found) = self.check(env, exception);
        if let Some(found) = found.filter(|found| {
            !matches!(found, Type::Class(_) | Type::Nothing) || *found == self.program.string()
        }) {
            self.report(fault::throws(exception, found));
        }
        (Kind::Throw(e), Some(if self.options.throw == Throw::Any { Type::Nothing } else { Type::Void }))
    }

    /// WTTry.
    fn try_catch(&mut self, env: &Environment, e1: &Term, variable: &Rc<Binder>, e2: &Term) -> (Kind, Found) {
        let (e1, t1) = self.check(env, e1);
        let (e2, t2) = self.check(&env.insert(variable.name.name, variable.ty), e2);
        self.is_type("WTTry", variable.ty, &variable.ty_span);
        let found = t1.zip(t2).and_then(|types| match types {
            (Type::Nothing, ty) | (ty, Type::Nothing) => Some(ty),
            (t1, t2) if t1 == t2 => Some(t1),
            (t1, t2) => self.fail(fault::handler((&e1, t1), (&e2, t2))),
        });
        (Kind::Try(e1, variable.clone(), e2), found)
    }

    // The premises that several rules share. Java's notation asks the public ones too, and words their faults itself.

    /// `P,E ⊢ e :: T′` and `P ⊢ T′ ≤ T`.
    pub fn expect(
        &mut self,
        env: &Environment,
        e: &Term,
        expected: impl Into<Found>,
        mismatch: impl FnOnce(Type) -> Diagnostic,
    ) -> (Term, Found) {
        let (e, found) = self.check(env, e);
        (e, self.below(found, expected.into(), |found, _| mismatch(found)))
    }

    /// `P ⊢ T′ ≤ T`.
    pub fn below(
        &mut self,
        found: Found,
        expected: Found,
        mismatch: impl FnOnce(Type, Type) -> Diagnostic,
    ) -> Found {
        match (found, expected.and_then(|ty| self.valid(ty))) {
            (Some(found), Some(expected)) if !self.widens(found, expected) => {
                self.fail(mismatch(found, expected))
            }
            _ => found,
        }
    }

    /// `T = Class C`. An array has the members of `Object`.
    pub fn class(&mut self, found: Found, fault: impl FnOnce(Type) -> Diagnostic) -> Option<&'a Rc<Class>> {
        self.program
            .class(found?.class().or(found?.element().map(|_| *OBJECT)).or_else(|| self.fail(fault(found?)))?)
    }

    /// `P ⊢ C sees F:T in D`.
    pub fn field(&mut self, rule: &'static str, class: &Class, name: &Named) -> Option<Field> {
        match class.fields.get(&name.name) {
            None if class.complete => self.fail(fault::no_field(rule, self.program, class, name)),
            field => field.copied(),
        }
    }

    /// `P ⊢ C sees M: Ts → T in D`. Gives the method if it takes `given` arguments, and `T` even if not.
    pub fn method(
        &mut self,
        class: Option<&'a Rc<Class>>,
        name: &Named,
        given: usize,
        (no_method, arity): (
            impl Fn(&Program, &Class, &Named) -> Diagnostic,
            impl Fn(&Method, &Named, usize) -> Diagnostic,
        ),
    ) -> (Option<&'a Rc<Method>>, Found) {
        let Some(class) = class else { return (None, None) };
        let Some(method) = self.program.method(class, name.name) else {
            return (class.complete.then(|| self.fail(no_method(self.program, class, name))).flatten(), None);
        };
        self.recorder.given(|| method.seen_from(class.name));
        let fits = method.declaration.parameters.len() == given;
        (
            if fits { Some(method) } else { self.fail(arity(method, name, given)) },
            self.valid(method.declaration.result),
        )
    }

    /// The method that `new C(…)` calls, if there is one and it takes `given` arguments.
    pub fn constructor(
        &mut self,
        class: Option<&'a Rc<Class>>,
        given: usize,
        call: &Span,
    ) -> Option<&'a Rc<Method>> {
        match class.filter(|class| class.complete)? {
            class if class.constructor_parameters().len() == given => class.constructor.as_ref(),
            class => self.fail(fault::constructor_arity(class, call, given)),
        }
    }

    /// `E V = ⌊T⌋`.
    fn declared(&mut self, rule: &'static str, env: &Environment, variable: &Named) -> Found {
        if let Some(ty) = env.get(&variable.name) {
            self.recorder.given(|| format!("E {} = ⌊{ty}⌋", variable.name));
            return self.valid(*ty);
        }
        let this = env
            .get(&THIS)
            .and_then(|ty| ty.class())
            .or(self.class)
            .and_then(|class| self.program.class(class));
        let may_be_free = this.is_some() && self.options.relaxed == Some(Premise::ClosedBodies);
        if self.unknown.insert(variable.name) && !may_be_free && this.is_none_or(|class| class.complete) {
            self.report(fault::unknown_variable(rule, self.program, env, this, variable));
        }
        None
    }

    /// `this` and the field, for a name that is no variable but a field of `this`.
    pub fn as_field(&self, env: &Environment, variable: &Named) -> Option<(Term, FieldName)> {
        let class = env.get(&THIS).filter(|_| !env.contains_key(&variable.name))?.class()?;
        self.program.sees_field(class, variable.name)?;
        Some((Expr::new(Kind::Var(*THIS), &variable.span), FieldName { name: variable.clone(), owner: None }))
    }

    /// What stands before a dot. A name that is unknown there may be that of a class that is yet to be declared.
    fn receiver(&mut self, env: &Environment, object: &Term) -> (Term, Found) {
        let (earlier, typed) = (self.faults.len(), self.check(env, object));
        if let Kind::Var(name) = object.kind
            && name.as_str().len() > 1
            && name.as_str().starts_with(char::is_uppercase)
            && self.program.class(name).is_none()
        {
            self.faults[earlier..].iter_mut().for_each(|fault| fault.missing = Some(name));
        }
        typed
    }

    /// `P,E ⊢ e :: Class C` and `P ⊢ C sees F:T in D`, which computes `{D}` or tests it.
    fn sees_field(
        &mut self,
        rule: &'static str,
        object: &Term,
        (e, found): (Term, Found),
        written: &FieldName,
    ) -> (Term, FieldName, Option<Field>) {
        let FieldName { name, owner } = written;
        let class = self.class(found, |found| fault::not_an_object(rule, object, found, name));
        let field = class.and_then(|class| match (self.field(rule, class, name), *owner) {
            (Some(field), Some(owner)) if field.owner != owner => {
                self.fail(fault::wrong_owner(rule, class, &field, name, owner))
            }
            (field, _) => field,
        });
        if let Some((class, Field { name, ty, owner, .. })) = class.zip(field) {
            self.recorder.given(|| format!("P ⊢ {} sees {name}:{ty} in {owner}", class.name));
        }
        (e, FieldName { name: name.clone(), owner: owner.or(field.map(|field| field.owner)) }, field)
    }

    pub fn assignment_type(&self, value: Found) -> Found {
        if self.options.assign == Assign::Value { value } else { Some(Type::Void) }
    }

    /// `is-class P C`.
    fn is_class(&mut self, rule: &'static str, class: &Named) -> Found {
        self.is_type(rule, Type::Class(class.name), &class.span)
    }

    /// `is-type P T`.
    pub fn is_type(&mut self, rule: &'static str, ty: Type, span: &Span) -> Found {
        let holds = |_: &Type| {
            self.recorder.given(|| {
                format!(
                    "is-{} P {ty}",
                    if matches!(rule, "WTBlock" | "WTNewArray") { "type" } else { "class" }
                )
            })
        };
        let found = self.program.is_type(ty).then_some(ty).inspect(holds);
        found.or_else(|| self.fail(fault::unknown_class(rule, self.program, ty.base()?, span)))
    }

    /// An unknown class is reported where it is written, and not again where its type turns up.
    pub fn valid(&self, ty: Type) -> Found {
        self.program.is_type(ty).then_some(ty)
    }

    /// A class with a missing superclass might be a subclass of any other.
    pub fn widens(&self, from: Type, to: Type) -> bool {
        let incomplete =
            from.class().and_then(|class| self.program.class(class)).is_some_and(|class| !class.complete);
        self.program.widens(from, to) || incomplete && to.class().is_some()
    }

    /// The one of two types to which the other widens.
    pub fn larger(&self, t1: Type, t2: Type) -> Found {
        if self.widens(t1, t2) { Some(t2) } else { self.widens(t2, t1).then_some(t1) }
    }

    /// `P ⊢ T₁ ≤ T₂ ∨ P ⊢ T₂ ≤ T₁`, written with `sign`.
    fn are_related(&mut self, t1: Type, t2: Type, sign: &str) -> bool {
        let (lower, upper) = if self.widens(t1, t2) { (t1, t2) } else { (t2, t1) };
        self.widens(lower, upper)
            .then(|| self.recorder.given(|| format!("P ⊢ {lower} {sign} {upper}")))
            .is_some()
    }

    /// Notes `P ⊢ T′ ≤ T`, which is known to hold if both are known.
    pub fn fits(&mut self, found: Found, expected: Found) {
        if let Some((found, expected)) = found.zip(expected) {
            self.recorder.given(|| format!("P ⊢ {found} ≤ {expected}"));
        }
    }

    pub fn report(&mut self, fault: Diagnostic) {
        self.recorder.lacks(&fault);
        self.faults.push(fault.warning_if(self.options.unchecked));
    }

    pub fn fail<T>(&mut self, fault: Diagnostic) -> Option<T> {
        self.report(fault);
        None
    }
}

/// The rules are syntax-directed: there is one for each form.
fn rule(e: &Expr) -> &'static str {
    match e.kind {
        Kind::New(_) => "WTNew",
        Kind::Cast(..) => "WTCast",
        Kind::Val(_) => "WTVal",
        Kind::BinOp(Operator::Eq | Operator::Ne, ..) => "WTBinOpEq",
        Kind::BinOp(..) => "WTBinOpAdd",
        Kind::Var(_) => "WTVar",
        Kind::LAss(..) => "WTLAss",
        Kind::FAcc(..) => "WTFAcc",
        Kind::FAss(..) => "WTFAss",
        Kind::Call(..) => "WTCall",
        Kind::Block(..) => "WTBlock",
        Kind::Seq(..) => "WTSeq",
        Kind::Cond(..) => "WTCond",
        Kind::While(..) => "WTWhile",
        Kind::Throw(_) => "WTThrow",
        Kind::Try(..) => "WTTry",
        Kind::Extension(ref form, _) => form.rules().1,
    }
}

pub fn result_type(operator: Operator) -> Type {
    if operator.precedence() <= Precedence::Order { Type::Boolean } else { Type::Integer }
}

/// `typeof_h v`.
pub fn type_of(program: &Program, heap: Option<&Heap>, v: &Value) -> Found {
    Some(match v {
        Value::Unit => Type::Void,
        Value::Null => Type::NT,
        Value::Bool(_) => Type::Boolean,
        Value::Intg(_) => Type::Integer,
        Value::Addr(a) => heap.filter(|heap| *a < heap.len())?.type_at(*a),
        Value::Str(_) => program.string(),
    })
}
