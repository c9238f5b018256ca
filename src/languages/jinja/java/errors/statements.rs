//! Statements that cannot stand where they do.

use crate::languages::jinja::java::items::Method;
use crate::languages::jinja::java::syntax::Variable;
use crate::syntax::{Diagnostic, Name, Named, Span, did_you_mean};

pub fn void_variable(rule: &'static str, variable: &Variable) -> Diagnostic {
    Diagnostic::error(rule, format!("`{}` cannot have the type void", variable.name.span.text()))
        .at(&variable.ty.span)
        .help("only the result of a method can be `void`")
}

pub fn cannot_infer(variable: &Variable) -> Diagnostic {
    Diagnostic::error("WTBlock", format!("`var` cannot tell the type of `{}`", variable.name.span.text()))
        .at(&variable.name.span)
        .help("write the type out, or give it a first value that has one: neither `null` nor bare braces")
}

pub fn declared_again(variable: &Named, earlier: &Named) -> Diagnostic {
    Diagnostic::error("wf-method", format!("the variable `{}` is declared twice", variable.span.text()))
        .at(&variable.span)
        .related(&earlier.span, "first declared here")
        .help("rename it, or leave out the type to assign the first")
}

pub fn unassigned(read: &Span) -> Diagnostic {
    Diagnostic::error(
        "definite-assignment",
        format!("the variable `{}` may be read before it is assigned", read.text()),
    )
    .at(read)
    .note("Java asks for an assignment on every path that leads here")
    .help(format!("give it a value where it is declared: `{} = …`", read.text()))
}

pub fn no_statement(span: &Span) -> Diagnostic {
    Diagnostic::error("syntax", "this value is computed and then dropped")
        .at(span)
        .help("only an assignment, `++`, `--`, a call or `new` is a statement")
}

pub fn catches_no_class(span: &Span) -> Diagnostic {
    Diagnostic::error("WTTry", format!("expected a class to catch, found {}", span.text()))
        .at(span)
        .help("only objects are thrown")
}

pub fn missing_return(method: &Method, whole: &Span) -> Diagnostic {
    let end = whole.range().end;
    Diagnostic::error(
        "wf-method",
        format!("`{}` can reach its end without a `return`", method.name.span.text()),
    )
    .at(&whole.source.span(end - 1..end))
    .related(&method.result_span, "it promises this")
    .help("end every path with `return …;` or `throw …;`")
}

pub fn returns_from_nothing(span: &Span) -> Diagnostic {
    Diagnostic::error("syntax", "this `return` is outside any method")
        .at(span)
        .help("the last expression gives the value")
}

pub fn unknown_label(label: &Named, labels: impl Iterator<Item = Name>) -> Diagnostic {
    Diagnostic::error("syntax", format!("no statement around this one has the label `{}`", label.name))
        .at(&label.span)
        .help(format!("put `{}:` before the loop that it is to leave", label.name))
        .prefer_help(did_you_mean(label.name.as_str(), labels))
}

pub fn labels_no_loop(label: &Named) -> Diagnostic {
    Diagnostic::error("syntax", format!("`{}` labels no loop, so there is nothing to continue", label.name))
        .at(&label.span)
        .help("put the label right before the loop, or use `break`")
}

pub fn label_in_use(label: &Named) -> Diagnostic {
    Diagnostic::error("syntax", format!("a statement around this one has the label `{}` already", label.name))
        .at(&label.span)
        .help("choose another name")
}

pub fn returns_nothing(method: &Method, span: &Span) -> Diagnostic {
    Diagnostic::error(
        "wf-method",
        format!("this `return` needs a value of type {}", method.result_span.text()),
    )
    .at(span)
    .related(&method.result_span, "the result type")
    .help("write `return …;`, or make the method `void`")
}

pub fn outside_a_loop(span: &Span) -> Diagnostic {
    Diagnostic::error("syntax", format!("this `{}` is outside any loop", span.text()))
        .at(span)
        .help("`return` leaves a method")
}

pub fn misplaced_super(span: &Span) -> Diagnostic {
    Diagnostic::error("syntax", "`super(…)` or `this(…)` can only be the first statement of a constructor")
        .at(span)
        .help("move it there")
}
