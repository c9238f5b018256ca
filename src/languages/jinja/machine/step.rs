//! One step at a time. `decide` finds the rule and what it does without changing anything, `apply` does it, and `settle`
//! passes the points that take no step.
#![deny(clippy::wildcard_enum_match_arm)]

use std::rc::Rc;

use super::Machine;
use super::calls::{STATIC, STRING};
use super::code::{Form, Op, Operand, Pc, Reference, Site, SiteId, Slot, after_operator};
use super::instruction::WINDOW;
use super::thread::{Caller, Event, Home, Position, Thrown};
use crate::calculus::integer::{Undefined, too_large};
use crate::calculus::options::{limit, too_many_calls};
use crate::calculus::{Ending, Look};
use crate::languages::jinja::ast::MethodKind;
use crate::languages::jinja::ast::{
    Addr, CLASS_CAST, FieldName, NULL_POINTER, OUT_OF_MEMORY, Type, Value, binop,
};
use crate::languages::jinja::congruence;
use crate::languages::jinja::extensions::Effect;
use crate::languages::jinja::extensions::overflow::Overflow;
use crate::languages::jinja::heap::Word;
use crate::languages::jinja::program::{Class, Method};
use crate::languages::jinja::rules::Rule::{self, *};
use crate::languages::jinja::runtime_typing::conforms;
use crate::languages::jinja::small_step::Update;
use crate::languages::jinja::typing::type_of;
use crate::syntax::{Diagnostic, Name, Span};

/// How many slots there may be for each call that `--max-depth` allows.
const SLOTS_PER_CALL: usize = 48;

pub enum Action {
    Go(Pc),
    Put {
        slot: Slot,
        value: Value,
        next: Pc,
    },
    /// The same for an operator that overflows.
    Overflow {
        overflow: Overflow,
        slot: Slot,
        value: Value,
        next: Pc,
    },
    FailCast {
        from: Type,
        to: Type,
    },
    Assign(Reference, Value),
    Allocate(Rc<Class>, Slot),
    Write(Addr, usize, Value, Span),
    Call {
        entry: Pc,
        window: Slot,
        receiver: Option<Value>,
    },
    /// A change of the state by an extension, with the slot for its value if it has one.
    Effect {
        effect: Effect,
        slot: Option<Slot>,
        next: Pc,
    },
    Return(Value),
    Raise(Addr),
    /// The exception leaves its site.
    Propagate(Thrown),
    Catch(Addr, SiteId),
}

/// Why there is no step. The literal rules put `Stuck` into words.
pub enum Halt {
    Final,
    Stuck,
    Limit(Diagnostic),
    Outside(Ending),
}

pub type Decision = Result<(Rule, Action), Halt>;

impl Machine {
    /// Takes the step that was decided, if there is one.
    pub(super) fn step(&mut self) {
        if let Ok((rule, action)) = std::mem::replace(&mut self.next, Err(Halt::Final)) {
            self.note_step(1, Some(rule));
            self.apply(action);
        }
        self.settle();
    }

    /// Counts steps. Without a `rule` they were taken in bulk.
    pub(super) fn note_step(&mut self, steps: u64, rule: Option<Rule>) {
        let last = &mut self.thread.last;
        (last.rule, last.in_bulk, self.thread.look) = (rule, rule.is_none(), Look::Step);
        last.events.clear();
        last.stops.clear();
        self.thread.steps += steps;
        self.heap.notes.world.clock += steps;
    }

