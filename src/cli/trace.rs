//! `jstep trace`: its flags, and the runs that each format is shown.

use std::io::{self, BufWriter, IsTerminal, Write};

use clap::Args;

use super::args::{EngineChoice, Files};
use super::progress::Progress;
use super::terminal::Terminal;
use super::{Failure, Status};
use crate::calculus::{About, Checked, Ending, Language, Machine, Reference, View, drive};
use crate::render::trace::{Form, Format, Halt, Selection, Tracer};
use crate::render::{dot, state};
use crate::session::graph::Search;
use crate::session::{Loaded, Scene, Seen};
use crate::syntax::Diagnostic;

#[derive(Args)]
pub struct Trace {
    #[command(flatten)]
    pub files: Files,
    /// How to write the steps
    #[arg(long, value_enum, default_value_t)]
    pub format: Form,
    /// What takes the steps: `machine` or `small`
    #[arg(long, value_enum, default_value_t, hide_possible_values = true)]
    pub engine: EngineChoice,
    /// Show each step as ⟨e, (h, l)⟩
    #[arg(long)]
    states: bool,
    /// Start at step N
    #[arg(long, value_name = "N", default_value_t, hide_default_value = true)]
    from: u64,
    /// Stop at step N
    #[arg(long, value_name = "N")]
    to: Option<u64>,
    /// Leave out the steps by these rules, or by those of `bookkeeping` or `propagation`
    #[arg(long, value_name = "RULE,…", value_delimiter = ',')]
    skip: Vec<String>,
    /// Show every step, or only those that come to a line of the source
    #[arg(long, value_name = "UNIT", value_parser = ["step", "line"], default_value = "step")]
    by: String,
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
            (EngineChoice::Small, Form::Html) => "`--format html` shows variables and their changes",
            (EngineChoice::Small, Form::Dot) => "`--format dot` goes back to try each redex",
            (EngineChoice::Small, _) if self.by == "line" => "`--by line` follows the source",
            _ => return Ok(()),
        };
        Err(Diagnostic::usage(format!("{needs}, which takes the machine"))
            .help("leave out `--engine small`: the machine takes the same steps"))
    }

    fn selection(&self, about: &About) -> Result<Selection, Diagnostic> {
        let skipped =
            self.skip.iter().map(|word| about.step_rules(word)).collect::<Result<Vec<_>, _>>()?.concat();
        let selection = Selection {
            from: self.from,
            to: self.to,
            skipped,
            by_line: self.by == "line",
            states: self.states,
        };
        if self.format == Form::Dot && selection != Selection::default() {
            return Err(Diagnostic::usage("a graph shows every term, and no states")
                .help("leave out `--format dot`, or the flags that choose"));
        }
        selection.fault(u64::MAX).map_or(Ok(selection), Err)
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
    let selection = flags.selection(L::ABOUT)?;
    loaded.announce(terminal)?;
    let Loaded { program, machine, mains, .. } = loaded;
    let view = &View::<L> {
        program: &program,
        screen: flags.format.screen(terminal.output()),
        explicit: flags.format.is_explicit(),
    };
    let out = BufWriter::new(io::stdout().lock());
    let runs = Runs { view, machine, mains, engine: flags.engine, max_steps, terminal, out };
    match flags.format.format(flags.title(), L::ABOUT) {
        Some(mut format) => runs.write(&mut *format, &selection),
        None => Ok(runs.draw()?),
    }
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
    fn write(mut self, format: &mut dyn Format, selection: &Selection) -> Result<Status, Failure> {
        self.out.write_all(format.opening().as_bytes())?;
        // Whoever types the input must see the steps before the one that waits for it.
        let (mut status, is_typed) = (Status::Value, io::stdin().is_terminal());
        for main in &self.mains {
            let mut literal =
                (self.engine == EngineChoice::Small).then(|| L::literal(self.view.program, main));
            let (mut tracer, first) = Tracer::new(selection);
            self.machine.start(main);
            let first = first.min(self.max_steps.unwrap_or(u64::MAX));
            drive::to_end(
                literal.as_deref_mut().unwrap_or(&mut self.machine),
                Some(first),
                &mut Progress::new(),
            );
            let (ending, fault) = loop {
                let scene = &match &literal {
                    Some(literal) => Seen::of(View { ..*self.view }, &**literal),
                    None => Seen::of_machine(View { ..*self.view }, &self.machine),
                };
                let (written, halt) = tracer.write(scene, format, self.max_steps);
                self.out.write_all(written.as_bytes())?;
                if is_typed {
                    self.out.flush()?;
                }
                match (halt, selection.fault(scene.step())) {
                    (None, _) => literal.as_deref_mut().unwrap_or(&mut self.machine).advance(1),
                    (_, Some(fault)) => return Err(fault.into()),
                    (Some(Halt::Enough), _) => break (Ending::Value, None),
                    (Some(Halt::Ended(ending)), _) => {
                        break (ending.clone(), state::fault_in(scene, &ending));
                    }
                }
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
            let mut search = Search::new(&mut self.machine, self.max_steps);
            let (graph, ending) = loop {
                if let Some(found) = search.go_on(self.view, &mut self.machine) {
                    break found;
                }
            };
            graphs.push(graph);
            self.terminal.report(state::fault(&ending, None).as_slice())?;
            status = status.then(&ending);
        }
        self.out.write_all(dot::document(&graphs).as_bytes())?;
        self.out.flush()?;
        Ok(status)
    }
}
