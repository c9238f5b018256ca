//! Jinja's abstract syntax, under the names of the slides.
#![deny(clippy::wildcard_enum_match_arm)]

use std::fmt;
use std::rc::Rc;
use std::sync::LazyLock;

use super::extensions::numbers::{self, Number, Numeric};
use super::extensions::{self, Chars, Form, Native};
use crate::calculus::WrittenState;
use crate::calculus::integer::{Computed, Integer, Operator, Undefined};
use crate::syntax::{Map, Name, Named, Span, deep};
use crate::text::{Printer, Style};
use internment::Intern;

/// The language. `mod.rs` has what it implements.
pub struct Jinja;

pub type Addr = usize;
pub type Term = Rc<Expr>;

pub static THIS: LazyLock<Name> = LazyLock::new(|| Name::new("this"));
pub static OBJECT: LazyLock<Name> = LazyLock::new(|| Name::new("Object"));
pub static DIVISION_BY_ZERO: LazyLock<Name> = LazyLock::new(|| Name::new("DivisionByZero"));

/// The classes of the objects at the first addresses.
pub const SYSTEM_EXCEPTIONS: [&str; 3] = ["NullPointerException", "ClassCast", "OutOfMemory"];
/// As in Java.
pub const MOST_DIMENSIONS: usize = 255;

