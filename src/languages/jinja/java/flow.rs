//! Java's rules of definite assignment, reachability and checked exceptions (chapters 16, 14 and 11 of its
//! specification). Unlike 𝒜 and 𝒟 they know about jumps, constant conditions and short cuts.

use std::mem::{replace, take};
use std::rc::Rc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::items::{Field, Method, Table};
use super::typed::{
    Body, Catch, Class, Construction, Expression, Form, Jump, Local, Place, Statement, Stmt, Switch, Target,
};
use super::types::Type;
use super::{errors, warnings};
use crate::languages::jinja::ast::Value;
use crate::syntax::{Diagnostic, Name, Named, Span, deep};

pub fn class(table: &Table, class: &mut Class, faults: &mut Vec<Diagnostic>) {
    let Class { item, source, methods, constructors, initialisers } = class;
    let is_blank =
        |field: &&Rc<Field>| field.modifiers.is_final && source.fields[field.index].value.is_none();
    let blanks = |is_static| {
        item.own_fields.iter().filter(is_blank).filter(move |field| field.modifiers.is_static == is_static)
    };
    let is_whole = source.faults.is_empty() && !source.is_stylised;

    for method in methods.iter_mut() {
        let modifiers = method.item.modifiers;
        if modifiers.is_abstract || modifiers.is_native && method.body.statements.is_empty() {
            continue;
        }
        let mut flow = Flow::new(table, Vec::new(), faults);
        flow.body(&mut method.body);
        if flow.now.is_reachable && method.item.result != Type::Void {
            flow.report(errors::missing_return(&method.item, &method.body.span));
        }
        flow.mind_thrown(&method.item.throws);
    }

    let mut statics = Flow::new(table, blanks(true).filter(|_| is_whole).cloned().collect(), faults);
    initialisers.iter_mut().filter(|own| own.is_static).for_each(|own| statics.body(&mut own.body));
    statics.mind_blanks(None);
    statics.mind_thrown(&[]);

    let mut flow = Flow::new(table, blanks(false).filter(|_| is_whole).cloned().collect(), faults);
    initialisers.iter_mut().filter(|own| !own.is_static).for_each(|own| flow.body(&mut own.body));
    let (initialised, thrown) = (flow.now.clone(), take(&mut flow.thrown));
    for constructor in constructors {
        flow.now = State { is_reachable: true, ..State::default() };
        constructor.call.iter().for_each(|call| flow.construction(call));
        if constructor.delegates {
            flow.now.assigned = (BigUint::from(1u8) << flow.blanks.len()) - 1u8;
        } else {
            flow.now = initialised.clone();
            flow.thrown.extend(thrown.iter().cloned());
        }
        flow.body(&mut constructor.body);
        flow.arrive(|jump| jump == Jump::Return);
        flow.mind_blanks(constructor.is_written.then_some(&constructor.body.span));
        flow.mind_thrown(&constructor.item.throws);
    }
}

/// What holds at a point, with one bit for each variable. The default is what holds after a jump: nothing gets there.
#[derive(Clone, Default)]
struct State {
    /// Those that may have no value.
    unassigned: BigUint,
    /// The final ones that may have a value.
    assigned: BigUint,
    is_reachable: bool,
}

impl State {
    /// Where two paths meet.
    fn join(&mut self, other: Self) {
        self.unassigned |= other.unassigned;
        self.assigned |= other.assigned;
        self.is_reachable |= other.is_reachable;
    }

    /// On the way that a constant condition never goes.
    fn vacuous(&self) -> Self {
        Self { is_reachable: self.is_reachable, ..Self::default() }
    }
}

