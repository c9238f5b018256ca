//! What each panel of the view shows, within the room that it gets.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::Pane;
use super::marks::Marks;
use crate::calculus::{About, Choice, Perspective};
use crate::render::panels::{Panel, aligned};
use crate::render::state;
use crate::repl::inspection::source_line;
use crate::session::Scene;
use crate::syntax::{Origin, Span, count};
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
            Pane::Calls => Vec::new(),
        };
        lines.truncate(height);
        if self.is_quiz {
            lines = lines.into_iter().map(Text::unmarked).collect();
        }
        Panel { title, lines, width }
    }

    pub fn is_of_program(&self) -> bool {
        self.scene.perspective() == Perspective::Program
    }

    /// It only scrolls when the place comes near an edge. An input of one line is all in the term already.
    fn source(&mut self, width: usize, height: usize) -> Vec<Text> {
        let Some(here) = self.scene.place(self.frame) else { return Vec::new() };
        let (source, line) = (&here.source, here.line());
        let is_typed = source.origin != Origin::File && self.frame == self.scene.depth();
        if is_typed && source.line_count() <= 1 && !self.is_of_program() {
            return Vec::new();
        }
        let is_annotated = self.is_of_program() && !self.is_quiz;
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
            let digits = last.to_string().len();
            let code = source_line(source, number, part.clone(), digits, Some(&here), &self.about.syntax);
            let values = (is_annotated && number == line)
                .then(|| self.values_under(&code, &here, part, digits))
                .flatten();
            [code].into_iter().chain(values)
        };
        (self.top..=last).take(height).flat_map(shown).collect()
    }

    /// The line below `code`, which shows this `part` of the source: each value so far under its expression,
    /// and where there are no colours, the mark.
    fn values_under(&self, code: &Text, here: &Span, part: Range<usize>, digits: usize) -> Option<Text> {
        let screen = self.scene.screen();
        let column = |offset: usize| {
            let rest = &here.source.text[offset.clamp(part.start, part.end)..part.end];
            screen.spell(&code.as_str()[..code.as_str().len() - rest.len()]).width()
        };
        let values = self.scene.operands(self.frame);
        let is_underlined = !screen.colour && values.iter().all(|(at, _)| at != here);
        let marked = if is_underlined { column(here.range().start)..column(here.range().end) } else { 0..0 };
        let mut line = screen.spell_text(&Style::Faint.of(format!("  {:digits$} │ ", "")));
        let margin = line.width();
        let fill = |line: &mut Text, end: usize| {
            line.append(
                (line.width()..end)
                    .map(|at| if marked.contains(&at) { '^' } else { ' ' })
                    .collect::<String>(),
            )
        };
        let is_shown = |at: &Span| here.source.whole().contains(at) && part.contains(&at.range().start);
        for (at, value) in values.into_iter().filter(|(at, _)| is_shown(at)) {
            fill(&mut line, column(at.range().start));
            line.append(screen.spell_text(&text![
                Style::Faint.of("└"),
                value.text.styled(Style::Changed),
                " "
            ]));
        }
        fill(&mut line, marked.end);
        (line.width() > margin).then_some(line)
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
            .chain(stack.main.is_some().then(|| ("main".into(), &stack.main)));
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
