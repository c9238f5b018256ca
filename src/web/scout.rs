//! Looking ahead in a run for its length, which the slider needs.

use std::time::Duration;

use super::SLICE;
use super::messages::Report;
use crate::calculus::Ending;
use crate::calculus::drive::STRIDE;
use crate::session::{Event, Host, Request, Session};

/// A run that takes longer is left to the user.
const PATIENCE: Duration = Duration::from_secs(3);

#[derive(Default)]
pub struct Scout {
    course: Option<u64>,
    step: u64,
    spent: Duration,
}

impl Scout {
    /// Goes on for a moment.
    pub fn report(&mut self, session: &mut dyn Session, host: &dyn Host) -> Report {
        if self.course != session.course() {
            *self = Self { course: session.course(), ..Self::default() };
        }
        let (start, last) = (host.now(), session.options().max_steps.unwrap_or(u64::MAX));
        let (mut ends, mut waits) = (self.course.is_none(), false);
        session.request(Request::Review(self.step));
        while let Some(event) = session.poll(STRIDE) {
            let Event::Reviewed = event else { continue };
            let scene = session.scene();
            (self.step, ends) = (scene.step(), scene.next().is_err() || scene.step() >= last);
            waits = matches!(scene.next(), Err(Ending::Waiting));
            drop(scene);
            // Each slice starts with a replay from a checkpoint, so it grows with the gaps between those.
            if !ends && host.now() - start < SLICE.max(self.spent / 20) {
                session.request(Request::Review(last.min(self.step + (self.step / 64).clamp(4, STRIDE))));
            }
        }
        self.spent += host.now() - start;
        Report {
            course: self.course,
            step: self.step,
            ends: ends && !waits,
            more: !ends && self.spent < PATIENCE,
        }
    }
}
