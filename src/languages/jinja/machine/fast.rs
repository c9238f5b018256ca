//! The fast loop. An instruction either does all of its steps or changes nothing: on anything unusual (`null`, an
//! overflow, a full stack, a method not met before) the loop ends, and `step.rs` takes the next step.

use super::calls::{Calls, STATIC};
use super::code::{Code, Pc};
use super::detours::Detour;
use super::instruction::{Register, Source, WINDOW, Work};
use super::routes::{Leg, Route};
use super::thread::{Caller, Thread};
use crate::calculus::integer::Operator;
use crate::languages::jinja::heap::{Heap, Word};
use crate::languages::jinja::program::Program;

/// What the loop works on. It takes fewer steps than it has `fuel`, and none of them back to a depth below `floor`. It
/// catches exceptions and calls built-in methods only if it is given the `code`.
pub struct Sprint<'a> {
    pub thread: &'a mut Thread,
    pub heap: &'a mut Heap,
    pub program: &'a Program,
    pub code: Option<&'a Code>,
    pub integers: Width,
    pub floor: usize,
    pub fuel: u64,
}

/// What an operation on integers does beyond 32 bits.
#[derive(Clone, Copy, PartialEq)]
pub enum Width {
    Unbounded,
    /// It is left to a single step, for the warning or a breakpoint.
    Watched,
    Wrapping,
}

pub(super) struct Frame<'a>(&'a mut [Word; WINDOW]);

impl<'a> Frame<'a> {
    pub(super) fn at(slots: &'a mut [Word], base: usize) -> Option<Self> {
        slots.get_mut(base..)?.first_chunk_mut().map(Self)
    }

    pub(super) fn get(&self, register: Register) -> Word {
        self.0[usize::from(register)]
    }

    pub(super) fn set(&mut self, register: Register, word: Word) {
        self.0[usize::from(register)] = word;
    }

    pub(super) fn read(&self, source: Source) -> Word {
        source.register().map_or(source.0, |register| self.get(register))
    }
}

