//! What each panel of the view shows, within the room that it gets.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Pane;
use super::marks::Marks;
use crate::calculus::{About, Choice, Local};
use crate::render::panels::{Panel, aligned, filled, padded};
use crate::render::state;
use crate::repl::inspection::source_line;
use crate::session::{Scene, Value, Values};
use crate::syntax::{Origin, count};
use crate::text::{Screen, Style, Text, harmless, text};

pub struct Painter<'a> {
    pub scene: &'a dyn Scene,
    pub about: &'static About,
    pub frame: usize,
    pub marks: &'a Marks,
    pub is_quiz: bool,
    pub shows_states: bool,
    /// The first line of the source in the last view, and in this one.
    pub old_top: usize,
    pub top: usize,
    /// The columns that the objects so far have needed.
    pub widest_object: usize,
}

impl Painter<'_> {
    pub fn paint(&mut self, pane: Pane, width: usize, height: usize) -> Panel {
        let (mut title, height) = (Style::Strong.of(pane.word()), height.max(1));
        let mut lines = match pane {
            Pane::Source => self.source(width, height),
            Pane::Term => self.term(width, height, &mut title),
            Pane::Locals => self.locals(width, height, &mut title),
            Pane::Heap => self.heap(width, height, &mut title),
            Pane::Input => self.input(width, height, &mut title),
            Pane::Output => self.output(width, height),
            Pane::Stack => self.stack(height),
            Pane::Rule => self.rule(width, height),
        };
        lines.truncate(height);
        if self.is_quiz {
            lines = lines.into_iter().map(Text::unmarked).collect();
        }
        Panel { title, lines, width }
    }

    /// It only scrolls when the place comes near an edge. An input of one line is all in the term already.
    fn source(&mut self, width: usize, height: usize) -> Vec<Text> {
        let Some(here) = self.scene.place(self.frame) else { return Vec::new() };
        let (source, line) = (&here.source, here.line());
        if source.origin != Origin::File && self.frame == self.scene.depth() && source.line_count() <= 1 {
            return Vec::new();
        }
        let (last, edge) = (source.line_count().max(line), height / 4);
        let stays = (self.old_top + edge..(self.old_top + height).saturating_sub(edge)).contains(&line);
        let top = if stays && self.old_top > 0 { self.old_top } else { line.saturating_sub(height / 3) };
        self.top = top.min((last + 1).saturating_sub(height)).max(1);
        let shown = |number: usize| {
            // A line may have megabytes, and the place may be far along it.
            let (range, room) = (source.line_range(number), width.saturating_sub(20));
            let start = if number == line && here.range().start > range.start + room {
                here.range().start - room / 2
            } else {
                range.start
            };
            let part = source.text.floor_char_boundary(start)
                ..source.text.floor_char_boundary(range.end.min(start + 4 * width));
            source_line(source, number, part, last.to_string().len(), Some(&here), &self.about.syntax)
        };
        (self.top..=last).take(height).map(shown).collect()
    }

    /// The title tells of the calls around what it shows.
    fn term(&self, width: usize, height: usize, title: &mut Text) -> Vec<Text> {
        let screen = self.scene.screen();
        let hidden = |term: Text| if self.is_quiz { term.unmarked() } else { term };
        let lines = |term: &Text| {
            hidden(term.indented("  "))
                .lines()
                .into_iter()
                .flat_map(|line| screen.underlined(line))
                .collect::<Vec<_>>()
        };
        let fits = |term: &Text| {
            Some(lines(term))
                .is_some_and(|lines| lines.len() <= height && lines.iter().all(|line| line.width() <= width))
        };
        let state = self
            .shows_states
            .then(|| state::configuration(self.scene, screen.width.saturating_sub(width) + 2));
        if let Some(state) = state.filter(fits) {
            return lines(&state);
        }
        let (term, outermost) = self.scene.term_by_calls(self.frame, width.saturating_sub(2), &fits);
        if let Some(frame) = outermost
            && let Some(stack) = self.scene.frames(frame..frame + 3)
        {
            let outer = match stack.depth.saturating_sub(frame + stack.calls.len()) {
                0 => "main".into(),
                more => count(more, "more call"),
            };
            let calls = [outer].into_iter().chain(stack.calls.into_iter().rev().map(|call| call.name));
            title.append(text![" … ", Text::join(calls, " › "), " ›"].styled(Style::Faint));
        }
        let mut lines = lines(&term);
        let redex = lines.iter().position(|line| line.pieces().any(|piece| piece.marked)).unwrap_or(0);
        lines.split_off(redex.min(lines.len().saturating_sub(height)))
    }

    /// The variables of the chosen call and those around it, each call's in the order of their declarations.
    /// The static fields come last.
    pub fn variables(&self, scene: &dyn Scene, calls: usize) -> Vec<Vec<Local<Value>>> {
        let frames = (self.frame..scene.depth()).take(calls).chain([scene.depth()]);
        let own = |frame| {
            let mut locals: Vec<_> =
                scene.variables(frame).into_iter().filter(|local| !local.added).collect();
            if frame < scene.depth() && scene.addresses().is_some() {
                locals.reverse();
            }
            locals
        };
        let statics = scene.statics().into_iter().filter(|field| !field.added).collect();
        frames.map(own).chain([statics]).collect()
    }

    /// Each call starts a line, and its variables fill that and the next.
    fn locals(&self, width: usize, height: usize, title: &mut Text) -> Vec<Text> {
        let (screen, calls) = (
            self.scene.screen(),
            self.variables(&*self.scene.with(Values::Brief(width.saturating_sub(25).max(40))), height),
        );
        let main = if self.scene.depth() > 0 { "main" } else { "" };
        let name = |local: &Local<Value>| {
            screen.clip(&local.call.as_ref().map_or(main, |(name, _)| name).into(), width * 2 / 5)
        };
        let margin = calls
            .iter()
            .flatten()
            .take(200)
            .map(|local| name(local).width())
            .max()
            .filter(|widest| *widest > 0)
            .map_or(0, |widest| widest + 2);
        let mut lines = Vec::new();
        for (index, mut locals) in calls.into_iter().enumerate() {
            if locals.len() > height * width / 25 {
                locals.sort_by_key(|local| !self.marks.has_changed(local));
            }
            for call in locals.chunk_by(|a, b| a.call == b.call) {
                let lead = name(&call[0]).styled(if index == 0 { Style::Plain } else { Style::Faint });
                let variables =
                    call.iter().take(height * width).map(|local| screen.spell_text(&self.variable(local)));
                lines.extend(filled(lead, margin, variables, width));
            }
        }
        if lines.len() > height || self.scene.depth() - self.frame > height {
            title.append(Style::Faint.of(" · more in :locals"));
        }
        lines
    }

    fn variable(&self, local: &Local<Value>) -> Text {
        match &local.value {
            None => Style::Faint.of(format!("{} unassigned", local.name)),
            Some(value) if self.marks.has_changed(local) => {
                text![local.name, " = ", &value.text, "*"].styled(Style::Changed)
            }
            Some(value) => text![local.name, " = ", &value.text],
        }
    }

    fn heap(&mut self, width: usize, height: usize, title: &mut Text) -> Vec<Text> {
        let Some(all) = self.scene.addresses() else { return Vec::new() };
        let calls = self.variables(self.scene, height);
        let shown = self.chosen(all.clone(), &calls, height);
        if all.len() > height {
            title.append(Style::Faint.of(format!(" · {height} of {}", count(all.len(), "object"))));
        }
        let mut names = FxHashSet::default();
        let visible: Vec<_> = calls.iter().flatten().filter(|local| names.insert(local.name)).collect();
        let margin = state::address(all.end.saturating_sub(1)).len() + 2;
        let line = |at: usize| {
            let has_changed = |part| self.marks.heap.contains(&(at, part));
            let name = if has_changed(None) {
                Style::Changed.of(state::address(at) + "*")
            } else {
                Style::Literal.of(state::address(at))
            };
            let object =
                state::starred(&self.scene.object(at)?, |field| has_changed(Some((field.name, field.owner))));
            self.widest_object = self.widest_object.max(margin + object.width());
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
            Some(text![padded(name, margin), object, arrow])
        };
        shown.into_iter().filter_map(line).collect()
    }

    /// All objects by their addresses, or if they are too many, first what changed and what the variables reach.
    pub fn chosen(&self, all: Range<usize>, calls: &[Vec<Local<Value>>], most: usize) -> Vec<usize> {
        if all.len() <= most {
            return all.collect();
        }
        let mut changed: Vec<_> =
            self.marks.heap.iter().map(|(address, field)| (field.is_none(), Reverse(*address))).collect();
        changed.sort_unstable();
        let (changed, mut seen) = (changed.iter().map(|(_, address)| address.0), FxHashSet::default());
        let reached = |locals: &Vec<Local<Value>>| self.reached(locals, most);
        let first: Vec<_> = changed.clone().filter(|at| seen.insert(*at)).take(most.div_ceil(2)).collect();
        let rest = reached(&calls[0])
            .into_iter()
            .chain(changed)
            .chain(calls[1..].iter().flat_map(reached))
            .chain(all.clone().rev());
        let mut shown: Vec<_> = first
            .into_iter()
            .chain(rest.filter(|at| all.contains(at) && seen.insert(*at)))
            .take(most)
            .collect();
        // Where most of them fit, it helps more that they keep their places.
        if all.len() <= 2 * most {
            shown.sort_unstable();
        }
        shown
    }

    /// The `most` objects that are nearest to `locals`.
    fn reached(&self, locals: &[Local<Value>], most: usize) -> Vec<usize> {
        let mut queue: VecDeque<usize> =
            locals.iter().filter_map(|local| local.value.as_ref()?.address).collect();
        let mut reached = Vec::new();
        while let Some(address) = queue.pop_front().filter(|_| reached.len() < most) {
            if !reached.contains(&address) {
                reached.push(address);
                queue.extend(
                    self.scene
                        .object(address)
                        .into_iter()
                        .flat_map(|object| object.fields)
                        .filter_map(|field| field.value.address),
                );
            }
        }
        reached
    }

    /// The last lines that have been read, and after a mark, those that come next.
    fn input(&self, width: usize, height: usize, title: &mut Text) -> Vec<Text> {
        let Some(world) = self.scene.world() else { return Vec::new() };
        let text = world.input.text();
        let (read, unread) = text.split_at(world.read.bytes);
        title.append(Style::Faint.of(format!(" · {} read", count(world.read.lines, "line"))));
        let start = |line: &str| harmless(&line[..line.floor_char_boundary(4 * width)]).into_owned();
        let earlier = read.lines().rev().take(height - unread.lines().take(height / 2).count());
        let mut lines: Vec<Text> = earlier.map(|line| text!["  ", start(line)]).collect();
        lines.reverse();
        let margins = ["▸ "].into_iter().chain(std::iter::repeat("  "));
        let later = margins
            .zip(unread.lines())
            .map(|(margin, line)| Style::Faint.of(margin.to_owned() + &start(line)));
        lines.extend(later.take(height));
        lines
    }

    /// Its last lines.
    fn output(&self, width: usize, height: usize) -> Vec<Text> {
        let output = self.scene.output();
        let end = String::from_utf8_lossy(&output[output.len().saturating_sub(4 * width * (height + 1))..]);
        let (screen, end) = (Screen { width, wraps: true, ..self.scene.screen() }, harmless(&end));
        let mut lines: Vec<Text> =
            end.lines().flat_map(|line| screen.wrap(screen.spell_text(&line.into()))).collect();
        lines.split_off(lines.len().saturating_sub(height))
    }

    fn stack(&self, height: usize) -> Vec<Text> {
        let first =
            self.frame.saturating_sub(height / 3).min((self.scene.depth() + 1).saturating_sub(height));
        let Some(stack) = self.scene.frames(first..first + height).filter(|stack| stack.depth > 0) else {
            return Vec::new();
        };
        let calls = stack
            .calls
            .iter()
            .map(|call| (state::call(call), &call.at))
            .chain([("main".into(), &stack.main)]);
        let row = |((call, at), frame): ((Text, &Option<_>), usize)| {
            let number = format!("{} #{frame}", if frame == self.frame { "▸" } else { " " });
            vec![Style::Faint.of(number), call, at.as_ref().map(|at| Style::Faint.of(at)).unwrap_or_default()]
        };
        let mut lines = aligned(calls.zip(first..).take(height).map(row).collect());
        if first + height <= stack.depth && height > 1 {
            lines[height - 1] =
                Style::Faint.of(format!("  … {}", count(stack.depth + 1 - first - height, "more call")));
        }
        lines
    }

    fn rule(&self, width: usize, height: usize) -> Vec<Text> {
        let screen = Screen { width, wraps: true, ..self.scene.screen() };
        let card =
            self.about.rules.iter().find(|card| {
                card.kind.names_a_step() && self.scene.next().is_ok_and(|rule| rule == card.name)
            });
        let Some(card) = card.filter(|_| !self.is_quiz) else { return Vec::new() };
        let mut rule = card.inference().draw(&screen).lines();
        // The conclusion matters most, and then the premises.
        if rule.len() > height {
            rule.drain(..rule.len() - height);
            rule.iter_mut()
                .take(usize::from(height > 2))
                .for_each(|first| *first = Style::Faint.of("… `:why` has all premises"));
        }
        rule.into_iter().chain(screen.wrap(screen.spell_text(&Style::Faint.of(card.meaning)))).collect()
    }
}
