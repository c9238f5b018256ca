//! What a language implements: a program here, and in `machine` what steps it. Everything else in jstep is written
//! against these traits.

mod derive;
pub mod drive;
pub mod integer;
mod machine;
mod observed;
pub mod options;
mod original;
mod question;
mod recorder;
mod rule;
mod trap;
mod view;
pub mod world;
mod written;

use std::rc::Rc;

use crate::syntax::parser::Syntax;
use crate::syntax::{Diagnostic, Name, Named, Source, Span, did_you_mean, sort};
use crate::text::{Block, Printer, Text};
use options::Options;
use world::World;

pub use derive::{Derived, Judgement, MOST_NODES, too_many_nodes};
pub use machine::{Checks, Derives, Engine, Inspect, Machine, Place, Snapshot, State, Traps};
pub use observed::{
    Call, Change, Ending, Field, Focus, Last, Local, Look, Member, Moment, Object, Part, Returned, Stack,
    Uncaught, is_index,
};
pub use options::Choice;
pub(crate) use options::choice;
pub use original::{Original, Perspective, Signature};
pub use question::{Question, Verdict};
pub use recorder::{Claim, Explain, Recorder};
pub(crate) use rule::rules;
pub use rule::{RuleCard, RuleKind};
pub use trap::{Binding, Trap};
pub use view::{Excerpt, JSON_BYTES, Outside, TEXT_BYTES, View};
pub use written::{Handwriting, Written, WrittenField, WrittenObject, WrittenState};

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
    /// What a state has beside its term and its variables.
    type Heap;

    const ABOUT: &About;

    fn read(source: &Rc<Source>, options: &Options) -> Result<Unit<Self>, Diagnostic>;

    /// What runs, in turn, when files with these main expressions form one program.
    fn join(mains: Vec<Self::Main>) -> Result<Vec<Self::Main>, Diagnostic> {
        Ok(mains)
    }

    /// `main` with `value` for the variable `name`, if it uses that and neither binds nor assigns it.
    fn substitute(main: &Self::Main, name: Name, value: &Self::Main) -> Option<Self::Main>;

    /// The program with only the predeclared names.
    fn empty(options: Options) -> Self::Program;

    /// `base` without `remove` and with `add`, and the faults of `add`. What stays must not mention what is removed.
    fn link(
        base: &Self::Program,
        remove: &[Name],
        add: &[Rc<Self::Declaration>],
    ) -> (Self::Program, Vec<Diagnostic>);

    fn print(program: &Self::Program, term: &Self::Term, out: &mut Printer);

    /// `(h, l)` in about `bytes`, if the language has more of a state than its term.
    fn print_state(_view: &View<Self>, _state: &dyn State<Self>, _bytes: usize) -> Option<Text> {
        None
    }
}

/// The paper's own ways to run a program, which judge the machine.
pub trait Reference: Language {
    /// The paper's rules as literal rewriting, at step 0 of a main expression.
    fn literal(program: &Self::Program, main: &Checked<Self>) -> Box<dyn Engine<Self>>;

    /// The result of the big-step semantics, if the language has one.
    fn evaluate(_program: &Self::Program, _main: &Checked<Self>) -> Option<(Ending, Box<dyn Engine<Self>>)> {
        None
    }
}

/// What a language can tell of a program without running it.
pub trait Describe: Handwriting {
    fn declares(program: &Self::Program, name: Name) -> bool;

    /// The built-in declarations that are others in `new` than in `old`, so that a run cannot go on.
    fn rebuilt(_old: &Self::Program, _new: &Self::Program) -> Vec<Name> {
        Vec::new()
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

    /// What may follow an object of `class` and a dot.
    fn members(_program: &Self::Program, _class: Name) -> Vec<Member> {
        Vec::new()
    }
}

/// What can be said of a language without a program.
pub struct About {
    /// As `--lang` takes it and the prompt shows it.
    pub name: &'static str,
    /// As a sentence has it.
    pub title: &'static str,
    /// What a declaration declares: a "class" or a "function".
    pub declares: &'static str,
    /// How the paper writes a step.
    pub arrow: &'static str,
    pub syntax: Syntax,
    pub prelude: &'static str,
    /// A few lines of sample input, for `:help syntax`.
    pub tour: &'static str,
    pub rules: &'static [RuleCard],
    /// Other names for some of the rules, each with the name in `rules`.
    pub aliases: &'static [(&'static str, &'static str)],
    /// Where jstep chose: a remark for each card that has these words.
    pub choices: &'static [(&'static str, &'static str)],
    /// The forms that `:ask` takes.
    pub judgements: &'static str,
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
    /// That type, if it is a class.
    pub class: Option<Name>,
    pub is_condition: bool,
    /// Whether nobody wrote it, and it only calls the program's `main`.
    pub is_entry: bool,
    /// The variables that it declares to outlive it.
    pub declares: Vec<Name>,
    /// The variable that it ends by assigning, which the prompt shows in place of a bare `unit`.
    pub assigns: Option<Name>,
    pub type_faults: Vec<Diagnostic>,
    /// Faults that matter only if it is to run, such as reading an unassigned variable.
    pub run_faults: Vec<Diagnostic>,
    /// For an input at the prompt that is sound but probably not what was meant.
    pub note: Option<String>,
    /// If it is a configuration: the label of each object, as a term and as written, and the address that it gets.
    pub labels: Option<Vec<(L::Term, String, usize)>>,
    /// What its run finds outside. Whoever starts the run fills this in.
    pub world: World,
}

impl About {
    pub fn rule(&self, written: &str) -> Result<&'static RuleCard, Diagnostic> {
        self.card(written).ok_or_else(|| {
            let error = Diagnostic::usage(format!("{} has no rule `{written}`", self.title))
                .help("`:rule` lists them");
            error.prefer_help(did_you_mean(written, self.rules.iter().map(|rule| rule.name)))
        })
    }

    /// The name of a rule that a step can go by.
    pub fn step_rule(&self, written: &str) -> Result<&'static str, Diagnostic> {
        let RuleCard { name, kind, .. } = self.rule(written)?;
        kind.names_a_step().then_some(*name).ok_or_else(|| {
            Diagnostic::usage(format!("no step goes by {name}, which is a {} rule", kind.title()))
                .help("a step is named after the rule at its redex; `:rule` lists those first")
        })
    }

    /// The same, or all the rules of a kind that can be skipped.
    pub fn step_rules(&self, word: &str) -> Result<Vec<&'static str>, Diagnostic> {
        match [RuleKind::Bookkeeping, RuleKind::Propagation].into_iter().find(|kind| kind.title() == word) {
            Some(kind) => {
                Ok(self.rules.iter().filter(|rule| rule.kind == kind).map(|rule| rule.name).collect())
            }
            None => self.step_rule(word).map(|rule| vec![rule]),
        }
    }

    /// By any of its names, in any case.
    pub fn card(&self, written: &str) -> Option<&'static RuleCard> {
        let alias = self.aliases.iter().find(|(alias, _)| alias.eq_ignore_ascii_case(written));
        self.rules.iter().find(|rule| rule.name.eq_ignore_ascii_case(alias.map_or(written, |(_, name)| name)))
    }
}

impl<L: Language> Checked<L> {
    /// The labels of a configuration that are not their addresses, each with that.
    pub fn addresses(&self) -> Vec<(String, usize)> {
        let moved =
            self.labels.iter().flatten().filter(|(label, _, address)| label.address() != Some(*address));
        moved.map(|(_, written, address)| (written.clone(), *address)).collect()
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut all = [&self.type_faults[..], &self.run_faults].concat();
        sort(&mut all);
        all
    }
}
