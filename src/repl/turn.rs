//! One input's dealings with the session and the user. The files beside this one each add a group of commands.

use super::command::{Command, Invocation};
use super::reply::Outcome;
use super::{Reply, command, help, paths};
use crate::calculus::drive::{Monitor, STRIDE};
use crate::debugger::Movement;
use crate::render::json;
use crate::session::{Event, Host, Refusal, Request, Session};
use crate::syntax::Name;
use crate::text::Block;

pub struct Turn<'a> {
    pub session: &'a mut dyn Session,
    pub host: &'a dyn Host,
    pub reply: Reply,
    pub monitor: &'a mut dyn Monitor,
}

impl Turn<'_> {
    /// Sees `request` through, and words all that comes of it.
    pub fn ask(&mut self, request: Request) -> Outcome {
        self.ask_and(request, Self::word)
    }

    pub fn ask_and(
        &mut self,
        request: Request,
        mut hear: impl FnMut(&mut Self, Event) -> Outcome,
    ) -> Outcome {
        self.session.request(request);
        let mut outcome = Ok(());
        while let Some(event) = self.session.poll(STRIDE) {
            outcome = outcome.and(hear(self, event));
        }
        outcome
    }

    pub fn command(&mut self, invocation: &Invocation) -> Outcome {
        let (argument, times) = (invocation.argument, || invocation.number(Some(1)));
        let (optional, required) =
            ((!argument.is_empty()).then(|| argument.to_owned()), || invocation.required());
        let has_run = self.session.is_paused().is_some();
        match invocation.card.command {
            Command::Debug => self.ask_and(Request::Debug(optional), |turn, event| match event {
                Event::Refused(Refusal::NoMain) => Err(invocation.wrong("needs an argument").into()),
                event => turn.word(event),
            }),
            Command::Step => self.go(Movement::Step(times()?)),
            Command::Next => self.go(Movement::Next(times()?)),
            Command::Finish => self.go(Movement::Finish),
            Command::Continue => self.go(Movement::Continue),
            Command::Run => self.go(Movement::Run),
            Command::Back => self.go(Movement::Back(times()?)),
            Command::ReverseNext => self.go(Movement::ReverseNext(times()?)),
            Command::ReverseFinish => self.go(Movement::ReverseFinish),
            Command::ReverseContinue => self.go(Movement::ReverseContinue),
            Command::Goto => self.go(Movement::Goto(invocation.number(None)?)),
            Command::Restart => self.go(Movement::Goto(0)),
            Command::Abort => self.ask(Request::Abort),
            Command::Skip => self.skip(argument),
            Command::Redexes => self.redexes(),
            Command::Pick => self.pick(invocation),
            Command::Break => self.set_breakpoint(required()?),
            Command::Watch => self.set_watch(required()?),
            Command::Breaks => self.breakpoints(),
            Command::Delete => self.delete(argument),
            Command::Heap => self.heap(argument),
            Command::Locals => self.locals(invocation.number(Some(3))?),
            Command::Stack => self.stack(invocation.number(Some(0))?),
            Command::Redex => self.redex(),
            Command::Term => self.term(),
            Command::List => self.list(argument),
            Command::Why => self.ask(Request::Why),
            Command::Rule => help::rule(self.session.about(), argument, &mut self.reply),
            Command::Type if has_run => self.ask(Request::Type(optional)),
            Command::Type => self.ask(Request::Type(Some(required()?.into()))),
            Command::Derive => {
                let (judgement, text) = command::judgement(argument);
                self.ask(Request::Derive(judgement, (!text.is_empty()).then(|| text.into())))
            }
            Command::Annotate => self.ask(Request::Annotate(required()?.into())),
            Command::Assigned => self.ask(Request::Assigned(required()?.into())),
            Command::Classes => self.classes(),
            Command::Class => self.class(Name::new(required()?)),
            Command::State => {
                self.reply.blocks.push(Block::Raw(json::line(&json::state(&*self.session.scene(), has_run))));
                Ok(())
            }
            Command::Reload => self.ask(Request::Reload),
            Command::Unload => self.ask(Request::Unload(paths::all(self.host, required()?))),
            Command::Save => match <[_; 1]>::try_from(paths::all(self.host, required()?)) {
                Ok([path]) => self.ask(Request::Save { path, overwrites: invocation.forced }),
                Err(_) => Err(invocation.wrong("takes one file; put a name with spaces in quotes").into()),
            },
            Command::Drop => self.ask(Request::Drop(command::words(required()?).map(Name::new).collect())),
            Command::Help => help::help(self.session.about(), argument, &mut self.reply),
            // These reach beyond one session, and never get this far.
            Command::Load | Command::Reset | Command::Lang | Command::Set | Command::Quit => Ok(()),
        }
    }
}
