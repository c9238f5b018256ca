//! Checking a main expression, or an input at the prompt, against the variables that the machine holds.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Machine;
use super::read_back::Variable;
use super::step::{Decision, Halt};
use super::thread::Thread;
use crate::calculus::{Checked, Inspect, Place, Recorder, Trap};
use crate::languages::jinja::ast::Jinja;
use crate::languages::jinja::ast::{Binder, Expr, Kind, Main, THIS, Term, Type, Value};
use crate::languages::jinja::definite::Variables;
use crate::languages::jinja::explain::faults::{with_choices, worded};
use crate::languages::jinja::explain::hints;
use crate::languages::jinja::extensions::startup::with_startup;
use crate::languages::jinja::heap::{Heap, OuterTrial};
use crate::languages::jinja::notation::given::Given;
use crate::languages::jinja::program::Program;
use crate::languages::jinja::runtime_typing::conforms;
use crate::languages::jinja::typing::{Checker, Environment, Found, type_of};
use crate::languages::jinja::wellformed::{Body, distinct};
use crate::syntax::{Diagnostic, Name};
use crate::text::Style;

/// An expression typed while paused sees the variables of this many calls, and of the main expression.
const VISIBLE_CALLS: usize = 20;

/// The variables around a checked term.
#[derive(Clone)]
pub struct Scope {
    /// Those that it declares for the store.
    pub declared: Vec<Rc<Binder>>,
    /// Those that it takes from around it, and whether it counts on their having a value.
    pub used: Vec<(Rc<Binder>, bool)>,
    /// The `A` of `𝒟 e A`.
    pub assigned: Variables,
    pub frame: usize,
    /// The class whose static fields it may name alone.
    pub class: Option<Name>,
    /// For a configuration, the state that it starts from, and the same before it was moved behind the machine's heap.
    pub given: Option<Rc<Given>>,
    pub written: Option<Rc<(Given, Term)>>,
}

pub struct Suspended {
    thread: Thread,
    next: Decision,
    outer: OuterTrial,
    lent: Vec<(Rc<Binder>, Option<Value>)>,
}

impl Scope {
    /// Adds the objects of a configuration to `heap`, and gives the variables that are declared.
    pub(super) fn enter(&self, program: &Program, heap: &mut Heap) -> Vec<(Rc<Binder>, Option<Value>)> {
        let mut locals = self
            .given
            .as_ref()
            .inspect(|given| given.install(program, heap))
            .map(|given| given.locals())
            .unwrap_or_default();
        self.declared.iter().map(|variable| (variable.clone(), locals.remove(&variable.name.name))).collect()
    }

    /// `E`.
    pub fn environment(&self) -> Environment {
        let variables = self.declared.iter().chain(self.used.iter().map(|(variable, _)| variable));
        variables.map(|variable| (variable.name.name, variable.ty)).collect()
    }
}

/// A main expression after the checker, with its faults in words.
pub struct Worded {
    pub term: Term,
    pub found: Found,
    pub type_faults: Vec<Diagnostic>,
    pub unassigned: Vec<Diagnostic>,
}

impl Worded {
    pub fn check(
        program: &Program,
        heap: &Heap,
        assigned: &Variables,
        typing: impl Fn(&mut Checker) -> (Term, Found),
    ) -> Self {
        let check =
            |program: &Program| Body::check(program, Some(heap), assigned, &mut Recorder::default(), &typing);
        let Body { term, found, type_faults, unassigned } = check(program);
        let mut type_faults = with_choices(program, &type_faults, |other| check(other).type_faults);
        type_faults.extend(hints::idle_comparisons(&term));
        Self {
            term,
            found,
            type_faults,
            unassigned: unassigned.iter().map(|fault| worded(program, fault)).collect(),
        }
    }
}

/// Whether nobody wrote `main`, and it only calls the method of that name.
pub fn is_entry(main: &Expr) -> bool {
    matches!(&main.kind, Kind::Call(_, method, _) if method.span == main.span)
}

