//! Syntax errors in the user's words, from the tokens that the parser tried where it failed.

use std::ops::Range;
use std::rc::Rc;

use super::common_mistakes;
use super::parser::Syntax;
use super::scan::{self, Lexeme, is_name_char};
use super::{Diagnostic, Source, did_you_mean, listed};

pub(super) fn error(
    source: &Rc<Source>,
    code: &str,
    syntax: &Syntax,
    at: usize,
    tried: &[String],
) -> Diagnostic {
    // The parser tries spaces after each word that it takes. If it has not, it only looked at a keyword, and refused it.
    let is_refused = code[..at].ends_with(is_name_char)
        && tried.iter().any(|t| t == "'")
        && !tried.iter().any(|t| t == " ");
    if is_refused && !code[at..].starts_with(is_name_char) {
        return misplaced(source, code, syntax, code[..at].trim_end_matches(is_name_char).len()..at);
    }
    let at = token_start(code, at);
    let (before, after) = (code[..at].trim_end(), &code[at..]);
    let mut expected = expected(tried, syntax, before);
    if expected.len() > 1 && code[..at].ends_with(is_name_char) {
        // That was only a try for more letters of the word before.
        expected.retain(|phrase| phrase != "a name");
    }
    if expected.len() > 8 {
        // The parser has taken the word before for a keyword, and any other word would have done.
        expected.retain(|phrase| {
            !phrase.trim_start_matches('`').starts_with(char::is_alphabetic) || !phrase.starts_with('`')
        });
    }
    let wanted = if expected.is_empty() { "more".into() } else { listed(&expected, "or") };
    let open = scan::open_brackets(before).pop().map(|at| source.span(at..at + 1));

    let Some((found, length)) = found(after, syntax) else {
        let error = Diagnostic::error("syntax", format!("expected {wanted}, found the end of the input"))
            .at(&source.span(before.len()..before.len()))
            .incomplete(true);
        return match open {
            Some(open) => {
                error.related(&open, "this is never closed").help(format!("close the `{}`", open.text()))
            }
            None => error.help("finish it, or take its last part away"),
        };
    };

    let token = &after[..length];
    let keywords = expected.iter().filter_map(|phrase| phrase.strip_prefix('`')?.strip_suffix('`'));
    let closes = token.starts_with([')', '}', ']']);
    let general_help = if expected.iter().any(|phrase| phrase == "a name") && syntax.keywords.contains(&token)
    {
        format!("`{token}` is reserved: choose another name")
    } else if closes && open.is_none() {
        format!("this `{token}` closes nothing")
    } else if let [only] = &expected[..] {
        format!("put {only} before it")
    } else if tried.iter().any(|token| token == ";") && token.starts_with(is_name_char) {
        "put a `;` between two statements".into()
    } else {
        "look for something missing just before it".into()
    };
    let message = if expected.is_empty() {
        format!("{found} cannot stand here")
    } else {
        format!("expected {wanted}, found {found}")
    };
    let error = Diagnostic::error("syntax", message)
        .at(&source.span(at..at + length))
        .help(general_help)
        .prefer_help(did_you_mean(token, keywords))
        .prefer_help((syntax.hint)(before, after))
        .prefer_help(common_mistakes::advice(before, after, syntax));
    match open {
        Some(open) if closes && !["()", "{}", "[]"].contains(&&*format!("{}{token}", open.text())) => {
            error.related(&open, "this is still open")
        }
        _ if tried.iter().any(|t| t == ";")
            && token != syntax.opener
            && code[before.len()..at].contains('\n')
            && !before.ends_with([';', '{', '}']) =>
        {
            error.related(&source.span(before.len()..before.len()), "a `;` may be missing here")
        }
        _ => error,
    }
}

fn misplaced(source: &Rc<Source>, code: &str, syntax: &Syntax, keyword: Range<usize>) -> Diagnostic {
    let word = &code[keyword.clone()];
    Diagnostic::error("syntax", format!("the keyword `{word}` cannot stand here"))
        .help(format!("`{word}` is reserved: if this is a name, choose another"))
        .prefer_help((syntax.hint)(code[..keyword.start].trim_end(), &code[keyword.start..]))
        .at(&source.span(keyword))
}

/// The parser may have failed inside a word or before spaces.
fn token_start(code: &str, at: usize) -> usize {
    if code[at..].starts_with(is_name_char) {
        code[..at].trim_end_matches(is_name_char).len()
    } else {
        code.len() - code[at..].trim_start().len()
    }
}

/// A phrase for the token at the front of `code`, and its length.
fn found(code: &str, syntax: &Syntax) -> Option<(String, usize)> {
    const PAIRS: [&str; 9] = [":=", "==", "!=", "<=", ">=", "&&", "||", "->", "++"];
    let (lexeme, range) = scan::lexemes(code, &[]).next()?;
    let token = PAIRS.into_iter().find(|pair| code.starts_with(pair)).unwrap_or(code[range].trim_end());
    let phrase = match (lexeme, token.chars().next()) {
        (Lexeme::Quoted, _) => "a string".into(),
        (_, Some(c)) if c.is_control() => format!("the control character U+{:04X}", u32::from(c)),
        _ if syntax.keywords.contains(&token) => format!("the keyword `{token}`"),
        _ => format!("`{}`", token.chars().take(40).collect::<String>()),
    };
    Some((phrase, token.len()))
}

/// Sums up the tokens tried: the many ways to start an expression are "an expression".
fn expected(tried: &[String], syntax: &Syntax, before: &str) -> Vec<String> {
    const PUNCTUATION: [&str; 10] = [")", "}", "]", ",", ";", ":", "=", "(", "{", "."];
    let has = |token: &str| tried.iter().any(|t| t == token);
    let operator = has("&&");
    let expression =
        has("(") && syntax.literals.iter().chain(syntax.before_class).any(|word| has(word)) && !operator;
    let mut phrases = Vec::new();
    if expression {
        phrases.push("an expression".into());
    } else if operator {
        phrases.push("an operator".into());
    } else if has("A..Z") {
        phrases.push(if before.ends_with([':', '>', '→']) { "a type" } else { "a name" }.into());
    } else if has("0..9") {
        phrases.push("a number".into());
    }
    // After a whole operand, only what ends the expression is worth naming.
    let covered = |token: &str| match token {
        "(" | "{" => expression || operator,
        "=" => expression || operator,
        ":" | "." => operator,
        "," | ";" => expression,
        _ if syntax.obvious.contains(&token) => expression || operator,
        _ => expression && token.starts_with(char::is_alphabetic),
    };
    let tokens = PUNCTUATION.iter().chain(syntax.keywords).filter(|token| has(token) && !covered(token));
    phrases.extend(tokens.map(|token| format!("`{token}`")));
    phrases
}
