//! The subset of Java, as it is written. Its class names are not resolved yet.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::{Binder, Type, Value};
use crate::syntax::{Name, Named, Span, deep};

/// What stands between the braces of a class.
#[derive(Default)]
pub struct Members {
    pub fields: Vec<Variable>,
    /// Jinja has room for one.
    pub constructors: Vec<Method>,
    pub methods: Vec<Method>,
    /// The names of the `private` methods.
    pub private: FxHashSet<Name>,
    /// Whether it leaves out its constructor, which then takes a value for each field.
    pub is_stylised: bool,
    /// The classes that it names, or may mean by the names that it uses.
    pub mentions: Vec<Name>,
    /// The names of variables and members in it, which the translation must not use for its own.
    pub names: FxHashSet<Name>,
    /// The classes that it extends or makes objects of.
    pub builds_on: Vec<Name>,
}

/// A field or a local variable.
pub struct Variable {
    pub binder: Rc<Binder>,
    pub value: Option<Expression>,
    pub is_final: bool,
    pub span: Span,
}

/// A method, or a constructor, whose result is `void`.
pub struct Method {
    pub name: Named,
    pub parameters: Vec<Rc<Binder>>,
    /// The `args` of `main(String[] args)`, which is dropped.
    pub strings: Option<Name>,
    pub result: Type,
    pub result_span: Span,
    pub body: Statement,

    pub is_static: bool,
    pub span: Span,
}

pub struct Statement {
    pub form: Stmt,
    pub span: Span,
}

pub enum Stmt {
    /// Only directly in a block.
    Declare(Variable),
    Evaluate(Expression),
    Block(Vec<Statement>),
    If(Expression, Box<Statement>, Option<Box<Statement>>),
    /// `for (start; test; update) body` is a block of `start` and this loop. A `while` has no update.
    While {
        test: Expression,
        body: Box<Statement>,
        update: Vec<Statement>,
    },
    Do(Box<Statement>, Expression),
    Break,
    Continue,
    Return(Option<Expression>),
    /// The last statement of a method that has a result and no `return`.
    Yield(Expression),
    Throw(Expression),
    Try(Box<Statement>, Vec<Catch>),
    Super(Vec<Expression>),
}

pub struct Catch {
    pub binder: Rc<Binder>,
    pub body: Statement,
}

pub struct Expression {
    pub form: Box<Form>,
    pub span: Span,
}

pub enum Form {
    Literal(Value),
    This,
    /// A variable, or a field of `this`.
    Name(Name),
    Field(Expression, Named),
    Call(Expression, Named, Vec<Expression>),
    /// `new C` without parentheses only allocates.
    New(Named, Option<Vec<Expression>>),
    Cast(Type, Span, Expression),
    InstanceOf(Expression, Type, Span),
    Not(Expression),
    Negate(Expression),
    /// `+e`.
    Posit(Expression),
    Binary(Operator, Expression, Expression),
    And(Expression, Expression),
    Or(Expression, Expression),
    Choice(Expression, Expression, Expression),
    Assign(Assignment),
}

/// `target = value` or `target += value`. `++target` is `target += 1`.
pub struct Assignment {
    pub target: Expression,
    pub operator: Option<Operator>,
    pub value: Expression,
    /// `target++` and `target--` yield the old value.
    pub is_postfix: bool,
}

impl Expression {
    pub fn new(form: Form, span: Span) -> Self {
        Self { form: Box::new(form), span }
    }
}

impl Drop for Expression {
    fn drop(&mut self) {
        deep(|| *self.form = Form::This);
    }
}

impl Statement {
    /// The statements directly in it.
    pub fn parts(&self) -> Vec<&Statement> {
        match &self.form {
            Stmt::Block(statements) => statements.iter().collect(),
            Stmt::If(_, then, otherwise) => [&**then].into_iter().chain(otherwise.as_deref()).collect(),
            Stmt::While { body, .. } | Stmt::Do(body, _) => vec![body],
            Stmt::Try(body, catches) => {
                [&**body].into_iter().chain(catches.iter().map(|c| &c.body)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether there is a `return` in it.
    pub fn returns(&self) -> bool {
        matches!(self.form, Stmt::Return(_) | Stmt::Yield(_))
            || deep(|| self.parts().into_iter().any(Self::returns))
    }
}

impl Drop for Statement {
    fn drop(&mut self) {
        deep(|| self.form = Stmt::Break);
    }
}