impl Sprint<'_> {
    /// Follows `legs`, and then whatever `routes` it has the fuel for. False if it ends at a step that it cannot take.
    pub fn follow<'r>(&mut self, mut legs: &'r [Leg], routes: &'r [Route], calls: &Calls) -> bool {
        let dash = if self.integers == Width::Unbounded { Self::dash::<false> } else { Self::dash::<true> };
        while let Some(leg) = dash(self, &mut legs, routes, calls) {
            match self.detour(leg, calls) {
                Some(Detour::Done) => legs = legs.element_offset(leg).map_or(&[], |index| &legs[index + 1..]),
                Some(Detour::Caught) => break,
                None => {
                    (self.thread.at.pc, self.fuel) = (leg.at as Pc, self.fuel - u64::from(leg.before));
                    return false;
                }
            }
        }
        true
    }

    /// Gives the first leg that it leaves undone, which is one of `legs` as they are by then. It calls no function: one
    /// call in the loop makes a browser keep the loop's variables in memory.
    #[inline(never)]
    fn dash<'r, const JAVA: bool>(
        &mut self,
        legs: &mut &'r [Leg],
        routes: &'r [Route],
        calls: &Calls,
    ) -> Option<&'r Leg> {
        let (Thread { slots, callers, at, .. }, heap) = (&mut *self.thread, &mut *self.heap);
        let Some(mut frame) = Frame::at(slots, at.base) else { return legs.first() };
        'run: loop {
            for leg in *legs {
                macro_rules! or_stop {
                    ($attempt:expr) => {
                        match $attempt {
                            Some(found) => found,
                            None => {
                                std::hint::cold_path();
                                return Some(leg);
                            }
                        }
                    };
                }
                // Leaves the route for `target`, so many `steps` from its start.
                macro_rules! leave {
                    ($target:expr, $steps:expr) => {{
                        (at.pc, self.fuel) = ($target as Pc, self.fuel - u64::from($steps));
                        *legs = &routes.get(at.pc).filter(|route| route.steps < self.fuel)?.legs;
                        continue 'run;
                    }};
                }
                macro_rules! branch {
                    ($test:expr, $otherwise:expr) => {
                        if ($test) != leg.holds {
                            leave!($otherwise, leg.after)
                        }
                    };
                }
                macro_rules! call {
                    ($layout:expr, $selector:expr, $window:expr, $resume:expr) => {{
                        let entry = or_stop!(calls.entry($layout, $selector));
                        *or_stop!(callers.get_mut(at.depth)) =
                            Caller { resume: $resume, base: at.base as u32 };
                        frame = or_stop!(Frame::at(slots, at.base + usize::from($window)));
                        (at.base, at.depth) = (at.base + usize::from($window), at.depth + 1);
                        entry
                    }};
                }
                macro_rules! object {
                    ($register:expr) => {
                        or_stop!(frame.get($register).as_object())
                    };
                }
                match leg.work {
                    Work::Single | Work::New { .. } | Work::NewArray { .. } | Work::Throw(_) => {
                        return Some(leg);
                    }
                    Work::Nothing => {}
                    Work::Turn => leave!(leg.next, leg.after),
                    Work::Copy { to, from } => frame.set(to, frame.get(from)),
                    Work::Load { to, k } => frame.set(to, k),
                    Work::Initialise { to, from, skip } => {
                        let is_first = frame.get(to) == Word::UNSET;
                        frame.set(to, frame.read(from));
                        if is_first {
                            leave!(skip, leg.after - 1)
                        }
                    }
                    Work::Add { to, a, b } => {
                        frame.set(to, or_stop!(frame.get(a).plus::<JAVA>(frame.get(b))))
                    }
                    Work::AddK { to, a, k } => frame.set(to, or_stop!(frame.get(a).plus::<JAVA>(k))),
                    Work::Sub { to, a, b } => {
                        frame.set(to, or_stop!(frame.get(a).minus::<JAVA>(frame.get(b))))
                    }
                    Work::Mul { to, a, b } => {
                        frame.set(to, or_stop!(frame.get(a).times::<JAVA>(frame.get(b))))
                    }
                    Work::MulK { to, a, k } => frame.set(to, or_stop!(frame.get(a).times::<JAVA>(k))),
                    Work::MulAdd { to, a, product, factors: [x, y], subtracts } => {
                        let (a, b) = (frame.get(a), or_stop!(frame.get(x).times::<JAVA>(frame.get(y))));
                        let sum = or_stop!(if subtracts { a.minus::<JAVA>(b) } else { a.plus::<JAVA>(b) });
                        frame.set(product, b);
                        frame.set(to, sum)
                    }
                    Work::Root(to) => frame.set(to, or_stop!(frame.get(to).root())),
                    Work::DivK { to, a, k } => frame.set(to, or_stop!(frame.get(a).divided(k)).0),
                    Work::RemK { to, a, k } => frame.set(to, or_stop!(frame.get(a).divided(k)).1),
                    Work::Binary { operator, to, a, b } => {
                        frame.set(to, or_stop!(binary::<JAVA>(operator, frame.read(a), frame.read(b))))
                    }
                    Work::Convert { to, from, numeric } => {
                        frame.set(to, or_stop!(frame.get(from).converted::<JAVA>(numeric)))
                    }
                    Work::IfLess { a, b, otherwise } => {
                        branch!(or_stop!(frame.get(a).is_less::<JAVA>(frame.get(b))), otherwise)
                    }
                    Work::IfBelowLength { a, to, array, otherwise } => {
                        let length = or_stop!(heap.try_word(object!(array), 0));
                        let is_below = or_stop!(frame.get(a).is_less::<JAVA>(length));
                        frame.set(to, length);
                        branch!(is_below, otherwise)
                    }
                    Work::Count { a, by, bound, otherwise } => {
                        let sum = or_stop!(frame.get(a).plus::<JAVA>(frame.read(by)));
                        let is_below = or_stop!(sum.is_less::<JAVA>(frame.read(bound)));
                        frame.set(a, sum);
                        branch!(is_below, otherwise)
                    }
                    Work::CountCells { a, by, to, array, otherwise } => {
                        let (sum, length) = (
                            or_stop!(frame.get(a).plus::<JAVA>(frame.read(by))),
                            or_stop!(heap.try_word(object!(array), 0)),
                        );
                        let is_below = or_stop!(sum.is_less::<JAVA>(length));
                        frame.set(a, sum);
                        frame.set(to, length);
                        branch!(is_below, otherwise)
                    }
                    Work::IfLessK { a, k, otherwise } => {
                        branch!(or_stop!(frame.get(a).is_less::<JAVA>(k)), otherwise)
                    }
                    Work::IfSame { a, b, otherwise } => {
                        branch!(or_stop!(frame.get(a).is_same(frame.get(b))), otherwise)
                    }
                    Work::IfSameK { a, k, otherwise } => branch!(frame.get(a) == k, otherwise),
                    Work::IfCellIs { to, array, index, k, otherwise } => {
                        let cell = or_stop!(heap.try_cell(object!(array), frame.get(index)));
                        frame.set(to, cell);
                        branch!(cell == k, otherwise)
                    }
                    Work::Cast { to, from, class, .. } => {
                        let is_exact = |word: Word| {
                            word == Word::NULL
                                || word.as_object().is_some_and(|object| heap.class_at(object).name == class)
                        };
                        frame.set(to, or_stop!(Some(frame.get(from)).filter(|word| is_exact(*word))))
                    }
                    Work::Get { to, object, index } => {
                        frame.set(to, or_stop!(heap.try_word(object!(object), index as usize)))
                    }
                    Work::Set { object, index, from } => {
                        or_stop!(heap.try_set(object!(object), index as usize, frame.read(from)))
                    }
                    Work::Length { to, array } => frame.set(to, or_stop!(heap.try_word(object!(array), 0))),
                    Work::GetCell { to, array, index } => {
                        frame.set(to, or_stop!(heap.try_cell(object!(array), frame.get(index))))
                    }
                    Work::GetCellK { to, array, index } => {
                        frame.set(to, or_stop!(heap.try_cell(object!(array), index)))
                    }
                    Work::SetCell { array, index, from } => {
                        or_stop!(heap.try_set_cell(object!(array), frame.get(index), frame.get(from)))
                    }
                    Work::SetCellK { array, index, from } => {
                        or_stop!(heap.try_set_cell(object!(array), index, frame.read(from)))
                    }
                    Work::SetCellToK { array, index, k } => {
                        or_stop!(heap.try_write_cell(object!(array), frame.get(index), k))
                    }
                    Work::GetStatic { to, cell } => frame.set(to, heap.statics.words[cell as usize]),
                    Work::SetStatic { cell, from } => heap.statics.words[cell as usize] = frame.read(from),
                    Work::CallStatic { window, selector, resume } => {
                        let entry = call!(STATIC, selector, window, resume);
                        if entry != leg.next {
                            leave!(entry, leg.after)
                        }
                    }
                    Work::Call { receiver, window, selector, resume } => {
                        let this = frame.get(receiver);
                        let entry = call!(heap.layout_at(object!(receiver)), selector, window, resume);
                        frame.set(0, this);
                        if entry != leg.next {
                            leave!(entry, leg.after)
                        }
                    }
                    Work::Return(result) => {
                        let caller = *or_stop!(
                            callers.get(at.depth.wrapping_sub(1)).filter(|_| at.depth > self.floor)
                        );
                        frame.set(0, frame.read(result));
                        frame = or_stop!(Frame::at(slots, caller.base as usize));
                        (at.base, at.depth) = (caller.base as usize, at.depth - 1);
                        if caller.resume != leg.next {
                            leave!(caller.resume, leg.after)
                        }
                    }
                }
            }
            return None;
        }
    }
}

#[inline(always)]
fn binary<const JAVA: bool>(operator: Operator, a: Word, b: Word) -> Option<Word> {
    match operator {
        Operator::Add => a.plus::<JAVA>(b),
        Operator::Sub => a.minus::<JAVA>(b),
        Operator::Mul => a.times::<JAVA>(b),
        Operator::Div => a.quotient::<JAVA>(b),
        Operator::Rem => a.remainder::<JAVA>(b),
        Operator::Eq => a.is_same(b).map(Word::truth),
        Operator::Ne => a.is_same(b).map(|same| Word::truth(!same)),
        Operator::Lt => a.is_less::<JAVA>(b).map(Word::truth),
        Operator::Gt => b.is_less::<JAVA>(a).map(Word::truth),
        Operator::Le => b.is_less::<JAVA>(a).map(|greater| Word::truth(!greater)),
        Operator::Ge => a.is_less::<JAVA>(b).map(|less| Word::truth(!less)),
        _ => a.bitwise::<JAVA>(operator, b),
    }
}
