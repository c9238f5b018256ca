//! The prompt: from an input to requests, and from what the session tells to a reply. All its wording is here.

mod breakpoints;
mod calls;
mod command;
mod complete;
mod editing;
mod events;
mod heap;
mod help;
mod inspection;
mod items;
mod movement;
mod page;
mod paths;
mod refusals;
mod reply;
mod script;
mod settings;
mod tracing;
mod turn;
mod view;

use std::path::PathBuf;
use std::rc::Rc;

use crate::calculus::drive::Monitor;
use crate::calculus::{Choice, Perspective};
use crate::languages::Lang;
use crate::session::{self, Host, Request, Session};
use crate::syntax::{Diagnostic, Origin, Source, listed};
use crate::text::{Screen, Style, Text, text};
use command::{Command, Invocation, Takes};
use reply::Outcome;
use turn::Turn;
use view::Dashboard;

pub use calls::{call_row, call_tree_note};
pub use complete::{Candidate, highlight_file};
pub use editing::Edit;
pub use items::{ASKING, Given, Items, Need, Reader};
pub use page::{Errand, Language, without_flags};
pub use refusals::{system_words, unreadable};
pub use reply::{Reply, Rest};
pub use settings::{Colour, Settings, seed};
pub use view::Glance;

pub struct Repl {
    pub settings: Settings,
    host: Rc<dyn Host>,
    lang: Lang,
    session: Box<dyn Session>,
    /// The sessions of the languages that were left.
    others: Vec<(Lang, Box<dyn Session>)>,
    /// What an empty line repeats.
    last_movement: Option<String>,
    view: Dashboard,
    /// The last input that was no command on one line, and whether it failed.
    last_input: (String, bool),
    /// What last came back from the editor, if that had errors.
    draft: Option<Edit>,
    /// The files that `:source` is in.
    scripts: Vec<PathBuf>,
}

impl Repl {
    pub fn new(lang: Lang, settings: Settings, host: Rc<dyn Host>) -> Self {
        let session = session::open(lang, settings.options, settings.prelude, host.clone());
        let (others, last_movement, view, last_input, draft, scripts) = Default::default();
        Self { session, settings, host, lang, others, last_movement, view, last_input, draft, scripts }
    }

    /// Tells it that the front end has keys for the movements, and a screen for the view.
    pub fn interact(&mut self) {
        (self.view.offers_keys, self.view.is_on) = (true, true);
    }

    fn fresh(&self, lang: Lang) -> Box<dyn Session> {
        session::open(lang, self.settings.options, self.settings.prelude, self.host.clone())
    }

    pub fn banner(&self) -> String {
        let title = self.session.about().title;
        format!(
            "jstep {} · {title} · :help lists the commands, :help syntax shows the language",
            env!("CARGO_PKG_VERSION")
        )
    }

    pub fn prompt(&self) -> String {
        match (self.session.about().name, self.session.is_paused()) {
            (name, Some(true)) => format!("{name}:{}> ", self.session.scene().step()),
            (name, _) => format!("{name}> "),
        }
    }

    /// Loads the files of the command line, with `-e`'s expression for their main one.
    pub fn open(
        &mut self,
        lang: Lang,
        sources: Vec<Rc<Source>>,
        main: Option<Rc<Source>>,
        screen: Screen,
        monitor: &mut dyn Monitor,
    ) -> Reply {
        self.change_to(lang, &mut Reply::default());
        self.turn(Reply::default(), screen, monitor, |turn| turn.ask(Request::Load(sources, main)))
    }

    /// Makes a request for which nothing was typed, such as that of a button.
    pub fn request(&mut self, request: Request, screen: Screen, monitor: &mut dyn Monitor) -> Reply {
        self.turn(Reply::default(), screen, monitor, |turn| turn.ask(request))
    }

    pub fn respond(&mut self, input: &str, screen: Screen, monitor: &mut dyn Monitor) -> Reply {
        let reply = self.answer(input, screen, monitor);
        self.note_input(input, reply.failed);
        reply
    }

