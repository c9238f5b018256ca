//! Java's types, with subtyping, conversions and their erasure to Jinja's.

use std::fmt;

use internment::Intern;

use super::items::Table;
use super::names::spelt;
use crate::languages::jinja::ast::{self, OBJECT};
use crate::languages::jinja::extensions::numbers::Numeric;
use crate::syntax::Name;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Type {
    Boolean,
    Number(Numeric),
    Void,
    Null,
    Class(Name),
    Array(Intern<Type>),
    /// That of an expression whose fault is already reported. It passes every test, so that errors do not cascade.
    Unknown,
}

/// How a value of one type becomes one of another. Overloads are tried with each of these in turn.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Conversion {
    /// To a supertype, or to a wider number.
    Widening,
    /// Into a box, or out of one.
    Boxing,
    /// From `long` to `int`. Java wants a cast for this.
    Narrowing,
}

/// Each primitive type, with the class of its boxes.
const BOXES: [(Type, &str); 8] = [
    (Type::Boolean, "Boolean"),
    (Type::Number(Numeric::Byte), "Byte"),
    (Type::Number(Numeric::Short), "Short"),
    (Type::CHAR, "Character"),
    (Type::INT, "Integer"),
    (Type::LONG, "Long"),
    (Type::Number(Numeric::Float), "Float"),
    (Type::Number(Numeric::Double), "Double"),
];

impl Type {
    pub const CHAR: Self = Self::Number(Numeric::Char);
    pub const INT: Self = Self::Number(Numeric::Int);
    pub const LONG: Self = Self::Number(Numeric::Long);

    pub fn object() -> Self {
        Self::Class(*OBJECT)
    }

    pub fn dimensions(self, n: usize) -> Self {
        (0..n).fold(self, |ty, _| if ty == Self::Unknown { ty } else { Self::Array(Intern::new(ty)) })
    }

    pub fn element(self) -> Option<Self> {
        if let Self::Array(element) = self { Some(*element) } else { None }
    }

    pub fn class(self) -> Option<Name> {
        if let Self::Class(class) = self { Some(class) } else { None }
    }

    /// The class that it names, under any brackets.
    pub fn base(self) -> Option<Name> {
        self.element().map_or(self.class(), Self::base)
    }

    pub fn numeric(self) -> Option<Numeric> {
        if let Self::Number(numeric) = self { Some(numeric) } else { None }
    }

    pub fn is_primitive(self) -> bool {
        matches!(self, Self::Boolean | Self::Number(_))
    }

    pub fn is_reference(self) -> bool {
        matches!(self, Self::Class(_) | Self::Array(_) | Self::Null)
    }

    /// What Java takes a type in Jinja's notation for.
    pub fn of_jinja(ty: ast::Type) -> Self {
        match ty {
            ast::Type::Void => Self::Void,
            ast::Type::Boolean => Self::Boolean,
            ast::Type::Integer => Self::INT,
            ast::Type::Number(numeric) => Self::Number(numeric),
            ast::Type::NT | ast::Type::Nothing => Self::Null,
            ast::Type::Class(class) => Self::Class(class),
            ast::Type::Array(element) => Self::of_jinja(*element).dimensions(1),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Boolean => "boolean",
            Self::Number(numeric) => numeric.word(),
            Self::Void => "void",
            Self::Null => "null",
            Self::Class(class) => spelt(*class),
            Self::Array(element) => return write!(f, "{element}[]"),
            Self::Unknown => "?",
        })
    }
}

