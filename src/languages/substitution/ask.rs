//! `x: T ⊢ e`, which both languages can be asked.

use std::ops::Range;

use super::{Calculus, Term, Variable};
use crate::calculus::{Question, Recorder, Verdict};
use crate::syntax::{Diagnostic, Named};

/// The term that these `words` of a question are.
pub fn term<C: Calculus>(
    program: &C::Program,
    question: &Question,
    words: Range<usize>,
) -> Result<Term<C>, Diagnostic> {
    let mut unit = C::read(&question.part(words), C::options(program))?;
    unit.mains
        .pop()
        .filter(|_| unit.mains.is_empty() && unit.declarations.is_empty())
        .ok_or_else(|| question.unknown(C::ABOUT.judgements))
}

pub fn ask<C: Calculus>(program: &C::Program, question: &Question, recorder: &mut Recorder<C>) -> Verdict {
    if let Some(verdict) = C::ask(program, question, recorder) {
        return verdict;
    } else if !question.has_context() {
        return Err(question.unknown(C::ABOUT.judgements));
    }
    let declared = |(name, ty): (Named, Named)| {
        Ok(Variable { name, ty: C::named_type(program, &ty)?, ty_span: ty.span })
    };
    let variables: Vec<Variable<C>> =
        question.context().into_iter().map(declared).collect::<Result<_, Diagnostic>>()?;
    let words = question.words();
    let end = words.len() - if let [.., ":" | "in", _] = words[..] { 2 } else { 0 };
    let (found, faults) = C::type_of(program, &variables, &term::<C>(program, question, 0..end)?, recorder);
    let disputed = || question.disputes("", (end + 1).min(words.len()), &found?.to_string());
    Ok(faults.into_iter().find(Diagnostic::is_error).or_else(disputed))
}
