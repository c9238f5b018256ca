//! The command line, and all that touches the terminal.

mod args;
mod class;
mod derive;
mod disk;
mod editor;
mod exercise;
mod external;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod grade;
mod input;
mod keyboard;
mod keys;
mod load;
mod marks;
mod pipe;
mod progress;
mod prompt;
mod rules;
mod run;
mod stage;
mod stream;
mod terminal;
mod trace;
mod verify;

use std::cell::RefCell;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;
use std::rc::Rc;

use clap::CommandFactory;

use crate::calculus::Describe;
use crate::calculus::Ending;
use crate::calculus::options::Options;
use crate::languages::{Lang, Task};
use crate::repl::system_words;
use crate::session::Loaded;
use crate::syntax::{Diagnostic, closest};
use crate::verify::Theorems;
use args::{Arguments, Command, Common};
use derive::Derive;
use grade::Grade;
use load::Sources;
use run::{Check, Run};
use stream::Stream;
use terminal::Terminal;
use verify::Verify;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Value,
    Rejected,
    Usage,
    Exception,
    Stuck,
    Limit,
    /// With the code that the program chose.
    Exit(i32),
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(match status {
            Status::Value => 0,
            Status::Rejected => 1,
            Status::Usage => 2,
            Status::Exception => 3,
            Status::Stuck => 4,
            Status::Limit => 5,
            Status::Exit(code) => code as u8,
        })
    }
}

impl From<&Ending> for Status {
    fn from(ending: &Ending) -> Self {
        match ending {
            Ending::Value => Self::Value,
            Ending::Exception(_) => Self::Exception,
            Ending::Stuck(_) | Ending::Waiting => Self::Stuck,
            Ending::Limit(_) => Self::Limit,
            Ending::Exit(code) => Self::Exit(*code),
        }
    }
}

impl Status {
    /// Of several runs, the first that is not a value gives the exit code.
    fn then(self, ending: &Ending) -> Self {
        if self == Self::Value { ending.into() } else { self }
    }
}

/// Why a command could not be carried out.
enum Failure {
    Usage(Diagnostic),
    Output(io::Error),
}

impl Failure {
    /// For a program that jstep wrote itself, and that is rejected all the same.
    fn first_of(faults: Vec<Diagnostic>) -> Self {
        let first = faults.into_iter().find(Diagnostic::is_error);
        Self::Usage(first.unwrap_or_else(|| Diagnostic::usage("the exercise is rejected")))
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self::Usage(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

pub fn main() -> ExitCode {
    Terminal::enable_ansi();
    let arguments = Arguments::read().unwrap_or_else(|error| args::explain(error));
    // Each screen decides on colour for itself.
    colored::control::set_override(true);
    let terminal = Terminal { colour: arguments.common.color, ascii: arguments.common.ascii };
    let error = match carry_out(&arguments, terminal) {
        Ok(status) => return status.into(),
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) => {
            Diagnostic::usage(format!("cannot write the output: {}", system_words(&error)))
        }
        Err(Failure::Usage(error)) => error,
    };
    // If this fails too, there is nowhere left to say so.
    let _ = terminal.report(&[error]);
    Status::Usage.into()
}

fn carry_out(
    Arguments { command, files, common }: &Arguments,
    terminal: Terminal,
) -> Result<Status, Failure> {
    let Some(command) = command else {
        let sources =
            Sources::read(files, common).map_err(|error| error.prefer_help(misspelt_command(files)))?;
        return prompt::converse(sources, common);
    };
    let files = args::Files { paths: [&files.paths[..], command.paths()].concat() };
    if let Command::Completions { shell } = command {
        let mut script = Vec::new();
        clap_complete::generate(*shell, &mut Arguments::command(), "jstep", &mut script);
        return Ok(io::stdout().write_all(&script).map(|()| Status::Value)?);
    } else if let Command::Rules(flags) = command {
        return rules::rules(flags, common.lang, terminal);
    } else if !matches!(
        command,
        Command::Verify(_)
            | Command::Grade(_)
            | Command::Exercise(_)
            | Command::Derive(Derive { ask: Some(_), .. })
    ) && files.paths.is_empty()
        && common.expression.is_none()
    {
        return Err(Diagnostic::usage("no program was given")
            .help("name a file, or `-` for standard input, or use `-e EXPR`")
            .into());
    }
    progress::exit_on_interrupt();
    if let Command::Grade(flags @ Grade { exercises: Some(folder), .. }) = command {
        if !files.paths.is_empty() || common.expression.is_some() {
            let error = Diagnostic::usage("with `--exercises`, each student's program is in that folder");
            return Err(error.help("give no other program, and name the answers after `--answer`").into());
        }
        return class::mark(folder, flags, common, terminal);
    }
    let sources = Sources::read(&files, common)?;
    let lang = match command {
        Command::Verify(Verify { relax: Some(premise), .. }) if files.paths.is_empty() => {
            common.lang.unwrap_or(Lang::with(*premise))
        }
        Command::Exercise(flags) if files.paths.is_empty() => {
            common.lang.unwrap_or_else(|| rules::lang_of(&flags.rules))
        }
        Command::Grade(flags)
            if common.lang.is_none() && sources.files.is_empty() && sources.expression.is_none() =>
        {
            flags.lang(&sources, common, terminal)
        }
        _ => sources.lang(common),
    };
    lang.run(Batch { command, sources: &sources, common, terminal })
}

/// A word that is no command is taken for a file.
fn misspelt_command(files: &args::Files) -> Option<String> {
    let word = files.paths.first().filter(|path| !path.exists())?.to_str()?;
    let commands = Arguments::command();
    closest(word, commands.get_subcommands().map(clap::Command::get_name))
        .map(|command| format!("did you mean `jstep {command}`?"))
}

struct Batch<'a> {
    command: &'a Command,
    sources: &'a Sources,
    common: &'a Common,
    terminal: Terminal,
}

impl Task for Batch<'_> {
    type Output = Result<Status, Failure>;

