use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use fastrand::Rng;

use super::history::MOST_CHECKPOINTS;
use super::{Debugger, Movement, Reach, Stop};
use crate::calculus::options::Options;
use crate::calculus::{Checks, Engine, Inspect, Language, Machine, Place, Term, Trap, Traps};
use crate::languages::{Amyli, Fj, Jinja};
use crate::syntax::Name;
use crate::verify::agreement::{advance_to, picture};
use crate::verify::properties::for_all;
use crate::verify::{Subject, Theorems};

const REACHES: [Reach; 2] = [Reach::Into, Reach::Over];
const MILLISECOND: Duration = Duration::from_millis(1);

/// At step 0. Its clock gains a `tick` at every look; with a `MILLISECOND`, it takes checkpoints all the time.
fn debugger<L: Language>(subject: &Subject<L>, steps: u64, tick: Duration) -> Option<Debugger<L>> {
    let source = &subject.main.term.as_ref()?.span()?.source;
    let main = L::join(L::read(source, &Options::default()).ok()?.mains).ok()?.remove(0);
    let time = Cell::new(Duration::ZERO);
    let clock = Rc::new(move || time.replace(time.get() + tick));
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
        let Some(mut debugger) = debugger(subject, STEPS, MILLISECOND) else { return Ok(()) };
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
        let mut stops = |movement: Movement| {
            let next =
                || matches!(go(&mut debugger, movement.clone(), fuel), Stop::Hit(_)).then(|| debugger.step());
            std::iter::from_fn(next).collect::<Vec<_>>()
        };
        let (forwards, mut backwards) = (stops(Movement::Continue(1)), stops(Movement::ReverseContinue(1)));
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

/// Gives how many moves passed over a line.
fn moves_by_lines<L: Theorems>() -> usize {
    const STEPS: u64 = 200;
    let mut passed = 0;
    for_all::<L>(150, false, |subject, rng| {
        let Some(mut debugger) = debugger(subject, STEPS, MILLISECOND) else { return Ok(()) };
        let source = subject.main.term.as_ref().and_then(Term::span).unwrap().source.clone();
        let lines: Vec<_> =
            (1..=source.line_count()).map(|line| Trap::Line { source: source.name.clone(), line }).collect();
        // For each step: whether some breakpoint on a line would stop there, the depth, and that of the line.
        let (mut states, mut machine) = (Vec::new(), subject.machine());
        loop {
            states.push((
                lines.iter().any(|line| machine.hits(line)),
                machine.depth(),
                machine.line_reached(),
            ));
            if machine.steps() == STEPS || machine.next().is_err() {
                break;
            }
            machine.advance(1);
        }
        let (mut made, last, fuel) = (Vec::new(), states.len() - 1, rng.u64(1..50));
        go(&mut debugger, Movement::Goto(rng.u64(..20)), fuel);
        while debugger.is_paused() {
            let (from, reach) = (debugger.step() as usize, REACHES[rng.usize(..2)]);
            go(&mut debugger, Movement::Lines(reach, 1), fuel);
            let (to, next) =
                (debugger.step() as usize, (from + 1..last).find(|step| states[*step].0).unwrap_or(last));
            let least = states[from..=to].iter().map(|state| state.1).min();
            let is_outer_line = to == last || states[to].0 && Some(states[to].1) == least;
            // Only an entry into a call can have led it past a line that is no deeper.
            let may_pass = states[next].2.unwrap_or(0).max(states[next].1)
                > states[from..next].iter().map(|state| state.1).min().unwrap()
                || L::ABOUT.name != "jinja";
            if !(to == next && reach == Reach::Into
                || reach == Reach::Over && is_outer_line && (to == next || may_pass))
            {
                return Err(format!("from step {from} to {to}, where the next line is at {next}"));
            }
            passed += usize::from(to > next);
            made.push((reach, from as u64));
        }
        for (reach, from) in made.into_iter().rev() {
            go(&mut debugger, Movement::ReverseLines(reach, 1), fuel);
            if debugger.step() != from {
                return Err(format!("back to step {}, not {from}", debugger.step()));
            }
        }
        // Without a move to undo, it searches.
        let from = rng.usize(..=last);
        go(&mut debugger, Movement::Goto(from as u64), fuel);
        go(&mut debugger, Movement::ReverseLines(Reach::Into, 1), fuel);
        let expected = (0..from).rfind(|step| states[*step].0).unwrap_or(0) as u64;
        (debugger.step() == expected)
            .then_some(())
            .ok_or(format!("from step {from} back to {}, not {expected}", debugger.step()))
    });
    passed
}

#[test]
fn moves_by_lines_stop_where_breakpoints_would_and_are_undone_exactly() {
    let passed = [moves_by_lines::<Jinja>(), moves_by_lines::<Fj>(), moves_by_lines::<Amyli>()];
    assert!(passed.iter().all(|passed| *passed > 5), "{passed:?}");
}

/// Moves at random, and compares each stop with a machine that goes straight there. Gives the number of picks, the most
/// checkpoints, and whether one was left near a goal.
fn wander<L: Language>(
    subject: &Subject<L>,
    (steps, fuel, tick): (u64, u64, Duration),
    rng: &mut Rng,
) -> Result<(usize, usize, bool), String> {
    use Movement::*;
    let Some(mut wanderer) = debugger(subject, steps, tick) else { return Ok(Default::default()) };
    let rules = L::ABOUT.rules.iter().filter(|rule| rule.kind.names_a_step()).map(|rule| rule.name);
    wanderer.skipped = if rng.bool() { rules.filter(|_| rng.u8(..4) == 0).collect() } else { Vec::new() };
    random_trap(&mut wanderer, rng);
    let (mut picks, mut seen) = (Vec::new(), (0, 0, false));
    for _ in 0..20 {
        let (n, here, reach) = (rng.u64(1..20), wanderer.step(), REACHES[rng.usize(..2)]);
        let redexes = wanderer.machine.redexes(4).filter(|_| here < steps).map_or(0, |redexes| redexes.len());
        let others = [
            Step(n),
            Back(n),
            Goto(rng.u64(..steps)),
            Next(n),
            ReverseNext(n),
            Finish,
            ReverseFinish,
            Continue(n % 3),
            ReverseContinue(n % 3),
            Lines(reach, n),
            ReverseLines(reach, n),
            Run,
        ];
        let movement =
            if redexes > 1 && rng.bool() { Pick(rng.usize(..redexes)) } else { rng.choice(others).unwrap() };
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
        for_all::<L>(50, false, |subject, rng| {
            let pace = (steps, [2, 40, steps][rng.usize(..3)], MILLISECOND);
            wander(subject, pace, rng).map(|seen| picks += seen.0)
        });
        picks
    }
    assert!(picks::<Jinja>(400) + picks::<Amyli>(200) == 0 && picks::<Fj>(30) > 20);
}

#[test]
fn a_long_run_comes_back_through_every_kind_of_checkpoint() {
    fn long<L: Language>(text: &str) {
        let subject = Subject::<L>::new(text, Options::default()).unwrap();
        let paces = [(20_000, 2, MILLISECOND), (20_000, 20_000, Duration::ZERO)].into_iter().cycle();
        let seen: Vec<_> = paces
            .zip(0..8)
            .map(|(pace, seed)| wander(&subject, pace, &mut Rng::with_seed(seed)).unwrap())
            .collect();
        assert!(
            seen.iter().any(|seen| (100..=MOST_CHECKPOINTS).contains(&seen.1))
                && seen.iter().any(|seen| seen.2),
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
