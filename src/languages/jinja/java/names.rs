//! What Java's names are called in Jinja.

use crate::languages::jinja::ast::{OBJECT, primed};
use crate::languages::jinja::notation::read::{canonical, unreserved_class};
use crate::languages::jinja::program::is_predeclared;
use crate::syntax::Name;

/// For a variable or a member. `unit'` gets a prime too, or it would meet `unit`.
pub fn unreserved(name: Name) -> Name {
    if name.as_str().trim_end_matches('\'') == "unit" { primed(name) } else { name }
}

/// For a class where it is declared. Java's own `DivisionByZero` is not the one that a division throws.
pub fn declared_class(name: Name) -> Name {
    if name != *OBJECT && is_predeclared(canonical(name)) { primed(name) } else { unreserved_class(name) }
}

/// The class that `written` means in a program that `declares` these classes.
pub fn resolve(written: Name, declares: impl Fn(Name) -> bool) -> Name {
    let own = declared_class(written);
    if declares(own) { own } else { canonical(unreserved_class(written)) }
}

/// A class as Java writes it.
pub fn spelt(class: Name) -> &'static str {
    let text = class.as_str();
    text.strip_suffix('\'').filter(|plain| declared_class(Name::new(plain)) == class).unwrap_or(text)
}
