//! Moving through a run, in both directions, for any language.

mod breakpoints;
mod history;
mod lines;
#[cfg(test)]
mod tests;
mod travel;

pub use breakpoints::{Anchor, Breakpoint, Breakpoints, Hit, Trouble};
pub use history::Clock;
use std::time::Duration;

use crate::calculus::drive;
use crate::calculus::{Change, Checked, Ending, Engine, Language, Machine, State, Trap, Traps};
use history::History;
pub use history::Saved;
use travel::{Journey, Travel};

pub use lines::Reach;
pub use travel::{Movement, Stop};

pub struct Debugger<L: Language> {
    pub machine: L::Machine,
    /// The latest run, paused or over.
    pub run: Option<Run<L>>,
    pub breakpoints: Breakpoints<L>,
    /// The rules that stepping passes over.
    pub skipped: Vec<&'static str>,
    pub max_steps: Option<u64>,
    /// The chosen call, counted from the innermost. Every movement chooses that again.
    pub frame: usize,
    journey: Option<Journey>,
    clock: Clock,
}

pub struct Run<L: Language> {
    pub main: L::Main,
    pub checked: Checked<L>,
    /// Whether it has been at its end.
    pub has_ended: bool,
    /// The address of the first object that it makes.
    pub first_address: usize,
    /// How much of its output has been shown.
    pub printed: usize,
    /// Whether its first overflow has been told.
    pub has_warned: bool,
    /// The heap and the variables as it found them.
    before: Saved<L>,
    history: History<L>,
}

impl<L: Language> Run<L> {
    /// A number that no other run has. It changes when the run is sent another way.
    pub fn course(&self) -> u64 {
        self.history.course
    }

    /// The steps at which the user chose the redex, each with its index.
    pub fn picks(&self) -> &[(u64, usize)] {
        &self.history.picks
    }
}

impl<L: Language> Debugger<L> {
    pub fn new(program: &L::Program, max_steps: Option<u64>, clock: Clock) -> Self {
        Self {
            machine: L::Machine::new(program),
            run: None,
            breakpoints: Breakpoints::new(),
            skipped: Vec::new(),
            max_steps,
            frame: 0,
            journey: None,
            clock,
        }
    }

    /// Begins a run from the present heap and variables, paused at step 0.
    pub fn start(&mut self, main: L::Main, checked: Checked<L>) {
        (self.run, self.frame) = (None, 0);
        let before = self.machine.snapshot();
        self.machine.start(&checked);
        let (has_ended, first_address) =
            (self.ending().is_some(), self.machine.addresses().unwrap_or_default().end);
        let history = History::new(&mut self.machine, self.clock.clone());
        self.run = Some(Run {
            main,
            checked,
            has_ended,
            first_address,
            printed: 0,
            has_warned: false,
            before,
            history,
        });
    }

    /// Undoes the run, and gives its main expression.
    pub fn abort(&mut self) -> Option<L::Main> {
        let run = self.run.take()?;
        self.machine.restore(&run.before);
        self.frame = 0;
        Some(run.main)
    }

    /// Why the run is over, if it is.
    pub fn ending(&self) -> Option<Ending> {
        drive::ending(&self.machine, self.max_steps).filter(|ending| !matches!(ending, Ending::Waiting))
    }

    pub fn is_paused(&self) -> bool {
        self.run.is_some() && self.ending().is_none()
    }

    /// Lets `look` see the machine as it was before the run.
    pub fn before_run<R>(&mut self, look: impl FnOnce(&mut L::Machine) -> R) -> R {
        let Some(run) = &self.run else { return look(&mut self.machine) };
        let now = self.machine.snapshot();
        self.machine.restore(&run.before);
        let seen = look(&mut self.machine);
        self.machine.restore(&now);
        seen
    }

    /// Sets out for a look at `step`, and gives the state to come back to. `None` if there is no run.
    pub fn leave_for(&mut self, step: u64) -> Option<Saved<L>> {
        let (history, now) = (&mut self.run.as_mut()?.history, self.machine.snapshot());
        self.machine.arm(&[]);
        history.rewind(&mut self.machine, step);
        Some(now)
    }

    /// Goes on for up to `fuel` steps, and stops where one of `traps` is hit.
    pub fn advance(&mut self, traps: &[Trap], fuel: u64) {
        let goal = self.step().saturating_add(fuel).min(self.max_steps.unwrap_or(u64::MAX));
        self.machine.arm(traps);
        self.run.iter_mut().for_each(|run| run.history.advance(&mut self.machine, goal));
    }

    /// Goes on for up to `fuel` steps, and says whether that makes it `step` or the end.
    pub fn approach(&mut self, step: u64, fuel: u64) -> bool {
        let moves = self.run.as_mut().is_some_and(|run| run.history.replay(&mut self.machine, step, fuel));
        !moves || self.step() >= step
    }

    fn travel(&mut self) -> Option<Travel<'_, L>> {
        let Self { machine, run, breakpoints, skipped, max_steps, .. } = self;
        let Run { history, checked, .. } = run.as_mut()?;
        Some(Travel {
            machine,
            history,
            is_entry: checked.is_entry,
            breakpoints,
            skipped,
            last_step: max_steps.unwrap_or(u64::MAX),
        })
    }

    /// Sets out on a movement, which [`Self::resume`] makes. `None` if there is no run.
    pub fn go(&mut self, movement: Movement) -> Option<()> {
        let frame = std::mem::take(&mut self.frame);
        self.journey = Some(self.travel()?.set_out(movement, frame));
        Some(())
    }

    /// Goes on for up to `fuel` steps or a hundredth of a second, and gives the stop if the movement has come to one.
    pub fn resume(&mut self, mut fuel: u64) -> Option<Stop> {
        let (Some(mut journey), until) = (self.journey.take(), (self.clock)() + Duration::from_millis(10))
        else {
            return Some(Stop::Arrived);
        };
        self.frame = 0;
        while fuel > 0 {
            let from = self.step();
            if let Some(stop) = self.travel()?.proceed(&mut journey, fuel) {
                let is_over = self.ending().is_some();
                self.run.iter_mut().for_each(|run| run.has_ended |= is_over);
                self.journey = matches!(stop, Stop::Asks).then_some(journey);
                return Some(stop);
            }
            fuel = fuel.saturating_sub(self.step().saturating_sub(from).max(1));
            if (self.clock)() > until {
                break;
            }
        }
        self.journey = Some(journey);
        None
    }

    /// Lets the movement that is under way heed the breakpoints as they are now.
    pub fn rearm(&mut self) {
        let journey = self.journey.take();
        journey
            .as_ref()
            .zip(self.travel())
            .into_iter()
            .for_each(|(journey, mut travel)| travel.rearm(journey));
        self.journey = journey;
    }

    /// Ends the movement that is under way.
    pub fn interrupt(&mut self) {
        self.journey
            .take()
            .zip(self.travel())
            .into_iter()
            .for_each(|(journey, mut travel)| travel.break_off(journey));
    }

    /// What the last step changed, with the skipped steps that followed it, as far as those led to `first` or later.
    pub fn changes(&mut self, first: u64) -> Vec<Change<L::Term>> {
        self.travel().map(|mut travel| travel.changes(first)).unwrap_or_default()
    }

    pub fn step(&self) -> u64 {
        self.machine.steps()
    }
}
