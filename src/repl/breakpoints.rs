//! `:break`, `:watch`, `:breaks` and `:delete`.

use super::command::number;
use super::paths;
use super::reply::Outcome;
use super::turn::Turn;
use crate::calculus::{Change, Trap};
use crate::debugger::Trouble;
use crate::render::state;
use crate::session::{Fate, Marker, Request, Scene, Stopping};
use crate::syntax::scan::is_name_char;
use crate::syntax::{Diagnostic, Name, count, did_you_mean};
use crate::text::{Style, Text, text};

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
fn line_of(place: &str) -> Option<(&str, usize)> {
    let (file, line) = place.rsplit_once(':').unwrap_or(("", place));
    Some((file, number(line.trim_end_matches(['"', '\'']))?))
}

fn kind(marker: &Marker) -> &'static str {
    if matches!(marker.trap, Trap::Variable { .. } | Trap::Static { .. } | Trap::Field { .. }) {
        "watch"
    } else {
        "breakpoint"
    }
}

fn title(Marker { trap, written, condition, .. }: &Marker) -> String {
    let place = match trap {
        Trap::Enter { class: Some(class), name } => format!("{class}.{name}"),
        Trap::Line { source, line } => format!("{source}:{line}"),
        Trap::Rule(rule) => rule.to_string(),
        Trap::Field { address, name, .. } => match state::place(*address, *name) {
            exact if exact == *written => exact,
            exact => format!("{written} ({exact})"),
        },
        _ => written.clone(),
    };
    place + &condition.as_ref().map(|condition| format!(" if {condition}")).unwrap_or_default()
}

pub fn news(fate: Fate, marker: &Marker) -> Text {
    let (it, title) = (format!("{} {}", kind(marker), marker.number), title(marker));
    Style::Faint.of(match fate {
        Fate::Set => return format!("set {it}: {title}").into(),
        Fate::Deleted => return format!("deleted {it}: {title}").into(),
        Fate::Enabled => return format!("enabled {it}: {title}").into(),
        Fate::Disabled => return format!("disabled {it}: {title}").into(),
        Fate::Moved => format!("{it} moved to {title}"),
        Fate::Unfit => format!("deleted {it} ({title}), which no longer fits the program"),
        Fate::Orphaned => format!("deleted {it} ({title}), whose object this run does not make"),
        Fate::LeftBehind => format!("{it} stays on its old object: {title}"),
    })
}

/// For a stop at `marker`, after a step that made these `changes`.
pub fn hit(marker: &Marker, trouble: &Option<Trouble>, scene: &dyn Scene) -> Text {
    let watched = |change: &Change<_>| {
        let at = match (&marker.trap, change) {
            (Trap::Variable { name: watched, .. }, Change::Variable { name, at, .. }) if watched == name => {
                at
            }
            (Trap::Field { .. }, Change::Field { at, .. })
            | (Trap::Static { .. }, Change::Static { at, .. }) => at,
            _ => return None,
        };
        Some(text![
            state::change_with(change, &|at| scene.address(at)),
            at.as_ref().map(|at| format!(", written at {at}")).unwrap_or_default()
        ])
    };
    let trouble = match trouble {
        None => String::new(),
        Some(Trouble::Throws(class)) => format!(" · the condition throws {class}"),
        Some(Trouble::Stuck) => " · the condition is stuck".into(),
        Some(Trouble::Exits) => " · the condition calls `System.exit`".into(),
        Some(Trouble::ReadsInput) => " · the condition needs more input".into(),
        Some(Trouble::TakesOver(steps)) => {
            format!(" · the condition does not end within {}", count(*steps, "step"))
        }
    };
    let what = scene.changes().iter().find_map(watched).unwrap_or_else(|| title(marker).into());
    text![
        Style::Changed.of(format!("{} {}", kind(marker), marker.number)),
        " · ",
        what,
        Style::Bad.of(trouble)
    ]
}

impl Turn<'_> {
    pub fn set_breakpoint(&mut self, argument: &str) -> Outcome {
        let (place, condition) = split_condition(argument);
        let at = self.place(place)?;
        let is_word = matches!(at, Stopping::At(Trap::Enter { class: None, .. }));
        let rule =
            did_you_mean(place, self.session.about().rules.iter().map(|rule| rule.name)).filter(|_| is_word);
        // A hint that has the very word is better than a rule that is like it.
        let hint = |error: Diagnostic| {
            let is_apt = error.span.is_some()
                || error.help.as_ref().is_some_and(|help| help.contains(&format!(".{place}`")));
            error.prefer_help(rule.clone().filter(|_| !is_apt))
        };
        let set =
            self.ask(Request::Break { at, written: place.into(), condition: condition.map(Into::into) });
        set.map_err(|errors| errors.into_iter().map(hint).collect())
    }

    pub fn place(&self, place: &str) -> Result<Stopping, Diagnostic> {
        match line_of(place) {
            Some((file, line)) => Ok(Stopping::Line(paths::one(self.host, file), line)),
            None => self.trap(place).map(Stopping::At),
        }
    }

    fn trap(&self, place: &str) -> Result<Trap, Diagnostic> {
        let about = self.session.about();
        let name = |word: &str| (!word.is_empty() && word.chars().all(is_name_char)).then(|| Name::new(word));
        let trap = match place.trim_end_matches("()").split_whitespace().collect::<Vec<_>>()[..] {
            ["throw"] => Some(Trap::Throw(None)),
            ["throw", class] => name(class).map(|class| Trap::Throw(Some(class))),
            ["new", class] => name(class).map(Trap::New),
            [word] if about.card(word).is_some() && self.session.text_of(Name::new(word)).is_err() => {
                Some(Trap::Rule(about.step_rule(word)?))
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

    pub fn set_watch(&mut self, argument: &str) -> Outcome {
        let (place, condition) = split_condition(argument);
        self.ask(Request::Break {
            at: Stopping::Watch,
            written: place.into(),
            condition: condition.map(Into::into),
        })
    }

    pub fn breakpoints(&mut self) -> Outcome {
        let row = |each: &Marker| {
            let at = text![title(each), Style::Faint.of(if each.is_enabled { "" } else { " (disabled)" })];
            vec![each.number.to_string().into(), kind(each).into(), at]
        };
        match &self.session.breakpoints()[..] {
            [] => self.reply.note("there are no breakpoints; `:break` and `:watch` set them"),
            all => self.reply.table(&["number", "kind", "at"], all.iter().map(row).collect()),
        }
        Ok(())
    }

    /// Makes a `request` about the breakpoints that `argument` numbers.
    pub fn for_breakpoints(
        &mut self,
        argument: &str,
        request: impl FnOnce(Vec<usize>) -> Request,
    ) -> Outcome {
        let all = self.session.breakpoints();
        let existing = |word: &str| {
            let found = word.parse().ok().filter(|number| all.iter().any(|each| each.number == *number));
            found.ok_or_else(|| {
                Diagnostic::usage(format!("there is no breakpoint `{word}`"))
                    .help("`:breaks` lists their numbers")
            })
        };
        let numbers = argument.split_whitespace().map(existing).collect::<Result<_, _>>()?;
        if all.is_empty() {
            self.reply.note("there are no breakpoints");
        }
        self.ask(request(numbers))
    }
}
