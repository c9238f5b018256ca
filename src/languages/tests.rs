//! The cards of each language are the rules that its trees and its errors name, no more and no less.

use std::collections::BTreeSet;

use super::*;
use crate::calculus::{Engine, Judgement};
use crate::syntax::{Origin, deep};
use crate::text::Derivation;
use crate::verify::properties::for_all;

fn note(tree: &Derivation, seen: &mut BTreeSet<&'static str>) {
    // Where a big step is cut short, its rule is still open.
    seen.extend(tree.rule.filter(|rule| *rule != "?"));
    tree.premises.iter().for_each(|premise| deep(|| note(premise, seen)));
}

/// `questions` are asked of each declared name `$`, and of the one above it, `^`.
fn every_card_is_in_some_tree<L: Theorems + Describe>(programs: u64, questions: &[&str]) {
    let (mut seen, cards) =
        (BTreeSet::new(), L::ABOUT.rules.iter().map(|card| card.name).collect::<BTreeSet<_>>());
    for_all::<L>(programs, false, |subject, _| {
        let (view, mut machine) = (subject.view(), subject.machine());
        let mut trees = vec![
            view.derive(&mut machine, Judgement::Type, Some(&subject.main), None),
            view.derive(&mut machine, Judgement::Big, None, Some(2000)),
        ];
        let is_missing = |rule: &&str| !seen.contains(rule);
        while let Some(rule) = machine.next().ok().filter(|_| machine.steps() < 150) {
            if machine.context().iter().chain([&rule]).any(is_missing) || machine.steps() % 50 == 7 {
                trees.extend(
                    [Judgement::Step, Judgement::Type]
                        .map(|judgement| view.derive(&mut machine, judgement, None, Some(500))),
                );
            }
            machine.advance(1);
        }
        let is_asked = machine.steps() % 8 == 0;
        for (name, above) in L::outline(&subject.program).into_iter().filter(|_| is_asked) {
            for question in questions {
                let text = question.replace('$', name.as_str()).replace('^', above.unwrap_or(name).as_str());
                trees.push(view.ask(
                    &mut machine,
                    &Source::new("question", Origin::Prompt, &text),
                    0,
                    Some(200),
                ));
            }
        }
        trees.iter().flatten().for_each(|derived| note(&derived.derivation, &mut seen));
        Ok(())
    });
    assert_eq!(cards.symmetric_difference(&seen).collect::<Vec<_>>(), [] as [&&str; 0]);
}

#[test]
fn every_card_of_jinja_is_in_some_tree() {
    let questions = [
        "$ <= ^",
        "$ <= $",
        "NT <= $",
        "$[] <= ^[]",
        "$[] <= Object",
        "$ sees f",
        "$ has f",
        "$ sees m",
        "$ OK",
        "P OK",
        "state OK",
        "fv x",
        "A x",
        "D x {x}",
        "1 ~>",
    ];
    every_card_is_in_some_tree::<Jinja>(1000, &questions);
}

#[test]
fn every_card_of_fj_is_in_some_tree() {
    every_card_is_in_some_tree::<Fj>(
        200,
        &[
            "$ <: ^",
            "$ <: $",
            "$ <: Object",
            "fields($)",
            "mtype(m1_0, $)",
            "mbody(m1_0, $)",
            "$ OK",
            "CT OK",
            "($) new Object() ->",
        ],
    );
}

#[test]
fn every_card_of_amyli_is_in_some_tree() {
    every_card_is_in_some_tree::<Amyli>(100, &["$", "$ OK"]);
}
