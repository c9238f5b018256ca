//! Java as it is written. Its names are not resolved yet.

mod classes;
mod escapes;
mod expressions;
mod hints;
pub mod lacks;
mod statements;
mod text_blocks;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::calculus::integer::{Integer, Operator};
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::extensions::numbers::Numeric;
use crate::syntax::{Diagnostic, Name, Named, Span, deep};

pub use classes::{Reader, input, library};
pub use escapes::unescaped;
pub use hints::{hint, is_in_a_class};

/// What stands before the classes of a file.
#[derive(Clone, Default)]
pub struct Header {
    pub package: Option<String>,
    /// The qualified name of each class that is imported singly, by its simple name.
    imports: FxHashMap<Name, Name>,
    /// The packages that are imported whole.
    pub packages: Vec<String>,
    /// Each class whose static members are imported, with the one member if that is not all.
    pub statics: Vec<(Name, Option<Name>)>,
    pub is_library: bool,
}

pub struct Class {
    /// Its name in Jinja.
    pub name: Named,
    pub header: Rc<Header>,
    pub modifiers: Modifiers,
    pub superclass: Option<TypeName>,
    pub fields: Vec<Variable>,
    /// The one without parameters comes first.
    pub constructors: Vec<Method>,
    pub methods: Vec<Method>,
    /// The blocks that stand among the members.
    pub initialisers: Vec<Method>,
    /// One for each member that does not read, or uses what jstep lacks. Those members are left out.
    pub faults: Vec<Diagnostic>,
    /// The names that those members may have declared.
    pub lost: Vec<Name>,
    /// Whether its very head is refused, so that all of its members are left out.
    pub is_opaque: bool,
    /// Whether it leaves out its constructor, which then takes a value for each field, as in FJ.
    pub is_stylised: bool,
    /// Whether they call a method of the object, which may then see fields that are not initialised yet.
    pub initialisers_call: bool,
    pub constructors_call: bool,
    /// The classes that it names, or may mean by the names that it uses.
    pub mentions: Vec<Name>,
    /// The names of variables and members in it, which the translation must not use for its own.
    pub names: FxHashSet<Name>,
    pub span: Span,
}

/// An input at the prompt.
pub struct Input {
    pub statements: Vec<Statement>,
    pub names: FxHashSet<Name>,
}

/// From the narrowest to the widest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Access {
    Private,
    Package,
    Protected,
    Public,
}

#[derive(Clone, Copy)]
pub struct Modifiers {
    pub access: Access,
    pub is_static: bool,
    pub is_final: bool,
    pub is_abstract: bool,
    pub is_native: bool,
    /// Whether it is a member of the library that only the library is to know of.
    pub is_hidden: bool,
    /// Whether the member is in Jinja's notation, which has no modifiers but `static`.
    pub is_from_jinja: bool,
}

#[derive(Clone)]
pub struct TypeName {
    pub base: Base,
    pub dimensions: usize,
    pub span: Span,
}

#[derive(Clone)]
pub enum Base {
    Number(Numeric),
    Boolean,
    Void,
    /// Perhaps with its package.
    Class(Named),
}

/// A field, a parameter or a local variable.
pub struct Variable {
    pub modifiers: Modifiers,
    pub ty: TypeName,
    pub name: Named,
    pub value: Option<Expression>,
    pub span: Span,
}

/// A method, a constructor or an initialiser block.
pub struct Method {
    pub modifiers: Modifiers,
    /// Only a method has one.
    pub result: Option<TypeName>,
    pub name: Named,
    pub parameters: Vec<Variable>,
    /// Whether the last of those has `...`.
    pub is_variadic: bool,
    pub throws: Vec<TypeName>,
    pub statements: Vec<Statement>,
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
    If {
        test: Expression,
        then: Box<Statement>,
        otherwise: Option<Box<Statement>>,
    },
    While {
        test: Expression,
        body: Box<Statement>,
    },
    Do {
        body: Box<Statement>,
        test: Expression,
    },
    For {
        start: Vec<Statement>,
        test: Expression,
        update: Vec<Statement>,
        body: Box<Statement>,
    },
    Each {
        variable: Variable,
        array: Expression,
        body: Box<Statement>,
    },
    Labelled {
        label: Named,
        body: Box<Statement>,
    },
    Break {
        label: Option<Named>,
    },
    Continue {
        label: Option<Named>,
    },
    Return(Option<Expression>),
    /// The last statement of a method that has a result and no `return`, as on the slides.
    Last(Expression),
    Throw(Expression),
    Switch(Switch),
    Yield(Expression),
    Assert {
        test: Expression,
        message: Option<Expression>,
    },
    Try {
        body: Box<Statement>,
        catches: Vec<Catch>,
        finally: Option<Box<Statement>>,
    },
    /// `super(…)`, or `this(…)`.
    Construct {
        is_super: bool,
        arguments: Vec<Expression>,
    },
}