    fn answer(&mut self, input: &str, screen: Screen, monitor: &mut dyn Monitor) -> Reply {
        let mut reply = Reply::default();
        let prepare = |invocation| Ok((self.prepare(&invocation, input, &mut reply)?, invocation));
        match Invocation::parse(input).map(|invocation| invocation.and_then(prepare)) {
            None => self.turn(reply, screen, monitor, |turn| {
                let meant = command::meant(input, turn.session.about().syntax.opener);
                let hint = move |errors: Vec<Diagnostic>| {
                    errors.into_iter().map(|error| error.prefer_help(meant.clone())).collect()
                };
                turn.pursue(Request::Enter(input.into()), move |turn, event| turn.word(event).map_err(&hint))
            }),
            Some(Err(error)) => self.turn(reply, screen, monitor, |_| Err(error.into())),
            Some(Ok((Act::Load(sources), _))) => {
                self.turn(reply, screen, monitor, |turn| turn.ask(Request::Load(sources, None)))
            }
            Some(Ok((Act::Nothing, _))) => reply,
            Some(Ok((Act::Source(path), _))) => self.source(&path, screen, monitor),
            Some(Ok((Act::Edit, invocation))) => self.edit(invocation.argument, screen, monitor),
            Some(Ok((Act::Set(settings, said), _))) => {
                let mut is_taken = false;
                let mut reply = self.turn(reply, screen, monitor, |turn| {
                    turn.ask(Request::Set(settings.options)).map(|()| is_taken = true)
                });
                if is_taken {
                    self.settings = settings;
                    reply.say(said);
                }
                reply
            }
            Some(Ok((Act::Command, invocation))) => {
                self.turn(reply, screen, monitor, |turn| turn.command(&invocation))
            }
        }
    }

    /// Adds to the input of the run that has asked for a line, and gives the lines as they would look at a terminal.
    pub fn give(&mut self, given: Given) -> Text {
        let scene = self.session.scene();
        match (given, scene.world()) {
            (Given::Lines(lines), Some(world)) => {
                world.input.add(Some(&format!("{lines}\n")));
                return Text::join(lines.split('\n').map(|line| text![Style::Faint.of(ASKING), line]), "\n");
            }
            (Given::End, Some(world)) => world.input.add(None),
            _ => {}
        }
        Text::default()
    }

    /// An input as it would look at a terminal.
    pub fn echo(&self, input: &str) -> Text {
        let (prompt, lines) = (self.prompt(), self.highlight(input).lines());
        let margins = [prompt.clone()].into_iter().chain(std::iter::repeat(continuation(&prompt)));
        Text::join(margins.zip(lines).map(|(margin, line)| text![Style::Faint.of(margin), line]), "\n")
    }

    pub fn session(&mut self) -> &mut dyn Session {
        &mut *self.session
    }

    /// Whether a stop leaves out its term, for a front end that shows that elsewhere.
    pub fn be_brief(&mut self, is_brief: bool) {
        self.view.is_brief = is_brief;
    }

    /// What an empty line at a terminal stands for.
    pub fn repetition(&self) -> Option<String> {
        self.last_movement.clone().filter(|_| self.is_paused())
    }

    pub fn perspective(&self) -> Perspective {
        self.session.scene().perspective()
    }

    pub fn has_run(&self) -> bool {
        self.session.is_paused().is_some()
    }

    fn is_paused(&self) -> bool {
        self.session.is_paused() == Some(true)
    }

    fn turn(
        &mut self,
        reply: Reply,
        screen: Screen,
        monitor: &mut dyn Monitor,
        act: impl FnOnce(&mut Turn) -> Outcome,
    ) -> Reply {
        self.session.lay_out_for(Screen { has_prompt: true, ..screen }, self.settings.annotations);
        self.session.speak_as(self.view.perspective(self.host.editor().is_some()));
        (self.view.is_quiz, self.view.shows_states) = (self.settings.quiz, self.settings.states);
        self.take_turn(reply, monitor, act)
    }

    /// With the layout as it was left.
    fn take_turn(
        &mut self,
        reply: Reply,
        monitor: &mut dyn Monitor,
        act: impl FnOnce(&mut Turn) -> Outcome,
    ) -> Reply {
        let mut turn = Turn {
            session: &mut *self.session,
            host: &*self.host,
            view: &mut self.view,
            settings: self.settings,
            reply,
            monitor,
        };
        act(&mut turn).unwrap_or_else(|errors| turn.reply.report(errors));
        let reply = turn.reply;
        self.settings.options.is_all_java = self.session.options().is_all_java;
        reply
    }

