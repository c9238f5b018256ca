//! Text whose parts say what they are, not how they look.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::syntax::Name;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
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
    pub fn of(self, text: impl fmt::Display) -> Text {
        let mut styled = Text::default();
        styled.push(&text.to_string(), self, false);
        styled
    }
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Piece {
    pub text: String,
    pub style: Style,
    /// Part of the redex, or of the place in a listing.
    pub marked: bool,
}

#[derive(Clone, Default, PartialEq, Eq, Debug)]
pub struct Text(Vec<Piece>);

/// Joins anything that converts into [`Text`].
macro_rules! text {
    ($($part:expr),* $(,)?) => {{
        let mut joined = $crate::render::Text::default();
        $(joined.append($part);)*
        joined
    }};
}
pub(crate) use text;

impl Text {
    pub fn pieces(&self) -> &[Piece] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn push(&mut self, text: &str, style: Style, marked: bool) {
        match self.0.last_mut() {
            _ if text.is_empty() => {}
            Some(last) if last.style == style && last.marked == marked => last.text.push_str(text),
            _ => self.0.push(Piece { text: text.into(), style, marked }),
        }
    }

    pub fn append(&mut self, more: impl Into<Text>) {
        self.0.extend(more.into().0);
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
        self.0.iter_mut().for_each(|piece| piece.style = style);
        self
    }

    pub fn lines(&self) -> Vec<Text> {
        let (mut lines, mut line) = (Vec::new(), Text::default());
        for piece in &self.0 {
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

    pub fn indented(&self, margin: &str) -> Text {
        Text::join(self.lines().into_iter().map(|line| text![margin, line]), "\n")
    }

    /// In columns, for one line.
    pub fn width(&self) -> usize {
        self.0.iter().map(|piece| piece.text.width()).sum()
    }

    /// Cuts after `bytes` of the plain text, and returns the rest.
    pub fn split_off(&mut self, mut bytes: usize) -> Text {
        let mut rest = Text::default();
        for piece in std::mem::take(&mut self.0) {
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
        self.0.iter().try_for_each(|piece| f.write_str(&piece.text))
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
