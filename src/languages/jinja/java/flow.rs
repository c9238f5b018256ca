//! Java's rules of definite assignment and reachability (chapters 16 and 14 of its specification). Unlike 𝒜 and 𝒟 they
//! know about jumps, constant conditions and short cuts, so they are applied before the translation loses those.

use std::mem::{replace, take};

use num_bigint::BigUint;

use super::ast::{Assignment, Expression, Form, Method, Statement, Stmt, Variable};
use super::constants;
use crate::calculus::integer::{Integer, Operator};
use crate::languages::jinja::ast::{Binder, Type, Value, binop};
use crate::syntax::{Map, Name, Named, Span, deep};

#[derive(Default)]
pub struct Findings {
    /// The reads of variables that may have no value.
    pub unassigned: Vec<Named>,
    pub unreachable: Vec<Span>,
    /// Whether the end of the body can be reached.
    pub completes: bool,
}

pub fn analyse(method: &Method, constants: &Map<Value>) -> Findings {
    let mut flow = Flow {
        constants: constants.clone(),
        now: State { is_reachable: true, ..State::default() },
        ..Flow::default()
    };
    let parameters = method.parameters.iter().chain(&method.strings).map(|parameter| parameter.name.name);
    parameters.for_each(|name| flow.scope.insert_mut(name, Local::Given));
    flow.statement(&method.body);
    Findings { completes: flow.now.is_reachable, ..flow.findings }
}

/// The value of `e`, if that follows from the `known` constants.
pub fn constant(e: &Expression, known: &Map<Value>) -> Option<Value> {
    Flow { constants: known.clone(), ..Flow::default() }.value(e)
}

/// What holds at a point. The default is what holds after a jump: nothing gets there, so nothing is unassigned.
#[derive(Clone, Default)]
struct State {
    /// One bit for each variable in scope.
    unassigned: BigUint,
    is_reachable: bool,
}

impl State {
    /// Where two paths meet.
    fn join(&mut self, other: State) {
        self.unassigned |= other.unassigned;
        self.is_reachable |= other.is_reachable;
    }
}

#[derive(Clone)]
enum Local {
    Bit(u64),
    /// A parameter, which always has a value.
    Given,
    /// A `final` variable that starts as a constant, which Java counts as one.
    Constant(Value),
}

#[derive(Default)]
struct Flow {
    now: State,
    scope: Map<Local>,
    /// Those of the class.
    constants: Map<Value>,
    bits: u64,
    /// What holds where the `break`s and `continue`s of the innermost loop lead.
    broken: State,
    continued: State,
    findings: Findings,
}

impl Flow {
    fn statement(&mut self, statement: &Statement) {
        deep(|| match &statement.form {
            Stmt::Declare(variable) => self.declare(variable),
            Stmt::Evaluate(e) => drop(self.value(e)),
            Stmt::Super(arguments) | Stmt::This(arguments) => self.values(arguments),
            Stmt::Block(statements) => self.scoped(|flow| flow.block(statements)),
            Stmt::If(test, then, otherwise) => {
                let (_, when_false) = self.test(test);
                self.statement(then);
                let first = replace(&mut self.now, when_false);
                otherwise.iter().for_each(|otherwise| self.statement(otherwise));
                self.now.join(first);
            }
            Stmt::While { test, body, update } => self.in_loop(|flow| {
                let exit = flow.loop_test(test);
                flow.turn(body);
                update.iter().for_each(|statement| flow.statement(statement));
                exit
            }),
            Stmt::Do(body, test) => self.in_loop(|flow| {
                flow.turn(body);
                flow.loop_test(test)
            }),
            Stmt::Each(binder, array, body) => self.in_loop(|flow| {
                flow.value(array);
                let exit = flow.now.clone();
                flow.scoped(|flow| {
                    flow.scope.insert_mut(binder.name.name, Local::Given);
                    flow.turn(body);
                });
                exit
            }),
            Stmt::Break => self.broken.join(take(&mut self.now)),
            Stmt::Continue => self.continued.join(take(&mut self.now)),
            Stmt::Return(None) => self.now = State::default(),
            Stmt::Return(Some(e)) | Stmt::Yield(e) | Stmt::Throw(e) => {
                self.value(e);
                self.now = State::default();
            }
            Stmt::Try(body, catches) => {
                let before = self.now.clone();
                self.statement(body);
                for catch in catches {
                    let earlier = replace(&mut self.now, before.clone());
                    self.scoped(|flow| {
                        flow.scope.insert_mut(catch.binder.name.name, Local::Given);
                        flow.statement(&catch.body);
                    });
                    self.now.join(earlier);
                }
            }
        });
    }

    fn block(&mut self, statements: &[Statement]) {
        let mut was_reachable = self.now.is_reachable;
        for statement in statements {
            if was_reachable && !self.now.is_reachable {
                self.findings.unreachable.push(statement.span.clone());
            }
            was_reachable = self.now.is_reachable;
            self.statement(statement);
        }
    }

    fn scoped(&mut self, analyse: impl FnOnce(&mut Self)) {
        let outer = (self.scope.clone(), self.bits);
        analyse(self);
        (self.scope, self.bits) = outer;
    }

    fn declare(&mut self, variable: &Variable) {
        let Binder { name: Named { name, .. }, ty, .. } = *variable.binder;
        self.scope.insert_mut(name, Local::Bit(self.bits));
        self.now.unassigned.set_bit(self.bits, true);
        self.bits += 1;
        let Some(value) = &variable.value else { return };
        let constant = self.value(value).filter(|_| variable.is_final && ty.class().is_none());
        self.assign(name);
        if let Some(constant) = constant {
            self.scope.insert_mut(name, Local::Constant(constant));
        }
    }

