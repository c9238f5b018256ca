//! Members that a class of the library does not have: slips, and what Java has and jstep lacks.

use std::rc::Rc;

use super::members::header;
use crate::languages::jinja::java::items::{Class, Kind, Method};
use crate::languages::jinja::java::names::spelt;
use crate::languages::jinja::java::syntax::Access;
use crate::languages::jinja::java::types::Type;
use crate::syntax::{Diagnostic, Name, Named, Span, did_you_mean, listed};

/// What to write instead: for classes, and for the members that students look for in them.
const HINTS: [(&str, &str, &str); 17] = [
    ("String", "chars codePoints", "loop over `toCharArray()`"),
    ("String", "lines", r#"use `split("\\R")`"#),
    ("String", "getBytes", "use `toCharArray()`"),
    ("String StringBuilder StringBuffer", "subSequence", "use `substring`"),
    ("String StringBuilder StringBuffer", "size", "use `length()`"),
    ("String", "reverse", "Java has none either: use `new StringBuilder(s).reverse().toString()`"),
    ("Scanner", "useDelimiter skip findInLine tokens", "read a line with `nextLine()`, and `split` it"),
    ("Scanner", "nextChar", "Java has none either: use `next().charAt(0)`"),
    ("Scanner", "nextString", "Java has none either: `next()` reads a word, and `nextLine()` a line"),
    ("Arrays", "asList stream setAll", "loop over the array"),
    ("Arrays", "parallelSort", "use `sort`"),
    ("Random", "ints longs doubles", "call `nextInt` or `nextDouble` in a loop"),
    ("System", "console", "read with `new Scanner(System.in)`"),
    (
        "System",
        "getProperty getenv",
        "a run only gets its input and its arguments; for a line break, use `\\n`",
    ),
    (
        "System",
        "setIn setOut setErr",
        "give the input with `--input FILE`, and redirect the output in the shell",
    ),
    ("System", "gc", "nothing is collected, so leave the call out"),
    ("InputStream", "available readAllBytes", "read with `new Scanner(System.in)`"),
];

pub fn not_in_the_library(name: &str, span: &Span) -> Diagnostic {
    Diagnostic::error("java", format!("jstep's library has no `{name}`")).at(span)
}

pub fn public_fields(class: &Class) -> Vec<Name> {
    class
        .fields
        .iter()
        .filter(|(_, own)| own.modifiers.access == Access::Public)
        .map(|(name, _)| *name)
        .collect()
}

pub fn public_methods(class: &Class) -> Vec<Name> {
    let is_public = |own: &Rc<Method>| own.modifiers.access == Access::Public && own.kind != Kind::OfObject;
    class.methods.iter().filter(|(_, own)| own.iter().any(is_public)).map(|(name, _)| *name).collect()
}

fn simple(class: Name) -> &'static str {
    spelt(class).rsplit('.').next().unwrap_or_default()
}

/// For arguments of `types` that neither `method` nor any other of the `candidates` takes.
pub fn lacks_overload(method: &Method, candidates: &[Rc<Method>], types: &[Type], span: &Span) -> Diagnostic {
    let (owner, written) =
        (simple(method.owner), types.iter().map(Type::to_string).collect::<Vec<_>>().join(", "));
    let call = match method.kind {
        Kind::Constructor => format!("new {owner}({written})"),
        _ => format!("{owner}.{}({written})", method.name.name),
    };
    // Those with as many parameters, if there are such.
    let is_near = |own: &Method| own.parameters.len() == types.len();
    let has_near = candidates.iter().any(|own| is_near(own));
    let shown =
        candidates.iter().filter(|own| !has_near || is_near(own)).map(|own| format!("`{}`", header(own)));
    not_in_the_library(&call, span).help(format!("it has {}", listed(shown, "and")))
}

/// For a `member` that is not among the `known` ones of its kind.
pub fn lacks_member(class: &Class, member: &Named, mut known: Vec<Name>) -> Diagnostic {
    let (owner, name) = (simple(class.name), member.name.as_str());
    let has = |words: &str, word: &str| words.split(' ').any(|own| own == word);
    let hint = HINTS.iter().find(|(classes, members, _)| has(classes, owner) && has(members, name));
    known.sort_by_key(|own| own.as_str());
    let all = known.iter().map(|own| own.as_str()).collect::<Vec<_>>().join(", ");
    not_in_the_library(&format!("{owner}.{name}"), &member.span)
        .prefer_help((!all.is_empty()).then(|| format!("it has: {all}")))
        .prefer_help(did_you_mean(name, known))
        .prefer_help(hint.map(|(.., hint)| hint.to_string()))
}
