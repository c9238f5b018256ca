//! Breakpoints that follow their code through an edit, and watches that follow their object into the next run.

use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::breakpoints::marker;
use super::{Core, Event, Fate};
use crate::calculus::{Binding, Describe, Engine, Language, Machine, State, Term, Trap, Traps};
use crate::debugger::{Anchor, Breakpoint};
use crate::syntax::scan::{is_name_char, without_comments};
use crate::syntax::{Name, Origin, Span};

impl<L: Describe> Core<L> {
    pub fn anchor(&self, trap: &Trap) -> Option<Anchor> {
        let mut homes = self.live.entries().into_iter().map(|entry| (Some(entry.name), entry.span().clone()));
        let (declaration, within, at) = match trap {
            Trap::Line { source, line } => {
                let has_line = |span: &Span| {
                    span.source.name == *source && (span.line()..=span.last_line()).contains(line)
                };
                let (declaration, within) = homes
                    .find(|(_, span)| has_line(span))
                    .or_else(|| Some((None, self.main_text().filter(has_line)?)))?;
                let at = within.source.span(within.source.line_range(*line));
                (declaration, within, at)
            }
            Trap::Variable { binding: Some(Binding { declared: Some(at), .. }), .. } => {
                let whole = (None, at.known()?.source.whole());
                let (declaration, within) = homes.find(|(_, span)| span.contains(at)).unwrap_or(whole);
                (declaration, within, at.clone())
            }
            Trap::Field { address, .. } if self.made.0.contains(address) => {
                let class = self.debugger.machine.object(*address)?.class;
                let earlier = self.objects_of(class, self.made.0.start..*address).count();
                return Some(Anchor::Object { class, earlier, step: self.made.1 });
            }
            _ => return None,
        };
        Some(Anchor::Code { at, declaration, within })
    }

    fn objects_of(&self, class: Name, addresses: Range<usize>) -> impl Iterator<Item = usize> {
        addresses
            .filter(move |address| self.debugger.machine.object(*address).is_some_and(|o| o.class == class))
    }

    /// The text that the latest run's main expression is in.
    pub fn main_text(&self) -> Option<Span> {
        Some(self.debugger.run.as_ref()?.checked.term.as_ref()?.span()?.source.whole())
    }

    /// Sets each breakpoint again for the present program and run, and deletes those that cannot be hit.
    pub fn renew_breakpoints(&mut self) {
        let is_revised = std::mem::take(&mut self.is_revised);
        for mut breakpoint in std::mem::take(&mut self.debugger.breakpoints.all) {
            let old = marker(&breakpoint);
            if self.renew(&mut breakpoint, is_revised).is_none() {
                self.tell(Event::Breakpoint(Fate::Unfit, old));
                continue;
            } else if breakpoint.trap != old.trap && !matches!(old.trap, Trap::Variable { .. }) {
                self.tell(Event::Breakpoint(Fate::Moved, marker(&breakpoint)));
            }
            self.debugger.breakpoints.all.push(breakpoint);
        }
    }

    /// After every request.
    pub fn settle_breakpoints(&mut self) {
        let end = self.debugger.machine.addresses().unwrap_or_default().end;
        match self.debugger.run.as_ref().filter(|_| !self.rerun_of.is_empty()) {
            Some(run) => self.made = (run.first_address..end, self.debugger.step()),
            None => self.made.0.end = self.made.0.end.min(end),
        }
        if self.is_revised {
            self.renew_breakpoints();
        }
    }

    fn renew(&mut self, breakpoint: &mut Breakpoint<L>, is_revised: bool) -> Option<()> {
        let trap = match &breakpoint.anchor {
            Some(Anchor::Code { at, declaration, within }) => {
                let now = match declaration {
                    Some(name) => self.live.entry(*name)?.span().clone(),
                    None => self.main_again(within)?,
                };
                if now == *within {
                    return (!is_revised || breakpoint.recheck(&mut self.debugger.machine)).then_some(());
                }
                let mut traps = lines_after::<L>(at.line(), within, &now)
                    .into_iter()
                    .filter_map(|line| moved(&breakpoint.trap, at, &now, line));
                let trap = traps.find(|trap| {
                    self.debugger.machine.locate(trap.clone()).is_ok_and(|exact| exact == *trap)
                })?;
                breakpoint.anchor = self.anchor(&trap);
                trap
            }
            _ if is_revised => self.debugger.machine.locate(breakpoint.trap.clone()).ok()?,
            _ => return Some(()),
        };
        breakpoint.trap = trap;
        breakpoint.recheck(&mut self.debugger.machine).then_some(())
    }

