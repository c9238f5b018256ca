//! The class table `CT`, subtyping, and the lookups of Figure 2.

use std::rc::Rc;

use super::ast::{ClassDecl, Method, OBJECT, Variable};
use crate::calculus::options::Options;
use crate::syntax::{Map, Name, Span};

#[derive(Clone)]
pub struct Program {
    pub options: Options,
    classes: Map<Rc<Class>>,
}

/// A class with all that it inherits, so that no lookup walks up the hierarchy.
#[derive(Clone)]
pub struct Class {
    pub declaration: Rc<ClassDecl>,
    pub name: Name,
    pub superclass: Option<Name>,
    /// Itself among them.
    supertypes: Map<()>,
    /// `fields(C)`: those of the superclass first.
    pub fields: rpds::Vector<Field, archery::RcK>,
    /// The place of each in `fields`.
    pub indices: Map<usize>,
    /// What `mtype(m, C)` and `mbody(m, C)` find.
    pub methods: Map<Rc<Method>>,
    /// False if a superclass is missing. Nothing is then said about what it lacks.
    pub complete: bool,
}

pub struct Field {
    pub owner: Name,
    pub variable: Variable,
}

impl Class {
    /// `self <: other`.
    pub fn is_subtype_of(&self, other: Name) -> bool {
        self.supertypes.contains_key(&other)
    }

    pub fn field(&self, name: Name) -> Option<&Field> {
        self.fields.get(*self.indices.get(&name)?)
    }

    /// `fields(C) = Cs fs`.
    pub fn fields_premise(&self) -> String {
        format!(
            "fields({}) = {}",
            self.name,
            if self.fields.is_empty() { "[]".into() } else { self.field_list() }
        )
    }

    /// `Cs fs`.
    fn field_list(&self) -> String {
        typed_list(self.fields.iter().map(|field| &field.variable))
    }

    /// The `K` of T-Class.
    pub fn constructor(&self) -> String {
        let own = &self.declaration.fields;
        let inherited = self.fields.iter().take(self.fields.len() - own.len());
        let passed: Vec<&str> = inherited.map(|field| field.variable.name.name.as_str()).collect();
        let assigned: String = own.iter().map(|field| format!(" this.{0} = {0};", field.name.name)).collect();
        format!("{}({}) {{ super({});{assigned} }}", self.name, self.field_list(), passed.join(", "))
    }
}

fn typed_list<'a>(variables: impl Iterator<Item = &'a Variable>) -> String {
    variables.map(|variable| format!("{} {}", variable.ty, variable.name.name)).collect::<Vec<_>>().join(", ")
}

/// `Bs → B`.
pub fn mtype(method: &Method) -> String {
    format!(
        "[{}] → {}",
        method.parameters().iter().map(|x| x.ty.as_str()).collect::<Vec<_>>().join(", "),
        method.result
    )
}

/// `B m(Bs xs)`.
pub fn signature(method: &Method) -> String {
    format!("{} {}({})", method.result, method.name.name, typed_list(method.parameters().iter()))
}

impl Program {
    /// `Object` has no declaration in the paper. Here it has an empty one.
    pub fn new(options: Options) -> Self {
        let (fields, constructors, methods) = Default::default();
        let name = (*OBJECT).into();
        let declaration =
            ClassDecl { name, superclass: None, fields, constructors, methods, span: Span::nowhere() };
        let object = Class {
            declaration: Rc::new(declaration),
            name: *OBJECT,
            superclass: None,
            supertypes: Map::default().insert(*OBJECT, ()),
            fields: rpds::Vector::default(),
            indices: Map::default(),
            methods: Map::default(),
            complete: true,
        };
        Self { options, classes: Map::default().insert(*OBJECT, Rc::new(object)) }
    }

    /// Enters a class whose superclass is already here, or else will never be.
    pub fn insert(&mut self, declaration: &Rc<ClassDecl>) -> Rc<Class> {
        let written = self.class(declaration.superclass.as_ref().map_or(*OBJECT, |class| class.name));
        let superclass = written.unwrap_or(&self.classes[&*OBJECT]);
        let name = declaration.name.name;
        let mut class = Class {
            declaration: declaration.clone(),
            name,
            superclass: Some(superclass.name),
            complete: written.is_some_and(|class| class.complete),
            ..Class::clone(superclass)
        };
        class.supertypes.insert_mut(name, ());
        for variable in &declaration.fields {
            class.indices.insert_mut(variable.name.name, class.fields.len());
            class.fields.push_back_mut(Field { owner: name, variable: variable.clone() });
        }
        // Backwards, so that the first of two methods with one name is the one that counts.
        for method in declaration.methods.iter().rev() {
            class.methods.insert_mut(method.name.name, method.clone());
        }
        let class = Rc::new(class);
        self.classes.insert_mut(name, class.clone());
        class
    }

    pub fn remove(&mut self, name: Name) {
        if name != *OBJECT {
            self.classes.remove_mut(&name);
        }
    }

    pub fn class(&self, name: Name) -> Option<&Rc<Class>> {
        self.classes.get(&name)
    }

    /// In no particular order.
    pub fn classes(&self) -> impl Iterator<Item = &Rc<Class>> {
        self.classes.values()
    }

    /// `class` and its superclasses, upwards.
    pub fn ancestry(&self, class: Name) -> impl Iterator<Item = Name> {
        std::iter::successors(Some(class), |class| self.class(*class)?.superclass)
    }

    /// `C <: D`.
    pub fn is_subtype(&self, c: Name, d: Name) -> bool {
        c == d || self.class(c).is_some_and(|class| class.is_subtype_of(d))
    }

    /// `mtype(m, C)` and `mbody(m, C)`.
    pub fn method(&self, m: Name, class: Name) -> Option<&Rc<Method>> {
        self.class(class)?.methods.get(&m)
    }
}
