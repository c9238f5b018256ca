//! Traces as a web page: the data that its script shows. `render/html/run.js` describes the same shapes.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::{Format, Moment, Step};
use crate::calculus::{About, Change, Local};
use crate::render::html::{self, Call, Pool, Slot, Thing};
use crate::render::{overview, state};
use crate::session::{Scene, Value};
use crate::syntax::{Diagnostic, Source, Span};

const MOST_CALLS: usize = 24;

pub struct Page {
    about: &'static About,
    title: String,
    pool: Pool,
    sources: Vec<Rc<Source>>,
    rules: FxHashSet<&'static str>,
    run: Run,
}

/// What the page knows of a run so far. A moment says only what differs from that.
#[derive(Default)]
struct Run {
    lines: Vec<usize>,
    variables: Vec<usize>,
    objects: usize,
}

impl Page {
    pub fn new(title: String, about: &'static About) -> Self {
        let (pool, sources, rules, run) = Default::default();
        Self { about, title, pool, sources, rules, run }
    }

    /// A heading for each call, and then its variables. A heading has the call's depth, which outlasts its frame number.
    fn variables(&mut self, scene: &dyn Scene, changes: &[Change<Value>]) -> Vec<usize> {
        let is_set = |local: &Local<Value>| {
            let sets = |change: &Change<Value>| match change {
                Change::Variable { name, .. } => {
                    *name == local.name
                        && scene
                            .locals(0..1)
                            .iter()
                            .find(|seen| seen.name == *name)
                            .is_some_and(|seen| seen.call == local.call)
                }
                Change::Static { field, .. } => {
                    field.name == local.name && local.call == Some((field.owner.to_string(), 0))
                }
                Change::Allocated(..) | Change::Field { .. } | Change::Printed(_) => false,
            };
            changes.iter().any(sets)
        };
        let mut rows = Vec::new();
        for Call { kind, name, frame, line, slots } in
            Call::all(&overview::calls(scene, 0, MOST_CALLS, &is_set))
        {
            rows.push(self.pool.add(&(kind, name, frame.map(|frame| scene.depth() - frame), line)));
            rows.extend(slots.iter().map(|slot| self.pool.add(slot)));
        }
        rows
    }

    fn effects(&mut self, scene: &dyn Scene, changes: &[Change<Value>]) -> Effects {
        let addresses = scene.addresses().unwrap_or_default();
        let known = std::mem::replace(&mut self.run.objects, addresses.len());
        let made = |address| Some(Thing::new(scene, address, &scene.object(address)?, false, |_| false));
        let written = |change: &Change<Value>| match change {
            Change::Field { address, field, .. } => Some((*address, Slot::field(field, false))),
            Change::Allocated(..) | Change::Variable { .. } | Change::Static { .. } | Change::Printed(_) => {
                None
            }
        };
        Effects {
            notes: changes.iter().map(|change| self.pool.line(&state::change(change))).collect(),
            made: addresses.skip(known).filter_map(made).collect(),
            written: changes.iter().filter_map(written).collect(),
        }
    }

    /// The source and the line that evaluation has come to.
    fn place(&mut self, span: Span) -> Option<(usize, usize)> {
        let source = &span.known()?.source;
        let index = self.sources.iter().position(|known| Rc::ptr_eq(known, source)).unwrap_or_else(|| {
            self.sources.push(source.clone());
            self.sources.len() - 1
        });
        Some((index, span.line()))
    }
}

impl Format for Page {
    fn shows_changes(&self) -> bool {
        true
    }

    fn opening(&self) -> String {
        html::opening(&self.title, self.about.title)
    }

    fn moment(&mut self, moment: &Moment) -> (String, usize) {
        let (scene, step) = (moment.scene, moment.step.as_ref());
        let ((term, spared), changes, pooled) = (moment.figure(), &moment.changes, self.pool.bytes());
        let lines = term.lines().iter().map(|line| self.pool.line(line)).collect();
        let variables = self.variables(scene, changes);
        let effects = self.effects(scene, changes);
        let next = scene.next().ok().map(|rule| Step { rule, context: scene.context() });
        self.rules.extend(next.as_ref().map(|next| next.rule));
        let written = (
            self.pool.add(&(
                step.map(|step| step.rule),
                next.as_ref().map(|next| next.rule),
                next.as_ref().and_then(Step::under),
            )),
            self.pool.add(&effects),
            html::splice(&mut self.run.lines, lines),
            html::splice(&mut self.run.variables, variables),
            scene.place(0).and_then(|span| self.place(span)),
            scene.step(),
            self.pool.add(&scene.roots()),
        );
        // The term counts in full, however much of it is shared: the limit also bounds the time that a trace takes.
        let unwritten = spared + term.as_str().len() + self.pool.bytes() - pooled;
        (html::item(&written), unwritten)
    }

    fn ending(&mut self, fault: Option<&Diagnostic>) -> String {
        self.run = Run::default();
        html::item(&End { fault: fault.map(|fault| Fault { message: &fault.message, notes: &fault.notes }) })
    }

    fn closing(&mut self) -> String {
        let cards = self.about.rules.iter().filter(|card| self.rules.contains(card.name));
        html::closing(&self.pool, cards, &self.sources)
    }
}

#[derive(Serialize)]
struct Effects {
    notes: Vec<usize>,
    made: Vec<Thing>,
    written: Vec<(usize, Slot)>,
}

#[derive(Serialize)]
struct End<'a> {
    fault: Option<Fault<'a>>,
}

#[derive(Serialize)]
struct Fault<'a> {
    message: &'a str,
    notes: &'a [String],
}
