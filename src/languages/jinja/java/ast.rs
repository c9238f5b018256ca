//! The subset of Java, as it is written. Its class names are not resolved yet.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::{Binder, Type, TypeName, Value};
use crate::syntax::{Name, Named, Span, deep};

/// What stands between the braces of a class.
#[derive(Default)]
pub struct Members {
    pub fields: Vec<Variable>,
    pub statics: Vec<Variable>,
    /// The one without parameters comes first.
    pub constructors: Vec<Method>,
    pub methods: Vec<Method>,
    /// The blocks that stand among the members.
    pub initialisers: Vec<Method>,
    pub is_abstract: bool,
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

/// A method, or else a constructor or an initialiser block, whose result is `void`.
pub struct Method {
    pub name: Named,
    pub parameters: Vec<Rc<Binder>>,
    /// The `args` of `main(String[] args)`, which is no parameter in Jinja.
    pub strings: Option<Rc<Binder>>,
    pub result: Type,
    pub result_span: Span,
    pub body: Statement,

    pub is_static: bool,
    pub is_private: bool,
    pub is_abstract: bool,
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
    /// `for (T x : array) body`.
    Each(Rc<Binder>, Expression, Box<Statement>),
    Break,
    Continue,
    Return(Option<Expression>),
    /// The last statement of a method that has a result and no `return`.
    Yield(Expression),
    Throw(Expression),
    Try(Box<Statement>, Vec<Catch>),
    Super(Vec<Expression>),
    /// `this(…)`.
    This(Vec<Expression>),
}

pub struct Catch {
    pub binder: Rc<Binder>,
    /// The classes after a `|`.
    pub others: Vec<Rc<Binder>>,
    pub body: Statement,
}

pub struct Expression {
    pub form: Box<Form>,
    pub span: Span,
}

pub enum Form {
    Literal(Value),
    This,
    /// Before a dot.
    Super,
    /// A variable, a field of this class, or before a dot a class.
    Name(Name),
    Field(Expression, Named),
    /// A call without a receiver has `this` for one, in the place of its name.
    Call(Expression, Named, Vec<Expression>),
    Index(Expression, Expression),
    /// With the type of the whole array, and the sizes that are given.
    NewArray(TypeName, Vec<Expression>),
    /// `{a, b}`, with the type of the array.
    Elements(TypeName, Vec<Expression>),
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

impl Method {
    pub fn statements(&self) -> &[Statement] {
        if let Stmt::Block(statements) = &self.body.form { statements } else { &[] }
    }

    /// In Jinja, a static `main` is a method of an object that is only allocated.
    pub fn is_static_in_jinja(&self) -> bool {
        self.is_static && self.name.name.as_str() != "main"
    }
}

/// Whether a `try` has one handler, for one class.
pub fn is_simple(catches: &[Catch]) -> bool {
    matches!(catches, [only] if only.others.is_empty())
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
            Stmt::While { body, .. } | Stmt::Do(body, _) | Stmt::Each(_, _, body) => vec![body],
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
