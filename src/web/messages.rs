//! What the page asks, and what it is told. `web/src/messages.ts` has the same shapes.

use serde::{Deserialize, Serialize};

use crate::calculus::Choice;
use crate::calculus::options::Options;
use crate::render::html::{self, Variable, Write};
use crate::syntax::Span;
use crate::text::{Block, Derivation, Screen, Text};

#[derive(Deserialize)]
pub struct Envelope {
    pub request: Request,
    /// The columns of the log, and the columns and lines of the term.
    pub room: (usize, usize, usize),
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Request {
    /// Starts afresh, in the language of this name or extension.
    Reset {
        lang: String,
        prelude: bool,
    },
    Put {
        name: String,
        bytes: Vec<u8>,
    },
    /// Loads the editor's program, or loads it again.
    Open(Document),
    /// Whether whoever types this has more to type.
    IsOpen(String),
    /// Takes the inputs that `Next` is to answer, in place of any that are left.
    Paste {
        text: String,
        typed: bool,
    },
    /// There is no answer after the last.
    Next,
    /// What a button asks for. It has no echo, and its stop no term.
    Command(String),
    GoOn {
        pauses: bool,
    },
    Complete(String),
    Scout,
    Highlight(Document),
    Check(Document, Choices),
    Grade(Document, Choices, String),
    Decode {
        name: String,
        bytes: Vec<u8>,
    },
    /// The last instance of the module has trapped, perhaps because its stack `overflowed`.
    Trapped {
        overflowed: bool,
    },
}

#[derive(Clone, Deserialize, Serialize)]
pub struct Document {
    pub name: String,
    pub text: String,
}

/// The settings that decide whether a program checks.
#[derive(Deserialize, Serialize)]
pub struct Choices {
    assign: String,
    throw: String,
    unchecked: bool,
    strict: bool,
}

impl From<Options> for Choices {
    fn from(Options { assign, throw, unchecked, strict, .. }: Options) -> Self {
        Self { assign: assign.word().into(), throw: throw.word().into(), unchecked, strict }
    }
}

impl From<Choices> for Options {
    fn from(Choices { assign, throw, unchecked, strict }: Choices) -> Self {
        let (assign, throw) =
            (Choice::named(&assign).unwrap_or_default(), Choice::named(&throw).unwrap_or_default());
        Self { assign, throw, unchecked, strict, limits: super::host::LIMITS, ..Self::default() }
    }
}

pub type Pieces = Vec<(String, String)>;

pub fn pieces(text: &Text) -> Pieces {
    text.pieces().map(html::piece).map(|(text, class)| (text.into(), class)).collect()
}

/// The characters that a terminal would show.
pub fn shown(blocks: impl IntoIterator<Item = Block>, screen: &Screen) -> Pieces {
    let one = |block: Block| match &block {
        Block::Text(text) => {
            pieces(&Text::join(screen.lines(text).into_iter().chain([Text::default()]), "\n"))
        }
        Block::Diagnostic(fault) => {
            vec![(screen.render(&block), if fault.is_error() { "bad" } else { "warning" }.into())]
        }
        _ => vec![(screen.render(&block), "plain".into())],
    };
    blocks.into_iter().flat_map(one).collect()
}

/// Where a span starts and ends, counted as JavaScript does.
pub fn offsets(span: &Span) -> (usize, usize) {
    let span = span.written();
    let start = span.source.text[..span.range().start].encode_utf16().count();
    (start, start + span.text().encode_utf16().count())
}

#[derive(Default, Serialize)]
pub struct Answer {
    pub echo: Pieces,
    pub reply: Pieces,
    pub failed: bool,
    /// The step that it has come to, if it is to be asked to go on.
    pub running: Option<u64>,
    pub scene: Option<Scene>,
    pub downloads: Vec<(String, Vec<u8>)>,
    /// A line of the editor to go to, or a text for the prompt.
    pub edit: Option<Edit>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Edit {
    Line(usize),
    Text(String),
}

#[derive(Serialize)]
pub struct Scene {
    pub prompt: String,
    pub choices: Choices,
    pub course: Option<u64>,
    pub step: u64,
    pub headline: Pieces,
    pub title: Pieces,
    pub term: Pieces,
    /// In the editor's program.
    pub place: Option<(usize, usize)>,
    pub rule: Option<(&'static str, &'static str, Tree)>,
    pub fault: Option<String>,
    pub variables: Vec<Variable>,
    pub output: String,
    pub heap: Option<Heap>,
    /// The number of each breakpoint on a line of the editor's program, and that line.
    pub breakpoints: Vec<(usize, usize)>,
}

#[derive(Serialize)]
pub struct Heap {
    pub objects: Vec<Write>,
    pub total: usize,
    /// An object that is new, or with the name of a field.
    pub changed: Vec<(usize, Option<String>)>,
    /// The whole term, unless it is too long to look through for addresses.
    pub term: Option<String>,
}

#[derive(Serialize)]
pub struct Tree(Option<&'static str>, Pieces, Vec<Tree>);

impl From<&Derivation> for Tree {
    fn from(derivation: &Derivation) -> Self {
        Self(
            derivation.rule,
            pieces(&derivation.conclusion),
            derivation.premises.iter().map(Self::from).collect(),
        )
    }
}

#[derive(Serialize)]
pub struct Fault {
    pub place: (usize, usize),
    pub severity: &'static str,
    pub code: &'static str,
    pub message: String,
}
