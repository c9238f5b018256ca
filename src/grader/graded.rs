//! What grading an answer finds, and the points for it.

use crate::calculus::choice;
use crate::syntax::{Diagnostic, Span};

choice!(
/// What an exercise asks for.
Kind {
    Reduction "reduction" "The steps of the term, to the end",
    Typing "typing" "The derivation of the term's type",
    Big "big" "The derivation of Jinja's big step",
    IllTyped "ill-typed" "The typing derivation, as far as the premise that fails",
    Step "step" "The derivation of the first small step",
});

choice!(
/// From the best to the worst.
Verdict {
    Correct "correct" "",
    Incomplete "incomplete" "",
    WrongRule "wrong-rule" "",
    Skips "skips" "",
    Undecided "undecided" "",
    Wrong "wrong" "",
});

choice!(Outcome {
    Correct "correct" "",
    Wrong "wrong" "",
    Unfinished "unfinished" "",
    Undecided "undecided" "",
    Rejected "rejected" "",
});

pub struct Graded {
    pub outcome: Outcome,
    pub steps: Vec<Step>,
    /// Why it is rejected or unfinished.
    pub faults: Vec<Diagnostic>,
    /// How many steps the right answer has.
    due: u64,
}

/// A step of a reduction, or a node of a derivation.
pub struct Step {
    pub line: usize,
    pub verdict: Verdict,
    /// That of the right step, if that is a single one.
    pub rule: Option<&'static str>,
    /// The term that the right step gives, or the right judgement.
    pub expected: Option<String>,
    pub mistake: Option<Diagnostic>,
    /// How many steps of the right answer it stands for.
    pub(super) weight: u64,
}

impl Verdict {
    pub fn is_mistake(self) -> bool {
        !matches!(self, Self::Correct | Self::Undecided)
    }
}

impl Step {
    pub(super) fn of(span: &Span, verdict: Verdict, mistake: Option<Diagnostic>) -> Self {
        Self { line: span.line(), verdict, rule: None, expected: None, mistake, weight: 1 }
    }

    /// With what it lacks under the policy. A forbidden `->*` earns nothing, whatever else is true of it.
    pub(super) fn lacking(self, unmet: Option<(Verdict, Diagnostic)>) -> Self {
        match unmet.filter(|(verdict, _)| self.verdict == Verdict::Correct || *verdict == Verdict::Skips) {
            Some((verdict, mistake)) => Self { verdict, mistake: Some(mistake), ..self },
            None => self,
        }
    }

    pub fn is_right_side_condition(&self) -> bool {
        self.verdict == Verdict::Correct && self.weight == 0 && self.expected.is_none()
    }
}

impl Graded {
    pub(super) fn new(steps: Vec<Step>, due: u64, unfinished: Option<Diagnostic>) -> Self {
        let outcome = match unfinished {
            _ if steps.iter().any(|step| step.verdict.is_mistake()) => Outcome::Wrong,
            _ if steps.iter().any(|step| step.verdict == Verdict::Undecided) => Outcome::Undecided,
            Some(_) => Outcome::Unfinished,
            None => Outcome::Correct,
        };
        Self { outcome, steps, faults: unfinished.into_iter().collect(), due }
    }

    pub fn rejected(faults: Vec<Diagnostic>) -> Self {
        Self { outcome: Outcome::Rejected, steps: Vec::new(), faults, due: 1 }
    }

    pub fn mistakes(&self) -> impl Iterator<Item = &Diagnostic> {
        self.steps.iter().filter_map(|step| step.mistake.as_ref()).chain(&self.faults)
    }

    /// From 0 to 10, in tenths. Only a correct answer has 10.
    pub fn points(&self) -> f64 {
        let halves = |step: &Step| match step.verdict {
            Verdict::Correct => 2 * step.weight,
            Verdict::Incomplete | Verdict::WrongRule => step.weight,
            Verdict::Skips | Verdict::Undecided | Verdict::Wrong => 0,
        };
        let written: u64 = self.steps.iter().map(|step| step.weight).sum();
        let tenths = 50 * self.steps.iter().map(halves).sum::<u64>() / written.max(self.due).max(1);
        if self.outcome == Outcome::Correct { 10.0 } else { tenths.min(99) as f64 / 10.0 }
    }
}
