//! States that take steps, and the jobs of the machine that the debugger drives.

use std::ops::Range;

use super::world::World;
use super::{
    Call, Checked, Ending, Field, Focus, Language, Last, Local, Look, Moment, Object, Original, Part,
    Question, Recorder, Returned, Stack, Trap, Verdict, View,
};
use crate::syntax::{Diagnostic, Name, Span};
use crate::text::{Derivation, Text};

/// The variables that an expression may use.
pub enum Place<'a, L: Language> {
    /// Those that last from input to input.
    Top,
    /// Those of the call that has this many calls inside it.
    Frame(usize),
    /// Those around the place where this trap stops, or else those around the redex.
    At(&'a Trap),
    /// Those that an earlier check of the same expression found.
    Like(&'a L::Scope),
}

impl<L: Language> Place<'_, L> {
    pub fn frame(&self) -> usize {
        if let Self::Frame(frame) = self { *frame } else { 0 }
    }
}

/// A term and a heap.
pub trait State<L: Language> {
    /// The term, or at least its innermost `calls` calls.
    fn focus(&self, calls: usize) -> Focus<L::Term>;

    /// The same for a picture of the call at `frame`. The contexts of the calls that are more than `margin` levels inside
    /// that one may be left out, so that a call in the middle of a deep recursion costs no more than the innermost.
    fn focus_near(&self, _frame: usize, _margin: usize, calls: usize) -> Focus<L::Term> {
        self.focus(calls)
    }

    /// The addresses of the objects that the program made, if the language has a heap.
    fn addresses(&self) -> Option<Range<usize>> {
        None
    }

    /// With at most so many cells, if it is an array.
    fn object_within(&self, _address: usize, _cells: usize) -> Option<Object<L::Term>> {
        None
    }

    /// With as many cells as a reader would look at.
    fn object(&self, address: usize) -> Option<Object<L::Term>> {
        self.object_within(address, 40)
    }

    /// The cell at `index` of the array at `address`.
    fn cell(&self, _address: usize, _index: usize) -> Option<Field<L::Term>> {
        None
    }

    /// The addresses that the term and the variables hold. `None` if finding them would take long.
    fn roots(&self) -> Option<Vec<usize>> {
        None
    }

    fn heap(&self) -> Option<&L::Heap> {
        None
    }

    /// The static fields, each with its class for a call.
    fn statics(&self) -> Vec<Local<L::Term>> {
        Vec::new()
    }

    /// The warning for the first overflow of the run so far.
    fn overflow(&self) -> Option<Diagnostic> {
        None
    }

    /// The parts of the [`Self::output`] that are meant for standard error.
    fn errors(&self) -> Vec<Range<usize>> {
        Vec::new()
    }

    /// What the run has printed, in UTF-8.
    fn output(&self) -> &[u8] {
        &[]
    }

    /// `None` if the language has no input.
    fn world(&self) -> Option<&World> {
        None
    }

    /// The variables that have a value outside the term, in no particular order.
    fn store(&self) -> Vec<(Name, L::Term)> {
        Vec::new()
    }
}

/// A state that takes the paper's small steps.
pub trait Engine<L: Language>: State<L> {
    /// Takes up to `steps` steps: at least one unless the run is over, and fewer after a few milliseconds of heavy work.
    fn advance(&mut self, steps: u64);

    fn steps(&self) -> u64;

    /// The rule of the next step, or why there is none.
    fn next(&self) -> Result<&'static str, Ending>;

    /// The congruence rules around the next step, from the outside in.
    fn context(&self) -> Vec<&'static str>;
}

/// The engine that the debugger drives. It is deterministic, and it keeps its heap and variables from run to run.
pub trait Machine<L: Language>: Checks<L> + Traps<L> + Inspect<L> + Derives<L> {
    type Snapshot: Snapshot;

    /// At rest, with an empty heap.
    fn new(program: &L::Program) -> Self;

    /// Goes on under a program in which `replaced` have changed or gone, and says what that lost. If any have, the run
    /// is over and older snapshots are void.
    fn adopt(&mut self, program: &L::Program, replaced: &[Name]) -> Vec<Text>;

    /// Starts a run of what was checked at [`Place::Top`].
    fn start(&mut self, main: &Checked<L>);

    /// Looks again for the line that the run is [`Ending::Waiting`] for.
    fn wake(&mut self) {}

    fn snapshot(&mut self) -> Self::Snapshot;

    fn restore(&mut self, snapshot: &Self::Snapshot);

    /// If the paper's relation is nondeterministic: its first `most` redexes in the order of the text, each with its rule.
    fn redexes(&self, _most: usize) -> Option<Vec<(&'static str, L::Term)>> {
        None
    }

    /// Takes one step by contracting the redex at `index` in [`Self::redexes`], in place of the next one.
    fn pick(&mut self, _index: usize) {}
}

/// Checking an expression against the variables of a run, and trying it on a scratch copy.
pub trait Checks<L: Language> {
    /// A run that waits for a scratch run.
    type Suspended;

    fn check(&mut self, main: &L::Main, place: Place<L>) -> Checked<L>;

