//! The room that text has, and the characters.

use std::borrow::Cow;

use super::Text;

#[derive(Clone, Copy)]
pub struct Screen {
    pub width: usize,
    pub height: usize,
    /// Whether lines of text are cut at the width. A pipe's reader has no use for that.
    pub wraps: bool,
    pub colour: bool,
    pub ascii: bool,
    /// Whether the reader is at the prompt, and can be told of a command.
    pub has_prompt: bool,
}

impl Screen {
    pub const PLAIN: Self =
        Self { width: 100, height: 24, wraps: false, colour: false, ascii: false, has_prompt: false };

    /// `text` in the characters of this screen, and with none that could control it.
    pub fn spell<'a>(&self, text: &'a str) -> Cow<'a, str> {
        // Unlike `all`, this looks at many bytes at once.
        if text.bytes().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~' | b'\n')) {
            return text.into();
        }
        let mut spelt = String::new();
        for c in text.chars() {
            match (c, ascii(c)) {
                (_, Some(plain)) if self.ascii => spelt.push_str(plain),
                ('\n', _) => spelt.push(c),
                ('\t', _) => spelt.push_str("    "),
                ('\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}', _) => spelt.push('?'),
                _ if c.is_control() => spelt.push('?'),
                _ => spelt.push(c),
            }
        }
        spelt.into()
    }

    pub fn spell_text(&self, text: &Text) -> Text {
        let mut spelt = Text::default();
        for piece in text.pieces() {
            spelt.push(&self.spell(piece.text), piece.style, piece.marked);
        }
        spelt
    }
}

/// What a program has printed, with an escape for each character that could control a terminal.
pub fn harmless(output: &str) -> Cow<'_, str> {
    let controls = |c: char| {
        c.is_control() && !matches!(c, '\n' | '\t')
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let escaped = |c: char| if controls(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
    if output.contains(controls) {
        output.chars().map(escaped).collect::<String>().into()
    } else {
        output.into()
    }
}

/// The ASCII spelling of a symbol that jstep itself writes.
fn ascii(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        '…' => "...",
        '·' | '─' | '–' => "-",
        '→' => "->",
        '←' => "<-",
        '↑' => "Up",
        '↓' => "Down",
        '⇒' => "=>",
        '↦' => "|->",
        '⇝' => "~>",
        '⊢' => "|-",
        '≤' | '⪯' => "<=",
        '≥' => ">=",
        '≠' => "!=",
        '⟨' => "<",
        '⟩' => ">",
        '«' => "<<",
        '»' => ">>",
        '⌊' => "|_",
        '⌋' => "_|",
        '¬' => "not ",
        '∧' => "and",
        '∨' => "or",
        '∈' => "in",
        '∉' => "not in",
        '∪' => "U",
        '−' => "-",
        '×' => "x",
        '𝒜' => "A",
        '𝒟' => "D",
        'Γ' => "G",
        'τ' => "T",
        '│' | '├' => "|",
        '└' => "`",
        '▸' | '›' => ">",
        '┬' => "+",
        '●' => "*",
        '✗' => "x",
        '√' => "OK",
        '≺' => "<",
        '¹' => "1",
        '∀' => "all ",
        '∩' => "^",
        '′' => "'",
        '₀' => "0",
        '₁' => "1",
        '₂' => "2",
        '₃' => "3",
        'ᵢ' => "i",
        'ₙ' => "n",
        _ => return None,
    })
}
