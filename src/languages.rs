//! The one place that knows which languages there are.

use std::path::Path;
use std::rc::Rc;

use clap::ValueEnum;

use crate::calculus::Language;
use crate::jinja::Jinja;
use crate::syntax::Source;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Lang {
    #[default]
    Jinja,
}

/// Work that can be done in any language.
pub trait Task {
    type Output;

    fn run<L: Language>(self) -> Self::Output;
}

impl Lang {
    pub fn run<T: Task>(self, task: T) -> T::Output {
        match self {
            Self::Jinja => task.run::<Jinja>(),
        }
    }

    /// The language that the extension of a file's name stands for.
    pub fn by_extension(name: &str) -> Option<Self> {
        match Path::new(name).extension()?.to_str()?.to_lowercase().as_str() {
            "jinja" | "java" => Some(Self::Jinja),
            _ => None,
        }
    }

    /// The language of a source, by its name or else by its content.
    pub fn of(source: &Rc<Source>) -> Self {
        Self::by_extension(&source.name).unwrap_or_default()
    }
}