    fn assign(&mut self, name: Name) {
        if let Some(Local::Bit(bit)) = self.scope.get(&name) {
            self.now.unassigned.set_bit(*bit, false);
        }
    }

    /// `analyse` gives what holds when the loop's test fails.
    fn in_loop(&mut self, analyse: impl FnOnce(&mut Self) -> State) {
        let outer = (take(&mut self.broken), take(&mut self.continued));
        self.now = analyse(self);
        self.now.join(take(&mut self.broken));
        (self.broken, self.continued) = outer;
    }

    fn turn(&mut self, body: &Statement) {
        self.statement(body);
        self.now.join(take(&mut self.continued));
    }

    /// Only a loop's constant condition counts for reachability. An `if`'s does not.
    fn loop_test(&mut self, test: &Expression) -> State {
        let (constant, mut exit) = self.test(test);
        exit.is_reachable &= constant != Some(Value::Bool(true));
        exit
    }

    /// Goes on where `e` is true. Gives its value if that is constant, and what holds where it is false.
    fn test(&mut self, e: &Expression) -> (Option<Value>, State) {
        deep(|| match &*e.form {
            Form::Not(e) => {
                let (constant, when_false) = self.test(e);
                (constant.map(|v| Value::Bool(v == Value::Bool(false))), replace(&mut self.now, when_false))
            }
            Form::And(e1, e2) => {
                let ((c1, mut when_false), (c2, second)) = (self.test(e1), self.test(e2));
                when_false.join(second);
                (c1.zip(c2).map(|(v1, v2)| if v1 == Value::Bool(true) { v2 } else { v1 }), when_false)
            }
            Form::Or(e1, e2) => {
                let (c1, when_false) = self.test(e1);
                let first = replace(&mut self.now, when_false);
                let (c2, when_false) = self.test(e2);
                self.now.join(first);
                (c1.zip(c2).map(|(v1, v2)| if v1 == Value::Bool(true) { v1 } else { v2 }), when_false)
            }
            Form::Choice(test, e1, e2) => {
                let (constant, otherwise) = self.test(test);
                let (c1, mut when_false) = self.test(e1);
                let first = replace(&mut self.now, otherwise);
                let (c2, second) = self.test(e2);
                self.now.join(first);
                when_false.join(second);
                let chosen = |(v, (v1, v2))| if v == Value::Bool(true) { v1 } else { v2 };
                (constant.zip(c1.zip(c2)).map(chosen), when_false)
            }
            _ => {
                let (constant, mut when_false) = (self.value(e), self.now.clone());
                match constant {
                    Some(Value::Bool(true)) => when_false.unassigned = BigUint::ZERO,
                    Some(Value::Bool(false)) => self.now.unassigned = BigUint::ZERO,
                    _ => {}
                }
                (constant, when_false)
            }
        })
    }

    /// Goes past `e`, and gives its value if that is constant.
    fn value(&mut self, e: &Expression) -> Option<Value> {
        deep(|| match &*e.form {
            Form::Not(_) | Form::And(..) | Form::Or(..) | Form::Choice(..) => {
                let (constant, when_false) = self.test(e);
                self.now.join(when_false);
                constant
            }
            Form::Literal(v) => Some(v.clone()).filter(|v| *v != Value::Null),
            Form::Name(name) => self.read(*name, &e.span),
            Form::Posit(e) | Form::Cast(Type::Integer | Type::Boolean, _, e) => self.value(e),
            Form::Negate(e) => binop(Operator::Sub, &Value::Intg(Integer::ZERO), &self.value(e)?)?.ok(),
            Form::Binary(operator, e1, e2) => {
                let (v1, v2) = (self.value(e1), self.value(e2));
                constants::computed(*operator, &v1?, &v2?)
            }
            Form::Field(e, field)
                if let Form::Name(class) = *e.form
                    && !self.scope.contains_key(&class) =>
            {
                self.constants.get(&constants::qualified(class, field.name)).cloned()
            }
            Form::Field(e, _) | Form::Cast(_, _, e) | Form::InstanceOf(e, ..) => self.value(e).and(None),
            Form::Call(object, _, arguments) => {
                self.values([object].into_iter().chain(arguments));
                None
            }
            Form::Index(array, index) => {
                self.values([array, index]);
                None
            }
            Form::NewArray(_, es) | Form::Elements(_, es) => {
                self.values(es);
                None
            }
            Form::New(_, arguments) => {
                self.values(arguments.iter().flatten());
                None
            }
            Form::Assign(assignment) => {
                self.assignment(assignment);
                None
            }
            Form::This | Form::Super => None,
        })
    }

    fn values<'e>(&mut self, es: impl IntoIterator<Item = &'e Expression>) {
        es.into_iter().for_each(|e| drop(self.value(e)));
    }

    fn read(&mut self, name: Name, span: &Span) -> Option<Value> {
        match self
            .scope
            .get(&name)
            .cloned()
            .or_else(|| self.constants.get(&name).cloned().map(Local::Constant))?
        {
            Local::Constant(v) => return Some(v),
            Local::Bit(bit) if self.now.unassigned.bit(bit) => {
                self.findings.unassigned.push(Named { name, span: span.clone() });
            }
            Local::Bit(_) | Local::Given => {}
        }
        None
    }

    fn assignment(&mut self, Assignment { target, operator, value, .. }: &Assignment) {
        match (&*target.form, operator) {
            (Form::Name(name), None) => {
                self.value(value);
                self.assign(*name);
            }
            _ => self.values([target, value]),
        }
    }
}
