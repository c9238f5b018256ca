//! Type safety as the slides prove it, a lemma at a time.

use fastrand::Rng;

use crate::calculus::options::{Options, Premise};
use crate::calculus::{Ending, Engine, Recorder, State};
use crate::languages::jinja::ast::Jinja;
use crate::languages::jinja::ast::{Term, Type};
use crate::languages::jinja::definite::{self, Variables};
use crate::languages::jinja::explain::faults::worded;
use crate::languages::jinja::initial;
use crate::languages::jinja::machine::literal::{Configuration, evaluate};
use crate::languages::jinja::program::Program;
use crate::languages::jinja::runtime_typing::{RuntimeChecker, heap_conforms, store_conforms};
use crate::languages::jinja::typing::{Checker, Environment};
use crate::syntax::Name;
use crate::verify::{Forms, Subject, Theorems, Trial, Violation, heap_contents, is_due, machine_agrees};

/// The name of a property, and how it fails.
type Failure = (&'static str, String);

impl Theorems for Jinja {
    const PREMISES: &[Premise] = &[
        Premise::CovariantParameters,
        Premise::ContravariantResult,
        Premise::DefiniteAssignment,
        Premise::ClosedBodies,
        Premise::RuntimeTyping,
        Premise::ArrayStore,
    ];
    const ATOMS: &[&str] =
        &["0", "unit", "null", "true", "this", "new A", "new B", "new C", "A", "Object", "Void"];
    const MAY_RUN_OUT_OF_MEMORY: bool = true;

    fn generate(rng: &mut Rng, options: Options) -> String {
        let is_extended =
            options.relaxed.map_or_else(|| rng.bool(), |premise| premise == Premise::ArrayStore);
        super::generate::program(rng, options, is_extended)
    }

    fn declarations(rules: &[&str], rng: &mut Rng, options: Options) -> String {
        super::exercises::classes(rules, rng, options)
    }

    fn forms(program: &Self::Program, rules: &[&str], options: Options) -> Forms {
        super::exercises::forms(program, rules, options)
    }

    fn test(subject: &Subject<Self>, trial: &mut Trial) -> Result<(), Violation> {
        let relaxed = subject.program.options.relaxed;
        let mut literal = initial(&subject.program, &subject.main);
        // The machine relies on the premises, so it takes no part once one is dropped.
        let mut machine = relaxed.is_none().then(|| subject.machine());
        let mut lemmas = Lemmas::new(subject, &literal.term);
        let held = (|| loop {
            // A free variable has no type, so that premise is only dropped to compare the two semantics.
            if relaxed != Some(Premise::ClosedBodies) {
                lemmas.at_each_step(&literal)?;
            }
            machine
                .iter()
                .try_for_each(|machine| machine_agrees(machine, &literal))
                .map_err(|cause| ("the machine agrees with the rules", cause))?;
            if !trial.step(subject, &mut literal, machine.as_mut()) {
                return lemmas.at_the_end(&literal);
            }
        })();
        trial.tally.rules.extend(lemmas.recorder.names());
        held.map_err(|(property, cause)| Violation::at(subject, &literal, property, cause))
    }
}

/// What the lemmas need to remember of the steps so far.
struct Lemmas<'a> {
    subject: &'a Subject<Jinja>,
    env: Environment,
    recorder: Recorder<'a, Jinja>,
    /// The type of the last term, or before the first, the static type.
    ty: Option<Type>,
    /// The class of each object.
    classes: Vec<Type>,
    /// The variables that 𝒜 of some term has promised.
    promised: Vec<Name>,
}

impl<'a> Lemmas<'a> {
    fn new(subject: &'a Subject<Jinja>, main: &Term) -> Self {
        let env = subject.main.scope.environment();
        let mut checker = Checker::new(&subject.program, None);
        checker.recorder = Recorder::of_names();
        // The bodies are checked again only to learn which rules they go by.
        for method in subject.program.classes().flat_map(|class| class.own_methods()) {
            checker.check(
                &method.variables.iter().map(|variable| (variable.name.name, variable.ty)).collect(),
                method.body(),
            );
        }
        let ty = checker.check(&env, main).1;
        Self { subject, env, recorder: checker.recorder, ty, classes: Vec::new(), promised: Vec::new() }
    }

