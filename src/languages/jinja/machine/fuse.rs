//! Many steps as one instruction, for well-formed programs.
//!
//! Every point gets an instruction that does what the points from there do, up to and including the first real piece of
//! work, and that knows its count of steps. So the fast loop can start and stop anywhere, on the very same state.

use std::rc::Rc;

use super::code::{Code, Op, Operand, Pc, Slot, after_extension, after_operator};
use super::instruction::{Instruction, Register, Source, Work};
use crate::calculus::integer::Operator;
use crate::calculus::options::Assign;
use crate::languages::jinja::ast::{FieldName, Value};
use crate::languages::jinja::extensions::numbers::converted;
use crate::languages::jinja::extensions::{Form, Member};
use crate::languages::jinja::heap::{Divisor, Heap, Word};
use crate::languages::jinja::program::{Method, Program};

/// How far one instruction looks ahead. This keeps fusing linear.
const REACH: usize = 24;

pub struct Fuser<'a> {
    pub code: &'a Code,
    pub program: &'a Program,
    /// Whether a trap needs to see this point taken singly.
    pub trapped: &'a dyn Fn(&Op) -> bool,
}

/// A point, and the steps from the start of the instruction to there.
#[derive(Clone, Copy)]
struct Cursor {
    pc: Pc,
    steps: u32,
}

/// Where the value of a piece of work goes.
enum Sink {
    Slot(Slot),
    Branch { otherwise: Pc },
    Return,
}

impl Cursor {
    fn to(self, pc: Pc, steps: u32) -> Self {
        Self { pc, steps: self.steps + steps }
    }

    fn after(self, steps: u32) -> Self {
        self.to(self.pc + 1, steps)
    }

    fn doing(self, work: Work) -> Instruction {
        Instruction { work, steps: self.steps, next: self.pc as u32 }
    }
}

