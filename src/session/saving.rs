//! Saving. It edits a file that is known in place: every byte stays but those of the declarations that have changed.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::live::Entry;
use super::loading::File;
use super::set_aside::{asides, set_aside};
use super::{Core, Event, Fortune, Kind, Obstacle, prelude};
use crate::calculus::options::{Assign, Options, Throw};
use crate::calculus::{Checks, Declaration, Describe, Language, Machine, Place};
use crate::languages;
use crate::syntax::{self, Diagnostic, Edit, Name, Origin, Source, Span, has_errors, scan};

type Entries<L> = Vec<Rc<Entry<L>>>;

/// Finds the comments that go with a declaration: those on the lines above it, and after it on its last line.
#[derive(Default)]
pub struct Comments {
    /// Each source without its comments, and where each of its declarations that are set aside ends.
    scanned: FxHashMap<*const Source, (String, Vec<usize>)>,
}

impl Comments {
    fn around<'a, L: Language>(&mut self, written: &'a Span) -> (&'a str, &'a str) {
        let (source, range) = (&written.source, written.range());
        if source.origin == Origin::Prelude {
            return ("// From the prelude.\n", "");
        }
        let (code, asides) = self.scanned.entry(Rc::as_ptr(source)).or_insert_with(|| {
            let ends = asides::<L>(source, &Options::default()).into_iter().map(|aside| aside.lines.end);
            (scan::without_comments(&source.text, L::ABOUT.syntax.line_comments).0, ends.collect())
        });
        let gap = code[..range.start].trim_end().len();
        let line_after = || code[gap..range.start].find('\n').map_or(range.start, |end| gap + end + 1);
        let last_aside = asides.iter().copied().rfind(|end| *end <= range.start).unwrap_or(0);
        let above = last_aside.max(if gap == 0 { 0 } else { line_after() });
        let end = code[range.end..].find(|c| c != ' ').map_or(code.len(), |length| range.end + length);
        // Half of a comment that goes on to other lines would swallow what follows, or be read as code.
        let is_whole = |comment: &&str| {
            let (code, unclosed) = scan::without_comments(comment, L::ABOUT.syntax.line_comments);
            unclosed.is_none() && code.trim().is_empty()
        };
        let whole = |comment| Some(comment).filter(is_whole).unwrap_or("");
        (whole(source.text[above..range.start].trim_start()), whole(source.text[range.end..end].trim_end()))
    }

    pub fn with<L: Language>(&mut self, declaration: &Span) -> String {
        let written = declaration.written();
        let (before, after) = self.around::<L>(&written);
        [before, written.text(), after].concat()
    }
}

/// What is to be in a file.
struct Contents<L: Language> {
    /// The user's declarations, with what they need of the prelude.
    plain: Entries<L>,
    /// The pending ones, which would keep the file from running.
    aside: Entries<L>,
    /// The names whose declarations are in other files. This one's own declarations of them are not the program's to change.
    foreign: FxHashSet<Name>,
}

impl<L: Describe> Core<L> {
    pub fn save(&mut self, path: &Path, overwrites: bool) -> Result<(), Obstacle> {
        let (known, found) = (self.file(path), self.host.source(path).ok());
        let bytes_of = |source: &Source| source.file().map(|(_, bytes)| bytes.clone()).unwrap_or_default();
        let base = known.zip(found.as_ref()).filter(|(known, found)| known.source.text == found.text);
        if base.is_none() && !overwrites && self.host.kind(path).is_some_and(|kind| kind != Kind::Folder) {
            return Err(if known.is_some() { Obstacle::Changed } else { Obstacle::Unknown });
        }

        let blank = File { source: Source::of_file(path, Vec::new(), ""), names: FxHashSet::default() };
        let file = base.map_or(&blank, |(known, _)| known);
        let contents = self.contents(path, file);
        let edits = self.edits(file, &contents).map_err(|_| Obstacle::Misread)?;
        let old = found.as_deref().map(bytes_of).unwrap_or_default();
        let bytes = match base {
            Some(_) => syntax::splice(&old, &edits).map_err(Obstacle::Unencodable)?,
            None => file.source.read_as(&edits).text.replace('\n', syntax::line_end(&old)).into(),
        };
        let text = syntax::decode(&bytes).unwrap_or_default();
        let saved = Source::of_file(self.loaded_as(path).map_or(path, PathBuf::as_path), bytes, &text);
        let unit = languages::read::<L>(&saved, &Options { strict: false, ..self.live.options }).ok();
        let unit =
            unit.filter(|_| saved.text == file.source.read_as(&edits).text).ok_or(Obstacle::Misread)?;
        if found.is_none() || bytes_of(&saved) != old {
            self.host.write(path, &bytes_of(&saved)).map_err(Obstacle::Unwritable)?;
        }

        let mut names: FxHashSet<Name> = unit.declarations.iter().map(|each| each.name().name).collect();
        let (mut needs, needs_prelude) = self.needs(&names, &unit.declarations, &unit.mains);
        let by_itself = Options { is_all_java: saved.is_java(), ..Options::default() };
        needs.integers = Some(self.live.options.integers()).filter(|now| *now != by_itself.integers());
        let own = contents.plain.iter().filter(|entry| !entry.is_prelude() || names.contains(&entry.name));
        let own: Vec<Name> = own.chain(&contents.aside).map(|entry| entry.name).collect();
        let pending =
            own.iter().collect::<FxHashSet<_>>().into_iter().filter(|name| self.live.wait(**name).is_some());
        let (file, declarations, pending) = (syntax::shown_path(path), own.len(), pending.count());
        self.tell(Event::Saved { file, declarations, pending, needs, needs_prelude });
        let is_unsaved = |entry: &Rc<Entry<L>>| {
            let span = entry.span().written();
            let is_there = |file: &File| file.source.text.contains(span.text());
            contents.foreign.contains(&entry.name)
                && span.source.origin == Origin::Prompt
                && !self.files.iter().any(is_there)
        };
        self.tell_of(
            Fortune::Unsaved,
            self.all_entries().filter(is_unsaved).map(|entry| entry.name).collect(),
        );
        names.extend(own);
        self.note_file(File { source: saved, names });
        Ok(())
    }

