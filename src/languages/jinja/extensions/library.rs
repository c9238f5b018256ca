//! The classes and methods that come with the extensions. None takes a name away: a program's own always comes first.

use std::rc::Rc;
use std::sync::LazyLock;

use super::exceptions::{ANY_INDEX, CAUGHT, EXCEPTIONS};
use super::{NEGATIVE_SIZE, OUT_OF_BOUNDS, WRONG_STORE, external};
use crate::languages::jinja::ast::{Binder, ClassDecl, MethodDecl, MethodKind, OBJECT, Type};
use crate::languages::jinja::program::{Class, Method, Program, is_predeclared};
use crate::syntax::{Map, Name, Span};

pub static CLONE: LazyLock<Name> = LazyLock::new(|| Name::new("clone'"));
pub static STRING: LazyLock<Name> = LazyLock::new(|| Name::new("String"));

/// Further classes, which are only built when one is asked for.
pub trait Shelf {
    /// Its methods have no bodies yet.
    fn class(&'static self, name: Name) -> Option<&'static Rc<Class>>;

    /// Gives the methods of that class their bodies.
    fn complete(&'static self, class: Name);
}

#[derive(Clone)]
pub struct Library {
    string: Name,
    classes: Map<Rc<Class>>,
    /// `toString'`, `equals'`, `caught'` and `clone'`, which every class sees.
    defaults: Map<Rc<Method>>,
    shelf: &'static dyn Shelf,
    has_java_exceptions: bool,
}

/// What a class of the library is called in a program that has one of its own by that `name`.
pub fn hidden(name: Name) -> Name {
    Name::new(&format!("java.lang.{name}"))
}

impl Library {
    pub fn new(has_own_string: bool, shelf: &'static dyn Shelf) -> Self {
        let string = if has_own_string { hidden(*STRING) } else { *STRING };
        Self { string, classes: Map::default(), defaults: Map::default(), shelf, has_java_exceptions: false }
    }
}

impl Program {
    /// Adds the exceptions of arrays, and the methods that every class sees.
    pub fn stock_library(&mut self) {
        let class = |name: &str, superclass: &str| {
            ClassDecl::new(Name::new(name).into(), Some(Name::new(superclass).into()), Span::nowhere())
        };
        let (object, string) = (Type::Class(*OBJECT), self.string());
        let method = |(name, takes_object, result): (&str, bool, Type)| {
            let parameters =
                takes_object.then(|| Binder::new(Name::new("other"), object)).into_iter().collect();
            let native = external::native("Object", name.trim_end_matches('\''));
            Rc::new(MethodDecl {
                native,
                ..MethodDecl::new(MethodKind::Instance, Name::new(name).into(), parameters, result)
            })
        };
        let defaults = [
            ("toString'", false, string),
            ("equals'", true, Type::Boolean),
            (CAUGHT.as_str(), false, object),
            (CLONE.as_str(), false, object),
        ];
        let defaults = ClassDecl { methods: defaults.map(method).into(), ..class("Object", "Object") };
        self.library.defaults = self.linked(&Rc::new(defaults)).methods.clone();
        let exceptions = [
            (ANY_INDEX, "Object"),
            (NEGATIVE_SIZE, "Object"),
            (OUT_OF_BOUNDS, ANY_INDEX),
            (WRONG_STORE, "Object"),
        ];
        let is_strict = std::mem::take(&mut self.options.strict);
        for class in exceptions.map(|(name, superclass)| class(name, superclass)) {
            let class = self.linked(&Rc::new(class));
            self.library.classes.insert_mut(class.name, class);
        }
        self.options.strict = is_strict;
    }

    /// Puts the exceptions that the rules throw below Java's, in a program that has no classes of its own yet.
    pub fn adopt_java_exceptions(&mut self) {
        let shelf = self.library.shelf;
        for class in EXCEPTIONS.iter().filter_map(|(name, _)| shelf.class(Name::new(name))).cloned() {
            match is_predeclared(class.name) {
                true => self.predeclare(class),
                false => self.library.classes.insert_mut(class.name, class),
            }
        }
        self.library.has_java_exceptions = true;
    }

    pub fn has_java_exceptions(&self) -> bool {
        self.library.has_java_exceptions
    }

    /// The type of strings.
    pub fn string(&self) -> Type {
        Type::Class(self.library.string)
    }

    pub fn library_class(&self, name: Name) -> Option<&Rc<Class>> {
        (!self.options.strict)
            .then(|| self.library.classes.get(&name).or_else(|| self.library.shelf.class(name)))?
    }

    /// The method that `class` sees under `name`. Two kinds of names serve Java's notation: `D$m` is the `m` that the
    /// superclass `D` sees, and `toString'` is the class's `toString` if it has a fitting one, and else built in.
    pub fn method<'a>(&'a self, class: &'a Class, name: Name) -> Option<&'a Rc<Method>> {
        let inherited = || {
            let mut splits = name
                .as_str()
                .match_indices('$')
                .map(|(at, _)| (Name::new(&name.as_str()[..at]), Name::new(&name.as_str()[at + 1..])));
            splits.find_map(|(owner, method)| {
                let owner = self.class(owner).filter(|_| class.is_subclass_of(owner))?;
                owner.methods.get(&method).or_else(|| self.library.defaults.get(&method))
            })
        };
        let default = || {
            let default = self.library.defaults.get(&name)?;
            let types = |method: &Method| {
                method
                    .declaration
                    .parameters
                    .iter()
                    .map(|p| p.ty)
                    .chain([method.declaration.result])
                    .collect::<Vec<_>>()
            };
            let mut own = overloads(class, Name::new(name.as_str().trim_end_matches('\'')));
            own.find(|own| {
                ![*CAUGHT, *CLONE].contains(&name)
                    && !own.is(MethodKind::Static)
                    && types(own) == types(default)
            })
            .or(Some(default))
        };
        class.methods.get(&name).or_else(|| inherited().or_else(default).filter(|_| !self.options.strict))
    }
}

/// The name under which a subclass reaches the `method` of `owner`, even if it overrides that.
pub fn through_super(owner: Name, method: Name) -> Name {
    Name::new(&format!("{owner}${method}"))
}

/// `m`, `m'2`, `m'3`: the names in Jinja of the methods that Java calls `m`.
pub fn numbered(name: Name, index: usize) -> Name {
    if index == 0 {
        name
    } else {
        Name::new(&format!("{}'{}", name.as_str().strip_suffix('\'').unwrap_or(name.as_str()), index + 1))
    }
}

/// Whether `name` is one of those of `first`.
pub fn is_overload_of(name: Name, first: Name) -> bool {
    let number =
        name.as_str().rsplit_once('\'').and_then(|(_, number)| number.parse::<usize>().ok()?.checked_sub(1));
    name == first || number.is_some_and(|index| numbered(first, index) == name)
}

pub fn overloads(class: &Class, name: Name) -> impl Iterator<Item = &Rc<Method>> {
    (0..).map_while(move |index| class.methods.get(&numbered(name, index)))
}
