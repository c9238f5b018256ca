//! Taking steps: many at a time where nothing can happen, and one at a time where something might.

use std::rc::Rc;

use super::Machine;
use super::code::{Code, Instruction, operands};
use super::store::{Plan, Store, Word};
use super::thread::{Frame, Runner, Thread};
use super::traps::Arrival;
use crate::calculus::Recorder;
use crate::calculus::drive::Effort;
use crate::calculus::options::{limit, too_many_calls};
use crate::calculus::{Ending, Engine, Trap, Traps, integer};
use crate::languages::substitution::literal::{ending, is_error};
use crate::languages::substitution::{Calculus, Term};
use crate::syntax::Diagnostic;

/// The rule of the next step and how to take it, or why there is none.
pub type Decision<C> = Result<(&'static str, Effect<C>), Ending>;

pub enum Effect<C: Calculus> {
    /// The instruction knows.
    Execute,
    /// The literal rules found this value for the redex.
    Finish(Term<C>),
    /// They turn the whole term into this error.
    Fail(Term<C>),
}

impl<C: Calculus> Machine<C> {
    pub(super) fn advance_to(&mut self, goal: u64) {
        let mut effort = Effort::default();
        while self.steps() < goal && self.next.is_ok() && !(self.sprint(goal - 1) && self.stops()) {
            // What the literal rules work out, such as a product of large integers, may take long.
            let is_slow = !matches!(self.next, Ok((_, Effect::Execute)));
            self.step();
            if self.stops()
                || effort.is_spent_after(if is_slow { 4 + integer::bytes_in_use() / 8 } else { 1 })
            {
                break;
            }
        }
    }

    fn stops(&self) -> bool {
        self.next.is_err() || self.traps.iter().any(|trap| self.hits(trap))
    }

    /// Runs the thread up to `last_step`, or until `stops` says so before an instruction.
    fn run_until(
        &mut self,
        last_step: u64,
        mut stops: impl FnMut(&Code<C>, Frame, &Thread<Word<C>>) -> bool,
    ) {
        let (options, code) = (C::options(&self.program), &self.code);
        let runner = Runner::<C> {
            program: &self.program,
            instructions: &code.instructions,
            targets: &code.targets,
            store: Rc::make_mut(&mut self.run.store),
            last_step,
            most_calls: options.calls(),
            most_values: options.fields(),
        };
        runner.run(&mut self.run.thread, |at, thread| stops(code, at, thread));
    }

    /// Takes steps in bulk up to `last_step`, or until one might hit a trap, and says whether it took any.
    fn sprint(&mut self, last_step: u64) -> bool {
        let before = self.steps();
        if self.traps.is_empty() {
            self.run_until(last_step, |_, _, _| false);
        } else {
            let depths =
                self.traps.iter().map(|trap| if let Trap::Depth(most) = trap { most + 1 } else { 0 });
            let floor = depths.max().unwrap_or(0);
            let mut trapped = std::mem::take(&mut self.trapped);
            trapped.extend((trapped.len()..self.code.points.len()).map(|pc| self.may_trap(pc)));
            // `settle` makes the return that leaves the floor, and so notes its value.
            self.run_until(last_step, |code, at, thread| {
                let returns = matches!(code.instructions[at.pc], Instruction::Return);
                trapped[at.pc] || thread.callers.len() < floor + usize::from(returns && floor > 0)
            });
            self.trapped = trapped;
        }
        let moved = self.steps() > before;
        if moved {
            self.run.last_rule = None;
            self.run.arrivals.clear();
            self.settle();
        }
        moved
    }

    fn step(&mut self) {
        let Ok((rule, effect)) = std::mem::replace(&mut self.next, Err(Ending::Value)) else { return };
        let (pc, after) = (self.run.thread.at.pc, self.steps() + 1);
        self.run.last_rule = Some(rule);
        self.run.arrivals.clear();
        match effect {
            Effect::Execute => {
                if let Instruction::Call { .. } = self.code.instructions[pc] {
                    self.make_room();
                }
                let mut has_begun = false;
                self.run_until(after, |_, _, _| std::mem::replace(&mut has_begun, true));
            }
            Effect::Finish(value) => {
                let operands = self.code.site_at(pc).map_or(0, |site| operands(&site.term));
                if let Some(word) = self.store_value(&value) {
                    self.run.thread.replace(operands, word);
                    self.run.thread.at.pc += 1;
                    self.make_room();
                }
            }
            Effect::Fail(error) => self.run.error = Some(error),
        }
        self.run.thread.steps = after;
        self.settle();
    }

    /// Only at steps that a sprint would stop at too: a replay must collect at the same ones.
    fn make_room(&mut self) {
        if self.run.store.is_full() {
            C::Store::collect(&mut self.run.store, &mut self.run.thread.stack, C::options(&self.program));
        }
    }

    /// The word for a result of the literal rules: an operand's part, or a new constant.
    fn store_value(&mut self, value: &Term<C>) -> Option<Word<C>> {
        value.word().or_else(|| match self.run.store.plan(value) {
            Plan::Constant(word) => Some(word),
            Plan::Build(constructor) => Some(Rc::make_mut(&mut self.run.store).build(&constructor, &[])),
            _ => None,
        })
    }

    /// Goes on to the next redex, which takes no step, and decides what happens there.
    pub(super) fn settle(&mut self) {
        if self.run.error.is_none() {
            let (mut arrivals, mut returns) =
                (std::mem::take(&mut self.run.arrivals), std::mem::take(&mut self.run.returns));
            returns.clear();
            self.run_until(0, |code, at, thread| {
                arrivals.extend(Arrival::of(code, at, thread));
                if matches!(code.instructions[at.pc], Instruction::Return) && !thread.callers.is_empty() {
                    returns.push(thread.top(1)[0]);
                }
                false
            });
            (self.run.arrivals, self.run.returns) = (arrivals, returns);
        }
        self.next = self.decide();
    }

    pub(super) fn decide(&mut self) -> Decision<C> {
        let (thread, store) = (&self.run.thread, &self.run.store);
        let pc = thread.at.pc;
        if let Some(error) = &self.run.error {
            return Err(ending(error).unwrap_or(Ending::Value));
        }
        let Some(site) = self.code.site_at(pc) else { return Err(Ending::Value) };
        if let Some(limit) = self.limit() {
            return Err(Ending::Limit(limit.at(&site.term.span)));
        }
        let known = match &self.code.instructions[pc] {
            Instruction::Compute { primitive, operands } => {
                store.compute(&self.program, primitive, thread.top(*operands)).map(|(rule, _)| rule)
            }
            Instruction::Choose { cases, .. } => {
                cases.iter().find(|(case, _)| Some(case) == thread.stack.last()).map(|(_, rule)| *rule)
            }
            Instruction::Call { rule, operands, .. } => {
                self.code.targets.get(&(pc, store.dispatch(thread.top(*operands)))).map(|_| *rule)
            }
            _ => None,
        };
        known.map_or_else(|| self.consult_the_rules(), |rule| Ok((rule, Effect::Execute)))
    }

    /// The limit that the next step would pass.
    fn limit(&self) -> Option<Diagnostic> {
        let (thread, options) = (&self.run.thread, C::options(&self.program));
        match self.code.instructions[thread.at.pc] {
            Instruction::Call { is_tail: false, .. } if thread.callers.len() >= options.calls() => {
                Some(too_many_calls(options.calls()))
            }
            Instruction::Call { is_tail: false, operands, .. }
                if thread.stack.len() - operands > options.fields() =>
            {
                Some(limit(options.fields(), ("value", " in the calls in progress"), "max-heap"))
            }
            _ => self.run.store.crowded(options),
        }
    }

    /// For a redex that its instruction cannot settle: a first call, a rare case, or one that is stuck.
    fn consult_the_rules(&mut self) -> Decision<C> {
        let redex = self.redex().ok_or(Ending::Value)?;
        let (rule, result) = C::contract(&self.program, &redex, &mut Recorder::default())?;
        let Some(callee) = C::callee(&self.program, &redex) else {
            return Ok((rule, if is_error(&result) { Effect::Fail(result) } else { Effect::Finish(result) }));
        };
        let (thread, store) = (&self.run.thread, &self.run.store);
        let entry = self.code.entry(store, Some(callee), &callee.variables, &callee.body);
        self.code.targets.insert((thread.at.pc, store.dispatch(thread.top(redex.parts().len()))), entry);
        Ok((rule, Effect::Execute))
    }
}
