//! `P ⊢ ⟨e, s⟩ ⇒ ⟨e′, s′⟩`: the slides' big steps, independent of the small ones.
//!
//! `self.premise(e, "R")?` evaluates `e`, and if that throws, ends by the propagation rule `R`.

use super::ast::Jinja;
use super::ast::{
    Addr, Binder, CLASS_CAST, Expr, FieldName, Kind, MethodKind, NULL_POINTER, OBJECT, OUT_OF_MEMORY, Term,
    Type, Value, binop,
};
use super::extensions::overflow::Overflow;
use super::heap::Heap;
use super::judgements::{list, mapping};
use super::program::Method;
use super::program::Program;
use super::small_step::{Locals, Update, rebind};
use super::stuck::{Premise, annotation, field_index};
use super::typing::type_of;
use crate::calculus::integer::{self, Operator, Undefined, too_large};
use crate::calculus::options::{Assign, limit, too_many_calls, too_many_steps};
use crate::calculus::{Claim, Ending, Recorder};
use crate::languages::jinja::ast::DIVISION_BY_ZERO;
use crate::syntax::parser::height_error;
use crate::syntax::{Diagnostic, Name, Span, deep};
use crate::text::{Style, Text, text};

/// How many unfinished rules there may be for each call that `--max-depth` allows. Each one holds memory.
const RULES_PER_CALL: usize = 6;

/// Every way not to yield a value.
pub enum Abrupt {
    Throw(Addr),
    Halt(Box<Halt>),
}

/// Why there is no derivation.
pub enum Halt {
    Stuck { rule: &'static str, premise: Premise, span: Span },
    Limit(Diagnostic),
    Outside(Ending),
}

pub type Evaluation<T = Value> = Result<T, Abrupt>;

/// Evaluates `term` in `(heap, locals)`. If no rule applies, the term stays as it was.
pub fn evaluate(
    program: &Program,
    term: &mut Term,
    (heap, locals): (&mut Heap, &mut Locals),
    recorder: &mut Recorder<Jinja>,
) -> Result<(), Halt> {
    let mut evaluator =
        Evaluator { program, heap, locals, recorder, rule: "", version: 0, calls: 0, nesting: 0, rules: 0 };
    *term = match evaluator.eval(term) {
        Ok(v) => Expr::val(v),
        Err(Abrupt::Throw(a)) => Expr::thrown(a),
        Err(Abrupt::Halt(halt)) => return Err(*halt),
    };
    Ok(())
}

pub struct Evaluator<'a, 'r> {
    pub program: &'a Program,
    pub heap: &'a mut Heap,
    locals: &'a mut Locals,
    pub recorder: &'a mut Recorder<'r, Jinja>,
    /// The rule that applies, given the premises so far.
    rule: &'static str,
    /// A derivation calls the heaps `h0`, `h1` and so on.
    pub version: usize,
    calls: usize,
    nesting: usize,
    /// The rules applied so far, which is what `--max-steps` counts here.
    rules: u64,
}

impl Evaluator<'_, '_> {
    fn eval(&mut self, e: &Term) -> Evaluation {
        self.check_limits(e)?;
        self.nesting += 1;
        let before = self.begin();
        let result = deep(|| match &e.kind {
            Kind::Val(v) => self.by("Val", Ok(v.clone())),
            Kind::New(class) => self.new_object(e, class.name),
            Kind::Cast(target, operand) => self.cast(e, target.ty, operand),
            Kind::BinOp(operator, e1, e2) => self.binary(e, *operator, e1, e2),
            Kind::Var(name) => self.var(e, *name),
            Kind::LAss(variable, value) => self.lass(variable.name, value),
            Kind::FAcc(object, field) => self.facc(e, object, field),
            Kind::FAss(object, field, value) => self.fass(e, object, field, value),
            Kind::Call(object, method, arguments) => self.call(e, object, method.name, arguments),
            Kind::Block(variable, body) => self.scoped(variable, None, body, "Block"),
            Kind::Seq(e1, e2) => self.premise(e1, "SeqThrow").and_then(|_| self.premise(e2, "Seq")),
            Kind::Cond(b, e1, e2) => match self.truth(b, "CondThrow", "CondT")? {
                true => self.premise(e1, "CondT"),
                false => self.premise(e2, "CondF"),
            },
            Kind::While(b, c) => self.while_loop(e, b, c),
            Kind::Throw(exception) => self.throw(e, exception),
            Kind::Try(e1, variable, e2) => self.try_catch(e1, variable, e2),
            Kind::Extension(form, es) => self.extension(e, form, es),
        });
        self.conclude(before, "⇒", |show| (show(e), shown(result.as_ref().map(|v| Style::Literal.of(v)))));
        self.nesting -= 1;
        self.recorder.claim().and_then(|claim| self.claimed(claim)).map_or(result, Ok)
    }

