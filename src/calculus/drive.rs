//! Running an engine for a long time, while someone waits.

use super::options::too_many_steps;
use super::{Ending, Engine, Language};

/// The steps between two looks at the clock and the keyboard: about a millisecond of the fastest machine.
pub const STRIDE: u64 = 1 << 20;

/// Whoever waits for a run.
pub trait Monitor {
    /// Hears that the run has come to `step`, and says whether it may go on.
    fn allows(&mut self, step: u64) -> bool;

    /// Whether it would rather have the thread back now, and ask for the rest later.
    fn defers(&mut self) -> bool {
        false
    }
}

/// For a run that is known to be short.
pub struct Unwatched;

impl Monitor for Unwatched {
    fn allows(&mut self, _step: u64) -> bool {
        true
    }
}

/// Why there is no next step, if there is none or if it would be past `max_steps`.
pub fn ending<L: Language>(engine: &(impl Engine<L> + ?Sized), max_steps: Option<u64>) -> Option<Ending> {
    let limit = max_steps.filter(|most| engine.steps() >= *most);
    engine.next().err().or_else(|| limit.map(|most| Ending::Limit(too_many_steps(most))))
}

/// Runs to the end. `None` if the monitor stopped it first.
pub fn to_end<L: Language>(
    engine: &mut (impl Engine<L> + ?Sized),
    max_steps: Option<u64>,
    monitor: &mut dyn Monitor,
) -> Option<Ending> {
    loop {
        if let Some(ending) = ending(engine, max_steps) {
            return Some(ending);
        } else if !monitor.allows(engine.steps()) {
            return None;
        }
        engine.advance(STRIDE.min(max_steps.unwrap_or(u64::MAX) - engine.steps()));
    }
}

/// The work of one call of `advance`, in steps of a machine that takes them singly. It stands in for a clock.
#[derive(Default)]
pub struct Effort(usize);

impl Effort {
    /// Adds `work`, and says whether that makes a few milliseconds.
    pub fn is_spent_after(&mut self, work: usize) -> bool {
        self.0 += work;
        self.0 > 50_000
    }
}
