//! One pass over a written tree, beside a right one.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::judgement::{Judgement, Relation, content, plain_type};
use super::outline::Node;
use super::terms::is_elided;
use super::{Goal, Marker, Right, Truth, mistake, step};
use crate::calculus::options::Requirement;
use crate::calculus::{Claim, Handwriting, Machine, Term};
use crate::grader::mistakes::other_rule;
use crate::grader::track::Labels;
use crate::grader::{Step, Verdict, clipped};
use crate::syntax::Diagnostic;

pub type Mistake = (Verdict, Diagnostic);

/// What is found of a tree, and what its names have stood for so far.
pub struct Attempt<L: Handwriting> {
    pub steps: Vec<Step>,
    /// How many rules are left out.
    pub missing: u64,
    /// The wrong results, each with the index of its rule in the right tree.
    pub slips: Vec<(usize, Claim<L>)>,
    pub labels: Labels,
    pub names: FxHashMap<String, String>,
    pub maps: FxHashMap<String, BTreeMap<String, String>>,
    /// A fault in an environment or a state is handed on from node to node, and counts only at the first.
    reported: FxHashSet<String>,
}

/// Of a premise: its written result and its right one if they differ, and whether a `✗` is in it.
#[derive(Default)]
pub struct Concluded {
    pub slip: Option<[String; 2]>,
    pub fails: bool,
}

impl<L: Handwriting> Attempt<L> {
    pub(super) fn new(marker: &Marker<L>) -> Self {
        let (steps, missing, slips, names, maps, reported) = Default::default();
        let labels = Labels::new(&L::Machine::new(marker.view.program));
        Self { steps, missing, slips, labels, names, maps, reported }
    }

    pub(super) fn of(marker: &Marker<L>, root: &Node, goal: &Goal<L>, truth: &Truth<L>) -> Self {
        let mut attempt = Self::new(marker);
        if let Goal::Main(_, main) = goal {
            let given = main
                .labels
                .iter()
                .flatten()
                .filter_map(|(label, _, address)| Some((label.address()?, *address)));
            given.for_each(|(label, address)| attempt.labels.bind(label, address));
        }
        attempt.node(marker, truth, root, &truth.root, None);
        attempt
    }

    pub fn mistakes(&self) -> usize {
        self.steps.iter().filter(|step| step.verdict.is_mistake()).count()
    }

    pub(super) fn is_about(&mut self, marker: &Marker<L>, written: &Judgement, right: &Judgement) -> bool {
        match right.relation {
            Relation::Other => content(written.text) == content(right.text),
            _ => written.relation == right.relation && self.is_same(marker, written.subject, right.subject),
        }
    }

    fn state(
        &mut self,
        marker: &Marker<L>,
        truth: &Truth<L>,
        node: &Node,
        both: [&Judgement; 2],
        side: usize,
    ) -> Option<Mistake> {
        let (verdict, message) = self.state_fault(marker, truth, both, side)?;
        self.reported.insert(message.clone()).then(|| mistake(node, verdict, message))
    }

