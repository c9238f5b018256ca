//! `:load`, `:reload` and `:unload`.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::aside::asides;
use super::declaring::names_of;
use super::live::Entry;
use super::session::{Session, Turn};
use super::{Refusal, paths};
use crate::calculus::{Declaration, Language, Unit};
use crate::files;
use crate::render::{Style, text};
use crate::syntax::{Diagnostic, Name, Origin, Source, listed, shown_path};

type Names = FxHashSet<Name>;

/// What the program last took from a file, or wrote to it.
pub struct File {
    pub source: Rc<Source>,
    /// What it declares, with what is set aside there and was taken in.
    pub names: Names,
}

/// One `:load`.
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

fn is_same(a: &Path, b: &Path) -> bool {
    files::identity(a) == files::identity(b)
}

impl<L: Language> Session<L> {
    pub fn file(&self, path: &Path) -> Option<&File> {
        self.files.iter().find(|file| file.source.path().is_some_and(|known| is_same(known, path)))
    }

    pub fn note_file(&mut self, file: File) {
        let known = file.source.path().and_then(|path| self.file(path)).map(|known| known.source.clone());
        self.files.retain(|other| known.as_ref().is_none_or(|known| !Rc::ptr_eq(known, &other.source)));
        self.files.push(file);
    }

    /// `path` as it was first loaded, if it was.
    pub fn loaded_as(&self, path: &Path) -> Option<&PathBuf> {
        self.loads.iter().flat_map(|load| &load.paths).find(|loaded| is_same(loaded, path))
    }

    pub fn all_entries(&self) -> impl Iterator<Item = Rc<Entry<L>>> {
        self.live.entries().into_iter().chain(self.live.pending().into_iter().map(|(entry, _)| entry))
    }

    fn pending_names(&self) -> Names {
        self.live.pending().iter().map(|(entry, _)| entry.name).collect()
    }

    /// Loads all of `sources` or nothing.
    pub fn load_sources(
        &mut self,
        mut sources: Vec<Rc<Source>>,
        expression: Option<Rc<Source>>,
        turn: &mut Turn,
    ) {
        let mut seen = FxHashSet::default();
        sources.retain(|source| seen.insert(source.path().map(files::identity)));
        // A file keeps one name, however it is spelt later.
        for source in &mut sources {
            if let Some((first, bytes)) =
                source.file().and_then(|(path, bytes)| Some((self.loaded_as(path)?, bytes)))
            {
                *source = Source::of_file(first, bytes.clone(), &source.text);
            }
        }
        let on_disk = sources.iter().filter_map(|source| source.path()).filter(|path| path.is_file());
        let paths: Vec<PathBuf> = on_disk.map(PathBuf::from).collect();
        self.loads.iter_mut().for_each(|load| load.paths.retain(|path| !paths.contains(path)));
        self.loads.push(Load { paths, expression, mains: Vec::new(), read_from: Vec::new() });
        self.load_in_turn(&[(self.loads.len() - 1, sources)], turn);
    }

    pub fn reload(&mut self, turn: &mut Turn) -> Result<(), Refusal> {
        let (mut batches, mut unread) = (Vec::new(), Vec::new());
        for (index, load) in self.loads.iter().enumerate() {
            let forgets = |path: &Path, error: Diagnostic| {
                error.help(format!("what it declared stays; `:unload {}` forgets it", paths::spelt(path)))
            };
            let read =
                |path: &PathBuf| files::read(path).map_err(|error| unread.push(forgets(path, error))).ok();
            let sources: Vec<_> = load.paths.iter().filter_map(read).collect();
            batches.extend((!sources.is_empty()).then_some((index, sources)));
        }
        if batches.is_empty() {
            let none =
                || Diagnostic::usage("no file has been loaded").help("load one with `:load FILE`").into();
            return Err(if unread.is_empty() { none() } else { unread });
        }
        turn.reply.warn(unread);
        self.load_in_turn(&batches, turn);
        Ok(())
    }

