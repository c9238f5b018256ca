//! What a language prints its terms to. The printer marks the redex, elides what there is no room for, and breaks lines.

use std::borrow::Cow;
use std::ops::Range;

use pretty::{Arena, DocAllocator, Render, RenderAnnotated};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Screen, Style, Text};
use crate::syntax::deep;

/// A subterm this short is never elided: the `…` would save nothing.
const ALWAYS_SHOWN: usize = 10;
/// In a browser, whose stack is small, what lies deeper is elided.
const MOST_DEPTH: usize =
    if cfg!(target_family = "wasm") { crate::syntax::BROWSER_HEIGHT } else { usize::MAX };

/// How many bytes each subterm beside the way to the redex may take, for one term on that way.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub bytes: usize,
    pub is_redex: bool,
    pub starts_line: bool,
    /// Whether its lines are filled, in place of showing its structure.
    pub flows: bool,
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
    /// The ends of a group.
    Open,
    Close,
    Indent(usize),
    Outdent,
    /// A line break to the left edge, which stays the margin until the next `Outdent`.
    Line,
}

#[derive(Default)]
pub struct Printer {
    /// Whether to write what a reader could work out, such as Jinja's `{D}`.
    pub explicit: bool,
    /// Whether to leave out the declarations that a translation added.
    pub hides_added: bool,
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
    /// The terms that the last try was inside when it ran out of room, innermost first, with the least that each takes.
    too_long: Vec<(usize, usize)>,
    depth: usize,
    marked: bool,
    flows: bool,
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
    #[inline]
    pub fn term(&mut self, identity: usize, print: impl Fn(&mut Self)) {
        if self.depth == MOST_DEPTH {
            self.elided = true;
            return self.styled("…", Style::Faint);
        }
        self.depth += 1;
        self.subterm(identity, print);
        self.depth -= 1;
    }

    #[inline]
    fn subterm(&mut self, identity: usize, print: impl Fn(&mut Self)) {
        if self.trying {
            // Each level adds a byte at least, though one that nests to the left has not written it yet.
            self.levels += 1;
            self.elided |= self.flat.len() > self.end || self.start + self.levels > self.end + 1;
            if !self.elided {
                let start = self.flat.len();
                deep(|| print(self));
                if self.elided && self.tokens.is_some() {
                    self.too_long.push((identity, (self.flat.len() - start).max(self.too_long.len())));
                }
            }
            self.levels -= 1;
            return;
        }
        let outer = (self.allowance, self.end, self.marked, self.flows);
        if let Some(allowance) = self.spine.get(&identity).copied() {
            self.allowance = Some(allowance);
            (self.marked, self.flows) = (self.marked || allowance.is_redex, allowance.flows);
            self.token(if allowance.starts_line { Token::Line } else { Token::Indent(0) });
            deep(|| print(self));
            self.token(Token::Outdent);
        } else {
            let room = self.allowance.take().map_or(self.end.saturating_sub(self.flat.len()), |a| a.bytes);
            self.within(identity, room, print);
        }
        (self.allowance, self.end, self.marked, self.flows) = outer;
    }

    pub fn is_at_redex(&self) -> bool {
        self.allowance.is_some_and(|allowance| allowance.is_redex)
    }

    /// The whole subterm if it fits in `room`, else its outline with smaller parts, else `…`.
    fn within(&mut self, identity: usize, room: usize, print: impl Fn(&mut Self)) {
        let (start, most) = (self.flat.len(), room.max(ALWAYS_SHOWN));
        let known = self.too_long.pop_if(|(known, _)| *known == identity);
        if known.is_none_or(|(_, least)| least <= most) && self.fits(most, &print) {
            return;
        }
        self.elided = true;
        if room < 2 * ALWAYS_SHOWN {
            self.styled("…", Style::Faint);
        } else {
            self.end = start + room * 7 / 8;
            print(self);
        }
    }

    /// Prints a subterm if all of it takes at most `bytes`.
    fn fits(&mut self, bytes: usize, print: impl Fn(&mut Self)) -> bool {
        let (tokens, elided) = (self.tokens.as_ref().map_or(0, Vec::len), self.elided);
        let known = std::mem::take(&mut self.too_long);
        self.start = self.flat.len();
        (self.trying, self.elided, self.end) = (true, false, self.start + bytes);
        print(self);
        let fits = !self.elided && self.flat.len() <= self.end;
        (self.trying, self.elided) = (false, elided);
        if fits {
            self.too_long = known;
        } else {
            self.flat.truncate(self.start);
            self.tokens.iter_mut().for_each(|all| all.truncate(tokens));
        }
        fits
    }

    pub fn word(&mut self, word: impl AsRef<str>) {
        self.styled(word, Style::Plain);
    }

    pub fn keyword(&mut self, word: &str) {
        self.styled(word, Style::Keyword);
    }

    #[inline]
    pub fn styled(&mut self, word: impl AsRef<str>, style: Style) {
        let start = self.flat.len();
        self.flat.push_str(word.as_ref());
        if self.tokens.is_some() {
            self.written(start, style);
        }
    }

