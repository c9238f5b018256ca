//! The stack, and what each instruction does to it.

use rustc_hash::FxHashMap;

use super::code::{Instruction, Pc};
use super::store::{Store, Word};
use crate::languages::substitution::Calculus;

/// A body in progress. From `base` up, the stack has its arguments and then the finished parts of the forms around
/// `pc`. A caller's `pc` stays at its call.
#[derive(Clone, Copy)]
pub struct Frame {
    pub pc: Pc,
    pub base: usize,
}

#[derive(Clone)]
pub struct Thread<W> {
    pub stack: Vec<W>,
    pub callers: Vec<Frame>,
    pub at: Frame,
    pub steps: u64,
}

impl<W> Thread<W> {
    pub fn new(entry: Pc, stack: Vec<W>) -> Self {
        Self { stack, callers: Vec::new(), at: Frame { pc: entry, base: 0 }, steps: 0 }
    }

    #[inline(always)]
    pub fn top(&self, count: usize) -> &[W] {
        &self.stack[self.stack.len() - count..]
    }

    /// Puts `result` in the place of the `count` values on top.
    #[inline(always)]
    pub fn replace(&mut self, count: usize, result: W) {
        self.stack.truncate(self.stack.len() - count);
        self.stack.push(result);
    }

    /// The frames from the innermost out, each with the height of the stack up to which it reaches.
    pub fn frames(&self) -> impl Iterator<Item = (Frame, usize)> {
        let frames = std::iter::once(&self.at).chain(self.callers.iter().rev());
        frames.scan(self.stack.len(), |top, frame| Some((*frame, std::mem::replace(top, frame.base))))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.stack[..]) + size_of_val(&self.callers[..])
    }
}

/// All that running a thread takes.
pub struct Runner<'a, C: Calculus> {
    pub program: &'a C::Program,
    pub instructions: &'a [Instruction<C>],
    pub targets: &'a FxHashMap<(Pc, u32), Pc>,
    pub store: &'a mut C::Store,
    /// No step is taken once there have been this many.
    pub last_step: u64,
    pub most_calls: usize,
    pub most_values: usize,
}

impl<C: Calculus> Runner<'_, C> {
    /// Carries out instructions until one is a step too many or needs more care, or until `stops` says so before one.
    #[inline(never)]
    pub fn run(self, thread: &mut Thread<Word<C>>, mut stops: impl FnMut(Frame, &Thread<Word<C>>) -> bool) {
        let Self { program, instructions, targets, store, last_step, most_calls, most_values } = self;
        // As locals, these stay in registers.
        let (Frame { mut pc, mut base }, mut steps) = (thread.at, thread.steps);
        while !stops(Frame { pc, base }, thread) {
            // Half of all instructions only push a value, and a test costs less than the jump of a `match`.
            if let Instruction::Local(slot) = instructions[pc] {
                let mut value = thread.stack[base + slot];
                pc += 1;
                // As in `this.f`, where the variable need not go by way of the stack.
                if let Instruction::Compute { primitive, operands: 1 } = &instructions[pc]
                    && steps < last_step
                    && !stops(Frame { pc, base }, thread)
                    && let Some((_, result)) = store.compute(program, primitive, &[value])
                {
                    (value, pc, steps) = (result, pc + 1, steps + 1);
                }
                thread.stack.push(value);
                continue;
            }
            match &instructions[pc] {
                Instruction::Constant(word) => thread.stack.push(*word),
                Instruction::Build { constructor, parts } => {
                    let value = store.build(constructor, thread.top(*parts));
                    thread.replace(*parts, value);
                }
                Instruction::Jump(to) => pc = *to - 1,
                Instruction::Return => {
                    let Some(caller) = thread.callers.pop() else { break };
                    thread.replace(thread.stack.len() - base, thread.top(1)[0]);
                    Frame { pc, base } = caller;
                }
                Instruction::Compute { primitive, operands } if steps < last_step => {
                    let Some((_, result)) = store.compute(program, primitive, thread.top(*operands)) else {
                        break;
                    };
                    thread.replace(*operands, result);
                    steps += 1;
                }
                Instruction::Choose { cases, otherwise, is_result } if steps < last_step => {
                    let Some(case) = cases.iter().position(|(case, _)| *case == thread.top(1)[0]) else {
                        break;
                    };
                    if case == 0 || !is_result {
                        thread.stack.pop();
                    }
                    if case == 1 {
                        pc = *otherwise - 1;
                    }
                    steps += 1;
                }
                Instruction::Call { operands, is_tail, last, .. }
                    if steps < last_step && !store.is_full() =>
                {
                    let (first, dispatch) =
                        (thread.stack.len() - operands, store.dispatch(thread.top(*operands)));
                    let entry = match last.get() {
                        Some((seen, entry)) if seen == dispatch => entry,
                        _ => {
                            let Some(&entry) = targets.get(&(pc, dispatch)) else { break };
                            last.set(Some((dispatch, entry)));
                            entry
                        }
                    };
                    if *is_tail {
                        // It leaves no context, so it takes over its caller's frame.
                        (0..*operands)
                            .for_each(|index| thread.stack[base + index] = thread.stack[first + index]);
                        thread.stack.truncate(base + operands);
                    } else if thread.callers.len() < most_calls && first <= most_values {
                        thread.callers.push(Frame { pc, base });
                        base = first;
                    } else {
                        break;
                    }
                    (pc, steps) = (entry - 1, steps + 1);
                }
                _ => break,
            }
            pc += 1;
        }
        (thread.at, thread.steps) = (Frame { pc, base }, steps);
    }
}
