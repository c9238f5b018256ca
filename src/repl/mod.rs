//! The REPL, from an input to a reply. It knows nothing of the terminal, which is `cli`'s business.

mod aside;
mod command;
mod complete;
mod declaring;
mod deriving;
mod evaluating;
mod following;
mod heap;
mod help;
mod items;
mod live;
mod loading;
mod looking;
mod moving;
mod paths;
mod reply;
mod saving;
mod session;
mod settings;
mod sleepers;
mod stopping;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use clap::ValueEnum;
use command::{Command, Invocation, Takes};
pub use complete::Candidate;
pub use items::{Items, Lines, Need, Reading};
use reply::Refusal;
pub use reply::Reply;
use session::{Dialogue, Open, Turn};
pub use settings::Settings;

use crate::drive::Monitor;
use crate::files;
use crate::languages::Lang;
use crate::render::{Screen, Text};
use crate::syntax::{Diagnostic, Source, listed};

pub struct Repl {
    pub settings: Settings,
    lang: Lang,
    session: Box<dyn Dialogue>,
    /// The sessions of the languages that were left.
    others: Vec<(Lang, Box<dyn Dialogue>)>,
    /// What an empty line repeats.
    last_movement: Option<String>,
}

impl Repl {
    pub fn new(lang: Lang, settings: Settings) -> Self {
        Self { session: lang.run(Open(settings)), settings, lang, others: Vec::new(), last_movement: None }
    }

    pub fn banner(&self) -> String {
        let title = self.session.title();
        format!(
            "jstep {} · {title} · :help lists the commands, :help syntax shows the language",
            env!("CARGO_PKG_VERSION")
        )
    }

    pub fn prompt(&self) -> String {
        self.session.prompt()
    }

    /// Loads the files of the command line, with `-e`'s expression for their main one.
    pub fn open(
        &mut self,
        sources: Vec<Rc<Source>>,
        main: Option<Rc<Source>>,
        screen: Screen,
        monitor: &mut dyn Monitor,
    ) -> Reply {
        self.turn(screen, monitor, |repl, turn| repl.session.load(sources, main, turn))
    }

    pub fn respond(&mut self, input: &str, screen: Screen, monitor: &mut dyn Monitor) -> Reply {
        self.turn(screen, monitor, |repl, turn| match Invocation::parse(input).transpose()? {
            Some(invocation) => {
                if let Some(repeats) = moving::repeats(invocation.card.command) {
                    repl.last_movement = repeats.then(|| input.into());
                }
                repl.command(&invocation, turn)
            }
            None => repl.session.input(input, turn),
        })
    }

    /// What an empty line at a terminal stands for.
    pub fn repetition(&self) -> Option<String> {
        self.last_movement.clone().filter(|_| self.session.is_paused())
    }

    fn turn(
        &mut self,
        screen: Screen,
        monitor: &mut dyn Monitor,
        act: impl FnOnce(&mut Self, &mut Turn) -> Result<(), Refusal>,
    ) -> Reply {
        let mut turn = Turn {
            reply: Reply::default(),
            screen: Screen { has_prompt: true, ..screen },
            explicit: self.settings.annotations,
            monitor,
        };
        if let Err(refusal) = act(self, &mut turn) {
            turn.reply.report(refusal);
        }
        self.session.settle(&mut turn);
        turn.reply
    }

    fn command(&mut self, invocation: &Invocation, turn: &mut Turn) -> Result<(), Refusal> {
        if invocation.card.takes == Takes::Nothing && !invocation.argument.is_empty() {
            return Err(invocation.wrong("takes no argument").into());
        }
        match invocation.card.command {
            Command::Quit => turn.reply.quits = true,
            Command::Reset => {
                self.session = self.lang.run(Open(self.settings));
                turn.reply.say("started afresh");
            }
            Command::Lang if invocation.argument.is_empty() => {
                turn.reply.say(format!(
                    "{}; `:lang` takes {}",
                    self.session.title(),
                    listed(language_names(), "or")
                ));
            }
            Command::Lang => {
                let unknown = || invocation.wrong(format!("takes {}", listed(language_names(), "or")));
                self.change_to(Lang::from_str(invocation.argument, true).map_err(|_| unknown())?, turn);
            }
            Command::Set if invocation.argument.is_empty() => {
                turn.reply.table(&["option", "value", "meaning"], self.settings.rows())
            }
            Command::Set => {
                let (settings, said) = self.settings.with(invocation.argument)?;
                self.session.set(settings.options, turn)?;
                self.settings = settings;
                turn.reply.say(said);
            }
            Command::Load => self.load(invocation.required()?, turn)?,
            Command::Save
                if !invocation.forced
                    && self.is_foreign(&paths::one(invocation.argument).to_string_lossy()) =>
            {
                let error = Diagnostic::usage(format!(
                    "a file of that extension would not load as {}",
                    self.session.title()
                ));
                return Err(error
                    .help(format!("end its name in `.{}`, or use `:save!`", self.lang.name()))
                    .into());
            }
            _ => self.session.command(invocation, turn)?,
        }
        Ok(())
    }

    /// Whether the name of a file says that it is in another language.
    fn is_foreign(&self, name: &str) -> bool {
        Lang::by_extension(name).is_some() && !self.lang.may_have(name)
    }

    fn load(&mut self, argument: &str, turn: &mut Turn) -> Result<(), Refusal> {
        let sources = paths::all(argument).into_iter().map(|path| files::read(&path));
        let sources = sources.collect::<Result<Vec<_>, Diagnostic>>()?;
        // Only a file whose extension leaves it open has to be tried in the present language.
        let is_open = |first: &&Rc<Source>| Lang::by_extension(&first.name) != Some(self.lang);
        let other = sources
            .first()
            .filter(is_open)
            .filter(|first| self.is_foreign(&first.name) || !self.session.reads(first));
        if let Some(lang) = other.map(Lang::of).filter(|lang| *lang != self.lang) {
            self.change_to(lang, turn);
        }
        self.session.load(sources, None, turn)
    }

    fn change_to(&mut self, lang: Lang, turn: &mut Turn) {
        if lang != self.lang {
            let kept = self
                .others
                .iter()
                .position(|(other, _)| *other == lang)
                .map(|index| self.others.remove(index).1);
            let session = kept.unwrap_or_else(|| lang.run(Open(self.settings)));
            self.settings.options = session.options();
            self.others.push((
                std::mem::replace(&mut self.lang, lang),
                std::mem::replace(&mut self.session, session),
            ));
        }
        turn.reply.say(format!("the language is {}", self.session.title()));
    }

    /// Whether `input` could use another line.
    pub fn judge(&self, input: &str) -> Reading {
        match Invocation::parse(input) {
            None => self.session.judge(input),
            Some(Ok(Invocation { card, argument, .. }))
                if card.takes == Takes::Expression && !argument.is_empty() =>
            {
                let argument =
                    if card.command == Command::Derive { deriving::split(argument).1 } else { argument };
                self.session.judge(argument)
            }
            Some(_) => Reading::Closed,
        }
    }

    pub fn without_comments(&self, text: &str) -> String {
        crate::syntax::scan::without_comments(text, self.session.syntax().line_comments).0
    }

    pub fn highlight(&self, line: &str) -> Text {
        complete::highlight(line, &self.session.syntax())
    }

    /// What Tab offers at the end of `line`.
    pub fn complete(&mut self, line: &str) -> (usize, Vec<Candidate>) {
        complete::complete(line, &mut *self.session)
    }
}

fn language_names() -> impl Iterator<Item = String> {
    Lang::value_variants().iter().map(|lang| lang.name())
}
