//! The classes as Java sees them: their members with modifiers and Java's types, and the name of each in Jinja.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::syntax::{self, Access, Base, Header, Modifiers, TypeName};
use super::types::Type;
use super::{Declaration, Items, Library, names};
use crate::languages::jinja::ast::{Binder, ClassDecl, MethodDecl, MethodKind, OBJECT, Value, primed};
use crate::languages::jinja::extensions::{is_overload_of, java_exception, numbered};
use crate::languages::jinja::program::{Program, Set, is_predeclared};
use crate::syntax::{Map, Name, Named, Span, deep};

pub struct Class {
    pub name: Name,
    pub superclass: Option<Name>,
    /// Itself among them.
    superclasses: Set,
    /// False if a superclass is missing. Nothing is then said about what it lacks.
    pub is_complete: bool,
    /// Whether constructing a superclass of the user's calls a method of the object.
    is_called_from_above: bool,
    /// Its own and the inherited ones, private or not.
    pub fields: Map<Rc<Field>>,
    /// The same, with the overloads of each name.
    pub methods: Map<Vec<Rc<Method>>>,
    /// Never empty: a class that declares none has the one that Java supplies.
    pub constructors: Vec<Rc<Method>>,
    pub own_fields: Vec<Rc<Field>>,
    pub own_methods: Vec<Rc<Method>>,
    /// The names that its members with a syntax error, or those of a superclass, may have declared.
    lost: Set,
    /// `None` if it is in Jinja's notation.
    pub source: Option<Rc<syntax::Class>>,
}

pub struct Field {
    pub name: Named,
    pub owner: Name,
    pub ty: Type,
    pub modifiers: Modifiers,
    /// Its place among the fields that its class declares.
    pub index: usize,
    /// Its value if Java counts it as a constant, once that has been worked out.
    pub constant: OnceCell<Option<Value>>,
    /// Whether that is under way, so that a field which needs its own value is no constant.
    pub is_being_computed: Cell<bool>,
}

/// A method, or a constructor.
pub struct Method {
    pub name: Named,
    pub owner: Name,
    /// `None` for a constructor that has nothing to run.
    pub in_jinja: Option<Name>,
    pub parameters: Vec<Parameter>,
    /// Whether the last parameter takes any number of arguments.
    pub is_variadic: bool,
    pub result: Type,
    pub result_span: Span,
    pub modifiers: Modifiers,
    pub throws: Vec<Type>,
    pub kind: Kind,
    /// Whether it is a static `main` that uses an object all the same.
    pub uses_object: Cell<bool>,
    /// Whether it is a `main(String[] args)` that the program calls. It then has a twin in Jinja, which has the parameter.
    pub has_twin: Cell<bool>,
    /// The method that it overrides or hides.
    pub overridden: Option<Rc<Method>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Ordinary,
    Constructor,
    /// `main(String[] args)`, which has no parameter in Jinja.
    Main,
    /// One of `Object`'s, which Jinja's `Object` does not declare.
    OfObject,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: Named,
    pub ty: Type,
    pub ty_span: Span,
}

/// All the classes that a translation can name.
pub struct Table<'a> {
    /// Without the classes that are `joining` it.
    pub program: &'a Program,
    joining: FxHashSet<Name>,
    classes: RefCell<Map<Rc<Class>>>,
    library: &'static Library,
}

impl Class {
    pub fn is_subclass_of(&self, other: Name) -> bool {
        self.superclasses.contains(&other)
    }

    pub fn modifiers(&self) -> Modifiers {
        self.source.as_ref().map_or(Modifiers::PUBLIC, |source| source.modifiers)
    }

    pub fn is_of_library(&self) -> bool {
        self.source.as_ref().is_some_and(|source| source.header.is_library)
    }

    /// Whether jstep has refused its very head, and so knows nothing of it.
    pub fn is_opaque(&self) -> bool {
        self.source.as_ref().is_some_and(|source| source.is_opaque)
    }

    /// Whether `name` may be declared where a fault, which is already reported, hides it.
    pub fn may_hide(&self, name: Name) -> bool {
        self.lost.contains(&name)
    }

    /// Whether a method may run before the initialisers of its fields have.
    pub fn is_seen_early(&self) -> bool {
        self.is_called_from_above || self.source.as_ref().is_some_and(|source| source.initialisers_call)
    }

