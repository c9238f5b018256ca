//! Loading files, loading them again, and forgetting them.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::live::Entry;
use super::set_aside::asides;
use super::{Core, Event, Fortune, Kind, Outcome, Refusal};
use crate::calculus::{Declaration, Describe, Language, Unit};
use crate::languages;
use crate::syntax::{Diagnostic, Name, Origin, Source, shown_path};

type Names = FxHashSet<Name>;

/// What the program last took from a file, or wrote to it.
pub struct File {
    pub source: Rc<Source>,
    /// What it declares, with what is set aside there and was taken in.
    pub names: Names,
}

/// Files that were loaded together.
pub struct Load<L: Language> {
    pub paths: Vec<PathBuf>,
    /// What `-e` gave.
    expression: Option<Rc<Source>>,
    /// The one to debug next first.
    pub mains: Vec<L::Main>,
    /// The names of the sources that those were read from.
    pub read_from: Vec<String>,
}

impl<L: Language> Load<L> {
    fn take(&mut self, sources: &[Rc<Source>], mains: Vec<L::Main>) {
        self.read_from = sources.iter().chain(&self.expression).map(|source| source.name.clone()).collect();
        self.mains = mains;
    }
}

/// The index of a load, and what its files hold now.
type Batch = (usize, Vec<Rc<Source>>);

impl<L: Describe> Core<L> {
    pub fn is_same(&self, a: &Path, b: &Path) -> bool {
        self.host.identity(a) == self.host.identity(b)
    }

    pub fn file(&self, path: &Path) -> Option<&File> {
        self.files.iter().find(|file| file.source.path().is_some_and(|known| self.is_same(known, path)))
    }

    pub fn note_file(&mut self, file: File) {
        let known = file.source.path().and_then(|path| self.file(path)).map(|known| known.source.clone());
        self.files.retain(|other| known.as_ref().is_none_or(|known| !Rc::ptr_eq(known, &other.source)));
        self.files.push(file);
    }

    /// `path` as it was first loaded, if it was.
    pub fn loaded_as(&self, path: &Path) -> Option<&PathBuf> {
        self.loads.iter().flat_map(|load| &load.paths).find(|loaded| self.is_same(loaded, path))
    }

    /// Those that were only saved are no part of the program.
    fn loaded_files(&self) -> impl Iterator<Item = &Rc<Source>> {
        let sources = self.files.iter().map(|file| &file.source);
        sources.filter(|source| self.loads.iter().any(|load| load.read_from.contains(&source.name)))
    }

    pub fn all_entries(&self) -> impl Iterator<Item = Rc<Entry<L>>> {
        self.live.entries().into_iter().chain(self.live.pending().into_iter().map(|(entry, _)| entry))
    }

    fn pending_names(&self) -> Names {
        self.live.pending().iter().map(|(entry, _)| entry.name).collect()
    }

    /// Loads all of `sources` or nothing.
    pub fn load(&mut self, mut sources: Vec<Rc<Source>>, expression: Option<Rc<Source>>) {
        let mut seen = FxHashSet::default();
        sources.retain(|source| seen.insert(source.path().map(|path| self.host.identity(path))));
        // A file keeps one name, however it is spelt later.
        for source in &mut sources {
            if let Some((first, bytes)) =
                source.file().and_then(|(path, bytes)| Some((self.loaded_as(path)?, bytes)))
            {
                *source = Source::of_file(first, bytes.clone(), &source.text);
            }
        }
        let on_disk = sources
            .iter()
            .filter_map(|source| source.path())
            .filter(|path| self.host.kind(path) == Some(Kind::File));
        let paths: Vec<PathBuf> = on_disk.map(PathBuf::from).collect();
        self.loads.iter_mut().for_each(|load| load.paths.retain(|path| !paths.contains(path)));
        self.loads.push(Load { paths, expression, mains: Vec::new(), read_from: Vec::new() });
        self.load_in_turn(&[(self.loads.len() - 1, sources)], &Names::default());
    }

    /// Leaves the `spared` declarations as they are in the live program, whatever the files say.
    pub fn reload(&mut self, spared: &Names) -> Outcome {
        let (mut batches, mut unread) = (Vec::new(), Vec::new());
        for (index, load) in self.loads.iter().enumerate() {
            let read = |path: &PathBuf| {
                self.host.source(path).map_err(|error| unread.push((path.clone(), error))).ok()
            };
            let sources: Vec<_> = load.paths.iter().filter_map(read).collect();
            batches.extend((!sources.is_empty()).then_some((index, sources)));
        }
        let is_fatal = batches.is_empty();
        if is_fatal && unread.is_empty() {
            return Err(Refusal::NothingLoaded);
        }
        self.events.extend(unread.into_iter().map(|(path, error)| Event::Unreadable {
            path,
            error,
            is_fatal,
        }));
        self.load_in_turn(&batches, spared);
        Ok(())
    }

