//! Values of the wrong type.

use super::title;
use crate::languages::classes;
use crate::languages::jinja::extensions::numbers::Numeric;
use crate::languages::jinja::java::items::{Kind, Method, Table};
use crate::languages::jinja::java::names::spelt;
use crate::languages::jinja::java::typed::Expression;
use crate::languages::jinja::java::types::Type;
use crate::syntax::{Diagnostic, Named, Span};

/// What a value is for. The first word is the rule of Jinja that asks for its type.
#[derive(Clone, Copy)]
pub enum Role<'a> {
    Condition(&'static str),
    /// With the operator.
    Operand(&'static str, &'static str),
    /// With the variable or the field that gets it.
    Value(&'static str, &'a Named),
    /// With what it is called.
    Part(&'static str, &'static str),
    Argument(&'a Method, usize),
    Result(&'a Method),
    /// After a `return` in a constructor or an initialiser.
    Nothing,
}

fn typed(rule: &'static str, message: String, e: &Expression) -> Diagnostic {
    Diagnostic::error(rule, message).at(&e.span).label(format!("this has type {}", e.ty))
}

fn two_types(rule: &'static str, message: String, first: &Expression, second: &Expression) -> Diagnostic {
    typed(rule, message, second).related(&first.span, format!("this has type {}", first.ty))
}

/// How to get from a `found` to an `expected`, where one of them is a string or both are numbers.
fn conversion(table: &Table, found: Type, expected: Type) -> Option<String> {
    let (string, boxed) = (table.string(), table.boxed(expected));
    Some(match (table.unboxed(found), table.unboxed(expected)) {
        (_, Type::CHAR) if found == string => {
            "a `char` goes in single quotes; `s.charAt(0)` is the first of a string".into()
        }
        (_, Type::INT) if found == string => "`Integer.parseInt(s)` reads a number from a string".into(),
        (_, Type::Number(_)) if found == string => {
            format!("`{boxed}.parse{boxed}(s)` reads a number from a string")
        }
        (Type::CHAR, _) if expected == string => {
            "a string goes in double quotes; `\"\" + c` makes one of a `char`".into()
        }
        (Type::Number(_) | Type::Boolean, _) if expected == string => {
            "`\"\" + x` makes a string of it".into()
        }
        (Type::Number(_), inside @ Type::Number(_)) if inside != expected => {
            format!("Java does not convert a number as it boxes it: cast it first, with `({inside}) …`")
        }
        (Type::Number(Numeric::Double), Type::Number(Numeric::Float)) => {
            "end a `float` literal in `f`, or cast: `(float) …`".into()
        }
        (Type::Number(from), Type::Number(to)) if !from.is_integral() => {
            format!("`({to}) …` cuts the fraction off; to keep it, use a `{from}`")
        }
        (Type::Number(_), Type::Number(to)) => {
            format!("it may not fit: say that a loss is meant with a cast, `({to}) (…)`")
        }
        _ => return None,
    })
}

/// A method as its caller knows it.
pub fn called(method: &Method) -> String {
    match method.kind {
        Kind::Constructor => format!("the constructor of `{}`", spelt(method.owner)),
        Kind::Ordinary | Kind::Main | Kind::OfObject => format!("`{}`", title(method)),
    }
}

pub fn mismatch(table: &Table, e: &Expression, expected: Type, role: Role) -> Diagnostic {
    let (span, found) = (&e.span, e.ty);
    let (rule, purpose) = match role {
        Role::Part(rule, what) => (rule, format!("for {what}")),
        Role::Condition(rule) => (rule, "for the condition".into()),
        Role::Operand(rule, symbol) => (rule, format!("for an operand of `{symbol}`")),
        Role::Value(rule, target) => (rule, format!("for `{}`", target.span.text())),
        Role::Argument(method, index) => {
            ("WTCall", classes::for_parameter(method.parameters[index].name.name, called(method)))
        }
        Role::Result(method) => ("wf-method", format!("for the result of `{}`", method.name.span.text())),
        Role::Nothing => ("wf-method", "after this `return`".into()),
    };
    let help = match (found, expected) {
        (Type::Class(_), Type::Class(_)) => {
            format!(
                "if `{expected}` is a subclass of `{found}` and the object is one, say so with a cast: `({expected}) …`"
            )
        }
        (Type::Number(_), Type::Boolean) => "a number is no truth value: compare it, as in `n != 0`".into(),
        (Type::Void, _) => "a `void` method yields no value".into(),
        (_, Type::Void) => "a constructor or a `void` method ends with a plain `return;`".into(),
        _ => format!("give it a value of type {expected}"),
    };
    classes::mismatch(rule, &purpose, expected, (span, found))
        .help(help)
        .prefer_help(conversion(table, found, expected))
}

pub fn not_an_object(rule: &'static str, e: &Expression, place: &str) -> Diagnostic {
    typed(rule, format!("expected an object {place}, found {}", e.ty), e).help(match e.ty {
        Type::Null => "`null` has no class to look in: put it in a variable of a class type",
        Type::Void => "a `void` method yields no value",
        Type::Class(_) | Type::Array(_) => "throw an exception, as in `new RuntimeException(message)`",
        _ => "numbers, characters and truth values are not objects",
    })
}

pub fn not_an_array(rule: &'static str, e: &Expression) -> Diagnostic {
    typed(rule, format!("expected an array, found {}", e.ty), e)
        .help("make one with `new T[size]`, and keep it in a variable of type `T[]`")
}

pub fn cast(table: &Table, operand: &Expression, to: Type) -> Diagnostic {
    typed("WTCast", format!("a value of type {} is never of type {to}", operand.ty), operand)
        .help("casts and `instanceof` go up or down the hierarchy of classes")
        .prefer_help(conversion(table, operand.ty, to))
}

pub fn incomparable(table: &Table, left: &Expression, right: &Expression) -> Diagnostic {
    two_types("WTBinOpEq", format!("cannot compare {} with {}", left.ty, right.ty), left, right)
        .help("values of these types are never equal")
        .prefer_help(conversion(table, right.ty, left.ty))
}

pub fn branches(first: &Expression, second: &Expression) -> Diagnostic {
    let message = format!("the branches of this `?:` have unrelated types, {} and {}", first.ty, second.ty);
    two_types("WTCond", message, first, second).help("give both branches one type")
}

pub fn no_text(e: &Expression) -> Diagnostic {
    typed("WTJoin", "expected a value to print or to join, found void".into(), e)
        .help("a `void` method yields no value")
}

pub fn elements_of_no_array(span: &Span, ty: Type) -> Diagnostic {
    Diagnostic::error("syntax", format!("these braces make an array, but {ty} is wanted"))
        .at(span)
        .help("add a `[]` to the type, or take the braces away")
}

pub fn makes_no_object(span: &Span) -> Diagnostic {
    Diagnostic::error("WTNew", format!("`{}` is no class, so it has no objects", span.text()))
        .at(span)
        .help(format!("an array is made with `new {}[size]`", span.text()))
}

pub fn no_such_string(types: &[Type], span: &Span) -> Diagnostic {
    let types = types.iter().map(Type::to_string).collect::<Vec<_>>().join(", ");
    Diagnostic::error("java", format!("jstep's library has no `new String({types})`"))
        .at(span)
        .help("a string is made from another, or from a `char[]`; `String.valueOf(x)` takes anything")
}

pub fn not_assignable(span: &Span) -> Diagnostic {
    Diagnostic::error("syntax", "only a variable, a field or a cell can be assigned")
        .at(span)
        .help("`=` assigns; `==` compares")
}

pub fn assigns_a_constant(span: &Span, field: &Named) -> Diagnostic {
    Diagnostic::error("WTSFAss", format!("`{}` is a constant, and cannot be assigned", field.name))
        .at(span)
        .help("declare it without `final`")
}

pub fn assigns_a_length(span: &Span) -> Diagnostic {
    Diagnostic::error("WTFAss", "the length of an array cannot be assigned")
        .at(span)
        .help("make a new array, and copy the cells")
}

pub fn malformed_integer(span: &Span, radix: u32) -> Diagnostic {
    Diagnostic::error("syntax", "this is not an integer of Java").at(span).help(match radix {
        8 => "after a leading `0` the digits are octal: take it away",
        _ => "write it in plain digits; a name cannot start with one",
    })
}
