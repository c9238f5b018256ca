//! `P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩`: the slides' small steps as literal rewriting, with one function for each form.
//!
//! A congruence rule rewrites its subterm in place. The rule at the redex returns what replaces it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ast::Jinja;
use super::ast::{
    Addr, Binder, CLASS_CAST, Expr, FieldName, Kind, MethodKind, NULL_POINTER, OBJECT, OUT_OF_MEMORY, Status,
    Term, Type, Value, binop,
};
use super::extensions::overflow::Overflow;
use super::extensions::{Effect, Redex};
use super::heap::Heap;
use super::program::{Class, Program};
use super::rules::Rule::{self, *};
use super::stuck::{Premise, annotation, field_index};
use super::typing::type_of;
use crate::calculus::integer::{Operator, Undefined, too_large};
use crate::calculus::options::{Assign, too_deep_a_context, too_many_calls};
use crate::calculus::{Ending, Recorder};
use crate::languages::jinja::ast::DIVISION_BY_ZERO;
use crate::syntax::{Diagnostic, Name, Span, deep};

/// An address, and the index and `(F, D)` of a field there.
type Located = (Addr, usize, (Name, Name));

/// `l`.
pub type Locals = FxHashMap<Name, Value>;

/// How `h′` differs from `h`. It is left to the caller to apply, so that looking at a step changes nothing.
pub enum Update {
    Allocate(Rc<Class>),
    Write {
        object: Addr,
        index: usize,
        value: Value,
    },
    Extension(Effect),
    /// These two only add to the heap's notes.
    Overflow(Overflow),
    FailedCast {
        from: Type,
        to: Type,
    },
}

impl Update {
    pub fn apply(self, program: &Program, heap: &mut Heap) {
        match self {
            Self::Allocate(class) => heap.allocate(program, &class),
            Self::Write { object, index, value } => heap.set_field(object, index, &value),
            Self::Extension(effect) => effect.apply(program, heap),
            Self::Overflow(overflow) => drop(heap.notes.overflow.get_or_insert_with(|| overflow.warning())),
            Self::FailedCast { from, to } => heap.notes.failed_cast = Some((from, to)),
        }
    }
}

/// Why there is no step.
pub enum NoStep {
    Final,
    Stuck { rule: Rule, premise: Premise },
    Limit(Diagnostic),
    Outside(Ending),
}

pub enum Reduced {
    /// By a congruence rule, in place.
    Inside,
    To(Term),
}

pub type Reduction = Result<Reduced, Box<NoStep>>;

/// One step, from its start to what it found.
pub struct Step<'a, 'r> {
    pub program: &'a Program,
    pub heap: &'a Heap,
    locals: &'a mut Locals,
    /// The rules applied, from the outside in. After a step the last is the one at the redex.
    pub rules: Vec<Rule>,
    pub update: Option<Update>,
    /// Gets the side conditions of the rule at the redex.
    pub recorder: Recorder<'r, Jinja>,
    /// The forms and the calls around the term that is being reduced.
    depth: usize,
    calls: usize,
}

impl<'a, 'r> Step<'a, 'r> {
    pub fn new(program: &'a Program, heap: &'a Heap, locals: &'a mut Locals) -> Self {
        Self {
            program,
            heap,
            locals,
            rules: Vec::new(),
            update: None,
            recorder: Recorder::default(),
            depth: 0,
            calls: 0,
        }
    }

