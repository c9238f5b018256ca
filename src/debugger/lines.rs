//! Moving by lines of the source: to the next or the last place where a breakpoint on a line would stop.

use std::collections::VecDeque;

use super::travel::{ANYWHERE, Grain, Journey, Leg, Movement, Search, Travel};
use crate::calculus::{Inspect, Language, Moment, Trap};

/// Whose lines count.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// Those of any call.
    Into,
    /// Those of this call and its callers.
    Over,
}

/// The latest moves by a line, each with where it began and ended. A search could not undo them all: one
/// that leaves a call, or starts in the middle of a line, ends where other moves end too.
#[derive(Default)]
pub struct Trail(VecDeque<(Reach, Moment, Moment)>);

impl Trail {
    fn note(&mut self, reach: Reach, from: Moment, to: Moment) {
        const MOST: usize = 1 << 20;
        while self.0.pop_back_if(|(_, _, end)| *end > from).is_some() {}
        self.0.extend((from < to).then_some((reach, from, to)));
        self.0.drain(..self.0.len().saturating_sub(MOST));
    }

    /// Where the move began that ended `here`.
    fn retrace(&mut self, reach: Reach, here: Moment) -> Option<Moment> {
        while self.0.pop_back_if(|(_, _, end)| *end > here).is_some() {}
        self.0.pop_back_if(|last| (last.0, last.2) == (reach, here)).map(|(_, from, _)| from)
    }
}

impl<L: Language> Travel<'_, L> {
    /// Begins the first of `times` moves from the call at `frame`, or undoes as many of them as are on the trail.
    pub(super) fn towards_line(&mut self, movement: &Movement, times: &mut u64, frame: usize) -> Leg {
        let (Movement::Lines(reach, 1..) | Movement::ReverseLines(reach, 1..)) = *movement else {
            return Leg::Over;
        };
        let mut goal = self.machine.moment();
        while let Movement::ReverseLines(..) = movement
            && *times > 0
            && let Some(from) = self.history.trail.retrace(reach, goal)
        {
            (goal, *times) = (from, *times - 1);
        }
        match reach {
            _ if goal < self.machine.moment() => self.to(goal),
            Reach::Into => self.search_lines(movement, ANYWHERE),
            Reach::Over if self.is_entry && self.machine.depth() == 0 => {
                self.search_lines(movement, ANYWHERE)
            }
            Reach::Over => {
                self.search_lines(movement, Trap::Depth(self.machine.depth().saturating_sub(frame)))
            }
        }
    }

    /// Deeper calls than `within` run at full speed.
    fn search_lines(&mut self, movement: &Movement, within: Trap) -> Leg {
        let mut search = Search::once(Some(within));
        search.grain = Grain::Lines;
        if let Movement::Lines(..) = movement { self.forwards(search) } else { self.backwards(search) }
    }

    /// Whether the run is at a line, or has left the call that it was `within`.
    pub(super) fn matters_to_lines(&self, within: &Trap) -> bool {
        self.machine.line_reached().is_some()
            || *within != ANYWHERE && *within != Trap::Depth(self.machine.depth())
    }

    /// What follows the leg that has just ended, perhaps at a breakpoint.
    pub(super) fn after_line(&mut self, journey: &mut Journey, reach: Reach, is_hit: bool) -> Option<Leg> {
        let (here, depth) = (self.machine.moment(), self.machine.depth());
        let is_forwards = matches!(journey.movement, Movement::Lines(..));
        let goes_on = !is_hit && if is_forwards { self.can_step() } else { here.step > 0 };
        if let Leg::Forwards(search) | Leg::Backwards(search, _) = &journey.leg {
            if let (Reach::Over, true, &[Trap::Depth(within)]) =
                (reach, goes_on && search.goals != [ANYWHERE], &search.goals[..])
            {
                // A tail call is no deeper than its caller was, but it is another call.
                let outside = self.machine.body_reached().map_or(within, |body| body.saturating_sub(1));
                let within = within.min(if is_forwards { outside } else { depth });
                if self.machine.line_reached().is_none_or(|line| line > within) {
                    // An entry has no lines, and `main` may follow a constructor or an initialiser.
                    let goes_in = self.is_entry && is_forwards && depth == 0;
                    return Some(self.search_lines(
                        &journey.movement,
                        if goes_in { ANYWHERE } else { Trap::Depth(within.min(depth)) },
                    ));
                }
            }
            journey.times -= 1;
        }
        if is_forwards {
            self.history.trail.note(reach, std::mem::replace(&mut journey.origin, here), here);
        }
        (goes_on && journey.times > 0).then(|| self.towards_line(&journey.movement, &mut journey.times, 0))
    }
}
