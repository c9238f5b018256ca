use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use fastrand::Rng;

use super::history::MOST_CHECKPOINTS;
use super::{Debugger, Movement, Stop};
use crate::calculus::options::Options;
use crate::calculus::{Checks, Engine, Inspect, Language, Machine, Place, Term, Trap, Traps};
use crate::languages::{Amyli, Fj, Jinja};
use crate::syntax::Name;
use crate::verify::agreement::{advance_to, picture};
use crate::verify::properties::for_all;
use crate::verify::{Subject, Theorems};

/// At step 0. Its clock gains a millisecond at every look, so that it takes checkpoints all the time.
fn debugger<L: Language>(subject: &Subject<L>, steps: u64) -> Option<Debugger<L>> {
    let source = &subject.main.term.as_ref()?.span()?.source;
    let main = L::join(L::read(source, &Options::default()).ok()?.mains).ok()?.remove(0);
    let time = Cell::new(Duration::ZERO);
    let clock = Rc::new(move || time.replace(time.get() + Duration::from_millis(1)));
    let mut debugger = Debugger::<L>::new(&subject.program, Some(steps), clock);
    let checked = debugger.machine.check(&main, Place::Top);
    debugger.start(main, checked);
    Some(debugger)
}

fn go<L: Language>(debugger: &mut Debugger<L>, movement: Movement, fuel: u64) -> Stop {
    debugger.go(movement).unwrap();
    std::iter::repeat_with(|| debugger.resume(fuel)).find_map(|stop| stop).unwrap()
}

/// Sets one, if it fits the program.
fn random_trap<L: Language>(debugger: &mut Debugger<L>, rng: &mut Rng) -> Option<Trap> {
    let mut name = |names: &[&str]| Name::new(names[rng.usize(..names.len())]);
    let (class, variable) = (name(&["A", "B", "C1", "C2"]), name(&["x", "y", "i"]));
    let (method, function) = (name(&["m", "n", "p", "m0", "m1"]), name(&["f0", "f1"]));
    let rules: Vec<_> = L::ABOUT.rules.iter().filter(|rule| rule.kind.names_a_step()).collect();
    let trap = match rng.u8(..8) {
        0 => Trap::Enter { class: Some(class), name: method },
        1 => Trap::Line { source: "program".into(), line: rng.usize(1..30) },
        2 => Trap::Rule(rng.choice(rules)?.name),
        3 => Trap::Throw(rng.bool().then_some(class)),
        4 => Trap::New(class),
        5 => Trap::Variable { name: variable, binding: None },
        6 => Trap::Enter { class: None, name: function },
        _ => Trap::Field { address: rng.usize(3..7), name: Name::new("f"), owner: Name::new("A") },
    };
    let trap = debugger.machine.locate(trap).ok()?;
    debugger.breakpoints.add(&mut debugger.machine, Default::default(), (trap.clone(), None), None).ok()?;
    Some(trap)
}

fn stops_alike<L: Theorems>() {
    const STEPS: u64 = 300;
    let mut hits = 0;
    for_all::<L>(200, false, |subject, rng| {
        let Some(mut debugger) = debugger(subject, STEPS) else { return Ok(()) };
        let traps: Vec<Trap> = (0..4).filter_map(|_| random_trap(&mut debugger, rng)).collect();
        let (mut singly, mut machine) = (Vec::new(), subject.machine());
        loop {
            singly.extend(traps.iter().any(|trap| machine.hits(trap)).then(|| machine.steps()));
            if machine.steps() == STEPS || machine.next().is_err() {
                break;
            }
            machine.advance(1);
        }
        let fuel = rng.u64(1..STEPS);
        let mut stops = |movement| {
            let next = || matches!(go(&mut debugger, movement, fuel), Stop::Hit(_)).then(|| debugger.step());
            std::iter::from_fn(next).collect::<Vec<_>>()
        };
        let (forwards, mut backwards) = (stops(Movement::Continue), stops(Movement::ReverseContinue));
        backwards.reverse();
        hits += forwards.len();
        // A movement never stops where it starts.
        let without = |start: u64| singly.iter().copied().filter(|step| *step != start).collect::<Vec<_>>();
        let agree = forwards == without(0) && backwards == without(machine.steps());
        agree
            .then_some(())
            .ok_or(format!("singly {singly:?}, forwards {forwards:?}, backwards {backwards:?}"))
    });
    assert!(hits > 300, "only {hits} hits in {}", L::ABOUT.name);
}

