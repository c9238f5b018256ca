//! Following a starred arrow on the fast machine.

use super::answer::Line;
use super::track::{Difference, Labels, Track};
use super::{EFFORT, Grader};
use crate::calculus::drive::STRIDE;
use crate::calculus::{
    Ending, Engine, Handwriting, Inspect, Machine, Snapshot, State, Trap, Traps, Written, integer,
};
use crate::syntax::Diagnostic;

/// A search that has taken this many single steps only looks where the line's rule is likely to be next.
const PATIENCE: u64 = EFFORT as u64 / 50;

/// The states of a run at which it is where a line says, one after the other.
pub struct Search<L: Handwriting> {
    machine: L::Machine,
    labels: Labels,
    /// The rules on the way, if the line names any.
    used: Vec<&'static str>,
    pace: Pace,
    /// Whether the present state has been looked at.
    has_looked: bool,
    /// Whether no state that was passed can have been the one.
    is_thorough: bool,
    /// The number of forms in the line's term.
    size: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Pace {
    EachStep,
    ToRule(&'static str),
    ToEnd,
}

pub struct Arrival<L: Handwriting> {
    pub track: Track<L>,
    pub used: Vec<&'static str>,
    pub steps: u64,
}

pub enum Miss<L: Handwriting> {
    /// The run ends elsewhere, after so many steps.
    Never {
        end: Track<L>,
        steps: u64,
    },
    Undecided(Diagnostic),
}

pub fn subterms<L: Handwriting>(term: &L::Term) -> impl Iterator<Item = L::Term> {
    let mut waiting = vec![term.clone()];
    std::iter::from_fn(move || waiting.pop().inspect(|term| waiting.extend(L::parts(term))))
}

impl<L: Handwriting> Search<L> {
    /// Whether it has given the line's objects any labels that they did not have at its start.
    pub fn has_bound(&self, labels: &Labels) -> bool {
        labels.len() > self.labels.len()
    }

    /// The rule by which `written` would step in the present state, with the newest object for each unknown label.
    fn likely_rule(&self, program: &L::Program, written: &Written<L::Term>) -> Option<&'static str> {
        let newest = self.machine.addresses().and_then(|addresses| addresses.end.checked_sub(1));
        let written = Written { term: written.term.clone(), state: None };
        L::resume(program, &self.machine, Some(&written), &|label| self.labels.address(label).or(newest))?
            .next()
            .ok()
    }

    fn stop_at(&mut self, rule: &'static str) {
        self.machine.arm(&[Trap::Rule(rule)]);
        self.pace = Pace::ToRule(rule);
    }

    /// The labels, if the machine is where `written` says, and the effort that it took to tell.
    fn look(&mut self, written: &Written<L::Term>) -> (Option<Labels>, usize) {
        let (next, objects) = (self.machine.next().ok(), self.machine.addresses().unwrap_or_default().len());
        let is_due = match self.pace {
            Pace::EachStep => true,
            Pace::ToRule(rule) => next == Some(rule),
            Pace::ToEnd => next.is_none(),
        };
        if !is_due || written.state.as_ref().is_some_and(|state| state.heap.len() < objects) {
            return (None, 2);
        }
        // Of a deep run, the innermost calls are enough to tell that its term is larger than the written one.
        let mut focus = self.machine.focus(self.size);
        if focus.hidden_calls > 0 && focus.spine.len() <= self.size {
            focus = self.machine.focus(usize::MAX);
        }
        let effort = 4 + 3 * focus.spine.len() + self.machine.depth().min(self.size);
        if focus.spine.len() > self.size {
            return (None, effort);
        }
        let (labels, difference) = self.labels.compare(written, &focus.term, &self.machine);
        self.is_thorough &= !matches!(difference, Some(Difference::Undecided));
        let of_state = match difference {
            Some(Difference::Term(..)) => 0,
            Some(Difference::Undecided) => EFFORT / 10,
            _ => written.state.as_ref().map_or(0, |state| 20 * state.heap.len()),
        };
        (difference.is_none().then_some(labels), effort + of_state)
    }

    /// Goes on to the next state that is worth a look, within `most` steps, and says what effort that took.
    fn proceed(&mut self, most: u64, notes_rules: bool) -> usize {
        let (before, mut effort) = (self.machine.steps(), integer::bytes_in_use() / 1000);
        if notes_rules {
            let rules: Vec<_> = self.machine.context().into_iter().chain(self.machine.next().ok()).collect();
            effort += rules.len();
            for rule in rules {
                self.used.extend((!self.used.contains(&rule)).then_some(rule));
            }
        }
        self.machine.advance(if self.pace == Pace::EachStep { 1 } else { STRIDE.min(most) });
        let steps = (self.machine.steps() - before) as usize;
        effort
            + match (self.pace, self.machine.next()) {
                (Pace::ToRule(rule), Ok(next)) if rule == next => 1 + steps / 10,
                (Pace::EachStep, _) | (_, Err(_)) => 1 + steps / 40,
                // The machine comes back after a few milliseconds, whatever its steps cost.
                _ => 25_000,
            }
    }
}

impl<L: Handwriting> Grader<'_, L> {
    pub(super) fn search(&mut self, from: &Track<L>, line: &Line<L>) -> Search<L> {
        let (program, written) = (self.view.program, &line.written);
        // Out of nowhere, `throw addr 0` can only mean the system exception.
        let is_listed = |label: &usize| {
            written
                .state
                .iter()
                .flat_map(|state| &state.heap)
                .any(|object| L::label(&object.label) == Some(*label))
        };
        let thrown = subterms::<L>(&written.term).filter(L::is_final).flat_map(|term| L::parts(&term));
        let mut labels = from.labels.clone();
        if from.engine.addresses().is_some() {
            labels.reserve(thrown.filter_map(|part| L::label(&part)).filter(|label| !is_listed(label)));
        }
        let mut search = Search {
            machine: L::machine_at(program, &*from.engine),
            labels,
            used: Vec::new(),
            pace: Pace::EachStep,
            has_looked: false,
            is_thorough: true,
            size: subterms::<L>(&written.term).count(),
        };
        if line.rules.is_empty() && L::is_final(&written.term) {
            search.pace = Pace::ToEnd;
        } else if line.rules.is_empty()
            && let Some(rule) = search.likely_rule(program, written).filter(|rule| L::ignores_state(rule))
        {
            search.stop_at(rule);
        }
        self.effort = self.effort.saturating_sub(200 + search.size);
        search
    }