    /// Rewrites `term` by one step, or leaves it and the locals as they were.
    pub fn reduce(&mut self, term: &mut Term) -> Result<(), Box<NoStep>> {
        if self.depth > self.program.options.context_depth() {
            return Err(NoStep::Limit(too_deep_a_context(self.program.options.context_depth())).into());
        }
        let e = Rc::make_mut(term);
        let reduced = deep(|| match &mut e.kind {
            Kind::Val(_) => Err(NoStep::Final.into()),
            Kind::New(class) => self.new_object(class.name),
            Kind::Cast(target, e) => self.cast(target.ty, e),
            Kind::BinOp(operator, e1, e2) => self.binary(*operator, e1, e2, &e.span),
            Kind::Var(name) => self.var(*name),
            Kind::LAss(variable, e) => self.lass(variable.name, e),
            Kind::FAcc(e, field) => self.facc(e, field),
            Kind::FAss(e1, field, e2) => self.fass(e1, field, e2),
            Kind::Call(object, method, es) => self.call(object, method.name, es, &e.span),
            Kind::Block(variable, e) => self.block(variable, e),
            Kind::Seq(e1, e2) => self.seq(e1, e2),
            Kind::Cond(e, e1, e2) => self.cond(e, e1, e2),
            Kind::While(b, c) => {
                let (b, c) = (b.clone(), c.clone());
                self.by(RedWhile, e.unfolded(&b, &c))
            }
            Kind::Throw(e) => self.throw(e),
            Kind::Try(e1, variable, e2) => self.try_catch(e1, variable, e2),
            Kind::Extension(form, es) => self.extension(form, es, &e.span),
        })?;
        if let Reduced::To(contractum) = reduced {
            *term = contractum;
        }
        Ok(())
    }

    /// `new C`.
    fn new_object(&mut self, name: Name) -> Reduction {
        let Some(class) = self.program.class(name) else { return stuck(RedNew, Premise::IsClass(name)) };
        let Some(a) = self.heap.new_addr(class) else {
            self.given(|| "new-Addr h = None".into());
            return self.by(RedNewFail, Expr::thrown(OUT_OF_MEMORY));
        };
        self.given(|| format!("new-Addr h = ⌊{a}⌋"));
        self.given(|| format!("P ⊢ {name} has-fields FDTs"));
        self.given(|| format!("h′ = h({a} ↦ ({name}, init-fields FDTs))"));
        self.update = Some(Update::Allocate(class.clone()));
        self.by(RedNew, Expr::val(Value::Addr(a)))
    }

    /// `Cast C e`.
    fn cast(&mut self, target: Type, e: &mut Term) -> Reduction {
        match e.status() {
            Status::Reducible => self.under(CastRed, e),
            Status::Thrown(_) => self.by(CastThrow, e.clone()),
            Status::Value(Value::Null) => self.by(RedCastNull, e.clone()),
            Status::Value(v @ (Value::Addr(_) | Value::Str(_))) => match self.is_instance(&v, target) {
                true => self.by(RedCast, e.clone()),
                false => {
                    self.update = type_of(self.program, Some(self.heap), &v)
                        .map(|from| Update::FailedCast { from, to: target });
                    self.by(RedCastFail, Expr::thrown(CLASS_CAST))
                }
            },
            Status::Value(v) => stuck(RedCast, Premise::IsReference(v)),
        }
    }

    /// `e₁ «bop» e₂`.
    fn binary(&mut self, operator: Operator, e1: &mut Term, e2: &mut Term, span: &Span) -> Reduction {
        match (e1.status(), e2.status()) {
            (Status::Reducible, _) => self.under(BinOpRed1, e1),
            (Status::Thrown(_), _) => self.by(BinOpThrow1, e1.clone()),
            (_, Status::Reducible) => self.under(BinOpRed2, e2),
            (_, Status::Thrown(_)) => self.by(BinOpThrow2, e2.clone()),
            (Status::Value(v1), Status::Value(v2)) => {
                match binop(operator, &v1, &v2, self.program.options.wraps()) {
                    Some(Ok(v)) => {
                        self.given(|| format!("binop ({}, {v1}, {v2}) = ⌊{v}⌋", operator.symbol()));
                        self.update = Overflow::of(operator, &v1, &v2, &v, span).map(Update::Overflow);
                        self.by(RedBinOp, Expr::val(v))
                    }
                    Some(Err(Undefined::DivisionByZero)) => {
                        self.given(|| format!("{} ∈ {{/, %}}", operator.symbol()));
                        self.by(RedDivZero, Expr::throw_new(*DIVISION_BY_ZERO, span))
                    }
                    Some(Err(Undefined::TooLarge)) => Err(NoStep::Limit(too_large().at(span)).into()),
                    None => stuck(RedBinOp, Premise::Defined { operator, left: v1, right: v2 }),
                }
            }
        }
    }

