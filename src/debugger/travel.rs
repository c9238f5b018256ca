//! The movements. Each is made of searches for a state that hits a trap, forwards by running and backwards by replaying.
//! All that a movement knows is in its `Journey`, so it can be left and taken up again after any few steps.

use std::collections::VecDeque;
use std::ops::Range;

use super::history::History;
use super::{Breakpoints, Hit, Reach};
use crate::calculus::drive::STRIDE;
use crate::calculus::{Change, Ending, Engine, Inspect, Language, Look, Machine, Moment, Trap, Traps};

#[derive(Clone)]
pub enum Movement {
    Step(u64),
    Back(u64),
    Goto(u64),
    Visit(Moment),
    Next(u64),
    ReverseNext(u64),
    Lines(Reach, u64),
    ReverseLines(Reach, u64),
    Finish,
    ReverseFinish,
    /// To the `n`th stop at a breakpoint.
    Continue(u64),
    ReverseContinue(u64),
    Until(Trap),
    Run,
    Pick(usize),
}

/// Why a movement ended.
pub enum Stop {
    /// At its goal, or at an end of the run.
    Arrived,
    Hit(Vec<Hit>),
    /// It needs a line of input, and is kept. If it is resumed without one, it ends where it is.
    Asks,
}

/// A movement that is under way.
pub struct Journey {
    pub(super) movement: Movement,
    /// How often it is still to be made, if it is made of several legs.
    pub(super) times: u64,
    /// Where it was last begun.
    pub(super) origin: Moment,
    pub(super) leg: Leg,
    /// Whether it has asked for the line that it needs now.
    has_asked: bool,
}

pub(super) enum Leg {
    /// Nothing is left of it.
    Over,
    To(Moment),
    Forwards(Search),
    Backwards(Search, Stretch),
}

/// For the `n`th state that hits one of `goals`, or for an end of the run.
pub(super) struct Search {
    pub goals: Vec<Trap>,
    n: u64,
    /// Whether it stops at breakpoints on its way. Without goals, those are what it counts.
    heeds: bool,
    pub grain: Grain,
}

/// Where a goal counts.
#[derive(PartialEq)]
pub(super) enum Grain {
    Anywhere,
    /// At a redex, and not at the stops by line before it.
    Steps,
    /// Where it also matters to a movement by lines.
    Lines,
}

impl Search {
    pub fn once(goal: Option<Trap>) -> Self {
        Self { goals: goal.into_iter().collect(), n: 1, heeds: true, grain: Grain::Anywhere }
    }

    fn for_a_step(goal: Trap) -> Self {
        Self { grain: Grain::Steps, ..Self::once(Some(goal)) }
    }

    /// Counts a state that was found with these `hits`, and says whether the search ends there.
    fn ends_at(&mut self, hits: &[Hit]) -> bool {
        self.n -= 1;
        self.n == 0 || !(hits.is_empty() || self.goals.is_empty())
    }
}

/// A backward search replays ever longer stretches, so its time goes with the distance that it covers.
pub(super) struct Stretch {
    origin: Moment,
    /// `None` while it looks at the earlier stops of the step that it starts from.
    steps: Option<Range<u64>>,
    /// The last states in it that were found, each with its breakpoints. `None` on the way to its start.
    found: Option<VecDeque<(Moment, Vec<Hit>)>>,
}

/// Every state is within this depth, so a search for it is one step that minds the breakpoints.
pub(super) const ANYWHERE: Trap = Trap::Depth(usize::MAX - 1);

pub struct Travel<'a, L: Language> {
    pub machine: &'a mut L::Machine,
    pub history: &'a mut History<L>,
    pub breakpoints: &'a Breakpoints<L>,
    pub skipped: &'a [&'static str],
    /// The limit on steps.
    pub last_step: u64,
    /// Whether the main expression has no lines to stop at.
    pub is_entry: bool,
}

