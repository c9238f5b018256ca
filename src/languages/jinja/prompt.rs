//! Checking an input against the variables of a run: in Jinja's notation if that accepts it, and else as Java.

use super::ast::{Expr, Jinja, Kind, Main, Value};
use super::extensions::Form;
use super::java::{self, Surroundings, syntax};
use super::link::Linked;
use super::machine::{Machine, Suspended};
use super::source::{Input, has_word};
use crate::calculus::{Checked, Checks, Place};
use crate::syntax::{Diagnostic, has_errors};

/// An input with its warnings, or else its errors.
type Translated = Result<(Main, Vec<Diagnostic>), Vec<Diagnostic>>;

impl Machine {
    /// `None` if `input` does not even read as Java.
    fn translate(&mut self, input: &Input, place: &Place<Jinja>) -> Option<Translated> {
        let written = syntax::input(input.typed.as_ref()?, &self.linked.options).ok()?;
        let class = self.class_at(place);
        let variables = self.variables_at(place, class, written.names.iter().copied());
        let around = Surroundings {
            class,
            variables: variables
                .iter()
                .rev()
                .map(|(variable, _)| (variable.name.name, variable.ty))
                .collect(),
            last_result: input
                .last_result
                .clone()
                .and_then(|(name, v)| Some((name, v.clone(), self.type_of(&v)?))),
        };
        Some(self.linked.java.translate(&self.linked, &written, &around))
    }

    /// A note for an input that Jinja accepts, if it joins an object whose `toString` Java would call.
    fn skips_to_string(
        &mut self,
        input: &Input,
        checked: &Checked<Jinja>,
        place: &Place<Jinja>,
    ) -> Option<String> {
        let joins = checked
            .term
            .as_ref()?
            .subterms()
            .any(|e| matches!(e.kind, Kind::Extension(Form::Join { .. }, _)));
        let is_in_doubt = joins && self.linked.setup.has_java && !has_word(input.typed.as_ref()?, "toString");
        let (as_java, _) = is_in_doubt.then(|| self.translate(input, place))??.ok()?;
        let calls_it =
            |e: &Expr| matches!(&e.kind, Kind::Call(_, method, _) if method.name.as_str() == "toString");
        as_java
            .term()?
            .subterms()
            .any(calls_it)
            .then(|| "Jinja's `+` does not call an object's `toString()`: write the call out".into())
    }

    /// A term that is ill-typed in Jinja is to stay so for someone who is not working with Java.
    fn may_mean_java(&self, input: &Input) -> bool {
        let has_javas_words = |typed: &_| ["Math", "System", "int"].iter().any(|word| has_word(typed, word));
        self.linked.setup.has_java || input.typed.as_deref().is_some_and(has_javas_words)
    }
}

impl Checks<Jinja> for Machine {
    type Suspended = Suspended;

    fn check(&mut self, input: &Input, place: Place<Jinja>) -> Checked<Jinja> {
        let mut main = input.main.clone().unwrap_or_default();
        if let [entry] = &mut main.statements[..] {
            *entry = java::completed_entry(&self.linked.java, entry).unwrap_or(entry.clone());
        }
        let checked = self.check_main(&main, &place);
        if input.main.is_ok() && !(has_errors(&checked.type_faults) && self.may_mean_java(input)) {
            let note = checked.note.clone().or_else(|| self.skips_to_string(input, &checked, &place));
            return Checked { note, ..checked };
        }
        let is_in_java = self.class_at(&place).is_some_and(|class| self.linked.java.has(class));
        match self.translate(input, &place) {
            Some(Ok((main, warnings))) => {
                let checked = self.check_main(&main, &place);
                Checked { type_faults: [warnings, checked.type_faults].concat(), ..checked }
            }
            Some(Err(faults)) => {
                let has = |code| faults.iter().any(|fault| fault.code == code);
                match &input.main {
                    // Then the text is more likely a slip in Jinja's notation.
                    Err(error) if !self.may_mean_java(input) && (has("java") || has("WTCall")) => {
                        Checked { type_faults: vec![error.clone()], ..checked }
                    }
                    Ok(_) if !is_in_java && !has("java") => checked,
                    _ => Checked { type_faults: faults, ..checked },
                }
            }
            None => checked,
        }
    }

    fn check_under(&mut self, program: &Linked, input: &Input) -> Checked<Jinja> {
        let own = self.exchange(program.clone());
        let checked = self.check(input, Place::Top);
        self.exchange(own);
        checked
    }

    fn begin_scratch(&mut self, main: &Checked<Jinja>) -> Option<Suspended> {
        self.suspend_for(main)
    }

    fn end_scratch(&mut self, run: Suspended) {
        self.resume(run);
    }

    fn has_effects(&self) -> bool {
        self.has_written()
    }

    fn is_true(&self) -> bool {
        self.result() == Some(Value::Bool(true))
    }
}