    /// Takes over a student's store, and gives their result. Their addresses are only labels, and are passed over.
    fn claimed(&mut self, claim: &Claim<Jinja>) -> Option<Value> {
        let value = |e: &Term| e.value().filter(|v| !matches!(v, Value::Addr(_))).cloned();
        self.locals.extend(claim.store.iter().filter_map(|(name, e)| Some((Name::new(name), value(e)?))));
        value(claim.value.as_ref()?)
    }

    fn new_object(&mut self, e: &Expr, name: Name) -> Evaluation {
        let class = self.program.class(name).ok_or_else(|| self.stuck("New", e, Premise::IsClass(name)))?;
        let Some(a) = self.heap.new_addr(class) else {
            self.given(|h| format!("new-Addr h{h} = None"));
            return self.by("NewFail", Err(Abrupt::Throw(OUT_OF_MEMORY)));
        };
        self.given(|h| format!("new-Addr h{h} = ⌊{a}⌋"));
        self.given(|_| format!("P ⊢ {name} has-fields FDTs"));
        self.given(|h| format!("h{} = h{h}({a} ↦ ({name}, init-fields FDTs))", h + 1));
        self.heap.allocate(self.program, class);
        self.version += 1;
        self.by("New", Ok(Value::Addr(a)))
    }

    fn cast(&mut self, e: &Expr, target: Type, operand: &Term) -> Evaluation {
        match self.premise(operand, "CastThrow")? {
            Value::Null => self.by("CastNull", Ok(Value::Null)),
            v @ (Value::Addr(_) | Value::Str(_)) if self.is_instance(&v, target) => self.by("Cast", Ok(v)),
            v @ (Value::Addr(_) | Value::Str(_)) => {
                self.heap.notes.failed_cast =
                    type_of(self.program, Some(self.heap), &v).map(|from| (from, target));
                self.by("CastFail", Err(Abrupt::Throw(CLASS_CAST)))
            }
            v => Err(self.stuck("Cast", e, Premise::IsReference(v))),
        }
    }

    fn binary(&mut self, e: &Expr, operator: Operator, e1: &Term, e2: &Term) -> Evaluation {
        let (v1, v2) = (self.premise(e1, "BinOpThrow1")?, self.premise(e2, "BinOpThrow2")?);
        match binop(operator, &v1, &v2, self.program.options.wraps()) {
            Some(Ok(v)) => {
                self.given(|_| format!("binop ({}, {v1}, {v2}) = ⌊{v}⌋", operator.symbol()));
                if let Some(overflow) = Overflow::of(operator, &v1, &v2, &v, &e.span) {
                    Update::Overflow(overflow).apply(self.program, self.heap);
                }
                self.by("BinOp", Ok(v))
            }
            Some(Err(Undefined::DivisionByZero)) => {
                self.given(|_| format!("{} ∈ {{/, %}}", operator.symbol()));
                self.premise(&Expr::throw_new(*DIVISION_BY_ZERO, &e.span), "DivZero")
            }
            Some(Err(Undefined::TooLarge)) => self.by("BinOp", Err(past(too_large().at(&e.span)))),
            None => Err(self.stuck("BinOp", e, Premise::Defined { operator, left: v1, right: v2 })),
        }
    }

