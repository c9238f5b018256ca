//! What Java's names are called in Jinja.

use crate::languages::jinja::ast::{OBJECT, Type, primed};
use crate::languages::jinja::extensions::EXCEPTIONS;
use crate::languages::jinja::notation::read::canonical;
use crate::languages::jinja::program::is_predeclared;
use crate::syntax::Name;

/// Jinja can throw any object, so these all mean `Object`. In Java each extends the one before it.
pub const THROWABLES: [&str; 3] = ["Throwable", "Exception", "RuntimeException"];

/// `name`, with one more prime if it is among the `reserved`. So has `unit'`, or it would meet `unit`.
fn avoiding(reserved: &[&str], name: Name) -> Name {
    if reserved.contains(&name.as_str().trim_end_matches('\'')) { primed(name) } else { name }
}

/// For a variable or a member.
pub fn unreserved(name: Name) -> Name {
    avoiding(&["unit"], name)
}

pub fn unreserved_class(name: Name) -> Name {
    avoiding(&["unit", "Integer", "Boolean", "Void", "NT"], name)
}

/// For a class where it is declared. Java's own `DivisionByZero` is not the one that a division throws.
pub fn declared_class(name: Name) -> Name {
    if name != *OBJECT && is_predeclared(canonical(name)) { primed(name) } else { unreserved_class(name) }
}

/// The class that `name` means in a program that has the `declared` classes.
pub fn resolve(name: Name, declared: impl Fn(Name) -> bool) -> Name {
    match name.as_str() {
        _ if is_predeclared(canonical(name)) && declared(declared_class(name)) => declared_class(name),
        _ if declared(name) => name,
        text if let Some((ours, _)) = EXCEPTIONS.iter().find(|(_, java)| *java == text) => Name::new(ours),
        text if THROWABLES.contains(&text) => *OBJECT,
        _ => canonical(name),
    }
}

/// A type as Java writes it.
pub fn spelt(ty: Type) -> &'static str {
    match ty {
        Type::Integer => "int",
        Type::Boolean => "boolean",
        Type::Void | Type::Nothing => "void",
        Type::NT => "null",
        Type::Array(element) => Name::new(&format!("{}[]", spelt(*element))).as_str(),
        Type::Class(class) => {
            let text = class.as_str();
            text.strip_suffix('\'').filter(|plain| declared_class(Name::new(plain)) == class).unwrap_or(text)
        }
    }
}
