//! The languages, and the one place that knows which there are.

mod amyli;
mod classes;
mod fj;
mod jinja;
mod substitution;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::rc::Rc;

use crate::calculus::options::{Options, Premise};
use crate::calculus::{About, Describe, Language, Unit, choice};
use crate::syntax::scan::{first_word, last_word, without_comments};
use crate::syntax::{Diagnostic, Name, Source, Span, respelt};
use crate::verify::Theorems;

pub use amyli::Amyli;
pub use fj::Fj;
pub use jinja::Jinja;

choice!(#[derive(Default)] Lang { #[default] Jinja "jinja" "", Fj "fj" "", Amyli "amyli" "", });

/// Work that can be done in any language.
pub trait Task {
    type Output;

    fn run<L: Theorems + Describe>(self) -> Self::Output;
}

impl Lang {
    pub fn run<T: Task>(self, task: T) -> T::Output {
        match self {
            Self::Jinja => task.run::<Jinja>(),
            Self::Fj => task.run::<Fj>(),
            Self::Amyli => task.run::<Amyli>(),
        }
    }

    pub fn about(self) -> &'static About {
        struct Ask;

        impl Task for Ask {
            type Output = &'static About;

            fn run<L: Describe>(self) -> Self::Output {
                L::ABOUT
            }
        }

        self.run(Ask)
    }

    pub fn syntax_error(self, source: &Rc<Source>, options: &Options) -> Option<Diagnostic> {
        struct Read<'a>(&'a Rc<Source>, &'a Options);

        impl Task for Read<'_> {
            type Output = Option<Diagnostic>;

            fn run<L: Describe>(self) -> Self::Output {
                read::<L>(self.0, self.1).err()
            }
        }

        self.run(Read(source, options))
    }

    /// Whether a program can use `name` without declaring it.
    pub fn predeclares(self, name: Name) -> bool {
        self == Self::Jinja && jinja::predeclares(name)
    }

    /// The language whose theorems have `premise`.
    pub fn with(premise: Premise) -> Self {
        if Fj::PREMISES.contains(&premise) { Self::Fj } else { Self::Jinja }
    }

    /// The language that the extension of a file's name stands for.
    pub fn by_extension(name: &str) -> Option<Self> {
        match Path::new(name).extension()?.to_str()?.to_lowercase().as_str() {
            "jinja" | "java" => Some(Self::Jinja),
            "fj" | "fje" => Some(Self::Fj),
            "amyli" | "amy" | "scala" => Some(Self::Amyli),
            _ => None,
        }
    }

    /// Whether a file in this language may have the extension of `name`. FJ is also Java.
    pub fn may_have(self, name: &str) -> bool {
        Self::by_extension(name) == Some(self) || (self == Self::Fj && name.to_lowercase().ends_with(".java"))
    }

    /// The language of a source, by its name or else by its content.
    pub fn of(source: &Rc<Source>) -> Self {
        Self::by_extension(&source.name).unwrap_or_else(|| Self::by_content(source))
    }

    /// That of the first file. An expression on its own is Jinja even if it would read as FJ.
    pub fn of_program(files: &[Rc<Source>], expression: Option<&Rc<Source>>) -> Self {
        let by_expression = || expression.map(Self::by_content).filter(|lang| *lang != Self::Fj);
        files.first().map(Self::of).or_else(by_expression).unwrap_or_default()
    }

    fn by_content(source: &Rc<Source>) -> Self {
        let comments = Amyli::ABOUT.syntax.line_comments;
        let (code, _) = without_comments(&respelt(source, comments).text, comments);
        let (first, rest) = code.trim_start().split_at(first_word(code.trim_start()).len());
        // To FJ, Jinja's `true` and `null` are variables, and an empty text is a program.
        let has_more_than_names = |unit: Unit<Fj>| {
            !unit.declarations.is_empty()
                || unit.mains.iter().any(|main| main.is_value() || !main.parts().is_empty())
        };
        if amyli::FIRST_WORDS.contains(&first) && !first_word(rest.trim_start()).is_empty() {
            Self::Amyli
        } else if Fj::read(source, &Options::default()).is_ok_and(has_more_than_names) {
            Self::Fj
        } else {
            Self::Jinja
        }
    }
}

/// Whether there are `files`, and all of them are `.java`.
pub fn is_all_java<'a>(files: impl IntoIterator<Item = &'a Rc<Source>>) -> bool {
    let mut files = files.into_iter().peekable();
    files.peek().is_some() && files.all(|file| file.is_java())
}

/// Reads `source` as `L`, minding what it shows of another language.
pub fn read<L: Language>(source: &Rc<Source>, options: &Options) -> Result<Unit<L>, Diagnostic> {
    let stylised = Lang::by_extension(&source.name) == Some(Lang::Fj);
    L::read(source, &Options { stylised, ..*options }).map_err(|error| {
        let About { name, title, syntax, .. } = Amyli::ABOUT;
        let follows =
            |span: &Span| last_word(span.source.text[..span.range().start].trim_end()) == syntax.opener;
        let is_foreign =
            L::ABOUT.name != *name && error.code == "syntax" && error.span.as_ref().is_some_and(follows);
        let help = || {
            format!("`{}` is {title}: use `--lang {name}`, or at the prompt `:lang {name}`", syntax.opener)
        };
        error.prefer_help(is_foreign.then(help))
    })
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
        match read::<L>(source, options) {
            Ok(unit) => {
                declarations.extend(unit.declarations);
                mains.extend(unit.mains);
            }
            Err(error) => errors.push(error),
        }
    }
    if errors.is_empty() { Ok(Unit { declarations, mains: L::join(mains)? }) } else { Err(errors) }
}
