//! The environments, stores and heaps of a judgement, which may be written out or go by a name.

use std::collections::BTreeMap;

use super::judgement::{Judgement, Relation, is_name, items, outermost, plain_type, split};
use super::nodes::Attempt;
use super::{Marker, Truth};
use crate::calculus::{Handwriting, State};
use crate::grader::{Verdict, answer};
use crate::syntax::Name;

/// How many definitions may stand on each other.
const MOST_NAMES: usize = 40;

/// An environment or a store: some entries, and the name of the map that they extend, if that is not defined.
#[derive(Clone, Default)]
pub struct Map {
    base: Option<String>,
    pub entries: BTreeMap<String, String>,
}

/// What is wrong with a map or a state, or why that cannot be told.
pub type Fault = (Verdict, String);

fn unknown(what: &str, text: &str) -> Fault {
    (Verdict::Undecided, format!("jstep cannot tell whether the {what} `{text}` is right"))
}

/// The names that an answer defines, each with what it stands for.
#[derive(Default)]
pub struct Names(pub Vec<(String, String)>);

impl Names {
    /// What `text` stands for, if it is a name that the answer defines.
    fn meaning<'a>(&'a self, text: &'a str) -> &'a str {
        let defined = |name: &&str| Some(self.0.iter().find(|(known, _)| known == name)?.1.as_str());
        std::iter::successors(Some(text), defined).take(MOST_NAMES).last().unwrap_or(text)
    }

    /// `x: T, y: U`, `[x ↦ T]`, `{(x, T)}`, `Γ, x: T` or `E(x ↦ T)`. `None` if that is left out, or cannot be read.
    pub(super) fn map(&self, text: &str) -> Option<Map> {
        let (mut map, mut room) = (Map::default(), MOST_NAMES);
        let mut waiting: Vec<&str> = items(text).into_iter().filter(|item| *item != "P").rev().collect();
        waiting.first()?;
        while let Some(item) = waiting.pop() {
            let item = item.trim_matches(['+', '∪', '⊕', ' ']);
            let last_bracket = outermost(item).filter(|at| item[*at..].starts_with(['(', '[', '{'])).last();
            let pair = item.strip_prefix('(').and_then(|rest| split(rest.strip_suffix(')')?, &[","]));
            if let Some((key, value)) = split(item, &["↦", "|->", "->", "→", ":=", "::", ":", "="])
                .or(pair.filter(|(x, _)| is_name(x)))
            {
                // Amyli's functions are in every environment, and the right tree leaves them out.
                if split(value, &["→", "->"]).is_none() {
                    map.entries.insert(key.into(), value.into());
                }
            } else if let Some(at) = last_bracket {
                waiting.extend(items(item[at + 1..].strip_suffix([')', ']', '}'])?).into_iter().rev());
                waiting.push(&item[..at]);
            } else if self.meaning(item) != item {
                room = room.checked_sub(1)?;
                waiting.extend(items(self.meaning(item)).into_iter().rev());
            } else if !["", "empty", "∅", "·", "ε"].contains(&item) {
                is_name(item).then_some(())?;
                map.base.replace(item.into()).is_none().then_some(())?;
            }
        }
        Some(map)
    }

    /// The heap and the store of `(h, l)`.
    fn halves<'a>(&'a self, state: &'a str) -> Option<(&'a str, &'a str)> {
        let state = self.meaning(state);
        split(state.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(state), &[","])
            .map(|(heap, rest)| (self.meaning(heap), items(rest).first().copied().unwrap_or(rest)))
    }

    /// `term` in as much of `state` as is written out, as a main expression.
    pub(super) fn configuration(&self, term: &str, state: &str) -> String {
        let Some((heap, store)) = self.halves(state) else { return term.into() };
        let entries = self.map(store).unwrap_or_default().entries;
        let store: Vec<_> = entries.iter().map(|(x, v)| format!("{x} ↦ {v}")).collect();
        format!("⟨{term}, ({}, [{}])⟩", if is_name(heap) { "[]" } else { heap }, store.join(", "))
    }
}

impl<L: Handwriting> Marker<'_, L> {
    /// The variables of the store in `state`, each with its value.
    pub(super) fn store(&self, state: &str) -> Vec<(String, L::Term)> {
        let entries =
            self.names.halves(state).and_then(|(_, store)| self.names.map(store)).unwrap_or_default().entries;
        entries.into_iter().filter_map(|(x, v)| Some((x, self.term(&v)?))).collect()
    }
}

impl<L: Handwriting> Attempt<L> {
    /// An undefined name stands for whatever it stood for first.
    fn is_consistent(&mut self, name: &str, meaning: &str) -> bool {
        self.names.entry(name.into()).or_insert_with(|| meaning.into()) == meaning
    }

