//! Source texts and places in them.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Edit;

/// Where a text came from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    File,
    Prompt,
    Prelude,
}

/// A file, a prelude or one input at the prompt.
pub struct Source {
    /// Fit to be shown.
    pub name: String,
    pub origin: Origin,
    /// Every line ends in `\n`.
    pub text: String,
    file: Option<(PathBuf, Vec<u8>)>,
    line_starts: Vec<usize>,
    written: Option<Respelt>,
}

/// The source that another one respells, and where each edit ends, in that one and in this.
type Respelt = (Rc<Source>, Vec<(usize, usize)>);

impl Source {
    /// Ends a line for a reader, but is not counted as one: a respelt text has the lines of the written one.
    pub const HIDDEN_LINE_END: char = '\r';

    pub fn new(name: &str, origin: Origin, text: &str) -> Rc<Self> {
        Rc::new(Self::of(name, origin, plain_line_ends(text)))
    }

    pub fn of_file(path: &Path, bytes: Vec<u8>, text: &str) -> Rc<Self> {
        let source = Self::of(&shown_path(path), Origin::File, plain_line_ends(text));
        Rc::new(Self { file: Some((path.into(), bytes)), ..source })
    }

    /// Another text that comes from the same place.
    pub fn with_text(&self, text: &str) -> Rc<Self> {
        let file = self.path().map(|path| (path.into(), Vec::new()));
        Rc::new(Self { file, ..Self::of(&self.name, self.origin, text.into()) })
    }

    fn of(name: &str, origin: Origin, text: String) -> Self {
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Self { name: name.into(), origin, text, file: None, line_starts, written: None }
    }

    /// What a reader takes this source for. [`Span::written`] leads back.
    pub fn read_as(self: &Rc<Self>, edits: &[Edit]) -> Rc<Self> {
        if edits.is_empty() {
            return self.clone();
        }
        let (mut text, mut ends, mut copied) = (String::new(), Vec::new(), 0);
        for (range, new) in edits {
            text.extend([&self.text[copied..range.start], new]);
            copied = range.end;
            ends.push((text.len(), copied));
        }
        text += &self.text[copied..];
        Rc::new(Self { written: Some((self.clone(), ends)), ..Self::of(&self.name, self.origin, text) })
    }

    /// Where it is kept, and its bytes there.
    pub fn file(&self) -> Option<&(PathBuf, Vec<u8>)> {
        self.written.as_ref().map_or(self.file.as_ref(), |(written, _)| written.file())
    }

    pub fn path(&self) -> Option<&Path> {
        self.file().map(|(path, _)| &**path)
    }

    /// Whether it is a `.java` file.
    pub fn is_java(&self) -> bool {
        self.name.ends_with(".java")
    }

    pub fn span(self: &Rc<Self>, range: Range<usize>) -> Span {
        Span { source: self.clone(), start: range.start as u32, end: range.end as u32 }
    }

    pub fn whole(self: &Rc<Self>) -> Span {
        self.span(0..self.text.len())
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

fn plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// A path with `\xNN` for each byte that is no character, or could control a terminal.
pub fn shown_path(path: &Path) -> String {
    let escaped = |bytes: &[u8]| bytes.iter().map(|byte| format!("\\x{byte:02x}")).collect::<String>();
    let shown = |c: char| if c.is_control() { escaped(c.to_string().as_bytes()) } else { c.into() };
    let chunks = path.as_os_str().as_encoded_bytes().utf8_chunks();
    chunks.flat_map(|chunk| chunk.valid().chars().map(shown).chain([escaped(chunk.invalid())])).collect()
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

    /// The same stretch, as the user spelt it.
    pub fn written(&self) -> Span {
        let Some((written, ends)) = &self.source.written else { return self.clone() };
        let there = |here: usize| {
            let before = ends[..ends.partition_point(|(end, _)| *end <= here)].last().unwrap_or(&(0, 0));
            written.text.floor_char_boundary(before.1 + here - before.0)
        };
        let (start, end) = (there(self.range().start), there(self.range().end));
        written.span(start..end.max(start)).written()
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

    /// Marks are empty spans. Code that a translation adds stands at one, and is on no line of its own.
    pub fn mark_at_start(&self) -> Span {
        Span { end: self.start, ..self.clone() }
    }

    pub fn mark_at_end(&self) -> Span {
        Span { start: self.end, ..self.clone() }
    }

    pub fn is_mark(&self) -> bool {
        self.start == self.end
    }

    /// As much of it as is on the line where it starts.
    pub fn first_line(&self) -> Span {
        Span {
            end: self.end.min(self.source.line_range(self.line()).end as u32).max(self.start),
            ..self.clone()
        }
    }

    pub fn last_line(&self) -> usize {
        self.source.line_at(self.end as usize)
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
