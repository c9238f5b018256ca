//! The commands that move through a run, and the stop that each ends in.

use std::path::Path;

use super::command::{Command, Invocation};
use super::events::typed;
use super::reply::Outcome;
use super::turn::Turn;
use super::{breakpoints, command};
use crate::calculus::Change;
use crate::calculus::{Ending, Perspective, Returned, world};
use crate::debugger::Movement;
use crate::render::state;
use crate::session::{Event, Reason, Refusal, Request, Scene, Stop, Value, Values};
use crate::syntax::{Diagnostic, Span, count, listed};
use crate::text::{Block, Style, Text, text};

pub const MOST_REDEXES: usize = 100;

fn keys(perspective: Perspective) -> &'static str {
    match perspective {
        Perspective::Program => {
            "→ next line · ← back · Ctrl-O :over · Ctrl-G :continue · Ctrl-V the calculus"
        }
        Perspective::Calculus => "→ steps · ← goes back · Ctrl-O :over · Ctrl-T :into · Ctrl-G :continue",
    }
}

/// Whether an empty line repeats `command`. `None` if it leaves that as it was.
pub fn repeats(command: Command) -> Option<bool> {
    use Command::*;
    match command {
        Step | Next | Over | Into | Finish | Until | Continue | Up | Down => Some(true),
        Back | ReverseNext | ReverseOver | ReverseInto | ReverseFinish | ReverseContinue => Some(true),
        Debug | Abort | Load | Reload | Unload | Reset | Lang => Some(false),
        _ => None,
    }
}

