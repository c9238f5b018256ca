//! What `javac` refuses, and jstep runs all the same.

use super::errors::title;
use super::items::Method;
use super::names::spelt;
use super::syntax::Access;
use super::types::Type;
use crate::syntax::{Diagnostic, Name, Named, Span};

const CODE: &str = "java";

pub fn is_advice(diagnostic: &Diagnostic) -> bool {
    diagnostic.code == CODE && !diagnostic.is_error()
}

/// `error`, but as such a warning if the program can run with it.
pub fn advice_if(runs: bool, mut error: Diagnostic) -> Diagnostic {
    if runs {
        error.code = CODE;
        error.message += ", which Java does not allow";
    }
    error.warning_if(runs)
}

fn refused(what: impl Into<String>, span: &Span) -> Diagnostic {
    advice_if(true, Diagnostic::error(CODE, what).at(span))
}

pub fn hides(variable: &Named, earlier: &Named) -> Diagnostic {
    refused(format!("this `{}` hides another variable", variable.span.text()), &variable.span)
        .related(&earlier.span, "first declared here")
        .help("rename it, or leave out the type to assign the first")
}

pub fn local_modifier(variable: &Named) -> Diagnostic {
    refused("this local variable has a modifier of a field", &variable.span)
        .help("it is an ordinary variable here; to keep a value between calls, declare a field")
}

pub fn recursive_constructor(call: &Span) -> Diagnostic {
    refused("this constructor ends up calling itself", call)
        .help("let one of the constructors do without `this(…)`")
}

pub fn unreachable(span: &Span) -> Diagnostic {
    refused("this statement is never reached", span)
        .help("take it away, or move it before the jump or the endless loop")
}

pub fn main_needs_an_object(span: &Span) -> Diagnostic {
    Diagnostic::error(
        CODE,
        format!("a static method has no object for `{}`, so Java refuses this", span.text()),
    )
    .at(span)
    .warning_if(true)
    .note("jstep makes one for it")
    .help("leave out `static`, or make an object with `new` and use that")
}

pub fn too_early(span: &Span) -> Diagnostic {
    refused(format!("`{}` uses the object before its constructor has been called", span.text()), span)
        .help("pass a parameter or a static member")
}

pub fn lossy(span: &Span, wraps: bool) -> Diagnostic {
    refused("a `long` stands where an `int` is wanted", span)
        .label(if wraps { "only its lowest 32 bits are kept" } else { "this has type long" })
        .help("make the place a `long`, or say that the loss is meant with a cast: `(int) …`")
}

pub fn cuts_nothing_off(span: &Span) -> Diagnostic {
    Diagnostic::error(CODE, "this cast cuts nothing off, where Java keeps only the lowest 32 bits")
        .at(span)
        .warning_if(true)
        .help("integers are unbounded in this program; `--integers java` (at the prompt, `:set integers java`) gives Java's")
}

pub fn not_imported(class: &Named, package: &str) -> Diagnostic {
    refused(format!("`{}` is used without an `import`", class.name), &class.span)
        .help(format!("put `import {package}.{};` at the top of the file", class.name))
}

pub fn beyond_int(span: &Span) -> Diagnostic {
    refused("this number is too large for an `int`", span).help("end it in `L`, and keep it in a `long`")
}

pub fn forward_reference(span: &Span, declared: &Span) -> Diagnostic {
    refused(format!("`{}` is read before it is declared", span.text()), span)
        .related(declared, "declared here")
        .help("move its declaration up")
}

pub fn is_private(span: &Span, owner: Name) -> Diagnostic {
    refused(format!("this uses what is private to `{}`", spelt(owner)), span)
        .help(format!("go through a method of `{}` that is not private", spelt(owner)))
}

pub fn is_final(span: &Span, declared: &Span) -> Diagnostic {
    refused(format!("`{}` is final, but is assigned here", span.text()), span)
        .related(declared, "declared here")
        .help("leave out `final`, or use another variable")
}

pub fn assigned_again(span: &Span, declared: &Span) -> Diagnostic {
    refused(format!("`{}` is final, but may be assigned a second time", span.text()), span)
        .related(declared, "declared here")
        .help("assign it exactly once on every path, or leave out `final`")
}

pub fn never_assigned(field: &Named, constructor: Option<&Span>) -> Diagnostic {
    let warning = refused(format!("`{}` is final, but may get no value", field.span.text()), &field.span)
        .help("give it an initialiser, or assign it in every constructor");
    constructor
        .into_iter()
        .fold(warning, |warning, span| warning.related(&span.mark_at_start(), "this one does not assign it"))
}

pub fn extends_a_final_class(span: &Span) -> Diagnostic {
    refused(format!("`{}` is final, but has a subclass", span.text()), span).help("leave out `final` there")
}

fn overriding(what: String, new: &Method, old: &Method) -> Diagnostic {
    refused(format!("this overrides `{}` {what}", title(old)), &new.name.span)
        .related(&old.name.span, "the inherited method")
}

pub fn overrides_a_final_method(new: &Method, old: &Method) -> Diagnostic {
    overriding("although that is final".into(), new, old)
        .help("leave out `final` there, or choose another name")
}

pub fn weaker_access(new: &Method, old: &Method) -> Diagnostic {
    overriding("with weaker access".into(), new, old).help(match old.modifiers.access {
        Access::Public => "declare it `public`",
        Access::Protected => "declare it `protected` or `public`",
        Access::Package | Access::Private => "leave out `private`",
    })
}

pub fn throws_more(new: &Method, old: &Method, thrown: Type) -> Diagnostic {
    overriding(format!("and adds `{thrown}` to its `throws`"), new, old)
        .help("declare it there too, or catch it here")
}

pub fn unreported(span: &Span, thrown: Type) -> Diagnostic {
    refused(format!("the checked exception `{thrown}` is neither caught nor declared"), span)
        .help(format!("catch it, or add `throws {thrown}` to the method"))
}

pub fn never_thrown(span: &Span) -> Diagnostic {
    refused(format!("this catches `{}`, and nothing in its `try` throws that", span.text()), span)
        .help("take this `catch` away, or add `throws` to the method that throws it")
}

pub fn never_caught(span: &Span, earlier: &Span) -> Diagnostic {
    refused("this `catch` is never reached", span)
        .related(earlier, "this catches all of them")
        .help("put the `catch` of the subclass first")
}

pub fn no_throwable(span: &Span, ty: Type) -> Diagnostic {
    refused(format!("`{ty}` is used as an exception without being a `Throwable`"), span)
        .help("let its class extend `Exception` or `RuntimeException`")
}

pub fn yields_its_last_statement(span: &Span) -> Diagnostic {
    refused("this gives the method's result without a `return`", span).help("put `return` before it")
}

pub fn only_allocates(span: &Span) -> Diagnostic {
    refused("this `new` has no parentheses", span).help("add `()`: without them no constructor runs")
}
