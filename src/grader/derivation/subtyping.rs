//! Derivations of subtyping. A judgement can have many, so each node is held against the text of its rule.

use rustc_hash::FxHashMap;

use super::judgement::{Judgement, plain_type, turnstile};
use super::outline::Node;
use super::{Marker, mistake, step};
use crate::calculus::{Handwriting, RuleCard};
use crate::grader::{Step, Verdict};
use crate::syntax::deep;

/// The types that the letters of a rule stand for.
type Instance = FxHashMap<&'static str, String>;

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
    let text = turnstile(text).map_or(text, |(_, rest)| rest);
    let text = text.split('{').next().unwrap_or(text);
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '$');
    let is_class = |word: &&str| {
        word.starts_with(char::is_alphabetic) && !["CT", "class", "extends", "is", "ref"].contains(word)
    };
    let mut all: Vec<_> = words.filter(is_class).map(String::from).collect();
    all.dedup();
    all
}