impl Turn<'_> {
    pub fn go(&mut self, movement: Movement) -> Outcome {
        self.travel(Request::Go(movement))
    }

    pub fn travel(&mut self, request: Request) -> Outcome {
        use Movement::*;
        let (from, was_over) = (self.session.scene().step(), self.session.is_paused() == Some(false));
        let (is_forwards, at_start) = match request {
            Request::Until(_) => (true, Some("the run has ended without coming to that place")),
            Request::Go(Step(1..) | Next(1..) | Lines(_, 1..) | Finish | Continue(1..) | Run) => (true, None),
            Request::Go(ReverseContinue(1..)) if !self.session.breakpoints().is_empty() => {
                (false, Some("no earlier hit: this is the start"))
            }
            Request::Go(Back(1..) | ReverseNext(1..) | ReverseLines(_, 1..) | ReverseFinish) if from == 0 => {
                (false, Some("this is the start"))
            }
            _ => (false, None),
        };
        self.pursue(request, move |turn, event| {
            let Event::Stopped(stop) = event else { return turn.word(event) };
            if is_forwards && was_over {
                let steps = count(stop.step, "step");
                turn.reply
                    .note(format!("the run is over, after {steps}; `:back` and `:restart` go back into it"));
            } else {
                let remark = at_start.filter(|_| {
                    matches!(stop.reason, Reason::Arrived) && (!is_forwards || !stop.is_paused())
                });
                turn.stop(stop, remark);
            }
            Ok(())
        })
    }

    /// Why the run stopped, and where it is.
    pub fn stop(&mut self, stop: Stop, remark: Option<&str>) {
        let mut news: Vec<Text> = remark.map(|remark| Style::Faint.of(remark)).into_iter().collect();
        news.extend(why(&stop, &*self.session.scene()));
        let perspective = self.session.scene().perspective();
        let is_of_program = perspective == Perspective::Program;
        let changes = match &stop.call {
            _ if !stop.is_paused() || is_of_program => Vec::new(),
            Some((call, true)) => vec![text!["called ", state::call(call)]],
            _ => stop
                .changes
                .iter()
                .filter(|change| !matches!(change, Change::Printed(_)))
                .map(state::change)
                .collect(),
        };
        let changes = changes.into_iter().map(|line| text![Style::Faint.of("  ▸ "), line]);
        let keys = (stop.is_paused() && std::mem::take(&mut self.view.offers_keys))
            .then(|| Style::Faint.of(keys(perspective)));
        if stop.is_paused() {
            self.view.observe(self.session);
        }
        let has_calls =
            self.session.scene().depth() > 0 && self.session.provenance().is_some_and(|run| run.is_of_files);
        if let (Err(ending), true) =
            (&stop.next, !stop.is_paused() && self.view.is_on && is_of_program && has_calls)
        {
            return self.draw_end(ending, news);
        } else if self.view.is_on && stop.is_paused() {
            let change = changes.rev().take(usize::from(news.is_empty() && keys.is_none()));
            return self.draw(news.into_iter().chain(change).chain(keys).collect());
        }
        self.show_output();
        let displays = if stop.is_paused() { self.view.displayed(self.session) } else { Vec::new() };
        let (scene, reply) = (&*self.session.scene(), &mut self.reply);
        news.into_iter().for_each(|line| reply.say(line));
        let ending = stop.next.as_ref().err().filter(|_| !stop.is_paused());
        reply.report(ending.and_then(|ending| state::fault_in(scene, ending)).as_slice());
        if self.view.shows_states
            && matches!(stop.next, Err(Ending::Value | Ending::Exception(_)))
            && scene.addresses().is_some()
        {
            reply.say(state::configuration(scene, 2).indented("  "));
        }
        let steps = Style::Faint.of(format!(" · {}", count(stop.step, "step")));
        reply.say(match &stop.next {
            next if is_of_program && has_calls => {
                let result = matches!(next, Err(Ending::Value)).then(|| result_of(scene)).flatten();
                let headline =
                    headline(scene, next, stop.call.map(|(call, _)| text!["in ", call.name]), stop.place);
                Text::join([headline].into_iter().chain(result), "\n")
            }
            Err(Ending::Value) => {
                let result = scene.with(Values::large(scene.screen())).result();
                text![typed(scene, result, stop.static_type), steps]
            }
            Err(Ending::Exception(_)) => text![scene.result().text, steps],
            Err(Ending::Exit(code)) => text![format!("exited with code {code}"), steps],
            next => {
                let call = stop.call.as_ref().map(|(call, _)| text!["in ", call.name.as_str()]);
                let term = if self.view.shows_states {
                    state::configuration(scene, 2).indented("  ")
                } else {
                    state::term(scene)
                };
                let term = if self.view.is_quiz { term.unmarked() } else { term };
                let term =
                    if self.view.is_brief || is_of_program { Text::default() } else { text!["\n", term] };
                text![headline(scene, &self.view.told(next.clone()), call, stop.place), term]
            }
        });
        changes.chain(displays).chain(keys).for_each(|line| reply.say(line));
    }

    /// The view of a run that is over. Above it comes what the view has no room for: a long output, and the error.
    fn draw_end(&mut self, ending: &Ending, mut news: Vec<Text>) {
        const FEW_LINES: usize = 3;
        self.view.observe(self.session);
        let is_long =
            self.session.scene().output().split_inclusive(|byte| *byte == b'\n').nth(FEW_LINES).is_some();
        if is_long || !self.view.shows_output() {
            self.show_output();
        }
        let fault = state::fault_in(&*self.session.scene(), ending);
        news.extend(match (&fault, ending) {
            (Some(fault), _) => Some(Style::Bad.of(&fault.message)),
            (None, Ending::Value) => result_of(&*self.session.scene()),
            (None, _) => None,
        });
        self.reply.report(fault.as_slice());
        self.draw(news);
    }

    /// What the run has printed that was not shown yet, and whether there is any.
    pub fn show_output(&mut self) -> bool {
        let output = Some(self.session.fresh_output()).filter(|output| !output.is_empty());
        output.map(|output| self.reply.blocks.push(Block::Output(output))).is_some()
    }

    pub fn guess(&mut self, text: &str) -> Outcome {
        self.needs_a_run()?;
        if let Err(Ending::Waiting) = self.session.scene().next() {
            return Err(world::waiting().into());
        }
        let rule = self.session.scene().next().ok().filter(|_| self.session.is_paused() == Some(true));
        let rule = rule.ok_or_else(|| {
            Diagnostic::usage("the run is over, so there is no step to guess")
                .help("`:back` and `:restart` go back into it")
        })?;
        self.ask_and(Request::Guess(text.into()), |turn, event| {
            let Event::Stopped(stop) = event else { return turn.word(event) };
            turn.stop(stop, Some(&format!("right, by {rule}")));
            Ok(())
        })
    }

    pub fn skip(&mut self, argument: &str) -> Outcome {
        let (about, mut skipped) = (self.session.about(), self.session.skipped().to_vec());
        for word in command::words(argument) {
            match word {
                "none" | "off" => skipped.clear(),
                _ => skipped.extend(about.step_rules(word)?),
            }
        }
        let skipped: Vec<_> =
            about.rules.iter().map(|rule| rule.name).filter(|rule| skipped.contains(rule)).collect();
        self.reply.say(if skipped.is_empty() {
            "no rule is skipped".into()
        } else {
            format!("skipping {}", listed(&skipped, "and"))
        });
        self.ask(Request::Skip(skipped))
    }

    fn all_redexes(&self, most: usize) -> Result<Vec<(&'static str, Text)>, Vec<Diagnostic>> {
        let title = self.session.about().title;
        let only_one =
            || Diagnostic::usage(format!("{title} never has more than one redex")).help("`:redex` shows it");
        let redexes = self.session.redexes(most).ok_or_else(only_one)?;
        self.needs_a_run().map(|()| redexes)
    }

    pub fn redexes(&mut self) -> Outcome {
        let redexes = self.all_redexes(MOST_REDEXES + 1)?;
        let row = |((rule, redex), n): (&(&str, Text), usize)| {
            vec![n.to_string().into(), Style::Rule.of(rule), redex.clone()]
        };
        match redexes.len() {
            0 => self.reply.note("the term has no redex"),
            _ => self
                .reply
                .table(&[":pick", "rule", "redex"], redexes.iter().zip(1..=MOST_REDEXES).map(row).collect()),
        }
        if redexes.len() > MOST_REDEXES {
            self.reply.note("… and more");
        }
        Ok(())
    }

    pub fn pick(&mut self, invocation: &Invocation) -> Outcome {
        let (redexes, n) = (self.all_redexes(MOST_REDEXES)?.len(), invocation.number::<usize>(None)?);
        if !(1..=redexes).contains(&n) {
            return Err(Diagnostic::usage(format!("there is no redex {n}"))
                .help("`:redexes` lists them")
                .into());
        }
        self.go(Movement::Pick(n - 1))
    }

    pub fn needs_a_run(&self) -> Outcome {
        self.session.is_paused().map(drop).ok_or_else(|| self.refusal(Refusal::NoRun))
    }
}