    /// The constructor that `super()` calls.
    pub fn plain_constructor(&self) -> Option<&Rc<Method>> {
        self.constructors.iter().find(|constructor| constructor.parameters.is_empty())
    }

    /// With what it inherits from `above`, and no members of its own yet.
    fn below(name: Name, above: Option<&Class>) -> Self {
        Self {
            name,
            superclass: above.map(|class| class.name),
            superclasses: above.map(|class| class.superclasses.clone()).unwrap_or_default().insert(name),
            is_complete: above.is_none_or(|class| class.is_complete && !class.is_opaque()),
            is_called_from_above: above.is_some_and(|class| {
                let own = class.source.as_ref().filter(|source| !source.header.is_library);
                class.is_called_from_above
                    || own.is_some_and(|own| own.initialisers_call || own.constructors_call)
            }),
            fields: above.map(|class| class.fields.clone()).unwrap_or_default(),
            methods: above.map(|class| class.methods.clone()).unwrap_or_default(),
            constructors: Vec::new(),
            own_fields: Vec::new(),
            own_methods: Vec::new(),
            lost: above.map(|class| class.lost.clone()).unwrap_or_default(),
            source: None,
        }
    }

    /// Of two with one name, the first counts.
    fn add_field(&mut self, name: &Named, ty: Type, modifiers: Modifiers, constant: OnceCell<Option<Value>>) {
        let (name, owner, index) = (name.clone(), self.name, self.own_fields.len());
        let field = Rc::new(Field {
            name,
            owner,
            ty,
            modifiers,
            index,
            constant,
            is_being_computed: Cell::new(false),
        });
        if self.fields.get(&field.name.name).is_none_or(|other| other.owner != owner) {
            self.fields.insert_mut(field.name.name, field.clone());
        }
        self.own_fields.push(field);
    }

    /// A method overrides one with the very same parameter types, and so takes its name in Jinja. Any other gets a name
    /// of its own, unless it has one.
    fn add_method(&mut self, mut method: Method) {
        let name = method.name.name;
        let mut overloads = self.methods.get(&name).cloned().unwrap_or_default();
        let is_replaced = |old: &Rc<Method>| {
            let is_same = old.has_parameters_of(&method)
                && old.modifiers.access != Access::Private
                && (!old.modifiers.is_hidden || self.is_of_library());
            old.owner != self.name
                && (is_same || method.in_jinja.is_some() && old.in_jinja == method.in_jinja)
        };
        method.overridden = overloads.iter().position(is_replaced).map(|index| overloads.remove(index));
        let inherited = method.overridden.as_ref().filter(|old| old.kind != Kind::OfObject);
        // `D$m` is how a subclass calls the `m` of its superclass `D`.
        let is_for_super = |(at, _)| self.is_subclass_of(Name::new(&name.as_str()[..at]));
        let first = if name.as_str().match_indices('$').any(is_for_super) { primed(name) } else { name };
        let is_free = |new: &Name| {
            overloads.iter().all(|old| old.in_jinja != Some(*new))
                && (*new == name || !self.methods.contains_key(new))
        };
        let fresh = || (0..).map(|index| numbered(first, index)).find(is_free);
        method.in_jinja = method.in_jinja.or(inherited.and_then(|old| old.in_jinja)).or_else(fresh);
        let method = Rc::new(method);
        overloads.push(method.clone());
        self.methods.insert_mut(name, overloads);
        self.own_methods.push(method);
    }
}

impl Method {
    fn new(kind: Kind, name: Named, owner: Name, parameters: Vec<Parameter>, result: Type) -> Self {
        Self {
            result_span: name.span.clone(),
            name,
            owner,
            in_jinja: None,
            parameters,
            result,
            modifiers: Modifiers::PUBLIC,
            throws: Vec::new(),
            kind,
            is_variadic: false,
            has_twin: Cell::new(false),
            uses_object: Cell::new(false),
            overridden: None,
        }
    }

    pub fn has_parameters_of(&self, other: &Self) -> bool {
        self.parameters.iter().map(|own| own.ty).eq(other.parameters.iter().map(|other| other.ty))
    }

