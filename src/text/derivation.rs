//! Derivation trees.

use super::Text;
use crate::syntax::deep;

pub struct Derivation {
    /// `None` for a side condition.
    pub rule: Option<&'static str>,
    pub conclusion: Text,
    pub premises: Vec<Derivation>,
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
