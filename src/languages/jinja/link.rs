//! A program with its classes in both notations, and adding classes to it.

use std::ops::Deref;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::explain::class_errors::reserved;
use super::explain::faults::of_class;
use super::extensions::STRING;
use super::java::{self, Declaration, Items, Library};
use super::program::Program;
use crate::calculus::Recorder;
use crate::calculus::options::Options;
use crate::languages::classes::superclasses_first;
use crate::syntax::{Diagnostic, Map, Name, sort};

#[derive(Clone)]
pub struct Linked {
    program: Program,
    pub java: Items,
    declarations: Map<Rc<Declaration>>,
    pub setup: Setup,
}

/// What the predeclared classes and the library depend on. When that changes, every class is linked anew.
#[derive(Clone, Default, PartialEq)]
pub struct Setup {
    /// Once there is Java, Jinja's exceptions are below Java's.
    pub has_java: bool,
    /// The library's names that the program declares itself.
    taken: Vec<Name>,
}

impl Deref for Linked {
    type Target = Program;

    fn deref(&self) -> &Program {
        &self.program
    }
}

impl Linked {
    pub fn empty(options: Options, setup: Setup) -> Self {
        let library = Library::get(options, &setup.taken);
        let mut program = Program::new(options, setup.taken.contains(&STRING), library);
        if setup.has_java {
            program.adopt_java_exceptions();
        }
        Self { program, java: Items::new(library), declarations: Map::default(), setup }
    }

    /// The same without `remove` and with `add`, and what is wrong with `add`.
    pub fn link(&self, remove: &[Name], add: &[Rc<Declaration>]) -> (Self, Vec<Diagnostic>) {
        let mut faults: Vec<Diagnostic> = add.iter().filter_map(|class| reserved(class.name())).collect();
        let add: Vec<_> = add.iter().filter(|class| reserved(class.name()).is_none()).collect();
        let mut linked = self.clone();
        for name in remove {
            linked.program.remove(*name);
            linked.java.remove(*name);
            linked.declarations.remove_mut(name);
        }
        let added: FxHashSet<Name> = add.iter().map(|class| class.name().name).collect();
        let setup = Setup {
            has_java: self.setup.has_java || add.iter().any(|class| class.is_java()),
            taken: Library::names()
                .filter(|name| added.contains(name) || linked.declarations.contains_key(name))
                .collect(),
        };
        if setup == self.setup {
            linked.add(&add, &mut faults);
        } else {
            let kept = std::mem::replace(&mut linked, Self::empty(self.options, setup)).declarations;
            // What stays mentions nothing that is added, and has had its warnings.
            linked.add(
                &kept.values().filter(|class| !added.contains(&class.name().name)).collect::<Vec<_>>(),
                &mut Vec::new(),
            );
            linked.add(&add, &mut faults);
        }
        sort(&mut faults);
        (linked, faults)
    }

    fn add(&mut self, add: &[&Rc<Declaration>], faults: &mut Vec<Diagnostic>) {
        add.iter().for_each(|class| self.declarations.insert_mut(class.name().name, Rc::clone(class)));
        let superclasses: Vec<_> =
            add.iter().map(|class| class.superclass(|name| self.declarations.contains_key(&name))).collect();
        let headers: Vec<_> =
            add.iter().zip(&superclasses).map(|(class, above)| (class.name(), above.as_ref())).collect();
        let order: Vec<_> = superclasses_first("wf-program", &headers, faults)
            .into_iter()
            .map(|index| &**add[index])
            .collect();
        let classes = self.java.compile(&mut self.program, &order, faults);
        let (translated, written): (Vec<_>, Vec<_>) =
            classes.iter().partition(|class| self.java.has(class.name));
        let check = |class: &Rc<_>| of_class(&self.program, class, &mut Recorder::default());
        faults.extend(written.into_iter().flat_map(check));
        // A translation is checked like any class, but its faults would only repeat those of the text as written.
        let repeated: Vec<_> = translated.into_iter().flat_map(check).collect();
        if faults.iter().all(java::is_advice) {
            faults.extend(repeated);
        }
    }
}
