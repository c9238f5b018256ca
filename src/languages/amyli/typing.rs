//! `Γ ⊢ t : τ`, and the typing of a whole program.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::ast::{Form, Function, Parameter, Term, Type};
use super::program::Program;
use super::{Amyli, type_errors as fault};
use crate::calculus::integer::{Integer, Operator, Precedence};
use crate::calculus::{Question, Recorder, Verdict};
use crate::languages::classes::duplicates;
use crate::languages::substitution::{Node, judgement};
use crate::syntax::{Diagnostic, Name, Named, Span, deep, sort};

/// `None` is the type of a term whose fault is already reported. It passes every test, so that errors do not cascade.
pub type Found = Option<Type>;

/// `base` without `remove` and with `add`, and what is wrong with `add`: each body must have its result type.
pub fn link(base: &Program, remove: &[Name], add: &[Rc<Function>]) -> (Program, Vec<Diagnostic>) {
    let mut program = base.clone();
    for name in remove {
        program.functions.remove_mut(name);
    }
    // Backwards, so that the first of two functions with one name is the one that counts.
    add.iter().rev().for_each(|function| program.functions.insert_mut(function.name.name, function.clone()));
    let mut faults = duplicates("program", "function", add.iter().map(|function| &function.name));
    for function in add {
        faults.extend(duplicates("program", "parameter", function.variables.iter().map(|x| &x.name)));
        faults.extend(body_faults(&program, function, &mut Recorder::default()));
    }
    sort(&mut faults);
    (program, faults)
}

fn body_faults(program: &Program, function: &Function, recorder: &mut Recorder<Amyli>) -> Vec<Diagnostic> {
    let mut checker = Checker::new(program, &function.variables);
    checker.recorder = std::mem::take(recorder);
    checker.recorder.begin();
    checker.expect(&function.body, function.result, |found| fault::body(function, found));
    *recorder = checker.recorder;
    recorder.conclude("program", |_| format!("{} OK", function.name.name).into());
    checker.faults
}

/// `Γ ⊢ f : τ` and `f OK`.
pub fn ask(program: &Program, question: &Question, recorder: &mut Recorder<Amyli>) -> Option<Verdict> {
    let words = question.words();
    let ([f] | [f, "OK"] | [f, ":", ..]) = words[..] else { return None };
    let (name, function) = (question.named(0), program.function(Name::new(f)));
    let is_hidden = question.context().iter().any(|(x, _)| x.name == name.name);
    Some(match function {
        _ if is_hidden || question.has_context() && function.is_none() => return None,
        None => recorder.refute("T-Var", format!("Γ ⊢ {f} : ?"), fault::unknown_function(program, &name)),
        Some(function) if words.get(1) == Some(&"OK") => {
            Ok(body_faults(program, function, recorder).into_iter().next())
        }
        Some(function) => {
            let ty = arrow_type(function.variables.iter().map(|x| x.ty), function.result);
            recorder.apply("T-Var", &[&format!("({f}, {ty}) ∈ Γ")], || format!("Γ ⊢ {f} : {ty}"));
            Ok(question.disputes("T-Var", 1, &ty))
        }
    })
}

/// `τ₁ × … × τₙ → τ₀`.
fn arrow_type(takes: impl Iterator<Item = Type>, gives: Type) -> String {
    let takes: Vec<String> = takes.map(|ty| ty.to_string()).collect();
    format!("{} → {gives}", if takes.is_empty() { "()".into() } else { takes.join(" × ") })
}

/// `Γ` is the functions of `program`, and then the parameters.
pub struct Checker<'a, 'r> {
    program: &'a Program,
    parameters: &'a [Parameter],
    pub faults: Vec<Diagnostic>,
    pub recorder: Recorder<'r, Amyli>,
    /// The names reported as unknown.
    unknown: FxHashSet<Name>,
}

