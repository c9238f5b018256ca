//! Traces as text and as JSON.

use serde_json::json;

use super::steps::{Format, Moment, SHORT_BYTES};
use crate::calculus::Language;
use crate::json;
use crate::render::{Block, Style, text};
use crate::view::{JSON_BYTES, TEXT_BYTES};

/// Nobody reads a longer term, and laying it out would take most of the time.
const MOST_LAID_OUT: usize = 5000;

#[derive(Default)]
pub struct Plain {
    last_length: usize,
}

impl<L: Language> Format<L> for Plain {
    fn moment(&mut self, moment: &Moment<L>) -> (String, usize) {
        let mut title = Style::Strong.of(format!("step {}", moment.engine.steps()));
        if let Some(step) = &moment.step {
            let under = step.under().map(|rules| Style::Faint.of(format!(" {rules}")));
            title.append(text![" · ", Style::Rule.of(step.rule), under.unwrap_or_default()]);
        }
        let screen = moment.view.screen;
        let most_laid_out = if moment.far.is_some() { SHORT_BYTES } else { MOST_LAID_OUT };
        let (written, spared) = if self.last_length > most_laid_out {
            let (term, elided) = moment.view.exact_state(moment.engine, TEXT_BYTES);
            let title = screen.render(&Block::Text(title));
            (format!("{title}  {}\n", screen.spell(&term)), if elided { TEXT_BYTES } else { 0 })
        } else {
            let (term, spared) = moment.term("  ");
            (screen.render(&Block::Text(text![title, "\n", term])), spared)
        };
        self.last_length = written.len() + spared;
        (written, spared)
    }
}

pub struct Json;

impl<L: Language> Format<L> for Json {
    fn moment(&mut self, Moment { view, engine, step, .. }: &Moment<L>) -> (String, usize) {
        let (term, elided) = view.exact_state(*engine, JSON_BYTES);
        let line = json::present(json!({
            "step": engine.steps(),
            "rule": step.as_ref().map(|step| step.rule),
            "context": step.as_ref().map(|step| &step.context),
            "term": term,
            "elided": elided.then_some(true),
        }));
        (format!("{line}\n"), if elided { JSON_BYTES } else { 0 })
    }
}
