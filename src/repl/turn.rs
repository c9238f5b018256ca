//! One input's dealings with the session and the user. The files beside this one each add a group of commands.

use super::Settings;
use super::command::{Command, Invocation};
use super::reply::{Outcome, Rest};
use super::view::Dashboard;
use super::{Reply, command, paths};
use crate::calculus::drive::{Monitor, STRIDE};
use crate::debugger::{Movement, Reach};
use crate::render::json;
use crate::session::{Event, Host, Refusal, Request, Session};
use crate::syntax::{Diagnostic, Name};
use crate::text::Block;

pub struct Turn<'a> {
    pub session: &'a mut dyn Session,
    pub host: &'a dyn Host,
    pub view: &'a mut Dashboard,
    pub settings: Settings,
    pub reply: Reply,
    pub monitor: &'a mut dyn Monitor,
}

/// What is to word the events that are still to come.
type Hear = Box<dyn FnMut(&mut Turn, Event) -> Outcome>;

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

    /// The same for a request that may take long, and after which the command has nothing left to do.
    pub fn pursue(
        &mut self,
        request: Request,
        hear: impl FnMut(&mut Turn, Event) -> Outcome + 'static,
    ) -> Outcome {
        self.session.request(request);
        self.go_on(Box::new(hear))
    }

    fn go_on(&mut self, mut hear: Hear) -> Outcome {
        let mut outcome = Ok(());
        while let Some(event) = self.session.poll(STRIDE) {
            let deferred_at = match event {
                Event::Running { step } if self.monitor.defers() => Some(step),
                Event::Asks => {
                    self.show_output();
                    self.reply.asks = true;
                    Some(self.session.scene().step())
                }
                _ => None,
            };
            if let Some(step) = deferred_at {
                let rest: Rest = Box::new(move |repl, _, monitor| {
                    repl.take_turn(Reply::default(), monitor, |turn| hear(turn, event).and(turn.go_on(hear)))
                });
                self.reply.rest = Some((step, rest));
                break;
            }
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
            Command::Over => self.go(Movement::Lines(Reach::Over, times()?)),
            Command::Into => self.go(Movement::Lines(Reach::Into, times()?)),
            Command::Until => {
                self.needs_a_run().and_then(|()| self.travel(Request::Until(self.place(required()?)?)))
            }
            Command::Continue => self.go(Movement::Continue(times()?)),
            Command::Run => self.go(Movement::Run),
            Command::Back => self.go(Movement::Back(times()?)),
            Command::ReverseNext => self.go(Movement::ReverseNext(times()?)),
            Command::ReverseFinish => self.go(Movement::ReverseFinish),
            Command::ReverseContinue => self.go(Movement::ReverseContinue(times()?)),
            Command::ReverseOver => self.go(Movement::ReverseLines(Reach::Over, times()?)),
            Command::ReverseInto => self.go(Movement::ReverseLines(Reach::Into, times()?)),
            Command::Goto => self.go(Movement::Goto(invocation.number(None)?)),
            Command::Restart => self.go(Movement::Goto(0)),
            Command::Abort => self.ask(Request::Abort),
            Command::Skip => self.skip(argument),
            Command::Redexes => self.redexes(),
            Command::Pick if argument.is_empty() || command::number::<usize>(argument).is_some() => {
                self.pick(invocation)
            }
            Command::Pick => {
                let error = Diagnostic::usage(format!("`:pick` takes a whole number, not `{argument}`"));
                Err(error.help("to see a value, write `:print EXPR`, or the expression alone").into())
            }
            Command::Break => self.set_breakpoint(required()?),
            Command::Watch => self.set_watch(required()?),
            Command::Breaks => self.breakpoints(),
            Command::Disable => self.for_breakpoints(argument, |numbers| Request::Enable(numbers, false)),
            Command::Enable => self.for_breakpoints(argument, |numbers| Request::Enable(numbers, true)),
            Command::Delete => self.for_breakpoints(argument, Request::Delete),
            Command::View => self.choose_panes(invocation),
            Command::Print => self.print(required()?),
            Command::Display => self.display(argument),
            Command::Undisplay => self.undisplay(argument),
            Command::Up => {
                let n = invocation.number(Some(1))?;
                self.choose_frame(|frame| Some(frame.saturating_add(n)))
            }
            Command::Down => {
                let n = invocation.number(Some(1))?;
                self.choose_frame(|frame| frame.checked_sub(n))
            }
            Command::Frame => {
                let n = invocation.number(Some(self.session.frame()))?;
                self.choose_frame(|_| Some(n))
            }
            Command::Heap => self.heap(argument),
            Command::Locals => self.locals(invocation.number(Some(3))?),
            Command::Stack => self.stack(invocation.number(Some(0))?),
            Command::Calls => self.pursue(Request::Calls, |turn, event| turn.word(event)),
            Command::Redex => self.redex(),
            Command::Term => self.term(),
            Command::List => self.list(argument),
            Command::Why => self.ask(Request::Why),
            Command::Rule => self.rule(argument),
            Command::Type if has_run => self.ask(Request::Type(optional)),
            Command::Type => self.ask(Request::Type(Some(required()?.into()))),
            Command::Derive => {
                let (judgement, text) = command::judgement(argument);
                self.pursue(
                    Request::Derive(judgement, (!text.is_empty()).then(|| text.into())),
                    |turn, event| turn.word(event),
                )
            }
            Command::Ask if argument.is_empty() => {
                self.reply.say(format!("`:ask` takes {}", self.session.about().judgements));
                Ok(())
            }
            Command::Ask => self.ask(Request::Ask(argument.into())),
            Command::Guess => self.guess(required()?),
            Command::Trace => self.trace(invocation),
            Command::Export => self.export(invocation),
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
            Command::Help => self.help(argument),
            // These reach beyond one session, and never get this far.
            Command::Load
            | Command::Edit
            | Command::Source
            | Command::Reset
            | Command::Lang
            | Command::Set
            | Command::Quit => Ok(()),
        }
    }
}
