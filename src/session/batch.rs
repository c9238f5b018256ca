//! A whole program, checked at once, for the commands that have no prompt.

use std::rc::Rc;

use super::prelude;
use crate::calculus::options::Options;
use crate::calculus::world::World;
use crate::calculus::{Checked, Checks, Declaration, Language, Machine, Place, Unit};
use crate::languages;
use crate::syntax::{Diagnostic, Source, has_errors, sort};

pub struct Loaded<L: Language> {
    pub program: L::Program,
    pub machine: L::Machine,
    pub declarations: usize,
    pub mains: Vec<Checked<L>>,
    /// Of the declarations, and then of the main expressions.
    pub diagnostics: Vec<Diagnostic>,
}

impl<L: Language> Loaded<L> {
    /// Fails with every diagnostic, if one of them is an error.
    pub fn new(
        files: &[Rc<Source>],
        main: Option<&Rc<Source>>,
        with_prelude: bool,
        options: Options,
    ) -> Result<Self, Vec<Diagnostic>> {
        let options = Options { is_all_java: languages::is_all_java(files), ..options };
        let Unit { declarations, mains } = languages::read_all::<L>(files, main, &options)?;
        let mut base = L::empty(options);
        if with_prelude {
            let prelude =
                prelude::declarations::<L>(declarations.iter().map(|declaration| declaration.name().name));
            base = L::link(&base, &[], &prelude).0;
        }
        let (program, mut diagnostics) = L::link(&base, &[], &declarations);
        let mut machine = L::Machine::new(&program);
        let mains: Vec<_> = mains.iter().map(|main| machine.check(main, Place::Top)).collect();
        diagnostics.extend(mains.iter().flat_map(Checked::diagnostics));
        sort(&mut diagnostics);
        if has_errors(&diagnostics) {
            return Err(diagnostics);
        }
        let mains = mains.into_iter().filter(|main| main.term.is_some()).collect();
        Ok(Self { program, machine, declarations: declarations.len(), mains, diagnostics })
    }

    /// Lets its runs find `world` outside.
    pub fn in_world(mut self, world: &World) -> Self {
        self.mains.iter_mut().for_each(|main| main.world = world.clone());
        self
    }
}
