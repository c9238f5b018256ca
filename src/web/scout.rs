//! Looking ahead in a run: for its length, which the slider needs, and for its objects, so that each can be given its
//! place in the picture before it is made.

use std::time::Duration;

use super::messages::Report;
use super::{MOST_OBJECTS, SLICE};
use crate::calculus::Ending;
use crate::calculus::drive::STRIDE;
use crate::render::html::Write;
use crate::session::{Event, Host, Request, Session};

/// A run that takes longer is left to the user.
const PATIENCE: Duration = Duration::from_secs(3);

#[derive(Default)]
pub struct Scout {
    course: Option<u64>,
    step: u64,
    spent: Duration,
    /// As they were seen last.
    objects: Vec<Write>,
}

impl Scout {
    /// Goes on for a moment.
    pub fn report(&mut self, session: &mut dyn Session, host: &dyn Host) -> Report {
        if self.course != session.course() {
            *self = Self { course: session.course(), ..Self::default() };
        }
        let (start, last) = (host.now(), session.options().max_steps.unwrap_or(u64::MAX));
        let (mut ends, mut writes) = (self.course.is_none(), Vec::new());
        let mut waits = false;
        session.request(Request::Review(self.step));
        while let Some(event) = session.poll(STRIDE) {
            let Event::Reviewed = event else { continue };
            let scene = session.scene();
            (self.step, ends) = (scene.step(), scene.next().is_err() || scene.step() >= last);
            waits = matches!(scene.next(), Err(Ending::Waiting));
            let first = scene.addresses().into_iter().flatten().take(MOST_OBJECTS);
            let objects: Vec<_> = first.filter_map(|address| Write::whole(&*scene, address)).collect();
            writes.extend(
                objects
                    .iter()
                    .enumerate()
                    .filter(|(index, now)| self.objects.get(*index) != Some(now))
                    .map(|(_, now)| now.clone()),
            );
            self.objects = objects;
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
            writes,
        }
    }
}
