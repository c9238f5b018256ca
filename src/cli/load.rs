//! From the files and flags of a command to a checked program.

use std::path::Path;
use std::rc::Rc;

use super::args::{Common, Files};
use super::disk::{self, Disk};
use super::terminal::Terminal;
use crate::calculus::Language;
use crate::calculus::options::Options;
use crate::languages::Lang;
use crate::render::state;
use crate::repl::unreadable;
use crate::session::{Host, Loaded, with_siblings};
use crate::syntax::{Diagnostic, Origin, Source};
use crate::text::Block;

pub struct Sources {
    pub files: Vec<Rc<Source>>,
    /// What `-e` gave.
    pub expression: Option<Rc<Source>>,
}

impl Sources {
    pub fn read(files: &Files, common: &Common) -> Result<Self, Diagnostic> {
        let mut seen = rustc_hash::FxHashSet::default();
        let paths = files.paths.iter().filter(|path| seen.insert(Disk::default().identity(path)));
        let files = paths.map(|path| read(path));
        let expression = common.expression.as_ref().map(|text| Source::new("-e", Origin::File, text));
        let mut sources = Self { files: files.collect::<Result<_, _>>()?, expression };
        sources.files = with_siblings(&Disk::default(), sources.lang(common), sources.files, |_| false);
        Ok(sources)
    }

    pub fn load<L: Language>(&self, common: &Common, options: Options) -> Result<Loaded<L>, Vec<Diagnostic>> {
        let with_prelude = common.prelude || (self.files.is_empty() && !common.no_prelude);
        Loaded::new(&self.files, self.expression.as_ref(), with_prelude, options)
    }

    pub fn lang(&self, common: &Common) -> Lang {
        common.lang.unwrap_or_else(|| Lang::of_program(&self.files, self.expression.as_ref()))
    }
}

impl<L: Language> Loaded<L> {
    pub fn something_to_run(&self) -> Result<(), Diagnostic> {
        if self.mains.is_empty() {
            let error = Diagnostic::usage("there is nothing to run: the program has no main expression");
            return Err(error.help("write an expression after the declarations, give one with `-e EXPR`, or in Java give just one class a `main()`"));
        }
        Ok(())
    }

    /// Tells of the warnings, and of the addresses that a configuration's objects get.
    pub fn announce(&self, terminal: Terminal) -> std::io::Result<()> {
        terminal.report(&self.diagnostics)?;
        let labels = self.mains.iter().filter_map(|main| state::labels(&main.addresses()));
        labels.map(Block::Text).try_for_each(|note| terminal.complain(&note))
    }
}

/// `-` is standard input.
pub fn read(path: &Path) -> Result<Rc<Source>, Diagnostic> {
    let source = if path.as_os_str() == "-" { disk::standard_input() } else { Disk::default().source(path) };
    source.map_err(|error| unreadable(&Disk::default(), path, &error))
}
