//! Setting breakpoints and watches.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Core, Event, Fate, Marker, Outcome, Refusal, Scene, Stopping};
use crate::calculus::{Describe, Language, Trap, Traps};
use crate::debugger::Breakpoint;
use crate::syntax::scan::is_name_char;
use crate::syntax::{Name, Source};

pub fn marker<L: Language>(breakpoint: &Breakpoint<L>) -> Marker {
    let (written, condition) = breakpoint.written.clone();
    Marker {
        number: breakpoint.number,
        trap: breakpoint.trap.clone(),
        written,
        condition,
        is_enabled: breakpoint.is_enabled,
    }
}

impl<L: Describe> Core<L> {
    pub fn trap(&mut self, at: Stopping, written: &str) -> Result<Trap, Refusal> {
        Ok(match at {
            Stopping::At(trap) => self.debugger.machine.locate(trap)?,
            Stopping::Line(path, line) => {
                self.debugger.machine.locate(Trap::Line { source: self.source_named(path)?, line })?
            }
            Stopping::Watch => match self.typed(written) {
                Ok(checked) => self.debugger.machine.watch(&checked)?,
                // A variable that is not in scope yet is watched wherever it is declared.
                Err(_) if written.chars().all(is_name_char) => self
                    .debugger
                    .machine
                    .locate(Trap::Variable { name: Name::new(written), binding: None })?,
                Err(refusal) => return Err(refusal),
            },
        })
    }

    pub fn set_breakpoint(&mut self, at: Stopping, written: String, condition: Option<String>) -> Outcome {
        let trap = self.trap(at, &written)?;
        let (main, anchor) =
            (condition.as_ref().map(|text| self.expression(text)).transpose()?, self.anchor(&trap));
        let added = self.debugger.breakpoints.add(
            &mut self.debugger.machine,
            (written, condition),
            (trap, anchor),
            main,
        )?;
        self.events.push_back(Event::Breakpoint(Fate::Set, marker(added)));
        Ok(())
    }

    /// The source that `written` names, or without a name, the one that the run is in or the first file.
    fn source_named(&self, written: PathBuf) -> Result<String, Refusal> {
        let running = self
            .debugger
            .run
            .as_ref()
            .into_iter()
            .flat_map(|_| [self.seen().place(0), self.main_text()])
            .flatten();
        let spans = running.chain(self.live.entries().into_iter().map(|entry| entry.span().clone()));
        let mut sources: Vec<_> = spans.map(|span| span.source).collect();
        sources.sort_by_key(|source| source.origin as u8);
        sources.dedup_by(|a, b| a.name == b.name);
        let path = |source: &Source| source.path().unwrap_or(Path::new(&source.name)).to_owned();
        let same = sources.iter().find(|source| self.is_same(&path(source), &written));
        let meant = same.or_else(|| sources.iter().find(|source| path(source).ends_with(&written)));
        let name = |source: &Rc<Source>| source.name.clone();
        meant.map(name).ok_or_else(|| Refusal::NoCodeFrom(written, sources.iter().map(name).collect()))
    }

    pub fn enable(&mut self, numbers: &[usize], is_enabled: bool) {
        for each in &mut self.debugger.breakpoints.all {
            if numbers.is_empty() || numbers.contains(&each.number) {
                each.is_enabled = is_enabled;
                let fate = if is_enabled { Fate::Enabled } else { Fate::Disabled };
                self.events.push_back(Event::Breakpoint(fate, marker(each)));
            }
        }
    }

    pub fn delete(&mut self, numbers: &[usize]) {
        let gone = self
            .debugger
            .breakpoints
            .all
            .extract_if(.., |each| numbers.is_empty() || numbers.contains(&each.number));
        self.events.extend(gone.map(|each| Event::Breakpoint(Fate::Deleted, marker(&each))));
    }
}
