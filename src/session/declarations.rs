//! Changing the live program, and carrying the heap and the run over.

use std::rc::Rc;

use super::live::Revision;
use super::{Core, Event, Fortune, Outcome, Queries, Refusal};
use crate::calculus::options::Options;
use crate::calculus::{Checks, Declaration, Describe, Machine};
use crate::syntax::{Diagnostic, Name, has_errors};

impl<L: Describe> Core<L> {
    /// Declarations from the prompt. They are refused if the expressions that came with them would be.
    pub fn declare(&mut self, declarations: &[Rc<L::Declaration>], mains: &[L::Main]) -> Outcome {
        // A name that the user means to declare next may be the prelude's for now.
        let revision = self.live.revise(declarations, &[]).map_err(|faults| {
            let mentioned = declarations
                .iter()
                .flat_map(|new| new.mentions().into_iter().filter(|name| *name != new.name().name));
            let is_borrowed = |name: &Name| self.live.entry(*name).is_some_and(|entry| entry.is_prelude());
            Refusal::Declarations(faults, mentioned.filter(is_borrowed).collect())
        })?;
        self.check_ahead(&revision, mains)?;
        let (old, new) = revision
            .accepted
            .iter()
            .partition(|name| self.live.entry(**name).is_some_and(|old| !old.is_prelude()));
        self.tell_of(Fortune::Defined, new);
        self.tell_of(Fortune::Redefined, old);
        self.adopt(
            revision,
            &declarations.iter().map(|declaration| declaration.name().name).collect::<Vec<_>>(),
        );
        Ok(())
    }

    pub fn check_ahead(&mut self, revision: &Revision<L>, mains: &[L::Main]) -> Result<(), Vec<Diagnostic>> {
        let faults = mains
            .iter()
            .flat_map(|main| self.debugger.machine.check_under(&revision.live.program, main).diagnostics());
        let faults: Vec<_> = faults.collect();
        if !has_errors(&faults) {
            return Ok(());
        }
        // If they need a pending declaration, the fault to mend is the one that it waits for.
        let is_pending =
            |fault: &Diagnostic| fault.missing.is_some_and(|name| revision.live.wait(name).is_some());
        let (waiting, mut faults): (Vec<_>, Vec<_>) = faults.into_iter().partition(is_pending);
        if !waiting.is_empty() {
            faults.extend(revision.live.pending().into_iter().flat_map(|(_, wait)| wait.errors));
        }
        Err(if has_errors(&faults) { faults } else { waiting })
    }

    /// Makes `revision` the live program, and says what became of `given` and of the heap. If that ended a paused run,
    /// gives its main expression.
    pub fn take_over(&mut self, revision: Revision<L>, given: &[Name]) -> Option<L::Main> {
        const MOST_PENDING: usize = 10;
        let Revision { live, mut replaced, diagnostics, rejected, .. } = revision;
        let is_evicted = |name: &&Name| {
            self.live.entry(**name).is_some_and(|entry| entry.is_prelude()) && live.entry(**name).is_none()
        };
        let evicted: Vec<Name> =
            replaced.iter().filter(is_evicted).filter(|name| !given.contains(name)).copied().collect();
        replaced.extend(L::rebuilt(&self.live.program, &live.program));
        // A first load changes nothing that the user has seen.
        if live.options.integers.is_none()
            && live.options.is_all_java != self.live.options.is_all_java
            && (self.inputs > 0 || !self.loads.iter().all(|load| load.read_from.is_empty()))
            && self.host.editor().is_none()
        {
            self.tell(Event::Integers(live.options.integers()));
        }
        self.live = live;
        self.tell(Event::Warnings(diagnostics));
        self.tell_of(Fortune::PendingRejected, rejected);
        self.tell_of(Fortune::Evicted, evicted);
        let pending = given.iter().filter_map(|name| Some(Event::Pending(*name, self.live.wait(*name)?)));
        self.events.extend(pending.take(MOST_PENDING));

        let mut interrupted = None;
        if !replaced.is_empty() {
            interrupted = self.debugger.is_paused().then(|| self.undo_run(false)).flatten();
            (self.debugger.run, self.debugger.frame) = (None, 0);
        }
        self.events
            .extend(self.debugger.machine.adopt(&self.live.program, &replaced).into_iter().map(Event::Lost));
        self.is_revised |= !replaced.is_empty();
        interrupted
    }

    /// The same, and starts that run again.
    pub fn adopt(&mut self, revision: Revision<L>, given: &[Name]) {
        self.take_over(revision, given).into_iter().for_each(|main| self.restart(main));
    }

    /// The user's declarations that need one of `names`.
    pub fn broken_without(&self, names: &[Name]) -> Vec<Name> {
        let broken = &self.live.dependents(names.iter().copied()) - &names.iter().copied().collect();
        let entries = self
            .live
            .entries()
            .into_iter()
            .filter(|entry| broken.contains(&entry.name) && !entry.is_prelude());
        entries.map(|entry| entry.name).collect()
    }

    pub fn drop_declarations(&mut self, names: Vec<Name>) -> Outcome {
        names.iter().try_for_each(|name| self.text_of(*name).map(drop))?;
        // Of a name that is both, the pending declaration goes first.
        let (pending, live): (Vec<Name>, Vec<Name>) =
            names.iter().partition(|name| self.live.wait(**name).is_some());
        let broken = self.broken_without(&live);
        if !broken.is_empty() {
            return Err(Refusal::Needed(live, broken));
        }
        let revision = self.live.without_pending(&pending).revise(&[], &live)?;
        self.tell_of(Fortune::PendingDropped, pending);
        self.tell_of(Fortune::Dropped, live.clone());
        self.tell_of(Fortune::Defined, revision.accepted.clone());
        self.adopt(revision, &live);
        Ok(())
    }

    pub fn change_options(&mut self, options: Options) -> Outcome {
        let old = self.live.options;
        let options = Options { limits: old.limits, is_all_java: old.is_all_java, ..options };
        if options == old {
            return Ok(());
        }
        let mut revision = self.live.under(options).map_err(Refusal::Options)?;
        // The past of a run is the same under these, so it can go on.
        let Options { max_steps, max_depth, strict, policy, .. } = old;
        let same_past = Options { max_steps, max_depth, strict, policy, ..options } == old;
        if same_past
            && options.calls() >= old.calls()
            && options.max_steps.is_none_or(|most| most >= self.debugger.step())
        {
            revision.replaced.clear();
        }
        self.tell_of(Fortune::Defined, revision.accepted.clone());
        let interrupted = self.take_over(revision, &[]);
        self.debugger.max_steps = options.max_steps;
        interrupted.into_iter().for_each(|main| self.restart(main));
        Ok(())
    }
}
