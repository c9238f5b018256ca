//! Advice on habits from other languages, which are mistakes in all of ours.

use super::parser::Syntax;
use super::scan::{first_word, is_name_char};

/// For a syntax error between `before` and `after`.
pub fn advice(before: &str, after: &str, syntax: &Syntax) -> Option<String> {
    let (last, next) = (&before[before.trim_end_matches(is_name_char).len()..], first_word(after));
    let has_numbers = !syntax.literals.is_empty();
    let advice = match (last, next) {
        (_, "and" | "or") | ("not", _) if has_numbers => "the logical operators are `&&`, `||` and `!`",
        (_, "else") if before.is_empty() => {
            "the `if` has run already: keep `else` on its line, or open a bracket first"
        }
        _ if after.starts_with('\x1b') => {
            "this is a terminal's colour code: copy the text again without colours"
        }
        _ if after.starts_with(char::is_control) => {
            "it is invisible in most editors: delete it, or type the line again"
        }
        _ if after.starts_with('#') => "a comment starts with `//`",
        _ if before.ends_with('*') && after.starts_with('*') => "there is no power operator",
        _ if before.trim_end_matches('.').ends_with(|c: char| c.is_ascii_digit())
            && is_fraction(before, after) =>
        {
            "all numbers are integers"
        }
        _ => return None,
    };
    Some(advice.into())
}

fn is_fraction(before: &str, after: &str) -> bool {
    let digits = if before.ends_with('.') { Some(after) } else { after.strip_prefix('.') };
    digits.is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_digit()))
}
