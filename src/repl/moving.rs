//! The commands that move through a run, and the stop that each ends in.

use super::command::{Command, Invocation};
use super::session::{Session, Turn};
use super::{Refusal, help};
use crate::calculus::{Checked, Ending, Engine, Language, Machine, Place, RuleKind, State, Trap};
use crate::debugger::{Breakpoint, Movement, Stop};
use crate::render::{Style, Text, text};
use crate::syntax::{Diagnostic, Origin, count, listed};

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

pub fn no_run() -> Diagnostic {
    Diagnostic::usage("there is no run").help("start one with `:debug EXPR`")
}

impl<L: Language> Session<L> {
    pub fn debug(&mut self, invocation: &Invocation, turn: &mut Turn) -> Result<(), Refusal> {
        if invocation.argument.is_empty() && self.loads.iter().any(|load| !load.mains.is_empty()) {
            return self.start_loaded(turn);
        }
        let main = self.expression(invocation.required()?)?;
        self.mind_masks(invocation.argument, false, turn);
        self.start(main, Vec::new(), turn)
    }

    /// Starts the loaded main expression, or the next one of several.
    pub fn start_loaded(&mut self, turn: &mut Turn) -> Result<(), Refusal> {
        let Some(index) = self.loads.iter().rposition(|load| !load.mains.is_empty()) else { return Ok(()) };
        self.start(self.loads[index].mains[0].clone(), self.loads[index].read_from.clone(), turn)?;
        let mains = &mut self.loads[index].mains;
        mains.rotate_left(1);
        if mains.len() > 1 {
            turn.reply
                .note(format!("this is one of {} main expressions; `:debug` starts the next", mains.len()));
        }
        Ok(())
    }

    /// Undoes the latest run, and gives its main expression. That it had come to its end is always worth saying.
    pub fn undo_run(&mut self, says_if_paused: bool, turn: &mut Turn) -> Option<L::Main> {
        let run = self.debugger.run.as_ref()?;
        if run.has_ended && self.debugger.machine.addresses().is_some() {
            let term = run.checked.term.as_ref().map(|term| turn.view(&self.live).brief(term, 40));
            turn.reply.note(format!("undid the finished run of `{}`", term.unwrap_or_default()));
        } else if says_if_paused && self.debugger.is_paused() && self.debugger.step() > 0 {
            turn.reply.note("dropped the paused run, and undid what it did");
        }
        self.debugger.abort()
    }

    /// Pauses at step 0 of `main`, which comes from `files` or else from the prompt. A run that is paused is undone first.
    pub fn start(&mut self, main: L::Main, files: Vec<String>, turn: &mut Turn) -> Result<(), Refusal> {
        let check = |machine: &mut L::Machine| machine.check(&main, Place::Top);
        let is_paused = self.debugger.is_paused();
        let checked =
            if is_paused { self.debugger.before_run(check) } else { check(&mut self.debugger.machine) };
        self.admit(checked.diagnostics(), turn)?;
        if is_paused {
            self.undo_run(true, turn);
        }
        let stays = |each: &&Breakpoint<L>| {
            matches!(each.trap, Trap::Field { .. }) && (files.is_empty() || each.anchor.is_none())
        };
        let on_fields = self.debugger.breakpoints.all.iter().filter(stays);
        for watch in on_fields.filter(|_| !is_paused && !checked.declares.is_empty()) {
            turn.reply.note(format!("watch {} stays on its old object: {}", watch.number, watch.title));
        }
        let has_term = checked.term.is_some();
        self.begin(main, checked, files, turn);
        if has_term {
            self.show_stop(Stop::Arrived, 0, turn);
        }
        Ok(())
    }

    pub fn begin(&mut self, main: L::Main, checked: Checked<L>, files: Vec<String>, turn: &mut Turn) {
        self.debugger.start(main, checked);
        self.rerun_of = files;
        self.renew_breakpoints(turn);
        self.find_watched_objects(turn);
    }

    pub fn abort(&mut self, turn: &mut Turn) -> Result<(), Refusal> {
        self.debugger.abort().ok_or_else(no_run)?;
        turn.reply.say("dropped the run, and undid what it did");
        self.renew_breakpoints(turn);
        Ok(())
    }

    pub fn go(&mut self, movement: Movement, turn: &mut Turn) -> Result<(), Refusal> {
        use Movement::*;
        let (from, was_over) = (self.debugger.step(), self.debugger.ending().is_some());
        let stop = self.debugger.go(movement, turn.monitor).ok_or_else(no_run)?;
        let to = self.debugger.step();
        match (movement, &stop) {
            (Step(1..) | Next(1..) | Finish | Continue | Run, _) if was_over => {
                turn.reply.note(format!(
                    "the run is over, after {}; `:back` and `:restart` go back into it",
                    count(to, "step")
                ));
                return Ok(());
            }
            (ReverseContinue, Stop::Arrived) if !self.debugger.breakpoints.all.is_empty() => {
                turn.reply.note("no earlier hit: this is the start")
            }
            (Back(1..) | ReverseNext(1..) | ReverseFinish, _) if from == 0 => {
                turn.reply.note("this is the start")
            }
            _ => {}
        }
        self.show_stop(stop, from + 1, turn);
        Ok(())
    }

