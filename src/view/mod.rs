//! Terms and states as text that fits the screen, for any language.

mod calls;
mod derive;
mod recorder;

pub use derive::{Derived, Judgement};
pub use recorder::Recorder;

use crate::calculus::{Change, Field, Focus, Language, Object, State, Term};
use crate::render::{Allowance, Printer, Screen, Style, Table, Text, text};
use crate::syntax::count;

/// The most that one term may take in text, and in JSON.
pub const TEXT_BYTES: usize = 1 << 20;
pub const JSON_BYTES: usize = 16 << 20;

/// Each call adds at least this much to a term.
const LEAST_BYTES_PER_CALL: usize = 4;

/// How much of a term a stop shows: the number of calls, the levels around the redex, and the bytes for each subterm
/// beside the way to it, in the innermost call and in the outer ones.
#[derive(Clone, Copy)]
struct Detail {
    calls: usize,
    levels: usize,
    near: usize,
    far: usize,
}

const fn detail(calls: usize, levels: usize, near: usize, far: usize) -> Detail {
    Detail { calls, levels, near, far }
}

/// A stop shows the first of these that fits.
const DETAILS: [Detail; 10] = [
    detail(7, 120, 600, 600),
    detail(7, 120, 200, 40),
    detail(7, 120, 100, 0),
    detail(7, 120, 50, 0),
    detail(4, 80, 50, 0),
    detail(2, 60, 50, 0),
    detail(1, 40, 50, 0),
    detail(1, 12, 40, 0),
    detail(1, 5, 30, 0),
    detail(1, 2, 0, 0),
];

pub struct View<'a, L: Language> {
    pub program: &'a L::Program,
    pub screen: Screen,
    /// Whether to write annotations even where they are plain from the context.
    pub explicit: bool,
}