impl Table<'_> {
    pub fn string(&self) -> Type {
        Type::of_jinja(self.program.string())
    }

    /// Where integers are unbounded, a `long` is an `Integer` too.
    pub fn in_jinja(&self, numeric: Numeric) -> Numeric {
        if numeric == Numeric::Long && !self.program.options.wraps() { Numeric::Int } else { numeric }
    }

    pub fn erasure(&self, ty: Type) -> ast::Type {
        self.erasure_of_cells(ty).of_values()
    }

    /// An array remembers that it has `byte`s or `short`s.
    pub fn erasure_of_cells(&self, ty: Type) -> ast::Type {
        match ty {
            Type::Boolean => ast::Type::Boolean,
            Type::Number(numeric) => self.in_jinja(numeric).ty(),
            Type::Void => ast::Type::Void,
            Type::Null => ast::Type::NT,
            Type::Class(class) => ast::Type::Class(class),
            Type::Array(element) => self.erasure_of_cells(*element).array(),
            Type::Unknown => ast::Type::Class(*OBJECT),
        }
    }

    /// A class that is missing is reported where it is written, and not again where its type turns up.
    pub fn valid(&self, ty: Type) -> Type {
        let is_usable = |name| self.class(name).is_some_and(|class| !class.is_opaque());
        if ty.base().is_none_or(is_usable) { ty } else { Type::Unknown }
    }

    /// A class with a missing superclass might be a subclass of any other.
    pub fn is_subtype(&self, from: Type, to: Type) -> bool {
        match (from, to) {
            (Type::Unknown, _) | (_, Type::Unknown) => true,
            (Type::Class(c), Type::Class(d)) => {
                self.class(c).is_none_or(|class| class.is_subclass_of(d) || !class.is_complete)
            }
            (Type::Null, _) => to.is_reference(),
            (Type::Array(_), Type::Class(class)) => class == *OBJECT,
            (Type::Array(s), Type::Array(t)) if s.is_reference() => self.is_subtype(*s, *t),
            _ => from == to,
        }
    }

    /// The class of the boxes of a primitive type. Any other stays as it is.
    pub fn boxed(&self, ty: Type) -> Type {
        BOXES.iter().find(|(own, _)| *own == ty).map_or(ty, |(_, class)| self.of_library(class))
    }

    /// The type of what is in a box. Any other stays as it is.
    pub fn unboxed(&self, ty: Type) -> Type {
        let simple = ty.class().and_then(|class| self.library().simple_name(class));
        BOXES.iter().find(|(_, class)| Some(*class) == simple).map_or(ty, |(own, _)| *own)
    }

    pub fn conversion(&self, from: Type, to: Type) -> Option<Conversion> {
        let (to, widens) = (self.valid(to), |from: Type, to: Type| match (from, to) {
            (Type::Number(from), Type::Number(to)) => from.widens_to(to),
            _ => self.is_subtype(from, to),
        });
        if widens(from, to) {
            Some(Conversion::Widening)
        } else if widens(if from.is_primitive() { self.boxed(from) } else { self.unboxed(from) }, to) {
            Some(Conversion::Boxing)
        } else {
            ((from, to) == (Type::LONG, Type::INT)).then_some(Conversion::Narrowing)
        }
    }

    /// The one of two types that is above the other.
    pub fn larger(&self, a: Type, b: Type) -> Option<Type> {
        if self.is_subtype(a, b) { Some(b) } else { self.is_subtype(b, a).then_some(a) }
    }

    /// The least type above both.
    pub fn join(&self, a: Type, b: Type) -> Option<Type> {
        let arrays =
            a.element().zip(b.element()).and_then(|(a, b)| self.join(a, b)).map(|ty| ty.dimensions(1));
        let above = std::iter::successors(a.class(), |class| self.class(*class)?.superclass).map(Type::Class);
        let mut all = [a, b].into_iter().chain(arrays).chain(above).chain([Type::object()]);
        all.find(|ty| self.is_subtype(a, *ty) && self.is_subtype(b, *ty))
    }

    /// Whether `ty` is the library's class `name`, or below it.
    pub fn is_a(&self, ty: Type, name: &str) -> bool {
        self.is_subtype(ty, self.of_library(name))
    }

    /// The library's class that Java calls `name`.
    pub fn of_library(&self, name: &str) -> Type {
        Type::Class(self.library().name(Name::new(name)))
    }

    /// Whether a method that throws an exception of this type has to say so.
    pub fn is_checked(&self, ty: Type) -> bool {
        self.is_a(ty, "Throwable") && !self.is_a(ty, "RuntimeException") && !self.is_a(ty, "Error")
    }
}
