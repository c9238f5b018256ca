//! All that a session needs of the world. The front end gives it, so nothing below that does any I/O.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use crate::calculus::options::Limits;
use crate::calculus::world::World;
use crate::syntax::{Source, decode};

/// Far more than anyone writes, and little enough that a device or a video given by mistake is refused at once.
pub const MOST_BYTES: u64 = 64 << 20;

#[derive(PartialEq)]
pub enum Kind {
    File,
    Folder,
    /// Such as a pipe, which cannot be read again.
    Other,
}

pub trait Host {
    /// It may stop once it has over [`MOST_BYTES`].
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// A failure leaves the file as it was.
    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()>;

    /// `None` if nothing is there.
    fn kind(&self, path: &Path) -> Option<Kind>;

    /// The same for all names of one file, even if it is not there.
    fn identity(&self, path: &Path) -> PathBuf;

    /// The names in a folder, in order.
    fn list(&self, folder: &Path) -> Vec<PathBuf>;

    fn home(&self) -> Option<PathBuf>;

    /// The time since some moment.
    fn now(&self) -> Duration;

    fn limits(&self) -> Limits;

    /// What a run of the program finds outside. Runs that get the same input share it; otherwise each asks for its own.
    fn world(&self) -> World {
        World::default()
    }

    /// Chooses another seed for that world, unless the front end has its own way to.
    fn reseed(&self) {}

    /// The file that the playground's editor shows beside the prompt. Its run always starts on an empty heap, and gives
    /// way to a typed expression while it waits at step 0.
    fn editor(&self) -> Option<PathBuf> {
        None
    }

    fn source(&self, path: &Path) -> io::Result<Rc<Source>> {
        source(path, self.read(path)?)
    }
}

/// Fails with `InvalidData` if `bytes` are no text, and with `FileTooLarge`.
pub fn source(path: &Path, bytes: Vec<u8>) -> io::Result<Rc<Source>> {
    let text = decode(&bytes).ok_or(ErrorKind::InvalidData)?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(ErrorKind::FileTooLarge.into());
    }
    Ok(Source::of_file(path, bytes, &text))
}