    fn contents(&self, path: &Path, file: &File) -> Contents<L> {
        // Files that are loaded together stay apart.
        let target = self.loaded_as(path);
        let others = self
            .loads
            .iter()
            .flat_map(|load| &load.paths)
            .filter(|other| target.is_some_and(|t| t != *other));
        let others: Vec<&File> = others.filter_map(|other| self.file(other)).collect();
        let is_foreign = |entry: &Entry<L>| match entry.span().source.origin {
            Origin::File => others.iter().any(|other| other.source.name == entry.span().source.name),
            Origin::Prompt | Origin::Prelude => {
                !file.names.contains(&entry.name)
                    && others.iter().any(|other| other.names.contains(&entry.name))
            }
        };
        let belongs = |entry: &Rc<Entry<L>>| !entry.is_prelude() && !is_foreign(entry);
        let pending: Entries<L> =
            self.live.pending().into_iter().map(|(entry, _)| entry).filter(belongs).collect();
        let mut plain = self.live.entries();
        let needed = self.live.needed_by(plain.iter().filter(|entry| belongs(entry)).chain(&pending));
        let is_needed = |entry: &Entry<L>| needed.contains(&entry.name) || file.names.contains(&entry.name);
        plain
            .retain(|entry| belongs(entry) || (entry.is_prelude() && is_needed(entry) && !is_foreign(entry)));
        let foreign = self.all_entries().filter(|entry| is_foreign(entry)).map(|entry| entry.name).collect();
        Contents { plain, aside: pending, foreign }
    }

