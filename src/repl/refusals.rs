//! The words for why a request changed nothing.

use std::io::{self, ErrorKind};
use std::path::Path;

use super::events::cause;
use super::turn::Turn;
use super::{complete, paths};
use crate::calculus::Ending;
use crate::render::state;
use crate::session::{Host, Kind, Obstacle, Refusal};
use crate::syntax::{Diagnostic, Name, Span, did_you_mean, listed, shown_path};

impl Turn<'_> {
    pub fn refusal(&self, refusal: Refusal) -> Vec<Diagnostic> {
        let error = |message: String, help: &str| Diagnostic::usage(message).help(help);
        let names = |names: &[Name]| listed(names, "and");
        vec![match refusal {
            Refusal::Faults(faults) => {
                return faults.into_iter().map(|fault| self.mind_pending(fault)).collect();
            }
            Refusal::InScope(faults) => {
                return faults
                    .into_iter()
                    .map(|fault| self.remind_of_pause(self.mind_pending(fault)))
                    .collect();
            }
            Refusal::Declarations(faults, borrowed) => {
                let blame = |fault: Diagnostic| match borrowed
                    .iter()
                    .find(|name| fault.message.contains(name.as_str()))
                {
                    Some(name) => fault.note(format!(
                        "{name} is the prelude's; if you mean one of your own, declare that first"
                    )),
                    None => fault,
                };
                return faults.into_iter().map(blame).collect();
            }
            Refusal::Options(faults) => {
                let errors = faults.into_iter().filter(Diagnostic::is_error);
                return errors
                    .map(|error| error.help("the setting stays as it was; first redefine or `:drop` this"))
                    .collect();
            }
            Refusal::Ended(ending, stack) => match *ending {
                Ending::Exit(_) => {
                    error("this calls `System.exit`, so it has no value".into(), "the run is as it was")
                }
                Ending::Waiting => error(
                    "this needs a line of input, which a scratch copy cannot ask for".into(),
                    "only the run itself asks, as it moves forwards",
                ),
                _ => return state::fault(&ending, stack).into_iter().collect(),
            },
            Refusal::NoRun | Refusal::NoMain => {
                error("there is no run".into(), "start one with `:debug EXPR`")
            }
            Refusal::NotOneExpression => {
                error("expected one expression".into(), "enter declarations without a command")
            }
            Refusal::OutOfScope(span) => {
                Diagnostic::usage("this needs a variable that has no value here").at(span.as_ref())
            }
            Refusal::Interrupted => Diagnostic::usage("interrupted"),
            Refusal::NoCodeFrom(path, sources) => {
                let names = sources.iter().filter_map(|source| Path::new(source).file_name()?.to_str());
                let path = shown_path(&path);
                error(format!("no code of the program comes from `{path}`"), "`:load` it first")
                    .prefer_help(did_you_mean(&path, names))
            }
            Refusal::Undeclared(name) => error(
                format!("there is no {} `{name}`", self.session.about().declares),
                "`:classes` lists them",
            )
            .prefer_help(did_you_mean(name.as_str(), complete::declared(self.session))),
            Refusal::Predeclared(name) => {
                Diagnostic::usage(format!("`{name}` is predeclared, and cannot be dropped"))
            }
            Refusal::Needed(dropped, broken) => {
                let all: Vec<&str> =
                    dropped.iter().chain(broken.iter().take(20)).map(|name| name.as_str()).collect();
                let help = format!("drop them together: `:drop {}`", all.join(" "));
                error(format!("cannot drop {}: that would break {}", names(&dropped), names(&broken)), &help)
            }
            Refusal::FilesNeeded(files, broken) => error(
                format!("cannot unload {}: that would break {}", listed(files, "and"), names(&broken)),
                "`:drop` those first, or unload their files together with it",
            ),
            Refusal::NothingLoaded => error("no file has been loaded".into(), "load one with `:load FILE`"),
            Refusal::NotLoaded(path, loaded) => {
                error(format!("`{}` is not loaded", shown_path(&path)), "no file is").prefer_help(
                    (!loaded.is_empty()).then(|| format!("these are: {}", listed(loaded, "and"))),
                )
            }
            Refusal::Unsaved(path, obstacle) => {
                let (name, force) =
                    (shown_path(&path), format!("`:save! {}` overwrites it", paths::spelt(&path)));
                match obstacle {
                    Obstacle::Unknown => {
                        error(format!("`{name}` exists, and was neither loaded nor saved here"), &force)
                    }
                    Obstacle::Changed => {
                        error(format!("`{name}` has changed since it was loaded or saved"), &force)
                    }
                    Obstacle::Unencodable(c) => error(
                        format!(
                            "cannot write `{c}` to `{name}`, which is not in Unicode but in Windows-1252"
                        ),
                        "nothing was changed; do without that character, or save to a new file, which is in UTF-8",
                    ),
                    Obstacle::Misread => error(
                        format!("`{name}` would not read back as it is meant"),
                        "nothing was changed; save to a new file",
                    ),
                    Obstacle::Unwritable(cause) => error(
                        format!("cannot write `{name}`: {}", system_words(&cause)),
                        "nothing was changed; try another place",
                    ),
                }
            }
        }]
    }

    fn mind_pending(&self, fault: Diagnostic) -> Diagnostic {
        let help = fault
            .missing
            .and_then(|name| Some(format!("{name} is pending: it {}", cause(&self.session.wait(name)?))));
        fault.prefer_help(help)
    }

    /// Whoever has just loaded a file may not expect that its variables have no values yet.
    fn remind_of_pause(&self, fault: Diagnostic) -> Diagnostic {
        let (scene, word) = (self.session.scene(), fault.span.as_ref().map_or("", Span::text));
        let is_waiting = self.session.is_paused() == Some(true) && scene.step() == 0;
        match is_waiting
            && scene.locals(0..0).iter().any(|local| local.value.is_none() && local.name.as_str() == word)
        {
            true => fault.note("the main expression is paused at step 0; `:run` runs it"),
            false => fault,
        }
    }
}

pub fn unreadable(host: &dyn Host, path: &Path, error: &io::Error) -> Diagnostic {
    let because = |cause: &str| Diagnostic::usage(format!("cannot read `{}`: {cause}", shown_path(path)));
    match error.kind() {
        ErrorKind::NotFound => because("there is no such file").prefer_help(neighbour(host, path)),
        ErrorKind::InvalidData => {
            because("it is a binary file, not text").help("give the source file, saved as plain text")
        }
        ErrorKind::FileTooLarge => {
            because("it is larger than 64 MB").help("split the program into several files")
        }
        _ if host.kind(path) == Some(Kind::Folder) => because("it is a folder").help("name the files in it"),
        _ => because(&system_words(error)),
    }
}

/// The system's words for an error, without its number.
pub fn system_words(error: &impl std::error::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase()
}

/// A file that `path` may be a slip for, or may lack the extension of.
fn neighbour(host: &dyn Host, path: &Path) -> Option<String> {
    let folder = path.parent()?;
    let paths: Vec<_> = host.list(folder).into_iter().map(|name| folder.join(name)).collect();
    if let Some(whole) = paths.iter().filter(|other| other.with_extension("") == path).min() {
        return Some(format!("did you mean `{}`?", shown_path(whole)));
    }
    did_you_mean(&shown_path(path), paths.iter().map(|other| shown_path(other)))
}
