//! A machine that takes exactly the steps of the literal rules, each at a constant cost.
//!
//! It never substitutes. A body is compiled once to `code`, a `thread` keeps the arguments of each call on a stack, and
//! values are shared in the calculus's `store`. Between steps the thread waits at the instruction of the next redex.
//! The paper's term exists only when `read_back` is asked for it.

mod code;
mod read_back;
mod step;
mod store;
mod thread;
mod traps;

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::literal::{Split, find_redex};
use super::{Calculus, Node, Role, Term, Variable, why};
use crate::calculus::{
    self, Checked, Checks, Derives, Ending, Engine, Focus, Place, Question, Recorder, State, Trap, Verdict,
    View,
};
use crate::syntax::{Diagnostic, Name, count};
use crate::text::{Derivation, Style, Text};
use code::Code;
use step::{Decision, Effect};
use thread::Thread;
use traps::Arrival;

pub use store::{Plan, Store, Word};

pub struct Machine<C: Calculus> {
    program: C::Program,
    code: Code<C>,
    run: Run<C>,
    /// The next step, decided as soon as the last one is taken.
    next: Decision<C>,
    traps: Vec<Trap>,
    /// The last traps that were armed. They outlast being disarmed, as the stop that they cause does.
    breakpoints: Vec<Trap>,
    /// For each instruction so far, whether a trap might be hit there.
    trapped: Vec<bool>,
}

/// All that a step changes.
pub struct Run<C: Calculus> {
    thread: Thread<Word<C>>,
    /// Shared with snapshots and with terms that were read back, and copied before it changes under them.
    store: Rc<C::Store>,
    /// The error that the whole term has become. The thread stays where it arose.
    error: Option<Term<C>>,
    /// The rule of the step that led here, if that was taken singly.
    last_rule: Option<&'static str>,
    /// The bodies and lines that evaluation has come to since that step.
    arrivals: Vec<Arrival<Word<C>>>,
    /// The values of the calls that have ended since, innermost first.
    returns: Vec<Word<C>>,
}

/// A checked term, with the variables that it takes from a call in progress.
pub struct Scope<C: Calculus> {
    pub(super) term: Term<C>,
    used: Vec<Variable<C>>,
    /// The trap that leads to that call, if it need not be the innermost.
    trap: Option<Trap>,
    frame: usize,
}

impl<C: Calculus> Run<C> {
    fn new(thread: Thread<Word<C>>, store: Rc<C::Store>) -> Self {
        Self { thread, store, error: None, last_rule: None, arrivals: Vec::new(), returns: Vec::new() }
    }
}

impl<C: Calculus> Machine<C> {
    /// At step 0 of any term, checked or not.
    pub fn running(program: &C::Program, term: &Term<C>) -> Self {
        let mut machine = <Self as calculus::Machine<C>>::new(program);
        // A term that another machine read back still points into that machine's store.
        let store = term.store().unwrap_or(&machine.run.store).clone();
        let (entry, held) = machine.code.compile(&store, None, &[], term);
        machine.run = Run::new(Thread::new(entry, held), store);
        machine.settle();
        machine
    }

    /// Starts on a main expression, and returns the run that was going on.
    fn begin(&mut self, scope: &Scope<C>, arguments: Vec<Word<C>>) -> Run<C> {
        let mut store = self.run.store.clone();
        let entry = self.code.entry(&store, None, &scope.used, &scope.term);
        // A term without variables reaches nothing that was stored.
        if arguments.is_empty() {
            C::Store::collect(&mut store, &mut [], C::options(&self.program));
        }
        let before = std::mem::replace(&mut self.run, Run::new(Thread::new(entry, arguments), store));
        self.settle();
        before
    }
}

impl<C: Calculus> State<C> for Machine<C> {
    fn focus(&self, calls: usize) -> Focus<Term<C>> {
        self.read_back(calls)
    }

    fn focus_near(&self, frame: usize, margin: usize, calls: usize) -> Focus<Term<C>> {
        self.read_back_without(frame.saturating_sub(margin), calls)
    }
}

impl<C: Calculus> Engine<C> for Machine<C> {
    fn advance(&mut self, steps: u64) {
        self.advance_to(self.steps().saturating_add(steps));
    }