    fn at_each_step(&mut self, state: &Configuration) -> Result<(), Failure> {
        let Configuration { program, term, heap, locals, .. } = state;
        let typing = if state.steps() == 0 { "static typing implies runtime typing" } else { "preservation" };
        let found = self.type_of(state).map_err(|cause| (typing, cause))?;
        if let Some(before) = self.ty.replace(found).filter(|before| !program.widens(found, *before)) {
            return Err((typing, format!("the type went from {before} to {found}")));
        }

        store_conforms(program, heap, (locals, &self.env), &mut Recorder::default())
            .map_err(|cause| ("store conformance", cause))?;
        if is_due(state) {
            heap_conforms(program, heap, &mut Recorder::default())
                .map_err(|cause| ("heap conformance", cause))?;
            let classes: Vec<Type> = (0..heap.len()).map(|a| heap.type_at(a)).collect();
            if !classes.starts_with(&std::mem::replace(&mut self.classes, classes.clone())) {
                return Err(("heap extension", "an object has gone, or has changed its class".into()));
            }
        }

        let (assigns, unassigned) = definite::analyse(term, &Variables::of(locals.keys().copied()));
        let promised =
            self.env.keys().filter(|name| assigns.contains(**name) && !self.promised.contains(name));
        self.promised.extend(promised.copied().collect::<Vec<_>>());
        match (unassigned.first(), state.next()) {
            (_, Err(Ending::Stuck(cause))) => Err(("progress", cause.message.clone())),
            (Some(read), _) if program.options.relaxed != Some(Premise::DefiniteAssignment) => {
                Err(("preservation of 𝒟", format!("{} may be read without a value", read.name)))
            }
            _ => Ok(()),
        }
    }

    fn type_of(&mut self, Configuration { program, term, heap, .. }: &Configuration) -> Result<Type, String> {
        if program.options.relaxed != Some(Premise::RuntimeTyping) {
            let found = RuntimeChecker { joins: false, program, heap, recorder: &mut self.recorder }
                .check(&self.env, term);
            return found.map_err(|fault| fault.message.clone());
        }
        let mut checker = Checker::new(program, Some(heap));
        let found = checker.check(&self.env, term).1.unwrap_or(Type::Nothing);
        checker.faults.first().map_or(Ok(found), |fault| {
            Err(format!("the term has no type: {}", worded(program, fault).message))
        })
    }

    fn at_the_end(&mut self, small: &Configuration) -> Result<(), Failure> {
        let Err(ending @ (Ending::Value | Ending::Exception(_))) = small.next() else { return Ok(()) };
        if let Some(name) = self
            .promised
            .iter()
            .find(|name| matches!(ending, Ending::Value) && !small.locals.contains_key(name))
        {
            return Err(("correctness of 𝒜", format!("𝒜 promised {name}, which has no value at the end")));
        }
        // Big steps may go on for ever where small ones end, if they part.
        let program = &self.subject.program;
        let mut bounded = Program::clone(program);
        bounded.options.max_steps = Some(small.steps() * 20 + 1000);
        let mut big = initial(program, &self.subject.main);
        let big_ending =
            evaluate(&bounded, &mut big.term, (&mut big.heap, &mut big.locals), &mut self.recorder);
        let view = self.subject.view();
        let cause = match big_ending {
            // That bound is only a guess, so reaching it proves nothing.
            Ending::Limit(_) => return Ok(()),
            Ending::Stuck(cause) => format!("is {}", cause.message),
            _ if big.term != small.term => format!("gives {}", view.brief(&big.term, 60)),
            _ if big.locals != small.locals => "ends with other variables".into(),
            _ if heap_contents(&view, &big) != heap_contents(&view, small) => "ends with another heap".into(),
            _ => return Ok(()),
        };
        Err((
            "big and small steps agree",
            format!("small steps give {}, but the big step {cause}", view.brief(&small.focus(0).term, 60)),
        ))
    }
}
