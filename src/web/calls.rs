//! The tree of the run's calls. It is found a slice at a time, so that it never keeps the user waiting.

use super::messages::{Call, Calls, pieces};
use super::{Playground, SLICE};
use crate::calculus::drive::STRIDE;
use crate::repl::{call_row, call_tree_note};
use crate::session::{CallRow, Event, Host, Request};

impl Playground {
    /// `None` if the page is to ask again.
    pub(super) fn list_calls(&mut self) -> Option<Calls> {
        let (session, start) = (self.repl.session(), self.host.now());
        if !std::mem::take(&mut self.is_listing_calls) {
            session.request(Request::Calls);
        }
        let mut calls = Calls::default();
        while let Some(event) = session.poll(STRIDE) {
            match event {
                Event::Running { .. } if self.host.now() - start > SLICE => {
                    self.is_listing_calls = true;
                    return None;
                }
                Event::Calls(tree) => {
                    let row = |row @ &CallRow { depth, from, until, .. }| Call {
                        depth,
                        text: pieces(&call_row(row)),
                        from,
                        until,
                    };
                    let rows = tree.rows.iter().map(row).collect();
                    calls = Calls { rows, note: call_tree_note(&tree), reach: tree.gave_up };
                }
                _ => {}
            }
        }
        Some(calls)
    }

    /// Puts the run back where the user has it.
    pub(super) fn stop_listing_calls(&mut self) {
        if std::mem::take(&mut self.is_listing_calls) {
            self.repl.session().request(Request::Pause);
            while self.repl.session().poll(STRIDE).is_some() {}
        }
    }
}
