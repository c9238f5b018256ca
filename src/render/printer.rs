//! What a language prints its terms to. The printer marks the redex, elides what there is no room for, and breaks lines.

use std::ops::Range;

use pretty::{Arena, DocAllocator, Render, RenderAnnotated};
use rustc_hash::FxHashMap;

use super::{Screen, Style, Text};
use crate::integer::Integer;
use crate::syntax::deep;

/// A subterm this short is never elided: the `…` would save nothing.
const ALWAYS_SHOWN: usize = 10;

/// How many bytes each subterm beside the way to the redex may take, for one term on that way.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub bytes: usize,
    pub is_redex: bool,
}

enum Token {
    Word {
        range: Range<usize>,
        style: Style,
        marked: bool,
    },
    /// A line break where its group does not fit, else a space (`wide`) or nothing.
    Break {
        wide: bool,
        marked: bool,
    },
    Open(Grouping),
    Close,
}

#[derive(Clone, Copy)]
enum Grouping {
    Group,
    Indent(isize),
}

#[derive(Default)]
pub struct Printer {
    /// Whether to write what a reader could work out, such as Jinja's `{D}`.
    pub explicit: bool,
    flat: String,
    /// `None` if only the flat string is wanted.
    tokens: Option<Vec<Token>>,
    /// The terms on the way to the redex, by identity. They are never elided.
    spine: FxHashMap<usize, Allowance>,
    /// That of the term being printed, if it is on the spine.
    allowance: Option<Allowance>,
    /// The length of `flat` at which the current subterm runs out of room.
    end: usize,
    /// Set while finding out whether a subterm fits as a whole.
    trying: bool,
    /// Where that subterm starts, and how deep in it the printer is.
    start: usize,
    levels: usize,
    marked: bool,
    elided: bool,
}

impl Printer {
    /// All of a term on one line, unless that takes more than `bytes`.
    pub fn whole(bytes: usize, print: impl FnOnce(&mut Self)) -> Option<String> {
        let mut printer = Self { explicit: true, end: bytes, trying: true, ..Self::default() };
        print(&mut printer);
        (!printer.elided && printer.flat.len() <= bytes).then_some(printer.flat)
    }

    /// A printer for a term of about `bytes`, or for one with a `spine`.
    pub fn new(bytes: usize, spine: impl IntoIterator<Item = (usize, Allowance)>, explicit: bool) -> Self {
        Self {
            explicit,
            end: bytes,
            tokens: Some(Vec::new()),
            spine: spine.into_iter().collect(),
            ..Self::default()
        }
    }

    /// Every subterm is printed through here, under its `identity`.
    pub fn term(&mut self, identity: usize, print: impl Fn(&mut Self)) {
        if self.trying {
            // Each level adds a byte at least, though one that nests to the left has not written it yet.
            self.levels += 1;
            self.elided |= self.flat.len() > self.end || self.levels > self.end - self.start + 1;
            if !self.elided {
                deep(|| print(self));
            }
            self.levels -= 1;
            return;
        }
        let outer = (self.allowance, self.end, self.marked);
        if let Some(allowance) = self.spine.get(&identity).copied() {
            self.allowance = Some(allowance);
            self.marked |= allowance.is_redex;
            deep(|| print(self));
        } else {
            let room = self.allowance.take().map_or(self.end.saturating_sub(self.flat.len()), |a| a.bytes);
            self.within(room, print);
        }
        (self.allowance, self.end, self.marked) = outer;
    }

    /// The whole subterm if it fits in `room`, else its outline with smaller parts, else `…`.
    fn within(&mut self, room: usize, print: impl Fn(&mut Self)) {
        let (start, tokens, elided) =
            (self.flat.len(), self.tokens.as_ref().map_or(0, Vec::len), self.elided);
        (self.trying, self.elided, self.end) = (true, false, start + room.max(ALWAYS_SHOWN));
        self.start = start;
        print(self);
        self.trying = false;
        if !self.elided && self.flat.len() <= self.end {
            self.elided = elided;
            return;
        }
        self.flat.truncate(start);
        self.tokens.iter_mut().for_each(|all| all.truncate(tokens));
        self.elided = true;
        if room < 2 * ALWAYS_SHOWN {
            self.styled("…", Style::Faint);
        } else {
            self.end = start + room * 7 / 8;
            print(self);
        }
    }

    pub fn word(&mut self, word: impl AsRef<str>) {
        self.styled(word, Style::Plain);
    }

    pub fn keyword(&mut self, word: &str) {
        self.styled(word, Style::Keyword);
    }

    pub fn styled(&mut self, word: impl AsRef<str>, style: Style) {
        let start = self.flat.len();
        self.flat.push_str(word.as_ref());
        self.token(Token::Word { range: start..self.flat.len(), style, marked: self.marked });
    }

