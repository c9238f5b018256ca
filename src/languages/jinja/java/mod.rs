//! Java's notation: a small compiler whose target is Jinja. Each pass is a function from one kind of data to the next.
//!
//! | Pass | Gives |
//! |---|---|
//! | `syntax` | The classes as they are written |
//! | `items` | Their fields, methods and constructors, with Java's `types` |
//! | `check` | A `typed` tree, in which every name, conversion and jump is explicit |
//! | `flow` | The faults of definite assignment, reachability and checked exceptions |
//! | `desugar` | The same tree without `finally`, `switch` and `assert` |
//! | `lower` | Jinja, which Jinja's own checker then checks |

mod check;
mod desugar;
mod entry;
mod errors;
mod flow;
mod items;
mod library;
mod lower;
mod names;
mod show;
pub mod syntax;
#[cfg(test)]
mod tests;
mod typed;
mod types;
mod warnings;

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::ast::{ClassDecl, Main, Type, Value};
use super::extensions::STRING;
use super::extensions::numbers::Numeric;
use super::program::{Class, Program};
use crate::syntax::{Diagnostic, Map, Name, Named, has_errors};
use items::Table;

pub use entry::{completed_entry, entry};
pub use library::Library;
pub use show::beside_its_source;
pub use warnings::is_advice;

/// A class as it was read.
#[derive(Clone)]
pub enum Declaration {
    Jinja(Rc<ClassDecl>),
    Java(Rc<syntax::Class>),
}

/// What Java knows of the classes of a program that are written in it.
#[derive(Clone)]
pub struct Items {
    classes: Map<Rc<items::Class>>,
    library: &'static Library,
}

/// The variables around an input at the prompt.
pub struct Surroundings {
    /// The class of the method that the run is in.
    pub class: Option<Name>,
    pub variables: Vec<(Name, Type)>,
    /// The name that stands for the last result, with that and its type.
    pub last_result: Option<(Name, Value, Type)>,
}

impl Declaration {
    pub fn name(&self) -> &Named {
        match self {
            Self::Jinja(class) => &class.name,
            Self::Java(class) => &class.name,
        }
    }

    /// By its name in Jinja, in a program that `declares` these classes.
    pub fn superclass(&self, declares: impl Fn(Name) -> bool) -> Option<Named> {
        match self {
            Self::Jinja(class) => class.superclass.clone(),
            Self::Java(class) => {
                let written = class.superclass.as_ref()?.class()?;
                Some(Named { name: names::resolve(written.name, declares), span: written.span.clone() })
            }
        }
    }

    /// Whether it is Java beyond doubt. An empty class in a `.jinja` file reads in both notations.
    pub fn is_java(&self) -> bool {
        let Self::Java(class) = self else { return false };
        let extends_the_library =
            self.superclass(|_| false).is_some_and(|superclass| Library::has_only(superclass.name));
        class.has_members() || class.span.source.is_java() || extends_the_library
    }
}

impl Items {
    pub fn new(library: &'static Library) -> Self {
        Self { classes: Map::default(), library }
    }

    pub fn remove(&mut self, class: Name) {
        self.classes.remove_mut(&class);
    }

    /// Whether `class` is written in Java.
    pub fn has(&self, class: Name) -> bool {
        self.classes.contains_key(&class)
    }

    /// Whether only someone who writes Java would use `word`: a type of numbers, a class of the library, or a method of
    /// its strings that Jinja's notation cannot call in all its forms.
    pub fn is_javas_word(&self, program: &Program, word: &str) -> bool {
        let name = Name::new(word);
        let is_class = || Library::has_only(name) && !program.declares(name);
        let is_overloaded = || {
            let strings = self.library.item(self.library.name(*STRING));
            strings.and_then(|class| class.methods.get(&name)).is_some_and(|all| all.len() > 1)
        };
        Numeric::named(word).is_some() || is_class() || is_overloaded()
    }

    /// Enters `classes`, which come with superclasses first, into `program`. If one of them has an error, those in
    /// Java's notation get no bodies.
    pub fn compile(
        &mut self,
        program: &mut Program,
        classes: &[&Declaration],
        faults: &mut Vec<Diagnostic>,
    ) -> Vec<Rc<Class>> {
        let base = program.clone();
        let joining: FxHashSet<Name> = classes.iter().map(|class| class.name().name).collect();
        let table = Table::new(&base, self.clone(), joining);
        let has_java = classes.iter().any(|class| matches!(class, Declaration::Java(_)));
        let items: Vec<_> = classes.iter().map(|class| has_java.then(|| table.enter(class))).collect();

        let mut checked = Vec::new();
        for item in &items {
            let mut class = item.as_ref().and_then(|item| check::class(&table, item, faults));
            class.iter_mut().for_each(|class| flow::class(&table, class, faults));
            checked.push(class);
        }

        let has_bodies = !has_errors(faults);
        let mut enter =
            |(declaration, checked): (&&Declaration, Option<typed::Class>)| match (declaration, checked) {
                (Declaration::Jinja(class), _) => Some(program.insert(class)),
                (Declaration::Java(source), checked) => {
                    let class = desugar::class(checked?);
                    self.classes.insert_mut(class.item.name, class.item.clone());
                    let lowered = match has_bodies {
                        true => lower::class(&table, program, &class),
                        false => lower::outline(&table, &class.item, source),
                    };
                    Some(program.insert(&Rc::new(lowered)))
                }
            };
        classes.iter().zip(checked).filter_map(&mut enter).collect()
    }

    /// An input at the prompt in Jinja, and its warnings. Fails with its errors.
    pub fn translate(
        &self,
        program: &Program,
        input: &syntax::Input,
        around: &Surroundings,
    ) -> Result<(Main, Vec<Diagnostic>), Vec<Diagnostic>> {
        let (table, mut faults) = (Table::new(program, self.clone(), FxHashSet::default()), Vec::new());
        let statements = check::input(&table, input, around, &mut faults);
        if has_errors(&faults) {
            return Err(faults);
        }
        Ok((lower::input(&table, input, around.class, &desugar::statements(statements)), faults))
    }
}

/// Whether the library has a class that Java calls `name`.
pub fn predeclares(name: Name) -> bool {
    Library::package_of(Name::new(names::spelt(name))).is_some()
}
