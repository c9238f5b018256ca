//! The view as data, for a front end that draws its own panels.

use rustc_hash::FxHashSet;

use super::Pane;
use crate::calculus::{Choice, Ending, Object, Part, Perspective, Returned, RuleCard};
use crate::render::overview::{self, Shown};
use crate::render::panels::Panel;
use crate::render::state;
use crate::repl::Repl;
use crate::session::{Event, Request, Value, Values};
use crate::syntax::{Diagnostic, Span};
use crate::text::{Derivation, Screen, Style, Text};

const MOST_CALLS: usize = 24;
const MOST_CELLS: usize = 40;

pub struct Glance {
    pub perspective: Perspective,
    /// The names of those that `:view` has chosen. `None` leaves them to the perspective.
    pub panels: Option<Vec<&'static str>>,
    /// Empty without a run.
    pub headline: Text,
    pub term: Panel,
    pub place: Option<Span>,
    /// The parts of the expression there that have their values already.
    pub values: Vec<(Span, Value)>,
    pub returned: Option<Returned<Value>>,
    /// That of the next step, unless a quiz or the perspective hides it.
    pub rule: Option<(&'static RuleCard, Derivation)>,
    /// Why the run has ended without a value.
    pub fault: Option<Diagnostic>,
    /// The chosen call.
    pub frame: usize,
    pub calls: Vec<Shown>,
    /// Those that are most worth showing, by their addresses. The cells of a long array may have gaps.
    pub objects: Vec<(usize, Object<Value>)>,
    pub has_more_objects: bool,
    pub changed: FxHashSet<Part>,
}

impl Repl {
    pub fn choose_perspective(&mut self, perspective: Perspective) {
        self.view.choose(perspective);
        self.session.speak_as(Some(perspective));
    }

    /// With a term that fits `screen`, and at most so many `objects`.
    pub fn glance(&mut self, screen: Screen, objects: usize) -> Glance {
        let Self { session, view, settings, host, .. } = self;
        session.lay_out_for(screen, settings.annotations);
        (view.is_quiz, view.shows_states) = (settings.quiz, settings.states);
        session.speak_as(view.perspective(host.editor().is_some()));
        let (now, perspective) =
            ((session.course(), session.scene().moment()), session.scene().perspective());
        let last = view.glanced.replace(now);
        if last != Some(now) && !view.is_on {
            if last.is_none_or(|(course, _)| course != now.0) {
                view.forget();
            }
            view.marks.update(&mut **session);
        }
        let shows_rule =
            perspective == Perspective::Calculus && !settings.quiz && session.is_paused() == Some(true);
        let next = session.scene().next().ok().filter(|_| shows_rule);
        let card = next.and_then(|rule| {
            session.about().rules.iter().find(|card| card.kind.names_a_step() && card.name == rule)
        });
        let rule = card.and_then(|card| {
            session.request(Request::Why);
            let explained =
                |event| if let Event::Explained(derivation, _) = event { derivation } else { None };
            Some((card, std::iter::from_fn(|| session.poll(1)).filter_map(explained).last()?))
        });

        let (scene, frame, has_run) = (&*session.scene(), session.frame(), now.0.is_some());
        let mut painter = view.painter(scene, session.about(), frame, &view.marks);
        let calls = overview::calls(scene, frame, MOST_CALLS, &|local| view.marks.has_changed(local));
        let (addresses, has_more_objects) =
            overview::objects(scene, &calls, frame, &view.marks.heap, objects);
        let object = |at| {
            Some((at, scene.object_around(at, &state::changed_cells(&view.marks.heap, at), MOST_CELLS)?))
        };
        let ending = scene.next().err().filter(|_| has_run);
        let mut term =
            Panel { title: Style::Strong.of(Pane::Term.word()), lines: Vec::new(), width: screen.width };
        let headline = match &ending {
            _ if !has_run => Text::default(),
            _ if perspective == Perspective::Program => view.headline(scene, frame),
            Some(Ending::Value | Ending::Exception(_)) => {
                term.lines = scene.with(Values::large(screen)).result().text.indented("  ").lines();
                Style::Strong.of(format!("step {}", scene.step()))
            }
            _ => {
                term = painter.paint(Pane::Term, screen.width, screen.height);
                view.headline(scene, frame)
            }
        };
        Glance {
            perspective,
            panels: view.panes.as_ref().map(|panes| panes.iter().map(|pane| pane.word()).collect()),
            values: scene.operands(frame),
            returned: scene.returned(),
            frame,
            headline,
            term,
            rule,
            place: scene
                .place(frame)
                .filter(|_| has_run && (scene.depth() > 0 || !matches!(ending, Some(Ending::Value))))
                .map(|place| if settings.quiz { place.mark_at_start() } else { place }),
            fault: ending.and_then(|ending| state::fault_in(scene, &ending)),
            objects: addresses.into_iter().filter_map(object).collect(),
            has_more_objects,
            calls,
            changed: view.marks.heap.clone(),
        }
    }
}
