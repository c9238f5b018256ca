//! The commands that apply a judgement: `:why`, `:type`, `:derive`, `:annotate` and `:assigned`.

use clap::ValueEnum;

use super::Refusal;
use super::command::Invocation;
use super::evaluating::out_of_scope;
use super::session::{Session, Turn};
use crate::calculus::{Checked, Ending, Engine, Language, Machine, Place, State};
use crate::debugger::Debugger;
use crate::render::{Block, Style, text};
use crate::view::{Derived, Judgement, Recorder};

/// The judgement that the argument of `:derive` starts with, and the rest.
pub fn split(argument: &str) -> (Judgement, &str) {
    let (word, rest) = argument.split_once(char::is_whitespace).unwrap_or((argument, ""));
    Judgement::from_str(word, false).map_or((Judgement::Type, argument), |judgement| (judgement, rest.trim()))
}

impl<L: Language> Session<L> {
    pub fn why(&mut self, turn: &mut Turn) -> Result<(), Refusal> {
        const MOST_LEVELS: usize = 40;
        let (view, machine) = (turn.view(&self.live), self.running()?);
        match machine.why(&view, 1, MOST_LEVELS) {
            Some(derivation) => turn.reply.blocks.push(Block::Derivation(derivation)),
            None => turn.reply.note("there is no next step; `:back` goes to the last one"),
        }
        if let Err(Ending::Stuck(cause)) = machine.next() {
            turn.reply.say(cause.message.as_str());
        } else if machine.focus(1).hidden_calls > 0 && machine.next().is_ok() {
            turn.reply.note("`:derive step` also shows the calls around this");
        }
        Ok(())
    }

    /// An expression that is only looked at, so that it need not be fit to run.
    fn typed(&mut self, text: &str, turn: &mut Turn) -> Result<Checked<L>, Refusal> {
        let main = self.expression(text)?;
        let checked = self.debugger.machine.check(&main, Place::Paused);
        self.admit(checked.type_faults.clone(), turn).map(|()| checked)
    }

    pub fn type_of(&mut self, invocation: &Invocation, turn: &mut Turn) -> Result<(), Refusal> {
        /// A deeper term takes seconds to read back.
        const MOST_CALLS: usize = 50_000;
        let untyped = || Style::Bad.of("no type");
        let (Some(run), "") = (&self.debugger.run, invocation.argument) else {
            let checked = self.typed(invocation.required()?, turn)?;
            let term =
                checked.term.as_ref().map(|term| turn.view(&self.live).brief(term, 200)).unwrap_or_default();
            turn.reply.say(text![term, " : ", checked.static_type.unwrap_or_else(untyped)]);
            return Ok(());
        };
        let (machine, at_first) =
            (&self.debugger.machine, run.checked.static_type.clone().unwrap_or_else(untyped));
        if machine.depth() > MOST_CALLS {
            turn.reply.say(text!["the term is too deep to type; its static type was ", at_first]);
            return Ok(());
        }
        let now = machine.derive_type(None, &mut Recorder::default())?;
        let change = (now.to_string() != at_first.to_string())
            .then(|| text![Style::Faint.of(" · its static type was "), at_first]);
        turn.reply.say(text!["the term has type ", now, change.unwrap_or_default()]);
        Ok(())
    }

    pub fn derive(&mut self, argument: &str, turn: &mut Turn) -> Result<(), Refusal> {
        let ((judgement, text), max_nodes) = (split(argument), self.debugger.max_steps);
        let derived = if text.is_empty() {
            self.running()?;
            let Debugger { machine, run, .. } = &mut self.debugger;
            let main = run.as_ref().map(|run| &run.checked).filter(|_| machine.steps() == 0);
            turn.view(&self.live).derive(machine, judgement, main, max_nodes)
        } else if judgement == Judgement::Type {
            let checked = self.typed(text, turn)?;
            turn.view(&self.live).derive(&mut self.debugger.machine, judgement, Some(&checked), max_nodes)
        } else {
            let main = self.expression(text)?;
            let (checked, view) = (self.check(&main, Place::Paused, turn)?, turn.view(&self.live));
            let derived = self
                .debugger
                .machine
                .scratch(&checked, |machine| view.derive(machine, judgement, None, max_nodes));
            derived.ok_or_else(|| out_of_scope(&checked))?
        };
        let Derived { derivation, ending } = derived?;
        turn.reply.blocks.push(Block::Derivation(derivation));
        turn.reply.report(ending.and_then(|ending| turn.view(&self.live).fault(&ending, None)).as_slice());
        Ok(())
    }

    pub fn annotate(&mut self, text: &str, turn: &mut Turn) -> Result<(), Refusal> {
        let checked = self.typed(text, turn)?;
        let annotated = L::annotated(&turn.view(&self.live), &checked);
        turn.reply.say(annotated.unwrap_or_else(|| format!("{} has no annotations", L::TITLE).into()));
        Ok(())
    }

    pub fn assigned(&mut self, text: &str, turn: &mut Turn) -> Result<(), Refusal> {
        let main = self.expression(text)?;
        // 𝒜 and 𝒟 are defined on untyped terms too, and the slides try them on free variables.
        let checked = self.debugger.machine.check(&main, Place::Paused);
        turn.reply
            .say(L::assigned(&checked).unwrap_or_else(|| format!("{} has no assignment", L::TITLE).into()));
        Ok(())
    }
}
