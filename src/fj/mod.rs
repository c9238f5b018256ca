//! Featherweight Java: classes, methods and casts without assignment, after Igarashi, Pierce and Wadler.

mod ast;
mod describe;
mod hints;
mod machine;
mod print;
pub mod program;
mod read;
mod rules;
mod small_step;
mod type_errors;
mod typing;
mod wellformed;

use std::rc::Rc;

use ast::{ClassDecl, Form, Method, Term, Variable};
use program::Program;
use typing::Checker;

use crate::calculus::{Checked, Declaration, Engine, Language, RuleCard, Unit};
use crate::options::Options;
use crate::render::{Block, Printer, Proof};
use crate::substitution::{Calculus, Machine, Reduction, Rewriter, Role, Scope};
use crate::syntax::parser::Syntax;
use crate::syntax::{Diagnostic, Name, Named, Source, Span};
use crate::view::{Recorder, View};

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

    const NAME: &str = "fj";
    const TITLE: &str = "Featherweight Java";
    const OPENER: &str = "class";
    const DECLARES: &str = "class";
    const SYNTAX: Syntax = read::SYNTAX;
    const PRELUDE: &str = include_str!("../../prelude/prelude.fj");
    const TOUR: &str = include_str!("tour.fj");
    const RULES: &[RuleCard] = rules::RULES;
    const RULE_ALIASES: &[(&str, &str)] = rules::ALIASES;

    fn read(source: &Rc<Source>, options: &Options) -> Result<Unit<Self>, Diagnostic> {
        read::read(source, options)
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

    fn print(_program: &Program, term: &Term, out: &mut Printer) {
        print::print(term, out);
    }

    fn literal(program: &Program, main: &Checked<Self>) -> Box<dyn Engine<Self>> {
        Box::new(Rewriter::new(program, main))
    }

    fn outline(program: &Program) -> Vec<(Name, Option<Name>)> {
        program.classes().map(|class| (class.name, class.superclass)).collect()
    }

    fn describe(view: &View<Self>, name: Name) -> Vec<Block> {
        view.program.class(name).map(|class| describe::class(view.program, class)).unwrap_or_default()
    }

    fn members(program: &Program, checked: &Checked<Self>) -> Vec<String> {
        let class = checked.static_type.as_ref().and_then(|ty| program.class(Name::new(&ty.to_string())));
        class.into_iter().flat_map(|class| describe::members(class)).collect()
    }
}

impl Calculus for Fj {
    type Form = Form;
    type Type = Name;
    type Store = machine::Objects;

    const ARROW: &str = "→";
    const NONDETERMINISTIC: bool = true;

    fn options(program: &Program) -> &Options {
        &program.options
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

    fn contract(program: &Program, redex: &Term, proof: &mut Proof) -> Reduction<Self> {
        small_step::contract(program, redex, proof)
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
