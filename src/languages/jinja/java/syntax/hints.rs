//! Advice on the usual syntax errors in Java.

use crate::languages::jinja::explain::hints::{OUTSIDE, unclosed_string};
use crate::languages::jinja::notation::read::SYNTAX;
use crate::syntax::scan::{self, Lexeme};

/// Whether the `{` at `brace` in `code` opens a class that is not in the slides' notation.
fn opens_a_class(code: &str, brace: usize) -> bool {
    let head = code[..brace].rsplit([';', '{', '}']).next().unwrap_or_default();
    let inside = code[brace + 1..].trim_start();
    let first = scan::first_word(inside.strip_prefix("static ").map_or(inside, str::trim_start));
    head.split_whitespace().any(|word| ["class", "interface", "enum"].contains(&word))
        && !["field", "method"].contains(&first)
}

pub fn has_a_class(text: &str) -> bool {
    let (code, _) = scan::without_comments(text, SYNTAX.line_comments);
    scan::lexemes(&code, &[]).any(|(lexeme, range)| {
        lexeme == Lexeme::Other && &code[range.clone()] == "{" && opens_a_class(&code, range.start)
    })
}

/// Whether `code` ends inside a class in Java's notation.
pub fn is_in_a_class(code: &str) -> bool {
    scan::open_brackets(code)
        .first()
        .is_some_and(|at| code[*at..].starts_with('{') && opens_a_class(code, *at))
}

fn braces(code: &str) -> usize {
    scan::open_brackets(code).into_iter().filter(|at| code[*at..].starts_with('{')).count()
}

fn is_in_parentheses(code: &str) -> bool {
    scan::open_brackets(code).last().is_some_and(|at| code[*at..].starts_with('('))
}

/// Whether a branch or the body of a loop would start after `code`.
fn is_branch(code: &str) -> bool {
    code.trim_end().ends_with(')') || scan::last_word(code.trim_end()) == "else"
}

/// For a syntax error between `before` and `after`, in a class or else among statements.
pub fn hint(before: &str, after: &str) -> Option<String> {
    if braces(before) == 0 && after.starts_with('(') && !scan::last_word(before).is_empty() {
        return Some(OUTSIDE.into());
    }
    let depth = braces(before) + if is_in_a_class(before) { 0 } else { 2 };
    unclosed_string(before).or_else(|| at_depth(before, after, depth)).map(Into::into)
}

/// The same, where `before` starts with a member.
pub fn in_a_member(before: &str, after: &str) -> Option<String> {
    unclosed_string(before).or_else(|| at_depth(before, after, braces(before) + 1)).map(Into::into)
}

/// For a syntax error `depth` braces deep in a class.
fn at_depth(before: &str, after: &str, depth: usize) -> Option<&'static str> {
    let (last_word, next_word) = (scan::last_word(before), scan::first_word(after));
    Some(match (last_word, after.chars().next()?) {
        _ if after.starts_with(":=") => "in Java's notation, `=` assigns",
        (_, ':') if depth == 1 => {
            "write all of a class as in Java, `int f;`, or all as on the slides, `field f: Integer`"
        }
        (_, ':') => "in Java's notation the type comes first: `int x = 0;`",
        (_, '\'') => "single quotes hold one character; a string goes in double quotes",
        (_, '{') if before.ends_with('=') => "outside a declaration, write `new int[] {1, 2}`",
        (_, '{') if before.ends_with(']') => {
            "an array gets its size or its elements, not both: `new int[] {1, 2}`"
        }
        (_, '>' | '<') if before.ends_with('=') => "write `>=` or `<=`",
        (_, next)
            if before.ends_with('"')
                && (scan::is_name_char(next) || next == '"')
                && is_in_parentheses(before) =>
        {
            "join them with `+`"
        }
        (_, '0'..='9') if before.ends_with('[') => "the size goes with `new`: `int[] a = new int[3];`",
        ("int" | "long" | "boolean" | "double" | "char", _) if depth > 1 && is_in_parentheses(before) => {
            "an argument is written without its type"
        }
        ("int" | "long" | "boolean" | "double" | "char", _)
            if depth > 1 && is_branch(&before[..before.len() - last_word.len()]) =>
        {
            "a declaration cannot be a whole branch: put braces around it"
        }
        ("if" | "while", _) => "the condition goes in parentheses: `if (b) …`, `while (b) …`",
        ("catch", _) => "write `catch (C e) { … }`",
        ("try", _) => "the body of a `try` goes in braces",
        (_, ')' | ',') if depth == 1 && !last_word.is_empty() => {
            "a parameter has a type and a name, as in `int x`"
        }
        (_, '}') if depth == 1 && !last_word.is_empty() => "a field ends with `;`",
        _ if next_word == "else" && before.ends_with([';', '}']) => {
            "this `else` has no `if`: look for a `;` right after the condition, or for missing braces around the branch"
        }

        _ if depth > 1
            && (after.starts_with('(') && !last_word.is_empty()
                || ["void", "public", "private"].contains(&next_word)) =>
        {
            "if this starts a method, close the one before it with `}`"
        }
        _ if depth == 1 && SYNTAX.keywords.contains(&next_word) && before.ends_with([';', '{', '}']) => {
            "statements go inside a method: look for a `}` too many"
        }
        _ => return None,
    })
}
