//! The variables are the one part of the machine's state that the tests for all languages cannot compare.

use crate::calculus::{Engine, Inspect, State};
use crate::languages::jinja::ast::Jinja;
use crate::languages::jinja::ast::Kind;
use crate::verify::Subject;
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

/// Random programs are too short to be given many routes.
#[test]
fn routes_take_the_steps_that_single_steps_take() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for text in [
        include_str!("../../../../benches/workloads/sieve.java").replace("300000", "60"),
        include_str!("../../../../benches/workloads/queens.java").into(),
        include_str!("../../../../benches/workloads/permute.java").into(),
        include_str!("../../../../benches/workloads/exceptions.jinja").into(),
        include_str!("../../../../benches/workloads/sorting.jinja").into(),
        include_str!("../../../../benches/workloads/store.jinja").into(),
        include_str!("../../../../examples/visitor.java").into(),
        include_str!("../../../../examples/tree.java").into(),
    ] {
        let subject = Subject::<Jinja>::new(&text, Default::default()).unwrap();
        let (mut fast, mut slow) = (subject.machine(), subject.machine());
        while slow.steps() < 50_000 && slow.next().is_ok() {
            let steps = rng.u64(1..500);
            advance_to(&mut fast, slow.steps() + steps);
            (0..steps).for_each(|_| slow.advance(1));
            let state = |machine: &super::Machine| {
                let objects = machine.addresses().unwrap().filter_map(|address| machine.object(address));
                (
                    machine.steps(),
                    machine.focus(usize::MAX).term,
                    objects.flat_map(|object| object.fields).map(|field| field.value).collect::<Vec<_>>(),
                )
            };
            assert!(state(&fast) == state(&slow), "at step {} of {text}", slow.steps());
        }
    }
}