    /// Checks at [`Place::Top`] of a program that it has not adopted yet.
    fn check_under(&mut self, program: &L::Program, main: &L::Main) -> Checked<L> {
        L::Machine::new(program).check(main, Place::Top)
    }

    /// Sets the run aside, and starts one of what was checked in its scope. `None` if a variable that it needs is not in
    /// scope here.
    fn begin_scratch(&mut self, main: &Checked<L>) -> Option<Self::Suspended>;

    /// Undoes all that the scratch run did.
    fn end_scratch(&mut self, run: Self::Suspended);

    /// Lets `drive` have a scratch run.
    fn scratch<R>(&mut self, main: &Checked<L>, drive: impl FnOnce(&mut Self) -> R) -> Option<R> {
        let run = self.begin_scratch(main)?;
        let result = drive(self);
        self.end_scratch(run);
        Some(result)
    }

    /// Whether a scratch run has changed a variable or an object that it found.
    fn has_effects(&self) -> bool {
        false
    }

    /// Whether the run has ended in the value `true`.
    fn is_true(&self) -> bool;
}

/// Where a machine stops.
pub trait Traps<L: Language> {
    /// The trap in its exact form, or why it can never be hit.
    fn locate(&mut self, trap: Trap) -> Result<Trap, Diagnostic>;

    /// The trap for a change of the variable or field that `place` names.
    fn watch(&mut self, place: &Checked<L>) -> Result<Trap, Diagnostic>;

    /// From now on, `advance` also stops at each state that hits one of `traps`.
    fn arm(&mut self, traps: &[Trap]);

    /// Whether the present state hits `trap`. Exact for the armed ones.
    fn hits(&self, trap: &Trap) -> bool;
}

/// The calls of a run, and its last step.
pub trait Inspect<L: Language>: Engine<L> {
    /// The step that led here, if it was taken singly. The last of the steps that `advance` is asked for always is.
    fn last(&self) -> Option<Last<L::Term>>;

    /// How many stops by line the run has passed since that step, on its way to the next redex.
    fn passed_stops(&self) -> usize {
        0
    }

    fn look(&mut self, _look: Look) {}

    /// The moment that it is looking at.
    fn moment(&self) -> Moment {
        Moment::at(self.steps())
    }

    /// `None` unless the program was translated.
    fn original(&self) -> Option<&dyn Original<L::Term>> {
        None
    }

    /// The number of calls in progress.
    fn depth(&self) -> usize;

    /// The innermost `calls` calls, after `skipped`. Once an exception has ended the run, those where it was thrown.
    fn stack(&self, skipped: usize, calls: usize) -> Stack<L::Term>;

    /// The variables of the call that has `frame` calls inside it, innermost first. The main expression is the last frame.
    fn variables(&self, frame: usize) -> Vec<Local<L::Term>>;

    /// The parts of the expression in the call at `frame` that have their values already, innermost first.
    fn operands(&self, _frame: usize) -> Vec<(Span, L::Term)> {
        Vec::new()
    }

    /// If evaluation has just come to a line: the depth of the outermost call in which it has. Coming back from a call in
    /// Java counts as a line of that call.
    fn line_reached(&self) -> Option<usize>;

    /// The depth of the call that the last step entered. It may have taken the place of its caller, or be over already.
    fn body_reached(&self) -> Option<usize>;

    /// That call, if it hits [`Trap::Call`].
    fn entered(&self) -> Option<Call<L::Term>>;

    /// The call that this stop comes back from.
    fn came_back(&self) -> Option<Returned<L::Term>> {
        None
    }

    /// The value of the call at `depth`, if the last step ended it with one.
    fn returned(&self, depth: usize) -> Option<L::Term>;

    /// The `most` fields that differ from when this was last asked, and the `most` newest of the objects made since.
    fn touched(&mut self, _most: usize) -> Vec<Part> {
        Vec::new()
    }

    /// The variable that `name` means at the redex.
    fn variable(&self, name: Name) -> Option<Local<L::Term>> {
        self.variables(0).into_iter().find(|local| local.name == name)
    }
}

/// The judgements on the present term.
pub trait Derives<L: Language> {
    /// The derivation of the next step, or of as much as holds when stuck, within the innermost `calls` calls and
    /// `levels` forms.
    fn why(&self, view: &View<L>, calls: usize, levels: usize) -> Option<Derivation>;

    /// The static type of `main`, or without that, the type of the present term.
    fn derive_type(&self, main: Option<&Checked<L>>, recorder: &mut Recorder<L>) -> Result<Text, Diagnostic>;

    /// Derives what is asked, of the program or of the call at `frame`.
    fn ask(&mut self, question: &Question, frame: usize, recorder: &mut Recorder<L>) -> Verdict;

    /// How the big step from the present state ends, if the language has big steps. The state stays as it is.
    fn derive_big_step(&mut self, _recorder: &mut Recorder<L>) -> Option<Ending> {
        None
    }
}

/// A state to go back to. Snapshots may share memory.
pub trait Snapshot {
    /// The bytes that it would take alone.
    fn size(&self) -> usize;

    /// Its share of the bytes that all snapshots take.
    fn share(&self) -> usize;
}
