//! Side conditions, which may be left out, and derivations of subtyping, of which a judgement can have many.

use rustc_hash::FxHashMap;

use super::judgement::{Judgement, Relation, content, plain_type};
use super::nodes::Mistake;
use super::outline::Node;
use super::{Marker, Right, mistake};
use crate::calculus::{Handwriting, RuleCard};
use crate::grader::track::Labels;
use crate::grader::{Step, Verdict, clipped};
use crate::syntax::deep;

/// The side conditions that `:ask` can decide have one of these words.
const LOOKUPS: [&str; 5] = ["fields", "mtype", "mbody", "sees", "has"];

/// The types that the letters of a rule stand for.
type Instance = FxHashMap<&'static str, String>;

fn step(node: &Node, mistake: Option<Mistake>) -> Step {
    let (verdict, mistake) =
        mistake.map_or((Verdict::Correct, None), |(verdict, error)| (verdict, Some(error)));
    Step::of(&node.span, verdict, mistake)
}

/// Whether the two sides of `written` are those of the rule's `pattern`, under what `instance` has so far.
fn unify(pattern: &'static str, written: &Judgement, instance: &mut Instance) -> bool {
    let (pattern, mut tried) = (Judgement::read(pattern), instance.clone());
    let mut side = |pattern: &'static str, ty: &str| {
        let (pattern, ty) = (pattern.trim_start_matches("Class "), plain_type(ty));
        let (letter, brackets) = pattern.split_at(pattern.find('[').unwrap_or(pattern.len()));
        match ty.strip_suffix(brackets) {
            Some(ty) if letter.len() == 1 => tried.entry(letter).or_insert_with(|| ty.into()) == ty,
            _ => pattern == ty,
        }
    };
    let fits = pattern.relation == written.relation
        && side(pattern.subject, written.subject)
        && side(pattern.result, written.result);
    if fits {
        *instance = tried;
    }
    fits
}

