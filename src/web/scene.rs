//! A stop, as the page draws it.

use std::path::Path;

use super::messages::{Heap, Scene, offsets, pieces};
use super::{MOST_OBJECTS, Playground};
use crate::calculus::{Trap, is_index};
use crate::render::html::{Variable, Write};
use crate::session;
use crate::syntax::{Name, shown_path};
use crate::text::{Screen, Style, Text, harmless};

const OUTPUT_BYTES: usize = 20_000;

impl Playground {
    pub(super) fn scene(&mut self, term: Screen) -> Scene {
        let (glance, prompt) = (self.repl.glance(term, MOST_OBJECTS), self.repl.prompt());
        let (session, document) = (self.repl.session(), self.document.as_ref());
        let is_own =
            |source: &str| document.is_some_and(|document| source == shown_path(Path::new(&document.name)));
        let line = |marker: session::Marker| match marker.trap {
            Trap::Line { source, line } if is_own(&source) => Some((marker.number, line)),
            _ => None,
        };
        let (scene, field) =
            (
                session.scene(),
                |name: Name| if is_index(name) { format!("[{name}]") } else { name.to_string() },
            );
        let output = &scene.output()[scene.output().len().saturating_sub(OUTPUT_BYTES)..];
        Scene {
            prompt,
            choices: session.options().into(),
            course: session.course(),
            step: scene.step(),
            headline: pieces(&glance.headline),
            title: pieces(&glance.term.title.styled(Style::Faint).split_off("term".len())),
            term: pieces(&Text::join(glance.term.lines.into_iter().map(|mut line| line.split_off(2)), "\n")),
            place: glance
                .place
                .filter(|place| {
                    is_own(&place.source.name)
                        && document.is_some_and(|document| document.text == place.source.text)
                })
                .as_ref()
                .map(offsets),
            rule: glance.rule.map(|(card, why)| (card.name, card.meaning, (&why).into())),
            fault: glance.fault.map(|fault| fault.message.clone()),
            variables: Variable::all(glance.variables),
            output: harmless(&String::from_utf8_lossy(output)).into(),
            heap: scene.addresses().map(|all| Heap {
                objects: glance
                    .objects
                    .iter()
                    .filter_map(|address| Write::whole(&*scene, *address))
                    .collect(),
                total: all.len(),
                changed: glance
                    .changed
                    .iter()
                    .map(|(address, part)| (*address, part.map(|(name, _)| field(name))))
                    .collect(),
                term: Some(scene.flat(20_000)).filter(|(_, is_elided)| !is_elided).map(|(term, _)| term),
            }),
            breakpoints: session.breakpoints().into_iter().filter_map(line).collect(),
        }
    }
}
