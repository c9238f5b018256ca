//! The calls of a run, their variables, and what the last step did, at the moment that the machine is looking at.

use std::rc::Rc;

use super::Machine;
use super::code::{Form, Hole, Operand, Site};
use super::read_back::Variable;
use super::thread::{Event, Frame, Position};
use super::traps::is_written;
use crate::calculus::{
    Call, Change, Field, Inspect, Last, Local, Look, Moment, Original, Part, Returned, Stack, State,
};
use crate::languages::jinja::ast::{Binder, Expr, Jinja, Kind, THIS, Term, Type, Value};
use crate::languages::jinja::program::Method;
use crate::languages::jinja::rules::Rule;
use crate::syntax::{Name, Span};

impl Machine {
    fn local(&self, Variable { binder, value, at, .. }: Variable) -> Local<Term> {
        Local {
            name: binder.name.name,
            declared_type: Some(binder.ty.to_string()),
            value: value.map(Expr::val),
            call: self
                .code
                .body_at(at.pc)
                .method
                .as_ref()
                .filter(|_| at.depth > 0)
                .map(|method| (method.title(), at.depth)),
            added: binder.is_added(),
        }
    }

    fn call_of(&self, method: &Method, at: Position) -> Call<Term> {
        let argument = |(slot, variable): (usize, &Rc<Binder>)| {
            Some((variable.name.name, Expr::val(self.seen_value(at, variable, Some(slot))?)))
        };
        let arguments = method.variables.iter().enumerate().filter_map(argument).collect();
        Call { name: method.title(), arguments, at: self.span_at(at) }
    }

    /// The operands in a call that have their values, each with its form and its text, innermost first.
    fn finished(&self, (at, site): Frame) -> impl Iterator<Item = (&Term, &Term, Value)> {
        let is_at_redex =
            self.stop_event().is_none() && (self.thread.thrown.is_none() || self.viewpoint().is_some());
        let point = Some(&self.code.points[at.pc]).filter(|point| is_at_redex && point.site == site);
        let mut last =
            point.and_then(|point| if let Hole::Value(last) = &point.hole { Some(last) } else { None });
        self.code.around(site).flat_map(move |Site { form, .. }| {
            let last = last.take().cloned();
            let Form::Part { term, index, first, free } = form else { return Vec::new() };
            let earlier = (0..*index).map(|i| first.get(i).cloned().unwrap_or(Operand::Slot(free + i)));
            let operands = term.children().zip(earlier.chain(last));
            operands.map(|(e, operand)| (term, e, self.read_in(at, &operand))).collect()
        })
    }

    pub(super) fn held_addresses(&self) -> Option<Vec<usize>> {
        const MOST_CALLS: usize = 200;
        let frames =
            (self.depth() <= MOST_CALLS).then(|| (0..=self.depth()).map(|frame| self.seen_frame(frame)))?;
        let operands = frames.flat_map(|frame| self.finished(frame)).map(|(.., v)| v);
        let variables =
            self.in_scope(0, MOST_CALLS).chain(self.all_parked()).filter_map(|variable| variable.value);
        let others = (self.statics().into_iter().filter_map(|field| field.value))
            .chain(self.came_back().and_then(|returned| returned.value))
            .filter_map(|e| e.value().cloned())
            .chain(self.thread.strays.iter().map(|(_, v)| v.clone()))
            .chain(self.thread.thrown.map(|thrown| Value::Addr(thrown.address)))
            .chain(self.result());
        let address = |v| if let Value::Addr(a) = v { Some(a) } else { None };
        Some(operands.chain(variables).chain(others).filter_map(address).collect())
    }
}

impl Inspect<Jinja> for Machine {
    fn passed_stops(&self) -> usize {
        self.thread.last.stops.len()
    }

    fn look(&mut self, look: Look) {
        self.thread.look = look;
    }

    fn moment(&self) -> Moment {
        let back = if let Look::Back(back) = self.thread.look { back } else { 0 };
        Moment { step: self.thread.steps, back }
    }

    fn original(&self) -> Option<&dyn Original<Term>> {
        self.program.has_java_exceptions().then_some(self)
    }

    fn depth(&self) -> usize {
        self.viewpoint().map_or(self.thread.at, |(at, _)| at).depth
    }

    fn variables(&self, frame: usize) -> Vec<Local<Term>> {
        let is_main = frame >= self.depth();
        let own = self.blocks_of(self.seen_frame(frame));
        let store = is_main.then(|| self.globals().chain(self.all_parked())).into_iter().flatten();
        let stray = |(name, v): &(_, Value)| Local {
            name: *name,
            declared_type: None,
            value: Some(Expr::val(v.clone())),
            call: None,
            added: false,
        };
        let strays = self.thread.strays.iter().filter(|_| is_main).map(stray);
        own.chain(store).map(|variable| self.local(variable)).chain(strays).collect()
    }