    /// `V`.
    fn var(&mut self, name: Name) -> Reduction {
        let Some(v) = self.locals.get(&name).cloned() else { return stuck(RedVar, Premise::Assigned(name)) };
        self.given(|| format!("l {name} = ⌊{v}⌋"));
        self.by(RedVar, Expr::val(v))
    }

    /// `V := e`.
    fn lass(&mut self, name: Name, e: &mut Term) -> Reduction {
        match e.status() {
            Status::Reducible => self.under(LAssRed, e),
            Status::Thrown(_) => self.by(LAssThrow, e.clone()),
            Status::Value(v) => {
                self.given(|| format!("l′ = l({name} ↦ {v})"));
                self.locals.insert(name, v);
                self.by(RedLAss, self.assignment_yields(e))
            }
        }
    }

    /// `e.F{D}`.
    fn facc(&mut self, e: &mut Term, field: &FieldName) -> Reduction {
        match e.status() {
            Status::Reducible => self.under(FAccRed, e),
            Status::Thrown(_) => self.by(FAccThrow, e.clone()),
            Status::Value(object) => match self.locate(RedFAcc, object, field)? {
                None => self.by(RedFAccNull, Expr::thrown(NULL_POINTER)),
                Some((a, index, key)) => {
                    let v = self.heap.field(a, index);
                    self.given(|| format!("fs ({}, {}) = ⌊{v}⌋", key.0, key.1));
                    self.by(RedFAcc, Expr::val(v))
                }
            },
        }
    }

    /// `e₁.F{D} := e₂`.
    fn fass(&mut self, e1: &mut Term, field: &FieldName, e2: &mut Term) -> Reduction {
        match (e1.status(), e2.status()) {
            (Status::Reducible, _) => self.under(FAssRed1, e1),
            (Status::Thrown(_), _) => self.by(FAssThrow1, e1.clone()),
            (_, Status::Reducible) => self.under(FAssRed2, e2),
            (_, Status::Thrown(_)) => self.by(FAssThrow2, e2.clone()),
            (Status::Value(object), Status::Value(v)) => match self.locate(RedFAss, object, field)? {
                None => self.by(RedFAssNull, Expr::thrown(NULL_POINTER)),
                Some((a, index, key)) => {
                    self.given(|| format!("fs′ = fs(({}, {}) ↦ {v})", key.0, key.1));
                    let class = self.heap.class_of(a).name;
                    self.given(|| format!("h′ = h({a} ↦ ({class}, fs′))"));
                    self.update = Some(Update::Write { object: a, index, value: v });
                    self.by(RedFAss, self.assignment_yields(e2))
                }
            },
        }
    }

    /// `e.M(es)`.
    fn call(&mut self, e: &mut Term, method: Name, es: &mut [Term], span: &Span) -> Reduction {
        let unfinished = es.iter().position(|e| e.value().is_none());
        match (e.status(), unfinished) {
            (Status::Reducible, _) => self.under(CallObj, e),
            (Status::Thrown(_), _) => self.by(CallThrowObj, e.clone()),
            (_, Some(i)) if matches!(es[i].status(), Status::Thrown(_)) => {
                self.by(CallThrowParams, es[i].clone())
            }
            (_, Some(i)) => self.argument(CallParams, es, i),
            (Status::Value(Value::Null), None) => self.by(RedCallNull, Expr::thrown(NULL_POINTER)),
            (Status::Value(v @ (Value::Addr(_) | Value::Str(_))), None) => self.invoke(v, method, es, span),
            (Status::Value(v), None) => stuck(RedCall, Premise::IsReference(v)),
        }
    }

    /// `addr a.M(vs)`.
    fn invoke(&mut self, this: Value, name: Name, vs: &[Term], span: &Span) -> Reduction {
        let class = self.type_of(&this).class().unwrap_or(*OBJECT);
        let Some(method) =
            self.program.sees_method(class, name).filter(|method| !method.is(MethodKind::Static))
        else {
            return stuck(RedCall, Premise::SeesMethod { class, method: name });
        };
        self.given(|| method.seen_from(class));
        let (expected, given) = (method.declaration.parameters.len(), vs.len());
        if expected != given {
            return stuck(RedCall, Premise::Arity { method: name, expected, given });
        }
        self.given(|| format!("|vs| = |pns| = |Ts| = {given}"));
        let operands: Vec<Term> = [Expr::val(this)].into_iter().chain(vs.iter().cloned()).collect();
        if let Some(built_in) = self.external(method, &operands, span) {
            return built_in;
        } else if self.calls >= self.program.options.calls() {
            return Err(NoStep::Limit(too_many_calls(self.calls)).into());
        }
        self.by(RedCall, method.blocks(operands))
    }

