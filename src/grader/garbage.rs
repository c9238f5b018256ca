//! Pairing off the objects that nothing reachable points to. A heap is a map, so they may be listed in any order.
//!
//! This is graph isomorphism. Colours tell most objects apart, and a search with backtracking does the rest.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::state::Heaps;
use super::track::{Difference, Labels};
use crate::calculus::{Handwriting, Term, WrittenObject};
use crate::syntax::Name;

const MOST_TRIES: usize = 100_000;
/// How far from an object a difference can be, and still change its colour.
const ROUNDS: usize = 8;

/// An object by its label or its address, with its class and its fields.
struct Node {
    id: usize,
    class: Name,
    fields: Vec<(Name, Held)>,
}

#[derive(Hash)]
enum Held {
    Value(String),
    /// The address of an object that is paired already.
    Paired(usize),
    /// The `id` of another node.
    Unpaired(usize),
}

/// Gives each of the `unknown` objects an address that no label has yet.
pub fn pair_off<'a, L: Handwriting>(
    labels: &mut Labels,
    heaps: &Heaps<'a, L>,
    mut unknown: Vec<&'a WrittenObject<L::Term>>,
) -> Option<Difference<L::Term>> {
    let widest = unknown.iter().map(|object| object.fields.len()).max()?;
    let untaken = heaps.actual.addresses()?.filter(|address| !labels.is_taken(*address));
    let free: Vec<usize> = untaken.take(2 * unknown.len()).collect();
    let is_unknown = |label: &usize| labels.address(*label).is_none() && heaps.written.contains_key(label);
    let written = |value: &L::Term| match (L::label(value), value.address()) {
        (Some(label), _) if is_unknown(&label) => Held::Unpaired(label),
        (Some(label), _) => Held::Paired(labels.address(label).unwrap_or(label)),
        (None, address) => address.map_or_else(|| Held::Value(L::spelling(value)), Held::Paired),
    };
    let actual = |value: &L::Term| match value.address() {
        Some(address) if free.binary_search(&address).is_ok() => Held::Unpaired(address),
        address => address.map_or_else(|| Held::Value(L::spelling(value)), Held::Paired),
    };
    let ours = colours(unknown.iter().filter_map(|object| {
        let fields = object.fields.iter().map(|(name, _, value)| (*name, written(value))).collect();
        Some(Node { id: object.label.address()?, class: object.class, fields })
    }));
    let theirs = colours(free.iter().filter_map(|address| {
        let object = heaps.actual.object_within(*address, widest + 1)?;
        let fields = object.fields.iter().map(|field| (field.name, actual(&field.value))).collect();
        Some(Node { id: *address, class: object.class, fields })
    }));

    // An object that nothing points to settles all that it reaches, so those come first.
    let targets: FxHashSet<_> =
        unknown.iter().flat_map(|object| &object.fields).filter_map(|(.., value)| L::label(value)).collect();
    unknown.sort_by_key(|object| object.label.address().is_some_and(|label| targets.contains(&label)));
    let total = |colours: &FxHashMap<usize, u64>| colours.values().copied().fold(0, u64::wrapping_add);
    if total(&ours) == total(&theirs) {
        let mut alike = FxHashMap::<u64, Vec<usize>>::default();
        free.iter()
            .filter_map(|a| Some((*theirs.get(a)?, *a)))
            .for_each(|(c, a)| alike.entry(c).or_default().push(a));
        let candidates = |label: usize| {
            let colour = ours.get(&label);
            let own = (theirs.get(&label) == colour).then_some(label);
            let others = colour.and_then(|colour| alike.get(colour)).into_iter().flatten().copied();
            own.into_iter().chain(others.filter(move |address| *address != label))
        };
        match search(labels, heaps, &unknown, candidates) {
            Ok(Some(found)) => {
                *labels = found;
                return None;
            }
            Ok(None) => {}
            Err(undecided) => return Some(undecided),
        }
    }
    first_misfit(labels, heaps, &unknown, &free)
}

/// A number for each node, which is the same for any two that a renaming could pair.
fn colours(nodes: impl Iterator<Item = Node>) -> FxHashMap<usize, u64> {
    fn hash(value: impl Hash) -> u64 {
        // The sums below need every bit to be mixed.
        fastrand::Rng::with_seed(FxBuildHasher.hash_one(value)).u64(..)
    }
    let nodes: Vec<Node> = nodes.collect();
    let mut colours: FxHashMap<_, _> = nodes.iter().map(|node| (node.id, hash(node.class))).collect();
    for _ in 0..ROUNDS {
        let mut next = colours.clone();
        let mut add = |id, part| _ = next.entry(id).and_modify(|sum| *sum = sum.wrapping_add(part));
        for (id, (name, held)) in
            nodes.iter().flat_map(|node| node.fields.iter().map(|field| (node.id, field)))
        {
            if let Held::Unpaired(target) = held {
                add(id, hash((name, "to", colours.get(target))));
                add(*target, hash((name, "from", colours.get(&id))));
            } else {
                add(id, hash((name, held)));
            }
        }
        colours = next;
    }
    colours
}

/// The labels under which every one of `unknown` is one of its `candidates`, if there are any.
fn search<'a, L: Handwriting, Addresses: Iterator<Item = usize>>(
    labels: &Labels,
    heaps: &Heaps<'a, L>,
    unknown: &[&'a WrittenObject<L::Term>],
    candidates: impl Fn(usize) -> Addresses,
) -> Result<Option<Labels>, Difference<L::Term>> {
    let (mut choices, mut labels, mut next, mut tries) = (Vec::new(), labels.clone(), 0, 0);
    loop {
        let open = |index: usize| {
            unknown[index]
                .label
                .address()
                .filter(|label| labels.address(*label).is_none())
                .map(|label| (index, label))
        };
        let Some((index, label)) = (next..unknown.len()).find_map(open) else { return Ok(Some(labels)) };
        choices.push((index, labels, candidates(label)));
        (labels, next) = loop {
            let Some((index, before, addresses)) = choices.last_mut() else { return Ok(None) };
            let Some(address) = addresses.find(|address| !before.is_taken(*address)) else {
                choices.pop();
                continue;
            };
            tries += 1;
            let mut after = before.clone();
            if tries > MOST_TRIES {
                return Err(Difference::Undecided);
            } else if after.reachable(heaps, unknown[*index], address).is_none() {
                break (after, *index + 1);
            }
        };
    }
}

/// For heaps that are known to differ: a difference to show, once as many objects as come easily are paired.
fn first_misfit<'a, L: Handwriting>(
    labels: &mut Labels,
    heaps: &Heaps<'a, L>,
    unknown: &[&'a WrittenObject<L::Term>],
    free: &[usize],
) -> Option<Difference<L::Term>> {
    unknown.iter().find_map(|object| {
        object.label.address().filter(|label| labels.address(*label).is_none())?;
        let mut untaken = free.iter().copied().filter(|address| !labels.is_taken(*address));
        let fits = |address: &usize| labels.clone().reachable(heaps, object, *address).is_none();
        match untaken.clone().take(MOST_TRIES / unknown.len()).find(fits).or_else(|| untaken.next()) {
            Some(address) => labels.reachable(heaps, object, address),
            None => Some(Difference::Object(object.label.clone())),
        }
    })
}