impl<L: Language> View<'_, L> {
    fn printed(&self, term: &L::Term, bytes: usize, spine: Vec<(usize, Allowance)>) -> Printer {
        let mut out = Printer::new(bytes, spine, self.explicit);
        L::print(self.program, term, &mut out);
        out
    }

    /// On one line, elided to about `bytes`.
    pub fn brief(&self, term: &L::Term, bytes: usize) -> Text {
        self.printed(term, bytes, Vec::new()).one_line()
    }

    /// On as many lines as it takes, elided to about `bytes`, and `margin` columns short of the screen.
    pub fn laid_out(&self, term: &L::Term, bytes: usize, margin: usize) -> Text {
        self.printed(term, bytes, Vec::new()).lines(&self.screen, self.screen.width.saturating_sub(margin))
    }

    /// All of a term on one line, or else its outline and `true`.
    pub fn exact(&self, term: &L::Term, bytes: usize) -> (String, bool) {
        match Printer::whole(bytes, |out| L::print(self.program, term, out)) {
            Some(whole) => (whole, false),
            None => (self.brief(term, 1000).to_string(), true),
        }
    }

    /// The whole term of a state on one line, or else what is around its redex and `true`.
    pub fn exact_state(&self, state: &(impl State<L> + ?Sized), bytes: usize) -> (String, bool) {
        /// An outline from the top would not reach a redex that is deeper than this.
        const MOST_LEVELS: usize = 100;
        let elided = || (self.around_redex(state).to_string(), true);
        let Some(focus) = self.whole_focus(state, bytes) else { return elided() };
        let (text, is_elided) = self.exact(&focus.term, bytes);
        if is_elided && focus.spine.len() >= MOST_LEVELS { elided() } else { (text, is_elided) }
    }

    /// The whole term of a state, unless its inner calls show that it takes over `bytes`. Little more than that is read back.
    fn whole_focus(&self, state: &(impl State<L> + ?Sized), bytes: usize) -> Option<Focus<L::Term>> {
        let mut calls = (bytes / LEAST_BYTES_PER_CALL).clamp(1, 1000);
        loop {
            let focus = state.focus(calls);
            if focus.spine.is_empty() || focus.hidden_calls == 0 {
                return Some(focus);
            }
            let length = Printer::whole(bytes, |out| L::print(self.program, &focus.term, out))?.len();
            // The outer calls are taken to be at least three quarters as long as the inner ones.
            if (length / calls * 3 / 4).max(LEAST_BYTES_PER_CALL) * focus.hidden_calls > bytes {
                return None;
            }
            calls = calls.saturating_mul(32);
        }
    }

    fn around_redex(&self, state: &(impl State<L> + ?Sized)) -> Text {
        text!["… ", self.marked(&state.focus(DETAILS[2].calls), DETAILS[2]).0.one_line(), " …"]
    }

    /// The term with its redex marked, and whether context around it was cut off.
    fn marked(&self, focus: &Focus<L::Term>, detail: Detail) -> (Printer, bool) {
        let first = focus.spine.len().saturating_sub(detail.levels);
        let redex_bytes = detail.near.max(self.screen.width * self.screen.height / 6);
        let allowance = |(index, term): (usize, &L::Term)| {
            let is_redex = index + 1 == focus.spine.len();
            let beside = if index < focus.innermost_call { detail.far } else { detail.near };
            (term.identity(), Allowance { bytes: if is_redex { redex_bytes } else { beside }, is_redex })
        };
        let spine = focus.spine.iter().enumerate().skip(first).map(allowance).collect();
        (self.printed(focus.spine.get(first).unwrap_or(&focus.term), redex_bytes, spine), first > 0)
    }

    /// The term at a stop: as much around the marked redex as half the screen holds.
    pub fn stop(&self, state: &(impl State<L> + ?Sized)) -> Text {
        let most_lines = (self.screen.height / 2).clamp(6, 20);
        let mut shown = Text::default();
        let (mut calls, mut focus) = (DETAILS[0].calls, state.focus(DETAILS[0].calls));
        for detail in DETAILS {
            if detail.calls < calls {
                (calls, focus) = (detail.calls, state.focus(detail.calls));
            }
            let (printer, cut) = self.marked(&focus, detail);
            shown = printer.lines(&self.screen, self.screen.width.saturating_sub(2));
            let fits = shown.lines().len() <= most_lines;
            let around = match focus.hidden_calls {
                0 => cut.then(|| ("a larger term".into(), ":term")),
                1 => Some(("the main expression".into(), ":term")),
                n => Some((count(n - 1, "more call"), ":stack")),
            };
            if let Some((around, command)) = around {
                let hint = if self.screen.has_prompt { format!(" ({command})") } else { String::new() };
                shown = text![Style::Faint.of(format!("… inside {around}{hint}")), "\n", shown];
            }
            if fits {
                break;
            }
        }
        shown.indented("  ")
    }

    /// The whole term with its redex marked, unless it takes over `bytes`.
    pub fn whole(&self, state: &(impl State<L> + ?Sized), bytes: usize, margin: usize) -> Option<Text> {
        let focus = self.whole_focus(state, bytes)?;
        Printer::whole(bytes, |out| L::print(self.program, &focus.term, out))?;
        let (printer, _) = self.marked(&focus, detail(usize::MAX, usize::MAX, TEXT_BYTES, TEXT_BYTES));
        Some(printer.lines(&self.screen, self.screen.width.saturating_sub(margin)))
    }

    /// A value in a table or a sentence.
    pub fn value(&self, value: &L::Term) -> Text {
        self.brief(value, 60)
    }

    pub fn field_name(&self, field: &Field<L::Term>) -> Text {
        let owner =
            (field.ambiguous || self.explicit).then(|| Style::Type.of(format!("{{{}}}", field.owner)));
        text![field.name, owner.unwrap_or_default()]
    }

    /// `f = 1, g = null`, with the fields that `changed` picks marked by a star.
    pub fn fields(&self, object: &Object<L::Term>, changed: impl Fn(&Field<L::Term>) -> bool) -> Text {
        const MOST: usize = 40;
        let field = |field: &Field<L::Term>| {
            let shown = text![self.field_name(field), " = ", self.value(&field.value)];
            if changed(field) { text![shown, "*"].styled(Style::Changed) } else { shown }
        };
        let more = (object.fields.len() > MOST)
            .then(|| Style::Faint.of(format!("… {} more", object.fields.len() - MOST)));
        Text::join(object.fields.iter().take(MOST).map(field).chain(more), ", ")
    }

    /// `C { f = 1, g = null }`.
    pub fn object(&self, object: &Object<L::Term>) -> Text {
        let fields = self.fields(object, |_| false);
        text![
            Style::Type.of(object.class),
            if fields.is_empty() { " {}".into() } else { text![" { ", fields, " }"] }
        ]
    }

    /// A table of the objects at `addresses`. `changed` is asked about each object, and about each of its fields.
    pub fn heap(
        &self,
        state: &(impl State<L> + ?Sized),
        addresses: impl Iterator<Item = usize>,
        changed: impl Fn(usize, Option<&Field<L::Term>>) -> bool,
    ) -> Table {
        let row = |address| {
            let object = state.object(address)?;
            let name = match changed(address, None) {
                true => Style::Changed.of(format!("addr {address}*")),
                false => Style::Literal.of(format!("addr {address}")),
            };
            Some(vec![
                name,
                Style::Type.of(object.class),
                self.fields(&object, |field| changed(address, Some(field))),
            ])
        };
        Table { header: vec!["address", "class", "fields"], rows: addresses.filter_map(row).collect() }
    }

    /// One line on what a step did.
    pub fn change(&self, state: &(impl State<L> + ?Sized), change: &Change<L::Term>) -> Text {
        let to = |new| self.value(new).styled(Style::Changed);
        match change {
            Change::Allocated(address) => {
                let object = state.object(*address).map(|object| self.object(&object)).unwrap_or_default();
                text![Style::Changed.of(format!("new addr {address}")), " : ", object]
            }
            Change::Variable { name, old: None, new, .. } => text![*name, " = ", to(new)],
            Change::Variable { name, old: Some(old), new, .. } => {
                text![*name, ": ", self.value(old), " → ", to(new)]
            }
            Change::Field { address, field, old, .. } => {
                text![
                    format!("addr {address}."),
                    self.field_name(field),
                    ": ",
                    self.value(old),
                    " → ",
                    to(&field.value)
                ]
            }
        }
    }
}
