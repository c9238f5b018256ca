use crate::calculus::drive::Unwatched;
use crate::calculus::options::Options;
use crate::calculus::{Engine, Language, State, TEXT_BYTES};
use crate::languages::jinja::ast::Jinja;
use crate::languages::jinja::ast::Term;
use crate::languages::jinja::extensions::as_read;
use crate::syntax::{Origin, Source};
use crate::verify::properties::for_all;
use crate::verify::{Theorems, Trial, agreement};

const STEPS: u64 = 600;

/// `e` as it is before the checker has told its forms apart.
fn unchecked(e: &Term) -> Term {
    as_read(e).as_ref().unwrap_or(e).map_children(|_, part| unchecked(part))
}

#[test]
fn the_theorems_hold_under_every_choice() {
    for_all::<Jinja>(150, false, |subject, _| {
        let held = Jinja::test(subject, &mut Trial::new(STEPS, (10_000, usize::MAX), &mut Unwatched));
        held.map_err(|violation| {
            format!("{} at step {}: {}", violation.property, violation.step, violation.cause)
        })
    });
}

#[test]
fn the_machine_is_in_lockstep() {
    for unchecked in [false, true] {
        for_all::<Jinja>(80, unchecked, |subject, _| agreement::in_lockstep(subject, STEPS));
    }
}

#[test]
fn the_machine_stops_anywhere_from_full_speed() {
    for unchecked in [false, true] {
        for_all::<Jinja>(250, unchecked, |subject, rng| agreement::at_random_stops(subject, 5 * STEPS, rng));
    }
}

#[test]
fn the_machine_runs_on_from_a_snapshot() {
    for_all::<Jinja>(100, false, |subject, rng| agreement::after_restoring(subject, STEPS / 2, rng));
}

#[test]
fn a_printed_term_reads_back_as_itself() {
    for_all::<Jinja>(100, false, |subject, rng| {
        let (view, mut machine) = (subject.view(), subject.machine());
        while machine.steps() < STEPS && machine.next().is_ok() {
            let term = machine.focus(usize::MAX).term;
            // On one line, and broken into narrow ones.
            let narrow = crate::calculus::View::<Jinja> {
                screen: crate::text::Screen { width: 30, ..view.screen },
                ..view
            };
            for text in [view.exact(&term, TEXT_BYTES).0, narrow.laid_out(&term, TEXT_BYTES, 0).to_string()] {
                let unit = Jinja::read(&Source::new("term", Origin::Prompt, &text), &Options::default());
                let read = unit
                    .map_err(|error| format!("{text}\n{}", error.message))?
                    .mains
                    .pop()
                    .and_then(|input| input.main.ok()?.term());
                if read.as_ref() != Some(&unchecked(&term)) {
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
