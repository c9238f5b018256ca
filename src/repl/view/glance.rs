//! The view as data, for a front end that draws its own panels.

use crate::calculus::Choice;
use rustc_hash::FxHashSet;

use super::Pane;
use crate::calculus::{Ending, Local, Part, RuleCard};
use crate::render::panels::Panel;
use crate::render::state;
use crate::repl::Repl;
use crate::session::{Event, Request, Value, Values};
use crate::syntax::{Diagnostic, Span};
use crate::text::{Derivation, Screen, Style, Text};

const MOST_CALLS: usize = 30;

pub struct Glance {
    /// Empty without a run.
    pub headline: Text,
    pub term: Panel,
    pub place: Option<Span>,
    /// That of the next step, unless a quiz hides it.
    pub rule: Option<(&'static RuleCard, Derivation)>,
    /// Why the run has ended without a value.
    pub fault: Option<Diagnostic>,
    /// From the chosen call outwards, each with whether it has changed. The static fields come last.
    pub variables: Vec<(Local<Value>, bool)>,
    /// Those that are most worth showing.
    pub objects: Vec<usize>,
    pub changed: FxHashSet<Part>,
}

impl Repl {
    /// With a term that fits `screen`, and at most so many `objects`.
    pub fn glance(&mut self, screen: Screen, objects: usize) -> Glance {
        let Self { session, view, settings, .. } = self;
        session.lay_out_for(screen, settings.annotations);
        (view.is_quiz, view.shows_states) = (settings.quiz, settings.states);
        let now = (session.course(), session.scene().step());
        let last = view.glanced.replace(now);
        if last != Some(now) && !view.is_on() {
            if last.is_none_or(|(course, _)| course != now.0) {
                view.forget();
            }
            view.marks.update(&mut **session);
        }
        let next =
            session.scene().next().ok().filter(|_| !settings.quiz && session.is_paused() == Some(true));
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
        let (calls, ending) = (painter.variables(scene, MOST_CALLS), scene.next().err().filter(|_| has_run));
        let mut term =
            Panel { title: Style::Strong.of(Pane::Term.word()), lines: Vec::new(), width: screen.width };
        let headline = match &ending {
            _ if !has_run => Text::default(),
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
            headline,
            term,
            rule,
            place: scene
                .place(frame)
                .filter(|_| has_run && !matches!(ending, Some(Ending::Value)))
                .map(|place| if settings.quiz { place.mark_at_start() } else { place }),
            fault: ending.and_then(|ending| state::fault_in(scene, &ending)),
            objects: painter.chosen(scene.addresses().unwrap_or_default(), &calls, objects),
            variables: calls
                .into_iter()
                .flatten()
                .map(|local| (view.marks.has_changed(&local), local))
                .map(|(has_changed, local)| (local, has_changed))
                .collect(),
            changed: view.marks.heap.clone(),
        }
    }
}
