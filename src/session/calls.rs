//! The tree of a run's calls. It is found by a replay, which stops only where a listed call starts or ends.

use super::{Core, Value};
use crate::calculus::{Call, Describe, Ending, Engine, Inspect, Look, Moment, Trap};

pub const MOST_CALLS: usize = 500;
/// How far the tree looks into a run that has not come so far yet.
const MOST_STEPS: u64 = 200_000_000;

#[derive(Default)]
pub struct CallTree {
    /// In the order in which the calls start.
    pub rows: Vec<CallRow>,
    /// Whether the run makes more calls than the tree may have.
    pub is_cut: bool,
    /// The step at which the replay gave up, if a call was still going on.
    pub gave_up: Option<u64>,
}

pub struct CallRow {
    /// The number of rows that it is inside.
    pub depth: usize,
    pub call: Call<Value>,
    /// `None` if it has ended by an exception, or has not ended.
    pub result: Option<Value>,
    pub from: Moment,
    pub until: Option<Moment>,
}

pub struct Survey {
    tree: CallTree,
    /// The rows whose calls are in progress, each with the machine's depth. After a tail call, two have the same.
    open: Vec<(usize, usize)>,
    last_step: u64,
}

impl Survey {
    /// For a run that is at `step`.
    pub fn up_to(step: u64) -> Self {
        Self { tree: CallTree::default(), open: Vec::new(), last_step: step.max(MOST_STEPS) }
    }
}

impl<L: Describe> Core<L> {
    /// Goes on for up to `fuel` steps, and gives the tree once it is complete.
    pub fn survey_on(&mut self, survey: &mut Survey, fuel: u64) -> Option<CallTree> {
        let Survey { tree, open, last_step } = survey;
        let can_go_on =
            self.debugger.ending().is_none() && !matches!(self.debugger.machine.next(), Err(Ending::Waiting));
        let is_far = self.debugger.step() >= *last_step;
        if !can_go_on || is_far || tree.is_cut && open.is_empty() {
            return Some(CallTree {
                gave_up: (can_go_on && is_far).then_some(*last_step),
                ..std::mem::take(tree)
            });
        }
        let leaving = open.last().and_then(|(_, depth)| depth.checked_sub(1)).map(Trap::Depth);
        let traps: Vec<Trap> = leaving.into_iter().chain((!tree.is_cut).then_some(Trap::Call)).collect();
        self.debugger.advance(&traps, fuel.min(*last_step - self.debugger.step()));

        let machine = &self.debugger.machine;
        let (step, stops) = (machine.steps(), machine.passed_stops());
        if let Some((call, depth)) = machine.entered().zip(machine.body_reached()) {
            tree.is_cut = tree.rows.len() == MOST_CALLS;
            if !tree.is_cut {
                let (call, from) = (self.seen().call(call), Moment { step, back: stops });
                tree.rows.push(CallRow { depth: open.len(), call, result: None, from, until: None });
                open.push((tree.rows.len() - 1, depth));
            }
        }
        for back in (0..=stops).rev() {
            self.debugger.machine.look(Look::Back(back));
            let machine = &self.debugger.machine;
            while let Some((row, depth)) = open.pop_if(|(_, depth)| *depth > machine.depth()) {
                tree.rows[row].result = machine.returned(depth).map(|value| self.seen().value(&value));
                tree.rows[row].until = Some(Moment { step, back });
            }
        }
        None
    }
}
