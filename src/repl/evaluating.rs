//! Inputs that are no commands: declarations and expressions.

use super::Refusal;
use super::session::{Session, Turn};
use crate::calculus::{Checked, Ending, Language, Machine, Place, State, Term};
use crate::debugger::{Movement, Stop};
use crate::drive;
use crate::render::{Style, Text, text};
use crate::syntax::scan::{Lexeme, lexemes};
use crate::syntax::{Diagnostic, Name, has_errors};
use crate::view::View;

impl<L: Language> Session<L> {
    pub fn enter(&mut self, text: &str, turn: &mut Turn) -> Result<(), Refusal> {
        let entered = self.declare_and_evaluate(text, turn);
        self.mind_masks(text, entered.is_err(), turn);
        entered
    }

    /// Where a rejected `text` declares a name of the prelude, the next input that uses that name is told whose it is.
    pub fn mind_masks(&mut self, text: &str, is_rejected: bool, turn: &mut Turn) {
        let words = lexemes(text, L::SYNTAX.line_comments).filter(|(lexeme, _)| *lexeme == Lexeme::Word);
        let mut previous = "";
        for word in words.map(|(_, range)| &text[range]) {
            let (name, is_declared) = (Name::new(word), std::mem::replace(&mut previous, word) == L::OPENER);
            if self.live.entry(name).is_none_or(|entry| !entry.is_prelude()) {
                continue;
            } else if is_declared && is_rejected {
                self.masked.insert(name);
            } else if !text.contains(&format!("{} {name}", L::OPENER)) && self.masked.remove(&name) {
                turn.reply.note(format!("note: this {name} is the prelude's, since yours was rejected"));
            }
        }
    }

    fn declare_and_evaluate(&mut self, text: &str, turn: &mut Turn) -> Result<(), Refusal> {
        if text.trim().is_empty() {
            return Ok(());
        }
        self.inputs += 1;
        let remarks = std::mem::take(&mut self.remarks);
        let mut unit = L::read(&self.source(text), &self.live.options)
            .map_err(|error| error.prefer_help(meant_command(text)))?;
        if !unit.declarations.is_empty() {
            if !remarks.is_empty() {
                unit = L::read(&self.source(&format!("{remarks}{text}")), &self.live.options)?;
            }
            self.declare(&unit.declarations, &unit.mains, turn)?;
        } else if unit.mains.is_empty() {
            self.inputs -= 1;
            self.remarks = format!("{remarks}{text}\n");
        }
        let hint = |errors: Refusal| {
            errors.into_iter().map(|error| error.prefer_help(meant_command(text))).collect::<Refusal>()
        };
        unit.mains.into_iter().try_for_each(|main| match self.debugger.is_paused() {
            true => self.evaluate_aside(&main, turn).map_err(hint),
            false => self.evaluate(main, turn).map_err(hint),
        })
    }

    /// The one expression that a command was given.
    pub fn expression(&mut self, text: &str) -> Result<L::Main, Refusal> {
        self.inputs += 1;
        let mut unit = L::read(&self.source(text), &self.live.options)?;
        let only = unit.mains.pop().filter(|_| unit.mains.is_empty() && unit.declarations.is_empty());
        Ok(only.ok_or_else(|| {
            Diagnostic::usage("expected one expression").help("enter declarations without a command")
        })?)
    }

    /// Refuses what has errors, and passes on the warnings.
    pub fn admit(&self, mut faults: Vec<Diagnostic>, turn: &mut Turn) -> Result<(), Refusal> {
        if !has_errors(&faults) {
            turn.reply.report(faults);
            return Ok(());
        }
        for fault in &mut faults {
            if let Some((name, wait)) = fault.missing.and_then(|name| Some((name, self.live.wait(name)?))) {
                fault.help = Some(format!("{name} is pending: it {}", wait.cause()));
            }
        }
        Err(faults)
    }

    pub fn check(&mut self, main: &L::Main, place: Place<L>, turn: &mut Turn) -> Result<Checked<L>, Refusal> {
        let checked = self.debugger.machine.check(main, place);
        self.admit(checked.diagnostics(), turn).map(|()| checked)
    }

    fn evaluate(&mut self, main: L::Main, turn: &mut Turn) -> Result<(), Refusal> {
        let checked = self.check(&main, Place::Top, turn)?;
        let note = checked.note.clone();
        self.begin(main, checked, Vec::new(), turn);
        let mut stop = self.debugger.go(Movement::Continue, turn.monitor);
        let passed =
            if let Some(Stop::Hit(hits)) = &stop { hits.first().map(|hit| hit.number) } else { None };
        if passed.is_some() {
            stop = self.debugger.go(Movement::Run, turn.monitor);
        }
        match self.debugger.ending() {
            Some(Ending::Value) => self.show_result(turn),
            _ => self.show_stop(stop.unwrap_or(Stop::Arrived), 0, turn),
        }
        note.into_iter().for_each(|note| turn.reply.note(format!("note: {note}")));
        if let Some(number) = passed {
            turn.reply.note(format!("note: this passed breakpoint {number}; `:rcontinue` goes back to it, and `:debug EXPR` stops at it"));
        }
        Ok(())
    }