    /// As one load after the other. They are tried at once first, so that the objects of a class that two of them
    /// declare need not pass through the earlier form.
    fn load_in_turn(&mut self, batches: &[Batch], turn: &mut Turn) {
        let was_pending = self.pending_names();
        if batches.len() > 1 && self.load_at_once(batches, &was_pending, turn).is_ok() {
            return;
        }
        for batch @ (_, sources) in batches {
            if let Err(errors) = self.load_at_once(std::slice::from_ref(batch), &was_pending, turn) {
                turn.reply.report(errors);
                turn.reply.note(match batches.len() {
                    1 => "nothing was loaded, and the program is as it was; mend the file, then `:reload`"
                        .into(),
                    _ => {
                        format!("nothing was loaded from {}; mend it, then `:reload`", names_of_all(sources))
                    }
                });
                sources.iter().for_each(|source| self.mind_masks(&source.text, true, turn));
            }
        }
    }

    fn load_at_once(
        &mut self,
        batches: &[Batch],
        was_pending: &Names,
        turn: &mut Turn,
    ) -> Result<(), Refusal> {
        let sources: Vec<Rc<Source>> = batches.iter().flat_map(|(_, sources)| sources.clone()).collect();
        let read = |(index, sources): &Batch| {
            files::read_all::<L>(sources, self.loads[*index].expression.as_ref(), &self.live.options)
        };
        let units: Vec<Unit<L>> = batches.iter().map(read).collect::<Result<_, _>>()?;
        let declarations = self.winning(batches, &units);
        let names: Vec<Name> = declarations.iter().map(|declaration| declaration.name().name).collect();
        let reread: Vec<&File> = sources.iter().filter_map(|source| self.file(source.path()?)).collect();
        let verb = if reread.is_empty() { "loaded " } else { "reloaded " };
        let is_reread = |entry: &Entry<L>| reread.iter().any(|file| file.holds(entry));
        let asides: Vec<_> = sources.iter().map(|source| asides::<L>(source, &self.live.options)).collect();
        let set_aside = asides.iter().flatten().flat_map(|aside| aside.declarations.iter().flatten());
        let kept: Names = set_aside.map(|aside| aside.name().name).chain(names.iter().copied()).collect();
        let deleted = self.all_entries().filter(|entry| !kept.contains(&entry.name) && is_reread(entry));
        let deleted: Vec<Name> = deleted.map(|entry| entry.name).collect();

        let revision = self.live.revise(&declarations, &deleted)?;
        // Half of an edited file is worse than all of the old one.
        let mut unmet = revision.live.pending();
        unmet.retain(|(entry, _)| !was_pending.contains(&entry.name) && is_reread(entry));
        if !unmet.is_empty() {
            return Err(unmet.into_iter().flat_map(|(_, wait)| wait.errors).collect());
        }
        let last_with_mains = units.iter().rposition(|unit| !unit.mains.is_empty());
        self.check_ahead(&revision, last_with_mains.map_or(&[], |last| &units[last].mains))?;

        if !sources.is_empty() {
            let defined = (!revision.accepted.is_empty()).then(|| text![": ", names_of(&revision.accepted)]);
            turn.reply.say(text![verb, names_of_all(&sources), defined.unwrap_or_default()]);
        }
        if !deleted.is_empty() {
            turn.reply.say(text!["dropped ", names_of(&deleted)]);
        }
        let is_typed = |name: &&Name| {
            let (old, new) = (self.live.entry(**name), revision.live.entry(**name));
            old.zip(new).is_some_and(|(old, new)| {
                old.span().source.origin == Origin::Prompt && old.span().text() != new.span().text()
            })
        };
        let typed: Vec<&Name> = revision.accepted.iter().filter(is_typed).collect();
        if !typed.is_empty() {
            let typed = listed(typed, "and");
            let note =
                format!("this replaced {typed} as typed at the prompt; the history still has that text");
            turn.reply.say(Style::Changed.of(note));
        }
        let is_rerun = sources.iter().any(|source| self.rerun_of.contains(&source.name));
        if last_with_mains.is_some() && (is_rerun || self.debugger.is_paused()) {
            self.undo_run(!is_rerun, turn);
        }
        let interrupted = self.take_over(revision, &names, turn);

        self.forget_mains(&sources.iter().map(|source| source.name.clone()).collect::<Vec<_>>());
        for ((index, sources), unit) in batches.iter().zip(&units) {
            self.loads[*index].take(sources, unit.mains.clone());
        }
        for (source, asides) in sources.into_iter().zip(asides) {
            let declared = units.iter().flat_map(|unit| &unit.declarations);
            let own = declared.filter(|declaration| declaration.span().source.name == source.name);
            let mut names: Names = own.map(|declaration| declaration.name().name).collect();
            for aside in asides {
                let restored = aside
                    .declarations
                    .map_err(Vec::from)
                    .and_then(|declarations| self.declare(&declarations, &[], turn).map(|()| declarations));
                match restored {
                    Ok(declarations) => names.extend(declarations.iter().map(|each| each.name().name)),
                    Err(errors) => turn.reply.warn(errors),
                }
            }
            self.note_file(File { source, names });
        }
        if last_with_mains.is_some() {
            // The declarations are in by now, whatever becomes of this.
            self.start_loaded(turn).unwrap_or_else(|errors| turn.reply.report(errors));
        } else if is_rerun && interrupted.is_some() {
            turn.reply.note("dropped the paused run, whose main expression is gone");
        } else {
            interrupted.into_iter().for_each(|main| self.restart(main, turn));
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
            let unit = files::read_all::<L>(&rest, expression, &self.live.options);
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

    pub fn unload(&mut self, argument: &str, turn: &mut Turn) -> Result<(), Refusal> {
        let loaded = |path: PathBuf| {
            self.loaded_as(&path).cloned().ok_or_else(|| {
                let all: Vec<String> =
                    self.loads.iter().flat_map(|load| &load.paths).map(|p| shown_path(p)).collect();
                Diagnostic::usage(format!("`{}` is not loaded", shown_path(&path)))
                    .help("no file is")
                    .prefer_help((!all.is_empty()).then(|| format!("these are: {}", listed(all, "and"))))
            })
        };
        let paths = paths::all(argument).into_iter().map(loaded).collect::<Result<Vec<_>, _>>()?;
        let shown: Vec<String> = paths.iter().map(|path| shown_path(path)).collect();
        let own = self.all_entries().filter(|entry| shown.contains(&entry.span().source.name));
        let names: Vec<Name> = own.map(|entry| entry.name).collect();
        let is_own = |name: &Name| {
            self.live.entry(*name).is_some_and(|entry| shown.contains(&entry.span().source.name))
        };
        let (live, pending): (Vec<Name>, Vec<Name>) = names.iter().copied().partition(is_own);
        let left = self.broken_without(&live);
        if !left.is_empty() {
            return Err(Diagnostic::usage(format!(
                "cannot unload {}: that would break {}",
                listed(&shown, "and"),
                listed(&left, "and")
            ))
            .help("`:drop` those first, or unload their files together with it")
            .into());
        }
        let revision = self.live.without_pending(&pending).revise(&[], &live)?;
        let dropped = (!names.is_empty()).then(|| text![": dropped ", names_of(&names)]);
        turn.reply.say(text!["unloaded ", listed(&shown, "and"), dropped.unwrap_or_default()]);
        if self.debugger.is_paused() && self.rerun_of.iter().any(|name| shown.contains(name)) {
            self.undo_run(true, turn);
        }
        self.files.retain(|file| {
            file.source.path().is_none_or(|known| !paths.iter().any(|path| is_same(known, path)))
        });
        self.loads.iter_mut().for_each(|load| load.paths.retain(|path| !paths.contains(path)));
        self.forget_mains(&shown);
        self.is_revised = true;
        if let Some(main) = self.take_over(revision, &live, turn) {
            self.restart(main, turn);
        }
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

fn names_of_all(sources: &[Rc<Source>]) -> String {
    listed(sources.iter().map(|source| &source.name), "and")
}