    /// Does the part of a command that reaches beyond one session.
    fn prepare(
        &mut self,
        invocation: &Invocation,
        input: &str,
        reply: &mut Reply,
    ) -> Result<Act, Diagnostic> {
        let (Invocation { card, argument, forced }, title) = (*invocation, self.session.about().title);
        if let Some(editor) = self.host.editor()
            && self.leave_to_page(&editor, invocation, reply)?
        {
            return Ok(Act::Nothing);
        }
        if let Some(repeats) = movement::repeats(card.command) {
            self.last_movement = repeats.then(|| input.into());
        }
        let languages = listed(Lang::ALL.iter().map(|lang| lang.word()), "or");
        match card.command {
            _ if card.takes == Takes::Nothing && !argument.is_empty() => {
                return Err(invocation.wrong("takes no argument"));
            }
            Command::Quit => reply.quits = true,
            Command::Reset => {
                self.session = self.fresh(self.lang);
                self.view.displays.clear();
                reply.say("started afresh");
            }
            Command::Lang if argument.is_empty() => reply.say(format!("{title}; `:lang` takes {languages}")),
            Command::Lang => self.change_to(
                Lang::named(argument).ok_or_else(|| invocation.wrong(format!("takes {languages}")))?,
                reply,
            ),
            Command::Set if argument.is_empty() => {
                reply.table(&["option", "value", "meaning"], self.settings.rows())
            }
            Command::Set => {
                return self.settings.with(argument).map(|(settings, said)| Act::Set(settings, said));
            }
            Command::Edit => return Ok(Act::Edit),
            Command::Source => return Ok(Act::Source(paths::one(&*self.host, invocation.required()?))),
            Command::Load => return self.read(invocation.required()?, reply).map(Act::Load),
            Command::Save
                if !forced && self.is_foreign(&paths::one(&*self.host, argument).to_string_lossy()) =>
            {
                let error = Diagnostic::usage(format!("a file of that extension would not load as {title}"));
                return Err(error.help(format!("end its name in `.{}`, or use `:save!`", self.lang.word())));
            }
            _ => {}
        }
        Ok(Act::Command)
    }

    /// Whether the name of a file says that it is in another language.
    fn is_foreign(&self, name: &str) -> bool {
        Lang::by_extension(name).is_some() && !self.lang.may_have(name)
    }

    /// Reads the files to load, and changes to their language.
    fn read(&mut self, argument: &str, reply: &mut Reply) -> Result<Vec<Rc<Source>>, Diagnostic> {
        let read =
            |path: PathBuf| self.host.source(&path).map_err(|error| unreadable(&*self.host, &path, &error));
        let sources =
            paths::all(&*self.host, argument).into_iter().map(read).collect::<Result<Vec<_>, _>>()?;
        // Only a file whose extension leaves it open has to be tried in the present language.
        let is_open = |first: &&Rc<Source>| Lang::by_extension(&first.name) != Some(self.lang);
        let other = sources.first().filter(is_open).filter(|first| {
            self.is_foreign(&first.name) || self.lang.syntax_error(first, &self.settings.options).is_some()
        });
        if let Some(lang) = other.map(Lang::of).filter(|lang| *lang != self.lang) {
            self.change_to(lang, reply);
        }
        let is_known =
            |name| self.session.text_of(name).is_ok_and(|text| text.source.origin != Origin::Prelude);
        Ok(session::with_siblings(&*self.host, self.lang, sources, is_known))
    }

    fn change_to(&mut self, lang: Lang, reply: &mut Reply) {
        if lang != self.lang {
            let kept = self.others.extract_if(.., |(other, _)| *other == lang).next();
            let session = kept.map_or_else(|| self.fresh(lang), |(_, session)| session);
            self.settings.options = session.options();
            self.view.forget();
            self.others.push((
                std::mem::replace(&mut self.lang, lang),
                std::mem::replace(&mut self.session, session),
            ));
        }
        reply.say(format!("the language is {}", self.session.about().title));
    }

    pub fn reader(&self) -> Reader {
        Reader { lang: self.lang, options: self.settings.options }
    }

    pub fn highlight(&self, line: &str) -> Text {
        complete::highlight(line, &self.session.about().syntax)
    }

    /// What Tab offers at the end of `line`.
    pub fn complete(&mut self, line: &str) -> (usize, Vec<Candidate>) {
        complete::complete(line, &mut *self.session, &*self.host)
    }
}

/// The prompt for the later lines of an input.
pub fn continuation(prompt: &str) -> String {
    format!("{:>1$}", "... ", prompt.len() - 1)
}

/// What is left for the session to do of a command.
enum Act {
    Nothing,
    Command,
    Load(Vec<Rc<Source>>),
    Source(PathBuf),
    Edit,
    /// With the line that says what changed.
    Set(Settings, String),
}
