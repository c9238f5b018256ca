//! Names that mean nothing: slips, and what Java's library has and jstep's lacks.

use super::library::{lacks_member, not_in_the_library, public_fields, public_methods};
use crate::languages::classes::{self, MOST_SEARCHED};
use crate::languages::jinja::java::items::{Class, Table};
use crate::languages::jinja::java::names::spelt;
use crate::languages::jinja::java::syntax::{Header, is_of_the_jdk, lacks};
use crate::languages::jinja::java::types::Type;
use crate::syntax::{Diagnostic, Name, Named, did_you_mean};

const OF_OBJECT: [&str; 7] = ["hashCode", "getClass", "clone", "wait", "notify", "notifyAll", "finalize"];
const OF_THROWABLE: [&str; 5] =
    ["getStackTrace", "setStackTrace", "fillInStackTrace", "addSuppressed", "getSuppressed"];

/// For the `class` that `written` stands for.
pub fn unknown_class(
    rule: &'static str,
    table: &Table,
    header: &Header,
    class: Name,
    written: &Named,
) -> Diagnostic {
    let (name, span) = (written.span.text(), &written.span);
    let is_in_sight =
        |package: &&str| *package == "java.lang" || header.packages.iter().any(|own| own == package);
    let own = format!("declare a class `{}` of your own", name.rsplit('.').next().unwrap_or(name));
    if name == "StackOverflowError" {
        let help = "endless recursion ends the run at the limit of `--max-depth`, which nothing catches";
        return not_in_the_library("java.lang.StackOverflowError", span).help(help);
    } else if is_of_the_jdk(class.as_str()) {
        let help = header
            .imported(written.name)
            .map_or(own.clone(), |_| format!("take the `import` away, and {own}"));
        return not_in_the_library(class.as_str(), span).help(help);
    } else if let Some(package) = lacks::package_of(name).filter(is_in_sight) {
        return not_in_the_library(&format!("{package}.{name}"), span).help(own).missing(class);
    }
    let error = Diagnostic::error(rule, format!("there is no class `{name}`")).at(span);
    let known = ["int", "long", "boolean", "void", "double", "char", "float"]
        .map(Name::new)
        .into_iter()
        .chain(table.names().filter(|own| *own != class));
    let respelt = match name {
        "field" | "method" => {
            return error
                .help("as on the slides, members are written `field f: T` and `method m(x: T): T = e`");
        }
        "var" => Some("`var` is only for a local variable: write the type out".into()),
        "Int" | "integer" => Some("did you mean `int`?".into()),
        "Bool" | "bool" => Some("did you mean `boolean`?".into()),
        _ if header.imported(written.name).is_some() => Some(format!(
            "jstep does not search packages: declare the class in this file, or load `{name}.java` with it"
        )),
        _ => did_you_mean(name, known),
    };
    let help = match (lacks::package_of(name), header.packages.iter().find(|package| is_of_the_jdk(package)))
    {
        (Some(package), _) => format!("jstep's library has no `{package}.{name}` either, so {own}"),
        (_, Some(package)) => format!("if it is in `{package}`, jstep's library lacks it: {own}"),
        _ if name.ends_with("Exception") => {
            format!("declare it, as in `class {name} extends RuntimeException {{}}`")
        }
        _ => format!("declare it: `class {name} {{ … }}`"),
    };
    error.help(help).prefer_help(respelt.filter(|_| lacks::package_of(name).is_none())).missing(class)
}

pub fn unknown_variable(
    table: &Table,
    header: &Header,
    class: Option<&Class>,
    variables: impl Iterator<Item = Name>,
    variable: &Named,
) -> Diagnostic {
    let (name, span) = (variable.span.text(), &variable.span);
    if table.class(table.resolve(variable.name, header)).is_some() {
        return Diagnostic::error("WTVar", format!("`{name}` is a class, not a value"))
            .at(span)
            .help(format!("make an object with `new {name}(…)`"));
    }
    let fields = class.into_iter().flat_map(|class| class.fields.keys().copied());
    let classes = ["System", "Math", "String"]
        .map(Name::new)
        .into_iter()
        .filter(|own| own.as_str().eq_ignore_ascii_case(name));
    let is_method = class.is_some_and(|class| class.methods.contains_key(&variable.name));
    let others =
        class.map(|class| format!(", and `{}` has no such field", spelt(class.name))).unwrap_or_default();
    Diagnostic::error("WTVar", format!("there is no variable `{name}`{others}"))
        .at(span)
        .help(format!("declare it first, as in `int {name} = 0;`. A variable ends with its block"))
        .prefer_help(static_import(table, header))
        .prefer_help(did_you_mean(name, classes.chain(variables).chain(fields)))
        .prefer_help(is_method.then(|| format!("`{name}` is a method: call it with `{name}(…)`")))
}

