//! Where the machine stops for the debugger.

use std::rc::Rc;

use super::Machine;
use super::code::{Code, Pc};
use super::read_back::Bound;
use super::store::Word;
use super::thread::{Frame, Thread};
use crate::calculus::{Checked, Inspect, Trap, Traps};
use crate::languages::substitution::{Calculus, Routine};
use crate::syntax::Diagnostic;

/// Evaluation came to the start of a body or of a line. If there is no redex after that, the call is over before the
/// machine can stop, so its arguments are kept here.
#[derive(Clone)]
pub struct Arrival<W> {
    pub pc: Pc,
    pub depth: usize,
    arguments: Vec<W>,
}

impl<W: Copy> Arrival<W> {
    /// Every body starts with a line.
    pub fn of<C: Calculus>(code: &Code<C>, at: Frame, thread: &Thread<W>) -> Option<Self> {
        (!code.points[at.pc].lines.is_empty()).then(|| {
            let variables = code.body_at(at.pc).routine.as_ref().map_or(0, |routine| routine.variables.len());
            Self {
                pc: at.pc,
                depth: thread.callers.len(),
                arguments: thread.stack[at.base..][..variables].into(),
            }
        })
    }
}

fn nothing_changes<C: Calculus>() -> Diagnostic {
    Diagnostic::usage(format!("there is nothing to watch: {} has no assignment", C::ABOUT.title))
}

impl<C: Calculus> Machine<C> {
    /// The routine whose body starts at `pc`.
    pub(super) fn starting_at(&self, pc: Pc) -> Option<&Rc<Routine<C>>> {
        let body = self.code.body_at(pc);
        body.routine.as_ref().filter(|_| body.code.start == pc)
    }

    /// Whether coming to `pc` hits `trap`.
    fn is_set_at(&self, trap: &Trap, pc: Pc) -> bool {
        match trap {
            Trap::Enter { class, name } => self
                .starting_at(pc)
                .is_some_and(|routine| routine.owner == *class && routine.name.name == *name),
            Trap::Call => self.starting_at(pc).is_some(),
            Trap::Line { source, line } => {
                self.code.points[pc].lines.contains(line) && self.code.body_at(pc).span.source.name == *source
            }
            _ => false,
        }
    }

    /// Whether the steps around `pc` must be taken singly.
    pub(super) fn may_trap(&self, pc: Pc) -> bool {
        self.traps.iter().any(|trap| matches!(trap, Trap::Rule(_)) || self.is_set_at(trap, pc))
    }

    fn arrival(&self, trap: &Trap) -> Option<&Arrival<Word<C>>> {
        self.run.arrivals.iter().find(|arrival| self.is_set_at(trap, arrival.pc))
    }

    /// The call in which `trap` has just been hit.
    pub(super) fn call_at(&self, trap: &Trap) -> Option<Bound<'_, C>> {
        let arrival = self.arrival(trap)?;
        Some((self.code.body_at(arrival.pc).routine.as_ref()?, &arrival.arguments))
    }

    /// The call that a breakpoint has stopped in, if that is over already.
    pub(super) fn returned_call(&self) -> Option<Bound<'_, C>> {
        let is_over = |trap: &&Trap| self.arrival(trap).is_some_and(|arrival| arrival.depth > self.depth());
        self.call_at(self.breakpoints.iter().find(is_over)?)
    }

    /// The routine in which `trap` stops.
    pub(super) fn routine_at(&mut self, trap: &Trap) -> Option<Rc<Routine<C>>> {
        match trap {
            Trap::Enter { class, name } => C::routine(&self.program, *class, *name).ok(),
            Trap::Line { source, line } => {
                let (_, pc) = self.line_from(source, *line)?;
                self.code.body_at(pc).routine.clone()
            }
            _ => None,
        }
    }

    /// The first line of `source` from `line` on that has code, and a point on it.
    fn line_from(&mut self, source: &str, line: usize) -> Option<(usize, Pc)> {
        let reaches = |routine: &&Rc<Routine<C>>| {
            let span = &routine.body.span;
            span.source.name == source && span.source.line_at(span.range().end) >= line
        };
        let first =
            C::routines(&self.program).filter(reaches).min_by_key(|routine| routine.span.range().start);
        let entry =
            first.map(|first| self.code.entry(&self.run.store, Some(first), &first.variables, &first.body));
        let main = self.run.thread.callers.first().unwrap_or(&self.run.thread.at).pc;
        let bodies = entry.into_iter().chain([main]).map(|pc| self.code.body_at(pc));
        let points = bodies.filter(|body| body.span.source.name == source).flat_map(|body| body.code.clone());
        let lines = points.flat_map(|pc| self.code.points[pc].lines.iter().map(move |line| (*line, pc)));
        lines.filter(|(found, _)| *found >= line).min()
    }
}

impl<C: Calculus> Traps<C> for Machine<C> {
    fn locate(&mut self, trap: Trap) -> Result<Trap, Diagnostic> {
        let title = C::ABOUT.title;
        match trap {
            Trap::Enter { class, name } => Ok(Trap::Enter {
                class: C::routine(&self.program, class, name).map_err(Diagnostic::without_rule)?.owner,
                name,
            }),
            Trap::Line { source, line } => match self.line_from(&source, line) {
                Some((line, _)) => Ok(Trap::Line { source, line }),
                None => Err(Diagnostic::usage(format!(
                    "there is no code at or after line {line} of `{source}`"
                ))
                .help(
                    "a line can stop the run if it is in a body, or in the expression that is being debugged",
                )),
            },
            Trap::Overflow => Err(Diagnostic::usage(format!("nothing overflows in {title}"))
                .help("only Java's `int` and `long` have a fixed width")),
            Trap::Throw(_) => Err(Diagnostic::usage(format!("{title} has no `throw`"))
                .help("a run that goes wrong ends there, and `:back` shows the step before")),
            Trap::New(_) => Err(Diagnostic::usage(format!("no step of {title} allocates: it has no heap"))),
            Trap::Variable { .. } | Trap::Static { .. } | Trap::Field { .. } => Err(nothing_changes::<C>()),
            Trap::Call | Trap::Rule(_) | Trap::Depth(_) => Ok(trap),
        }
    }

    fn watch(&mut self, _place: &Checked<C>) -> Result<Trap, Diagnostic> {
        Err(nothing_changes::<C>())
    }

    fn arm(&mut self, traps: &[Trap]) {
        if !traps.is_empty() {
            self.breakpoints = traps.to_vec();
        }
        if self.traps != traps {
            (self.traps, self.trapped) = (traps.to_vec(), Vec::new());
        }
    }

    fn hits(&self, trap: &Trap) -> bool {
        match trap {
            Trap::Depth(most) => self.depth() <= *most,
            Trap::Rule(name) => self.next.as_ref().is_ok_and(|(rule, _)| rule == name),
            _ => self.arrival(trap).is_some(),
        }
    }
}
