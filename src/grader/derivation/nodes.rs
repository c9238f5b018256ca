//! One pass over a written tree, beside a right one.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::judgement::{Judgement, Relation, content, plain_type};
use super::outline::Node;
use super::terms::is_elided;
use super::{Goal, Marker, Right, Truth, mistake};
use crate::calculus::options::Requirement;
use crate::calculus::{Claim, Handwriting, Machine, Term};
use crate::grader::mistakes::other_rule;
use crate::grader::track::Labels;
use crate::grader::{Step, Verdict, clipped};
use crate::syntax::{Diagnostic, deep};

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
struct Concluded {
    slip: Option<[String; 2]>,
    fails: bool,
}

/// The premises of `right`, with the elements of a list in its place unless the student has a judgement on lists.
fn premises_of<'a>(right: &'a Right, has_lists: bool) -> Vec<&'a Right> {
    let (mut all, mut waiting) = (Vec::new(), right.premises.iter().rev().collect::<Vec<_>>());
    while let Some(premise) = waiting.pop() {
        match premise.rule.is_some() && !has_lists && Judgement::read(&premise.text).is_list() {
            true => waiting.extend(premise.premises.iter().rev()),
            false => all.push(premise),
        }
    }
    all
}

fn has_mark(node: &Node) -> bool {
    node.fails || node.premises.iter().any(|premise| deep(|| has_mark(premise)))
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

    fn is_about(&mut self, marker: &Marker<L>, written: &Judgement, right: &Judgement) -> bool {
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
    fn node(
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
        } else if is_right
            && is_elided(written.result)
            && right.premises.iter().all(|premise| premise.rule.is_none())
        {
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
        let (verdict, mistake) =
            mistake.map_or((Verdict::Correct, None), |(verdict, mistake)| (verdict, Some(mistake)));
        let step = Step {
            rule: right.rule,
            expected: Some(right.text.clone()),
            ..Step::of(&node.span, verdict, mistake)
        };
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

    /// Judges the premises of `node`, and says whether one is missing.
    fn premises(
        &mut self,
        marker: &Marker<L>,
        truth: &Truth<L>,
        node: &Node,
        right: &Right,
    ) -> (Vec<Concluded>, Option<Mistake>) {
        let (rule, whole) = (right.rule.unwrap_or_default(), Judgement::read(&right.text));
        let has_lists = node.premises.iter().any(|premise| Judgement::read(&premise.text).is_list());
        let all = premises_of(right, has_lists);
        let mut open: Vec<usize> = (0..all.len()).filter(|at| all[*at].rule.is_some()).collect();

        // Each written premise is the first right one about the same term. Labels are bound in the order of evaluation.
        let labels = self.labels.clone();
        let mut places = Vec::new();
        for premise in &node.premises {
            let written = Judgement::read(&premise.text);
            let found =
                open.iter().position(|at| self.is_about(marker, &written, &Judgement::read(&all[*at].text)));
            places.push(found.map(|found| open.remove(found)));
        }
        self.labels = labels;

        let (mut concluded, mut end, first) = (Vec::new(), all.len(), self.steps.len());
        for (premise, place) in node.premises.iter().zip(places) {
            let written = Judgement::read(&premise.text);
            let is_condition = place.is_none() && marker.is_condition(premise, &all, whole.relation);
            let place = place.map(|at| (at, None)).or_else(|| {
                let at = (!is_condition && !open.is_empty()).then(|| open.remove(0))?;
                Some((at, Some(marker.other_premise(premise, rule, &all[at].text))))
            });
            if has_mark(premise) {
                end = end.min(place.as_ref().map_or(end, |(at, _)| *at));
            }
            concluded.push(match place {
                Some((at, None)) if premise.fails && !all[at].fails() => {
                    self.failing(premise, rule, &all, at)
                }
                Some((at, None)) => {
                    self.is_about(marker, &written, &Judgement::read(&all[at].text));
                    deep(|| self.node(marker, truth, premise, all[at], None))
                }
                Some((at, Some(astray))) => {
                    deep(|| self.astray(marker, truth, premise, Some(all[at]), astray))
                }
                None if is_condition => {
                    marker.condition(premise, right, &all, &self.labels, &mut self.steps);
                    Concluded { slip: None, fails: premise.fails }
                }
                None => {
                    let extra = mistake(premise, Verdict::Wrong, format!("{rule} has no such premise"));
                    deep(|| self.astray(marker, truth, premise, None, extra))
                }
            });
        }

        // Once a premise fails, those after it are not needed.
        let failure = all.iter().position(|premise| premise.failure().is_some());
        let fails = node.fails || concluded.iter().any(|premise| premise.fails);
        end = end.min(failure.unwrap_or(end));
        let is_needed = |premise: &&Right| {
            // The `0` of `-x`, which stands for `0 - x`, and the empty list are not in the term.
            let subject = Judgement::read(&premise.text).subject;
            subject != "[]"
                && (whole.relation != Relation::Type || !whole.subject.starts_with('-') || subject != "0")
        };
        let needed = |end| open.iter().filter(move |at| **at < end).map(|at| all[*at]).filter(is_needed);
        // A `✗` in the wrong place is one mistake, but it earns nothing for what it leaves out.
        let has_slipped = self.steps[first..].iter().any(|step| step.verdict == Verdict::Wrong);
        let rules =
            needed(if has_slipped { failure.unwrap_or(all.len()) } else { end }).flat_map(Right::nodes);
        self.missing +=
            rules.filter(|node| node.rule.is_some() && !Judgement::read(&node.text).is_list()).count() as u64;
        let lacking = needed(end).next();
        let fault = match (lacking, failure.and_then(|at| all[at].failure())) {
            (Some(premise), _) => Some(format!("{rule} also needs the premise `{}`", clipped(&premise.text))),
            (None, Some(cause)) if !fails => Some(format!("{rule} does not apply: {cause}")),
            _ => None,
        };
        let help = lacking.is_none().then(|| "mark the premise that fails with `✗`".into());
        let fault = fault.map(|fault| mistake(node, Verdict::Wrong, fault));
        (concluded, fault.map(|(verdict, error)| (verdict, error.prefer_help(help))))
    }

    /// For a premise that is marked `✗`, though its term has a type: it is right if the rule needs another type of it.
    fn failing(&mut self, node: &Node, rule: &str, all: &[&Right], at: usize) -> Concluded {
        let [ours, theirs] = [&node.text, &all[at].text].map(|text| plain_type(Judgement::read(text).result));
        let next = all[at + 1..].iter().find(|later| later.rule.is_some() || later.failure().is_some());
        let is_last = next.is_some_and(|next| next.rule.is_none());
        let is_cause = all[at + 1..].iter().filter_map(|later| later.failure()).any(|cause| {
            let names = |ty: &str| content(cause).iter().any(|word| content(ty).contains(word));
            names(&theirs) && if ours == theirs || ours == "?" { is_last } else { names(&ours) }
        });
        let fault = (!is_cause)
            .then(|| mistake(node, Verdict::Wrong, format!("{rule} does not fail at this premise")));
        let fault = fault.map(|(_, error)| error.note(format!("`{}` holds", clipped(&all[at].text))));
        self.steps.push(Step::of(
            &node.span,
            if is_cause { Verdict::Correct } else { Verdict::Wrong },
            fault,
        ));
        Concluded { slip: None, fails: true }
    }

    /// For a premise that the rule does not have. What stands above it derives either that premise, or the `right` one.
    fn astray(
        &mut self,
        marker: &Marker<L>,
        truth: &Truth<L>,
        node: &Node,
        right: Option<&Right>,
        fault: Mistake,
    ) -> Concluded {
        let own = Some(node)
            .filter(|node| !node.premises.is_empty() && marker.may_retry())
            .and_then(|node| marker.mark_own(node).ok());
        let first = self.steps.len();
        let missing = self.missing;
        let concluded = right.map(|right| self.node(marker, truth, node, right, Some(fault.clone())));
        let mistakes =
            |steps: &[Step]| steps.iter().rev().skip(1).filter(|step| step.verdict.is_mistake()).count();
        if let Some(own) =
            own.filter(|own| right.is_none() || mistakes(&own.steps) < mistakes(&self.steps[first..]))
        {
            let last = self.steps.split_off(first).pop();
            self.missing = missing;
            self.steps.extend(own.steps);
            self.steps.pop();
            self.steps.extend(last);
        }
        if right.is_none() {
            self.steps.push(Step::of(&node.span, fault.0, Some(fault.1)));
        }
        concluded.unwrap_or_default()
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

    fn other_premise(&self, node: &Node, rule: &str, right: &str) -> Mistake {
        let written = Judgement::read(&node.text);
        let unread = crate::grader::answer::term::<L>(self.source, written.subject, &self.options).err();
        let (verdict, error) = mistake(node, Verdict::Wrong, format!("{rule} needs another premise here"));
        let error = error.help(format!("it needs `{}`", clipped(right)));
        let cause = unread
            .filter(|_| !written.is_list())
            .map(|unread| format!("this one cannot be read: {}", unread.message));
        (verdict, cause.into_iter().fold(error, Diagnostic::note))
    }
}