/// A hint if static members are imported from a class that jstep does not have.
fn static_import(table: &Table, header: &Header) -> Option<String> {
    let (class, _) =
        header.statics.iter().find(|(class, _)| table.class(table.resolve(*class, header)).is_none())?;
    Some(format!("if it is imported from `{class}`, jstep does not have that class"))
}

/// The smallest of the subclasses of `class` that has the member, with the cast to it.
fn subclass(table: &Table, class: &Class, has: impl Fn(&Class) -> bool) -> Option<(Name, String)> {
    let all = table
        .names()
        .filter(|name| table.declares(*name))
        .take(MOST_SEARCHED)
        .filter_map(|name| table.class(name));
    let fitting = all.filter(|other| other.is_subclass_of(class.name) && has(other));
    let smallest = fitting.min_by_key(|other| (other.fields.size() + other.methods.size(), other.name))?;
    Some((smallest.name, format!("({})", spelt(smallest.name))))
}

pub fn no_field(table: &Table, class: &Class, field: &Named) -> Diagnostic {
    let (name, below) = (field.name, subclass(table, class, |other| other.fields.contains_key(&field.name)));
    let error = match class.is_of_library() && below.is_none() {
        true => lacks_member(class, field, public_fields(class)),
        false => {
            classes::no_member("WTFAcc", class.name, ("field", field), class.fields.keys().copied(), below)
        }
    };
    error.prefer_help(
        class.methods.get(&name).map(|_| format!("`{name}` is a method: call it with `.{name}(…)`")),
    )
}

pub fn no_method(table: &Table, header: &Header, class: &Class, method: &Named) -> Diagnostic {
    let (name, ty) = (method.name, Type::Class(class.name));
    let lacking = |owner: &str| not_in_the_library(&format!("{owner}.{name}"), &method.span);
    if OF_OBJECT.contains(&name.as_str()) {
        return lacking("Object").help("an object has `toString`, `equals` and the methods that you declare");
    } else if OF_THROWABLE.contains(&name.as_str()) && table.is_a(ty, "Throwable") {
        return lacking("Throwable")
            .help("an exception has `getMessage`, `getCause`, `initCause` and `printStackTrace`");
    }
    let is_declared = |own: &Name| class.methods[own].iter().any(|own| own.name.span.known().is_some());
    let below = subclass(table, class, |other| other.methods.contains_key(&name));
    let as_field = format!("`{name}` is a field: leave out the parentheses");
    if class.is_of_library() && below.is_none() {
        let is_field = public_fields(class).contains(&name);
        return lacks_member(class, method, public_methods(class)).prefer_help(is_field.then_some(as_field));
    }
    classes::no_member(
        "WTCall",
        class.name,
        ("method", method),
        class.methods.keys().copied().filter(is_declared),
        below,
    )
    .prefer_help(did_you_mean(name.as_str(), class.methods.keys()))
    .prefer_help(static_import(table, header))
    .prefer_help(table.class(name).map(|_| format!("`{name}` is a class: write `new {name}(…)`")))
    .prefer_help(class.fields.get(&name).map(|_| as_field))
    .prefer_help(
        (name.as_str() == "length" && ty == Type::object())
            .then(|| "the length of an array is `a.length`".into()),
    )
}

/// At the prompt, outside any call.
pub fn call_without_a_class(table: &Table, method: &Named) -> Diagnostic {
    let name = method.name;
    let has_it = |class: &Name| {
        table.class(*class).is_some_and(|class| {
            class.own_methods.iter().any(|own| own.name.name == name && own.modifiers.is_static)
        })
    };
    let owner = table.names().filter(|class| table.declares(*class)).take(MOST_SEARCHED).filter(has_it).min();
    Diagnostic::error("WTCall", format!("there is no method `{name}` here, outside any class"))
        .at(&method.span)
        .help("a call needs its receiver or its class: `x.m(…)` or `C.m(…)`")
        .prefer_help(owner.map(|owner| format!("write `{}.{name}(…)`", spelt(owner))))
}
