//! `P,E,h ⊢ e : T`, the weaker type system that reduction preserves, and conformance.
//!
//! Its types are not unique: `throw e` has them all. This computes the least, with `Nothing` below every other.

use std::fmt::Display;

use super::ast::Jinja;
use super::ast::{Addr, Binder, Expr, FieldName, Kind, OBJECT, SYSTEM_EXCEPTIONS, Term, Type, Value};
use super::heap::Heap;
use super::judgements::{judgement, list};
use super::program::{Field, Program};
use super::small_step::Locals;
use super::typing::{Environment, type_of};
use crate::calculus::Recorder;
use crate::calculus::integer::Operator;
use crate::calculus::options::Assign;
use crate::syntax::{Diagnostic, Name, deep};
use crate::text::{Style, Text, text};

/// Fails with the premise that does not hold.
pub type Typing<T = Type> = Result<T, Diagnostic>;

pub struct RuntimeChecker<'a, 'r> {
    pub program: &'a Program,
    pub heap: &'a Heap,
    pub recorder: &'a mut Recorder<'r, Jinja>,
    /// Whether `E` was guessed from values, so that it may be too narrow for two branches to be comparable.
    pub joins: bool,
}

/// The rule that is being applied, and the term.
pub struct At<'a> {
    rule: &'static str,
    e: &'a Expr,
}

impl RuntimeChecker<'_, '_> {
    pub fn check(&mut self, env: &Environment, e: &Term) -> Typing {
        self.recorder.begin();
        let at = &mut At { rule: "", e };
        let found = deep(|| self.by_form(env, at));
        self.recorder.conclude(at.rule, |show| judgement(env, ",h", show(e), ":", found.as_ref().ok()));
        found
    }

    /// WTrtSeq, also for each `;` in `e₂`.
    fn seq(&mut self, env: &Environment, e1: &Term, mut e2: &Term) -> Typing {
        let (mut found, mut inner) = (self.check(env, e1), Vec::new());
        while let (Ok(_), Kind::Seq(first, rest)) = (&found, &e2.kind) {
            self.recorder.begin();
            inner.push(e2);
            (found, e2) = (self.check(env, first), rest);
        }
        let found = found.and_then(|_| self.check(env, e2));
        for e in inner.into_iter().rev() {
            self.recorder.conclude("WTrtSeq", |show| judgement(env, ",h", show(e), ":", found.as_ref().ok()));
        }
        found
    }

    fn by_form(&mut self, env: &Environment, at: &mut At) -> Typing {
        match &at.e.kind {
            Kind::New(class) => self.is_class(at.by("WTrtNew"), class.name),
            Kind::Cast(target, e) => {
                self.reference(at.by("WTrtCast"), env, e)?;
                target.ty.base().map(|class| self.is_class(at, class)).transpose().and(Ok(target.ty))
            }
            Kind::Val(v) => self.lookup(at.by("WTrtVal"), type_of(self.program, Some(self.heap), v), || {
                format!("typeof_h {v}")
            }),
            Kind::Var(name) => self.lookup(at.by("WTrtVar"), env.get(name).copied(), || format!("E {name}")),
            Kind::BinOp(Operator::Eq | Operator::Ne, e1, e2) => {
                at.by("WTrtBinOpEq");
                self.check(env, e1).and_then(|_| self.check(env, e2)).and(Ok(Type::Boolean))
            }
            Kind::BinOp(operator, e1, e2) => self.arithmetic(env, at, *operator, [e1, e2]),
            Kind::LAss(variable, e) => {
                let declared = self.lookup(at.by("WTrtLAss"), env.get(&variable.name).copied(), || {
                    format!("E {}", variable.name)
                })?;
                self.assignment(at, env, e, Some(declared))
            }
            Kind::FAcc(e, field) => match self.reference(at.by("WTrtFAcc"), env, e)? {
                Some(class) => self.has_field(at, class, field),
                None => at.gives("WTrtFAccNT", Type::Nothing),
            },
            Kind::FAss(e1, field, e2) => match self.reference(at.by("WTrtFAss"), env, e1)? {
                Some(class) => {
                    self.has_field(at, class, field).and_then(|ty| self.assignment(at, env, e2, Some(ty)))
                }
                None => self.assignment(at.by("WTrtFAssNT"), env, e2, None),
            },
            Kind::Call(e, method, es) => match self.reference(at.by("WTrtCall"), env, e)? {
                Some(class) => self.call(at, env, class, method.name, es),
                None => self.list(env, es).and(at.gives("WTrtCallNT", Type::Nothing)),
            },
            Kind::Block(variable, e) => {
                at.by("WTrtBlock");
                self.within(env, variable, e)
            }
            Kind::Seq(e1, e2) => {
                at.by("WTrtSeq");
                self.seq(env, e1, e2)
            }
            Kind::Cond(b, e1, e2) => {
                self.exactly(at.by("WTrtCond"), env, b, Type::Boolean)?;
                let (t1, t2) = (self.check(env, e1)?, self.check(env, e2)?);
                let t2 = self.joined(t1, t2);
                if self.program.widens(t2, t1) { self.widens(at, t2, t1) } else { self.widens(at, t1, t2) }
            }
            Kind::While(b, c) => {
                self.exactly(at.by("WTrtWhile"), env, b, Type::Boolean)?;
                self.check(env, c).and(Ok(Type::Void))
            }
            Kind::Extension(form, es) => self.extension(env, at, form, es),
            Kind::Throw(e) => self.reference(at.by("WTrtThrow"), env, e).and(Ok(Type::Nothing)),
            Kind::Try(e1, variable, e2) => {
                at.by("WTrtTry");
                let (t1, t2) = (self.check(env, e1)?, self.within(env, variable, e2)?);
                let t2 = self.joined(t1, t2);
                // A handler that has every type has `T₁` too.
                self.widens(at, t1, if t2 == Type::Nothing { t1 } else { t2 })
            }
        }
    }

