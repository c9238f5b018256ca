//! The past of a run. Machines are deterministic, so going back is restoring a checkpoint and replaying.

use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use super::lines::Trail;
use crate::calculus::drive::STRIDE;
use crate::calculus::{Engine, Language, Machine, Snapshot};

pub const MOST_CHECKPOINTS: usize = 128;
/// The least running time between two checkpoints.
const LEAST_GAP: Duration = Duration::from_millis(2);
/// Whoever goes back one step will soon go back another, so a long replay leaves a checkpoint this far before its goal.
const NEARBY: u64 = 256;

/// The time since some moment.
pub type Clock = Rc<dyn Fn() -> Duration>;

pub type Saved<L> = <<L as Language>::Machine as Machine<L>>::Snapshot;

struct Checkpoint<L: Language> {
    step: u64,
    /// How long the run took to get here.
    time: Duration,
    snapshot: Saved<L>,
}

pub struct History<L: Language> {
    /// In order, from step 0.
    checkpoints: Vec<Checkpoint<L>>,
    nearby: Option<Checkpoint<L>>,
    /// Where the replay that is under way is to leave that one.
    next_nearby: Option<u64>,
    /// The steps at which the user chose the redex, with its index.
    pub picks: Vec<(u64, usize)>,
    pub trail: Trail,
    pub course: u64,
    /// The furthest step so far, and how long the run took to get there.
    frontier: (u64, Duration),
    /// How long the last checkpoint took to make.
    cost: Duration,
    clock: Clock,
}

fn new_course() -> u64 {
    static COURSES: AtomicU64 = AtomicU64::new(0);
    COURSES.fetch_add(1, Ordering::Relaxed)
}

impl<L: Language> History<L> {
    /// For a machine at step 0.
    pub fn new(machine: &mut L::Machine, clock: Clock) -> Self {
        let start = Checkpoint { step: 0, time: Duration::ZERO, snapshot: machine.snapshot() };
        Self {
            checkpoints: vec![start],
            nearby: None,
            picks: Vec::new(),
            trail: Trail::default(),
            course: new_course(),
            frontier: (0, Duration::ZERO),
            cost: Duration::ZERO,
            next_nearby: None,
            clock,
        }
    }

    /// How many checkpoints there are along the run, and whether there is one near the last goal.
    #[cfg(test)]
    pub fn kept(&self) -> (usize, bool) {
        (self.checkpoints.len(), self.nearby.is_some())
    }

    /// Takes some steps towards `goal`, which lies ahead.
    pub fn advance(&mut self, machine: &mut L::Machine, goal: u64) {
        let (from, started) = (machine.steps(), (self.clock)());
        match self.picks.iter().find(|(step, _)| *step >= from) {
            Some((step, index)) if *step == from => machine.pick(*index),
            pick => machine.advance((pick.map_or(goal, |(step, _)| goal.min(*step)) - from).min(STRIDE)),
        }
        if machine.steps() > self.frontier.0 {
            self.frontier = (machine.steps(), self.frontier.1 + ((self.clock)() - started));
            self.record(machine);
        }
    }

    /// The gaps grow with the run, and with the cost of a checkpoint, so that recording takes a fraction of the time.
    fn record(&mut self, machine: &mut L::Machine) {
        let (step, time) = self.frontier;
        let gap = time - self.checkpoints.last().map_or(Duration::ZERO, |last| last.time);
        if gap >= LEAST_GAP.max(time / 100).max(self.cost * 4) {
            let started = (self.clock)();
            self.checkpoints.push(Checkpoint { step, time, snapshot: machine.snapshot() });
            self.thin_out();
            self.cost = (self.clock)() - started;
        }
    }

    /// Drops the checkpoints that leave the smallest gaps, until all take little more than two copies of the state.
    fn thin_out(&mut self) {
        let state = self.checkpoints.last().map_or(0, |last| last.snapshot.size());
        let budget = state + state.min(256 << 20) + (48 << 20);
        let bytes =
            |all: &[Checkpoint<L>]| all.iter().map(|checkpoint| checkpoint.snapshot.share()).sum::<usize>();
        while self.checkpoints.len() > MOST_CHECKPOINTS || bytes(&self.checkpoints) > budget {
            let gaps = self.checkpoints.windows(3).map(|around| around[2].time - around[0].time);
            let Some((_, index)) = gaps.zip(1..).min() else { break };
            self.checkpoints.remove(index);
        }
    }

    /// Restores the best state from which to [`Self::replay`] to `goal`.
    pub fn rewind(&mut self, machine: &mut L::Machine, goal: u64) {
        // From before the goal, so that the last step is taken singly and shows its changes.
        let is_before = |step: u64| step < goal || step == 0;
        let usable =
            self.checkpoints.iter().chain(&self.nearby).filter(|checkpoint| is_before(checkpoint.step));
        if let Some(best) = usable.max_by_key(|checkpoint| checkpoint.step)
            && !(best.step..goal).contains(&machine.steps())
        {
            machine.restore(&best.snapshot);
        }
        let is_long = goal <= self.frontier.0 && goal - machine.steps() > 16 * NEARBY;
        self.next_nearby = is_long.then(|| goal - NEARBY);
    }

    /// Takes an unarmed machine up to `most` steps towards `goal`. False if it is there already, or at the end.
    pub fn replay(&mut self, machine: &mut L::Machine, goal: u64, most: u64) -> bool {
        if machine.steps() >= goal || machine.next().is_err() {
            return false;
        }
        self.advance(machine, self.next_nearby.unwrap_or(goal).min(machine.steps().saturating_add(most)));
        if let Some(step) = self.next_nearby.take_if(|step| *step == machine.steps()) {
            self.nearby = Some(Checkpoint { step, time: Duration::ZERO, snapshot: machine.snapshot() });
        }
        true
    }

    /// Contracts the redex at `index`. What came after this step is no longer the future.
    pub fn pick(&mut self, machine: &mut L::Machine, index: usize) {
        let step = machine.steps();
        self.forget_after(step);
        self.picks.push((step, index));
        self.advance(machine, step + 1);
    }

    /// Forgets the picks from `step` on, so that the next step is the one that the stop shows.
    pub fn unpick(&mut self, step: u64) {
        if let Some((first, _)) = self.picks.iter().find(|(picked, _)| *picked >= step) {
            self.forget_after(*first);
        }
    }

    fn forget_after(&mut self, step: u64) {
        self.picks.retain(|(picked, _)| *picked < step);
        self.checkpoints.retain(|checkpoint| checkpoint.step <= step);
        self.nearby = None;
        self.trail = Trail::default();
        self.frontier.0 = step;
        self.course = new_course();
    }
}
