//! Java after checking: every name is an item, and every conversion and every target of a jump is explicit.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::items::{self, Field};
use super::types::Type;
use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::Value;
use crate::syntax::{Name, Named, Span, deep};

pub struct Class {
    pub item: Rc<items::Class>,
    pub methods: Vec<Method>,
    pub constructors: Vec<Constructor>,
    /// Those of the fields that are no constants, and the blocks, in the order of the text.
    pub initialisers: Vec<Initialiser>,
}

pub struct Method {
    pub item: Rc<items::Method>,
    pub body: Body,
    /// Where its braces are.
    pub body_span: Span,
}

pub struct Constructor {
    pub item: Rc<items::Method>,
    /// `this(…)` or `super(…)`, as it is written or as Java supplies it. `None` if that has a fault.
    pub call: Option<Construction>,
    pub delegates: bool,
    /// What FJ's constructor does with its parameters.
    pub stores: Vec<Statement>,
    pub body: Body,
    pub is_written: bool,
}

pub struct Construction {
    pub constructor: Rc<items::Method>,
    pub arguments: Vec<Expression>,
    pub span: Span,
}

pub struct Initialiser {
    pub is_static: bool,
    pub body: Body,
}

pub struct Body {
    pub parameters: Vec<Rc<Local>>,
    pub statements: Vec<Statement>,
    pub result: Type,
    /// The variables that it may read before they have a value, which only an unchecked program does.
    pub unassigned: Vec<Name>,
    /// That of the whole member.
    pub span: Span,
}

/// A parameter or a local variable.
pub struct Local {
    pub name: Named,
    /// Whether it is the translation's own, which `lower` renames if the user has its name.
    pub is_added: bool,
    pub ty: Type,
    pub ty_span: Span,
    pub is_final: bool,
    /// The number of variables in scope where it is declared.
    pub slot: usize,
    /// Its value, if Java counts it as a constant.
    pub constant: OnceCell<Value>,
    /// Whether it starts with a value, as a parameter does. Otherwise it may be assigned once although it is final.
    pub has_first_value: Cell<bool>,
    pub is_read: Cell<bool>,
    /// Whether anything but its declaration assigns it.
    pub is_reassigned: Cell<bool>,
}

pub struct Statement {
    pub form: Stmt,
    pub span: Span,
}

/// Tells apart the loops and the labelled statements of a body.
pub type Target = usize;

/// A way to leave a statement. They are tested in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Jump {
    Return,
    Break { target: Target, label: Option<Name> },
    Continue { target: Target, label: Option<Name> },
}

pub enum Stmt {
    /// Only directly in a block.
    Declare {
        local: Rc<Local>,
        value: Option<Expression>,
    },
    Evaluate(Expression),
    Block(Vec<Statement>),
    If {
        test: Expression,
        then: Box<Statement>,
        otherwise: Option<Box<Statement>>,
    },
    /// `for (start; test; update) body` is a block of `start` and this loop.
    While {
        id: Target,
        test: Expression,
        body: Box<Statement>,
        update: Vec<Statement>,
    },
    Do {
        id: Target,
        body: Box<Statement>,
        test: Expression,
    },
    Each {
        id: Target,
        local: Rc<Local>,
        array: Expression,
        body: Box<Statement>,
    },
    Labelled {
        id: Target,
        body: Box<Statement>,
    },
    /// A `break` or a `continue`.
    Jump(Jump),
    Return(Option<Expression>),
    Throw(Expression),
    Try {
        body: Box<Statement>,
        catches: Vec<Catch>,
    },
    /// `desugar` takes this away.
    Finally {
        body: Box<Statement>,
        finally: Box<Statement>,
    },
}

pub struct Catch {
    /// Its type is the least one above the `classes`.
    pub local: Rc<Local>,
    pub classes: Vec<(Type, Span)>,
    pub body: Statement,
}

