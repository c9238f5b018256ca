//! Faults in the members of a class, and in calls of them.

use std::rc::Rc;

use super::called;
use crate::languages::classes;
use crate::languages::jinja::java::items::{Kind, Method};
use crate::languages::jinja::java::names::spelt;
use crate::languages::jinja::java::syntax::lacks::feature;
use crate::languages::jinja::java::types::Type;
use crate::syntax::{Diagnostic, Named, Span, count, listed};

/// `C.m`.
pub fn title(method: &Method) -> String {
    format!("{}.{}", spelt(method.owner), method.name.name)
}

/// `m(int x, C y)`.
pub(super) fn header(method: &Method) -> String {
    let mut parameters: Vec<_> =
        method.parameters.iter().map(|own| format!("{} {}", own.ty, own.name.name)).collect();
    if let Some(last) = parameters.last_mut().filter(|_| method.is_variadic) {
        *last = last.replace("[] ", "... ");
    }
    let name = if method.kind == Kind::Constructor { spelt(method.owner) } else { method.name.name.as_str() };
    format!("{name}({})", parameters.join(", "))
}

pub fn unreadable_member(span: &Span) -> Diagnostic {
    Diagnostic::error("syntax", "this member has a syntax error")
        .at(span)
        .help("mend the errors before it first")
}

pub fn extends_no_class(span: &Span) -> Diagnostic {
    Diagnostic::error("wf-class", format!("expected a class to extend, found {}", span.text()))
        .at(span)
        .help("keep it in a field")
}

pub fn arity(method: &Method, call: &Named, given: usize) -> Diagnostic {
    let callee = if method.kind == Kind::Constructor { called(method) } else { format!("`{}`", call.name) };
    classes::arity("WTCall", callee, (method.parameters.len(), given), &call.span)
        .help(format!("it is declared as `{}`", header(method)))
}

pub fn print_arity(call: &Span, given: usize) -> Diagnostic {
    classes::arity("WTCall", format!("`{}`", call.text()), (1, given), call)
        .help("join several things with `+`")
}

pub fn early_dots(parameter: &Span) -> Diagnostic {
    Diagnostic::error("syntax", "only the last parameter can have `...`")
        .at(parameter)
        .help("move it to the end, or make it an array")
}

pub fn passes_arguments_to_main(span: &Span) -> Diagnostic {
    let help = "load its class together with the caller, or start jstep with `--arg WORD`";
    feature("way to pass arguments to a `main` that is loaded already", help).at(span)
}

pub fn super_is_needed(constructor: &Method, span: &Span) -> Diagnostic {
    Diagnostic::error(
        "WTCall",
        format!(
            "{} needs {}, and gets none",
            called(constructor),
            count(constructor.parameters.len(), "argument")
        ),
    )
    .at(span)
    .help(format!(
        "give `{}` a constructor that starts with `super(…);`, for `{}`",
        span.text(),
        header(constructor)
    ))
}

pub fn declared_twice(what: &str, again: &Method, first: &Method) -> Diagnostic {
    Diagnostic::error("wf-class", format!("this {what} is declared twice, with the same parameter types"))
        .at(&again.name.span)
        .related(&first.name.span, "the first")
        .help("keep one of them, or change its parameters")
}

/// Of the `candidates`, those that are `tied` take arguments of these `types`.
pub fn no_best_method(
    name: &Named,
    types: &[Type],
    candidates: &[Rc<Method>],
    tied: &[&Rc<Method>],
) -> Diagnostic {
    let types = types.iter().map(Type::to_string).collect::<Vec<_>>().join(", ");
    let quoted = |method: &Rc<Method>| format!("`{}`", header(method));
    let (message, help) = match tied {
        [] => (
            format!("no `{}` takes ({types})", spelt(name.name)),
            format!("there are {}", listed(candidates.iter().map(quoted), "and")),
        ),
        _ => (
            format!(
                "this call is ambiguous: {} take ({types}), and none is the most specific",
                listed(tied.iter().copied().map(quoted), "and")
            ),
            "cast an argument to the type that you mean".into(),
        ),
    };
    Diagnostic::error("WTCall", message).at(&name.span).help(help)
}

pub fn not_static(class: &Named, member: &Named) -> Diagnostic {
    Diagnostic::error("WTCall", format!("`{}` is not static, so it needs an object", member.span.text()))
        .at(&member.span)
        .help(format!("make one with `new {}(…)`, or declare the member `static`", class.span.text()))
}

pub fn not_implemented(class: &Span, method: &Method) -> Diagnostic {
    Diagnostic::error(
        "wf-class",
        format!("`{}` is not abstract, but has no body for `{}`", class.text(), header(method)),
    )
    .at(class)
    .related(&method.name.span, "this is abstract")
    .help("write that method, or declare the class `abstract`")
}

pub fn overriding_static(new: &Method, old: &Method) -> Diagnostic {
    Diagnostic::error("overriding", format!("only one of this method and `{}` is static", title(old)))
        .at(&new.name.span)
        .related(&old.name.span, "the inherited method")
        .help("make both static or neither, or give it another name")
}

pub fn overriding_result(new: &Method, old: &Method) -> Diagnostic {
    Diagnostic::error(
        "overriding",
        format!(
            "this overrides `{}`, but yields {} where that promises {}",
            title(old),
            new.result,
            old.result
        ),
    )
    .at(&new.result_span)
    .related(&old.result_span, "callers rely on this")
    .help(format!(
        "yield {}{}, or give the method another name",
        old.result,
        if old.result.is_reference() { " or a subclass" } else { "" }
    ))
}

pub fn no_result_type(name: &Span, class: &str) -> Diagnostic {
    Diagnostic::error("syntax", format!("the method `{}` has no result type", name.text()))
        .at(name)
        .help(format!("put `void` or a type before it; a constructor has the name of its class, `{class}`"))
}

pub fn needs_an_object(span: &Span) -> Diagnostic {
    Diagnostic::error("WTVar", format!("static code has no object for `{}`", span.text()))
        .at(span)
        .help("make an object with `new` and use that, or declare the member `static` too")
}

pub fn body_or_abstract(name: &Named, body: &Span, is_abstract: bool) -> Diagnostic {
    let (what, help) = if is_abstract {
        ("is abstract, and has a body", "take away one of the two")
    } else {
        ("has no body", "give it one in braces, or declare it `abstract`")
    };
    Diagnostic::error("syntax", format!("the method `{}` {what}", name.span.text())).at(body).help(help)
}

pub fn is_abstract(class: &Span) -> Diagnostic {
    Diagnostic::error("WTNew", format!("`{}` is abstract, so it has no objects of its own", class.text()))
        .at(class)
        .help("make an object of a subclass")
}

pub fn calls_abstract(method: &Named) -> Diagnostic {
    Diagnostic::error(
        "WTCall",
        format!("the superclass's `{}` is abstract, so it cannot be called", method.name),
    )
    .at(&method.span)
    .help("give it a body there, or leave out this call")
}
