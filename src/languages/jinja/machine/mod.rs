//! A machine that takes exactly the steps of `small_step.rs`, each at a constant cost.
//!
//! `compile` turns a body into `code`, `step` takes one step of it, and `fast` takes many by the instructions that `fuse`
//! makes, along `routes`. The paper's term exists only when `read_back` is asked for it.

mod calls;
mod code;
mod compile;
mod configuration;
mod detours;
mod extension;
mod fast;
mod fuse;
mod inspect;
mod instruction;
pub mod literal;
mod migrate;
mod original;
mod read_back;
mod routes;
mod scope;
mod step;
mod stops;
#[cfg(test)]
mod tests;
mod thread;
mod traces;
mod traps;

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use super::ast::Jinja;
use super::ast::{Binder, Expr, Term, Type, Value};
use super::explain::ask::Asked;
use super::explain::why;
use super::heap::{Heap, HeapSnapshot, Word};
use super::program::{Method, Program};
use super::rules::Rule;
use super::runtime_typing::RuntimeChecker;
use super::small_step::{Locals, rebind};
use crate::calculus::Local;
use crate::calculus::drive::Effort;
use crate::calculus::world::World;
use crate::calculus::{
    self, Checked, Derives, Ending, Engine, Field, Focus, Language, Object, Recorder, State, Trap, Traps,
    View,
};
use crate::calculus::{Question, Verdict};
use crate::languages::jinja::extensions::{Effect, static_fields, uncaught};
use crate::syntax::{Diagnostic, Name};
use crate::text::{Derivation, Style, Text};
use code::{Code, Hole, Op, Pc};
use compile::Compiler;
use fast::{Sprint, Width};
use fuse::Fuser;
use instruction::Work;
use literal::Preview;
use routes::Fast;
use step::{Action, Decision, Halt};
use thread::{Position, Thread};

pub use scope::{Scope, Suspended};

/// A program with all that its language keeps of it. The machine only looks at the [`Program`] in it.
type Linked = <Jinja as Language>::Program;

pub struct Machine {
    pub linked: Linked,
    program: Program,
    code: Code,
    fast: Fast,
    heap: Heap,
    thread: Thread,
    /// The next step, decided as soon as the last one is taken.
    next: Decision,
    /// What the built-in method of that step may have cost, in ordinary steps.
    native_work: usize,
    traps: Vec<Trap>,
    /// The term that the run started from.
    main: Option<Term>,
    /// The scratch runs that were compiled, and a stack for the next. A condition runs at every hit of its breakpoint.
    scratches: Vec<(Term, Pc)>,
    spare_slots: Vec<Word>,
    /// The variables as the present scratch run got them.
    lent: Vec<(Rc<Binder>, Option<Value>)>,
}

pub struct Snapshot {
    heap: HeapSnapshot,
    thread: Thread,
    main: Option<Term>,
}

impl Machine {
    /// At the state of another engine.
    pub fn at(program: &Linked, state: &dyn State<Jinja>) -> Self {
        let mut machine = <Self as calculus::Machine<Jinja>>::new(program);
        machine.heap = state.heap().cloned().unwrap_or(machine.heap);
        let (term, store) = (state.focus(usize::MAX).term, state.store());
        let unassigned = term.subterms().filter_map(Expr::variable).map(|name| (name, None));
        let variables: BTreeMap<_, _> =
            unassigned.chain(store.iter().map(|(name, v)| (*name, v.value().cloned()))).collect();
        let untyped = |(name, value)| (Binder::new(name, Type::Nothing), value);
        machine.run(Some(&term), variables.into_iter().map(untyped).collect());
        machine
    }

    /// Takes another program without a look at the heap, and gives the one before.
    pub fn exchange(&mut self, linked: Linked) -> Linked {
        self.program = Program::clone(&linked);
        std::mem::replace(&mut self.linked, linked)
    }

    /// The code of `method`, compiled when first needed.
    fn entry(&mut self, method: &Rc<Method>) -> Pc {
        let known = self.code.entries.get(&(method.owner, method.declaration.name.name)).copied();
        known.unwrap_or_else(|| self.compile(|compiler| compiler.method(method)))
    }

    fn compile(&mut self, body: impl FnOnce(Compiler) -> Pc) -> Pc {
        let entry = body(Compiler::new(&mut self.code, &self.program, &mut self.heap));
        self.fuse();
        entry
    }

    /// Gives an instruction to each point that has none.
    fn fuse(&mut self) {
        let trapped = |op: &Op| self.traps.iter().any(|trap| traps::concerns(&self.program, trap, op));
        let fuser = Fuser { code: &self.code, program: &self.program, trapped: &trapped };
        let fused = self.fast.instructions.len();
        self.fast.instructions.extend((fused..self.code.points.len()).map(|pc| fuser.fuse(pc)));
    }

