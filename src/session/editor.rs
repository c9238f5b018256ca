//! The run of a program that the playground's editor shows. It owes nothing to earlier runs.

use super::breakpoints::marker;
use super::{Core, Event, Fate};
use crate::calculus::{Checks, Describe, Machine, Place, Trap};
use crate::debugger::Breakpoint;
use crate::syntax::has_errors;

impl<L: Describe> Core<L> {
    /// Before the editor's program is loaded or started, drops the run, the heap and the variables.
    pub fn clear_for_editor(&mut self) {
        if self.host.editor().is_none() {
            return;
        }
        (self.debugger.run, self.debugger.frame, self.it) = (None, 0, None);
        self.debugger.machine = L::Machine::new(&self.live.program);
        // The conditions of breakpoints were checked for the old machine.
        self.is_revised = true;
        let is_orphaned =
            |watch: &mut Breakpoint<L>| matches!(watch.trap, Trap::Field { .. }) && watch.anchor.is_none();
        let orphaned = self.debugger.breakpoints.all.extract_if(.., is_orphaned);
        self.events.extend(orphaned.map(|watch| Event::Breakpoint(Fate::Orphaned, marker(&watch))));
    }

    /// Whether the editor's program only waits at step 0, and the typed `main` needs none of its variables.
    pub fn editor_gives_way_to(&mut self, main: &L::Main) -> bool {
        let waits = self.debugger.is_paused() && self.debugger.step() == 0 && !self.rerun_of.is_empty();
        let check = |machine: &mut L::Machine| machine.check(main, Place::Top).diagnostics();
        waits && self.host.editor().is_some() && !has_errors(&self.debugger.before_run(check))
    }
}
