//! The real files, the real clock and real chance.

use std::cell::Cell;
use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use crate::calculus::options::Limits;
use crate::calculus::world::{Input, World};
use crate::session::{Host, Kind, MOST_BYTES, source};
use crate::syntax::Source;

#[derive(Default)]
pub struct Disk {
    /// What `--input` gave to the REPL.
    pub input: Option<Rc<Input>>,
    pub arguments: Rc<[String]>,
    pub seed: Cell<u64>,
}

impl Host for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        read(File::open(path)?)
    }

    /// The file keeps its permissions, its owner and its links.
    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let path = self.identity(path);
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
    }

    fn kind(&self, path: &Path) -> Option<Kind> {
        let found = path.metadata().ok()?;
        Some(if found.is_file() {
            Kind::File
        } else if found.is_dir() {
            Kind::Folder
        } else {
            Kind::Other
        })
    }

    fn identity(&self, path: &Path) -> PathBuf {
        const MOST_LINKS: usize = 40;
        let target = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
        let path = std::iter::successors(Some(Path::new(".").join(path)), target)
            .take(MOST_LINKS)
            .last()
            .unwrap_or_default();
        let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
        path.canonicalize().ok().or_else(in_folder).unwrap_or(path)
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
        let mut names: Vec<PathBuf> = entries.map(|entry| entry.file_name().into()).collect();
        names.sort();
        names
    }

    fn home(&self) -> Option<PathBuf> {
        std::env::home_dir()
    }

    fn now(&self) -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed()
    }

    fn limits(&self) -> Limits {
        Limits::default()
    }

    fn world(&self) -> World {
        let (input, arguments) = (self.input.clone().unwrap_or_default(), self.arguments.clone());
        World { input, arguments, seed: self.seed.get(), ..World::default() }
    }

    fn reseed(&self) {
        self.seed.set(fastrand::u64(..));
    }
}

pub fn standard_input() -> io::Result<Rc<Source>> {
    source(Path::new("<stdin>"), read(io::stdin())?)
}

fn read(input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(MOST_BYTES + 1).read_to_end(&mut bytes).map(|_| bytes)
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
