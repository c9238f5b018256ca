//! Traces as LaTeX: a table for each run.

use super::steps::{Format, Moment, Step};
use crate::calculus::Language;
use crate::render::latex;
use crate::syntax::Diagnostic;

pub struct Paper {
    pub title: String,
}

impl<L: Language> Format<L> for Paper {
    fn opening(&self) -> String {
        latex::trace_opening(&self.title)
    }

    fn moment(&mut self, moment: &Moment<L>) -> (String, usize) {
        let (term, spared) = moment.figure();
        let changes = moment.changes();
        let row = latex::Row {
            step: moment.engine.steps(),
            rule: moment.step.as_ref().map(|step| step.rule),
            under: moment.step.as_ref().and_then(Step::under),
            term,
            changes: changes.iter().map(|change| moment.view.change(moment.engine, change)).collect(),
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
