//! What has changed since the last stop, however many steps ago that was.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::calculus::{Local, Part, Perspective};
use crate::session::{Session, Value};

/// More than a screen has lines.
const MOST_CALLS: usize = 60;

/// A variable in a way that both perspectives spell alike: its name, its depth, and for a static field its class.
type Key = (&'static str, usize, Option<String>);

#[derive(Default)]
pub struct Marks {
    pub heap: FxHashSet<Part>,
    variables: FxHashSet<Key>,
    /// Each variable's call and value at the last stop, and the depth above which they were noted.
    noted: Option<(FxHashMap<Key, Noted>, usize)>,
}

#[derive(PartialEq)]
struct Noted {
    call: Option<String>,
    value: String,
}

fn key(local: &Local<Value>) -> Key {
    let class = local.call.as_ref().filter(|(_, depth)| *depth == 0);
    let depth = local.call.as_ref().map_or(0, |(_, depth)| *depth);
    (
        local.name.as_str().trim_end_matches('\''),
        depth,
        class.map(|(class, _)| class.trim_end_matches('\'').into()),
    )
}

impl Marks {
    pub fn is_blank(&self) -> bool {
        self.noted.is_none()
    }

    pub fn update(&mut self, session: &mut dyn Session) {
        self.heap = session.touched().into_iter().filter(|_| !self.is_blank()).collect();
        let scene = session.scene();
        let (scene, from) = (scene.seen_as(Perspective::Calculus), scene.depth().saturating_sub(MOST_CALLS));
        let note = |local: Local<Value>| {
            let (key, value) = (key(&local), local.value?.text.to_string());
            Some((key, Noted { call: local.call.map(|(name, _)| name), value }))
        };
        let all = scene.locals(0..MOST_CALLS).into_iter().chain(scene.statics()).filter(|local| !local.added);
        let now: FxHashMap<_, _> = all.rev().filter_map(note).collect();
        let has_changed = |(key @ (_, depth, _), now): &(&Key, &Noted)| {
            let differs = |(old, old_from): &(FxHashMap<_, _>, _)| {
                (*depth == 0 || *depth > from.max(*old_from)) && old.get(*key) != Some(*now)
            };
            self.noted.as_ref().is_some_and(differs)
        };
        self.variables = now.iter().filter(has_changed).map(|(key, _)| key.clone()).collect();
        self.noted = Some((now, from));
    }

    pub fn has_changed(&self, local: &Local<Value>) -> bool {
        self.variables.contains(&key(local))
    }
}
