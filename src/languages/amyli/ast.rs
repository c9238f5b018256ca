//! The abstract syntax.

use std::fmt;

use super::Amyli;
use crate::calculus::integer::{Integer, Operator};
use crate::languages::substitution;
use crate::syntax::{Name, Named};

pub type Term = substitution::Term<Amyli>;
pub type Parameter = substitution::Variable<Amyli>;
pub type Function = substitution::Routine<Amyli>;

/// The forms of term. The subterms are the term's parts, in the order shown.
#[derive(Clone, PartialEq)]
pub enum Form {
    Int(Integer),
    Bool(bool),
    Var(Name),
    /// `f(t₁, …, tₙ)`.
    Call(Named),
    /// `if (b) t₁ else t₂`.
    If,
    /// `b₁ && b₂`.
    And,
    /// `b₁ || b₂`.
    Or,
    /// `t₁ + t₂` and its kin.
    Prim(Operator),
    /// `!b`.
    Not,
    /// `-t`, which means `0 - t`.
    Negate,
    /// What a division by zero leaves.
    Error,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Type {
    Int,
    Bool,
}

impl Form {
    /// How an operator is written.
    pub fn symbol(&self) -> &'static str {
        match self {
            Self::And => "&&",
            Self::Or => "||",
            Self::Not => "!",
            Self::Negate => "-",
            Self::Prim(Operator::Eq) => "==",
            Self::Prim(operator) => operator.symbol(),
            _ => "",
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}