    /// `what` is an environment, which holds types, or a store.
    fn map_fault(&mut self, marker: &Marker<L>, what: &str, written: &str, right: &str) -> Option<Fault> {
        if items(written).iter().all(|item| *item == "P") {
            return None;
        }
        let Some(Map { base, mut entries }) = marker.names.map(written) else {
            return Some(unknown(what, written));
        };
        let right = Names::default().map(right).unwrap_or_default();
        if right.base.is_some() {
            // The right derivation has only a name for a large map.
            return (!entries.is_empty()).then(|| unknown(what, written));
        }
        if let Some(base) = base {
            let mut rest = right.entries.clone();
            rest.retain(|x, _| !entries.contains_key(x));
            let mut all = self.maps.entry(base).or_insert(rest).clone();
            all.append(&mut entries);
            entries = all;
        }
        entries.retain(|_, value| value != "None");
        let is_of_types = what == "environment";
        let differing = entries.keys().chain(right.entries.keys()).find_map(|x| {
            match (entries.get(x), right.entries.get(x)) {
                (Some(a), Some(b)) if is_of_types && plain_type(a) == plain_type(b) => None,
                (Some(a), Some(b)) if !is_of_types && (a == b || self.is_same(marker, a, b)) => None,
                (_, Some(b)) => Some(format!(
                    "`{x}` should have the {} `{b}`",
                    if is_of_types { "type" } else { "value" }
                )),
                (_, None) => Some(format!("`{x}` should not be in it")),
            }
        });
        differing.map(|cause| (Verdict::Wrong, format!("the {what} differs: {cause}")))
    }

    fn heap_fault(
        &mut self,
        marker: &Marker<L>,
        written: &str,
        right: Option<&dyn State<L>>,
    ) -> Option<Fault> {
        let read = answer::term::<L>(marker.source, &format!("⟨unit, ({written}, [])⟩"), &marker.options);
        let Some((state, right)) = read.ok().and_then(|(_, written)| written.state).zip(right) else {
            return Some(unknown("heap", written));
        };
        let mut labels = self.labels.clone();
        if labels.heap(&state.heap, right).is_none() {
            self.labels = labels;
            return None;
        }
        let printed = L::print_state(&marker.view, right, 400).map(|text| text.on_one_line().to_string());
        let heap =
            printed.as_ref().and_then(|printed| marker.names.halves(printed)).map_or("", |(heap, _)| heap);
        Some((Verdict::Wrong, format!("the heap differs: it should be `{heap}`")))
    }

    /// What is wrong with the context and the first state of a judgement, or with `side` 1, with its second state.
    pub fn state_fault(
        &mut self,
        marker: &Marker<L>,
        truth: &Truth<L>,
        [written, right]: [&Judgement; 2],
        side: usize,
    ) -> Option<Fault> {
        let (ours, theirs) = (marker.names.meaning(written.states[side]), right.states[side]);
        if right.relation == Relation::Type {
            return (side == 0)
                .then(|| self.map_fault(marker, "environment", written.context, right.context))?;
        } else if ours.is_empty() || truth.states.is_empty() {
            return None;
        }
        let reused =
            |name| (Verdict::Wrong, format!("`{name}` stands for something else in another judgement"));
        let Some((heap, store)) = marker.names.halves(ours) else {
            return if is_name(ours) {
                (!self.is_consistent(ours, theirs)).then(|| reused(ours))
            } else {
                Some(unknown("state", ours))
            };
        };
        // A big step numbers its heaps. All premises of a small step share two.
        let numbered = theirs.strip_prefix("(h").and_then(|rest| split(rest.strip_suffix(')')?, &[","]));
        let version = numbered.and_then(|(version, _)| version.parse().ok()).unwrap_or(side);
        let of_heap = match is_name(heap) && heap != "empty" {
            true => numbered.filter(|(version, _)| !self.is_consistent(heap, version)).map(|_| reused(heap)),
            false => self.heap_fault(marker, heap, truth.states.get(version).map(|state| &**state)),
        };
        let right_store = match numbered {
            Some((_, store)) => Some(store.to_owned()),
            None => store_of_step(marker, truth, right.text, side),
        };
        of_heap.or_else(|| self.map_fault(marker, "store", store, &right_store?))
    }
}

/// The store on one `side` of the small step `right`: that of the whole term, under the blocks on the way down.
fn store_of_step<L: Handwriting>(
    marker: &Marker<L>,
    truth: &Truth<L>,
    right: &str,
    side: usize,
) -> Option<String> {
    let shown = |(x, value): (Name, L::Term)| (x.to_string(), marker.view.brief(&value, 400).to_string());
    let mut entries: BTreeMap<_, _> = truth.states.get(side)?.store().into_iter().map(shown).collect();
    let around = truth.root.nodes().take_while(|node| node.text != right);
    for (rule, node) in
        around.filter_map(|node| Some((node.rule?, node))).filter(|(rule, _)| rule.contains("BlockRed"))
    {
        let block = Judgement::read(&node.text);
        let (x, body) = [block.subject, block.result][side].strip_prefix('{')?.split_once(':')?;
        let value = || Some(split(split(body, &[":="])?.1, &[";"])?.0);
        match rule == "InitBlockRed" || rule == "BlockRedSome" && side == 1 {
            true => entries.insert(x.into(), value()?.into()),
            false => entries.remove(x),
        };
    }
    Some(format!("[{}]", entries.iter().map(|(x, v)| format!("{x} ↦ {v}")).collect::<Vec<_>>().join(", ")))
}