    /// Judges `node` and its premises. `astray` is why it is not the premise that `right` is.
    pub(super) fn node(
        &mut self,
        marker: &Marker<L>,
        truth: &Truth<L>,
        node: &Node,
        right: &Right,
        astray: Option<Mistake>,
    ) -> Concluded {
        let (written, expected) = (Judgement::read(&node.text), Judgement::read(&right.text));
        let (both, rule) = ([&written, &expected], right.rule.unwrap_or_default());
        let is_astray = astray.is_some();
        let before = astray.or_else(|| self.state(marker, truth, node, both, 0));
        let is_axiom = right.premises.iter().all(|premise| premise.rule.is_none());
        if is_axiom && expected.result.contains("addr") {
            // The side conditions may use the label of a new object.
            self.is_same(marker, written.result, expected.result);
        }
        let (premises, of_premises) = self.premises(marker, truth, node, right);

        let fails = node.fails || premises.iter().any(|premise| premise.fails);
        let is_right = fails && right.fails()
            || expected.result.contains('?') && expected.relation == Relation::Type
            || match expected.relation {
                Relation::Type => plain_type(written.result) == plain_type(expected.result),
                Relation::Other => true,
                _ => self.is_same(marker, written.result, expected.result),
            };
        let results = [written.result, expected.result];
        let is_carried = !is_right
            && premises.iter().filter_map(|premise| premise.slip.as_ref()).any(|[ours, theirs]| {
                [&**ours, &**theirs] == results
                    || expected.relation != Relation::Type && self.carries(marker, results, [ours, theirs])
            });
        let of_result = if node.fails && !right.fails() {
            Some(mistake(node, Verdict::Wrong, format!("nothing fails here: {rule} applies")))
        } else if is_right && is_elided(written.result) && is_axiom {
            Some(mistake(
                node,
                Verdict::Undecided,
                "jstep cannot tell whether this is right: its result is elided",
            ))
        } else if !is_right && !is_carried {
            Some(self.other_result(marker, node, rule, both))
        } else {
            None
        };
        let after = self.state(marker, truth, node, both, 1);
        if (!is_right || after.is_some()) && !is_carried {
            let store = marker.store(written.states[1]);
            let claim = Claim { ty: plain_type(written.result), value: marker.term(written.result), store };
            self.slips.push((right.index, claim));
        }

        let mistake =
            before.or(of_premises).or(of_result).or(after).or_else(|| marker.wrong_rule(node, rule));
        let step = Step { rule: right.rule, expected: Some(right.text.clone()), ..step(node, mistake) };
        self.steps
            .push(step.lacking(marker.unmet(node, !truth.states.is_empty() && written.states.contains(&""))));
        Concluded { slip: (!is_right || is_astray).then(|| results.map(String::from)), fails }
    }

    fn other_result(
        &self,
        marker: &Marker<L>,
        node: &Node,
        rule: &str,
        [written, right]: [&Judgement; 2],
    ) -> Mistake {
        let (subject, result) = (marker.term(right.subject), marker.term(written.result));
        let others = subject.map(|subject| L::successors(marker.view.program, &subject)).unwrap_or_default();
        let is_step = |(_, term): &(_, L::Term)| {
            result.iter().any(|ours| Labels::default().terms::<L>(ours, term).is_none())
        };
        if right.relation == Relation::Step && marker.options.policy.any_order && others.iter().any(is_step) {
            return mistake(
                node,
                Verdict::Undecided,
                "this is a step, but jstep checks derivations only in its own order",
            );
        }
        let noun = if right.relation == Relation::Type { "the type " } else { "" };
        let message =
            format!("{rule} gives {noun}`{}` here, not `{}`", clipped(right.result), clipped(written.result));
        let (verdict, error) = mistake(node, Verdict::Wrong, message);
        (verdict, error.prefer_help(L::ABOUT.card(rule).map(|card| format!("{rule}: {}", card.meaning))))
    }
}

impl<L: Handwriting> Marker<'_, L> {
    pub(super) fn wrong_rule(&self, node: &Node, rule: &str) -> Option<Mistake> {
        let named = node.rule.as_ref()?;
        let name = L::ABOUT.card(named.text()).map_or(named.text(), |card| card.name);
        (!name.eq_ignore_ascii_case(rule))
            .then(|| (Verdict::WrongRule, other_rule::<L>(named.text(), rule).at(named)))
    }

    /// What the policy demands of a node, and the node does not have.
    pub(super) fn unmet(&self, node: &Node, lacks_states: bool) -> Option<Mistake> {
        let requires = |requirement| self.options.policy.requires(requirement);
        let (message, help) = if node.rule.is_none() && requires(Requirement::Rules) {
            ("this judgement does not name its rule", "write `[RULE]` before it")
        } else if lacks_states && requires(Requirement::States) {
            ("this judgement does not give its states", "write each side as `<TERM, (HEAP, STORE)>`")
        } else {
            return None;
        };
        Some((Verdict::Incomplete, mistake(node, Verdict::Incomplete, message).1.help(help)))
    }
}
