//! A whole class at a time: setting its exercises in a folder, and marking the answers against that folder.

mod mark;
mod names;
mod roster;
mod set;

use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::disk::Disk;
use super::load;
use crate::repl::system_words;
use crate::session::Host;
use crate::syntax::{Diagnostic, count, shown_path};

pub use mark::mark;
pub use set::set;

/// The file of a folder of exercises that holds its `Record`.
const RECORD: &str = "class.json";
const VERSION: u64 = 1;

/// What marking needs to know. Later releases must read every version of it.
#[derive(Serialize, Deserialize)]
struct Record {
    version: u64,
    /// Those of `jstep grade` for the language, its options, the kind of answer and the policy.
    flags: Vec<String>,
    students: Vec<Student>,
}

#[derive(Serialize, Deserialize)]
struct Student {
    name: String,
    /// Numbers, logins and e-mail addresses.
    ids: Vec<String>,
    /// The name of the student's files, without an extension.
    file: String,
}

impl Student {
    /// The same wherever the student stands in the roster.
    fn seed(&self, week: u64) -> u64 {
        crate::repl::seed(&format!("{week} {} {}", self.name, self.ids.join(" ")))
    }
}

impl Record {
    fn read(folder: &Path) -> Result<Self, Diagnostic> {
        let path = folder.join(RECORD);
        let source = load::read(&path).map_err(|error| {
            error.help("give the folder that `jstep exercise --roster FILE --out DIR` wrote")
        })?;
        let damaged = |cause: String| {
            Diagnostic::usage(format!("`{}` is damaged: {cause}", shown_path(&path)))
                .help("the command that set the exercises writes it again, with `--force`")
        };
        let json: serde_json::Value =
            serde_json::from_str(&source.text).map_err(|error| damaged(error.to_string()))?;
        if json["version"].as_u64().is_some_and(|version| version > VERSION) {
            let error =
                Diagnostic::usage(format!("`{}` is from a later release of jstep", shown_path(&path)));
            return Err(error.help("mark these exercises with the release that set them, or a later one"));
        }
        let record: Self = serde_json::from_value(json).map_err(|error| damaged(error.to_string()))?;
        match record.students.iter().find(|student| !names::is_file_name(&student.file)) {
            Some(student) => Err(damaged(format!("{:?} is no name for a student's file", student.file))),
            None => Ok(record),
        }
    }
}

/// Writes all of `files`, or none if that would change one that is there and `force` does not allow it.
fn write_all(files: &[(PathBuf, String)], force: bool) -> Result<(), Diagnostic> {
    let differing =
        files.iter().filter(|(path, text)| fs::read(path).ok().is_none_or(|old| old != text.as_bytes()));
    let differing: Vec<_> = differing.collect();
    let mut taken = differing.iter().filter(|(path, _)| path.symlink_metadata().is_ok());
    if let Some((first, _)) = taken.next().filter(|_| !force) {
        let others = match taken.count() {
            0 => String::new(),
            more => format!(" and {}", count(more, "other file")),
        };
        let error = Diagnostic::usage(format!("this would overwrite `{}`{others}", shown_path(first)));
        return Err(error
            .note("nothing was written")
            .help("name another folder, or allow it with `--force`"));
    }
    differing.into_iter().try_for_each(|(path, text)| {
        let written = fs::create_dir_all(path.parent().unwrap_or(path));
        written.and_then(|()| Disk::default().write(path, text.as_bytes())).map_err(|error| {
            Diagnostic::usage(format!("cannot write `{}`: {}", shown_path(path), system_words(&error)))
        })
    })
}
