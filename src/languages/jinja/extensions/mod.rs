//! What the slides do not have: arrays, static members, and strings with output. Each has a file with its typing and
//! its reductions.
//!
//! All of their forms evaluate their operands from left to right, and then take one step. So `steps` has the congruence
//! and propagation rules once for all of them, and 𝒜 and 𝒟 treat them as they treat a call.

mod arrays;
mod library;
mod notation;
pub mod rules;
mod statics;
mod steps;
mod strings;

use std::rc::Rc;

use super::ast::{Addr, Expr, Kind, Term, Type, TypeName, Value};
use super::explain::stuck::Premise;
use super::machine::heap::Heap;
use super::program::{Field, Method, Program};
use super::rules::Rule::{self, *};
use super::runtime_typing::{At, RuntimeChecker, Typing};
use super::small_step::NoStep;
use super::typing::{Checker, Environment, Found};
use crate::syntax::{Name, Named, Span};
pub use arrays::{NEGATIVE_SIZE, OUT_OF_BOUNDS, WRONG_STORE};
pub use library::{
    EXCEPTIONS, Library, MESSAGE, STRING, carrier, is_overload_of, is_throwable, numbered, overloads,
    through_super,
};
pub use notation::as_read;
pub use statics::{free_receivers, static_fields};
pub use strings::{Chars, built_in, given_message};

#[derive(Clone, PartialEq)]
pub enum Form {
    /// `new T[e]`.
    NewArray(TypeName),
    /// `e₁[e₂]`.
    AAcc,
    /// `e₁[e₂] := e₃`.
    AAss,
    /// `e.length`.
    ALength,
    /// `C.F`.
    SFAcc(Member),
    /// `C.F := e`.
    SFAss(Member),
    /// `C.M(es)`.
    SCall(Member),
    /// `e₁ + e₂`, where the checker has found a string.
    Join,
    /// `print(e)`.
    Print,
}

#[derive(Clone, PartialEq)]
pub struct Member {
    pub class: Named,
    pub name: Named,
}

/// What a step does, once the operands are values.
pub enum Effect {
    Value(Value),
    /// Throws a system exception.
    Raise(Addr),
    /// Steps to `throw new C`.
    ThrowNew(Name),
    Allocate(Type, usize),
    Write(Addr, usize, Value),
    WriteStatic(Field, Value),
    Print(String),
    Invoke(Rc<Method>),
}

/// The state in which a form is contracted.
pub struct Redex<'a> {
    pub program: &'a Program,
    pub heap: &'a Heap,
    /// The side conditions, if someone wants them.
    pub conditions: Option<Vec<String>>,
}

type Contraction = Result<(Rule, Effect), Box<NoStep>>;

impl Form {
    pub fn of(self, operands: impl IntoIterator<Item = Term>, span: &Span) -> Term {
        Expr::new(self.kind(operands), span)
    }

    pub fn kind(self, operands: impl IntoIterator<Item = Term>) -> Kind {
        Kind::Extension(self, operands.into_iter().collect())
    }

    /// For each operand: its congruence rule, and the rule for an exception there.
    pub fn positions(&self) -> &'static [(Rule, Rule)] {
        match self {
            Self::NewArray(_) => &[(NewArrayRed, NewArrayThrow)],
            Self::AAcc => &[(AAccRed1, AAccThrow1), (AAccRed2, AAccThrow2)],
            Self::AAss => &[(AAssRed1, AAssThrow1), (AAssRed2, AAssThrow2), (AAssRed3, AAssThrow3)],
            Self::ALength => &[(ALengthRed, ALengthThrow)],
            Self::SFAcc(_) => &[],
            Self::SFAss(_) => &[(SFAssRed, SFAssThrow)],
            Self::SCall(_) => &[(SCallParams, SCallThrowParams)],
            Self::Join => &[(BinOpRed1, BinOpThrow1), (BinOpRed2, BinOpThrow2)],
            Self::Print => &[(PrintRed, PrintThrow)],
        }
    }

    /// The rule by which it steps if nothing goes wrong, and its typing rule.
    pub fn rules(&self) -> (Rule, &'static str) {
        match self {
            Self::NewArray(_) => (RedNewArray, "WTNewArray"),
            Self::AAcc => (RedAAcc, "WTAAcc"),
            Self::AAss => (RedAAss, "WTAAss"),
            Self::ALength => (RedALength, "WTALength"),
            Self::SFAcc(_) => (RedSFAcc, "WTSFAcc"),
            Self::SFAss(_) => (RedSFAss, "WTSFAss"),
            Self::SCall(_) => (RedSCall, "WTSCall"),
            Self::Join => (RedBinOp, "WTJoin"),
            Self::Print => (RedPrint, "WTPrint"),
        }
    }

    /// The classes of the exceptions that it may make.
    pub fn exceptions(&self) -> &'static [&'static str] {
        match self {
            Self::NewArray(_) => &[NEGATIVE_SIZE],
            Self::AAcc => &[OUT_OF_BOUNDS],
            Self::AAss => &[OUT_OF_BOUNDS, WRONG_STORE],
            Self::ALength | Self::SFAcc(_) | Self::SFAss(_) | Self::SCall(_) | Self::Join | Self::Print => {
                &[]
            }
        }
    }

    pub fn member(&self) -> Option<&Member> {
        match self {
            Self::SFAcc(member) | Self::SFAss(member) | Self::SCall(member) => Some(member),
            Self::NewArray(_) | Self::AAcc | Self::AAss | Self::ALength | Self::Join | Self::Print => None,
        }
    }

    /// The class that it names.
    pub fn class(&self) -> Option<Name> {
        if let Self::NewArray(element) = self {
            element.ty.base()
        } else {
            self.member().map(|member| member.class.name)
        }
    }
}

