//! The ways that a run often takes, each with its instructions in a row, through branches, calls and returns.
//!
//! Along a route, the fast loop need not look up where to go next, and counts steps only once. It leaves the route
//! wherever the run goes another way.

use rustc_hash::FxHashMap;

use super::calls::Calls;
use super::code::Pc;
use super::fast::Sprint;
use super::instruction::{Instruction, Register, Source, Work};
use crate::languages::jinja::heap::Word;

/// A route starts at a point once the run has come there this often.
const OFTEN: u32 = if cfg!(test) { 3 } else { 50 };
const LEAST_LEGS: usize = 24;
const MOST_LEGS: usize = 64;

pub struct Fast {
    /// One for each point.
    pub instructions: Vec<Instruction>,
    routes: Vec<Route>,
    pub calls: Calls,
}

pub struct Route {
    /// The last is a `Turn`.
    pub legs: Box<[Leg]>,
    /// More than any fuel, while there are no legs.
    pub steps: u64,
    visits: u32,
}

/// An instruction on a route.
#[derive(Clone, Copy)]
pub struct Leg {
    pub work: Work,
    pub at: u32,
    pub next: u32,
    /// The steps from the start of the route to either side of it.
    pub before: u32,
    pub after: u32,
    /// How its test comes out on the route.
    pub holds: bool,
}

impl Leg {
    fn turn(&self) -> Self {
        Self { work: Work::Turn, ..*self }
    }

    /// Makes the way to `pc` the one that stays on the route, if it can be.
    fn lead_to(&mut self, pc: u32) {
        match &mut self.work {
            _ if self.next == pc => {}
            Work::IfLess { otherwise, .. }
            | Work::IfLessK { otherwise, .. }
            | Work::IfSame { otherwise, .. }
            | Work::IfSameK { otherwise, .. } => {
                (*otherwise, self.next, self.holds) = (self.next, pc, false);
            }
            Work::Call { .. } | Work::CallStatic { .. } | Work::Return(_) => self.next = pc,
            _ => {}
        }
    }
}

impl Fast {
    pub fn new() -> Self {
        Self { instructions: Vec::new(), routes: Vec::new(), calls: Calls::new() }
    }

    pub fn run(&mut self, sprint: &mut Sprint) {
        self.routes.resize_with(self.instructions.len(), || Route {
            legs: Box::default(),
            steps: u64::MAX,
            visits: 0,
        });
        let mut goes_on = true;
        while goes_on {
            let pc = sprint.thread.at.pc;
            self.routes[pc].visits = OFTEN.min(self.routes[pc].visits + 1);
            goes_on = match &self.routes[pc] {
                route if route.steps < sprint.fuel => sprint.follow(&route.legs, &self.routes, &self.calls),
                route if route.legs.is_empty() && route.visits == OFTEN => self.record(sprint),
                _ => self.one(sprint).is_some(),
            };
        }
    }

    /// Carries out one instruction.
    fn one(&self, sprint: &mut Sprint) -> Option<Leg> {
        let at = sprint.thread.at.pc;
        let Instruction { work, steps, next } = self.instructions[at];
        let leg = Leg { work, at: at as u32, next, before: 0, after: steps, holds: true };
        (u64::from(steps) < sprint.fuel && sprint.follow(&[leg, leg.turn()], &[], &self.calls)).then_some(leg)
    }

