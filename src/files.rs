//! The one place that reads source from disk, and writes it back.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::calculus::{Language, Unit};
use crate::options::Options;
use crate::syntax::{Diagnostic, Source, decode, did_you_mean, shown_path};

/// Far more than anyone writes, and little enough that a device or a video given by mistake is refused at once.
const MOST_BYTES: u64 = 64 << 20;

pub fn read(path: &Path) -> Result<Rc<Source>, Diagnostic> {
    let file = File::open(path).map_err(|error| unreadable(path, &error))?;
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
    Ok(Source::of_file(path, bytes, &text))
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

/// A failure leaves the file whole. It keeps its permissions, its owner and its links.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let attempt = || {
        let path = identity(path);
        let old = path.metadata().ok();
        if old.as_ref().is_some_and(|old| !old.is_file() || old.permissions().readonly()) {
            return Err(io::Error::other("it is read-only, or no ordinary file"));
        }
        let create = |path: &Path| File::create_new(path);
        let draft = tempfile::Builder::new().make_in(path.parent().unwrap_or(&path), create);
        if let Some(old) = old {
            let is_denied = draft.as_ref().is_err_and(|error| error.kind() == ErrorKind::PermissionDenied);
            if is_denied || draft.as_ref().is_ok_and(|draft| can_replace(draft.as_file(), &old).is_err()) {
                return overwrite(&path, bytes);
            }
        }
        let mut draft = draft?;
        draft.as_file_mut().write_all(bytes)?;
        draft.as_file().sync_all()?;
        draft.persist(&path).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| {
        Diagnostic::usage(format!("cannot write `{}`: {}", shown_path(path), cause(&error)))
            .help("nothing was changed; try another place")
    })
}

/// Makes `draft` fit to take the place of `old` in one step, if it can.
fn can_replace(draft: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if old.nlink() > 1 {
            return Err(ErrorKind::TooManyLinks.into());
        }
        fchown(draft, Some(old.uid()), Some(old.gid()))?;
    }
    draft.set_permissions(old.permissions())
}

/// Writes into the file itself. What it grows by comes first, so that a full disk is met before an old byte is gone.
fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let length = file.seek(io::SeekFrom::End(0))?;
    let (head, tail) = bytes.split_at(bytes.len().min(length as usize));
    if let Err(error) = file.write_all(tail).and_then(|()| file.sync_all()) {
        return file.set_len(length).and(Err(error));
    }
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

/// The same for all names of one file, even if it is not there.
pub fn identity(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let target = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    let path = std::iter::successors(Some(Path::new(".").join(path)), target)
        .take(MOST_LINKS)
        .last()
        .unwrap_or_default();
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or(path)
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

pub fn home() -> Option<PathBuf> {
    std::env::home_dir()
}

/// The names in a folder, in order, each with whether it is a folder itself.
pub fn list(folder: &Path) -> Vec<(PathBuf, bool)> {
    let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.map(|entry| (entry.file_name().into(), entry.path().is_dir())).collect();
    names.sort();
    names
}

fn cannot_read(path: &Path, cause: &str) -> Diagnostic {
    Diagnostic::usage(format!("cannot read `{}`: {cause}", shown_path(path)))
}

fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
    match error.kind() {
        ErrorKind::NotFound => cannot_read(path, "there is no such file").prefer_help(neighbour(path)),
        _ if path.is_dir() => cannot_read(path, "it is a folder").help("name the files in it"),
        _ => cannot_read(path, &cause(error)),
    }
}

/// The system's words for an error, without its number.
pub fn cause(error: &impl std::error::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase()
}

/// A file that `path` may be a slip for, or may lack the extension of.
fn neighbour(path: &Path) -> Option<String> {
    let folder = path.parent()?;
    let paths: Vec<_> = list(folder).into_iter().map(|(name, _)| folder.join(name)).collect();
    if let Some(whole) = paths.iter().filter(|other| other.with_extension("") == path).min() {
        return Some(format!("did you mean `{}`?", shown_path(whole)));
    }
    did_you_mean(&shown_path(path), paths.iter().map(|other| shown_path(other)))
}