    /// As one load after the other. They are tried at once first, so that the objects of a class that two of them
    /// declare need not pass through the earlier form.
    fn load_in_turn(&mut self, batches: &[Batch], spared: &Names) {
        let was_pending = self.pending_names();
        if batches.len() > 1 && self.load_at_once(batches, &was_pending, spared).is_ok() {
            return;
        }
        for batch @ (_, sources) in batches {
            if let Err(errors) = self.load_at_once(std::slice::from_ref(batch), &was_pending, spared) {
                self.tell(Event::NotLoaded(errors, (batches.len() > 1).then(|| names_of(sources))));
                sources.iter().for_each(|source| self.mind_masks(&source.text, true));
            }
        }
    }

    fn load_at_once(
        &mut self,
        batches: &[Batch],
        was_pending: &Names,
        spared: &Names,
    ) -> Result<(), Vec<Diagnostic>> {
        let sources: Vec<Rc<Source>> = batches.iter().flat_map(|(_, sources)| sources.clone()).collect();
        let read = |(index, sources): &Batch| {
            languages::read_all::<L>(sources, self.loads[*index].expression.as_ref(), &self.live.options)
        };
        let units: Vec<Unit<L>> = batches.iter().map(read).collect::<Result<_, _>>()?;
        let is_spared = |declaration: &Rc<L::Declaration>| spared.contains(&declaration.name().name);
        let mut declarations = self.winning(batches, &units);
        declarations.retain(|declaration| !is_spared(declaration));
        let names: Vec<Name> = declarations.iter().map(|declaration| declaration.name().name).collect();
        let reread: Vec<&File> = sources.iter().filter_map(|source| self.file(source.path()?)).collect();
        let is_again = !reread.is_empty();
        let is_reread = |entry: &Entry<L>| reread.iter().any(|file| file.holds(entry));
        let asides: Vec<_> = sources.iter().map(|source| asides::<L>(source, &self.live.options)).collect();
        let set_aside = asides.iter().flatten().flat_map(|aside| aside.declarations.iter().flatten());
        let kept: Names =
            set_aside.map(|aside| aside.name().name).chain(names.iter().chain(spared).copied()).collect();
        let deleted = self.all_entries().filter(|entry| !kept.contains(&entry.name) && is_reread(entry));
        let deleted: Vec<Name> = deleted.map(|entry| entry.name).collect();

        let is_all_java = languages::is_all_java(self.loaded_files().chain(&sources));
        let revision = self.live.revise_files(&declarations, &deleted, is_all_java)?;
        // Half of an edited file is worse than all of the old one.
        let mut unmet = revision.live.pending();
        unmet.retain(|(entry, _)| !was_pending.contains(&entry.name) && is_reread(entry));
        if !unmet.is_empty() {
            return Err(unmet.into_iter().flat_map(|(_, wait)| wait.errors).collect());
        }
        let last_with_mains = units.iter().rposition(|unit| !unit.mains.is_empty());
        self.check_ahead(&revision, last_with_mains.map_or(&[], |last| &units[last].mains))?;

        self.clear_for_editor();
        if !sources.is_empty() {
            self.tell(Event::Loaded {
                files: names_of(&sources),
                names: revision.accepted.clone(),
                is_again,
            });
        }
        self.tell_of(Fortune::Dropped, deleted);
        let is_typed = |name: &&Name| {
            let (old, new) = (self.live.entry(**name), revision.live.entry(**name));
            old.zip(new).is_some_and(|(old, new)| {
                old.span().source.origin == Origin::Prompt && old.span().text() != new.span().text()
            })
        };
        self.tell_of(Fortune::Overwritten, revision.accepted.iter().filter(is_typed).copied().collect());
        let is_rerun = sources.iter().any(|source| self.rerun_of.contains(&source.name));
        if last_with_mains.is_some() && (is_rerun || self.debugger.is_paused()) {
            self.undo_run(!is_rerun);
        }
        let interrupted = self.take_over(revision, &names);

        self.forget_mains(&names_of(&sources));
        for ((index, sources), unit) in batches.iter().zip(&units) {
            self.loads[*index].take(sources, unit.mains.clone());
        }
        for (source, asides) in sources.into_iter().zip(asides) {
            let declared = units.iter().flat_map(|unit| &unit.declarations);
            let own = declared.filter(|declaration| declaration.span().source.name == source.name);
            let mut names: Names = own.map(|declaration| declaration.name().name).collect();
            for aside in asides {
                let restored = aside.declarations.map_err(Refusal::from).and_then(|declarations| {
                    let taken: Vec<_> =
                        declarations.iter().filter(|each| !is_spared(each)).cloned().collect();
                    self.declare(&taken, &[]).map(|()| declarations)
                });
                match restored {
                    Ok(declarations) => names.extend(declarations.iter().map(|each| each.name().name)),
                    Err(Refusal::Faults(faults) | Refusal::Declarations(faults, _)) => self.tell(
                        Event::Warnings(faults.into_iter().map(|fault| fault.warning_if(true)).collect()),
                    ),
                    Err(_) => {}
                }
            }
            self.note_file(File { source, names });
        }
        if last_with_mains.is_some() {
            // The declarations are in by now, whatever becomes of this.
            self.start_loaded().unwrap_or_else(|refusal| self.tell(Event::Refused(refusal)));
        } else if is_rerun && interrupted.is_some() {
            self.tell(Event::Abandoned(Vec::new()));
        } else {
            interrupted.into_iter().for_each(|main| self.restart(main));
        }
        Ok(())
    }