    fn run<L: Theorems + Describe>(self) -> Self::Output {
        let Self { command, sources, common, terminal } = self;
        // The other commands name steps of each other's runs, so they must all see the same numbers.
        let seed = if let Command::Run(_) = command { fastrand::u64(..) } else { 0 };
        let stream = Rc::new(RefCell::new(Stream::new(false)));
        let prompts = stream.clone();
        let world = common.input.world(common.input.seed().unwrap_or(seed), move |output, errors| {
            prompts.borrow_mut().prompt(output, errors)
        })?;
        if let Command::Verify(flags) = command {
            return verify::verify::<L>(flags, sources, common, &world, terminal);
        } else if let Command::Exercise(flags) = command {
            return exercise::exercise::<L>(flags, sources, common, terminal);
        }
        let mut loaded = sources.load::<L>(common, common.options());
        // Why a class is not OK, or a term has no type, can only be derived in a program that has it.
        let is_about_faults = || match command {
            Command::Derive(flags) => flags.ask.is_some(),
            Command::Grade(flags) => flags.has_derivations(L::ABOUT),
            _ => false,
        };
        if loaded.is_err()
            && is_about_faults()
            && let Ok(all_the_same) =
                sources.load::<L>(common, Options { unchecked: true, ..common.options() })
        {
            loaded = Ok(Loaded { diagnostics: Vec::new(), ..all_the_same });
        }
        let as_json = matches!(
            command,
            Command::Run(Run { json: true, .. }) | Command::Check(Check { json: true, .. })
        );
        match (command, loaded.map(|loaded| loaded.in_world(&world))) {
            (_, Err(diagnostics)) => run::rejected(&diagnostics, as_json, terminal),
            (
                Command::Check(_)
                | Command::Verify(_)
                | Command::Exercise(_)
                | Command::Rules(_)
                | Command::Completions { .. },
                Ok(loaded),
            ) => run::check(&loaded, as_json, terminal),
            (Command::Grade(flags), Ok(loaded)) => grade::grade(&loaded, flags, common, terminal),
            (Command::Run(flags), Ok(loaded)) => {
                run::run(loaded, flags, &stream, common.options().max_steps, terminal)
            }
            (Command::Derive(flags), Ok(loaded)) => {
                derive::derive(loaded, flags, common.options().max_steps, terminal)
            }
            (Command::Trace(flags), Ok(loaded)) => {
                trace::trace(loaded, flags, common.options().max_steps, terminal)
            }
        }
    }
}
