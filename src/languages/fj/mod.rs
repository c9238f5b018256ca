//! Featherweight Java: classes, methods and casts without assignment, after Igarashi, Pierce and Wadler.

mod ask;
mod ast;
mod describe;
mod exercises;
mod hints;
mod machine;
mod print;
pub mod program;
mod read;
mod rules;
mod small_step;
mod type_errors;
mod typing;
mod verify;
mod wellformed;

use std::rc::Rc;

use crate::calculus::Question;
use crate::calculus::Verdict;
use crate::calculus::options::Options;
use crate::calculus::{About, Declaration, Describe, Language, Member, Recorder, Unit, View};
use crate::languages::substitution::{Calculus, Machine, Reduction, Role, Scope};
use crate::syntax::{Diagnostic, Name, Named, Source, Span};
use crate::text::{Block, Printer};
use ast::{ClassDecl, Form, Method, Term, Variable};
use program::Program;
use typing::Checker;

/// FJ has no truth values. A breakpoint's condition holds if it gives an object of this class, as the prelude's do.
const TRUE: &str = "True";

pub struct Fj;

impl Language for Fj {
    type Declaration = ClassDecl;
    type Main = Term;
    type Program = Program;
    type Term = Term;
    type Scope = Scope<Self>;
    type Machine = Machine<Self>;
    type Heap = ();

    const ABOUT: &About = &About {
        name: "fj",
        title: "Featherweight Java",
        declares: "class",
        arrow: "→",
        syntax: read::SYNTAX,
        prelude: include_str!("../../../prelude/prelude.fj"),
        tour: include_str!("tour.fj"),
        rules: rules::RULES,
        aliases: rules::ALIASES,
        choices: &[],
        judgements: "`C <: D`, `fields(C)`, `mtype(m, C)`, `mbody(m, C)`, `C.m OK`, `C OK`, `CT OK`, `x: C |- e` or `e ->`",
    };

    fn read(source: &Rc<Source>, options: &Options) -> Result<Unit<Self>, Diagnostic> {
        read::read(source, options)
    }

    fn substitute(main: &Term, name: Name, value: &Term) -> Option<Term> {
        main.with(name, value)
    }

    fn empty(options: Options) -> Program {
        Program::new(options)
    }

    fn link(base: &Program, remove: &[Name], add: &[Rc<ClassDecl>]) -> (Program, Vec<Diagnostic>) {
        wellformed::link(base, remove, add)
    }

    fn print(_program: &Program, term: &Term, out: &mut Printer) {
        print::print(term, out);
    }
}

impl Describe for Fj {
    fn declares(program: &Program, name: Name) -> bool {
        program.class(name).is_some()
    }

    fn outline(program: &Program) -> Vec<(Name, Option<Name>)> {
        program.classes().map(|class| (class.name, class.superclass)).collect()
    }

    fn describe(view: &View<Self>, name: Name) -> Vec<Block> {
        view.program.class(name).map(|class| describe::class(view.program, class)).unwrap_or_default()
    }

    fn members(program: &Program, class: Name) -> Vec<Member> {
        program.class(class).into_iter().flat_map(|class| describe::members(class)).collect()
    }
}

impl Calculus for Fj {
    type Form = Form;
    type Type = Name;
    type Store = machine::Objects;

    const NONDETERMINISTIC: bool = true;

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
            Form::New(_) => Role::Constructor,
            _ => Role::Operation,
        }
    }

    fn congruence(form: &Form, index: usize) -> Option<&'static str> {
        small_step::congruence(form, index).map(rules::Rule::name)
    }

    fn contract(program: &Program, redex: &Term, recorder: &mut Recorder<Self>) -> Reduction<Self> {
        small_step::contract(program, redex, recorder)
    }

    fn callee<'a>(program: &'a Program, redex: &Term) -> Option<&'a Rc<Method>> {
        let (Form::Invk(m), Form::New(c)) = (&redex.form, &redex.parts().first()?.form) else { return None };
        program.method(m.name, c.name)
    }

    fn routines(program: &Program) -> impl Iterator<Item = &Rc<Method>> {
        program.classes().flat_map(|class| &class.declaration.methods)
    }

    fn routine(program: &Program, class: Option<Name>, name: Name) -> Result<Rc<Method>, Diagnostic> {
        let Some(class) = class else {
            let title = Self::routines(program).filter(|m| m.name.name == name).map(|m| m.title()).min();
            let error = Diagnostic::usage(format!("`{name}` is not a rule, a line or a `Class.method`"));
            return Err(
                error.prefer_help(title.map(|title| format!("name the method with its class: `{title}`")))
            );
        };
        let class = program
            .class(class)
            .ok_or_else(|| type_errors::unknown_class("", program, class, &Span::nowhere()))?;
        class.methods.get(&name).cloned().ok_or_else(|| type_errors::no_method(program, class, &name.into()))
    }

    fn type_of(
        program: &Program,
        variables: &[Variable],
        term: &Term,
        recorder: &mut Recorder<Self>,
    ) -> (Option<Self::Type>, Vec<Diagnostic>) {
        let mut checker = Checker::new(program, variables);
        checker.recorder = std::mem::take(recorder);
        let found = checker.check(term);
        *recorder = checker.recorder;
        (found, checker.faults)
    }

    fn named_type(program: &Program, name: &Named) -> Result<Name, Diagnostic> {
        ask::class(program, name).map(|class| class.name)
    }

    fn ask(program: &Program, question: &Question, recorder: &mut Recorder<Self>) -> Option<Verdict> {
        ask::ask(program, question, recorder)
    }

    fn class(ty: Name) -> Option<Name> {
        Some(ty)
    }

    fn is_condition(program: &Program, ty: Name) -> bool {
        program.is_subtype(Name::new(TRUE), ty)
    }

    fn is_true(value: &Term) -> bool {
        matches!(&value.form, Form::New(class) if class.name.as_str() == TRUE)
    }
}

impl Declaration for ClassDecl {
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
