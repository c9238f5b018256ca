//! `P,E ⊢ e :: T`, with one function for each rule. Each also gives the term as `elaborate.rs` completes it.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::ast::{
    Binder, Expr, FieldName, Jinja, Kind, MethodKind, OBJECT, Sugar, THIS, Term, Type, TypeName, Value,
};
use super::extensions::Form;
use super::extensions::numbers::result_type;
use super::faults::{Fault, Role};
use super::heap::Heap;
use super::judgements::{judgement, list};
use super::program::{Class, Field, Method, Program};
use crate::calculus::Recorder;
use crate::calculus::integer::{Integer, Operator};
use crate::calculus::options::{Assign, Premise, Throw};
use crate::syntax::{Map, Name, Named, Origin, Span, deep};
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
    pub faults: Vec<Fault>,
    /// The variables reported as unknown.
    pub unknown: FxHashSet<Name>,
    pub recorder: Recorder<'r, Jinja>,
    /// Whether the operator that is being concluded works on anything but `Integer`s, which has a rule of its own.
    is_on_others: bool,
}

impl<'a> Checker<'a, '_> {
    pub fn new(program: &'a Program, heap: Option<&'a Heap>) -> Self {
        let (class, is_configuration, faults, unknown, recorder, is_on_others) = Default::default();
        Self { program, heap, class, is_configuration, faults, unknown, recorder, is_on_others }
    }

    pub fn with_addresses(program: &'a Program, heap: &'a Heap) -> Self {
        Self { is_configuration: true, ..Self::new(program, Some(heap)) }
    }

    /// The elaborated term and its type.
    pub fn check(&mut self, env: &Environment, e: &Term) -> (Term, Found) {
        if let (Some(Sugar::Constructor), Kind::Call(new, _, arguments)) = (e.sugar, &e.kind) {
            return deep(|| self.construction(env, new, arguments));
        }
        let resolved = self.resolved(env, e);
        let e = resolved.as_ref().unwrap_or(e);
        self.recorder.begin();
        let (kind, found) = deep(|| match &e.kind {
            Kind::New(class) => (e.kind.clone(), self.new_object(class)),
            Kind::Cast(class, operand) => self.cast(env, class, operand),
            Kind::Val(v) => (e.kind.clone(), self.val(v, &e.span)),
            Kind::BinOp(operator @ (Operator::Eq | Operator::Ne), e1, e2) => {
                self.equality(env, e, *operator, e1, e2)
            }
            Kind::BinOp(operator, e1, e2) => self.arithmetic(env, e, *operator, e1, e2),
            Kind::Var(name) => {
                (e.kind.clone(), self.declared("WTVar", env, &Named { name: *name, span: e.span.clone() }))
            }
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
        self.concluded(env, e.rebuilt(kind), found)
    }

    fn concluded(&mut self, env: &Environment, e: Term, found: Found) -> (Term, Found) {
        let rule = if std::mem::take(&mut self.is_on_others) { "WTBinOpPrim" } else { rule(&e) };
        self.recorder.conclude(rule, |show| judgement(env, "", show(&e), "::", found.as_ref()));
        let claimed = self.recorder.claim().map(|claim| Type::named(&claim.ty, |class| class));
        (e, claimed.filter(|ty| self.program.is_type(*ty)).or(found))
    }

    /// WTNew.
    fn new_object(&mut self, class: &Named) -> Found {
        if Type::Class(class.name) == self.program.string() && !self.program.options.strict {
            return self.fail(Fault::StringsAreValues { rule: "WTNew", class: class.clone() });
        }
        self.is_type("WTNew", Type::Class(class.name), &class.span)
    }

    /// WTCast.
    fn cast(&mut self, env: &Environment, written: &TypeName, operand: &Term) -> (Kind, Found) {
        let (e, found) = self.check(env, operand);
        let class = match (written.ty, found) {
            (to @ Type::Number(_), _) | (to @ Type::Integer, Some(Type::Number(_)))
                if let Some(to) = to.numeric() =>
            {
                return self.convert(to, operand, (e, found));
            }
            (Type::Class(_) | Type::Array(_), _) => written.ty,
            (primitive, _) => Type::Class(Name::new(&primitive.to_string())),
        };
        let target = self.is_type("WTCast", class, &written.span);
        if let (Some(from), Some(to)) = (found, target)
            && (from == Type::NT || !self.are_related(from, to, "⪯*"))
        {
            self.report(Fault::Cast { operand: operand.clone(), from, to });
        }
        (Kind::Cast(written.clone(), e), target)
    }

    /// WTVal.
    fn val(&mut self, v: &Value, span: &Span) -> Found {
        let heap = self.heap.filter(|_| self.is_configuration || span.source.origin == Origin::Prompt);
        let found = type_of(self.program, heap, v)
            .inspect(|ty| self.recorder.given(|| format!("typeof {v} = ⌊{ty}⌋")));
        found.or_else(|| match v {
            Value::Addr(_) => {
                self.fail(Fault::Address { span: span.clone(), heap_size: heap.map(Heap::len) })
            }
            _ => self.fail(Fault::TooLarge(span.clone())),
        })
    }

    /// WTBinOpEq.
    fn equality(
        &mut self,
        env: &Environment,
        e: &Term,
        operator: Operator,
        e1: &Term,
        e2: &Term,
    ) -> (Kind, Found) {
        let [(e1, t1), (e2, t2)] = self.operands(env, operator, e1, e2);
        if let (Some(t1), Some(t2)) = (t1, t2)
            && !self.are_related(t1, t2, "≤")
        {
            self.report(Fault::Incomparable {
                e: e.clone(),
                left: (e1.clone(), t1),
                right: (e2.clone(), t2),
            });
        }
        (Kind::BinOp(operator, e1, e2), Some(Type::Boolean))
    }

    /// WTBinOpAdd, for every operator on integers, and with it WTBinOpPrim and WTJoin.
    fn arithmetic(
        &mut self,
        env: &Environment,
        e: &Term,
        operator: Operator,
        e1: &Term,
        e2: &Term,
    ) -> (Kind, Found) {
        let [(left, t1), (right, t2)] = self.operands(env, operator, e1, e2);
        if self.joins(operator, t1) || self.joins(operator, t2) {
            return (Form::Join { is_constant: false }.kind([left, right]), Some(self.program.string()));
        }
        let is_other = |ty: &Type| *ty != Type::Integer && result_type(operator, *ty).is_some();
        let ty = [t1, t2].into_iter().flatten().find(is_other).unwrap_or(Type::Integer);
        for (part, found) in [(e1, t1), (e2, t2)] {
            self.below(part, found, ty, || Role::Operand { whole: e.clone(), operator });
        }
        self.is_on_others = ty != Type::Integer;
        let zero = ty.numeric().filter(|_| e.sugar == Some(Sugar::Negation) && self.is_on_others);
        let left = zero.map_or(left, |numeric| Expr::val(numeric.minuend()));
        (Kind::BinOp(operator, left, right), result_type(operator, ty))
    }

    /// WTLAss.
    fn lass(&mut self, env: &Environment, variable: &Named, value: &Term) -> (Kind, Found) {
        let declared = match variable.name == *THIS {
            true => self.fail(Fault::AssignsThis(variable.clone())),
            false => self.declared("WTLAss", env, variable),
        };
        let (e, found) =
            self.expect(env, value, declared, || Role::Value { rule: "WTLAss", target: variable.clone() });
        self.fits(found, declared);
        self.recorder.given(|| format!("{} ≠ this", variable.name));
        (Kind::LAss(variable.clone(), e), self.assignment_type(found))
    }

    /// WTFAcc.
    fn facc(&mut self, env: &Environment, object: &Term, name: &FieldName) -> (Kind, Found) {
        let (e, found) = self.receiver(env, object);
        if self.is_length(found, name) {
            return (Form::ALength.kind([e]), Some(Type::Integer));
        }
        let (name, field) = self.sees_field("WTFAcc", object, found, name);
        (Kind::FAcc(e, name), field.and_then(|field| self.valid(field.ty)))
    }

    /// WTFAss.
    fn fass(&mut self, env: &Environment, object: &Term, name: &FieldName, value: &Term) -> (Kind, Found) {
        let (e1, found) = self.receiver(env, object);
        let (name, field) = self.sees_field("WTFAss", object, found, name);
        let declared = field.map(|field| field.ty);
        let (e2, found) =
            self.expect(env, value, declared, || Role::Value { rule: "WTFAss", target: name.name.clone() });
        self.fits(found, declared);
        (Kind::FAss(e1, name, e2), self.assignment_type(found))
    }

    /// WTCall.
    fn call(&mut self, env: &Environment, object: &Term, name: &Named, arguments: &[Term]) -> (Kind, Found) {
        let (e, found) = self.receiver(env, object);
        let class = self.class("WTCall", object, found, name);
        let (mut fitting, result) = self.method(class, name, arguments.len());
        if let Some(method) = fitting.take_if(|method| method.is(MethodKind::Static)) {
            self.report(Fault::IsStatic { owner: method.owner, method: name.clone() });
        }
        (Kind::Call(e, name.clone(), self.arguments(env, fitting, arguments)), result)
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
        let last = self.check(env, last);
        let (e2, found) = links.into_iter().rfold(last, |(e2, found), (whole, e1)| {
            self.concluded(env, whole.rebuilt(Kind::Seq(e1, e2)), found)
        });
        (Kind::Seq(e1, e2), found)
    }

    /// WTCond.
    fn cond(&mut self, env: &Environment, e: &Term, condition: &Term, e1: &Term, e2: &Term) -> (Kind, Found) {
        let (b, _) = self.expect(env, condition, Type::Boolean, || Role::Condition { whole: e.clone() });
        let ((e1, t1), (e2, t2)) = (self.check(env, e1), self.check(env, e2));
        let found = t1.zip(t2).and_then(|(t1, t2)| {
            let fault =
                || Fault::Branches { e: e.clone(), first: (e1.clone(), t1), second: (e2.clone(), t2) };
            self.larger(t1, t2).or_else(|| self.fail(fault()))
        });
        self.fits(if found == t2 { t1 } else { t2 }, found);
        (Kind::Cond(b, e1, e2), found)
    }

    /// WTWhile.
    fn while_loop(&mut self, env: &Environment, e: &Term, condition: &Term, body: &Term) -> (Kind, Found) {
        let (b, _) = self.expect(env, condition, Type::Boolean, || Role::Condition { whole: e.clone() });
        (Kind::While(b, self.check(env, body).0), Some(Type::Void))
    }

    /// WTThrow.
    fn throw(&mut self, env: &Environment, exception: &Term) -> (Kind, Found) {
        let (e, found) = self.check(env, exception);
        if let Some(found) = found.filter(|found| {
            !matches!(found, Type::Class(_) | Type::Nothing) || *found == self.program.string()
        }) {
            self.report(Fault::NoException { e: exception.clone(), found });
        }
        (
            Kind::Throw(e),
            Some(if self.program.options.throw == Throw::Any { Type::Nothing } else { Type::Void }),
        )
    }

    /// WTTry.
    fn try_catch(&mut self, env: &Environment, e1: &Term, variable: &Rc<Binder>, e2: &Term) -> (Kind, Found) {
        let (e1, t1) = self.check(env, e1);
        let (e2, t2) = self.check(&env.insert(variable.name.name, variable.ty), e2);
        self.is_type("WTTry", variable.ty, &variable.ty_span);
        let found = t1.zip(t2).and_then(|types| match types {
            (Type::Nothing, ty) | (ty, Type::Nothing) => Some(ty),
            (t1, t2) if t1 == t2 => Some(t1),
            (t1, t2) => self.fail(Fault::Handler { body: (e1.clone(), t1), handler: (e2.clone(), t2) }),
        });
        (Kind::Try(e1, variable.clone(), e2), found)
    }

    // The premises that several rules share.

    /// `P,E ⊢ e :: T′` and `P ⊢ T′ ≤ T`.
    pub fn expect(
        &mut self,
        env: &Environment,
        e: &Term,
        expected: impl Into<Found>,
        role: impl FnOnce() -> Role,
    ) -> (Term, Found) {
        let (typed, expected) = (self.check(env, e), expected.into());
        let (term, found) = self.widened(typed, expected);
        (term, self.below(e, found, expected, role))
    }

    /// `P ⊢ T′ ≤ T`, where `T′` is what was `found` for `e`.
    pub fn below(
        &mut self,
        e: &Term,
        found: Found,
        expected: impl Into<Found>,
        role: impl FnOnce() -> Role,
    ) -> Found {
        match (found, expected.into().and_then(|ty| self.valid(ty))) {
            (Some(found), Some(expected)) if !self.widens(found, expected) => {
                self.fail(Fault::Mismatch { role: role(), e: e.clone(), found, expected })
            }
            _ => found,
        }
    }

    /// `P,E ⊢ e₁ :: T₁` and `P,E ⊢ e₂ :: T₂`.
    fn operands(
        &mut self,
        env: &Environment,
        operator: Operator,
        e1: &Term,
        e2: &Term,
    ) -> [(Term, Found); 2] {
        let operands = [self.check(env, e1), self.check(env, e2)];
        self.promoted(operator, operands)
    }

    /// `P,E ⊢ es [::] Ts′` and `P ⊢ Ts′ [≤] Ts`, if there is a `method` that takes as many.
    pub fn arguments(&mut self, env: &Environment, method: Option<&Rc<Method>>, es: &[Term]) -> Vec<Term> {
        let mut typed = Vec::with_capacity(es.len());
        for (i, e) in es.iter().enumerate() {
            self.recorder.begin();
            typed.push(match method {
                Some(method) => {
                    let expected = method.declaration.parameters[i].ty;
                    self.expect(env, e, expected, || Role::Argument { method: method.clone(), index: i })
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

    /// `P,E ⊢ e :: T`, for what stands before a dot.
    fn receiver(&mut self, env: &Environment, object: &Term) -> (Term, Found) {
        let (earlier, typed) = (self.faults.len(), self.check(env, object));
        if let (Kind::Var(name), [Fault::NoVariable { may_be_a_class, .. }]) =
            (&object.kind, &mut self.faults[earlier..])
        {
            let is_capital = name.as_str().len() > 1 && name.as_str().starts_with(char::is_uppercase);
            *may_be_a_class = is_capital && self.program.class(*name).is_none();
        }
        typed
    }

    /// `T = Class C`. An array has the members of `Object`.
    fn class(
        &mut self,
        rule: &'static str,
        object: &Term,
        found: Found,
        member: &Named,
    ) -> Option<&'a Rc<Class>> {
        let (found, program) = (found?, self.program);
        let fault = || Fault::NoObject { rule, e: object.clone(), found, member: member.clone() };
        program.class(found.class().or(found.element().map(|_| *OBJECT)).or_else(|| self.fail(fault()))?)
    }

    /// `P ⊢ C sees F:T in D`, which computes `{D}` or tests it.
    fn sees_field(
        &mut self,
        rule: &'static str,
        object: &Term,
        found: Found,
        written: &FieldName,
    ) -> (FieldName, Option<Field>) {
        let FieldName { name, owner } = written;
        let class = self.class(rule, object, found, name);
        let field = class.and_then(|class| match class.fields.get(&name.name).copied() {
            None if class.complete => {
                self.fail(Fault::NoField { rule, class: class.clone(), field: name.clone() })
            }
            Some(field) if owner.is_some_and(|owner| owner != field.owner) => {
                self.fail(Fault::WrongOwner { rule, class: class.clone(), field, written: written.clone() })
            }
            field => field,
        });
        if let Some((class, Field { name, ty, owner, .. })) = class.zip(field) {
            self.recorder.given(|| format!("P ⊢ {} sees {name}:{ty} in {owner}", class.name));
        }
        (FieldName { name: name.clone(), owner: owner.or(field.map(|field| field.owner)) }, field)
    }

    /// `P ⊢ C sees M: Ts → T in D`. Gives the method if it takes `given` arguments, and `T` even if not.
    pub fn method(
        &mut self,
        class: Option<&'a Rc<Class>>,
        name: &Named,
        given: usize,
    ) -> (Option<&'a Rc<Method>>, Found) {
        let Some(class) = class else { return (None, None) };
        let Some(method) = self.program.method(class, name.name) else {
            if class.complete {
                self.report(Fault::NoMethod { class: class.clone(), method: name.clone() });
            }
            return (None, None);
        };
        self.recorder.given(|| method.seen_from(class.name));
        let fitting = match method.declaration.parameters.len() == given {
            true => Some(method),
            false => self.fail(Fault::Arity { method: method.clone(), call: name.clone(), given }),
        };
        (fitting, self.valid(method.declaration.result))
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
        let may_be_free = this.is_some() && self.program.options.relaxed == Some(Premise::ClosedBodies);
        if self.unknown.insert(variable.name) && !may_be_free && this.is_none_or(|class| class.complete) {
            self.report(Fault::NoVariable {
                rule,
                env: env.clone(),
                this: this.cloned(),
                variable: variable.clone(),
                may_be_a_class: false,
            });
        }
        None
    }

    pub fn assignment_type(&self, value: Found) -> Found {
        if self.program.options.assign == Assign::Value { value } else { Some(Type::Void) }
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
        found.or_else(|| self.fail(Fault::NoClass { rule, class: ty.base()?, span: span.clone() }))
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
    fn larger(&self, t1: Type, t2: Type) -> Found {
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

    pub fn report(&mut self, fault: Fault) {
        self.recorder.fails(&fault);
        self.faults.push(fault);
    }

    pub fn fail<T>(&mut self, fault: Fault) -> Option<T> {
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

/// `typeof_h v`.
pub fn type_of(program: &Program, heap: Option<&Heap>, v: &Value) -> Found {
    Some(match v {
        Value::Unit => Type::Void,
        Value::Null => Type::NT,
        Value::Bool(_) => Type::Boolean,
        Value::Intg(Integer::Small(n)) if i32::try_from(*n).is_ok() => Type::Integer,
        Value::Intg(_) => Some(Type::Integer).filter(|_| !program.options.wraps())?,
        Value::Number(n) => n.numeric().ty(),
        Value::Addr(a) => heap.filter(|heap| *a < heap.len())?.type_at(*a),
        Value::Str(_) => program.string(),
    })
}
