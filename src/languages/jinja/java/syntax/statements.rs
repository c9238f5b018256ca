//! From the parse tree to statements.

use super::{Case, Catch, Expression, Form, Reader, Statement, Stmt, Switch, Variable};
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::notation::read::Read;
use crate::syntax::parser::{Node, Rule};
use crate::syntax::scan::first_word;
use crate::syntax::{Span, deep};

impl Reader {
    pub(super) fn statements<'a>(&self, nodes: impl IntoIterator<Item = Node<'a>>) -> Read<Vec<Statement>> {
        let mut statements = Vec::new();
        for node in nodes {
            if node.rule() == Rule::java_variables {
                let declare = |v: Variable| Statement { span: v.span.clone(), form: Stmt::Declare(v) };
                statements.extend(self.variables(&node)?.into_iter().map(declare));
            } else {
                statements.push(self.statement(&node)?);
            }
        }
        Ok(statements)
    }

    fn statement(&self, node: &Node) -> Read<Statement> {
        Ok(Statement { form: deep(|| self.statement_form(node))?, span: node.span() })
    }

    fn statement_form(&self, node: &Node) -> Read<Stmt> {
        let parts = &mut node.children();
        let branch = |node: Node| self.statement(&node).map(Box::new);
        Ok(match node.rule() {
            Rule::java_block | Rule::java_body | Rule::java_empty => Stmt::Block(self.statements(parts)?),
            Rule::java_if => Stmt::If {
                test: self.next(parts)?,
                then: branch(parts.required()?)?,
                otherwise: parts.next().map(branch).transpose()?,
            },
            Rule::java_while => Stmt::While { test: self.next(parts)?, body: branch(parts.required()?)? },
            Rule::java_do => Stmt::Do { body: branch(parts.required()?)?, test: self.next(parts)? },
            Rule::java_each => Stmt::Each {
                variable: self.parameter(&parts.required()?)?,
                array: self.next(parts)?,
                body: branch(parts.required()?)?,
            },
            Rule::java_for => {
                let always = || Ok(Expression::new(Form::Literal(Value::Bool(true)), node.span()));
                Stmt::For {
                    start: self.statements(parts.required()?.children())?,
                    test: parts.optional(Rule::java_expr).map_or_else(always, |e| self.expression(&e))?,
                    update: self.statements(parts.required()?.children())?,
                    body: branch(parts.required()?)?,
                }
            }
            Rule::java_try => Stmt::Try {
                body: branch(parts.required()?)?,
                catches: std::iter::from_fn(|| parts.optional(Rule::java_catch))
                    .map(|catch| self.catch(&catch))
                    .collect::<Read<_>>()?,
                finally: parts.next().map(|finally| branch(finally.children().required()?)).transpose()?,
            },
            Rule::java_labelled => {
                Stmt::Labelled { label: parts.required()?.named(), body: branch(parts.required()?)? }
            }
            Rule::java_break => Stmt::Break { label: parts.next().map(|label| label.named()) },
            Rule::java_continue => Stmt::Continue { label: parts.next().map(|label| label.named()) },
            Rule::java_return => {
                self.noted.borrow_mut().returns += 1;
                Stmt::Return(parts.next().map(|e| self.expression(&e)).transpose()?)
            }
            Rule::java_throw => Stmt::Throw(self.next(parts)?),
            Rule::java_switch => Stmt::Switch(self.switch(node, Stmt::Evaluate)?),
            Rule::java_yield => Stmt::Yield(self.next(parts)?),
            Rule::java_assert => Stmt::Assert {
                test: self.next(parts)?,
                message: parts.next().map(|e| self.expression(&e)).transpose()?,
            },
            Rule::java_super => Stmt::Construct {
                is_super: parts.optional(Rule::java_this).is_none(),
                arguments: self.arguments(&parts.required()?)?,
            },
            _ => Stmt::Evaluate(self.expression(node)?),
        })
    }

    /// An expression after `->` becomes a statement by `rule`.
    pub(super) fn switch(&self, node: &Node, rule: fn(Expression) -> Stmt) -> Read<Switch> {
        let case = |node: Node| {
            let mut parts = node.children();
            let labels = std::iter::from_fn(|| parts.optional(Rule::java_label));
            let labels = labels.map(|label| self.expression(&label)).collect::<Read<_>>()?;
            let is_rule = parts.optional(Rule::java_arrow).is_some();
            let statements = match is_rule.then(|| parts.optional(Rule::java_expr)).flatten() {
                Some(e) => vec![Statement { form: rule(self.expression(&e)?), span: e.span() }],
                None => self.statements(parts)?,
            };
            let start = node.span().range().start;
            Ok(Case {
                labels,
                is_rule,
                statements,
                span: node.span().source.span(start..start + first_word(node.text()).len()),
            })
        };
        let mut parts = node.children();
        Ok(Switch { selector: self.next(&mut parts)?, cases: parts.map(case).collect::<Read<_>>()? })
    }

    fn catch(&self, node: &Node) -> Read<Catch> {
        let mut parts = node.children();
        let (modifiers, first) = (parts.required()?, parts.required()?);
        let others = std::iter::from_fn(|| parts.optional(Rule::java_type));
        let classes =
            [first.clone()].into_iter().chain(others).map(|ty| self.ty(&ty)).collect::<Read<_>>()?;
        let name = parts.required()?;
        let variable = self.variable(&modifiers, &first, &name, &name)?;
        Ok(Catch { variable, classes, body: self.statement(&parts.required()?)? })
    }
}

/// Makes the last statement the method's value, through blocks and branches.
pub(super) fn yield_last(statement: &mut Statement) {
    deep(|| match &mut statement.form {
        Stmt::Evaluate(e) => {
            statement.form = Stmt::Last(std::mem::replace(e, Expression::new(Form::This, Span::nowhere())));
        }
        Stmt::Block(statements) => statements.last_mut().into_iter().for_each(yield_last),
        Stmt::If { then, otherwise: Some(otherwise), .. } => {
            [then, otherwise].into_iter().for_each(|s| yield_last(s))
        }
        Stmt::Try { body, catches, .. } => {
            yield_last(body);
            catches.iter_mut().for_each(|catch| yield_last(&mut catch.body));
        }
        _ => {}
    });
}
