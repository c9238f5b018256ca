//! The choices that change what a program means, and the limits on running it.

use super::Ending;
use crate::syntax::{Diagnostic, count};

/// One of a few things that a user names by a word.
pub trait Choice: Copy + PartialEq + 'static {
    const ALL: &[Self];

    /// Its word, and its meaning if that needs saying.
    fn card(self) -> (&'static str, &'static str);

    fn word(self) -> &'static str {
        self.card().0
    }

    fn named(word: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|choice| choice.word().eq_ignore_ascii_case(word))
    }
}

/// Declares an enum that is a [`Choice`].
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($(#[$default:meta])? $variant:ident $word:literal $meaning:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        pub enum $name { $($(#[$default])? $variant,)* }

        impl $crate::calculus::Choice for $name {
            const ALL: &[Self] = &[$(Self::$variant,)*];

            fn card(self) -> (&'static str, &'static str) {
                match self { $(Self::$variant => ($word, $meaning),)* }
            }
        }
    };
}
pub(crate) use choice;

choice!(#[derive(Default)] Assign {
    #[default] Unit "unit" "An assignment has type Void and yields `unit`",
    Value "value" "An assignment has the type and value of its right side",
});

choice!(#[derive(Default)] Throw {
    #[default] Void "void" "`throw e` has type Void",
    Any "any" "`throw e` has every type",
});

choice!(Integers {
    Java "java" "An `Integer` has 32 bits and wraps around, as Java's `int` does",
    Unbounded "unbounded" "Integers never overflow",
});

choice!(
/// A premise of the theorems, named after what dropping it allows or what it asks for.
Premise {
    CovariantParameters "covariant-parameters" "Jinja: an override may narrow a parameter, as in Eiffel",
    ContravariantResult "contravariant-result" "Jinja: an override may widen the result",
    DefiniteAssignment "definite-assignment" "Jinja: a variable may be read before it is assigned",
    ClosedBodies "closed-bodies" "Jinja: a method body may have free variables",
    RuntimeTyping "runtime-typing" "Jinja: runtime terms are typed by the static rules",
    ArrayStore "array-store" "Jinja: storing into an array checks nothing at run time",
    StupidCasts "stupid-casts" "FJ: there is no rule T-SCast",
});

choice!(
/// What a lecturer may demand of a written answer.
Requirement {
    Steps "steps" "Every step is written out, with no `->*`",
    Rules "rules" "Every step, and every judgement of a derivation, names its rule",
    States "states" "In Jinja, every step gives the state: ⟨e, (h, l)⟩",
});

/// How a written answer is marked.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub struct Policy {
    /// Whether a step may contract any redex that the paper's relation has.
    pub any_order: bool,
    /// By the place of the requirement in `Requirement::ALL`.
    required: [bool; 3],
}

impl Policy {
    pub fn new(any_order: bool, required: &[Requirement]) -> Self {
        Self { any_order, required: std::array::from_fn(|index| required.contains(&Requirement::ALL[index])) }
    }

    pub fn requires(self, requirement: Requirement) -> bool {
        self.required[requirement as usize]
    }

    pub fn required(self) -> Vec<Requirement> {
        Requirement::ALL.iter().copied().filter(|requirement| self.requires(*requirement)).collect()
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub struct Options {
    pub assign: Assign,
    pub throw: Throw,
    /// `None` leaves it to the files.
    pub integers: Option<Integers>,
    /// Whether the program has files, and all of them are `.java`.
    pub is_all_java: bool,
    /// `None` gives each run of the program other random numbers.
    pub seed: Option<u64>,
    /// Whether the command line has arguments for `main`.
    pub has_arguments: bool,
    pub unchecked: bool,
    pub strict: bool,
    /// Whether Java's `assert` runs. As with `java`, it does not unless asked to.
    pub assertions: bool,
    pub max_steps: Option<u64>,
    pub max_depth: Option<usize>,
    pub max_heap: Option<usize>,
    /// Only `verify` sets this.
    pub relaxed: Option<Premise>,
    /// For one file: its classes may leave out their constructors, and `--` starts a comment.
    pub stylised: bool,
    pub limits: Limits,
    pub policy: Policy,
}

/// What the machine that jstep runs on has room for, unless the user says otherwise.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Limits {
    pub nesting: usize,
    /// Of a term, where the stack cannot grow. Each operator, selector or declaration in a row is a level of it.
    pub height: Option<usize>,
    pub calls: usize,
    pub objects: usize,
    /// Of a trace that is held in memory, whatever `max-steps` allows.
    pub megabytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { nesting: 10_000, height: None, calls: 1_000_000, objects: 20_000_000, megabytes: usize::MAX }
    }
}

impl Options {
    pub fn integers(&self) -> Integers {
        self.integers.unwrap_or(if self.is_all_java { Integers::Java } else { Integers::Unbounded })
    }

    /// Whether an `Integer` has only 32 bits.
    pub fn wraps(&self) -> bool {
        self.integers() == Integers::Java
    }

    pub fn calls(&self) -> usize {
        self.max_depth.unwrap_or(self.limits.calls)
    }

    /// How deep the literal rules go into a term. Each of their steps costs that depth.
    pub fn context_depth(&self) -> usize {
        self.max_depth.unwrap_or(0).max(self.limits.nesting)
    }

    pub fn objects(&self) -> usize {
        self.max_heap.unwrap_or(self.limits.objects)
    }

    pub fn fields(&self) -> usize {
        self.objects().saturating_mul(5).max(5 * self.limits.objects)
    }

    /// As much as the fields of a full heap would take.
    pub fn integer_bytes(&self) -> usize {
        self.fields().saturating_mul(size_of::<i64>())
    }

    /// The error for integers that are each within their limit, but take `bytes` together, if that is too many.
    pub fn crowded_by(&self, bytes: usize) -> Option<Diagnostic> {
        let most = self.integer_bytes();
        (bytes > most)
            .then(|| limit(most / 1_000_000, ("megabyte", " of strings and integers in use"), "max-heap"))
    }
}

/// The error for a run that reached `most` of `what`, a limit that `--flag` raises.
pub fn limit(most: impl TryInto<u64>, what: (&str, &str), flag: &str) -> Diagnostic {
    let (noun, qualifier) = what;
    Diagnostic::error("limit", format!("stopped at the limit of {}{qualifier}", count(most, noun))).help(
        format!(
            "if the program does end, raise the limit with `--{flag} N` (at the prompt, `:set {flag} N`)"
        ),
    )
}

pub fn too_many_steps(most: u64) -> Diagnostic {
    limit(most, ("step", ""), "max-steps")
}

pub fn too_many_calls(most: usize) -> Diagnostic {
    limit(most, ("call", " in progress"), "max-depth")
}

pub fn too_deep_a_context(most: usize) -> Diagnostic {
    limit(most, ("level", " of context around the redex"), "max-depth")
}

/// The limit of `megabytes` of `what`, if `bytes` are past it and `--max-steps` does not lift it.
pub fn too_large(bytes: usize, (megabytes, what): (usize, &str), max_steps: Option<u64>) -> Option<Ending> {
    (max_steps.is_none() && bytes > megabytes * 1_000_000)
        .then(|| Ending::Limit(limit(megabytes, ("megabyte", what), "max-steps")))
}
