//! The classes and methods that come with the extensions. None takes a name away: a program's own always comes first.

use std::rc::Rc;
use std::sync::LazyLock;

use super::{NEGATIVE_SIZE, OUT_OF_BOUNDS, WRONG_STORE};
use crate::languages::jinja::ast::{Binder, ClassDecl, Expr, MethodDecl, MethodKind, OBJECT, Type, Value};
use crate::languages::jinja::program::{Class, Method, Program};
use crate::syntax::{Map, Name, Span};

pub static STRING: LazyLock<Name> = LazyLock::new(|| Name::new("String"));
/// What that class is called in a program that has a `String` of its own.
static HIDDEN_STRING: LazyLock<Name> = LazyLock::new(|| Name::new("java.lang.String"));
pub static MESSAGE: LazyLock<Name> = LazyLock::new(|| Name::new("message'"));

const ANY_INDEX: &str = "IndexOutOfBounds";

/// Jinja's exceptions, with the names that Java has for them.
pub const EXCEPTIONS: [(&str, &str); 8] = [
    ("NullPointerException", "NullPointerException"),
    ("ClassCast", "ClassCastException"),
    ("OutOfMemory", "OutOfMemoryError"),
    ("DivisionByZero", "ArithmeticException"),
    (NEGATIVE_SIZE, "NegativeArraySizeException"),
    (OUT_OF_BOUNDS, "ArrayIndexOutOfBoundsException"),
    (WRONG_STORE, "ArrayStoreException"),
    (ANY_INDEX, "IndexOutOfBoundsException"),
];

/// The exceptions of Java that can be given a message: each is a class with a field for that, and this superclass.
const CARRIERS: [(&str, &str); 13] = [
    ("Throwable", "Object"),
    ("Exception", "Object"),
    ("RuntimeException", "Object"),
    ("IllegalArgumentException", "Object"),
    ("IllegalStateException", "Object"),
    ("UnsupportedOperationException", "Object"),
    ("ArithmeticException", "DivisionByZero"),
    ("ClassCastException", "ClassCast"),
    ("NullPointerException$", "NullPointerException"),
    ("NegativeArraySizeException", NEGATIVE_SIZE),
    ("IndexOutOfBoundsException", ANY_INDEX),
    ("ArrayIndexOutOfBoundsException", OUT_OF_BOUNDS),
    ("ArrayStoreException", WRONG_STORE),
];

#[derive(Clone, Default)]
pub struct Library {
    classes: Map<Rc<Class>>,
    /// `toString'`, `getMessage'` and `equals'`, which every class sees.
    defaults: Map<Rc<Method>>,
}

impl Library {
    pub fn new(program: &Program) -> Self {
        let class = |name: &str, superclass: &str| {
            ClassDecl::new(Name::new(name).into(), Some(Name::new(superclass).into()), Span::nowhere())
        };
        let method = |(name, takes_object, result): (&str, bool, Type)| {
            let parameters = takes_object
                .then(|| Binder::new(Name::new("other"), Type::Class(*OBJECT)))
                .into_iter()
                .collect();
            let (nowhere, body) = (Span::nowhere, Expr::val(Value::Unit));
            Rc::new(MethodDecl {
                kind: MethodKind::BuiltIn,
                name: Name::new(name).into(),
                parameters,
                result,
                result_span: nowhere(),
                body,
                extent: nowhere(),
                exit: nowhere(),
            })
        };
        let string = program.string();
        let defaults =
            [("toString'", false, string), ("getMessage'", false, string), ("equals'", true, Type::Boolean)];
        let defaults = program
            .linked(&Rc::new(ClassDecl { methods: defaults.map(method).into(), ..class("Object", "Object") }))
            .methods
            .clone();
        let methods = [
            ("length", false, Type::Integer),
            ("isEmpty", false, Type::Boolean),
            ("equals", true, Type::Boolean),
            ("toString", false, string),
        ];
        let string =
            ClassDecl { methods: methods.map(method).into(), ..class(&string.to_string(), "Object") };
        let carriers = CARRIERS.map(|(name, superclass)| ClassDecl {
            fields: vec![Binder::new(*MESSAGE, Type::Class(*OBJECT))],
            ..class(name, superclass)
        });
        let bare = [
            (ANY_INDEX, "Object"),
            (NEGATIVE_SIZE, "Object"),
            (OUT_OF_BOUNDS, ANY_INDEX),
            (WRONG_STORE, "Object"),
        ];
        let mut program = program.clone();
        program.options.strict = false;
        program.library = Self { classes: Map::default(), defaults };
        for class in
            bare.map(|(name, superclass)| class(name, superclass)).into_iter().chain(carriers).chain([string])
        {
            let class = program.linked(&Rc::new(class));
            program.library.classes.insert_mut(class.name, class);
        }
        program.library
    }
}

impl Program {
    /// The type of strings.
    pub fn string(&self) -> Type {
        Type::Class(if self.declares(*STRING) { *HIDDEN_STRING } else { *STRING })
    }

    /// After the class `changed` has come or gone.
    pub fn mind_strings(&mut self, changed: Name) {
        if changed == *STRING {
            self.library = Library::new(self);
        }
    }

    /// Its own classes that hide one of the library.
    pub fn hiding(&self) -> Vec<Name> {
        self.library.classes.keys().chain([&*STRING]).copied().filter(|class| self.declares(*class)).collect()
    }

    pub fn library_class(&self, name: Name) -> Option<&Rc<Class>> {
        self.library.classes.get(&name).filter(|_| !self.options.strict)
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
                self.class(owner).filter(|_| class.is_subclass_of(owner))?.methods.get(&method)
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
            own.find(|own| !own.is(MethodKind::Static) && types(own) == types(default)).or(Some(default))
        };
        class.methods.get(&name).or_else(|| inherited().or_else(default).filter(|_| !self.options.strict))
    }
}

/// The name under which a subclass reaches `method`, even if it overrides that.
pub fn through_super(method: &Method) -> Name {
    Name::new(&format!("{}${}", method.owner, method.declaration.name.name))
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

/// The class that stands for Java's exception `name` when that has a message.
pub fn carrier<'a>(program: &'a Program, name: &str) -> Option<&'a Rc<Class>> {
    let (carrier, _) = CARRIERS.iter().find(|(carrier, _)| carrier.trim_end_matches('$') == name)?;
    let is_own = |name: &str| program.declares(Name::new(name));
    program.library_class(Name::new(carrier)).filter(|_| !is_own(carrier) && !is_own(&format!("{name}'")))
}

/// What Java would call `class`, if it is an exception there.
pub fn java_name(program: &Program, class: &Class) -> Option<String> {
    let own = |class: &Class| {
        let name = class.name.as_str();
        let known = EXCEPTIONS
            .iter()
            .copied()
            .chain(CARRIERS.map(|(carrier, _)| (carrier, carrier.trim_end_matches('$'))));
        known
            .filter(|_| class.declaration.span.known().is_none())
            .find(|(ours, _)| *ours == name)
            .map(|(_, java)| format!("java.lang.{java}"))
    };
    // Without a message, `Exception` and its like mean `Object`.
    let extends_one =
        |class: &Class| {
            class.declaration.superclass.as_ref().is_some_and(|written| {
                written.name == *OBJECT && !["", "Object"].contains(&written.span.text())
            })
        };
    own(class).or_else(|| {
        program
            .ancestry(class)
            .any(|class| extends_one(class) || own(class).is_some())
            .then(|| class.declaration.name.span.text().into())
    })
}

pub fn is_throwable(program: &Program, class: &Class) -> bool {
    java_name(program, class).is_some()
}
