//! What is said of a program as it is typed. None of it needs the session.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::messages::{Document, Fault, File, Place, Streams, for_the_page};
use crate::calculus::options::Options;
use crate::calculus::{Choice, Describe, View};
use crate::grader::{Grader, is_derivation};
use crate::languages::{Lang, Task};
use crate::render::grades;
use crate::repl::Language;
use crate::session::Loaded;
use crate::syntax::scan::{Lexeme, lexemes};
use crate::syntax::{Diagnostic, Origin, Source, Span, has_errors, shown_path};
use crate::text::{Block, Screen};
use crate::verify::Theorems;

const MOST_FAULTS: usize = 100;

/// The name of a program in the session, where its extension has to tell its language.
pub fn path_of(name: &str, language: Language) -> PathBuf {
    let tells = Lang::by_extension(name) == Some(language.lang())
        && name.ends_with(".java") == (language == Language::Java);
    if tells { name.into() } else { format!("{name}.{}", language.word()).into() }
}

impl File {
    pub fn of(source: &Source) -> Self {
        Self { name: source.name.rsplit('/').next().unwrap_or_default().into(), text: source.text.clone() }
    }
}

impl Document {
    /// The first of `sources` tells the language.
    pub fn of(sources: &[Rc<Source>]) -> Self {
        let name = sources.first().map_or("", |first| &first.name);
        let language = Language::of(name, Lang::of_program(sources, None));
        Self { language, files: sources.iter().map(|source| File::of(source)).collect() }
    }

    /// After the first file, a program may mix Java's notation with the paper's.
    pub fn paths(&self) -> Vec<PathBuf> {
        let path = |(index, File { name, .. }): (usize, &File)| match Lang::by_extension(name) {
            Some(lang) if index > 0 && lang == self.language.lang() => name.into(),
            _ => path_of(name, self.language),
        };
        self.files.iter().enumerate().map(path).collect()
    }

    pub fn sources(&self) -> Vec<Rc<Source>> {
        let source =
            |(path, file): (PathBuf, &File)| Source::of_file(&path, file.text.clone().into(), &file.text);
        self.paths().into_iter().zip(&self.files).map(source).collect()
    }

    /// The index of the file whose source has this `name`.
    pub fn file_named(&self, name: &str) -> Option<usize> {
        self.paths().iter().position(|path| shown_path(path) == name)
    }

    /// `None` unless `span` is in one of the files, with the text that it has now.
    pub fn place(&self, span: &Span) -> Option<Place> {
        let span = span.written();
        let file =
            self.file_named(&span.source.name).filter(|file| self.files[*file].text == span.source.text)?;
        let from = span.source.text[..span.range().start].encode_utf16().count();
        Some(Place { file, from, to: from + span.text().encode_utf16().count() })
    }

    /// Whether two words that follow each other in its code pass `test`. Comments and strings do not count.
    fn has_words(&self, test: impl Fn(&str, &str) -> bool) -> bool {
        self.files.iter().any(|File { text, .. }| {
            let words = lexemes(text, &["//"]).filter(|(lexeme, _)| *lexeme == Lexeme::Word);
            let words: Vec<&str> = [""].into_iter().chain(words.map(|(_, range)| &text[range])).collect();
            words.windows(2).any(|pair| test(pair[0], pair[1]))
        })
    }

    pub fn streams(&self) -> Streams {
        let has_streams = self.language.lang() == Lang::Jinja;
        Streams {
            input: has_streams && self.has_words(|first, second| (first, second) == ("System", "in")),
            output: has_streams
                && self.has_words(|first, second| {
                    second.starts_with("print") || first == "System" && matches!(second, "out" | "err")
                }),
        }
    }

    /// Whether it checks by itself.
    pub fn is_sound(&self, options: Options) -> bool {
        !has_errors(&self.diagnostics(options))
    }

    fn diagnostics(&self, options: Options) -> Vec<Diagnostic> {
        struct Check(Vec<Rc<Source>>, Options);
        impl Task for Check {
            type Output = Vec<Diagnostic>;

            fn run<L: Describe>(self) -> Self::Output {
                Loaded::<L>::new(&self.0, None, true, self.1)
                    .map_or_else(|faults| faults, |loaded| loaded.diagnostics)
            }
        }
        self.language.lang().run(Check(self.sources(), options))
    }

    pub fn faults(&self, options: Options) -> Vec<Fault> {
        let fault = |fault: Diagnostic| Fault {
            place: fault.span.as_ref().and_then(|span| self.place(span)).unwrap_or_default(),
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
        struct Grade(Vec<Rc<Source>>, Rc<Source>, Options, Screen);
        impl Task for Grade {
            type Output = Vec<Block>;

            fn run<L: Theorems + Describe>(self) -> Self::Output {
                let Self(program, answer, options, screen) = self;
                // A derivation may show why a term has no type.
                let unchecked = options.unchecked || is_derivation(&answer.text, L::ABOUT);
                let loaded = match Loaded::<L>::new(&program, None, true, Options { unchecked, ..options }) {
                    Ok(loaded) => loaded,
                    Err(faults) => {
                        return faults.into_iter().take(MOST_FAULTS).map(Block::Diagnostic).collect();
                    }
                };
                let view = View::<L> { program: &loaded.program, screen, explicit: false };
                let graded = Grader::new(view, options).grade(&answer, &loaded.mains, None);
                [grades::line(&grades::row(Path::new(&answer.name), &graded))]
                    .into_iter()
                    .chain(grades::mistakes(&graded))
                    .collect()
            }
        }
        self.language.lang().run(Grade(
            self.sources(),
            Source::new("answer", Origin::File, answer),
            options,
            screen,
        ))
    }
}