    fn steps(&self) -> u64 {
        self.run.thread.steps
    }

    fn next(&self) -> Result<&'static str, Ending> {
        self.next.as_ref().map(|(rule, _)| *rule).map_err(Ending::clone)
    }

    fn context(&self) -> Vec<&'static str> {
        if self.run.error.is_some() || matches!(self.next, Ok((_, Effect::Fail(_)))) {
            return Vec::new();
        }
        let holes = self.run.thread.frames().flat_map(|(frame, _)| self.code.holes(frame.pc));
        let mut rules: Vec<_> = holes
            .filter_map(|hole| C::congruence(&self.code.sites[hole.site].term.form, hole.index))
            .collect();
        rules.reverse();
        rules
    }
}

impl<C: Calculus> calculus::Machine<C> for Machine<C> {
    type Snapshot = Run<C>;

    fn new(program: &C::Program) -> Self {
        let (store, value) = C::Store::at_rest();
        Self {
            program: program.clone(),
            code: Code::new(),
            run: Run::new(Thread::new(0, vec![value]), Rc::new(store)),
            next: Err(Ending::Value),
            traps: Vec::new(),
            breakpoints: Vec::new(),
            trapped: Vec::new(),
        }
    }

    /// Nothing outlasts a run, so nothing is lost.
    fn adopt(&mut self, program: &C::Program, replaced: &[Name]) -> Vec<Text> {
        if replaced.is_empty() {
            self.program = program.clone();
            self.next = self.decide();
        } else {
            *self = Self::new(program);
        }
        Vec::new()
    }

    fn start(&mut self, main: &Checked<C>) {
        self.begin(&main.scope, Vec::new());
    }

    fn snapshot(&mut self) -> Run<C> {
        self.run.clone()
    }

    fn restore(&mut self, snapshot: &Run<C>) {
        self.run = snapshot.clone();
        self.next = self.decide();
    }

    fn redexes(&self, most: usize) -> Option<Vec<(&'static str, Term<C>)>> {
        C::NONDETERMINISTIC.then(|| {
            let mut found = Vec::new();
            find_redex(&self.program, &self.read_back(usize::MAX).term, |split, rule, _| {
                found.push((rule, split.redex.clone()));
                (found.len() >= most).then_some(())
            });
            found.truncate(most);
            found
        })
    }

    /// Any redex but the next leaves a term that no calls account for, so that becomes the main expression.
    fn pick(&mut self, index: usize) {
        let Focus { term, spine, .. } = self.read_back(usize::MAX);
        let is_next = |split: &Split<C>| {
            self.next.is_ok() && spine.last().is_some_and(|next| Rc::ptr_eq(next, &split.redex))
        };
        let mut indices = 0..;
        let picked = find_redex(&self.program, &term, |split, rule, result| {
            (indices.next() == Some(index)).then(|| (rule, (!is_next(split)).then(|| split.plug(&result))))
        });
        match picked {
            Some((_, None)) => self.advance(1),
            Some((rule, Some(after))) => {
                let (entry, held) = self.code.compile(&self.run.store, None, &[], &after);
                let thread = Thread { steps: self.steps() + 1, ..Thread::new(entry, held) };
                self.run = Run { last_rule: Some(rule), ..Run::new(thread, self.run.store.clone()) };
                self.settle();
            }
            None => {}
        }
    }
}

impl<C: Calculus> Checks<C> for Machine<C> {
    type Suspended = (Run<C>, Decision<C>);

    fn check(&mut self, main: &Term<C>, place: Place<C>) -> Checked<C> {
        let frame = place.frame();
        let (variables, trap) = match place {
            Place::Top => (None, None),
            Place::Like(scope) => (Some(scope.used.clone()), scope.trap.clone()),
            Place::At(trap @ (Trap::Enter { .. } | Trap::Line { .. })) => {
                (self.routine_at(trap).map(|routine| routine.variables.clone()), Some(trap.clone()))
            }
            Place::At(_) | Place::Frame(_) => {
                (self.current_call(frame).map(|(routine, _)| routine.variables.clone()), None)
            }
        };
        let variables = &variables.unwrap_or_default();
        let (found, type_faults) = C::type_of(&self.program, variables, main, &mut Recorder::default());
        let named: FxHashSet<Name> = main
            .subterms()
            .filter_map(|term| if let Role::Variable(name) = C::role(&term.form) { Some(name) } else { None })
            .collect();
        let used = variables.iter().filter(|variable| named.contains(&variable.name.name)).cloned().collect();
        // Code is found by the identity of its term, and the same input may be checked in another scope.
        let term = main.map_parts(|_, part| part.clone());
        Checked {
            world: Default::default(),
            term: Some(term.clone()),
            scope: Scope { term, used, trap, frame },
            static_type: found.map(|ty| Style::Type.of(ty)),
            class: found.and_then(C::class),
            is_condition: found.is_some_and(|ty| C::is_condition(&self.program, ty)),
            declares: Vec::new(),
            assigns: None,
            type_faults,
            run_faults: Vec::new(),
            note: None,
            labels: None,
            is_entry: false,
        }
    }

