use std::collections::BTreeSet;

use fastrand::Rng;

use crate::calculus::{Ending, Engine, Language, RuleKind, State};
use crate::jinja::Jinja;
use crate::options::{Assign, Options, Throw};
use crate::syntax::{Origin, Source};
use crate::verify::{Subject, agreement};
use crate::view::TEXT_BYTES;

const STEPS: u64 = 600;

/// Tries `property` on random programs, under random options. `SEEDS=100000 cargo test` tries more of them.
pub fn for_all(
    seeds: u64,
    unchecked: bool,
    mut property: impl FnMut(&Subject<Jinja>, &mut Rng) -> Result<(), String>,
) {
    for seed in 0..std::env::var("SEEDS").map_or(seeds, |seeds| seeds.parse().unwrap()) {
        let mut rng = Rng::with_seed(seed);
        let options = Options {
            assign: if rng.u8(..3) == 0 { Assign::Value } else { Assign::Unit },
            throw: if rng.u8(..3) == 0 { Throw::Any } else { Throw::Void },
            max_heap: (rng.u8(..6) == 0).then(|| rng.usize(..8)),
            unchecked,
            ..Options::default()
        };
        let text = super::program(&mut rng, options);
        if let Err(fault) = Subject::new(&text, options).and_then(|subject| property(&subject, &mut rng)) {
            panic!("seed {seed}, {options:?}:\n{text}\n{fault}");
        }
    }
}

#[test]
fn nothing_gets_stuck_and_every_rule_is_used() {
    let mut used = BTreeSet::new();
    for_all(500, false, |subject, _| {
        let mut literal = Jinja::literal(&subject.program, &subject.main);
        while literal.steps() < STEPS {
            match literal.next() {
                Ok(rule) => used.extend(literal.context().into_iter().chain([rule])),
                Err(Ending::Stuck(cause)) => return Err(cause.message.clone()),
                Err(_) => break,
            }
            literal.advance(1);
        }
        Ok(())
    });
    let small_steps =
        Jinja::RULES.iter().filter(|rule| rule.kind.names_a_step() || rule.kind == RuleKind::Congruence);
    assert_eq!(used, small_steps.map(|rule| rule.name).collect());
}

#[test]
fn big_and_small_steps_agree() {
    for_all(500, false, |subject, _| agreement::big_and_small(subject, 5 * STEPS));
}

#[test]
fn the_machine_is_in_lockstep() {
    for unchecked in [false, true] {
        for_all(80, unchecked, |subject, _| agreement::in_lockstep(subject, STEPS));
    }
}

#[test]
fn the_machine_stops_anywhere_from_full_speed() {
    for unchecked in [false, true] {
        for_all(250, unchecked, |subject, rng| agreement::at_random_stops(subject, 5 * STEPS, rng));
    }
}

#[test]
fn the_machine_runs_on_from_a_snapshot() {
    for_all(100, false, |subject, rng| agreement::after_restoring(subject, STEPS / 2, rng));
}

#[test]
fn a_printed_term_reads_back_as_itself() {
    for_all(100, false, |subject, rng| {
        let (view, mut machine) = (subject.view(), subject.machine());
        while machine.steps() < STEPS && machine.next().is_ok() {
            let term = machine.focus(usize::MAX).term;
            // On one line, and broken into narrow ones.
            let narrow = crate::view::View::<Jinja> {
                screen: crate::render::Screen { width: 30, ..view.screen },
                ..view
            };
            for text in [view.exact(&term, TEXT_BYTES).0, narrow.laid_out(&term, TEXT_BYTES, 0).to_string()] {
                let unit = Jinja::read(&Source::new("term", Origin::Prompt, &text), &Options::default());
                let read = unit
                    .map_err(|error| format!("{text}\n{}", error.message))?
                    .mains
                    .pop()
                    .and_then(|main| main.term());
                if read.as_ref() != Some(&term) {
                    return Err(format!(
                        "{text}\nreads as\n{}",
                        read.map(|read| view.exact(&read, TEXT_BYTES).0).unwrap_or_default()
                    ));
                }
            }
            machine.advance(rng.u64(1..40));
        }
        Ok(())
    });
}
