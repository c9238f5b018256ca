//! `Throwable`, `Exception` and `RuntimeException` all mean `Object`. This warns where Java would tell them apart.

use std::cell::OnceCell;

use super::ast::Catch;
use super::errors;
use super::names::THROWABLES;
use super::translator::Translator;
use crate::languages::jinja::ast::{Binder, OBJECT, Type};
use crate::languages::jinja::program::Program;
use crate::languages::jinja::typing::Found;
use crate::syntax::{Name, Span};

/// The first of `THROWABLES` that some class extends or makes an object of. Few programs ask, and it costs a search.
pub type Broadest = OnceCell<Option<usize>>;

/// The place of `class` in `THROWABLES`, unless the program declares it.
fn rank(program: &Program, class: Name) -> Option<usize> {
    THROWABLES.iter().position(|name| *name == class.as_str()).filter(|_| !program.declares(class))
}

impl Translator<'_> {
    fn broader_than(&self, own: usize) -> Option<usize> {
        let search = || {
            let members = self.program.classes().filter_map(|class| class.declaration.java.as_ref());
            members
                .flat_map(|members| &members.builds_on)
                .filter_map(|class| rank(self.program, *class))
                .min()
        };
        self.broadest.get_or_init(search).filter(|broadest| *broadest < own)
    }

    /// For a handler after the `earlier` ones of its `try`.
    pub fn mind_catch(&mut self, binder: &Binder, earlier: &[Catch]) {
        let Type::Class(class) = binder.ty else {
            return self.checker.report(errors::catches_no_class(binder));
        };
        let Some(own) = rank(self.program, class) else {
            let covers = |catch: &&Catch| {
                let ty = self.resolved(catch.binder.ty);
                // To Java, the three names of `Object` may each leave something over.
                ty != Type::Class(*OBJECT) && self.program.widens(self.resolved(binder.ty), ty)
            };
            let covering = earlier.iter().find(covers).map(|catch| &catch.binder.ty_span);
            return self
                .checker
                .faults
                .extend(covering.map(|span| errors::never_caught(&binder.ty_span, span)));
        };
        let before = earlier.iter().find_map(|catch| rank(self.program, catch.binder.ty.class()?));
        if let Some(other) = before.or_else(|| self.broader_than(own)) {
            self.checker.faults.push(errors::told_apart(&binder.ty_span, THROWABLES[other]));
        }
    }

    /// For a cast or an `instanceof` whose operand has the type `from`.
    pub fn mind_test(&mut self, written: Type, span: &Span, from: Found) {
        let Some(own) = written.class().and_then(|class| rank(self.program, class)) else { return };
        let broader = self.broader_than(own).map(|other| THROWABLES[other]);
        if let Some(other) = broader.or((from == Some(Type::Class(*OBJECT))).then_some("Object")) {
            self.checker.faults.push(errors::told_apart(span, other));
        }
    }
}
