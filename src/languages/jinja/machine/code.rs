//! Flat code, with one point for each step that the paper takes.
//!
//! Within a method, the evaluation context is fixed by the point and by the operands computed so far. So each point
//! names a *site*: the forms around it, and where their finished operands are. That is enough to read the term back.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::{Binder, FieldName, Term, Type, Value};
use crate::languages::jinja::extensions;
use crate::languages::jinja::program::Method;
use crate::languages::jinja::rules::Rule;
use crate::syntax::{Name, Named, Span};

pub type Pc = usize;
/// An index into the frame of a call: `this`, the parameters, and then variables and intermediate values.
pub type Slot = usize;
pub type SiteId = usize;

/// All that was compiled so far. Methods are added when they are first called, and nothing is ever changed.
#[derive(Default)]
pub struct Code {
    pub points: Vec<Point>,
    pub sites: Vec<Site>,
    /// In the order of their entries.
    pub bodies: Vec<Body>,
    /// The entry of each method, by its class and name.
    pub entries: FxHashMap<(Name, Name), Pc>,
    /// A small number for each method name.
    pub selectors: FxHashMap<Name, u32>,
}

pub struct Body {
    pub entry: Pc,
    pub slots: usize,
    /// `None` for a main expression.
    pub method: Option<Rc<Method>>,
}

pub struct Point {
    pub op: Op,
    /// The term here is `hole` put into `site`.
    pub site: Option<SiteId>,
    pub hole: Hole,
}

#[derive(Clone)]
pub enum Hole {
    /// A redex without operands: `new C`, `V` or a loop.
    Redex(Term),
    /// The last operand of the site's form, which is then the redex.
    Value(Operand),
}

/// Where a value is. A variable that cannot change before it is used stays where it is, so RedVar moves nothing.
#[derive(Clone, PartialEq)]
pub enum Operand {
    Slot(Slot),
    Const(Value),
}

/// One level of an evaluation context.
pub struct Site {
    pub form: Form,
    pub outer: Option<SiteId>,
    /// For `[]; e`, where `e` starts. For `try [] catch`, where the handler starts.
    pub then: Pc,
    /// The innermost `try` at or around this site, and the steps that an exception takes to get there. Without one,
    /// the steps that it takes to leave the body.
    pub handler: Option<SiteId>,
    pub unwinding: u64,
}

pub enum Form {
    /// Subterm `index` of `term` is under evaluation. The first few are finished in `first`, and any other `i` in `free + i`.
    Part { term: Term, index: usize, first: Vec<Operand>, free: Slot },
    /// The body of a block. Without a slot, the variable is known to have no value yet.
    Block { variable: Rc<Binder>, slot: Option<Slot>, span: Span },
}

/// A variable as a body uses it. It has no slot if it is free there, and is then looked for in the callers.
#[derive(Clone)]
pub struct Reference {
    pub named: Named,
    pub slot: Option<Slot>,
    pub declared: Option<Span>,
}

#[expect(clippy::enum_variant_names, reason = "BinOp is the paper's name")]
pub enum Op {
    // These take no step.
    /// Evaluation comes to a line.
    Line(Span, Arrival),
    /// Leaves a variable of a `main` in Java. The first time, it keeps them all for the view of the ended run.
    Keep,
    Jump(Pc),
    Move {
        from: Operand,
        to: Slot,
    },
    /// Enters a block.
    Clear(Slot),
    /// The block of this variable has reached its initialised form, with the value already in the slot.
    Initialised(Reference),
    Halt,
    /// Leaves a static method that has no parameters, and so no block.
    Leave(Operand),

    // These take no step if their operand lets them.
    /// `throw addr a` is final.
    Throw(Operand),
    /// Where the context is `{V:T; []; e}`, `V := v` is the initialised form unless `V` has a value. `seq` is that `;`.
    LAss {
        variable: Reference,
        from: Operand,
        seq: Option<SiteId>,
    },

    New {
        class: Name,
        layout: Option<u32>,
        to: Slot,
    },
    Cast {
        target: Type,
        from: Operand,
        to: Slot,
    },
    /// A division is followed by the two points of `throw new DivisionByZero`.
    BinOp {
        operator: Operator,
        left: Operand,
        right: Operand,
        to: Slot,
    },
    Var {
        variable: Reference,
        to: Slot,
    },
    FAcc {
        object: Operand,
        field: FieldName,
        to: Slot,
    },
    FAss {
        object: Operand,
        field: FieldName,
        from: Operand,
    },
    /// The callee's frame starts at `window`, where the arguments already are and where the result will be.
    Call {
        receiver: Operand,
        method: Name,
        selector: u32,
        window: Slot,
        arguments: usize,
    },
    /// It is followed by the two points of `throw new C` for each of its exceptions. A call's frame starts at `to`.
    Extension {
        form: extensions::Form,
        operands: Vec<Operand>,
        to: Slot,
        /// The layout of a new array, the cell of a static field, or the selector of a static method.
        id: Option<u32>,
    },
    /// Leaves a block.
    Block(Slot),
    /// Leaves the block of `this` or of the first parameter, and with it the call.
    Return(Operand),
    Cond {
        test: Operand,
        otherwise: Pc,
    },
    /// RedSeq, RedWhile or RedTry, which only change the term.
    Plain(Rule),
}

/// How evaluation comes to a line.
#[derive(Clone, Copy, PartialEq)]
pub enum Arrival {
    Start,
    /// Back to the head of a loop.
    Turn,
    /// To the last brace of a method.
    Close,
}

impl Code {
    pub fn body_at(&self, pc: Pc) -> &Body {
        &self.bodies[self.bodies.partition_point(|body| body.entry <= pc) - 1]
    }

    pub fn selector(&mut self, name: Name) -> u32 {
        let next = self.selectors.len() as u32;
        *self.selectors.entry(name).or_insert(next)
    }

    /// `site` and those around it, outwards.
    pub fn around(&self, site: Option<SiteId>) -> impl Iterator<Item = &Site> {
        std::iter::successors(site.map(|id| &self.sites[id]), |site| site.outer.map(|id| &self.sites[id]))
    }

    /// The variables of the blocks at and around `site`, innermost first.
    pub fn blocks(&self, site: Option<SiteId>) -> impl Iterator<Item = (&Rc<Binder>, Option<Slot>)> {
        self.around(site).filter_map(|site| match &site.form {
            Form::Block { variable, slot, .. } => Some((variable, *slot)),
            Form::Part { .. } => None,
        })
    }

    /// The context of the redex at `pc`.
    pub fn context_at(&self, pc: Pc) -> Option<SiteId> {
        match &self.points[pc] {
            Point { site: Some(site), hole: Hole::Value(_), .. } => self.sites[*site].outer,
            point => point.site,
        }
    }
}

impl Site {
    pub fn span(&self) -> &Span {
        match &self.form {
            Form::Part { term, .. } => &term.span,
            Form::Block { span, .. } => span,
        }
    }
}

/// Where an operator goes on when it has a result.
pub fn after_operator(operator: Operator, pc: Pc) -> Pc {
    pc + if matches!(operator, Operator::Div | Operator::Rem) { 3 } else { 1 }
}

/// Where `form` at `pc` goes on to throw `class`, or else when it has a result.
pub fn after_extension(form: &extensions::Form, pc: Pc, class: Option<Name>) -> Pc {
    pc + 1 + 2 * form.exceptions().iter().take_while(|own| Some(**own) != class.map(Name::as_str)).count()
}
