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

/// The values of an open `switch`, or else `e` itself.
pub fn values(e: &mut Expression) -> Vec<&mut Expression> {
    let mut all = Vec::new();
    if !matches!(*e.form, Form::Switch { is_open: true, .. }) {
        all.push(e);
    } else if let Form::Switch { statement, .. } = &mut *e.form {
        yielded(statement.get_mut(), &mut all);
    }
    all
}

/// The word `switch`.
fn head(whole: &Span) -> Span {
    whole.source.span(whole.range().start..whole.range().start + "switch".len())
}

impl Checker<'_> {
    pub(super) fn switch(&mut self, written: &syntax::Switch, yields: bool) -> Switch {
        let selector = self.expression(&written.selector);
        let (declared, selector) = (selector.ty, self.unboxed(selector));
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
            self.inside(construct, |this| this.scoped(|this| this.cases(&written.cases, declared, &kept)));
        // Java throws on `null` even where there is nothing to compare it with.
        let selector = match kept.ty == self.table.string() && cases.iter().all(|case| case.test.is_none()) {
            true => {
                self.library_call(kept.ty, "toString", Some(selector), Vec::new(), &written.selector.span)
            }
            false => selector,
        };
        Switch { id, selector, kept, cases, yields }
    }

    /// Labels with no statements between them make one case.
    fn cases(&mut self, written: &[syntax::Case], declared: Type, kept: &Rc<Local>) -> Vec<Case> {
        let mut seen = FxHashMap::<Option<Vec<u16>>, Span>::default();
        let case = |group: &[syntax::Case]| {
            let mut tests = Vec::new();
            for syntax::Case { labels, span, .. } in group {
                let labels: Vec<_> =
                    labels.iter().filter_map(|label| self.label(label, declared, kept.ty)).collect();
                let values = labels
                    .iter()
                    .map(|label| (label.constant.as_ref().map(|v| v.units().into_owned()), &label.span));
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

    /// As a constant of type `ty`, if it is one that fits the type which the selector is `declared` with.
    fn label(&mut self, written: &syntax::Expression, declared: Type, ty: Type) -> Option<Expression> {
        let (label, earlier) = (self.expression(written), self.faults.len());
        let Some(v) = label.constant.clone() else {
            self.faults.extend((label.ty != Type::Unknown).then(|| errors::no_constant(&label.span)));
            return None;
        };
        let value = Expression::value(self.constant_as(&v, ty).unwrap_or(v), ty, &label.span);
        self.assigned(label, declared, Role::Part("WTBinOpEq", "this case"));
        (self.faults.len() == earlier && ty != Type::Unknown).then_some(value)
    }

    /// Whether the selector has the value of `label`. The test stands on no line, since Java jumps to the case at once.
    fn test(&mut self, kept: &Rc<Local>, mut label: Expression) -> Expression {
        let nowhere = &Span::nowhere();
        let selector = Expression::read(kept, nowhere);
        label.span = nowhere.clone();
        match kept.ty == self.table.string() {
            true => self.library_call(kept.ty, "equals", Some(selector), vec![label], nowhere),
            false => Expression::new(
                Form::Binary { operator: Operator::Eq, left: selector, right: label },
                Type::Boolean,
                nowhere,
            ),
        }
    }

    /// `e`, but a `switch` is left open: the place that it goes to decides what each of its values is converted to.
    pub(super) fn open(&mut self, e: &syntax::Expression) -> Expression {
        let syntax::Form::Switch(written) = &*e.form else { return self.expression(e) };
        let switch = deep(|| self.switch(written, true));
        let lacks_default = switch.cases.iter().all(|case| case.test.is_some());
        self.faults.extend(lacks_default.then(|| errors::no_default(&head(&e.span))));
        let statement = RefCell::new(Statement::new(Stmt::Switch(switch), &e.span));
        let mut open = Expression::new(Form::Switch { statement, is_open: true }, Type::Unknown, &e.span);
        open.ty = self
            .common_type(&values(&mut open).into_iter().map(|e| &*e).collect::<Vec<_>>())
            .unwrap_or(Type::Void);
        if open.ty == Type::Void {
            self.faults.push(errors::switch_has_no_value(&head(&e.span)));
            open.ty = Type::Unknown;
        }
        open
    }

    /// An open `switch`, with each of its values converted to `ty`.
    pub(super) fn closed(&mut self, mut e: Expression, ty: Type, role: Role) -> Expression {
        e.ty = if e.ty == Type::Unknown { e.ty } else { ty };
        let ty = e.ty;
        values(&mut e).into_iter().for_each(|value| *value = self.assigned(value.take(), ty, role));
        if let Form::Switch { is_open, .. } = &mut *e.form {
            *is_open = false;
        }
        e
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
