//! Sheets to hand out: a page for each student, and the rules.

use super::figure::Layout;
use super::spell::{lines, prose};
use super::tree::{PACKAGES, Writer};
use crate::calculus::RuleCard;
use crate::text::Derivation;

/// The typewriter characters that a line has room for, in a title and in a listing.
const TITLE_COLUMNS: usize = 60;
const COLUMNS: usize = 96;

pub struct Page {
    pub title: String,
    pub task: String,
    /// Set line by line, in typewriter type.
    pub listings: Vec<String>,
    pub tree: Option<Derivation>,
}

/// A whole document.
pub fn pages(pages: &[Page]) -> String {
    let set = |text: &str, columns| -> String {
        let lines = lines(&text.trim_end().replace('\t', "    ").into(), columns);
        lines.iter().map(|line| format!("\\hbox to\\linewidth{{\\strut{}\\hfil}}\n", line.tex)).collect()
    };
    let mut out = super::opening(PACKAGES, "\\pagestyle{empty}\n");
    for Page { title, task, listings, tree } in pages {
        out += &format!("\\clearpage\n{{\\Large\\frenchspacing\n{}}}\\bigskip\n", set(title, TITLE_COLUMNS));
        if !task.is_empty() {
            out += &format!("{{\\raggedright {}\\par}}\\bigskip\n", prose(task));
        }
        for listing in listings {
            out += &format!("{{\\small\\frenchspacing\n{}}}\\bigskip\n", set(listing, COLUMNS));
        }
        if let Some(tree) = tree {
            let mut writer = Writer::after(out);
            writer.centred(&[Layout::of(tree)]);
            out = writer.out;
        }
    }
    out + super::CLOSING
}

/// A whole document, with a heading for each run of one kind if there are several.
pub fn rules(cards: &[&RuleCard]) -> String {
    let mut writer = Writer::after(super::opening(PACKAGES, ""));
    for run in cards.chunk_by(|a, b| a.kind == b.kind) {
        if run.len() < cards.len() {
            let (first, rest) = run[0].kind.title().split_at(1);
            writer.out += &format!("\\subsection*{{{}{rest}}}\n", first.to_uppercase());
        }
        writer.centred(&run.iter().map(|card| Layout::of(&card.inference())).collect::<Vec<_>>());
    }
    writer.out + super::CLOSING
}
