//! The rules of `small_step.rs` as an engine: `--engine small`, and the judge of the machine.

use std::ops::Range;

use crate::calculus::Local;
use crate::calculus::Recorder;
use crate::calculus::drive::Effort;
use crate::calculus::world::World;
use crate::calculus::{Ending, Engine, Focus, Object, State, integer};
use crate::languages::jinja::ast::Jinja;
use crate::languages::jinja::ast::{Expr, Status, Term};
use crate::languages::jinja::big_step::{self, Halt};
use crate::languages::jinja::congruence;
use crate::languages::jinja::explain::stuck;
use crate::languages::jinja::extensions::{static_fields, uncaught};
use crate::languages::jinja::heap::Heap;
use crate::languages::jinja::program::Program;
use crate::languages::jinja::rules::Rule;
use crate::languages::jinja::small_step::{Locals, NoStep, Step};
use crate::syntax::{Diagnostic, Name, deep};

/// `⟨e, (h, l)⟩`.
pub struct Configuration {
    pub program: Program,
    pub term: Term,
    pub heap: Heap,
    pub locals: Locals,
    steps: u64,
    /// The emptied `rules` of the last step, which save the next one from allocating.
    spare: Vec<Rule>,
}

/// What the rules make of a term, which stays as it is.
pub struct Preview {
    pub rules: Vec<Rule>,
    pub path: Vec<usize>,
    pub outcome: Result<Rule, Ending>,
}

impl Preview {
    pub fn of(program: &Program, heap: &Heap, term: &Term, mut locals: Locals) -> Self {
        let mut step = Step::new(program, heap, &mut locals);
        let reduced = step.reduce(&mut term.clone());
        let path = congruence::path(term, &step.rules[..step.rules.len() - usize::from(reduced.is_ok())]);
        let outcome = match reduced.map_err(|reason| *reason) {
            Ok(()) => step.rules.pop().ok_or(Ending::Value),
            Err(NoStep::Final) => Err(ending_of_final(program, heap, term)),
            Err(NoStep::Limit(limit)) => Err(Ending::Limit(limit)),
            Err(NoStep::Outside(ending)) => Err(ending),
            Err(NoStep::Stuck { rule, premise }) => {
                let redex = along(term, &path).last().unwrap_or(term);
                Err(Ending::Stuck(stuck::diagnostic(rule.name(), &premise, &redex.span)))
            }
        };
        Self { rules: step.rules, path, outcome }
    }
}

/// The big step from `term`, which becomes its result.
pub fn evaluate(
    program: &Program,
    term: &mut Term,
    (heap, locals): (&mut Heap, &mut Locals),
    recorder: &mut Recorder<Jinja>,
) -> Ending {
    match big_step::evaluate(program, term, (heap, locals), recorder) {
        Ok(()) => ending_of_final(program, heap, term),
        Err(Halt::Stuck { rule, premise, span }) => Ending::Stuck(stuck::diagnostic(rule, &premise, &span)),
        Err(Halt::Limit(limit)) => Ending::Limit(limit),
        Err(Halt::Outside(ending)) => ending,
    }
}

fn ending_of_final(program: &Program, heap: &Heap, term: &Term) -> Ending {
    if let Status::Thrown(a) = term.status() {
        Ending::Exception(uncaught(program, heap, a))
    } else {
        Ending::Value
    }
}

/// `term`, and each subterm that `path` leads through.
pub fn along<'a>(term: &'a Term, path: &'a [usize]) -> impl Iterator<Item = &'a Term> {
    let mut path = path.iter();
    std::iter::successors(Some(term), move |e| e.children().nth(*path.next()?))
}

/// `term` with copies along `path`. A loop's body stands twice in its unfolding, and only one of them is the redex.
pub fn unshared(term: &Term, path: &[usize]) -> Term {
    term.map_children(
        |i, e| if path.first() == Some(&i) { deep(|| unshared(e, &path[1..])) } else { e.clone() },
    )
}

impl Configuration {
    pub fn new(program: &Program, term: Term) -> Self {
        Self {
            program: program.clone(),
            term,
            heap: Heap::new(program),
            locals: Locals::default(),
            steps: 0,
            spare: Default::default(),
        }
    }

    /// The number of rules in the step, if there was one to take.
    fn step(&mut self) -> Option<usize> {
        let is_crowded = self.crowded().is_some();
        let mut step = Step::new(&self.program, &self.heap, &mut self.locals);
        step.rules = std::mem::take(&mut self.spare);
        if is_crowded || step.reduce(&mut self.term).is_err() {
            return None;
        }
        let rules = step.rules.drain(..).len();
        self.spare = step.rules;
        step.update.into_iter().for_each(|update| update.apply(&self.program, &mut self.heap));
        self.heap.collect(&[]);
        self.steps += 1;
        self.heap.notes.world.clock += 1;
        Some(rules)
    }

    fn crowded(&self) -> Option<Diagnostic> {
        self.program.options.crowded_by(integer::bytes_in_use())
    }

    fn preview(&self) -> Preview {
        Preview::of(&self.program, &self.heap, &self.term, self.locals.clone())
    }
}

impl State<Jinja> for Configuration {
    fn focus(&self, _calls: usize) -> Focus<Term> {
        if !matches!(self.term.status(), Status::Reducible) {
            return Focus::of_final(self.term.clone());
        }
        let path = self.preview().path;
        let term = unshared(&self.term, &path);
        let spine: Vec<Term> = along(&term, &path).cloned().collect();
        let calls = (0..spine.len())
            .rev()
            .filter(|at| spine[*at].binder().is_some_and(|v| v.is_receiver()))
            .collect();
        Focus { term, spine, calls, hidden_calls: 0 }
    }

    fn addresses(&self) -> Option<Range<usize>> {
        Some(self.heap.addresses())
    }

    fn store(&self) -> Vec<(Name, Term)> {
        self.locals.iter().map(|(name, v)| (*name, Expr::val(v.clone()))).collect()
    }

    fn object_within(&self, address: usize, cells: usize) -> Option<Object<Term>> {
        self.heap.object(&self.program, address, cells)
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

impl Engine<Jinja> for Configuration {
    fn advance(&mut self, steps: u64) {
        let mut effort = Effort::default();
        for _ in 0..steps {
            let words = self.heap.words();
            if self.step().is_none_or(|rules| {
                effort.is_spent_after(
                    rules / 4 + 1 + integer::bytes_in_use() / 8 + (self.heap.words() - words) / 64,
                )
            }) {
                break;
            }
        }
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn next(&self) -> Result<&'static str, Ending> {
        let rule = self.preview().outcome?;
        self.crowded().map_or(Ok(rule.name()), |limit| Err(Ending::Limit(limit)))
    }

    fn context(&self) -> Vec<&'static str> {
        self.preview().rules.into_iter().map(Rule::name).collect()
    }
}
