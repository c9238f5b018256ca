//! The movements. Each is a search for a state that hits a trap, forwards by running and backwards by replaying.

use std::collections::VecDeque;
use std::ops::Range;

use super::history::History;
use super::{Breakpoints, Hit};
use crate::calculus::{Change, Engine, Language, Machine, Trap};
use crate::drive::{Monitor, Unwatched};

#[derive(Clone, Copy)]
pub enum Movement {
    Step(u64),
    Back(u64),
    Goto(u64),
    Next(u64),
    ReverseNext(u64),
    Finish,
    ReverseFinish,
    Continue,
    ReverseContinue,
    Run,
    Pick(usize),
}

/// Why a movement ended.
pub enum Stop {
    /// At its goal, or at an end of the run.
    Arrived,
    Hit(Vec<Hit>),
    Interrupted,
}

/// A movement goes on while its parts arrive.
type Leg = Result<(), Stop>;

/// Whether a search stops at breakpoints on its way.
#[derive(Clone, Copy, PartialEq)]
enum Breaks {
    Heeded,
    Ignored,
}

pub struct Travel<'a, L: Language> {
    pub machine: &'a mut L::Machine,
    pub history: &'a mut History<L>,
    pub breakpoints: &'a Breakpoints<L>,
    pub skipped: &'a [&'static str],
    /// The limit on steps.
    pub last_step: u64,
    pub monitor: &'a mut dyn Monitor,
}

