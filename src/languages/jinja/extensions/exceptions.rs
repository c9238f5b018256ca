//! Java's names and messages for the exceptions that the rules throw.
//!
//! The rules throw an object without a message, and two of them always the same one. So the heap only notes what has
//! failed, and a handler in Java begins with a call of `caught'`, which gives it an exception of its own with Java's words.

use std::sync::LazyLock;

use super::{NEGATIVE_SIZE, OUT_OF_BOUNDS, WRONG_STORE, hidden};
use crate::calculus::Uncaught;
use crate::languages::jinja::ast::{Addr, DIVISION_BY_ZERO, OBJECT, SYSTEM_EXCEPTIONS, Type, Value};
use crate::languages::jinja::heap::Heap;
use crate::languages::jinja::program::Program;
use crate::syntax::Name;

pub static CAUGHT: LazyLock<Name> = LazyLock::new(|| Name::new("caught'"));
pub const ANY_INDEX: &str = "IndexOutOfBounds";

/// Jinja's exceptions, with the names that Java has for them.
pub const EXCEPTIONS: [(&str, &str); 8] = [
    (SYSTEM_EXCEPTIONS[0], "NullPointerException"),
    (SYSTEM_EXCEPTIONS[1], "ClassCastException"),
    (SYSTEM_EXCEPTIONS[2], "OutOfMemoryError"),
    ("DivisionByZero", "ArithmeticException"),
    (NEGATIVE_SIZE, "NegativeArraySizeException"),
    (OUT_OF_BOUNDS, "ArrayIndexOutOfBoundsException"),
    (WRONG_STORE, "ArrayStoreException"),
    (ANY_INDEX, "IndexOutOfBoundsException"),
];

/// The fields of `Throwable`, which are the first of every exception.
pub const MESSAGE: usize = 0;
const CAUSE: usize = 1;
/// A chain of causes may be a cycle.
const MOST_CAUSES: usize = 10;

/// Java's name for one of Jinja's exceptions.
pub fn java_exception(class: Name) -> Option<&'static str> {
    EXCEPTIONS.iter().find(|(own, _)| *own == class.as_str()).map(|(_, java)| *java)
}

/// What Java's `getName` gives for a class or an array.
pub fn java_name(program: &Program, ty: Type) -> String {
    let descriptor = |element: Type| match element {
        _ if let Some(numeric) = element.numeric() => {
            ["B", "S", "C", "I", "J", "F", "D"][numeric as usize].into()
        }
        Type::Boolean => "Z".into(),
        Type::Array(_) => java_name(program, element),
        _ => format!("L{};", java_name(program, element)),
    };
    match ty {
        Type::Array(element) => format!("[{}", descriptor(*element)),
        _ if ty == program.string() => "java.lang.String".into(),
        Type::Class(class) if class == *OBJECT => "java.lang.Object".into(),
        Type::Class(class)
            if let Some(title) = program.class(class).and_then(|class| class.declaration.title) =>
        {
            title.to_string()
        }
        Type::Class(class) if let Some(java) = java_exception(class) => format!("java.lang.{java}"),
        _ => ty.to_string(),
    }
}

/// Whether the object at `a` has the fields of the library's `Throwable`.
pub fn is_throwable(program: &Program, heap: &Heap, a: Addr) -> bool {
    let own = Name::new("Throwable");
    heap.class_of(a).is_subclass_of(if program.declares(own) { hidden(own) } else { own })
}

/// Java's message for the exception at `a`, if a rule has only just thrown that.
pub fn pending_message(program: &Program, heap: &Heap, a: Addr) -> Option<String> {
    let class = heap.class_of(a).name;
    match class.as_str() {
        _ if is_throwable(program, heap, a) && heap.field(a, MESSAGE) != Value::Null => None,
        _ if class == *DIVISION_BY_ZERO => Some("/ by zero".into()),
        _ if !program.has_java_exceptions() => None,
        "ClassCast" => heap
            .notes
            .failed_cast
            .map(|(from, to)| failed_cast(&java_name(program, from), &java_name(program, to))),
        "OutOfMemory" => Some("Java heap space".into()),
        NEGATIVE_SIZE | OUT_OF_BOUNDS | WRONG_STORE => heap.notes.failed_access.as_deref().map(Into::into),
        _ => None,
    }
}

/// Java's message, for the classes that it calls `a` and `b`.
pub fn failed_cast(a: &str, b: &str) -> String {
    let home = |name: &str| {
        let class =
            if name.starts_with('[') { name.trim_start_matches('[').strip_prefix('L') } else { Some(name) };
        match class.is_none_or(|class| class.starts_with("java.")) {
            true => "module java.base of loader 'bootstrap'",
            false => "unnamed module of loader 'app'",
        }
    };
    match home(a) == home(b) {
        true => format!("class {a} cannot be cast to class {b} ({a} and {b} are in {})", home(b)),
        false => {
            format!("class {a} cannot be cast to class {b} ({a} is in {}; {b} is in {})", home(a), home(b))
        }
    }
}

fn message(program: &Program, heap: &Heap, a: Addr) -> Option<String> {
    let own = is_throwable(program, heap, a)
        .then(|| heap.field(a, MESSAGE))
        .filter(|message| *message != Value::Null);
    own.map(|message| message.text()).or_else(|| pending_message(program, heap, a))
}

/// What `Throwable.toString` gives for the object at `a`, if that is an exception.
pub fn exception_text(program: &Program, heap: &Heap, a: Addr) -> Option<String> {
    let is_jinjas = || program.ancestry(heap.class_of(a)).any(|class| java_exception(class.name).is_some());
    (is_throwable(program, heap, a) || is_jinjas()).then(|| {
        let message = message(program, heap, a).map(|message| format!(": {message}"));
        java_name(program, heap.type_at(a)) + &message.unwrap_or_default()
    })
}

/// The exception at `a`, once it has ended a run.
pub fn uncaught(program: &Program, heap: &Heap, a: Addr) -> Uncaught {
    let class = heap.class_of(a).name;
    if !is_throwable(program, heap, a) {
        return class.into();
    }
    let cause = |a: &Addr| if let Value::Addr(cause) = heap.field(*a, CAUSE) { Some(cause) } else { None };
    let is_throwable = |a: &Addr| is_throwable(program, heap, *a);
    let causes = std::iter::successors(cause(&a).filter(is_throwable), |a| cause(a).filter(is_throwable))
        .take(MOST_CAUSES);
    Uncaught {
        class,
        title: Name::new(&java_name(program, heap.type_at(a))),
        message: message(program, heap, a),
        causes: causes.filter_map(|a| exception_text(program, heap, a)).collect(),
        first_calls: Vec::new(),
    }
}
