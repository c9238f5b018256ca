//! The checks on statements, and the targets of jumps.

use super::places::faulty;
use super::{Checker, Code, Construct, Enclosing};
use crate::languages::jinja::java::errors::{self, Role};
use crate::languages::jinja::java::syntax::{self, Access, Form, Stmt as Written, lacks};
use crate::languages::jinja::java::typed::{Catch, Expression, Jump, Statement, Stmt, Target};
use crate::languages::jinja::java::types::Type;
use crate::languages::jinja::java::warnings;
use crate::syntax::{Name, Named, Span, deep};

/// The statement that stands in for one with a fault.
fn nothing() -> Stmt {
    Stmt::Block(Vec::new())
}

impl Checker<'_> {
    pub(super) fn statements(&mut self, statements: &[syntax::Statement]) -> Vec<Statement> {
        statements.iter().map(|statement| self.statement(statement)).collect()
    }

    /// The last may be any expression, whose value is then that of the input.
    pub(super) fn input(&mut self, statements: &[syntax::Statement]) -> Vec<Statement> {
        let [before @ .., syntax::Statement { form: Written::Evaluate(last), span }] = statements else {
            return self.statements(statements);
        };
        let mut all = self.statements(before);
        all.push(Statement::new(Stmt::Evaluate(self.expression(last)), span));
        all
    }

    fn branch(&mut self, statement: &syntax::Statement) -> Box<Statement> {
        Box::new(self.statement(statement))
    }

    fn statement(&mut self, statement: &syntax::Statement) -> Statement {
        let span = &statement.span;
        let form = deep(|| match &statement.form {
            Written::Declare(variable) => self.declaration(variable),
            // The grammar reads `yield (e);` as a call, since a method may have that name.
            Written::Evaluate(e)
                if let Form::Call { object: None, name, arguments } = &*e.form
                    && let ("yield", [value], true) =
                        (name.name.as_str(), &arguments[..], self.is_in_a_switch_expression()) =>
            {
                self.yielding(value, span)
            }
            Written::Evaluate(e) => self.evaluation(e),
            Written::Yield(value) => self.yielding(value, span),
            Written::Switch(switch) => Stmt::Switch(self.switch(switch, false)),
            Written::Assert { test, message } => self.assertion(test, message.as_ref(), span),
            Written::Block(statements) => Stmt::Block(self.scoped(|this| this.statements(statements))),
            Written::If { test, then, otherwise } => Stmt::If {
                test: self.condition("WTCond", test),
                then: self.branch(then),
                otherwise: otherwise.as_ref().map(|otherwise| self.branch(otherwise)),
            },
            Written::While { test, body } => self.while_loop(test, body, &[]),
            Written::For { start, test, update, body } => self.scoped(|this| {
                let mut all = this.statements(start);
                all.push(Statement::new(this.while_loop(test, body, update), span));
                Stmt::Block(all)
            }),
            Written::Do { body, test } => {
                let (id, body) = self.loop_body(body);
                Stmt::Do { id, body, test: self.condition("WTWhile", test) }
            }
            Written::Each { variable, array, body } => self.for_each(variable, array, body),
            Written::Labelled { label, body } => {
                let is_taken = self.labels().any(|name| name == label.name);
                self.faults.extend(is_taken.then(|| errors::label_in_use(label)));
                let is_of_a_loop = matches!(
                    body.form,
                    Written::While { .. } | Written::Do { .. } | Written::For { .. } | Written::Each { .. }
                );
                let (id, body) = self
                    .inside(Construct::Label { name: label.name, is_of_a_loop }, |this| this.branch(body));
                Stmt::Labelled { id, body }
            }
            Written::Break { label } => self.jump(label.as_ref(), false, span),
            Written::Continue { label } => self.jump(label.as_ref(), true, span),
            Written::Return(value) => self.leave(value.as_ref(), false, span),
            Written::Last(value) => self.leave(Some(value), true, span),
            Written::Throw(e) => self.throw(e),
            Written::Try { body, catches, finally } => self.attempt(body, catches, finally.as_deref(), span),
            Written::Construct { .. } => {
                self.faults.push(errors::misplaced_super(span));
                nothing()
            }
        });
        Statement::new(form, span)
    }

    fn declaration(&mut self, variable: &syntax::Variable) -> Stmt {
        let is_like_a_field = variable.modifiers.is_static || variable.modifiers.access != Access::Package;
        self.faults.extend(is_like_a_field.then(|| warnings::local_modifier(&variable.name)));
        let (local, value) = if self.is_inferred(variable) {
            let written =
                variable.value.as_ref().filter(|e| !matches!(*e.form, Form::Elements { ty: None, .. }));
            let value = written.map(|e| self.expression(e));
            let ty = self.inferred(variable, value.as_ref().map(|e| e.ty));
            (self.declare(variable, ty), value.or_else(|| Some(faulty(variable.name.name, &variable.span))))
        } else {
            let ty = self.type_of("WTBlock", variable);
            let local = self.declare(variable, ty);
            (
                local,
                variable.value.as_ref().map(|e| self.expect(e, ty, Role::Value("WTLAss", &variable.name))),
            )
        };
        let constant = value.as_ref().filter(|value| local.is_final && value.ty == local.ty);
        if let Some(constant) = constant.and_then(|value| value.constant.clone()) {
            local.constant.get_or_init(|| constant);
        }
        local.has_first_value.set(value.is_some());
        Stmt::Declare { local, value }
    }

    fn evaluation(&mut self, e: &syntax::Expression) -> Stmt {
        if !matches!(*e.form, Form::Assign { .. } | Form::Step { .. } | Form::Call { .. } | Form::New { .. })
        {
            match self.is_at_the_prompt() {
                true => self.faults.push(errors::no_statement(&e.span)),
                false => self.mind_dialect(warnings::advice_if(true, errors::no_statement(&e.span))),
            }
        }
        Stmt::Evaluate(self.expression(e))
    }

    /// Runs `check` inside a `construct` that jumps can name by the number that this gives.
    pub(super) fn inside<R>(
        &mut self,
        construct: Construct,
        check: impl FnOnce(&mut Self) -> R,
    ) -> (Target, R) {
        let id = self.targets;
        self.targets += 1;
        self.enclosing.push(Enclosing { id, construct });
        let checked = check(self);
        self.enclosing.pop();
        (id, checked)
    }

    fn loop_body(&mut self, body: &syntax::Statement) -> (Target, Box<Statement>) {
        self.inside(Construct::Loop, |this| this.branch(body))
    }

    fn labels(&self) -> impl Iterator<Item = Name> {
        self.enclosing.iter().filter_map(|outer| {
            if let Construct::Label { name, .. } = outer.construct { Some(name) } else { None }
        })
    }

    fn assertion(
        &mut self,
        test: &syntax::Expression,
        message: Option<&syntax::Expression>,
        span: &Span,
    ) -> Stmt {
        let (test, class) = (self.condition("WTCond", test), self.table.of_library("AssertionError"));
        let message = message.map(|e| self.expect(e, Type::object(), Role::Part("WTCall", "the message")));
        let error = self.library_object(class, message.into_iter().collect(), span);
        Stmt::Assert { test, error, is_enabled: self.table.program.options.assertions }
    }

    fn while_loop(
        &mut self,
        test: &syntax::Expression,
        body: &syntax::Statement,
        update: &[syntax::Statement],
    ) -> Stmt {
        let (test, (id, body)) = (self.condition("WTWhile", test), self.loop_body(body));
        Stmt::While { id, test, body, update: self.statements(update) }
    }

    fn for_each(
        &mut self,
        variable: &syntax::Variable,
        e: &syntax::Expression,
        body: &syntax::Statement,
    ) -> Stmt {
        let (array, cell) = self.array("WTAAcc", e);
        let ty = if self.is_inferred(variable) {
            self.inferred(variable, Some(cell))
        } else {
            self.type_of("WTBlock", variable)
        };
        let element =
            self.assigned(Expression::hole(0, cell, &e.span), ty, Role::Value("WTLAss", &variable.name));
        self.scoped(|this| {
            let (local, (id, body)) = (this.declare(variable, ty), this.loop_body(body));
            Stmt::Each { id, local, array, element, body }
        })
    }

    fn jump(&mut self, written: Option<&Named>, continues: bool, span: &Span) -> Stmt {
        let label = written.map(|label| label.name);
        let is_meant = |outer: &Enclosing| match outer.construct {
            Construct::Loop => label.is_none(),
            Construct::Switch => label.is_none() && !continues,
            Construct::Label { name, .. } => label == Some(name),
            Construct::SwitchExpression => true,
        };
        let found =
            self.enclosing.iter().rposition(is_meant).map(|index| (index, self.enclosing[index].construct));
        let found = match (found, written) {
            (Some((_, Construct::SwitchExpression)), _) => Err(errors::leaves_a_switch_expression(span)),
            (None, None) => Err(errors::outside_a_loop(span)),
            (None, Some(label)) => Err(errors::unknown_label(label, self.labels())),
            (Some((index, Construct::Label { is_of_a_loop: true, .. })), _) if continues => Ok(index + 1),
            (Some(_), Some(label)) if continues => Err(errors::labels_no_loop(label)),
            (Some((index, _)), _) => Ok(index),
        };
        match found.map(|index| self.enclosing[index].id) {
            Ok(target) if continues => Stmt::Jump(Jump::Continue { target, label }),
            Ok(target) => Stmt::Jump(Jump::Break { target, label }),
            Err(fault) => {
                self.faults.push(fault);
                nothing()
            }
        }
    }

    /// `return`, or the last statement that `stands_for` it.
    fn leave(&mut self, value: Option<&syntax::Expression>, stands_for: bool, span: &Span) -> Stmt {
        let (result, role) = match self.code.clone() {
            _ if self.is_in_a_switch_expression() => {
                self.faults.push(errors::leaves_a_switch_expression(span));
                return Stmt::Throw(faulty(Name::new("return"), span));
            }
            Code::Input { .. } => {
                self.faults.push(errors::returns_from_nothing(span));
                return nothing();
            }
            Code::Method(method) => (self.table.valid(method.result), Some(method)),
            Code::Constructor { .. } | Code::Initialiser { .. } => (Type::Void, None),
        };
        let Some(e) = value else {
            role.filter(|_| result != Type::Void)
                .into_iter()
                .for_each(|method| self.report(errors::returns_nothing(&method, span)));
            return Stmt::Return(None);
        };
        let purpose = role.as_ref().map_or(Role::Nothing, |method| Role::Result(method));
        if !stands_for {
            return Stmt::Return(Some(self.expect(e, result, purpose)));
        }
        let value = self.expression(e);
        if value.ty == Type::Void {
            // It is an ordinary statement, and `flow` finds that the `return` is missing.
            return Stmt::Evaluate(value);
        }
        self.mind_dialect(warnings::yields_its_last_statement(span));
        Stmt::Return(Some(self.assigned(value, result, purpose)))
    }

    fn throw(&mut self, e: &syntax::Expression) -> Stmt {
        let thrown: Expression = self.expression(e);
        if !matches!(thrown.ty, Type::Class(_) | Type::Null | Type::Unknown)
            || thrown.ty == self.table.string()
        {
            self.report(errors::not_an_object("WTThrow", &thrown, "after `throw`"));
        } else if !self.table.is_a(thrown.ty, "Throwable") {
            self.mind_dialect(warnings::no_throwable(&e.span, thrown.ty));
        }
        Stmt::Throw(thrown)
    }

    fn attempt(
        &mut self,
        body: &syntax::Statement,
        written: &[syntax::Catch],
        finally: Option<&syntax::Statement>,
        span: &Span,
    ) -> Stmt {
        if !self.table.program.has_java_exceptions() && self.is_at_the_prompt() {
            let help = "declare a class in Java's notation first, or write Jinja's `try e catch (C x) e`";
            self.faults
                .push(lacks::feature("`try` in a program without Java", help).at(&span.mark_at_start()));
        }
        let (body, mut catches) = (self.branch(body), Vec::new());
        for catch in written {
            let checked = self.catch(catch, &catches);
            catches.push(checked);
        }
        let Some(finally) = finally else { return Stmt::Try { body, catches } };
        let end = catches.last().map(|last| span.source.span(span.range().start..last.body.span.range().end));
        let body = match end {
            Some(span) => Box::new(Statement::new(Stmt::Try { body, catches }, &span)),
            None => body,
        };
        Stmt::Finally { body, finally: self.branch(finally) }
    }

    fn catch(&mut self, catch: &syntax::Catch, earlier: &[Catch]) -> Catch {
        let mut classes = Vec::<(Type, Span)>::new();
        for written in &catch.classes {
            let (ty, table) = (self.ty("WTTry", written), self.table);
            let covers = |(other, _): &&(Type, Span)| other.class().is_some() && table.is_subtype(ty, *other);
            match earlier.iter().flat_map(|catch| &catch.classes).chain(&classes).find(covers) {
                _ if ty == Type::Unknown => {}
                _ if ty.class().is_none() => self.report(errors::catches_no_class(&written.span)),
                Some((_, covering)) => self.faults.push(warnings::never_caught(&written.span, covering)),
                None if !table.is_a(ty, "Throwable") => {
                    self.mind_dialect(warnings::no_throwable(&written.span, ty))
                }
                None => {}
            }
            classes.push((ty, written.span.clone()));
        }
        let common =
            classes.iter().map(|(ty, _)| *ty).reduce(|a, b| self.table.join(a, b).unwrap_or(Type::Unknown));
        self.scoped(|this| {
            let local = this.declare(&catch.variable, common.unwrap_or(Type::Unknown));
            Catch { local, classes, body: this.statement(&catch.body) }
        })
    }
}