impl Fuser<'_> {
    pub fn fuse(&self, pc: Pc) -> Instruction {
        let start = Cursor { pc, steps: 0 };
        // Only the checker lets RedVar go untested and a field be found by its index alone.
        if self.program.options.unchecked {
            return start.doing(Work::Single);
        }
        let mut at = self.past_idle(start, true);
        if let Some(branch) = self.known_branch(at) {
            at = self.past_idle(branch, true);
        }
        self.work(at).unwrap_or(at.doing(if at.pc == pc && at.steps == 0 {
            Work::Single
        } else {
            Work::Nothing
        }))
    }

    fn op(&self, at: Cursor) -> Option<&Op> {
        Some(&self.code.points[at.pc].op).filter(|op| !(self.trapped)(op))
    }

    /// Passes the points that change nothing but the term. A value that becomes a variable stays where it is, so only
    /// those that are not following a value may pass `initialisations`.
    fn past_idle(&self, mut at: Cursor, initialisations: bool) -> Cursor {
        for _ in 0..REACH {
            at = match self.op(at) {
                Some(Op::Jump(target)) => at.to(*target, 0),
                Some(Op::Line(..)) => at.after(0),
                Some(Op::Initialised(_)) if initialisations => at.after(0),
                Some(Op::Move { from, to }) if *from == Operand::Slot(*to) => at.after(0),
                Some(Op::Var { variable, to }) if variable.slot == Some(*to) => at.after(1),
                Some(Op::Plain(_) | Op::Block(_)) => at.after(1),
                Some(Op::Cond { test: Operand::Const(Value::Bool(true)), .. }) => at.after(1),
                Some(Op::Cond { test: Operand::Const(Value::Bool(false)), otherwise }) => {
                    at.to(*otherwise, 1)
                }
                _ => break,
            };
        }
        at
    }

    /// `&&` and `||` load a constant only to branch on it.
    fn known_branch(&self, at: Cursor) -> Option<Cursor> {
        let Op::Move { from: Operand::Const(Value::Bool(holds)), to } = self.op(at)? else { return None };
        let (Sink::Branch { otherwise }, then) = self.sink(at.after(0), *to, true) else { return None };
        Some(if *holds { then } else { then.to(otherwise, 0) })
    }

    /// Follows the intermediate value in `slot` to where it is used: a variable, or if `anywhere` a branch or a return.
    fn sink(&self, mut done: Cursor, mut slot: Slot, anywhere: bool) -> (Sink, Cursor) {
        for _ in 0..REACH {
            let (at, value) = (self.past_idle(done, false), Operand::Slot(slot));
            match self.op(at) {
                Some(Op::Move { from, to }) if *from == value => (done, slot) = (at.after(0), *to),
                Some(Op::LAss { variable, from, seq: None })
                    if *from == value && self.program.options.assign == Assign::Unit =>
                {
                    return variable
                        .slot
                        .map_or((Sink::Slot(slot), done), |own| (Sink::Slot(own), at.after(1)));
                }
                Some(Op::Cond { test, otherwise }) if *test == value && anywhere => {
                    return (Sink::Branch { otherwise: *otherwise }, at.after(1));
                }
                Some(Op::Return(result)) if *result == value && anywhere => {
                    return (Sink::Return, at.after(1));
                }
                Some(Op::Leave(result)) if *result == value && anywhere => return (Sink::Return, at),
                _ => break,
            }
        }
        (Sink::Slot(slot), done)
    }

    /// Work that leaves a value in `slot` at `done`, or straight in the variable that it goes to.
    fn producing(
        &self,
        done: Cursor,
        slot: Slot,
        work: impl FnOnce(Register) -> Option<Work>,
    ) -> Option<Instruction> {
        let (Sink::Slot(to), done) = self.sink(done, slot, false) else { return None };
        Some(done.doing(work(register(to)?)?))
    }

    fn work(&self, at: Cursor) -> Option<Instruction> {
        let done = at.after(1);
        match self.op(at)? {
            Op::Move { from, to } => self.copy(at.after(0), from, *to),
            Op::Var { variable, to } if variable.slot != Some(*to) => {
                self.copy(done, &Operand::Slot(variable.slot?), *to)
            }
            Op::Clear(slot) => Some(at.after(0).doing(Work::Load { to: register(*slot)?, k: Word::UNSET })),
            Op::LAss { variable, from, seq: None } => {
                Some(done.doing(transfer(from, register(variable.slot?)?)?))
            }
            Op::LAss { variable, from, seq: Some(seq) } => {
                let skip = self.code.sites[*seq].then as u32;
                Some(done.doing(Work::Initialise {
                    to: register(variable.slot?)?,
                    from: source(from)?,
                    skip,
                }))
            }
            Op::BinOp { operator, left, right, to } => {
                self.binary(at.to(after_operator(*operator, at.pc), 1), *operator, left, right, *to)
            }
            Op::Cond { test, otherwise } => Some(done.doing(is_true(test, *otherwise)?)),
            Op::New { layout, to, .. } => {
                self.producing(done, *to, |to| Some(Work::New { to, layout: (*layout)? }))
            }
            Op::Cast { target, from, to } => self.producing(done, *to, |to| {
                Some(Work::Cast {
                    to,
                    from: in_register(from)?,
                    class: target.class()?,
                    at: at.pc as u32,
                    steps: done.steps as u16,
                })
            }),
            Op::FAcc { object, field, to } => self.producing(done, *to, |to| {
                Some(Work::Get { to, object: in_register(object)?, index: self.index(field)? })
            }),
            Op::FAss { object, field, from } => Some(done.doing(Work::Set {
                object: in_register(object)?,
                index: self.index(field)?,
                from: source(from)?,
            })),
            Op::Call { receiver, selector, window, .. } => Some(done.doing(Work::Call {
                receiver: in_register(receiver)?,
                window: register(*window)?,
                selector: *selector,
                resume: done.pc as u32,
            })),
            Op::Return(result) => Some(done.doing(Work::Return(source(result)?))),
            Op::Leave(result) => Some(at.doing(Work::Return(source(result)?))),
            Op::Throw(from) => Some(at.doing(Work::Throw(in_register(from)?))),
            Op::Extension { form, operands, to, id } => {
                self.extension(at.to(after_extension(form, at.pc, None), 1), form, operands, *to, *id)
            }
            _ => None,
        }
    }

    fn extension(
        &self,
        done: Cursor,
        form: &Form,
        operands: &[Operand],
        to: Slot,
        id: Option<u32>,
    ) -> Option<Instruction> {
        let first = operands.first().and_then(in_register);
        match form {
            Form::NewArray(_) => self.producing(done, to, |to| {
                Some(Work::NewArray { to, layout: id?, length: source(&operands[0])? })
            }),
            Form::ALength => self.producing(done, to, |to| Some(Work::Length { to, array: first? })),
            Form::AAcc => self.producing(done, to, |to| {
                Some(match in_register(&operands[1]) {
                    Some(index) => Work::GetCell { to, array: first?, index },
                    None => Work::GetCellK { to, array: first?, index: constant(&operands[1])? },
                })
            }),
            Form::AAss => Some(done.doing(match (in_register(&operands[1]), in_register(&operands[2])) {
                (Some(index), Some(from)) => Work::SetCell { array: first?, index, from },
                (Some(index), None) => Work::SetCellToK { array: first?, index, k: constant(&operands[2])? },
                (None, _) => Work::SetCellK {
                    array: first?,
                    index: constant(&operands[1])?,
                    from: source(&operands[2])?,
                },
            })),
            Form::SFAcc(_) => self.producing(done, to, |to| Some(Work::GetStatic { to, cell: id? })),
            Form::SFAss(_) => Some(done.doing(Work::SetStatic { cell: id?, from: source(&operands[0])? })),
            Form::SCall(member) if self.is_root(member) => Some(done.doing(Work::Root(register(to)?))),
            Form::SCall(_) => Some(done.doing(Work::CallStatic {
                window: register(to)?,
                selector: id?,
                resume: done.pc as u32,
            })),
            // The fast loop leaves two strings to a single step.
            Form::Same { operator } => self.binary(done, *operator, &operands[0], &operands[1], to),
            Form::Convert(numeric) => self.producing(done, to, |to| match &operands[0] {
                Operand::Slot(_) => Some(Work::Convert { to, from: first?, numeric: *numeric }),
                Operand::Const(v) => {
                    transfer(&Operand::Const(converted(v, *numeric, self.program.options.wraps())?), to)
                }
            }),
            Form::Join { .. } | Form::Print => None,
        }
    }

    fn copy(&self, done: Cursor, from: &Operand, to: Slot) -> Option<Instruction> {
        let direct = match self.sink(done, to, true) {
            (Sink::Return, done) => source(from).map(|from| done.doing(Work::Return(from))),
            (Sink::Branch { otherwise }, done) => is_true(from, otherwise).map(|work| done.doing(work)),
            (Sink::Slot(_), _) => None,
        };
        direct.or_else(|| self.producing(done, to, |to| transfer(from, to)))
    }

    fn binary(
        &self,
        done: Cursor,
        operator: Operator,
        left: &Operand,
        right: &Operand,
        to: Slot,
    ) -> Option<Instruction> {
        if let (Sink::Branch { otherwise }, then) = self.sink(done, to, true)
            && let Some(branch) = comparison(operator, left, right, then, otherwise)
        {
            return Some(branch);
        }
        self.producing(done, to, |to| {
            let special = match (operator, in_register(left), in_register(right)) {
                (Operator::Add, Some(a), Some(b)) => Some(Work::Add { to, a, b }),
                (Operator::Sub, Some(a), Some(b)) => Some(Work::Sub { to, a, b }),
                (Operator::Mul, Some(a), Some(b)) => Some(Work::Mul { to, a, b }),
                (_, Some(a), None) => with_constant(operator, to, a, constant(right)?),
                (Operator::Add | Operator::Mul, None, Some(b)) => {
                    with_constant(operator, to, b, constant(left)?)
                }
                _ => None,
            };
            special.or_else(|| Some(Work::Binary { operator, to, a: source(left)?, b: source(right)? }))
        })
    }

    fn is_root(&self, Member { class, name }: &Member) -> bool {
        let is_native = |method: &Rc<Method>| method.declaration.native.is_some();
        name.name.as_str() == "sqrt" && self.program.sees_method(class.name, name.name).is_some_and(is_native)
    }

    fn index(&self, field: &FieldName) -> Option<u32> {
        self.program.sees_field(field.owner?, field.name.name)?.index.try_into().ok()
    }
}

