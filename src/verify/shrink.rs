//! Making a program small. It works on the parse tree alone, and leaves it to the checker to refuse what is no
//! longer a program, so it serves every language.

use std::collections::VecDeque;
use std::ops::Range;

use super::Theorems;
use crate::calculus::options::Limits;
use crate::syntax::parser::{Node, parse};
use crate::syntax::scan::is_name_char;
use crate::syntax::{Origin, Source};

/// How many of its parts are tried in the place of a node.
const MOST_PARTS: usize = 16;

/// A stretch of text, and the outermost stretches within it.
struct Part {
    whole: Range<usize>,
    inner: Vec<Range<usize>>,
}

/// Takes each shorter text that `keeps` accepts, until there is none.
pub fn shrink<L: Theorems>(mut text: String, mut keeps: impl FnMut(&str) -> bool) -> String {
    loop {
        let (length, mut index) = (text.len(), 0);
        let mut all = parts::<L>(&text);
        while let Some(part) = all.get(index) {
            match candidates::<L>(&text, part).into_iter().find(|candidate| keeps(candidate)) {
                Some(smaller) => (all, text) = (parts::<L>(&smaller), smaller),
                None => index += 1,
            }
        }
        for open in (0..text.len()).rev() {
            text = without_parentheses(&text, open).filter(|bare| keeps(bare)).unwrap_or(text);
        }
        if text.len() == length {
            return tidy(&text);
        }
    }
}

/// If a pair of them opens at this offset. They are no node of the parse tree.
fn without_parentheses(text: &str, open: usize) -> Option<String> {
    let (inside, mut depth) = (text.get(open..)?.strip_prefix('(')?, 1);
    let close = inside.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    })?;
    let is_grouping = !text[..open].ends_with(is_name_char);
    is_grouping.then(|| format!("{}{}{}", &text[..open], &inside[..close], &inside[close + 1..]))
}

/// The nodes of the parse tree, outermost first. Nodes with the same text count as one.
fn parts<L: Theorems>(text: &str) -> Vec<Part> {
    fn below(node: &Node) -> Vec<Range<usize>> {
        let (mut ranges, mut waiting) = (vec![node.span().range()], node.children().collect::<VecDeque<_>>());
        while let Some(next) = waiting.pop_front().filter(|_| ranges.len() <= MOST_PARTS) {
            ranges.extend(Some(next.span().range()).filter(|range| !ranges.contains(range)));
            waiting.extend(next.children());
        }
        ranges.split_off(1)
    }
    let read = parse(
        &Source::new("", Origin::File, text),
        (&L::ABOUT.syntax, Limits::default().nesting, None),
        |top| {
            let (mut parts, mut waiting) = (Vec::<Part>::new(), top.collect::<VecDeque<_>>());
            while let Some(node) = waiting.pop_front() {
                let whole = node.span().range();
                if parts.iter().all(|part| part.whole != whole) {
                    parts.push(Part { whole, inner: below(&node) });
                }
                waiting.extend(node.children());
            }
            Ok(parts)
        },
    );
    read.unwrap_or_default()
}

/// Shorter texts: without `part` and a separator beside it, or with an atom or one of its own parts for it.
fn candidates<L: Theorems>(text: &str, Part { whole, inner }: &Part) -> Vec<String> {
    let (before, after) = (&text[..whole.start], &text[whole.end..]);
    let without = [
        after
            .trim_start_matches(' ')
            .strip_prefix([';', ','])
            .map(|after| format!("{before}{}", after.trim_start_matches(' '))),
        before.trim_end().strip_suffix([';', ',']).map(|before| format!("{before}{after}")),
        Some(format!("{}{after}", before.trim_end_matches(' '))),
    ];
    let replacements = L::ATOMS.iter().copied().chain(inner.iter().map(|range| &text[range.clone()]));
    let shorter = without
        .into_iter()
        .flatten()
        .chain(replacements.map(|replacement| format!("{before}{replacement}{after}")));
    shorter.filter(|candidate| candidate.len() < text.len()).collect()
}

/// Without blank lines, and with each class that is short enough on one line.
fn tidy(text: &str) -> String {
    let (mut tidied, mut item) = (String::new(), Vec::new());
    for line in text.lines().map(str::trim_end).filter(|line| !line.is_empty()) {
        item.push(line);
        if item.concat().matches(['{', '(']).count() <= item.concat().matches(['}', ')']).count() {
            let joined = item.iter().map(|line| line.trim_start()).collect::<Vec<_>>().join(" ");
            tidied += &if joined.len() <= 76 { joined.replace("{ }", "{}") } else { item.join("\n") };
            tidied.push('\n');
            item.clear();
        }
    }
    tidied + &item.join("\n")
}