    /// Moves on to the next redex, and decides its step.
    pub(super) fn settle(&mut self) {
        while self.thread.thrown.is_none() {
            let Position { pc, base, .. } = self.thread.at;
            self.thread.at.pc = match &self.code.points[pc].op {
                Op::Jump(target) => *target,
                Op::Line(span, arrival) => {
                    self.come_to(span.clone(), *arrival);
                    pc + 1
                }
                Op::Keep => {
                    self.keep_main();
                    pc + 1
                }
                Op::Move { from, to } => {
                    self.thread.slots[base + to] = match from {
                        Operand::Slot(from) => self.thread.slots[base + from],
                        Operand::Const(v) => self.heap.pack(v),
                    };
                    pc + 1
                }
                Op::Clear(slot) => {
                    self.thread.slots[base + slot] = Word::UNSET;
                    pc + 1
                }
                Op::Initialised(variable) => {
                    let (home, binding) = self.thread.home(&self.code, variable);
                    let (name, at) = (variable.named.name, variable.named.span.clone());
                    let event =
                        self.value_at(home).map(|new| Event::Assigned { name, binding, old: None, new, at });
                    self.thread.last.events.extend(event);
                    pc + 1
                }
                Op::LAss { variable, from, seq: Some(seq) } if self.lookup(variable).is_none() => {
                    let then = self.code.sites[*seq].then;
                    self.assign(&variable.clone(), self.read(from));
                    then
                }
                Op::Throw(from) => {
                    let Value::Addr(a) = self.read(from) else { break };
                    self.raise(a);
                    self.thread.at.pc
                }
                Op::Leave(result) => {
                    self.leave(self.read(result));
                    self.thread.at.pc
                }
                Op::Halt
                | Op::LAss { .. }
                | Op::New { .. }
                | Op::Cast { .. }
                | Op::BinOp { .. }
                | Op::Var { .. }
                | Op::FAcc { .. }
                | Op::FAss { .. }
                | Op::Call { .. }
                | Op::Extension { .. }
                | Op::Block(_)
                | Op::Return(_)
                | Op::Cond { .. }
                | Op::Plain(_) => break,
            };
        }
        self.heap.collect(&self.thread.slots[..self.thread.top(&self.code)]);
        self.next = self.decide();
        self.conclude_stops();
    }

    pub(super) fn decide(&mut self) -> Decision {
        let decision = match self.thread.thrown {
            Some(thrown) => self.propagation(thrown),
            None => self.reduction(),
        }?;
        let crowded = self.program.options.crowded_by(self.heap.integer_bytes());
        crowded.map_or(Ok(decision), |limit| Err(Halt::Limit(limit)))
    }

    fn reduction(&mut self) -> Decision {
        let Position { pc, base, .. } = self.thread.at;
        let next = pc + 1;
        Ok(match &self.code.points[pc].op {
            Op::New { class, to, .. } => {
                let class = self.program.class(*class).ok_or(Halt::Stuck)?;
                match self.heap.new_addr(class) {
                    Some(_) => (RedNew, Action::Allocate(class.clone(), *to)),
                    None => (RedNewFail, Action::Raise(OUT_OF_MEMORY)),
                }
            }
            Op::Cast { target, from, to } => match self.read(from) {
                Value::Null => (RedCastNull, Action::Put { slot: *to, value: Value::Null, next }),
                v @ (Value::Addr(_) | Value::Str(_)) if conforms(&self.program, &self.heap, &v, *target) => {
                    (RedCast, Action::Put { slot: *to, value: v, next })
                }
                v @ (Value::Addr(_) | Value::Str(_)) => {
                    let from = type_of(&self.program, Some(&self.heap), &v).ok_or(Halt::Stuck)?;
                    (RedCastFail, Action::FailCast { from, to: *target })
                }
                Value::Unit | Value::Bool(_) | Value::Intg(_) | Value::Number(_) => return Err(Halt::Stuck),
            },
            Op::BinOp { operator, left, right, to } => {
                let (v1, v2, slot, next) =
                    (self.read(left), self.read(right), *to, after_operator(*operator, pc));
                match binop(*operator, &v1, &v2, self.program.options.wraps()) {
                    Some(Ok(value)) => {
                        let site = self.code.points[pc].site.map(|site| self.code.sites[site].span());
                        match site.and_then(|span| Overflow::of(*operator, &v1, &v2, &value, span)) {
                            Some(overflow) => (RedBinOp, Action::Overflow { overflow, slot, value, next }),
                            None => (RedBinOp, Action::Put { slot, value, next }),
                        }
                    }
                    Some(Err(Undefined::DivisionByZero)) => (RedDivZero, Action::Go(pc + 1)),
                    Some(Err(Undefined::TooLarge)) => return Err(Halt::Limit(too_large())),
                    None => return Err(Halt::Stuck),
                }
            }
            Op::Var { variable, to } => {
                let v = self.lookup(variable).ok_or(Halt::Stuck)?;
                (
                    RedVar,
                    if variable.slot == Some(*to) {
                        Action::Go(next)
                    } else {
                        Action::Put { slot: *to, value: v, next }
                    },
                )
            }
            Op::LAss { variable, from, .. } => (RedLAss, Action::Assign(variable.clone(), self.read(from))),
            Op::FAcc { object, field, to } => match self.locate_field(object, field)? {
                Some((a, index)) => {
                    (RedFAcc, Action::Put { slot: *to, value: self.heap.field(a, index), next })
                }
                None => (RedFAccNull, Action::Raise(NULL_POINTER)),
            },
            Op::FAss { object, field, from } => match self.locate_field(object, field)? {
                Some((a, index)) => {
                    (RedFAss, Action::Write(a, index, self.read(from), field.name.span.clone()))
                }
                None => (RedFAssNull, Action::Raise(NULL_POINTER)),
            },
            Op::Call { receiver, method, selector, window, arguments } => match self.read(receiver) {
                Value::Null => (RedCallNull, Action::Raise(NULL_POINTER)),
                this @ (Value::Addr(_) | Value::Str(_)) => {
                    self.dispatch(this, (*method, *selector), *window, *arguments)?
                }
                Value::Unit | Value::Bool(_) | Value::Intg(_) | Value::Number(_) => return Err(Halt::Stuck),
            },
            Op::Block(slot) if self.thread.slots[base + slot] == Word::UNSET => (RedBlock, Action::Go(next)),
            Op::Block(_) => (RedInitBlock, Action::Go(next)),
            Op::Return(result) => (RedInitBlock, Action::Return(self.read(result))),
            Op::Cond { test, otherwise } => match self.read(test) {
                Value::Bool(true) => (RedCondT, Action::Go(next)),
                Value::Bool(false) => (RedCondF, Action::Go(*otherwise)),
                Value::Unit
                | Value::Null
                | Value::Intg(_)
                | Value::Number(_)
                | Value::Addr(_)
                | Value::Str(_) => {
                    return Err(Halt::Stuck);
                }
            },
            Op::Throw(from) if matches!(self.read(from), Value::Str(_)) => {
                (RedThrowString, Action::Raise(CLASS_CAST))
            }
            Op::Extension { .. } => self.extension()?,
            Op::Throw(from) => self.reference(from).map(|_| (RedThrowNull, Action::Raise(NULL_POINTER)))?,
            Op::Plain(rule) => (*rule, Action::Go(next)),
            Op::Halt
            | Op::Leave(_)
            | Op::Line(..)
            | Op::Keep
            | Op::Jump(_)
            | Op::Move { .. }
            | Op::Clear(_)
            | Op::Initialised(_) => {
                return Err(Halt::Final);
            }
        })
    }

