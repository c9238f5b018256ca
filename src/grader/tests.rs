//! Random runs, written down as a student might.

use fastrand::Rng;

use super::*;
use crate::calculus::Engine;
use crate::languages::{Amyli, Fj, Jinja};
use crate::syntax::Origin;
use crate::verify::properties::for_all;
use crate::verify::{Subject, Theorems};

const MOST_STEPS: usize = 60;

/// Each term of the run with the rule that led to it, and whether the run is over then.
fn run<L: Theorems + Handwriting>(
    subject: &Subject<L>,
    with_states: bool,
) -> (Vec<(&'static str, String)>, bool) {
    let (mut machine, view, mut all, mut rule) = (subject.machine(), subject.view(), Vec::new(), "");
    loop {
        let (term, is_elided) = view.exact_state(&machine, 3000);
        let state = L::print_state(&view, &machine, usize::MAX).filter(|_| with_states);
        all.extend((!is_elided).then(|| {
            (rule, state.map_or(term.clone(), |state| format!("⟨{term}, {}⟩", state.on_one_line())))
        }));
        match machine.next() {
            Ok(next) if all.len() <= MOST_STEPS && !is_elided => rule = next,
            next => return (all, next.is_err() && !is_elided),
        }
        machine.advance(1);
    }
}

pub fn graded<L: Theorems + Handwriting>(subject: &Subject<L>, lines: &[String]) -> Graded {
    let source = Source::new("answer", Origin::File, &lines.join("\n"));
    let options = Options { max_steps: Some(2000), ..Options::default() };
    Grader::new(subject.view(), options).grade(&source, std::slice::from_ref(&subject.main), None)
}

pub fn mistakes(graded: &Graded) -> Vec<(usize, Verdict)> {
    graded
        .steps
        .iter()
        .filter(|step| step.verdict != Verdict::Correct)
        .map(|step| (step.line, step.verdict))
        .collect()
}

pub fn expect(graded: &Graded, lines: &[String], holds: bool) -> Result<(), String> {
    let said = graded
        .steps
        .iter()
        .filter_map(|step| step.mistake.as_ref())
        .chain(&graded.faults)
        .map(|fault| &fault.message);
    holds.then_some(()).ok_or_else(|| {
        format!(
            "{}\n{:?} {:?} {:?}",
            lines.join("\n"),
            graded.outcome,
            mistakes(graded),
            said.collect::<Vec<_>>()
        )
    })
}

fn traces_are_correct_and_a_slip_is_found<L: Theorems + Handwriting>() {
    let mut slips = 0;
    for_all::<L>(120, false, |subject, rng: &mut Rng| {
        let with_states = rng.bool();
        let (mut terms, is_over) = run(subject, with_states);
        if !with_states {
            // Any other numbers will do for the objects.
            let labels: Vec<usize> = (3..1000).rev().collect();
            terms.iter_mut().for_each(|(_, term)| *term = renamed(term, &labels));
        }
        let line = |(rule, term): &(&str, String)| {
            if rule.is_empty() {
                term.clone()
            } else {
                format!("{} [{rule}] {term}", ["→", "~>"][term.len() % 2])
            }
        };
        let lines: Vec<String> = terms.iter().map(line).collect();
        if lines.len() < 3 {
            return Ok(());
        }
        let outcome = if is_over { Outcome::Correct } else { Outcome::Unfinished };
        let whole = graded(subject, &lines);
        expect(&whole, &lines, whole.outcome == outcome && whole.steps.len() == lines.len() - 1)?;

        let (at, mut starred) = (rng.usize(1..lines.len()), lines.clone());
        starred.splice(rng.usize(1..=at)..=at, [format!("->* {}", terms[at].1)]);
        let short = graded(subject, &starred);
        expect(&short, &starred, short.outcome == outcome)?;

        let (at, mut slipped) = (rng.usize(1..lines.len() - 1), lines.clone());
        let verdict = match rng.u8(..3) {
            0 => {
                slipped.remove(at);
                Verdict::Skips
            }
            1 => {
                let other =
                    L::ABOUT.rules.iter().find(|card| card.kind.names_a_step() && card.name != terms[at].0);
                slipped[at] = format!("-> [{}] {}", other.unwrap().name, terms[at].1);
                Verdict::WrongRule
            }
            _ => {
                slipped[at] = "-> unheard".into();
                Verdict::Wrong
            }
        };
        // A step can lead to the same term again, and then leaving it out does not show.
        if terms[at].1 == terms[at + 1].1 || terms[at - 1].1 == terms[at + 1].1 {
            return Ok(());
        }
        slips += 1;
        let found = graded(subject, &slipped);
        expect(&found, &slipped, found.outcome == Outcome::Wrong && mistakes(&found) == [(at + 1, verdict)])
    });
    assert!(slips > 40, "only {slips} slips were planted");
}

/// `text` with other numbers for its objects.
pub fn renamed(text: &str, labels: &[usize]) -> String {
    let label = |found: &regex_lite::Captures| {
        let address = found[1].parse::<usize>().unwrap();
        format!("addr {}", address.checked_sub(3).map_or(address, |index| labels[index]))
    };
    regex_lite::Regex::new(r"addr (\d+)").unwrap().replace_all(text, label).into()
}

/// The state as `print_state` has it, but with its objects in any order.
fn shuffled_state<L: Theorems>(view: &View<L>, machine: &L::Machine, rng: &mut Rng) -> Option<String> {
    let value = |value: &L::Term| view.exact(value, 3000).0;
    let map = |entries: Vec<String>| format!("[{}]", entries.join(", "));
    let object = |address| {
        let object = machine.object_within(address, usize::MAX).unwrap();
        let fields = object.fields.iter().map(|field| match field.is_cell() {
            true => format!("{} ↦ {}", field.name, value(&field.value)),
            false => format!("({}, {}) ↦ {}", field.name, field.owner, value(&field.value)),
        });
        format!("addr {address} ↦ ({}, {})", object.class, map(fields.collect()))
    };
    let mut heap: Vec<_> = machine.addresses()?.map(object).collect();
    rng.shuffle(&mut heap);
    let store = machine.store().iter().map(|(name, v)| format!("{name} ↦ {}", value(v))).collect();
    let statics = machine.statics().into_iter().map(|field| {
        format!("({}, {}) ↦ {}", field.name, field.call.unwrap().0, value(&field.value.unwrap()))
    });
    Some(format!("({}, {}, {})", map(heap), map(store), map(statics.collect())))
}

fn any_writing_of_a_run_is_correct_and_no_other<L: Theorems + Handwriting>() {
    let mut changes = 0;
    for_all::<L>(150, false, |subject, rng| {
        let (mut machine, view) = (subject.machine(), subject.view());
        let (gaps, states) = (rng.u32(1..12), rng.u32(1..6));
        let (mut lines, mut arrow) = (Vec::new(), "");
        while machine.steps() < 300 {
            let ((term, is_elided), is_over) = (view.exact_state(&machine, 3000), machine.next().is_err());
            if is_elided {
                return Ok(());
            } else if lines.is_empty() || is_over || rng.u32(..gaps) == 0 {
                let state = shuffled_state(&view, &machine, rng).filter(|_| rng.u32(..states) == 0);
                lines.push(format!(
                    "{arrow}{}",
                    state.map_or(term.clone(), |state| format!("⟨{term}, {state}⟩"))
                ));
                arrow = if rng.u8(..8) == 0 { "->* " } else { "-> " };
            } else {
                arrow = "->* ";
            }
            if is_over {
                break;
            }
            machine.advance(1);
        }
        let mut labels: Vec<usize> = (3..machine.addresses().unwrap_or_default().end + 5).collect();
        rng.shuffle(&mut labels);
        lines.iter_mut().for_each(|line| *line = renamed(line, &labels));
        let whole = graded(subject, &lines);
        expect(&whole, &lines, matches!(whole.outcome, Outcome::Correct | Outcome::Unfinished))?;

        // A value or a class that the program has nowhere.
        let (pattern, other) = match rng.bool() {
            true => (r"(↦ |[(>] ?)-?\d+([],) ]|$)", "${1}7654321$2"),
            false => (r"(↦ \(|new )[A-Z]\w*([,(])", "${1}Unheard$2"),
        };
        let (at, pattern) = (rng.usize(..lines.len()), regex_lite::Regex::new(pattern).unwrap());
        let places: Vec<_> = pattern.find_iter(&lines[at]).map(|found| found.start()).collect();
        let Some(place) = rng.choice(places) else { return Ok(()) };
        lines[at] = format!("{}{}", &lines[at][..place], pattern.replace(&lines[at][place..], other));
        changes += 1;
        let changed = graded(subject, &lines);
        let may_come_later = changed.outcome == Outcome::Undecided && machine.next().is_ok();
        expect(
            &changed,
            &lines,
            matches!(changed.outcome, Outcome::Wrong | Outcome::Rejected) || may_come_later,
        )
    });
    assert!(changes > 30, "only {changes} answers were changed");
}

#[test]
fn in_jinja() {
    traces_are_correct_and_a_slip_is_found::<Jinja>();
    any_writing_of_a_run_is_correct_and_no_other::<Jinja>();
}

#[test]
fn in_fj() {
    traces_are_correct_and_a_slip_is_found::<Fj>();
    any_writing_of_a_run_is_correct_and_no_other::<Fj>();
}

#[test]
fn in_amyli() {
    traces_are_correct_and_a_slip_is_found::<Amyli>();
    any_writing_of_a_run_is_correct_and_no_other::<Amyli>();
}

#[test]
fn every_state_of_a_run_reads_back_as_a_start() {
    for_all::<Jinja>(150, false, |subject, rng| {
        let (states, _) = run(subject, true);
        let rest = states.iter().skip(rng.usize(..=states.len().saturating_sub(1))).enumerate();
        let lines: Vec<_> = rest
            .map(|(index, (_, state))| format!("{}{state}", if index > 0 { "-> " } else { "" }))
            .collect();
        let source = Source::new("answer", Origin::File, &lines.join("\n"));
        let graded = Grader::new(subject.view(), Options::default()).grade(&source, &[], None);
        expect(
            &graded,
            &lines,
            lines.is_empty() || matches!(graded.outcome, Outcome::Correct | Outcome::Unfinished),
        )
    });
}