pub const NULL_POINTER: Addr = 0;
pub const CLASS_CAST: Addr = 1;
pub const OUT_OF_MEMORY: Addr = 2;

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Value {
    Unit,
    Null,
    Bool(bool),
    Intg(Integer),
    /// One of Java's other numbers.
    Number(Number),
    Addr(Addr),
    Str(Rc<Chars>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Type {
    Void,
    Boolean,
    Integer,
    /// Any but `int`, which is `Integer`.
    Number(Numeric),
    NT,
    Class(Name),
    Array(Intern<Type>),
    /// Below every type: that of `throw e` under `--throw any`. It cannot be written.
    Nothing,
}

/// A type where it is written.
#[derive(Clone)]
pub struct TypeName {
    pub ty: Type,
    pub span: Span,
}

impl PartialEq for TypeName {
    fn eq(&self, other: &Self) -> bool {
        self.ty == other.ty
    }
}

/// `V: T`: a field, a parameter or a local variable.
#[derive(Clone)]
pub struct Binder {
    pub name: Named,
    pub ty: Type,
    pub ty_span: Span,
}

/// `F{D}`. The checker adds `D`, the class that declares the field.
#[derive(Clone, PartialEq)]
pub struct FieldName {
    pub name: Named,
    pub owner: Option<Name>,
}

#[derive(Clone)]
pub struct Expr {
    pub kind: Kind,
    pub sugar: Option<Sugar>,
    pub span: Span,
}

#[derive(Clone, PartialEq)]
pub enum Kind {
    New(Named),
    Cast(TypeName, Term),
    Val(Value),
    BinOp(Operator, Term, Term),
    Var(Name),
    LAss(Named, Term),
    FAcc(Term, FieldName),
    FAss(Term, FieldName, Term),
    Call(Term, Named, Vec<Term>),
    Block(Rc<Binder>, Term),
    Seq(Term, Term),
    Cond(Term, Term, Term),
    While(Term, Term),
    Throw(Term),
    Try(Term, Rc<Binder>, Term),
    /// A form that the slides do not have, with its operands.
    Extension(Form, Vec<Term>),
}

/// How a term was written. It plays no part in what the term does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sugar {
    And,
    Or,
    Not,
    IfWithoutElse,
    Negation,
    /// `new C(es)`, read as `new C.C'(es)`. The checker makes it plain, once it knows which constructor there is.
    Constructor,
    /// The address in `THROW NullPointer`, which no object of a written heap can have as its label.
    SystemException,
}

pub enum Status {
    Value(Value),
    /// `throw addr a`.
    Thrown(Addr),
    Reducible,
}

#[derive(Clone)]
pub struct ClassDecl {
    pub name: Named,
    /// `None` stands for `Object`.
    pub superclass: Option<Named>,
    pub fields: Vec<Rc<Binder>>,
    pub statics: Vec<Rc<Binder>>,
    /// The static fields that never have another value than this.
    pub constants: Map<Value>,
    pub methods: Vec<Rc<MethodDecl>>,
    pub span: Span,
    /// Whether `new C(…)` takes the parameters of an inherited constructor, if the class has none of its own.
    pub inherits_constructor: bool,
    /// The name that its objects print, if that is not its own.
    pub title: Option<Name>,
}

#[derive(Clone)]
pub struct MethodDecl {
    pub kind: MethodKind,
    pub name: Named,
    pub parameters: Vec<Rc<Binder>>,
    pub result: Type,
    pub result_span: Span,
    pub body: Term,
    /// Its entry in the table of built-in methods. The body runs only where that gives no result.
    pub native: Option<Native>,
    /// The text that the body comes from, and where a call is as it leaves the body.
    pub extent: Span,
    pub exit: Span,
    /// `None` unless the user wrote it in Java.
    pub origin: Option<Rc<MethodOrigin>>,
}

/// What the debugger shows of a method that was translated.
pub struct MethodOrigin {
    /// `Tree.delete(Node, int)`.
    pub title: String,
    /// False for a static `main`, which has an object only in Jinja.
    pub has_this: bool,
    /// Its last brace, if a call can come to that.
    pub brace: Option<Span>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum MethodKind {
    Instance,
    Static,
}

/// What stands outside the classes.
#[derive(Clone, Default)]
pub struct Main {
    /// Variables of the store.
    pub variables: Vec<Rc<Binder>>,
    pub statements: Vec<Term>,
    /// A call of each method `main` in the file, for a program that has no statements.
    pub entries: Vec<Term>,
    /// For a configuration, the `(h, l)` of its one statement.
    pub state: Option<Rc<WrittenState<Term>>>,
}

impl Value {
    pub fn default_of(ty: Type) -> Self {
        match ty {
            Type::Void => Self::Unit,
            Type::Boolean => Self::Bool(false),
            Type::Integer => Self::Intg(Integer::ZERO),
            Type::Number(numeric) => numeric.of(0),
            Type::NT | Type::Class(_) | Type::Array(_) | Type::Nothing => Self::Null,
        }
    }

    pub fn print(&self, out: &mut Printer) {
        match self {
            Self::Intg(i) => i.print(out),
            Self::Number(n) => out.styled(n.literal(), Style::Literal),
            Self::Str(chars) => chars.print(out),
            Self::Unit | Self::Null | Self::Bool(_) | Self::Addr(_) => {
                out.styled(self.text(), Style::Literal)
            }
        }
    }
}

/// For a message. A long integer or string is abridged.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut out = Printer::new(0, [], true);
        self.print(&mut out);
        out.one_line().fmt(f)
    }
}

/// `name'`. That of a class is the name of its constructor.
pub fn primed(name: Name) -> Name {
    Name::new(&format!("{name}'"))
}

/// The slides' `binop`: `None` for operands of the wrong kind. If it `wraps`, an `Integer` has 32 bits.
pub fn binop(operator: Operator, v1: &Value, v2: &Value, wraps: bool) -> Option<Result<Value, Undefined>> {
    match (operator, v1, v2) {
        (_, Value::Number(_), Value::Number(_)) => numbers::apply(operator, v1, v2),
        (Operator::Eq, ..) => Some(Ok(Value::Bool(v1 == v2))),
        (Operator::Ne, ..) => Some(Ok(Value::Bool(v1 != v2))),
        (_, Value::Intg(Integer::Small(_)), Value::Intg(Integer::Small(_))) if wraps => {
            numbers::apply(operator, v1, v2)
        }
        (_, Value::Intg(i1), Value::Intg(i2)) => Some(operator.apply(i1, i2).map(|result| match result {
            Computed::Integer(i) => Value::Intg(i),
            Computed::Truth(b) => Value::Bool(b),
        })),
        _ => numbers::apply(operator, v1, v2),
    }
}

