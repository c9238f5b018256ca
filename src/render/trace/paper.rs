//! Traces as LaTeX: a table for each run.

use super::{Format, Moment, Step};
use crate::render::{latex, state};
use crate::syntax::Diagnostic;

pub struct Paper {
    pub title: String,
}

impl Format for Paper {
    fn shows_changes(&self) -> bool {
        true
    }

    fn opening(&self) -> String {
        latex::trace_opening(&self.title)
    }

    fn moment(&mut self, moment: &Moment) -> (String, usize) {
        let (term, spared) = moment.figure();
        let row = latex::Row {
            step: moment.scene.step(),
            rule: moment.step.as_ref().map(|step| step.rule),
            under: moment.step.as_ref().and_then(Step::under),
            term,
            changes: moment.changes.iter().map(state::change).collect(),
        };
        (row.write(), spared)
    }

    fn ending(&mut self, fault: Option<&Diagnostic>) -> String {
        latex::trace_ending(fault)
    }

    fn closing(&mut self) -> String {
        latex::CLOSING.into()
    }
}
