//! Traces as a web page: the data that its script shows. `render/html/run.js` describes the same shapes.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::steps::{Format, Moment, Step};
use crate::calculus::{Change, Field, Language, Local, Machine, Term};
use crate::json::present;
use crate::render::html::{self, Pool};
use crate::syntax::{Diagnostic, Source};
use crate::view::View;

/// The most that the page shows of a state.
const MOST_CALLS: usize = 8;
const MOST_VARIABLES: usize = 200;
const MOST_FIELDS: usize = 40;

#[derive(Default)]
pub struct Page {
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
    pub fn new(title: String) -> Self {
        Self { title, ..Self::default() }
    }

    fn variables<L: Language>(&mut self, moment: &Moment<L>, changes: &[Change<L::Term>]) -> Vec<usize> {
        let locals = moment.machine.map(|machine| machine.locals(MOST_CALLS)).unwrap_or_default();
        let mut seen = FxHashSet::default();
        let variable = |local: &Local<L::Term>| {
            let shadowed = !seen.insert(local.name);
            let sets = |change: &_| matches!(change, Change::Variable { name, .. } if *name == local.name);
            let value = local.value.as_ref().map(|term| value(moment.view, term));
            self.pool.add(&present(json!({
                "name": local.name.as_str(),
                "type": local.declared_type,
                "value": value,
                "call": local.call,
                "faint": (shadowed || local.added).then_some(true),
                "changed": (!shadowed && changes.iter().any(sets)).then_some(true),
            })))
        };
        locals.iter().take(MOST_VARIABLES).map(variable).collect()
    }

    /// The objects that are new, and the fields that were written.
    fn heap<L: Language>(&mut self, moment: &Moment<L>, changes: &[Change<L::Term>]) -> Vec<Value> {
        let (view, addresses) = (moment.view, moment.engine.addresses().unwrap_or_default());
        let field =
            |field: &Field<L::Term>| json!([view.field_name(field).to_string(), value(view, &field.value)]);
        let known = std::mem::replace(&mut self.run.objects, addresses.len());
        let made = addresses.skip(known).filter_map(|address| {
            let object = moment.engine.object(address)?;
            let fields: Vec<_> = object.fields.iter().take(MOST_FIELDS).map(field).collect();
            let more = object.fields.len() - fields.len();
            Some(json!({"address": address, "made": [object.class.as_str(), more], "fields": fields}))
        });
        let written = changes.iter().filter_map(|change| match change {
            Change::Field { address, field: written, .. } => {
                Some(json!({"address": address, "fields": [field(written)]}))
            }
            _ => None,
        });
        made.chain(written).collect()
    }

    /// The source and the line that evaluation has come to.
    fn place<L: Language>(&mut self, machine: &L::Machine) -> Option<(usize, usize)> {
        let span = machine.stack(0, 1).position()?.written();
        let source = &span.known()?.source;
        let index = self.sources.iter().position(|known| Rc::ptr_eq(known, source)).unwrap_or_else(|| {
            self.sources.push(source.clone());
            self.sources.len() - 1
        });
        Some((index, span.line()))
    }
}

impl<L: Language> Format<L> for Page {
    fn opening(&self) -> String {
        html::opening(&self.title, L::TITLE)
    }

    fn moment(&mut self, moment: &Moment<L>) -> (String, usize) {
        let ((term, spared), changes, pooled) = (moment.figure(), moment.changes(), self.pool.bytes());
        let lines = term.lines().iter().map(|line| self.pool.line(line)).collect();
        let variables = self.variables(moment, &changes);
        let notes: Vec<_> = changes.iter().map(|change| moment.view.change(moment.engine, change)).collect();
        let notes: Vec<_> = notes.iter().map(|note| self.pool.line(note)).collect();
        let effects = json!({"notes": notes, "heap": self.heap(moment, &changes)});
        let step = moment.step.as_ref();
        self.rules.extend(step.map(|step| step.rule));
        let written = json!([
            self.pool.add(&json!([step.map(|step| step.rule), step.and_then(Step::under)])),
            self.pool.add(&effects),
            html::splice(&mut self.run.lines, lines),
            html::splice(&mut self.run.variables, variables),
            moment.machine.and_then(|machine| self.place::<L>(machine)),
        ]);
        // The term counts in full, however much of it is shared: the limit also bounds the time that a trace takes.
        let unwritten = spared + term.as_str().len() + self.pool.bytes() - pooled;
        (html::item(&written), unwritten)
    }

    fn ending(&mut self, fault: Option<&Diagnostic>) -> String {
        self.run = Run::default();
        let fault = fault.map(|fault| json!({"message": fault.message, "notes": fault.notes}));
        html::item(&json!({"fault": fault}))
    }

    fn closing(&mut self) -> String {
        let cards = L::RULES.iter().filter(|card| self.rules.contains(card.name));
        html::closing(&self.pool, cards, &self.sources)
    }
}

/// An address, for an arrow to follow, or else the text of a value.
fn value<L: Language>(view: &View<L>, term: &L::Term) -> Value {
    term.address().map_or_else(|| view.value(term).to_string().into(), Value::from)
}
