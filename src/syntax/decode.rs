//! Bytes as editors save them, and text as slides give it up, made into the one form that the readers know.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

/// The text in `bytes`, or `None` if they are not text.
pub fn decode(bytes: &[u8]) -> Option<String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
    let (text, _) = encoding.decode_without_bom_handling(&bytes[mark..]);
    (!text.contains('\0')).then(|| text.into_owned())
}

/// Source is mostly ASCII, so in UTF-16 every other byte is zero.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let mostly_zero =
        |from| bytes.iter().skip(from).step_by(2).filter(|b| **b == 0).count() * 4 > bytes.len();
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// `text` with one kind of line end, composed accents, and plain characters for their typographic doubles.
pub(super) fn normalise(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    let mut plain = String::with_capacity(text.len());
    for c in text.nfc() {
        match c {
            '\r' | '\u{2028}' | '\u{2029}' => plain.push('\n'),
            '\n' | '\t' => plain.push(c),
            '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{ad}' | '\u{1a}' => {}
            '−' | '–' | '‐' | '‑' => plain.push('-'),
            '∗' => plain.push('*'),
            '’' | '′' => plain.push('\''),
            'ﬀ'..='ﬆ' => plain.extend(c.nfkc()),
            _ if c.is_whitespace() => plain.push(' '),
            _ => plain.push(c),
        }
    }
    plain
}
