//! A single step by one of the extensions. They say what it does, and this puts that into the machine's terms.

use super::Machine;
use super::code::{Op, Slot, after_extension};
use super::step::{Action, Decision, Halt};
use super::thread::Event;
use crate::calculus::Recorder;
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::extensions::{Blocked, Contraction, Effect, Redex};
use crate::languages::jinja::program::Method;
use crate::languages::jinja::rules::Rule;
use crate::syntax::Span;

impl Machine {
    fn contract(&self, contract: impl FnOnce(&mut Redex) -> Contraction) -> Result<(Rule, Effect), Halt> {
        let mut redex =
            Redex { program: &self.program, heap: &self.heap, recorder: &mut Recorder::default() };
        contract(&mut redex).map_err(|reason| match *reason {
            Blocked::Limit(limit) => Halt::Limit(limit),
            Blocked::Stuck { .. } => Halt::Stuck,
        })
    }

    pub(super) fn extension(&mut self) -> Decision {
        let pc = self.thread.at.pc;
        let Op::Extension { form, operands, to, id } = &self.code.points[pc].op else {
            return Err(Halt::Stuck);
        };
        let vs: smallvec::SmallVec<[Value; 3]> = operands.iter().map(|operand| self.read(operand)).collect();
        let (rule, effect) = self.contract(|redex| redex.contract(form, &vs))?;
        let next = after_extension(form, pc, None);
        let action = match effect {
            Effect::Value(value) => Action::Put { slot: *to, value, next },
            Effect::Raise(a) => Action::Raise(a),
            Effect::ThrowNew { class, .. } => {
                Action::Effect { effect, slot: None, next: after_extension(form, pc, Some(class)) }
            }
            Effect::Invoke(method) => self.call(&method, None, id.ok_or(Halt::Stuck)?, *to)?,
            Effect::Allocate { .. } => Action::Effect { effect, slot: Some(*to), next },
            _ => Action::Effect { effect, slot: None, next },
        };
        Ok((rule, action))
    }

    /// A call of a method without a body, whose result goes into `slot`.
    pub(super) fn external(&self, method: &Method, this: &Value, vs: &[Value], slot: Slot) -> Decision {
        let ((rule, effect), next) =
            (self.contract(|redex| redex.external(method, this, vs))?, self.thread.at.pc + 1);
        Ok(match effect {
            Effect::Value(value) => (rule, Action::Put { slot, value, next }),
            _ => (rule, Action::Effect { effect, slot: Some(slot), next }),
        })
    }

    pub(super) fn take_effect(&mut self, effect: &Effect, slot: Option<usize>) {
        let site = self.code.points[self.thread.at.pc].site;
        let at = || site.map_or_else(Span::nowhere, |site| self.code.sites[site].span().clone());
        let event = match effect {
            Effect::Write { array, index, .. } => Some(Event::Written {
                address: *array,
                index: *index,
                old: self.heap.cell(*array, *index),
                at: at(),
            }),
            Effect::WriteStatic { field, .. } => {
                Some(Event::WrittenStatic { field: *field, old: self.heap.static_value(field), at: at() })
            }
            Effect::Print(text) | Effect::Report { heading: text, .. } => Some(Event::Printed(text.clone())),
            Effect::Allocate { .. } | Effect::Catch { is_copied: true, .. } => {
                Some(Event::Allocated(self.heap.len()))
            }
            _ => None,
        };
        let value = effect.value(&self.program, &self.heap);
        effect.apply(&self.program, &mut self.heap);
        if let Some(slot) = slot {
            self.thread.slots[slot] = self.heap.pack(&value);
        }
        self.thread.last.events.extend(event);
        self.mind_traces(effect, &value);
    }
}
