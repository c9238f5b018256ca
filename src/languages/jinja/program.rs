//! The class table, and what the slides look up in it: subclassing, *sees* and *has*.

use std::cell::OnceCell;
use std::rc::Rc;

use rpds::HashTrieSet;
use rustc_hash::FxBuildHasher;

use super::ast::{
    Binder, ClassDecl, DIVISION_BY_ZERO, MethodDecl, OBJECT, SYSTEM_EXCEPTIONS, THIS, Term, Type, primed,
};
use super::ast::{Expr, MethodKind};
use super::extensions::{Library, Shelf};
use crate::calculus::options::Options;
use crate::syntax::{Map, Name, Span};

/// Persistent, so that a class shares what it inherits and a program shares all but what was just declared.
pub type Set = HashTrieSet<Name, archery::RcK, FxBuildHasher>;

#[derive(Clone)]
pub struct Program {
    pub options: Options,
    classes: Map<Rc<Class>>,
    /// For each field name that some class declares again, how many do.
    hidden: Map<usize>,
    /// The classes that come with the extensions. A class of the program hides the one of its name.
    pub(super) library: Library,
}

pub struct Class {
    pub declaration: Rc<ClassDecl>,
    pub name: Name,
    pub superclass: Option<Name>,
    /// Itself among them.
    superclasses: Set,
    /// The fields that it sees.
    pub fields: Map<Field>,
    /// The number of fields that it has.
    pub size: usize,
    /// The static fields that it sees.
    pub statics: Map<Field>,
    /// The methods that it sees.
    pub methods: Map<Rc<Method>>,
    /// The method `C'` that `new C(…)` calls: its own, or else that of its superclass.
    pub constructor: Option<Rc<Method>>,
    /// False if a superclass is missing. Nothing is then said about what it lacks.
    pub complete: bool,
    hides: Vec<Name>,
}

#[derive(Clone, Copy)]
pub struct Field {
    pub name: Name,
    pub owner: Name,
    pub ty: Type,
    /// Its place in an object, the same in every subclass.
    pub index: usize,
}

pub struct Method {
    pub owner: Name,
    pub declaration: Rc<MethodDecl>,
    /// `this`, unless it is static, and then the parameters.
    pub variables: Vec<Rc<Binder>>,
    /// Set once the signatures of all classes are known.
    pub annotated: OnceCell<Term>,
    /// For a method of the library: what sets that, when the body is first needed.
    pub shelf: OnceCell<&'static dyn Shelf>,
}

impl Method {
    pub fn body(&self) -> &Term {
        if let (None, Some(shelf)) = (self.annotated.get(), self.shelf.get()) {
            shelf.complete(self.owner);
        }
        self.annotated.get().unwrap_or(&self.declaration.body)
    }

    /// The slides' `blocks`: the body inside a block for each of its variables, which have these `values`.
    pub fn blocks(&self, values: Vec<Term>) -> Term {
        let bind = |body: Term, (variable, v)| Expr::initialised(variable, v, body, &self.body().span);
        self.variables.iter().zip(values).rev().fold(self.body().clone(), bind)
    }

    /// `Class.method`.
    pub fn title(&self) -> String {
        format!("{}.{}", self.owner, self.declaration.name.name)
    }

    /// `P ⊢ C sees M: Ts → T in D`, for this method.
    pub fn seen_from(&self, class: Name) -> String {
        let MethodDecl { name, parameters, result, .. } = &*self.declaration;
        let types: Vec<String> = parameters.iter().map(|parameter| parameter.ty.to_string()).collect();
        format!(
            "P ⊢ {class} sees {}{}: [{}] → {result} in {}",
            if self.is(MethodKind::Static) { "static " } else { "" },
            name.name,
            types.join(", "),
            self.owner
        )
    }

    /// `m(x: T): T`.
    pub fn signature(&self) -> String {
        let MethodDecl { name, parameters, result, .. } = &*self.declaration;
        let parameters: Vec<String> =
            parameters.iter().map(|p| format!("{}: {}", p.name.name, p.ty)).collect();
        format!("{}({}): {result}", name.name, parameters.join(", "))
    }

    /// What its declaration starts with.
    pub fn keywords(&self) -> &'static str {
        if self.is(MethodKind::Static) { "static method " } else { "method " }
    }

    pub fn is(&self, kind: MethodKind) -> bool {
        self.declaration.kind == kind
    }
}

impl Class {
    /// `self ⪯* other`.
    pub fn is_subclass_of(&self, other: Name) -> bool {
        self.superclasses.contains(&other)
    }

