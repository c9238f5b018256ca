//! The fast loop. An instruction either does all of its steps or changes nothing: on anything unusual (`null`, an
//! overflow, a full stack, a method not met before) the loop ends, and `step.rs` takes the next step.

use super::code::Pc;
use super::fuse::{Instruction, Register, Source, WINDOW, Work};
use super::heap::{Heap, Word};
use super::thread::{Caller, Position, Thread};
use crate::calculus::integer::Operator;

const CACHED_CALLS: usize = 2048;

pub struct Fast {
    /// One for each point.
    pub instructions: Vec<Instruction>,
    /// The entry that a class and a selector led to, at an index that mixes the two.
    calls: Box<[(u64, u32); CACHED_CALLS]>,
}

struct Frame<'a>(&'a mut [Word; WINDOW]);

impl<'a> Frame<'a> {
    fn at(slots: &'a mut [Word], base: usize) -> Option<Self> {
        slots.get_mut(base..)?.first_chunk_mut().map(Self)
    }

    fn get(&self, register: Register) -> Word {
        self.0[usize::from(register)]
    }

    fn set(&mut self, register: Register, word: Word) {
        self.0[usize::from(register)] = word;
    }

    fn read(&self, source: Source) -> Word {
        match source {
            Source::Register(register) => self.get(register),
            Source::Constant(narrow) => Word::widen(narrow),
        }
    }
}

fn call_key(layout: u32, selector: u32) -> (usize, u64) {
    let index = layout.wrapping_mul(67).wrapping_add(selector) as usize % CACHED_CALLS;
    (index, u64::from(layout) << 32 | u64::from(selector))
}

impl Fast {
    pub fn new() -> Self {
        Self { instructions: Vec::new(), calls: Box::new([(u64::MAX, 0); CACHED_CALLS]) }
    }

    pub fn remember_call(&mut self, layout: u32, selector: u32, entry: Pc) {
        let (index, key) = call_key(layout, selector);
        self.calls[index] = (key, entry as u32);
    }

    /// Takes fewer than `budget` steps, none of them back to a depth below `floor`, and says how many.
    pub fn run(&self, thread: &mut Thread, heap: &mut Heap, budget: u64, floor: usize) -> u64 {
        let Position { mut pc, mut base, mut depth } = thread.at;
        let (slots, callers, instructions) =
            (&mut thread.slots[..], &mut thread.callers[..], &self.instructions[..]);
        let Some(mut frame) = Frame::at(slots, base) else { return 0 };
        let mut fuel = budget;

        macro_rules! or_stop {
            ($attempt:expr) => {
                match $attempt {
                    Some(found) => found,
                    None => break,
                }
            };
        }

        while let Some(instruction) = instructions.get(pc).filter(|next| u64::from(next.steps) < fuel) {
            let mut next = instruction.next;
            match instruction.work {
                Work::Single => break,
                Work::Nothing => {}
                Work::Copy { to, from } => frame.set(to, frame.get(from)),
                Work::Load { to, k } => frame.set(to, k),
                Work::Initialise { to, from, skip } => {
                    if frame.get(to) == Word::UNSET {
                        (next, fuel) = (skip, fuel + 1);
                    }
                    frame.set(to, frame.read(from));
                }
                Work::Add { to, a, b } => frame.set(to, or_stop!(frame.get(a).plus(frame.get(b)))),
                Work::AddK { to, a, k } => frame.set(to, or_stop!(frame.get(a).plus(k))),
                Work::Sub { to, a, b } => frame.set(to, or_stop!(frame.get(a).minus(frame.get(b)))),
                Work::Mul { to, a, b } => frame.set(to, or_stop!(frame.get(a).times(frame.get(b)))),
                Work::MulK { to, a, k } => frame.set(to, or_stop!(frame.get(a).times(k))),
                Work::DivK { to, a, k } => frame.set(to, or_stop!(frame.get(a).quotient(k))),
                Work::RemK { to, a, k } => frame.set(to, or_stop!(frame.get(a).remainder(k))),
                Work::Binary { operator, to, a, b } => {
                    frame.set(to, or_stop!(binary(operator, frame.read(a), frame.read(b))))
                }
                Work::IfLess { a, b, otherwise } => {
                    branch(or_stop!(frame.get(a).is_less(frame.get(b))), &mut next, otherwise)
                }
                Work::IfLessK { a, k, otherwise } => {
                    branch(or_stop!(frame.get(a).is_less(k)), &mut next, otherwise)
                }
                Work::IfSame { a, b, otherwise } => {
                    branch(or_stop!(frame.get(a).is_same(frame.get(b))), &mut next, otherwise)
                }
                Work::IfSameK { a, k, otherwise } => branch(frame.get(a) == k, &mut next, otherwise),
                Work::New { to, layout } => frame.set(to, or_stop!(heap.try_new(layout))),
                Work::Cast { to, from, class } => {
                    let word = frame.get(from);
                    let fits = |object| {
                        heap.class_at(object).name == class || heap.class_at(object).is_subclass_of(class)
                    };
                    frame.set(to, or_stop!(word.as_object().is_none_or(fits).then_some(word)));
                }
                Work::Get { to, object, index } => {
                    frame.set(to, heap.word_at(or_stop!(frame.get(object).as_object()), index as usize));
                }
                Work::Set { object, index, from } => {
                    or_stop!(heap.try_set(
                        or_stop!(frame.get(object).as_object()),
                        index as usize,
                        frame.read(from)
                    ));
                }
                Work::Call { receiver, window, selector } => {
                    let this = frame.get(receiver);
                    let (index, key) = call_key(heap.layout_at(or_stop!(this.as_object())), selector);
                    let (_, entry) = or_stop!(Some(self.calls[index]).filter(|(cached, _)| *cached == key));
                    *or_stop!(callers.get_mut(depth)) = Caller { resume: next, base: base as u32 };
                    frame = or_stop!(Frame::at(slots, base + usize::from(window)));
                    frame.set(0, this);
                    (next, base, depth) = (entry, base + usize::from(window), depth + 1);
                }
                Work::Return(result) => {
                    let caller = *or_stop!(callers.get(depth.wrapping_sub(1)).filter(|_| depth > floor));
                    frame.set(0, frame.read(result));
                    frame = or_stop!(Frame::at(slots, caller.base as usize));
                    (next, base, depth) = (caller.resume, caller.base as usize, depth - 1);
                }
            }
            fuel -= u64::from(instruction.steps);
            pc = next as Pc;
        }
        thread.at = Position { pc, base, depth };
        budget - fuel
    }
}

/// A real jump, which the processor can predict. As a conditional move, the next instruction would wait for the test.
#[inline(always)]
fn branch(holds: bool, next: &mut u32, otherwise: u32) {
    if !holds {
        *next = std::hint::black_box(otherwise);
    }
}

#[inline(always)]
fn binary(operator: Operator, a: Word, b: Word) -> Option<Word> {
    match operator {
        Operator::Add => a.plus(b),
        Operator::Sub => a.minus(b),
        Operator::Mul => a.times(b),
        Operator::Div => a.quotient(b),
        Operator::Rem => a.remainder(b),
        Operator::Eq => a.is_same(b).map(Word::truth),
        Operator::Ne => a.is_same(b).map(|same| Word::truth(!same)),
        Operator::Lt => a.is_less(b).map(Word::truth),
        Operator::Gt => b.is_less(a).map(Word::truth),
        Operator::Le => b.is_less(a).map(|greater| Word::truth(!greater)),
        Operator::Ge => a.is_less(b).map(|less| Word::truth(!less)),
    }
}
