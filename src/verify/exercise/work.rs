//! What a student would have to write for an expression.

use std::collections::BTreeSet;

use super::{EFFORT, Goal, Theorems, Wish};
use crate::calculus::{
    Change, Checked, Checks, Ending, Engine, Inspect, Judgement, Machine, Place, State, TEXT_BYTES, Term,
    View,
};
use crate::syntax::{Origin, Source};
use crate::text::{Derivation, Screen};

/// Nobody wants to copy a longer term from line to line.
const TERM_BYTES: usize = 400;

#[derive(Default, PartialEq)]
pub struct Work {
    /// Its steps, or the judgements of its derivation.
    pub size: u64,
    pub rules: BTreeSet<&'static str>,
    /// What no exercise may have, such as a write that changes nothing.
    pub flaws: u64,
    /// What a better one would not have, such as long terms.
    pub blemishes: u64,
    /// The last term, or the premise that fails.
    end: String,
}

impl Work {
    /// With the expression as it is printed. `None` if it is no expression of the kind that is wished for.
    pub fn of<L: Theorems>(
        program: &L::Program,
        expression: &str,
        wish: &Wish,
        spent: &mut u64,
    ) -> Option<(Self, String)> {
        *spent += 50 + expression.len() as u64;
        let unit = L::read(&Source::new("exercise", Origin::File, expression), &wish.options).ok()?;
        let mut machine = L::Machine::new(program);
        let main = machine.check(unit.mains.first()?, Place::Top);
        let is_ill_typed = wish.goal == Goal::Fault;
        let errors = main.type_faults.iter().filter(|fault| is_ill_typed || fault.is_error()).count();
        if errors > usize::from(is_ill_typed) || !main.run_faults.is_empty() {
            return None;
        }
        let view = View::<L> { program, screen: Screen::PLAIN, explicit: false };
        let most = wish.sizes.end().saturating_mul(3).saturating_add(30).min(EFFORT);
        let mut run = || Self::of_run(&view, &mut machine, &main, most, spent);
        let mut work = match wish.goal {
            Goal::Fault => Self::default(),
            // A term has its type even if its run fails, as that of a stupid cast does.
            Goal::Derivation(Judgement::Type) => run().unwrap_or(Self { blemishes: 30, ..Self::default() }),
            _ => run()?,
        };
        work.blemishes += 6 * main.type_faults.len() as u64;
        if let Some(judgement) = wish.goal.judgement() {
            let mut machine = L::Machine::new(program);
            machine.start(&main);
            let derived = view.derive(&mut machine, judgement, Some(&main), Some(most * 5)).ok()?;
            if matches!(derived.ending, Some(Ending::Limit(_))) {
                return None;
            }
            (work.size, work.rules) = (0, BTreeSet::new());
            let holds = work.count(&derived.derivation);
            work.flaws += u64::from(holds == is_ill_typed);
        }
        Some((work, view.brief(main.term.as_ref()?, TEXT_BYTES).to_string()))
    }

    /// `None` unless it ends within `most` steps, and the effort that is left.
    fn of_run<L: Theorems>(
        view: &View<L>,
        machine: &mut L::Machine,
        main: &Checked<L>,
        most: u64,
        spent: &mut u64,
    ) -> Option<Self> {
        let (mut work, mut longest, mut has_large_number) = (Self::default(), 0, false);
        machine.start(main);
        let ending = loop {
            work.end = view.exact(&machine.focus(usize::MAX).term, TERM_BYTES.max(most as usize)).0;
            *spent += 2 + work.end.len() as u64 / 16;
            longest = longest.max(work.end.len() as u64);
            has_large_number |= work.end.split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() > 2);
            work.flaws += u64::from(negates_a_number(&work.end));
            match machine.next() {
                Ok(rule) if machine.steps() < most && *spent < EFFORT => {
                    work.rules.extend(machine.context().into_iter().chain([rule]))
                }
                Ok(_) => return None,
                Err(ending) => break ending,
            }
            machine.advance(1);
            work.flaws += machine.last().iter().flat_map(|last| &last.changes).filter(is_idle).count() as u64;
        };
        let throws = match ending {
            Ending::Value => false,
            Ending::Exception(_) => true,
            _ => return None,
        };
        work.size = machine.steps();
        work.blemishes = longest / 30 + 8 * u64::from(has_large_number) + 20 * u64::from(throws);
        // Such a result tells nothing of how it came about.
        let is_bland =
            ["0", "null", "unit"].contains(&work.end.as_str()) || machine.focus(0).term.address().is_some();
        work.blemishes += 12 * u64::from(is_bland);
        Some(work)
    }

    /// Counts the judgements as far as the premise that fails, and tells whether there is none.
    fn count(&mut self, tree: &Derivation) -> bool {
        self.size += u64::from(tree.rule.is_some());
        self.rules.extend(tree.rule);
        if tree.conclusion.as_str().starts_with('✗') {
            self.end = tree.conclusion.to_string();
            return false;
        }
        tree.premises.iter().all(|premise| crate::syntax::deep(|| self.count(premise)))
    }
}

fn is_idle<T: PartialEq>(change: &&Change<T>) -> bool {
    match change {
        Change::Variable { old, new, .. } => old.as_ref() == Some(new),
        Change::Field { field, old, .. } | Change::Static { field, old, .. } => field.value == *old,
        Change::Allocated(..) | Change::Printed(_) => false,
    }
}

/// `-(3)` takes a step to `-3`, and a student cannot tell that it is no value yet.
fn negates_a_number(term: &str) -> bool {
    let is_number = |rest: &str| rest.split(')').next().is_some_and(|inside| inside.parse::<i128>().is_ok());
    term.split("-(").skip(1).any(is_number)
}