impl<L: Language> Travel<'_, L> {
    pub fn go(&mut self, movement: Movement) -> Stop {
        let (here, depth) = (self.machine.steps(), self.machine.depth());
        let out_of_call: Vec<Trap> = depth.checked_sub(1).map(Trap::Depth).into_iter().collect();
        let leg = match movement {
            Movement::Goto(step) => self.go_to(step),
            Movement::Step(n) if self.skipped.is_empty() => self.go_to(here.saturating_add(n)),
            Movement::Back(n) if self.skipped.is_empty() => self.go_to(here.saturating_sub(n)),
            Movement::Step(n) => self.forwards(&self.unskipped(), n, Breaks::Ignored),
            Movement::Back(n) => self.backwards(&self.unskipped(), n, Breaks::Ignored),
            Movement::Next(n) => (0..n).try_for_each(|_| self.over()),
            Movement::ReverseNext(n) => (0..n).try_for_each(|_| self.back_over()),
            Movement::Finish => self.forwards(&out_of_call, 1, Breaks::Heeded),
            Movement::ReverseFinish => self.backwards(&out_of_call, 1, Breaks::Heeded),
            Movement::Continue => self.forwards(&[], 1, Breaks::Heeded),
            Movement::ReverseContinue => self.backwards(&[], 1, Breaks::Heeded),
            Movement::Run => self.forwards(&[], 1, Breaks::Ignored),
            Movement::Pick(index) => {
                self.history.pick(self.machine, index);
                Ok(())
            }
        };
        self.history.unpick(self.machine.steps());
        if self.machine.last().is_none() {
            self.return_to(self.machine.steps());
        }
        leg.err().unwrap_or(Stop::Arrived)
    }

    fn go_to(&mut self, step: u64) -> Leg {
        self.machine.arm(&[]);
        let arrived = self.history.go_to(self.machine, step.min(self.last_step), self.monitor);
        arrived.then_some(()).ok_or(Stop::Interrupted)
    }

    /// To a step that the run has been at, which is never far from a checkpoint.
    fn return_to(&mut self, step: u64) {
        self.machine.arm(&[]);
        self.history.go_to(self.machine, step, &mut Unwatched);
    }

    fn unskipped(&self) -> Vec<Trap> {
        let rules =
            L::RULES.iter().filter(|rule| rule.kind.names_a_step() && !self.skipped.contains(&rule.name));
        rules.map(|rule| Trap::Rule(rule.name)).collect()
    }

    fn is_skipping(&self) -> bool {
        self.machine.next().is_ok_and(|rule| self.skipped.contains(&rule))
    }

    fn can_step(&self) -> bool {
        self.machine.steps() < self.last_step && self.machine.next().is_ok()
    }

    /// One step, and the whole of the call if it starts one.
    fn over(&mut self) -> Leg {
        loop {
            if !self.can_step() {
                return Err(Stop::Arrived);
            }
            // Every state is within this depth, so this is one step that minds the breakpoints.
            self.forwards(&[Trap::Depth(usize::MAX - 1)], 1, Breaks::Heeded)?;
            if self.machine.last().is_some_and(|last| last.called) {
                self.forwards(&[Trap::Depth(self.machine.depth().saturating_sub(1))], 1, Breaks::Heeded)?;
            }
            if !self.is_skipping() {
                return Ok(());
            }
        }
    }

    fn back_over(&mut self) -> Leg {
        loop {
            if self.machine.steps() == 0 {
                return Err(Stop::Arrived);
            }
            self.backwards(&[Trap::Depth(self.machine.depth())], 1, Breaks::Heeded)?;
            if !self.is_skipping() {
                return Ok(());
            }
        }
    }

    fn arm(&mut self, goals: &[Trap], breaks: Breaks) {
        let breakpoints = self.breakpoints.traps().filter(|_| breaks == Breaks::Heeded);
        self.machine.arm(&breakpoints.chain(goals.iter().cloned()).collect::<Vec<_>>());
    }

    /// What the present state means to a search, if anything.
    fn finding(&mut self, goals: &[Trap], breaks: Breaks) -> Option<Leg> {
        let hits = if breaks == Breaks::Heeded { self.breakpoints.hits(self.machine) } else { Vec::new() };
        match hits.is_empty() {
            true => goals.iter().any(|goal| self.machine.hits(goal)).then_some(Ok(())),
            false => Some(Err(Stop::Hit(hits))),
        }
    }

    fn advance(&mut self, goal: u64) -> Leg {
        self.monitor.allows(self.machine.steps()).then_some(()).ok_or(Stop::Interrupted)?;
        self.history.advance(self.machine, goal);
        Ok(())
    }

    /// To the `n`th later state that hits one of `goals`, or to the end.
    fn forwards(&mut self, goals: &[Trap], mut n: u64, breaks: Breaks) -> Leg {
        self.arm(goals, breaks);
        while n > 0 && self.can_step() {
            self.advance(self.last_step)?;
            if let Some(finding) = self.finding(goals, breaks) {
                finding?;
                n -= 1;
            }
        }
        Ok(())
    }

    /// To the `n`th earlier state that hits one of `goals`, or to the start. It searches ever longer stretches, so its
    /// time goes with the distance that it covers.
    fn backwards(&mut self, goals: &[Trap], mut n: u64, breaks: Breaks) -> Leg {
        const LONGEST: u64 = 1 << 24;
        let here = self.machine.steps();
        let (mut end, mut length) = (here, 16);
        while n > 0 && end > 0 && !(goals.is_empty() && self.breakpoints.all.is_empty()) {
            let start = end.saturating_sub(length);
            let findings =
                self.findings(start..end, n, goals, breaks).inspect_err(|_| self.return_to(here))?;
            for (step, finding) in findings.into_iter().rev() {
                n -= 1;
                if n == 0 || finding.is_err() {
                    self.return_to(step);
                    return finding;
                }
            }
            (end, length) = (start, (length * 4).min(LONGEST.max(here / 32)));
        }
        self.return_to(if n == 0 { here } else { 0 });
        Ok(())
    }

    /// The last `most` findings among the states of `steps`.
    fn findings(
        &mut self,
        steps: Range<u64>,
        most: u64,
        goals: &[Trap],
        breaks: Breaks,
    ) -> Result<VecDeque<(u64, Leg)>, Stop> {
        self.go_to(steps.start)?;
        self.arm(goals, breaks);
        let mut findings = VecDeque::new();
        loop {
            let step = self.machine.steps();
            findings.extend(self.finding(goals, breaks).map(|finding| (step, finding)));
            if findings.len() as u64 > most {
                findings.pop_front();
            }
            if step + 1 >= steps.end || !self.can_step() {
                return Ok(findings);
            }
            self.advance(steps.end - 1)?;
        }
    }

    /// What was changed since the last step that is not skipped began.
    pub fn changes(&mut self, first: u64) -> Vec<Change<L::Term>> {
        const MOST_SKIPPED: u64 = 64;
        let here = self.machine.steps();
        let is_skipped =
            |this: &Self, rule: Option<&str>| rule.is_some_and(|rule| this.skipped.contains(&rule));
        let mut changes = Vec::new();
        let first = match self.machine.last() {
            _ if first > here => return changes,
            Some(last) if !is_skipped(self, last.rule) => return last.changes,
            _ => here.saturating_sub(MOST_SKIPPED).max(first),
        };
        for step in first..=here {
            self.return_to(step);
            let Some(last) = self.machine.last() else { continue };
            if !is_skipped(self, last.rule) {
                changes.clear();
            }
            changes.extend(last.changes);
        }
        changes
    }
}
