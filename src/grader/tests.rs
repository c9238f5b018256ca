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

fn graded<L: Theorems + Handwriting>(subject: &Subject<L>, lines: &[String]) -> Graded {
    let source = Source::new("answer", Origin::File, &lines.join("\n"));
    Grader::new(subject.view(), Options::default(), false).grade(&source, std::slice::from_ref(&subject.main))
}

fn mistakes(graded: &Graded) -> Vec<(usize, Verdict)> {
    graded
        .steps
        .iter()
        .filter(|step| step.verdict != Verdict::Correct)
        .map(|step| (step.line, step.verdict))
        .collect()
}

fn expect(graded: &Graded, lines: &[String], holds: bool) -> Result<(), String> {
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
            let renamed = |found: &regex_lite::Captures| {
                format!(
                    "addr {}",
                    found[1].parse::<usize>().map(|a| if a < 3 { a } else { 1000 - a }).unwrap()
                )
            };
            let address = regex_lite::Regex::new(r"addr (\d+)").unwrap();
            terms.iter_mut().for_each(|(_, term)| *term = address.replace_all(term, renamed).into());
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

#[test]
fn in_jinja() {
    traces_are_correct_and_a_slip_is_found::<Jinja>();
}

#[test]
fn in_fj() {
    traces_are_correct_and_a_slip_is_found::<Fj>();
}

#[test]
fn in_amyli() {
    traces_are_correct_and_a_slip_is_found::<Amyli>();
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
        let graded = Grader::new(subject.view(), Options::default(), false).grade(&source, &[]);
        expect(
            &graded,
            &lines,
            lines.is_empty() || matches!(graded.outcome, Outcome::Correct | Outcome::Unfinished),
        )
    });
}
