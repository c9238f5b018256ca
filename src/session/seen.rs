//! The scene of an engine.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::ops::Range;

use super::{Scene, Value, Values};
use crate::calculus::world::World;
use crate::calculus::{
    Call, Change, Ending, Engine, Excerpt, Field, Inspect, JSON_BYTES, Language, Local, Moment, Object,
    Original, Perspective, Returned, Stack, Term, View,
};
use crate::syntax::{Diagnostic, Name, Span};
use crate::text::{Screen, Style, Text};

pub struct Seen<'a, L: Language> {
    view: View<'a, L>,
    engine: &'a dyn Engine<L>,
    /// The engine again, if it is the machine.
    machine: Option<&'a L::Machine>,
    values: Values,
    perspective: Perspective,
    /// The bytes of the exact values so far, and whether one was cut short.
    written: Cell<(usize, bool)>,
}

impl<'a, L: Language> Seen<'a, L> {
    pub fn of(view: View<'a, L>, engine: &'a dyn Engine<L>) -> Self {
        let (values, perspective) = (Values::Brief(60), Perspective::Calculus);
        Self { view, engine, machine: None, values, perspective, written: Cell::default() }
    }

    pub fn of_machine(view: View<'a, L>, machine: &'a L::Machine) -> Self {
        Self { machine: Some(machine), ..Self::of(view, machine) }
    }

    pub(super) fn writing(&self, values: Values) -> Self {
        let is_exact = matches!(values, Values::Exact);
        let view = View { explicit: self.view.explicit || is_exact, ..self.view };
        Self {
            view,
            values,
            ..self.speaking(if is_exact { Perspective::Calculus } else { self.perspective })
        }
    }

    pub(super) fn speaking(&self, perspective: Perspective) -> Self {
        Self { view: View { ..self.view }, perspective, written: Cell::default(), ..*self }
    }

    fn original(&self) -> Option<&dyn Original<L::Term>> {
        self.machine.filter(|_| self.perspective == Perspective::Program)?.original()
    }

    /// A translation adds primes to the names that the calculus reserves.
    fn name(&self, name: Name) -> Name {
        self.original().map_or(name, |_| Name::new(name.as_str().trim_end_matches('\'')))
    }

    fn type_name(&self, ty: &str) -> String {
        self.original().map_or(ty.into(), |original| original.type_name(ty))
    }

    pub(super) fn static_type(&self, ty: &Option<Text>) -> Option<Text> {
        ty.as_ref().map(|ty| Style::Type.of(self.type_name(ty.as_str())))
    }

    fn title(&self, method: String) -> String {
        self.original().and_then(|original| original.signature(&method)).map_or(method, |own| own.title)
    }

    /// Whether `variable` is a `this` that the author's `method` does not have.
    fn is_added_receiver(&self, method: &str, variable: Name) -> bool {
        variable.as_str() == "this"
            && self
                .original()
                .and_then(|original| original.signature(method))
                .is_some_and(|own| !own.has_this)
    }

    pub(super) fn call(&self, Call { name, arguments, at }: Call<L::Term>) -> Call<Value> {
        let own = arguments.iter().filter(|(variable, _)| !self.is_added_receiver(&name, *variable));
        let arguments = own.map(|(variable, value)| (self.name(*variable), self.value(value))).collect();
        Call { name: self.title(name), arguments, at }
    }

    /// In the program's perspective, only those that its author has declared.
    fn declared(&self, all: impl IntoIterator<Item = Local<L::Term>>) -> Vec<Local<Value>> {
        let is_added = |local: &Local<L::Term>| {
            local.added
                || local.call.as_ref().is_some_and(|(method, _)| self.is_added_receiver(method, local.name))
        };
        let shown = all.into_iter().filter(|local| self.original().is_none() || !is_added(local));
        shown.map(|local| self.local(local)).collect()
    }

