//! What the checker says when a premise fails.

use super::ast::{Method, THIS, Term, Variable};
use super::hints::{MODIFIERS, NO_MODIFIERS};
use super::program::{Class, Program, signature};
use crate::languages::classes::{self, MOST_SEARCHED};
use crate::syntax::{Diagnostic, Name, Named, Span, did_you_mean, listed};

/// A part of a term, with its type.
type Part<'a> = (&'a Term, Name);

/// `found` is not a subtype of `expected`, which is what `role` needs.
fn mismatch(
    rule: &'static str,
    program: &Program,
    role: &str,
    expected: Name,
    (e, found): Part,
) -> Diagnostic {
    let help = match program.is_subtype(expected, found) {
        true => {
            format!("if the object is sure to be of class `{expected}`, say so with a cast: `({expected}) …`")
        }
        false => format!("`{found}` does not extend `{expected}`, directly or through other classes"),
    };
    classes::mismatch(rule, role, expected, (&e.span, found))
        .premise(format!("{found} <: {expected}"))
        .help(help)
}

pub fn unknown_class(rule: &'static str, program: &Program, class: Name, span: &Span) -> Diagnostic {
    let error = Diagnostic::error(rule, format!("there is no class `{class}`"))
        .at(span)
        .premise(format!("{class} ∈ dom(CT)"));
    match class.as_str() {
        "int" | "long" | "double" | "char" | "boolean" => error.help(
            "FJ has no primitive types: numbers and truth values are objects of classes that you declare",
        ),
        "void" => error.help("FJ has no side effects, so every method returns an object"),
        name => error
            .help(format!("declare it: `class {class} extends Object {{ … }}`"))
            .prefer_help(did_you_mean(name, program.classes().map(|class| class.name)))
            .missing(class),
    }
}

pub fn unknown_variable(program: &Program, variables: &[Variable], x: Name, span: &Span) -> Diagnostic {
    let this =
        variables.iter().find(|variable| variable.name.name == *THIS).and_then(|v| program.class(v.ty));
    let help = match (x.as_str(), this) {
        (_, Some(class)) if class.field(x).is_some() => {
            format!("a field needs its receiver: write `this.{x}`")
        }
        (_, Some(class)) if class.methods.contains_key(&x) => {
            format!("`{x}` is a method: call it with `this.{x}(…)`")
        }
        _ if program.class(x).is_some() => format!("`{x}` is a class: make an object with `new {x}(…)`"),
        (name, None) if MODIFIERS.contains(&name) => NO_MODIFIERS.into(),
        ("this", _) => "`this` exists only inside a method".into(),
        ("null", _) => "FJ has no `null`: every value is an object, `new C(…)`".into(),
        ("true" | "false", _) => "FJ has no truth values but objects, such as `new True()`".into(),
        (_, None) => "the only variables are `this` and the parameters, inside a method".into(),
        (name, Some(_)) => did_you_mean(name, variables.iter().map(|variable| variable.name.name))
            .unwrap_or_else(|| format!("a method sees only `this` and its parameters: pass `{x}` as one")),
    };
    Diagnostic::error("T-Var", format!("there is no variable `{x}`"))
        .at(span)
        .premise(format!("{x} ∈ dom(Γ)"))
        .help(help)
}

fn no_member<'a>(
    rule: &'static str,
    program: &Program,
    class: &Class,
    member: (&str, &Named),
    members: impl Iterator<Item = &'a Name>,
    has: impl Fn(&Class) -> bool,
) -> Diagnostic {
    let subclasses =
        program.classes().take(MOST_SEARCHED).filter(|other| other.is_subtype_of(class.name) && has(other));
    let highest = subclasses.map(|other| (other.fields.len() + other.methods.size(), other.name)).min();
    classes::no_member(
        rule,
        class.name,
        member,
        members.copied(),
        highest.map(|(_, sub)| (sub, format!("({sub})"))),
    )
}

pub fn no_field(program: &Program, class: &Class, field: &Named) -> Diagnostic {
    let f = field.name;
    no_member("T-Field", program, class, ("field", field), class.indices.keys(), |c| c.field(f).is_some())
        .premise(format!("fields({}) = Cs fs, with {f} among fs", class.name))
        .prefer_help(class.methods.get(&f).map(|_| format!("`{f}` is a method: call it with `.{f}(…)`")))
}

pub fn no_method(program: &Program, class: &Class, method: &Named) -> Diagnostic {
    let m = method.name;
    no_member("T-Invk", program, class, ("method", method), class.methods.keys(), |c| {
        c.methods.contains_key(&m)
    })
    .premise(format!("mtype({m}, {}) = Ds → C", class.name))
    .prefer_help(class.field(m).map(|_| format!("`{m}` is a field: leave out the parentheses")))
}

pub fn arity(method: &Method, call: &Named, given: usize) -> Diagnostic {
    classes::arity("T-Invk", format!("`{}`", method.title()), (method.parameters().len(), given), &call.span)
        .premise("Cs <: Ds, one argument for each parameter")
        .help(format!("it is declared as `{}`", signature(method)))
}

pub fn argument(program: &Program, method: &Method, parameter: &Variable, argument: Part) -> Diagnostic {
    let role = classes::for_parameter(parameter.name.name, format!("`{}`", method.title()));
    mismatch("T-Invk", program, &role, parameter.ty, argument)
}

pub fn field_count(class: &Class, written: &Named, given: usize) -> Diagnostic {
    let c = class.name;
    let fields =
        class.fields.iter().map(|field| format!("`{} {}`", field.variable.ty, field.variable.name.name));
    let inherits = class.fields.len() > class.declaration.fields.len();
    classes::arity("T-New", format!("`new {c}`"), (class.fields.len(), given), &written.span)
        .premise("Cs <: Ds, one argument for each field")
        .help(match (class.fields.len(), inherits) {
            (0, _) => format!("`{c}` has no fields: write `new {c}()`"),
            (_, true) => format!("with those that it inherits, `{c}` has {}", listed(fields, "and")),
            (_, false) => format!("`{c}` has {}", listed(fields, "and")),
        })
}

pub fn field_value(program: &Program, class: &Class, field: &Variable, argument: Part) -> Diagnostic {
    let role = format!("for the field `{}` of `{}`", field.name.name, class.name);
    mismatch("T-New", program, &role, field.ty, argument)
}

pub fn stupid_cast(cast: &Term, from: Name, to: Name) -> Diagnostic {
    Diagnostic::error(
        "T-SCast",
        format!("stupid cast: neither of `{from}` and `{to}` is a subclass of the other"),
    )
    .at(&cast.span)
    .label(format!("from {from} to {to}"))
    .note("Java refuses such a cast; FJ types it only because a downcast can reduce to one")
    .help("it can never succeed: the run gets stuck if it comes here")
}

pub fn body(program: &Program, method: &Method, found: Name) -> Diagnostic {
    let role = format!("as the result of `{}`", method.title());
    mismatch("T-Method", program, &role, method.result, (&method.body, found))
        .related(&method.result_span, "the result type")
}
