//! The variables are the one part of the machine's state that the tests for all languages cannot compare.

use crate::calculus::{Engine, Inspect, State};
use crate::languages::jinja::Jinja;
use crate::languages::jinja::ast::Kind;
use crate::verify::agreement::advance_to;
use crate::verify::properties::for_all;

#[test]
fn the_locals_are_those_of_the_rules() {
    for unchecked in [false, true] {
        for_all::<Jinja>(120, unchecked, |subject, rng| {
            let (mut machine, mut literal) =
                (subject.machine(), crate::languages::jinja::initial(&subject.program, &subject.main));
            while literal.steps() < 600 && literal.next().is_ok() {
                let step = literal.steps() + rng.u64(1..20);
                advance_to(&mut machine, step);
                advance_to(&mut literal, step);
                let blocks =
                    literal.focus(usize::MAX).spine.into_iter().rev().filter_map(|e| match &e.kind {
                        Kind::Block(variable, body) => Some((
                            variable.name.name,
                            body.assigned(variable.name.name).map(|(v, _)| v.clone()),
                        )),
                        _ => None,
                    });
                let blocks: Vec<_> = blocks.collect();
                let locals = (0..=machine.depth())
                    .flat_map(|frame| machine.variables(frame))
                    .map(|local| (local.name, local.value.and_then(|v| v.value().cloned())));
                let mut in_blocks: Vec<_> = locals.collect();
                let store = in_blocks.split_off(blocks.len().min(in_blocks.len()));
                let store: crate::languages::jinja::small_step::Locals =
                    store.into_iter().filter_map(|(name, value)| Some((name, value?))).collect();
                if (&in_blocks, &store) != (&blocks, &literal.locals) {
                    return Err(format!(
                        "step {step}: {in_blocks:?} {store:?}, not {blocks:?} {:?}",
                        literal.locals
                    ));
                }
            }
            Ok(())
        });
    }
}
