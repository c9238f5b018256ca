//! Traces as text and as JSON.

use serde::Serialize;

use super::{Format, Moment, SHORT_BYTES, Step};
use crate::calculus::{JSON_BYTES, TEXT_BYTES};
use crate::render::json;
use crate::session::Values;
use crate::syntax::Diagnostic;
use crate::text::{Block, Style, text};

/// Nobody reads a longer term, and laying it out would take most of the time.
const MOST_LAID_OUT: usize = 5000;

#[derive(Default)]
pub struct Plain {
    last_length: usize,
}

impl Format for Plain {
    fn moment(&mut self, moment: &Moment) -> (String, usize) {
        let mut title = Style::Strong.of(format!("step {}", moment.scene.step()));
        if let Some(step) = &moment.step {
            let under = step.under().map(|rules| Style::Faint.of(format!(" {rules}")));
            title.append(text![" · ", Style::Rule.of(step.rule), under.unwrap_or_default()]);
        }
        let screen = moment.scene.screen();
        let most_laid_out = if moment.far.is_some() { SHORT_BYTES } else { MOST_LAID_OUT };
        let (written, spared) = if self.last_length > most_laid_out && !moment.states {
            let (term, elided) = moment.scene.flat(TEXT_BYTES);
            let title = screen.render(&Block::Text(title));
            (format!("{title}  {}\n", screen.spell(&term)), if elided { TEXT_BYTES } else { 0 })
        } else {
            let (term, spared) = moment.term("  ");
            (screen.render(&Block::Text(text![title, "\n", term])), spared)
        };
        self.last_length = written.len() + spared;
        let printed = (!moment.output.is_empty()).then(|| {
            screen.render(&Block::Text(text![
                Style::Faint.of("  ▸ "),
                "printed ",
                Style::Changed.of(format!("{:?}", moment.output))
            ]))
        });
        (written + &printed.unwrap_or_default(), spared)
    }
}

pub struct Json;

impl Format for Json {
    fn moment(&mut self, Moment { scene, step, states, output, .. }: &Moment) -> (String, usize) {
        let ((term, elided), step) = (scene.flat(JSON_BYTES), step.as_ref());
        let state = states.then(|| scene.with(Values::Exact).state(JSON_BYTES)).flatten();
        let state = state.map(|state| format!("⟨{term}, {}⟩", state.on_one_line()));
        let line = json::line(&Line { step: scene.step(), by: step, term, state, output, elided });
        (line + "\n", if elided { JSON_BYTES } else { 0 })
    }
}

#[derive(Serialize)]
struct Line<'a> {
    step: u64,
    #[serde(flatten)]
    by: Option<&'a Step>,
    term: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    state: Option<String>,
    #[serde(skip_serializing_if = "str::is_empty")]
    output: &'a str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    elided: bool,
}

pub struct Answer {
    pub arrow: &'static str,
    /// The step that was written last.
    pub last: Option<u64>,
}

impl Format for Answer {
    fn moment(&mut self, moment: &Moment) -> (String, usize) {
        let (scene, arrow) = (moment.scene, self.arrow);
        let lead = match (self.last.replace(scene.step()), &moment.step) {
            (Some(last), Some(step)) if last + 1 == scene.step() => format!("{arrow} [{}] ", step.rule),
            (Some(_), _) => format!("{arrow}* "),
            (None, _) => String::new(),
        };
        let (term, spared) = moment.term("    ");
        let mut term = term.unmarked();
        let written = if term.as_str().contains('\n') && !lead.is_empty() {
            text![lead, "\n", term]
        } else {
            text![lead, term.split_off(4)]
        };
        (scene.screen().render(&Block::Text(written)), spared)
    }

    fn ending(&mut self, _fault: Option<&Diagnostic>) -> String {
        self.last = None;
        String::new()
    }
}
