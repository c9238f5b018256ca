//! Traces as a web page: the data that its script shows. `render/html/run.js` describes the same shapes.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::{Format, Moment, Step};
use crate::calculus::{About, Change, Field, Local};
use crate::render::html::{self, Pool};
use crate::render::state;
use crate::session::{Scene, Value};
use crate::syntax::{Diagnostic, Source, Span};

use crate::render::html::{Variable, Write};

const MOST_CALLS: usize = 8;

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

    fn variables(&mut self, scene: &dyn Scene, changes: &[Change<Value>]) -> Vec<usize> {
        let is_set = |local: &Local<Value>| {
            changes.iter().any(|change| matches!(change, Change::Variable { name, .. } | Change::Static { field: Field { name, .. }, .. } if *name == local.name))
        };
        let mut seen = FxHashSet::default();
        let locals: Vec<_> = scene.locals(0..MOST_CALLS).into_iter().chain(scene.statics()).collect();
        Variable::all(locals.iter().map(|local| (local, seen.insert(local.name) && is_set(local))))
            .iter()
            .map(|variable| self.pool.add(variable))
            .collect()
    }

    /// The objects that are new, and the fields that were written.
    fn heap(&mut self, scene: &dyn Scene, changes: &[Change<Value>]) -> Vec<Write> {
        let addresses = scene.addresses().unwrap_or_default();
        let known = std::mem::replace(&mut self.run.objects, addresses.len());
        let made = addresses.skip(known).filter_map(|address| Write::whole(scene, address));
        let written = changes.iter().filter_map(|change| match change {
            Change::Field { address, field: written, .. } => Some(Write::field(*address, written)),
            Change::Allocated(..) | Change::Variable { .. } | Change::Static { .. } | Change::Printed(_) => {
                None
            }
        });
        made.chain(written).collect()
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
        let notes = changes.iter().map(|change| self.pool.line(&state::change(change))).collect();
        let effects = Effects { notes, heap: self.heap(scene, changes) };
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
    heap: Vec<Write>,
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
