//! Advice on the usual mistakes.

use super::ast::{Expr, Kind, THIS};
use crate::integer::Operator;
use crate::syntax::scan::is_name_char;

/// For a syntax error between `before` and `after`.
pub fn syntax(before: &str, after: &str) -> Option<String> {
    let last_word = &before[before.trim_end_matches(is_name_char).len()..];
    let in_class =
        before.rsplit_once("class ").is_some_and(|(_, rest)| !rest.contains('=') && rest.contains('{'));
    let hint = match (last_word, after.chars().next()?) {
        ("return", _) => "Jinja has no `return`: a method's value is that of its last expression",
        ("if" | "while", _) => "the condition goes in parentheses: `if (b) e1 else e2`, `while (b) e`",
        ("catch", _) => "write `catch (C V) e`, with the class and then the variable",
        (_, '"') => {
            "Jinja has no strings: its values are integers, `true`, `false`, `unit`, `null` and objects"
        }
        (_, '[') => "Jinja has no arrays: try a linked list",
        (_, '&' | '|') => "the logical operators are `&&` and `||`",
        (_, '=') if before.ends_with(['+', '-', '*', '/']) => "write it out: `x := x + 1`",
        (_, '+') if before.ends_with('+') => "write it out: `x := x + 1`",
        (_, '=') if before.ends_with(')') => "a method states its result type: `method m(x: T): T = e`",
        (_, '=') if before.trim_end_matches(is_name_char).trim_end().ends_with(':') => {
            "`:=` gives a variable its first value, and a field starts with its type's default"
        }
        (_, '{') if before.rsplit('\n').next()?.contains("method") => "a method's body follows an `=`",
        (_, '(') if !last_word.is_empty() && !in_class => "a call needs its receiver: `this.m(…)`",
        _ if after.starts_with("else") && before.ends_with(';') => {
            "a `;` ends the `if`: take away the one before `else`"
        }
        _ if in_class => "members are written `field f: T` and `method m(x: T): T = e`",
        _ => return None,
    };
    Some(hint.into())
}

/// For a whole input that compares where it probably means to assign.
pub fn comparison(e: &Expr) -> Option<String> {
    let Kind::BinOp(Operator::Eq, left, right) = &e.kind else { return None };
    let between = e.span.source.text.get(left.span.range().end..right.span.range().start)?;
    let assignable =
        matches!(left.kind, Kind::Var(name) if name != *THIS) || matches!(left.kind, Kind::FAcc(..));
    (assignable && between.trim() == "=")
        .then(|| format!("`=` compares; `{} := …` assigns", left.span.text()))
}
