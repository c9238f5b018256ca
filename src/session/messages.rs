//! What a front end asks of a session, and what it hears back. None of it is worded.

use std::io;
use std::path::PathBuf;
use std::rc::Rc;

use super::graph::Graph;
use super::{CallTree, Value, Wait};
use crate::calculus::options::{Integers, Options};
use crate::calculus::{Call, Change, Derived, Ending, Judgement, Local, Stack, Trap};
use crate::debugger::{Movement, Trouble};
use crate::syntax::{Diagnostic, Name, Source, Span};
use crate::text::{Derivation, Text};

/// Expressions and declarations come as text.
pub enum Request {
    /// Declarations and expressions, as at the prompt.
    Enter(String),
    /// Pauses at step 0 of an expression, or else of the files' main expression.
    Debug(Option<String>),
    Go(Movement),
    Until(Stopping),
    /// Chooses the call, counted from the innermost, that expressions are evaluated in.
    Frame(usize),
    /// Ends what is under way.
    Pause,
    Abort,
    Skip(Vec<&'static str>),
    /// Evaluates on a scratch copy, which the scene shows until the next event.
    Try {
        text: String,
        is_result: bool,
    },
    Break {
        at: Stopping,
        written: String,
        condition: Option<String>,
    },
    /// No numbers stand for all.
    Delete(Vec<usize>),
    Enable(Vec<usize>, bool),
    /// Of an expression, or else of the present term.
    Type(Option<String>),
    Derive(Judgement, Option<String>),
    /// A judgement.
    Ask(String),
    /// A prediction of the next step, which is taken if that is right.
    Guess(String),
    Why,
    /// Shows a step of the latest run, or else its last, and leaves the run where it is.
    Review(u64),
    /// Finds every way in which the main expression of the latest run reduces.
    Explore,
    /// The tree of the latest run's calls.
    Calls,
    /// Only refuses an expression that could not check in any scope.
    Read(String),
    Annotate(String),
    Assigned(String),
    /// With an expression for their main one.
    Load(Vec<Rc<Source>>, Option<Rc<Source>>),
    Reload,
    /// The same, but what was redefined or dropped at the prompt stays so, unless its text in the file has changed.
    LoadEdits,
    Unload(Vec<PathBuf>),
    Save {
        path: PathBuf,
        overwrites: bool,
    },
    Drop(Vec<Name>),
    Set(Options),
}

pub enum Stopping {
    At(Trap),
    /// An empty path is the source that the run is in.
    Line(PathBuf, usize),
    /// The variable or field that is written.
    Watch,
}

pub enum Event {
    /// The fuel is spent, and the goal is kept.
    Running {
        step: u64,
    },
    /// The run needs a line. It goes on at the next poll if its input has one by then, and otherwise stops.
    Asks,
    Refused(Refusal),
    /// Errors and warnings that did not keep the request from taking effect.
    Warnings(Vec<Diagnostic>),

    Stopped(Stop),
    Evaluated(Evaluation),
    /// A run was undone. If it had come to its end, here is its term.
    Undone(Option<Text>),
    Aborted,
    Restarted,
    /// A paused run cannot start again: it has these faults, or if there are none, its text is gone.
    Abandoned(Vec<Diagnostic>),
    /// The files have this many main expressions.
    SeveralMains(usize),
    /// The addresses that the labels of a configuration have got.
    Labelled(Vec<(String, usize)>),
    /// An input got to this breakpoint and went on.
    Passed(usize),
    Breakpoint(Fate, Marker),

    /// `None` stands for no type.
    Typed {
        term: Text,
        static_type: Option<Text>,
    },
    /// The type of the present term, unless that is too deep, and its static type.
    RuntimeTyped(Option<Text>, Option<Text>),
    Derived(Derived),
    /// The scene shows that step until the next event. Asking for a later one now goes on from it.
    Reviewed,
    Explored(Graph, Ending),
    Calls(CallTree),
    /// The next step, with whether there are calls around what it shows.
    Explained(Option<Derivation>, bool),
    /// `None` if the language has no such thing.
    Annotated(Option<Text>),
    Assigned(Option<Text>),

