//! Breakpoints and watches: traps, with numbers and conditions.

use crate::calculus::drive::{self, Unwatched};
use crate::calculus::{Checked, Checks, Ending, Language, Place, Term, Trap, Traps};
use crate::syntax::{Diagnostic, Name, Span, has_errors};

/// A condition that takes longer stops the run, so that it cannot hang it.
const MOST_STEPS: u64 = 1_000_000;

pub struct Breakpoint<L: Language> {
    pub number: usize,
    /// Its place and its condition, as the user wrote them.
    pub written: (String, Option<String>),
    pub trap: Trap,
    pub anchor: Option<Anchor>,
    pub is_enabled: bool,
    condition: Option<(L::Main, Checked<L>)>,
}

impl<L: Language> Breakpoint<L> {
    /// Checks its condition again, under a changed program. False if it no longer fits.
    pub fn recheck(&mut self, machine: &mut L::Machine) -> bool {
        let Some((main, old)) = self.condition.take() else { return true };
        // The other traps have no scope of their own, and the run may be far from where they were set.
        let has_scope = matches!(self.trap, Trap::Enter { .. } | Trap::Line { .. });
        let place = if has_scope { Place::At(&self.trap) } else { Place::Like(&old.scope) };
        self.condition = check(machine, main, place).ok();
        self.condition.is_some()
    }
}

/// What a trap stands for, so that it can be found again.
#[derive(Clone)]
pub enum Anchor {
    /// A line or a variable, within the text of a declaration or else of a main expression.
    Code { at: Span, declaration: Option<Name>, within: Span },
    /// The object of `class` that the files' main expression makes after `earlier` others, by `step` at the latest.
    Object { class: Name, earlier: usize, step: u64 },
}

/// A breakpoint that stopped the run.
pub struct Hit {
    pub number: usize,
    /// Why its condition has no value, if it has none.
    pub trouble: Option<Trouble>,
}

#[derive(PartialEq)]
pub enum Trouble {
    Throws(Name),
    Stuck,
    Exits,
    ReadsInput,
    TakesOver(u64),
}

pub struct Breakpoints<L: Language> {
    pub all: Vec<Breakpoint<L>>,
    made: usize,
}

impl<L: Language> Breakpoints<L> {
    pub fn new() -> Self {
        Self { all: Vec::new(), made: 0 }
    }

    pub fn add(
        &mut self,
        machine: &mut L::Machine,
        written: (String, Option<String>),
        (trap, anchor): (Trap, Option<Anchor>),
        condition: Option<L::Main>,
    ) -> Result<&Breakpoint<L>, Vec<Diagnostic>> {
        let condition = condition.map(|condition| check(machine, condition, Place::At(&trap))).transpose()?;
        self.made += 1;
        self.all.push(Breakpoint { number: self.made, written, trap, anchor, is_enabled: true, condition });
        Ok(&self.all[self.all.len() - 1])
    }

    pub fn get(&self, number: usize) -> Option<&Breakpoint<L>> {
        self.all.iter().find(|breakpoint| breakpoint.number == number)
    }

    fn enabled(&self) -> impl Iterator<Item = &Breakpoint<L>> {
        self.all.iter().filter(|breakpoint| breakpoint.is_enabled)
    }

    pub fn traps(&self) -> impl Iterator<Item = Trap> {
        self.enabled().map(|breakpoint| breakpoint.trap.clone())
    }

    /// Those that stop at the machine's state.
    pub fn hits(&self, machine: &mut L::Machine) -> Vec<Hit> {
        let hit = |breakpoint: &Breakpoint<L>| {
            let holds = match &breakpoint.condition {
                _ if !machine.hits(&breakpoint.trap) => Ok(false),
                Some((_, condition)) => holds(machine, condition),
                None => Ok(true),
            };
            (holds != Ok(false)).then(|| Hit { number: breakpoint.number, trouble: holds.err() })
        };
        self.enabled().filter_map(hit).collect()
    }
}

fn check<L: Language>(
    machine: &mut L::Machine,
    main: L::Main,
    place: Place<L>,
) -> Result<(L::Main, Checked<L>), Vec<Diagnostic>> {
    let checked = machine.check(&main, place);
    let faults = checked.diagnostics();
    if has_errors(&faults) {
        return Err(faults);
    } else if !checked.is_condition {
        let found = checked.static_type.as_ref().map_or("no type".into(), |found| format!("type {found}"));
        let error = Diagnostic::usage(format!("a condition must be true or false, but this has {found}"));
        return Err(error
            .at(checked.term.as_ref().and_then(Term::span))
            .help("compare it with something")
            .into());
    }
    Ok((main, checked))
}

/// A condition is false where one of its variables is out of scope or has no value.
fn holds<L: Language>(machine: &mut L::Machine, condition: &Checked<L>) -> Result<bool, Trouble> {
    let evaluate = |machine: &mut L::Machine| match drive::to_end(machine, Some(MOST_STEPS), &mut Unwatched) {
        Some(Ending::Value) => Ok(machine.is_true()),
        Some(Ending::Exception(uncaught)) => Err(Trouble::Throws(uncaught.title)),
        Some(Ending::Stuck(_)) => Err(Trouble::Stuck),
        Some(Ending::Exit(_)) => Err(Trouble::Exits),
        Some(Ending::Waiting) => Err(Trouble::ReadsInput),
        Some(Ending::Limit(_)) | None => Err(Trouble::TakesOver(MOST_STEPS)),
    };
    machine.scratch(condition, evaluate).unwrap_or(Ok(false))
}
