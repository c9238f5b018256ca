//! `:save`. A file that is known keeps all that is not a declaration, so saving to a loaded file edits it in place.

use std::path::Path;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::command::Invocation;
use super::live::Entry;
use super::session::{Session, Turn};
use super::{Refusal, loading};
use crate::calculus::{Declaration, Language};
use crate::files;
use crate::syntax::{Diagnostic, Name, Origin, Source, Span, count, scan};

/// Starts each line of a pending declaration. To everything but `:load` it is a comment.
const ASIDE: &str = "//| ";

/// The lines of `text` that are set aside, in their places, if there are any.
pub fn set_aside(text: &str) -> Option<String> {
    let line = |line: &str| line.strip_prefix(ASIDE).unwrap_or("").to_owned() + "\n";
    text.lines().any(|line| line.starts_with(ASIDE)).then(|| text.lines().map(line).collect())
}

/// Finds the comments that go with a declaration: those on the lines above it, and after it on its last line.
#[derive(Default)]
struct Comments {
    code: FxHashMap<*const Source, String>,
}

impl Comments {
    fn around<'a, L: Language>(&mut self, span: &'a Span) -> (&'a str, &'a str) {
        if span.source.origin == Origin::Prelude {
            return ("// From the prelude.\n", "");
        }
        let (text, range) = (&span.source.text, span.range());
        let code = self
            .code
            .entry(Rc::as_ptr(&span.source))
            .or_insert_with(|| scan::without_comments(text, L::SYNTAX.line_comments).0);
        let gap = code[..range.start].trim_end().len();
        let above = if gap == 0 {
            0
        } else {
            code[gap..range.start].find('\n').map_or(range.start, |end| gap + end + 1)
        };
        let end = code[range.end..].find(|c| c != ' ').map_or(code.len(), |length| range.end + length);
        // Half of a comment that goes on to other lines would swallow what follows.
        let is_whole = |comment: &&str| {
            comment.matches("/*").count() == comment.matches("*/").count() && !comment.contains(ASIDE)
        };
        let before = Some(text[above..range.start].trim_start()).filter(is_whole);
        (before.unwrap_or(""), Some(text[range.end..end].trim_end()).filter(is_whole).unwrap_or(""))
    }
}

impl<L: Language> Session<L> {
    pub fn save(&mut self, invocation: &Invocation, turn: &mut Turn) -> Result<(), Refusal> {
        let [name] = &loading::paths(invocation.required()?)[..] else {
            return Err(invocation.wrong("takes one file; put a name with spaces in quotes").into());
        };
        let path = Path::new(name);
        let known = self.file(name).source.clone();
        let base = known.clone().filter(|known| files::read(path).is_ok_and(|now| now.text == known.text));
        if base.is_none() && path.exists() && !invocation.forced && !path.is_dir() {
            let cause = if known.is_some() {
                "has changed since it was loaded or saved"
            } else {
                "exists, and was neither loaded nor saved here"
            };
            return Err(Diagnostic::usage(format!("`{name}` {cause}"))
                .help(format!("`:save! {}` overwrites it", invocation.argument))
                .into());
        }

        let base = base.iter().flat_map(|base| base.text.lines()).filter(|line| !line.starts_with(ASIDE));
        let base: String = base.map(|line| format!("{line}\n")).collect();
        let (entries, aside) = self.worth_saving(name, &base);
        let mut text = self.edited(name, &base, &entries)?;
        let unrestored = self.file(name).unrestored.iter().flat_map(|source| source.text.lines());
        text.extend(unrestored.filter(|line| line.starts_with(ASIDE)).map(|line| format!("{line}\n")));
        let mut comments = Comments::default();
        for entry in &aside {
            let (before, after) = comments.around::<L>(entry.span());
            let lines = format!("{before}{}{after}", entry.span().text());
            text += &lines.lines().map(|line| format!("\n{ASIDE}{line}")).collect::<String>();
            text.push('\n');
        }
        files::write(path, &text)?;
        self.file(name).source = Some(Source::new(name, Origin::File, &text));
        let pending =
            Some(self.live.pending.len()).filter(|n| *n > 0).map(|n| format!(", {n} of them pending"));
        turn.reply.say(format!(
            "saved {} to {name}{}",
            count(entries.len() + aside.len(), L::DECLARES),
            pending.unwrap_or_default()
        ));
        Ok(())
    }

    /// The user's declarations with what they need of the prelude, and apart from those, the pending ones, which would keep
    /// the file from running. One that `base` has already stays where it is, since it may wait for another file.
    #[expect(clippy::type_complexity)]
    fn worth_saving(&mut self, name: &str, base: &str) -> (Vec<Rc<Entry<L>>>, Vec<Rc<Entry<L>>>) {
        // Files that are loaded together stay apart.
        let target = self.file(name).loaded_as.clone();
        let others: Vec<&String> = self
            .files
            .iter()
            .filter_map(|file| file.loaded_as.as_ref())
            .filter(|other| target.as_ref().is_some_and(|target| target != *other))
            .collect();
        let belongs =
            |entry: &Rc<Entry<L>>| !entry.is_prelude() && !others.contains(&&entry.span().source.name);
        let mut live = self.live.entries();
        let pending: Vec<_> =
            self.live.pending.iter().map(|(entry, _)| entry.clone()).filter(belongs).collect();
        let needed = self.live.needed_by(live.iter().filter(|entry| belongs(entry)).chain(&pending));
        live.retain(|entry| belongs(entry) || (entry.is_prelude() && needed.contains(&entry.name)));
        let (aside, waiting): (Vec<_>, Vec<_>) = pending.into_iter().partition(|entry| {
            !base.contains(entry.span().text()) || live.iter().any(|other| other.name == entry.name)
        });
        live.extend(waiting);
        live.sort_by_key(|entry| entry.order);
        (live, aside)
    }

    /// `base` with `entries` for its declarations.
    fn edited(&self, name: &str, base: &str, entries: &[Rc<Entry<L>>]) -> Result<String, Diagnostic> {
        let old = L::read(&Source::new(name, Origin::File, base), &self.live.options)?.declarations;
        let mut left: FxHashMap<Name, _> = entries.iter().map(|entry| (entry.name, entry)).collect();
        let mut comments = Comments::default();
        let (mut text, mut copied) = (String::new(), 0);
        for declaration in &old {
            let range = declaration.span().range();
            text += &base[copied..range.start];
            copied = range.end;
            if let Some(entry) = left.remove(&declaration.name().name) {
                let before = comments.around::<L>(entry.span()).0;
                text += if entry.is_prelude() || text.contains(before.trim()) { "" } else { before };
                text += entry.span().text();
            }
        }
        // New declarations follow the old ones, and the comment on their last line.
        let line_end = old.last().map_or(0, |last| copied + comments.around::<L>(last.span()).1.len());
        text += &base[copied..line_end];
        for entry in entries.iter().filter(|entry| left.contains_key(&entry.name)) {
            let (before, after) = comments.around::<L>(entry.span());
            text += &format!(
                "{}{before}{}{after}",
                if text.is_empty() { "" } else { "\n\n" },
                entry.span().text()
            );
        }
        let rest = base[line_end..].trim_end();
        let gap = if left.is_empty() || rest.is_empty() || rest.starts_with('\n') { "" } else { "\n" };
        Ok(format!("{text}{gap}{rest}\n"))
    }
}
