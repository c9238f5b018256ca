//! Looking at other steps of the latest run, which is put back where it was afterwards.

use super::calls::Survey;
use super::graph::Search;
use super::{Core, Event, Goal, Outcome, Refusal};
use crate::calculus::{Describe, Language, Machine, View};
use crate::debugger::Saved;

pub struct Review<L: Language> {
    now: Saved<L>,
    stage: Stage<L>,
}

enum Stage<L: Language> {
    Towards(u64),
    Arrived,
    Shown,
    Exploring(Search<L>),
    Surveying(Survey),
}

impl<L: Language> Review<L> {
    /// Sends it on to a later `step`.
    pub fn extend(&mut self, step: u64) {
        self.stage = Stage::Towards(step);
    }
}

impl<L: Describe> Core<L> {
    pub fn review(&mut self, step: u64) -> Outcome {
        let now = self.debugger.leave_for(step).ok_or(Refusal::NoRun)?;
        self.goal = Some(Goal::Review(Review { now, stage: Stage::Towards(step) }));
        Ok(())
    }

    pub fn explore(&mut self) -> Outcome {
        let now = self.debugger.leave_for(0).ok_or(Refusal::NoRun)?;
        let search = Search::new(&mut self.debugger.machine, self.live.options.max_steps);
        self.goal = Some(Goal::Review(Review { now, stage: Stage::Exploring(search) }));
        Ok(())
    }

    pub fn list_calls(&mut self) -> Outcome {
        let survey = Survey::up_to(self.debugger.step());
        let now = self.debugger.leave_for(0).ok_or(Refusal::NoRun)?;
        self.goal = Some(Goal::Review(Review { now, stage: Stage::Surveying(survey) }));
        Ok(())
    }

    pub fn review_on(&mut self, mut review: Review<L>, fuel: u64) {
        let view = View::<L> { program: &self.live.program, screen: self.screen, explicit: self.explicit };
        match &mut review.stage {
            Stage::Towards(step) => {
                if self.debugger.approach(*step, fuel) {
                    review.stage = Stage::Arrived;
                }
            }
            Stage::Arrived => {
                self.goal = Some(Goal::Review(Review { stage: Stage::Shown, ..review }));
                return self.tell(Event::Reviewed);
            }
            Stage::Shown => return self.end_review(review),
            Stage::Surveying(survey) => {
                if let Some(tree) = self.survey_on(survey, fuel) {
                    self.tell(Event::Calls(tree));
                    return self.end_review(review);
                }
            }
            Stage::Exploring(search) => {
                if let Some((graph, ending)) = search.go_on(&view, &mut self.debugger.machine) {
                    self.tell(Event::Explored(graph, ending));
                    return self.end_review(review);
                }
            }
        }
        self.keep(Goal::Review(review));
    }

    pub fn end_review(&mut self, review: Review<L>) {
        self.debugger.machine.restore(&review.now);
    }
}
