//! What can be told about a text without parsing it: its comments, words and open brackets.

use std::ops::Range;

use super::Source;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lexeme {
    Comment,
    UnclosedComment,
    Word,
    Number,
    Quoted,
    Other,
}

pub fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '$' | '\'')
}

/// The word that `text` starts with, which may be empty.
pub fn first_word(text: &str) -> &str {
    &text[..text.len() - text.trim_start_matches(is_name_char).len()]
}

/// The word that `text` ends with, which may be empty.
pub fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_name_char).len()..]
}

/// Cuts all of `text` into lexemes. `line_comments` are the marks that open a comment to the end of the line.
pub fn lexemes(text: &str, line_comments: &[&str]) -> impl Iterator<Item = (Lexeme, Range<usize>)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = &text[at..];
        let first = rest.chars().next()?;
        let (lexeme, length) = if line_comments.iter().any(|mark| rest.starts_with(mark)) {
            (Lexeme::Comment, rest.find(['\n', Source::HIDDEN_LINE_END]).unwrap_or(rest.len()))
        } else if let Some(inside) = rest.strip_prefix("/*") {
            inside.find("*/").map_or((Lexeme::UnclosedComment, rest.len()), |end| (Lexeme::Comment, end + 4))
        } else if let Some(inside) = rest.strip_prefix("/∗") {
            // A listing typesets both stars, so only a comment that starts with this one can end with it.
            let end = inside.match_indices('/').find(|(at, _)| inside[..*at].ends_with(['*', '∗']));
            end.map_or((Lexeme::UnclosedComment, rest.len()), |(end, _)| (Lexeme::Comment, "/∗/".len() + end))
        } else if let Some(length) = java_literal(rest) {
            (Lexeme::Quoted, length)
        } else if let Some(inside) = rest.strip_prefix('"') {
            let mut is_escaped = false;
            let ends = |c: char| {
                let ends = c == '\n' || (c == '"' && !is_escaped);
                is_escaped = c == '\\' && !is_escaped;
                ends
            };
            (Lexeme::Quoted, inside.find(ends).map_or(rest.len(), |end| end + 2))
        } else if is_name_char(first) {
            let lexeme = if first.is_ascii_digit() { Lexeme::Number } else { Lexeme::Word };
            (lexeme, rest.find(|c| !is_name_char(c)).unwrap_or(rest.len()))
        } else {
            (Lexeme::Other, first.len_utf8())
        };
        at += length;
        Some((lexeme, at - length..at))
    })
}

/// The length of the character or the text block that `text` starts with. Either may hold a quote or a bracket.
fn java_literal(text: &str) -> Option<usize> {
    if let Some(inside) = text.strip_prefix("\"\"\"") {
        let end = inside.match_indices("\"\"\"").find(|(at, _)| !inside[..*at].ends_with('\\'));
        return Some(end.map_or(text.len(), |(at, _)| at + 6));
    }
    let inside = text.strip_prefix('\'')?;
    let mut rest = inside.strip_prefix('\\').unwrap_or(inside).chars();
    (rest.next()? != '\n' && rest.next()? == '\'').then(|| text.len() - rest.as_str().len())
}

/// `text` with spaces for its comments, so that every offset and line stays where it was, and the offset of a comment
/// that is never closed.
pub fn without_comments(text: &str, line_comments: &[&str]) -> (String, Option<usize>) {
    let mut code = String::with_capacity(text.len());
    let mut unclosed = None;
    for (lexeme, range) in lexemes(text, line_comments) {
        if lexeme == Lexeme::UnclosedComment {
            unclosed = Some(range.start);
        }
        if matches!(lexeme, Lexeme::Comment | Lexeme::UnclosedComment) {
            code.extend(text[range].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        } else {
            code.extend(text[range].chars().map(|c| if c == Source::HIDDEN_LINE_END { '\n' } else { c }));
        }
    }
    (code, unclosed)
}

/// The first byte of each sign in `code` that is outside its strings, with its offset.
pub fn signs(code: &str) -> impl Iterator<Item = (usize, u8)> {
    let others = lexemes(code, &[]).filter(|(lexeme, _)| *lexeme == Lexeme::Other);
    others.map(|(_, range)| (range.start, code.as_bytes()[range.start]))
}

/// The offset of the first bracket in `code` that is inside `depth` others.
pub fn bracket_inside(code: &str, depth: usize) -> Option<usize> {
    let mut open = 0usize;
    let is_it = |(_, byte): &(usize, u8)| {
        open = (open + usize::from(b"({[".contains(byte))).saturating_sub(usize::from(b")}]".contains(byte)));
        open > depth
    };
    signs(code).find(is_it).map(|(at, _)| at)
}

/// The offsets of the brackets that are still open at the end of `code`, outermost first.
pub fn open_brackets(code: &str) -> Vec<usize> {
    let mut open = Vec::new();
    for (at, byte) in signs(code) {
        match byte {
            b'(' | b'{' | b'[' => open.push(at),
            b')' | b'}' | b']' => drop(open.pop()),
            _ => {}
        }
    }
    open
}
