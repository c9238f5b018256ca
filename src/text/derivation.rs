//! Derivation trees, and how checkers and evaluators record them.

use super::Text;
use crate::syntax::deep;

pub struct Derivation {
    /// `None` for a side condition.
    pub rule: Option<&'static str>,
    pub conclusion: Text,
    pub premises: Vec<Derivation>,
}

/// The observer to which a judgement names each rule that it applies. The default one records nothing.
#[derive(Default)]
pub struct Proof {
    /// The premises so far of each unfinished rule, outermost first. Empty if nobody asked.
    open: Vec<Vec<Derivation>>,
}

impl Proof {
    pub fn recording() -> Self {
        Self { open: vec![Vec::new()] }
    }

    #[inline]
    pub fn is_recording(&self) -> bool {
        !self.open.is_empty()
    }

    /// Starts on the premises of a rule.
    #[inline]
    pub fn begin(&mut self) {
        if self.is_recording() {
            self.open.push(Vec::new());
        }
    }

    /// A side condition of the rule begun last.
    #[inline]
    pub fn given(&mut self, condition: impl FnOnce() -> Text) {
        if let Some(premises) = self.open.last_mut() {
            premises.push(Derivation::leaf(condition()));
        }
    }

    /// Ends the rule begun last.
    #[inline]
    pub fn conclude(&mut self, rule: &'static str, conclusion: impl FnOnce() -> Text) {
        if let Some(premises) = self.open.pop()
            && let Some(siblings) = self.open.last_mut()
        {
            siblings.push(Derivation { rule: Some(rule), conclusion: conclusion(), premises });
        }
    }

    pub fn finish(mut self) -> Option<Derivation> {
        self.open.pop()?.pop()
    }
}

impl Derivation {
    pub fn leaf(conclusion: Text) -> Self {
        Self { rule: None, conclusion, premises: Vec::new() }
    }
}

impl Drop for Derivation {
    fn drop(&mut self) {
        deep(|| self.premises.clear());
    }
}
