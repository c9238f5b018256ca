//! `switch`, as a statement and as an expression.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Checker, Construct};
use crate::calculus::integer::Operator;
use crate::languages::jinja::extensions::numbers::Numeric;
use crate::languages::jinja::java::errors::{self, Role};
use crate::languages::jinja::java::syntax;
use crate::languages::jinja::java::typed::{Case, Expression, Form, Jump, Local, Statement, Stmt, Switch};
use crate::languages::jinja::java::types::Type;
use crate::syntax::{Name, Span, deep};

/// The values that `statement` yields to the `switch` expression around it.
fn yielded<'s>(statement: &'s mut Statement, all: &mut Vec<&'s mut Expression>) {
    match statement {
        Statement { form: Stmt::Yield(value), .. } => all.push(value),
        _ => deep(|| statement.parts_mut().into_iter().for_each(|part| yielded(part, all))),
    }
}

impl Checker<'_> {
    pub(super) fn switch(&mut self, written: &syntax::Switch, yields: bool) -> Switch {
        let selector = self.expression(&written.selector);
        let selector = self.unboxed(selector);
        let is_allowed = selector
            .ty
            .numeric()
            .map_or([self.table.string(), Type::Unknown].contains(&selector.ty), |own| own <= Numeric::Int);
        if !is_allowed {
            self.faults.push(errors::no_selector(&selector));
        }
        let kept = Local::added("selector", if is_allowed { selector.ty } else { Type::Unknown });
        let mixed = written.cases.windows(2).find(|pair| pair[0].is_rule != pair[1].is_rule);
        self.faults.extend(mixed.map(|pair| errors::mixed_cases(&pair[1].span)));

        let construct = if yields { Construct::SwitchExpression } else { Construct::Switch };
        let (id, cases) =
            self.inside(construct, |this| this.scoped(|this| this.cases(&written.cases, &kept)));
        Switch { id, selector, kept, cases, yields }
    }

    /// Labels with no statements between them make one case.
    fn cases(&mut self, written: &[syntax::Case], kept: &Rc<Local>) -> Vec<Case> {
        let mut seen = FxHashMap::<Option<String>, Span>::default();
        let case = |group: &[syntax::Case]| {
            let mut tests = Vec::new();
            for syntax::Case { labels, span, .. } in group {
                let labels: Vec<_> = labels.iter().filter_map(|label| self.label(label, kept.ty)).collect();
                let values = labels
                    .iter()
                    .map(|label| (label.constant.as_ref().map(|v| v.text() + &v.to_string()), &label.span));
                let default = (span.text() == "default").then_some((None, span));
                for (value, span) in values.chain(default) {
                    self.faults.extend(
                        seen.insert(value, span.clone()).map(|first| errors::case_twice(span, &first)),
                    );
                }
                tests.extend(labels.into_iter().map(|label| self.test(kept, label)));
            }
            let either =
                |left, right| Expression::new(Form::Or { left, right }, Type::Boolean, &Span::nowhere());
            let has_default = group.iter().any(|case| case.labels.is_empty());
            let never = || Expression::value(false.into(), Type::Boolean, &Span::nowhere());
            let test = (!has_default).then(|| tests.into_iter().reduce(either).unwrap_or_else(never));
            let last = &group[group.len() - 1];
            Case {
                test,
                statements: self.statements(&last.statements),
                is_rule: last.is_rule,
                span: last.span.clone(),
            }
        };
        written.chunk_by(|case, _| case.statements.is_empty()).map(case).collect()
    }

    /// `None` if it has a fault.
    fn label(&mut self, written: &syntax::Expression, ty: Type) -> Option<Expression> {
        let (earlier, label) =
            (self.faults.len(), self.expect(written, ty, Role::Part("WTBinOpEq", "this case")));
        if label.constant.is_none() && label.ty != Type::Unknown && self.faults.len() == earlier {
            self.faults.push(errors::no_constant(&label.span));
        }
        Some(label).filter(|label| label.constant.is_some() && label.ty == ty)
    }

    /// Whether the selector has the value of `label`. The test stands on no line, since Java jumps to the case at once.
    fn test(&mut self, kept: &Rc<Local>, label: Expression) -> Expression {
        let nowhere = &Span::nowhere();
        let selector = Expression::read(kept, nowhere);
        let label = label.constant.clone().map_or(label, |v| Expression::value(v, kept.ty, nowhere));
        match kept.ty == self.table.string() {
            true => self.library_call(kept.ty, "equals", Some(selector), vec![label], nowhere),
            false => Expression::new(
                Form::Binary { operator: Operator::Eq, left: selector, right: label },
                Type::Boolean,
                nowhere,
            ),
        }
    }

    /// Where a type is `expected`, each value is converted to that. Otherwise they decide the type together.
    pub(super) fn switch_expression(
        &mut self,
        written: &syntax::Switch,
        expected: Option<(Type, Role)>,
        span: &Span,
    ) -> Expression {
        let head = span.source.span(span.range().start..span.range().start + "switch".len());
        let switch = self.switch(written, true);
        self.faults
            .extend(switch.cases.iter().all(|case| case.test.is_some()).then(|| errors::no_default(&head)));
        let (mut statement, mut values) = (Statement::new(Stmt::Switch(switch), span), Vec::new());
        yielded(&mut statement, &mut values);
        let common = || {
            (
                self.common_type(&values.iter().map(|e| &**e).collect::<Vec<_>>()),
                Role::Part("WTCond", "this value"),
            )
        };
        let (ty, role) = expected.map_or_else(common, |(ty, role)| (Some(ty), role));
        let ty = ty.filter(|ty| *ty != Type::Void && !values.is_empty()).unwrap_or_else(|| {
            self.faults.push(errors::switch_has_no_value(&head));
            Type::Unknown
        });
        values.into_iter().for_each(|value| *value = self.assigned(value.take(), ty, role));
        Expression::new(Form::Switch(RefCell::new(statement)), ty, span)
    }

    pub(super) fn yielding(&mut self, value: &syntax::Expression, span: &Span) -> Stmt {
        let value = self.expression(value);
        let Some(switch) =
            self.enclosing.iter().rfind(|outer| outer.construct == Construct::SwitchExpression)
        else {
            self.faults.push(errors::yields_to_nothing(span));
            return Stmt::Block(Vec::new());
        };
        let jump = Stmt::Jump(Jump::Break { target: switch.id, label: Some(Name::new("yield")) });
        Stmt::Block(vec![
            Statement::new(Stmt::Yield(value), span),
            Statement::new(jump, &span.mark_at_start()),
        ])
    }

    pub(super) fn is_in_a_switch_expression(&self) -> bool {
        self.enclosing.iter().any(|outer| outer.construct == Construct::SwitchExpression)
    }
}
