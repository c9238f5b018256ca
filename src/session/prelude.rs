//! The declarations that come with a language.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::calculus::options::Options;
use crate::calculus::{Declaration, Language};
use crate::syntax::{Name, Origin, Source};

/// The prelude without the names that the user has `taken`, and without all that depends on those.
pub fn declarations<L: Language>(taken: impl IntoIterator<Item = Name>) -> Vec<Rc<L::Declaration>> {
    let source = Source::new("prelude", Origin::Prelude, L::ABOUT.prelude);
    let mut kept = L::read(&source, &Options::default()).map(|unit| unit.declarations).unwrap_or_default();
    let mut gone: FxHashSet<Name> = taken.into_iter().collect();
    let goes = |declaration: &L::Declaration, gone: &FxHashSet<Name>| {
        gone.contains(&declaration.name().name)
            || declaration.mentions().iter().any(|name| gone.contains(name))
    };
    while let Some(index) = kept.iter().position(|declaration| goes(declaration, &gone)) {
        gone.insert(kept.remove(index).name().name);
    }
    kept
}
