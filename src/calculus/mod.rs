//! What a language implements: a program, and a machine that steps it. Everything else in jstep is written against
//! these traits.

mod observed;
mod rule;
mod trap;

use std::ops::Range;
use std::rc::Rc;

pub use observed::{Call, Change, Ending, Field, Focus, Last, Local, Object, Stack};
pub(crate) use rule::rules;
pub use rule::{RuleCard, RuleKind};
pub use trap::{Binding, Trap};

use crate::options::Options;
use crate::render::{Block, Derivation, Printer, Text};
use crate::syntax::parser::Syntax;
use crate::syntax::{Diagnostic, Name, Named, Source, Span, sort};
use crate::view::{Recorder, View};

pub trait Language: Sized + 'static {
    /// A class or a function, as it was read.
    type Declaration: Declaration;
    /// A main expression or an input at the prompt, as it was read.
    type Main: Clone;
    /// Checked declarations, and the options that they were checked under. Cheap to clone.
    type Program: Clone;
    type Term: Term;
    /// What a machine needs to know of the variables around a checked term.
    type Scope: Clone;
    type Machine: Machine<Self>;

    /// As `--lang` takes it and the prompt shows it.
    const NAME: &'static str;
    /// As a sentence has it.
    const TITLE: &'static str;
    /// The keyword that starts a declaration.
    const OPENER: &'static str;
    /// What a declaration declares: a "class" or a "function".
    const DECLARES: &'static str;
    const SYNTAX: Syntax;
    const PRELUDE: &'static str;
    /// A few lines of sample input, for `:help syntax`.
    const TOUR: &'static str;
    const RULES: &'static [RuleCard];
    /// Other names for some of the rules, each with the name in `RULES`.
    const RULE_ALIASES: &'static [(&'static str, &'static str)] = &[];

    fn read(source: &Rc<Source>, options: &Options) -> Result<Unit<Self>, Diagnostic>;

    /// What runs, in turn, when files with these main expressions form one program.
    fn join(mains: Vec<Self::Main>) -> Result<Vec<Self::Main>, Diagnostic> {
        Ok(mains)
    }

    /// The program with only the predeclared names.
    fn empty(options: Options) -> Self::Program;

    /// `base` without `remove` and with `add`, and the faults of `add`. What stays must not mention what is removed.
    fn link(
        base: &Self::Program,
        remove: &[Name],
        add: &[Rc<Self::Declaration>],
    ) -> (Self::Program, Vec<Diagnostic>);

    fn declares(program: &Self::Program, name: Name) -> bool;

    fn print(program: &Self::Program, term: &Self::Term, out: &mut Printer);

    /// The paper's rules as literal rewriting, at step 0 of a main expression.
    fn literal(program: &Self::Program, main: &Checked<Self>) -> Box<dyn Engine<Self>>;

    /// The result of the big-step semantics, if the language has one.
    fn evaluate(_program: &Self::Program, _main: &Checked<Self>) -> Option<(Ending, Box<dyn State<Self>>)> {
        None
    }

    /// For `:classes`: each declared name with the one that it stands under.
    fn outline(program: &Self::Program) -> Vec<(Name, Option<Name>)>;

    /// For `:class`.
    fn describe(view: &View<Self>, name: Name) -> Vec<Block>;

    /// For `:annotate`: the term as the checker elaborated it, if the language elaborates.
    fn annotated(_view: &View<Self>, _checked: &Checked<Self>) -> Option<Text> {
        None
    }

    /// For `:assigned`, if the language has assignment.
    fn assigned(_checked: &Checked<Self>) -> Option<Text> {
        None
    }

    /// The names that may follow `term` and a dot.
    fn members(_program: &Self::Program, _checked: &Checked<Self>) -> Vec<String> {
        Vec::new()
    }
}

pub trait Declaration {
    fn name(&self) -> &Named;

    /// All of its text.
    fn span(&self) -> &Span;

    /// The declarations that it names.
    fn mentions(&self) -> Vec<Name>;
}

/// A term, shared and cheap to clone.
pub trait Term: Clone {
    /// The same for two clones, and different for terms built apart.
    fn identity(&self) -> usize;

    /// Where it was written, or the term that it came from was.
    fn span(&self) -> Option<&Span>;

    /// The object that it points to, if it is an address.
    fn address(&self) -> Option<usize> {
        None
    }
}

/// What one source holds.
pub struct Unit<L: Language> {
    pub declarations: Vec<Rc<L::Declaration>>,
    pub mains: Vec<L::Main>,
}

/// A main expression after the checker.
pub struct Checked<L: Language> {
    /// `None` if the input only declares variables.
    pub term: Option<L::Term>,
    pub scope: L::Scope,
    /// `None` if it has none.
    pub static_type: Option<Text>,
    pub is_condition: bool,
    /// The variables that it declares to outlive it.
    pub declares: Vec<Name>,
    /// The variable that it ends by assigning, which the prompt shows in place of a bare `unit`.
    pub assigns: Option<Name>,
    pub type_faults: Vec<Diagnostic>,
    /// Faults that matter only if it is to run, such as reading an unassigned variable.
    pub run_faults: Vec<Diagnostic>,
    /// For an input at the prompt that is sound but probably not what was meant.
    pub note: Option<String>,
}