    /// Makes a route of the way that the run takes from here, until that is long enough, and comes round or joins
    /// another route of its call.
    fn record(&mut self, sprint: &mut Sprint) -> bool {
        let (start, mut legs) = (sprint.thread.at, Vec::<Leg>::new());
        let goes_on = loop {
            let Some(mut leg) = self.one(sprint) else { break false };
            let (now, before) = (sprint.thread.at, legs.last().map_or(0, |last| last.after));
            leg.lead_to(now.pc as u32);
            legs.push(Leg { before, after: before + leg.after, ..leg });
            let joins = now.depth == start.depth
                && !self.routes[now.pc].legs.is_empty()
                && !matches!(leg.work, Work::Return(_));
            if legs.len() >= LEAST_LEGS && (joins || now.pc == start.pc)
                || leg.next as Pc != now.pc
                || legs.len() == MOST_LEGS
            {
                break true;
            }
        };
        // One that only the fuel has cut short is left for another time.
        let is_whole = goes_on || u64::from(self.instructions[sprint.thread.at.pc].steps) < sprint.fuel;
        if let Some(last) = legs.last().copied().filter(|_| is_whole) {
            self.routes[start.pc] = Route {
                legs: shortened(&legs).into_iter().chain([last.turn()]).collect(),
                steps: last.after.into(),
                visits: OFTEN,
            };
        }
        goes_on
    }
}

/// Without what the earlier legs make needless: above all, the tests of the flags that stand for Java's jumps.
fn shortened(legs: &[Leg]) -> Vec<Leg> {
    let (mut kept, mut known) = (Vec::<Leg>::new(), FxHashMap::<Register, Word>::default());
    for mut leg in legs.iter().copied() {
        match leg.work {
            Work::Nothing => continue,
            Work::IfSameK { a, .. } if known.contains_key(&a) => continue,
            Work::Initialise { to, from, .. }
                if from.register().is_none() && known.get(&to).is_some_and(|old| *old != Word::UNSET) =>
            {
                leg.work = Work::Load { to, k: from.0 };
            }
            _ => {}
        }
        match leg.work {
            Work::Load { to, k } => drop(known.insert(to, k)),
            Work::Call { .. } | Work::CallStatic { .. } | Work::Return(_) => known.clear(),
            work => drop(work.target().and_then(|to| known.remove(&to))),
        }
        while let Some((first, work)) =
            kept.last().and_then(|first| Some((*first, joined(first.work, leg.work)?)))
        {
            kept.pop();
            leg = Leg { work, at: first.at, before: first.before, ..leg };
        }
        kept.push(leg);
    }
    kept
}

/// Two pieces of work as one, for the tests of loops and of cells, and for sums of products.
fn joined(first: Work, second: Work) -> Option<Work> {
    let (counter, by) = match (first, second) {
        (Work::Length { to, array }, Work::IfLess { a, b, otherwise }) if to == b && to != a => {
            return Some(Work::IfBelowLength { a, to, array, otherwise });
        }
        (Work::GetCell { to, array, index }, Work::IfSameK { a, k, otherwise }) if to == a => {
            return Some(Work::IfCellIs { to, array, index, k, otherwise });
        }
        (Work::Mul { to: product, a: x, b: y }, Work::Add { to, a, b } | Work::Sub { to, a, b })
            if b == product && a != product =>
        {
            let subtracts = matches!(second, Work::Sub { .. });
            return Some(Work::MulAdd { to, a, product, factors: [x, y], subtracts });
        }
        // The flag of a `continue` is overwritten by the loop's test.
        (Work::Load { to: flag, .. }, Work::CountCells { a, by, to, array, .. })
            if flag == to && ![Some(a), Some(array), by.register()].contains(&Some(flag)) =>
        {
            return Some(second);
        }
        (Work::Add { to, a, b }, _) if to == a => (a, Source::of(b)),
        (Work::AddK { to, a, k }, _) if to == a => (a, Source(k)),
        _ => return None,
    };
    Some(match second {
        Work::IfLess { a, b, otherwise } if a == counter && a != b => {
            Work::Count { a, by, bound: Source::of(b), otherwise }
        }
        Work::IfLessK { a, k, otherwise } if a == counter => {
            Work::Count { a, by, bound: Source(k), otherwise }
        }
        Work::IfBelowLength { a, to, array, otherwise } if a == counter => {
            Work::CountCells { a, by, to, array, otherwise }
        }
        _ => return None,
    })
}
