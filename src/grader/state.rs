//! Whether a written `(h, l)` is the state of a run, but for the names of its objects.

use rustc_hash::{FxHashMap, FxHashSet};

use super::garbage;
use super::track::{Difference, Labels};
use crate::calculus::{Handwriting, Local, State, Term, WrittenField, WrittenObject, WrittenState};
use crate::syntax::Name;

/// A written heap beside the run's.
pub struct Heaps<'a, L: Handwriting> {
    /// By their labels.
    pub written: FxHashMap<usize, &'a WrittenObject<L::Term>>,
    pub actual: &'a dyn State<L>,
}

impl Labels {
    pub fn state<L: Handwriting>(
        &mut self,
        written: &WrittenState<L::Term>,
        state: &dyn State<L>,
    ) -> Option<Difference<L::Term>> {
        self.store(&written.store, state)
            .or_else(|| self.statics(written.statics.as_ref()?, state))
            .or_else(|| self.heap(&written.heap, state))
    }

    fn cell<L: Handwriting>(
        &mut self,
        name: Name,
        object: Option<&L::Term>,
        written: Option<&L::Term>,
        actual: Option<&L::Term>,
    ) -> Option<Difference<L::Term>> {
        let is_same = written.zip(actual).is_some_and(|(a, b)| self.terms::<L>(a, b).is_none());
        (!is_same).then(|| Difference::Cell {
            name,
            object: object.cloned(),
            written: written.cloned(),
            actual: actual.cloned(),
        })
    }

    fn store<L: Handwriting>(
        &mut self,
        written: &[(Name, L::Term)],
        state: &dyn State<L>,
    ) -> Option<Difference<L::Term>> {
        let mut store = state.store();
        store.sort_by_key(|(name, _)| *name);
        written.iter().chain(&store).find_map(|(name, _)| {
            let [ours, theirs] =
                [written, &store].map(|all| all.iter().rfind(|(other, _)| other == name).map(|(_, v)| v));
            self.cell::<L>(*name, None, ours, theirs)
        })
    }

    fn statics<L: Handwriting>(
        &mut self,
        written: &[WrittenField<L::Term>],
        state: &dyn State<L>,
    ) -> Option<Difference<L::Term>> {
        let mut statics = state.statics();
        let differing = written.iter().find_map(|(name, owner, value)| {
            let is_meant = |field: &Local<L::Term>| {
                field.name == *name
                    && owner.zip(field.call.as_ref()).is_none_or(|(owner, (own, _))| owner.as_str() == own)
            };
            let actual = statics.iter().position(is_meant).and_then(|at| statics.remove(at).value);
            self.cell::<L>(*name, None, Some(value), actual.as_ref())
        });
        let is_needed = |field: &&Local<L::Term>| !field.added && !field.value.iter().all(L::is_default);
        let left_out = statics.iter().find(is_needed);
        differing.or_else(|| self.cell::<L>(left_out?.name, None, None, left_out?.value.as_ref()))
    }

    pub fn heap<L: Handwriting>(
        &mut self,
        written: &[WrittenObject<L::Term>],
        state: &dyn State<L>,
    ) -> Option<Difference<L::Term>> {
        let by_label = written.iter().filter_map(|object| Some((object.label.address()?, object)));
        let heaps = Heaps { written: by_label.collect(), actual: state };
        let address =
            |labels: &Self, object: &WrittenObject<L::Term>| labels.address(object.label.address()?);
        let known: Vec<_> =
            written.iter().filter_map(|object| Some((object, address(self, object)?))).collect();
        let differing =
            known.into_iter().find_map(|(object, address)| self.reachable(&heaps, object, address));
        differing
            .or_else(|| {
                let unknown = written.iter().filter(|object| address(self, object).is_none()).collect();
                garbage::pair_off(self, &heaps, unknown)
            })
            .or_else(|| {
                let listed: FxHashSet<_> =
                    written.iter().filter_map(|object| address(self, object)).collect();
                state.addresses()?.find(|address| !listed.contains(address)).map(Difference::Missing)
            })
    }

    /// Takes `written` for the object at `address`, and compares the objects whose labels that reveals.
    pub fn reachable<'a, L: Handwriting>(
        &mut self,
        heaps: &Heaps<'a, L>,
        written: &'a WrittenObject<L::Term>,
        address: usize,
    ) -> Option<Difference<L::Term>> {
        let mut waiting = vec![(written, address)];
        while let Some((object, address)) = waiting.pop() {
            let held = object.fields.iter().filter_map(|(.., value)| L::label(value));
            let new: FxHashSet<usize> = held.filter(|label| self.address(*label).is_none()).collect();
            if let Some(difference) = self.object(object, address, heaps.actual) {
                return Some(difference);
            }
            waiting.extend(
                new.iter().filter_map(|label| Some((*heaps.written.get(label)?, self.address(*label)?))),
            );
        }
        None
    }

    fn object<L: Handwriting>(
        &mut self,
        written: &WrittenObject<L::Term>,
        address: usize,
        state: &dyn State<L>,
    ) -> Option<Difference<L::Term>> {
        let is_it = written.label.address().is_some_and(|label| self.agree(label, address));
        let Some(mut actual) = state
            .object_within(address, written.fields.len() + 1)
            .filter(|actual| is_it && actual.class == written.class)
        else {
            return Some(Difference::Object(written.label.clone()));
        };
        let object = Some(&written.label);
        let differing = written.fields.iter().find_map(|(name, owner, value)| {
            let at = actual
                .fields
                .iter()
                .rposition(|field| field.name == *name && owner.is_none_or(|owner| owner == field.owner));
            self.cell::<L>(*name, object, Some(value), at.map(|at| actual.fields.remove(at).value).as_ref())
        });
        differing.or_else(|| {
            let left_out = actual.fields.first()?;
            self.cell::<L>(left_out.name, object, None, Some(&left_out.value))
        })
    }
}
