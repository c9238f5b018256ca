//! What is said of a program as it is typed. None of it needs the session.

use std::path::Path;
use std::rc::Rc;

use super::messages::{Document, Fault, offsets};
use crate::calculus::options::Options;
use crate::calculus::{Describe, View};
use crate::grader::Grader;
use crate::languages::{Lang, Task};
use crate::render::grades;
use crate::session::Loaded;
use crate::syntax::{Diagnostic, Origin, Source};
use crate::text::{Block, Screen};
use crate::verify::Theorems;

const MOST_FAULTS: usize = 100;

impl Document {
    pub fn source(&self) -> Rc<Source> {
        Source::of_file(Path::new(&self.name), self.text.clone().into(), &self.text)
    }

    pub fn faults(&self, options: Options) -> Vec<Fault> {
        struct Check(Rc<Source>, Options);
        impl Task for Check {
            type Output = Vec<Diagnostic>;

            fn run<L: Describe>(self) -> Self::Output {
                Loaded::<L>::new(&[self.0], None, true, self.1)
                    .map_or_else(|faults| faults, |loaded| loaded.diagnostics)
            }
        }
        let source = self.source();
        let fault = |fault: &Diagnostic| Fault {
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
        Lang::of(&source).run(Check(source, options)).iter().take(MOST_FAULTS).map(fault).collect()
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
        let source = self.source();
        Lang::of(&source).run(Grade(source, Source::new("answer", Origin::File, answer), options, screen))
    }
}
