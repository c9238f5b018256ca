//! The commands that move through a run, and the stop that each ends in.

use std::path::Path;

use super::command::{Command, Invocation};
use super::events::typed;
use super::reply::Outcome;
use super::turn::Turn;
use super::{breakpoints, command, help};
use crate::calculus::{Ending, RuleKind};
use crate::debugger::Movement;
use crate::render::state;
use crate::session::{Event, Reason, Refusal, Request, Stop, Values};
use crate::syntax::{Diagnostic, count, listed};
use crate::text::{Style, Text, text};

const MOST_REDEXES: usize = 100;

/// Whether an empty line repeats `command`. `None` if it leaves that as it was.
pub fn repeats(command: Command) -> Option<bool> {
    use Command::*;
    match command {
        Step | Next | Finish | Continue | Back | ReverseNext | ReverseFinish | ReverseContinue => Some(true),
        Debug | Abort | Load | Reload | Unload | Reset | Lang => Some(false),
        _ => None,
    }
}

impl Turn<'_> {
    pub fn go(&mut self, movement: Movement) -> Outcome {
        use Movement::*;
        let (from, was_over) = (self.session.scene().step(), self.session.is_paused() == Some(false));
        self.ask_and(Request::Go(movement), |turn, event| {
            let Event::Stopped(stop) = event else { return turn.word(event) };
            match (movement, &stop.reason) {
                (Step(1..) | Next(1..) | Finish | Continue | Run, _) if was_over => {
                    let steps = count(stop.step, "step");
                    turn.reply.note(format!(
                        "the run is over, after {steps}; `:back` and `:restart` go back into it"
                    ));
                    return Ok(());
                }
                (ReverseContinue, Reason::Arrived) if !turn.session.breakpoints().is_empty() => {
                    turn.reply.note("no earlier hit: this is the start")
                }
                (Back(1..) | ReverseNext(1..) | ReverseFinish, _) if from == 0 => {
                    turn.reply.note("this is the start")
                }
                _ => {}
            }
            turn.stop(stop);
            Ok(())
        })
    }

    /// Why the run stopped, and where it is.
    pub fn stop(&mut self, stop: Stop) {
        let (scene, reply) = (&*self.session.scene(), &mut self.reply);
        match &stop.reason {
            Reason::Arrived => {}
            Reason::Interrupted => reply.say(text![
                Style::Changed.of("paused"),
                " · `:continue` goes on, and `:abort` drops the run"
            ]),
            Reason::Hit(hits) => hits
                .iter()
                .for_each(|(marker, trouble)| reply.say(breakpoints::hit(marker, trouble, &scene.changes()))),
        }
        reply.report(stop.next.as_ref().err().and_then(|ending| state::fault_in(scene, ending)).as_slice());
        let steps = Style::Faint.of(format!(" · {}", count(stop.step, "step")));
        match &stop.next {
            Err(Ending::Value) => {
                let result = scene.with(Values::large(scene.screen())).result();
                reply.say(text![typed(scene, result, stop.static_type), steps]);
            }
            Err(Ending::Exception(_)) => reply.say(text![scene.result().text, steps]),
            next => {
                reply.say(text![headline(&stop), "\n", state::term(scene)]);
                let lines = match &stop.call {
                    _ if next.is_err() => Vec::new(),
                    Some((call, true)) => vec![text!["called ", state::call(call)]],
                    _ => stop.changes.iter().map(state::change).collect(),
                };
                lines.into_iter().for_each(|line| reply.say(text![Style::Faint.of("  ▸ "), line]));
            }
        }
    }

    pub fn skip(&mut self, argument: &str) -> Outcome {
        let (about, mut skipped) = (self.session.about(), self.session.skipped().to_vec());
        for word in command::words(argument) {
            let of_kind =
                |kind| about.rules.iter().filter(move |rule| rule.kind == kind).map(|rule| rule.name);
            match word {
                "none" | "off" => skipped.clear(),
                "bookkeeping" => skipped.extend(of_kind(RuleKind::Bookkeeping)),
                "propagation" => skipped.extend(of_kind(RuleKind::Propagation)),
                _ => skipped.push(help::step_rule(about, word)?),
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

/// `step 4 · next RedFAcc · in Counter.add · counter.jinja:3`.
fn headline(stop: &Stop) -> Text {
    let next = match &stop.next {
        Ok(rule) => text!["next ", Style::Rule.of(rule)],
        Err(Ending::Stuck(_)) => Style::Bad.of("stuck"),
        Err(_) => Style::Bad.of("at a limit"),
    };
    let call = stop.call.as_ref().map(|(call, _)| text!["in ", call.name.as_str()]);
    let place = stop.place.as_ref().filter(|span| span.source.path().is_some()).map(|span| {
        let file = Path::new(&span.source.name).file_name().unwrap_or_default();
        Style::Faint.of(format!("{}:{}", file.display(), span.line()))
    });
    Text::join(
        [Style::Strong.of(format!("step {}", stop.step)), next].into_iter().chain(call).chain(place),
        " · ",
    )
}
