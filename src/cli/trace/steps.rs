//! A run taken one step at a time, within the limits on a trace, and what a format is told of it.

use std::io::{self, Write};

use crate::calculus::{Change, Ending, Engine, Language, Machine};
use crate::drive;
use crate::options::limit;
use crate::render::Text;
use crate::syntax::Diagnostic;
use crate::view::{TEXT_BYTES, View};

/// The limits that hold unless `--max-steps` is given.
const MOST_STEPS: u64 = 100_000;
const MOST_MEGABYTES: usize = 100;

/// Laying terms out takes most of the time, and nobody reads this far. From here on, it is done only for short ones.
const READ_BYTES: usize = 10_000_000;
pub const SHORT_BYTES: usize = 1000;

/// A way to write traces. Each method returns the next part of the output.
pub trait Format<L: Language> {
    fn opening(&self) -> String {
        String::new()
    }

    /// With the bytes that were left out of it. Finding that a term is too long takes as long as writing it.
    fn moment(&mut self, moment: &Moment<L>) -> (String, usize);

    /// After the last moment of each run. One without a fault has ended in a value.
    fn ending(&mut self, _fault: Option<&Diagnostic>) -> String {
        String::new()
    }

    fn closing(&mut self) -> String {
        String::new()
    }
}

/// A state of the run, and the step that led to it.
pub struct Moment<'a, L: Language> {
    pub view: &'a View<'a, L>,
    pub engine: &'a dyn Engine<L>,
    /// The engine again, if it is the machine.
    pub machine: Option<&'a L::Machine>,
    pub step: Option<Step>,
    /// Once the trace has passed [`READ_BYTES`], the most that a moment took until then.
    pub far: Option<usize>,
}

/// The rule at the redex, and the congruence rules around it.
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

impl<L: Language> Moment<'_, L> {
    /// The term after `margin` with its redex marked, and the bytes that eliding it saved.
    pub fn term(&self, margin: &str) -> (Text, usize) {
        let whole = self.view.whole(self.engine, TEXT_BYTES, margin.len());
        whole.map_or_else(|| (self.view.stop(self.engine), TEXT_BYTES), |term| (term.indented(margin), 0))
    }

    /// The same for a document, which far in shows only what is around the redex of a long term.
    pub fn figure(&self) -> (Text, usize) {
        let Some(longest) = self.far else { return self.term("") };
        // Measuring the term would be as slow as writing it, so its length is judged by earlier ones and by its depth.
        let depth = self.step.as_ref().map_or(0, |step| step.context.len());
        let length = longest.max(20 * SHORT_BYTES).max(8 * depth);
        let whole = self.view.whole(self.engine, SHORT_BYTES, 0);
        whole.map_or_else(|| (self.view.stop(self.engine), length), |term| (term, 0))
    }

    /// What the step did to the heap and the variables. Only the machine keeps track of that.
    pub fn changes(&self) -> Vec<Change<L::Term>> {
        self.machine.and_then(Machine::last).map(|last| last.changes).unwrap_or_default()
    }
}

pub enum Runner<'a, L: Language> {
    Machine(&'a mut L::Machine),
    Literal(Box<dyn Engine<L>>),
}

impl<L: Language> Runner<'_, L> {
    pub fn machine(&self) -> Option<&L::Machine> {
        if let Self::Machine(machine) = self { Some(machine) } else { None }
    }

    pub fn write(
        &mut self,
        view: &View<L>,
        format: &mut impl Format<L>,
        max_steps: Option<u64>,
        out: &mut impl Write,
    ) -> io::Result<Ending> {
        let (mut step, mut bytes, mut longest) = (None, 0, 0);
        loop {
            let engine: &dyn Engine<L> = match &*self {
                Self::Machine(machine) => &**machine,
                Self::Literal(literal) => &**literal,
            };
            let far = (bytes > READ_BYTES).then_some(longest);
            let (written, spared) =
                format.moment(&Moment { view, engine, machine: self.machine(), step, far });
            out.write_all(written.as_bytes())?;
            bytes += written.len() + spared;
            longest = far.unwrap_or(longest.max(written.len() + spared));
            let ending = drive::ending(engine, max_steps.or(Some(MOST_STEPS)));
            if let Some(ending) =
                ending.or_else(|| too_large(bytes, (MOST_MEGABYTES, " of trace"), max_steps))
            {
                return Ok(ending);
            }
            step = engine.next().ok().map(|rule| Step { rule, context: engine.context() });
            match self {
                Self::Machine(machine) => machine.advance(1),
                Self::Literal(literal) => literal.advance(1),
            }
        }
    }
}

/// The limit of `megabytes` of `what`, if `bytes` are past it and `--max-steps` does not lift it.
pub fn too_large(bytes: usize, (megabytes, what): (usize, &str), max_steps: Option<u64>) -> Option<Ending> {
    (max_steps.is_none() && bytes > megabytes * 1_000_000)
        .then(|| Ending::Limit(limit(megabytes, ("megabyte", what), "max-steps")))
}
