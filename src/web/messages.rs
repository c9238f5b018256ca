//! What the page asks, and what it is told. `web/src/protocol.ts` is generated from these types.

use serde::{Deserialize, Serialize};

use super::heap::Sight;
use crate::calculus::world::World;
use crate::calculus::{Moment, Perspective, choice};
use crate::render::html;
use crate::repl::{Language, without_flags};
use crate::syntax::{Diagnostic, Origin};
use crate::text::{Block, Derivation, Screen, Text};

#[derive(Deserialize)]
pub struct Envelope {
    pub request: Request,
    /// The columns of the log, and the columns and lines of the term.
    pub room: (usize, usize, usize),
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Request {
    /// Starts afresh. `editor` is the name of the editor's program; without one, the session is as in a terminal.
    Reset {
        language: Language,
        editor: Option<String>,
        settings: Vec<String>,
        prelude: bool,
    },
    Put {
        name: String,
        bytes: Vec<u8>,
    },
    /// Loads the editor's program and starts its run. The `breakpoints` are those that the editor still shows.
    Open {
        document: Document,
        outside: Outside,
        breakpoints: Vec<Dot>,
    },
    /// Whether whoever types this has more to type.
    IsOpen(String),
    /// Takes the inputs that `Next` is to answer, in place of any that are left.
    Paste {
        text: String,
        typed: bool,
    },
    /// There is no answer after the last. While the program asks for a line, it gets the input.
    Next,
    /// Tells the program that asks for a line that there is none.
    EndInput,
    /// It has no echo, and its stop no term.
    Move(Move),
    /// It may come in place of `GoOn`, and the run then goes on with the change.
    ToggleBreakpoint(Line),
    /// To pause while the program asks for a line leaves that unanswered.
    GoOn {
        pauses: bool,
    },
    Complete(String),
    View(Perspective),
    Scout,
    /// Works on the tree of calls for a moment. There is no answer until it is complete.
    Calls,
    Locate,
    Highlight {
        file: File,
        language: Language,
    },
    Check {
        document: Document,
        settings: Vec<String>,
    },
    Grade {
        document: Document,
        settings: Vec<String>,
        answer: String,
    },
    Decode {
        name: String,
        bytes: Vec<u8>,
    },
    Encode {
        original: Vec<u8>,
        text: String,
    },
    /// The last instance of the module has trapped, perhaps because its stack `overflowed`.
    Trapped {
        overflowed: bool,
    },
}

/// The program in the editor.
#[derive(Clone, Deserialize, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Document {
    pub language: Language,
    pub files: Vec<File>,
}

#[derive(Clone, Deserialize, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct File {
    pub name: String,
    pub text: String,
}

/// A line of the editor's program. `file` is an index into its files.
#[derive(Clone, Copy, PartialEq, Deserialize, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Line {
    pub file: usize,
    pub line: usize,
}

/// A stretch of the editor's program, counted as JavaScript counts.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Place {
    pub file: usize,
    pub from: usize,
    pub to: usize,
}

/// A breakpoint on a line of the editor's program.
#[derive(Deserialize, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Dot {
    pub number: usize,
    pub at: Line,
    pub condition: Option<String>,
}

/// What the editor's program finds outside.
#[derive(Deserialize, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Outside {
    pub input: String,
    /// Whether the input ends there. Otherwise a run that needs more asks for it.
    pub ends: bool,
    pub seed: u32,
}

impl From<Outside> for World {
    fn from(Outside { input, ends, seed }: Outside) -> Self {
        let world = Self { seed: seed.into(), ..Self::default() };
        world.input.add(Some(&input));
        if !input.is_empty() && !input.ends_with('\n') {
            world.input.add(Some("\n"));
        }
        if ends {
            world.input.add(None);
        }
        world
    }
}

impl From<World> for Outside {
    fn from(World { input, seed, .. }: World) -> Self {
        Self { input: input.text().clone(), ends: input.has_ended(), seed: seed as u32 }
    }
}

/// What a button, the slider or a link asks for.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Move {
    Button(Button),
    Goto(u64),
    Visit(Moment),
    /// Contracts the redex with this index.
    Pick(usize),
    Frame(usize),
    /// Starts this expression, or else the program's next main expression.
    Debug(Option<String>),
}

choice!(
/// Each has the name of its command.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS))]
Button {
    Restart "restart" "", Back "back" "", Step "step" "", Over "over" "", Into "into" "", Finish "finish" "",
    Continue "continue" "", Rover "rover" "", Rinto "rinto" "", Rfinish "rfinish" "", Rcontinue "rcontinue" "",
});

/// A step of a run, as it is reached from a program that has just been opened.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Position {
    /// That of a run which was typed at the prompt.
    pub expression: Option<String>,
    /// Otherwise, the index of the program's main expression.
    pub main: usize,
    /// Each step at which the user chose the redex, and the index of that redex.
    pub picks: Vec<(u64, usize)>,
    pub moment: Moment,
    pub frame: usize,
    /// `None` leaves it to the language.
    pub view: Option<Perspective>,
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

