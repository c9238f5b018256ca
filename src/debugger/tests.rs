use fastrand::Rng;

use super::{Debugger, Movement, Stop};
use crate::calculus::{Engine, Language, Machine, State, Trap};
use crate::drive::Unwatched;
use crate::jinja::Jinja;
use crate::syntax::Name;
use crate::verify::Subject;
use crate::verify::agreement::picture;
use crate::verify::properties::for_all;

const STEPS: u64 = 400;

fn debugger(subject: &Subject<Jinja>) -> Debugger<Jinja> {
    let mut debugger = Debugger::<Jinja>::new(&subject.program, Some(STEPS));
    let main = crate::jinja::ast::Main {
        variables: subject.main.scope.declared.clone(),
        statements: subject.main.term.iter().cloned().collect(),
        ..Default::default()
    };
    let checked = debugger.machine.check(&main, crate::calculus::Place::Top);
    debugger.start(main, checked);
    debugger
}

fn random_trap(debugger: &mut Debugger<Jinja>, rng: &mut Rng) -> Option<Trap> {
    let mut name = |names: &[&str]| Name::new(names[rng.usize(..names.len())]);
    let (class, method, variable) =
        (name(&["A", "B", "Object"]), name(&["m", "n", "p"]), name(&["x", "y", "i"]));
    let rules: Vec<_> = Jinja::RULES.iter().filter(|rule| rule.kind.names_a_step()).collect();
    let trap = match rng.u8(..7) {
        0 => Trap::Enter { class: Some(class), name: method },
        1 => Trap::Line { source: "program".into(), line: rng.usize(1..30) },
        2 => Trap::Rule(rng.choice(rules)?.name),
        3 => Trap::Throw(rng.bool().then_some(class)),
        4 => Trap::New(class),
        5 => Trap::Variable { name: variable, binding: None },
        _ => Trap::Field { address: rng.usize(3..7), name: Name::new("f"), owner: Name::new("A") },
    };
    debugger.machine.locate(trap).ok()
}

/// The steps at which `movement` stops at a breakpoint, until it comes to an end of the run.
fn stops(debugger: &mut Debugger<Jinja>, movement: Movement) -> Vec<u64> {
    let mut next =
        || matches!(debugger.go(movement, &mut Unwatched), Some(Stop::Hit(_))).then(|| debugger.step());
    std::iter::from_fn(&mut next).collect()
}

#[test]
fn breakpoints_stop_at_the_same_steps_singly_forwards_and_backwards() {
    let mut hits = 0;
    for_all::<Jinja>(250, false, |subject, rng| {
        let mut debugger = debugger(subject);
        let traps: Vec<Trap> = (0..2).filter_map(|_| random_trap(&mut debugger, rng)).collect();
        let mut singly = Vec::new();
        let mut machine = subject.machine();
        loop {
            singly.extend(traps.iter().any(|trap| machine.hits(trap)).then(|| machine.steps()));
            if machine.steps() == STEPS || machine.next().is_err() {
                break;
            }
            machine.advance(1);
        }
        for trap in traps {
            debugger
                .breakpoints
                .add(&mut debugger.machine, String::new(), (trap, None), None)
                .map_err(|_| "refused")?;
        }
        let (forwards, mut backwards) =
            (stops(&mut debugger, Movement::Continue), stops(&mut debugger, Movement::ReverseContinue));
        backwards.reverse();
        hits += forwards.len();
        // A movement never stops where it starts.
        let without = |start: u64| singly.iter().copied().filter(|step| *step != start).collect::<Vec<_>>();
        let agree = forwards == without(0) && backwards == without(machine.steps());
        agree
            .then_some(())
            .ok_or(format!("singly {singly:?}, forwards {forwards:?}, backwards {backwards:?}"))
    });
    assert!(hits > 300, "only {hits} hits");
}

#[test]
fn going_back_and_forth_shows_what_going_straight_there_shows() {
    for_all::<Jinja>(60, false, |subject, rng| {
        let (view, mut wanderer) = (subject.view(), debugger(subject));
        let skipped = if rng.bool() { vec!["RedVar", "RedSeq", "RedInitBlock"] } else { Vec::new() };
        wanderer.skipped = skipped.clone();
        if let Some(trap) = random_trap(&mut wanderer, rng) {
            wanderer
                .breakpoints
                .add(&mut wanderer.machine, String::new(), (trap, None), None)
                .map_err(|_| "refused")?;
        }
        let shown = |debugger: &mut Debugger<Jinja>| {
            let changes: Vec<_> = debugger
                .changes(0)
                .iter()
                .map(|change| view.change(&debugger.machine, change).to_string())
                .collect();
            format!(
                "{} after {changes:?} at {:?}",
                picture(&view, &debugger.machine),
                debugger.machine.addresses()
            )
        };
        for _ in 0..20 {
            use Movement::*;
            let n = rng.u64(1..20);
            let movements = [
                Step(n),
                Back(n),
                Goto(n * n),
                Next(n),
                ReverseNext(n),
                Finish,
                ReverseFinish,
                Continue,
                ReverseContinue,
                Run,
            ];
            wanderer.go(movements[rng.usize(..movements.len())], &mut Unwatched);
            let mut straight = debugger(subject);
            straight.skipped = skipped.clone();
            straight.go(Goto(wanderer.step()), &mut Unwatched);
            let (found, expected) = (shown(&mut wanderer), shown(&mut straight));
            if found != expected {
                return Err(format!("{found}\nis not\n{expected}"));
            }
        }
        Ok(())
    });
}
