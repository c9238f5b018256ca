//! Text whose parts say what they are, not how they look.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::syntax::Name;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Style {
    Plain,
    Keyword,
    Type,
    Literal,
    Rule,
    Strong,
    Faint,
    Changed,
    Bad,
}

impl Style {
    pub const ALL: [Self; 9] = [
        Self::Plain,
        Self::Keyword,
        Self::Type,
        Self::Literal,
        Self::Rule,
        Self::Strong,
        Self::Faint,
        Self::Changed,
        Self::Bad,
    ];

    pub fn of(self, text: impl fmt::Display) -> Text {
        let plain = text.to_string();
        let pieces = if plain.is_empty() { Vec::new() } else { vec![(plain.len(), self, false)] };
        Text { plain, pieces }
    }
}

#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub text: &'a str,
    pub style: Style,
    /// Part of the redex, or of the place in a listing.
    pub marked: bool,
}

#[derive(Clone, Default, PartialEq, Eq, Hash, Debug)]
pub struct Text {
    plain: String,
    /// For each piece: its length, its style, and whether it is marked.
    pieces: Vec<(usize, Style, bool)>,
}

/// Joins anything that converts into [`Text`].
macro_rules! text {
    ($($part:expr),* $(,)?) => {{
        let mut joined = $crate::text::Text::default();
        $(joined.append($part);)*
        joined
    }};
}
pub(crate) use text;

impl Text {
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        let mut rest = self.plain.as_str();
        self.pieces.iter().map(move |&(length, style, marked)| {
            let text;
            (text, rest) = rest.split_at(length);
            Piece { text, style, marked }
        })
    }

    pub fn as_str(&self) -> &str {
        &self.plain
    }

    pub fn is_empty(&self) -> bool {
        self.plain.is_empty()
    }

    pub fn push(&mut self, text: &str, style: Style, marked: bool) {
        self.plain.push_str(text);
        match self.pieces.last_mut() {
            _ if text.is_empty() => {}
            Some(last) if (last.1, last.2) == (style, marked) => last.0 += text.len(),
            _ => self.pieces.push((text.len(), style, marked)),
        }
    }

    pub fn append(&mut self, more: impl Into<Text>) {
        let more = more.into();
        self.plain += &more.plain;
        self.pieces.extend(more.pieces);
    }

    pub fn join(parts: impl IntoIterator<Item = impl Into<Text>>, separator: &str) -> Text {
        let mut joined = Text::default();
        for (index, part) in parts.into_iter().enumerate() {
            joined.append(if index == 0 { "" } else { separator });
            joined.append(part);
        }
        joined
    }

    /// The same words, all in one style.
    pub fn styled(mut self, style: Style) -> Text {
        self.pieces.iter_mut().for_each(|piece| piece.1 = style);
        self
    }

    pub fn unmarked(mut self) -> Text {
        self.pieces.iter_mut().for_each(|piece| piece.2 = false);
        self
    }

    pub fn lines(&self) -> Vec<Text> {
        let (mut lines, mut line) = (Vec::new(), Text::default());
        for piece in self.pieces() {
            for (index, part) in piece.text.split('\n').enumerate() {
                if index > 0 {
                    lines.push(std::mem::take(&mut line));
                }
                line.push(part, piece.style, piece.marked);
            }
        }
        lines.push(line);
        lines
    }

    pub fn on_one_line(&self) -> String {
        self.plain.lines().map(str::trim_start).collect::<Vec<_>>().join(" ")
    }

    pub fn indented(&self, margin: &str) -> Text {
        Text::join(self.lines().into_iter().map(|line| text![margin, line]), "\n")
    }

    /// In columns, for one line.
    pub fn width(&self) -> usize {
        self.plain.width()
    }

    /// Cuts after `bytes` of the plain text, and returns the rest.
    pub fn split_off(&mut self, mut bytes: usize) -> Text {
        let mut rest = Text::default();
        for piece in std::mem::take(self).pieces() {
            let (head, tail) = piece.text.split_at(bytes.min(piece.text.len()));
            bytes -= head.len();
            self.push(head, piece.style, piece.marked);
            rest.push(tail, piece.style, piece.marked);
        }
        rest
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.plain)
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Style::Plain.of(text)
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Style::Plain.of(text)
    }
}

impl From<Name> for Text {
    fn from(name: Name) -> Self {
        Style::Plain.of(name)
    }
}

impl From<&Text> for Text {
    fn from(text: &Text) -> Self {
        text.clone()
    }
}
