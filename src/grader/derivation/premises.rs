//! Which premise of a rule each written one is, and which are missing or extra.

use super::judgement::{Judgement, Relation, content, plain_type};
use super::nodes::{Attempt, Concluded, Mistake};
use super::outline::Node;
use super::{Marker, Right, Truth, mistake};
use crate::calculus::Handwriting;
use crate::grader::{Step, Verdict, answer, clipped};
use crate::syntax::{Diagnostic, deep};

/// The premises of `right`, with the elements of a list in its place unless the student has a judgement on lists.
fn premises_of(right: &Right, has_lists: bool) -> Vec<&Right> {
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
    /// Judges the premises of `node`, and says whether one is missing.
    pub(super) fn premises(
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
        let is_other_rule =
            right.is_some_and(|right| marker.wrong_rule(node, right.rule.unwrap_or_default()).is_some());
        if own.is_none() && is_other_rule {
            // The lines above it have nothing to be held against.
            self.missing += self.steps.drain(first..self.steps.len() - 1).count() as u64;
        }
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
    fn other_premise(&self, node: &Node, rule: &str, right: &str) -> Mistake {
        let written = Judgement::read(&node.text);
        let unread = answer::term::<L>(self.source, written.subject, &self.options).err();
        let (verdict, error) = mistake(node, Verdict::Wrong, format!("{rule} needs another premise here"));
        let error = error.help(format!("it needs `{}`", clipped(right)));
        let cause = unread
            .filter(|_| !written.is_list())
            .map(|unread| format!("this one cannot be read: {}", unread.message));
        (verdict, cause.into_iter().fold(error, Diagnostic::note))
    }
}