impl Type {
    pub fn primitive(name: &str) -> Option<Self> {
        match name {
            "Integer" | "int" => Some(Self::Integer),
            "Boolean" | "boolean" => Some(Self::Boolean),
            "Void" | "void" => Some(Self::Void),
            "NT" => Some(Self::NT),
            _ => None,
        }
    }

    /// `C`, `Integer` or `C[][]`.
    pub fn named(text: &str, class: impl Fn(Name) -> Name) -> Self {
        let base = text.trim_end_matches("[]");
        Self::primitive(base)
            .or(Numeric::named(base).map(Numeric::ty))
            .unwrap_or_else(|| Self::Class(class(Name::new(base))))
            .dimensions((text.len() - base.len()) / 2)
    }

    pub fn array(self) -> Self {
        Self::Array(Intern::new(self))
    }

    pub fn dimensions(self, n: usize) -> Self {
        (0..n.min(MOST_DIMENSIONS)).fold(self, |ty, _| ty.array())
    }

    pub fn element(self) -> Option<Self> {
        if let Self::Array(element) = self { Some(*element) } else { None }
    }

    pub fn numeric(self) -> Option<Numeric> {
        if let Self::Number(numeric) = self {
            Some(numeric)
        } else {
            (self == Self::Integer).then_some(Numeric::Int)
        }
    }

    /// The type of its values: a `byte` or a `short` is an `Integer`.
    pub fn of_values(self) -> Self {
        if matches!(self, Self::Number(Numeric::Byte | Numeric::Short)) { Self::Integer } else { self }
    }

    /// The class that it names, under any brackets.
    pub fn base(self) -> Option<Name> {
        self.element().map_or(self.class(), Self::base)
    }

    /// With `rename` of that class.
    pub fn renamed(self, rename: &dyn Fn(Name) -> Name) -> Self {
        self.element().map_or_else(
            || self.class().map_or(self, |class| Self::Class(rename(class))),
            |element| element.renamed(rename).array(),
        )
    }

    /// `is-ref T`.
    pub fn is_reference(self) -> bool {
        matches!(self, Self::Class(_) | Self::Array(_) | Self::NT)
    }

    pub fn class(self) -> Option<Name> {
        if let Self::Class(class) = self { Some(class) } else { None }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Class(class) => class.fmt(f),
            Self::Array(element) => write!(f, "{element}[]"),
            Self::Number(numeric) => numeric.fmt(f),
            Self::Void | Self::Boolean | Self::Integer | Self::NT | Self::Nothing => fmt::Debug::fmt(self, f),
        }
    }
}

impl Binder {
    /// One that nobody wrote.
    pub fn new(name: Name, ty: Type) -> Rc<Self> {
        Rc::new(Self { name: name.into(), ty, ty_span: Span::nowhere() })
    }

    /// A variable that a translation makes false while a jump to `target` is under way.
    pub fn flag(name: Name, target: Span) -> Rc<Self> {
        Rc::new(Self { name: name.into(), ty: Type::Boolean, ty_span: target })
    }

    pub fn target(&self) -> Option<&Span> {
        self.ty_span.known().filter(|_| self.name.span.known().is_none())
    }

    pub fn is_added(&self) -> bool {
        self.name.span.known().is_none() && !self.is_receiver()
    }

    /// Whether it is the `this` that a call binds.
    pub fn is_receiver(&self) -> bool {
        self.name.name == *THIS && self.name.span.known().is_none()
    }
}

impl PartialEq for Binder {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.ty == other.ty
    }
}

impl Expr {
    pub fn new(kind: Kind, span: &Span) -> Term {
        Rc::new(Self { kind, sugar: None, span: span.clone() })
    }

    pub fn sugared(sugar: Sugar, kind: Kind, span: &Span) -> Term {
        Rc::new(Self { kind, sugar: Some(sugar), span: span.clone() })
    }

