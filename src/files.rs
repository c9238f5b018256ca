//! The one place that reads source from disk, and writes it back.

use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::rc::Rc;

use crate::calculus::{Language, Unit};
use crate::options::Options;
use crate::syntax::{Diagnostic, Origin, Source, decode, did_you_mean};

/// Far more than anyone writes, and little enough that a device or a video given by mistake is refused at once.
const MOST_BYTES: u64 = 64 << 20;

pub fn read(path: &Path) -> Result<Rc<Source>, Diagnostic> {
    let file = std::fs::File::open(path).map_err(|error| unreadable(path, &error))?;
    read_from(file, path)
}

pub fn read_standard_input() -> Result<Rc<Source>, Diagnostic> {
    read_from(io::stdin(), Path::new("<stdin>"))
}

fn read_from(input: impl Read, path: &Path) -> Result<Rc<Source>, Diagnostic> {
    let mut bytes = Vec::new();
    input.take(MOST_BYTES + 1).read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
    let text = decode(&bytes).ok_or_else(|| {
        cannot_read(path, "it is a binary file, not text").help("give the source file, saved as plain text")
    })?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(cannot_read(path, "it is larger than 64 MB").help("split the program into several files"));
    }
    Ok(Source::new(&path.to_string_lossy(), Origin::File, &text))
}

/// Reads `files`, with `main` in place of their main expressions, or gives the syntax error of each.
pub fn read_all<L: Language>(
    files: &[Rc<Source>],
    main: Option<&Rc<Source>>,
    options: &Options,
) -> Result<Unit<L>, Vec<Diagnostic>> {
    let (mut declarations, mut mains, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    for (index, source) in files.iter().chain(main).enumerate() {
        if index == files.len() {
            mains.clear();
        }
        match L::read(source, options) {
            Ok(unit) => {
                declarations.extend(unit.declarations);
                mains.extend(unit.mains);
            }
            Err(error) => errors.push(error),
        }
    }
    if errors.is_empty() { Ok(Unit { declarations, mains: L::join(mains)? }) } else { Err(errors) }
}

/// Replaces the file in one step, so that a failure leaves it whole. It keeps its permissions and its line ends.
pub fn write(path: &Path, text: &str) -> Result<(), Diagnostic> {
    let attempt = || {
        let path = path.canonicalize().unwrap_or_else(|_| Path::new(".").join(path));
        let old = path.metadata().ok();
        if old.as_ref().is_some_and(|old| !old.is_file() || old.permissions().readonly()) {
            return Err(io::Error::other("it is read-only, or no ordinary file"));
        }
        let has_crlf =
            std::fs::read(&path).is_ok_and(|bytes| decode(&bytes).is_some_and(|old| old.contains("\r\n")));
        let create = |path: &Path| std::fs::File::create_new(path);
        let mut draft = tempfile::Builder::new().make_in(path.parent().unwrap_or(&path), create)?;
        draft.as_file_mut().write_all(text.replace('\n', if has_crlf { "\r\n" } else { "\n" }).as_bytes())?;
        old.into_iter().try_for_each(|old| draft.as_file().set_permissions(old.permissions()))?;
        draft.as_file().sync_all()?;
        draft.persist(&path).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| {
        Diagnostic::usage(format!("cannot write `{}`: {}", path.display(), cause(&error)))
            .help("nothing was changed; try another place")
    })
}

/// The same for all names of one file.
pub fn identity(path: &Path) -> std::path::PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

fn cannot_read(path: &Path, cause: &str) -> Diagnostic {
    Diagnostic::usage(format!("cannot read `{}`: {cause}", path.display()))
}

fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
    match error.kind() {
        ErrorKind::NotFound => cannot_read(path, "there is no such file").prefer_help(neighbour(path)),
        _ if path.is_dir() => cannot_read(path, "it is a folder").help("name the files in it"),
        _ => cannot_read(path, &cause(error)),
    }
}

/// The system's words for an error, without its number.
pub fn cause(error: &io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase()
}

/// A file that `path` may be a slip for, or may lack the extension of.
fn neighbour(path: &Path) -> Option<String> {
    let folder = path.parent()?;
    let entries = std::fs::read_dir(Path::new(".").join(folder)).ok()?;
    let paths: Vec<_> = entries.flatten().map(|entry| folder.join(entry.file_name())).collect();
    if let Some(whole) = paths.iter().filter(|other| other.with_extension("") == path).min() {
        return Some(format!("did you mean `{}`?", whole.display()));
    }
    did_you_mean(&path.to_string_lossy(), paths.iter().map(|other| other.to_string_lossy()))
}
