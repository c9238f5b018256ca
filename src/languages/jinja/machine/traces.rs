//! The calls that were in progress when an exception was made, for `printStackTrace`. The other engines know of no calls,
//! so these are no part of the heap.

use std::rc::Rc;

use super::Machine;
use super::code::Pc;
use super::thread::{Event, Position, Thrown};
use crate::languages::jinja::ast::{Addr, Value, primed};
use crate::languages::jinja::extensions::startup::START;
use crate::languages::jinja::extensions::{Effect, is_overload_of, java_exception};
use crate::languages::jinja::program::Method;

/// As in Java.
pub const MOST_CALLS: usize = 1024;
/// Nothing is collected, so only the latest exceptions keep theirs.
const MOST_TRACES: usize = 100;

fn is_constructor(method: &Method) -> bool {
    is_overload_of(method.declaration.name.name, primed(method.owner))
}

impl Machine {
    /// After a step with this `effect` and this `value`.
    pub(super) fn mind_traces(&mut self, effect: &Effect, value: &Value) {
        match (effect, value) {
            (Effect::NoteCalls { exception }, _) => {
                let makes_it = |at: &Position| {
                    self.thread.slots.get(at.base) == Some(&self.heap.reference(*exception))
                        && self.code.body_at(at.pc).method.as_deref().is_some_and(is_constructor)
                };
                let from = self.thread.positions(self.thread.at).find(|at| !makes_it(at));
                self.note_calls(*exception, from.unwrap_or(self.thread.at));
            }
            // One that a rule has thrown had no constructor to note them.
            (Effect::Catch { .. }, Value::Addr(a))
                if java_exception(self.heap.class_of(*a).name).is_some() && self.trace(*a).is_empty() =>
            {
                self.note_calls(*a, self.thread.latest_throw);
            }
            (Effect::Report { exception, outer, .. }, _) => {
                let (own, outer) = (self.trace(*exception), outer.map_or(&[][..], |outer| self.trace(outer)));
                let lines =
                    |trace: &[Pc]| trace.iter().filter_map(|pc| self.line_of(*pc)).collect::<Vec<_>>();
                let (mut own, outer) = (lines(own), lines(outer));
                let shared = own.iter().rev().zip(outer.iter().rev()).take_while(|(a, b)| a == b).count();
                own.truncate(own.len() - shared);
                let text = own
                    .into_iter()
                    .map(|line| format!("\tat {line}\n"))
                    .chain((shared > 0).then(|| format!("\t... {shared} more\n")))
                    .collect::<String>();
                self.heap.complain(&text);
                self.thread.last.events.push(Event::Printed(text));
            }
            _ => {}
        }
    }

    fn note_calls(&mut self, exception: Addr, from: Position) {
        let trace: Rc<[Pc]> = self.thread.positions(from).take(MOST_CALLS).map(|at| at.pc).collect();
        self.thread.traces.truncate(MOST_TRACES - 1);
        self.thread.traces.push_front((exception, trace));
    }

    /// The calls in which an exception arose, if that was elsewhere than where it was last thrown, as after a `finally`.
    pub(super) fn first_calls(&self, thrown: Thrown) -> Vec<String> {
        const MOST_SHOWN: usize = 4;
        let calls = self.trace(thrown.address).iter().filter_map(|pc| self.line_of(*pc));
        let calls: Vec<_> = calls.take(MOST_SHOWN).collect();
        let last = self.thread.positions(thrown.origin).find_map(|at| self.line_of(at.pc));
        if calls.first() == last.as_ref() { Vec::new() } else { calls }
    }

    fn trace(&self, exception: Addr) -> &[Pc] {
        self.thread.traces.iter().find(|(own, _)| *own == exception).map_or(&[], |(_, trace)| trace)
    }

    /// `C.m(File.java:3)`, unless `pc` is in the library or the main expression.
    fn line_of(&self, pc: Pc) -> Option<String> {
        let (method, span) = (self.code.body_at(pc).method.as_ref()?, self.span_of(pc)?);
        let name = match &method.declaration.name {
            _ if is_constructor(method) => "<init>",
            name if name.name == *START => "<clinit>",
            name => name.span.text(),
        };
        let class = self.program.class(method.owner)?.declaration.title.unwrap_or(method.owner);
        Some(format!("{class}.{name}({}:{})", span.source.name.rsplit(['/', '\\']).next()?, span.line()))
    }
}
