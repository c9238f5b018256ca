//! Panels under their titles and side by side, in exactly the room that they are given.

use unicode_width::UnicodeWidthChar;

use crate::text::{Screen, Style, Text, text};

/// The columns between two panels.
pub const GUTTER: usize = 3;

pub struct Panel {
    pub title: Text,
    pub lines: Vec<Text>,
    pub width: usize,
}

/// Deals out `room` a row at a time, to each that `wants` more.
pub fn share(room: usize, wants: &[usize]) -> Vec<usize> {
    let mut shares = vec![0; wants.len()];
    let rounds = (0..room).flat_map(|round| (0..wants.len()).filter(move |index| round < wants[*index]));
    rounds.take(room).for_each(|index| shares[index] += 1);
    shares
}

/// Lines of cells, whose columns are aligned.
pub fn aligned(rows: Vec<Vec<Text>>) -> Vec<Text> {
    let width =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(Text::width).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<Text>| {
        let cells = row.iter().zip(&widths).enumerate().filter(|(_, (_, width))| **width > 0);
        Text::join(
            cells
                .map(|(at, (cell, width))| padded(cell.clone(), if at + 1 < row.len() { *width } else { 0 })),
            "  ",
        )
    };
    rows.iter().map(line).collect()
}

/// `lead`, and from the column `margin` on, a list of `items` on as few lines of `width` as they allow.
pub fn filled(lead: Text, margin: usize, items: impl Iterator<Item = Text>, width: usize) -> Vec<Text> {
    let mut lines: Vec<Text> = Vec::new();
    for item in items {
        match lines.last_mut() {
            None => lines.push(text![padded(lead.clone(), margin), item]),
            Some(line) if line.width() + 2 + item.width() <= width => line.append(text![", ", item]),
            Some(_) => lines.push(text![" ".repeat(margin), item]),
        }
    }
    lines
}

pub fn padded(line: Text, width: usize) -> Text {
    let spaces = " ".repeat(width.saturating_sub(line.width()));
    text![line, spaces]
}

impl Screen {
    /// `line` in this screen's characters, cut short to `width` columns.
    pub fn clip(&self, line: &Text, width: usize) -> Text {
        let (mut line, dots) = (self.spell_text(line), Style::Faint.of(self.spell("…")));
        if line.width() <= width {
            return line;
        }
        let (dots, mut columns) = (if dots.width() < width { dots } else { Text::default() }, 0);
        let is_over = |(_, c): &(usize, char)| {
            columns += c.width().unwrap_or(0);
            columns + dots.width() > width
        };
        let end = line.as_str().char_indices().find(is_over).map_or(0, |(at, _)| at);
        line.split_off(end);
        text![line, dots]
    }

    /// A line of titles, and `height` more.
    pub fn side_by_side(&self, panels: &[Panel], height: usize) -> Vec<Text> {
        let title = |panel: &Panel| {
            let title = self.clip(&text![Style::Faint.of("── "), &panel.title, " "], panel.width);
            let rule = Style::Faint.of("─".repeat(panel.width.saturating_sub(title.width())));
            text![title, rule]
        };
        let between = |parts: Vec<Text>, gutter: &str| {
            parts
                .into_iter()
                .reduce(|left, right| text![left, Style::Faint.of(gutter), right])
                .unwrap_or_default()
        };
        let line = |row: usize| {
            let part = |(at, panel): (usize, &Panel)| {
                let line = panel.lines.get(row).map(|line| self.clip(line, panel.width)).unwrap_or_default();
                padded(line, if at + 1 < panels.len() { panel.width } else { 0 })
            };
            between(panels.iter().enumerate().map(part).collect(), " │ ")
        };
        [between(panels.iter().map(title).collect(), "─┬─")]
            .into_iter()
            .chain((0..height).map(line))
            .collect()
    }
}
