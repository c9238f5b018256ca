//! The work that the fast loop leaves undone because it needs a call, and after which the loop goes on.

use smallvec::SmallVec;

use super::calls::{Calls, STATIC, STRING};
use super::code::{Code, Form, Pc, Site, Slot};
use super::fast::{Frame, Sprint, Width};
use super::instruction::{Register, Source, Work};
use super::routes::Leg;
use super::thread::Thread;
use super::thread::{Caller, Position};
use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::{CLASS_CAST, Type, Value, binop};
use crate::languages::jinja::extensions::external::Call;
use crate::languages::jinja::extensions::numbers::converted;
use crate::languages::jinja::extensions::overflow::lost;
use crate::languages::jinja::extensions::{Effect, Native};
use crate::languages::jinja::heap::{Heap, Word};

pub enum Detour {
    Done,
    Caught,
}

impl Sprint<'_> {
    pub(super) fn detour(&mut self, leg: &Leg, calls: &Calls) -> Option<Detour> {
        let (mut frame, heap) = (Frame::at(&mut self.thread.slots, self.thread.at.base)?, &mut *self.heap);
        match leg.work {
            Work::New { to, layout } => frame.set(to, heap.try_new(layout)?),
            Work::NewArray { to, layout, length } => {
                frame.set(to, heap.try_new_array(layout, frame.read(length))?)
            }
            Work::SetCell { array, index, from } => {
                heap.try_store(frame.get(array).as_object()?, frame.get(index), frame.get(from))?
            }
            Work::SetCellK { array, index, from } => {
                heap.try_store(frame.get(array).as_object()?, index, frame.read(from))?
            }
            Work::Cast { to, from, class, .. } if heap.is_instance(frame.get(from).as_object()?, class) => {
                frame.set(to, frame.get(from))
            }
            Work::Cast { from, class, at, steps, .. } => {
                heap.notes.failed_cast =
                    Some((heap.type_at_offset(frame.get(from).as_object()?), Type::Class(class)));
                let exception = heap.reference(CLASS_CAST);
                return self.throw(exception, at, leg.before + u32::from(steps));
            }
            Work::Throw(from) => {
                let exception = frame.get(from);
                return self.throw(exception, leg.next, leg.after);
            }
            Work::CallStatic { window, selector, resume } if leg.next == resume => {
                self.built_in(calls.native(STATIC, selector)?, None, window)?
            }
            Work::Call { receiver, window, selector, resume } if leg.next == resume => {
                let this = frame.get(receiver);
                let layout = this
                    .as_object()
                    .map(|object| heap.layout_at(object))
                    .or(this.as_big().map(|_| STRING))?;
                self.built_in(calls.native(layout, selector)?, Some(this), window)?
            }
            Work::Convert { to, from, numeric } => {
                let v = converted(&heap.unpack(frame.get(from)), numeric, self.integers != Width::Unbounded)?;
                frame.set(to, heap.pack(&v))
            }
            work => {
                let (operator, to, [a, b]) = operation(work)?;
                let [v1, v2] = [a, b].map(|source| heap.unpack(frame.read(source)));
                // What a string or an unbounded integer costs is only counted in a single step.
                let is_cheap = |v: &Value| {
                    matches!(v, Value::Number(_) | Value::Bool(_))
                        || self.integers != Width::Unbounded && v.integral().is_some()
                };
                let v = is_cheap(&v1).then(|| binop(operator, &v1, &v2, true))??.ok()?;
                let is_watched = self.integers != Width::Wrapping && lost(operator, &v1, &v2, &v).is_some();
                frame.set(to, (!is_watched).then(|| heap.pack(&v))?)
            }
        }
        Some(Detour::Done)
    }

    /// A call whose `arguments` are in its `window`, after the place for `this` if it has that.
    fn built_in(
        &mut self,
        (native, arguments): (Native, usize),
        this: Option<Word>,
        window: Register,
    ) -> Option<()> {
        let base = self.code.map(|_| self.thread.at.base + usize::from(window))?;
        let words = this.iter().chain(&self.thread.slots[base + usize::from(this.is_some())..][..arguments]);
        let operands: SmallVec<[Value; 2]> = words.map(|word| self.heap.unpack(*word)).collect();
        let Ok(Effect::Value(v)) =
            native(&Call { program: self.program, heap: self.heap, operands: &operands })
        else {
            return None;
        };
        self.thread.slots[base] = self.heap.pack(&v);
        Some(())
    }

    /// Goes to the handler of what is thrown at the point `at`, so many `steps` from the start of the route.
    fn throw(&mut self, exception: Word, at: u32, steps: u32) -> Option<Detour> {
        let Thread { slots, callers, at: position, latest_throw, .. } = &mut *self.thread;
        let from = Position { pc: at as Pc, ..*position };
        let (handler, slot, unwinding) =
            handler(self.code?, self.heap, callers, exception, from, self.floor)?;
        let fuel = self.fuel.checked_sub(unwinding + u64::from(steps)).filter(|fuel| *fuel > 0)?;
        Frame::at(slots, handler.base)?.set(slot.try_into().ok()?, exception);
        (*position, *latest_throw, self.fuel) = (handler, from, fuel);
        Some(Detour::Caught)
    }
}

/// Where `exception` is caught if it is thrown `from` there, the slot that it goes into, and the steps that this takes.
fn handler(
    code: &Code,
    heap: &Heap,
    callers: &[Caller],
    exception: Word,
    from: Position,
    floor: usize,
) -> Option<(Position, Slot, u64)> {
    let (object, Position { pc, mut base, mut depth }) = (exception.as_object()?, from);
    let (mut site, mut steps) = (code.context_at(pc), 0);
    loop {
        let Some(here) = site.map(|site| &code.sites[site]) else {
            depth = depth.checked_sub(1).filter(|depth| *depth >= floor)?;
            (site, base) = (code.context_at(callers[depth].resume as Pc - 1), callers[depth].base as usize);
            continue;
        };
        (site, steps) = (None, steps + here.unwinding);
        if let Some(Site { form: Form::Part { term, free, .. }, then, outer, .. }) =
            here.handler.map(|site| &code.sites[site])
        {
            (site, steps) = (*outer, steps + 1);
            if heap.is_instance(object, term.binder()?.ty.class()?) {
                return Some((Position { pc: *then, base, depth }, *free, steps));
            }
        }
    }
}

/// The operator of `work`, the register for its result, and its operands.
fn operation(work: Work) -> Option<(Operator, Register, [Source; 2])> {
    Some(match work {
        Work::Add { to, a, b } => (Operator::Add, to, [a, b].map(Source::of)),
        Work::Sub { to, a, b } => (Operator::Sub, to, [a, b].map(Source::of)),
        Work::Mul { to, a, b } => (Operator::Mul, to, [a, b].map(Source::of)),
        Work::AddK { to, a, k } => (Operator::Add, to, [Source::of(a), Source(k)]),
        Work::MulK { to, a, k } => (Operator::Mul, to, [Source::of(a), Source(k)]),
        Work::Binary { operator, to, a, b } => (operator, to, [a, b]),
        _ => return None,
    })
}
