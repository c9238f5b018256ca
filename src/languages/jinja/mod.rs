//! Jinja: classes, a heap and exceptions, after Klein and Nipkow.

pub mod ast;
mod big_step;
mod congruence;
mod definite;
mod explain;
mod extensions;
mod free;
mod java;
mod machine;
mod notation;
pub mod program;
mod rules;
mod runtime_typing;
mod small_step;
mod typing;
mod verify;
mod wellformed;

use std::rc::Rc;

use crate::calculus::State;
use crate::calculus::options::Options;
use crate::calculus::{
    self, About, Checked, Describe, Ending, Engine, Language, Member, Reference, Unit, View,
};
use crate::syntax::{Diagnostic, Name, Named, Source, Span};
use crate::text::{Block, Printer, Text};
use ast::{ClassDecl, Expr, Kind, Main, Term, Value};
use explain::describe;
use machine::literal::Configuration;
use notation::{print, read};
use program::Program;

pub struct Jinja;

impl Language for Jinja {
    type Declaration = ClassDecl;
    type Main = Main;
    type Program = Program;
    type Term = Term;
    type Scope = machine::Scope;
    type Machine = machine::Machine;
    type Heap = machine::heap::Heap;

    const ABOUT: &About = &About {
        name: "jinja",
        title: "Jinja",
        declares: "class",
        arrow: "→",
        syntax: read::SYNTAX,
        prelude: include_str!("../../../prelude/prelude.jinja"),
        tour: include_str!("notation/tour.jinja"),
        rules: rules::RULES,
        aliases: &[],
        choices: rules::CHOICES,
        judgements: "`C <=* D`, `T <= T`, `C sees F`, `C sees M`, `C has F`, `C has-fields`, `fv e`, `A e`, `D e {x}`, `e ~>`, \
             `x: T |- e`, `state OK`, `(h, l) OK`, `C.m OK`, `C OK` or `P OK`",
    };

    fn read(source: &Rc<Source>, options: &Options) -> Result<Unit<Self>, Diagnostic> {
        let (declarations, main) = read::read(source, options)?;
        let is_empty = main.variables.is_empty() && main.statements.is_empty() && main.entries.is_empty();
        Ok(Unit { declarations, mains: if is_empty { Vec::new() } else { vec![main] } })
    }

    /// The statements of all files form one main expression. If there are none, the method `main` runs, if the
    /// first file that has any has only one.
    fn join(mains: Vec<Main>) -> Result<Vec<Main>, Diagnostic> {
        let first = mains.first().map(|first| first.entries.clone()).filter(|entries| entries.len() == 1);
        let mut main = mains.into_iter().try_fold(Main::default(), read::joined)?;
        main.entries = first.unwrap_or(main.entries);
        if main.statements.is_empty() && main.entries.len() == 1 {
            main.statements = std::mem::take(&mut main.entries);
        }
        Ok(if main.variables.is_empty() && main.statements.is_empty() { Vec::new() } else { vec![main] })
    }

    fn substitute(main: &Main, name: Name, value: &Main) -> Option<Main> {
        let (whole, value) = (main.term().filter(|_| main.state.is_none())?, value.term()?);
        let binds = main
            .variables
            .iter()
            .chain(whole.subterms().filter_map(Expr::binder))
            .any(|v| v.name.name == name);
        let mut uses = whole.subterms().filter(|e| e.variable() == Some(name)).peekable();
        let replace =
            |e: Term| if e.kind == Kind::Var(name) { Expr::new(value.kind.clone(), &e.span) } else { e };
        (!binds && uses.peek().is_some() && uses.all(|e| e.kind == Kind::Var(name))).then(|| Main {
            statements: main.statements.iter().map(|e| Expr::rewritten(e, &replace)).collect(),
            ..main.clone()
        })
    }

    fn empty(options: Options) -> Program {
        Program::new(options)
    }

    fn link(base: &Program, remove: &[Name], add: &[Rc<ClassDecl>]) -> (Program, Vec<Diagnostic>) {
        wellformed::link(base, remove, add)
    }

    fn print(program: &Program, term: &Term, out: &mut Printer) {
        print::print(program, term, out);
    }

    fn print_state(view: &View<Self>, state: &dyn State<Self>, bytes: usize) -> Option<Text> {
        Some(notation::judgements::state(view, state, bytes))
    }
}

impl Reference for Jinja {
    fn literal(program: &Program, main: &Checked<Self>) -> Box<dyn Engine<Self>> {
        Box::new(initial(program, main))
    }

    fn evaluate(program: &Program, main: &Checked<Self>) -> Option<(Ending, Box<dyn Engine<Self>>)> {
        let mut configuration = initial(program, main);
        let Configuration { term, heap, locals, .. } = &mut configuration;
        let ending = big_step::evaluate(program, term, (heap, locals), &mut Default::default());
        Some((ending, Box::new(configuration)))
    }
}

impl Describe for Jinja {
    fn declares(program: &Program, name: Name) -> bool {
        program.declares(name)
    }

    fn hiding(program: &Program) -> Vec<Name> {
        program.hiding()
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
            crate::calculus::TEXT_BYTES,
            0,
        ))
    }

    fn assigned(checked: &Checked<Self>) -> Option<Text> {
        describe::assigned(checked)
    }

    fn members(program: &Program, class: Name) -> Vec<Member> {
        program.class(class).into_iter().flat_map(|class| describe::members(class)).collect()
    }
}

pub fn initial(program: &Program, main: &Checked<Jinja>) -> Configuration {
    let mut configuration = Configuration::new(program, initial_term(main));
    if let Some(given) = &main.scope.given {
        given.install(program, &mut configuration.heap);
        configuration.locals = given.locals();
    }
    configuration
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

pub fn predeclares(name: Name) -> bool {
    Program::new(Options::default()).class(java::resolve(name, |_| false)).is_some()
        || java::is_of_the_library(name.as_str())
}
