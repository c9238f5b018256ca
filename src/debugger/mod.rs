//! Moving through a run, in both directions, for any language.

mod breakpoints;
mod history;
#[cfg(test)]
mod tests;
mod travel;

pub use breakpoints::{Breakpoints, Hit};
use history::{History, Saved};
use travel::Travel;
pub use travel::{Movement, Stop};

use crate::calculus::{Change, Checked, Ending, Engine, Language, Machine};
use crate::drive::{self, Monitor, Unwatched};

pub struct Debugger<L: Language> {
    pub machine: L::Machine,
    /// The latest run, paused or over.
    pub run: Option<Run<L>>,
    pub breakpoints: Breakpoints<L>,
    /// The rules that stepping passes over.
    pub skipped: Vec<&'static str>,
    pub max_steps: Option<u64>,
}

pub struct Run<L: Language> {
    pub main: L::Main,
    pub checked: Checked<L>,
    /// The heap and the variables as it found them.
    before: Saved<L>,
    history: History<L>,
}

impl<L: Language> Debugger<L> {
    pub fn new(program: &L::Program, max_steps: Option<u64>) -> Self {
        Self {
            machine: L::Machine::new(program),
            run: None,
            breakpoints: Breakpoints::new(),
            skipped: Vec::new(),
            max_steps,
        }
    }

    /// Begins a run from the present heap and variables, paused at step 0.
    pub fn start(&mut self, main: L::Main, checked: Checked<L>) {
        self.run = None;
        let before = self.machine.snapshot();
        self.machine.start(&checked);
        self.run = Some(Run { main, checked, before, history: History::new(&mut self.machine) });
    }

    /// Undoes the run, and gives its main expression.
    pub fn abort(&mut self) -> Option<L::Main> {
        let run = self.run.take()?;
        self.machine.restore(&run.before);
        Some(run.main)
    }

    /// Why the run is over, if it is.
    pub fn ending(&self) -> Option<Ending> {
        drive::ending(&self.machine, self.max_steps)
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

    fn travel<'a>(&'a mut self, monitor: &'a mut dyn Monitor) -> Option<Travel<'a, L>> {
        let Self { machine, run, breakpoints, skipped, max_steps } = self;
        Some(Travel {
            machine,
            history: &mut run.as_mut()?.history,
            breakpoints,
            skipped,
            last_step: max_steps.unwrap_or(u64::MAX),
            monitor,
        })
    }

    /// `None` if there is no run.
    pub fn go(&mut self, movement: Movement, monitor: &mut dyn Monitor) -> Option<Stop> {
        self.travel(monitor).map(|mut travel| travel.go(movement))
    }

    /// What the last step changed, with the skipped steps that followed it.
    pub fn changes(&mut self) -> Vec<Change<L::Term>> {
        self.travel(&mut Unwatched).map(|mut travel| travel.changes()).unwrap_or_default()
    }

    pub fn step(&self) -> u64 {
        self.machine.steps()
    }
}
