//! The syntax of Figure 1.

use std::rc::Rc;
use std::sync::LazyLock;

use super::Fj;
use crate::languages::substitution;
use crate::syntax::{Name, Named, Span};

pub static OBJECT: LazyLock<Name> = LazyLock::new(|| Name::new("Object"));
pub static THIS: LazyLock<Name> = LazyLock::new(|| Name::new("this"));

pub type Term = substitution::Term<Fj>;
/// A field or a parameter.
pub type Variable = substitution::Variable<Fj>;
pub type Method = substitution::Routine<Fj>;

/// The five forms of expression. The subexpressions are the term's parts, in the order shown.
#[derive(Clone, PartialEq)]
pub enum Form {
    /// `x`.
    Var(Name),
    /// `e₀.f`.
    Field(Named),
    /// `e₀.m(e₁, …, eₙ)`.
    Invk(Named),
    /// `new C(e₁, …, eₙ)`.
    New(Named),
    /// `(C)e₀`.
    Cast(Named),
}

/// `class C extends D { Cs fs; K Ms }`.
pub struct ClassDecl {
    pub name: Named,
    /// `None` if `extends Object` is left out.
    pub superclass: Option<Named>,
    pub fields: Vec<Variable>,
    /// The text of each. It can only repeat what the fields say, so it is compared and not read.
    pub constructors: Vec<Span>,
    pub methods: Vec<Rc<Method>>,
    pub span: Span,
}

impl ClassDecl {
    /// The classes that it names.
    pub fn mentions(&self) -> Vec<Name> {
        let mut names: Vec<Name> = self.superclass.iter().map(|class| class.name).collect();
        names.extend(self.fields.iter().map(|field| field.ty));
        for method in &self.methods {
            names.extend(method.parameters().iter().map(|parameter| parameter.ty).chain([method.result]));
            names.extend(method.body.subterms().filter_map(|e| match &e.form {
                Form::New(class) | Form::Cast(class) => Some(class.name),
                _ => None,
            }));
        }
        names.sort_unstable();
        names.dedup();
        names
    }
}
