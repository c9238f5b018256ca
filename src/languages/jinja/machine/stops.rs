//! The stops by line of a program in Java. Statements such as `int n = 0;` take no step, so the machine passes some stops
//! on its way to the next redex. It notes where they were, and can show its calls and variables as they were there.
//! That is possible since whatever takes no step leaves the heap alone, and only gives variables their first values.

use std::rc::Rc;

use super::Machine;
use super::code::{Arrival, Pc, Slot};
use super::step::Halt;
use super::thread::{Event, Frame, Position};
use crate::calculus::{Ending, Look, Original};
use crate::languages::jinja::ast::{Binder, MethodOrigin, Value};
use crate::syntax::Span;

#[derive(Clone, Copy)]
pub struct Stop {
    /// The index of the event that it is for.
    event: usize,
    frame: Frame,
}

/// A call, with the value in the slot of each of its variables.
pub struct Kept {
    frame: Frame,
    values: Vec<(Slot, Value)>,
}

impl Stop {
    pub fn depth(&self) -> usize {
        self.frame.0.depth
    }
}

impl Machine {
    /// `None` unless `pc` is in a method that the user wrote in Java.
    pub(super) fn origin_at(&self, pc: Pc) -> Option<&MethodOrigin> {
        self.code.body_at(pc).method.as_ref()?.declaration.origin.as_deref()
    }

    fn note_stop(&mut self, frame: Frame) {
        let last = &mut self.thread.last;
        last.stops.push(Stop { event: last.events.len() - 1, frame });
    }

    pub(super) fn come_to(&mut self, span: Span, arrival: Arrival) {
        let at = self.thread.at;
        // A jump still passes the tests of the flags in Jinja, but the Java does not come to those lines.
        if arrival != Arrival::Start && self.jump_target(at).is_some() {
            return;
        }
        let ends_main = arrival == Arrival::Close && at.depth == 1 && self.has_entry();
        self.thread.last.events.push(if ends_main {
            Event::Closed(span)
        } else {
            Event::Line(span, at.depth)
        });
        if self.origin_at(at.pc).is_some() {
            self.note_stop((at, self.code.points[at.pc].site));
        }
    }

    /// After the return at `pc`.
    pub(super) fn come_back_from(&mut self, pc: Pc) {
        let call = Position { pc: self.thread.at.pc - 1, ..self.thread.at };
        if self.origin_at(pc).is_some() && (call.depth > 0 || !self.has_entry()) {
            self.note_stop((call, self.code.context_at(call.pc)));
        }
    }

    /// At the next redex, which is itself the last stop if it looks the same. An ended run has none left to make.
    pub(super) fn conclude_stops(&mut self) {
        let last = &self.thread.last;
        let Some(stop) = last.stops.last() else { return };
        let is_here = match &last.events[stop.event..] {
            [Event::Line(span, _) | Event::Closed(span)] => {
                self.span_at(self.thread.at).is_some_and(|redex| redex.line() == span.line())
            }
            _ => false,
        };
        if !matches!(self.next, Ok(_) | Err(Halt::Outside(Ending::Waiting))) {
            self.thread.last.stops.clear();
        } else if is_here {
            self.thread.last.stops.pop();
        }
    }

    pub(super) fn keep_main(&mut self) {
        if self.thread.at.depth == 1 && self.thread.kept.is_none() && self.has_entry() {
            let frame @ (at, site) = self.thread.frame(&self.code, 0);
            let values = self.code.blocks(site).filter_map(|(_, slot)| slot.zip(self.slot_value(at, slot)));
            self.thread.kept = Some(Rc::new(Kept { frame, values: values.collect() }));
        }
    }

    /// The stop that it is looking at, unless that is the next redex.
    fn stop(&self) -> Option<&Stop> {
        let (Look::Back(back), stops) = (self.thread.look, &self.thread.last.stops) else { return None };
        stops.get(stops.len().checked_sub(back)?)
    }

    fn kept(&self) -> Option<&Kept> {
        self.thread.kept.as_deref().filter(|_| self.thread.look == Look::End && self.thread.thrown.is_none())
    }

    /// The events up to the moment that it is looking at.
    pub(super) fn events_so_far(&self) -> &[Event] {
        let events = &self.thread.last.events;
        &events[..self.stop().map_or(events.len(), |stop| stop.event + 1)]
    }

    /// Those of them that have come since the stop before.
    pub(super) fn recent_events(&self) -> &[Event] {
        let (Look::Back(back), stops) = (self.thread.look, &self.thread.last.stops) else {
            return &self.thread.last.events;
        };
        &self.events_so_far()[stops.iter().rev().nth(back).map_or(0, |before| before.event + 1)..]
    }

    /// The event of the stop that it is looking at.
    pub(super) fn stop_event(&self) -> Option<&Event> {
        self.thread.last.events.get(self.stop()?.event)
    }

    /// The innermost call at the moment that it is looking at, if that is not the redex.
    pub(super) fn viewpoint(&self) -> Option<Frame> {
        let has_thrown = |_: &_| self.thread.look == Look::End && self.program.has_java_exceptions();
        let throw = self.thread.thrown.filter(has_thrown).map(|thrown| thrown.origin);
        (self.stop().map(|stop| stop.frame))
            .or(self.kept().map(|kept| kept.frame))
            .or(throw.map(|at| (at, self.code.points[at.pc].site)))
    }

    /// The call that has `frame` calls inside it at that moment.
    pub(super) fn seen_frame(&self, frame: usize) -> Frame {
        let innermost = self.viewpoint().unwrap_or_else(|| self.thread.frame(&self.code, 0));
        self.thread.frame_around(&self.code, innermost, frame)
    }

    /// The value of a variable of the call at `at`, at that moment.
    pub(super) fn seen_value(&self, at: Position, variable: &Binder, slot: Option<Slot>) -> Option<Value> {
        if let Some(kept) = self.kept().filter(|_| at.depth == 1) {
            let index = kept.values.binary_search_by(|(own, _)| slot.cmp(&Some(*own))).ok()?;
            return Some(kept.values[index].1.clone());
        }
        let assigns = |event: &Event| matches!(event, Event::Assigned { name, binding, .. } if *name == variable.name.name && binding.depth == at.depth);
        let later = &self.thread.last.events[self.events_so_far().len()..];
        self.slot_value(at, slot).filter(|_| !later.iter().any(assigns))
    }

    /// Where in the source the innermost call is at that moment, if that is not where its code says.
    pub(super) fn seen_place(&self) -> Option<Span> {
        let exit =
            |kept: &Kept| Some(self.code.body_at(kept.frame.0.pc).method.as_ref()?.declaration.exit.clone());
        match self.stop_event() {
            Some(Event::Line(span, _) | Event::Closed(span)) => Some(span.first_line()),
            _ => self.kept().and_then(exit),
        }
    }
}
