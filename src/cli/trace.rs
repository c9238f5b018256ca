//! `jstep trace`: its flags, and the runs that each format is shown.

mod graph;
mod lines;
mod page;
mod paper;
mod steps;

use std::io::{self, BufWriter, Write};

use clap::{Args, ValueEnum};

use super::args::{EngineChoice, Files};
use super::load::Loaded;
use super::terminal::Terminal;
use super::{Failure, Status};
use crate::calculus::{Checked, Language, Machine};
use crate::render::{Screen, dot, html, latex};
use crate::syntax::Diagnostic;
use crate::view::View;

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
    /// A document for pdflatex
    Latex,
    /// One web page that steps through the run, and draws the heap
    Html,
    /// For Graphviz: every way in which the term reduces
    Dot,
}

impl Trace {
    /// Refuses an engine that cannot give what the format shows.
    fn check_engine(&self) -> Result<(), Diagnostic> {
        let needs = match (self.engine, self.format) {
            (EngineChoice::Big, _) => {
                let error =
                    Diagnostic::usage("a trace is made of small steps, and `--engine big` takes none");
                return Err(error.help("use `--engine machine` or `--engine small`"));
            }
            (EngineChoice::Small, TraceFormat::Html) => "`--format html` shows variables and their changes",
            (EngineChoice::Small, TraceFormat::Dot) => "`--format dot` goes back to try each redex",
            _ => return Ok(()),
        };
        Err(Diagnostic::usage(format!("{needs}, which takes the machine"))
            .help("leave out `--engine small`: the machine takes the same steps"))
    }

    /// What terms are laid out for. A document is the same from any terminal.
    fn screen(&self, terminal: Terminal) -> Screen {
        let document = |width| Screen { width, ..Screen::PLAIN };
        match self.format {
            TraceFormat::Text | TraceFormat::Json => terminal.output(),
            TraceFormat::Latex => document(latex::TRACE_COLUMNS),
            TraceFormat::Html => document(html::COLUMNS),
            TraceFormat::Dot => document(dot::COLUMNS),
        }
    }

    /// The names of the files, without the folders of whoever made the document.
    fn title(&self) -> String {
        let files = self.files.paths.iter().filter_map(|path| path.file_name().filter(|name| *name != "-"));
        let names: Vec<_> = files.map(|name| name.to_string_lossy()).collect();
        if names.is_empty() { "Trace".into() } else { names.join(", ") }
    }
}

pub fn trace<L: Language>(
    loaded: Loaded<L>,
    flags: &Trace,
    max_steps: Option<u64>,
    terminal: Terminal,
) -> Result<Status, Failure> {
    loaded.something_to_run()?;
    flags.check_engine()?;
    let Loaded { program, machine, mains, diagnostics, .. } = loaded;
    terminal.report(&diagnostics)?;
    let explicit = flags.format == TraceFormat::Json;
    let view = &View::<L> { program: &program, screen: flags.screen(terminal), explicit };
    let out = BufWriter::new(io::stdout().lock());
    let runs = Runs { view, machine, mains, engine: flags.engine, max_steps, terminal, out };
    Ok(match flags.format {
        TraceFormat::Text => runs.write(lines::Plain::default()),
        TraceFormat::Json => runs.write(lines::Json),
        TraceFormat::Latex => runs.write(paper::Paper { title: flags.title() }),
        TraceFormat::Html => runs.write(page::Page::new(flags.title())),
        TraceFormat::Dot => runs.draw(),
    }?)
}

/// The main expressions of a program, ready to run in turn.
struct Runs<'a, L: Language> {
    view: &'a View<'a, L>,
    machine: L::Machine,
    mains: Vec<Checked<L>>,
    engine: EngineChoice,
    max_steps: Option<u64>,
    terminal: Terminal,
    out: BufWriter<io::StdoutLock<'static>>,
}

impl<L: Language> Runs<'_, L> {
    fn write(mut self, mut format: impl steps::Format<L>) -> io::Result<Status> {
        self.out.write_all(format.opening().as_bytes())?;
        let mut status = Status::Value;
        for main in &self.mains {
            let mut runner = match self.engine {
                EngineChoice::Small => steps::Runner::Literal(L::literal(self.view.program, main)),
                _ => {
                    self.machine.start(main);
                    steps::Runner::Machine(&mut self.machine)
                }
            };
            let ending = runner.write(self.view, &mut format, self.max_steps, &mut self.out)?;
            let fault = self.view.fault(&ending, runner.machine());
            self.out.write_all(format.ending(fault.as_ref()).as_bytes())?;
            self.out.flush()?;
            self.terminal.report(fault.as_slice())?;
            status = status.then(&ending);
        }
        self.out.write_all(format.closing().as_bytes())?;
        self.out.flush()?;
        Ok(status)
    }

    fn draw(mut self) -> io::Result<Status> {
        let (mut graphs, mut status) = (Vec::new(), Status::Value);
        for main in &self.mains {
            self.machine.start(main);
            let (graph, ending) = graph::explore(self.view, &mut self.machine, self.max_steps);
            graphs.push(graph);
            self.terminal.report(self.view.fault(&ending, None).as_slice())?;
            status = status.then(&ending);
        }
        self.out.write_all(dot::document(&graphs).as_bytes())?;
        self.out.flush()?;
        Ok(status)
    }
}