    fn dispatch(
        &mut self,
        this: Value,
        (name, selector): (Name, u32),
        window: Slot,
        arguments: usize,
    ) -> Decision {
        let receiver = if let Value::Addr(a) = this { Some(a) } else { None };
        let string =
            || self.program.class(self.program.string().class()?).filter(|_| matches!(this, Value::Str(_)));
        let class = receiver.map(|a| self.heap.class_of(a)).or_else(string).ok_or(Halt::Stuck)?;
        let fits = |method: &&Rc<Method>| {
            method.declaration.parameters.len() == arguments && !method.is(MethodKind::Static)
        };
        let method = self.program.method(class, name).filter(fits).ok_or(Halt::Stuck)?.clone();
        match self.external(&method, Some(&this), selector, window) {
            Some(built_in) => built_in,
            None => Ok((RedCall, self.call(&method, Some(this), selector, window)?)),
        }
    }

    /// What the fast loop knows the class of a `receiver` by.
    pub(super) fn layout_of(&self, receiver: Option<&Value>) -> u32 {
        let object =
            receiver.map(|v| if let Value::Addr(a) = v { self.heap.reference(*a).as_object() } else { None });
        object.map_or(STATIC, |object| object.map_or(STRING, |object| self.heap.layout_at(object)))
    }

    pub(super) fn call(
        &mut self,
        method: &Rc<Method>,
        receiver: Option<Value>,
        selector: u32,
        window: Slot,
    ) -> Result<Action, Halt> {
        let Position { base, depth, .. } = self.thread.at;
        let most_calls = self.program.options.calls();
        let most_slots = most_calls.max(1_000_000).saturating_mul(SLOTS_PER_CALL).min(i32::MAX as usize);
        if depth >= most_calls {
            return Err(Halt::Limit(too_many_calls(depth)));
        } else if base + window > most_slots {
            return Err(Halt::Limit(limit(
                most_slots,
                ("variable", " in the calls in progress"),
                "max-depth",
            )));
        }
        let entry = self.entry(method);
        if self.code.body_at(entry).slots <= WINDOW
            && !self.traps_entry(method)
            && method.declaration.native.is_none()
        {
            self.fast.calls.remember(self.layout_of(receiver.as_ref()), selector, entry);
        }
        Ok(Action::Call { entry, window, receiver })
    }

