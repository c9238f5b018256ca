//! Derivation trees as the terminal draws them.

use crate::syntax::deep;
use crate::text::{Derivation, Screen, Style, Text, text};

const MOST_TREE_NODES: usize = 150;

impl Derivation {
    fn nodes(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || waiting.pop().inspect(|next| waiting.extend(&next.premises)))
    }

    /// As an inference tree if that fits the screen, else as an outline.
    pub fn draw(&self, screen: &Screen) -> Text {
        let room = screen.width.saturating_sub(2);
        // A tree of many screens is read from the wrong end.
        let mut styles = [false, true].into_iter().filter(|_| self.nodes().nth(MOST_TREE_NODES).is_none());
        let tree = styles.find_map(|narrow| self.tree(screen, room, narrow));
        tree.map_or_else(|| self.as_outline(screen), |figure| Text::join(figure.lines, "\n")).indented("  ")
    }

    pub fn as_outline(&self, screen: &Screen) -> Text {
        let mut lines = Vec::new();
        self.outline(screen, &Text::default(), ["", ""], &mut lines);
        Text::join(lines, "\n")
    }

    /// As `grade` reads it: a judgement on each line, and its premises indented below it.
    pub fn as_answer(&self) -> String {
        let (mut lines, mut waiting) = (Vec::new(), vec![(0, self)]);
        while let Some((depth, node)) = waiting.pop() {
            let rule = node.rule.map(|rule| format!("[{rule}] ")).unwrap_or_default();
            lines.push(format!("{}{rule}{}", "  ".repeat(depth), node.conclusion.on_one_line()));
            waiting.extend(node.premises.iter().rev().map(|premise| (depth + 1, premise)));
        }
        lines.join("\n")
    }

    /// The tree from the top, if it takes at most `room` columns. A `narrow` one puts all side conditions on lines of
    /// their own.
    fn tree(&self, screen: &Screen, room: usize, narrow: bool) -> Option<Figure> {
        let Some(rule) = self.rule else { return Some(Figure::of(broken(&self.conclusion, screen, room))) };
        let label = text![" ", Style::Rule.of(rule)];
        let longest_bar = room.checked_sub(label.width())?;
        let premise = |premise: &Self| {
            deep(|| premise.tree(screen, if premise.rule.is_some() { room } else { longest_bar }, narrow))
        };
        let premises: Vec<Figure> = self.premises.iter().map(premise).collect::<Option<_>>()?;
        let mut above = Figure::beside(&premises);
        let fits = |figure: &Figure| width(&figure.lines) <= room;
        if narrow || !fits(&above) || above.foot > longest_bar {
            // As on the slides, side conditions may stand below the other premises.
            let (trees, conditions): (Vec<_>, Vec<_>) =
                premises.into_iter().partition(|premise| premise.bar > 0);
            above =
                Some(Figure::stacked([Figure::beside(&trees)].into_iter().chain(conditions))).filter(fits)?;
        }
        let conclusion = broken(&self.conclusion, screen, longest_bar);
        let (foot, mut lines) = (width(&conclusion), above.lines);
        let bar = above.foot.max(foot).min(longest_bar);
        lines.push(text![Style::Faint.of(screen.spell("─").repeat(bar)), label]);
        lines.extend(conclusion);
        Some(Figure { lines, foot, bar })
    }

    /// `branch` leads to this node, and to the lines under it.
    fn outline(&self, screen: &Screen, margin: &Text, branch: [&str; 2], lines: &mut Vec<Text>) {
        let rule = self.rule.map(|rule| text![Style::Rule.of(rule), "  "]).unwrap_or_default();
        let room = screen.width.saturating_sub(margin.width() + 8).max(20);
        let trunk = if self.premises.is_empty() { "  " } else { "│ " };
        for (index, line) in broken(&text![rule, &self.conclusion], screen, room).into_iter().enumerate() {
            let lead = if index == 0 { branch[0].into() } else { format!("{}{trunk}", branch[1]) };
            lines.push(text![margin, Style::Faint.of(lead), line]);
        }
        // Past half the screen, the outline stops moving right.
        let deep_enough = margin.width() > screen.width / 2;
        let margin = if deep_enough { margin.clone() } else { text![margin, Style::Faint.of(branch[1])] };
        for (index, premise) in self.premises.iter().enumerate() {
            let branch = if index + 1 < self.premises.len() { ["├ ", "│ "] } else { ["└ ", "  "] };
            deep(|| premise.outline(screen, &margin, branch, lines));
        }
    }
}

fn width(lines: &[Text]) -> usize {
    lines.iter().map(Text::width).max().unwrap_or(0)
}

/// A judgement in lines of at most `room` columns, cut before its arrow if it can be.
fn broken(judgement: &Text, screen: &Screen, room: usize) -> Vec<Text> {
    let mut parts = vec![judgement.clone()];
    let plain = judgement.to_string();
    let arrow = ["⟩ →", "⟩ ⇒", " →", " [→]", " ⇒", " ⇝"]
        .iter()
        .find_map(|arrow| Some(plain.find(arrow)? + arrow.find(' ')?));
    if let Some(at) = arrow.filter(|_| screen.spell_text(judgement).width() > room) {
        let rest = parts[0].split_off(at);
        parts.push(text![" ", rest]);
    }
    let narrow = Screen { width: room, wraps: true, ..*screen };
    parts.iter().flat_map(|part| narrow.wrap(screen.spell_text(part))).collect()
}

/// Lines that stand on a bar.
struct Figure {
    lines: Vec<Text>,
    /// The columns that the bar below must span, and those that its own lowest bar does.
    foot: usize,
    bar: usize,
}

impl Figure {
    fn of(lines: Vec<Text>) -> Self {
        Self { foot: width(&lines), bar: 0, lines }
    }

    /// Side by side, level at the bottom. A side condition can slip in under the name of the rule to its left.
    fn beside(figures: &[Self]) -> Self {
        let height = figures.iter().map(|figure| figure.lines.len()).max().unwrap_or(0);
        let (mut lines, mut foot, mut taken) = (vec![Text::default(); height], 0, None);
        for figure in figures {
            let rows = &mut lines[height - figure.lines.len()..];
            let left = taken.map_or(0, |taken: usize| taken.max(width(rows)) + 3);
            for (row, part) in rows.iter_mut().zip(&figure.lines) {
                row.append(text![" ".repeat(left - row.width()), part]);
            }
            (foot, taken) = (left + figure.foot, Some(left + figure.foot.max(figure.bar)));
        }
        Self { lines, foot, bar: 0 }
    }

    fn stacked(figures: impl Iterator<Item = Self>) -> Self {
        figures.fold(Self::of(Vec::new()), |all, figure| Self {
            lines: [all.lines, figure.lines].concat(),
            foot: all.foot.max(figure.foot),
            bar: 0,
        })
    }
}
