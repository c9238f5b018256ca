//! The requests that apply a judgement.

use super::evaluation::out_of_scope;
use super::{Core, Event, Goal, Outcome, Refusal};
use crate::calculus::{
    Checked, Checks, Derives, Describe, Ending, Engine, Inspect, JSON_BYTES, Judgement, MOST_NODES, Place,
    Recorder, State, View,
};
use crate::debugger::{Debugger, Movement};
use crate::grader::Grader;
use crate::syntax::has_errors;
use crate::syntax::parser::height_error;
use crate::syntax::scan::is_name_char;

impl<L: Describe> Core<L> {
    pub fn why(&mut self) -> Outcome {
        const MOST_LEVELS: usize = 40;
        self.debugger.run.as_ref().ok_or(Refusal::NoRun)?;
        let machine = &self.debugger.machine;
        self.tell(Event::Explained(
            machine.why(&self.view(), 1, MOST_LEVELS),
            machine.focus(1).hidden_calls > 0,
        ));
        Ok(())
    }

    /// Whether there is a present term, and room on the stack for a judgement that goes through all of it.
    fn has_room(&self) -> Outcome {
        self.debugger.run.as_ref().ok_or(Refusal::NoRun)?;
        let machine = &self.debugger.machine;
        // Without a heap, the values are deep too. The printer elides at the same height.
        let is_higher = |most: &usize| match machine.addresses() {
            Some(_) => machine.context().len() > *most,
            None => self.view().exact_state(machine, JSON_BYTES).1,
        };
        self.live
            .options
            .limits
            .height
            .filter(is_higher)
            .map_or(Ok(()), |most| Err(height_error("term", most).into()))
    }

    /// An expression that is only looked at, so that it need not be fit to run.
    pub fn typed(&mut self, text: &str) -> Result<Checked<L>, Refusal> {
        let main = self.expression(text)?;
        let checked = self.debugger.machine.check(&main, Place::Frame(self.debugger.frame));
        Ok(self.admit(checked.type_faults.clone()).map(|()| checked)?)
    }

    pub fn could_check(&mut self, text: &str) -> Outcome {
        let main = self.expression(text)?;
        let faults = self.debugger.machine.check(&main, Place::Frame(self.debugger.frame)).type_faults;
        // A name may mean something else at another stop.
        let is_name =
            |word: &str| !L::ABOUT.syntax.literals.contains(&word) && word.starts_with(char::is_alphabetic);
        let has_names = text.split(|c| !is_name_char(c)).any(is_name);
        if has_names || !has_errors(&faults) { Ok(()) } else { Err(faults.into()) }
    }

    pub fn type_of(&mut self, text: Option<String>) -> Outcome {
        /// A deeper term takes seconds to read back.
        const MOST_CALLS: usize = 50_000;
        let event = if let Some(text) = text {
            let Checked { term, static_type, .. } = self.typed(&text)?;
            Event::Typed {
                term: term.map(|term| self.view().brief(&term, 200)).unwrap_or_default(),
                static_type,
            }
        } else {
            self.has_room()?;
            let (run, machine) = (self.debugger.run.as_ref().ok_or(Refusal::NoRun)?, &self.debugger.machine);
            let now =
                (machine.depth() <= MOST_CALLS).then(|| machine.derive_type(None, &mut Recorder::default()));
            Event::RuntimeTyped(now.transpose()?, run.checked.static_type.clone())
        };
        self.tell(event);
        Ok(())
    }

    pub fn derive(&mut self, judgement: Judgement, text: Option<String>) -> Outcome {
        let checked = match text {
            None => self.has_room().map(|()| None)?,
            Some(text) if judgement == Judgement::Type => Some(self.typed(&text)?),
            Some(text) => Some(
                self.expression(&text)
                    .and_then(|main| Ok(self.check(&main, Place::Frame(self.debugger.frame))?))?,
            ),
        };
        self.goal = Some(Goal::Derive { judgement, checked, nodes: 0 });
        Ok(())
    }

    /// The judgements recurse, so they cannot be left halfway. Each attempt starts afresh, with room for twice the nodes.
    pub fn derive_on(
        &mut self,
        judgement: Judgement,
        checked: Option<Checked<L>>,
        nodes: u64,
        fuel: u64,
    ) -> Outcome {
        const STEPS_PER_NODE: u64 = 100;
        let Debugger { machine, run, max_steps, .. } = &mut self.debugger;
        let most = max_steps.unwrap_or(MOST_NODES);
        let nodes = (nodes.saturating_add(nodes.max(fuel.div_ceil(STEPS_PER_NODE)))).min(most);
        let view = View::<L> { program: &self.live.program, screen: self.screen, explicit: self.explicit };
        let derive = |machine: &mut L::Machine, main| view.derive(machine, judgement, main, Some(nodes));
        let derived = match &checked {
            None if machine.steps() == 0 => derive(machine, run.as_ref().map(|run| &run.checked)),
            None => derive(machine, None),
            Some(checked) if judgement == Judgement::Type => derive(machine, Some(checked)),
            Some(checked) => machine
                .scratch(checked, |machine| derive(machine, None))
                .ok_or_else(|| out_of_scope(checked))?,
        };
        let is_cut = derived.as_ref().map_or_else(
            |error| error.code == "limit",
            |derived| matches!(derived.ending, Some(Ending::Limit(_))),
        );
        match is_cut && nodes < most {
            true => self.keep(Goal::Derive { judgement, checked, nodes }),
            false => self.tell(Event::Derived(derived?)),
        }
        Ok(())
    }

    pub fn ask(&mut self, text: &str) -> Outcome {
        self.inputs += 1;
        let (source, Debugger { machine, frame, max_steps, .. }) = (self.input(text), &mut self.debugger);
        let view = View::<L> { program: &self.live.program, screen: self.screen, explicit: self.explicit };
        let derived = view.ask(machine, &source, *frame, *max_steps)?;
        self.tell(Event::Derived(derived));
        Ok(())
    }

    pub fn guess(&mut self, text: &str) -> Outcome {
        self.inputs += 1;
        self.has_room()?;
        let run = self.debugger.run.as_ref().ok_or(Refusal::NoRun)?;
        Grader::new(self.view(), self.live.options).guess(
            &self.input(text),
            &self.debugger.machine,
            &run.checked,
        )?;
        self.go(Movement::Goto(self.debugger.step() + 1))
    }

    pub fn annotate(&mut self, text: &str) -> Outcome {
        self.typed(text).map(|checked| self.tell(Event::Annotated(L::annotated(&self.view(), &checked))))
    }

    pub fn assigned(&mut self, text: &str) -> Outcome {
        let main = self.expression(text)?;
        // 𝒜 and 𝒟 are defined on untyped terms too, and the slides try them on free variables.
        let checked = self.debugger.machine.check(&main, Place::Frame(self.debugger.frame));
        self.tell(Event::Assigned(L::assigned(&checked)));
        Ok(())
    }
}