    /// The step that takes an exception out of its site.
    fn propagation(&self, thrown: Thrown) -> Decision {
        let id = thrown.site.ok_or(Halt::Final)?;
        let rule = match &self.code.sites[id].form {
            Form::Block { slot, .. } if self.slot_value(self.thread.at, *slot).is_some() => InitBlockThrow,
            Form::Block { .. } => BlockThrow,
            Form::Part { term, index, .. } => {
                let caught = term.binder().and_then(|variable| variable.ty.class());
                if caught.is_some_and(|class| self.heap.class_of(thrown.address).is_subclass_of(class)) {
                    return Ok((RedTryCatch, Action::Catch(thrown.address, id)));
                }
                congruence::at(&term.kind, *index).ok_or(Halt::Stuck)?.1
            }
        };
        Ok((rule, Action::Propagate(thrown)))
    }

    fn apply(&mut self, action: Action) {
        let Position { pc, base, depth } = self.thread.at;
        self.thread.at.pc = pc + 1;
        match action {
            Action::Go(target) => self.thread.at.pc = target,
            Action::Put { slot, value, next } => {
                self.thread.slots[base + slot] = self.heap.pack(&value);
                self.thread.at.pc = next;
            }
            Action::Overflow { overflow, slot, value, next } => {
                Update::Overflow(overflow).apply(&self.program, &mut self.heap);
                self.apply(Action::Put { slot, value, next });
            }
            Action::FailCast { from, to } => {
                (self.heap.notes.failed_cast, self.thread.at.pc) = (Some((from, to)), pc);
                self.raise(CLASS_CAST);
            }
            Action::Assign(variable, v) => {
                // A free variable is looked for around the assignment itself.
                self.thread.at.pc = pc;
                self.assign(&variable, v);
                self.thread.at.pc = pc + 1;
            }
            Action::Allocate(class, slot) => {
                let a = self.heap.len();
                self.heap.allocate(&self.program, &class);
                self.thread.slots[base + slot] = self.heap.pack(&Value::Addr(a));
                self.thread.last.events.push(Event::Allocated(a));
            }
            Action::Write(address, index, v, at) => {
                let old = self.heap.field(address, index);
                self.heap.set_field(address, index, &v);
                self.thread.last.events.push(Event::Written { address, index, old, at });
            }
            Action::Call { entry, window, receiver } => {
                self.thread.at = Position { pc: entry, base: base + window, depth: depth + 1 };
                self.make_room();
                self.thread.callers[depth] = Caller { resume: pc as u32 + 1, base: base as u32 };
                if let Some(receiver) = receiver {
                    self.thread.slots[base + window] = self.heap.pack(&receiver);
                }
                self.thread.last.events.push(Event::Entered(entry, depth + 1));
            }
            Action::Effect { effect, slot, next } => {
                self.thread.at.pc = pc;
                self.take_effect(&effect, slot.map(|slot| base + slot));
                self.thread.at.pc = next;
            }
            Action::Return(v) => {
                self.thread.at.pc = pc;
                self.leave(v);
            }
            Action::Raise(a) => {
                self.thread.at.pc = pc;
                self.raise(a);
            }
            Action::Propagate(thrown) => {
                self.thread.at.pc = pc;
                self.unwind_to(thrown, thrown.site.and_then(|site| self.code.sites[site].outer));
            }
            Action::Catch(a, site) => {
                let Site { form: Form::Part { term, free, .. }, then, .. } = &self.code.sites[site] else {
                    return;
                };
                self.thread.thrown = None;
                self.thread.at.pc = *then;
                self.thread.slots[base + free] = Word::UNSET;
                if let Some(variable) = term.binder() {
                    let declared = Some(variable.name.span.clone());
                    self.assign(
                        &Reference { named: variable.name.clone(), slot: Some(*free), declared },
                        Value::Addr(a),
                    );
                }
            }
        }
    }

