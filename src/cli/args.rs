//! The commands and flags.

use std::io;
use std::path::PathBuf;

use clap::builder::{PossibleValue, Resettable};
use clap::{Args, ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;

use super::derive::Derive;
use super::exercise::Exercise;
use super::grade::Grade;
use super::input::InputFlags;
use super::rules::Rules;
use super::run::{Check, Run};
use super::terminal::Terminal;
use super::trace::Trace;
use super::verify::Verify;
use crate::calculus::options::{Assign, Integers, Options, Premise, Requirement, Throw};
use crate::calculus::{Choice, Judgement};
use crate::grader::Kind;
use crate::languages::Lang;
use crate::render::trace::Form;
use crate::repl::Colour;
use crate::syntax::shown_path;

const EXAMPLES: &str = "\
Examples:
  jstep                                  Start the REPL, with the prelude
  jstep points.jinja                     Load a file, and step through its main expression
  jstep run points.jinja --heap          Print the result and the final heap
  jstep trace -e '{x:Integer; x := 1; x + 2}'
                                         Print every step with its rule
  jstep derive points.jinja --format latex
                                         Write the typing derivation for homework
  jstep grade fact.amyli --answer mine.txt
                                         Find the first wrong step of a reduction
  jstep exercise --roster class.csv --out week3
                                         Set a sheet for each student
  jstep verify --relax covariant-parameters
                                         Find out why an override may not narrow a parameter

Exit codes: 0 a value, 1 rejected, 2 wrong usage, 3 uncaught exception, 4 stuck, 5 a limit, 130 interrupted,
or the code that the program gives to `System.exit`";

/// A REPL and step-by-step debugger for Jinja, Featherweight Java and Amyli. With no command, it starts the REPL.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, max_term_width = 110, subcommand_precedence_over_arg = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Files {
    /// The files that form the program; `-` is standard input
    #[arg(value_name = "FILE")]
    pub paths: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Common {
    /// Take this in place of the main expression
    #[arg(short = 'e', long = "expression", global = true, value_name = "EXPR", allow_hyphen_values = true)]
    pub expression: Option<String>,
    /// The language [default: by the first file's extension or content]
    #[arg(long, global = true, value_enum, ignore_case = true, help_heading = "Language")]
    pub lang: Option<Lang>,
    /// Load the prelude [default at the prompt, and with no file]
    #[arg(long, global = true, overrides_with = "no_prelude", help_heading = "Language")]
    pub prelude: bool,
    /// Do not load the prelude
    #[arg(long, global = true, overrides_with = "prelude", help_heading = "Language")]
    pub no_prelude: bool,
    #[command(flatten)]
    options: OptionFlags,
    /// When to use colour; `auto` minds NO_COLOR, CLICOLOR and CLICOLOR_FORCE
    #[arg(long, global = true, value_enum, value_name = "WHEN", default_value_t, help_heading = "Display")]
    pub color: Colour,
    /// Spell symbols and lines in ASCII
    #[arg(long, global = true, help_heading = "Display")]
    pub ascii: bool,
    /// In the REPL, write each input from a pipe after its prompt, to make a transcript
    #[arg(long, help_heading = "Display")]
    pub echo: bool,
    /// Start the REPL without running `jstep/init` from the config folder
    #[arg(long)]
    pub no_init: bool,
    #[command(flatten)]
    pub input: InputFlags,
}

#[derive(Clone, Copy, Args)]
struct OptionFlags {
    /// What a Jinja assignment yields
    #[arg(long, global = true, value_enum, default_value_t, help_heading = "Language")]
    assign: Assign,
    /// The type of Jinja's `throw e`
    #[arg(long, global = true, value_enum, default_value_t, help_heading = "Language")]
    throw: Throw,
    /// How large a Jinja integer can be [default: java if all files are .java, and else unbounded]
    #[arg(long, global = true, value_enum, help_heading = "Language")]
    integers: Option<Integers>,
    /// Turn type errors into warnings, to watch a bad program get stuck
    #[arg(long, global = true, help_heading = "Language")]
    unchecked: bool,
    /// Accept only the syntax of the papers
    #[arg(long, global = true, help_heading = "Language")]
    strict: bool,
    /// Check Java's `assert` statements, as `java -ea` does
    #[arg(long, global = true, help_heading = "Language")]
    assertions: bool,
    /// Stop after N steps, or N nodes of a derivation or graph [default: no limit; 100000 for trace; 10000 nodes]
    #[arg(long, global = true, value_name = "N", help_heading = "Limits")]
    max_steps: Option<u64>,
    /// Allow N calls in progress [default: 1000000]
    #[arg(long, global = true, value_name = "N", help_heading = "Limits")]
    max_depth: Option<usize>,
    /// Allow N objects [default: 20000000]
    #[arg(long, global = true, value_name = "N", help_heading = "Limits")]
    max_heap: Option<usize>,
}

impl Common {
    pub fn options(&self) -> Options {
        let OptionFlags {
            assign, throw, integers, unchecked, strict, max_steps, max_depth, max_heap, ..
        } = self.options;
        let given = Options {
            assertions: self.options.assertions,
            seed: self.input.seed(),
            has_arguments: !self.input.arguments.is_empty(),
            ..Options::default()
        };
        Options { assign, throw, integers, unchecked, strict, max_steps, max_depth, max_heap, ..given }
    }
}

macro_rules! value_enums {
    ($($choice:ty),*) => {$(
        impl ValueEnum for $choice {
            fn value_variants<'a>() -> &'a [Self] {
                Self::ALL
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                let (word, meaning) = self.card();
                Some(PossibleValue::new(word).help(Resettable::from((!meaning.is_empty()).then(|| meaning.into()))))
            }
        }
    )*};
}
value_enums!(Assign, Throw, Integers, Premise, Judgement, Lang, Colour, Form, Requirement, Kind);

#[derive(Subcommand)]
pub enum Command {
    /// Run a program, and print `result : type`
    Run(Run),
    /// Report every error and warning, and the type of the main expression
    Check(Check),
    /// Print every step with its rule
    Trace(Trace),
    /// Print a derivation tree
    Derive(Derive),
    /// Test the papers' theorems at every step, on these files or on random programs
    Verify(Verify),
    /// Check answers that were written by hand, and say where they go wrong
    Grade(Grade),
    /// Make up an exercise on the given rules, or one for each student of a class
    Exercise(Exercise),
    /// Print a language's rules, as text or for a slide
    Rules(Rules),
    /// Print the completions for a shell
    Completions { shell: Shell },
}

impl Arguments {
    /// A file called `grade`, `exercise` or `rules` is still a file, unless a flag says that the command is meant.
    pub fn read() -> Result<Self, clap::Error> {
        let has_flag = |command: &clap::Command| {
            let is_given = |long| {
                std::env::args_os()
                    .any(|word| word.to_string_lossy().split('=').next() == Some(&format!("--{long}")))
            };
            command.get_arguments().filter_map(clap::Arg::get_long).chain(["seed"]).any(is_given)
        };
        let mut command = Self::command();
        for (name, unreachable) in [("grade", "grade "), ("exercise", "exercise "), ("rules", "rules ")] {
            let is_file = std::path::Path::new(name).is_file();
            command = command.mut_subcommand(name, |own| {
                if is_file && !has_flag(&own) { own.name(unreachable) } else { own }
            });
        }
        Self::from_arg_matches(&command.try_get_matches()?)
    }
}

/// Prints the help or the error that the arguments lead to, in the colours that results would have, and exits.
pub fn explain(error: clap::Error) -> ! {
    let words: Vec<String> = std::env::args_os().map(|word| shown_path(word.as_ref())).collect();
    let chosen = |pair: &[String]| {
        pair[1]
            .strip_prefix("--color=")
            .or((pair[0] == "--color").then_some(&pair[1]))
            .and_then(Colour::named)
    };
    let terminal =
        Terminal { colour: words.windows(2).rev().find_map(chosen).unwrap_or_default(), ascii: false };
    let has_colour = if error.use_stderr() {
        terminal.has_colour(&io::stderr())
    } else {
        terminal.has_colour(&io::stdout())
    };
    let command =
        Arguments::command().color(if has_colour { ColorChoice::Always } else { ColorChoice::Never });
    command.try_get_matches_from(words).err().unwrap_or(error).exit()
}

impl Command {
    pub fn paths(&self) -> &[PathBuf] {
        match self {
            Self::Run(Run { files, .. })
            | Self::Check(Check { files, .. })
            | Self::Trace(Trace { files, .. })
            | Self::Derive(Derive { files, .. })
            | Self::Grade(Grade { files, .. })
            | Self::Exercise(Exercise { files, .. })
            | Self::Verify(Verify { files, .. }) => &files.paths,
            Self::Rules(_) | Self::Completions { .. } => &[],
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum EngineChoice {
    /// The fast machine, which takes the same steps as `small`
    #[default]
    Machine,
    /// The small-step rules, as literal rewriting
    Small,
    /// Jinja's big-step rules
    Big,
}
