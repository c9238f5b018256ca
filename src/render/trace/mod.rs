//! A run written one step at a time, within the limits on a trace.

mod lines;
mod page;
mod paper;

use super::{dot, html, latex};
use crate::calculus::options::too_large;
use crate::calculus::{About, Change, choice};
use crate::session::Value;
use crate::text::Screen;
pub use lines::Plain;
use lines::{Answer, Json};
use page::Page;
use paper::Paper;

use serde::Serialize;

use crate::calculus::options::too_many_steps;
use crate::calculus::{Ending, TEXT_BYTES};
use crate::render::state;
use crate::session::Scene;
use crate::syntax::{Diagnostic, count};
use crate::text::Text;

/// The limits that hold unless `--max-steps` is given.
const MOST_STEPS: u64 = 100_000;
const MOST_MEGABYTES: usize = 100;

/// Laying terms out takes most of the time, and nobody reads this far. From here on, it is done only for short ones.
const READ_BYTES: usize = 10_000_000;
pub const SHORT_BYTES: usize = 1000;

choice!(#[derive(Default)] Form {
    #[default] Text "text" "",
    Json "json" "One object on each line",
    Latex "latex" "A document for pdflatex",
    Html "html" "One web page that steps through the run, and draws the heap",
    Dot "dot" "For Graphviz: every way in which the term reduces",
    Answer "answer" "With arrows, as `jstep grade` reads it",
});

impl Form {
    /// What terms are laid out for. A document is the same from any `terminal`.
    pub fn screen(self, terminal: Screen) -> Screen {
        let document = |width| Screen { width, ..Screen::PLAIN };
        match self {
            Self::Text | Self::Json => terminal,
            Self::Answer => Screen { ascii: terminal.ascii, ..Screen::PLAIN },
            Self::Latex => document(latex::TRACE_COLUMNS),
            Self::Html => document(html::COLUMNS),
            Self::Dot => document(dot::COLUMNS),
        }
    }

    /// Whether its terms show all annotations.
    pub fn is_explicit(self) -> bool {
        self == Self::Json
    }

    /// `None` for a graph, which is not written step by step.
    pub fn format(self, title: String, about: &'static About) -> Option<Box<dyn Format>> {
        Some(match self {
            Self::Text => Box::new(Plain::default()),
            Self::Json => Box::new(Json),
            Self::Latex => Box::new(Paper { title }),
            Self::Html => Box::new(Page::new(title, about)),
            Self::Answer => Box::new(Answer { arrow: about.arrow, last: None }),
            Self::Dot => return None,
        })
    }
}

/// Which steps a trace shows, and how much of each. The first and the last are always among them.
#[derive(Clone, Default, PartialEq)]
pub struct Selection {
    pub from: u64,
    pub to: Option<u64>,
    pub skipped: Vec<&'static str>,
    pub by_line: bool,
    /// Whether each is `⟨e, (h, l)⟩`.
    pub states: bool,
}

/// A way to write traces. Each method returns the next part of the output.
pub trait Format {
    fn opening(&self) -> String {
        String::new()
    }

    fn shows_changes(&self) -> bool {
        false
    }

    /// With the bytes that were left out of it. Finding that a term is too long takes as long as writing it.
    fn moment(&mut self, moment: &Moment) -> (String, usize);

    /// After the last moment of each run. One without a fault has ended in a value.
    fn ending(&mut self, _fault: Option<&Diagnostic>) -> String {
        String::new()
    }

    fn closing(&mut self) -> String {
        String::new()
    }
}

/// A state of the run, and the step that led to it.
pub struct Moment<'a> {
    pub scene: &'a dyn Scene,
    pub step: Option<Step>,
    /// What has changed since the last moment that was shown.
    pub changes: Vec<Change<Value>>,
    /// What was printed since then.
    pub output: String,
    pub states: bool,
    /// Once the trace has passed [`READ_BYTES`], the most that a moment took until then.
    pub far: Option<usize>,
}

/// The rule at the redex, and the congruence rules around it.
#[derive(Serialize)]
pub struct Step {
    pub rule: &'static str,
    pub context: Vec<&'static str>,
}

impl Step {
    /// The innermost congruence rules, if there are any.
    pub fn under(&self) -> Option<String> {
        const MOST_RULES: usize = 6;
        let (outer, inner) = self.context.split_at(self.context.len().saturating_sub(MOST_RULES));
        let more = if outer.is_empty() { "" } else { "…, " };
        (!inner.is_empty()).then(|| format!("under {more}{}", inner.join(", ")))
    }
}

