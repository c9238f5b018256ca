//! Side conditions, which may be left out, and are checked if they are written.

use super::judgement::{Judgement, Relation, content};
use super::nodes::Mistake;
use super::outline::Node;
use super::{Marker, Right, mistake, step};
use crate::calculus::Handwriting;
use crate::grader::track::Labels;
use crate::grader::{Step, Verdict, clipped};
use crate::syntax::deep;

/// The side conditions that `:ask` can decide have one of these words.
const LOOKUPS: [&str; 5] = ["fields", "mtype", "mbody", "sees", "has"];

impl<L: Handwriting> Marker<'_, L> {
    /// Whether a premise that is about none of the right terms is meant as a side condition of a rule with the premises
    /// `all`, which concludes a judgement of `relation`.
    pub(super) fn is_condition(&self, node: &Node, all: &[&Right], relation: Relation) -> bool {
        let (written, words) = (Judgement::read(&node.text), content(&node.text));
        let is_typing = written.relation == Relation::Type
            && node.text.contains(['⊢', '|'])
            && self.term(written.subject).is_some();
        let is_step =
            matches!(written.relation, Relation::Step | Relation::Big) && written.relation == relation;
        let is_lookup =
            words.iter().take(2).any(|word| LOOKUPS.contains(&&**word)) && written.relation != relation;
        written.is_subtyping()
            || is_lookup
            || all
                .iter()
                .any(|premise| premise.rule.is_none() && content(&premise.text) == words && !is_typing)
            || relation == Relation::Type && written.relation == Relation::Step
            || !(is_typing || is_step || node.rule.is_some())
    }

    /// Judges a side condition of `right`, and whatever stands above it. A right one earns no points.
    pub(super) fn condition(
        &self,
        node: &Node,
        right: &Right,
        all: &[&Right],
        labels: &Labels,
        steps: &mut Vec<Step>,
    ) {
        let first = steps.len();
        if Judgement::read(&node.text).is_subtyping()
            && !node.fails
            && (node.rule.is_some() || !node.premises.is_empty())
        {
            self.subtyping(node, steps);
        } else {
            steps.push(step(node, self.condition_fault(node, right, all, labels)));
            for premise in &node.premises {
                deep(|| self.condition(premise, right, all, labels, steps));
            }
        }
        steps[first..].iter_mut().filter(|step| !step.verdict.is_mistake()).for_each(|step| step.weight = 0);
    }

    fn condition_fault(
        &self,
        node: &Node,
        right: &Right,
        all: &[&Right],
        labels: &Labels,
    ) -> Option<Mistake> {
        let (rule, words) = (right.rule.unwrap_or_default(), content(&node.text));
        let is_subtyping = Judgement::read(&node.text).is_subtyping();
        let is_asked = is_subtyping || words.iter().take(2).any(|word| LOOKUPS.contains(&&**word));
        let answer = is_asked.then(|| self.holds(&node.text)).flatten();
        if node.fails {
            return failure_fault(node, rule, all, answer);
        }

        // A rule for a variable or a constant may repeat its conclusion, as in `Γ(x) = C`.
        let conditions = all.iter().filter(|premise| premise.rule.is_none() && premise.failure().is_none());
        let is_axiom = all.iter().all(|premise| premise.rule.is_none());
        let conditions: Vec<_> =
            conditions.copied().chain(is_axiom.then_some(right)).map(|it| &it.text).collect();
        let address = |label: &str| labels.address(L::label(&self.term(&format!("addr {label}"))?)?);
        let is_same = |ours: &String, theirs: &String| {
            ours == theirs || theirs.parse().is_ok_and(|theirs| address(ours) == Some(theirs))
        };
        let differences = |text: &str| {
            let theirs = content(text);
            (theirs.len() == words.len())
                .then(|| words.iter().zip(&theirs).filter(|(a, b)| !is_same(a, b)).count())
        };
        let nearest = conditions
            .iter()
            .filter_map(|text| Some((differences(text)?, text)))
            .min_by_key(|(count, _)| *count);
        let (verdict, message) = match (nearest, answer) {
            (_, Some(Ok(()))) => return None,
            (Some((0, text)), _) if !is_subtyping || Judgement::read(text).is_subtyping() => return None,
            (_, Some(Err(cause))) => {
                (Verdict::Wrong, format!("this side condition of {rule} is false: {cause}"))
            }
            (Some((1, text)), _) if words.len() > 1 => {
                (Verdict::Wrong, format!("this side condition of {rule} should be `{}`", clipped(text)))
            }
            _ => {
                (Verdict::Undecided, format!("jstep cannot tell whether this is a side condition of {rule}"))
            }
        };
        let (verdict, error) = mistake(node, verdict, message);
        Some((
            verdict,
            error.prefer_help(
                (verdict == Verdict::Undecided).then(|| "a side condition may be left out".into()),
            ),
        ))
    }

    /// Whether `text` holds, or why not. `None` if `:ask` cannot tell.
    pub(super) fn holds(&self, text: &str) -> Option<Result<(), String>> {
        let written = Judgement::read(text);
        let [subject, result] = [written.subject, written.result].map(|ty| ty.trim_start_matches("Class "));
        let question = match written.relation {
            Relation::Subclass if !text.contains("[]") => format!("{subject} ⪯* {result}"),
            Relation::Subclass | Relation::Subtype => format!("{subject} ≤ {result}"),
            // `:ask` knows the type of a method, and not its body.
            _ => Some(text.replace("= (pns, body)", ""))
                .filter(|text| !(text.contains("sees") && text.contains('=')))?,
        };
        match self.ask(&question) {
            Ok((fault, _)) => {
                Some(fault.map_or(Ok(()), |fault| Err(fault.message.replace("this does not hold: ", ""))))
            }
            Err(fault) => written.is_subtyping().then_some(Err(fault.message.clone())),
        }
    }
}

/// For a side condition that is marked `✗`. `answer` is whether it holds, if that can be asked.
fn failure_fault(
    node: &Node,
    rule: &str,
    all: &[&Right],
    answer: Option<Result<(), String>>,
) -> Option<Mistake> {
    let causes: Vec<_> = all.iter().filter_map(|premise| premise.failure()).flat_map(content).collect();
    // Words cannot be decided, so they pass only if they are those of the real cause.
    let (shared, others): (Vec<_>, Vec<_>) =
        content(&node.text).into_iter().partition(|word| causes.contains(word));
    let is_cause = node.text.is_empty() || !shared.is_empty() && others.iter().all(|word| word.len() < 3);
    let (verdict, message) = match answer {
        _ if causes.is_empty() => (Verdict::Wrong, format!("nothing fails here: {rule} applies")),
        Some(Ok(())) => (Verdict::Wrong, "this premise holds, so it is not the one that fails".into()),
        Some(Err(_)) if !shared.is_empty() => return None,
        _ if is_cause => return None,
        _ => (Verdict::Undecided, format!("{rule} does fail, but jstep cannot tell whether this says why")),
    };
    Some(mistake(node, verdict, message))
}
