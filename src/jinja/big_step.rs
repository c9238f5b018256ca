//! `P ⊢ ⟨e, s⟩ ⇒ ⟨e′, s′⟩`: the slides' big steps, independent of the small ones.
//!
//! `?` is a propagation rule: the comment on each form names them.

use super::ast::{Addr, Binder, CLASS_CAST, DIVISION_BY_ZERO, Expr, FieldName, Kind, NULL_POINTER};
use super::ast::{OUT_OF_MEMORY, Term, Value, binop};
use super::heap::Heap;
use super::literal::{Configuration, ending_of_final};
use super::program::Program;
use super::small_step::{Locals, rebind};
use super::stuck::{Premise, annotation, field_index};
use crate::calculus::Ending;
use crate::integer::{Operator, Undefined, too_large};
use crate::options::{Assign, limit, too_many_calls, too_many_steps};
use crate::syntax::{Name, deep};

/// How many unfinished rules there may be for each call that `--max-depth` allows. Each one holds memory.
const RULES_PER_CALL: usize = 6;

/// Every way not to yield a value.
enum Abrupt {
    Throw(Addr),
    /// No rule applies, or a limit was reached.
    Halt(Box<Ending>),
}

type Evaluation = Result<Value, Abrupt>;

/// Evaluates the term of `start`. If no rule applies, the term stays as it was.
pub fn evaluate(start: &mut Configuration) -> Ending {
    let Configuration { program, term, heap, locals, .. } = start;
    *term = match (Evaluator { program, heap, locals, calls: 0, nesting: 0, rules: 0 }).eval(term) {
        Ok(v) => Expr::val(v),
        Err(Abrupt::Throw(a)) => Expr::thrown(a),
        Err(Abrupt::Halt(ending)) => return *ending,
    };
    ending_of_final(heap, term)
}

struct Evaluator<'a> {
    program: &'a Program,
    heap: &'a mut Heap,
    locals: &'a mut Locals,
    calls: usize,
    nesting: usize,
    /// The rules applied so far, which is what `--max-steps` counts here.
    rules: u64,
}

