//! What the fast loop can do at once.

use crate::calculus::integer::Operator;
use crate::languages::jinja::extensions::numbers::Numeric;
use crate::languages::jinja::heap::{Divisor, Word};
use crate::syntax::Name;

/// A slot that the fast loop can reach. It sees a frame as an array that every such index fits, and so checks none.
pub type Register = u16;
pub const WINDOW: usize = 1 << Register::BITS;

#[derive(Clone, Copy)]
pub struct Instruction {
    pub work: Work,
    pub steps: u32,
    pub next: u32,
}

/// A register or a constant. No constant is an object, so the word for one stands for a register.
#[derive(Clone, Copy)]
pub struct Source(pub Word);

impl Source {
    pub fn of(register: Register) -> Self {
        Self(Word::object(register.into()))
    }

    pub fn register(self) -> Option<Register> {
        self.0.as_object().map(|index| index as Register)
    }
}

/// The usual operators have forms of their own, and again with a constant `k` on the right.
#[derive(Clone, Copy)]
pub enum Work {
    /// Left to `step.rs`.
    Single,
    Nothing,
    /// The end of a route.
    Turn,
    Copy {
        to: Register,
        from: Register,
    },
    Load {
        to: Register,
        k: Word,
    },
    /// An assignment that goes on at `skip`, without its step, if it is the variable's first.
    Initialise {
        to: Register,
        from: Source,
        skip: u32,
    },
    Add {
        to: Register,
        a: Register,
        b: Register,
    },
    AddK {
        to: Register,
        a: Register,
        k: Word,
    },
    Sub {
        to: Register,
        a: Register,
        b: Register,
    },
    Mul {
        to: Register,
        a: Register,
        b: Register,
    },
    MulK {
        to: Register,
        a: Register,
        k: Word,
    },
    /// `Mul`, and then `Add` or `Sub` of that product.
    MulAdd {
        to: Register,
        a: Register,
        product: Register,
        factors: [Register; 2],
        subtracts: bool,
    },
    /// `Math.sqrt`, which is one instruction of the processor.
    Root(Register),
    DivK {
        to: Register,
        a: Register,
        k: Divisor,
    },
    RemK {
        to: Register,
        a: Register,
        k: Divisor,
    },
    Binary {
        operator: Operator,
        to: Register,
        a: Source,
        b: Source,
    },
    Convert {
        to: Register,
        from: Register,
        numeric: Numeric,
    },
    // Each of these eight goes on at `otherwise` if its test fails.
    IfLess {
        a: Register,
        b: Register,
        otherwise: u32,
    },
    /// `Length` and `IfLess` in one.
    IfBelowLength {
        a: Register,
        to: Register,
        array: Register,
        otherwise: u32,
    },
    /// `a := a + by`, and then `IfLess` or `IfBelowLength`: the end of a turn of a loop, and the start of the next.
    Count {
        a: Register,
        by: Source,
        bound: Source,
        otherwise: u32,
    },
    CountCells {
        a: Register,
        by: Source,
        to: Register,
        array: Register,
        otherwise: u32,
    },
    IfLessK {
        a: Register,
        k: Word,
        otherwise: u32,
    },
    IfSame {
        a: Register,
        b: Register,
        otherwise: u32,
    },
    IfSameK {
        a: Register,
        k: Word,
        otherwise: u32,
    },
    /// `GetCell` and `IfSameK` in one.
    IfCellIs {
        to: Register,
        array: Register,
        index: Register,
        k: Word,
        otherwise: u32,
    },
    New {
        to: Register,
        layout: u32,
    },
    /// If it fails, it has taken `steps`, and throws at the point `at`.
    Cast {
        to: Register,
        from: Register,
        class: Name,
        at: u32,
        steps: u16,
    },
    Get {
        to: Register,
        object: Register,
        index: u32,
    },
    Set {
        object: Register,
        index: u32,
        from: Source,
    },
    Call {
        receiver: Register,
        window: Register,
        selector: u32,
        resume: u32,
    },
    Return(Source),
    /// At the point that the instruction goes on at.
    Throw(Register),
    NewArray {
        to: Register,
        layout: u32,
        length: Source,
    },
    Length {
        to: Register,
        array: Register,
    },
    GetCell {
        to: Register,
        array: Register,
        index: Register,
    },
    GetCellK {
        to: Register,
        array: Register,
        index: Word,
    },
    SetCell {
        array: Register,
        index: Register,
        from: Register,
    },
    SetCellK {
        array: Register,
        index: Word,
        from: Source,
    },
    SetCellToK {
        array: Register,
        index: Register,
        k: Word,
    },
    GetStatic {
        to: Register,
        cell: u32,
    },
    SetStatic {
        cell: u32,
        from: Source,
    },
    CallStatic {
        window: Register,
        selector: u32,
        resume: u32,
    },
}

impl Work {
    /// The register of its own frame that it writes, or the first of two.
    pub fn target(self) -> Option<Register> {
        use Work::*;
        match self {
            Copy { to, .. }
            | Load { to, .. }
            | Initialise { to, .. }
            | Add { to, .. }
            | AddK { to, .. }
            | Sub { to, .. }
            | Mul { to, .. }
            | MulK { to, .. }
            | MulAdd { to, .. }
            | Root(to)
            | DivK { to, .. }
            | RemK { to, .. }
            | Binary { to, .. }
            | Convert { to, .. }
            | IfBelowLength { to, .. }
            | IfCellIs { to, .. }
            | New { to, .. }
            | Cast { to, .. }
            | Get { to, .. }
            | NewArray { to, .. }
            | Length { to, .. }
            | GetCell { to, .. }
            | GetCellK { to, .. }
            | GetStatic { to, .. } => Some(to),
            Count { a, .. } | CountCells { a, .. } => Some(a),
            Single | Nothing | Turn | Return(_) | Throw(_) | Call { .. } | CallStatic { .. } => None,
            IfLess { .. } | IfLessK { .. } | IfSame { .. } | IfSameK { .. } => None,
            Set { .. } | SetCell { .. } | SetCellK { .. } | SetCellToK { .. } | SetStatic { .. } => None,
        }
    }
}
