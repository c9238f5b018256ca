//! The paper's rules as literal rewriting: `--engine small`, and the judge of the machine. A step splits the term into
//! a context and a redex, contracts the redex, and plugs the result back.

use super::term::objects_and_fields;
use super::{Calculus, Reduction, Role, Term};
use crate::calculus::Recorder;
use crate::calculus::drive::Effort;
use crate::calculus::options::too_deep_a_context;
use crate::calculus::{Checked, Ending, Engine, Focus, Reference, State, integer};
use crate::syntax::Diagnostic;

/// A term as `E[redex]`.
pub struct Split<C: Calculus> {
    /// From the outside in: each term around the redex, with the index of the part that holds it.
    pub context: Vec<(Term<C>, usize)>,
    pub redex: Term<C>,
}

impl<C: Calculus> Split<C> {
    /// By value: down into the first part that is no value, for as long as a congruence rule leads there.
    pub fn by_value(term: &Term<C>) -> Self {
        let (mut context, mut redex) = (Vec::new(), term.clone());
        while let Some(index) = redex.parts().iter().position(|part| !part.is_value())
            && C::congruence(&redex.form, index).is_some()
        {
            let part = redex.parts()[index].clone();
            context.push((std::mem::replace(&mut redex, part), index));
        }
        Self { context, redex }
    }

    /// Moves on to the next subterm in the order of the text that is no value, and says whether there is one.
    fn walk(&mut self) -> bool {
        let mut next = Some((self.redex.clone(), 0));
        while let Some((outer, from)) = next {
            if let Some(index) = (from..outer.parts().len()).find(|index| !outer.parts()[*index].is_value()) {
                self.redex = outer.parts()[index].clone();
                self.context.push((outer, index));
                return true;
            }
            next = self.context.pop().map(|(outer, index)| (outer, index + 1));
        }
        false
    }

    /// `inner`, and then each term of the context with it in the place of the redex, from the inside out.
    pub fn outwards(&self, inner: Term<C>) -> impl Iterator<Item = Term<C>> {
        let mut context = self.context.iter().rev();
        std::iter::successors(Some(inner), move |inner| {
            let (outer, hole) = context.next()?;
            Some(outer.map_parts(|index, part| if index == *hole { inner } else { part }.clone()))
        })
    }

    /// `E[inner]`, or only `inner` if that is an error.
    pub fn plug(&self, inner: &Term<C>) -> Term<C> {
        let levels = if is_error(inner) { 0 } else { self.context.len() };
        self.outwards(inner.clone()).nth(levels).unwrap_or_else(|| inner.clone())
    }

    /// Becomes the split of `E[inner]`. Only a value can move the next redex outwards, so the rest of `E` stays.
    fn refocus(&mut self, mut inner: Term<C>) {
        if is_error(&inner) {
            self.context.clear();
        }
        while let Some((outer, hole)) = self.context.pop_if(|_| inner.is_value()) {
            inner = outer.map_parts(|index, part| if index == hole { &inner } else { part }.clone());
        }
        let within = Self::by_value(&inner);
        self.context.extend(within.context);
        self.redex = within.redex;
    }

    pub fn congruences(&self) -> impl DoubleEndedIterator<Item = &'static str> {
        self.context.iter().filter_map(|(outer, index)| C::congruence(&outer.form, *index))
    }
}

pub fn is_error<C: Calculus>(term: &Term<C>) -> bool {
    matches!(C::role(&term.form), Role::Error(_))
}

/// How a run ends in `term`, if that is final.
pub fn ending<C: Calculus>(term: &Term<C>) -> Option<Ending> {
    match C::role(&term.form) {
        Role::Error(name) => Some(Ending::Exception(crate::syntax::Name::new(name).into())),
        _ => term.is_value().then_some(Ending::Value),
    }
}

/// The relation in which a rule may fire anywhere. Shows `visit` each redex of `term` in the order of the text, with
/// its rule and its result, until that returns something.
pub fn find_redex<C: Calculus, R>(
    program: &C::Program,
    term: &Term<C>,
    mut visit: impl FnMut(&Split<C>, &'static str, Term<C>) -> Option<R>,
) -> Option<R> {
    let mut split = Split { context: Vec::new(), redex: term.clone() };
    loop {
        if let Ok((rule, result)) = C::contract(program, &split.redex, &mut Recorder::default())
            && let Some(found) = visit(&split, rule, result)
        {
            return Some(found);
        } else if !split.walk() {
            return None;
        }
    }
}

struct Rewriter<C: Calculus> {
    program: C::Program,
    split: Split<C>,
    next: Reduction<C>,
    steps: u64,
    /// The objects and fields that are not this run's.
    others: (usize, usize),
}

impl<C: Calculus> Reference for C {
    fn literal(program: &C::Program, main: &Checked<C>) -> Box<dyn Engine<C>> {
        engine(program, &main.scope.term)
    }
}

pub fn engine<C: Calculus>(program: &C::Program, term: &Term<C>) -> Box<dyn Engine<C>> {
    let (program, split, others) = (program.clone(), Split::by_value(term), objects_and_fields());
    let mut rewriter = Rewriter { program, split, next: Err(Ending::Value), steps: 0, others };
    rewriter.next = rewriter.decide();
    Box::new(rewriter)
}

impl<C: Calculus> Rewriter<C> {
    fn crowded(&self) -> Option<Diagnostic> {
        let (options, (objects, fields)) = (C::options(&self.program), objects_and_fields());
        let own = (objects.saturating_sub(self.others.0), fields.saturating_sub(self.others.1));
        super::crowded(own, (options.objects(), options.fields()))
            .or_else(|| options.crowded_by(integer::bytes_in_use()))
    }

    fn decide(&self) -> Reduction<C> {
        let options = C::options(&self.program);
        let limit = if let Some(ending) = ending(&self.split.redex) {
            return Err(ending);
        } else if self.split.context.len() > options.context_depth() {
            too_deep_a_context(options.context_depth())
        } else if let Some(limit) = self.crowded() {
            limit
        } else {
            return C::contract(&self.program, &self.split.redex, &mut Recorder::default());
        };
        Err(Ending::Limit(limit.at(&self.split.redex.span)))
    }
}

impl<C: Calculus> State<C> for Rewriter<C> {
    fn focus(&self, _calls: usize) -> Focus<Term<C>> {
        if ending(&self.split.redex).is_some() {
            return Focus::of_final(self.split.redex.clone());
        }
        // Copies, because the redex may also stand elsewhere in the term.
        let copy = self.split.redex.map_parts(|_, part| part.clone());
        let mut spine: Vec<_> = self.split.outwards(copy).collect();
        spine.reverse();
        Focus { term: spine[0].clone(), spine, calls: Vec::new(), hidden_calls: 0 }
    }
}

impl<C: Calculus> Engine<C> for Rewriter<C> {
    fn advance(&mut self, steps: u64) {
        let mut effort = Effort::default();
        for _ in 0..steps {
            let Ok((_, result)) = &self.next else { break };
            self.split.refocus(result.clone());
            self.next = self.decide();
            self.steps += 1;
            if effort.is_spent_after(4 + integer::bytes_in_use() / 8) {
                break;
            }
        }
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn next(&self) -> Result<&'static str, Ending> {
        self.next.as_ref().map(|(rule, _)| *rule).map_err(Ending::clone)
    }

    fn context(&self) -> Vec<&'static str> {
        let fails = self.next.as_ref().is_ok_and(|(_, result)| is_error(result));
        self.split.congruences().filter(|_| !fails).collect()
    }
}
