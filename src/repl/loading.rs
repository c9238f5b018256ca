//! `:load` and `:reload`.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::declaring::names_of;
use super::live::Entry;
use super::session::{Session, Turn};
use super::{Refusal, saving};
use crate::calculus::{Declaration, Language};
use crate::files;
use crate::render::{Style, text};
use crate::syntax::{Diagnostic, Name, Origin, Source, listed};

pub struct File {
    pub identity: PathBuf,
    /// What the program last took from it or wrote to it, if anything.
    pub source: Option<Rc<Source>>,
    /// As the user wrote it, if `:reload` is to read it.
    pub loaded_as: Option<String>,
    /// Its text as loaded, if the declarations that are set aside there were refused. `:save` must not lose them.
    pub unrestored: Option<Rc<Source>>,
}

/// The paths in the argument of a command. Backslashes are left alone, since Windows needs them.
pub fn paths(argument: &str) -> Vec<String> {
    if Path::new(argument).exists() {
        return vec![argument.into()];
    }
    let (mut paths, mut rest) = (Vec::new(), argument.trim());
    while let Some(first) = rest.chars().next() {
        let (path, after) = match first {
            '"' | '\'' => rest[1..].split_once(first).unwrap_or((&rest[1..], "")),
            _ => {
                let end = rest.match_indices(' ').find(|(at, _)| !rest[..*at].ends_with('\\'));
                rest.split_at(end.map_or(rest.len(), |(at, _)| at))
            }
        };
        let home = path
            .strip_prefix("~/")
            .zip(std::env::home_dir())
            .map(|(path, home)| home.join(path).display().to_string());
        paths.push(home.unwrap_or_else(|| path.into()).replace("\\ ", " "));
        rest = after.trim_start();
    }
    paths
}

impl<L: Language> Session<L> {
    pub fn file(&mut self, name: &str) -> &mut File {
        let identity = files::identity(Path::new(name));
        let index = self.files.iter().position(|file| file.identity == identity).unwrap_or_else(|| {
            self.files.push(File { identity, source: None, loaded_as: None, unrestored: None });
            self.files.len() - 1
        });
        &mut self.files[index]
    }

    pub fn reload(&mut self, turn: &mut Turn) -> Result<(), Refusal> {
        let sources = self
            .files
            .iter()
            .filter_map(|file| file.loaded_as.as_ref())
            .map(|name| files::read(Path::new(name)));
        let sources = sources.collect::<Result<Vec<_>, _>>()?;
        if sources.is_empty() {
            return Err(Diagnostic::usage("no file has been loaded")
                .help("load one with `:load FILE`")
                .into());
        }
        self.load_sources(sources, None, turn)
    }

    /// Loads all of `sources` or nothing.
    pub fn load_sources(
        &mut self,
        mut sources: Vec<Rc<Source>>,
        main: Option<Rc<Source>>,
        turn: &mut Turn,
    ) -> Result<(), Refusal> {
        let mut seen = FxHashSet::default();
        sources.retain(|source| seen.insert(files::identity(Path::new(&source.name))));
        let mut earlier = Vec::new();
        for source in sources.iter().filter(|source| Path::new(&source.name).is_file()) {
            let file = self.file(&source.name);
            earlier.extend(file.loaded_as.replace(source.name.clone()).filter(|_| file.source.is_some()));
        }
        if let Err(errors) = self.load_program(&sources, main, &earlier, turn) {
            turn.reply.report(errors);
            turn.reply
                .note("nothing was loaded, and the program is as it was; mend the file, then `:reload`");
        }
        Ok(())
    }

    /// `earlier` names those of the sources that were loaded before.
    fn load_program(
        &mut self,
        sources: &[Rc<Source>],
        main: Option<Rc<Source>>,
        earlier: &[String],
        turn: &mut Turn,
    ) -> Result<(), Refusal> {
        let unit = files::read_all::<L>(sources, main.as_ref(), &self.live.options)?;
        let names: Vec<Name> = unit.declarations.iter().map(|declaration| declaration.name().name).collect();
        let kept: FxHashSet<Name> = names.iter().copied().collect();
        let entries =
            self.live.entries().into_iter().chain(self.live.pending.iter().map(|(entry, _)| entry.clone()));
        let is_reread = |source: &Source| source.origin == Origin::File && earlier.contains(&source.name);
        let deleted: Vec<Name> = entries
            .filter(|entry| is_reread(&entry.span().source) && !kept.contains(&entry.name))
            .map(|entry| entry.name)
            .collect();

        let revision = self.live.revise(&unit.declarations, &deleted)?;
        // Half of an edited file is worse than all of the old one.
        let is_new_wait =
            |entry: &Entry<L>| is_reread(&entry.span().source) && self.live.wait(entry.name).is_none();
        let unmet = revision
            .live
            .pending
            .iter()
            .filter(|(entry, _)| is_new_wait(entry))
            .flat_map(|(_, wait)| wait.errors.clone());
        let unmet: Vec<_> = unmet.collect();
        if !unmet.is_empty() {
            return Err(unmet);
        }
        self.check_ahead(&revision, &unit.mains)?;

        if !sources.is_empty() {
            let files = listed(sources.iter().map(|source| &source.name), "and");
            let defined = (!revision.accepted.is_empty()).then(|| text![": ", names_of(&revision.accepted)]);
            turn.reply.say(text![
                if earlier.is_empty() { "loaded " } else { "reloaded " },
                files,
                defined.unwrap_or_default()
            ]);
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
            let note = format!(
                "this replaced {} as typed at the prompt; the history still has that text",
                listed(typed, "and")
            );
            turn.reply.say(Style::Changed.of(note));
        }
        let interrupted = self.take_over(revision, &names, turn);
        for source in sources {
            let faults = self.restore_pending(source, turn).err();
            let file = self.file(&source.name);
            file.source = Some(source.clone());
            file.unrestored = faults.is_some().then(|| source.clone());
            turn.reply.warn(faults.into_iter().flatten());
        }
        if unit.mains.is_empty() {
            interrupted.into_iter().for_each(|main| self.restart(main, turn));
        } else {
            self.mains = unit.mains;
            // The declarations are in by now, whatever becomes of this.
            self.start_loaded(turn).unwrap_or_else(|errors| turn.reply.report(errors));
        }
        Ok(())
    }

    fn restore_pending(&mut self, source: &Source, turn: &mut Turn) -> Result<(), Refusal> {
        let Some(text) = saving::set_aside(&source.text) else { return Ok(()) };
        let unit = L::read(&Source::new(&source.name, Origin::File, &text), &self.live.options)?;
        self.declare(&unit.declarations, &[], turn)
    }
}
