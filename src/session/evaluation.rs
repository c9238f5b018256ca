//! Inputs: declarations, and expressions that run to their end or on a scratch copy.

use super::{Core, Evaluation, Event, Fortune, Goal, Outcome, Reason, Refusal, Scene, TRACED_CALLS, Values};
use crate::calculus::{
    Checked, Checks, Describe, Ending, Engine, Inspect, Language, Place, State, Term, Traps, drive,
};
use crate::debugger;
use crate::debugger::{Debugger, Movement};
use crate::syntax::parser::Syntax;
use crate::syntax::scan::{Lexeme, lexemes};
use crate::syntax::{Diagnostic, Name, has_errors};

impl<L: Describe> Core<L> {
    pub fn enter(&mut self, text: &str) -> Outcome {
        let entered = self.declare_and_queue(text);
        self.mind_masks(text, entered.is_err());
        // That is told after the values.
        self.afterword = self.events.pop_back_if(|last| matches!(last, Event::Names(Fortune::Masked, _)));
        entered
    }

    fn declare_and_queue(&mut self, text: &str) -> Outcome {
        if text.trim().is_empty() {
            return Ok(());
        }
        self.inputs += 1;
        let remarks = std::mem::take(&mut self.remarks);
        let mut unit = self.read(text)?;
        if !unit.declarations.is_empty() {
            if !remarks.is_empty() {
                unit = self.read(&format!("{remarks}{text}"))?;
            }
            self.declare(&unit.declarations, &unit.mains)?;
        } else if unit.mains.is_empty() {
            self.inputs -= 1;
            self.remarks = format!("{remarks}{text}\n");
        }
        self.waiting = unit.mains.into();
        Ok(())
    }

    /// Where a rejected `text` declares a name of the prelude, the next input that uses that name is told whose it is.
    pub fn mind_masks(&mut self, text: &str, is_rejected: bool) {
        let Syntax { line_comments, opener, .. } = L::ABOUT.syntax;
        let mut previous = "";
        for (_, range) in lexemes(text, line_comments).filter(|(lexeme, _)| *lexeme == Lexeme::Word) {
            let word = &text[range];
            let (name, is_declared) = (Name::new(word), std::mem::replace(&mut previous, word) == opener);
            if self.live.entry(name).is_none_or(|entry| !entry.is_prelude()) {
                continue;
            } else if is_declared && is_rejected {
                self.masked.insert(name);
            } else if !text.contains(&format!("{opener} {name}")) && self.masked.remove(&name) {
                self.tell_of(Fortune::Masked, vec![name]);
            }
        }
    }

    /// The one expression that a request was given.
    pub fn expression(&mut self, text: &str) -> Result<L::Main, Refusal> {
        self.inputs += 1;
        let mut unit = self.read(text)?;
        let main = unit.mains.pop().filter(|_| unit.mains.is_empty() && unit.declarations.is_empty());
        Ok(self.with_result(main.ok_or(Refusal::NotOneExpression)?))
    }

    /// Refuses what has errors, and passes on the warnings.
    pub fn admit(&mut self, faults: Vec<Diagnostic>) -> Result<(), Vec<Diagnostic>> {
        if has_errors(&faults) {
            return Err(faults);
        }
        self.events.extend((!faults.is_empty()).then_some(Event::Warnings(faults)));
        Ok(())
    }

    pub fn check(&mut self, main: &L::Main, place: Place<L>) -> Result<Checked<L>, Vec<Diagnostic>> {
        let checked = self.debugger.machine.check(main, place);
        self.admit(checked.diagnostics()).map(|()| checked)
    }

    pub fn evaluate(&mut self, main: L::Main) -> Outcome {
        let main = self.with_result(main);
        if self.editor_gives_way_to(&main) {
            self.undo_run(false);
        } else if self.debugger.is_paused() {
            return self.try_aside(&main, true);
        }
        let checked = match self.check(&main, Place::Top) {
            // An ended run may still show calls, and whoever names their variables means those.
            Err(faults) if self.debugger.machine.depth() > 0 => {
                return self.try_aside(&main, true).map_err(|_| faults.into());
            }
            checked => checked?,
        };
        self.begin(main, checked, Vec::new());
        self.goal = self.debugger.go(Movement::Continue(1)).map(|()| Goal::Evaluate(None));
        Ok(())
    }

