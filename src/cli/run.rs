//! `jstep run` and `jstep check`.

use std::cell::RefCell;

use clap::Args;

use super::args::{EngineChoice, Files};
use super::stream::{self, Stream};
use super::terminal::Terminal;
use super::{Failure, Status};
use crate::calculus::{Ending, JSON_BYTES, Language, Machine, Reference, TEXT_BYTES, View};
use crate::render::json::{self, Outcome};
use crate::render::state;
use crate::session::{Loaded, Scene, Seen, Values};
use crate::syntax::{Diagnostic, count};
use crate::text::{Block, Style, Text, text};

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
        let (r#type, diagnostics) =
            (types.next_back().map(Text::to_string), json::diagnostics(&loaded.diagnostics));
        print(Outcome { outcome: "ok", r#type, diagnostics, ..Outcome::default() }, terminal)?;
    } else {
        loaded.announce(terminal)?;
        let mains = types.map(|static_type| text!["main : ", static_type]);
        let parts =
            [text!["ok"], count(loaded.declarations, L::ABOUT.declares).into()].into_iter().chain(mains);
        terminal.show(&Block::Text(Text::join(parts, " · ")))?;
    }
    Ok(Status::Value)
}

pub fn rejected(diagnostics: &[Diagnostic], as_json: bool, terminal: Terminal) -> Result<Status, Failure> {
    match as_json {
        true => print(
            Outcome {
                outcome: "rejected",
                diagnostics: json::diagnostics(diagnostics),
                ..Outcome::default()
            },
            terminal,
        )?,
        false => terminal.report(diagnostics)?,
    }
    Ok(Status::Rejected)
}

fn print(outcome: Outcome, terminal: Terminal) -> std::io::Result<()> {
    terminal.show(&Block::Raw(json::line(&outcome)))
}

/// A run that is over.
struct Finished<'a> {
    scene: &'a dyn Scene,
    labels: Vec<(String, usize)>,
    static_type: Option<&'a Text>,
    ending: Ending,
    steps: Option<u64>,
}

pub fn run<L: Reference>(
    loaded: Loaded<L>,
    flags: &Run,
    stream: &RefCell<Stream>,
    max_steps: Option<u64>,
    terminal: Terminal,
) -> Result<Status, Failure> {
    loaded.something_to_run()?;
    if !flags.json {
        loaded.announce(terminal)?;
    }
    let Loaded { program, mut machine, mains, mut diagnostics, .. } = loaded;
    let mut status = Status::Value;
    for main in &mains {
        stream.replace(Stream::new(!flags.json));
        let mut other = None;
        let ending = match flags.engine {
            EngineChoice::Machine => {
                machine.start(main);
                stream::run(stream, &mut machine, max_steps)?
            }
            EngineChoice::Small => {
                stream::run(stream, &mut **other.insert(L::literal(&program, main)), max_steps)?
            }
            EngineChoice::Big => {
                let none = || {
                    Diagnostic::usage(format!("{} has no big-step semantics", L::ABOUT.title))
                        .help("use `--engine small`")
                };
                let (ending, state) = L::evaluate(&program, main).ok_or_else(none)?;
                stream.borrow_mut().write(state.output(), || state.errors())?;
                other = Some(state);
                Some(ending)
            }
        };
        let Some(ending) = ending else { break };
        status = status.then(&ending);
        let has_more = |result: &str| result != "unit" || flags.heap || mains.len() > 1;
        // Only a value goes to standard output.
        let screen = if matches!(ending, Ending::Value) { terminal.output() } else { terminal.errors() };
        let view = View::<L> { program: &program, screen, explicit: flags.json };
        let scene = &match &other {
            Some(engine) => Seen::of(view, &**engine),
            None => Seen::of_machine(view, &machine),
        };
        stream.borrow_mut().end(
            scene.output(),
            matches!(ending, Ending::Value) && has_more(scene.with(Values::Brief(10)).result().text.as_str()),
        )?;
        let steps = (flags.engine != EngineChoice::Big).then(|| scene.step());
        let finished = Finished {
            scene,
            labels: main.addresses(),
            static_type: main.static_type.as_ref(),
            ending,
            steps,
        };
        match flags.json {
            true => print(finished.json(flags.heap, &std::mem::take(&mut diagnostics)), terminal)?,
            false => finished.show(flags.heap, terminal)?,
        }
    }
    // Freeing millions of objects one by one would only delay the exit.
    std::mem::forget(machine);
    Ok(status)
}

