//! The forms that a made-up expression can take over some declarations, and random trees of them.

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::Name;

/// A family of this weight makes an exercise worse, unless its rules call for it.
pub const RARE: u32 = 1;

/// A way to write an expression of a type.
pub struct Form {
    ty: Name,
    /// What stands around the holes.
    words: Vec<String>,
    holes: Vec<Hole>,
    /// The type of the variable that it uses. There is one variable for each type.
    uses: Option<Name>,
    family: usize,
}

#[derive(Clone, Copy)]
struct Hole {
    ty: Name,
    /// The type of the variable that comes into scope here.
    binds: Option<Name>,
}

impl Form {
    /// In `text`, `#` is a small number, `«T»` an expression of type `T`, and `«T+U»` one that may use `U`'s variable.
    pub fn new(ty: impl AsRef<str>, text: impl AsRef<str>) -> Self {
        let pieces = || text.as_ref().split(['«', '»']);
        let hole = |text: &str| match text.split_once('+') {
            Some((ty, binds)) => Hole { ty: Name::new(ty), binds: Some(Name::new(binds)) },
            None => Hole { ty: Name::new(text), binds: None },
        };
        Self {
            ty: Name::new(ty.as_ref()),
            words: pieces().step_by(2).map(String::from).collect(),
            holes: pieces().skip(1).step_by(2).map(hole).collect(),
            uses: None,
            family: 0,
        }
    }

    /// Only where the variable of `ty` is in scope.
    pub fn using(self, ty: &str) -> Self {
        Self { uses: Some(Name::new(ty)), ..self }
    }

    /// A hole for each of `types`, as a list of arguments.
    pub fn arguments(types: impl Iterator<Item = impl std::fmt::Display>) -> String {
        types.map(|ty| format!("«{ty}»")).collect::<Vec<_>>().join(", ")
    }
}

/// The forms come in families, such as all calls, so that a program with many methods does not get more calls.
#[derive(Default)]
pub struct Forms {
    all: Vec<Form>,
    weights: Vec<u32>,
    subtypes: FxHashSet<(Name, Name)>,
}

impl Forms {
    pub fn add(&mut self, weight: u32, family: impl IntoIterator<Item = Form>) {
        self.all.extend(family.into_iter().map(|form| Form { family: self.weights.len(), ..form }));
        self.weights.push(weight);
    }

    pub fn widen(&mut self, from: Name, to: Name) {
        self.subtypes.insert((from, to));
    }

    fn fits(&self, from: Name, to: Name) -> bool {
        from == to || self.subtypes.contains(&(from, to))
    }
}

#[derive(Clone)]
pub struct Tree<'a> {
    form: &'a Form,
    number: u8,
    parts: Vec<Tree<'a>>,
}

impl<'a> Tree<'a> {
    pub fn text(&self) -> String {
        let mut parts = self.parts.iter().map(Self::text);
        let piece =
            |word: &String| word.replace('#', &self.number.to_string()) + &parts.next().unwrap_or_default();
        self.form.words.iter().map(piece).collect()
    }

    /// Itself first.
    fn nodes(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.parts.iter().flat_map(Self::nodes)).collect()
    }
}

/// Makes trees, and changes them.
pub struct Grower<'a> {
    forms: &'a Forms,
    /// For each type, the forms that fit it, each with the height of its lowest tree.
    fitting: FxHashMap<Name, Vec<(&'a Form, usize)>>,
    types: Vec<Name>,
    /// How much it happens to like each family. Without that, all searches would end in much the same tree.
    tastes: Vec<i64>,
}

impl<'a> Grower<'a> {
    pub fn new(forms: &'a Forms, rng: &mut Rng) -> Self {
        let mut types: Vec<Name> = forms.all.iter().map(|form| form.ty).collect();
        types.sort_unstable();
        types.dedup();
        // A form with a hole that no finite tree fills never gets a height.
        let mut heights = FxHashMap::<Name, usize>::default();
        let height = |form: &Form, heights: &FxHashMap<Name, usize>| {
            form.holes.iter().try_fold(0, |most, hole| Some(most.max(heights.get(&hole.ty)? + 1)))
        };
        let of_type = |ty| forms.all.iter().filter(move |form| forms.fits(form.ty, ty));
        loop {
            let lowest = |ty: &Name| {
                let closed = of_type(*ty).filter(|form| form.uses.is_none());
                Some((*ty, closed.filter_map(|form| height(form, &heights)).min()?))
            };
            let new: Vec<_> =
                types.iter().filter(|ty| !heights.contains_key(ty)).filter_map(lowest).collect();
            if new.is_empty() {
                break;
            }
            heights.extend(new);
        }
        types.retain(|ty| heights.contains_key(ty));
        let fitting = |ty| of_type(ty).filter_map(|form| Some((form, height(form, &heights)?))).collect();
        let tastes = forms.weights.iter().map(|_| rng.i64(-2..5)).collect();
        Self { forms, tastes, fitting: types.iter().map(|ty| (*ty, fitting(*ty))).collect(), types }
    }