impl Evaluator<'_> {
    fn eval(&mut self, e: &Expr) -> Evaluation {
        self.check_limits(e)?;
        self.nesting += 1;
        let result = deep(|| match &e.kind {
            Kind::Val(v) => Ok(v.clone()),
            Kind::New(class) => self.new_object(e, class.name),
            Kind::Cast(class, operand) => self.cast(e, class.name, operand),
            Kind::BinOp(operator, e1, e2) => self.binary(e, *operator, e1, e2),
            Kind::Var(name) => {
                self.locals.get(name).cloned().ok_or_else(|| stuck("Var", e, Premise::Assigned(*name)))
            }
            Kind::LAss(variable, value) => self.lass(variable.name, value),
            Kind::FAcc(object, field) => self.facc(e, object, field),
            Kind::FAss(object, field, value) => self.fass(e, object, field, value),
            Kind::Call(object, method, arguments) => self.call(e, object, method.name, arguments),
            Kind::Block(variable, body) => self.scoped(variable, None, body),
            Kind::Seq(e1, e2) => self.eval(e1).and_then(|_| self.eval(e2)),
            Kind::Cond(b, e1, e2) => {
                self.truth("CondT", b).and_then(|holds| self.eval(if holds { e1 } else { e2 }))
            }
            Kind::While(b, c) => self.while_loop(b, c),
            Kind::Throw(exception) => self.throw(e, exception),
            Kind::Try(e1, variable, e2) => self.try_catch(e1, variable, e2),
        });
        self.nesting -= 1;
        result
    }

    /// New, NewFail.
    fn new_object(&mut self, e: &Expr, name: Name) -> Evaluation {
        let class = self.program.class(name).ok_or_else(|| stuck("New", e, Premise::IsClass(name)))?;
        let a = self.heap.new_addr(class).ok_or(Abrupt::Throw(OUT_OF_MEMORY))?;
        self.heap.allocate(self.program, class);
        Ok(Value::Addr(a))
    }

    /// Cast, CastNull, CastFail, CastThrow.
    fn cast(&mut self, e: &Expr, class: Name, operand: &Expr) -> Evaluation {
        match self.eval(operand)? {
            Value::Addr(a) if !self.heap.class_of(a).is_subclass_of(class) => Err(Abrupt::Throw(CLASS_CAST)),
            v @ (Value::Addr(_) | Value::Null) => Ok(v),
            v => Err(stuck("Cast", e, Premise::IsReference(v))),
        }
    }

    /// BinOp, DivZero, BinOpThrow1, BinOpThrow2.
    fn binary(&mut self, e: &Expr, operator: Operator, e1: &Expr, e2: &Expr) -> Evaluation {
        let (v1, v2) = (self.eval(e1)?, self.eval(e2)?);
        match binop(operator, &v1, &v2) {
            Some(Ok(v)) => Ok(v),
            Some(Err(Undefined::DivisionByZero)) => self
                .new_object(e, *DIVISION_BY_ZERO)
                .and_then(|v| Err(Abrupt::Throw(address("DivZero", e, v)?))),
            Some(Err(Undefined::TooLarge)) => Err(halt(Ending::Limit(too_large().at(&e.span)))),
            None => Err(stuck("BinOp", e, Premise::Defined(operator, v1, v2))),
        }
    }

    /// LAss, LAssThrow.
    fn lass(&mut self, name: Name, value: &Expr) -> Evaluation {
        let v = self.eval(value)?;
        self.locals.insert(name, v.clone());
        Ok(self.assignment_yields(v))
    }

    /// FAcc, FAccNull, FAccThrow.
    fn facc(&mut self, e: &Expr, object: &Expr, field: &FieldName) -> Evaluation {
        let object = self.eval(object)?;
        let (a, index) = self.locate("FAcc", e, object, field)?;
        Ok(self.heap.field(a, index))
    }

    /// FAss, FAssNull, FAssThrow1, FAssThrow2.
    fn fass(&mut self, e: &Expr, object: &Expr, field: &FieldName, value: &Expr) -> Evaluation {
        let (object, v) = (self.eval(object)?, self.eval(value)?);
        let (a, index) = self.locate("FAss", e, object, field)?;
        self.heap.set_field(a, index, &v);
        self.heap.collect(&[]);
        Ok(self.assignment_yields(v))
    }

    /// Call, CallNull, CallObjThrow, CallParamsThrow; and for the arguments Nil, Cons, ConsThrow.
    fn call(&mut self, e: &Expr, object: &Expr, name: Name, arguments: &[Term]) -> Evaluation {
        let object = self.eval(object)?;
        let vs = arguments.iter().map(|argument| self.eval(argument)).collect::<Result<Vec<_>, _>>()?;
        let class = self.heap.class_of(address("Call", e, object.clone())?).name;
        let unseen = || stuck("Call", e, Premise::SeesMethod { class, method: name });
        let method = self.program.sees_method(class, name).ok_or_else(unseen)?;
        let (expected, given) = (method.declaration.parameters.len(), vs.len());
        if expected != given {
            return Err(stuck("Call", e, Premise::Arity { method: name, expected, given }));
        }
        if self.calls >= self.program.options.calls() {
            return Err(halt(Ending::Limit(too_many_calls(self.calls).at(&e.span))));
        }
        // The body sees `this` and its parameters, and nothing of its caller.
        let own =
            method.variables.iter().map(|variable| variable.name.name).zip([object].into_iter().chain(vs));
        let callers = std::mem::replace(self.locals, own.collect());
        self.calls += 1;
        let result = self.eval(method.body());
        self.calls -= 1;
        *self.locals = callers;
        result
    }

    /// WhileF, WhileT, WhileCondThrow, WhileBodyThrow.
    fn while_loop(&mut self, b: &Expr, c: &Expr) -> Evaluation {
        while self.truth("WhileT", b)? {
            self.eval(c)?;
        }
        Ok(Value::Unit)
    }

    /// Throw, ThrowNull, ThrowThrow.
    fn throw(&mut self, e: &Expr, exception: &Expr) -> Evaluation {
        Err(Abrupt::Throw(address("Throw", e, self.eval(exception)?)?))
    }

    /// Try, TryCatch, TryThrow.
    fn try_catch(&mut self, e1: &Expr, variable: &Binder, e2: &Expr) -> Evaluation {
        match self.eval(e1) {
            Err(Abrupt::Throw(a))
                if variable.ty.class().is_some_and(|c| self.heap.class_of(a).is_subclass_of(c)) =>
            {
                self.scoped(variable, Some(Value::Addr(a)), e2)
            }
            result => result,
        }
    }

    /// Block: `e` in `l(V := value)`, and then `V` as it was.
    fn scoped(&mut self, variable: &Binder, value: Option<Value>, e: &Expr) -> Evaluation {
        let outer = rebind(self.locals, variable.name.name, value);
        let result = self.eval(e);
        rebind(self.locals, variable.name.name, outer);
        result
    }

    /// The condition of CondT, CondF and CondThrow, or of a loop.
    fn truth(&mut self, rule: &'static str, b: &Expr) -> Result<bool, Abrupt> {
        match self.eval(b)? {
            Value::Bool(holds) => Ok(holds),
            v => Err(stuck(rule, b, Premise::IsTruth(v))),
        }
    }

    fn locate(
        &self,
        rule: &'static str,
        e: &Expr,
        object: Value,
        field: &FieldName,
    ) -> Result<(Addr, usize), Abrupt> {
        let fails = |premise| stuck(rule, e, premise);
        let (name, owner) = annotation(field).map_err(fails)?;
        let a = address(rule, e, object)?;
        Ok((a, field_index(self.program, self.heap, a, name, owner).map_err(fails)?))
    }

    fn assignment_yields(&self, v: Value) -> Value {
        if self.program.options.assign == Assign::Value { v } else { Value::Unit }
    }

    fn check_limits(&mut self, e: &Expr) -> Result<(), Abrupt> {
        let options = &self.program.options;
        let most_nesting = options.calls().max(100_000).saturating_mul(RULES_PER_CALL);
        self.rules += 1;
        let reached = match options.max_steps {
            Some(most) if self.rules > most => Some(too_many_steps(most)),
            _ if self.nesting > most_nesting => {
                Some(limit(most_nesting, ("rule", " in progress"), "max-depth"))
            }
            _ => self.heap.crowded(),
        };
        reached.map_or(Ok(()), |limit| Err(halt(Ending::Limit(limit.at(&e.span)))))
    }
}

/// The address that `v` must be. `null` throws.
fn address(rule: &'static str, e: &Expr, v: Value) -> Result<Addr, Abrupt> {
    match v {
        Value::Addr(a) => Ok(a),
        Value::Null => Err(Abrupt::Throw(NULL_POINTER)),
        v => Err(stuck(rule, e, Premise::IsReference(v))),
    }
}

fn stuck(rule: &'static str, e: &Expr, premise: Premise) -> Abrupt {
    halt(Ending::Stuck(premise.diagnostic(rule, &e.span)))
}

fn halt(ending: Ending) -> Abrupt {
    Abrupt::Halt(Box::new(ending))
}