    /// In Jinja, a static `main` is a method of an object that is only allocated.
    pub fn is_static_in_jinja(&self) -> bool {
        self.modifiers.is_static && (self.name.name.as_str() != "main" || self.modifiers.is_from_jinja)
    }
}

impl Drop for Method {
    fn drop(&mut self) {
        deep(|| self.overridden = None);
    }
}

impl<'a> Table<'a> {
    pub fn new(program: &'a Program, Items { classes, library }: Items, joining: FxHashSet<Name>) -> Self {
        Self { program, joining, classes: classes.into(), library }
    }

    pub fn declares(&self, name: Name) -> bool {
        self.joining.contains(&name) || self.program.declares(name)
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        let own = self.joining.iter().copied().chain(self.program.class_names());
        Library::names().chain(own)
    }

    pub fn is_joining(&self, name: Name) -> bool {
        self.joining.contains(&name)
    }

    pub fn library(&self) -> &'static Library {
        self.library
    }

    /// The class that `written` means under the imports of `header`, whether jstep has it or not.
    pub fn resolve(&self, written: Name, header: &Header) -> Name {
        let text = header.imported(written).unwrap_or(written).as_str();
        let (package, simple) = text
            .rsplit_once('.')
            .map_or((None, written), |(package, simple)| (Some(package), Name::new(simple)));
        if header.is_library || package.is_some() && package == Library::package_of(simple) {
            self.library.name(simple)
        } else if syntax::is_of_the_jdk(text) {
            Name::new(text)
        } else {
            names::resolve(simple, |name| self.declares(name))
        }
    }

    pub fn ty(&self, written: &TypeName, header: &Header) -> Type {
        let base = match &written.base {
            Base::Number(numeric) => Type::Number(*numeric),
            Base::Boolean => Type::Boolean,
            Base::Void => Type::Void,
            Base::Class(class) => Type::Class(self.resolve(class.name, header)),
        };
        base.dimensions(written.dimensions)
    }

    pub fn class(&self, name: Name) -> Option<Rc<Class>> {
        let known = self.classes.borrow().get(&name).cloned();
        known.or_else(|| {
            // What the program declares comes first, and so do Jinja's exceptions until they are below Java's.
            let is_jinjas = java_exception(name).is_some()
                && !self.library.is_for(self.program)
                && !self.program.has_java_exceptions();
            let is_own =
                is_jinjas || self.program.options.strict || self.declares(name) && !is_predeclared(name);
            let class = match (!is_own).then(|| self.library.item(name)).flatten() {
                Some(of_library) => of_library.clone(),
                None => {
                    let class = self.program.class(name).filter(|_| !self.joining.contains(&name))?;
                    Rc::new(deep(|| self.of_jinja(&class.declaration)))
                }
            };
            self.classes.borrow_mut().insert_mut(name, class.clone());
            Some(class)
        })
    }

    /// Adds a class whose superclass is already here, or else will never be.
    pub fn enter(&self, declaration: &Declaration) -> Rc<Class> {
        let class = Rc::new(match declaration {
            Declaration::Jinja(class) => self.of_jinja(class),
            Declaration::Java(class) => self.of_java(class),
        });
        self.classes.borrow_mut().insert_mut(class.name, class.clone());
        class
    }

    fn begun(&self, name: Name, superclass: Option<Name>) -> (Class, Option<Rc<Class>>) {
        let written = (name != *OBJECT).then(|| self.class(superclass.unwrap_or(*OBJECT)));
        let above = written.clone().and_then(|written| written.or_else(|| self.class(*OBJECT)));
        let mut class = Class::below(name, above.as_deref());
        class.is_complete &= !matches!(written, Some(None));
        (class, above)
    }

    fn of_java(&self, source: &Rc<syntax::Class>) -> Class {
        let (name, ty) = (source.name.name, |written: &TypeName| self.ty(written, &source.header));
        let (mut class, above) =
            self.begun(name, source.superclass.as_ref().and_then(|written| ty(written).class()));
        class.source = Some(source.clone());
        source.lost.iter().for_each(|name| class.lost.insert_mut(*name));
        for field in &source.fields {
            class.add_field(&field.name, ty(&field.ty), field.modifiers, OnceCell::new());
        }
        let method = |kind, written: &syntax::Method| {
            let parameter = |written: &syntax::Variable| Parameter {
                name: written.name.clone(),
                ty: ty(&written.ty),
                ty_span: written.ty.span.clone(),
            };
            let parameters = written.parameters.iter().map(parameter).collect();
            let result = written.result.as_ref().map_or(Type::Void, ty);
            let mut method = Method::new(kind, written.name.clone(), name, parameters, result);
            (method.modifiers, method.throws) = (written.modifiers, written.throws.iter().map(ty).collect());
            method.is_variadic = written.is_variadic;
            written.result.iter().for_each(|result| method.result_span = result.span.clone());
            method
        };
        for written in &source.methods {
            class.add_method(method(
                if written.takes_arguments() { Kind::Main } else { Kind::Ordinary },
                written,
            ));
        }

        let mut constructors: Vec<_> =
            source.constructors.iter().map(|own| method(Kind::Constructor, own)).collect();
        let mut has_work = !constructors.is_empty() || source.initialises_objects();
        if constructors.is_empty() {
            // FJ's constructor takes a value for each field.
            let inherited = above.iter().flat_map(|class| class.constructors[0].parameters.clone());
            let own = class.own_fields.iter().filter(|field| !field.modifiers.is_static);
            let own = own.map(|field| Parameter {
                name: field.name.clone(),
                ty: field.ty,
                ty_span: field.name.span.clone(),
            });
            let parameters: Vec<_> = inherited.chain(own).filter(|_| source.is_stylised).collect();
            has_work |= !parameters.is_empty();
            constructors.push(Method::new(
                Kind::Constructor,
                source.name.clone(),
                name,
                parameters,
                Type::Void,
            ));
        }
        let inherited = above.as_ref().and_then(|class| class.plain_constructor()?.in_jinja);
        for (index, mut constructor) in constructors.into_iter().enumerate() {
            constructor.in_jinja = if has_work { Some(numbered(primed(name), index)) } else { inherited };
            class.constructors.push(Rc::new(constructor));
        }
        class
    }

    fn of_jinja(&self, declaration: &ClassDecl) -> Class {
        let name = declaration.name.name;
        let (mut class, above) = self.begun(name, declaration.superclass.as_ref().map(|class| class.name));
        let modifiers = |is_static| Modifiers { is_static, is_from_jinja: true, ..Modifiers::PUBLIC };
        for (fields, is_static) in [(&declaration.fields, false), (&declaration.statics, true)] {
            for field in fields {
                class.add_field(&field.name, Type::of_jinja(field.ty), modifiers(is_static), None.into());
            }
        }
        let method = |kind, name: Named, declared: &MethodDecl| {
            let parameter = |own: &Rc<Binder>| Parameter {
                name: own.name.clone(),
                ty: Type::of_jinja(own.ty),
                ty_span: own.ty_span.clone(),
            };
            let parameters = declared.parameters.iter().map(parameter).collect();
            let mut method =
                Method::new(kind, name, declaration.name.name, parameters, Type::of_jinja(declared.result));
            (method.in_jinja, method.modifiers) =
                (Some(declared.name.name), modifiers(declared.kind == MethodKind::Static));
            method
        };
        for default in ["toString", "equals"].map(Name::new).into_iter().filter(|_| name == *OBJECT) {
            let declared = self.program.sees_method(name, primed(default)).map(|method| &method.declaration);
            declared
                .into_iter()
                .for_each(|declared| class.add_method(method(Kind::OfObject, default.into(), declared)));
        }
        for declared in &declaration.methods {
            class.add_method(method(Kind::Ordinary, declared.name.clone(), declared));
            if is_overload_of(declared.name.name, primed(name)) && declared.result.class() == Some(name) {
                class.constructors.push(Rc::new(method(
                    Kind::Constructor,
                    declaration.name.clone(),
                    declared,
                )));
            }
        }
        if class.constructors.is_empty() {
            let own = || {
                Rc::new(Method::new(
                    Kind::Constructor,
                    declaration.name.clone(),
                    name,
                    Vec::new(),
                    Type::Void,
                ))
            };
            let inherited =
                above.map(|class| class.constructors[0].clone()).filter(|first| first.in_jinja.is_some());
            class.constructors.push(inherited.unwrap_or_else(own));
        }
        class
    }
}