    /// The parameters of `new C(…)`.
    pub fn constructor_parameters(&self) -> &[Rc<Binder>] {
        let offered =
            |method: &&Rc<Method>| method.owner == self.name || self.declaration.inherits_constructor;
        self.constructor.as_ref().filter(offered).map_or(&[], |method| &method.declaration.parameters)
    }

    /// The methods that it declares itself.
    pub fn own_methods(&self) -> impl Iterator<Item = &Rc<Method>> {
        let seen = |declared: &Rc<MethodDecl>| {
            self.methods.get(&declared.name.name).filter(|method| Rc::ptr_eq(&method.declaration, declared))
        };
        self.declaration.methods.iter().filter_map(seen)
    }

    fn own_fields(&self) -> impl DoubleEndedIterator<Item = Field> {
        let first = self.size - self.declaration.fields.len();
        let field = move |(i, f): (usize, &Rc<Binder>)| Field {
            name: f.name.name,
            owner: self.name,
            ty: f.ty,
            index: first + i,
        };
        self.declaration.fields.iter().enumerate().map(field)
    }
}

fn predeclared() -> impl Iterator<Item = Name> {
    [*OBJECT].into_iter().chain(SYSTEM_EXCEPTIONS.map(Name::new)).chain([*DIVISION_BY_ZERO])
}

pub fn is_predeclared(class: Name) -> bool {
    predeclared().any(|name| name == class)
}

impl Program {
    /// With `has_own_string`, it is to declare a class `String`.
    pub fn new(options: Options, has_own_string: bool, shelf: &'static dyn Shelf) -> Self {
        let library = Library::new(has_own_string, shelf);
        let mut program = Self { options, classes: Map::default(), hidden: Map::default(), library };
        for name in predeclared() {
            program.insert(&Rc::new(ClassDecl::new(name.into(), None, Span::nowhere())));
        }
        program.stock_library();
        program
    }

    /// Puts `class` in the place of the predeclared one of its name.
    pub(super) fn predeclare(&mut self, class: Rc<Class>) {
        self.classes.insert_mut(class.name, class);
    }

    /// Enters a class whose superclass is already here, or else will never be.
    pub fn insert(&mut self, declaration: &Rc<ClassDecl>) -> Rc<Class> {
        let class = self.linked(declaration);
        self.count_hidden(&class, |n| n + 1);
        self.classes.insert_mut(class.name, class.clone());
        class
    }

    /// The class as it would be here.
    pub fn linked(&self, declaration: &Rc<ClassDecl>) -> Rc<Class> {
        self.below(
            self.class(declaration.superclass.as_ref().map_or(*OBJECT, |class| class.name)),
            declaration,
        )
    }

    /// The same, with this for the superclass that is `written`.
    pub fn below(&self, written: Option<&Rc<Class>>, declaration: &Rc<ClassDecl>) -> Rc<Class> {
        let name = declaration.name.name;
        let superclass = written.or(self.class(*OBJECT));
        let mut class = Class {
            declaration: declaration.clone(),
            name,
            superclass: superclass.map(|class| class.name),
            superclasses: superclass.map(|class| class.superclasses.clone()).unwrap_or_default().insert(name),
            fields: superclass.map(|class| class.fields.clone()).unwrap_or_default(),
            statics: superclass.map(|class| class.statics.clone()).unwrap_or_default(),
            size: superclass.map_or(0, |class| class.size) + declaration.fields.len(),
            methods: superclass.map(|class| class.methods.clone()).unwrap_or_default(),
            constructor: superclass.and_then(|class| class.constructor.clone()),
            complete: written.map_or(name == *OBJECT, |class| class.complete),
            hides: Vec::new(),
        };
        // Backwards, so that the first of two members with one name is the one that counts.
        for field in class.own_fields().rev().collect::<Vec<_>>() {
            class.hides.extend(class.fields.contains_key(&field.name).then_some(field.name));
            class.fields.insert_mut(field.name, field);
            class.statics.remove_mut(&field.name);
        }
        for (index, field) in declaration.statics.iter().enumerate().rev() {
            class.statics.insert_mut(
                field.name.name,
                Field { name: field.name.name, owner: name, ty: field.ty, index },
            );
            if declaration.fields.iter().all(|own| own.name != field.name) {
                class.fields.remove_mut(&field.name.name);
            }
        }
        for method in declaration.methods.iter().rev() {
            let this = (method.kind != MethodKind::Static).then(|| Binder::new(*THIS, Type::Class(name)));
            let variables = this.into_iter().chain(method.parameters.clone()).collect();
            let entry = Method {
                owner: name,
                declaration: method.clone(),
                variables,
                annotated: OnceCell::new(),
                shelf: OnceCell::new(),
            };
            class.methods.insert_mut(method.name.name, Rc::new(entry));
        }
        let constructs = |method: &&Rc<Method>| {
            method.declaration.result == Type::Class(name) && method.is(MethodKind::Instance)
        };
        class.constructor =
            class.methods.get(&primed(name)).filter(constructs).cloned().or(class.constructor);
        Rc::new(class)
    }