    /// Starts the main expression at `entry`, with these variables of the store.
    fn begin(&mut self, entry: Pc, variables: &[(Rc<Binder>, Option<Value>)]) {
        let Thread { slots, strays, parked, .. } = std::mem::take(&mut self.thread);
        let globals = variables.iter().map(|(variable, _)| variable.clone()).collect();
        self.thread = Thread {
            slots,
            strays,
            parked,
            globals,
            first_address: self.heap.len(),
            at: Position { pc: entry, base: 0, depth: 0 },
            ..Thread::default()
        };
        self.make_room();
        for (slot, (_, value)) in variables.iter().enumerate() {
            self.thread.slots[slot] = value.as_ref().map_or(Word::UNSET, |v| self.heap.pack(v));
        }
        self.settle();
    }

    fn run(&mut self, main: Option<&Term>, variables: Vec<(Rc<Binder>, Option<Value>)>) {
        let term = Expr::or_unit(main);
        let entry = self.compile(|compiler| {
            compiler.main(&term, variables.iter().map(|(variable, _)| variable.name.name))
        });
        self.main = Some(term);
        self.begin(entry, &variables);
    }

    /// The value that the run ended in.
    pub fn result(&self) -> Option<Value> {
        let point = &self.code.points[self.thread.at.pc];
        let (Op::Halt, Hole::Value(result), None) = (&point.op, &point.hole, self.thread.thrown) else {
            return None;
        };
        Some(self.read_in(self.thread.at, result))
    }

    /// Takes fewer than `budget` steps in bulk, none of which could hit a trap, and says how many.
    fn sprint(&mut self, budget: u64) -> u64 {
        let depths = self
            .traps
            .iter()
            .filter_map(|trap| if let Trap::Depth(most) = trap { Some(most + 1) } else { None });
        let floor = depths.max().unwrap_or(0);
        if self.thread.at.depth < floor {
            return 0;
        } else if self.thread.thrown.is_some() {
            return self.unwind(budget, floor);
        } else if matches!(self.fast.instructions[self.thread.at.pc].work, Work::Single) {
            return 0;
        }
        let is_watched = |trap: &Trap| matches!(trap, Trap::Rule(_) | Trap::Throw(_) | Trap::Variable { .. });
        let code = Some(&self.code).filter(|_| !self.traps.iter().any(is_watched));
        let integers = match self.program.options.wraps() {
            false => Width::Unbounded,
            true if self.heap.notes.overflow.is_none() || self.traps.contains(&Trap::Overflow) => {
                Width::Watched
            }
            true => Width::Wrapping,
        };
        let mut sprint = Sprint {
            thread: &mut self.thread,
            heap: &mut self.heap,
            program: &self.program,
            code,
            integers,
            floor,
            fuel: budget,
        };
        self.fast.run(&mut sprint);
        budget - sprint.fuel
    }

    /// Takes an exception to the next `try`, a whole body at a time.
    fn unwind(&mut self, budget: u64, floor: usize) -> u64 {
        let mut taken = 0;
        while let Some(thrown) =
            self.thread.thrown.filter(|_| !self.traps.iter().any(|trap| matches!(trap, Trap::Rule(_))))
            && let Some(site) = thrown.site.map(|site| &self.code.sites[site])
            && (1..budget - taken).contains(&site.unwinding)
            && (site.handler.is_some() || self.thread.at.depth > floor && self.has_context_in_caller())
        {
            taken += site.unwinding;
            self.unwind_to(thrown, site.handler);
        }
        taken
    }

    /// Otherwise an exception would leave more than one call at once.
    fn has_context_in_caller(&self) -> bool {
        self.thread.caller().is_some_and(|call| self.code.context_at(call.pc).is_some())
    }

    fn stops(&self) -> bool {
        self.next.is_err() || self.traps.iter().any(|trap| self.hits(trap))
    }
}

impl State<Jinja> for Machine {
    fn focus(&self, calls: usize) -> Focus<Term> {
        self.read_back(calls)
    }

    fn focus_near(&self, frame: usize, margin: usize, calls: usize) -> Focus<Term> {
        // A static method that ends in a call may add no level to the term.
        let adds_a_level = |frame: &usize| self.thread.frame(&self.code, *frame).1.is_some();
        self.read_back_without((0..frame).rev().filter(adds_a_level).nth(margin).unwrap_or(0), calls)
    }

    fn addresses(&self) -> Option<Range<usize>> {
        Some(self.heap.addresses())
    }

    fn store(&self) -> Vec<(Name, Term)> {
        let globals = self
            .globals()
            .chain(self.all_parked())
            .filter_map(|variable| Some((variable.binder.name.name, variable.value?)));
        globals.chain(self.thread.strays.iter().cloned()).map(|(name, v)| (name, Expr::val(v))).collect()
    }