    fn var(&mut self, e: &Expr, name: Name) -> Evaluation {
        let v =
            self.locals.get(&name).cloned().ok_or_else(|| self.stuck("Var", e, Premise::Assigned(name)))?;
        self.given(|_| format!("l {name} = ⌊{v}⌋"));
        self.by("Var", Ok(v))
    }

    fn lass(&mut self, name: Name, value: &Term) -> Evaluation {
        let v = self.premise(value, "LAssThrow")?;
        self.locals.insert(name, v.clone());
        self.assigned("LAss", v)
    }

    fn facc(&mut self, e: &Expr, object: &Term, field: &FieldName) -> Evaluation {
        let object = self.premise(object, "FAccThrow")?;
        let (a, index, owner) = self.locate(["FAcc", "FAccNull"], e, object, field)?;
        let v = self.heap.field(a, index);
        self.given(|_| format!("fs ({}, {owner}) = ⌊{v}⌋", field.name.name));
        Ok(v)
    }

    fn fass(&mut self, e: &Expr, object: &Term, field: &FieldName, value: &Term) -> Evaluation {
        let (object, v) = (self.premise(object, "FAssThrow1")?, self.premise(value, "FAssThrow2")?);
        let (a, index, owner) = self.locate(["FAss", "FAssNull"], e, object, field)?;
        let class = self.heap.class_of(a).name;
        self.given(|h| {
            format!("h{} = h{h}({a} ↦ ({class}, fs(({}, {owner}) ↦ {v})))", h + 1, field.name.name)
        });
        self.heap.set_field(a, index, &v);
        self.heap.collect(&[]);
        self.version += 1;
        self.assigned("FAss", v)
    }

    fn call(&mut self, e: &Expr, object: &Term, name: Name, arguments: &[Term]) -> Evaluation {
        let (object, mut vs) = (self.premise(object, "CallObjThrow")?, Vec::with_capacity(arguments.len()));
        let evaluated = self.list(arguments, &mut vs);
        self.by("CallParamsThrow", evaluated)?;
        if !matches!(object, Value::Str(_)) {
            self.address(["Call", "CallNull"], e, object.clone())?;
        }
        let class = self.type_of(&object).class().unwrap_or(*OBJECT);
        let method = self
            .program
            .sees_method(class, name)
            .filter(|method| !method.is(MethodKind::Static))
            .ok_or_else(|| self.stuck("Call", e, Premise::SeesMethod { class, method: name }))?;
        let (expected, given) = (method.declaration.parameters.len(), vs.len());
        if expected != given {
            return Err(self.stuck("Call", e, Premise::Arity { method: name, expected, given }));
        }
        self.given(|_| method.seen_from(class));
        self.given(|_| format!("|vs| = |pns| = {given}"));
        vs.insert(0, object);
        self.external(e, method, &vs).unwrap_or_else(|| self.body(e, method, vs, "Call"))
    }

    /// The body sees `this` and its parameters, and nothing of its caller.
    pub fn body(&mut self, e: &Expr, method: &Method, vs: Vec<Value>, rule: &'static str) -> Evaluation {
        if self.calls >= self.program.options.calls() {
            return self.by(rule, Err(past(too_many_calls(self.calls).at(&e.span))));
        }
        let own = method.variables.iter().map(|variable| variable.name.name).zip(vs);
        let callers = std::mem::replace(self.locals, own.collect());
        self.calls += 1;
        let result = self.premise(method.body(), rule);
        self.calls -= 1;
        *self.locals = callers;
        result
    }

