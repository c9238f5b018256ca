//! The faults that the languages have in common: names declared twice, cycles of superclasses, arguments and members.

use std::fmt::Display;

use rustc_hash::FxHashMap;

use crate::syntax::{Diagnostic, Name, Named, Span, count, did_you_mean, listed};

/// The second and later of equal `names`, each with the place of the first.
pub fn repeated<'a>(
    names: impl IntoIterator<Item = &'a Named>,
) -> impl Iterator<Item = (&'a Named, &'a Span)> {
    let mut first = FxHashMap::<Name, &Span>::default();
    names.into_iter().filter_map(move |named| match first.get(&named.name) {
        Some(earlier) => Some((named, *earlier)),
        None => first.insert(named.name, &named.span).and(None),
    })
}

pub fn declared_twice(code: &'static str, what: &str, again: &Named, first: &Span) -> Diagnostic {
    Diagnostic::error(code, format!("the {what} `{}` is declared twice", again.name))
        .at(&again.span)
        .related(first, "first declared here")
        .help("rename or remove one of them")
}

pub fn duplicates<'a>(
    code: &'static str,
    what: &str,
    names: impl IntoIterator<Item = &'a Named>,
) -> Vec<Diagnostic> {
    repeated(names).map(|(again, first)| declared_twice(code, what, again, first)).collect()
}

/// The indices of `classes`, each given with its superclass, with superclasses before their subclasses. A class that is
/// declared again is left out, and each cycle is cut at one class, for which an error is added.
pub fn superclasses_first(
    code: &'static str,
    classes: &[(&Named, Option<&Named>)],
    errors: &mut Vec<Diagnostic>,
) -> Vec<usize> {
    errors.extend(duplicates(code, "class", classes.iter().map(|(class, _)| *class)));
    let index: FxHashMap<Name, usize> =
        classes.iter().enumerate().rev().map(|(i, (c, _))| (c.name, i)).collect();
    let mut seen = vec![false; classes.len()];
    let mut order = Vec::new();
    for (class, _) in classes {
        let (mut chain, mut next) = (Vec::new(), index.get(&class.name));
        while let Some(&i) = next.filter(|i| !seen[**i]) {
            seen[i] = true;
            chain.push(i);
            next = classes[i].1.and_then(|superclass| index.get(&superclass.name));
        }
        if let Some(start) = chain.iter().position(|i| Some(i) == next) {
            errors.push(cycle(code, &chain[start..].iter().map(|i| classes[*i]).collect::<Vec<_>>()));
        }
        order.extend(chain.into_iter().rev());
    }
    order
}

fn cycle(code: &'static str, members: &[(&Named, Option<&Named>)]) -> Diagnostic {
    let (first, superclass) = members[0];
    let message = match members {
        [_] => format!("the class `{}` extends itself", first.name),
        _ => {
            let names = members.iter().map(|(class, _)| format!("`{}`", class.name));
            format!("the classes {} extend each other in a cycle", listed(names, "and"))
        }
    };
    Diagnostic::error(code, message)
        .at(&superclass.unwrap_or(first).span)
        .premise("that no superclass of C is also a subclass of C")
        .help("every chain of `extends` must end at `Object`")
}

/// For a call of `callee` with `given` arguments.
pub fn arity(
    rule: &'static str,
    callee: impl Display,
    (expected, given): (usize, usize),
    call: &Span,
) -> Diagnostic {
    Diagnostic::error(rule, format!("expected {} for {callee}, found {given}", count(expected, "argument")))
        .at(call)
}

/// For a value at `span` that has the wrong type for its `role`.
pub fn mismatch(
    rule: &'static str,
    role: &str,
    expected: impl Display,
    (span, found): (&Span, impl Display),
) -> Diagnostic {
    Diagnostic::error(rule, format!("expected {expected} {role}, found {found}"))
        .at(span)
        .label(format!("this has type {found}"))
}

/// The role of an argument.
pub fn for_parameter(parameter: Name, callee: impl Display) -> String {
    format!("for the parameter `{parameter}` of {callee}")
}

/// With more classes or members than this, a file full of errors would take quadratic time.
pub const MOST_SEARCHED: usize = 500;

/// For a field or method that `class` lacks. The hint is a subclass that has it, with the cast to that, or else one of the
/// `members` that is like it, or all of them.
pub fn no_member(
    rule: &'static str,
    class: Name,
    (noun, Named { name, span }): (&str, &Named),
    members: impl Iterator<Item = Name>,
    subclass: Option<(Name, String)>,
) -> Diagnostic {
    let mut members: Vec<Name> = members.take(MOST_SEARCHED).collect();
    members.sort_unstable();
    let by_cast =
        |(sub, cast)| format!("the subclass `{sub}` has it, but the static type counts: `({cast} …).{name}`");
    Diagnostic::error(rule, format!("the class `{class}` has no {noun} `{name}`"))
        .at(span)
        .help(match members.len() {
            0 => format!("`{class}` has no {noun}s"),
            _ => {
                format!("`{class}` has {}", listed(members.iter().map(|member| format!("`{member}`")), "and"))
            }
        })
        .prefer_help(did_you_mean(name.as_str(), &members))
        .prefer_help(subclass.map(by_cast))
}
