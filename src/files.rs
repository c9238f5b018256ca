//! The one place that reads source from disk.

use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::rc::Rc;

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