struct Flow<'a> {
    table: &'a Table<'a>,
    faults: &'a mut Vec<Diagnostic>,
    now: State,
    /// The final fields that this code has to assign. They have the first bits, and the local variables the others.
    blanks: Vec<Rc<Field>>,
    /// The jumps that are under way, with what holds when each arrives.
    jumps: Vec<(Jump, State)>,
    /// The checked exceptions that nothing has caught yet.
    thrown: Vec<(Type, Span)>,
    /// What `throw e` can throw, for the variable of a `catch` that is never assigned.
    caught: FxHashMap<*const Local, Vec<Type>>,
    /// Each assignment so far to a final variable, with its bit and its declaration.
    finals: Vec<(u64, Span, Span)>,
    /// The variables that were read without a value.
    unassigned: Vec<Name>,
}

impl<'a> Flow<'a> {
    fn new(table: &'a Table, blanks: Vec<Rc<Field>>, faults: &'a mut Vec<Diagnostic>) -> Self {
        let now = State {
            unassigned: (BigUint::from(1u8) << blanks.len()) - 1u8,
            is_reachable: true,
            ..State::default()
        };
        let (jumps, thrown, caught, finals, unassigned) = Default::default();
        Self { table, faults, now, blanks, jumps, thrown, caught, finals, unassigned }
    }

    fn report(&mut self, fault: Diagnostic) {
        self.faults.push(fault.warning_if(self.table.program.options.unchecked));
    }

    fn body(&mut self, body: &mut Body) {
        body.parameters.iter().for_each(|parameter| self.declare(parameter, true));
        self.block(&body.statements);
        body.unassigned = take(&mut self.unassigned);
    }

    /// At the end of a `constructor`, or of the initialisers.
    fn mind_blanks(&mut self, constructor: Option<&Span>) {
        let mut left = self.blanks.iter().enumerate().filter(|(bit, _)| self.now.unassigned.bit(*bit as u64));
        self.faults.extend(left.next().map(|(_, field)| warnings::never_assigned(&field.name, constructor)));
    }

    fn mind_thrown(&mut self, declared: &[Type]) {
        let is_declared = |ty: Type| declared.iter().any(|own| self.table.is_subtype(ty, *own));
        let first = take(&mut self.thrown).into_iter().find(|(ty, _)| !is_declared(*ty));
        let warning = first.map(|(ty, span)| warnings::unreported(&span, ty));
        // An initialiser is part of each constructor.
        let is_new = |warning: &Diagnostic| self.faults.last().is_none_or(|last| last.span != warning.span);
        let warning = warning.filter(is_new);
        self.faults.extend(warning);
    }

    // Statements.