impl Moment<'_> {
    /// The term after `margin` with its redex marked, and the bytes that eliding it saved.
    pub fn term(&self, margin: &str) -> (Text, usize) {
        if self.states {
            return (state::configuration(self.scene, margin.len()).indented(margin), 0);
        }
        let whole = self.scene.whole(TEXT_BYTES, margin.len());
        whole.map_or_else(|| (state::term(self.scene), TEXT_BYTES), |term| (term.indented(margin), 0))
    }

    /// The same for a document, which far in shows only what is around the redex of a long term.
    pub fn figure(&self) -> (Text, usize) {
        let Some(longest) = self.far.filter(|_| !self.states) else { return self.term("") };
        // Measuring the term would be as slow as writing it, so its length is judged by earlier ones and by its depth.
        let depth = self.step.as_ref().map_or(0, |step| step.context.len());
        let length = longest.max(20 * SHORT_BYTES).max(8 * depth);
        let whole = self.scene.whole(SHORT_BYTES, 0);
        whole.map_or_else(|| (state::term(self.scene), length), |term| (term, 0))
    }
}

/// The trace of one run so far.
#[derive(Default)]
pub struct Tracer {
    selection: Selection,
    step: Option<Step>,
    changes: Vec<Change<Value>>,
    shown: u64,
    printed: usize,
    bytes: usize,
    longest: usize,
}

/// Why a trace stops.
pub enum Halt {
    /// At the last step that was asked for.
    Enough,
    Ended(Ending),
}

impl Tracer {
    /// Its first scene is to be at this step, which tells how the first one to be shown came about.
    pub fn new(selection: &Selection) -> (Self, u64) {
        (Self { selection: selection.clone(), ..Self::default() }, selection.from.saturating_sub(1))
    }

    /// The text for `scene`, which is one step past the last, and why the trace stops there if it does.
    pub fn write(
        &mut self,
        scene: &dyn Scene,
        format: &mut dyn Format,
        max_steps: Option<u64>,
    ) -> (String, Option<Halt>) {
        /// Unless `--max-steps` is given. The steps that are left out take time too.
        const MOST_PASSED: u64 = 20 * MOST_STEPS;
        let Selection { from, to, ref skipped, by_line, states } = self.selection;
        let (here, next) = (scene.step(), scene.next());
        let most = max_steps.unwrap_or(if self.shown >= MOST_STEPS {
            here
        } else {
            from.saturating_add(MOST_PASSED)
        });
        let mut halt = match &next {
            Err(ending) => Some(Halt::Ended(ending.clone())),
            _ if to == Some(here) => Some(Halt::Enough),
            _ => (here >= most).then(|| Halt::Ended(Ending::Limit(too_many_steps(most)))),
        };
        if here >= from && format.shows_changes() {
            self.changes.extend(scene.changes());
        }
        let step = self.step.take();
        let is_chosen = step.as_ref().is_some_and(|step| !skipped.contains(&step.rule))
            && (!by_line || scene.is_at_line());
        if here < from {
            self.printed = scene.output().len();
        }
        let mut text = String::new();
        if here == from || here > from && (is_chosen || halt.is_some()) {
            let (far, changes) =
                ((self.bytes > READ_BYTES).then_some(self.longest), std::mem::take(&mut self.changes));
            let output = String::from_utf8_lossy(
                &scene.output()[std::mem::replace(&mut self.printed, scene.output().len())..],
            )
            .into();
            let spared;
            (text, spared) = format.moment(&Moment { scene, step, changes, output, states, far });
            (self.shown, self.bytes) = (self.shown + 1, self.bytes + text.len() + spared);
            self.longest = far.unwrap_or(self.longest.max(text.len() + spared));
            halt = halt
                .or_else(|| too_large(self.bytes, (MOST_MEGABYTES, " of trace"), max_steps).map(Halt::Ended));
        }
        self.step = next.ok().map(|rule| Step { rule, context: scene.context() });
        (text, halt)
    }
}

impl Selection {
    /// Why it has no step of a run that has come to `last` and no further.
    pub fn fault(&self, last: u64) -> Option<Diagnostic> {
        let error = |message: String| {
            Diagnostic::usage(message).help("without `--from` and `--to`, the trace has all the steps")
        };
        match self.to {
            Some(to) if to < self.from => {
                Some(error(format!("there are no steps from {} to {to}", self.from)))
            }
            _ => (last < self.from).then(|| {
                error(format!("there is no step {}: the run ends after {}", self.from, count(last, "step")))
            }),
        }
    }
}