    fn leave(&mut self, v: Value) {
        let Position { pc, base, depth } = self.thread.at;
        self.thread.slots[base] = self.heap.pack(&v);
        let Caller { resume, base } = self.thread.callers[depth - 1];
        self.thread.at = Position { pc: resume as Pc, base: base as usize, depth: depth - 1 };
        self.thread.last.events.push(Event::Returned { value: v, depth, from: pc });
        self.come_back_from(pc);
    }

    /// Grows the stack for the current call. The fast loop never does.
    pub(super) fn make_room(&mut self) {
        let Position { pc, base, depth } = self.thread.at;
        let needed = base + self.code.body_at(pc).slots.max(WINDOW);
        if self.thread.slots.len() < needed {
            self.thread.slots.resize(needed + needed / 16, Word::UNSET);
        }
        if self.thread.callers.len() < depth {
            self.thread.callers.resize(
                (depth + depth / 8 + 64).min(self.program.options.calls()).max(depth),
                Caller::default(),
            );
        }
    }

    fn raise(&mut self, address: Addr) {
        let origin = self.thread.at;
        self.thread.latest_throw = origin;
        self.unwind_to(Thrown { address, site: None, origin }, self.code.context_at(origin.pc));
        self.thread.last.events.push(Event::Raised(address));
    }

    /// Puts the exception at `site`. Past the outermost site of a method, that is the site of its call.
    pub(super) fn unwind_to(&mut self, thrown: Thrown, mut site: Option<SiteId>) {
        while let (None, Some(call)) = (site, self.thread.caller()) {
            self.thread.at = call;
            site = self.code.context_at(call.pc);
        }
        self.thread.thrown = Some(Thrown { site, ..thrown });
    }

    fn assign(&mut self, variable: &Reference, new: Value) {
        let (home, binding) = self.thread.home(&self.code, variable);
        let (name, old) = (variable.named.name, self.value_at(home));
        match home {
            Home::Slot(slot) => self.thread.slots[slot] = self.heap.pack(&new),
            Home::Stray(_) => {
                self.thread.strays.retain(|(other, _)| *other != name);
                self.thread.strays.push((name, new.clone()));
            }
        }
        self.thread.last.events.push(Event::Assigned {
            name,
            binding,
            old,
            new,
            at: variable.named.span.clone(),
        });
    }

    fn lookup(&self, variable: &Reference) -> Option<Value> {
        self.value_at(self.thread.home(&self.code, variable).0)
    }

    pub(super) fn value_at(&self, home: Home) -> Option<Value> {
        match home {
            Home::Slot(slot) => Some(self.thread.slots[slot])
                .filter(|word| *word != Word::UNSET)
                .map(|word| self.heap.unpack(word)),
            Home::Stray(name) => {
                self.thread.strays.iter().find(|(other, _)| *other == name).map(|(_, v)| v.clone())
            }
        }
    }

    /// The value of a block's variable in the frame at `at`.
    pub(super) fn slot_value(&self, at: Position, slot: Option<Slot>) -> Option<Value> {
        self.value_at(Home::Slot(at.base + slot?))
    }

    pub(super) fn read_in(&self, at: Position, operand: &Operand) -> Value {
        match operand {
            Operand::Slot(slot) => self.heap.unpack(self.thread.slots[at.base + slot]),
            Operand::Const(v) => v.clone(),
        }
    }

    pub(super) fn read(&self, operand: &Operand) -> Value {
        self.read_in(self.thread.at, operand)
    }

    /// An address, or `None` for `null`.
    fn reference(&self, operand: &Operand) -> Result<Option<Addr>, Halt> {
        match self.read(operand) {
            Value::Addr(a) => Ok(Some(a)),
            Value::Null => Ok(None),
            Value::Unit | Value::Bool(_) | Value::Intg(_) | Value::Number(_) | Value::Str(_) => {
                Err(Halt::Stuck)
            }
        }
    }

    fn locate_field(&self, object: &Operand, field: &FieldName) -> Result<Option<(Addr, usize)>, Halt> {
        let owner = field.owner.ok_or(Halt::Stuck)?;
        let Some(a) = self.reference(object)? else { return Ok(None) };
        let found =
            self.program.has_field(self.heap.class_of(a).name, field.name.name, owner).ok_or(Halt::Stuck)?;
        Ok(Some((a, found.index)))
    }
}
