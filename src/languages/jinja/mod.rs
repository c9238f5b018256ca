//! Jinja: classes, a heap and exceptions, after Klein and Nipkow.
//!
//! Each row imports only from those below it:
//!
//! - this file, `link`, `prompt`, `source`, `written` and `verify/`, which implement the traits;
//! - `java/`, a compiler whose target is Jinja;
//! - `machine/`, the fast engine;
//! - `explain/` and `notation/`: the words for what fails, reading and printing;
//! - the paper, with a file for each judgement, and `extensions/`.

pub mod ast;
mod big_step;
mod congruence;
mod definite;
mod elaborate;
mod explain;
mod extensions;
mod faults;
mod free;
mod heap;
mod java;
mod judgements;
mod link;
mod machine;
mod notation;
pub mod program;
mod prompt;
mod rules;
mod runtime_typing;
mod small_step;
mod source;
mod stuck;
mod typing;
mod verify;
mod wellformed;
mod written;

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::calculus::State;
use crate::calculus::options::Options;
use crate::calculus::{
    self, About, Checked, Describe, Ending, Engine, Language, Member, Reference, Unit, View,
};
use crate::syntax::{Diagnostic, Name, Named, Source, Span};
use crate::text::{Block, Printer, Text};
use ast::{Expr, Kind, Main, OBJECT, Term, Value};
use explain::describe;
use java::Declaration;
use link::{Linked, Setup};
use machine::literal::Configuration;
use notation::{print, read};
use source::Input;

pub use ast::Jinja;
pub use java::predeclares;

impl Language for Jinja {
    type Declaration = Declaration;
    type Main = Input;
    type Program = Linked;
    type Term = Term;
    type Scope = machine::Scope;
    type Machine = machine::Machine;
    type Heap = heap::Heap;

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
        source::read(source, options)
    }

    /// The statements of all files form one main expression. If there are none, the method `main` runs, if the
    /// first file that has any has only one.
    fn join(inputs: Vec<Input>) -> Result<Vec<Input>, Diagnostic> {
        if matches!(&inputs[..], [Input { typed: Some(_), .. }]) {
            return Ok(inputs);
        }
        let mains: Vec<Main> = inputs.into_iter().filter_map(|input| input.main.ok()).collect();
        let first = mains.first().map(|first| first.entries.clone()).filter(|entries| entries.len() == 1);
        let mut main = mains.into_iter().try_fold(Main::default(), read::joined)?;
        main.entries = first.unwrap_or(main.entries);
        if main.statements.is_empty() && main.entries.len() == 1 {
            main.statements = std::mem::take(&mut main.entries);
        }
        Ok(if main.variables.is_empty() && main.statements.is_empty() {
            Vec::new()
        } else {
            vec![Input { main: Ok(main), typed: None, last_result: None }]
        })
    }

    fn substitute(input: &Input, name: Name, value: &Input) -> Option<Input> {
        let value = value.main.as_ref().ok()?.term()?;
        let main = match &input.main {
            Ok(main) => Ok(substituted(main, name, &value)?),
            Err(error) if source::has_word(input.typed.as_ref()?, name.as_str()) => Err(error.clone()),
            Err(_) => return None,
        };
        Some(Input {
            main,
            typed: input.typed.clone(),
            last_result: value.value().map(|v| (name, v.clone())),
        })
    }

    fn empty(options: Options) -> Linked {
        Linked::empty(options, Setup::default())
    }

    fn link(base: &Linked, remove: &[Name], add: &[Rc<Declaration>]) -> (Linked, Vec<Diagnostic>) {
        base.link(remove, add)
    }

    fn print(program: &Linked, term: &Term, out: &mut Printer) {
        print::print(program, term, out);
    }

    fn print_state(view: &View<Self>, state: &dyn State<Self>, bytes: usize) -> Option<Text> {
        Some(notation::state::state(view, state, bytes))
    }
}