    pub(super) fn value(&self, term: &L::Term) -> Value {
        const ALWAYS_WHOLE: usize = 1000;
        let unboxed = self.original().and_then(|original| original.unboxed(term));
        let term = unboxed.as_ref().unwrap_or(term);
        let text = match self.values {
            _ if let Some(at) = self.original().and(term.address()) => Style::Literal.of(self.address(at)),
            Values::Brief(bytes) => self.view.brief(term, bytes),
            Values::LaidOut { bytes, margin } => self.view.laid_out(term, bytes, margin),
            Values::Exact => {
                let (used, was_elided) = self.written.get();
                let (text, elided) = self.view.exact(term, JSON_BYTES.saturating_sub(used).max(ALWAYS_WHOLE));
                // Finding that it does not fit took as long as filling the room.
                self.written.set((used + if elided { JSON_BYTES } else { text.len() }, was_elided || elided));
                text.into()
            }
        };
        Value { text, address: term.address() }
    }

    fn field(&self, Field { name, owner, ambiguous, value }: Field<L::Term>) -> Field<Value> {
        Field { name, owner, ambiguous: ambiguous || self.view.explicit, value: self.value(&value) }
    }

    fn fields(&self, Object { class, fields, length }: Object<L::Term>) -> Object<Value> {
        let class = self.original().map_or(class, |original| Name::new(&original.type_name(class.as_str())));
        Object { class, length, fields: fields.into_iter().map(|field| self.field(field)).collect() }
    }

    pub(super) fn local(
        &self,
        Local { name, declared_type, value, call, added }: Local<L::Term>,
    ) -> Local<Value> {
        let title = |(name, depth): (String, _)| {
            (if depth == 0 { self.type_name(&name) } else { self.title(name) }, depth)
        };
        Local {
            name: self.name(name),
            declared_type: declared_type.map(|ty| self.type_name(&ty)),
            value: value.map(|value| self.value(&value)),
            call: call.map(title),
            added,
        }
    }

    pub(super) fn change(&self, change: Change<L::Term>) -> Change<Value> {
        match change {
            Change::Static { field, old, at } => {
                Change::Static { field: self.field(field), old: self.value(&old), at }
            }
            Change::Printed(text) => Change::Printed(self.value(&text)),
            Change::Allocated(address, object) => Change::Allocated(address, self.fields(object)),
            Change::Variable { name, old, new, at } => {
                Change::Variable { name, old: old.map(|old| self.value(&old)), new: self.value(&new), at }
            }
            Change::Field { address, field, old, at } => {
                Change::Field { address, field: self.field(field), old: self.value(&old), at }
            }
        }
    }
}