    /// What has become of the text of a main expression: that of a file, or an input that is typed again.
    fn main_again(&self, old: &Span) -> Option<Span> {
        if old.source.origin == Origin::Prompt {
            return self.main_text().filter(|now| now.text() == old.text());
        }
        // One that `:debug` can start is as it was, or else it would have been started.
        let next = self.loads.iter().rfind(|load| !load.mains.is_empty());
        let waiting = next.filter(|load| load.read_from.contains(&old.source.name)).map(|_| old.clone());
        self.main_text().filter(|now| now.source.name == old.source.name).or(waiting)
    }

    /// At the start of the files' main expression, looks ahead for the objects that take the place of the watched ones.
    pub fn find_watched_objects(&mut self) {
        for mut watch in std::mem::take(&mut self.debugger.breakpoints.all) {
            if let (Trap::Field { address, .. }, Some(Anchor::Object { class, earlier, step }), false) =
                (&mut watch.trap, &watch.anchor, self.rerun_of.is_empty())
            {
                let Some(found) = self.look_ahead(*class, *earlier, *step) else {
                    self.tell(Event::Breakpoint(Fate::Orphaned, marker(&watch)));
                    continue;
                };
                if std::mem::replace(address, found) != found {
                    self.tell(Event::Breakpoint(Fate::Moved, marker(&watch)));
                }
            }
            self.debugger.breakpoints.all.push(watch);
        }
    }

    fn look_ahead(&mut self, class: Name, mut earlier: usize, step: u64) -> Option<usize> {
        const STRIDE: u64 = 10_000;
        // An edit may have put it off.
        let last_step = step.saturating_mul(2).saturating_add(1_000_000);
        let (start, mut found) = (self.debugger.machine.snapshot(), None);
        self.debugger.machine.arm(&[]);
        while found.is_none() && self.debugger.step() < last_step && self.debugger.machine.next().is_ok() {
            let from = self.debugger.machine.addresses().unwrap_or_default().end;
            self.debugger.machine.advance(STRIDE);
            let made: Vec<usize> = self
                .objects_of(class, from..self.debugger.machine.addresses().unwrap_or_default().end)
                .collect();
            (found, earlier) = (made.get(earlier).copied(), earlier.saturating_sub(made.len()));
        }
        self.debugger.machine.restore(&start);
        found
    }
}

/// `trap`, which was `at` a line or a variable, for `line` of `now`.
fn moved(trap: &Trap, at: &Span, now: &Span, line: usize) -> Option<Trap> {
    let Trap::Variable { name, binding: Some(Binding { depth, .. }) } = trap else {
        return Some(Trap::Line { source: now.source.name.clone(), line });
    };
    let uses = |span: &Span, line: usize| -> Vec<usize> {
        let (range, text) = (span.source.line_range(line), &span.source.text);
        let is_word = |start: &usize| {
            !text[..*start].ends_with(is_name_char)
                && !text[start + at.text().len()..].starts_with(is_name_char)
        };
        text[range.clone()]
            .match_indices(at.text())
            .map(|(start, _)| range.start + start)
            .filter(is_word)
            .collect()
    };
    let nth = uses(at, at.line()).iter().position(|start| *start == at.range().start)?;
    let start = *uses(now, line).get(nth)?;
    let declared = Some(now.source.span(start..start + at.text().len()));
    Some(Trap::Variable { name: *name, binding: Some(Binding { depth: *depth, declared }) })
}

/// The lines of `new` that `line` of `old` may have become, the likeliest first.
fn lines_after<L: Language>(line: usize, old: &Span, new: &Span) -> Vec<usize> {
    const MOST_COMPARED: usize = 200;
    let lines = |span: &Span| -> (Vec<usize>, Vec<String>) {
        let code = without_comments(span.text(), L::ABOUT.syntax.line_comments).0;
        let squashed = code.lines().map(|line| line.split_whitespace().collect::<String>());
        (span.line()..).zip(squashed).filter(|(_, code)| !code.is_empty()).unzip()
    };
    let ((old_numbers, old), (new_numbers, new)) = (lines(old), lines(new));
    let Some(index) = old_numbers.iter().position(|number| *number == line) else { return Vec::new() };
    let (mut elsewhere, mut rewritten) = (Vec::new(), Vec::new());
    for (tag, from, to) in
        capture_diff_slices(Algorithm::Patience, &old, &new).iter().map(|op| op.as_tag_tuple())
    {
        match tag {
            DiffTag::Equal if from.contains(&index) => {
                return vec![new_numbers[to.start + index - from.start]];
            }
            DiffTag::Equal | DiffTag::Delete => {}
            DiffTag::Insert | DiffTag::Replace => {
                elsewhere.extend(to.clone().filter(|at| new[*at] == old[index]));
                rewritten.extend(to.filter(|_| from.contains(&index)).take(MOST_COMPARED));
            }
        }
    }
    let likeness = |at: &usize| strsim::sorensen_dice(&old[index], &new[*at]);
    rewritten.sort_by(|a, b| likeness(b).total_cmp(&likeness(a)));
    elsewhere.into_iter().chain(rewritten).map(|at| new_numbers[at]).collect()
}
