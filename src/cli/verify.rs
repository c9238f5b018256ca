//! `jstep verify`.

use std::collections::BTreeSet;

use clap::Args;
use serde::Serialize;

use super::args::{Common, Files};
use super::load::Sources;
use super::progress::Progress;
use super::terminal::Terminal;
use super::{Failure, Status};
use crate::calculus::options::{Options, Premise};
use crate::calculus::world::World;
use crate::calculus::{Choice, RuleKind, TEXT_BYTES};
use crate::render::json;
use crate::session::Loaded;
use crate::syntax::{Diagnostic, count, listed};
use crate::text::{Block, Style, Table, Text, text};
use crate::verify::{Counterexample, Subject, Tally, Theorems, Trial, Violation, search};

#[derive(Args)]
pub struct Verify {
    #[command(flatten)]
    pub files: Files,
    /// Test N random programs [default, with no file: 1000, or with --relax as many as it takes]
    #[arg(long, value_name = "N", conflicts_with_all = ["paths", "expression"])]
    programs: Option<u64>,
    /// Drop a premise of the theorems, to find out why it is there
    #[arg(long, value_enum, value_name = "PREMISE")]
    pub relax: Option<Premise>,
    /// Print one JSON object on one line
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Verdict<'a> {
    holds: bool,
    programs: u64,
    steps: u64,
    rules: &'a BTreeSet<&'static str>,
    #[serde(flatten)]
    found: Option<&'a Counterexample>,
}

/// For a given program, unless `--max-steps` says otherwise.
const MOST_STEPS: u64 = 100_000;
const MOST_BYTES: usize = 8_000_000;

pub fn verify<L: Theorems>(
    flags: &Verify,
    sources: &Sources,
    common: &Common,
    world: &World,
    terminal: Terminal,
) -> Result<Status, Failure> {
    let name = |premise: &Premise| format!("`{}`", premise.word());
    if let Some(premise) = flags.relax.filter(|premise| !L::PREMISES.contains(premise)) {
        let own =
            if L::PREMISES.is_empty() { "none".into() } else { listed(L::PREMISES.iter().map(name), "and") };
        let error = Diagnostic::usage(format!("{} is no premise of {}", name(&premise), L::ABOUT.title));
        return Err(error.help(format!("the premises that it can drop: {own}")).into());
    }
    let options = Options { relaxed: flags.relax, ..common.options() };
    let (tally, found) = if sources.files.is_empty() && sources.expression.is_none() {
        let (programs, mut progress) =
            (flags.programs.unwrap_or(if flags.relax.is_some() { 100_000 } else { 1000 }), Progress::new());
        let report = |tally: &Tally| {
            progress.show(|_| format!("{}, {}", count(tally.programs, "program"), count(tally.steps, "step")))
        };
        search::<L>(options.seed.unwrap_or(0), programs, options, report)
    } else {
        match sources.load::<L>(common, Options { max_steps: None, ..options }) {
            Ok(loaded) => given(loaded.in_world(world), sources, options.max_steps, terminal)?,
            Err(diagnostics) => return super::run::rejected(&diagnostics, flags.json, terminal),
        }
    };

    if flags.json {
        let Tally { programs, steps, ref rules, .. } = tally;
        terminal.show(&Block::Raw(json::line(&Verdict {
            holds: found.is_none(),
            programs,
            steps,
            rules,
            found: found.as_ref(),
        })))?;
    } else {
        found
            .as_ref()
            .map_or_else(|| holding::<L>(&tally), |found| broken(&tally, found))
            .iter()
            .try_for_each(|block| terminal.show(block))?;
    }
    Ok(if found.is_some() { Status::Rejected } else { Status::Value })
}

fn given<L: Theorems>(
    loaded: Loaded<L>,
    sources: &Sources,
    max_steps: Option<u64>,
    terminal: Terminal,
) -> Result<(Tally, Option<Counterexample>), Failure> {
    loaded.something_to_run()?;
    terminal.report(&loaded.diagnostics)?;
    let (mut tally, mut progress) = (Tally::default(), Progress::new());
    for main in loaded.mains {
        let mut trial = Trial::new(
            max_steps.unwrap_or(MOST_STEPS),
            (TEXT_BYTES, max_steps.map_or(MOST_BYTES, |_| usize::MAX)),
            &mut progress,
        );
        let held = L::test(&Subject { program: loaded.program.clone(), main }, &mut trial);
        tally.add(trial.tally);
        if let Err(violation) = held {
            let program = sources
                .files
                .iter()
                .chain(&sources.expression)
                .map(|source| source.text.trim_end().to_owned() + "\n")
                .collect();
            return Ok((tally, Some(Counterexample { program, violation })));
        }
    }
    if tally.unfinished > 0 {
        let warning = Diagnostic::error(
            "limit",
            format!("the run had not ended after {}, and the rest is untested", count(tally.steps, "step")),
        );
        terminal.report(&[warning.help("`--max-steps N` tests more of it").warning_if(true)])?;
    }
    Ok((tally, None))
}

fn holding<L: Theorems>(tally: &Tally) -> Vec<Block> {
    let row = |kind: RuleKind| {
        let rules = L::ABOUT.rules.iter().filter(|rule| rule.kind == kind && kind != RuleKind::Auxiliary);
        let (used, unused): (Vec<&str>, Vec<&str>) =
            rules.map(|rule| rule.name).partition(|name| tally.rules.contains(name));
        let all = used.len() + unused.len();
        let names = match (used.is_empty(), unused.is_empty()) {
            (true, _) => "none".into(),
            (_, true) => "all".into(),
            _ if unused.len() < used.len() => format!("all but {}", unused.join(" ")),
            _ => used.join(" "),
        };
        (all > 0)
            .then(|| vec![kind.title().into(), format!("{} of {all}", used.len()).into(), Text::from(names)])
    };
    let verdict = text![
        Style::Literal.of("the theorems hold"),
        format!(" on {} of {}", count(tally.steps, "step"), count(tally.programs, "program"))
    ];
    vec![
        Block::Text(verdict),
        Block::Table(Table {
            header: vec!["rules", "used", "which"],
            rows: RuleKind::ALL.into_iter().filter_map(row).collect(),
        }),
    ]
}

fn broken(tally: &Tally, Counterexample { program, violation }: &Counterexample) -> Vec<Block> {
    let Violation { property, step, cause, term } = violation;
    let title = text![
        Style::Bad.of("counterexample"),
        " to: ",
        Style::Strong.of(property),
        Style::Faint.of(format!(" · {} tried", count(tally.programs, "program")))
    ];
    let program = Text::from(program.trim_end()).indented("  ");
    vec![Block::Text(text![
        title,
        "\n\n",
        program,
        format!("\n\nat step {step}, {cause}\n"),
        Text::from(term.as_str()).indented("  ")
    ])]
}
