//! `jstep derive`.

use std::io;

use clap::{Args, ValueEnum};

use super::args::Files;
use super::progress::Progress;
use super::terminal::Terminal;
use super::{Failure, Status};
use crate::calculus::{Derived, Engine, Judgement, Language, Machine, View, drive};
use crate::render::{json, latex, state};
use crate::session::Loaded;
use crate::syntax::{Diagnostic, Origin, Source, count};
use crate::text::{Block, Derivation, Screen};

#[derive(Args)]
pub struct Derive {
    #[command(flatten)]
    pub files: Files,
    /// What to derive
    #[arg(long, alias = "judgment", value_enum, default_value_t)]
    judgement: Judgement,
    /// Derive this judgement, such as `C sees M` or `fields(C)`, and fill in what it leaves out
    #[arg(long, value_name = "JUDGEMENT", conflicts_with = "judgement", allow_hyphen_values = true)]
    pub ask: Option<String>,
    /// Take the term at step N; in Jinja, `type` then uses the runtime type system
    #[arg(long, value_name = "N")]
    at: Option<u64>,
    /// How to write the tree
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    #[default]
    Text,
    /// Nested objects of `rule`, `conclusion` and `premises`, on one line
    Json,
    /// A document for pdflatex
    Latex,
    /// A judgement on each line, as `grade` reads them
    Answer,
}

/// With the limit on nodes, this keeps a derivation in JSON to about 40 MB.
pub const JSON_TERM_BYTES: usize = 4000;

pub fn derive<L: Language>(
    loaded: Loaded<L>,
    flags: &Derive,
    max_nodes: Option<u64>,
    terminal: Terminal,
) -> Result<Status, Failure> {
    let mut document = Vec::new();
    let status = derive_each(loaded, flags, max_nodes, terminal, |derivation| match flags.format {
        Format::Text => terminal.show(&Block::Derivation(derivation)),
        Format::Json => terminal.show(&Block::Raw(json::line(&derivation))),
        Format::Answer => terminal.show(&Block::Raw(derivation.as_answer())),
        Format::Latex => {
            document.push(derivation);
            Ok(())
        }
    });
    // One document holds the trees of all main expressions, up to any that has none.
    if !document.is_empty() {
        terminal.show(&Block::Raw(latex::derivations(&document).trim_end().into()))?;
    }
    status
}

fn derive_each<L: Language>(
    loaded: Loaded<L>,
    flags: &Derive,
    max_nodes: Option<u64>,
    terminal: Terminal,
    mut show: impl FnMut(Derivation) -> io::Result<()>,
) -> Result<Status, Failure> {
    if flags.ask.is_none() || flags.at.is_some() {
        loaded.something_to_run()?;
    }
    loaded.announce(terminal)?;
    let Loaded { program, mut machine, mains, .. } = loaded;
    let question = flags.ask.as_ref().map(|text| Source::new("--ask", Origin::File, text));
    let screen = match flags.format {
        Format::Text => terminal.output(),
        Format::Json | Format::Answer => Screen { width: JSON_TERM_BYTES, ..Screen::PLAIN },
        Format::Latex => Screen { width: latex::TERM_BYTES, ..Screen::PLAIN },
    };
    let view = View::<L> { program: &program, screen, explicit: flags.format == Format::Json };
    let mut status = Status::Value;
    // A question is asked once, and needs no main expression.
    let mains = if question.is_some() { vec![mains.first()] } else { mains.iter().map(Some).collect() };
    for main in mains {
        main.into_iter().for_each(|main| machine.start(main));
        let at = flags.at.unwrap_or(0);
        drive::to_end(&mut machine, Some(at), &mut Progress::new());
        if machine.steps() < at {
            let error = Diagnostic::usage(format!(
                "there is no step {at}: the run ends after {}",
                count(machine.steps(), "step")
            ));
            return Err(error.help("`jstep trace` lists the steps").into());
        }
        let derived = match &question {
            Some(question) => view.ask(&mut machine, question, 0, max_nodes),
            None => view.derive(&mut machine, flags.judgement, main.filter(|_| at == 0), max_nodes),
        };
        let Derived { derivation, ending } = match derived {
            Err(limit) if limit.code == "limit" => {
                return terminal.report(&[limit]).map(|()| Status::Limit).map_err(Failure::from);
            }
            derived => derived?,
        };
        show(derivation)?;
        if let Some(ending) = ending {
            terminal.report(state::fault(&ending, None).as_slice())?;
            status = status.then(&ending);
        }
    }
    Ok(status)
}
