//! `jstep run` and `jstep check`.

use clap::Args;
use serde_json::{Value, json};

use super::args::{EngineChoice, Files};
use super::load::Loaded;
use super::progress::Progress;
use super::terminal::Terminal;
use super::{Failure, Status};
use crate::calculus::{Checked, Ending, Engine, Language, Machine, State};
use crate::render::{Block, Style, Text, text};
use crate::syntax::{Diagnostic, count};
use crate::view::{JSON_BYTES, TEXT_BYTES, View};
use crate::{drive, json};

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub files: Files,
    /// Also print the final heap
    #[arg(long)]
    pub heap: bool,
    /// Print one JSON object on one line
    #[arg(long)]
    pub json: bool,
    /// What evaluates the program
    #[arg(long, value_enum, default_value_t)]
    pub engine: EngineChoice,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub files: Files,
    /// Print one JSON object on one line
    #[arg(long)]
    pub json: bool,
}

/// A longer table is no use to a reader, and `--json` has more.
const MOST_OBJECTS: usize = 10_000;

pub fn check<L: Language>(loaded: &Loaded<L>, as_json: bool, terminal: Terminal) -> Result<Status, Failure> {
    let mut types = loaded.mains.iter().filter_map(|main| main.static_type.as_ref());
    if as_json {
        let (last, diagnostics) =
            (types.next_back().map(Text::to_string), json::diagnostics(&loaded.diagnostics));
        print(json!({"outcome": "ok", "type": last, "diagnostics": diagnostics}), terminal)?;
    } else {
        terminal.report(&loaded.diagnostics)?;
        let mains = types.map(|static_type| text!["main : ", static_type]);
        let parts = [text!["ok"], count(loaded.declarations, L::DECLARES).into()].into_iter().chain(mains);
        terminal.show(&Block::Text(Text::join(parts, " · ")))?;
    }
    Ok(Status::Value)
}

pub fn rejected(diagnostics: &[Diagnostic], as_json: bool, terminal: Terminal) -> Result<Status, Failure> {
    match as_json {
        true => {
            print(json!({"outcome": "rejected", "diagnostics": json::diagnostics(diagnostics)}), terminal)?
        }
        false => terminal.report(diagnostics)?,
    }
    Ok(Status::Rejected)
}

fn print(object: Value, terminal: Terminal) -> std::io::Result<()> {
    terminal.show(&Block::Raw(json::present(object).to_string()))
}

/// A run that is over.
struct Finished<'a, L: Language> {
    main: &'a Checked<L>,
    ending: Ending,
    fault: Option<Diagnostic>,
    state: &'a dyn State<L>,
    steps: Option<u64>,
}

pub fn run<L: Language>(
    loaded: Loaded<L>,
    flags: &Run,
    max_steps: Option<u64>,
    terminal: Terminal,
) -> Result<Status, Failure> {
    loaded.something_to_run()?;
    let Loaded { program, mut machine, mains, mut diagnostics, .. } = loaded;
    if !flags.json {
        terminal.report(&diagnostics)?;
    }
    let view = View::<L> { program: &program, screen: terminal.output(), explicit: flags.json };
    let mut status = Status::Value;
    for main in &mains {
        let (mut literal, evaluated);
        let (ending, state, steps, stack): (_, &dyn State<L>, _, _) = match flags.engine {
            EngineChoice::Machine => {
                machine.start(main);
                let ending = drive::to_end(&mut machine, max_steps, &mut Progress::new());
                (ending, &machine, Some(machine.steps()), Some(&machine))
            }
            EngineChoice::Small => {
                literal = L::literal(&program, main);
                (
                    drive::to_end(&mut *literal, max_steps, &mut Progress::new()),
                    &*literal,
                    Some(literal.steps()),
                    None,
                )
            }
            EngineChoice::Big => {
                evaluated = L::evaluate(&program, main).ok_or_else(|| {
                    Diagnostic::usage(format!("{} has no big-step semantics", L::TITLE))
                        .help("use `--engine small`")
                })?;
                (Some(evaluated.0.clone()), &*evaluated.1, None, None)
            }
        };
        let Some(ending) = ending else { break };
        status = status.then(&ending);
        let finished = Finished { main, fault: view.fault(&ending, stack), ending, state, steps };
        match flags.json {
            true => print(finished.json(&view, flags.heap, &std::mem::take(&mut diagnostics)), terminal)?,
            false => finished.show(&view, flags.heap, terminal)?,
        }
    }
    // Freeing millions of objects one by one would only delay the exit.
    std::mem::forget(machine);
    Ok(status)
}

impl<L: Language> Finished<'_, L> {
    fn json(&self, view: &View<L>, with_heap: bool, warnings: &[Diagnostic]) -> Value {
        let (result, long_result) = view.exact_state(self.state, JSON_BYTES);
        let (heap, long_heap) = with_heap.then(|| json::heap(view, self.state)).unzip();
        let (outcome, exception, fault) = match &self.ending {
            Ending::Value => ("value", None, None),
            Ending::Exception(class) => ("exception", Some(class.as_str()), None),
            Ending::Stuck(fault) => ("stuck", None, Some(fault)),
            Ending::Limit(fault) => ("limit", None, Some(fault)),
        };
        json!({
            "outcome": outcome,
            "result": result,
            "elided": (long_result || long_heap == Some(true)).then_some(true),
            "exception": exception,
            "type": self.main.static_type.as_ref().map(Text::to_string),
            "steps": self.steps,
            "heap": heap,
            "diagnostics": json::diagnostics(warnings.iter().chain(fault)),
        })
    }

    fn show(&self, view: &View<L>, with_heap: bool, terminal: Terminal) -> std::io::Result<()> {
        match &self.fault {
            None => {
                let result = view.brief(&self.state.focus(0).term, TEXT_BYTES);
                let static_type = self.main.static_type.as_ref().map(|static_type| text![" : ", static_type]);
                terminal.show(&Block::Text(text![result, static_type.unwrap_or_default()]))?;
            }
            Some(fault) => terminal.report(std::slice::from_ref(fault))?,
        }
        if let (Ending::Stuck(_) | Ending::Limit(_), Some(steps)) = (&self.ending, self.steps) {
            let term = View::<L> { screen: terminal.errors(), ..*view }.stop(self.state);
            terminal
                .complain(&Block::Text(text![format!("the term after {}:\n", count(steps, "step")), term]))?;
        }
        let Some(addresses) = self.state.addresses().filter(|_| with_heap) else { return Ok(()) };
        if addresses.is_empty() {
            return terminal.show(&Block::Text(Style::Faint.of("the program made no objects")));
        }
        terminal.show(&Block::Table(view.heap(
            self.state,
            addresses.clone().take(MOST_OBJECTS),
            |_, _| false,
        )))?;
        match addresses.len().saturating_sub(MOST_OBJECTS) {
            0 => Ok(()),
            more => {
                terminal.show(&Block::Text(Style::Faint.of(format!("… and {}", count(more, "more object")))))
            }
        }
    }
}