    /// Reads again the main expressions of the loads that have lost one of these sources.
    fn forget_mains(&mut self, names: &[String]) {
        for load in
            self.loads.iter_mut().filter(|load| load.read_from.iter().any(|name| names.contains(name)))
        {
            let of_path = |path: &PathBuf| self.files.iter().find(|file| file.source.path() == Some(path));
            let rest = load.paths.iter().filter_map(of_path).map(|file| file.source.clone());
            let rest: Vec<_> = rest.filter(|source| !names.contains(&source.name)).collect();
            let expression = load.expression.as_ref().filter(|_| !rest.is_empty());
            let unit = languages::read_all::<L>(&rest, expression, &self.live.options);
            load.take(&rest, unit.map(|unit| unit.mains).unwrap_or_default());
        }
    }

    /// The declarations of `units`, but for those that a later load replaces.
    fn winning(&self, batches: &[Batch], units: &[Unit<L>]) -> Vec<Rc<L::Declaration>> {
        let first = batches.first().map_or(0, |(index, _)| *index);
        let is_read =
            |name: &String| batches.iter().flat_map(|(_, sources)| sources).any(|s| s.name == *name);
        let later: Vec<String> = self.loads[first..]
            .iter()
            .flat_map(|load| load.read_from.clone())
            .filter(|n| !is_read(n))
            .collect();
        let of_later =
            self.live.entries().into_iter().filter(|entry| later.contains(&entry.span().source.name));
        let mut taken: Names = of_later.map(|entry| entry.name).collect();
        let mut winning = Vec::new();
        for Unit { declarations, .. } in units.iter().rev() {
            winning
                .extend(declarations.iter().rev().filter(|each| !taken.contains(&each.name().name)).cloned());
            taken.extend(declarations.iter().map(|each| each.name().name));
        }
        winning.reverse();
        winning
    }

    pub fn unload(&mut self, paths: Vec<PathBuf>) -> Outcome {
        let all = || self.loads.iter().flat_map(|load| &load.paths).map(|path| shown_path(path)).collect();
        let loaded =
            |path: PathBuf| self.loaded_as(&path).cloned().ok_or_else(|| Refusal::NotLoaded(path, all()));
        let paths = paths.into_iter().map(loaded).collect::<Result<Vec<_>, _>>()?;
        let shown: Vec<String> = paths.iter().map(|path| shown_path(path)).collect();
        let own = self.all_entries().filter(|entry| shown.contains(&entry.span().source.name));
        let names: Vec<Name> = own.map(|entry| entry.name).collect();
        let is_own = |name: &Name| {
            self.live.entry(*name).is_some_and(|entry| shown.contains(&entry.span().source.name))
        };
        let (live, pending): (Vec<Name>, Vec<Name>) = names.iter().copied().partition(is_own);
        let left = self.broken_without(&live);
        if !left.is_empty() {
            return Err(Refusal::FilesNeeded(shown, left));
        }
        // With no file left, what was typed goes on under the same integers.
        let rest: Vec<_> = self.loaded_files().filter(|file| !shown.contains(&file.name)).collect();
        let is_all_java =
            if rest.is_empty() { self.live.options.is_all_java } else { languages::is_all_java(rest) };
        let revision = self.live.without_pending(&pending).revise_files(&[], &live, is_all_java)?;
        self.tell(Event::Unloaded { files: shown.clone(), names });
        if self.debugger.is_paused() && self.rerun_of.iter().any(|name| shown.contains(name)) {
            self.undo_run(true);
        }
        self.files.retain(|file| !shown.contains(&file.source.name));
        self.loads.iter_mut().for_each(|load| load.paths.retain(|path| !paths.contains(path)));
        self.forget_mains(&shown);
        self.is_revised = true;
        self.adopt(revision, &live);
        Ok(())
    }
}

impl File {
    /// Whether `entry` was loaded from it, or typed and then saved to it.
    fn holds<L: Language>(&self, entry: &Entry<L>) -> bool {
        let span = entry.span().written();
        match span.source.origin {
            Origin::File => span.source.name == self.source.name,
            Origin::Prompt | Origin::Prelude => {
                self.names.contains(&entry.name) && self.source.text.contains(span.text())
            }
        }
    }
}

fn names_of(sources: &[Rc<Source>]) -> Vec<String> {
    sources.iter().map(|source| source.name.clone()).collect()
}
