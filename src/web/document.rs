//! What is said of a program as it is typed. None of it needs the session.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::messages::{Document, Fault, for_the_page, offsets};
use crate::calculus::options::Options;
use crate::calculus::{Choice, Describe, View};
use crate::grader::Grader;
use crate::languages::{Lang, Task};
use crate::render::grades;
use crate::repl::Language;
use crate::session::Loaded;
use crate::syntax::{Diagnostic, Origin, Source, has_errors};
use crate::text::{Block, Screen};
use crate::verify::Theorems;

const MOST_FAULTS: usize = 100;

/// The name of a program in the session, where its extension has to tell its language.
pub fn path_of(name: &str, language: Language) -> PathBuf {
    let tells = Lang::by_extension(name) == Some(language.lang())
        && name.ends_with(".java") == (language == Language::Java);
    if tells { name.into() } else { format!("{name}.{}", language.word()).into() }
}

impl Document {
    pub fn of(source: &Rc<Source>) -> Self {
        let name = source.name.rsplit('/').next().unwrap_or_default().to_owned();
        Self { language: Language::of(&name, Lang::of(source)), name, text: source.text.clone() }
    }

    pub fn path(&self) -> PathBuf {
        path_of(&self.name, self.language)
    }

    pub fn source(&self) -> Rc<Source> {
        Source::of_file(&self.path(), self.text.clone().into(), &self.text)
    }

    /// Whether it checks by itself.
    pub fn is_sound(&self, options: Options) -> bool {
        !has_errors(&self.diagnostics(options))
    }

    fn diagnostics(&self, options: Options) -> Vec<Diagnostic> {
        struct Check(Rc<Source>, Options);
        impl Task for Check {
            type Output = Vec<Diagnostic>;

            fn run<L: Describe>(self) -> Self::Output {
                Loaded::<L>::new(&[self.0], None, true, self.1)
                    .map_or_else(|faults| faults, |loaded| loaded.diagnostics)
            }
        }
        self.language.lang().run(Check(self.source(), options))
    }

    pub fn faults(&self, options: Options) -> Vec<Fault> {
        let fault = |fault: Diagnostic| Fault {
            place: fault
                .span
                .as_ref()
                .filter(|span| span.source.origin == Origin::File)
                .map(offsets)
                .unwrap_or_default(),
            severity: if fault.is_error() { "error" } else { "warning" },
            code: fault.code,
            message: [&fault.message]
                .into_iter()
                .chain(&fault.notes)
                .chain(&fault.help)
                .map(String::as_str)
                .collect::<Vec<_>>()
                .join("\n"),
        };
        self.diagnostics(options).into_iter().take(MOST_FAULTS).map(for_the_page).map(fault).collect()
    }

    /// What `jstep grade` says of `answer`.
    pub fn graded(&self, answer: &str, options: Options, screen: Screen) -> Vec<Block> {
        struct Grade(Rc<Source>, Rc<Source>, Options, Screen);
        impl Task for Grade {
            type Output = Vec<Block>;

            fn run<L: Theorems + Describe>(self) -> Self::Output {
                let Self(program, answer, options, screen) = self;
                let loaded = match Loaded::<L>::new(&[program], None, true, options) {
                    Ok(loaded) => loaded,
                    Err(faults) => {
                        return faults.into_iter().take(MOST_FAULTS).map(Block::Diagnostic).collect();
                    }
                };
                let view = View::<L> { program: &loaded.program, screen, explicit: false };
                let graded = Grader::new(view, options, false).grade(&answer, &loaded.mains);
                [grades::line(&grades::row(Path::new(&answer.name), &graded))]
                    .into_iter()
                    .chain(grades::mistakes(&graded))
                    .collect()
            }
        }
        self.language.lang().run(Grade(
            self.source(),
            Source::new("answer", Origin::File, answer),
            options,
            screen,
        ))
    }
}
