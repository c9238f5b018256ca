//! What can be seen of a state, as plain data that is the same for all languages and engines.

use std::cell::Cell;
use std::ops::Range;

use crate::calculus::world::World;
use crate::calculus::{
    Call, Change, Ending, Engine, Excerpt, Field, Inspect, JSON_BYTES, Language, Local, Object, Stack, Term,
    View,
};
use crate::syntax::{Diagnostic, Span};
use crate::text::{Screen, Text};

/// How many of the calls that led to an exception are told.
pub const TRACED_CALLS: usize = 8;

/// A value as text, and where it points.
#[derive(Clone)]
pub struct Value {
    pub text: Text,
    pub address: Option<usize>,
}

pub trait Scene {
    fn screen(&self) -> Screen;
    fn step(&self) -> u64;
    /// The rule of the next step, or why there is none.
    fn next(&self) -> Result<&'static str, Ending>;
    /// The congruence rules around the next step, from the outside in.
    fn context(&self) -> Vec<&'static str>;

    /// As much around the marked redex as `lines` hold.
    fn term(&self, lines: usize) -> Excerpt;
    /// See [`View::by_calls`].
    fn term_by_calls(
        &self,
        frame: usize,
        width: usize,
        fits: &dyn Fn(&Text) -> bool,
    ) -> (Text, Option<usize>);
    /// The whole term with its redex marked, unless it takes over `bytes`.
    fn whole(&self, bytes: usize, margin: usize) -> Option<Text>;
    /// The whole term on one line, or else what is around its redex and `true`.
    fn flat(&self, bytes: usize) -> (String, bool);
    fn redex(&self) -> Option<Value>;
    /// The term, which is a value or an exception.
    fn result(&self) -> Value;

    /// `None` if the language has no heap.
    fn addresses(&self) -> Option<Range<usize>>;
    /// With as many cells as a reader would look at.
    fn object(&self, address: usize) -> Option<Object<Value>>;
    fn object_within(&self, address: usize, cells: usize) -> Option<Object<Value>>;
    /// The static fields, each with its class for a call.
    fn statics(&self) -> Vec<Local<Value>>;
    /// The warning for the first overflow of the run so far.
    fn overflow(&self) -> Option<Diagnostic>;
    /// The parts of the output that are meant for standard error.
    fn errors(&self) -> Vec<Range<usize>>;

    /// What the run has printed, in UTF-8.
    fn output(&self) -> &[u8];
    /// `None` if the language has no input.
    fn world(&self) -> Option<&World>;

    /// `(h, l)` in about `bytes`, if the language has more of a state than its term.
    fn state(&self, bytes: usize) -> Option<Text>;

    // Only the machine keeps these.
    /// Whether a breakpoint on a line would stop here.
    fn is_at_line(&self) -> bool;

    /// Counted from the innermost. Once an exception has ended the run, those where it was thrown.
    fn frames(&self, frames: Range<usize>) -> Option<Stack<Value>>;
    /// The number of calls in progress, which is also the frame of the main expression.
    fn depth(&self) -> usize;
    fn variables(&self, frame: usize) -> Vec<Local<Value>>;
    /// What the last step changed.
    fn changes(&self) -> Vec<Change<Value>>;

    /// The same state, with its values written in another way.
    fn with(&self, values: Values) -> Box<dyn Scene + '_>;
    /// Whether an exact value has been cut short.
    fn is_elided(&self) -> bool;

    /// The variables of these calls and of the main expression.
    fn locals(&self, calls: Range<usize>) -> Vec<Local<Value>> {
        (calls.start..calls.end.min(self.depth()))
            .chain([self.depth()])
            .flat_map(|frame| self.variables(frame))
            .collect()
    }

    /// Where in the source the call at `frame` is.
    fn place(&self, frame: usize) -> Option<Span> {
        self.frames(frame..frame + 1)?.position().map(Span::written)
    }
}

#[derive(Clone, Copy)]
pub enum Values {
    /// On one line of about so many bytes.
    Brief(usize),
    /// On lines that leave a `margin`.
    LaidOut { bytes: usize, margin: usize },
    /// Whole and with all annotations, as long as they share one limit.
    Exact,
}

impl Values {
    /// For a result, which may take half of `screen`.
    pub fn large(screen: Screen) -> Self {
        Self::LaidOut { bytes: screen.width * screen.height / 2, margin: 0 }
    }
}

/// The scene of an engine.
pub struct Seen<'a, L: Language> {
    view: View<'a, L>,
    engine: &'a dyn Engine<L>,
    /// The engine again, if it is the machine.
    machine: Option<&'a L::Machine>,
    values: Values,
    /// The bytes of the exact values so far, and whether one was cut short.
    written: Cell<(usize, bool)>,
}

impl<'a, L: Language> Seen<'a, L> {
    pub fn of(view: View<'a, L>, engine: &'a dyn Engine<L>) -> Self {
        Self { view, engine, machine: None, values: Values::Brief(60), written: Cell::default() }
    }

    pub fn of_machine(view: View<'a, L>, machine: &'a L::Machine) -> Self {
        Self { machine: Some(machine), ..Self::of(view, machine) }
    }

    pub(super) fn writing(&self, values: Values) -> Self {
        let explicit = self.view.explicit || matches!(values, Values::Exact);
        Self { view: View { explicit, ..self.view }, values, written: Cell::default(), ..*self }
    }

    pub(super) fn value(&self, term: &L::Term) -> Value {
        const ALWAYS_WHOLE: usize = 1000;
        let text = match self.values {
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
        Object { class, length, fields: fields.into_iter().map(|field| self.field(field)).collect() }
    }

    pub(super) fn local(
        &self,
        Local { name, declared_type, value, call, added }: Local<L::Term>,
    ) -> Local<Value> {
        Local { name, declared_type, value: value.map(|value| self.value(&value)), call, added }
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

    fn object(&self, address: usize) -> Option<Object<Value>> {
        self.engine.object(address).map(|object| self.fields(object))
    }

    fn object_within(&self, address: usize, cells: usize) -> Option<Object<Value>> {
        self.engine.object_within(address, cells).map(|object| self.fields(object))
    }

    fn statics(&self) -> Vec<Local<Value>> {
        self.engine.statics().into_iter().map(|field| self.local(field)).collect()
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

    fn frames(&self, frames: Range<usize>) -> Option<Stack<Value>> {
        let Stack { depth, calls, main } = self.machine?.stack(frames.start, frames.len());
        let call = |Call { name, arguments, at }: Call<L::Term>| Call {
            name,
            arguments: arguments.iter().map(|(name, value)| (*name, self.value(value))).collect(),
            at,
        };
        Some(Stack { depth, calls: calls.into_iter().map(call).collect(), main })
    }

    fn depth(&self) -> usize {
        self.machine.map_or(0, Inspect::depth)
    }

    fn variables(&self, frame: usize) -> Vec<Local<Value>> {
        self.machine
            .iter()
            .flat_map(|machine| machine.variables(frame))
            .map(|local| self.local(local))
            .collect()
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

    fn is_elided(&self) -> bool {
        self.written.get().1
    }
}
