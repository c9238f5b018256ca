//! `jstep grade`.

use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;

use super::args::{Common, Files};
use super::load::{self, Sources};
use super::terminal::Terminal;
use super::{Failure, Status};
use crate::calculus::options::{Options, Policy, Requirement};
use crate::calculus::{About, Choice, Describe, View};
use crate::grader::{Graded, Grader, Kind, Outcome, is_derivation};
use crate::languages::{Lang, Task};
use crate::render::json;
use crate::session::Loaded;
use crate::syntax::count;
use crate::text::{Block, Table};
use crate::verify::Theorems;

use crate::render::grades;

#[derive(Args)]
pub struct Grade {
    #[command(flatten)]
    pub files: Files,
    /// The reductions to check: a term, and then a line `-> TERM` for each step
    #[arg(long, value_name = "FILE", num_args = 1.., required = true)]
    answer: Vec<PathBuf>,
    /// In Featherweight Java, let a step contract any redex
    #[arg(long)]
    any_order: bool,
    /// What every answer must have
    #[arg(long, value_name = "WHAT", value_enum, value_delimiter = ',')]
    require: Vec<Requirement>,
    /// The kind of answer that was asked for; without this, each answer is taken for what it looks like
    #[arg(long, value_enum)]
    kind: Option<Kind>,
    /// Print one JSON object on a line for each answer
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Line<'a> {
    answer: &'a str,
    outcome: &'static str,
    points: f64,
    steps: Vec<Step<'a>>,
    diagnostics: Vec<json::Fault>,
}

#[derive(Serialize)]
struct Step<'a> {
    line: usize,
    verdict: &'static str,
    rule: Option<&'static str>,
    expected: Option<&'a str>,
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
        let options = Options { policy: Policy::new(self.any_order, &self.require), ..common.options() };
        match load::read(path) {
            Ok(source) => Grader::new(view, options).grade(&source, &loaded.mains, self.kind),
            Err(error) => Graded::rejected(error.into()),
        }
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
    let (mut rows, mut correct) = (Vec::new(), 0);
    for path in &flags.answer {
        let graded = flags.one(path, loaded, common, terminal);
        correct += usize::from(graded.outcome == Outcome::Correct);
        if flags.json {
            let steps = graded.steps.iter().map(|step| Step {
                line: step.line,
                verdict: step.verdict.word(),
                rule: step.rule,
                expected: step.expected.as_deref(),
            });
            let line = Line {
                answer: &path.to_string_lossy(),
                outcome: graded.outcome.word(),
                points: graded.points(),
                steps: steps.collect(),
                diagnostics: json::diagnostics(graded.mistakes()),
            };
            terminal.show(&Block::Raw(json::line(&line)))?;
        } else {
            grades::mistakes(&graded).try_for_each(|mistake| terminal.print(&mistake))?;
            rows.push(grades::row(path, &graded));
        }
    }
    if let [row] = &rows[..] {
        terminal.show(&grades::line(row))?;
    } else if !flags.json {
        terminal.show(&Block::Table(Table {
            header: vec!["answer", "outcome", "points", "right", "mistakes"],
            rows,
        }))?;
        terminal.show(&Block::Text(
            format!("{correct} of {} correct", count(flags.answer.len(), "answer")).into(),
        ))?;
    }
    Ok(if correct == flags.answer.len() { Status::Value } else { Status::Rejected })
}
