//! `:heap`, as a table and as a tree.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Refusal;
use super::command::number;
use super::session::{Session, Turn};
use crate::calculus::{Change, Field, Language, Object, State, Term};
use crate::render::{Block, Style, Text, text};
use crate::syntax::{Name, count};
use crate::view::View;

const MOST_OBJECTS: usize = 40;

/// An object, or one of its fields with the class that declares it.
type Part = (usize, Option<(Name, Name)>);

impl<L: Language> Session<L> {
    pub fn heap(&mut self, argument: &str, turn: &mut Turn) -> Result<(), Refusal> {
        const MOST_ASKED: usize = 10_000;
        let Some(all) = self.debugger.machine.addresses() else {
            turn.reply.say(format!("{} has no heap: its values are all in the term", L::TITLE));
            return Ok(());
        };
        let (from, to) = argument.split_once("..").unwrap_or((argument, ""));
        let Some(from) = (if from.is_empty() { Some(all.start) } else { number::<usize>(from.trim()) })
        else {
            let main = self.expression(argument)?;
            let (tree, _) = self.aside(&main, turn, |view, machine, _| Tree::draw(view, machine))?;
            turn.reply.say(tree);
            return Ok(());
        };
        let length = number::<usize>(to.trim())
            .map_or(MOST_OBJECTS, |to| to.saturating_add(1).saturating_sub(from).min(MOST_ASKED));
        self.heap_table(from.min(all.end)..from.saturating_add(length).min(all.end), all, turn);
        Ok(())
    }

    fn heap_table(&mut self, shown: Range<usize>, all: Range<usize>, turn: &mut Turn) {
        if shown.is_empty() {
            return turn.reply.note(if all.is_empty() {
                "there are no objects yet".into()
            } else {
                format!("the last object is addr {}", all.end - 1)
            });
        }
        let is_paused = self.debugger.is_paused();
        let changed =
            if is_paused { self.changed_by_step() } else { self.changed_by_run(shown.clone(), turn) };
        let mut addresses: Vec<usize> =
            shown.clone().chain(changed.iter().map(|(address, _)| *address)).collect();
        addresses.sort_unstable();
        addresses.dedup();
        let is_changed = |address, field: Option<&Field<L::Term>>| {
            changed.contains(&(address, field.map(|field| (field.name, field.owner))))
        };
        turn.reply.blocks.push(Block::Table(turn.view(&self.live).heap(
            &self.debugger.machine,
            addresses.into_iter(),
            is_changed,
        )));
        if !changed.is_empty() {
            turn.reply
                .note(format!("* new or changed in the last {}", if is_paused { "step" } else { "run" }));
        }
        if shown.end < all.end {
            turn.reply.note(format!(
                "… {}; `:heap {}..` goes on",
                count(all.end - shown.end, "more object"),
                shown.end
            ));
        }
    }

    fn changed_by_step(&mut self) -> FxHashSet<Part> {
        let part = |change| match change {
            Change::Allocated(address) => Some((address, None)),
            Change::Field { address, field, .. } => Some((address, Some((field.name, field.owner)))),
            Change::Variable { .. } => None,
        };
        self.debugger.changes(0).into_iter().filter_map(part).collect()
    }

    fn changed_by_run(&mut self, addresses: Range<usize>, turn: &Turn) -> FxHashSet<Part> {
        let view = turn.view(&self.live);
        let contents = |machine: &mut L::Machine| {
            let mut parts = FxHashMap::<Part, String>::default();
            for (address, object) in
                addresses.clone().filter_map(|address| Some((address, machine.object(address)?)))
            {
                parts.insert((address, None), String::new());
                let value = |field: &Field<L::Term>| {
                    ((address, Some((field.name, field.owner))), view.value(&field.value).to_string())
                };
                parts.extend(object.fields.iter().map(value));
            }
            parts
        };
        let (before, now) = (self.debugger.before_run(contents), contents(&mut self.debugger.machine));
        let is_changed =
            |(part, value): &(Part, String)| before.get(part).map_or(part.1.is_none(), |old| old != value);
        now.into_iter().filter(is_changed).map(|(part, _)| part).collect()
    }
}

/// What a value reaches. Each object is drawn once, where it is first met.
struct Tree<'a, L: Language> {
    view: &'a View<'a, L>,
    state: &'a L::Machine,
    drawn: FxHashSet<usize>,
    /// The objects on the way down to the present one.
    path: Vec<usize>,
    lines: Vec<Text>,
}

impl<'a, L: Language> Tree<'a, L> {
    fn draw(view: &'a View<L>, state: &'a L::Machine) -> Text {
        let value = state.focus(0).term;
        let Some(address) = value.address() else {
            return text![view.value(&value), Style::Faint.of(" is no object")];
        };
        let mut tree = Self { view, state, drawn: FxHashSet::default(), path: Vec::new(), lines: Vec::new() };
        tree.object(address, Text::default(), "");
        Text::join(tree.lines, "\n")
    }

    /// The object after `lead`, with its references on lines that start with `margin`.
    fn object(&mut self, address: usize, lead: Text, margin: &str) {
        let Some(Object { class, fields }) = self.state.object(address) else { return };
        let name = text![lead, Style::Literal.of(format!("addr {address}"))];
        if self.path.contains(&address) {
            return self.lines.push(text![name, Style::Changed.of(" (cycle)")]);
        } else if self.drawn.contains(&address) {
            return self.lines.push(text![name, Style::Changed.of(" (shared, drawn above)")]);
        } else if self.drawn.len() >= MOST_OBJECTS
            || self.path.len() * 3 > self.view.screen.width.saturating_sub(50).max(9)
        {
            return self
                .lines
                .push(text![name, Style::Faint.of(format!(" … `:heap addr {address}` goes on"))]);
        }
        let (mut references, mut fields): (Vec<_>, Vec<_>) =
            fields.into_iter().partition(|field| field.value.address().is_some());
        fields.extend(references.drain(references.len().min(MOST_OBJECTS)..));
        let plain = match fields.is_empty() && !references.is_empty() {
            true => Style::Type.of(class),
            false => self.view.object(&Object { class, fields }),
        };
        self.lines.push(text![name, " : ", plain]);
        self.drawn.insert(address);
        self.path.push(address);
        for (index, field) in references.iter().enumerate() {
            let (branch, below) =
                if index + 1 == references.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            let lead =
                text![Style::Faint.of(format!("{margin}{branch}")), self.view.field_name(field), " = "];
            self.object(field.value.address().unwrap_or(address), lead, &format!("{margin}{below}"));
        }
        self.path.pop();
    }
}
