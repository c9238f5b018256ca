//! What the slides do not have: arrays, static members, strings with output, and Java's numbers. Each has a file with
//! its typing and its reductions.
//!
//! All of their forms evaluate their operands from left to right, and then take one step. So `steps` has the congruence
//! and propagation rules once for all of them, and 𝒜 and 𝒟 treat them as they treat a call.

mod arrays;
mod exceptions;
pub mod external;
mod library;
pub mod literals;
mod notation;
pub mod numbers;
pub mod overflow;
pub mod rules;
pub mod startup;
mod statics;
mod steps;
mod strings;

use std::rc::Rc;

use super::ast::{Addr, Expr, Jinja, Kind, Term, Type, TypeName, Value};
use super::program::{Field, Method, Program};
use super::rules::Rule::{self, *};
use super::runtime_typing::{At, RuntimeChecker, Typing};
use super::stuck::Premise;
use super::typing::{Checker, Environment, Found};
use crate::calculus::integer::Operator;
use crate::calculus::options::Assign;
use crate::calculus::{Ending, Recorder};
use crate::languages::jinja::heap::Heap;
use crate::syntax::{Diagnostic, Name, Named, Span};
pub use arrays::{NEGATIVE_SIZE, OUT_OF_BOUNDS, WRONG_STORE};
pub use exceptions::{CAUGHT, EXCEPTIONS, is_throwable, java_exception, java_name, uncaught};
pub use external::Native;
pub use library::{
    CLONE, Library, STRING, Shelf, hidden, is_overload_of, numbered, overloads, through_super,
};
pub use notation::as_read;
use numbers::Numeric;
pub use statics::{free_receivers, static_fields};
pub use strings::Chars;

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
    /// `e₁ + e₂`, where the checker has found a string. The result is a new string, unless it is one of Java's constants.
    Join { is_constant: bool },
    /// Java's `==` or `!=` on what may be strings, which compares their identities. It is written as Jinja's is.
    Same { operator: Operator },
    /// `Cast T e`, from one type of numbers to another.
    Convert(Numeric),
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
    /// Steps to `throw new C`, and notes Java's message for that.
    ThrowNew {
        class: Name,
        message: String,
    },
    Allocate {
        element: Type,
        length: usize,
    },
    /// Allocates a copy of an array.
    Clone {
        array: Addr,
    },
    Write {
        array: Addr,
        index: usize,
        value: Value,
    },
    /// The same for a row of cells, by a built-in method that yields `unit`.
    WriteCells {
        array: Addr,
        start: usize,
        values: Vec<Value>,
    },
    WriteStatic {
        field: Field,
        value: Value,
    },
    /// `half` is the first half of a surrogate pair, which waits for the next print.
    Print {
        text: String,
        is_error: bool,
        half: Option<u16>,
    },
    /// Steps to the next `line` of input, which has so many `bytes` there.
    ReadLine {
        line: Value,
        bytes: usize,
    },
    DrawSeed(Value),
    Invoke(Rc<Method>),
    /// A handler takes over the `exception`, or a copy if that is a preallocated one, and gives it the `message`.
    Catch {
        exception: Addr,
        is_copied: bool,
        message: Option<String>,
    },
    /// For an engine that knows the calls in progress, to remember them.
    NoteCalls {
        exception: Addr,
    },
    /// Prints a `heading` to standard error, and such an engine the calls that are not those of the `outer` exception.
    Report {
        heading: String,
        exception: Addr,
        outer: Option<Addr>,
    },
}

/// The state in which a form is contracted.
pub struct Redex<'a, 'r> {
    pub program: &'a Program,
    pub heap: &'a Heap,
    /// Gets the side conditions.
    pub recorder: &'a mut Recorder<'r, Jinja>,
}

/// Why a form whose operands are values takes no step.
pub enum Blocked {
    Stuck {
        rule: Rule,
        premise: Premise,
    },
    Limit(Diagnostic),
    /// The run exits, waits for input, or has read too much.
    Outside(Ending),
}

