//! Derivation trees: how the checkers and evaluators record them, and how the terminal draws them.

use super::{Screen, Style, Text, text};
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

    /// As an inference tree if that fits the screen, else as an outline.
    pub fn draw(&self, screen: &Screen) -> Text {
        let mut lines = self.tree(screen, screen.width.saturating_sub(2)).unwrap_or_default();
        if lines.is_empty() {
            self.outline(screen, &Text::default(), ["", ""], &mut lines);
        }
        Text::join(lines, "\n").indented("  ")
    }

    /// The lines of the tree from the top, all of one width, if that is at most `room`.
    fn tree(&self, screen: &Screen, room: usize) -> Option<Vec<Text>> {
        let conclusion = screen.spell_text(&self.conclusion);
        let Some(rule) = self.rule else { return (conclusion.width() <= room).then(|| vec![conclusion]) };
        let label = text![" ", Style::Rule.of(rule)];
        if conclusion.width() + label.width() > room {
            return None;
        }
        let premises: Vec<Vec<Text>> =
            self.premises.iter().map(|premise| deep(|| premise.tree(screen, room))).collect::<Option<_>>()?;
        let mut lines = beside(&premises);
        if width(&lines) > room || (premises.len() > 1 && width(&lines) + label.width() > room) {
            // As on the slides, premises may stand above each other, if at most one is a tree itself.
            let (trees, conditions): (Vec<_>, Vec<_>) =
                premises.into_iter().partition(|lines| lines.len() > 1);
            lines = (trees.len() <= 1).then(|| [trees.concat(), conditions.concat()].concat())?;
        }
        // The bar spans the conclusions of the premises, not the labels of their rules.
        let ink = |line: &Text| line.to_string().trim_end().chars().count();
        let above =
            lines.iter().rev().take_while(|line| line.pieces().iter().all(|p| p.style != Style::Rule));
        let bar = above.map(ink).max().unwrap_or(0).max(conclusion.width());
        lines.push(text![Style::Faint.of(screen.spell("─").repeat(bar)), label]);
        lines.push(conclusion);
        (width(&lines) <= room).then_some(lines)
    }

    /// `branch` leads to this node, and to the lines under it.
    fn outline(&self, screen: &Screen, margin: &Text, branch: [&str; 2], lines: &mut Vec<Text>) {
        let rule = self.rule.map(|rule| text![Style::Rule.of(rule), "  "]).unwrap_or_default();
        lines.push(text![margin, Style::Faint.of(branch[0]), rule, &self.conclusion]);
        // A chain of single premises, and a tree past half the screen, stop moving right.
        let deep_enough = margin.width() > screen.width / 2;
        let margin = if deep_enough { margin.clone() } else { text![margin, Style::Faint.of(branch[1])] };
        for (index, premise) in self.premises.iter().enumerate() {
            let branch = if index + 1 < self.premises.len() { ["├ ", "│ "] } else { ["└ ", "  "] };
            deep(|| premise.outline(screen, &margin, branch, lines));
        }
    }
}

impl Drop for Derivation {
    fn drop(&mut self) {
        deep(|| self.premises.clear());
    }
}

fn width(lines: &[Text]) -> usize {
    lines.iter().map(Text::width).max().unwrap_or(0)
}

/// Sets blocks of lines side by side, level at the bottom.
fn beside(blocks: &[Vec<Text>]) -> Vec<Text> {
    let height = blocks.iter().map(Vec::len).max().unwrap_or(0);
    let mut lines = vec![Text::default(); height];
    let mut left = 0;
    for block in blocks {
        for (line, part) in lines[height - block.len()..].iter_mut().zip(block) {
            let gap = " ".repeat(left - line.width());
            line.append(text![gap, part]);
        }
        left += width(block) + 3;
    }
    lines
}