/// `pattern` with the types of `instance` for its letters.
fn filled(pattern: &str, instance: &Instance) -> String {
    let is_break = |c: char| !c.is_alphanumeric();
    let words = pattern.split_inclusive(is_break).map(|part| {
        let word = part.trim_end_matches(is_break);
        instance.get(word).map_or(word, String::as_str).to_owned() + &part[word.len()..]
    });
    words.collect()
}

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
            let fails = all.iter().any(|premise| premise.failure().is_some());
            let message =
                if fails { "this holds".into() } else { format!("nothing fails here: {rule} applies") };
            return (!fails || answer == Some(Ok(()))).then(|| mistake(node, Verdict::Wrong, message));
        }

        // A rule for a variable or a constant may repeat its conclusion, as in `Γ(x) = C`.
        let conditions = all.iter().filter(|premise| premise.rule.is_none() && premise.failure().is_none());
        let is_axiom = all.iter().all(|premise| premise.rule.is_none());
        let conditions: Vec<_> =
            conditions.copied().chain(is_axiom.then_some(right)).map(|it| &it.text).collect();
        let is_same = |ours: &String, theirs: &String| {
            ours == theirs
                || ours
                    .parse()
                    .ok()
                    .and_then(|label| labels.address(label))
                    .is_some_and(|address| address.to_string() == *theirs)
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
    fn holds(&self, text: &str) -> Option<Result<(), String>> {
        let written = Judgement::read(text);
        let [subject, result] = [written.subject, written.result].map(|ty| ty.trim_start_matches("Class "));
        let question = match written.relation {
            Relation::Subclass if !text.contains("[]") => format!("{subject} ⪯* {result}"),
            Relation::Subclass | Relation::Subtype => format!("{subject} ≤ {result}"),
            _ => text.into(),
        };
        match self.ask(&question) {
            Ok((fault, _)) => {
                Some(fault.map_or(Ok(()), |fault| Err(fault.message.replace("this does not hold: ", ""))))
            }
            Err(fault) => written.is_subtyping().then_some(Err(fault.message.clone())),
        }
    }

    /// Judges each node of a derivation of subtyping, by the rule that it names, or else by any.
    pub(super) fn subtyping(&self, node: &Node, steps: &mut Vec<Step>) {
        let written = Judgement::read(&node.text);
        let named = node.rule.as_ref().and_then(|rule| L::ABOUT.card(rule.text())).map(|card| card.name);
        let cards =
            L::ABOUT.rules.iter().filter(|card| unify(card.conclusion, &written, &mut Instance::default()));
        let mut tried: Vec<_> = cards.map(|card| (card.name, self.subtyping_fault(node, card))).collect();
        tried.sort_by_key(|(name, fault)| (fault.is_some(), Some(*name) != named));
        let (rule, fault) = tried.into_iter().next().unwrap_or(("", Some("no rule concludes this".into())));
        let fault =
            fault.map(|fault| mistake(node, Verdict::Wrong, fault)).or_else(|| self.wrong_rule(node, rule));
        let own = Step { rule: Some(rule).filter(|rule| !rule.is_empty()), ..step(node, fault) };
        steps.push(own.lacking(self.unmet(node, false)));

        for premise in &node.premises {
            let inner = Judgement::read(&premise.text);
            let is_bare = premise.rule.is_none() && premise.premises.is_empty();
            let fault = if inner.is_subtyping() && (!is_bare || inner.relation == written.relation) {
                deep(|| self.subtyping(premise, steps));
                continue;
            } else if inner.is_subtyping() {
                self.holds(&premise.text).and_then(Result::err).map(|cause| format!("this is false: {cause}"))
            } else {
                let declared = self.declaration(&written);
                let is_right =
                    declared.as_ref().is_some_and(|declared| classes(declared) == classes(&premise.text));
                (!is_right).then(|| {
                    declared.map_or("the rule has no such side condition".into(), |text| {
                        format!("this side condition should be `{text}`")
                    })
                })
            };
            let weight = u64::from(fault.is_some());
            steps.push(Step {
                weight,
                ..step(premise, fault.map(|fault| mistake(premise, Verdict::Wrong, fault)))
            });
        }
    }

    /// The side condition that says what the subject of `written` extends.
    fn declaration(&self, written: &Judgement) -> Option<String> {
        let (_, tree) =
            self.ask(&format!("{} ≤ Object", written.subject.trim_start_matches("Class "))).ok()?;
        tree.nodes().find(|node| node.rule.is_none()).map(|node| node.text.clone())
    }

    /// Why `node` does not follow from its own premises by `card`, whose conclusion it has.
    fn subtyping_fault(&self, node: &Node, card: &RuleCard) -> Option<String> {
        let (written, mut instance, rule) = (Judgement::read(&node.text), Instance::default(), card.name);
        unify(card.conclusion, &written, &mut instance);
        let mut left: Vec<_> = node.premises.iter().map(|premise| Judgement::read(&premise.text)).collect();
        left.retain(Judgement::is_subtyping);
        let is_false = |premise: &Judgement| matches!(self.holds(premise.text), Some(Err(_)));
        let has_slip = left.iter().any(is_false);
        let (judgements, conditions): (Vec<_>, Vec<_>) =
            card.premises.iter().copied().partition(|text| Judgement::read(text).is_subtyping());
        for pattern in judgements {
            match left.iter().position(|premise| unify(pattern, premise, &mut instance)) {
                Some(at) => drop(left.remove(at)),
                None if Judgement::read(pattern).relation != written.relation => {}
                None => return Some(format!("{rule} needs a premise `{}`", filled(pattern, &instance))),
            }
        }
        let mut conditions = conditions.iter().map(|pattern| filled(pattern, &instance));
        let declared = self.declaration(&written).map(|text| classes(&text));
        if let Some(extra) = left.first() {
            Some(format!("{rule} has no premise `{}`", extra.text))
        } else if let Some(unmet) =
            conditions.find(|text| classes(text).len() > 1 && Some(classes(text)) != declared)
        {
            Some(format!("{rule} needs `{unmet}`, which is false"))
        } else {
            self.holds(&node.text)
                .and_then(Result::err)
                .filter(|_| !has_slip)
                .map(|cause| format!("this is false: {cause}"))
        }
    }
}

/// The two classes of `CT(C) = class C extends D {…}` or `P ⊢ C ≺¹ D`.
fn classes(text: &str) -> Vec<String> {
    let text = super::judgement::turnstile(text).map_or(text, |(_, rest)| rest);
    let text = text.split('{').next().unwrap_or(text);
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '$');
    let is_class = |word: &&str| {
        word.starts_with(char::is_alphabetic) && !["CT", "class", "extends", "is", "ref"].contains(word)
    };
    let mut all: Vec<_> = words.filter(is_class).map(String::from).collect();
    all.dedup();
    all
}