    fn joined(&self, t1: Type, t2: Type) -> Type {
        self.program.join(t1, t2).filter(|_| self.joins).unwrap_or(t2)
    }

    fn within(&mut self, env: &Environment, variable: &Binder, e: &Term) -> Typing {
        self.check(&env.insert(variable.name.name, variable.ty), e)
    }

    /// The right side of an assignment, to a place of type `declared` unless that is in `null`.
    pub fn assignment(&mut self, at: &At, env: &Environment, e: &Term, declared: Option<Type>) -> Typing {
        let found = self.check(env, e)?;
        declared.map(|declared| self.widens(at, found, declared)).transpose()?;
        Ok(if self.program.options.assign == Assign::Value { found } else { Type::Void })
    }

    pub fn call(&mut self, at: &At, env: &Environment, class: Name, name: Name, es: &[Term]) -> Typing {
        let method = self
            .program
            .sees_method(class, name)
            .filter(|method| method.declaration.parameters.len() == es.len());
        let sees = || {
            method.map_or_else(
                || format!("P ⊢ {class} sees {name}, with as many parameters"),
                |method| method.seen_from(class),
            )
        };
        let method = self.premise(at, method, sees)?;
        for (found, parameter) in self.list(env, es)?.into_iter().rev().zip(&method.declaration.parameters) {
            self.widens(at, found, parameter.ty)?;
        }
        Ok(method.declaration.result)
    }

    /// `P,E,h ⊢ es [:] Ts`, with the last type first.
    fn list(&mut self, env: &Environment, es: &[Term]) -> Typing<Vec<Type>> {
        self.recorder.begin();
        let found = es.split_first().map_or(Ok(Vec::new()), |(e, rest)| {
            let first = self.check(env, e)?;
            deep(|| self.list(env, rest)).map(|rest| [rest, vec![first]].concat())
        });
        self.recorder.conclude(if es.is_empty() { "WTrtNil" } else { "WTrtCons" }, |show| {
            let types =
                found.as_ref().ok().map(|types| list(types.iter().rev().map(|ty| Style::Type.of(ty))));
            judgement(env, ",h", list(es.iter().map(show)), "[:]", types.as_ref())
        });
        found
    }

    // The premises that several rules share.

    pub fn premise<T>(&mut self, at: &At, holds: Option<T>, premise: impl Fn() -> String) -> Typing<T> {
        self.recorder.given(|| {
            if holds.is_some() { Text::from(premise()) } else { text!["✗ ", premise()].styled(Style::Bad) }
        });
        holds.ok_or_else(|| {
            Diagnostic::error(
                at.rule,
                format!("the term has no runtime type: {} needs {}", at.rule, premise()),
            )
            .at(&at.e.span)
        })
    }

    fn lookup(&mut self, at: &At, found: Option<Type>, what: impl Fn() -> String) -> Typing {
        self.premise(at, found, || {
            format!("{} = ⌊{}⌋", what(), found.map_or("T".into(), |ty| ty.to_string()))
        })
    }

    fn is_class(&mut self, at: &At, class: Name) -> Typing {
        self.premise(at, self.program.class(class).map(|_| Type::Class(class)), || {
            format!("is-class P {class}")
        })
    }

    pub fn widens(&mut self, at: &At, from: Type, to: Type) -> Typing {
        self.premise(at, self.program.widens(from, to).then_some(to), || format!("P ⊢ {from} ≤ {to}"))
    }

    pub fn exactly(&mut self, at: &At, env: &Environment, e: &Term, ty: Type) -> Typing {
        self.check(env, e).and_then(|found| if found == ty { Ok(ty) } else { self.widens(at, found, ty) })
    }

