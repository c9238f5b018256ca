//! Java's library, which is written in Java. A class is read when something names it, and its bodies are compiled when
//! one of them is to run, so that a program pays only for what it uses.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::items::{self, Table};
use super::{Declaration, Items, check, desugar, flow, lower, syntax};
use crate::calculus::Recorder;
use crate::calculus::options::Options;
use crate::languages::jinja::explain::faults::of_class;
use crate::languages::jinja::extensions::{STRING, Shelf, hidden, java_exception};
use crate::languages::jinja::notation::read::unreserved_class;
use crate::languages::jinja::program::{Class, Program};
use crate::syntax::{Diagnostic, Name, Origin, Source};

const FILES: &[&str] = &[
    include_str!("../../../../prelude/java/arrays.java"),
    include_str!("../../../../prelude/java/boxes.java"),
    include_str!("../../../../prelude/java/builders.java"),
    include_str!("../../../../prelude/java/faults.java"),
    include_str!("../../../../prelude/java/io.java"),
    include_str!("../../../../prelude/java/math.java"),
    include_str!("../../../../prelude/java/random.java"),
    include_str!("../../../../prelude/java/regex.java"),
    include_str!("../../../../prelude/java/scanner.java"),
    include_str!("../../../../prelude/java/string.java"),
    include_str!("../../../../prelude/java/system.java"),
    include_str!("../../../../prelude/java/throwables.java"),
    include_str!("../../../../prelude/java/util-faults.java"),
    include_str!("../../../../prelude/java/world.java"),
];

/// A class in one of those files.
struct Text {
    package: &'static str,
    simple_name: &'static str,
    /// The same as Jinja spells it.
    name: Name,
    text: &'static str,
}

static TEXTS: LazyLock<Vec<Text>> =
    LazyLock::new(|| FILES.iter().flat_map(|file| classes_in(file)).collect());

/// The first and the last line of a class start at the margin.
fn classes_in(file: &'static str) -> Vec<Text> {
    let (mut package, mut open, mut at, mut all) = ("", None, 0, Vec::new());
    for line in file.split_inclusive('\n') {
        let (start, code) = (at, line.trim_end());
        at += line.len();
        if line.starts_with([' ', '/']) {
            continue;
        }
        package = code.strip_prefix("package ").map_or(package, |name| name.trim_end_matches(';'));
        open = open.or(code.split(' ').skip_while(|word| *word != "class").nth(1).map(|name| (start, name)));
        if let Some((start, simple_name)) = open.take_if(|_| code.ends_with('}')) {
            all.push(Text {
                package,
                simple_name,
                name: unreserved_class(Name::new(simple_name)),
                text: &file[start..at],
            });
        }
    }
    all
}

pub struct Library {
    options: Options,
    /// The names that the program has taken for classes of its own. The library's go by others then.
    taken: Vec<Name>,
    /// By their names in the program.
    entries: FxHashMap<Name, Entry>,
    /// A program with no classes of its own, which the library is compiled in.
    program: OnceCell<Program>,
}

struct Entry {
    text: &'static Text,
    item: OnceCell<Option<Rc<items::Class>>>,
    class: OnceCell<Option<Rc<Class>>>,
}