    /// `{V:T; e}`. A variable that has a value keeps it in the term, as `{V:T; V := v; e}`.
    fn block(&mut self, variable: &Rc<Binder>, body: &mut Term) -> Reduction {
        if body.assigned(variable.name.name).is_some()
            && let Kind::Seq(assignment, e) = &mut Rc::make_mut(body).kind
            && let Kind::LAss(_, v) = &mut Rc::make_mut(assignment).kind
        {
            return self.initialised_block(variable, v, e);
        }
        match body.status() {
            Status::Value(_) => self.by(RedBlock, body.clone()),
            Status::Thrown(_) => self.by(BlockThrow, body.clone()),
            Status::Reducible => {
                let rule = self.rules.len();
                if let Some(v) = self.scoped(variable, None, |step| step.under(BlockRedNone, body))? {
                    self.rules[rule] = BlockRedSome;
                    let assignment =
                        Expr::new(Kind::LAss(variable.name.clone(), Expr::val(v)), &variable.name.span);
                    *body = Expr::seq(assignment, body.clone());
                }
                Ok(Reduced::Inside)
            }
        }
    }

    /// `{V:T; V := v; e}`.
    fn initialised_block(&mut self, variable: &Binder, v: &mut Term, e: &mut Term) -> Reduction {
        match e.status() {
            Status::Value(_) => self.by(RedInitBlock, e.clone()),
            Status::Thrown(_) => self.by(InitBlockThrow, e.clone()),
            Status::Reducible => {
                self.calls += usize::from(variable.is_receiver());
                self.depth += 1;
                let after = self.scoped(variable, v.value().cloned(), |step| step.under(InitBlockRed, e))?;
                if let Some(changed) = after.filter(|after| v.value().is_none_or(|before| !before.is(after)))
                {
                    *v = Expr::val(changed);
                }
                Ok(Reduced::Inside)
            }
        }
    }

    /// `e₁; e₂`.
    fn seq(&mut self, e1: &mut Term, e2: &Term) -> Reduction {
        match e1.status() {
            Status::Reducible => self.under(SeqRed, e1),
            Status::Thrown(_) => self.by(SeqThrow, e1.clone()),
            Status::Value(_) => self.by(RedSeq, e2.clone()),
        }
    }

    /// `if (e) e₁ else e₂`.
    fn cond(&mut self, e: &mut Term, e1: &Term, e2: &Term) -> Reduction {
        match e.status() {
            Status::Reducible => self.under(CondRed, e),
            Status::Thrown(_) => self.by(CondThrow, e.clone()),
            Status::Value(Value::Bool(true)) => self.by(RedCondT, e1.clone()),
            Status::Value(Value::Bool(false)) => self.by(RedCondF, e2.clone()),
            Status::Value(v) => stuck(RedCondT, Premise::IsTruth(v)),
        }
    }

    /// `throw e`.
    fn throw(&mut self, e: &mut Term) -> Reduction {
        match e.status() {
            Status::Reducible => self.under(ThrowRed, e),
            Status::Thrown(_) => self.by(ThrowThrow, e.clone()),
            Status::Value(Value::Null) => self.by(RedThrowNull, Expr::thrown(NULL_POINTER)),
            Status::Value(Value::Addr(_)) => Err(NoStep::Final.into()),
            Status::Value(Value::Str(_)) => self.by(RedThrowString, Expr::thrown(CLASS_CAST)),
            Status::Value(v) => stuck(RedThrowNull, Premise::IsReference(v)),
        }
    }

