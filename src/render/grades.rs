//! What a reader is told of a graded answer.

use std::path::Path;

use crate::calculus::Choice;
use crate::grader::{Graded, Outcome, Verdict};
use crate::syntax::{count, listed, shown_path};
use crate::text::{Block, Style, Text, text};

/// A reader has no use for more of one answer's mistakes.
const MOST_MISTAKES: usize = 10;

pub fn mistakes(graded: &Graded) -> impl Iterator<Item = Block> {
    graded.mistakes().take(MOST_MISTAKES).cloned().map(Block::Diagnostic)
}

/// A `row` that stands alone.
pub fn line(row: &[Text]) -> Block {
    Block::Text(Text::join(row.iter().filter(|cell| !cell.is_empty()), " · "))
}

pub fn row(path: &Path, graded: &Graded) -> Vec<Text> {
    let counted = graded.steps.iter().filter(|step| !step.is_right_side_condition());
    let right = counted.clone().filter(|step| step.verdict == Verdict::Correct).count();
    let right = format!("{right} of {}", count(counted.count(), "step"));
    let wrong: Vec<_> =
        graded.steps.iter().filter(|step| step.verdict.is_mistake()).map(|step| step.line).collect();
    let lines = (!wrong.is_empty())
        .then(|| text![if wrong.len() == 1 { "line " } else { "lines " }, listed(wrong, "and")]);
    let style = match graded.outcome {
        Outcome::Correct => Style::Literal,
        Outcome::Undecided => Style::Faint,
        Outcome::Wrong | Outcome::Unfinished | Outcome::Rejected => Style::Bad,
    };
    let right = Some(right.into()).filter(|_| graded.outcome != Outcome::Rejected);
    vec![
        shown_path(path).into(),
        style.of(graded.outcome.word()),
        format!("{}/10", graded.points()).into(),
        right.unwrap_or_default(),
        lines.unwrap_or_default(),
    ]
}