    pub fn integer(&mut self, n: &Integer) {
        const SHORT: usize = 40;
        if n.rough_digits() <= self.end.saturating_sub(self.flat.len()).max(SHORT) {
            self.styled(n.to_string(), Style::Literal);
        } else {
            self.elided = true;
            if !self.trying {
                self.styled(n.abridged(), Style::Literal);
            }
        }
    }

    /// A space, or a new line if the enclosing group does not fit on one.
    pub fn space(&mut self) {
        self.flat.push(' ');
        self.token(Token::Break { wide: true, marked: self.marked });
    }

    /// A space (`wide`) or nothing, or a new line, indented, if what follows cannot even start on this one.
    pub fn soft_break(&mut self, wide: bool, indent: isize) {
        self.group(indent, |out| {
            if wide { out.space() } else { out.token(Token::Break { wide, marked: out.marked }) }
        });
    }

    /// On one line if it fits. Otherwise each of its own spaces breaks, and is followed by `indent` more columns.
    pub fn group(&mut self, indent: isize, print: impl FnOnce(&mut Self)) {
        self.token(Token::Open(Grouping::Group));
        self.indent(indent, print);
        self.token(Token::Close);
    }

    pub fn indent(&mut self, indent: isize, print: impl FnOnce(&mut Self)) {
        self.token(Token::Open(Grouping::Indent(indent)));
        print(self);
        self.token(Token::Close);
    }

    /// `(a, b, c)`.
    pub fn arguments<T>(&mut self, arguments: &[T], print: impl Fn(&mut Self, &T)) {
        self.word("(");
        for (index, argument) in arguments.iter().enumerate() {
            if index > 0 {
                self.word(",");
                self.soft_break(true, 2);
            }
            // Past the room, the many arguments left become one `…`.
            if index > 8 && self.allowance.is_none() && self.flat.len() > self.end {
                self.elided = true;
                self.styled("…", Style::Faint);
                break;
            }
            print(self, argument);
        }
        self.word(")");
    }

    fn token(&mut self, token: Token) {
        if let Some(tokens) = &mut self.tokens {
            tokens.push(token);
        }
    }

    pub fn one_line(&self) -> Text {
        let mut text = Text::default();
        for token in self.tokens.iter().flatten() {
            match token {
                Token::Word { range, style, marked } => text.push(&self.flat[range.clone()], *style, *marked),
                Token::Break { wide: true, marked } => text.push(" ", Style::Plain, *marked),
                _ => {}
            }
        }
        text
    }

    /// Broken into lines of at most `width` columns, where the words allow.
    pub fn lines(&self, screen: &Screen, width: usize) -> Text {
        let arena = Arena::<(Style, bool)>::new();
        let (mut doc, mut outer, mut margin) = (arena.nil(), Vec::new(), 0);
        for token in self.tokens.iter().flatten() {
            doc = match token {
                Token::Word { range, style, marked } => doc
                    .append(arena.text(screen.spell(&self.flat[range.clone()])).annotate((*style, *marked))),
                Token::Break { wide, marked } => {
                    let flat = arena.text(if *wide { " " } else { "" }).annotate((Style::Plain, *marked));
                    // The margin is kept here, not by `nest`, so that deep terms can stop moving right.
                    let indent = " ".repeat((margin.max(0) as usize).min(width / 2));
                    doc.append(arena.hardline().append(indent).flat_alt(flat))
                }
                Token::Open(grouping) => {
                    outer.push((doc, *grouping, margin));
                    margin += if let Grouping::Indent(more) = grouping { *more } else { 0 };
                    arena.nil()
                }
                Token::Close => match outer.pop() {
                    Some((before, grouping, outer_margin)) => {
                        margin = outer_margin;
                        before.append(if let Grouping::Group = grouping { doc.group() } else { doc })
                    }
                    None => doc,
                },
            };
        }
        let mut lines = Lines { text: Text::default(), look: None };
        doc.render_raw(width, &mut lines).map_or_else(|()| self.one_line(), |()| lines.text)
    }
}

/// Collects what `pretty` writes.
struct Lines {
    text: Text,
    look: Option<(Style, bool)>,
}

impl Render for Lines {
    type Error = ();

    fn write_str(&mut self, text: &str) -> Result<usize, ()> {
        let (style, marked) = self.look.unwrap_or((Style::Plain, false));
        self.text.push(text, style, marked);
        Ok(text.len())
    }

    fn fail_doc(&self) {}
}

impl RenderAnnotated<'_, (Style, bool)> for Lines {
    fn push_annotation(&mut self, look: &(Style, bool)) -> Result<(), ()> {
        self.look = Some(*look);
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), ()> {
        self.look = None;
        Ok(())
    }
}