    /// `e1 && e2`.
    pub fn and(e1: Term, e2: Term, span: &Span) -> Term {
        Self::sugared(Sugar::And, Kind::Cond(e1, e2, Self::val(Value::Bool(false))), span)
    }

    /// `e1 || e2`.
    pub fn or(e1: Term, e2: Term, span: &Span) -> Term {
        Self::sugared(Sugar::Or, Kind::Cond(e1, Self::val(Value::Bool(true)), e2), span)
    }

    /// `!e`.
    pub fn not(e: Term, span: &Span) -> Term {
        let truth = |b| Self::val(Value::Bool(b));
        Self::sugared(Sugar::Not, Kind::Cond(e, truth(false), truth(true)), span)
    }

    /// `-e`, with the `zero` of its type.
    pub fn negation(zero: Term, e: Term, span: &Span) -> Term {
        Self::sugared(Sugar::Negation, Kind::BinOp(Operator::Sub, zero, e), span)
    }

    /// `if (e) e1`.
    pub fn when(e: Term, e1: Term, span: &Span) -> Term {
        Self::sugared(Sugar::IfWithoutElse, Kind::Cond(e, e1, Self::val(Value::Unit)), span)
    }

    /// `new C(es)`.
    pub fn construction(class: Named, es: Vec<Term>, span: &Span) -> Term {
        let constructor = Named { name: primed(class.name), span: class.span.clone() };
        Self::sugared(
            Sugar::Constructor,
            Kind::Call(Self::new(Kind::New(class), span), constructor, es),
            span,
        )
    }

    pub fn val(value: Value) -> Term {
        Self::new(Kind::Val(value), &Span::nowhere())
    }

    /// An input that only declares variables is `unit`.
    pub fn or_unit(e: Option<&Term>) -> Term {
        e.cloned().unwrap_or_else(|| Self::val(Value::Unit))
    }

    /// `throw addr a`.
    pub fn thrown(a: Addr) -> Term {
        Self::new(Kind::Throw(Self::val(Value::Addr(a))), &Span::nowhere())
    }

    /// `throw new C`, which is what a division by zero steps to.
    pub fn throw_new(class: Name, span: &Span) -> Term {
        Self::new(Kind::Throw(Self::new(Kind::New(class.into()), span)), span)
    }

    pub fn seq(e1: Term, e2: Term) -> Term {
        let span = e1.span.to(&e2.span);
        Self::new(Kind::Seq(e1, e2), &span)
    }

    /// `{V:T; V := e; rest}`.
    pub fn initialised(variable: &Rc<Binder>, e: Term, rest: Term, span: &Span) -> Term {
        let assignment = Self::new(Kind::LAss(variable.name.clone(), e), span);
        Self::new(Kind::Block(variable.clone(), Self::new(Kind::Seq(assignment, rest), span)), span)
    }

    /// `if (b) (c; while (b) c) else unit`, for this `while (b) c`.
    pub fn unfolded(&self, b: &Term, c: &Term) -> Term {
        let again = Self::new(Kind::Seq(c.clone(), Rc::new(self.clone())), &self.span);
        Self::new(Kind::Cond(b.clone(), again, Self::val(Value::Unit)), &self.span)
    }

    /// The same form in the same place, with other parts.
    pub fn rebuilt(&self, kind: Kind) -> Term {
        Rc::new(Self { kind, sugar: self.sugar, span: self.span.clone() })
    }

    pub fn value(&self) -> Option<&Value> {
        if let Kind::Val(v) = &self.kind { Some(v) } else { None }
    }

    pub fn status(&self) -> Status {
        if let Kind::Throw(e) = &self.kind
            && let Some(Value::Addr(a)) = e.value()
        {
            return Status::Thrown(*a);
        }
        self.value().map_or(Status::Reducible, |v| Status::Value(v.clone()))
    }

    /// The `e` and `rest` of `V := e; rest`.
    pub fn starts_by_assigning(&self, variable: Name) -> Option<(&Term, &Term)> {
        let Kind::Seq(first, rest) = &self.kind else { return None };
        let Kind::LAss(target, e) = &first.kind else { return None };
        (target.name == variable).then_some((e, rest))
    }

