//! A written term is a term like any other, since there is no state.

use super::literal::{self, find_redex};
use super::machine::Machine;
use super::{Calculus, Term};
use crate::calculus::{Engine, Handwriting, State, Written};

impl<C: Calculus<Machine = Machine<C>>> Handwriting for C {
    fn written(main: &Term<C>) -> Option<Written<Term<C>>> {
        Some(Written { term: main.clone(), state: None })
    }

    fn parts(term: &Term<C>) -> Vec<Term<C>> {
        term.parts().into()
    }

    fn has_form_of(written: &Term<C>, actual: &Term<C>) -> bool {
        written.form == actual.form
    }

    fn is_operator(term: &Term<C>) -> bool {
        <C as Calculus>::is_operator(&term.form)
    }

    fn is_final(term: &Term<C>) -> bool {
        literal::ending(term).is_some()
    }

    fn resume(
        program: &C::Program,
        state: &dyn State<C>,
        written: Option<&Written<Term<C>>>,
        _: &dyn Fn(usize) -> Option<usize>,
    ) -> Option<Box<dyn Engine<C>>> {
        Some(literal::engine(
            program,
            &written.map_or_else(|| state.focus(usize::MAX).term, |written| written.term.clone()),
        ))
    }

    fn machine_at(program: &C::Program, state: &dyn State<C>) -> Machine<C> {
        Machine::running(program, &state.focus(usize::MAX).term)
    }

    fn successors(program: &C::Program, term: &Term<C>) -> Vec<(&'static str, Term<C>)> {
        // Through sharing, a term can have far more redexes than it takes memory.
        const MOST: usize = 200;
        let mut all = Vec::new();
        find_redex(program, term, |split, rule, result| {
            all.extend(C::NONDETERMINISTIC.then(|| (rule, split.plug(&result))));
            (!C::NONDETERMINISTIC || all.len() == MOST).then_some(())
        });
        all
    }
}