fn with_constant(operator: Operator, to: Register, a: Register, k: Word) -> Option<Work> {
    match operator {
        Operator::Add => Some(Work::AddK { to, a, k }),
        Operator::Sub => Some(Work::AddK { to, a, k: Word::small(-k.as_small()?)? }),
        Operator::Mul => Some(Work::MulK { to, a, k }),
        Operator::Div => Some(Work::DivK { to, a, k: Divisor::new(k)? }),
        Operator::Rem => Some(Work::RemK { to, a, k: Divisor::new(k)? }),
        _ => None,
    }
}

/// A branch on a comparison, as a test for "less" or "same" with its operands or its ways swapped.
fn comparison(
    operator: Operator,
    left: &Operand,
    right: &Operand,
    then: Cursor,
    otherwise: Pc,
) -> Option<Instruction> {
    use Operator::{Eq, Ge, Gt, Le, Lt, Ne};
    let negated = |negated: Operator| comparison(negated, left, right, then.to(otherwise, 0), then.pc);
    let mirrored = |mirrored: Operator| comparison(mirrored, right, left, then, otherwise);
    let otherwise = otherwise as u32;
    let work = match (operator, in_register(left), in_register(right)) {
        (Ne, ..) => return negated(Eq),
        (Ge, ..) => return negated(Lt),
        (Gt, ..) => return negated(Le),
        (Eq, None, Some(_)) => return mirrored(Eq),
        (Lt, None, Some(_)) => return mirrored(Gt),
        (Le, _, Some(_)) => return mirrored(Ge),
        (Eq, Some(a), Some(b)) => Work::IfSame { a, b, otherwise },
        (Lt, Some(a), Some(b)) => Work::IfLess { a, b, otherwise },
        (Eq, Some(a), None) => Work::IfSameK { a, k: constant(right).filter(|k| k.is_exact())?, otherwise },
        (Lt, Some(a), None) => Work::IfLessK { a, k: constant(right)?, otherwise },
        (Le, Some(a), None) => {
            Work::IfLessK { a, k: constant(right)?.plus::<false>(Word::small(1)?)?, otherwise }
        }
        _ => return None,
    };
    Some(then.doing(work))
}

fn is_true(test: &Operand, otherwise: Pc) -> Option<Work> {
    Some(Work::IfSameK { a: in_register(test)?, k: Word::TRUE, otherwise: otherwise as u32 })
}

fn transfer(from: &Operand, to: Register) -> Option<Work> {
    in_register(from)
        .map(|from| Work::Copy { to, from })
        .or_else(|| Some(Work::Load { to, k: constant(from)? }))
}

fn register(slot: Slot) -> Option<Register> {
    slot.try_into().ok()
}

fn in_register(operand: &Operand) -> Option<Register> {
    if let Operand::Slot(slot) = operand { register(*slot) } else { None }
}

fn constant(operand: &Operand) -> Option<Word> {
    if let Operand::Const(v) = operand { Heap::immediate(v) } else { None }
}

fn source(operand: &Operand) -> Option<Source> {
    in_register(operand).map(Source::of).or_else(|| constant(operand).map(Source))
}
