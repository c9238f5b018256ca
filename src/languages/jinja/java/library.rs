//! The classes of Java's library that are written in Java. They are compiled when a program first needs one.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::LazyLock;

use super::{Declaration, Items, items, syntax};
use crate::calculus::Recorder;
use crate::calculus::options::Options;
use crate::languages::jinja::extensions::{STRING, Shelf, hidden, java_exception};
use crate::languages::jinja::program::{Class, Program};
use crate::languages::jinja::wellformed;
use crate::syntax::{Map, Name, Origin, Source};

const TEXT: &str = include_str!("../../../../prelude/throwables.java");

static NAMES: LazyLock<Vec<Name>> = LazyLock::new(|| {
    TEXT.lines().filter_map(|line| line.strip_prefix("class ")?.split(' ').next()).map(Name::new).collect()
});

pub struct Library {
    options: Options,
    /// The names that the program has taken for classes of its own. The library's go by others then.
    taken: Vec<Name>,
    compiled: OnceCell<Compiled>,
}

#[derive(Default)]
struct Compiled {
    classes: Map<Rc<Class>>,
    items: Map<Rc<items::Class>>,
}

impl Library {
    pub fn new(options: Options, taken: Vec<Name>) -> Rc<Self> {
        let options = Options { strict: false, unchecked: false, relaxed: None, ..options };
        Rc::new(Self { options, taken, compiled: OnceCell::new() })
    }

    /// Those that a class of the program can take.
    pub fn names() -> impl Iterator<Item = Name> {
        NAMES.iter().copied().chain([*STRING])
    }

    pub fn has(name: Name) -> bool {
        Self::names().any(|own| own == name)
    }

    /// Whether it has the class `name`, and Jinja does not.
    pub(super) fn has_only(name: Name) -> bool {
        NAMES.contains(&name) && java_exception(name).is_none()
    }

    /// What its class `name` is called in this program.
    pub(super) fn name(&self, name: Name) -> Name {
        if self.taken.contains(&name) { hidden(name) } else { name }
    }

    pub(super) fn item(&self, name: Name) -> Option<&Rc<items::Class>> {
        self.compiled.get()?.items.get(&name)
    }

    fn compile(&self) -> Compiled {
        // A source without a name has no lines for the debugger to stop on.
        let source = Source::new("", Origin::Prelude, TEXT);
        let classes: Vec<_> =
            syntax::library(&source, &|name| self.name(name)).into_iter().map(Declaration::Java).collect();
        let (order, mut faults) = (classes.iter().collect::<Vec<_>>(), Vec::new());

        let unshelved =
            Rc::new(Self { taken: self.taken.clone(), compiled: Compiled::default().into(), ..*self });
        let mut program = Program::new(self.options, self.taken.contains(&STRING), unshelved.clone());
        let mut items = Items::new(unshelved);
        let classes = items.compile(&mut program, &order, &mut faults);
        // The check also annotates the bodies, so no build can do without it.
        let is_unsound = |class: &&Rc<Class>| {
            !wellformed::class_faults(&program, class, &mut Recorder::default()).is_empty()
        };
        let unsound = classes.iter().filter(is_unsound).count();
        debug_assert!(faults.is_empty() && unsound == 0, "the library has faults");
        Compiled {
            classes: classes.into_iter().map(|class| (class.name, class)).collect(),
            items: items.classes,
        }
    }
}

impl Shelf for Library {
    fn class(&self, name: Name) -> Option<&Rc<Class>> {
        let is_here = NAMES.contains(&name) || self.taken.iter().any(|own| hidden(*own) == name);
        is_here.then(|| self.compiled.get_or_init(|| self.compile()).classes.get(&name))?
    }
}
