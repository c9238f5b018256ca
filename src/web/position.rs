//! The way from the editor's program to what the page shows, for a link.

use super::Playground;
use super::messages::Position;
use crate::calculus::drive::STRIDE;
use crate::render::json;
use crate::session::{self, Event, Request, Session};

/// Of a program's main expressions, a link can name this many.
const MOST_MAINS: usize = 100;

impl Playground {
    /// It starts the run again in a new session, as the link will. The machines are deterministic, so the same
    /// declarations and the same first state give the same run. The error says what a link cannot carry.
    pub(super) fn locate(&mut self) -> Result<Position, String> {
        let (prelude, session) = (self.repl.settings.prelude, self.repl.session());
        let (Some(opened), Some(provenance)) = (&self.opened, session.provenance()) else {
            return Ok(Position::default());
        };
        let document = &opened.document;
        let fresh =
            &mut *session::open(document.language.lang(), session.options(), prelude, self.host.clone());
        carry_out(fresh, Request::Load(document.sources(), None));
        let text =
            |session: &dyn Session, name| session.text_of(name).ok().map(|span| span.text().to_owned());
        let mut declared = fresh.outline().into_iter().map(|(name, _)| name);
        if let Some(name) = declared.find(|name| text(fresh, *name) != text(session, *name)) {
            return Err(format!("A link cannot carry this run, whose {name} is not the editor's."));
        }

        let expression =
            provenance.text.filter(|_| !provenance.is_of_files).map(|text| text.written().text().into());
        let first = first_state(session);
        let is_same = |main: &usize| {
            if *main > 0 || expression.is_some() {
                carry_out(fresh, Request::Debug(expression.clone()));
            }
            first_state(fresh) == first
        };
        let main = (0..if expression.is_some() { 1 } else { MOST_MAINS }).find(is_same).ok_or(
            "A link cannot carry this run, which depends on what earlier runs or inputs have left behind.",
        )?;
        let (moment, view) = (session.scene().moment(), Some(session.scene().perspective()));
        let picks = provenance.picks.into_iter().filter(|(at, _)| *at < moment.step).collect();
        Ok(Position { expression, main, picks, moment, frame: session.frame(), view })
    }
}

fn carry_out(session: &mut dyn Session, request: Request) {
    session.request(request);
    while session.poll(STRIDE).is_some() {}
}

/// The term, the heap, the variables and the use of chance at step 0 of the latest run.
fn first_state(session: &mut dyn Session) -> Option<serde_json::Value> {
    session.request(Request::Review(0));
    let mut state = None;
    while let Some(event) = session.poll(STRIDE) {
        if let Event::Reviewed = event {
            let scene = session.scene();
            state = serde_json::to_value(json::state(&*scene, true)).ok();
            state.as_mut()?["draws"] = scene.world().map(|world| world.draws).into();
        }
    }
    // Each input has a name of its own, which is no part of the run.
    state.as_mut()?.as_object_mut()?.remove("file");
    state
}
