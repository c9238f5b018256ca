//! The state of the prompt in one language. The files beside this one each add a group of its commands.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::command::{Command, Invocation};
use super::complete::Vocabulary;
use super::live::Live;
use super::loading::{File, Load};
use super::{Reading, Refusal, Reply, Settings, help};
use crate::calculus::{Language, State};
use crate::debugger::{Debugger, Movement};
use crate::drive::Monitor;
use crate::languages::Task;
use crate::options::Options;
use crate::render::Screen;
use crate::syntax::parser::Syntax;
use crate::syntax::{Name, Origin, Source};
use crate::view::View;

pub struct Session<L: Language> {
    pub live: Live<L>,
    pub debugger: Debugger<L>,
    /// The files that were loaded or saved.
    pub files: Vec<File>,
    /// What `:reload` repeats, in order.
    pub loads: Vec<Load<L>>,
    /// The names of the files whose main expression the latest run is of.
    pub rerun_of: Vec<String>,
    /// The objects that the files' main expression has made, and in how many steps.
    pub made: (Range<usize>, u64),
    /// Whether live declarations have changed since the breakpoints were set anew.
    pub is_revised: bool,
    /// The prelude's names for which a declaration of the user's was rejected.
    pub masked: FxHashSet<Name>,
    /// Comments that were typed on their own, for the declaration that may follow.
    pub remarks: String,
    pub inputs: usize,
}

/// One input's dealings with the user.
pub struct Turn<'a> {
    pub reply: Reply,
    pub screen: Screen,
    /// Whether terms show all their annotations.
    pub explicit: bool,
    pub monitor: &'a mut dyn Monitor,
}

impl Turn<'_> {
    pub fn view<'p, L: Language>(&self, live: &'p Live<L>) -> View<'p, L> {
        View { program: &live.program, screen: self.screen, explicit: self.explicit }
    }
}

/// A session, whatever its language.
pub trait Dialogue: Vocabulary {
    fn title(&self) -> &'static str;
    fn syntax(&self) -> Syntax;
    fn options(&self) -> Options;
    fn is_paused(&self) -> bool;
    fn prompt(&self) -> String;
    fn reads(&self, source: &Rc<Source>) -> bool;
    fn judge(&self, text: &str) -> Reading;
    fn input(&mut self, text: &str, turn: &mut Turn) -> Result<(), Refusal>;
    fn command(&mut self, invocation: &Invocation, turn: &mut Turn) -> Result<(), Refusal>;
    fn load(
        &mut self,
        sources: Vec<Rc<Source>>,
        main: Option<Rc<Source>>,
        turn: &mut Turn,
    ) -> Result<(), Refusal>;
    fn set(&mut self, options: Options, turn: &mut Turn) -> Result<(), Refusal>;
    /// Ends every turn.
    fn settle(&mut self, turn: &mut Turn);
}

/// Opens a session.
pub struct Open(pub Settings);

impl Task for Open {
    type Output = Box<dyn Dialogue>;

    fn run<L: Language>(self) -> Self::Output {
        Box::new(Session::<L>::new(self.0))
    }
}

impl<L: Language> Session<L> {
    pub fn new(settings: Settings) -> Self {
        let live = Live::new(settings.options, settings.prelude);
        let debugger = Debugger::new(&live.program, settings.options.max_steps);
        let (files, loads, rerun_of, made, is_revised, masked, remarks, inputs) = Default::default();
        Self { live, debugger, files, loads, rerun_of, made, is_revised, masked, remarks, inputs }
    }

    /// Each input is a source with a name of its own, which `:stack` shows and `:break` takes.
    pub fn source(&self, text: &str) -> Rc<Source> {
        Source::new(&format!("input{}", self.inputs), Origin::Prompt, text)
    }
}

