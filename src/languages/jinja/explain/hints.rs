//! Advice on the usual mistakes.

use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::{Expr, Kind, THIS};
use crate::languages::jinja::extensions::Form;
use crate::syntax::Diagnostic;
use crate::syntax::scan::{self, is_name_char};

pub const OUTSIDE: &str = "a method belongs in a class: `class C { … }`";

pub fn unclosed_string(before: &str) -> Option<&'static str> {
    let (lexeme, range) = scan::lexemes(before, &[]).last()?;
    let is_open = lexeme == scan::Lexeme::Quoted && !before[range.start + 1..].ends_with(['"', '\'']);
    is_open.then_some("end the string on its line with `\"`; `\\n` stands for a line break")
}

/// For a syntax error between `before` and `after`.
pub fn syntax(before: &str, after: &str) -> Option<String> {
    let last_word = &before[before.trim_end_matches(is_name_char).len()..];
    if let Some(hint) = unclosed_string(before) {
        return Some(hint.into());
    }
    let open = scan::open_brackets(before);
    let in_class = open.iter().any(|at| before[*at..].starts_with('{'))
        && before.rsplit_once("class ").is_some_and(|(_, rest)| !rest.contains('=') && rest.contains('{'));
    let mut words = before.rsplit(['\n', ';', '}']).next()?.split_whitespace();
    let hint = match (last_word, after.chars().next()?) {
        ("return", _) => {
            "`return` is for classes in Java's notation: here the last expression gives the value"
        }
        ("method" | "field", _) if open.is_empty() => "a member belongs in a class: `class C { … }`",
        ("method" | "field", _) if open.len() > 1 => "a bracket before this member is still open",
        _ if scan::first_word(after) == "class" && !open.is_empty() => {
            "close the class before this one with `}`"
        }
        ("var" | "let" | "val", _) => "a variable is declared with its type: `x: Integer := 3`",
        _ if scan::first_word(after) == "instanceof" => {
            "in Jinja's notation, `try` a `Cast` and catch ClassCast"
        }
        ("println", '(') => "in Jinja's notation, write `print(e + \"\\n\")`",
        ("if" | "while", _) => "the condition goes in parentheses: `if (b) e1 else e2`, `while (b) e`",
        ("catch", _) => "write `catch (C V) e`, with the class and then the variable",
        ("for", _) => "in Jinja's notation, the only loop is `while (b) e`",
        (_, '\'') => "single quotes hold one character; a string goes in double quotes",
        (_, '?') => "in Jinja's notation, write `if (b) e1 else e2`",
        ("public" | "private" | "static", _) => OUTSIDE,
        (_, '(')
            if open.is_empty()
                && words.clone().count() == 2
                && words.all(|w| w.chars().all(is_name_char)) =>
        {
            OUTSIDE
        }
        (_, '[') => "an array is made with `new Integer[3]`, and filled with `a[0] := e`",
        (_, '=') if before.ends_with(['+', '-', '*', '/']) => "write it out: `x := x + 1`",
        (_, '+') if before.ends_with('+') && !ends_an_increment(after) => "the `+` is doubled: take one away",
        (_, '+') if before.ends_with('+') => "write it out: `x := x + 1`",
        (_, '=') if before.ends_with(')') => "a method states its result type: `method m(x: T): T = e`",
        (_, '=') if before.trim_end_matches(is_name_char).trim_end().ends_with(':') => {
            "`:=` gives a variable its first value, and a field starts with its type's default"
        }
        (_, '{') if before.rsplit('\n').next()?.contains("method") => "a method's body follows an `=`",
        (_, '(') if !last_word.is_empty() && !in_class => {
            "a call needs its receiver or its class: `x.m(…)`, `this.m(…)` or `C.m(…)`"
        }
        _ if after.starts_with("else") && before.ends_with(';') => {
            "a `;` ends the `if`: take away the one before `else`"
        }
        _ if in_class => "members are written `field f: T` and `method m(x: T): T = e`",
        _ => return None,
    };
    Some(hint.into())
}

/// Whether the `+` that starts `after` has no operand after it, as in `x++`.
fn ends_an_increment(after: &str) -> bool {
    let rest = after[1..].trim_start_matches([' ', '\t']);
    !rest.starts_with(|c: char| is_name_char(c) || c == '(')
}

/// For a whole input that compares where it probably means to assign.
pub fn comparison(e: &Expr) -> Option<String> {
    let Kind::BinOp(Operator::Eq, left, right) = &e.kind else { return None };
    let between = e.span.source.text.get(left.span.range().end..right.span.range().start)?;
    let assignable = matches!(left.kind, Kind::Var(name) if name != *THIS)
        || matches!(left.kind, Kind::FAcc(..) | Kind::Extension(Form::AAcc | Form::SFAcc(_), _));
    (assignable && between.trim() == "=")
        .then(|| format!("`=` compares; `{} := …` assigns", left.span.text()))
}

/// The same, or for an `if` whose branch ends in such a comparison and a `;`, as an assignment does in Java.
pub fn last_comparison(e: &Expr) -> Option<String> {
    let mut last = e;
    while let Kind::Seq(_, next) | Kind::Block(_, next) | Kind::Cond(_, next, _) = &last.kind {
        last = next;
    }
    let is_statement =
        |_: &String| last.span.source.text[last.span.range().end..].trim_start().starts_with(';');
    comparison(e).or_else(|| comparison(last).filter(is_statement))
}

/// A warning for each such comparison in `term` whose value is thrown away.
pub fn idle_comparisons(term: &Expr) -> Vec<Diagnostic> {
    let mut idle: Vec<&Expr> = term
        .subterms()
        .filter_map(|e| match &e.kind {
            Kind::Seq(statement, _) | Kind::While(_, statement) => Some(&**statement),
            _ => None,
        })
        .collect();
    let mut warnings = Vec::new();
    while let Some(e) = idle.pop() {
        match &e.kind {
            Kind::Seq(_, last) | Kind::Block(_, last) => idle.push(last),
            Kind::Cond(_, e1, e2) if e.sugar.is_none() => idle.extend([&**e1, &**e2]),
            _ => warnings.extend(comparison(e).map(|hint| {
                Diagnostic::error("unused-comparison", "the result of this comparison is not used")
                    .at(&e.span)
                    .help(hint)
                    .warning_if(true)
            })),
        }
    }
    warnings
}
