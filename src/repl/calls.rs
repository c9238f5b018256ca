//! `:calls`: the tree of a run's calls.

use crate::calculus::Moment;
use crate::render::state;
use crate::session::{CallRow, CallTree, MOST_CALLS};
use crate::syntax::grouped;
use crate::text::{Style, Text, text};

/// `C.m(k = 2) → 4`.
pub fn call_row(CallRow { call, result, until, .. }: &CallRow) -> Text {
    let outcome = match (result, until) {
        (Some(value), _) if state::is_unit(value) => Text::default(),
        (Some(value), _) => text![" → ", &value.text],
        (None, Some(_)) => Style::Bad.of(" throws"),
        (None, None) => Style::Faint.of(" …"),
    };
    text![state::call(call), outcome]
}

/// What the tree leaves out, if anything.
pub fn call_tree_note(tree: &CallTree) -> Option<String> {
    match (tree.is_cut, tree.gave_up) {
        (true, _) => Some(format!("these are the first {MOST_CALLS} calls; the run makes more")),
        (false, Some(step)) => Some(format!("these are the calls of the first {} steps", grouped(step))),
        (false, None) => tree.rows.is_empty().then(|| "the run makes no call".into()),
    }
}

/// Each line starts with the step at which its call does. The innermost call that is in progress `now` is marked.
pub fn drawn(tree: &CallTree, now: Moment) -> Vec<Text> {
    const MOST_LEVELS: usize = 16;
    let digits = tree.rows.last().map_or(0, |last| last.from.step.to_string().len());
    let current =
        tree.rows.iter().rposition(|row| row.from <= now && row.until.is_none_or(|until| now < until));
    // From the last row upwards: for each level, whether a row of that level is still to come.
    let mut goes_on = Vec::new();
    let line = |(index, row): (usize, &CallRow)| {
        goes_on.resize(row.depth + 1, false);
        let stroke = |(level, goes_on): (usize, &bool)| match (level == row.depth, goes_on) {
            (true, true) => "├ ",
            (true, false) => "└ ",
            (false, true) => "│ ",
            (false, false) => "  ",
        };
        let mut branches: String = goes_on.iter().enumerate().skip(1).take(MOST_LEVELS).map(stroke).collect();
        branches.extend((row.depth > MOST_LEVELS).then(|| format!("{} ", row.depth)));
        goes_on[row.depth] = true;
        let mark = if current == Some(index) { "▸" } else { " " };
        text![Style::Faint.of(format!("{mark} {:>digits$}  {branches}", row.from.step)), call_row(row)]
    };
    let mut lines: Vec<Text> = tree.rows.iter().enumerate().rev().map(line).collect();
    lines.reverse();
    lines.into_iter().chain(call_tree_note(tree).map(|note| Style::Faint.of(note))).collect()
}