pub struct Switch {
    pub selector: Expression,
    pub cases: Vec<Case>,
}

pub struct Case {
    /// None for `default`.
    pub labels: Vec<Expression>,
    /// Whether it has `->`, and so never runs on into the next.
    pub is_rule: bool,
    pub statements: Vec<Statement>,
    /// That of its first word.
    pub span: Span,
}

pub struct Catch {
    /// Its type is the first of the `classes`.
    pub variable: Variable,
    pub classes: Vec<TypeName>,
    pub body: Statement,
}

pub struct Expression {
    pub form: Box<Form>,
    pub span: Span,
}

pub enum Form {
    /// Its value may be too large for its type.
    Number {
        value: Integer,
        is_long: bool,
    },
    /// A truth value, a character, a fraction, a string or `null`.
    Literal(Value),
    This,
    /// Before a dot.
    Super,
    /// A variable, a field of this class, or before a dot a class.
    Name(Name),
    Field {
        object: Expression,
        name: Named,
    },
    Call {
        object: Option<Expression>,
        name: Named,
        arguments: Vec<Expression>,
    },
    Index {
        array: Expression,
        index: Expression,
    },
    /// With the type of the whole array, and the sizes that are given.
    NewArray {
        ty: TypeName,
        sizes: Vec<Expression>,
    },
    /// `{a, b}`, after `new T[]` or where the type is known.
    Elements {
        ty: Option<TypeName>,
        elements: Vec<Expression>,
    },
    /// `new C` without parentheses only allocates.
    New {
        class: TypeName,
        arguments: Option<Vec<Expression>>,
    },
    Cast {
        ty: TypeName,
        operand: Expression,
    },
    InstanceOf {
        operand: Expression,
        ty: TypeName,
    },
    Not(Expression),
    /// `~`.
    Complement(Expression),
    Minus(Expression),
    Plus(Expression),
    Binary {
        operator: Operator,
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
    Switch(Switch),
    /// `target = value`, or with an operator `target += value`.
    Assign {
        target: Expression,
        operator: Option<Operator>,
        value: Expression,
    },
    /// `++` or `--`.
    Step {
        target: Expression,
        operator: Operator,
        is_postfix: bool,
    },
}

/// Whether a qualified name is that of a class or a package that comes with Java.
pub fn is_of_the_jdk(name: &str) -> bool {
    name.starts_with("java.") || name.starts_with("javax.")
}

impl Header {
    /// The qualified name that an `import` gives to `simple`.
    pub fn imported(&self, simple: Name) -> Option<Name> {
        self.imports.get(&simple).copied()
    }
}

impl Class {
    pub fn has_members(&self) -> bool {
        let methods = [&self.constructors, &self.methods, &self.initialisers];
        !self.fields.is_empty() || methods.iter().any(|all| !all.is_empty())
    }

    /// Whether a new object has initialisers to run.
    pub fn initialises_objects(&self) -> bool {
        self.initialisers.iter().any(|block| !block.modifiers.is_static)
            || self.fields.iter().any(|field| !field.modifiers.is_static && field.value.is_some())
    }
}

impl Modifiers {
    pub const PUBLIC: Self = Self {
        access: Access::Public,
        is_static: false,
        is_final: false,
        is_abstract: false,
        is_native: false,
        is_hidden: false,
        is_from_jinja: false,
    };
}

impl TypeName {
    pub fn class(&self) -> Option<&Named> {
        if let Base::Class(class) = &self.base { Some(class) } else { None }
    }
}

impl Method {
    /// Whether it is `main(String[] args)`.
    pub fn takes_arguments(&self) -> bool {
        let is_strings = |ty: &TypeName| {
            ty.dimensions == 1
                && ty
                    .class()
                    .is_some_and(|class| ["String", "java.lang.String"].contains(&class.name.as_str()))
        };
        self.name.name.as_str() == "main" && matches!(&self.parameters[..], [only] if is_strings(&only.ty))
    }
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

impl Drop for Statement {
    fn drop(&mut self) {
        deep(|| self.form = Stmt::Return(None));
    }
}
