//! The features of Java that Jinja lacks. A few tokens give each of them away, so the grammar need not know them.

use std::ops::Range;
use std::rc::Rc;

use crate::languages::jinja::notation::read::Read;
use crate::syntax::parser::Syntax;
use crate::syntax::scan::{self, Lexeme, is_name_char};
use crate::syntax::{Diagnostic, Source, Span, listed};

#[derive(Clone, Copy)]
pub struct Feature {
    pub name: &'static str,
    /// What to do without it.
    pub help: &'static str,
}

impl Feature {
    pub fn at(self, span: &Span) -> Diagnostic {
        Diagnostic::error("java", format!("Jinja has no {}", self.name)).at(span).help(self.help)
    }
}

const fn feature(name: &'static str, help: &'static str) -> Feature {
    Feature { name, help }
}

pub const BOXING: Feature = feature(
    "boxed types",
    "use `int` and `boolean`, in a field of a class of your own if you need an object",
);
const CHARACTERS: Feature = feature("characters", "use an `int`");
const FRACTIONS: Feature = feature("floating-point numbers", "use an `int`, which never overflows");
const GENERICS: Feature = feature("generics", "use `Object` and casts");
const INTERFACES: Feature = feature("interfaces", "extend a class whose methods the subclasses override");
pub const LIBRARY: Feature = feature("class library", "declare what you need as a class of your own");
const BITS: Feature =
    feature("bitwise operators", "use `&&`, `||` and `!=` on truth values, and arithmetic on integers");

/// What an undeclared class of this name stands for.
pub fn library_class(name: &str) -> Option<Feature> {
    Some(match name {
        "StringBuilder" | "StringBuffer" | "CharSequence" => {
            Feature { help: "use a `String`, and `+=`", ..LIBRARY }
        }
        "Integer" | "Long" | "Boolean" | "Void" | "Character" | "Double" | "Float" | "Short" | "Byte" => {
            BOXING
        }
        "Math" | "System" | "String" | "Objects" | "Arrays" | "Collections" => LIBRARY,
        "var" => feature("`var`", "write the type out"),
        _ => return None,
    })
}

pub fn is_of_the_library(name: &str) -> bool {
    library_class(name).is_some()
}

/// What was `read` from `source`, unless a feature outside the subset comes before any syntax error.
pub fn within_the_subset<T>(source: &Rc<Source>, syntax: &Syntax, read: Read<T>) -> Read<T> {
    if !["class", "interface", "enum", "record"].iter().any(|word| source.text.contains(word)) {
        return read;
    }
    let scan = Scan::of(&source.text, syntax.line_comments);
    let Some((first, range)) = scan.found.first() else {
        return read.map_err(|error| scan.misnamed(source, &error).unwrap_or(error));
    };
    let span = source.span(range.clone());
    let is_earlier = |error: &Diagnostic| {
        error.code != "syntax" || error.span.as_ref().is_some_and(|at| at.line() < span.line())
    };
    if read.as_ref().is_err_and(is_earlier) {
        return read;
    }
    let mut named = vec![first.name];
    let mut others = Vec::new();
    for (feature, range) in &scan.found {
        if !named.contains(&feature.name) {
            named.push(feature.name);
            others.push(format!("{} (line {})", feature.name, source.line_at(range.start)));
        }
    }
    // The prompt takes in the whole class before it refuses it.
    let error = first.at(&span).incomplete(scan.braces > 0);
    Err(if others.is_empty() { error } else { error.note(format!("it also lacks {}", listed(others, "or"))) })
}

/// The number of open braces at the end of `code`, if that is inside a class in Java's notation.
pub fn depth_in_class(code: &str) -> Option<usize> {
    let scan = Scan::of(code, &[]);
    (scan.is_java && scan.braces > 0).then_some(scan.braces)
}

pub fn has_java(text: &str) -> bool {
    !Scan::of(text, &["//"]).classes.is_empty()
}

/// One pass over the tokens of a text.
#[derive(Default)]
struct Scan {
    found: Vec<(Feature, Range<usize>)>,
    /// The name of each class in Java's notation.
    classes: Vec<Range<usize>>,
    braces: usize,
    /// Whether this is the head of a class, or the body of one in Java's notation.
    is_java: bool,
}