    /// Of any type.
    pub fn tree(&self, rng: &mut Rng) -> Option<Tree<'a>> {
        self.grow(*rng.choice(&self.types)?, &[], 2, rng)
    }

    /// A form of at most `height`, or else of the least that `ty` has.
    fn form(&self, ty: Name, scope: &[Name], height: usize, rng: &mut Rng) -> Option<&'a Form> {
        let fitting = self.fitting.get(&ty)?.iter();
        let usable = fitting.filter(|(form, _)| form.uses.is_none_or(|ty| scope.contains(&ty)));
        let height = usable.clone().map(|(_, height)| *height).min()?.max(height);
        let forms: Vec<_> = usable.filter(|(_, own)| *own <= height).map(|(form, _)| *form).collect();
        let families: Vec<_> = forms.chunk_by(|a, b| a.family == b.family).collect();
        let lots = families
            .iter()
            .flat_map(|family| std::iter::repeat_n(*family, self.forms.weights[family[0].family] as usize));
        let family = rng.choice(lots.collect::<Vec<_>>())?;
        rng.choice(family).copied()
    }

    fn grow(&self, ty: Name, scope: &[Name], height: usize, rng: &mut Rng) -> Option<Tree<'a>> {
        let form = self.form(ty, scope, height, rng)?;
        let part = |hole: &Hole| self.grow(hole.ty, &within(scope, hole), rng.usize(..height.max(1)), rng);
        let parts = form.holes.iter().map(part).collect::<Option<_>>()?;
        Some(Tree { form, number: rng.u8(2..10), parts })
    }

    /// With one part changed. If it `slips`, the new part is of any type.
    pub fn changed(&self, tree: &Tree<'a>, slips: bool, rng: &mut Rng) -> Option<Tree<'a>> {
        let mut changed = tree.clone();
        let (mut node, mut ty, mut scope) = (&mut changed, tree.form.ty, Vec::new());
        // Each node is as likely as any other.
        while let Some(mut lot) = rng.usize(..node.nodes().len()).checked_sub(1) {
            let index = node
                .parts
                .iter()
                .position(|part| lot.checked_sub(part.nodes().len()).map(|rest| lot = rest).is_none())?;
            let hole = node.form.holes[index];
            (ty, scope, node) = (hole.ty, within(&scope, &hole), &mut node.parts[index]);
        }
        if slips {
            ty = *rng.choice(&self.types)?;
        }
        *node = match rng.u8(..6) {
            0 => {
                let inner =
                    node.nodes().into_iter().skip(1).filter(|inner| self.forms.fits(inner.form.ty, ty));
                rng.choice(inner.collect::<Vec<_>>())?.clone()
            }
            1..=2 => {
                let mut outer = self.grow(ty, &scope, 1, rng)?;
                let holes = outer.form.holes.iter().zip(&mut outer.parts);
                let holes = holes.filter(|(hole, _)| self.forms.fits(node.form.ty, hole.ty));
                *rng.choice(holes.collect::<Vec<_>>())?.1 = node.clone();
                outer
            }
            _ => self.grow(ty, &scope, rng.usize(..3), rng)?,
        };
        Some(changed)
    }

    /// How dull it is to read: repetitive, far-fetched, with a variable that does no work, or far from having `nodes` nodes.
    pub fn dullness(&self, tree: &Tree, nodes: u64) -> i64 {
        let (mut seen, all) = (FxHashSet::default(), tree.nodes());
        let mut sum = nodes.abs_diff(all.len() as u64) as i64;
        for Tree { form, parts, .. } in all {
            let is_idle = |(hole, part): &(&Hole, &Tree)| {
                hole.binds.is_some() && part.nodes()[1..].iter().all(|node| node.form.uses != hole.binds)
            };
            sum += 15 * form.holes.iter().zip(parts).filter(is_idle).count() as i64;
            sum += 6 * parts.windows(2).filter(|pair| pair[0].text() == pair[1].text()).count() as i64;
            sum += 8 * i64::from(matches!(&parts[..], [only] if only.form.family == form.family));
            if self.forms.weights[form.family] == RARE {
                sum += 8;
            } else if !parts.is_empty() {
                sum +=
                    if seen.insert(form.family) { -self.tastes[form.family] } else { 6 / parts.len() as i64 };
            }
        }
        sum
    }
}

fn within(scope: &[Name], hole: &Hole) -> Vec<Name> {
    scope.iter().copied().chain(hole.binds).collect()
}