    /// Why the run stopped, and where it is. The movement has led to the steps from `first` on, if it went forwards.
    pub fn show_stop(&mut self, stop: Stop, first: u64, turn: &mut Turn) {
        match &stop {
            Stop::Arrived => {}
            Stop::Interrupted => turn.reply.say(text![
                Style::Changed.of("paused"),
                " · `:continue` goes on, and `:abort` drops the run"
            ]),
            Stop::Hit(hits) => hits.iter().for_each(|hit| self.show_hit(hit, turn)),
        }
        let changes = self.debugger.changes(first);
        let (view, machine) = (turn.view(&self.live), &self.debugger.machine);
        let steps = Style::Faint.of(format!(" · {}", count(machine.steps(), "step")));
        match self.debugger.ending() {
            Some(Ending::Value) => {
                let result = self.debugger.run.as_ref().map(|run| view.result(machine, &run.checked));
                turn.reply.say(text![result.unwrap_or_default(), steps]);
            }
            Some(ending @ Ending::Exception(_)) => {
                turn.reply.report(view.fault(&ending, Some(machine)).as_slice());
                turn.reply.say(text![view.value(&machine.focus(0).term), steps]);
            }
            ending => {
                turn.reply.report(ending.as_ref().and_then(|ending| view.fault(ending, None)).as_slice());
                turn.reply.say(text![self.headline(ending.as_ref()), "\n", view.stop(machine)]);
                if ending.is_none() {
                    let call = machine
                        .last()
                        .filter(|last| last.called && machine.steps() >= first)
                        .and_then(|_| machine.stack(0, 1).calls.pop());
                    let lines = match call {
                        Some(call) => vec![text!["called ", view.call(&call)]],
                        None => changes.iter().map(|change| view.change(machine, change)).collect(),
                    };
                    lines.into_iter().for_each(|line| turn.reply.say(text![Style::Faint.of("  ▸ "), line]));
                }
            }
        }
    }

    /// `step 4 · next RedFAcc · in Counter.add · counter.jinja:3`.
    fn headline(&self, ending: Option<&Ending>) -> Text {
        let machine = &self.debugger.machine;
        let next = match (ending, machine.next()) {
            (None, Ok(rule)) => text!["next ", Style::Rule.of(rule)],
            (Some(Ending::Stuck(_)), _) => Style::Bad.of("stuck"),
            _ => Style::Bad.of("at a limit"),
        };
        let mut parts = vec![Style::Strong.of(format!("step {}", machine.steps())), next];
        parts.extend(machine.stack(0, 1).calls.first().map(|call| text!["in ", call.name.as_str()]));
        parts.extend(
            self.position()
                .filter(|span| span.source.origin == Origin::File && span.source.name != "-e")
                .map(|span| {
                    let file = std::path::Path::new(&span.source.name).file_name().unwrap_or_default();
                    Style::Faint.of(format!("{}:{}", file.display(), span.line()))
                }),
        );
        Text::join(parts, " · ")
    }

    pub fn skip(&mut self, argument: &str, turn: &mut Turn) -> Result<(), Refusal> {
        let mut skipped = self.debugger.skipped.clone();
        for word in argument.split([' ', ',']).filter(|word| !word.is_empty()) {
            let of_kind = |kind| L::RULES.iter().filter(move |rule| rule.kind == kind).map(|rule| rule.name);
            match word {
                "none" | "off" => skipped.clear(),
                "bookkeeping" => skipped.extend(of_kind(RuleKind::Bookkeeping)),
                "propagation" => skipped.extend(of_kind(RuleKind::Propagation)),
                _ => skipped.push(help::step_rule::<L>(word)?),
            }
        }
        self.debugger.skipped =
            L::RULES.iter().map(|rule| rule.name).filter(|rule| skipped.contains(rule)).collect();
        turn.reply.say(match self.debugger.skipped.is_empty() {
            true => "no rule is skipped".into(),
            false => format!("skipping {}", listed(&self.debugger.skipped, "and")),
        });
        Ok(())
    }

    fn all_redexes(&self, most: usize) -> Result<Vec<(&'static str, L::Term)>, Diagnostic> {
        let only_one = || {
            Diagnostic::usage(format!("{} never has more than one redex", L::TITLE)).help("`:redex` shows it")
        };
        let redexes = self.debugger.machine.redexes(most).ok_or_else(only_one)?;
        self.debugger.run.as_ref().map(|_| redexes).ok_or_else(no_run)
    }

    pub fn redexes(&mut self, turn: &mut Turn) -> Result<(), Refusal> {
        let (redexes, view) = (self.all_redexes(MOST_REDEXES + 1)?, turn.view(&self.live));
        let row = |((rule, redex), n): (&(&str, L::Term), usize)| {
            vec![n.to_string().into(), Style::Rule.of(rule), view.brief(redex, 150)]
        };
        match redexes.len() {
            0 => turn.reply.note("the term has no redex"),
            _ => turn
                .reply
                .table(&[":pick", "rule", "redex"], redexes.iter().zip(1..=MOST_REDEXES).map(row).collect()),
        }
        if redexes.len() > MOST_REDEXES {
            turn.reply.note("… and more");
        }
        Ok(())
    }

    pub fn pick(&mut self, invocation: &Invocation, turn: &mut Turn) -> Result<(), Refusal> {
        let (redexes, n) = (self.all_redexes(MOST_REDEXES)?.len(), invocation.number::<usize>(None)?);
        if !(1..=redexes).contains(&n) {
            return Err(Diagnostic::usage(format!("there is no redex {n}"))
                .help("`:redexes` lists them")
                .into());
        }
        self.go(Movement::Pick(n - 1), turn)
    }
}