    fn begin_scratch(&mut self, main: &Checked<C>) -> Option<Self::Suspended> {
        let call = main
            .scope
            .trap
            .as_ref()
            .map_or_else(|| self.current_call(main.scope.frame), |trap| self.call_at(trap));
        let argument = |used: &Variable<C>| {
            let (routine, arguments) = call?;
            let slot = routine.variables.iter().position(|v| v.name == used.name && v.ty == used.ty)?;
            Some(arguments[slot])
        };
        let arguments = main.scope.used.iter().map(argument).collect::<Option<_>>()?;
        let next = std::mem::replace(&mut self.next, Err(Ending::Value));
        Some((self.begin(&main.scope, arguments), next))
    }

    fn end_scratch(&mut self, run: Self::Suspended) {
        (self.run, self.next) = run;
    }

    fn is_true(&self) -> bool {
        matches!(self.next, Err(Ending::Value)) && C::is_true(&self.result())
    }
}

impl<C: Calculus> Derives<C> for Machine<C> {
    fn why(&self, view: &View<C>, calls: usize, levels: usize) -> Option<Derivation> {
        // A step to an error is a step of the whole term.
        let calls = if matches!(self.next, Ok((_, Effect::Fail(_)))) { levels } else { calls };
        why::derivation(view, &self.read_back(calls), levels)
    }

    fn ask(&mut self, question: &Question, _frame: usize, recorder: &mut Recorder<C>) -> Verdict {
        super::ask::ask(&C::checked(&self.program), question, recorder)
    }

    fn derive_type(&self, main: Option<&Checked<C>>, recorder: &mut Recorder<C>) -> Result<Text, Diagnostic> {
        /// Through sharing, a term can be far larger than the memory that it takes.
        const MOST_FORMS: usize = 1_000_000;
        let term = main.map_or_else(|| self.read_back(usize::MAX).term, |main| main.scope.term.clone());
        let mut forms = 0;
        let is_too_many = |term: &Node<C>| {
            forms += term.parts().len();
            forms > MOST_FORMS
        };
        if term.subterms().any(is_too_many) {
            return Err(Diagnostic::error(
                "limit",
                format!("the term has over {}, too many to type", count(MOST_FORMS, "part")),
            ));
        }
        let (found, faults) =
            C::type_of(&self.program, main.map_or(&[], |main| &main.scope.used), &term, recorder);
        let untyped =
            || faults.into_iter().next().unwrap_or_else(|| Diagnostic::usage("the term has no type"));
        found.map(|ty| Style::Type.of(ty)).ok_or_else(untyped)
    }
}

impl<C: Calculus> calculus::Snapshot for Run<C> {
    fn size(&self) -> usize {
        self.thread.bytes() + self.store.bytes()
    }

    fn share(&self) -> usize {
        self.thread.bytes() + self.store.bytes() / Rc::strong_count(&self.store)
    }
}

impl<C: Calculus> Clone for Run<C> {
    fn clone(&self) -> Self {
        Self {
            thread: self.thread.clone(),
            store: self.store.clone(),
            error: self.error.clone(),
            last_rule: self.last_rule,
            arrivals: self.arrivals.clone(),
            returns: self.returns.clone(),
        }
    }
}

impl<C: Calculus> Clone for Scope<C> {
    fn clone(&self) -> Self {
        Self { term: self.term.clone(), used: self.used.clone(), trap: self.trap.clone(), frame: self.frame }
    }
}