impl Library {
    /// The one for a program with these `options` that has `taken` these names. Few differ, so all are kept for good.
    pub fn get(options: Options, taken: &[Name]) -> &'static Self {
        thread_local! {
            static ALL: RefCell<Vec<&'static Library>> = const { RefCell::new(Vec::new()) };
        }
        let Options { assign, throw, .. } = options;
        let options = Options { assign, throw, integers: Some(options.integers()), ..Options::default() };
        ALL.with_borrow_mut(|all| {
            all.iter().copied().find(|own| own.options == options && own.taken == taken).unwrap_or_else(
                || {
                    let mut new = Self {
                        options,
                        taken: taken.into(),
                        entries: FxHashMap::default(),
                        program: OnceCell::new(),
                    };
                    let entry = |text: &'static Text| {
                        (new.name(text.name), Entry { text, item: OnceCell::new(), class: OnceCell::new() })
                    };
                    new.entries = TEXTS.iter().map(entry).collect();
                    *all.push_mut(Box::leak(Box::new(new)))
                },
            )
        })
    }

    /// Those that a class of the program can take.
    pub fn names() -> impl Iterator<Item = Name> {
        TEXTS.iter().map(|text| text.name)
    }

    /// For the class that Java calls `simple`.
    pub fn package_of(simple: Name) -> Option<&'static str> {
        let found = TEXTS.iter().find(|text| text.simple_name == simple.as_str());
        found.map(|text| text.package).or((simple.as_str() == "Object").then_some("java.lang"))
    }

    /// Whether it has the class `name`, and Jinja does not.
    pub(super) fn has_only(name: Name) -> bool {
        Self::names().any(|own| own == name) && java_exception(name).is_none() && name != *STRING
    }

    /// What the class that Java calls `simple` is called in this program.
    pub(super) fn name(&self, simple: Name) -> Name {
        let name = if simple.as_str().ends_with('\'') { simple } else { unreserved_class(simple) };
        if self.taken.contains(&name) { hidden(name) } else { name }
    }

    /// What Java calls the `class` of this program, if it is the library's.
    pub(super) fn simple_name(&self, class: Name) -> Option<&'static str> {
        self.entries.get(&class).map(|entry| entry.text.simple_name)
    }

    /// Whether `program` is the one that the library itself is compiled in.
    pub(super) fn is_for(&self, program: &Program) -> bool {
        self.program.get().is_some_and(|own| std::ptr::eq(own, program))
    }

    fn table(&'static self) -> Table<'static> {
        let program =
            self.program.get_or_init(|| Program::new(self.options, self.taken.contains(&STRING), self));
        Table::new(program, Items::new(self), FxHashSet::default())
    }

    pub(super) fn item(&'static self, name: Name) -> Option<&'static Rc<items::Class>> {
        let Entry { text, item, .. } = self.entries.get(&name)?;
        let read = || {
            let class = self.read(text, name).ok()?;
            Some(self.table().enter(&Declaration::Java(Rc::new(class))))
        };
        item.get_or_init(read).as_ref()
    }

    fn read(&self, text: &Text, name: Name) -> Result<syntax::Class, Diagnostic> {
        // A source without a name has no lines for the debugger to stop on.
        syntax::library(&Source::new("", Origin::Prelude, text.text), text.package, name)
    }

    /// Gives the methods of a class their bodies, and says what is wrong with it.
    pub(super) fn compile(&'static self, name: Name) -> Vec<Diagnostic> {
        let (table, mut faults) = (self.table(), Vec::new());
        let Some(mut checked) = self.item(name).and_then(|item| check::class(&table, item, &mut faults))
        else {
            return self
                .entries
                .get(&name)
                .and_then(|entry| self.read(entry.text, name).err())
                .into_iter()
                .collect();
        };
        flow::class(&table, &mut checked, &mut faults);
        let mut program = table.program.clone();
        program.adopt_java_exceptions();
        let whole = program.linked(&Rc::new(lower::class(&table, &program, &desugar::class(checked))));
        // Jinja's checker also annotates the bodies.
        faults.extend(of_class(&program, &whole, &mut Recorder::default()));
        let outlines = self.class(name).into_iter().flat_map(|class| class.own_methods());
        for (outline, method) in outlines.zip(whole.own_methods()) {
            outline.annotated.get_or_init(|| method.body().clone());
        }
        faults
    }
}

impl Shelf for Library {
    fn class(&'static self, name: Name) -> Option<&'static Rc<Class>> {
        let link = || {
            let (table, item) = (self.table(), self.item(name)?);
            let above =
                item.superclass.and_then(|above| self.class(above).or_else(|| table.program.class(above)));
            let class =
                table.program.below(above, &Rc::new(lower::outline(&table, item, item.source.as_ref()?)));
            class.own_methods().for_each(|method| _ = method.shelf.set(self));
            Some(class)
        };
        self.entries.get(&name)?.class.get_or_init(link).as_ref()
    }

    fn complete(&'static self, class: Name) {
        let faults = self.compile(class);
        debug_assert!(faults.is_empty(), "the library's {class} has a fault: {}", faults[0].message);
    }
}