pub fn checked(term: Term, scope: Scope, found: Found) -> Checked<Jinja> {
    Checked {
        static_type: found.map(|ty| Style::Type.of(ty)),
        class: found.and_then(Type::class),
        is_condition: found == Some(Type::Boolean),
        declares: scope.declared.iter().map(|variable| variable.name.name).collect(),
        assigns: None,
        note: hints::last_comparison(&term),
        is_entry: is_entry(&term),
        term: Some(term),
        scope,
        type_faults: Vec::new(),
        run_faults: Vec::new(),
        labels: None,
        world: Default::default(),
    }
}

impl Machine {
    /// The variable that `name` means in the call at `frame`.
    pub(super) fn visible(&self, frame: usize, name: Name) -> Option<Variable<'_>> {
        self.in_scope(frame, VISIBLE_CALLS)
            .find(|variable| variable.binder.name.name == name)
            .or(self.parked(name))
    }

    fn parked(&self, name: Name) -> Option<Variable<'_>> {
        let (_, binder, value) = self.thread.parked.get(&name)?;
        Some(Variable { binder, value: value.clone(), at: Default::default(), is_global: true })
    }

    pub(super) fn all_parked(&self) -> impl Iterator<Item = Variable<'_>> {
        let mut ranked: Vec<_> = self.thread.parked.iter().map(|(name, (rank, ..))| (*rank, *name)).collect();
        ranked.sort_unstable();
        ranked.into_iter().filter_map(|(_, name)| self.parked(name))
    }

    /// Makes `variables` those that a run in `scope` keeps in its slots. With all of a large store there, each input
    /// would cost its size.
    pub(super) fn exchange_parked(
        &mut self,
        variables: &mut Vec<(Rc<Binder>, Option<Value>)>,
        scope: &Scope,
    ) {
        const MANY: usize = 100;
        let parked = &mut self.thread.parked;
        // An unchecked method may use any variable.
        if variables.len() > MANY && !self.program.options.unchecked {
            for (binder, value) in variables.drain(..) {
                parked.insert_mut(binder.name.name, (parked.size(), binder, value));
            }
        }
        for name in scope.used.iter().map(|(variable, _)| variable.name.name) {
            variables.extend(parked.get(&name).map(|(_, binder, value)| (binder.clone(), value.clone())));
            parked.remove_mut(&name);
        }
        for variable in &scope.declared {
            parked.remove_mut(&variable.name.name);
        }
    }

    /// The class of the method that `place` is in.
    pub fn class_at(&mut self, place: &Place<Jinja>) -> Option<Name> {
        let pc = match place {
            Place::Top => return None,
            Place::Like(scope) => return scope.class,
            Place::At(Trap::Enter { class, .. }) => return *class,
            Place::At(Trap::Line { source, line }) => self.line_from(source, *line)?.1,
            Place::At(_) | Place::Frame(_) => self.seen_frame(place.frame()).0.pc,
        };
        Some(self.code.body_at(pc).method.as_ref()?.owner)
    }

    /// The variables at `place`, innermost first, each with whether it has a value. Of a large store, only those that
    /// are `named`.
    pub fn variables_at(
        &mut self,
        place: &Place<Jinja>,
        class: Option<Name>,
        named: impl Iterator<Item = Name>,
    ) -> Vec<(Rc<Binder>, bool)> {
        let entry = |variable: Variable| (variable.binder.clone(), variable.value.is_some());
        let (own, outer): (Vec<_>, Vec<_>) = match place {
            Place::Top => (Vec::new(), self.globals().map(entry).collect()),
            Place::Like(scope) => return scope.used.clone(),
            // Whether these have a value is only known when the trap is hit.
            Place::At(Trap::Enter { class: Some(class), name }) => {
                let method = self.program.sees_method(*class, *name);
                let own = method.into_iter().flat_map(|method| method.variables.iter().cloned());
                (
                    own.map(|binder| (binder, true)).collect(),
                    self.in_scope(0, 0).map(|v| (v.binder.clone(), true)).collect(),
                )
            }
            Place::At(Trap::Line { source, line }) => {
                let site = self.line_from(source, *line).and_then(|(_, pc)| self.code.points[pc].site);
                let own = self.code.blocks(site).map(|(binder, _)| (binder.clone(), true));
                (own.collect(), self.globals().map(|global| (global.binder.clone(), true)).collect())
            }
            Place::At(Trap::Variable { name, binding: None }) => {
                let own = self
                    .binders()
                    .find(|binder| binder.name.name == *name)
                    .map(|binder| (binder.clone(), true));
                (
                    own.into_iter().collect(),
                    self.globals().map(|global| (global.binder.clone(), true)).collect(),
                )
            }
            Place::At(_) | Place::Frame(_) => {
                let (later, frame) = (matches!(place, Place::At(_)), place.frame());
                let (own, outer): (Vec<_>, Vec<_>) = self
                    .in_scope(frame, VISIBLE_CALLS)
                    .partition(|variable| variable.at.depth + frame == self.depth());
                let entries = |variables: Vec<Variable>| {
                    variables.into_iter().map(entry).map(|(v, has)| (v, has || later)).collect()
                };
                (entries(own), entries(outer))
            }
        };
        // As in the method's own body, a field of `this` comes before any variable of a caller.
        let this =
            own.iter().find(|(binder, _)| binder.is_receiver()).and_then(|(binder, _)| binder.ty.class());
        let statics = class.and_then(|class| self.program.class(class));
        let is_field = |name| {
            this.is_some_and(|class| self.program.sees_field(class, name).is_some())
                || statics.is_some_and(|class| class.statics.contains_key(&name))
        };
        let parked = named.filter_map(|name| self.parked(name)).map(entry);
        own.into_iter()
            .chain(outer.into_iter().chain(parked).filter(|(binder, _)| !is_field(binder.name.name)))
            .collect()
    }

    /// Types a checked term again, for `recorder` to see.
    pub(super) fn static_type(
        &self,
        main: &Checked<Jinja>,
        recorder: &mut Recorder<Jinja>,
    ) -> Result<Type, Diagnostic> {
        if let Some((given, term)) = main.scope.written.as_deref() {
            return self.configuration_type(
                &given.heap(&self.program),
                &main.scope.environment(),
                term,
                recorder,
            );
        }
        let term = Expr::or_unit(main.term.as_ref());
        let mut checker = Checker::new(&self.program, Some(&self.heap));
        std::mem::swap(&mut checker.recorder, recorder);
        let found = checker.check(&main.scope.environment(), &term).1;
        std::mem::swap(&mut checker.recorder, recorder);
        checker
            .faults
            .first()
            .map(|fault| worded(&self.program, fault))
            .map_or(Ok(found.unwrap_or(Type::Nothing)), Err)
    }

    pub fn check_main(&mut self, main: &Main, place: &Place<Jinja>) -> Checked<Jinja> {
        let written = Expr::or_unit(main.term().as_ref());
        if let Some(state) = &main.state {
            return self.check_configuration(written, state);
        }
        let class = self.class_at(place);
        let fresh = main.variables.iter().map(|variable| (variable.clone(), false));
        let (mut seen, frame) = (FxHashSet::default(), place.frame());
        let variables: Vec<_> = fresh
            .chain(self.variables_at(place, class, written.subterms().filter_map(Expr::variable)))
            .filter(|(v, _)| seen.insert(v.name.name))
            .collect();
        let env: Environment =
            variables.iter().map(|(variable, _)| (variable.name.name, variable.ty)).collect();
        let assigned =
            Variables::of(variables.iter().filter(|(_, has_value)| *has_value).map(|(v, _)| v.name.name));

        let body = Worded::check(&self.program, &self.heap, &assigned, |checker| {
            checker.class = class;
            checker.check(&env, &written)
        });
        let mut checker = Checker::new(&self.program, None);
        for variable in &main.variables {
            checker.is_type("WTBlock", variable.ty, &variable.ty_span);
        }
        let twice = distinct("wf-program", "variable", main.variables.iter().map(|variable| &variable.name));

        let named: FxHashSet<Name> = body.term.subterms().filter_map(Expr::variable).collect();
        let fresh: FxHashSet<Name> = main.variables.iter().map(|variable| variable.name.name).collect();
        let borrowed = variables.into_iter().filter(|(variable, _)| !fresh.contains(&variable.name.name));
        let used = borrowed.filter(|(variable, _)| named.contains(&variable.name.name)).collect();
        let mut checked = checked(
            body.term,
            Scope {
                declared: main.variables.clone(),
                used,
                assigned,
                frame,
                class,
                given: None,
                written: None,
            },
            body.found,
        );
        checked.term = checked
            .term
            .filter(|_| !main.statements.is_empty())
            .map(|term| with_startup(&self.program, None, &term));
        checked.assigns = main.statements.last().and_then(|last| match &last.kind {
            Kind::LAss(variable, _) if env.contains_key(&variable.name) && variable.name != *THIS => {
                Some(variable.name)
            }
            _ => None,
        });
        checked.type_faults = twice
            .iter()
            .chain(&checker.faults)
            .map(|fault| worded(&self.program, fault))
            .chain(body.type_faults)
            .collect();
        checked.run_faults = body.unassigned;
        checked
    }

    /// Sets the run aside, and starts one of `main` in its scope.
    pub fn suspend_for(&mut self, main: &Checked<Jinja>) -> Option<Suspended> {
        let mut variables = Vec::new();
        for (variable, needs_value) in &main.scope.used {
            let value = self.visible(main.scope.frame, variable.name.name)?.value;
            let fits =
                |v| self.program.options.unchecked || conforms(&self.program, &self.heap, v, variable.ty);
            value.as_ref().map_or(!needs_value, fits).then(|| variables.push((variable.clone(), value)))?;
        }
        // An address was only checked against the heap of its time.
        let term = Expr::or_unit(main.term.as_ref());
        let is_there = |e: &Expr| !matches!(e.value(), Some(Value::Addr(a)) if *a >= self.heap.len());
        main.scope
            .given
            .as_ref()
            .map_or_else(|| term.subterms().all(is_there), |given| given.first == self.heap.len())
            .then_some(())?;
        let outer = self.heap.begin_trial();
        variables.splice(..0, main.scope.enter(&self.program, &mut self.heap));
        let known =
            self.scratches.iter().rev().find(|(other, _)| Rc::ptr_eq(other, &term)).map(|(_, entry)| *entry);
        let entry = known.unwrap_or_else(|| {
            let entry = self.compile(|compiler| {
                compiler.main(&term, variables.iter().map(|(variable, _)| variable.name.name))
            });
            self.scratches.push((term, entry));
            entry
        });

        let fresh = Thread {
            slots: std::mem::take(&mut self.spare_slots),
            strays: self.thread.strays.clone(),
            ..Thread::default()
        };
        let thread = std::mem::replace(&mut self.thread, fresh);
        let next = std::mem::replace(&mut self.next, Err(Halt::Final));
        self.begin(entry, &variables);
        Some(Suspended { thread, next, outer, lent: std::mem::replace(&mut self.lent, variables) })
    }

    pub fn resume(&mut self, Suspended { thread, next, outer, lent }: Suspended) {
        self.heap.undo_trial(outer);
        self.spare_slots = std::mem::replace(&mut self.thread, thread).slots;
        (self.next, self.lent) = (next, lent);
    }

    pub fn has_written(&self) -> bool {
        self.heap.trial_has_written()
            || self.globals().zip(&self.lent).any(|(now, (_, old))| now.value != *old)
    }

    pub fn type_of(&self, v: &Value) -> Found {
        type_of(&self.program, Some(&self.heap), v)
    }
}
