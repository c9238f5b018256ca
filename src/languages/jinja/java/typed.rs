//! Java after checking: every name is an item, and every conversion and every target of a jump is explicit.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use super::items::{self, Field};
use super::syntax;
use super::types::Type;
use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::Value;
use crate::syntax::{Name, Named, Span, deep};

pub struct Class {
    pub item: Rc<items::Class>,
    pub source: Rc<syntax::Class>,
    pub methods: Vec<Method>,
    pub constructors: Vec<Constructor>,
    /// Those of the fields that are no constants, and the blocks, in the order of the text.
    pub initialisers: Vec<Initialiser>,
}

pub struct Method {
    pub item: Rc<items::Method>,
    pub body: Body,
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
        /// What the variable gets, with a hole for the cell.
        element: Expression,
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
    /// Gives the `switch` expression around it its value. A jump follows.
    Yield(Expression),
    // `desugar` takes these three away.
    Switch(Switch),
    Assert {
        test: Expression,
        /// What it throws.
        error: Expression,
        is_enabled: bool,
    },
    Finally {
        body: Box<Statement>,
        finally: Box<Statement>,
    },
}

pub struct Switch {
    pub id: Target,
    pub selector: Expression,
    /// The added variable that keeps its value for the tests.
    pub kept: Rc<Local>,
    pub cases: Vec<Case>,
    /// Whether it is an expression, and so must not reach its end.
    pub yields: bool,
}

/// The statements after one or more labels.
pub struct Case {
    /// `None` if one of them is `default`.
    pub test: Option<Expression>,
    pub statements: Vec<Statement>,
    /// Whether it has `->`, and so never runs on into the next.
    pub is_rule: bool,
    pub span: Span,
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
    /// A `switch` as a statement that yields the value. `desugar` changes that in its place.
    Switch {
        statement: RefCell<Statement>,
        /// Whether `check` has yet to convert its values.
        is_open: bool,
    },
    /// In the pattern of an update: 0 stands for the old value of the target, and 1 for the right side.
    Hole(usize),
    /// `array.clone()`.
    Clone(Expression),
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
    /// For `+=` and its like, and for `++`: what is stored, with holes for the old value and for `value`.
    pub update: Option<Expression>,
    pub value: Expression,
    /// The `+` of `target++` or the `-` of `target--`, which yield the old value.
    pub postfix: Option<Operator>,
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

    pub fn hole(index: usize, ty: Type, span: &Span) -> Self {
        Self::new(Form::Hole(index), ty, span)
    }

    pub fn number(n: usize) -> Self {
        Self::value((n as i32).into(), Type::INT, &Span::nowhere())
    }

    /// Leaves a hole in its place.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::hole(0, Type::Unknown, &Span::nowhere()))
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
            Form::Value(_) | Form::This | Form::Faulty(_) | Form::Hole(_) | Form::Switch { .. } => Vec::new(),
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
            Form::Cast(e) | Form::Convert(e) | Form::Not(e) | Form::Negate(e) | Form::Clone(e) => vec![e],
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
        let assignment = Assignment { target, target_span, update: None, value, postfix: None };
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
            Stmt::Switch(switch) => switch.cases.iter().flat_map(|case| &case.statements).collect(),
            Stmt::Declare { .. } | Stmt::Evaluate(_) | Stmt::Jump(_) | Stmt::Return(_) | Stmt::Throw(_) => {
                Vec::new()
            }
            Stmt::Yield(_) | Stmt::Assert { .. } => Vec::new(),
        }
    }

    /// The same to change them, and with that update.
    pub fn parts_mut(&mut self) -> Vec<&mut Self> {
        match &mut self.form {
            Stmt::Block(statements) => statements.iter_mut().collect(),
            Stmt::If { then, otherwise, .. } => {
                [&mut **then].into_iter().chain(otherwise.as_deref_mut()).collect()
            }
            Stmt::While { body, update, .. } => [&mut **body].into_iter().chain(update).collect(),
            Stmt::Do { body, .. } | Stmt::Each { body, .. } | Stmt::Labelled { body, .. } => vec![body],
            Stmt::Try { body, catches } => {
                [&mut **body].into_iter().chain(catches.iter_mut().map(|catch| &mut catch.body)).collect()
            }
            Stmt::Finally { body, finally } => vec![body, finally],
            Stmt::Switch(switch) => switch.cases.iter_mut().flat_map(|case| &mut case.statements).collect(),
            Stmt::Declare { .. } | Stmt::Evaluate(_) | Stmt::Jump(_) | Stmt::Return(_) | Stmt::Throw(_) => {
                Vec::new()
            }
            Stmt::Yield(_) | Stmt::Assert { .. } => Vec::new(),
        }
    }

    /// The expression that it evaluates itself, if it has one.
    pub fn expression(&self) -> Option<&Expression> {
        match &self.form {
            Stmt::Declare { value, .. } | Stmt::Return(value) => value.as_ref(),
            Stmt::Evaluate(e) | Stmt::Throw(e) | Stmt::Yield(e) | Stmt::Each { array: e, .. } => Some(e),
            Stmt::If { test, .. }
            | Stmt::While { test, .. }
            | Stmt::Do { test, .. }
            | Stmt::Assert { test, .. } => Some(test),
            Stmt::Switch(switch) => Some(&switch.selector),
            Stmt::Block(_)
            | Stmt::Labelled { .. }
            | Stmt::Jump(_)
            | Stmt::Try { .. }
            | Stmt::Finally { .. } => None,
        }
    }

    /// Leaves an empty block in its place.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::new(Stmt::Block(Vec::new()), &Span::nowhere()))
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