#[test]
fn breakpoints_stop_at_the_same_steps_singly_forwards_and_backwards() {
    stops_alike::<Jinja>();
    stops_alike::<Fj>();
    stops_alike::<Amyli>();
}

/// Moves at random, and compares each stop with a machine that goes straight there. Gives the number of picks, the most
/// checkpoints, and whether one was left near a goal.
fn wander<L: Language>(
    subject: &Subject<L>,
    steps: u64,
    rng: &mut Rng,
) -> Result<(usize, usize, bool), String> {
    use Movement::*;
    let Some(mut wanderer) = debugger(subject, steps) else { return Ok(Default::default()) };
    let rules = L::ABOUT.rules.iter().filter(|rule| rule.kind.names_a_step()).map(|rule| rule.name);
    wanderer.skipped = if rng.bool() { rules.filter(|_| rng.u8(..4) == 0).collect() } else { Vec::new() };
    random_trap(&mut wanderer, rng);
    let (mut picks, mut seen, fuel) = (Vec::new(), (0, 0, false), [2, 40, steps][rng.usize(..3)]);
    for _ in 0..20 {
        let (n, here) = (rng.u64(1..20), wanderer.step());
        let redexes = wanderer.machine.redexes(4).filter(|_| here < steps).map_or(0, |redexes| redexes.len());
        let others = [
            Step(n),
            Back(n),
            Goto(rng.u64(..steps)),
            Next(n),
            ReverseNext(n),
            Finish,
            ReverseFinish,
            Continue,
            ReverseContinue,
            Run,
        ];
        let movement = if redexes > 1 && rng.bool() {
            Pick(rng.usize(..redexes))
        } else {
            others[rng.usize(..others.len())]
        };
        if let Pick(index) = movement {
            picks.push((here, index));
            seen.0 += 1;
        }
        if rng.u8(..6) == 0 {
            wanderer.go(movement);
            wanderer.resume(n).is_none().then(|| wanderer.interrupt());
        } else {
            go(&mut wanderer, movement, fuel);
        }
        picks.retain(|(step, _)| *step < wanderer.step());
        let mut straight = subject.machine();
        for (step, index) in &picks {
            advance_to(&mut straight, *step);
            straight.pick(*index);
        }
        advance_to(&mut straight, wanderer.step());
        let shown = |machine: &L::Machine| {
            (picture(&subject.view(), machine), machine.last().map(|last| (last.rule, last.changes.len())))
        };
        if shown(&wanderer.machine) != shown(&straight) {
            return Err(format!("{:?}\nis not\n{:?}", shown(&wanderer.machine), shown(&straight)));
        }
        let (checkpoints, has_nearby) = wanderer.run.as_ref().unwrap().history.kept();
        seen = (seen.0, seen.1.max(checkpoints), seen.2 || has_nearby);
    }
    Ok(seen)
}

#[test]
fn going_back_and_forth_shows_what_going_straight_there_shows() {
    fn picks<L: Theorems>(steps: u64) -> usize {
        let mut picks = 0;
        for_all::<L>(50, false, |subject, rng| wander(subject, steps, rng).map(|seen| picks += seen.0));
        picks
    }
    assert!(picks::<Jinja>(400) + picks::<Amyli>(200) == 0 && picks::<Fj>(30) > 20);
}

#[test]
fn a_long_run_comes_back_through_every_kind_of_checkpoint() {
    fn long<L: Language>(text: &str) {
        let subject = Subject::<L>::new(text, Options::default()).unwrap();
        let seen: Vec<_> =
            (0..8).map(|seed| wander(&subject, 50_000, &mut Rng::with_seed(seed)).unwrap()).collect();
        assert!(
            seen.iter().any(|seen| seen.1 == MOST_CHECKPOINTS) && seen.iter().any(|seen| seen.2),
            "{seen:?}"
        );
    }
    long::<Jinja>(
        "class A { field f: Integer  method m(): A = f := f * 3 + 1; if (f > 100000000000000000000) new A else this }\nx: A := new A; while (true) x := x.m()",
    );
    long::<Fj>(
        "class A { Object f; A m(A x) { return x.m(new A(new A(this.f).f)); } } new A(new Object()).m(new A(new Object()))",
    );
    long::<Amyli>("def f0(n: Int): Int = f0(n * 3 % 100000000000000000000001)\nf0(1)");
}
