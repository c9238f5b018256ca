//! What has changed since the last stop, however many steps ago that was.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::calculus::{Local, Part};
use crate::session::{Session, Value};
use crate::syntax::Name;

/// More than a screen has lines.
const MOST_CALLS: usize = 60;

/// A variable's name, with that of its call and its depth.
type Key = (Name, Option<(String, usize)>);

#[derive(Default)]
pub struct Marks {
    pub heap: FxHashSet<Part>,
    /// The values of the variables at the last two stops, each with the depth from which they were noted.
    values: [Option<(FxHashMap<Key, String>, usize)>; 2],
}

impl Marks {
    pub fn is_blank(&self) -> bool {
        self.values[1].is_none()
    }

    pub fn update(&mut self, session: &mut dyn Session) {
        self.heap = session.touched().into_iter().filter(|_| !self.is_blank()).collect();
        let scene = session.scene();
        let noted = |local: Local<Value>| Some(((local.name, local.call), local.value?.text.to_string()));
        let values =
            scene.locals(0..MOST_CALLS).into_iter().chain(scene.statics()).rev().filter_map(noted).collect();
        self.values = [self.values[1].take(), Some((values, scene.depth().saturating_sub(MOST_CALLS)))];
    }

    pub fn has_changed(&self, local: &Local<Value>) -> bool {
        let [Some((old, old_from)), Some((new, from))] = &self.values else { return false };
        let key = (local.name, local.call.clone());
        local.call.as_ref().is_none_or(|(_, depth)| *depth == 0 || depth > old_from.max(from))
            && new.contains_key(&key)
            && old.get(&key) != new.get(&key)
    }
}
