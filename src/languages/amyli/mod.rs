//! Amyli: first-order functions on integers and truth values, the core of the teaching language Amy.

mod ast;
mod exercises;
mod hints;
mod machine;
mod print;
mod program;
mod read;
mod rules;
mod small_step;
mod type_errors;
mod typing;
mod verify;

use std::rc::Rc;

use crate::calculus::Question;
use crate::calculus::Verdict;
use crate::calculus::options::Options;
use crate::calculus::{About, Declaration, Describe, Language, Recorder, TEXT_BYTES, Unit, View};
use crate::languages::substitution::{Calculus, Machine, Reduction, Role, Scope};
use crate::syntax::{Diagnostic, Map, Name, Named, Source, Span};
use crate::text::{Block, Printer, Style, text};
use ast::{Form, Function, Parameter, Term, Type};
use program::{Program, signature};
use typing::Checker;

/// What gives a text away as Amyli, if a name follows.
pub const FIRST_WORDS: [&str; 3] = ["def", "fn", "object"];

pub struct Amyli;

impl Language for Amyli {
    type Declaration = Function;
    type Main = Term;
    type Program = Program;
    type Term = Term;
    type Scope = Scope<Self>;
    type Machine = Machine<Self>;
    type Heap = ();

    const ABOUT: &About = &About {
        name: "amyli",
        title: "Amyli",
        declares: "function",
        arrow: "⇝",
        syntax: read::SYNTAX,
        prelude: include_str!("../../../prelude/prelude.amyli"),
        tour: include_str!("tour.amyli"),
        rules: rules::RULES,
        aliases: &[],
        choices: &[],
        judgements: "`f`, `f OK` or `x: Int |- e`",
    };

    fn read(source: &Rc<Source>, options: &Options) -> Result<Unit<Self>, Diagnostic> {
        read::read(source, options)
    }

    fn join(mains: Vec<Term>) -> Result<Vec<Term>, Diagnostic> {
        read::one_main(mains)
    }

    fn substitute(main: &Term, name: Name, value: &Term) -> Option<Term> {
        main.with(name, value)
    }

    fn empty(options: Options) -> Program {
        Program { options, functions: Map::default() }
    }

    fn link(base: &Program, remove: &[Name], add: &[Rc<Function>]) -> (Program, Vec<Diagnostic>) {
        typing::link(base, remove, add)
    }

    fn print(_program: &Program, term: &Term, out: &mut Printer) {
        print::print(term, out);
    }
}

impl Describe for Amyli {
    fn declares(program: &Program, name: Name) -> bool {
        program.function(name).is_some()
    }

    fn outline(program: &Program) -> Vec<(Name, Option<Name>)> {
        program.functions.keys().map(|name| (*name, None)).collect()
    }

    fn describe(view: &View<Self>, name: Name) -> Vec<Block> {
        let definition = |function: &Rc<Function>| {
            let body = view.laid_out(&function.body, TEXT_BYTES, 2).indented("  ");
            Block::Text(text![Style::Keyword.of("def "), signature(function), " =\n", body])
        };
        view.program.function(name).map(definition).into_iter().collect()
    }
}

impl Calculus for Amyli {
    type Form = Form;
    type Type = Type;
    type Store = machine::Integers;

    const NONDETERMINISTIC: bool = false;

    fn options(program: &Program) -> &Options {
        &program.options
    }

    fn checked(program: &Program) -> Program {
        let mut program = program.clone();
        program.options.unchecked = false;
        program
    }

    fn role(form: &Form) -> Role {
        match form {
            Form::Var(x) => Role::Variable(*x),
            Form::Int(_) | Form::Bool(_) => Role::Constructor,
            Form::Error => Role::Error("DivisionByZero"),
            _ => Role::Operation,
        }
    }

    fn congruence(form: &Form, index: usize) -> Option<&'static str> {
        small_step::congruence(form, index).map(rules::Rule::name)
    }

    fn contract(program: &Program, redex: &Term, recorder: &mut Recorder<Self>) -> Reduction<Self> {
        small_step::contract(program, redex, recorder)
    }

    fn callee<'a>(program: &'a Program, redex: &Term) -> Option<&'a Rc<Function>> {
        if let Form::Call(f) = &redex.form { program.function(f.name) } else { None }
    }

    fn routines(program: &Program) -> impl Iterator<Item = &Rc<Function>> {
        program.functions.values()
    }

    fn routine(program: &Program, class: Option<Name>, name: Name) -> Result<Rc<Function>, Diagnostic> {
        if class.is_some() {
            return Err(
                Diagnostic::usage("Amyli has no classes").help(format!("name only the function: `{name}`"))
            );
        }
        program.function(name).cloned().ok_or_else(|| type_errors::unknown_function(program, &name.into()))
    }

    fn type_of(
        program: &Program,
        parameters: &[Parameter],
        term: &Term,
        recorder: &mut Recorder<Self>,
    ) -> (Option<Self::Type>, Vec<Diagnostic>) {
        let mut checker = Checker::new(program, parameters);
        checker.recorder = std::mem::take(recorder);
        let found = checker.check(term);
        *recorder = checker.recorder;
        (found, checker.faults)
    }

    fn named_type(_program: &Program, name: &Named) -> Result<Type, Diagnostic> {
        let unknown = || {
            Diagnostic::usage(format!("there is no type `{}`", name.name))
                .at(&name.span)
                .help("write `Int` or `Bool`")
        };
        match name.name.as_str() {
            "Int" => Ok(Type::Int),
            "Bool" | "Boolean" => Ok(Type::Bool),
            _ => Err(unknown()),
        }
    }

    fn ask(program: &Program, question: &Question, recorder: &mut Recorder<Self>) -> Option<Verdict> {
        typing::ask(program, question, recorder)
    }

    fn is_operator(form: &Form) -> bool {
        !form.symbol().is_empty()
    }

    fn is_condition(_program: &Program, ty: Type) -> bool {
        ty == Type::Bool
    }

    fn is_true(value: &Term) -> bool {
        value.form == Form::Bool(true)
    }
}

impl Declaration for Function {
    fn name(&self) -> &Named {
        &self.name
    }

    fn span(&self) -> &Span {
        &self.span
    }

    fn mentions(&self) -> Vec<Name> {
        self.body
            .subterms()
            .filter_map(|t| if let Form::Call(f) = &t.form { Some(f.name) } else { None })
            .collect()
    }
}
