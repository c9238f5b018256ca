//! Files that are only in memory, and the room that a browser has.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;
use std::time::Duration;

use web_time::Instant;

use crate::calculus::options::Limits;
use crate::calculus::world::World;
use crate::session::{Host, Kind};
use crate::syntax::BROWSER_HEIGHT;

/// A worker has half a megabyte of stack, and a phone little memory.
pub const LIMITS: Limits = Limits {
    nesting: 200,
    height: Some(BROWSER_HEIGHT),
    calls: 1_000_000,
    objects: 5_000_000,
    megabytes: 50,
};

#[derive(Default)]
pub struct Browser {
    files: RefCell<BTreeMap<PathBuf, Vec<u8>>>,
    /// What the session has written, for the user to download.
    pub written: RefCell<Vec<(PathBuf, Vec<u8>)>>,
    pub editor: RefCell<Option<PathBuf>>,
    /// What the page has given the editor's program.
    pub world: RefCell<World>,
}

impl Browser {
    pub fn put(&self, path: &Path, bytes: Vec<u8>) {
        self.files.borrow_mut().insert(self.identity(path), bytes);
    }

    pub fn remove(&self, path: &Path) {
        self.files.borrow_mut().remove(&self.identity(path));
    }
}

impl Host for Browser {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let lack =
            || if self.kind(path).is_some() { io::ErrorKind::IsADirectory } else { io::ErrorKind::NotFound };
        self.files.borrow().get(&self.identity(path)).cloned().ok_or_else(|| lack().into())
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let folder =
            self.identity(path).parent().map(Path::to_owned).filter(|folder| !folder.as_os_str().is_empty());
        if self.kind(path) == Some(Kind::Folder) {
            return Err(io::Error::other("it is read-only, or no ordinary file"));
        } else if folder.is_some_and(|folder| self.kind(&folder) != Some(Kind::Folder)) {
            return Err(io::Error::new(io::ErrorKind::NotFound, "no such file or directory"));
        }
        self.put(path, bytes.into());
        self.written.borrow_mut().push((self.identity(path), bytes.into()));
        Ok(())
    }

    fn kind(&self, path: &Path) -> Option<Kind> {
        let is_file = self.files.borrow().contains_key(&self.identity(path));
        is_file.then_some(Kind::File).or_else(|| self.list(path).first().map(|_| Kind::Folder))
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.components().filter(|part| *part != Component::CurDir).collect()
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let (files, folder) = (self.files.borrow(), self.identity(folder));
        let names = files.keys().filter_map(|path| path.strip_prefix(&folder).ok()?.iter().next());
        names.collect::<BTreeSet<_>>().into_iter().map(PathBuf::from).collect()
    }

    fn home(&self) -> Option<PathBuf> {
        None
    }

    #[allow(clippy::disallowed_methods, reason = "a front end has the clock")]
    fn now(&self) -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed()
    }

    fn limits(&self) -> Limits {
        LIMITS
    }

    fn world(&self) -> World {
        self.editor().map(|_| self.world.borrow().clone()).unwrap_or_default()
    }

    fn editor(&self) -> Option<PathBuf> {
        self.editor.borrow().clone()
    }
}