    /// Makes a word of what was written since `start`. It stands apart so that `styled`, which is inlined, stays small.
    fn written(&mut self, start: usize, style: Style) {
        let end = self.flat.len();
        match self.tokens.as_mut().and_then(|tokens| tokens.last_mut()) {
            // Fewer words are laid out faster. The first of a try stays apart, since it may be taken back.
            Some(Token::Word { range, style: last, marked })
                if (*last, *marked) == (style, self.marked) && start != self.start =>
            {
                range.end = end
            }
            _ => self.token(Token::Word { range: start..end, style, marked: self.marked }),
        }
    }

    /// A literal of about `bytes`, or if there is no room for that, its short form.
    pub fn abridged(&mut self, bytes: usize, whole: impl FnOnce(&mut Self), short: impl FnOnce() -> String) {
        const SHORT: usize = 40;
        if bytes <= self.end.saturating_sub(self.flat.len()).max(SHORT) {
            return whole(self);
        }
        self.elided = true;
        if !self.trying {
            self.styled(short(), Style::Literal);
        }
    }

    /// A space, or a new line if the enclosing group does not fit on one.
    pub fn space(&mut self) {
        self.flat.push(' ');
        self.gap(true);
    }

    fn gap(&mut self, wide: bool) {
        let gap = Token::Break { wide, marked: self.marked };
        match &mut self.tokens {
            Some(tokens) if self.flows => {
                tokens.extend([Token::Open, Token::Indent(4), gap, Token::Outdent, Token::Close])
            }
            _ => self.token(gap),
        }
    }

    /// A space (`wide`) or nothing, or a new line, indented, if what follows cannot even start on this one.
    #[inline]
    pub fn soft_break(&mut self, wide: bool, indent: usize) {
        if self.tokens.is_none() {
            return self.flat.extend(wide.then_some(' '));
        }
        self.group(indent, |out| if wide { out.space() } else { out.gap(false) });
    }

    /// On one line if it fits. Otherwise each of its own spaces breaks, and is followed by `indent` more columns.
    pub fn group(&mut self, indent: usize, print: impl FnOnce(&mut Self)) {
        if self.flows {
            return print(self);
        }
        self.token(Token::Open);
        self.indent(indent, print);
        self.token(Token::Close);
    }

    pub fn indent(&mut self, indent: usize, print: impl FnOnce(&mut Self)) {
        self.token(Token::Indent(if self.flows { 0 } else { indent }));
        print(self);
        self.token(Token::Outdent);
    }

    /// A form that starts with a subterm, as `1 + 2 + 3` does: `start` prints that, and `rest` what follows it. If
    /// `inner` finds the subterm to be another such form, a flat string is written in a loop, since the stack for a
    /// long chain would not fit in the cache.
    pub fn chain<T>(
        &mut self,
        outermost: T,
        inner: impl Fn(&T) -> Option<T>,
        start: impl Fn(&mut Self, &T),
        rest: impl Fn(&mut Self, &T),
    ) {
        let room = if self.tokens.is_none() { self.end.saturating_sub(self.flat.len()) } else { 0 };
        let links: SmallVec<[T; 1]> = std::iter::successors(Some(outermost), inner).take(1 + room).collect();
        self.levels += links.len() - 1;
        start(self, &links[links.len() - 1]);
        self.levels -= links.len() - 1;
        links.iter().rev().for_each(|link| rest(self, link));
    }

    /// `(a, b, c)`, where each takes `least` bytes or more.
    pub fn arguments<T>(&mut self, arguments: &[T], least: usize, print: impl Fn(&mut Self, &T)) {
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
            // A try leaves room for the later ones, so that it gives up early on a wide term.
            let end = self.end;
            if self.trying {
                self.end = end.saturating_sub((least + 2) * (arguments.len() - index - 1));
            }
            print(self, argument);
            self.end = end;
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
        let spaces = " ".repeat(width / 2);
        let arena = Arena::<(Style, bool)>::new();
        let word = |text, style, marked| match (style, marked) {
            (Style::Plain, false) => arena.text::<Cow<str>>(text),
            look => arena.text(text).annotate(look),
        };
        let (mut doc, mut groups, mut indents, mut breaks) =
            (arena.nil(), Vec::new(), vec![0], FxHashMap::default());
        for token in self.tokens.iter().flatten() {
            // The margin is kept here, not by `nest`, so that deep terms can stop moving right.
            let margin = indents.last().copied().unwrap_or(0);
            match *token {
                Token::Word { ref range, style, marked } => {
                    doc = doc.append(word(screen.spell(&self.flat[range.clone()]), style, marked))
                }
                Token::Break { wide, marked } => {
                    let indent = &spaces[..margin.min(spaces.len())];
                    let made = breaks.entry((wide, marked, indent.len())).or_insert_with(|| {
                        let flat = word(if wide { " " } else { "" }.into(), Style::Plain, marked);
                        arena.hardline().append(indent).flat_alt(flat).into_doc()
                    });
                    doc = doc.append(*made);
                }
                Token::Indent(more) => indents.push(margin + more),
                Token::Outdent => drop(indents.pop()),
                Token::Line => {
                    indents.push(0);
                    doc = doc.append(arena.hardline());
                }
                Token::Open => groups.push(std::mem::replace(&mut doc, arena.nil())),
                Token::Close => doc = groups.pop().unwrap_or_else(|| arena.nil()).append(doc.group()),
            }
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