    fn operands(&self, frame: usize) -> Vec<(Span, Term)> {
        let is_news = |(form, e, v): &(&Term, &Term, Value)| {
            let is_written = e.span.known().is_some() && !e.span.is_mark() && e.span != form.span;
            let is_plain = e.value().is_some() || e.kind == Kind::Var(*THIS) || *v == Value::Unit;
            is_written && !is_plain && !matches!(form.kind, Kind::Seq(..) | Kind::Try(..))
        };
        let finished = self.finished(self.seen_frame(frame)).filter(is_news);
        finished.map(|(_, e, v)| (e.span.clone(), Expr::val(v))).collect()
    }

    fn line_reached(&self) -> Option<usize> {
        let depth = |event: &Event| if let Event::Line(_, depth) = event { Some(*depth) } else { None };
        match self.stop_event() {
            Some(Event::Returned { depth, .. }) => Some(*depth),
            _ => self.recent_events().iter().filter_map(depth).min(),
        }
    }

    fn body_reached(&self) -> Option<usize> {
        if let Some(Event::Entered(_, depth)) = self.recent_events().first() { Some(*depth) } else { None }
    }

    fn entered(&self) -> Option<Call<Term>> {
        let Event::Entered(entry, _) = self.thread.last.events.first()? else { return None };
        let method = self.code.body_at(*entry).method.as_ref().filter(|method| is_written(method))?;
        // Only a call without variables can be over already.
        Some(Call { at: None, ..self.call_of(method, self.thread.at) })
    }

    fn came_back(&self) -> Option<Returned<Term>> {
        let Event::Returned { value, from, .. } = self.stop_event()? else { return None };
        let method = self.code.body_at(*from).method.as_ref()?;
        Some(Returned {
            call: method.title(),
            value: (method.declaration.result != Type::Void).then(|| Expr::val(value.clone())),
            at: self.span_of(self.seen_frame(0).0.pc),
        })
    }

    fn returned(&self, depth: usize) -> Option<Term> {
        self.thread.last.events.iter().find_map(|event| match event {
            Event::Returned { value, depth: own, .. } if *own == depth => Some(Expr::val(value.clone())),
            _ => None,
        })
    }

    fn touched(&mut self, most: usize) -> Vec<Part> {
        self.heap.touched(&self.program, most)
    }

    fn variable(&self, name: Name) -> Option<Local<Term>> {
        self.visible(0, name).map(|variable| self.local(variable))
    }

    fn stack(&self, skipped: usize, calls: usize) -> Stack<Term> {
        let innermost = self.viewpoint().map(|(at, _)| at).unwrap_or(match self.thread.thrown {
            Some(thrown) if thrown.site.is_none() => thrown.origin,
            _ => self.thread.at,
        });
        let at = |frame| self.thread.frame_around(&self.code, (innermost, None), frame).0;
        let call = |frame| {
            let call = self.call_of(self.code.body_at(at(frame).pc).method.as_ref()?, at(frame));
            Some(Call { at: self.seen_place().filter(|_| frame == 0).or(call.at), ..call })
        };
        Stack {
            depth: innermost.depth,
            calls: (skipped..innermost.depth).take(calls).filter_map(call).collect(),
            main: self.span_at(at(innermost.depth)),
        }
    }

    fn last(&self) -> Option<Last<Term>> {
        let last = Some(&self.thread.last).filter(|last| !last.in_bulk)?;
        let change = |event: &Event| match event {
            Event::Line(..)
            | Event::Entered(..)
            | Event::Raised(_)
            | Event::Returned { .. }
            | Event::Closed(_) => None,
            Event::Printed(text) => Some(Change::Printed(Expr::val(Value::string(text.as_str())))),
            Event::WrittenStatic { field, old, at } => {
                let field = Field {
                    name: field.name,
                    owner: field.owner,
                    ambiguous: false,
                    value: Expr::val(self.heap.static_value(field)),
                };
                Some(Change::Static { field, old: Expr::val(old.clone()), at: at.known().cloned() })
            }
            Event::Allocated(a) => Some(Change::Allocated(*a, self.object(*a)?)),
            Event::Assigned { name, old, new, at, .. } => Some(Change::Variable {
                name: *name,
                old: old.clone().map(Expr::val),
                new: Expr::val(new.clone()),
                at: at.known().cloned(),
            }),
            Event::Written { address, index, old, at } => {
                let field = self.heap.part(&self.program, *address, *index)?;
                Some(Change::Field {
                    address: *address,
                    field,
                    old: Expr::val(old.clone()),
                    at: at.known().cloned(),
                })
            }
        };
        let changes = self.events_so_far().iter().filter_map(change).collect();
        Some(Last {
            rule: last.rule.map(Rule::name),
            called: matches!(last.events.first(), Some(Event::Entered(_, depth)) if *depth == self.depth()),
            changes,
        })
    }
}
