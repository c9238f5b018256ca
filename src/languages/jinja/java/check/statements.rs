//! The checks on statements, and the targets of jumps.

use super::{Checker, Code, Enclosing};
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
            Written::Evaluate(e) => self.evaluation(e),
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
                let (id, body) = self.target(None, body);
                Stmt::Do { id, body, test: self.condition("WTWhile", test) }
            }
            Written::Each { variable, array, body } => self.for_each(variable, array, body),
            Written::Labelled { label, body } => {
                let is_taken = self.enclosing.iter().any(|outer| outer.label == Some(label.name));
                self.faults.extend(is_taken.then(|| errors::label_in_use(label)));
                let (id, body) = self.target(Some(label.name), body);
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
        let ty = self.type_of("WTBlock", variable);
        let local = self.declare(variable, ty);
        let value =
            variable.value.as_ref().map(|e| self.expect(e, ty, Role::Value("WTLAss", &variable.name)));
        let constant = value.as_ref().filter(|value| local.is_final && value.ty == ty);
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

    /// The `body` of a loop, or of a statement with a `label`.
    fn target(&mut self, label: Option<Name>, body: &syntax::Statement) -> (Target, Box<Statement>) {
        let id = self.targets;
        self.targets += 1;
        let is_loop = |body: &syntax::Statement| {
            matches!(
                body.form,
                Written::While { .. } | Written::Do { .. } | Written::For { .. } | Written::Each { .. }
            )
        };
        self.enclosing.push(Enclosing { id, label, labels_a_loop: is_loop(body) });
        let body = self.branch(body);
        self.enclosing.pop();
        (id, body)
    }

    fn while_loop(
        &mut self,
        test: &syntax::Expression,
        body: &syntax::Statement,
        update: &[syntax::Statement],
    ) -> Stmt {
        let (test, (id, body)) = (self.condition("WTWhile", test), self.target(None, body));
        Stmt::While { id, test, body, update: self.statements(update) }
    }

    fn for_each(
        &mut self,
        variable: &syntax::Variable,
        e: &syntax::Expression,
        body: &syntax::Statement,
    ) -> Stmt {
        let ((array, element), ty) = (self.array("WTAAcc", e), self.type_of("WTBlock", variable));
        self.fits(&e.span, element, ty, Role::Value("WTLAss", &variable.name));
        self.scoped(|this| {
            let (local, (id, body)) = (this.declare(variable, ty), this.target(None, body));
            Stmt::Each { id, local, array, body }
        })
    }

    fn jump(&mut self, written: Option<&Named>, continues: bool, span: &Span) -> Stmt {
        let label = written.map(|label| label.name);
        let found = match (self.enclosing.iter().rposition(|outer| outer.label == label), written) {
            (None, None) => Err(errors::outside_a_loop(span)),
            (None, Some(label)) => {
                Err(errors::unknown_label(label, self.enclosing.iter().filter_map(|outer| outer.label)))
            }
            (Some(index), Some(label)) if continues => match self.enclosing[index].labels_a_loop {
                true => Ok(index + 1),
                false => Err(errors::labels_no_loop(label)),
            },
            (Some(index), _) => Ok(index),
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
        let (value, purpose) =
            (self.expression(e), role.as_ref().map_or(Role::Nothing, |method| Role::Result(method)));
        if stands_for && value.ty == Type::Void {
            // It is an ordinary statement, and `flow` finds that the `return` is missing.
            return Stmt::Evaluate(value);
        } else if stands_for {
            self.mind_dialect(warnings::yields_its_last_statement(span));
        }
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
