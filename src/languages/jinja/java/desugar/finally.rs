//! Takes `finally` away. Whatever leaves the body only notes what it was about to do, which is done afterwards:
//!
//! ```text
//! try body finally last  ⇝  thrown = null; exit = 0;
//!                           try: try body catch (Object caught) { thrown = caught; }
//!                           last
//!                           if (thrown != null) throw thrown;
//!                           if (exit == 1) return result;
//! ```
//!
//! In the body, `return e` becomes `result = e; exit = 1; break try;`, and any other jump out of it likewise.

use std::rc::Rc;

use super::Desugarer;
use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::java::typed::{
    Catch, Expression, Form, Jump, Local, Place, Statement, Stmt, Target,
};
use crate::languages::jinja::java::types::Type;
use crate::syntax::{Name, Span};

/// The body of a `try` with a `finally`.
pub struct Guarded {
    id: Target,
    exit: Rc<Local>,
    result: Rc<Local>,
    /// The loops and labelled statements inside it that are around the present statement.
    pub targets: Vec<Target>,
    /// The ways out of it, numbered from 1.
    jumps: Vec<Jump>,
}

fn set(local: &Rc<Local>, value: Expression, span: &Span) -> Statement {
    Statement::assignment(Place::Local { local: local.clone(), span: Span::nowhere() }, value, span)
}

impl Desugarer {
    /// The `jump`, or if it leaves a guarded body, what stands for it there.
    pub(super) fn leaving(&mut self, jump: Jump, value: Option<Expression>, span: &Span) -> Stmt {
        let is_left =
            |guarded: &&mut Guarded| jump.target().is_none_or(|target| !guarded.targets.contains(&target));
        let Some(Guarded { id, exit, result, jumps, .. }) = self.bodies.last_mut().filter(is_left) else {
            return if jump == Jump::Return { Stmt::Return(value) } else { Stmt::Jump(jump) };
        };
        let index = jumps.iter().position(|known| *known == jump).unwrap_or_else(|| {
            jumps.push(jump);
            jumps.len() - 1
        });
        let here = if value.is_some() { &span.mark_at_start() } else { span };
        let keeping = value.map(|value| set(result, value, span));
        let leaving = Statement::new(
            Stmt::Jump(Jump::Break { target: *id, label: Some(Name::new("try")) }),
            &span.mark_at_start(),
        );
        Stmt::Block(
            keeping.into_iter().chain([set(exit, Expression::number(index + 1), here), leaving]).collect(),
        )
    }

    pub(super) fn finally(&mut self, mut body: Statement, mut last: Statement, span: &Span) -> Stmt {
        // An inner one assigns the variables of the one around it, so each level has its own names.
        let level = if self.bodies.is_empty() { String::new() } else { (self.bodies.len() + 1).to_string() };
        let added = |name: &str, ty| Local::added(&format!("{name}{level}"), ty);
        let (id, thrown) = (Target::MAX - self.bodies.len(), added("thrown", Type::object()));
        let (exit, result) = (added("exit", Type::INT), added("result", self.result));
        self.bodies.push(Guarded {
            id,
            exit: exit.clone(),
            result: result.clone(),
            targets: Vec::new(),
            jumps: Vec::new(),
        });
        self.statement(&mut body);
        let jumps = self.bodies.pop().map(|guarded| guarded.jumps).unwrap_or_default();
        self.statement(&mut last);

        let (start, between, end) = (&span.mark_at_start(), &last.span.mark_at_start(), &span.mark_at_end());
        let null = || Expression::value(Value::Null, Type::Null, &Span::nowhere());
        let declare =
            |local: &Rc<Local>, value| Statement::new(Stmt::Declare { local: local.clone(), value }, start);
        let mut all = vec![declare(&thrown, Some(null()))];
        all.extend((!jumps.is_empty()).then(|| declare(&exit, Some(Expression::number(0)))));
        let has_result = self.result != Type::Void && jumps.contains(&Jump::Return);
        all.extend(has_result.then(|| declare(&result, None)));

        let caught = Local::added("caught", Type::object());
        let noting = set(&thrown, Expression::read(&caught, between), between);
        let catches =
            vec![Catch { local: caught, classes: vec![(Type::object(), Span::nowhere())], body: noting }];
        let guarded = body.span.clone();
        let attempt = Statement::new(Stmt::Try { body: Box::new(body), catches }, &guarded);
        all.extend([Statement::new(Stmt::Labelled { id, body: Box::new(attempt) }, &guarded), last]);

        let when = |operator, left, right, then| {
            let test = Expression::new(Form::Binary { operator, left, right }, Type::Boolean, end);
            Statement::new(Stmt::If { test, then: Box::new(Statement::new(then, end)), otherwise: None }, end)
        };
        all.push(when(
            Operator::Ne,
            Expression::read(&thrown, end),
            null(),
            Stmt::Throw(Expression::read(&thrown, end)),
        ));
        for (index, jump) in jumps.into_iter().enumerate() {
            let value = (jump == Jump::Return && has_result).then(|| Expression::read(&result, end));
            all.push(when(
                Operator::Eq,
                Expression::read(&exit, end),
                Expression::number(index + 1),
                self.leaving(jump, value, end),
            ));
        }
        Stmt::Block(all)
    }
}
