//! Jinja: classes, a heap and exceptions, after Klein and Nipkow.

pub mod ast;
pub mod big_step;
pub mod definite;
mod describe;
mod heap;
mod hints;
mod java;
pub mod literal;
mod machine;
mod notation;
mod print;
pub mod program;
pub mod read;
mod rules;
pub mod runtime_typing;
mod small_step;
mod stuck;
mod type_errors;
pub mod typing;
mod wellformed;
mod why;

use std::rc::Rc;

use ast::{ClassDecl, Expr, Main, Term, Value};
use literal::Configuration;
use program::Program;

use crate::calculus::{self, Checked, Ending, Engine, Language, RuleCard, State, Unit};
use crate::options::Options;
use crate::render::{Block, Printer, Text};
use crate::syntax::parser::Syntax;
use crate::syntax::{Diagnostic, Name, Named, Source, Span};
use crate::view::View;

pub struct Jinja;

impl Language for Jinja {
    type Declaration = ClassDecl;
    type Main = Main;
    type Program = Program;
    type Term = Term;
    type Scope = machine::Scope;
    type Machine = machine::Machine;

    const NAME: &str = "jinja";
    const TITLE: &str = "Jinja";
    const OPENER: &str = "class";
    const DECLARES: &str = "class";
    const SYNTAX: Syntax = read::SYNTAX;
    const PRELUDE: &str = include_str!("../../prelude/prelude.jinja");
    const TOUR: &str = include_str!("tour.jinja");
    const RULES: &[RuleCard] = rules::RULES;

    fn read(source: &Rc<Source>, options: &Options) -> Result<Unit<Self>, Diagnostic> {
        let (declarations, main) = read::read(source, options)?;
        let is_empty = main.variables.is_empty() && main.statements.is_empty() && main.entries.is_empty();
        Ok(Unit { declarations, mains: if is_empty { Vec::new() } else { vec![main] } })
    }

    /// The statements of all files form one main expression. If there are none, the only method `main` runs.
    fn join(mains: Vec<Main>) -> Result<Vec<Main>, Diagnostic> {
        let joined = mains.into_iter().reduce(|mut first, second| {
            first.variables.extend(second.variables);
            first.statements.extend(second.statements);
            first.entries.extend(second.entries);
            first
        });
        let Some(mut main) = joined else { return Ok(Vec::new()) };
        if main.statements.is_empty() && main.entries.len() == 1 {
            main.statements = std::mem::take(&mut main.entries);
        }
        Ok(if main.variables.is_empty() && main.statements.is_empty() { Vec::new() } else { vec![main] })
    }

    fn empty(options: Options) -> Program {
        Program::new(options)
    }

    fn link(base: &Program, remove: &[Name], add: &[Rc<ClassDecl>]) -> (Program, Vec<Diagnostic>) {
        wellformed::link(base, remove, add)
    }

    fn declares(program: &Program, name: Name) -> bool {
        program.class(name).is_some()
    }

    fn print(program: &Program, term: &Term, out: &mut Printer) {
        print::print(program, term, out);
    }

    fn literal(program: &Program, main: &Checked<Self>) -> Box<dyn Engine<Self>> {
        Box::new(initial(program, main))
    }

    fn evaluate(program: &Program, main: &Checked<Self>) -> Option<(Ending, Box<dyn State<Self>>)> {
        let mut configuration = initial(program, main);
        let Configuration { term, heap, locals, .. } = &mut configuration;
        let ending = big_step::evaluate(program, term, (heap, locals), &mut Default::default());
        Some((ending, Box::new(configuration)))
    }

    fn outline(program: &Program) -> Vec<(Name, Option<Name>)> {
        program.classes().map(|class| (class.name, class.superclass)).collect()
    }

    fn describe(view: &View<Self>, name: Name) -> Vec<Block> {
        view.program.class(name).map(|class| describe::class(view, class)).unwrap_or_default()
    }

    fn annotated(view: &View<Self>, checked: &Checked<Self>) -> Option<Text> {
        Some(View::<Self> { explicit: true, ..*view }.laid_out(
            &initial_term(checked),
            crate::view::TEXT_BYTES,
            0,
        ))
    }

    fn assigned(checked: &Checked<Self>) -> Option<Text> {
        describe::assigned(checked)
    }

    fn members(program: &Program, checked: &Checked<Self>) -> Vec<String> {
        checked.static_type.iter().flat_map(|ty| describe::members(program, &ty.to_string())).collect()
    }
}

pub fn initial(program: &Program, main: &Checked<Jinja>) -> Configuration {
    Configuration::new(program, initial_term(main))
}

/// An input that only declares variables is `unit`.
fn initial_term(main: &Checked<Jinja>) -> Term {
    main.term.clone().unwrap_or_else(|| Expr::val(Value::Unit))
}

impl calculus::Declaration for ClassDecl {
    fn name(&self) -> &Named {
        &self.name
    }

    fn span(&self) -> &Span {
        &self.span
    }

    fn mentions(&self) -> Vec<Name> {
        ClassDecl::mentions(self)
    }
}

impl calculus::Term for Term {
    fn identity(&self) -> usize {
        Rc::as_ptr(self) as usize
    }

    fn span(&self) -> Option<&Span> {
        self.span.known()
    }

    fn address(&self) -> Option<usize> {
        if let Some(Value::Addr(a)) = self.value() { Some(*a) } else { None }
    }
}