impl<L: Language> Checked<L> {
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut all = [&self.type_faults[..], &self.run_faults].concat();
        sort(&mut all);
        all
    }
}

/// The variables that an expression may use.
pub enum Place<'a, L: Language> {
    /// Those that last from input to input.
    Top,
    /// Those around the redex.
    Paused,
    /// Those around the place where this trap stops, or else those around the redex.
    At(&'a Trap),
    /// Those that an earlier check of the same expression found.
    Like(&'a L::Scope),
}

/// A term and a heap.
pub trait State<L: Language> {
    /// The term, or at least its innermost `calls` calls.
    fn focus(&self, calls: usize) -> Focus<L::Term>;

    /// The addresses of the objects that the program made, if the language has a heap.
    fn addresses(&self) -> Option<Range<usize>> {
        None
    }

    fn object(&self, _address: usize) -> Option<Object<L::Term>> {
        None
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
pub trait Machine<L: Language>: Engine<L> {
    type Snapshot: Snapshot;

    /// At rest, with an empty heap.
    fn new(program: &L::Program) -> Self;

    /// Goes on under a program in which `replaced` have changed or gone, and says what that lost. If any have, the run
    /// is over and older snapshots are void.
    fn adopt(&mut self, program: &L::Program, replaced: &[Name]) -> Vec<Text>;

    fn check(&mut self, main: &L::Main, place: Place<L>) -> Checked<L>;

    /// Checks at [`Place::Top`] of a program that it has not adopted yet.
    fn check_under(&mut self, program: &L::Program, main: &L::Main) -> Checked<L>
    where
        Self: Sized,
    {
        Self::new(program).check(main, Place::Top)
    }

    /// Starts a run of what was checked at [`Place::Top`].
    fn start(&mut self, main: &Checked<L>);

    /// Starts a run of what was checked in the paused scope, lets `drive` have it, and then undoes all that it did.
    /// `None` if a variable that it needs is not in scope here.
    fn scratch<R>(&mut self, main: &Checked<L>, drive: impl FnOnce(&mut Self) -> R) -> Option<R>;

    /// Whether a scratch run has changed a variable or an object that it found.
    fn has_effects(&self) -> bool {
        false
    }

    /// Whether the run has ended in the value `true`.
    fn is_true(&self) -> bool;

    fn snapshot(&mut self) -> Self::Snapshot;

    fn restore(&mut self, snapshot: &Self::Snapshot);

    /// The trap in its exact form, or why it can never be hit.
    fn locate(&mut self, trap: Trap) -> Result<Trap, Diagnostic>;

    /// The trap for a change of the variable or field that `place` names.
    fn watch(&mut self, place: &Checked<L>) -> Result<Trap, Diagnostic>;

    /// From now on, `advance` also stops at each state that hits one of `traps`.
    fn arm(&mut self, traps: &[Trap]);

    /// Whether the present state hits `trap`. Exact for the armed ones.
    fn hits(&self, trap: &Trap) -> bool;

    /// The step that led here, if it was taken singly. The last of the steps that `advance` is asked for always is.
    fn last(&self) -> Option<Last<L::Term>>;

    /// The number of calls in progress.
    fn depth(&self) -> usize;

    /// The innermost `calls` calls, after `skipped`. Once an exception has ended the run, those where it was thrown.
    fn stack(&self, skipped: usize, calls: usize) -> Stack<L::Term>;

    /// The variables of the innermost `calls` calls and of the main expression, innermost first.
    fn locals(&self, calls: usize) -> Vec<Local<L::Term>>;

    /// The variable that `name` means at the redex.
    fn variable(&self, name: Name) -> Option<Local<L::Term>> {
        self.locals(1).into_iter().find(|local| local.name == name)
    }

    /// The derivation of the next step, or of as much as holds when stuck, within the innermost `calls` calls and
    /// `levels` forms.
    fn why(&self, view: &View<L>, calls: usize, levels: usize) -> Option<Derivation>;

    /// The static type of `main`, or without that, the type of the present term.
    fn derive_type(&self, main: Option<&Checked<L>>, recorder: &mut Recorder<L>) -> Result<Text, Diagnostic>;

    /// How the big step from the present state ends, if the language has big steps. The state stays as it is.
    fn derive_big_step(&mut self, _recorder: &mut Recorder<L>) -> Option<Ending> {
        None
    }

    /// If the paper's relation is nondeterministic: its first `most` redexes in the order of the text, each with its rule.
    fn redexes(&self, _most: usize) -> Option<Vec<(&'static str, L::Term)>> {
        None
    }

    /// Takes one step by contracting the redex at `index` in [`Self::redexes`], in place of the next one.
    fn pick(&mut self, _index: usize) {}
}

/// A state to go back to. Snapshots may share memory.
pub trait Snapshot {
    /// The bytes that it would take alone.
    fn size(&self) -> usize;

    /// Its share of the bytes that all snapshots take.
    fn share(&self) -> usize;
}
