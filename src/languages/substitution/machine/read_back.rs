//! The paper's term, and the substitution of each call, read back from the machine when someone looks.

use std::rc::Rc;

use super::Machine;
use super::code::operands;
use super::store::Word;
use super::thread::Frame;
use crate::calculus::{Call, Engine, Focus, Inspect, Last, Local, Stack, Trap};
use crate::languages::substitution::term::replace;
use crate::languages::substitution::{Calculus, Node, Routine, Term};
use crate::syntax::Span;

/// A routine, with the values of its variables.
pub type Bound<'a, C> = (&'a Rc<Routine<C>>, &'a [Word<C>]);

impl<C: Calculus> Machine<C> {
    fn value(&self, word: Word<C>) -> Term<C> {
        Node::stored(&self.run.store, word)
    }

    /// The term, if it is final.
    pub(super) fn result(&self) -> Term<C> {
        self.run.error.clone().unwrap_or_else(|| self.value(self.run.thread.top(1)[0]))
    }

    /// `written` as it stands in `frame`: first the `finished` parts, then `inner` if there is one, and then the other
    /// parts with the arguments substituted.
    fn instance(
        &self,
        frame: Frame,
        written: &Term<C>,
        finished: &[Word<C>],
        mut inner: Option<Term<C>>,
    ) -> Term<C> {
        let body = self.code.body_at(frame.pc);
        let argument = |term: &Term<C>| match body.slot(term) {
            Some(slot) => Some(self.value(self.run.thread.stack[frame.base + slot])),
            None => term.is_value().then(|| term.clone()),
        };
        written.map_parts(|index, part| match finished.get(index) {
            Some(word) => self.value(*word),
            None => inner.take().unwrap_or_else(|| replace(part, &argument)),
        })
    }

    pub(super) fn redex(&self) -> Option<Term<C>> {
        let thread = &self.run.thread;
        let written = &self.code.site_at(thread.at.pc).filter(|_| self.run.error.is_none())?.term;
        Some(self.instance(thread.at, written, thread.top(operands(written)), None))
    }

    pub(super) fn read_back(&self, calls: usize) -> Focus<Term<C>> {
        self.read_back_without(0, calls)
    }

    /// Leaves out the contexts of the innermost `omitted` calls.
    pub(super) fn read_back_without(&self, omitted: usize, calls: usize) -> Focus<Term<C>> {
        let Some(mut term) = self.redex() else {
            return Focus::of_final(self.result());
        };
        let (thread, mut ends) = (&self.run.thread, vec![1; omitted]);
        let mut spine = vec![term.clone()];
        // The main expression comes with the outermost call.
        let depth = thread.callers.len();
        let frames = if calls >= depth { depth + 1 } else { calls.max(1) };
        for (frame, mut top) in thread.frames().take(frames).skip(omitted) {
            top -= if ends.is_empty() { operands(&term) } else { 0 };
            for hole in self.code.holes(frame.pc) {
                let finished = &thread.stack[top - hole.index..top];
                term = self.instance(frame, &self.code.sites[hole.site].term, finished, Some(term));
                spine.push(term.clone());
                top -= hole.index;
            }
            ends.push(spine.len());
        }
        spine.reverse();
        let calls = ends.into_iter().map(|end| spine.len() - end).collect();
        Focus { term, spine, calls, hidden_calls: depth + 1 - frames }
    }

    fn bound(&self, frame: Frame) -> Option<Bound<'_, C>> {
        let routine = self.code.body_at(frame.pc).routine.as_ref()?;
        Some((routine, &self.run.thread.stack[frame.base..][..routine.variables.len()]))
    }

    /// The call whose variables an expression at the prompt may use.
    pub(super) fn current_call(&self, frame: usize) -> Option<Bound<'_, C>> {
        self.returned_call().filter(|_| frame == 0).or_else(|| self.in_progress(frame))
    }

    fn in_progress(&self, frame: usize) -> Option<Bound<'_, C>> {
        let thread = &self.run.thread;
        self.bound(*thread.callers.get(self.depth().saturating_sub(frame)).unwrap_or(&thread.at))
    }

    fn call(&self, (routine, words): Bound<C>, at: Option<Span>) -> Call<Term<C>> {
        let arguments = routine.variables.iter().zip(words).map(|(v, word)| (v.name.name, self.value(*word)));
        Call { name: routine.title(), arguments: arguments.collect(), at }
    }

    fn span_at(&self, frame: &Frame) -> Option<Span> {
        self.code.site_at(frame.pc)?.term.span.known().cloned()
    }
}

impl<C: Calculus> Inspect<C> for Machine<C> {
    fn last(&self) -> Option<Last<Term<C>>> {
        // A body without a redex is over as soon as it is entered, and leaves no call to step over.
        let (rule, called) = (self.run.last_rule, self.body_reached() == Some(self.depth()));
        (rule.is_some() || self.steps() == 0).then(|| Last { rule, called, changes: Vec::new() })
    }

    fn line_reached(&self) -> Option<usize> {
        self.run.arrivals.iter().map(|arrival| arrival.depth).min()
    }

    fn body_reached(&self) -> Option<usize> {
        self.run
            .arrivals
            .first()
            .filter(|arrival| self.starting_at(arrival.pc).is_some())
            .map(|arrival| arrival.depth)
    }

    fn entered(&self) -> Option<Call<Term<C>>> {
        Some(self.call(self.call_at(&Trap::Call)?, None))
    }

    fn returned(&self, depth: usize) -> Option<Term<C>> {
        let from_outermost = depth.checked_sub(self.depth() + 1)?;
        self.run.returns.iter().rev().nth(from_outermost).map(|word| self.value(*word))
    }

    fn depth(&self) -> usize {
        self.run.thread.callers.len()
    }

    fn stack(&self, skipped: usize, calls: usize) -> Stack<Term<C>> {
        let thread = &self.run.thread;
        let call = |(frame, _)| Some(self.call(self.bound(frame)?, self.span_at(&frame)));
        Stack {
            depth: thread.callers.len(),
            calls: thread.frames().skip(skipped).take(calls).filter_map(call).collect(),
            main: self.span_at(thread.callers.first().unwrap_or(&thread.at)),
        }
    }

    /// The substitution of the call.
    fn variables(&self, frame: usize) -> Vec<Local<Term<C>>> {
        let depth = self.depth().saturating_sub(frame);
        let returned = self.returned_call().filter(|_| frame == 0).map(|call| (call, ", just returned"));
        let in_progress = self.in_progress(frame).map(|call| (call, ""));
        let mut locals = Vec::new();
        for ((routine, words), remark) in returned.into_iter().chain(in_progress) {
            locals.extend(routine.variables.iter().zip(words).map(|(variable, word)| Local {
                name: variable.name.name,
                declared_type: Some(variable.ty.to_string()),
                value: Some(self.value(*word)),
                call: Some((routine.title() + remark, depth)),
                added: false,
            }));
        }
        locals
    }
}
