//! What a language adds to be verified, and the checks that all languages share.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde::Serialize;

use super::{Forms, Subject};
use crate::calculus::drive::Monitor;
use crate::calculus::options::{Options, Premise};
use crate::calculus::{Ending, Engine, Field, Language, Object, Reference, State, TEXT_BYTES, View};

pub trait Theorems: Reference<Term: PartialEq> {
    /// Those that `--relax` can drop.
    const PREMISES: &'static [Premise];
    /// The smallest terms, which shrinking tries in the place of larger ones.
    const ATOMS: &'static [&'static str];
    /// Whether a full heap is a matter for the rules, and no limit.
    const MAY_RUN_OUT_OF_MEMORY: bool = false;
    /// What keeps the main expression from being read as more of the last declaration.
    const AFTER_DECLARATION: &'static str = "";

    /// The text of a random program that the checker accepts under `options`.
    fn generate(rng: &mut Rng, options: Options) -> String;

    /// A few random declarations for an exercise on `rules`. Each member has a line of its own, which is indented.
    fn declarations(rules: &[&str], rng: &mut Rng, options: Options) -> String;

    /// What the expression of such an exercise can be made of.
    fn forms(program: &Self::Program, rules: &[&str], options: Options) -> Forms;

    /// Those declarations with what `--strict` does not let them leave out.
    fn spelt_out(text: &str) -> String {
        text.into()
    }

    /// Tests the theorems at each step that `trial` takes.
    fn test(subject: &Subject<Self>, trial: &mut Trial) -> Result<(), Violation>;
}

/// A theorem that does not hold.
#[derive(Serialize)]
pub struct Violation {
    pub property: &'static str,
    pub step: u64,
    pub cause: String,
    /// The term at that step.
    #[serde(skip)]
    pub term: String,
}

impl Violation {
    pub fn at<L: Language>(
        subject: &Subject<L>,
        engine: &dyn Engine<L>,
        property: &'static str,
        cause: String,
    ) -> Self {
        let view = crate::calculus::View { explicit: false, ..subject.view() };
        Self {
            property,
            cause,
            step: engine.steps(),
            term: view.brief(&engine.focus(usize::MAX).term, 300).to_string(),
        }
    }
}

/// How much was tested.
#[derive(Default)]
pub struct Tally {
    pub programs: u64,
    pub steps: u64,
    /// The runs that were cut short.
    pub unfinished: u64,
    pub rules: BTreeSet<&'static str>,
}

impl Tally {
    pub fn add(&mut self, other: Self) {
        self.programs += other.programs;
        self.steps += other.steps;
        self.unfinished += other.unfinished;
        self.rules.extend(other.rules);
    }
}

/// The test of one program.
pub struct Trial<'a> {
    pub tally: Tally,
    most_steps: u64,
    /// Every check costs the size of the term. So there is a limit on one term, and on all of them together.
    most_bytes: usize,
    bytes_left: usize,
    monitor: &'a mut dyn Monitor,
}

impl<'a> Trial<'a> {
    pub fn new(
        most_steps: u64,
        (most_bytes, bytes_left): (usize, usize),
        monitor: &'a mut dyn Monitor,
    ) -> Self {
        Self { tally: Tally { programs: 1, ..Tally::default() }, most_steps, most_bytes, bytes_left, monitor }
    }

    /// Takes a step on both engines, if there is one and the trial has room for it.
    pub fn step<L: Language>(
        &mut self,
        subject: &Subject<L>,
        literal: &mut dyn Engine<L>,
        machine: Option<&mut L::Machine>,
    ) -> bool {
        let rule = match literal.next() {
            Ok(rule) => Some(rule),
            Err(Ending::Limit(_)) => None,
            Err(_) => return false,
        };
        let (term, is_large) = subject.view().exact_state(&*literal, self.most_bytes.min(self.bytes_left));
        self.bytes_left = self.bytes_left.saturating_sub(term.len());
        if rule.is_none()
            || literal.steps() >= self.most_steps
            || is_large
            || !self.monitor.allows(literal.steps())
        {
            self.tally.unfinished += 1;
            return false;
        }
        self.tally.rules.extend(literal.context().into_iter().chain(rule));
        self.tally.steps += 1;
        literal.advance(1);
        machine.into_iter().for_each(|machine| machine.advance(1));
        true
    }
}

/// Whether this is a step at which to look at all of a heap. A large one is looked at less often, and at the end.
pub fn is_due<L: Language>(engine: &dyn Engine<L>) -> bool {
    let addresses = engine.addresses().unwrap_or_default();
    let every = 1 + addresses.len() as u64 / 32;
    // The newest object stands for all in its number of fields.
    let newest = || addresses.clone().next_back().and_then(|address| engine.object(address));
    let width = || 1 + newest().map_or(0, |object| object.fields.len() as u64 / 8);
    let steps = engine.steps();
    every == 1
        || (steps.is_multiple_of(every) && steps.is_multiple_of(every * width()))
        || engine.next().is_err()
}

/// All objects, the static fields and the output, to be compared.
pub fn heap_contents<L: Language>(view: &View<L>, state: &dyn State<L>) -> String {
    let field = |field: Field<L::Term>| {
        format!("{}{{{}}} = {}", field.name, field.owner, view.exact(&field.value, TEXT_BYTES).0)
    };
    let object = |Object { class, fields, length }| {
        format!("{class} {length:?} {:?}", fields.into_iter().map(field).collect::<Vec<_>>())
    };
    let statics =
        state.statics().into_iter().filter_map(|field| Some(view.exact(&field.value?, TEXT_BYTES).0));
    state
        .addresses()
        .into_iter()
        .flatten()
        .filter_map(|address| state.object(address))
        .map(object)
        .chain(statics)
        .chain([String::from_utf8_lossy(state.output()).into()])
        .collect::<Vec<_>>()
        .join(", ")
}

/// That the machine has the term, the heap and the next step of the literal rules.
pub fn machine_agrees<L: Theorems>(machine: &L::Machine, literal: &dyn Engine<L>) -> Result<(), String> {
    let contents = |object: Object<L::Term>| {
        (object.class, object.fields.into_iter().map(|field| field.value).collect::<Vec<_>>())
    };
    let differs =
        |address: &usize| machine.object(*address).map(contents) != literal.object(*address).map(contents);
    let next = |engine: &dyn Engine<L>| {
        engine.next().map(|rule| (rule, engine.context())).map_err(|ending| std::mem::discriminant(&ending))
    };
    if machine.focus(usize::MAX).term != literal.focus(usize::MAX).term {
        Err("the machine has another term".into())
    } else if machine.addresses() != literal.addresses() {
        Err("the machine has another number of objects".into())
    } else if let Some(address) =
        literal.addresses().filter(|_| is_due(literal)).and_then(|mut all| all.find(differs))
    {
        Err(format!("the machine has another object at addr {address}"))
    } else if machine.output() != literal.output() {
        Err("the machine has another output".into())
    } else if !machine
        .statics()
        .into_iter()
        .map(|field| field.value)
        .eq(literal.statics().into_iter().map(|field| field.value))
    {
        Err("the machine has other static fields".into())
    } else if next(machine) != next(literal) && !matches!(literal.next(), Err(Ending::Limit(_))) {
        Err("the machine takes another step".into())
    } else {
        Ok(())
    }
}
