//! What can be seen of a state, as plain data that is the same for all languages and engines.

use std::ops::Range;

use crate::calculus::world::World;
use crate::calculus::{Change, Ending, Excerpt, Local, Moment, Object, Perspective, Returned, Stack};
use crate::syntax::{Diagnostic, Span};
use crate::text::{Screen, Text};

/// How many of the calls that led to an exception are told.
pub const TRACED_CALLS: usize = 8;

/// A value as text, and where it points.
#[derive(Clone)]
pub struct Value {
    pub text: Text,
    pub address: Option<usize>,
}

pub trait Scene {
    fn screen(&self) -> Screen;
    /// In the program's, all that follows but the term is in its author's words.
    fn perspective(&self) -> Perspective;
    fn step(&self) -> u64;
    /// The rule of the next step, or why there is none.
    fn next(&self) -> Result<&'static str, Ending>;
    /// The congruence rules around the next step, from the outside in.
    fn context(&self) -> Vec<&'static str>;

    /// As much around the marked redex as `lines` hold.
    fn term(&self, lines: usize) -> Excerpt;
    /// See [`crate::calculus::View::by_calls`].
    fn term_by_calls(
        &self,
        frame: usize,
        width: usize,
        fits: &dyn Fn(&Text) -> bool,
    ) -> (Text, Option<usize>);
    /// The whole term with its redex marked, unless it takes over `bytes`.
    fn whole(&self, bytes: usize, margin: usize) -> Option<Text>;
    /// The whole term on one line, or else what is around its redex and `true`.
    fn flat(&self, bytes: usize) -> (String, bool);
    fn redex(&self) -> Option<Value>;
    /// The term, which is a value or an exception.
    fn result(&self) -> Value;

    /// `None` if the language has no heap.
    fn addresses(&self) -> Option<Range<usize>>;
    /// `addr 3`, or in Java's words `@3`.
    fn address(&self, address: usize) -> String;
    /// The addresses that the term and the variables hold. `None` if the calls are too many to look through.
    fn roots(&self) -> Option<Vec<usize>>;
    /// Whether the object is worth showing even if nothing leads to it.
    fn is_own(&self, address: usize) -> bool;
    /// With as many cells as a reader would look at.
    fn object(&self, address: usize) -> Option<Object<Value>>;
    fn object_within(&self, address: usize, cells: usize) -> Option<Object<Value>>;
    /// With at most so many `cells`: those around the indices `wanted`, and the first. They may have gaps.
    fn object_around(&self, address: usize, wanted: &[usize], cells: usize) -> Option<Object<Value>>;
    /// The static fields, each with its class for a call.
    fn statics(&self) -> Vec<Local<Value>>;
    /// The warning for the first overflow of the run so far.
    fn overflow(&self) -> Option<Diagnostic>;
    /// The parts of the output that are meant for standard error.
    fn errors(&self) -> Vec<Range<usize>>;

    /// What the run has printed, in UTF-8.
    fn output(&self) -> &[u8];
    /// `None` if the language has no input.
    fn world(&self) -> Option<&World>;

    /// `(h, l)` in about `bytes`, if the language has more of a state than its term.
    fn state(&self, bytes: usize) -> Option<Text>;

    // Only the machine keeps these.
    fn moment(&self) -> Moment;
    /// The call that this stop comes back from.
    fn returned(&self) -> Option<Returned<Value>>;
    /// The parts of the expression in the call at `frame` that have their values already, in the order of the text.
    fn operands(&self, frame: usize) -> Vec<(Span, Value)>;
    /// Whether a breakpoint on a line would stop here.
    fn is_at_line(&self) -> bool;

    /// Counted from the innermost. Once an exception has ended the run, those where it was thrown.
    fn frames(&self, frames: Range<usize>) -> Option<Stack<Value>>;
    /// The number of calls in progress, which is also the frame of the main expression.
    fn depth(&self) -> usize;
    fn variables(&self, frame: usize) -> Vec<Local<Value>>;
    /// What the last step changed.
    fn changes(&self) -> Vec<Change<Value>>;

    /// The same state, with its values written in another way.
    fn with(&self, values: Values) -> Box<dyn Scene + '_>;
    fn seen_as(&self, perspective: Perspective) -> Box<dyn Scene + '_>;
    /// Whether an exact value has been cut short.
    fn is_elided(&self) -> bool;

    /// The variables of these calls and of the main expression.
    fn locals(&self, calls: Range<usize>) -> Vec<Local<Value>> {
        (calls.start..calls.end.min(self.depth()))
            .chain([self.depth()])
            .flat_map(|frame| self.variables(frame))
            .collect()
    }

    /// Where in the source the call at `frame` is.
    fn place(&self, frame: usize) -> Option<Span> {
        self.frames(frame..frame + 1)?.position().map(Span::written)
    }
}

#[derive(Clone, Copy)]
pub enum Values {
    /// On one line of about so many bytes.
    Brief(usize),
    /// On lines that leave a `margin`.
    LaidOut { bytes: usize, margin: usize },
    /// In the words of the calculus, whole and with all annotations, as long as they share one limit.
    Exact,
}

impl Values {
    /// For a result, which may take half of `screen`.
    pub fn large(screen: Screen) -> Self {
        Self::LaidOut { bytes: screen.width * screen.height / 2, margin: 0 }
    }
}