    /// `P,E,h ⊢ e : T` and `is-ref T`. Gives the class, unless `e` has the type of `null`.
    fn reference(&mut self, at: &At, env: &Environment, e: &Term) -> Typing<Option<Name>> {
        let found = self.check(env, e)?;
        let is_reference = found.is_reference() || found == Type::Nothing;
        // The rules for members say this by the form of the type.
        if !is_reference || matches!(at.e.kind, Kind::Cast(..) | Kind::Throw(_)) {
            self.premise(at, is_reference.then_some(()), || format!("is-ref {found}"))?;
        }
        Ok(found.class().or(found.element().map(|_| *OBJECT)))
    }

    /// `P ⊢ C has F:T in D`, where the static rule has *sees*.
    fn has_field(&mut self, at: &At, class: Name, FieldName { name, owner }: &FieldName) -> Typing {
        let found =
            owner.and_then(|owner| self.program.has_field(class, name.name, owner)).map(|field| field.ty);
        let (ty, owner) = (|| found.map_or("T".into(), |ty| ty.to_string()), owner.map_or("D", Name::as_str));
        self.premise(at, found, || format!("P ⊢ {class} has {}:{} in {owner}", name.name, ty()))
    }
}

impl At<'_> {
    pub fn by(&mut self, rule: &'static str) -> &Self {
        self.rule = rule;
        self
    }

    pub fn gives(&mut self, rule: &'static str, ty: Type) -> Typing {
        self.by(rule);
        Ok(ty)
    }
}

/// `P,h ⊢ v :≤ T`.
pub fn conforms(program: &Program, heap: &Heap, v: &Value, ty: Type) -> bool {
    type_of(program, Some(heap), v).is_some_and(|found| program.widens(found, ty))
}

/// The same, for `recorder` to see. It fails with what is wrong with the `holder` of `v`.
fn holds(
    program: &Program,
    heap: &Heap,
    (holder, v, ty): (impl Display, &Value, Type),
    recorder: &mut Recorder<Jinja>,
) -> Result<(), String> {
    let (fits, found) =
        (conforms(program, heap, v, ty), type_of(program, Some(heap), v).unwrap_or(Type::Nothing));
    recorder.begin();
    recorder.given(|| format!("{}P ⊢ {found} ≤ {ty}", if fits { "" } else { "✗ " }));
    recorder.conclude("ConfValue", |_| format!("P,h ⊢ {v} :≤ {ty}").into());
    fits.then_some(()).ok_or_else(|| format!("{holder} is {v}, which is no {ty}"))
}

/// `P ⊢ h √`, or what is wrong.
pub fn heap_conforms(program: &Program, heap: &Heap, recorder: &mut Recorder<Jinja>) -> Result<(), String> {
    if let Some(a) =
        (0..SYSTEM_EXCEPTIONS.len()).find(|a| SYSTEM_EXCEPTIONS[*a] != heap.class_of(*a).name.as_str())
    {
        return Err(format!("addr {a} is not the preallocated exception"));
    }
    recorder.begin();
    let held = heap.addresses().try_for_each(|a: Addr| {
        let class = heap.class_of(a);
        recorder.begin();
        let (element, length) = heap.array(a).unwrap_or((Type::Nothing, 0));
        let cells = (0..length).try_for_each(|i| {
            holds(program, heap, (format_args!("addr {a}[{i}]"), &heap.cell(a, i), element), recorder)
        });
        let held = program.has_fields(class).into_iter().try_for_each(|field| {
            holds(
                program,
                heap,
                (format_args!("addr {a}.{}", field.name), &heap.field(a, field.index), field.ty),
                recorder,
            )
        });
        recorder.conclude("ConfObject", |_| format!("P,h ⊢ h {a} = ({}, fs) √", heap.type_at(a)).into());
        cells.and(held)
    });
    let holds = |field: &Field| {
        holds(
            program,
            heap,
            (format_args!("{}.{}", field.owner, field.name), &heap.static_value(field), field.ty),
            recorder,
        )
    };
    let held = held.and_then(|()| program.statics().iter().try_for_each(holds));
    recorder.given(|| "preallocated h");
    recorder.conclude("ConfHeap", |_| "P ⊢ h √".into());
    held
}

/// `P,h ⊢ l (:≤) E`, or what is wrong.
pub fn store_conforms(
    program: &Program,
    heap: &Heap,
    (locals, env): (&Locals, &Environment),
    recorder: &mut Recorder<Jinja>,
) -> Result<(), String> {
    let mut locals: Vec<_> = locals.iter().collect();
    locals.sort_by_key(|(name, _)| **name);
    locals.into_iter().try_for_each(|(name, v)| match env.get(name) {
        Some(ty) => holds(program, heap, (name, v, *ty), recorder),
        None => Err(format!("{name} has a value, but no type")),
    })
}
