//! Traces as text and as JSON.

use serde_json::json;

use super::steps::{Format, Moment};
use crate::calculus::Language;
use crate::json;
use crate::render::{Block, Style, text};
use crate::view::JSON_BYTES;

pub struct Plain;

impl<L: Language> Format<L> for Plain {
    fn moment(&mut self, moment: &Moment<L>) -> (String, usize) {
        let mut title = Style::Strong.of(format!("step {}", moment.engine.steps()));
        if let Some(step) = &moment.step {
            let under = step.under().map(|rules| Style::Faint.of(format!(" {rules}")));
            title.append(text![" · ", Style::Rule.of(step.rule), under.unwrap_or_default()]);
        }
        let (term, spared) = moment.term("  ");
        (moment.view.screen.render(&Block::Text(text![title, "\n", term])), spared)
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