impl<L: Language> Travel<'_, L> {
    /// The movements by lines and out of a call start from the call at `frame`.
    pub fn set_out(&mut self, movement: Movement, frame: usize) -> Journey {
        if let Movement::Step(_) | Movement::Back(_) | Movement::Next(_) | Movement::ReverseNext(_) = movement
        {
            self.machine.look(Look::Back(0));
        }
        let (origin, depth, once) = (self.machine.moment(), self.machine.depth(), Search::once);
        let here = origin.step;
        let out_of_call = once(depth.checked_sub(frame + 1).map(Trap::Depth));
        let mut times = match movement {
            Movement::Next(n)
            | Movement::ReverseNext(n)
            | Movement::Lines(_, n)
            | Movement::ReverseLines(_, n) => n,
            _ => 0,
        };
        let leg = match movement {
            Movement::Goto(step) => self.to(Moment::at(step)),
            Movement::Visit(moment) => self.to(moment),
            Movement::Step(n) if self.skipped.is_empty() => self.to(Moment::at(here.saturating_add(n))),
            Movement::Back(n) if self.skipped.is_empty() => self.to(Moment::at(here.saturating_sub(n))),
            Movement::Step(n) => self.forwards(self.unskipped(n)),
            Movement::Back(n) => self.backwards(self.unskipped(n)),
            Movement::Next(0) | Movement::ReverseNext(0) => Leg::Over,
            Movement::Next(_) => self.forwards(Search::for_a_step(ANYWHERE)),
            Movement::ReverseNext(_) => self.backwards(Search::for_a_step(Trap::Depth(depth))),
            Movement::Finish => self.forwards(out_of_call),
            Movement::ReverseFinish => self.backwards(out_of_call),
            Movement::Lines(..) | Movement::ReverseLines(..) => {
                self.towards_line(&movement, &mut times, frame)
            }
            Movement::Continue(n) => self.forwards(Search { n, ..once(None) }),
            Movement::ReverseContinue(n) => self.backwards(Search { n, ..once(None) }),
            Movement::Until(ref trap) => self.forwards(once(Some(trap.clone()))),
            Movement::Run => self.forwards(Search { heeds: false, ..once(None) }),
            Movement::Pick(index) => {
                self.history.pick(self.machine, index);
                Leg::Over
            }
        };
        Journey { movement, times, origin, leg, has_asked: false }
    }

    /// Takes up to `most` steps of `journey`, and says why it has ended if it has.
    pub fn proceed(&mut self, journey: &mut Journey, most: u64) -> Option<Stop> {
        if self.needs_line(&journey.leg) {
            self.machine.wake();
            journey.has_asked = !journey.has_asked && self.needs_line(&journey.leg);
            if journey.has_asked {
                return Some(Stop::Asks);
            } else if self.needs_line(&journey.leg) {
                self.halt();
                return Some(Stop::Arrived);
            }
        }
        let hits = match &mut journey.leg {
            Leg::Over => Vec::new(),
            Leg::To(moment) => (!self.approach(*moment, most)).then(Vec::new)?,
            Leg::Forwards(search) => self.search_on(search, most)?,
            Leg::Backwards(search, stretch) => self.search_back(search, stretch, most)?,
        };
        let next = match journey.movement {
            Movement::Lines(reach, _) | Movement::ReverseLines(reach, _) => {
                self.after_line(journey, reach, !hits.is_empty())
            }
            _ if hits.is_empty() => self.next_leg(journey),
            _ => None,
        };
        if let Some(leg) = next {
            journey.leg = leg;
            return None;
        }
        self.halt();
        Some(if hits.is_empty() { Stop::Arrived } else { Stop::Hit(hits) })
    }

    /// Whether the next step of `leg` is one that waits for input.
    fn needs_line(&self, leg: &Leg) -> bool {
        let goal = match leg {
            Leg::To(moment) => moment.step,
            Leg::Forwards(search) if search.n > 0 && self.machine.moment().back == 0 => self.last_step,
            _ => 0,
        };
        self.machine.steps() < goal && matches!(self.machine.next(), Err(Ending::Waiting))
    }

    /// Ends `journey` early. A backward search has not left its origin yet, wherever it is looking.
    pub fn break_off(&mut self, journey: Journey) {
        if let Leg::Backwards(_, stretch) = journey.leg {
            self.return_to(stretch.origin);
        }
        self.halt();
    }

    fn halt(&mut self) {
        self.history.unpick(self.machine.steps());
        if self.machine.last().is_none() {
            self.return_to(self.machine.moment());
        }
        if let Err(Ending::Value | Ending::Exception(_)) = self.machine.next() {
            self.machine.look(Look::End);
        }
    }

    /// Lets `journey` heed the breakpoints as they are now.
    pub fn rearm(&mut self, journey: &Journey) {
        if let Leg::Forwards(search) | Leg::Backwards(search, Stretch { found: Some(_), .. }) = &journey.leg {
            self.arm(search);
        }
    }

    fn next_leg(&mut self, journey: &mut Journey) -> Option<Leg> {
        let can_go_on = match (&journey.movement, &journey.leg) {
            (Movement::Next(_), Leg::Forwards(search)) => {
                if search.goals == [ANYWHERE] && self.machine.last().is_some_and(|last| last.called) {
                    let goal = Trap::Depth(self.machine.depth().saturating_sub(1));
                    return Some(self.forwards(Search::for_a_step(goal)));
                }
                self.can_step()
            }
            (_, leg) => matches!(leg, Leg::Backwards(..)) && self.machine.steps() > 0,
        };
        journey.times = journey.times.checked_sub(u64::from(!self.is_skipping()))?;
        (can_go_on && journey.times > 0).then(|| self.set_out(journey.movement.clone(), 0).leg)
    }

    pub(super) fn to(&mut self, moment: Moment) -> Leg {
        let moment = moment.min(Moment::at(self.last_step));
        self.machine.arm(&[]);
        self.history.rewind(self.machine, moment.step);
        Leg::To(moment)
    }

    /// Takes up to `most` steps towards `moment`. False once it is there, or at the end.
    fn approach(&mut self, moment: Moment, most: u64) -> bool {
        let moves = self.history.replay(self.machine, moment.step, most);
        self.machine.look(Look::Back(if moves { 0 } else { moment.back.min(self.machine.passed_stops()) }));
        moves
    }

    /// To a moment that the run has been at, which is never far from a checkpoint.
    fn return_to(&mut self, moment: Moment) {
        self.to(moment);
        while self.approach(moment, STRIDE) {}
    }

    fn unskipped(&self, n: u64) -> Search {
        let rules = L::ABOUT
            .rules
            .iter()
            .filter(|rule| rule.kind.names_a_step() && !self.skipped.contains(&rule.name));
        Search {
            goals: rules.map(|rule| Trap::Rule(rule.name)).collect(),
            n,
            heeds: false,
            grain: Grain::Steps,
        }
    }

    fn is_skipping(&self) -> bool {
        self.machine.next().is_ok_and(|rule| self.skipped.contains(&rule))
    }

    pub(super) fn can_step(&self) -> bool {
        self.machine.moment().back > 0
            || self.machine.steps() < self.last_step
                && matches!(self.machine.next(), Ok(_) | Err(Ending::Waiting))
    }

    fn arm(&mut self, search: &Search) {
        let breakpoints = self.breakpoints.traps().filter(|_| search.heeds);
        self.machine.arm(&breakpoints.chain(search.goals.iter().cloned()).collect::<Vec<_>>());
    }

    /// The breakpoints that the stop so far `back` hits, if it hits any or is a goal.
    fn finding(&mut self, search: &Search, back: usize) -> Option<Vec<Hit>> {
        self.machine.look(Look::Back(back));
        let hits = if search.heeds { self.breakpoints.hits(self.machine) } else { Vec::new() };
        let is_met = |goal| {
            self.machine.hits(goal)
                && match search.grain {
                    Grain::Anywhere => true,
                    Grain::Steps => back == 0,
                    Grain::Lines => self.matters_to_lines(goal),
                }
        };
        (!hits.is_empty() || search.goals.iter().any(is_met)).then_some(hits)
    }

    pub(super) fn forwards(&mut self, search: Search) -> Leg {
        self.arm(&search);
        Leg::Forwards(search)
    }

    fn search_on(&mut self, search: &mut Search, most: u64) -> Option<Vec<Hit>> {
        if search.n == 0 || !self.can_step() {
            return Some(Vec::new());
        }
        let back = self.machine.moment().back.checked_sub(1).unwrap_or_else(|| {
            self.history.advance(self.machine, self.last_step.min(self.machine.steps().saturating_add(most)));
            if self.machine.steps() < self.last_step { self.machine.passed_stops() } else { 0 }
        });
        self.finding(search, back).filter(|hits| search.ends_at(hits))
    }

    pub(super) fn backwards(&mut self, search: Search) -> Leg {
        let origin = self.machine.moment();
        if search.n == 0 || origin.step == 0 {
            return Leg::Over;
        } else if search.goals.is_empty() && self.breakpoints.traps().next().is_none() {
            return self.to(Moment::at(0));
        }
        Leg::Backwards(search, Stretch { origin, steps: None, found: None })
    }

    fn search_back(&mut self, search: &mut Search, stretch: &mut Stretch, most: u64) -> Option<Vec<Hit>> {
        const LONGEST: u64 = 1 << 24;
        let Some(Range { start, end }) = stretch.steps else {
            let Moment { step, back } = self.machine.moment();
            if back < self.machine.passed_stops() {
                return self.finding(search, back + 1).filter(|hits| search.ends_at(hits));
            }
            self.to(Moment::at(stretch.steps.insert(step.saturating_sub(16)..step).start));
            return None;
        };
        match stretch.found {
            None if self.history.replay(self.machine, start, most) => return None,
            None => self.arm(search),
            Some(_) => {
                self.history.advance(self.machine, (end - 1).min(self.machine.steps().saturating_add(most)))
            }
        }
        let (step, found) = (self.machine.steps(), stretch.found.get_or_insert_default());
        for back in (0..=self.machine.passed_stops()).rev() {
            found.extend(self.finding(search, back).map(|hits| (Moment { step, back }, hits)));
        }
        found.drain(..(found.len() as u64).saturating_sub(search.n) as usize);
        if step + 1 < end && self.can_step() {
            return None;
        }
        for (moment, hits) in stretch.found.take().into_iter().flatten().rev() {
            if search.ends_at(&hits) {
                self.return_to(moment);
                return Some(hits);
            }
        }
        let length = ((end - start) * 4).min(LONGEST.max(stretch.origin.step / 32));
        self.to(Moment::at(stretch.steps.insert(start.saturating_sub(length)..start).start));
        (start == 0).then(Vec::new)
    }

    /// What was changed since the last step that is not skipped began.
    pub fn changes(&mut self, first: u64) -> Vec<Change<L::Term>> {
        const MOST_SKIPPED: u64 = 64;
        let moment @ Moment { step: here, .. } = self.machine.moment();
        let is_skipped =
            |this: &Self, rule: Option<&str>| rule.is_some_and(|rule| this.skipped.contains(&rule));
        let mut changes = Vec::new();
        let first = match self.machine.last() {
            _ if first > here => return changes,
            Some(last) if !is_skipped(self, last.rule) => return last.changes,
            _ => here.saturating_sub(MOST_SKIPPED).max(first),
        };
        for step in first..=here {
            self.return_to(moment.min(Moment::at(step)));
            let Some(last) = self.machine.last() else { continue };
            if !is_skipped(self, last.rule) {
                changes.clear();
            }
            changes.extend(last.changes);
        }
        self.halt();
        changes
    }
}
