//! That the engines of a language agree. The literal rules are the judge.

use fastrand::Rng;

use super::{Subject, heap_contents};
use crate::calculus::{Ending, Engine, Inspect, Language, Machine, Reference, State, TEXT_BYTES, View};

/// The literal rules pay for depth at every step, and have a limit of their own on it.
const MOST_CALLS: usize = 60;

/// The term and the heap.
fn contents<L: Language>(view: &View<L>, state: &dyn State<L>) -> String {
    format!("{} with {}", view.exact_state(state, TEXT_BYTES).0, heap_contents(view, state))
}

fn name(ending: &Ending) -> String {
    match ending {
        Ending::Value => "a value".into(),
        Ending::Exception(uncaught) => format!("uncaught {} {:?}", uncaught.class, uncaught.message),
        Ending::Stuck(cause) => format!("stuck: {}", cause.message),
        Ending::Limit(_) => "a limit".into(),
        Ending::Exit(code) => format!("exit with {code}"),
        Ending::Waiting => "a wait for input".into(),
    }
}

/// All that can be seen of an engine.
pub fn picture<L: Language>(view: &View<L>, engine: &dyn Engine<L>) -> String {
    let next = match engine.next() {
        Ok(rule) => {
            let redex = engine.focus(1).spine.last().map(|redex| view.exact(redex, TEXT_BYTES).0);
            format!("{rule} on {} under {:?}", redex.unwrap_or_default(), engine.context())
        }
        Err(ending) => name(&ending),
    };
    format!("step {}: {}, then {next}", engine.steps(), contents(view, engine))
}

fn same(what: &str, found: String, judged: String) -> Result<(), String> {
    if found == judged {
        Ok(())
    } else {
        Err(format!("{what} has\n  {found}\nbut the small-step rules have\n  {judged}"))
    }
}

pub fn advance_to<L: Language>(engine: &mut dyn Engine<L>, step: u64) {
    while engine.steps() < step && engine.next().is_ok() {
        engine.advance(step - engine.steps());
    }
}

/// Compares the machine with the rules after each of the first `steps` steps.
pub fn in_lockstep<L: Reference>(subject: &Subject<L>, steps: u64) -> Result<(), String> {
    at_stops(subject, 0..=steps)
}

/// Compares them after runs of random lengths, which the machine takes at full speed.
pub fn at_random_stops<L: Reference>(subject: &Subject<L>, steps: u64, rng: &mut Rng) -> Result<(), String> {
    let longest = [3, 12, 60, steps][rng.usize(..4)];
    let stops = std::iter::successors(Some(0), |step| Some(step + rng.u64(1..=longest)));
    at_stops(subject, stops.take_while(|step| *step < steps).chain([steps]))
}

fn at_stops<L: Reference>(subject: &Subject<L>, stops: impl Iterator<Item = u64>) -> Result<(), String> {
    let (view, mut machine, mut literal) =
        (subject.view(), subject.machine(), L::literal(&subject.program, &subject.main));
    for stop in stops {
        advance_to(&mut machine, stop);
        if machine.depth() > MOST_CALLS {
            break;
        }
        advance_to(&mut *literal, stop);
        same("the machine", picture(&view, &machine), picture(&view, &*literal))?;
        if literal.next().is_err() {
            break;
        }
    }
    Ok(())
}

/// Checks that a machine which goes back to a snapshot runs on as it did the first time.
pub fn after_restoring<L: Language>(subject: &Subject<L>, steps: u64, rng: &mut Rng) -> Result<(), String> {
    let (view, mut machine) = (subject.view(), subject.machine());
    let mut seen = Vec::new();
    while seen.is_empty() || (machine.steps() < steps && machine.next().is_ok()) {
        let step = machine.steps() + rng.u64(1..=steps / 8);
        advance_to(&mut machine, step);
        seen.push((machine.snapshot(), machine.steps(), picture(&view, &machine)));
    }
    for _ in 0..seen.len() {
        let from = rng.usize(..seen.len());
        let (_, step, first_time) = &seen[rng.usize(from..seen.len())];
        machine.restore(&seen[from].0);
        advance_to(&mut machine, *step);
        same("the restored machine", picture(&view, &machine), first_time.clone())?;
    }
    Ok(())
}
