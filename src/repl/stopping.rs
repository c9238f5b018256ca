//! `:break`, `:watch`, `:breaks` and `:delete`.

use std::path::{Path, PathBuf};

use super::command::{Invocation, number};
use super::session::{Session, Turn};
use super::{Refusal, help, paths};
use crate::calculus::{Change, Language, Machine, Place, Term, Trap};
use crate::debugger::Hit;
use crate::files;
use crate::render::{Style, text};
use crate::syntax::scan::is_name_char;
use crate::syntax::{Diagnostic, Name, Origin, Source, did_you_mean, shown_path};

/// Cuts `WHERE if EXPR` at its `if`. One that is quoted, or before a line's number, is part of a path.
fn split_condition(argument: &str) -> (&str, Option<&str>) {
    let cuts = argument.match_indices(" if").map(|(at, _)| (argument[..at].trim(), &argument[at + 3..]));
    let mut cuts = cuts.filter(|(place, rest)| {
        !rest.starts_with(is_name_char) && !rest.starts_with('.') && !paths::is_unfinished(place)
    });
    let after_line = cuts.clone().find(|(place, _)| line_of(place).is_some());
    let cut = after_line.or_else(|| cuts.next().filter(|_| line_of(argument).is_none()));
    cut.map_or((argument, None), |(place, condition)| (place, Some(condition.trim())))
}

/// The file, which may be empty, and the line of `FILE:LINE`. Quotes may take in both.
fn line_of(place: &str) -> Option<(PathBuf, usize)> {
    let (file, line) = place.rsplit_once(':').unwrap_or(("", place));
    Some((paths::one(file), number(line.trim_end_matches(['"', '\'']))?))
}

/// How a breakpoint on code is called.
pub fn title(trap: &Trap) -> Option<String> {
    match trap {
        Trap::Enter { class: Some(class), name } => Some(format!("{class}.{name}")),
        Trap::Line { source, line } => Some(format!("{source}:{line}")),
        Trap::Rule(rule) => Some(rule.to_string()),
        _ => None,
    }
}

pub fn kind(trap: &Trap) -> &'static str {
    if matches!(trap, Trap::Variable { .. } | Trap::Field { .. }) { "watch" } else { "breakpoint" }
}

impl<L: Language> Session<L> {
    pub fn set_breakpoint(&mut self, argument: &str, turn: &mut Turn) -> Result<(), Refusal> {
        let (place, condition) = split_condition(argument);
        let trap = self.trap(place)?;
        let is_word = matches!(trap, Trap::Enter { class: None, .. });
        let rule = || did_you_mean(place, L::RULES.iter().map(|rule| rule.name)).filter(|_| is_word);
        // A hint that has the very word is better than a rule that is like it.
        let hint = |error: Diagnostic| match error
            .help
            .as_ref()
            .is_some_and(|help| help.contains(&format!(".{place}`")))
        {
            true => error,
            false => error.prefer_help(rule()),
        };
        let trap = self.debugger.machine.locate(trap).map_err(hint)?;
        let title = title(&trap).unwrap_or_else(|| place.into());
        self.add(title, trap, condition, turn)
    }

    fn trap(&self, place: &str) -> Result<Trap, Diagnostic> {
        let name = |word: &str| (!word.is_empty() && word.chars().all(is_name_char)).then(|| Name::new(word));
        if let Some((file, line)) = line_of(place) {
            return Ok(Trap::Line { source: self.source_named(&file)?, line });
        }
        let trap = match place.trim_end_matches("()").split_whitespace().collect::<Vec<_>>()[..] {
            ["throw"] => Some(Trap::Throw(None)),
            ["throw", class] => name(class).map(|class| Trap::Throw(Some(class))),
            ["new", class] => name(class).map(Trap::New),
            [word] if help::card::<L>(word).is_some() && self.live.entry(Name::new(word)).is_none() => {
                Some(Trap::Rule(help::step_rule::<L>(word)?))
            }
            [word] => match word.split_once('.') {
                Some((class, method)) => name(class)
                    .zip(name(method))
                    .map(|(class, name)| Trap::Enter { class: Some(class), name }),
                None => name(word).map(|name| Trap::Enter { class: None, name }),
            },
            _ => None,
        };
        trap.ok_or_else(|| {
            Diagnostic::usage(format!("cannot stop at `{place}`"))
                .help("write `Class.method`, `FILE:LINE`, a rule, `throw [C]` or `new C`")
        })
    }

