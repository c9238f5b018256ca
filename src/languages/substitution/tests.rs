//! The property tests that read the same for each calculus that substitutes.

use super::Calculus;
use crate::calculus::options::Options;
use crate::calculus::{Checks, Engine, Place, State, TEXT_BYTES, Trap, Traps, View};
use crate::syntax::{Origin, Source};
use crate::text::Screen;
use crate::verify::properties::for_all;
use crate::verify::{Subject, Theorems, agreement};

const STEPS: u64 = 200;

/// Whether the whole term is short enough to be looked at after each step.
pub fn is_small<C: Calculus>(subject: &Subject<C>, state: &dyn State<C>) -> bool {
    !subject.view().exact_state(state, 3000).1
}

/// The steps, of the first few hundred, that leave the term small.
fn small_steps<C: Calculus>(subject: &Subject<C>) -> u64 {
    let mut machine = subject.machine();
    while machine.steps() < STEPS && machine.next().is_ok() && is_small(subject, &machine) {
        machine.advance(1);
    }
    machine.steps()
}

/// Singly, from full speed, and after going back; also where an unchecked program gets stuck.
pub fn the_machine_agrees<C: Calculus + Theorems>() {
    for unchecked in [false, true] {
        for_all::<C>(200, unchecked, |subject, rng| {
            let steps = small_steps(subject).max(8);
            agreement::in_lockstep(subject, steps)?;
            agreement::at_random_stops(subject, steps, rng)?;
            agreement::after_restoring(subject, steps, rng)
        });
    }
}

pub fn printed_terms_read_back<C: Calculus + Theorems>() {
    for_all::<C>(150, true, |subject, rng| {
        let (view, mut machine) = (subject.view(), subject.machine());
        let narrow = View::<C> { screen: Screen { width: 24, ..view.screen }, ..view };
        while machine.steps() < STEPS && is_small(subject, &machine) {
            let term = machine.focus(usize::MAX).term;
            for text in [view.exact(&term, TEXT_BYTES).0, narrow.laid_out(&term, TEXT_BYTES, 0).to_string()] {
                let unit = C::read(&Source::new("term", Origin::File, &text), &Options::default());
                if unit.map_err(|error| format!("{text}\n{}", error.message))?.mains != [term.clone()] {
                    return Err(format!("{text}\nreads as another term"));
                }
            }
            if machine.next().is_err() {
                break;
            }
            machine.advance(rng.u64(1..20));
        }
        Ok(())
    });
}

/// A run at full speed stops at exactly the states that hit a trap, and an expression tried there leaves no trace.
pub fn traps_stop_where_they_are_hit<C: Calculus + Theorems>() {
    let mut hits = 0;
    for_all::<C>(200, false, |subject, rng| {
        let mut routines: Vec<_> = C::routines(&subject.program).collect();
        routines.sort_by_key(|routine| routine.title());
        let Some(routine) = rng.choice(routines) else { return Ok(()) };
        let trap = match rng.u8(..4) {
            0 => Trap::Enter { class: routine.owner, name: routine.name.name },
            1 => Trap::Line { source: "program".into(), line: routine.body.span.line() + rng.usize(..2) },
            2 => Trap::Rule(C::ABOUT.rules[rng.usize(..3)].name),
            _ => Trap::Depth(rng.usize(..3)),
        };
        let (view, steps) = (subject.view(), small_steps(subject));
        let stops = |stride: u64| {
            let (mut machine, mut stops) = (subject.machine(), Vec::new());
            machine.arm(std::slice::from_ref(&trap));
            while machine.steps() < steps && machine.next().is_ok() {
                machine.advance(stride.min(steps - machine.steps()));
                if machine.hits(&trap) {
                    let body = machine.check(&routine.body, Place::At(&trap));
                    (stride > 1).then(|| machine.scratch(&body, |scratch| scratch.advance(5)));
                    stops.push(agreement::picture(&view, &machine));
                }
            }
            stops
        };
        let (singly, at_speed) = (stops(1), stops(steps));
        hits += singly.len();
        (singly == at_speed).then_some(()).ok_or(format!("singly {singly:#?}\nat speed {at_speed:#?}"))
    });
    assert!(hits > 200, "only {hits} stops were compared");
}
