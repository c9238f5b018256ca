//! Source texts and places in them.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use super::decode::normalise;

/// Where a text came from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    File,
    Prompt,
    Prelude,
}

/// A file, a prelude or one input at the prompt.
pub struct Source {
    pub name: String,
    pub origin: Origin,
    pub text: String,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn new(name: &str, origin: Origin, text: &str) -> Rc<Self> {
        let text = normalise(text);
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Rc::new(Self { name: name.into(), origin, text, line_starts })
    }

    pub fn span(self: &Rc<Self>, range: Range<usize>) -> Span {
        Span { source: self.clone(), start: range.start as u32, end: range.end as u32 }
    }

    pub fn line_count(&self) -> usize {
        self.line_at(self.text.trim_end().len())
    }

    /// The line that holds `offset`, counted from 1.
    pub fn line_at(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|start| *start <= offset)
    }

    /// The bytes of a line, without its end.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let start = self.line_starts.get(line.saturating_sub(1)).copied().unwrap_or(self.text.len());
        start..self.line_starts.get(line).map_or(self.text.len(), |next| next - 1)
    }
}

/// A stretch of a source.
#[derive(Clone)]
pub struct Span {
    pub source: Rc<Source>,
    start: u32,
    end: u32,
}

impl Span {
    /// The place of a term that nobody wrote.
    pub fn nowhere() -> Self {
        thread_local! {
            static NOWHERE: Span = Source::new("", Origin::Prompt, "").span(0..0);
        }
        NOWHERE.with(Span::clone)
    }

    pub fn known(&self) -> Option<&Span> {
        (!self.source.name.is_empty()).then_some(self)
    }

    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn text(&self) -> &str {
        &self.source.text[self.range()]
    }

    pub fn line(&self) -> usize {
        self.source.line_at(self.start as usize)
    }

    /// In characters, counted from 1.
    pub fn column(&self) -> usize {
        self.source.text[self.source.line_range(self.line()).start..self.start as usize].chars().count() + 1
    }

    /// From here to the end of `last`, if that is later in the same source.
    pub fn to(&self, last: &Span) -> Span {
        let end = if Rc::ptr_eq(&self.source, &last.source) { self.end.max(last.end) } else { self.end };
        Span { end, ..self.clone() }
    }

    pub fn contains(&self, inner: &Span) -> bool {
        Rc::ptr_eq(&self.source, &inner.source) && self.start <= inner.start && inner.end <= self.end
    }
}

impl PartialEq for Span {
    fn eq(&self, other: &Self) -> bool {
        self.contains(other) && other.contains(self)
    }
}

/// As `:break` takes it: `file:line`.
impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.source.name, self.line())
    }
}