    /// The source that `written` names, or without a name, the one that the run is in or the first file.
    fn source_named(&self, written: &Path) -> Result<String, Diagnostic> {
        let main = self.debugger.run.as_ref().and_then(|run| run.checked.term.as_ref()?.span().cloned());
        let spans = self
            .position()
            .into_iter()
            .chain(main)
            .chain(self.live.entries().into_iter().map(|entry| entry.span().clone()));
        let mut sources: Vec<_> = spans.map(|span| span.source).collect();
        sources.sort_by_key(|source| {
            [Origin::File, Origin::Prompt, Origin::Prelude].iter().position(|origin| *origin == source.origin)
        });
        sources.dedup_by(|a, b| a.name == b.name);
        let path = |source: &Source| source.path().unwrap_or(Path::new(&source.name)).to_owned();
        let same = sources.iter().find(|source| files::identity(&path(source)) == files::identity(written));
        let meant = same.or_else(|| sources.iter().find(|source| path(source).ends_with(written)));
        meant.map(|source| source.name.clone()).ok_or_else(|| {
            let written = shown_path(written);
            let names = sources.iter().filter_map(|source| Path::new(&source.name).file_name()?.to_str());
            Diagnostic::usage(format!("no code of the program comes from `{written}`"))
                .help("`:load` it first")
                .prefer_help(did_you_mean(&written, names))
        })
    }

    pub fn set_watch(&mut self, argument: &str, turn: &mut Turn) -> Result<(), Refusal> {
        let (place, condition) = split_condition(argument);
        let main = self.expression(place)?;
        let checked = self.debugger.machine.check(&main, Place::Paused);
        let trap = match self.admit(checked.type_faults.clone(), turn) {
            Ok(()) => self.debugger.machine.watch(&checked)?,
            // A variable that is not in scope yet is watched wherever it is declared.
            Err(_) if place.chars().all(is_name_char) => {
                self.debugger.machine.locate(Trap::Variable { name: Name::new(place), binding: None })?
            }
            Err(errors) => return Err(errors),
        };
        let title = match &trap {
            Trap::Field { address, name, .. } if !place.starts_with("addr") => {
                format!("{place} (addr {address}.{name})")
            }
            _ => place.into(),
        };
        self.add(title, trap, condition, turn)
    }

    fn add(
        &mut self,
        mut title: String,
        trap: Trap,
        condition: Option<&str>,
        turn: &mut Turn,
    ) -> Result<(), Refusal> {
        title.extend(condition.map(|condition| format!(" if {condition}")));
        let (kind, condition) =
            (kind(&trap), condition.map(|condition| self.expression(condition)).transpose()?);
        let anchor = self.anchor(&trap);
        let number = self.debugger.breakpoints.add(
            &mut self.debugger.machine,
            title.clone(),
            (trap, anchor),
            condition,
        )?;
        turn.reply.say(format!("set {kind} {number}: {title}"));
        Ok(())
    }

    pub fn show_hit(&self, hit: &Hit, turn: &mut Turn) {
        let Some(breakpoint) = self.debugger.breakpoints.get(hit.number) else { return };
        let (view, machine) = (turn.view(&self.live), &self.debugger.machine);
        let watched = |change: &Change<L::Term>| match (&breakpoint.trap, change) {
            (Trap::Variable { name: watched, .. }, Change::Variable { name, at, .. }) if watched == name => {
                Some(at.clone())
            }
            (Trap::Field { .. }, Change::Field { at, .. }) => Some(at.clone()),
            _ => None,
        };
        let changes = machine.last().map(|last| last.changes).unwrap_or_default();
        let what = match changes.iter().find_map(|change| Some((change, watched(change)?))) {
            Some((change, at)) => text![
                view.change(machine, change),
                at.map(|at| format!(", written at {at}")).unwrap_or_default()
            ],
            None => breakpoint.title.as_str().into(),
        };
        let trouble =
            hit.trouble.as_ref().map(|trouble| Style::Bad.of(format!(" · the condition {trouble}")));
        turn.reply.say(text![
            Style::Changed.of(format!("{} {}", kind(&breakpoint.trap), hit.number)),
            " · ",
            what,
            trouble.unwrap_or_default()
        ]);
    }

    pub fn breakpoints(&mut self, turn: &mut Turn) -> Result<(), Refusal> {
        let all = self.debugger.breakpoints.all.iter();
        let rows: Vec<_> = all
            .map(|each| {
                vec![each.number.to_string().into(), kind(&each.trap).into(), each.title.as_str().into()]
            })
            .collect();
        match rows.is_empty() {
            true => turn.reply.note("there are no breakpoints; `:break` and `:watch` set them"),
            false => turn.reply.table(&["number", "kind", "at"], rows),
        }
        Ok(())
    }

    pub fn delete(&mut self, invocation: &Invocation, turn: &mut Turn) -> Result<(), Refusal> {
        let breakpoints = &mut self.debugger.breakpoints;
        let existing = |word: &str| {
            let found = word.parse().ok().filter(|number| breakpoints.get(*number).is_some());
            found.ok_or_else(|| {
                Diagnostic::usage(format!("there is no breakpoint `{word}`"))
                    .help("`:breaks` lists their numbers")
            })
        };
        let numbers =
            invocation.argument.split_whitespace().map(existing).collect::<Result<Vec<usize>, _>>()?;
        if breakpoints.all.is_empty() {
            turn.reply.note("there are no breakpoints");
        }
        for gone in
            breakpoints.all.extract_if(.., |each| numbers.is_empty() || numbers.contains(&each.number))
        {
            turn.reply.say(format!("deleted {} {}: {}", kind(&gone.trap), gone.number, gone.title));
        }
        Ok(())
    }
}
