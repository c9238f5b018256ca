//! The panels of the variables and of the heap.

use rustc_hash::FxHashSet;

use super::panes::Painter;
use crate::calculus::{Field, Local};
use crate::render::overview::{self, Shown};
use crate::render::panels::{filled, padded};
use crate::render::state;
use crate::session::{Scene, Value, Values};
use crate::syntax::count;
use crate::text::{Style, Text, text};

/// Below this width, the variables of a call go under its title.
const NARROW: usize = 50;

impl Painter<'_> {
    /// Without the spaces, a tree's nodes fit beside the calls in 80 columns.
    fn equals(&self) -> &'static str {
        if self.is_of_program() { "=" } else { " = " }
    }

    /// From the chosen call outwards.
    fn calls(&self, scene: &dyn Scene, most: usize) -> Vec<Shown> {
        let mut all =
            overview::calls(scene, self.frame, 2 * most + 4, &|local| self.marks.has_changed(local));
        all.retain(|call| call.frame.is_none_or(|frame| frame >= self.frame));
        all
    }

    /// Each call starts a line, and its variables fill that and the next.
    pub(super) fn locals(&self, width: usize, height: usize, title: &mut Text) -> Vec<Text> {
        let screen = self.scene.screen();
        let calls = self.calls(&*self.scene.with(Values::Brief(width.saturating_sub(25).max(40))), height);
        let is_stacked = self.is_of_program() && width < NARROW;
        let name = |call: &Shown| {
            let is_alone = call.frame == Some(0) && self.scene.depth() == 0;
            screen.clip(
                &if is_alone { "" } else { &call.title }.into(),
                if is_stacked { width } else { width * 2 / 5 },
            )
        };
        let widest = calls.iter().take(height).map(|call| name(call).width()).max().unwrap_or(0);
        let margin = if is_stacked { 2 } else { widest + if widest > 0 { 2 } else { 0 } };
        let mut lines = Vec::new();
        for mut call in calls {
            if call.variables.len() > height * width / 25 {
                call.variables.sort_by_key(|(_, has_changed)| !has_changed);
            }
            let is_chosen = call.frame == Some(self.frame);
            let mut lead = name(&call).styled(if is_chosen { Style::Plain } else { Style::Faint });
            if call.hidden > 0 && !is_chosen {
                lines.push(Style::Faint.of(format!("… {}", count(call.hidden, "more call"))));
            }
            if (is_stacked || call.variables.is_empty()) && !lead.is_empty() {
                lines.push(std::mem::take(&mut lead));
            }
            let variables = call
                .variables
                .iter()
                .take(height * width)
                .map(|each| screen.spell_text(&variable(each, self.equals())));
            lines.extend(filled(lead, margin, variables, width));
        }
        if self.is_of_program() {
            *title = Style::Strong.of("calls");
        }
        if lines.len() > height {
            title.append(Style::Faint.of(" · more in :locals"));
        }
        lines
    }

    pub(super) fn heap(&mut self, width: usize, height: usize, title: &mut Text) -> Vec<Text> {
        let Some(all) = self.scene.addresses() else { return Vec::new() };
        let calls = self.calls(self.scene, height);
        let (shown, is_cut) = overview::objects(self.scene, &calls, self.frame, &self.marks.heap, height);
        if is_cut {
            // The library's objects are no part of the program, so they must not be counted.
            title.append(Style::Faint.of(match self.is_of_program() {
                true => " · more in :heap".into(),
                false => format!(" · {height} of {}", count(all.len(), "object")),
            }));
        }
        let mut names = FxHashSet::default();
        let variables = calls.iter().flat_map(|call| &call.variables).map(|(local, _)| local);
        let visible: Vec<_> = variables.filter(|local| names.insert(local.name)).collect();
        let margin = self.scene.address(all.end.saturating_sub(1)).len() + 2;
        let line = |at: usize| {
            self.widest_object = self.widest_object.max(margin + self.object(at, usize::MAX)?.width());
            let object = self.object(at, width.saturating_sub(margin))?;
            let pointing = visible
                .iter()
                .filter(|local| local.value.as_ref().is_some_and(|value| value.address == Some(at)));
            let mut room = width.saturating_sub(margin + object.width() + 2);
            let fitting = pointing.take(3).take_while(|local| {
                room.checked_sub(local.name.as_str().len() + 2).map(|rest| room = rest).is_some()
            });
            let pointing = Text::join(fitting.map(|local| local.name), ", ");
            let arrow =
                if pointing.is_empty() { pointing } else { text!["  ← ", pointing].styled(Style::Faint) };
            Some(text![padded(state::label(self.scene, at, &self.marks.heap), margin), object, arrow])
        };
        shown.into_iter().filter_map(line).collect()
    }

    /// Where it is wider than `width`, it gives up other cells and fields until those that have changed are in sight.
    fn object(&self, at: usize, width: usize) -> Option<Text> {
        const MOST_CELLS: usize = 40;
        let has_changed =
            |field: &Field<Value>| self.marks.heap.contains(&(at, Some((field.name, field.owner))));
        let changed = state::changed_cells(&self.marks.heap, at);
        let mut object = self.scene.object_around(at, &changed, MOST_CELLS)?;
        loop {
            let text = state::starred(&object, self.equals(), has_changed);
            let last_change = object.fields.iter().rposition(has_changed);
            let is_hidden = last_change.is_some() && self.scene.screen().spell_text(&text).width() > width;
            let spare = object
                .fields
                .iter()
                .enumerate()
                .filter(|(_, field)| !has_changed(field))
                .map(|(index, _)| index);
            // The neighbours of a changed cell are the last to go.
            let is_neighbour = |index: &usize| {
                object.fields[*index]
                    .index()
                    .is_some_and(|own| changed.iter().any(|other| own.abs_diff(*other) == 1))
            };
            let is_before = |index: &usize| object.length.is_some() || Some(*index) < last_change;
            match spare.filter(is_before).max_by_key(|index| !is_neighbour(index)).filter(|_| is_hidden) {
                Some(index) => drop(object.fields.remove(index)),
                None => return Some(text),
            }
        }
    }
}

fn variable((local, has_changed): &(Local<Value>, bool), equals: &str) -> Text {
    match &local.value {
        None => Style::Faint.of(format!("{} unassigned", local.name)),
        Some(value) if *has_changed => text![local.name, equals, &value.text, "*"].styled(Style::Changed),
        Some(value) => text![local.name, equals, &value.text],
    }
}