/// `main` with `value` for the variable `name`, if it uses that and neither binds nor assigns it.
fn substituted(main: &Main, name: Name, value: &Term) -> Option<Main> {
    let whole = main.term().filter(|_| main.state.is_none())?;
    let binds =
        main.variables.iter().chain(whole.subterms().filter_map(Expr::binder)).any(|v| v.name.name == name);
    let mut uses = whole.subterms().filter(|e| e.variable() == Some(name)).peekable();
    let replace =
        |e: Term| if e.kind == Kind::Var(name) { Expr::new(value.kind.clone(), &e.span) } else { e };
    (!binds && uses.peek().is_some() && uses.all(|e| e.kind == Kind::Var(name))).then(|| Main {
        statements: main.statements.iter().map(|e| Expr::rewritten(e, &replace)).collect(),
        ..main.clone()
    })
}

impl Reference for Jinja {
    fn literal(program: &Linked, main: &Checked<Self>) -> Box<dyn Engine<Self>> {
        Box::new(initial(program, main))
    }

    fn evaluate(program: &Linked, main: &Checked<Self>) -> Option<(Ending, Box<dyn Engine<Self>>)> {
        let mut configuration = initial(program, main);
        let Configuration { term, heap, locals, .. } = &mut configuration;
        let ending = machine::literal::evaluate(program, term, (heap, locals), &mut Default::default());
        Some((ending, Box::new(configuration)))
    }
}

impl Describe for Jinja {
    fn declares(program: &Linked, name: Name) -> bool {
        program.declares(name)
    }

    fn rebuilt(old: &Linked, new: &Linked) -> Vec<Name> {
        if old.setup == new.setup { Vec::new() } else { vec![*OBJECT] }
    }

    fn outline(program: &Linked) -> Vec<(Name, Option<Name>)> {
        // The library's classes show only where they stand above one of the program's.
        let all = program.classes().flat_map(|class| {
            let above = program.ancestry(class).skip(1).take_while(|above| !program.declares(above.name));
            [&**class].into_iter().chain(above)
        });
        all.map(|class| (class.name, class.superclass)).collect::<FxHashSet<_>>().into_iter().collect()
    }

    fn describe(view: &View<Self>, name: Name) -> Vec<Block> {
        let Some(class) = view.program.class(name) else { return Vec::new() };
        describe::class(view, class)
            .into_iter()
            .chain(java::beside_its_source(view, &view.program.java, class))
            .collect()
    }

    fn annotated(view: &View<Self>, checked: &Checked<Self>) -> Option<Text> {
        Some(View::<Self> { explicit: true, ..*view }.laid_out(
            &Expr::or_unit(checked.term.as_ref()),
            crate::calculus::TEXT_BYTES,
            0,
        ))
    }

    fn assigned(checked: &Checked<Self>) -> Option<Text> {
        describe::assigned(checked)
    }

    fn members(program: &Linked, class: Name) -> Vec<Member> {
        program.class(class).into_iter().flat_map(|class| describe::members(class)).collect()
    }
}

pub fn initial(program: &Linked, main: &Checked<Jinja>) -> Configuration {
    let mut configuration = Configuration::new(program, Expr::or_unit(main.term.as_ref()));
    configuration.heap.notes.world = main.world.clone();
    if let Some(given) = &main.scope.given {
        given.install(program, &mut configuration.heap);
        configuration.locals = given.locals();
    }
    configuration
}

impl calculus::Declaration for Declaration {
    fn name(&self) -> &Named {
        Declaration::name(self)
    }

    fn span(&self) -> &Span {
        match self {
            Self::Jinja(class) => &class.span,
            Self::Java(class) => &class.span,
        }
    }

    fn mentions(&self) -> Vec<Name> {
        match self {
            Self::Jinja(class) => class.mentions(),
            Self::Java(class) => class.mentions.clone(),
        }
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