    /// `try e₁ catch (C V) e₂`.
    fn try_catch(&mut self, e1: &mut Term, variable: &Rc<Binder>, e2: &Term) -> Reduction {
        match e1.status() {
            Status::Reducible => self.under(TryRed, e1),
            Status::Value(_) => self.by(RedTry, e1.clone()),
            Status::Thrown(a) => match self.is_instance(&Value::Addr(a), variable.ty) {
                true => self.by(
                    RedTryCatch,
                    Expr::initialised(variable, Expr::val(Value::Addr(a)), e2.clone(), &e2.span),
                ),
                false => self.by(RedTryFail, e1.clone()),
            },
        }
    }

    // What the rules share.

    pub fn by(&mut self, rule: Rule, contractum: Term) -> Reduction {
        self.rules.push(rule);
        Ok(Reduced::To(contractum))
    }

    /// The rules for lists, down to the argument at `index`.
    pub fn argument(&mut self, rule: Rule, es: &mut [Term], index: usize) -> Reduction {
        self.rules.push(rule);
        self.rules.extend(std::iter::repeat_n(ListRed2, index));
        self.under(ListRed1, &mut es[index])
    }

    /// A congruence rule: the step is one of `e`.
    pub fn under(&mut self, rule: Rule, e: &mut Term) -> Reduction {
        self.rules.push(rule);
        self.depth += 1;
        self.reduce(e).map(|()| Reduced::Inside)
    }

    /// Takes a step in `l(V := value)`. Returns `l′ V`, and leaves `l′(V := l V)`.
    fn scoped(
        &mut self,
        variable: &Binder,
        value: Option<Value>,
        step: impl FnOnce(&mut Self) -> Reduction,
    ) -> Result<Option<Value>, Box<NoStep>> {
        let outer = rebind(self.locals, variable.name.name, value);
        let reduction = step(self);
        let inner = rebind(self.locals, variable.name.name, outer);
        reduction.map(|_| inner)
    }

    /// `h a = ⌊(C, fs)⌋`.
    fn type_of(&mut self, v: &Value) -> Type {
        let ty = type_of(self.program, Some(self.heap), v).unwrap_or(Type::Nothing);
        self.given(|| {
            if let Value::Addr(a) = v {
                format!("h {a} = ⌊({ty}, fs)⌋")
            } else {
                format!("typeof {v} = ⌊{ty}⌋")
            }
        });
        ty
    }

    /// `h a = ⌊(D, fs)⌋` and `P ⊢ D ⪯* C`.
    fn is_instance(&mut self, v: &Value, target: Type) -> bool {
        let ty = self.type_of(v);
        let holds = self.program.widens(ty, target);
        self.given(|| format!("{}P ⊢ {ty} ⪯* {target}", if holds { "" } else { "¬ " }));
        holds
    }

    /// The address of `object`, and the index and `(F, D)` of `field` in it. `None` for `null`.
    fn locate(
        &mut self,
        rule: Rule,
        object: Value,
        field: &FieldName,
    ) -> Result<Option<Located>, Box<NoStep>> {
        let fails = |premise| NoStep::Stuck { rule, premise };
        let (name, owner) = annotation(field).map_err(fails)?;
        match object {
            Value::Null => Ok(None),
            Value::Addr(a) => {
                self.type_of(&Value::Addr(a));
                Ok(Some((
                    a,
                    field_index(self.program, self.heap, a, name, owner).map_err(fails)?,
                    (name, owner),
                )))
            }
            v => Err(fails(Premise::IsReference(v)).into()),
        }
    }

    fn assignment_yields(&self, value: &Term) -> Term {
        if self.program.options.assign == Assign::Value { value.clone() } else { Expr::val(Value::Unit) }
    }

    fn given(&mut self, condition: impl FnOnce() -> String) {
        self.recorder.given(condition);
    }

    pub fn redex(&mut self) -> Redex<'_, 'r> {
        Redex { program: self.program, heap: self.heap, recorder: &mut self.recorder }
    }
}

fn stuck(rule: Rule, premise: Premise) -> Reduction {
    Err(NoStep::Stuck { rule, premise }.into())
}

/// `l(V := value)`. Returns what `l V` was.
pub fn rebind(locals: &mut Locals, name: Name, value: Option<Value>) -> Option<Value> {
    match value {
        Some(v) => locals.insert(name, v),
        None => locals.remove(&name),
    }
}
