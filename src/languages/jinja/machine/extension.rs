//! A single step by one of the extensions. They say what it does, and this puts that into the machine's terms.

use smallvec::SmallVec;

use super::Machine;
use super::code::{Op, Operand, Slot, after_extension};
use super::step::{Action, Decision, Halt};
use super::thread::Event;
use crate::calculus::{Recorder, Trap};
use crate::languages::jinja::ast::{MethodKind, Value};
use crate::languages::jinja::extensions::external::is_instant;
use crate::languages::jinja::extensions::{Blocked, Effect, Form, Member, Redex};
use crate::languages::jinja::program::Method;
use crate::languages::jinja::rules::Rule;
use crate::syntax::Span;

fn halt(reason: Blocked) -> Halt {
    match reason {
        Blocked::Limit(limit) => Halt::Limit(limit),
        Blocked::Outside(ending) => Halt::Outside(ending),
        Blocked::Stuck { .. } => Halt::Stuck,
    }
}

impl Machine {
    fn redex<R>(&self, contract: impl FnOnce(&mut Redex) -> R) -> R {
        contract(&mut Redex { program: &self.program, heap: &self.heap, recorder: &mut Recorder::default() })
    }

    pub(super) fn extension(&mut self) -> Decision {
        let pc = self.thread.at.pc;
        let Op::Extension { form, operands, to, id } = &self.code.points[pc].op else {
            return Err(Halt::Stuck);
        };
        let (to, id) = (*to, *id);
        if let (Form::SCall(Member { class, name }), Some(selector)) = (form, id)
            && let Some(method) = self.program.sees_method(class.name, name.name).cloned()
            && method.declaration.native.is_some()
            && method.is(MethodKind::Static)
            && method.variables.len() == operands.len()
        {
            let built_in = self.external(&method, None, selector, to);
            return built_in.unwrap_or_else(|| Ok((Rule::RedSCall, self.call(&method, None, selector, to)?)));
        }
        let vs: SmallVec<[Value; 3]> = operands.iter().map(|operand| self.read(operand)).collect();
        let (rule, effect) = self.redex(|redex| redex.contract(form, &vs)).map_err(|reason| halt(*reason))?;
        let next = after_extension(form, pc, None);
        let action = match effect {
            Effect::Value(value) => Action::Put { slot: to, value, next },
            Effect::Raise(a) => Action::Raise(a),
            Effect::ThrowNew { class, .. } => {
                Action::Effect { effect, slot: None, next: after_extension(form, pc, Some(class)) }
            }
            Effect::Invoke(method) => self.call(&method, None, id.ok_or(Halt::Stuck)?, to)?,
            Effect::Allocate { .. } => Action::Effect { effect, slot: Some(to), next },
            _ => Action::Effect { effect, slot: None, next },
        };
        Ok((rule, action))
    }

    /// A call whose arguments are in its `window`, if the table of built-in methods has a result for it.
    pub(super) fn external(
        &mut self,
        method: &Method,
        this: Option<&Value>,
        selector: u32,
        window: Slot,
    ) -> Option<Decision> {
        let (native, arguments) = (method.declaration.native?, method.declaration.parameters.len());
        let slots = (window + usize::from(this.is_some())..).take(arguments);
        let operands: SmallVec<[Value; 4]> =
            this.cloned().into_iter().chain(slots.map(|slot| self.read(&Operand::Slot(slot)))).collect();
        if is_instant(method) {
            self.fast.calls.remember_native(self.layout_of(this), selector, native, arguments);
        } else {
            self.native_work = operands.iter().map(|v| 1 + self.heap.size_of(v) / 64).sum();
        }
        let (slot, next) = (window, self.thread.at.pc + 1);
        Some(match self.redex(|redex| redex.external(method, &operands))? {
            Ok((rule, Effect::Value(value))) => Ok((rule, Action::Put { slot, value, next })),
            Ok((rule, Effect::Raise(a))) => Ok((rule, Action::Raise(a))),
            Ok((rule, effect)) => Ok((rule, Action::Effect { effect, slot: Some(slot), next })),
            Err(reason) => Err(halt(*reason)),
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
            Effect::Print { text, .. } | Effect::Report { heading: text, .. } => {
                Some(Event::Printed(text.clone()))
            }
            Effect::Allocate { .. } | Effect::Clone { .. } | Effect::Catch { is_copied: true, .. } => {
                Some(Event::Allocated(self.heap.len()))
            }
            _ => None,
        };
        if let Effect::WriteCells { array, start, values } = effect {
            // Only a watched cell needs an event, and a reader the first few.
            let is_watched =
                self.traps.iter().any(|trap| matches!(trap, Trap::Field { address, .. } if address == array));
            let indices = (*start..start + values.len()).take(if is_watched { usize::MAX } else { 8 });
            let written = |index| Event::Written {
                address: *array,
                index,
                old: self.heap.cell(*array, index),
                at: at(),
            };
            self.thread.last.events.extend(indices.map(written));
        }
        let value = effect.value(&self.program, &self.heap);
        effect.apply(&self.program, &mut self.heap);
        if let Some(slot) = slot {
            self.thread.slots[slot] = self.heap.pack(&value);
        }
        self.thread.last.events.extend(event);
        self.mind_traces(effect, &value);
    }
}
