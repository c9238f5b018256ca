//! What is said of a class that is not well-formed.

use crate::languages::jinja::ast::Type;
use crate::languages::jinja::faults::Clash;
use crate::languages::jinja::program::{Method, is_predeclared};
use crate::syntax::{Diagnostic, Named, Span, count};

/// If no class can have this name.
pub fn reserved(class: &Named) -> Option<Diagnostic> {
    let name = class.name;
    let (message, help) = if Type::primitive(name.as_str()).is_some() {
        (
            format!("`{name}` is a primitive type, so no class can have that name"),
            "choose another name".into(),
        )
    } else if is_predeclared(name) {
        (
            format!("the class `{name}` is predeclared, and cannot be changed"),
            format!("extend it: `class My{name} extends {name}`"),
        )
    } else {
        return None;
    };
    Some(Diagnostic::error("wf-program", message).at(&class.span).help(help))
}

pub fn parameter_is_this(span: &Span) -> Diagnostic {
    Diagnostic::error("wf-method", "a parameter cannot be called `this`")
        .at(span)
        .premise("this ∉ Vs")
        .help("every method has `this` already")
}

pub fn overriding(method: &Method, inherited: &Method, clash: &Clash) -> Diagnostic {
    let (new, old) = (&method.declaration, &inherited.declaration);
    let error = |what: String| {
        Diagnostic::error(
            "overriding",
            format!("`{}` cannot override `{}`: {what}", method.title(), inherited.title()),
        )
    };
    let at_the_name = |what| error(what).at(&new.name.span).related(&old.name.span, "the inherited method");
    match clash {
        Clash::OneIsStatic => at_the_name("only one of them is static".into())
            .help("make both static or neither, or give it another name"),
        Clash::Arity => at_the_name(format!(
            "it takes {}, not {}",
            count(new.parameters.len(), "parameter"),
            old.parameters.len()
        ))
        .premise("Ts′ [≤] Ts")
        .help("Jinja has no overloading: give it another name"),
        Clash::Parameter { index } => {
            let (new, old) = (&new.parameters[*index], &old.parameters[*index]);
            error(format!("it takes only {} where that takes {}", new.ty, old.ty))
                .at(&new.ty_span)
                .related(&old.ty_span, "callers may pass any of these")
                .premise(format!("{} ≤ {}: parameters are contravariant", old.ty, new.ty))
                .help(format!("take {} and cast it, or give the method another name", old.ty))
        }
        Clash::Result => error(format!("it yields {} where that promises {}", new.result, old.result))
            .at(&new.result_span)
            .related(&old.result_span, "callers rely on this")
            .premise(format!("{} ≤ {}: results are covariant", new.result, old.result))
            .help(format!("yield {} or a subtype, or give the method another name", old.result)),
    }
}