impl<L: Language> Scene for Seen<'_, L> {
    fn screen(&self) -> Screen {
        self.view.screen
    }

    fn perspective(&self) -> Perspective {
        self.perspective
    }

    fn step(&self) -> u64 {
        self.engine.steps()
    }

    fn next(&self) -> Result<&'static str, Ending> {
        self.engine.next()
    }

    fn context(&self) -> Vec<&'static str> {
        self.engine.context()
    }

    fn term(&self, lines: usize) -> Excerpt {
        self.view.excerpt(self.engine, lines)
    }

    fn term_by_calls(
        &self,
        frame: usize,
        width: usize,
        fits: &dyn Fn(&Text) -> bool,
    ) -> (Text, Option<usize>) {
        View { screen: Screen { width, ..self.view.screen }, ..self.view }.by_calls(self.engine, frame, fits)
    }

    fn whole(&self, bytes: usize, margin: usize) -> Option<Text> {
        self.view.whole(self.engine, bytes, margin)
    }

    fn flat(&self, bytes: usize) -> (String, bool) {
        self.view.exact_state(self.engine, bytes)
    }

    fn redex(&self) -> Option<Value> {
        self.engine.focus(1).spine.last().map(|redex| self.value(redex))
    }

    fn result(&self) -> Value {
        self.value(&self.engine.focus(0).term)
    }

    fn addresses(&self) -> Option<Range<usize>> {
        self.engine.addresses()
    }

    fn address(&self, address: usize) -> String {
        format!("{}{address}", if self.original().is_some() { "@" } else { "addr " })
    }

    fn roots(&self) -> Option<Vec<usize>> {
        self.engine.roots()
    }

    fn is_own(&self, address: usize) -> bool {
        self.original().is_none_or(|original| original.is_own(address))
    }

    fn object(&self, address: usize) -> Option<Object<Value>> {
        let contents = self.original().and_then(|original| original.contents(address));
        contents.or_else(|| self.engine.object(address)).map(|object| self.fields(object))
    }

    fn object_within(&self, address: usize, cells: usize) -> Option<Object<Value>> {
        let contents = self.original().and_then(|original| original.contents(address));
        contents.or_else(|| self.engine.object_within(address, cells)).map(|object| self.fields(object))
    }

    fn object_around(&self, address: usize, wanted: &[usize], cells: usize) -> Option<Object<Value>> {
        let mut object = self.object_within(address, 0)?;
        if let Some(length) = object.length {
            let neighbours = wanted.iter().flat_map(|index| [index.saturating_sub(1), index + 1]);
            let mut indices = BTreeSet::new();
            for index in wanted.iter().copied().chain(neighbours).chain(0..length.min(cells)) {
                indices.extend((index < length && indices.len() < cells).then_some(index));
            }
            let cells = indices.into_iter().filter_map(|index| self.engine.cell(address, index));
            object.fields = cells.map(|cell| self.field(cell)).collect();
        }
        Some(object)
    }

    fn statics(&self) -> Vec<Local<Value>> {
        self.declared(self.engine.statics())
    }

    fn overflow(&self) -> Option<Diagnostic> {
        self.engine.overflow()
    }

    fn errors(&self) -> Vec<Range<usize>> {
        self.engine.errors()
    }

    fn output(&self) -> &[u8] {
        self.engine.output()
    }

    fn world(&self) -> Option<&World> {
        self.engine.world()
    }

    fn state(&self, bytes: usize) -> Option<Text> {
        L::print_state(&self.view, self.engine, bytes)
    }

    fn is_at_line(&self) -> bool {
        self.machine.is_some_and(|machine| machine.line_reached().is_some())
    }

    fn moment(&self) -> Moment {
        self.machine.map_or(Moment::at(self.step()), Inspect::moment)
    }

    fn returned(&self) -> Option<Returned<Value>> {
        let Returned { call, value, at } = self.machine?.came_back()?;
        let value = value.map(|value| self.value(&value));
        Some(Returned { call: self.title(call), value, at: at.map(|at| at.written()) })
    }

    fn operands(&self, frame: usize) -> Vec<(Span, Value)> {
        const MOST: usize = 40;
        let finished = self.machine.into_iter().flat_map(|machine| machine.operands(frame)).take(MOST);
        let returned = self.returned().filter(|_| frame == 0).and_then(|call| call.at.zip(call.value));
        let mut all: Vec<_> =
            finished.map(|(at, value)| (at.written(), self.value(&value))).chain(returned).collect();
        all.sort_by_key(|(at, _)| at.range().start);
        all
    }

    fn frames(&self, frames: Range<usize>) -> Option<Stack<Value>> {
        let Stack { depth, mut calls, main } = self.machine?.stack(frames.start, frames.len());
        if let (0, Some(innermost), Some(original)) = (frames.start, calls.first_mut(), self.original()) {
            innermost.at = original.statement().or(innermost.at.take());
        }
        let main =
            main.filter(|_| depth == 0 || self.original().is_none_or(|original| !original.has_entry()));
        Some(Stack { depth, calls: calls.into_iter().map(|call| self.call(call)).collect(), main })
    }

    fn depth(&self) -> usize {
        self.machine.map_or(0, Inspect::depth)
    }

    fn variables(&self, frame: usize) -> Vec<Local<Value>> {
        self.declared(self.machine.iter().flat_map(|machine| machine.variables(frame)))
    }

    fn changes(&self) -> Vec<Change<Value>> {
        self.machine
            .and_then(Inspect::last)
            .into_iter()
            .flat_map(|last| last.changes)
            .map(|change| self.change(change))
            .collect()
    }

    fn with(&self, values: Values) -> Box<dyn Scene + '_> {
        Box::new(self.writing(values))
    }

    fn seen_as(&self, perspective: Perspective) -> Box<dyn Scene + '_> {
        Box::new(self.speaking(perspective))
    }

    fn is_elided(&self) -> bool {
        self.written.get().1
    }
}
