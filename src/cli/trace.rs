//! `jstep trace`: its flags, and the runs that each format is shown.

use std::io::{self, BufWriter, Write};

use clap::{Args, ValueEnum};

use super::args::{EngineChoice, Files};
use super::terminal::Terminal;
use super::{Failure, Status, graph};
use crate::calculus::{Checked, Language, Machine, Reference, View};
use crate::render::trace::{Format, Json, Page, Paper, Plain, Tracer};
use crate::render::{dot, html, latex, state};
use crate::session::{Loaded, Seen};
use crate::syntax::Diagnostic;
use crate::text::Screen;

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

pub fn trace<L: Reference>(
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
        TraceFormat::Text => runs.write(Plain::default()),
        TraceFormat::Json => runs.write(Json),
        TraceFormat::Latex => runs.write(Paper { title: flags.title() }),
        TraceFormat::Html => runs.write(Page::new(flags.title(), L::ABOUT)),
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

impl<L: Reference> Runs<'_, L> {
    fn write(mut self, mut format: impl Format) -> io::Result<Status> {
        self.out.write_all(format.opening().as_bytes())?;
        let mut status = Status::Value;
        for main in &self.mains {
            let mut literal =
                (self.engine == EngineChoice::Small).then(|| L::literal(self.view.program, main));
            let mut tracer = Tracer::default();
            self.machine.start(main);
            let (ending, fault) = loop {
                let scene = &match &literal {
                    Some(literal) => Seen::of(View { ..*self.view }, &**literal),
                    None => Seen::of_machine(View { ..*self.view }, &self.machine),
                };
                let (written, ending) = tracer.write(scene, &mut format, self.max_steps);
                self.out.write_all(written.as_bytes())?;
                if let Some(ending) = ending {
                    break (ending.clone(), state::fault_in(scene, &ending));
                }
                literal.as_deref_mut().unwrap_or(&mut self.machine).advance(1);
            };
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
            self.terminal.report(state::fault(&ending, None).as_slice())?;
            status = status.then(&ending);
        }
        self.out.write_all(dot::document(&graphs).as_bytes())?;
        self.out.flush()?;
        Ok(status)
    }
}