    /// The next state of `search` that is as `line` says.
    pub(super) fn find(&mut self, search: &mut Search<L>, line: &Line<L>) -> Result<Arrival<L>, Miss<L>> {
        let (program, mut effort) = (self.view.program, 0);
        loop {
            let steps = search.machine.steps();
            let literal = |search: &Search<L>, labels| {
                Some(Track { engine: L::resume(program, &search.machine, None, &|_| None)?, labels })
            };
            if !std::mem::replace(&mut search.has_looked, true) {
                let (labels, cost) = search.look(&line.written);
                effort += cost;
                if let Some(track) = labels.and_then(|labels| literal(search, labels)) {
                    let copying = 50 + search.machine.snapshot().size() / 100;
                    self.effort = self.effort.saturating_sub(effort + copying);
                    return Ok(Arrival { track, used: search.used.clone(), steps });
                }
            }
            match search.machine.next() {
                Ok(_) if self.affords(steps, effort) => {}
                Err(Ending::Limit(limit)) => return Err(Miss::Undecided(self.past_a_limit(line, &limit))),
                Err(_)
                    if search.is_thorough
                        && let Some(end) = literal(search, search.labels.clone()) =>
                {
                    return Err(Miss::Never { end, steps });
                }
                _ => return Err(Miss::Undecided(self.out_of_effort(line, steps))),
            }
            if steps == PATIENCE
                && search.pace == Pace::EachStep
                && line.rules.is_empty()
                && self.options.max_steps.is_none()
                && let Some(rule) = search.likely_rule(program, &line.written)
            {
                search.stop_at(rule);
                search.is_thorough = false;
            }
            effort =
                search.proceed(self.options.max_steps.unwrap_or(u64::MAX) - steps, !line.rules.is_empty());
            search.has_looked = false;
        }
    }
}