    pub fn evaluate_on(&mut self, passed: Option<usize>, fuel: u64) {
        match (self.debugger.resume(fuel), &self.debugger.run) {
            (None, _) => return self.keep(Goal::Evaluate(passed)),
            (Some(debugger::Stop::Asks), _) => return self.ask_for_line(Goal::Evaluate(passed)),
            (Some(debugger::Stop::Hit(hits)), _) => {
                self.debugger.go(Movement::Run);
                return self.keep(Goal::Evaluate(hits.first().map(|hit| hit.number)));
            }
            (_, Some(run)) if matches!(self.debugger.ending(), Some(Ending::Value)) => {
                let evaluation = self.evaluation(&run.checked);
                self.tell_overflow();
                if evaluation.result.is_some() {
                    self.keep_result();
                }
                self.tell(Event::Evaluated(evaluation));
            }
            _ => self.tell_stop(Reason::Arrived, 0),
        }
        self.events.extend(passed.map(Event::Passed));
    }

    fn evaluation(&self, checked: &Checked<L>) -> Evaluation {
        const MOST_VARIABLES: usize = 20;
        let large = self.seen().writing(Values::large(self.screen));
        let variable = |name: &Name| self.debugger.machine.variable(*name);
        let has_result =
            checked.term.is_some() && !checked.assigns.is_some_and(|name| checked.declares.contains(&name));
        Evaluation {
            declared: checked
                .declares
                .iter()
                .take(MOST_VARIABLES)
                .filter_map(variable)
                .map(|local| large.local(local))
                .collect(),
            result: has_result.then(|| (large.result(), large.static_type(&checked.static_type))),
            assigned: checked.assigns.as_ref().and_then(variable).map(|local| self.seen().local(local)),
            note: checked.note.clone(),
            is_in_vain: false,
            is_scratch: false,
        }
    }

    /// Evaluates on a scratch copy of the present state.
    pub fn try_aside(&mut self, main: &L::Main, is_result: bool) -> Outcome {
        let checked = self.check(main, Place::Frame(self.debugger.frame)).map_err(Refusal::InScope)?;
        self.debugger.machine.arm(&[]);
        let run = self.debugger.machine.begin_scratch(&checked).ok_or_else(|| out_of_scope(&checked))?;
        self.tell_labels(&checked);
        self.goal = Some(Goal::Try { checked, run, is_result, is_over: false });
        Ok(())
    }

    pub fn try_on(
        &mut self,
        checked: Checked<L>,
        run: <L::Machine as Checks<L>>::Suspended,
        is_result: bool,
        fuel: u64,
    ) -> Outcome {
        let Debugger { machine, max_steps, .. } = &mut self.debugger;
        machine.advance(fuel.min(max_steps.unwrap_or(u64::MAX) - machine.steps()));
        match drive::ending(machine, *max_steps) {
            None => self.keep(Goal::Try { checked, run, is_result, is_over: false }),
            Some(Ending::Value) => {
                let is_in_vain = machine.has_effects() || !checked.declares.is_empty();
                let Evaluation { result, note, .. } = self.evaluation(&checked);
                let overflow = self.debugger.machine.overflow();
                self.events.extend(overflow.map(|warning| Event::Warnings(vec![warning])));
                let result = result.filter(|_| checked.declares.is_empty());
                if is_result && result.is_some() {
                    self.keep_result();
                }
                self.tell(Event::Evaluated(Evaluation {
                    declared: Vec::new(),
                    result,
                    assigned: None,
                    note,
                    is_in_vain,
                    is_scratch: true,
                }));
                self.goal = Some(Goal::Try { checked, run, is_result, is_over: true });
            }
            Some(ending) => {
                let stack = self.seen().frames(0..TRACED_CALLS);
                self.debugger.machine.end_scratch(run);
                return Err(Refusal::Ended(Box::new(ending), stack));
            }
        }
        Ok(())
    }
}

pub fn out_of_scope<L: Language>(checked: &Checked<L>) -> Refusal {
    Refusal::OutOfScope(checked.term.as_ref().and_then(Term::span).cloned())
}