    /// `⟨es, s⟩ [⇒] ⟨es′, s′⟩`, which adds the values to `vs`.
    pub fn list(&mut self, es: &[Term], vs: &mut Vec<Value>) -> Evaluation<()> {
        let (before, first) = (self.begin(), vs.len());
        let result = match es.split_first() {
            None => self.by("Nil", Ok(())),
            Some((e, rest)) => self.premise(e, "ConsThrow").and_then(|v| {
                vs.push(v);
                let rest = deep(|| self.list(rest, vs));
                self.by("Cons", rest)
            }),
        };
        self.conclude(before, "[⇒]", |show| {
            let values = vs[first..].iter().map(|v| Style::Literal.of(v));
            let thrown = result.as_ref().err().map(|abrupt| shown(Err(abrupt)));
            (
                list(es.iter().map(show)),
                list(values.chain(thrown).chain(es.iter().skip(vs.len() - first + 1).map(show))),
            )
        });
        result
    }

    fn while_loop(&mut self, e: &Term, b: &Term, c: &Term) -> Evaluation {
        while self.truth(b, "WhileCondThrow", "WhileT")? {
            self.premise(c, "WhileBodyThrow")?;
            // The last premise is the loop again. Only a derivation needs that to be a recursion.
            if self.recorder.is_on() {
                return self.premise(e, "WhileT");
            }
        }
        self.by("WhileF", Ok(Value::Unit))
    }

    fn throw(&mut self, e: &Expr, exception: &Term) -> Evaluation {
        match self.premise(exception, "ThrowThrow")? {
            Value::Str(_) => self.by("ThrowString", Err(Abrupt::Throw(CLASS_CAST))),
            v => Err(Abrupt::Throw(self.address(["Throw", "ThrowNull"], e, v)?)),
        }
    }

    fn try_catch(&mut self, e1: &Term, variable: &Binder, e2: &Term) -> Evaluation {
        match self.premise(e1, "Try") {
            Err(Abrupt::Throw(a)) => match self.is_instance(&Value::Addr(a), variable.ty) {
                true => self.scoped(variable, Some(Value::Addr(a)), e2, "TryCatch"),
                false => self.by("TryThrow", Err(Abrupt::Throw(a))),
            },
            result => result,
        }
    }

    // The premises that several rules share.

    pub fn premise(&mut self, e: &Term, rule: &'static str) -> Evaluation {
        let result = self.eval(e);
        // Where a premise has no derivation, nothing says whether it would have thrown.
        let is_open = matches!(result, Err(Abrupt::Halt(_))) && (rule.contains("Throw") || rule == "Try");
        self.by(if is_open { "?" } else { rule }, result)
    }

    /// `e` in `l(V := value)`, and then `V` as it was.
    fn scoped(
        &mut self,
        variable: &Binder,
        value: Option<Value>,
        e: &Term,
        rule: &'static str,
    ) -> Evaluation {
        let outer = rebind(self.locals, variable.name.name, value);
        let result = self.premise(e, rule);
        rebind(self.locals, variable.name.name, outer);
        result
    }

    fn truth(&mut self, b: &Term, if_thrown: &'static str, rule: &'static str) -> Evaluation<bool> {
        match self.premise(b, if_thrown)? {
            Value::Bool(holds) => Ok(holds),
            v => Err(self.stuck(rule, b, Premise::IsTruth(v))),
        }
    }

