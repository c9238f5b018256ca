//! The observer to which a checker or an evaluator names each rule that it applies.

use rustc_hash::FxHashSet;

use super::{Language, View};
use crate::syntax::Diagnostic;
use crate::text::{Derivation, Style, Text};

/// A premise that fails, as data. Its words are only made when someone wants them.
pub trait Explain<L: Language> {
    fn explain(&self, program: &L::Program) -> Diagnostic;
}

/// What a student says that a rule concludes.
pub struct Claim<L: Language> {
    /// The result of a typing rule.
    pub ty: String,
    /// The result of a big step, and the variables after it.
    pub value: Option<L::Term>,
    pub store: Vec<(String, L::Term)>,
}

impl<L: Language> Clone for Claim<L> {
    fn clone(&self) -> Self {
        Self { ty: self.ty.clone(), value: self.value.clone(), store: self.store.clone() }
    }
}

/// The default one does nothing, and the text for it is never made.
pub struct Recorder<'a, L: Language>(Option<Box<Record<'a, L>>>);

enum Record<'a, L: Language> {
    Names(FxHashSet<&'static str>),
    Tree(Tree<'a, L>),
}

struct Tree<'a, L: Language> {
    view: View<'a, L>,
    /// The premises so far of each unfinished rule, outermost first, after the list that gets the root.
    open: Vec<Vec<Derivation>>,
    /// How many more nodes there may be.
    room: usize,
    /// How many unfinished rules found no room.
    left_out: usize,
    is_cut: bool,
    /// Whether the rule begun last shows already that premises are missing.
    shows_cut: bool,
    concluded: usize,
    marking: Option<Marking<'a, L>>,
}

/// What only the tree for a student's derivation has.
struct Marking<'a, L: Language> {
    /// Each with the number of rules that are concluded before its own.
    claims: &'a [(usize, Claim<L>)],
    heaps: Vec<L::Heap>,
}

impl<L: Language> Default for Recorder<'_, L> {
    fn default() -> Self {
        Self(None)
    }
}

impl<'a, L: Language> Recorder<'a, L> {
    /// Keeps only which rules were used.
    pub fn of_names() -> Self {
        Self(Some(Box::new(Record::Names(FxHashSet::default()))))
    }

    /// Keeps the first `nodes` nodes of the derivation, with terms elided to the width of `view`.
    pub fn of_tree(view: View<'a, L>, nodes: usize) -> Self {
        let (left_out, is_cut, shows_cut, concluded, marking) = Default::default();
        let tree = Tree {
            view,
            open: vec![Vec::new()],
            room: nodes,
            left_out,
            is_cut,
            shows_cut,
            concluded,
            marking,
        };
        Self(Some(Box::new(Record::Tree(tree))))
    }

    /// A tree in which the rules after each of `claims` take that as their premise.
    pub fn for_marking(view: View<'a, L>, nodes: usize, claims: &'a [(usize, Claim<L>)]) -> Self {
        let mut recorder = Self::of_tree(view, nodes);
        recorder
            .tree()
            .into_iter()
            .for_each(|tree| tree.marking = Some(Marking { claims, heaps: Vec::new() }));
        recorder
    }

    /// What to go on with, in place of the result of the rule that was concluded last.
    #[inline]
    pub fn claim(&mut self) -> Option<&'a Claim<L>> {
        let tree = self.tree()?;
        let claims = tree.marking.as_ref()?.claims;
        claims.iter().find(|(index, _)| index + 1 == tree.concluded).map(|(_, claim)| claim)
    }

    /// Keeps the heap that the tree calls by this `version`, for a student's heap to be held against it.
    #[inline]
    pub fn keep(&mut self, version: usize, heap: impl Fn() -> L::Heap) {
        if let Some(Marking { heaps, .. }) = self.tree().and_then(|tree| tree.marking.as_mut()) {
            heaps.resize_with(heaps.len().max(version + 1), heap);
        }
    }

    pub fn take_heaps(&mut self) -> Vec<L::Heap> {
        self.tree().and_then(|tree| tree.marking.take()).map(|marking| marking.heaps).unwrap_or_default()
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.0.is_some()
    }

    /// Whether some of the derivation found no room.
    #[inline]
    pub fn is_cut(&self) -> bool {
        matches!(self.0.as_deref(), Some(Record::Tree(tree)) if tree.is_cut)
    }

    /// Whether the rule begun last is left out of the tree.
    pub fn is_full(&self) -> bool {
        matches!(self.0.as_deref(), Some(Record::Tree(tree)) if tree.left_out > 0)
    }

    #[inline]
    fn tree(&mut self) -> Option<&mut Tree<'a, L>> {
        if let Some(Record::Tree(tree)) = self.0.as_deref_mut() { Some(tree) } else { None }
    }

    /// What `make` makes, if a conclusion will need it.
    #[inline]
    pub fn prepare<T>(&mut self, make: impl FnOnce() -> T) -> Option<T> {
        self.tree().filter(|tree| tree.left_out == 0).map(|_| make())
    }

    /// Starts on the premises of a rule.
    #[inline]
    pub fn begin(&mut self) {
        if let Some(tree) = self.tree() {
            if tree.admits() { tree.open.push(Vec::new()) } else { tree.left_out += 1 }
        }
    }

    /// A side condition of the rule begun last.
    #[inline]
    pub fn given<T: Into<Text>>(&mut self, condition: impl FnOnce() -> T) {
        if let Some(tree) = self.tree()
            && tree.admits()
        {
            tree.add(Derivation::leaf(condition().into()));
        }
    }

    /// The premise that fails for the rule begun last.
    pub fn fails(&mut self, fault: &impl Explain<L>) {
        if let Some(fault) = self.tree().map(|tree| fault.explain(tree.view.program)) {
            self.lacks(&fault);
        }
    }

    /// Ends the rule begun last. `conclusion` gets a way to show terms.
    #[inline]
    pub fn conclude(
        &mut self,
        rule: &'static str,
        conclusion: impl FnOnce(&dyn Fn(&L::Term) -> Text) -> Text,
    ) {
        match self.0.as_deref_mut() {
            None => {}
            Some(Record::Names(names)) => drop(names.insert(rule)),
            Some(Record::Tree(tree)) if tree.left_out > 0 => tree.left_out -= 1,
            Some(Record::Tree(tree)) => {
                let (view, premises) = (&tree.view, tree.open.pop().unwrap_or_default());
                let conclusion = conclusion(&|term| view.brief(term, view.screen.width));
                tree.add(Derivation { rule: Some(rule), conclusion, premises });
                (tree.shows_cut, tree.concluded) = (false, tree.concluded + 1);
            }
        }
    }

    pub fn names(self) -> FxHashSet<&'static str> {
        if let Some(Record::Names(names)) = self.0.map(|record| *record) {
            names
        } else {
            FxHashSet::default()
        }
    }

    pub fn derivation(mut self) -> Option<Derivation> {
        self.tree()?.open.pop()?.pop()
    }
}

impl<L: Language> Tree<'_, L> {
    fn add(&mut self, premise: Derivation) {
        if let Some(premises) = self.open.last_mut() {
            premises.push(premise);
        }
    }

    /// Whether there is room for one more node.
    fn admits(&mut self) -> bool {
        if self.room > 0 {
            self.room -= 1;
            return true;
        }
        if !std::mem::replace(&mut self.shows_cut, true) {
            self.add(Derivation::leaf(Style::Faint.of("…")));
        }
        self.is_cut = true;
        false
    }
}
