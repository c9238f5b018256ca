//! Checking an input against the variables of a run: in Jinja's notation if that accepts it, and else as Java.

use rustc_hash::FxHashSet;

use super::ast::{Expr, Jinja, Kind, Main, Value};
use super::extensions::{Form, Member};
use super::java::{self, Surroundings, syntax};
use super::link::Linked;
use super::machine::{Machine, Suspended};
use super::source::{Input, has_word};
use crate::calculus::{Checked, Checks, Place};
use crate::syntax::scan::{Lexeme, lexemes};
use crate::syntax::{Diagnostic, Source, has_errors};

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
        let has_javas_words = |typed: &Source| {
            let mut words = lexemes(&typed.text, &[]).filter(|(lexeme, _)| *lexeme == Lexeme::Word);
            // Before a dot, these are Java's boxes and not Jinja's types.
            ["Integer.", "Boolean."].iter().any(|class| typed.text.contains(class))
                || words.any(|(_, range)| self.linked.java.is_javas_word(&self.linked, &typed.text[range]))
        };
        self.linked.setup.has_java || input.typed.as_deref().is_some_and(has_javas_words)
    }

    /// Jinja's notation calls the first overload of a method. If Java would call another, this gives its reading.
    fn with_other_overloads(
        &mut self,
        input: &Input,
        checked: &Checked<Jinja>,
        place: &Place<Jinja>,
    ) -> Option<Checked<Jinja>> {
        let called = |checked: &Checked<Jinja>| {
            let name = |e: &Expr| match &e.kind {
                Kind::Call(_, name, _) | Kind::Extension(Form::SCall(Member { name, .. }), _) => {
                    Some(name.name)
                }
                _ => None,
            };
            checked.term.iter().flat_map(|term| term.subterms()).filter_map(name).collect::<FxHashSet<_>>()
        };
        let own = Some(called(checked)).filter(|own| !own.is_empty() && self.may_mean_java(input))?;
        let (main, warnings) = self.translate(input, place)?.ok()?;
        let mut as_java = self.check_main(&main, place);
        let differs = !own.is_subset(&called(&as_java)) && !has_errors(&as_java.type_faults);
        as_java.type_faults = warnings;
        differs.then_some(as_java)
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
            if let Some(as_java) = self.with_other_overloads(input, &checked, &place) {
                return as_java;
            }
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