    fn object_within(&self, address: usize, cells: usize) -> Option<Object<Term>> {
        self.heap.object(&self.program, address, cells)
    }

    fn cell(&self, address: usize, index: usize) -> Option<Field<Term>> {
        let (_, length) = (address < self.heap.len()).then(|| self.heap.array(address))??;
        (index < length).then(|| self.heap.part(&self.program, address, index))?
    }

    fn roots(&self) -> Option<Vec<usize>> {
        self.held_addresses()
    }

    fn heap(&self) -> Option<&Heap> {
        Some(&self.heap)
    }

    fn statics(&self) -> Vec<Local<Term>> {
        static_fields(&self.program, &self.heap)
    }

    fn overflow(&self) -> Option<Diagnostic> {
        self.heap.notes.overflow.clone()
    }

    fn errors(&self) -> Vec<Range<usize>> {
        self.heap.notes.errors()
    }

    fn world(&self) -> Option<&World> {
        Some(&self.heap.notes.world)
    }

    fn output(&self) -> &[u8] {
        self.heap.output()
    }
}

impl Engine<Jinja> for Machine {
    fn advance(&mut self, steps: u64) {
        let goal = self.thread.steps.saturating_add(steps);
        let mut effort = Effort::default();
        while self.thread.steps < goal && self.next.is_ok() {
            let taken = self.sprint(goal - self.thread.steps);
            if taken > 0 {
                self.note_step(taken, None);
                self.settle();
                if self.stops() {
                    break;
                }
            }
            // A step on a large integer, string or array counts for many.
            let work = 1
                + std::mem::take(&mut self.native_work)
                + match &self.next {
                    Ok((_, Action::Put { value: v, .. })) => v.bytes() / 8,
                    Ok((_, Action::Effect { effect: Effect::Allocate { length, .. }, .. })) => length / 64,
                    Ok((_, Action::Effect { effect: Effect::Print { text, .. }, .. })) => text.len() / 8,
                    Ok((_, Action::Effect { effect: Effect::WriteCells { values, .. }, .. })) => {
                        values.len() / 4
                    }
                    _ => 0,
                };
            self.step();
            if self.stops() || effort.is_spent_after(work) {
                break;
            }
        }
    }

    fn steps(&self) -> u64 {
        self.thread.steps
    }

    fn next(&self) -> Result<&'static str, Ending> {
        Err(match (&self.next, self.thread.thrown) {
            (Ok((rule, _)), _) => return Ok(rule.name()),
            (Err(Halt::Final), None) => Ending::Value,
            (Err(Halt::Final), Some(thrown)) => {
                let mut exception = uncaught(&self.program, &self.heap, thrown.address);
                exception.first_calls = self.first_calls(thrown);
                Ending::Exception(exception)
            }
            (Err(Halt::Limit(limit)), _) => {
                // Within the library, the place is that of the user's call.
                let place = self.thread.positions(self.thread.at).find_map(|at| self.span_at(at));
                Ending::Limit(limit.clone().at(place.as_ref()))
            }
            (Err(Halt::Outside(ending)), _) => ending.clone(),
            (Err(Halt::Stuck), _) => {
                let focus = self.read_back(1);
                let redex = focus.spine.last().unwrap_or(&focus.term);
                return Preview::of(&self.program, &self.heap, redex, self.locals_at_redex())
                    .outcome
                    .map(Rule::name);
            }
        })
    }

    fn context(&self) -> Vec<&'static str> {
        self.congruences().into_iter().map(Rule::name).collect()
    }
}

impl calculus::Machine<Jinja> for Machine {
    type Snapshot = Snapshot;

    fn new(program: &Linked) -> Self {
        let mut machine = Self {
            linked: program.clone(),
            program: Program::clone(program),
            code: Code::default(),
            fast: Fast::new(),
            heap: Heap::new(program),
            thread: Thread::default(),
            next: Err(Halt::Final),
            native_work: 0,
            traps: Vec::new(),
            main: None,
            scratches: Vec::new(),
            spare_slots: Vec::new(),
            lent: Vec::new(),
        };
        machine.run(None, Vec::new());
        machine
    }

    fn adopt(&mut self, program: &Linked, replaced: &[Name]) -> Vec<Text> {
        if replaced.is_empty() {
            self.exchange(program.clone());
            self.heap.set_limits(program);
            self.thread.callers.truncate(program.options.calls().max(self.thread.deepest().depth));
            self.next = self.decide();
            return Vec::new();
        }
        let migrated = self.migrate(program, replaced);
        let strays = std::mem::take(&mut self.thread.strays);
        *self = Self { heap: migrated.heap, code: Code::default(), fast: Fast::new(), ..Self::new(program) };
        self.thread.strays = strays;
        self.run(None, migrated.variables);
        migrated.losses
    }

