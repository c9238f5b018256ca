//! `\uXXXX`, which Java reads before all else, and so also in comments.

use std::rc::Rc;

use super::hints::has_a_class;
use crate::syntax::Source;

/// `source` with the character for each escape, if it has a class in Java's notation.
pub fn unescaped(source: &Rc<Source>) -> Rc<Source> {
    let text = &source.text;
    let (mut edits, mut done) = (Vec::new(), 0);
    for (start, _) in text.match_indices("\\u") {
        // A backslash that is itself escaped starts nothing.
        let is_escaped = text[..start].bytes().rev().take_while(|byte| *byte == b'\\').count() % 2 == 1;
        let Some((first, end)) = unit(text, start).filter(|_| start >= done && !is_escaped) else { continue };
        let second = unit(text, end);
        let Some(Ok(c)) = char::decode_utf16([first].into_iter().chain(second.map(|(unit, _)| unit))).next()
        else {
            continue;
        };
        done = second.filter(|_| c.len_utf16() == 2).map_or(end, |(_, end)| end);
        edits.push((start..done, if c == '\n' { Source::HIDDEN_LINE_END } else { c }.into()));
    }
    let unescaped = source.read_as(&edits);
    if edits.is_empty() || has_a_class(&unescaped.text) { unescaped } else { source.clone() }
}

/// The code unit of the escape at `start`, and where that ends.
fn unit(text: &str, start: usize) -> Option<(u16, usize)> {
    let rest = text[start..].strip_prefix("\\u")?.trim_start_matches('u');
    let digits = rest.get(..4).filter(|digits| !digits.starts_with('+'))?;
    Some((u16::from_str_radix(digits, 16).ok()?, text.len() - rest.len() + 4))
}
