//! Advice on the usual mistakes. Most are parts of Amy that Amyli leaves out.

use std::rc::Rc;

use super::read::SYNTAX;
use crate::syntax::scan::{Lexeme, first_word, last_word, lexemes, open_brackets, without_comments};
use crate::syntax::{Diagnostic, Source, Span, did_you_mean};

const IF_FORMS: &str = "write `if (b) t1 else t2` or `if b then t1 else t2`, always with the `else`";
pub const NO_RETURN: &str = "Amyli has no `return`: a function's value is that of its body";

/// For a syntax error between `before` and `after`.
pub fn syntax(before: &str, after: &str) -> Option<String> {
    let said = |word: &str| lexemes(before, &[]).filter(|(_, range)| &before[range.clone()] == word).count();
    let header = before.rsplit_once("def ").is_some_and(|(_, rest)| !rest.contains('='));
    let hint = match after.chars().next()? {
        _ if last_word(before) == "return" => NO_RETURN,
        ',' | ')' if header => "each parameter states its type: `def f(x: Int, b: Bool): Int = …`",
        '=' | '{' if header && before.ends_with(')') => {
            "a function states its result type: `def f(x: Int): Int = …`"
        }
        '{' if header => "a function's body follows an `=`",
        ':' | '=' if header && !before.ends_with(')') && open_brackets(before).is_empty() => {
            "even a function without parameters has parentheses: `def f(): Int = …`"
        }
        _ if header => "a function is declared as `def f(x: Int, b: Bool): Int = …`",
        '&' | '|' => "the logical operators are `&&` and `||`",
        '.' if after[1..].starts_with(|c: char| c.is_ascii_digit()) => "Amyli has only whole numbers",
        '.' => "Amyli has no modules or members, and so no `Std`: the result of a program is its last term",
        ')' if before.ends_with('(') => "Amyli has no unit value `()`: every term is an Int or a Bool",
        _ if first_word(after) == "def" && !open_brackets(before).is_empty() && said("object") == 0 => {
            "functions do not nest: close the bracket before this one"
        }
        _ if said("if") > said("else") + before.matches("end if").count() => IF_FORMS,
        ';' => "Amyli has no sequences: a body is one term",
        _ => return None,
    };
    Some(hint.into())
}

/// The first use of a feature that only Amy has, if it is on or before the line of `error`. It is the likelier cause.
pub fn beyond_amyli(source: &Rc<Source>, error: &Diagnostic) -> Option<Diagnostic> {
    let (code, _) = without_comments(&source.text, SYNTAX.line_comments);
    let end = source.line_range(error.span.as_ref()?.line()).end;
    lexemes(&code[..end], &[]).find_map(|(lexeme, range)| {
        let rest = code[range.end..].trim_start_matches([' ', '\t']);
        let declares = !["", "then", "else", "end"].contains(&first_word(rest));
        let (feature, help) = match &code[range.clone()] {
            _ if lexeme == Lexeme::Quoted => ("strings", "every term is an Int or a Bool"),
            "val" if declares => ("local `val` definitions", "pass the value to a function, as a parameter"),
            "var" if declares => {
                ("`var` and no assignment", "pass the new value to a function, as a parameter")
            }
            "match" if rest.starts_with(['{', '\n']) => ("`match`", "choose with `if`"),
            "case" | "abstract" if first_word(rest) == "class" => {
                ("case classes", "every term is an Int or a Bool")
            }
            "class" if declares => {
                ("classes", "it has only functions; `:lang` and `--lang` choose another language")
            }
            "module" if declares => ("modules", "leave out this line and its `end`, or write `object`"),
            _ if lexeme == Lexeme::Word
                && rest.starts_with('.')
                && code[..range.start].trim_end().ends_with(':') =>
            {
                ("modules or case classes", "the types are `Int` and `Bool`")
            }
            "while" if rest.starts_with('(') => ("`while` loops", "write a function that calls itself"),
            _ => return None,
        };
        Some(lacks(feature, &source.span(range)).help(help))
    })
}

/// For an `if` without `then` whose `condition` is more than a term in parentheses, or has no branch after it.
pub fn malformed_if(condition: &Span, has_branch: bool) -> Diagnostic {
    let expected = if has_branch { "`then`" } else { "a branch" };
    Diagnostic::error("syntax", format!("expected {expected} after this condition"))
        .at(condition)
        .help(IF_FORMS)
}

pub fn unknown_type(written: &Span) -> Diagnostic {
    let error = match written.text() {
        "String" => lacks("strings", written),
        "Unit" => lacks("type `Unit`", written),
        other => Diagnostic::error("syntax", format!("there is no type `{other}`")).at(written),
    };
    error
        .help("the types are `Int` and `Bool`")
        .prefer_help(did_you_mean(written.text(), ["Int", "Bool", "Boolean"]))
}

fn lacks(feature: &str, span: &Span) -> Diagnostic {
    Diagnostic::error("syntax", format!("Amyli has no {feature}")).at(span).label("this is beyond Amyli")
}
