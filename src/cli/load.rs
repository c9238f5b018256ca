//! From the files and flags of a command to a checked program.

use std::rc::Rc;

use super::args::{Common, Files};
use crate::calculus::{Checked, Declaration, Language, Machine, Place, Unit};
use crate::languages::Lang;
use crate::options::Options;
use crate::syntax::{Diagnostic, Origin, Source, has_errors, sort};
use crate::{files, prelude};

pub struct Sources {
    pub files: Vec<Rc<Source>>,
    /// What `-e` gave.
    pub expression: Option<Rc<Source>>,
}

impl Sources {
    pub fn read(files: &Files, common: &Common) -> Result<Self, Diagnostic> {
        let mut seen = rustc_hash::FxHashSet::default();
        let paths = files.paths.iter().filter(|path| seen.insert(files::identity(path)));
        let files =
            paths.map(
                |path| if path.as_os_str() == "-" { files::read_standard_input() } else { files::read(path) },
            );
        let expression = common.expression.as_ref().map(|text| Source::new("-e", Origin::File, text));
        Ok(Self { files: files.collect::<Result<_, _>>()?, expression })
    }

    pub fn lang(&self, common: &Common) -> Lang {
        common.lang.unwrap_or_else(|| Lang::of_program(&self.files, self.expression.as_ref()))
    }
}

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
    pub fn new(sources: &Sources, common: &Common, options: Options) -> Result<Self, Vec<Diagnostic>> {
        let Unit { declarations, mains } =
            files::read_all::<L>(&sources.files, sources.expression.as_ref(), &options)?;
        let mut base = L::empty(options);
        if common.prelude || (sources.files.is_empty() && !common.no_prelude) {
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

    pub fn something_to_run(&self) -> Result<(), Diagnostic> {
        if self.mains.is_empty() {
            let error = Diagnostic::usage("there is nothing to run: the program has no main expression");
            return Err(error.help("write an expression after the declarations, give one with `-e EXPR`, or in Java give just one class a `main()`"));
        }
        Ok(())
    }
}