    /// The slides' `assigned V e`: the `v` and `rest` of `V := Val v; rest`.
    pub fn assigned(&self, variable: Name) -> Option<(&Value, &Term)> {
        self.starts_by_assigning(variable).and_then(|(e, rest)| Some((e.value()?, rest)))
    }

    /// The subterms, in the order in which they are written.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Term> {
        let (fixed, arguments): ([Option<&Term>; 3], &[Term]) = match &self.kind {
            Kind::New(_) | Kind::Val(_) | Kind::Var(_) => ([None; 3], &[]),
            Kind::Cast(_, e) | Kind::LAss(_, e) | Kind::FAcc(e, _) | Kind::Block(_, e) | Kind::Throw(e) => {
                ([Some(e), None, None], &[])
            }
            Kind::BinOp(_, e1, e2)
            | Kind::FAss(e1, _, e2)
            | Kind::Seq(e1, e2)
            | Kind::While(e1, e2)
            | Kind::Try(e1, _, e2) => ([Some(e1), Some(e2), None], &[]),
            Kind::Cond(e, e1, e2) => ([Some(e), Some(e1), Some(e2)], &[]),
            Kind::Call(e, _, es) => ([Some(e), None, None], es),
            Kind::Extension(_, es) => ([None; 3], es),
        };
        fixed.into_iter().flatten().chain(arguments)
    }

    /// A copy in which `replace` gives each subterm, from its index and the old one.
    pub fn map_children(&self, mut replace: impl FnMut(usize, &Term) -> Term) -> Term {
        self.rebuilt(match &self.kind {
            Kind::New(_) | Kind::Val(_) | Kind::Var(_) => self.kind.clone(),
            Kind::Cast(class, e) => Kind::Cast(class.clone(), replace(0, e)),
            Kind::BinOp(operator, e1, e2) => Kind::BinOp(*operator, replace(0, e1), replace(1, e2)),
            Kind::LAss(variable, e) => Kind::LAss(variable.clone(), replace(0, e)),
            Kind::FAcc(e, field) => Kind::FAcc(replace(0, e), field.clone()),
            Kind::FAss(e1, field, e2) => Kind::FAss(replace(0, e1), field.clone(), replace(1, e2)),
            Kind::Call(e, method, es) => {
                Kind::Call(replace(0, e), method.clone(), (1..).zip(es).map(|(i, e)| replace(i, e)).collect())
            }
            Kind::Block(variable, e) => Kind::Block(variable.clone(), replace(0, e)),
            Kind::Seq(e1, e2) => Kind::Seq(replace(0, e1), replace(1, e2)),
            Kind::Cond(e, e1, e2) => Kind::Cond(replace(0, e), replace(1, e1), replace(2, e2)),
            Kind::While(b, c) => Kind::While(replace(0, b), replace(1, c)),
            Kind::Throw(e) => Kind::Throw(replace(0, e)),
            Kind::Try(e1, variable, e2) => Kind::Try(replace(0, e1), variable.clone(), replace(1, e2)),
            Kind::Extension(form, es) => {
                Kind::Extension(form.clone(), es.iter().enumerate().map(|(i, e)| replace(i, e)).collect())
            }
        })
    }

    /// Each `e₁; e₂` from `e` to the right with its `e₁`, and the last `e₂`. A loop over these takes no stack, of which
    /// a browser has too little for a long sequence.
    pub fn sequence(mut e: &Term) -> (Vec<(&Term, &Term)>, &Term) {
        let mut links = Vec::new();
        while let Kind::Seq(e1, e2) = &e.kind {
            links.push((e, e1));
            e = e2;
        }
        (links, e)
    }

    /// `e`, after `rewrite` has seen each of its terms, from the inside out.
    pub fn rewritten(e: &Term, rewrite: &impl Fn(Term) -> Term) -> Term {
        let (links, last) = Self::sequence(e);
        let part = |e: &Term| deep(|| Self::rewritten(e, rewrite));
        let last = rewrite(last.map_children(|_, e| part(e)));
        links.into_iter().rfold(last, |e2, (whole, e1)| rewrite(whole.rebuilt(Kind::Seq(part(e1), e2))))
    }

    /// This term and all that are inside it, outermost first.
    pub fn subterms(&self) -> impl Iterator<Item = &Expr> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let next = waiting.pop()?;
            waiting.extend(next.children().rev().map(|e| &**e));
            Some(next)
        })
    }

    /// The names in this form itself: a variable that it reads or assigns, one that it declares, and a class.
    fn names(&self) -> (Option<Name>, Option<&Rc<Binder>>, Option<Name>) {
        match &self.kind {
            Kind::Var(name) | Kind::LAss(Named { name, .. }, _) => (Some(*name), None, None),
            Kind::Block(variable, _) | Kind::Try(_, variable, _) => {
                (None, Some(variable), variable.ty.base())
            }
            Kind::New(class) => (None, None, Some(class.name)),
            Kind::Cast(target, _) => (None, None, target.ty.base()),
            Kind::Extension(form, _) => (None, None, form.class()),
            Kind::Val(Value::Str(_)) => (None, None, Some(*extensions::STRING)),
            Kind::Val(_) | Kind::BinOp(..) | Kind::FAcc(..) | Kind::FAss(..) | Kind::Call(..) => {
                (None, None, None)
            }
            Kind::Seq(..) | Kind::Cond(..) | Kind::While(..) | Kind::Throw(_) => (None, None, None),
        }
    }

    pub fn variable(&self) -> Option<Name> {
        self.names().0
    }

    pub fn binder(&self) -> Option<&Rc<Binder>> {
        self.names().1
    }
}

