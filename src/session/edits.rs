//! Loading what an editor has changed in the files, without undoing what was done at the prompt.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::set_aside::asides;
use super::{Core, Event, Fortune, Outcome};
use crate::calculus::{Declaration, Describe};
use crate::languages;
use crate::syntax::{Name, Origin, Source};

impl<L: Describe> Core<L> {
    pub fn load_edits(&mut self) -> Outcome {
        let (mut overruled, mut edited) = (Vec::new(), FxHashSet::default());
        for old in self.files.iter().map(|file| &file.source) {
            let path = old.path().and_then(|path| self.loaded_as(path));
            let Some(new) = path.and_then(|path| self.host.source(path).ok()) else { continue };
            let old = self.texts(old);
            for (name, text) in self.texts(&new) {
                if old.get(&name) != Some(&text) {
                    edited.insert(name);
                } else if self.is_overruled(name, &text) {
                    overruled.push(name);
                }
            }
        }
        overruled.retain(|name| !edited.contains(name));
        overruled.sort();
        overruled.dedup();
        self.reload(&overruled.iter().copied().collect())?;
        if self.events.iter().any(|event| matches!(event, Event::Loaded { .. })) {
            self.tell_of(Fortune::Spared, overruled);
        }
        Ok(())
    }

    /// The text of each declaration in a file, with those that are set aside.
    fn texts(&self, source: &Rc<Source>) -> FxHashMap<Name, String> {
        let options = &self.live.options;
        let declared = languages::read::<L>(source, options).map(|unit| unit.declarations);
        let set_aside = asides::<L>(source, options).into_iter().map(|aside| aside.declarations);
        let all = [declared].into_iter().chain(set_aside).flatten().flatten();
        all.map(|each| (each.name().name, each.span().written().text().to_owned())).collect()
    }

    /// Whether the user has dropped `name`, or has typed something else for it than its `text` in a file.
    fn is_overruled(&self, name: Name, text: &str) -> bool {
        let pending = self.live.waiting(name).map(|(entry, _)| entry);
        let newest = pending.as_ref().or(self.live.entry(name)).map(|entry| entry.span().written());
        newest.is_none_or(|span| span.source.origin == Origin::Prompt && span.text() != text)
    }
}
