//! From the typed tree to the same without `finally`, `switch` and `assert`.

mod finally;
mod switch;

use super::typed::{Body, Class, Expression, Form, Jump, Statement, Stmt};
use super::types::Type;
use crate::syntax::deep;
use finally::Guarded;

pub fn class(mut class: Class) -> Class {
    let methods = class.methods.iter_mut().map(|method| &mut method.body);
    let constructors = class.constructors.iter_mut().map(|constructor| &mut constructor.body);
    for Body { statements, result, .. } in
        methods.chain(constructors).chain(class.initialisers.iter_mut().map(|own| &mut own.body))
    {
        let mut desugarer = Desugarer { result: *result, bodies: Vec::new() };
        statements.iter_mut().for_each(|statement| desugarer.statement(statement));
    }
    let mut desugarer = Desugarer { result: Type::Void, bodies: Vec::new() };
    let calls = class.constructors.iter().flat_map(|constructor| &constructor.call);
    calls.flat_map(|call| &call.arguments).for_each(|e| desugarer.expression(e));
    class
}

/// Those of an input at the prompt.
pub fn statements(mut statements: Vec<Statement>) -> Vec<Statement> {
    let mut desugarer = Desugarer { result: Type::Void, bodies: Vec::new() };
    statements.iter_mut().for_each(|statement| desugarer.statement(statement));
    statements
}

struct Desugarer {
    result: Type,
    /// The bodies of the `finally`s around the present statement, innermost last.
    bodies: Vec<Guarded>,
}

impl Desugarer {
    fn statement(&mut self, statement: &mut Statement) {
        let span = statement.span.clone();
        match &mut statement.form {
            Stmt::Switch(own) => statement.form = switch::chain(own, &span),
            Stmt::Assert { is_enabled: false, .. } => statement.form = Stmt::Block(Vec::new()),
            Stmt::Assert { test, error, .. } => {
                let fails = Expression::new(Form::Not(test.take()), Type::Boolean, &span);
                let then = Box::new(Statement::new(Stmt::Throw(error.take()), &span));
                statement.form = Stmt::If { test: fails, then, otherwise: None };
            }
            _ => {}
        }
        statement.expression().into_iter().for_each(|e| self.expression(e));
        deep(|| match &mut statement.form {
            Stmt::Jump(jump) => statement.form = self.leaving(*jump, None, &span),
            Stmt::Return(value) => statement.form = self.leaving(Jump::Return, value.take(), &span),
            Stmt::Finally { body, finally } => {
                statement.form = self.finally(body.take(), finally.take(), &span)
            }
            Stmt::While { id, .. }
            | Stmt::Do { id, .. }
            | Stmt::Each { id, .. }
            | Stmt::Labelled { id, .. } => {
                self.bodies.last_mut().into_iter().for_each(|guarded| guarded.targets.push(*id));
                statement.parts_mut().into_iter().for_each(|part| self.statement(part));
                self.bodies.last_mut().and_then(|guarded| guarded.targets.pop());
            }
            _ => statement.parts_mut().into_iter().for_each(|part| self.statement(part)),
        });
    }

    /// Only a `switch` has statements in an expression.
    fn expression(&mut self, e: &Expression) {
        deep(|| match &*e.form {
            Form::Switch { statement, .. } => self.statement(&mut statement.borrow_mut()),
            _ => e.parts().into_iter().for_each(|part| self.expression(part)),
        });
    }
}