pub struct Expression {
    pub form: Box<Form>,
    pub ty: Type,
    /// Its value, if it is a constant expression.
    pub constant: Option<Value>,
    pub span: Span,
}

pub enum Form {
    Value(Value),
    This,
    Read(Place),
    Assign(Assignment),
    Call {
        callee: Callee,
        method: Rc<items::Method>,
        name_span: Span,
        arguments: Vec<Expression>,
    },
    /// Without a construction it only allocates.
    New {
        class: Named,
        construction: Option<Construction>,
    },
    NewArray {
        sizes: Vec<Expression>,
    },
    Elements(Vec<Expression>),
    /// Of a reference, to the type of the whole.
    Cast(Expression),
    /// Of a number, to the type of the whole.
    Convert(Expression),
    /// What `+` joins and `print` writes for an object: its `toString()`, or "null".
    Text {
        object: Expression,
        method: Rc<items::Method>,
    },
    InstanceOf {
        operand: Expression,
        class: Type,
    },
    Not(Expression),
    Negate(Expression),
    /// On two numbers of one type, or as `==` or `!=` on anything.
    Binary {
        operator: Operator,
        left: Expression,
        right: Expression,
    },
    Join {
        left: Expression,
        right: Expression,
    },
    And {
        left: Expression,
        right: Expression,
    },
    Or {
        left: Expression,
        right: Expression,
    },
    Choice {
        test: Expression,
        then: Expression,
        otherwise: Expression,
    },
    Print {
        text: Option<Expression>,
        ends_line: bool,
    },
    Math {
        function: Function,
        arguments: Vec<Expression>,
    },
    /// Its fault is reported. In an unchecked program, the run gets stuck on this name.
    Faulty(Name),
}

#[derive(Clone, Copy)]
pub enum Function {
    Abs,
    Min,
    Max,
}

pub enum Place {
    Local {
        local: Rc<Local>,
        span: Span,
    },
    Field {
        object: Expression,
        field: Rc<Field>,
        span: Span,
    },
    /// An object that is written `before` a static member is evaluated all the same.
    Static {
        before: Option<Expression>,
        field: Rc<Field>,
        span: Span,
    },
    Cell {
        array: Expression,
        index: Expression,
    },
    Length {
        array: Expression,
    },
}

pub struct Assignment {
    pub target: Place,
    pub target_span: Span,
    /// For `+=` and its like, and for `++`. On numbers, it works in the type of the `value`.
    pub operator: Option<Operator>,
    pub value: Expression,
    /// `target++` and `target--` yield the old value.
    pub is_postfix: bool,
}

pub enum Callee {
    Object(Expression),
    /// `this`, whatever its class has overridden.
    Super(Expression),
    Static {
        before: Option<Expression>,
        class: Named,
    },
    /// A static `main`, for which any object of its class will do: `this`, if that is one.
    Main {
        has_object: bool,
    },
}

impl Local {
    pub fn new(name: Named, ty: Type, ty_span: Span, is_final: bool, slot: usize) -> Self {
        let (is_added, constant, is_read, is_reassigned) = Default::default();
        Self {
            name,
            is_added,
            ty,
            ty_span,
            is_final,
            slot,
            constant,
            has_first_value: true.into(),
            is_read,
            is_reassigned,
        }
    }

    pub fn added(name: &str, ty: Type) -> Rc<Self> {
        let local = Self::new(Name::new(name).into(), ty, Span::nowhere(), false, 0);
        Rc::new(Self { is_added: true, is_read: true.into(), ..local })
    }
}

impl Jump {
    pub fn target(self) -> Option<Target> {
        match self {
            Self::Return => None,
            Self::Break { target, .. } | Self::Continue { target, .. } => Some(target),
        }
    }
}

impl Expression {
    pub fn new(form: Form, ty: Type, span: &Span) -> Self {
        Self { form: Box::new(form), ty, constant: None, span: span.clone() }
    }

