//! A stop, as the page draws it.

use super::Playground;
use super::heap::{MOST_OBJECTS, sight};
use super::messages::{Scene, pieces};
use crate::calculus::Perspective;
use crate::repl::{ASKING, without_flags};
use crate::session::Value;
use crate::syntax::Span;
use crate::text::{Screen, Style, Text, harmless};

const OUTPUT_BYTES: usize = 20_000;

/// The end of what a run has printed.
pub fn latest(output: &[u8]) -> String {
    harmless(&String::from_utf8_lossy(&output[output.len().saturating_sub(OUTPUT_BYTES)..])).into()
}

impl Playground {
    pub(super) fn scene(&mut self, term: Screen) -> Scene {
        let (glance, asks) = (self.repl.glance(term, MOST_OBJECTS), self.question.is_some());
        let prompt = if asks { ASKING.into() } else { self.repl.prompt() };
        let (owner, breakpoints, settings) = (self.owner(), self.dots(), self.repl.settings.unusual());
        let (session, opened) = (self.repl.session(), self.opened.as_ref());
        let lack = opened.filter(|_| owner.is_none()).and_then(|opened| opened.lack.clone());
        let scene = session.scene();
        let picture = sight(&*scene, &glance);
        let place = |span: &Span| opened?.document.place(span);
        let returned = glance.returned.as_ref().filter(|_| glance.perspective == Perspective::Program);
        // A literal is its own value, and what was returned has a mark of its own.
        let is_news = |(span, value): &&(Span, Value)| {
            glance.perspective == Perspective::Program
                && span.text() != value.text.as_str()
                && returned.is_none_or(|call| call.at.as_ref() != Some(span))
        };
        let values = glance.values.iter().filter(is_news);
        let values = values.filter_map(|(span, value)| Some((place(span)?, pieces(&value.text)))).collect();
        let returned = returned.and_then(|call| {
            Some((place(call.at.as_ref()?)?, call.value.as_ref().map(|value| pieces(&value.text))))
        });
        Scene {
            prompt,
            settings,
            owner,
            is_as_opened: opened.is_some_and(|opened| opened.course == session.course()),
            course: session.course(),
            moment: scene.moment(),
            view: glance.perspective,
            panels: glance.panels,
            frame: glance.frame,
            headline: pieces(&glance.headline),
            title: pieces(&glance.term.title.styled(Style::Faint).split_off("term".len())),
            term: pieces(&Text::join(glance.term.lines.into_iter().map(|mut line| line.split_off(2)), "\n")),
            place: glance.place.as_ref().and_then(place),
            values,
            returned,
            rule: glance.rule.map(|(card, why)| (card.name, without_flags(card.meaning), (&why).into())),
            fault: glance.fault.map(|fault| fault.message.clone()).or(lack),
            output: latest(scene.output()),
            asks,
            streams: opened.map(|opened| opened.streams).unwrap_or_default(),
            lines_read: scene.world().map_or(0, |world| world.read.lines),
            is_random: session.options().seed.is_none() && scene.world().is_some_and(|world| world.draws > 0),
            has_heap: scene.addresses().is_some(),
            picture,
            breakpoints,
        }
    }
}