    fn start(&mut self, main: &Checked<Jinja>) {
        let fresh: rustc_hash::FxHashSet<Name> = main.declares.iter().copied().collect();
        self.thread.strays.retain(|(name, _)| !fresh.contains(name));
        let kept = self
            .globals()
            .filter(|old| !fresh.contains(&old.binder.name.name))
            .map(|old| (old.binder.clone(), old.value));
        let mut variables = kept.collect();
        self.exchange_parked(&mut variables, &main.scope);
        self.heap.clear_output();
        self.heap.notes.world = main.world.clone();
        // A Java program starts with its classes as they were loaded.
        if main.is_entry {
            self.heap.statics.restore(&[]);
        }
        variables.extend(main.scope.enter(&self.program, &mut self.heap));
        self.run(main.term.as_ref(), variables);
    }

    fn wake(&mut self) {
        self.next = self.decide();
    }

    fn snapshot(&mut self) -> Snapshot {
        let (slots, callers) =
            (std::mem::take(&mut self.thread.slots), std::mem::take(&mut self.thread.callers));
        let mut thread = self.thread.clone();
        (self.thread.slots, self.thread.callers) = (slots, callers);
        thread.slots = self.thread.slots[..self.thread.top(&self.code)].to_vec();
        let depth = self
            .thread
            .deepest()
            .depth
            .max(self.thread.last.stops.first().map_or(1, stops::Stop::depth))
            .max(self.thread.latest_throw.depth.min(self.thread.at.depth + traces::MOST_CALLS));
        thread.callers = self.thread.callers[..depth.min(self.thread.callers.len())].to_vec();
        Snapshot { heap: self.heap.snapshot(), thread, main: self.main.clone() }
    }

    fn restore(&mut self, snapshot: &Snapshot) {
        self.heap.restore(&snapshot.heap);
        // The stack keeps its room.
        let mut slots = std::mem::replace(&mut self.thread, snapshot.thread.clone()).slots;
        if let Some(used) = slots.get_mut(..self.thread.slots.len()) {
            used.copy_from_slice(&self.thread.slots);
            self.thread.slots = slots;
        }
        self.main = snapshot.main.clone();
        self.make_room();
        self.next = self.decide();
    }
}

impl Derives<Jinja> for Machine {
    fn why(&self, view: &View<Jinja>, calls: usize, levels: usize) -> Option<Derivation> {
        why::derivation(view, &self.heap, &self.read_back(calls), self.locals_at_redex(), levels)
    }

    fn ask(&mut self, question: &Question, frame: usize, recorder: &mut Recorder<Jinja>) -> Verdict {
        let mut program = self.program.clone();
        program.options.unchecked = false;
        let variables: Vec<_> = self.in_scope(frame, 1).chain(self.all_parked()).collect();
        let env =
            variables.iter().rev().map(|variable| (variable.binder.name.name, variable.binder.ty)).collect();
        let mut locals = Locals::default();
        for variable in variables.into_iter().rev() {
            rebind(&mut locals, variable.binder.name.name, variable.value);
        }
        Asked { program: &program, heap: &self.heap, env, locals, question, recorder }.answer()
    }

    fn derive_type(
        &self,
        main: Option<&Checked<Jinja>>,
        recorder: &mut Recorder<Jinja>,
    ) -> Result<Text, Diagnostic> {
        let found = match main {
            Some(main) => self.static_type(main, recorder),
            None => {
                let env =
                    self.thread.globals.iter().map(|variable| (variable.name.name, variable.ty)).collect();
                RuntimeChecker { joins: false, program: &self.program, heap: &self.heap, recorder }
                    .check(&env, &self.read_back(usize::MAX).term)
            }
        };
        found.map(|ty| Style::Type.of(ty))
    }

    fn derive_big_step(&mut self, recorder: &mut Recorder<Jinja>) -> Option<Ending> {
        let mut term = self.read_back(usize::MAX).term;
        let globals =
            self.globals().filter_map(|variable| Some((variable.binder.name.name, variable.value?)));
        let mut locals = globals.chain(self.thread.strays.iter().cloned()).collect();
        // For a derivation, `--max-steps` counts its nodes, which the recorder minds.
        let mut program = self.program.clone();
        program.options.max_steps = None;
        let outer = self.heap.begin_trial();
        let ending = literal::evaluate(&program, &mut term, (&mut self.heap, &mut locals), recorder);
        self.heap.undo_trial(outer);
        Some(ending)
    }
}

impl calculus::Snapshot for Snapshot {
    fn size(&self) -> usize {
        self.heap.size() + self.thread.bytes()
    }

    fn share(&self) -> usize {
        self.heap.share() + self.thread.bytes()
    }
}
