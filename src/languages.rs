//! The one place that knows which languages there are.

use std::path::Path;
use std::rc::Rc;

use clap::ValueEnum;

use crate::amyli::Amyli;
use crate::calculus::{Language, Unit};
use crate::fj::Fj;
use crate::jinja::Jinja;
use crate::options::{Options, Premise};
use crate::syntax::scan::{first_word, without_comments};
use crate::syntax::{Source, respelt};
use crate::verify::Theorems;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Lang {
    #[default]
    Jinja,
    Fj,
    Amyli,
}

/// Work that can be done in any language.
pub trait Task {
    type Output;

    fn run<L: Theorems>(self) -> Self::Output;
}

impl Lang {
    pub fn run<T: Task>(self, task: T) -> T::Output {
        match self {
            Self::Jinja => task.run::<Jinja>(),
            Self::Fj => task.run::<Fj>(),
            Self::Amyli => task.run::<Amyli>(),
        }
    }

    /// As `--lang` takes it. It is also the usual extension.
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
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
        let comments = Amyli::SYNTAX.line_comments;
        let (code, _) = without_comments(&respelt(source, comments).text, comments);
        let (first, rest) = code.trim_start().split_at(first_word(code.trim_start()).len());
        // To FJ, Jinja's `true` and `null` are variables, and an empty text is a program.
        let has_more_than_names = |unit: Unit<Fj>| {
            !unit.declarations.is_empty()
                || unit.mains.iter().any(|main| main.is_value() || !main.parts().is_empty())
        };
        if ["def", "fn", "object"].contains(&first) && !first_word(rest.trim_start()).is_empty() {
            Self::Amyli
        } else if Fj::read(source, &Options::default()).is_ok_and(has_more_than_names) {
            Self::Fj
        } else {
            Self::Jinja
        }
    }
}
