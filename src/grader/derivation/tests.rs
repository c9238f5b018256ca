//! The derivations of random programs, as `derive` prints them and with a slip.

use fastrand::Rng;

use crate::calculus::{Derived, Handwriting, Judgement, View};
use crate::grader::tests::{expect, graded, mistakes, renamed};
use crate::grader::{Outcome, Verdict};
use crate::languages::{Amyli, Fj, Jinja};
use crate::render::json;
use crate::text::Screen;
use crate::verify::Theorems;
use crate::verify::properties::for_all;

const MOST_NODES: u64 = 120;

/// The line of a judgement, with another result.
fn with_other_result(line: &str, judgement: Judgement) -> Option<String> {
    let other = |result: &str, [a, b]: [&'static str; 2]| if result == a { b } else { a };
    Some(match judgement {
        Judgement::Type => {
            let (rest, ty) = line.rsplit_once(' ').filter(|_| !line.contains("[::]"))?;
            format!(
                "{rest} {}",
                other(ty, if line.contains(" ∈ ") { ["Object", "A"] } else { ["Int", "Bool"] })
            )
            .replace(":: Int", ":: Void")
            .replace(":: Bool", ":: Boolean")
        }
        Judgement::Step => format!("{} → unheard", line.split_once(" → ").or(line.split_once(" ⇝ "))?.0),
        Judgement::Big => {
            let (left, right) = line.split_once(" ⇒ ⟨")?;
            format!("{left} ⇒ ⟨4711{}", &right[right.find(", (h")?..])
        }
    })
    .filter(|slipped| slipped != line)
}

fn derived_trees_pass_and_a_slip_is_found<L: Theorems + Handwriting>(judgement: Judgement) {
    let mut slips = 0;
    for_all::<L>(60, false, |subject, rng: &mut Rng| {
        let view =
            View { screen: Screen { width: 4000, ..Screen::PLAIN }, explicit: rng.bool(), ..subject.view() };
        let derived = view.derive(&mut subject.machine(), judgement, Some(&subject.main), Some(MOST_NODES));
        let Ok(Derived { derivation, ending: None }) = derived else { return Ok(()) };
        let lines = |text: &str| -> Vec<String> { text.lines().map(String::from).collect() };
        let whole = lines(&derivation.as_answer());
        let is_rule = |line: &String| line.trim_start().starts_with('[');
        let bare: Vec<_> = whole.iter().filter(|line| is_rule(line)).cloned().collect();
        let labels: Vec<usize> = (3..1000).rev().collect();
        let forms = [
            whole.clone(),
            bare.iter().map(|line| renamed(line, &labels)).collect(),
            lines(&Screen { ascii: true, ..Screen::PLAIN }.spell(&whole.join("\n"))),
            lines(&derivation.as_outline(&Screen { width: 200, ..Screen::PLAIN }).to_string()),
            vec![json::line(&derivation)],
        ];
        let form = &forms[rng.usize(..forms.len())];
        let passed = graded(subject, form);
        expect(&passed, form, passed.outcome == Outcome::Correct && passed.points() == 10.0)?;

        let (at, mut slipped) = (rng.usize(..bare.len()), bare.clone());
        let verdict = if rng.u8(..3) == 0 {
            let (margin, rest) = bare[at].split_once('[').unwrap();
            slipped[at] = format!("{margin}[Unheard]{}", rest.split_once(']').unwrap().1);
            Verdict::WrongRule
        } else if let Some(line) = with_other_result(&bare[at], judgement) {
            slipped[at] = line;
            Verdict::Wrong
        } else {
            return Ok(());
        };
        slips += 1;
        let graded = graded(subject, &slipped);
        expect(&graded, &slipped, mistakes(&graded) == [(at + 1, verdict)] && graded.points() < 10.0)
    });
    assert!(slips >= 15, "only {slips} slips were planted");
}

#[test]
fn typing_derivations() {
    derived_trees_pass_and_a_slip_is_found::<Amyli>(Judgement::Type);
    derived_trees_pass_and_a_slip_is_found::<Fj>(Judgement::Type);
    derived_trees_pass_and_a_slip_is_found::<Jinja>(Judgement::Type);
}

#[test]
fn small_step_derivations() {
    derived_trees_pass_and_a_slip_is_found::<Amyli>(Judgement::Step);
    derived_trees_pass_and_a_slip_is_found::<Fj>(Judgement::Step);
    derived_trees_pass_and_a_slip_is_found::<Jinja>(Judgement::Step);
}

#[test]
fn big_step_derivations() {
    derived_trees_pass_and_a_slip_is_found::<Jinja>(Judgement::Big);
}