/// Where a term was written plays no part.
impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.sugar == other.sugar && deep(|| self.kind == other.kind)
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        if self.value().is_none() {
            deep(|| {
                let take = |e: &mut Self| std::mem::replace(&mut e.kind, Kind::Val(Value::Unit));
                let mut kind = take(self);
                while let Kind::Seq(_, rest) = &mut kind
                    && let Some(rest) = Rc::get_mut(rest)
                {
                    kind = take(rest);
                }
            });
        }
    }
}

impl Main {
    /// The statements, joined by `;`.
    pub fn term(&self) -> Option<Term> {
        self.statements.iter().cloned().rev().reduce(|rest, first| Expr::seq(first, rest))
    }
}

impl MethodDecl {
    /// One that is written nowhere, and yields `unit`.
    pub fn new(kind: MethodKind, name: Named, parameters: Vec<Rc<Binder>>, result: Type) -> Self {
        let (result_span, extent, exit) = (Span::nowhere(), Span::nowhere(), Span::nowhere());
        Self {
            kind,
            name,
            parameters,
            result,
            result_span,
            body: Expr::val(Value::Unit),
            native: None,
            extent,
            exit,
            origin: None,
        }
    }
}

impl ClassDecl {
    /// One with no members yet.
    pub fn new(name: Named, superclass: Option<Named>, span: Span) -> Self {
        Self {
            name,
            superclass,
            fields: Vec::new(),
            statics: Vec::new(),
            constants: Map::default(),
            methods: Vec::new(),
            span,
            inherits_constructor: true,
            title: None,
        }
    }

    /// The classes that it names, perhaps more than once.
    pub fn mentions(&self) -> Vec<Name> {
        let mut classes: Vec<Name> = self.superclass.iter().map(|class| class.name).collect();
        classes.extend(self.fields.iter().chain(&self.statics).filter_map(|field| field.ty.base()));
        for method in &self.methods {
            let types = method.parameters.iter().map(|parameter| parameter.ty).chain([method.result]);
            classes.extend(types.filter_map(Type::base));
            classes.extend(method.body.subterms().filter_map(|e| e.names().2));
            classes.extend(extensions::free_receivers(self, method));
        }
        classes.retain(|class| Type::primitive(class.as_str()).is_none());
        classes
    }
}
