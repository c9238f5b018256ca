//! Why no rule applies: the premise that fails, for small steps and big steps alike.

use std::fmt;

use super::ast::{FieldName, Value};
use super::heap::Heap;
use super::program::Program;
use crate::calculus::integer::Operator;
use crate::syntax::Name;

pub enum Premise {
    Assigned(Name),
    IsClass(Name),
    IsReference(Value),
    IsTruth(Value),
    IsInteger(Value),
    IsArray(Value),
    SeesStatic { class: Name, member: Name },
    Defined { operator: Operator, left: Value, right: Value },
    Annotated(Name),
    HasField { class: Name, field: Name, owner: Name },
    SeesMethod { class: Name, method: Name },
    Arity { method: Name, expected: usize, given: usize },
}

/// The place of `(F, D)` in the object at `a`: the premise `fs (F, D) = ⌊v⌋`.
pub fn field_index(
    program: &Program,
    heap: &Heap,
    a: usize,
    field: Name,
    owner: Name,
) -> Result<usize, Premise> {
    let class = heap.class_of(a).name;
    program.has_field(class, field, owner).map(|found| found.index).ok_or(Premise::HasField {
        class,
        field,
        owner,
    })
}

/// `F` and `D`, if the checker found a `D`.
pub fn annotation(field: &FieldName) -> Result<(Name, Name), Premise> {
    field.owner.map(|owner| (field.name.name, owner)).ok_or(Premise::Annotated(field.name.name))
}

/// As the slides write it.
impl fmt::Display for Premise {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Assigned(name) => write!(f, "l {name} = ⌊v⌋"),
            Self::IsClass(class) => write!(f, "{class} has-fields FDTs"),
            Self::IsReference(_) => write!(f, "an address or null"),
            Self::IsTruth(_) => write!(f, "true or false"),
            Self::IsInteger(_) => write!(f, "Val (Intg i)"),
            Self::IsArray(_) => write!(f, "h a = ⌊(T[], cs)⌋"),
            Self::SeesStatic { class, member } => write!(f, "{class} sees static {member}"),
            Self::Defined { operator, left, right } => {
                write!(f, "binop ({}, {left}, {right}) = ⌊v⌋", operator.symbol())
            }
            Self::Annotated(field) => write!(f, "an annotation {field}{{D}}"),
            Self::HasField { field, owner, .. } => write!(f, "fs ({field}, {owner}) = ⌊v⌋"),
            Self::SeesMethod { class, method } => write!(f, "{class} sees {method}: Ts → T in D"),
            Self::Arity { .. } => write!(f, "|vs| = |pns|"),
        }
    }
}
