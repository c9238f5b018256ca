//! `:heap`, as a table and as a tree.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::command::number;
use super::reply::Outcome;
use super::turn::Turn;
use crate::calculus::{Object, Perspective};
use crate::render::{overview, state};
use crate::session::{Event, Request, Scene};
use crate::syntax::count;
use crate::text::{Block, Style, Text, text};

const MOST_OBJECTS: usize = 40;

impl Turn<'_> {
    pub fn heap(&mut self, argument: &str) -> Outcome {
        const MOST_ASKED: usize = 10_000;
        let Some(all) = self.session.scene().addresses() else {
            self.reply
                .say(format!("{} has no heap: its values are all in the term", self.session.about().title));
            return Ok(());
        };
        if argument.is_empty() && self.session.scene().perspective() == Perspective::Program {
            return self.own_objects(all);
        }
        let (from, to) = argument.split_once("..").unwrap_or((argument, ""));
        let Some(from) = (if from.is_empty() { Some(all.start) } else { number::<usize>(from.trim()) })
        else {
            return self.pursue(Request::Try { text: argument.into(), is_result: false }, |turn, event| {
                let Event::Evaluated(_) = event else { return turn.word(event) };
                turn.reply.say(Tree::draw(&*turn.session.scene()));
                Ok(())
            });
        };
        let length = number::<usize>(to.trim())
            .map_or(MOST_OBJECTS, |to| to.saturating_add(1).saturating_sub(from).min(MOST_ASKED));
        self.heap_table(from.min(all.end)..from.saturating_add(length).min(all.end), all);
        Ok(())
    }

    /// Those that the view would show if it had room, which leaves out the inner objects of Java's library.
    fn own_objects(&mut self, all: Range<usize>) -> Outcome {
        let (scene, frame, changed) = (&*self.session.scene(), self.session.frame(), self.view.changed());
        let calls = overview::calls(scene, frame, MOST_OBJECTS, &|_| false);
        let (mut addresses, is_cut) = overview::objects(scene, &calls, frame, changed, MOST_OBJECTS);
        addresses.sort_unstable();
        match addresses.is_empty() {
            true => self.reply.note("there are no objects"),
            false => self.reply.blocks.push(Block::Table(state::heap(scene, addresses.into_iter(), changed))),
        }
        if is_cut {
            self.reply
                .note(format!("… there are more; `:heap {}..` lists all, and the library's too", all.start));
        }
        Ok(())
    }

    fn heap_table(&mut self, shown: Range<usize>, all: Range<usize>) {
        if shown.is_empty() {
            return self.reply.note(if all.is_empty() {
                "there are no objects yet".into()
            } else {
                format!("the last object is addr {}", all.end - 1)
            });
        }
        let (is_paused, changed) =
            (self.session.is_paused() == Some(true), self.session.changed(shown.clone()));
        let mut addresses: Vec<usize> =
            shown.clone().chain(changed.iter().map(|(address, _)| *address)).collect();
        addresses.sort_unstable();
        addresses.dedup();
        self.reply.blocks.push(Block::Table(state::heap(
            &*self.session.scene(),
            addresses.into_iter(),
            &changed,
        )));
        if !changed.is_empty() {
            self.reply
                .note(format!("* new or changed in the last {}", if is_paused { "step" } else { "run" }));
        }
        if shown.end < all.end {
            self.reply.note(format!(
                "… {}; `:heap {}..` goes on",
                count(all.end - shown.end, "more object"),
                shown.end
            ));
        }
    }
}

/// What a value reaches. Each object is drawn once, where it is first met.
struct Tree<'a> {
    scene: &'a dyn Scene,
    drawn: FxHashSet<usize>,
    /// The objects on the way down to the present one.
    path: Vec<usize>,
    lines: Vec<Text>,
}

impl<'a> Tree<'a> {
    fn draw(scene: &'a dyn Scene) -> Text {
        let value = scene.result();
        let Some(address) = value.address else {
            return text![value.text, Style::Faint.of(" is no object")];
        };
        let mut tree = Self { scene, drawn: FxHashSet::default(), path: Vec::new(), lines: Vec::new() };
        tree.object(address, Text::default(), "");
        Text::join(tree.lines, "\n")
    }

    /// The object after `lead`, with its references on lines that start with `margin`.
    fn object(&mut self, address: usize, lead: Text, margin: &str) {
        let Some(object) = self.scene.object(address) else { return };
        let name = text![lead, Style::Literal.of(self.scene.address(address))];
        if self.path.contains(&address) {
            return self.lines.push(text![name, Style::Changed.of(" (cycle)")]);
        } else if self.drawn.contains(&address) {
            return self.lines.push(text![name, Style::Changed.of(" (shared, drawn above)")]);
        } else if self.drawn.len() >= MOST_OBJECTS
            || self.path.len() * 3 > self.scene.screen().width.saturating_sub(50).max(9)
        {
            return self.lines.push(text![
                name,
                Style::Faint.of(format!(" … `:heap {}` goes on", self.scene.address(address)))
            ]);
        }
        // The cells of an array only make sense in their places.
        let whole = object.length.map(|_| state::object(&object));
        let Object { class, fields, .. } = object;
        let (mut references, mut fields): (Vec<_>, Vec<_>) =
            fields.into_iter().partition(|field| field.value.address.is_some());
        fields.extend(references.drain(references.len().min(MOST_OBJECTS)..));
        let plain = whole.unwrap_or_else(|| match fields.is_empty() && !references.is_empty() {
            true => Style::Type.of(class),
            false => state::object(&Object { class, fields, length: None }),
        });
        self.lines.push(text![name, " : ", plain]);
        self.drawn.insert(address);
        self.path.push(address);
        for (index, field) in references.iter().enumerate() {
            let (branch, below) =
                if index + 1 == references.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            let lead = text![Style::Faint.of(format!("{margin}{branch}")), state::field_name(field), " = "];
            self.object(field.value.address.unwrap_or(address), lead, &format!("{margin}{below}"));
        }
        self.path.pop();
    }
}