/// For a `main` that is not `void`.
fn result_of(scene: &dyn Scene) -> Option<Text> {
    Some(scene.result())
        .filter(|result| !state::is_unit(result))
        .map(|result| text!["the result is ", result.text])
}

fn why(stop: &Stop, scene: &dyn Scene) -> Vec<Text> {
    let returned = |call: &str, value: Option<Value>| {
        let value =
            value.filter(|value| scene.perspective() == Perspective::Calculus || !state::is_unit(value));
        text![
            Style::Strong.of(call),
            " returned",
            value.map(|value| text![" ", typed(scene, value, None)]).unwrap_or_default()
        ]
    };
    let finished = match &stop.finished {
        Some((call, None)) => Some(text![Style::Strong.of(call), " ended by an exception"]),
        Some((call, value)) => Some(returned(call, value.clone())),
        None => scene.returned().map(|Returned { call, value, .. }| returned(&call, value)),
    };
    let reasons = match &stop.reason {
        Reason::Arrived => Vec::new(),
        Reason::Interrupted => {
            vec![text![Style::Changed.of("paused"), " · `:continue` goes on, and `:abort` drops the run"]]
        }
        Reason::Hit(hits) => {
            hits.iter().map(|(marker, trouble)| breakpoints::hit(marker, trouble, scene)).collect()
        }
    };
    finished.into_iter().chain(reasons).collect()
}

/// `step 4 · next RedFAcc · in Counter.add · counter.jinja:3`. The program's perspective starts with the line, and has no rule.
pub fn headline(
    scene: &dyn Scene,
    next: &Result<&'static str, Ending>,
    call: Option<Text>,
    place: Option<Span>,
) -> Text {
    let is_of_program = scene.perspective() == Perspective::Program;
    let next = match next {
        Ok(_) if is_of_program => Text::default(),
        Ok(rule) => text!["next ", Style::Rule.of(rule)],
        Err(Ending::Value) => Style::Changed.of("the run has ended"),
        Err(Ending::Exception(_)) => Style::Bad.of("ended by an exception"),
        Err(Ending::Stuck(_)) => Style::Bad.of("stuck"),
        Err(Ending::Waiting) => Style::Changed.of("waits for input"),
        Err(Ending::Exit(code)) => format!("exited with code {code}").into(),
        Err(_) => Style::Bad.of("at a limit"),
    };
    let place = place.filter(|span| span.source.path().is_some()).map(|span| {
        let file = Path::new(&span.source.name).file_name().unwrap_or_default();
        Style::Faint.of(format!("{}:{}", file.display(), span.line()))
    });
    let (step, call, place) =
        (format!("step {}", scene.step()), call.unwrap_or_default(), place.unwrap_or_default());
    let parts = match is_of_program {
        true => [place.styled(Style::Strong), call, next, Style::Faint.of(step)],
        false => [Style::Strong.of(step), next, call, place],
    };
    Text::join(parts.into_iter().filter(|part| !part.is_empty()), " · ")
}
