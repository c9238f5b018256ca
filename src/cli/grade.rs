//! `jstep grade`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::args::{Common, Files};
use super::load::{self, Sources};
use super::marks::{Mark, Marks, Verdict};
use super::terminal::Terminal;
use super::{Failure, Status};
use crate::calculus::options::{Options, Policy, Requirement};
use crate::calculus::{About, Checked, Choice, Describe, View};
use crate::grader::{Graded, Grader, Kind, Outcome, is_derivation};
use crate::languages::{Lang, Task};
use crate::session::Loaded;
use crate::verify::Theorems;

#[derive(Args)]
pub struct Grade {
    #[command(flatten)]
    pub files: Files,
    /// The reductions or derivations to check; with `--exercises`, also folders of them
    #[arg(long, value_name = "FILE", num_args = 1.., required = true)]
    pub answer: Vec<PathBuf>,
    /// Mark a class, against the folder that `jstep exercise --roster` wrote
    #[arg(long, value_name = "DIR", conflicts_with = "kind")]
    pub exercises: Option<PathBuf>,
    #[command(flatten)]
    pub policy: PolicyFlags,
    /// The kind of answer that was asked for; without this, each answer is taken for what it looks like
    #[arg(long, value_enum)]
    pub kind: Option<Kind>,
    /// Print one JSON object on a line for each answer
    #[arg(long)]
    pub json: bool,
    /// Print the marks for a spreadsheet
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// Write a text for each student into this folder
    #[arg(long, value_name = "DIR", requires = "exercises")]
    pub feedback: Option<PathBuf>,
    /// Overwrite files in that folder
    #[arg(long, requires = "feedback")]
    pub force: bool,
}

#[derive(Args)]
pub struct PolicyFlags {
    /// In Featherweight Java, let a step contract any redex
    #[arg(long)]
    pub any_order: bool,
    /// What every answer must have
    #[arg(long, value_name = "WHAT", value_enum, value_delimiter = ',')]
    pub require: Vec<Requirement>,
}

impl PolicyFlags {
    pub fn policy(&self) -> Policy {
        Policy::new(self.any_order, &self.require)
    }
}

/// An answer that cannot be read is rejected, and the others are still marked.
pub fn graded<L: Theorems + Describe>(
    path: &Path,
    view: View<L>,
    mains: &[Checked<L>],
    options: Options,
    kind: Option<Kind>,
) -> Graded {
    match load::read(path) {
        Ok(source) => Grader::new(view, options).grade(&source, mains, kind),
        Err(error) => Graded::rejected(error.into()),
    }
}

impl Grade {
    fn one<L: Theorems + Describe>(
        &self,
        path: &Path,
        loaded: &Loaded<L>,
        common: &Common,
        terminal: Terminal,
    ) -> Graded {
        let view = View::<L> { program: &loaded.program, screen: terminal.output(), explicit: self.json };
        graded(
            path,
            view,
            &loaded.mains,
            Options { policy: self.policy.policy(), ..common.options() },
            self.kind,
        )
    }

    pub fn has_derivations(&self, about: &About) -> bool {
        let mut answers = self.answer.iter().filter(|path| path.is_file()).flat_map(|path| load::read(path));
        self.kind
            .map_or_else(|| answers.any(|it| is_derivation(&it.text, about)), |kind| kind != Kind::Reduction)
    }

    /// With no program to tell the language: the one in which the first few answers do best.
    pub fn lang(&self, sources: &Sources, common: &Common, terminal: Terminal) -> Lang {
        struct Slips<'a>(&'a Grade, &'a Sources, &'a Common, Terminal);
        impl Task for Slips<'_> {
            type Output = Option<(usize, usize)>;
            fn run<L: Theorems + Describe>(self) -> Self::Output {
                let Self(flags, sources, common, terminal) = self;
                let loaded = sources.load::<L>(common, common.options()).ok()?;
                let files = flags.answer.iter().filter(|path| path.is_file()).take(3);
                let all: Vec<_> = files.map(|path| flags.one(path, &loaded, common, terminal)).collect();
                Some((
                    all.iter().filter(|graded| graded.outcome == Outcome::Rejected).count(),
                    all.iter().flat_map(Graded::mistakes).count(),
                ))
            }
        }
        let slips = |lang: &Lang| lang.run(Slips(self, sources, common, terminal)).unwrap_or((usize::MAX, 0));
        Lang::ALL.iter().copied().min_by_key(slips).unwrap_or_default()
    }
}

pub fn grade<L: Theorems + Describe>(
    loaded: &Loaded<L>,
    flags: &Grade,
    common: &Common,
    terminal: Terminal,
) -> Result<Status, Failure> {
    terminal.report(&loaded.diagnostics)?;
    let marks = flags.answer.iter().map(|path| {
        let verdict = Verdict::Graded(flags.one(path, loaded, common, terminal));
        Mark { student: None, id: None, answer: Some(path), verdict }
    });
    Marks(marks.collect()).show(flags, terminal)
}