impl<L: Language> Dialogue for Session<L> {
    fn title(&self) -> &'static str {
        L::TITLE
    }

    fn syntax(&self) -> Syntax {
        L::SYNTAX
    }

    fn options(&self) -> Options {
        self.live.options
    }

    fn is_paused(&self) -> bool {
        self.debugger.is_paused()
    }

    fn prompt(&self) -> String {
        match self.is_paused() {
            true => format!("{}:{}> ", L::NAME, self.debugger.step()),
            false => format!("{}> ", L::NAME),
        }
    }

    fn reads(&self, source: &Rc<Source>) -> bool {
        L::read(source, &self.live.options).is_ok()
    }

    fn judge(&self, text: &str) -> Reading {
        match L::read(&self.source(text), &self.live.options) {
            Ok(_) => Reading::Complete,
            Err(error) if error.incomplete => Reading::Incomplete,
            Err(_) => Reading::Faulty,
        }
    }

    fn input(&mut self, text: &str, turn: &mut Turn) -> Result<(), Refusal> {
        self.enter(text, turn)
    }

    fn command(&mut self, invocation: &Invocation, turn: &mut Turn) -> Result<(), Refusal> {
        let times = || invocation.number(Some(1));
        match invocation.card.command {
            Command::Debug => self.debug(invocation, turn),
            Command::Step => self.go(Movement::Step(times()?), turn),
            Command::Next => self.go(Movement::Next(times()?), turn),
            Command::Finish => self.go(Movement::Finish, turn),
            Command::Continue => self.go(Movement::Continue, turn),
            Command::Run => self.go(Movement::Run, turn),
            Command::Back => self.go(Movement::Back(times()?), turn),
            Command::ReverseNext => self.go(Movement::ReverseNext(times()?), turn),
            Command::ReverseFinish => self.go(Movement::ReverseFinish, turn),
            Command::ReverseContinue => self.go(Movement::ReverseContinue, turn),
            Command::Goto => self.go(Movement::Goto(invocation.number(None)?), turn),
            Command::Restart => self.go(Movement::Goto(0), turn),
            Command::Abort => self.abort(turn),
            Command::Skip => self.skip(invocation.argument, turn),
            Command::Redexes => self.redexes(turn),
            Command::Pick => self.pick(invocation, turn),
            Command::Break => self.set_breakpoint(invocation.required()?, turn),
            Command::Watch => self.set_watch(invocation.required()?, turn),
            Command::Breaks => self.breakpoints(turn),
            Command::Delete => self.delete(invocation, turn),
            Command::Heap => self.heap(invocation.argument, turn),
            Command::Locals => self.locals(invocation.number(Some(3))?, turn),
            Command::Stack => self.stack(invocation.number(Some(0))?, turn),
            Command::Redex => self.redex(turn),
            Command::Term => self.term(turn),
            Command::List => self.list(invocation.argument, turn),
            Command::Why => self.why(turn),
            Command::Rule => help::rule::<L>(invocation.argument, &mut turn.reply),
            Command::Type => self.type_of(invocation, turn),
            Command::Derive => self.derive(invocation.argument, turn),
            Command::Annotate => self.annotate(invocation.required()?, turn),
            Command::Assigned => self.assigned(invocation.required()?, turn),
            Command::Classes => self.classes(turn),
            Command::Class => self.class(invocation.required()?, turn),
            Command::State => self.state(turn),
            Command::Reload => self.reload(turn),
            Command::Unload => self.unload(invocation.required()?, turn),
            Command::Save => self.save(invocation, turn),
            Command::Drop => self.drop_declarations(invocation.required()?, turn),
            Command::Help => help::help::<L>(invocation.argument, &mut turn.reply),
            // These are the same in all languages, and never get this far.
            Command::Load | Command::Reset | Command::Lang | Command::Set | Command::Quit => Ok(()),
        }
    }

    fn load(
        &mut self,
        sources: Vec<Rc<Source>>,
        main: Option<Rc<Source>>,
        turn: &mut Turn,
    ) -> Result<(), Refusal> {
        self.load_sources(sources, main, turn);
        Ok(())
    }

    fn set(&mut self, options: Options, turn: &mut Turn) -> Result<(), Refusal> {
        self.change_options(options, turn)
    }

    fn settle(&mut self, turn: &mut Turn) {
        let end = self.debugger.machine.addresses().unwrap_or_default().end;
        match self.debugger.run.as_ref().filter(|_| !self.rerun_of.is_empty()) {
            Some(run) => self.made = (run.first_address..end, self.debugger.step()),
            None => self.made.0.end = self.made.0.end.min(end),
        }
        if self.is_revised {
            self.renew_breakpoints(turn);
        }
    }
}
