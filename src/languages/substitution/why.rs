//! The derivation of one small step, as the literal rules take it.

use super::literal::{Split, is_error};
use super::{Calculus, Term};
use crate::calculus::Recorder;
use crate::calculus::{Ending, Focus, View};
use crate::text::{Derivation, Style, text};

pub fn derivation<C: Calculus>(view: &View<C>, focus: &Focus<Term<C>>, levels: usize) -> Option<Derivation> {
    let room = view.screen.width.saturating_sub(24).max(30);
    let step = |before: &Term<C>, after: Option<&Term<C>>| {
        let after = after.map_or(Style::Bad.of("?"), |after| view.brief(after, room));
        text![view.brief(before, room), " ", Style::Strong.of(C::ABOUT.arrow), " ", after]
    };

    let outermost = focus.spine.get(focus.spine.len().saturating_sub(levels))?;
    let split = Split::by_value(outermost);
    let mut recorder = Recorder::of_tree(View { ..*view }, usize::MAX);
    recorder.begin();
    let (rule, result) = match C::contract(view.program, &split.redex, &mut recorder) {
        Ok((rule, result)) => (rule, Some(result)),
        Err(Ending::Stuck(fault)) => {
            recorder.given(|| Style::Bad.of(fault.message.replacen("stuck:", "✗", 1)));
            (fault.code, None)
        }
        Err(_) => return None,
    };
    if result.as_ref().is_some_and(is_error) {
        // This rule rewrites the whole term, so none stands around it.
        recorder.conclude(rule, |_| step(outermost, result.as_ref()));
        return recorder.derivation();
    }
    recorder.conclude(rule, |_| step(&split.redex, result.as_ref()));

    let mut afters = result.into_iter().flat_map(|result| split.outwards(result).skip(1));
    let around = |premise, ((before, _), rule): (&(Term<C>, usize), _)| Derivation {
        rule: Some(rule),
        conclusion: step(before, afters.next().as_ref()),
        premises: vec![premise],
    };
    Some(split.context.iter().rev().zip(split.congruences().rev()).fold(recorder.derivation()?, around))
}
