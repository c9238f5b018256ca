//! The state of a run apart from the heap: a stack of frames, and a point in the code.

use std::collections::VecDeque;
use std::rc::Rc;

use super::code::{Code, Pc, Reference, SiteId};
use super::stops::{Kept, Stop};
use crate::calculus::{Binding, Look};
use crate::languages::jinja::ast::{Addr, Binder, Value};
use crate::languages::jinja::heap::Word;
use crate::languages::jinja::program::Field;
use crate::languages::jinja::rules::Rule;
use crate::syntax::{Map, Name, Span};

#[derive(Clone, Default)]
pub struct Thread {
    /// The frames of all calls, each overlapping the arguments in its caller's.
    pub slots: Vec<Word>,
    /// Where each call goes back to. Only the first `at.depth` count, but an exception leaves the others for its trace.
    pub callers: Vec<Caller>,
    pub at: Position,
    pub thrown: Option<Thrown>,
    pub steps: u64,
    /// The variables of the store, in the first slots.
    pub globals: Rc<[Rc<Binder>]>,
    /// Those of a large store that this run does not name, each with its rank.
    pub parked: Map<(usize, Rc<Binder>, Option<Value>)>,
    /// The variables that an unchecked program assigned without declaring them.
    pub strays: Vec<(Name, Value)>,
    pub last: Taken,
    pub look: Look,
    /// `main` as it was just before it ended.
    pub kept: Option<Rc<Kept>>,
    /// The address of the first object that the run makes.
    pub first_address: Addr,
    /// Where the latest exception was thrown. A handler that asks at once still finds the calls around it in `callers`.
    pub latest_throw: Position,
    /// The calls in which the latest exceptions were made, newest first.
    pub traces: VecDeque<(Addr, Rc<[Pc]>)>,
}

#[derive(Clone, Copy, Default)]
pub struct Position {
    pub pc: Pc,
    /// Where the frame starts.
    pub base: usize,
    /// The number of calls in progress.
    pub depth: usize,
}

/// A call in progress, with the site that it is at.
pub type Frame = (Position, Option<SiteId>);

#[derive(Clone, Copy, Default)]
pub struct Caller {
    /// The point after the call.
    pub resume: u32,
    pub base: u32,
}

/// The term is `throw addr a` put into `site`.
#[derive(Clone, Copy)]
pub struct Thrown {
    pub address: Addr,
    pub site: Option<SiteId>,
    pub origin: Position,
}

/// The last step, and what followed it without a step.
#[derive(Clone, Default)]
pub struct Taken {
    pub rule: Option<Rule>,
    /// If it was one of many taken at once, `events` has only those that a trap asked for.
    pub in_bulk: bool,
    pub events: Vec<Event>,
    /// The stops by line that were passed on the way to the next redex.
    pub stops: Vec<Stop>,
}

#[derive(Clone)]
pub enum Event {
    // A static method without parameters may be entered and left in one step, so these three have the depth of their call.
    Line(Span, usize),
    Entered(Pc, usize),
    Returned {
        value: Value,
        depth: usize,
        from: Pc,
    },
    /// `main` has come to its last brace. Only a breakpoint stops there, since the end of the run shows the same.
    Closed(Span),
    Raised(Addr),
    Allocated(Addr),
    Assigned {
        name: Name,
        binding: Binding,
        old: Option<Value>,
        new: Value,
        at: Span,
    },
    Written {
        address: Addr,
        index: usize,
        old: Value,
        at: Span,
    },
    WrittenStatic {
        field: Field,
        old: Value,
        at: Span,
    },
    Printed(String),
}

/// Where a variable's value is kept.
#[derive(Clone, Copy, PartialEq)]
pub enum Home {
    /// Counted from the bottom of the stack.
    Slot(usize),
    Stray(Name),
}

impl Thread {
    /// `from`, and then the call in each frame around it.
    pub fn positions(&self, from: Position) -> impl Iterator<Item = Position> {
        let calls = self.callers[..from.depth.min(self.callers.len())].iter().enumerate().rev();
        let outer = calls.map(|(depth, caller)| Position {
            pc: caller.resume as Pc - 1,
            base: caller.base as usize,
            depth,
        });
        [from].into_iter().chain(outer)
    }

    /// The call that the present one comes from.
    pub fn caller(&self) -> Option<Position> {
        self.positions(self.at).nth(1)
    }

    /// From the innermost.
    pub fn frames<'a>(&'a self, code: &'a Code) -> impl Iterator<Item = Frame> {
        (0..=self.at.depth).map(|frame| self.frame(code, frame))
    }

    /// The one with `frame` calls inside it.
    pub fn frame(&self, code: &Code, frame: usize) -> Frame {
        let site = self.thrown.map_or(code.points[self.at.pc].site, |thrown| thrown.site);
        self.frame_around(code, (self.at, site), frame)
    }

    /// The same, counted from another `innermost` frame.
    pub fn frame_around(&self, code: &Code, innermost: Frame, frame: usize) -> Frame {
        let depth = innermost.0.depth.saturating_sub(frame);
        let Some(call) = self.callers.get(depth).filter(|_| depth < innermost.0.depth) else {
            return innermost;
        };
        let at = Position { pc: call.resume as Pc - 1, base: call.base as usize, depth };
        (at, code.context_at(at.pc))
    }

    /// Where it is, or where the exception that is on its way was thrown.
    pub fn deepest(&self) -> Position {
        self.thrown.map_or(self.at, |thrown| thrown.origin)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.slots[..]) + size_of_val(&self.callers[..]) + size_of_val(&self.last.events[..])
    }

    /// The number of slots that hold something of use.
    pub fn top(&self, code: &Code) -> usize {
        let top = |at: Position| at.base + code.body_at(at.pc).slots;
        top(self.at).max(top(self.deepest())).min(self.slots.len())
    }

    /// A free variable binds dynamically: to the innermost block of its name in any caller, or else in the store.
    pub fn home(&self, code: &Code, variable: &Reference) -> (Home, Binding) {
        if let Some(slot) = variable.slot {
            return (
                Home::Slot(self.at.base + slot),
                Binding { depth: self.at.depth, declared: variable.declared.clone() },
            );
        }
        let name = variable.named.name;
        let in_block = self.frames(code).find_map(|(at, site)| {
            let (binder, slot) = code.blocks(site).find(|(binder, _)| binder.name.name == name)?;
            Some((
                Home::Slot(at.base + slot?),
                Binding { depth: at.depth, declared: Some(binder.name.span.clone()) },
            ))
        });
        in_block.unwrap_or_else(|| {
            let global = self.globals.iter().position(|global| global.name.name == name);
            (global.map_or(Home::Stray(name), Home::Slot), Binding { depth: 0, declared: None })
        })
    }
}
