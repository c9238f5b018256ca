//! The choices that change what a program means, and the limits on running it.

use clap::{Args, ValueEnum};

use crate::syntax::{Diagnostic, count};

#[derive(Clone, Copy, Default, PartialEq, Eq, Debug, ValueEnum)]
pub enum Assign {
    /// An assignment has type Void and yields `unit`
    #[default]
    Unit,
    /// An assignment has the type and value of its right side
    Value,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Debug, ValueEnum)]
pub enum Throw {
    /// `throw e` has type Void
    #[default]
    Void,
    /// `throw e` has every type
    Any,
}

/// A premise of the theorems, named after what dropping it allows or what it asks for.
#[derive(Clone, Copy, PartialEq, Eq, Debug, ValueEnum)]
pub enum Premise {
    /// Jinja: an override may narrow a parameter, as in Eiffel
    CovariantParameters,
    /// Jinja: an override may widen the result
    ContravariantResult,
    /// Jinja: a variable may be read before it is assigned
    DefiniteAssignment,
    /// Jinja: a method body may have free variables
    ClosedBodies,
    /// Jinja: runtime terms are typed by the static rules
    RuntimeTyping,
    /// FJ: there is no rule T-SCast
    StupidCasts,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Debug, Args)]
pub struct Options {
    /// What a Jinja assignment yields
    #[arg(
        long,
        global = true,
        value_enum,
        default_value_t,
        help_heading = "Language",
        hide_possible_values = false
    )]
    pub assign: Assign,
    /// The type of Jinja's `throw e`
    #[arg(long, global = true, value_enum, default_value_t, help_heading = "Language")]
    pub throw: Throw,
    /// Turn type errors into warnings, to watch a bad program get stuck
    #[arg(long, global = true, help_heading = "Language")]
    pub unchecked: bool,
    /// Accept only the syntax of the papers
    #[arg(long, global = true, help_heading = "Language")]
    pub strict: bool,
    /// Stop after N steps, or N nodes of a derivation or graph [default: no limit; 100000 for trace; 10000 nodes]
    #[arg(long, global = true, value_name = "N", help_heading = "Limits")]
    pub max_steps: Option<u64>,
    /// Allow N calls in progress [default: 1000000]
    #[arg(long, global = true, value_name = "N", help_heading = "Limits")]
    pub max_depth: Option<usize>,
    /// Allow N objects [default: 20000000]
    #[arg(long, global = true, value_name = "N", help_heading = "Limits")]
    pub max_heap: Option<usize>,
    /// Only `verify` sets this.
    #[arg(skip)]
    pub relaxed: Option<Premise>,
}

impl Options {
    pub fn calls(&self) -> usize {
        self.max_depth.unwrap_or(1_000_000)
    }

    /// How deep the literal rules go into a term. Each of their steps costs that depth.
    pub fn context_depth(&self) -> usize {
        self.max_depth.unwrap_or(0).max(10_000)
    }

    pub fn objects(&self) -> usize {
        self.max_heap.unwrap_or(20_000_000)
    }

    pub fn fields(&self) -> usize {
        self.objects().saturating_mul(5).max(100_000_000)
    }

    /// As much as the fields of a full heap would take.
    pub fn integer_bytes(&self) -> usize {
        self.fields().saturating_mul(size_of::<i64>())
    }

    /// The error for integers that are each within their limit, but take `bytes` together, if that is too many.
    pub fn crowded_by(&self, bytes: usize) -> Option<Diagnostic> {
        let most = self.integer_bytes();
        (bytes > most).then(|| limit(most / 1_000_000, ("megabyte", " of integers in use"), "max-heap"))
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