impl<'a> Checker<'a, '_> {
    pub fn new(program: &'a Program, parameters: &'a [Parameter]) -> Self {
        Self {
            program,
            parameters,
            faults: Vec::new(),
            recorder: Recorder::default(),
            unknown: FxHashSet::default(),
        }
    }

    pub fn check(&mut self, t: &Term) -> Found {
        self.recorder.begin();
        let (rule, found) = deep(|| match (&t.form, t.parts()) {
            (Form::Int(_), _) => ("T-Const", Some(Type::Int)),
            (Form::Bool(_), _) => ("T-Const", Some(Type::Bool)),
            (Form::Var(x), _) => ("T-Var", self.var(*x, &t.span)),
            (Form::If, [b, t1, t2]) => ("T-If", self.conditional(b, t1, t2)),
            (Form::Call(f), ts) => ("T-Call", self.call(f, ts)),
            (Form::Prim(Operator::Eq | Operator::Ne), [t1, t2]) => ("T-Prim", self.equality(t, t1, t2)),
            (Form::Prim(op), _) if op.precedence() == Precedence::Order => {
                ("T-Prim", self.prim(t, Type::Int, Type::Bool))
            }
            (Form::Prim(_) | Form::Negate, _) => ("T-Prim", self.prim(t, Type::Int, Type::Int)),
            (Form::And | Form::Or | Form::Not, _) => ("T-Prim", self.prim(t, Type::Bool, Type::Bool)),
            _ => {
                // No option lets a program start from the end of a failed one.
                self.faults.push(fault::error(&t.span));
                ("T-Const", None)
            }
        });
        self.recorder.conclude(rule, |show| judgement(self.parameters, show(t), ":", found));
        self.recorder.claim().map_or(found, |claim| match &*claim.ty {
            "Integer" => Some(Type::Int),
            "Boolean" => Some(Type::Bool),
            _ => found,
        })
    }

    /// T-Var.
    fn var(&mut self, x: Name, span: &Span) -> Found {
        let parameter = self.parameter(x);
        if parameter.is_none() && self.unknown.insert(x) {
            self.report(fault::unknown_variable(self.program, self.parameters, x, span));
        }
        parameter
            .map(|parameter| parameter.ty)
            .inspect(|ty| self.recorder.given(|| format!("({x}, {ty}) ∈ Γ")))
    }

    /// T-If.
    fn conditional(&mut self, b: &Term, t1: &Term, t2: &Term) -> Found {
        self.expect(b, Type::Bool, |found| fault::condition((b, found)));
        match (self.check(t1), self.check(t2)) {
            (Some(first), Some(second)) if first != second => {
                self.report(fault::branches((t1, first), (t2, second)));
                None
            }
            (first, second) => first.or(second),
        }
    }

    /// T-Prim, for an operator whose operands all have one given type.
    fn prim(&mut self, t: &Term, takes: Type, gives: Type) -> Found {
        let is_negation = t.form == Form::Negate;
        self.has_type(
            t.form.symbol(),
            std::iter::repeat_n(takes, t.parts().len() + usize::from(is_negation)),
            gives,
        );
        if is_negation {
            // `-t` stands for `0 - t`.
            self.check(&Node::new(Form::Int(Integer::ZERO), Vec::new(), &t.span));
        }
        for operand in t.parts() {
            self.expect(operand, takes, |found| fault::operand(t, takes, gives, (operand, found)));
        }
        Some(gives)
    }

    /// T-Prim, for `==` and `!=`.
    fn equality(&mut self, t: &Term, t1: &Term, t2: &Term) -> Found {
        match (self.check(t1), self.check(t2)) {
            (Some(first), Some(second)) if first != second => {
                self.report(fault::incomparable(t, (t1, first), (t2, second)))
            }
            (Some(both), _) => self.has_type(t.form.symbol(), [both; 2].into_iter(), Type::Bool),
            _ => {}
        }
        Some(Type::Bool)
    }

    /// T-Call. A parameter hides the function of its name.
    fn call(&mut self, f: &Named, ts: &[Term]) -> Found {
        let hiding = self.parameter(f.name);
        let function = self.program.function(f.name).filter(|_| hiding.is_none());
        match (function, hiding) {
            (Some(function), _) if function.variables.len() == ts.len() => {
                self.has_type(
                    format_args!("Γ ⊢ {}", f.name),
                    function.variables.iter().map(|x| x.ty),
                    function.result,
                );
                for (t, x) in ts.iter().zip(&function.variables) {
                    self.expect(t, x.ty, |found| fault::argument(function, x, (t, found)));
                }
                return Some(function.result);
            }
            (Some(function), _) => self.report(fault::arity(function, f, ts.len())),
            (None, Some(parameter)) => self.report(fault::not_a_function(f, parameter)),
            (None, None) if self.unknown.insert(f.name) => {
                self.report(fault::unknown_function(self.program, f))
            }
            (None, None) => {}
        }
        for t in ts {
            self.check(t);
        }
        function.map(|function| function.result)
    }

    /// The premise `f : τ₁ × … × τₙ → τ₀`.
    fn has_type(&mut self, name: impl std::fmt::Display, takes: impl Iterator<Item = Type>, gives: Type) {
        self.recorder.given(|| format!("{name} : {}", arrow_type(takes, gives)));
    }

    fn parameter(&self, name: Name) -> Option<&'a Parameter> {
        self.parameters.iter().find(|parameter| parameter.name.name == name)
    }

    /// The premise `Γ ⊢ t : expected`.
    fn expect(&mut self, t: &Term, expected: Type, fault: impl FnOnce(Type) -> Diagnostic) {
        if let Some(found) = self.check(t).filter(|found| *found != expected) {
            self.report(fault(found));
        }
    }

    fn report(&mut self, fault: Diagnostic) {
        self.recorder.lacks(&fault);
        self.faults.push(fault.warning_if(self.program.options.unchecked));
    }
}
