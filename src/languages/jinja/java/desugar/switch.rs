//! Takes `switch` away. If no case runs on into the next, it is a chain of `if`s:
//!
//! ```text
//! switch (e) { case 1: case 2: a; break; default: b; }  ⇝  selector = e;
//!                                                          if (selector == 1 || selector == 2) a; else b;
//! ```
//!
//! Otherwise that chain only finds the number of the case to start with, and each runs if it is that or a later one.

use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::java::typed::{
    Expression, Form, Jump, Local, Place, Statement, Stmt, Switch, Target,
};
use crate::languages::jinja::java::types::Type;
use crate::syntax::{Span, deep};

pub fn chain(switch: &mut Switch, span: &Span) -> Stmt {
    let Switch { id, selector, kept, cases, .. } = switch;
    let (start, end) = (&span.mark_at_start(), &span.mark_at_end());
    let mut all =
        vec![Statement::new(Stmt::Declare { local: kept.clone(), value: Some(selector.take()) }, start)];
    let earlier = cases.len().saturating_sub(1);
    for statement in cases[..earlier].iter_mut().flat_map(|case| &mut case.statements) {
        all.extend(hoisted(statement, start));
    }

    let is_chain =
        cases[..earlier].iter().all(|case| case.is_rule || case.statements.last().is_some_and(jumps));
    let mut parts = Vec::new();
    for (index, mut case) in std::mem::take(cases).into_iter().enumerate() {
        if is_chain || index == earlier {
            case.statements.last_mut().into_iter().for_each(|last| drop_last_break(last, *id));
        }
        let extent = case
            .statements
            .first()
            .zip(case.statements.last())
            .map(|(first, last)| first.span.to(&last.span));
        parts.push((case.test, Statement::new(Stmt::Block(case.statements), extent.as_ref().unwrap_or(end))));
    }
    if is_chain {
        let when = |test, then, otherwise: Option<Statement>| {
            Statement::new(Stmt::If { test, then: Box::new(then), otherwise: otherwise.map(Box::new) }, start)
        };
        let default = parts.iter().position(|(test, _)| test.is_none()).map(|index| parts.remove(index).1);
        let tested = parts.into_iter().filter_map(|(test, body)| Some((test?, body)));
        all.extend(tested.rfold(default, |rest, (test, body)| Some(when(test, body, rest))));
    } else {
        let (first, number) = (Local::added("case", Type::INT), Expression::number);
        let (tests, bodies): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        let default = number(tests.iter().position(Option::is_none).unwrap_or(tests.len()));
        let tested = tests.into_iter().enumerate().filter_map(|(index, test)| Some((index, test?)));
        let found = tested.rfold(default, |otherwise, (index, test)| {
            Expression::new(Form::Choice { test, then: number(index), otherwise }, Type::INT, start)
        });
        all.push(Statement::new(Stmt::Declare { local: first.clone(), value: Some(found) }, start));
        for (index, body) in bodies.into_iter().enumerate() {
            let here = body.span.mark_at_start();
            let has_come = Form::Binary {
                operator: Operator::Le,
                left: Expression::read(&first, &here),
                right: number(index),
            };
            let test = Expression::new(has_come, Type::Boolean, &here);
            all.push(Statement::new(Stmt::If { test, then: Box::new(body), otherwise: None }, &here));
        }
    }
    Stmt::Labelled { id: *id, body: Box::new(Statement::new(Stmt::Block(all), span)) }
}

/// A variable of one case is in scope in the later ones too. So it is declared `before` all, and only assigned here.
fn hoisted(statement: &mut Statement, before: &Span) -> Option<Statement> {
    let Stmt::Declare { local, value } = &mut statement.form else { return None };
    let (local, value, span) = (local.clone(), value.take(), statement.span.clone());
    let target = Place::Local { local: local.clone(), span: local.name.span.clone() };
    *statement = match value {
        Some(value) => Statement::assignment(target, value, &span),
        None => Statement::new(Stmt::Block(Vec::new()), &span),
    };
    Some(Statement::new(Stmt::Declare { local, value: None }, before))
}

/// Whether it plainly ends in a jump.
fn jumps(statement: &Statement) -> bool {
    match &statement.form {
        Stmt::Jump(_) | Stmt::Return(_) | Stmt::Throw(_) => true,
        Stmt::Block(statements) => statements.last().is_some_and(|last| deep(|| jumps(last))),
        _ => false,
    }
}

/// A `break` after which the `switch` ends anyway needs no flag. It stays as `unit`, so that its line is still visited.
fn drop_last_break(statement: &mut Statement, switch: Target) {
    deep(|| match &mut statement.form {
        Stmt::Jump(Jump::Break { target, .. }) if *target == switch => {
            statement.form = Stmt::Evaluate(Expression::value(Value::Unit, Type::Void, &statement.span));
        }
        Stmt::Block(statements) if matches!(statements[..], [Statement { form: Stmt::Yield(_), .. }, _]) => {
            drop(
                statements
                    .pop_if(|jump| matches!(jump.form, Stmt::Jump(jump) if jump.target() == Some(switch))),
            )
        }
        Stmt::Block(statements) => {
            statements.last_mut().into_iter().for_each(|last| drop_last_break(last, switch))
        }
        _ => {}
    });
}