/// `fault` in words that hold in the page.
pub fn for_the_page(mut fault: Diagnostic) -> Diagnostic {
    let details = &mut *fault;
    details.notes.iter_mut().chain(&mut details.help).for_each(|text| *text = without_flags(text));
    fault
}

pub fn diagnostics(blocks: &[Block]) -> impl Iterator<Item = &Diagnostic> {
    blocks.iter().filter_map(|block| if let Block::Diagnostic(fault) = block { Some(fault) } else { None })
}

/// `fault` in one line, with its place if that is in a file.
pub fn summary(fault: &Diagnostic, names_file: bool) -> String {
    let place = fault.span.as_ref().filter(|span| span.source.origin == Origin::File).map(|span| {
        let file = if names_file { format!(" of {}", span.source.name) } else { String::new() };
        format!(" in line {}{file}", span.line())
    });
    let severity = if fault.is_error() { "Error" } else { "Warning" };
    format!("{severity}{}: {}", place.unwrap_or_default(), fault.message)
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Answer {
    pub echo: Pieces,
    pub reply: Pieces,
    pub failed: bool,
    /// The first error or warning of the reply, in one line.
    pub warning: Option<String>,
    /// Where the reply's first error is, if that is in the editor's program.
    pub error: Option<Place>,
    /// How far it has come, if it is to be asked to go on.
    pub running: Option<Progress>,
    pub scene: Option<Scene>,
    pub downloads: Vec<(String, Vec<u8>)>,
    pub errand: Option<Errand>,
    /// With the longer input, if the program's question has been answered.
    pub outside: Option<Outside>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Progress {
    pub step: u64,
    pub output: String,
    pub breakpoints: Vec<Dot>,
}

/// What a command leaves for the page to do.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Errand {
    /// To go to this line of the editor.
    Line(Line),
    /// To put this text into the prompt.
    Prompt(String),
    Load(Document),
    Language(Language),
    /// To give a file of the editor this text, and save it.
    Save {
        file: usize,
        text: String,
    },
}

/// The streams that the editor's program names, and so has a use for the panes of.
#[derive(Clone, Copy, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Streams {
    pub input: bool,
    pub output: bool,
}

/// Whose run a scene shows.
#[derive(PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Owner {
    Editor,
    Prompt,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Scene {
    pub prompt: String,
    /// Those that are not as usual, each as `:set` takes it.
    pub settings: Vec<String>,
    /// `None` if there is no run.
    pub owner: Option<Owner>,
    /// Whether the run is still the one that opening the editor's program started.
    pub is_as_opened: bool,
    pub course: Option<u64>,
    pub moment: Moment,
    /// The chosen call, counted from the innermost.
    pub frame: usize,
    pub view: Perspective,
    /// The panels that `:view` has named. `None` leaves them to the view.
    pub panels: Option<Vec<&'static str>>,
    pub headline: Pieces,
    pub title: Pieces,
    pub term: Pieces,
    pub place: Option<Place>,
    /// The parts of the expression at that place that have their values already.
    pub values: Vec<(Place, Pieces)>,
    /// The call that has just come back, with its result unless that is `void`.
    pub returned: Option<(Place, Option<Pieces>)>,
    /// The name and the meaning of the next rule, and the derivation of the step.
    pub rule: Option<(&'static str, String, Tree)>,
    /// Why the run has no value, or the editor's program no run.
    pub fault: Option<String>,
    pub output: String,
    /// Whether the program asks for a line now.
    pub asks: bool,
    pub streams: Streams,
    pub lines_read: usize,
    /// Whether the run has drawn random numbers from the page's seed.
    pub is_random: bool,
    /// Whether the language has a heap.
    pub has_heap: bool,
    #[cfg_attr(test, ts(type = "Sight"))]
    pub picture: Sight,
    pub breakpoints: Vec<Dot>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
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
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Fault {
    pub place: Place,
    #[cfg_attr(test, ts(type = "\"error\" | \"warning\""))]
    pub severity: &'static str,
    pub code: &'static str,
    pub message: String,
}

/// The tree of a run's calls, in the order in which they start.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Calls {
    pub rows: Vec<Call>,
    /// What the tree leaves out.
    pub note: Option<String>,
    /// The last step that was looked at, if the run goes on after it.
    pub reach: Option<u64>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Call {
    pub depth: usize,
    /// With its arguments and its result.
    pub text: Pieces,
    pub from: Moment,
    pub until: Option<Moment>,
}

/// What a look ahead in a run has found.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Report {
    pub course: Option<u64>,
    pub step: u64,
    /// Whether the run ends there.
    pub ends: bool,
    /// Whether to ask for more.
    pub more: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Decoded {
    pub file: File,
    pub language: Language,
    /// Whether the file's bytes are just that text in UTF-8.
    pub is_plain: bool,
}