impl Scan {
    fn of(text: &str, line_comments: &[&str]) -> Self {
        let (tokens, ranges) = tokens(text, line_comments);
        let is_balanced =
            tokens.iter().filter(|t| **t == "{").count() <= tokens.iter().filter(|t| **t == "}").count();
        let (mut scan, mut parentheses) = (Self::default(), Vec::new());
        for (at, range) in ranges.iter().enumerate() {
            let (before, after) = tokens.split_at(at);
            let feature = match after {
                // After a forgotten `}`, the next class only seems to be nested.
                ["class", ..] if scan.braces > 0 && !is_balanced => None,
                [")", "{", ..]
                    if scan.is_java
                        && matches!(
                            parentheses.last().map(|open| &tokens[..*open]),
                            Some([.., "new", _])
                        ) =>
                {
                    Some(feature("anonymous classes", "declare a subclass with a name"))
                }
                _ if scan.is_java => {
                    keyword(before, after, scan.braces).or_else(|| symbol(before, after, scan.braces))
                }
                ["interface" | "enum" | "record" | "sealed", next, _, ..]
                    if scan.braces == 0 && is_name(next) && !["else", "catch"].contains(next) =>
                {
                    let is_declaration =
                        after.iter().take(4).any(|t| ["{", "(", "<", "class", "extends"].contains(t));
                    keyword(before, after, 0).filter(|_| is_declaration)
                }
                _ => None,
            };
            scan.found.extend(feature.map(|feature| (feature, range.clone())));
            match after {
                ["class", ..] if scan.braces == 0 => {
                    scan.is_java = true;
                    scan.classes.extend(ranges.get(at + 1).cloned());
                }
                ["{", "field" | "method", ..] | ["{", "static", "field" | "method", ..]
                    if scan.braces == 0 =>
                {
                    scan.classes.pop_if(|_| scan.is_java);
                    (scan.braces, scan.is_java) = (1, false);
                }
                ["{", ..] => scan.braces += 1,
                ["}", ..] if scan.braces <= 1 => (scan.braces, scan.is_java) = (0, false),
                ["}", ..] => scan.braces -= 1,
                ["(", ..] => parentheses.push(at),
                [")", ..] => drop(parentheses.pop()),
                _ => {}
            }
        }
        scan
    }

    /// Jinja's notation takes Java's keywords as names, so the parser only fails at the first member of such a class.
    fn misnamed(&self, source: &Rc<Source>, error: &Diagnostic) -> Option<Diagnostic> {
        const RESERVED: &str = "int long boolean void public protected private static final this super return \
                                break continue do for instanceof";
        let at = error.span.as_ref().filter(|_| error.code == "syntax")?.range().start;
        let name = source.span(self.classes.iter().rfind(|name| name.start < at)?.clone());
        RESERVED.split(' ').any(|word| word == name.text()).then(|| {
            Diagnostic::error(
                "syntax",
                format!("expected the name of a class, found the keyword `{}`", name.text()),
            )
            .at(&name)
            .help(format!("Java reserves `{}`: choose another name", name.text()))
            .incomplete(error.incomplete)
        })
    }
}

/// The tokens of `text` and their places, without comments and without the arguments of annotations.
fn tokens<'a>(text: &'a str, line_comments: &[&str]) -> (Vec<&'a str>, Vec<Range<usize>>) {
    const LONG: [&str; 13] = ["...", "&&", "||", "++", "--", "->", "::", "<<", ">>", "<=", ">=", "==", ":="];
    let (mut tokens, mut ranges): (Vec<&str>, Vec<Range<usize>>) = (Vec::new(), Vec::new());
    let mut in_annotation = 0;
    for (lexeme, mut range) in scan::lexemes(text, line_comments) {
        let token = &text[range.clone()];
        if in_annotation > 0 || matches!((token, &tokens[..]), ("(", [.., "@", _])) {
            let is_character = text[..range.start].ends_with('\'') && text[range.end..].starts_with('\'');
            let token = if is_character { "" } else { token };
            in_annotation = in_annotation + usize::from(token == "(") - usize::from(token == ")");
        } else if !matches!(lexeme, Lexeme::Comment | Lexeme::UnclosedComment)
            && !token.trim().is_empty()
            && ranges.last().is_none_or(|last| last.end <= range.start)
        {
            if let Some(long) = LONG.iter().find(|long| text[range.start..].starts_with(**long)) {
                range.end = range.start + long.len();
            }
            tokens.push(&text[range.clone()]);
            ranges.push(range);
        }
    }
    (tokens, ranges)
}

fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| is_name_char(c) && !c.is_ascii_digit())
}