    /// What makes `file` hold `contents`.
    fn edits(&self, file: &File, contents: &Contents<L>) -> Result<Vec<Edit>, Diagnostic> {
        let (source, options) = (&file.source, Options { strict: false, ..self.live.options });
        let by_name = |entries: &Entries<L>| -> FxHashMap<Name, Rc<Entry<L>>> {
            entries.iter().map(|entry| (entry.name, entry.clone())).collect()
        };
        let (mut plain, mut aside) = (by_name(&contents.plain), by_name(&contents.aside));
        let is_as = |entry: &Entry<L>, old: &L::Declaration| {
            entry.span().written().text() == old.span().written().text()
        };
        let (mut edits, mut comments, mut end) = (Vec::<Edit>::new(), Comments::default(), 0);
        for old in &languages::read::<L>(source, &options)?.declarations {
            let (name, written) = (old.name().name, old.span().written());
            end = written.range().end + comments.around::<L>(&written).1.len();
            // A pending declaration that the file has already stays as it is, since it may wait for another file.
            if aside.get(&name).is_some_and(|entry| is_as(entry, old)) && !plain.contains_key(&name) {
                aside.remove(&name);
                continue;
            }
            match plain.remove(&name) {
                Some(entry) if is_as(&entry, old) => {}
                Some(entry) => {
                    let new = entry.span().written();
                    let before = comments.around::<L>(&new).0;
                    let is_known = entry.is_prelude() || source.text.contains(before.trim());
                    edits.push((written.range(), [if is_known { "" } else { before }, new.text()].concat()));
                }
                None if contents.foreign.contains(&name) => {}
                None => edits.push((written.range(), String::new())),
            }
        }

        // The prelude's classes, and what is set aside though it is live, join the file only with a change of the user's.
        let mut is_changed = !edits.is_empty() || source.text.is_empty();
        let mut promoted = FxHashSet::default();
        for group in asides::<L>(source, &options) {
            let Some(olds) = group
                .declarations
                .ok()
                .filter(|olds| olds.iter().all(|old| file.names.contains(&old.name().name)))
            else {
                continue;
            };
            let is_among = |entries: &FxHashMap<Name, Rc<Entry<L>>>, old: &Rc<L::Declaration>| {
                entries.get(&old.name().name).is_some_and(|entry| is_as(entry, old))
            };
            let names = olds.iter().map(|old| old.name().name);
            if olds.iter().all(|old| is_among(&aside, old) || contents.foreign.contains(&old.name().name)) {
                names.for_each(|name| drop(aside.remove(&name)));
                continue;
            }
            is_changed |= !olds.iter().all(|old| is_among(&plain, old) || is_among(&aside, old));
            promoted.extend(names);
            let blank = usize::from(source.text[..group.lines.start].ends_with("\n\n"));
            edits.push((group.lines.start - blank..group.lines.end, String::new()));
        }
        let left = |all: &Entries<L>, left: &FxHashMap<Name, _>| -> Entries<L> {
            all.iter().filter(|entry| left.contains_key(&entry.name)).cloned().collect()
        };
        let (plain, aside) = (left(&contents.plain, &plain), left(&contents.aside, &aside));
        if !is_changed
            && plain.iter().chain(&aside).all(|entry| entry.is_prelude() || promoted.contains(&entry.name))
        {
            return Ok(Vec::new());
        }

        // New declarations follow the old ones, and the comment on their last line.
        let new: Vec<String> = plain.iter().map(|entry| comments.with::<L>(entry.span())).collect();
        let gap = |is_needed: bool, gap: &'static str| if is_needed { gap } else { "" };
        let rest = &source.text[end..];
        if !new.is_empty() {
            let after = gap(!rest.trim_start_matches([' ', '\t']).starts_with('\n'), "\n");
            edits.push((end..end, [gap(end > 0, "\n\n"), &new.join("\n\n"), after].concat()));
        }
        let mut is_in_line =
            !rest.is_empty() && !rest.ends_with('\n') || rest.is_empty() && end > 0 && new.is_empty();
        for entry in &aside {
            let lines = [
                gap(std::mem::take(&mut is_in_line), "\n"),
                "\n",
                &set_aside(&comments.with::<L>(entry.span())),
            ]
            .concat();
            edits.push((source.text.len()..source.text.len(), lines));
        }
        edits.sort_by_key(|(range, _)| (range.start, range.end));
        Ok(edits)
    }

    /// The least options under which a file of these declarations and main expressions passes, and whether it needs the prelude.
    fn needs(
        &self,
        names: &FxHashSet<Name>,
        declared: &[Rc<L::Declaration>],
        mains: &[L::Main],
    ) -> (Options, bool) {
        let others = self
            .live
            .entries()
            .into_iter()
            .filter(|entry| !entry.is_prelude() && !names.contains(&entry.name));
        let own: Vec<_> =
            others.map(|entry| entry.declaration.clone()).chain(declared.iter().cloned()).collect();
        let passes = |options: Options, has_prelude: bool| {
            let prelude = prelude::declarations::<L>(own.iter().map(|each| each.name().name));
            let all = [if has_prelude { &prelude[..] } else { &[] }, &own].concat();
            let (program, mut faults) = L::link(&L::empty(options), &[], &all);
            let mut machine = L::Machine::new(&program);
            faults.extend(mains.iter().flat_map(|main| machine.check(main, Place::Top).diagnostics()));
            // What other files get wrong is not this one's need.
            let file = declared.first().map(|first| &first.span().source.name);
            faults.retain(|fault| {
                file.is_none_or(|file| fault.span.as_ref().is_none_or(|at| at.source.name == *file))
            });
            !has_errors(&faults)
        };
        let resets: [fn(Options) -> Options; 3] = [
            |options| Options { unchecked: false, ..options },
            |options| Options { assign: Assign::Unit, ..options },
            |options| Options { throw: Throw::Void, ..options },
        ];
        if passes(Options::default(), false) || !passes(self.live.options, true) {
            return (Options::default(), false);
        }
        let least = |options, reset: fn(Options) -> Options| {
            if passes(reset(options), true) { reset(options) } else { options }
        };
        let options = resets.into_iter().fold(self.live.options, least);
        (options, !passes(options, false))
    }
}
