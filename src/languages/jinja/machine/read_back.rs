//! The paper's term, context and locals, read back from the machine when someone looks.

use std::rc::Rc;

use super::Machine;
use super::code::{Form, Hole, Op, Operand, Pc, Site};
use super::step::Action;
use super::thread::{Frame, Home, Position};
use crate::calculus::{Focus, Inspect};
use crate::languages::jinja::ast::{Binder, Expr, Kind, Term, Value};
use crate::languages::jinja::congruence;
use crate::languages::jinja::rules::Rule;
use crate::languages::jinja::small_step::{Locals, rebind};
use crate::syntax::Span;

/// A variable in scope, in the frame at `at`.
pub struct Variable<'a> {
    pub binder: &'a Rc<Binder>,
    pub value: Option<Value>,
    pub at: Position,
    pub is_global: bool,
}

impl Machine {
    /// What is in the innermost site, and whether that is the redex itself.
    fn hole(&self) -> (Term, bool) {
        match (&self.thread.thrown, &self.code.points[self.thread.at.pc].hole) {
            (Some(thrown), _) => (Expr::thrown(thrown.address), false),
            (None, Hole::Redex(redex)) => (Rc::new((**redex).clone()), true),
            (None, Hole::Value(operand)) => (self.term_in(self.thread.at, operand), false),
        }
    }

    pub(super) fn term_in(&self, at: Position, operand: &Operand) -> Term {
        Expr::val(self.read_in(at, operand))
    }

    /// The form of `site` with its finished operands, and with `inner` in its hole.
    fn plug(&self, at: Position, site: &Site, inner: Term) -> Term {
        match &site.form {
            Form::Block { variable, slot, span } => match self.slot_value(at, *slot) {
                Some(v) => Expr::initialised(variable, Expr::val(v), inner, span),
                None => Expr::new(Kind::Block(variable.clone(), inner), span),
            },
            Form::Part { term, index, first, free } => {
                term.map_children(|i, unevaluated| match first.get(i) {
                    _ if i == *index => inner.clone(),
                    _ if i > *index => unevaluated.clone(),
                    Some(first) => self.term_in(at, first),
                    None => self.term_in(at, &Operand::Slot(free + i)),
                })
            }
        }
    }

    pub(super) fn read_back(&self, calls: usize) -> Focus<Term> {
        self.read_back_without(0, calls)
    }

    /// Leaves out the contexts of the innermost `omitted` calls.
    pub(super) fn read_back_without(&self, omitted: usize, calls: usize) -> Focus<Term> {
        let (mut term, is_redex) = self.hole();
        let mut spine: Vec<Term> = is_redex.then(|| term.clone()).into_iter().collect();
        let mut ends = Vec::new();
        // The main expression comes with the outermost call.
        let depth = self.thread.at.depth;
        let frames = if calls >= depth { depth + 1 } else { calls };
        for (at, site) in self.thread.frames(&self.code).take(frames) {
            for site in self.code.around(site.filter(|_| ends.len() >= omitted)) {
                term = self.plug(at, site, term);
                spine.push(term.clone());
            }
            ends.push(spine.len());
        }
        spine.reverse();
        let calls = ends.into_iter().map(|end| spine.len() - end).collect();
        Focus { term, spine, calls, hidden_calls: depth + 1 - frames }
    }

    pub(super) fn congruences(&self) -> Vec<Rule> {
        let assigned = match &self.next {
            Ok((_, Action::Assign(variable, _))) => Some(self.thread.home(&self.code, variable).0),
            _ => None,
        };
        let sites = self
            .thread
            .frames(&self.code)
            .flat_map(|(at, site)| self.code.around(site).map(move |site| (at, site)));
        let mut rules = Vec::new();
        for (at, site) in sites.skip(usize::from(!self.hole().1)) {
            match &site.form {
                Form::Block { slot, .. } if self.slot_value(at, *slot).is_some() => {
                    rules.push(Rule::InitBlockRed)
                }
                Form::Block { slot: Some(slot), .. } if assigned == Some(Home::Slot(at.base + slot)) => {
                    rules.push(Rule::BlockRedSome)
                }
                Form::Block { .. } => rules.push(Rule::BlockRedNone),
                Form::Part { term, index, .. } => {
                    if let Some(before) =
                        congruence::first_argument(&term.kind).and_then(|first| index.checked_sub(first))
                    {
                        rules.push(Rule::ListRed1);
                        rules.extend(std::iter::repeat_n(Rule::ListRed2, before));
                    }
                    rules.extend(congruence::at(&term.kind, *index).map(|(rule, _)| rule));
                }
            }
        }
        rules.reverse();
        rules
    }

    /// The variables of `calls` calls from `frame` outwards, of the main expression and of the store, innermost first.
    pub(super) fn in_scope(&self, frame: usize, calls: usize) -> impl Iterator<Item = Variable<'_>> {
        let frames = (frame..self.depth()).take(calls).chain([self.depth()]);
        frames.flat_map(|frame| self.blocks_of(self.seen_frame(frame))).chain(self.globals())
    }

    pub(super) fn blocks_of(&self, (at, site): Frame) -> impl Iterator<Item = Variable<'_>> {
        self.code.blocks(site).map(move |(binder, slot)| Variable {
            binder,
            value: self.seen_value(at, binder, slot),
            at,
            is_global: false,
        })
    }

    pub(super) fn globals(&self) -> impl Iterator<Item = Variable<'_>> {
        let at = Position::default();
        let global = move |(slot, binder)| Variable {
            binder,
            value: self.slot_value(at, Some(slot)),
            at,
            is_global: true,
        };
        self.thread.globals.iter().enumerate().map(global)
    }

    /// `l` at the redex.
    pub(super) fn locals_at_redex(&self) -> Locals {
        // Only an unchecked program can read a variable of its caller.
        let calls = if self.program.options.unchecked { usize::MAX } else { 1 };
        let mut store: Locals = self.thread.strays.iter().cloned().collect();
        let depth = self.thread.at.depth;
        let frames = (0..depth).take(calls).chain([depth]).map(|frame| self.thread.frame(&self.code, frame));
        let in_blocks = frames.flat_map(|(at, site)| {
            self.code.blocks(site).map(move |(binder, slot)| (binder, self.slot_value(at, slot)))
        });
        let variables: Vec<_> = in_blocks.chain(self.globals().map(|own| (own.binder, own.value))).collect();
        for (binder, value) in variables.into_iter().rev() {
            rebind(&mut store, binder.name.name, value);
        }
        store
    }

    /// Where the frame at `at` is in its source.
    pub(super) fn span_at(&self, at: Position) -> Option<Span> {
        self.jump_target(at).cloned().or_else(|| self.span_of(at.pc))
    }

    pub(super) fn span_of(&self, pc: Pc) -> Option<Span> {
        let point = &self.code.points[pc];
        match (&point.hole, &point.op) {
            (Hole::Redex(redex), _) if redex.span.known().is_some() => Some(redex.span.clone()),
            (_, Op::Halt) => None,
            _ => self.code.around(point.site).find_map(|site| site.span().known().cloned()),
        }
    }

    /// Where the jump leads that is under way in the frame at `at`, if there is one.
    pub(super) fn jump_target(&self, at: Position) -> Option<&Span> {
        let mut blocks = self.code.blocks(self.code.points[at.pc].site);
        blocks.find_map(|(flag, slot)| {
            flag.target().filter(|_| self.slot_value(at, slot) == Some(Value::Bool(false)))
        })
    }
}
