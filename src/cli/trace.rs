//! `jstep trace`.

use std::io::{self, BufWriter, Write};

use clap::{Args, ValueEnum};
use serde_json::json;

use super::args::{EngineChoice, Files};
use super::load::Loaded;
use super::terminal::Terminal;
use super::{Failure, Status};
use crate::calculus::{Ending, Engine, Language, Machine};
use crate::options::limit;
use crate::render::{Block, Style, Text, text};
use crate::syntax::Diagnostic;
use crate::view::{JSON_BYTES, TEXT_BYTES, View};
use crate::{drive, json};

#[derive(Args)]
pub struct Trace {
    #[command(flatten)]
    pub files: Files,
    /// How to write the steps
    #[arg(long, value_enum, default_value_t)]
    pub format: TraceFormat,
    /// What takes the steps: `machine` or `small`
    #[arg(long, value_enum, default_value_t, hide_possible_values = true)]
    pub engine: EngineChoice,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum TraceFormat {
    #[default]
    Text,
    /// One object on each line
    Json,
}

/// The limits that hold unless `--max-steps` is given.
const MOST_STEPS: u64 = 100_000;
const MOST_MEGABYTES: usize = 100;

/// The rule at the redex, and the congruence rules around it.
struct Step {
    rule: &'static str,
    context: Vec<&'static str>,
}

pub fn trace<L: Language>(
    loaded: Loaded<L>,
    flags: &Trace,
    max_steps: Option<u64>,
    terminal: Terminal,
) -> Result<Status, Failure> {
    loaded.something_to_run()?;
    let Loaded { program, mut machine, mains, diagnostics, .. } = loaded;
    terminal.report(&diagnostics)?;
    let view = View::<L> {
        program: &program,
        screen: terminal.output(),
        explicit: flags.format == TraceFormat::Json,
    };
    let mut status = Status::Value;
    for main in &mains {
        let (ending, stack) = match flags.engine {
            EngineChoice::Machine => {
                machine.start(main);
                (write_steps(&view, &mut machine, flags.format, max_steps)?, Some(&machine))
            }
            EngineChoice::Small => {
                (write_steps(&view, &mut *L::literal(&program, main), flags.format, max_steps)?, None)
            }
            EngineChoice::Big => {
                let error =
                    Diagnostic::usage("a trace is made of small steps, and `--engine big` takes none");
                return Err(error.help("use `--engine machine` or `--engine small`").into());
            }
        };
        terminal.report(view.fault(&ending, stack).as_slice())?;
        if status == Status::Value {
            status = Status::from(&ending);
        }
    }
    Ok(status)
}

fn write_steps<L: Language>(
    view: &View<L>,
    engine: &mut dyn Engine<L>,
    format: TraceFormat,
    max_steps: Option<u64>,
) -> io::Result<Ending> {
    let mut out = BufWriter::new(io::stdout().lock());
    let (mut last, mut bytes) = (None, 0);
    let ending = loop {
        let (written, spared) = match format {
            TraceFormat::Text => as_text(view, engine, last.as_ref()),
            TraceFormat::Json => as_json(view, engine, last.as_ref()),
        };
        out.write_all(written.as_bytes())?;
        // Finding that a term is too long to write takes as long as writing it.
        bytes += written.len() + spared;
        if let Some(ending) = drive::ending(engine, max_steps.or(Some(MOST_STEPS))) {
            break ending;
        } else if max_steps.is_none() && bytes > MOST_MEGABYTES * 1_000_000 {
            break Ending::Limit(limit(MOST_MEGABYTES, ("megabyte", " of trace"), "max-steps"));
        }
        last = engine.next().ok().map(|rule| Step { rule, context: engine.context() });
        engine.advance(1);
    };
    out.flush()?;
    Ok(ending)
}

/// The state after `step`, and the bytes that eliding its term saved.
fn as_text<L: Language>(view: &View<L>, engine: &dyn Engine<L>, step: Option<&Step>) -> (String, usize) {
    const MOST_RULES: usize = 6;
    let mut title = Style::Strong.of(format!("step {}", engine.steps()));
    if let Some(Step { rule, context }) = step {
        title.append(text![" · ", Style::Rule.of(rule)]);
        let (outer, inner) = context.split_at(context.len().saturating_sub(MOST_RULES));
        let around = outer.first().map(|_| "…").into_iter().chain(inner.iter().copied());
        if !context.is_empty() {
            title.append(text![" under ", Text::join(around, ", ")].styled(Style::Faint));
        }
    }
    let (term, spared) = view
        .whole(engine, 2)
        .map_or_else(|| (view.stop(engine), TEXT_BYTES), |term| (term.indented("  "), 0));
    (view.screen.render(&Block::Text(text![title, "\n", term])), spared)
}

fn as_json<L: Language>(view: &View<L>, engine: &dyn Engine<L>, step: Option<&Step>) -> (String, usize) {
    let (term, elided) = view.exact_state(engine, JSON_BYTES);
    let line = json::present(json!({
        "step": engine.steps(),
        "rule": step.map(|step| step.rule),
        "context": step.map(|step| &step.context),
        "term": term,
        "elided": elided.then_some(true),
    }));
    (format!("{line}\n"), if elided { JSON_BYTES } else { 0 })
}
