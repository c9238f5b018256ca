//! Code as slides give it up, respelt for the readers. Comments and strings stay as they are.

use std::rc::Rc;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::Source;
use super::scan::{Lexeme, lexemes};

/// `source` with composed accents, and plain characters for their typographic doubles.
pub fn respelt(source: &Rc<Source>, line_comments: &[&str]) -> Rc<Source> {
    let text = &source.text;
    let is_plain = |text: &str| text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n' | b'\t' | b'\r'));
    if is_plain(text) {
        return source.clone();
    }
    // Accents, and the vowels and finals of Hangul, compose with what precedes them.
    let composes = |c: char| is_combining_mark(c) || ('\u{1160}'..='\u{11ff}').contains(&c);
    let (mut edits, mut done) = (Vec::new(), 0);
    let code = lexemes(text, line_comments)
        .filter(|(lexeme, _)| !matches!(lexeme, Lexeme::Comment | Lexeme::UnclosedComment | Lexeme::Quoted));
    for start in code.flat_map(|(_, range)| range).filter(|at| text.is_char_boundary(*at)) {
        if start >= done {
            let next = text[start..].char_indices().skip(1).find(|(_, c)| !composes(*c));
            done = next.map_or(text.len(), |(length, _)| start + length);
            let written = &text[start..done];
            let new = (!is_plain(written)).then(|| written.nfc().map(plain).collect::<String>());
            edits.extend(new.filter(|new| new != written).map(|new| (start..done, new)));
        }
    }
    source.read_as(&edits)
}

fn plain(c: char) -> String {
    match c {
        '\u{2028}' | '\u{2029}' => Source::HIDDEN_LINE_END.into(),
        '\n' | '\t' => c.into(),
        '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{ad}' | '\u{1a}' => String::new(),
        '−' | '–' | '‐' | '‑' => "-".into(),
        '∗' => "*".into(),
        '’' | '′' => "'".into(),
        'ﬀ'..='ﬆ' => c.nfkc().collect(),
        _ if c.is_whitespace() => " ".into(),
        _ => c.into(),
    }
}