/// The feature that a word at the front of `after` gives away.
fn keyword(before: &[&str], after: &[&str], braces: usize) -> Option<Feature> {
    Some(match (before, after) {
        (_, ["interface" | "implements", ..]) => INTERFACES,
        (_, ["enum", ..]) => feature("enums", "use integers, or a subclass for each case"),
        (_, ["record", _, "(" | "<", ..]) if is_name(after[1]) => {
            feature("records", "declare a class with fields and a constructor")
        }
        (_, ["sealed", "class" | "interface" | "abstract", ..]) => {
            feature("sealed classes", "leave out `sealed` and `permits`")
        }
        ([.., "."], ["class", ..]) => feature("reflection", "`instanceof` tests the class of an object"),
        (_, ["class", ..]) if braces > 0 => feature("nested classes", "declare it at the top of the file"),
        (_, ["switch", ..]) => feature("`switch`", "use `if` and `else if`"),
        (_, ["finally", ..]) => {
            feature("`finally`", "run it after the `try`, and in a handler that throws again")
        }
        (_, ["try", "(", ..]) => feature("`try` with resources", "declare the variable before the `try`"),
        (_, ["assert", ..]) => feature("`assert`", "write `if (!b) throw new Failure();`"),
        (_, ["synchronized" | "volatile", ..]) => feature("threads", "leave out this word"),
        (_, ["native" | "transient" | "strictfp", ..]) => {
            feature("`native`, `transient` or `strictfp`", "leave out this word")
        }
        (_, ["char", ..]) => CHARACTERS,
        (_, ["double" | "float", ..]) => FRACTIONS,
        (_, ["byte" | "short", ..]) => feature("`byte` or `short`", "use an `int`"),
        ([.., "."], ["this", ..]) => feature("nested classes", "write `this` alone"),
        ([.., last], ["java", ".", "lang" | "util" | "io", ".", ..])
            if !["throws", ",", "@"].contains(last) =>
        {
            LIBRARY
        }
        (_, ["instanceof", _, name, ..]) if is_name(name) => {
            feature("patterns after `instanceof`", "test first, and then cast")
        }
        (_, ["break" | "continue", label, ";", ..]) if is_name(label) => LABELS,
        ([.., "{" | "}" | ";"], [_, ":", "for" | "while" | "do" | "{", ..]) => LABELS,
        _ => return None,
    })
}

const LABELS: Feature = feature("labels", "use a `boolean` flag, or `return` from a method of its own");

/// The feature that a literal or a symbol at the front of `after` gives away.
fn symbol(before: &[&str], after: &[&str], braces: usize) -> Option<Feature> {
    let is_number = |token: &str| token.starts_with(|c: char| c.is_ascii_digit());
    let is_fraction = |token: &str| {
        let rest = token.trim_start_matches(|c: char| c.is_ascii_digit() || c == '_');
        is_number(token)
            && ["e", "f", "d"].contains(&&*rest.trim_end_matches(|c: char| c.is_ascii_digit()).to_lowercase())
    };
    let is_class = |token: &str| token.starts_with(char::is_uppercase);
    let is_initialiser =
        || before.iter().rev().take(100).find(|t| ["=", ";", "{", "}"].contains(t)) == Some(&"=");
    let is_caught = || {
        let open = before.iter().rev().take(100).position(|token| ["(", ")"].contains(token));
        open.is_some_and(|back| before[..before.len() - back].ends_with(&["catch", "("]))
    };
    let takes_strings = |tokens: &[&str]| {
        matches!(tokens, [.., "main", "(", "String"] | [.., "main", "(", "final", "String"])
    };
    Some(match (before, after) {
        (_, ["\"\"", next, ..]) if next.starts_with('"') => {
            feature("text blocks", "join strings with `+`, and write `\\n` for a line break")
        }
        (_, [token, ..]) if token.starts_with('\'') => CHARACTERS,
        (_, [token, ".", ..] | [".", token, ..]) if is_number(token) => FRACTIONS,
        (_, [token, ..]) if is_fraction(token) => FRACTIONS,
        (_, ["...", _, ")", ..]) if takes_strings(before) => return None,
        (_, ["...", ..]) => feature("variable numbers of arguments", "take an array"),
        (_, ["|", ..]) if is_caught() => return None,
        (_, ["&" | "|" | "^" | "~" | "<<" | ">>", ..]) => BITS,
        (_, ["->" | "::", ..]) => feature("lambdas", "pass an object of a class with one method"),
        (_, ["\\", ..]) => feature("escapes outside strings but `\\uXXXX`", "write the character itself"),
        // Outside the bodies, only an initialiser compares. Inside, `a < b > c` would be ill-typed.
        ([.., "{" | "}" | ";" | "public" | "private" | "protected" | "static"], ["<", ..]) if braces == 1 => {
            GENERICS
        }
        (_, ["<", ..]) if braces == 0 => GENERICS,
        ([.., class], ["<", ">" | "?", ..] | ["<", _, ">" | "<", ..] | ["<", _, "[", "]", ..])
            if is_class(class) =>
        {
            GENERICS
        }
        ([.., start, class], ["<", _, ",", ..])
            if is_class(class)
                && (["{", "}", ";", "new", "final"].contains(start) || braces == 1 && !is_initialiser()) =>
        {
            GENERICS
        }
        _ => return None,
    })
}
