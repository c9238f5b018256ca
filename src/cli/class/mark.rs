//! `jstep grade --exercises`: each answer against the exercise of the student whose name it has.

use std::path::{Path, PathBuf};

use clap::Parser;

use super::names::{Register, resembles};
use super::{RECORD, Record, Student, write_all};
use crate::calculus::options::{Options, Policy};
use crate::calculus::{Describe, View};
use crate::cli::args::{Arguments, Command, Common};
use crate::cli::disk::Disk;
use crate::cli::grade::{Grade, graded};
use crate::cli::marks::{Mark, Marks, Verdict};
use crate::cli::terminal::Terminal;
use crate::cli::{Failure, Status, load};
use crate::grader::Kind;
use crate::languages::Task;
use crate::session::{Host, Loaded};
use crate::syntax::{Diagnostic, listed, shown_path};
use crate::text::Screen;
use crate::verify::Theorems;

const FEEDBACK: &str = ".feedback.txt";

pub fn mark(folder: &Path, flags: &Grade, common: &Common, terminal: Terminal) -> Result<Status, Failure> {
    let Record { flags: words, students, .. } = Record::read(folder)?;
    let words = ["jstep", "grade", "--answer=-"].into_iter().chain(words.iter().map(String::as_str));
    let Ok(Arguments { command: Some(Command::Grade(set)), common: recorded, .. }) =
        Arguments::try_parse_from(words)
    else {
        let record = shown_path(&folder.join(RECORD));
        return Err(
            Diagnostic::usage(format!("`{record}` is damaged: `grade` does not take its flags")).into()
        );
    };
    let required = if flags.policy.require.is_empty() { &set.policy.require } else { &flags.policy.require };
    let options = Options {
        policy: Policy::new(flags.policy.any_order || set.policy.any_order, required),
        max_steps: common.options().max_steps,
        unchecked: set.kind == Some(Kind::IllTyped),
        ..recorded.options()
    };
    let marker = Marker { folder, students: &students, flags, kind: set.kind, options, terminal };
    recorded.lang.unwrap_or_default().run(marker)
}

struct Marker<'a> {
    folder: &'a Path,
    students: &'a [Student],
    flags: &'a Grade,
    kind: Option<Kind>,
    options: Options,
    terminal: Terminal,
}

impl Task for Marker<'_> {
    type Output = Result<Status, Failure>;

    fn run<L: Theorems + Describe>(self) -> Self::Output {
        let Self { folder, students, flags, kind, options, terminal } = self;
        let pile = Pile::sort(&flags.answer, students)?;
        let mut marks = Vec::new();
        for (index, student) in students.iter().enumerate() {
            let (answer, verdict) = match pile.of(index)[..] {
                [] => (None, Verdict::Missing),
                [(path, owners)] if owners.len() == 1 => {
                    let exercise = load::read(&folder.join(format!("{}.{}", student.file, L::ABOUT.name)))?;
                    let loaded =
                        Loaded::<L>::new(&[exercise], None, false, options).map_err(Failure::first_of)?;
                    let view =
                        View::<L> { program: &loaded.program, screen: Screen::PLAIN, explicit: flags.json };
                    (Some(path.as_path()), Verdict::Graded(graded(path, view, &loaded.mains, options, kind)))
                }
                _ => (None, Verdict::Ambiguous),
            };
            marks.push(Mark { student: Some(&student.name), id: student.ids.first(), answer, verdict });
        }
        if let Some(folder) = &flags.feedback {
            let screen = Screen { ascii: terminal.ascii, ..Screen::PLAIN };
            let letter = |(student, mark): (&Student, &Mark)| {
                Some((folder.join(student.file.clone() + FEEDBACK), mark.feedback(screen)?))
            };
            write_all(&students.iter().zip(&marks).filter_map(letter).collect::<Vec<_>>(), flags.force)?;
        }
        let doubts = pile.doubts(students);
        let status = Marks(marks).show(flags, terminal)?;
        terminal.report(&doubts)?;
        Ok(if doubts.is_empty() { status } else { Status::Rejected })
    }
}

/// The answers, each with the students whom it names.
struct Pile(Vec<(PathBuf, Vec<usize>)>);

impl Pile {
    /// A folder stands for the files in it, and in the folders in it.
    fn sort(given: &[PathBuf], students: &[Student]) -> Result<Self, Diagnostic> {
        let (disk, register, mut seen) =
            (Disk::default(), Register::new(students), rustc_hash::FxHashSet::default());
        let opened = |path: PathBuf| {
            let is_shown = |name: &PathBuf| {
                let name = name.to_string_lossy();
                !name.starts_with('.') && !name.ends_with(FEEDBACK) && name != "__MACOSX"
            };
            match path.is_dir() {
                true => disk.list(&path).into_iter().filter(is_shown).map(|name| path.join(name)).collect(),
                false => vec![path],
            }
        };
        // A slip in a folder's name must not make a whole class miss the deadline.
        if let Some(lost) = given.iter().find(|path| !path.exists()) {
            load::read(lost)?;
        }
        let paths = given.iter().cloned().flat_map(opened).flat_map(opened);
        let paths = paths.filter(|path| seen.insert(disk.identity(path)));
        Ok(Self(paths.map(|path| (path.clone(), register.owners(&path))).collect()))
    }

    fn of(&self, student: usize) -> Vec<&(PathBuf, Vec<usize>)> {
        let mut own: Vec<_> = self.0.iter().filter(|(_, owners)| owners.contains(&student)).collect();
        // A file that is surely theirs counts, whoever else's a doubtful one is.
        if own.iter().any(|(_, owners)| owners.len() == 1) {
            own.retain(|(_, owners)| owners.len() == 1);
        }
        own
    }

    /// Why some of the files were not marked.
    fn doubts(&self, students: &[Student]) -> Vec<Diagnostic> {
        let quoted = |path: &Path| format!("`{}`", shown_path(path));
        let renaming = |owners: &[usize]| {
            let ways = owners
                .iter()
                .map(|index| format!("`{}.txt` if it is {}'s", students[*index].file, students[*index].name));
            format!("call it {}", listed(ways, "or"))
        };
        let mut doubts = Vec::new();
        for (path, owners) in self.0.iter().filter(|(_, owners)| owners.len() != 1) {
            doubts.push(if owners.is_empty() {
                let near = (0..students.len())
                    .filter(|index| self.of(*index).is_empty() && resembles(path, &students[*index]));
                let near: Vec<_> = near.take(3).collect();
                Diagnostic::usage(format!("{} names no student", quoted(path)))
                    .help("put the student's whole name in its name")
                    .prefer_help((!near.is_empty()).then(|| renaming(&near)))
            } else {
                Diagnostic::usage(format!("{} names more than one student", quoted(path)))
                    .help(renaming(owners))
            });
        }
        for (index, student) in students.iter().enumerate() {
            if let own @ [(_, owners), _, ..] = &self.of(index)[..]
                && owners.len() == 1
            {
                let files = listed(own.iter().map(|(path, _)| quoted(path)), "and");
                let doubt = Diagnostic::usage(format!("{} has more than one answer: {files}", student.name));
                doubts.push(doubt.help("keep the one that counts"));
            }
        }
        doubts.into_iter().map(|doubt| doubt.warning_if(true)).collect()
    }
}