    /// The address that `v` must be for the first rule. By the second, `null` throws.
    fn address(&mut self, [rule, if_null]: [&'static str; 2], e: &Expr, v: Value) -> Evaluation<Addr> {
        match v {
            Value::Addr(a) => self.by(rule, Ok(a)),
            Value::Null => self.by(if_null, Err(Abrupt::Throw(NULL_POINTER))),
            v => Err(self.stuck(rule, e, Premise::IsReference(v))),
        }
    }

    /// The address of `object`, the index of `field` there, and its `D`.
    fn locate(
        &mut self,
        rules: [&'static str; 2],
        e: &Expr,
        object: Value,
        field: &FieldName,
    ) -> Evaluation<(Addr, usize, Name)> {
        let (name, owner) = annotation(field).map_err(|premise| self.stuck(rules[0], e, premise))?;
        let a = self.address(rules, e, object)?;
        self.type_of(&Value::Addr(a));
        let index = field_index(self.program, self.heap, a, name, owner)
            .map_err(|premise| self.stuck(rules[0], e, premise))?;
        Ok((a, index, owner))
    }

    fn type_of(&mut self, v: &Value) -> Type {
        let ty = type_of(self.program, Some(self.heap), v).unwrap_or(Type::Nothing);
        self.given(|h| {
            if let Value::Addr(a) = v {
                format!("h{h} {a} = ⌊({ty}, fs)⌋")
            } else {
                format!("typeof {v} = ⌊{ty}⌋")
            }
        });
        ty
    }

    fn is_instance(&mut self, v: &Value, target: Type) -> bool {
        let ty = self.type_of(v);
        let holds = self.program.widens(ty, target);
        self.given(|_| format!("{}P ⊢ {ty} ⪯* {target}", if holds { "" } else { "¬ " }));
        holds
    }

    fn assigned(&mut self, rule: &'static str, v: Value) -> Evaluation {
        self.by(rule, Ok(if self.program.options.assign == Assign::Value { v } else { Value::Unit }))
    }

    pub fn stuck(&mut self, rule: &'static str, e: &Expr, premise: Premise) -> Abrupt {
        self.recorder.given(|| Style::Bad.of(format!("✗ {premise}")));
        self.by(rule, Abrupt::Halt(Box::new(Halt::Stuck { rule, premise, span: e.span.clone() })))
    }

    fn check_limits(&mut self, e: &Expr) -> Evaluation<()> {
        let options = &self.program.options;
        let most_nesting = options.calls().max(100_000).saturating_mul(RULES_PER_CALL);
        self.rules += 1;
        self.heap.notes.world.clock += 1;
        let reached = match options.max_steps {
            // A derivation that has no more room need not be run to its end.
            _ if self.recorder.is_cut() => Some(too_many_steps(self.rules)),
            Some(most) if self.rules > most => Some(too_many_steps(most)),
            _ if self.nesting > most_nesting => {
                Some(limit(most_nesting, ("rule", " in progress"), "max-depth"))
            }
            _ if options.limits.height == Some(self.nesting) => {
                Some(height_error("derivation", self.nesting))
            }
            _ => options.crowded_by(integer::bytes_in_use()),
        };
        reached.map_or(Ok(()), |limit| Err(past(limit.at(&e.span))))
    }

    // What a derivation shows.

    pub fn by<T>(&mut self, rule: &'static str, result: T) -> T {
        self.rule = rule;
        result
    }

    /// A side condition, from the number of the present heap.
    fn given(&mut self, condition: impl FnOnce(usize) -> String) {
        self.recorder.given(|| condition(self.version));
    }

    fn begin(&mut self) -> Option<String> {
        self.recorder.keep(self.version, || self.heap.clone());
        self.recorder.begin();
        self.recorder.prepare(|| state(self.version, self.locals))
    }

    fn conclude(
        &mut self,
        before: Option<String>,
        arrow: &str,
        sides: impl FnOnce(&dyn Fn(&Term) -> Text) -> (Text, Text),
    ) {
        self.recorder.keep(self.version, || self.heap.clone());
        self.recorder.conclude(self.rule, |show| {
            let ((left, right), after) = (sides(show), state(self.version, self.locals));
            text![
                "⟨",
                left,
                ", ",
                before.unwrap_or_default(),
                "⟩ ",
                Style::Strong.of(arrow),
                " ⟨",
                right,
                ", ",
                after,
                "⟩"
            ]
        });
    }
}

fn state(version: usize, locals: &Locals) -> String {
    format!("(h{version}, {})", mapping("l", locals.len(), locals.iter()))
}

fn shown(result: Result<Text, &Abrupt>) -> Text {
    match result {
        Ok(value) => value,
        Err(Abrupt::Throw(a)) => text![Style::Keyword.of("throw "), Style::Literal.of(Value::Addr(*a))],
        Err(Abrupt::Halt(_)) => Style::Bad.of("?"),
    }
}

pub fn past(limit: Diagnostic) -> Abrupt {
    Abrupt::Halt(Box::new(Halt::Limit(limit)))
}