impl Finished<'_> {
    fn json(&self, with_heap: bool, warnings: &[Diagnostic]) -> Outcome {
        let (result, long_result) = self.scene.flat(JSON_BYTES);
        // Scripts read a result as a number, also if it is a `long`.
        let result = result.strip_suffix('L').filter(|n| n.parse::<i64>().is_ok()).unwrap_or(&result).into();
        let (heap, long_heap) = with_heap.then(|| json::heap(self.scene)).unzip();
        let (outcome, exception, fault) = match &self.ending {
            Ending::Value => ("value", None, None),
            Ending::Exception(uncaught) => ("exception", Some(uncaught.class.as_str()), None),
            Ending::Stuck(fault) => ("stuck", None, Some(fault)),
            Ending::Limit(fault) => ("limit", None, Some(fault)),
            Ending::Exit(_) => ("exit", None, None),
            Ending::Waiting => ("stuck", None, None),
        };
        let exit_code = if let Ending::Exit(code) = self.ending { Some(code) } else { None };
        let printed = |wanted| {
            let parts = stream::parts(self.scene.output(), &self.scene.errors(), 0);
            parts.into_iter().filter(|(is_error, _)| *is_error == wanted).map(|(_, text)| text).collect()
        };
        let overflow = self.scene.overflow();
        Outcome {
            outcome,
            result: exit_code.is_none().then_some(result),
            elided: (long_result || long_heap == Some(true)).then_some(true),
            exception,
            exit_code,
            r#type: self.static_type.map(Text::to_string),
            steps: self.steps,
            output: printed(false),
            error_output: printed(true),
            statics: if with_heap { json::statics(self.scene) } else { Default::default() },
            heap,
            labels: (!self.labels.is_empty()).then(|| json::Ordered(self.labels.clone())),
            diagnostics: json::diagnostics(warnings.iter().chain(&overflow).chain(fault)),
        }
    }

    fn show(&self, with_heap: bool, terminal: Terminal) -> std::io::Result<()> {
        terminal.report(self.scene.overflow().as_slice())?;
        match state::fault_in(self.scene, &self.ending) {
            None if matches!(self.ending, Ending::Exit(_)) => {}
            None if !self.scene.output().is_empty() && state::is_unit(&self.scene.result()) => {}
            None => {
                let result = self.scene.with(Values::Brief(TEXT_BYTES)).result().text;
                let static_type = self.static_type.map(|static_type| text![" : ", static_type]);
                terminal.show(&Block::Text(text![result, static_type.unwrap_or_default()]))?;
            }
            Some(fault) => terminal.report(&[fault])?,
        }
        if let (Ending::Stuck(_) | Ending::Limit(_), Some(steps)) = (&self.ending, self.steps) {
            let term = state::term(self.scene);
            terminal
                .complain(&Block::Text(text![format!("the term after {}:\n", count(steps, "step")), term]))?;
        }
        let Some(addresses) = self.scene.addresses().filter(|_| with_heap) else { return Ok(()) };
        if addresses.is_empty() {
            return terminal.show(&Block::Text(Style::Faint.of("the program made no objects")));
        }
        terminal.show(&Block::Table(state::heap(
            self.scene,
            addresses.clone().take(MOST_OBJECTS),
            &Default::default(),
        )))?;
        match addresses.len().saturating_sub(MOST_OBJECTS) {
            0 => Ok(()),
            more => {
                terminal.show(&Block::Text(Style::Faint.of(format!("… and {}", count(more, "more object")))))
            }
        }
    }
}