pub type Contraction = Result<(Rule, Effect), Box<Blocked>>;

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
            Self::Join { .. } | Self::Same { .. } => &[(BinOpRed1, BinOpThrow1), (BinOpRed2, BinOpThrow2)],
            Self::Convert(_) => &[(CastRed, CastThrow)],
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
            Self::Join { .. } => (RedBinOp, "WTJoin"),
            Self::Same { .. } => (RedBinOp, "WTBinOpEq"),
            Self::Convert(_) => (RedConvert, "WTConvert"),
            Self::Print => (RedPrint, "WTPrint"),
        }
    }

    /// The classes of the exceptions that it may make.
    pub fn exceptions(&self) -> &'static [&'static str] {
        match self {
            Self::NewArray(_) => &[NEGATIVE_SIZE],
            Self::AAcc => &[OUT_OF_BOUNDS],
            Self::AAss => &[OUT_OF_BOUNDS, WRONG_STORE],
            _ => &[],
        }
    }

    pub fn member(&self) -> Option<&Member> {
        match self {
            Self::SFAcc(member) | Self::SFAss(member) | Self::SCall(member) => Some(member),
            _ => None,
        }
    }

    /// The type of a form that takes operands of any type.
    fn result(&self, program: &Program) -> Type {
        match self {
            Self::Join { .. } => program.string(),
            Self::Same { .. } => Type::Boolean,
            _ => Type::Void,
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

impl Redex<'_, '_> {
    /// The step of `form`, whose operands have the values `vs`.
    pub fn contract(&mut self, form: &Form, vs: &[Value]) -> Contraction {
        match form {
            Form::NewArray(element) => self.new_array(element.ty, &vs[0]),
            Form::AAcc => self.aacc(&vs[0], &vs[1]),
            Form::AAss => self.aass(&vs[0], &vs[1], &vs[2]),
            Form::ALength => self.alength(&vs[0]),
            Form::SFAcc(member) => self.sfacc(member),
            Form::SFAss(member) => self.sfass(member, &vs[0]),
            Form::SCall(member) => self.scall(member, vs),
            Form::Join { is_constant } => self.join(&vs[0], &vs[1], *is_constant),
            Form::Same { operator } => self.same(*operator, &vs[0], &vs[1]),
            Form::Convert(to) => self.convert(*to, &vs[0]),
            Form::Print => self.print(&vs[0]),
        }
    }
}

fn stuck(rule: Rule, premise: Premise) -> Box<Blocked> {
    Blocked::Stuck { rule, premise }.into()
}

impl Effect {
    pub fn apply(&self, program: &Program, heap: &mut Heap) {
        match self {
            Self::ThrowNew { message, .. } => heap.notes.failed_access = Some(message.as_str().into()),
            Self::Allocate { element, length } => heap.allocate_array(program, *element, *length),
            Self::Clone { array } => heap.clone_array(*array),
            Self::Write { array, index, value } => heap.set_cell(*array, *index, value),
            Self::WriteStatic { field, value } => heap.set_static(field, value),
            Self::WriteCells { array, start, values } => {
                (*start..).zip(values).for_each(|(index, v)| heap.set_cell(*array, index, v))
            }
            Self::Print { text, is_error, half } => {
                if *is_error {
                    heap.complain(text)
                } else {
                    heap.print(text)
                }
                heap.notes.half = *half;
            }
            Self::ReadLine { bytes, .. } => heap.notes.world.pass_line(*bytes),
            Self::DrawSeed(_) => heap.notes.world.draws += 1,
            Self::Report { heading, .. } => heap.complain(heading),
            Self::Catch { exception, is_copied, message } => {
                let own = if *is_copied { heap.len() } else { *exception };
                if *is_copied {
                    heap.allocate(program, &heap.class_of(*exception).clone());
                }
                message
                    .iter()
                    .for_each(|text| heap.set_field(own, exceptions::MESSAGE, &Value::string(text.as_str())));
            }
            Self::Value(_) | Self::Raise(_) | Self::Invoke(_) | Self::NoteCalls { .. } => {}
        }
    }

    /// The value of the form, if that is what it steps to. `heap` is the one before the step.
    pub fn value(&self, program: &Program, heap: &Heap) -> Value {
        match self {
            Self::Value(v) | Self::ReadLine { line: v, .. } | Self::DrawSeed(v) => v.clone(),
            Self::Allocate { .. } | Self::Clone { .. } | Self::Catch { is_copied: true, .. } => {
                Value::Addr(heap.len())
            }
            Self::Catch { exception, .. } => Value::Addr(*exception),
            Self::Write { value, .. } | Self::WriteStatic { value, .. }
                if program.options.assign == Assign::Value =>
            {
                value.clone()
            }
            _ => Value::Unit,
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
            Form::Convert(to) => {
                let operand = self.check(env, &es[0]);
                self.convert(*to, &es[0], operand)
            }
            Form::Join { .. } | Form::Same { .. } | Form::Print => {
                (form.clone().kind(es.iter().map(|e| self.check(env, e).0)), Some(form.result(self.program)))
            }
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
            Form::Convert(to) => self.number(at.by("WTrtConvert"), env, &es[0]).and(Ok(to.ty().of_values())),
            Form::Join { .. } | Form::Same { .. } | Form::Print => {
                at.by(match form {
                    Form::Join { .. } => "WTrtJoin",
                    Form::Same { .. } => "WTrtBinOpEq",
                    _ => "WTrtPrint",
                });
                es.iter().try_for_each(|e| self.check(env, e).map(drop)).and(Ok(form.result(self.program)))
            }
        }
    }
}