    pub fn remove(&mut self, name: Name) {
        if let Some(class) = self.classes.get(&name).filter(|_| !is_predeclared(name)).cloned() {
            self.count_hidden(&class, |n| n.saturating_sub(1));
            self.classes.remove_mut(&name);
        }
    }

    fn count_hidden(&mut self, class: &Class, change: fn(usize) -> usize) {
        for field in &class.hides {
            self.hidden.insert_mut(*field, change(self.hidden.get(field).copied().unwrap_or(0)));
        }
    }

    /// Whether some class hides a field of this name, so that `{D}` matters.
    pub fn is_hidden(&self, field: Name) -> bool {
        self.hidden.get(&field).is_some_and(|n| *n > 0)
    }

    pub fn class(&self, name: Name) -> Option<&Rc<Class>> {
        self.classes.get(&name).or_else(|| self.library_class(name))
    }

    /// Whether there is such a class, and not in the library.
    pub fn declares(&self, name: Name) -> bool {
        self.classes.contains_key(&name)
    }

    /// In no particular order.
    pub fn classes(&self) -> impl Iterator<Item = &Rc<Class>> {
        self.classes.values()
    }

    pub fn class_names(&self) -> impl Iterator<Item = Name> {
        self.classes.keys().copied()
    }

    /// `class` and its superclasses, upwards.
    pub fn ancestry<'a>(&'a self, class: &'a Class) -> impl Iterator<Item = &'a Class> {
        std::iter::successors(Some(class), |class| self.class(class.superclass?).map(|class| &**class))
    }

    /// `P ⊢ C ⪯* D`.
    pub fn is_subclass(&self, c: Name, d: Name) -> bool {
        self.class(c).is_some_and(|class| class.is_subclass_of(d))
    }

    /// `P ⊢ T ≤ T′`.
    pub fn widens(&self, from: Type, to: Type) -> bool {
        match (from, to) {
            (Type::Class(c), Type::Class(d)) => self.is_subclass(c, d),
            (Type::NT, Type::Class(_) | Type::Array(_)) | (Type::Nothing, _) => true,
            (Type::Array(_), Type::Class(class)) => class == *OBJECT,
            (Type::Array(s), Type::Array(t)) if s.is_reference() => self.widens(*s, *t),
            _ => from == to,
        }
    }

    /// The least type above both.
    pub fn join(&self, a: Type, b: Type) -> Option<Type> {
        let above =
            a.class().and_then(|class| self.class(class)).into_iter().flat_map(|class| self.ancestry(class));
        let above = above.map(|class| Type::Class(class.name));
        let arrays = a.element().zip(b.element()).and_then(|(a, b)| self.join(a, b)).map(Type::array);
        [a, b]
            .into_iter()
            .chain(arrays)
            .chain(above)
            .chain([Type::Class(*OBJECT)])
            .find(|ty| self.widens(a, *ty) && self.widens(b, *ty))
    }

    /// `is-type P T`.
    pub fn is_type(&self, ty: Type) -> bool {
        ty.base().is_none_or(|class| self.class(class).is_some())
    }

    /// `P ⊢ C sees F:T in D`.
    pub fn sees_field(&self, class: Name, field: Name) -> Option<Field> {
        self.class(class)?.fields.get(&field).copied()
    }

    /// `P ⊢ C has F:T in D`.
    pub fn has_field(&self, class: Name, field: Name, owner: Name) -> Option<Field> {
        self.sees_field(owner, field).filter(|field| field.owner == owner && self.is_subclass(class, owner))
    }

    /// `P ⊢ C has-fields FDTs`, in the order of an object's layout: those of superclasses first.
    pub fn has_fields(&self, class: &Class) -> Vec<Field> {
        let mut fields: Vec<Field> = self
            .ancestry(class)
            .take_while(|class| class.size > 0)
            .flat_map(|class| class.own_fields().rev())
            .collect();
        fields.reverse();
        fields
    }

    /// `P ⊢ C sees M: Ts → T = (pns, body) in D`.
    pub fn sees_method(&self, class: Name, method: Name) -> Option<&Rc<Method>> {
        self.method(self.class(class)?, method)
    }
}