    fn block(&mut self, statements: &[Statement]) {
        let mut was_reachable = self.now.is_reachable;
        for statement in statements {
            if was_reachable && !self.now.is_reachable {
                self.faults.push(warnings::unreachable(&statement.span));
            }
            was_reachable = self.now.is_reachable;
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &Statement) {
        deep(|| match &statement.form {
            Stmt::Declare { local, value } => {
                self.declare(local, false);
                value.iter().for_each(|value| self.value(value));
                self.declare(local, value.is_some());
            }
            Stmt::Evaluate(e) | Stmt::Yield(e) => self.value(e),
            Stmt::Switch(switch) => self.switch(switch),
            // It may not run at all, so nothing counts as assigned by it.
            Stmt::Assert { test, error, .. } => {
                let before = self.now.clone();
                let when_false = self.test(test);
                let when_true = replace(&mut self.now, when_false);
                self.value(error);
                self.now = before;
                self.now.join(when_true);
            }
            Stmt::Block(statements) => self.block(statements),
            Stmt::If { test, then, otherwise } => {
                let when_false = self.test(test);
                self.statement(then);
                let first = replace(&mut self.now, when_false);
                otherwise.iter().for_each(|otherwise| self.statement(otherwise));
                self.now.join(first);
            }
            Stmt::While { id, test, body, update } => self.repeat(*id, &statement.span, |flow| {
                let exit = flow.loop_test(test);
                if test.constant == Some(Value::Bool(false)) && take(&mut flow.now.is_reachable) {
                    flow.faults.push(warnings::unreachable(&body.span));
                }
                flow.turn(*id, body);
                update.iter().for_each(|statement| flow.statement(statement));
                exit
            }),
            Stmt::Do { id, body, test } => self.repeat(*id, &statement.span, |flow| {
                flow.turn(*id, body);
                flow.loop_test(test)
            }),
            Stmt::Each { id, local, array, body, .. } => {
                self.value(array);
                self.repeat(*id, &statement.span, |flow| {
                    let exit = flow.now.clone();
                    flow.declare(local, true);
                    flow.turn(*id, body);
                    exit
                });
            }
            Stmt::Labelled { id, body } => {
                self.statement(body);
                self.arrive(|jump| jump.target() == Some(*id));
            }
            Stmt::Jump(jump) => self.leave(*jump),
            Stmt::Return(value) => {
                value.iter().for_each(|value| self.value(value));
                self.leave(Jump::Return);
            }
            Stmt::Throw(e) => {
                self.value(e);
                let precise = match &*e.form {
                    Form::Read(Place::Local { local, .. }) => self.caught.get(&Rc::as_ptr(local)).cloned(),
                    _ => None,
                };
                self.throws(&precise.unwrap_or_else(|| vec![e.ty]), &statement.span);
                self.now = State::default();
            }
            Stmt::Try { body, catches } => self.attempt(body, catches),
            Stmt::Finally { body, finally } => self.finally(body, finally),
        });
    }

    fn switch(&mut self, Switch { id, selector, cases, yields, .. }: &Switch) {
        self.value(selector);
        let mut entry = take(&mut self.now);
        for (index, case) in cases.iter().enumerate() {
            self.now.join(entry.clone());
            self.block(&case.statements);
            for statement in &case.statements {
                if let Stmt::Declare { local, .. } = &statement.form {
                    entry.unassigned.set_bit((self.blanks.len() + local.slot) as u64, entry.is_reachable);
                }
            }
            if case.is_rule || index + 1 == cases.len() {
                self.faults
                    .extend((*yields && self.now.is_reachable).then(|| errors::yields_nothing(&case.span)));
                self.leave(Jump::Break { target: *id, label: None });
            }
        }
        if cases.iter().all(|case| case.test.is_some()) && !yields {
            self.now.join(entry);
        }
        self.arrive(|jump| jump.target() == Some(*id));
    }

    fn leave(&mut self, jump: Jump) {
        let state = take(&mut self.now);
        self.jumps.push((jump, state));
    }

    /// Lets the jumps that lead `here` arrive.
    fn arrive(&mut self, here: impl Fn(Jump) -> bool) {
        // Merging the jumps that go further keeps the list as short as the nesting.
        let mut further = Vec::<(Jump, State)>::new();
        for (jump, state) in take(&mut self.jumps) {
            match further.iter_mut().find(|(other, _)| *other == jump) {
                _ if here(jump) => self.now.join(state),
                Some((_, known)) => known.join(state),
                None => further.push((jump, state)),
            }
        }
        self.jumps = further;
    }

    /// `analyse` goes through one turn, and gives what holds when the loop's test fails.
    fn repeat(&mut self, id: Target, whole: &Span, analyse: impl FnOnce(&mut Self) -> State) {
        let earlier = self.finals.len();
        let exit = analyse(self);
        let again = replace(&mut self.now, exit);
        let comes_again =
            |(bit, _, declared): &&(u64, Span, Span)| again.assigned.bit(*bit) && !whole.contains(declared);
        let repeated = self.finals[earlier..].iter().find(comes_again);
        self.faults.extend(repeated.map(|(_, span, declared)| warnings::assigned_again(span, declared)));
        self.arrive(|jump| jump.target() == Some(id));
    }

    fn turn(&mut self, id: Target, body: &Statement) {
        self.statement(body);
        self.arrive(|jump| matches!(jump, Jump::Continue { target, .. } if target == id));
    }

    /// Only a loop's constant condition counts for reachability. An `if`'s does not.
    fn loop_test(&mut self, test: &Expression) -> State {
        let mut exit = self.test(test);
        exit.is_reachable &= test.constant != Some(Value::Bool(true));
        exit
    }

    /// What holds wherever an exception leaves the code since `finals` had this length, which started in `before`.
    fn interrupted(&self, mut before: State, earlier: usize) -> State {
        self.finals[earlier..].iter().for_each(|(bit, ..)| before.assigned.set_bit(*bit, true));
        before
    }

    fn attempt(&mut self, body: &Statement, catches: &[Catch]) {
        let (before, earlier, outer) = (self.now.clone(), self.finals.len(), take(&mut self.thrown));
        self.statement(body);
        let (before, mut thrown) = (self.interrupted(before, earlier), replace(&mut self.thrown, outer));
        let (table, all): (_, Vec<Type>) = (self.table, thrown.iter().map(|(ty, _)| *ty).collect());
        for Catch { local, classes, body } in catches {
            let mut caught = Vec::new();
            for (class, span) in classes {
                let is_related = |ty: &Type| table.larger(*ty, *class).is_some();
                let is_specific =
                    table.is_checked(*class) && !table.is_subtype(table.of_library("Exception"), *class);
                if is_specific && !all.iter().any(is_related) {
                    self.faults.push(warnings::never_thrown(span));
                }
                let narrowed =
                    |(ty, _): &(Type, Span)| if table.is_subtype(*ty, *class) { *ty } else { *class };
                caught.extend(thrown.iter().filter(|(ty, _)| is_related(ty)).map(narrowed));
                thrown.retain(|(ty, _)| !table.is_subtype(*ty, *class));
            }
            if !local.is_reassigned.get() {
                self.caught.insert(Rc::as_ptr(local), caught);
            }
            let others = replace(&mut self.now, before.clone());
            self.declare(local, true);
            self.statement(body);
            self.now.join(others);
        }
        self.thrown.extend(thrown);
    }

    fn finally(&mut self, body: &Statement, finally: &Statement) {
        let (before, earlier) = (self.now.clone(), self.finals.len());
        let outer = (take(&mut self.jumps), take(&mut self.thrown));
        self.statement(body);
        let (jumps, thrown) = (replace(&mut self.jumps, outer.0), replace(&mut self.thrown, outer.1));
        let before = self.interrupted(before, earlier);
        let completed = replace(&mut self.now, before);
        self.statement(finally);
        // Each way out of the body goes on only if the `finally` ends, and then with what that has assigned.
        let after = take(&mut self.now);
        let through = |state: State| State {
            unassigned: state.unassigned & &after.unassigned,
            assigned: if state.is_reachable { state.assigned | &after.assigned } else { BigUint::ZERO },
            is_reachable: state.is_reachable,
        };
        if after.is_reachable {
            self.jumps.extend(jumps.into_iter().map(|(jump, state)| (jump, through(state))));
            self.thrown.extend(thrown);
            self.now = through(completed);
        }
    }

    // Expressions.

    /// Goes on where `e` is true, and gives what holds where it is false.
    fn test(&mut self, e: &Expression) -> State {
        deep(|| match (&e.constant, &*e.form) {
            (Some(Value::Bool(holds)), _) => {
                let never = self.now.vacuous();
                if *holds { never } else { replace(&mut self.now, never) }
            }
            (_, Form::Not(e)) => {
                let when_false = self.test(e);
                replace(&mut self.now, when_false)
            }
            (_, Form::And { left, right }) => {
                let mut when_false = self.test(left);
                when_false.join(self.test(right));
                when_false
            }
            (_, Form::Or { left, right }) => {
                let when_false = self.test(left);
                let first = replace(&mut self.now, when_false);
                let when_false = self.test(right);
                self.now.join(first);
                when_false
            }
            (_, Form::Choice { test, then, otherwise }) => {
                let second = self.test(test);
                let mut when_false = self.test(then);
                let first = replace(&mut self.now, second);
                when_false.join(self.test(otherwise));
                self.now.join(first);
                when_false
            }
            _ => {
                self.value(e);
                self.now.clone()
            }
        })
    }

    fn value(&mut self, e: &Expression) {
        deep(|| match &*e.form {
            _ if e.constant.is_some() => {}
            Form::Not(_) | Form::And { .. } | Form::Or { .. } | Form::Choice { .. } => {
                let when_false = self.test(e);
                self.now.join(when_false);
            }
            Form::Switch { statement, .. } => self.statement(&statement.borrow()),
            Form::Read(place) => self.read(place, &e.span),
            Form::Assign(assignment) => {
                match assignment.update {
                    Some(_) => self.read(&assignment.target, &assignment.target_span),
                    None => assignment.target.parts().into_iter().for_each(|part| self.value(part)),
                }
                self.value(&assignment.value);
                self.assign(&assignment.target, &assignment.target_span);
            }
            Form::New { construction: Some(call), .. } => self.construction(call),
            Form::Call { method, .. } => self.call(e.parts(), method, &e.span),
            _ => e.parts().into_iter().for_each(|part| self.value(part)),
        });
    }

    fn construction(&mut self, call: &Construction) {
        self.call(call.arguments.iter().collect(), &call.constructor, &call.span);
    }

    fn call(&mut self, parts: Vec<&Expression>, method: &Method, span: &Span) {
        parts.into_iter().for_each(|part| self.value(part));
        self.throws(&method.throws, span);
    }

    fn throws(&mut self, types: &[Type], span: &Span) {
        for ty in types.iter().filter(|ty| self.table.is_checked(**ty)) {
            if self.thrown.iter().all(|(known, _)| known != ty) {
                self.thrown.push((*ty, span.clone()));
            }
        }
    }

    // Variables.

    fn declare(&mut self, local: &Local, has_value: bool) {
        let bit = (self.blanks.len() + local.slot) as u64;
        self.now.unassigned.set_bit(bit, !has_value);
        self.now.assigned.set_bit(bit, false);
    }

    /// The bit of `place` and its declaration, if it is a variable or one of the `blanks`.
    fn bit<'p>(&self, place: &'p Place) -> Option<(u64, &'p Named)> {
        match place {
            Place::Local { local, .. } => Some(((self.blanks.len() + local.slot) as u64, &local.name)),
            Place::Field { field, .. } | Place::Static { field, .. } => {
                let is_own = place.parts().iter().all(|object| matches!(*object.form, Form::This));
                let bit = self.blanks.iter().position(|blank| Rc::ptr_eq(blank, field)).filter(|_| is_own)?;
                Some((bit as u64, &field.name))
            }
            Place::Cell { .. } | Place::Length { .. } => None,
        }
    }

    fn read(&mut self, place: &Place, span: &Span) {
        place.parts().into_iter().for_each(|part| self.value(part));
        let Some((_, name)) = self.bit(place).filter(|(bit, _)| self.now.unassigned.bit(*bit)) else {
            return;
        };
        if !matches!(place, Place::Local { .. }) {
            // Java lets `C.f` read a static field that has no value yet.
            let is_qualified = matches!(place, Place::Static { span: own, .. } if own != span);
            self.faults.extend((!is_qualified).then(|| warnings::advice_if(true, errors::unassigned(span))));
        } else if !self.unassigned.contains(&name.name) {
            self.unassigned.push(name.name);
            self.report(errors::unassigned(span));
        }
    }

    fn assign(&mut self, place: &Place, span: &Span) {
        let Some((bit, name)) = self.bit(place) else { return };
        self.now.unassigned.set_bit(bit, false);
        if matches!(place, Place::Local { local, .. } if !local.is_final || local.has_first_value.get()) {
            return;
        } else if self.now.assigned.bit(bit) {
            self.faults.push(warnings::assigned_again(span, &name.span));
        }
        self.now.assigned.set_bit(bit, true);
        self.finals.push((bit, span.clone(), name.span.clone()));
    }
}