    /// The variables that the run declared, and its value unless that is only the `unit` of a declaration.
    fn show_result(&self, turn: &mut Turn) {
        const MOST_VARIABLES: usize = 20;
        let Some(checked) = self.debugger.run.as_ref().map(|run| &run.checked) else { return };
        let (view, machine) = (turn.view(&self.live), &self.debugger.machine);
        let local = |name: Name| machine.variable(name);
        for local in checked.declares.iter().take(MOST_VARIABLES).filter_map(|name| local(*name)) {
            let declared = local.declared_type.as_ref().map(|declared| Style::Type.of(declared));
            turn.reply.say(match &local.value {
                Some(value) => text![local.name, " = ", view.typed(machine, value, declared.as_ref())],
                None => {
                    text![local.name, " : ", declared.unwrap_or_default(), Style::Faint.of(" (unassigned)")]
                }
            });
        }
        if checked.term.is_some() && !checked.assigns.is_some_and(|name| checked.declares.contains(&name)) {
            let assigned = checked
                .assigns
                .and_then(local)
                .and_then(|local| Some(text![" · ", local.name, " = ", view.value(local.value.as_ref()?)]));
            turn.reply.say(text![view.result(machine, checked), assigned.unwrap_or_default()]);
        }
    }

    fn evaluate_aside(&mut self, main: &L::Main, turn: &mut Turn) -> Result<(), Refusal> {
        let ((result, has_effects), checked) = self.aside(main, turn, |view, machine, checked| {
            (view.result(machine, checked), machine.has_effects())
        })?;
        if checked.term.is_some() && checked.declares.is_empty() {
            turn.reply.say(result);
        }
        checked.note.iter().for_each(|note| turn.reply.note(format!("note: {note}")));
        if has_effects || !checked.declares.is_empty() {
            turn.reply.note("note: a run is paused, so this changed only a scratch copy; `:run` finishes the run, and `:abort` drops it");
        }
        Ok(())
    }

    /// Evaluates on a scratch copy of the present state, and lets `look` see the value.
    pub fn aside<R>(
        &mut self,
        main: &L::Main,
        turn: &mut Turn,
        look: impl FnOnce(&View<L>, &L::Machine, &Checked<L>) -> R,
    ) -> Result<(R, Checked<L>), Refusal> {
        let checked = self.check(main, Place::Paused, turn).map_err(|errors| self.remind_of_pause(errors))?;
        let (view, max_steps) = (turn.view(&self.live), self.debugger.max_steps);
        self.debugger.machine.arm(&[]);
        let seen = self.debugger.machine.scratch(&checked, |machine| {
            let ending = drive::to_end(machine, max_steps, turn.monitor)
                .ok_or_else(|| Diagnostic::usage("interrupted"))?;
            view.fault(&ending, Some(machine)).map_or_else(|| Ok(look(&view, machine, &checked)), Err)
        });
        Ok((seen.ok_or_else(|| out_of_scope(&checked))??, checked))
    }

    /// Whoever has just loaded a file may not expect that its variables have no values yet.
    fn remind_of_pause(&self, errors: Refusal) -> Refusal {
        let remind =
            |error: Diagnostic| error.note("the main expression is paused at step 0; `:run` runs it");
        let is_variable = |error: &Diagnostic| {
            let local =
                error.span.as_ref().and_then(|span| self.debugger.machine.variable(Name::new(span.text())));
            local.is_some_and(|local| local.value.is_none())
        };
        let is_waiting = self.debugger.is_paused() && self.debugger.step() == 0;
        errors
            .into_iter()
            .map(|error| if is_waiting && is_variable(&error) { remind(error) } else { error })
            .collect()
    }
}

pub fn out_of_scope<L: Language>(checked: &Checked<L>) -> Diagnostic {
    Diagnostic::usage("this needs a variable that has no value here")
        .at(checked.term.as_ref().and_then(Term::span))
}

/// `step` for `:step`.
fn meant_command(text: &str) -> Option<String> {
    let text = text.trim();
    let word = text.split_whitespace().next()?;
    let card = super::command::CARDS.iter().find(|card| card.name == word && word != "class")?;
    let argument = text[word.len()..].trim_start();
    (!argument.starts_with(|c: char| c.is_ascii_punctuation()))
        .then(|| format!("commands start with a colon: `:{}`", card.name))
}

impl<L: Language> View<'_, L> {
    /// `value : type`, and an object's fields.
    fn typed(&self, state: &impl State<L>, value: &L::Term, static_type: Option<&Text>) -> Text {
        let shown = self.laid_out(value, self.screen.width * self.screen.height / 2, 0);
        match (value.address().and_then(|address| state.object(address)), static_type) {
            (Some(object), Some(ty)) if ty.to_string() != object.class.as_str() => {
                text![shown, " : ", ty, " · ", self.object(&object)]
            }
            (Some(object), _) => text![shown, " : ", self.object(&object)],
            (None, Some(ty)) => text![shown, " : ", ty],
            (None, None) => shown,
        }
    }

    /// The value that a run has ended in.
    pub(super) fn result(&self, state: &impl State<L>, checked: &Checked<L>) -> Text {
        self.typed(state, &state.focus(0).term, checked.static_type.as_ref())
    }
}