    pub fn value(value: Value, ty: Type, span: &Span) -> Self {
        let constant =
            Some(value.clone()).filter(|value| !matches!(value, Value::Null | Value::Unit | Value::Addr(_)));
        Self::new(Form::Value(value), ty, span).with_constant(constant)
    }

    pub fn with_constant(mut self, constant: Option<Value>) -> Self {
        self.constant = constant;
        self
    }

    pub fn read(local: &Rc<Local>, span: &Span) -> Self {
        Self::new(Form::Read(Place::Local { local: local.clone(), span: span.clone() }), local.ty, span)
    }

    /// The expressions directly in it, in the order in which they are evaluated.
    pub fn parts(&self) -> Vec<&Self> {
        match &*self.form {
            Form::Value(_) | Form::This | Form::Faulty(_) => Vec::new(),
            Form::Read(place) => place.parts(),
            Form::Assign(Assignment { target, value, .. }) => [target.parts(), vec![value]].concat(),
            Form::Call { callee, arguments, .. } => {
                let object = match callee {
                    Callee::Object(object) | Callee::Super(object) => Some(object),
                    Callee::Static { before, .. } => before.as_ref(),
                    Callee::Main { .. } => None,
                };
                object.into_iter().chain(arguments).collect()
            }
            Form::New { construction, .. } => construction.iter().flat_map(|call| &call.arguments).collect(),
            Form::NewArray { sizes: all } | Form::Elements(all) | Form::Math { arguments: all, .. } => {
                all.iter().collect()
            }
            Form::Cast(e) | Form::Convert(e) | Form::Not(e) | Form::Negate(e) => vec![e],
            Form::Text { object: e, .. } | Form::InstanceOf { operand: e, .. } => vec![e],
            Form::Binary { left, right, .. } | Form::Join { left, right } => vec![left, right],
            Form::And { left, right } | Form::Or { left, right } => vec![left, right],
            Form::Choice { test, then, otherwise } => vec![test, then, otherwise],
            Form::Print { text, .. } => text.iter().collect(),
        }
    }
}

impl Place {
    pub fn parts(&self) -> Vec<&Expression> {
        match self {
            Self::Local { .. } => Vec::new(),
            Self::Field { object, .. } | Self::Length { array: object } => vec![object],
            Self::Static { before, .. } => before.iter().collect(),
            Self::Cell { array, index } => vec![array, index],
        }
    }
}

impl Statement {
    pub fn new(form: Stmt, span: &Span) -> Self {
        Self { form, span: span.clone() }
    }

    /// `target = value;`.
    pub fn assignment(target: Place, value: Expression, span: &Span) -> Self {
        let (ty, target_span) = (value.ty, span.clone());
        let assignment = Assignment { target, target_span, operator: None, value, is_postfix: false };
        Self::new(Stmt::Evaluate(Expression::new(Form::Assign(assignment), ty, span)), span)
    }

    /// The statements directly in it, but for the update of a loop.
    pub fn parts(&self) -> Vec<&Self> {
        match &self.form {
            Stmt::Block(statements) => statements.iter().collect(),
            Stmt::If { then, otherwise, .. } => [&**then].into_iter().chain(otherwise.as_deref()).collect(),
            Stmt::While { body, .. } | Stmt::Do { body, .. } | Stmt::Each { body, .. } => vec![body],
            Stmt::Labelled { body, .. } => vec![body],
            Stmt::Try { body, catches } => {
                [&**body].into_iter().chain(catches.iter().map(|catch| &catch.body)).collect()
            }
            Stmt::Finally { body, finally } => vec![body, finally],
            Stmt::Declare { .. } | Stmt::Evaluate(_) | Stmt::Jump(_) | Stmt::Return(_) | Stmt::Throw(_) => {
                Vec::new()
            }
        }
    }
}

impl Drop for Expression {
    fn drop(&mut self) {
        deep(|| *self.form = Form::This);
    }
}

impl Drop for Statement {
    fn drop(&mut self) {
        deep(|| self.form = Stmt::Return(None));
    }
}
