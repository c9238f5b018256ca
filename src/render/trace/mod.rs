//! A run written one step at a time, within the limits on a trace.

mod lines;
mod page;
mod paper;

pub use lines::{Json, Plain};
pub use page::Page;
pub use paper::Paper;

use serde::Serialize;

use crate::calculus::options::{limit, too_many_steps};
use crate::calculus::{Ending, TEXT_BYTES};
use crate::render::state;
use crate::session::Scene;
use crate::syntax::Diagnostic;
use crate::text::Text;

/// The limits that hold unless `--max-steps` is given.
const MOST_STEPS: u64 = 100_000;
const MOST_MEGABYTES: usize = 100;

/// Laying terms out takes most of the time, and nobody reads this far. From here on, it is done only for short ones.
const READ_BYTES: usize = 10_000_000;
pub const SHORT_BYTES: usize = 1000;

/// A way to write traces. Each method returns the next part of the output.
pub trait Format {
    fn opening(&self) -> String {
        String::new()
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
        let whole = self.scene.whole(TEXT_BYTES, margin.len());
        whole.map_or_else(|| (state::term(self.scene), TEXT_BYTES), |term| (term.indented(margin), 0))
    }

    /// The same for a document, which far in shows only what is around the redex of a long term.
    pub fn figure(&self) -> (Text, usize) {
        let Some(longest) = self.far else { return self.term("") };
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
    step: Option<Step>,
    bytes: usize,
    longest: usize,
}

impl Tracer {
    /// The text for `scene`, which is one step past the last, and the ending if the trace stops there.
    pub fn write(
        &mut self,
        scene: &dyn Scene,
        format: &mut dyn Format,
        max_steps: Option<u64>,
    ) -> (String, Option<Ending>) {
        let far = (self.bytes > READ_BYTES).then_some(self.longest);
        let (written, spared) = format.moment(&Moment { scene, step: self.step.take(), far });
        self.bytes += written.len() + spared;
        self.longest = far.unwrap_or(self.longest.max(written.len() + spared));
        let ending = match (scene.next(), max_steps.unwrap_or(MOST_STEPS)) {
            (Err(ending), _) => Some(ending),
            (_, most) if scene.step() >= most => Some(Ending::Limit(too_many_steps(most))),
            (Ok(rule), _) => {
                self.step = Some(Step { rule, context: scene.context() });
                too_large(self.bytes, (MOST_MEGABYTES, " of trace"), max_steps)
            }
        };
        (written, ending)
    }
}

/// The limit of `megabytes` of `what`, if `bytes` are past it and `--max-steps` does not lift it.
pub fn too_large(bytes: usize, (megabytes, what): (usize, &str), max_steps: Option<u64>) -> Option<Ending> {
    (max_steps.is_none() && bytes > megabytes * 1_000_000)
        .then(|| Ending::Limit(limit(megabytes, ("megabyte", what), "max-steps")))
}