    /// The files that the program now has call for these integers.
    Integers(Integers),
    Names(Fortune, Vec<Name>),
    Pending(Name, Wait),
    /// What a change of the program cost the heap.
    Lost(Text),
    Loaded {
        files: Vec<String>,
        names: Vec<Name>,
        is_again: bool,
    },
    /// With the files that it was, if others were loaded all the same.
    NotLoaded(Vec<Diagnostic>, Option<Vec<String>>),
    Unreadable {
        path: PathBuf,
        error: io::Error,
        is_fatal: bool,
    },
    Unloaded {
        files: Vec<String>,
        names: Vec<Name>,
    },
    /// `needs` are the options without which the file is rejected, or computes otherwise.
    Saved {
        file: String,
        declarations: usize,
        pending: usize,
        needs: Options,
        needs_prelude: bool,
    },
}

/// What has become of some declarations.
#[derive(PartialEq)]
pub enum Fortune {
    Defined,
    Redefined,
    Dropped,
    PendingDropped,
    PendingRejected,
    /// They were the prelude's, and needed what was replaced.
    Evicted,
    /// They were typed, and a file has replaced them.
    Overwritten,
    /// They were typed or dropped, and stay so although their file was loaded again.
    Spared,
    /// They are the prelude's, since the user's were rejected.
    Masked,
    /// They were typed, and belong to a file that is not saved yet.
    Unsaved,
}

/// What has become of a breakpoint.
#[derive(PartialEq)]
pub enum Fate {
    Set,
    Moved,
    Deleted,
    Enabled,
    Disabled,
    /// It is deleted, since its code is gone.
    Unfit,
    /// It is deleted, since the new run does not make its object.
    Orphaned,
    /// It stays on an object of an earlier run.
    LeftBehind,
}

/// Why a request changed nothing.
pub enum Refusal {
    Faults(Vec<Diagnostic>),
    /// Of declarations, which name these of the prelude.
    Declarations(Vec<Diagnostic>, Vec<Name>),
    /// Of an expression in the scope of a paused run.
    InScope(Vec<Diagnostic>),
    /// Of the live program under other options.
    Options(Vec<Diagnostic>),
    NoRun,
    NoMain,
    NotOneExpression,
    /// A variable of this expression has no value.
    OutOfScope(Option<Span>),
    Interrupted,
    /// How an expression on a scratch copy ended, with its calls.
    Ended(Box<Ending>, Option<Stack<Value>>),
    NoCodeFrom(PathBuf, Vec<String>),
    Undeclared(Name),
    Predeclared(Name),
    /// Without these declarations, those would break.
    Needed(Vec<Name>, Vec<Name>),
    FilesNeeded(Vec<String>, Vec<Name>),
    NothingLoaded,
    /// With the files that are.
    NotLoaded(PathBuf, Vec<String>),
    Unsaved(PathBuf, Obstacle),
}

pub enum Obstacle {
    Unknown,
    Changed,
    Unencodable(char),
    Misread,
    Unwritable(io::Error),
}

impl From<Vec<Diagnostic>> for Refusal {
    fn from(faults: Vec<Diagnostic>) -> Self {
        Self::Faults(faults)
    }
}

impl From<Diagnostic> for Refusal {
    fn from(fault: Diagnostic) -> Self {
        vec![fault].into()
    }
}

pub struct Stop {
    pub reason: Reason,
    pub step: u64,
    /// The rule of the next step, or why there is none.
    pub next: Result<&'static str, Ending>,
    /// The innermost call, and whether the movement has just entered it.
    pub call: Option<(Call<Value>, bool)>,
    pub place: Option<Span>,
    /// What the last step changed, if the movement took it.
    pub changes: Vec<Change<Value>>,
    pub static_type: Option<Text>,
    /// The call that the movement has finished, with its value unless an exception ended it.
    pub finished: Option<(String, Option<Value>)>,
}

impl Stop {
    pub fn is_paused(&self) -> bool {
        matches!(self.next, Ok(_) | Err(Ending::Waiting))
    }
}

pub enum Reason {
    Arrived,
    Interrupted,
    /// Each breakpoint, with why its condition has no value, if it has none.
    Hit(Vec<(Marker, Option<Trouble>)>),
}

/// A breakpoint or a watch.
pub struct Marker {
    pub number: usize,
    pub trap: Trap,
    pub written: String,
    pub condition: Option<String>,
    pub is_enabled: bool,
}

/// An input that has come to a value.
pub struct Evaluation {
    pub declared: Vec<Local<Value>>,
    /// `None` if the value is only that of a declaration.
    pub result: Option<(Value, Option<Text>)>,
    /// The variable that it ends by assigning.
    pub assigned: Option<Local<Value>>,
    /// For one that is sound, but probably not what was meant.
    pub note: Option<String>,
    /// Whether it changed something that was only a scratch copy.
    pub is_in_vain: bool,
    pub is_scratch: bool,
}
