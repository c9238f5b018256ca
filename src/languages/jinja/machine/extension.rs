//! A single step by one of the extensions. They say what it does, and this puts that into the machine's terms.

use super::Machine;
use super::code::{Op, after_extension};
use super::step::{Action, Decision, Halt};
use super::thread::Event;
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::extensions::{Effect, Redex};
use crate::languages::jinja::small_step::NoStep;
use crate::syntax::Span;

impl Machine {
    pub(super) fn extension(&mut self) -> Decision {
        let pc = self.thread.at.pc;
        let Op::Extension { form, operands, to, id } = &self.code.points[pc].op else {
            return Err(Halt::Stuck);
        };
        let vs: smallvec::SmallVec<[Value; 3]> = operands.iter().map(|operand| self.read(operand)).collect();
        let (rule, effect) = Redex::new(&self.program, &self.heap, false).contract(form, &vs).map_err(
            |reason| match *reason {
                NoStep::Limit(limit) => Halt::Limit(limit),
                NoStep::Stuck(..) | NoStep::Final => Halt::Stuck,
            },
        )?;
        let next = after_extension(form, pc, None);
        let action = match effect {
            Effect::Value(v) => Action::Put(*to, v, next),
            Effect::Raise(a) => Action::Raise(a),
            Effect::ThrowNew(class) => Action::Go(after_extension(form, pc, Some(class))),
            Effect::Invoke(method) => self.call(&method, None, id.ok_or(Halt::Stuck)?, *to)?,
            Effect::Allocate(..) | Effect::Write(..) | Effect::WriteStatic(..) | Effect::Print(_) => {
                Action::Effect(effect, *to, next)
            }
        };
        Ok((rule, action))
    }

    /// A new array goes into `slot`.
    pub(super) fn take_effect(&mut self, effect: Effect, slot: usize) {
        let at = || {
            self.code.points[self.thread.at.pc]
                .site
                .map_or_else(Span::nowhere, |site| self.code.sites[site].span().clone())
        };
        let event = match &effect {
            Effect::Write(address, index, _) => Event::Written {
                address: *address,
                index: *index,
                old: self.heap.cell(*address, *index),
                at: at(),
            },
            Effect::WriteStatic(field, _) => {
                Event::WrittenStatic { field: *field, old: self.heap.static_value(field), at: at() }
            }
            Effect::Print(text) => Event::Printed(text.clone()),
            _ => Event::Allocated(self.heap.len()),
        };
        effect.apply(&self.program, &mut self.heap);
        if let Event::Allocated(a) = event {
            self.thread.slots[slot] = self.heap.reference(a);
        }
        self.thread.last.events.push(event);
    }
}