impl<'a> Redex<'a> {
    pub fn new(program: &'a Program, heap: &'a Heap, notes_conditions: bool) -> Self {
        Self { program, heap, conditions: notes_conditions.then(Vec::new) }
    }

    /// The step of `form`, whose operands have the values `vs`.
    pub fn contract(&mut self, form: &Form, vs: &[Value]) -> Contraction {
        match form {
            Form::NewArray(element) => self.new_array(element.ty, &vs[0]),
            Form::AAcc => self.aacc(&vs[0], &vs[1]),
            Form::AAss => self.aass(&vs[0], &vs[1], &vs[2]),
            Form::ALength => self.alength(&vs[0]),
            Form::SFAcc(member) => self.sfacc(member),
            Form::SFAss(member) => self.sfass(member, &vs[0]),
            Form::SCall(member) => self.scall(member, vs.len()),
            Form::Join => self.join(&vs[0], &vs[1]),
            Form::Print => self.print(&vs[0]),
        }
    }

    fn given(&mut self, condition: impl FnOnce() -> String) {
        if let Some(conditions) = &mut self.conditions {
            conditions.push(condition());
        }
    }
}

fn stuck(rule: Rule, premise: Premise) -> Box<NoStep> {
    NoStep::Stuck(rule, premise).into()
}

impl Effect {
    pub fn apply(&self, program: &Program, heap: &mut Heap) {
        match self {
            Self::Allocate(element, length) => heap.allocate_array(program, *element, *length),
            Self::Write(a, index, v) => heap.set_cell(*a, *index, v),
            Self::WriteStatic(field, v) => heap.set_static(field, v),
            Self::Print(text) => heap.print(text),
            Self::Value(_) | Self::Raise(_) | Self::ThrowNew(_) | Self::Invoke(_) => {}
        }
    }

    /// The value of the form, if that is what it steps to. `heap` is the one before the step.
    pub fn value(&self, program: &Program, heap: &Heap) -> Option<Value> {
        match self {
            Self::Value(v) => Some(v.clone()),
            Self::Allocate(..) => Some(Value::Addr(heap.len())),
            Self::Write(_, _, v) | Self::WriteStatic(_, v)
                if program.options.assign == crate::calculus::options::Assign::Value =>
            {
                Some(v.clone())
            }
            Self::Write(..) | Self::WriteStatic(..) | Self::Print(_) => Some(Value::Unit),
            Self::Raise(_) | Self::ThrowNew(_) | Self::Invoke(_) => None,
        }
    }
}

impl Checker<'_, '_> {
    pub fn extension(&mut self, env: &Environment, form: &Form, es: &[Term]) -> (Kind, Found) {
        match form {
            Form::NewArray(element) => self.new_array(env, element, &es[0]),
            Form::AAcc | Form::AAss => self.cell(env, form, es),
            Form::ALength => {
                let (e, found) = self.check(env, &es[0]);
                self.element("WTALength", &es[0], found);
                (Form::ALength.kind([e]), Some(Type::Integer))
            }
            Form::SFAcc(member) => self.sfacc(member),
            Form::SFAss(member) => self.sfass(env, member, &es[0]),
            Form::SCall(member) => self.scall(env, member, es),
            Form::Join => {
                (Form::Join.kind(es.iter().map(|e| self.check(env, e).0)), Some(self.program.string()))
            }
            Form::Print => (Form::Print.kind([self.check(env, &es[0]).0]), Some(Type::Void)),
        }
    }
}

impl RuntimeChecker<'_, '_> {
    pub fn extension(&mut self, env: &Environment, at: &mut At, form: &Form, es: &[Term]) -> Typing {
        match form {
            Form::NewArray(element) => {
                self.exactly(at.by("WTrtNewArray"), env, &es[0], Type::Integer).and(Ok(element.ty.array()))
            }
            Form::AAcc => self.cell(env, at, ["WTrtAAcc", "WTrtAAccNT"], es),
            Form::AAss => self
                .cell(env, at, ["WTrtAAss", "WTrtAAssNT"], es)
                .and_then(|_| self.assignment(at, env, &es[2], None)),
            Form::ALength => {
                self.element(env, at, ["WTrtALength", "WTrtALengthNT"], &es[0]).and(Ok(Type::Integer))
            }
            Form::SFAcc(member) => self.static_field(at.by("WTrtSFAcc"), member),
            Form::SFAss(member) => self
                .static_field(at.by("WTrtSFAss"), member)
                .and_then(|ty| self.assignment(at, env, &es[0], Some(ty))),
            Form::SCall(member) => {
                self.call(at.by("WTrtSCall"), env, member.class.name, member.name.name, es)
            }
            Form::Join | Form::Print => {
                let (rule, ty) = if *form == Form::Join {
                    ("WTrtJoin", self.program.string())
                } else {
                    ("WTrtPrint", Type::Void)
                };
                at.by(rule);
                es.iter().try_for_each(|e| self.check(env, e).map(drop)).and(Ok(ty))
            }
        }
    }
}
