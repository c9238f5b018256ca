//! A random class table: a hierarchy with hidden fields and overridden methods, and as yet no bodies.

use std::fmt;

use fastrand::Rng;

use crate::calculus::options::Premise;

/// Few names, so that fields hide each other and variables shadow them.
const FIELDS: [&str; 3] = ["f", "g", "x"];
const CLASSES: [&str; 6] = ["Object", "A", "B", "C", "D", "E"];
pub const METHODS: [&str; 4] = ["m", "n", "p", "q"];

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Void,
    Boolean,
    Integer,
    Null,
    /// By its index. 0 is `Object`.
    Class(usize),
    String,
    /// Of a class, or else of integers.
    Array(Option<usize>),
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Array(element) => return write!(f, "{}[]", element.map_or(Self::Integer, Self::Class)),
            Self::String => "String",
            Self::Void => "Void",
            Self::Boolean => "Boolean",
            Self::Integer => "Integer",
            Self::Null => "NT",
            Self::Class(class) => CLASSES[*class],
        })
    }
}

impl Type {
    pub fn is_reference(self) -> bool {
        matches!(self, Self::Class(_) | Self::String | Self::Array(_))
    }
}

#[derive(Clone)]
pub struct Signature {
    /// Its index in [`METHODS`]. A body calls only methods of a lower rank, so that most runs end.
    pub rank: usize,
    pub parameters: Vec<Type>,
    pub result: Type,
}

#[derive(Clone, Default)]
pub struct Class {
    pub superclass: Option<usize>,
    pub fields: Vec<(&'static str, Type)>,
    pub methods: Vec<Signature>,
    /// The type of its static field `s`, and its static method `k`.
    pub statics: Option<(Type, Signature)>,
}

/// With whether the program may use the extensions.
#[derive(Clone)]
pub struct Classes(pub Vec<Class>, pub bool);

impl Classes {
    pub fn random(rng: &mut Rng, relaxed: Option<Premise>, is_extended: bool) -> Self {
        let superclasses = (0..rng.usize(2..=CLASSES.len()))
            .map(|class| (class > 0).then(|| rng.usize(..class).max(rng.usize(..class))));
        let mut classes = Self(
            superclasses.map(|superclass| Class { superclass, ..Class::default() }).collect(),
            is_extended,
        );
        for class in 1..classes.0.len() {
            for name in FIELDS {
                let field = rng.bool().then(|| (name, classes.any_type(rng)));
                classes.0[class].fields.extend(field);
            }
            if is_extended && rng.bool() {
                let parameters = (0..rng.usize(..3)).map(|_| classes.any_type(rng)).collect();
                let method =
                    Signature { rank: rng.usize(..METHODS.len()), parameters, result: classes.any_type(rng) };
                classes.0[class].statics = Some((classes.any_type(rng), method));
            }
            for rank in 0..METHODS.len() {
                let method = rng.bool().then(|| classes.signature(class, rank, rng, relaxed));
                classes.0[class].methods.extend(method);
            }
        }
        classes
    }

    /// An override may widen its parameters and narrow its result, unless the other way round is allowed.
    fn signature(&self, class: usize, rank: usize, rng: &mut Rng, relaxed: Option<Premise>) -> Signature {
        match self.sees_method(class, rank) {
            Some(old) => {
                let narrows = relaxed == Some(Premise::CovariantParameters);
                let parameter =
                    |ty: &Type| if narrows { self.subtype(*ty, rng) } else { self.supertype(*ty, rng) };
                let parameters = old.parameters.iter().map(parameter).collect();
                let widens = relaxed == Some(Premise::ContravariantResult);
                Signature {
                    rank,
                    parameters,
                    result: if widens {
                        self.supertype(old.result, rng)
                    } else {
                        self.subtype(old.result, rng)
                    },
                }
            }
            None => Signature {
                rank,
                parameters: (0..rng.usize(..4)).map(|_| self.any_type(rng)).collect(),
                result: self.any_type(rng),
            },
        }
    }

    pub fn all(&self) -> std::ops::Range<usize> {
        0..self.0.len()
    }

    /// The class and its superclasses.
    pub fn ancestry(&self, class: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(class), |class| self.0[*class].superclass)
    }

    pub fn sees_field(&self, class: usize, name: &str) -> Option<Type> {
        self.ancestry(class)
            .flat_map(|class| &self.0[class].fields)
            .find(|(other, _)| *other == name)
            .map(|(_, ty)| *ty)
    }

    /// Each class with each field that it sees.
    pub fn seen_fields(&self) -> impl Iterator<Item = (usize, &'static str, Type)> {
        self.all().flat_map(move |class| {
            FIELDS.into_iter().filter_map(move |name| Some((class, name, self.sees_field(class, name)?)))
        })
    }

    pub fn sees_method(&self, class: usize, rank: usize) -> Option<&Signature> {
        self.ancestry(class).flat_map(|class| &self.0[class].methods).find(|method| method.rank == rank)
    }

    pub fn widens(&self, from: Type, to: Type) -> bool {
        match (from, to) {
            (Type::Class(from), Type::Class(to)) => self.ancestry(from).any(|class| class == to),
            (Type::Null, _) if to.is_reference() => true,
            (Type::String | Type::Array(_), Type::Class(0)) => true,
            (Type::Array(Some(from)), Type::Array(Some(to))) => {
                self.widens(Type::Class(from), Type::Class(to))
            }
            _ => from == to,
        }
    }

    pub fn any_type(&self, rng: &mut Rng) -> Type {
        match rng.u8(..if self.1 { 14 } else { 10 }) {
            10 => Type::String,
            11 => Type::Array(None),
            12..=13 => Type::Array(Some(rng.usize(self.all()))),
            0 => Type::Void,
            1..=2 => Type::Boolean,
            3..=6 => Type::Integer,
            _ => Type::Class(rng.usize(self.all())),
        }
    }

    fn class_where(&self, rng: &mut Rng, fits: impl Fn(Type) -> bool) -> Option<Type> {
        let others =
            self.all().map(|class| Type::Array(Some(class))).chain([Type::String]).filter(|_| self.1);
        rng.choice(self.all().map(Type::Class).chain(others).filter(|class| fits(*class)).collect::<Vec<_>>())
    }

    pub fn subtype(&self, ty: Type, rng: &mut Rng) -> Type {
        self.class_where(rng, |class| self.widens(class, ty)).unwrap_or(ty)
    }

    pub fn supertype(&self, ty: Type, rng: &mut Rng) -> Type {
        self.class_where(rng, |class| self.widens(ty, class)).unwrap_or(ty)
    }
}
