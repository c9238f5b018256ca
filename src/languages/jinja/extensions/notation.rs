//! How the new forms and strings are written.

use super::{Form, Member};
use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::{Expr, FieldName, Kind, Sugar, Term, Type, TypeName, Value};
use crate::syntax::{Diagnostic, Name, Span};

/// The form that `e` is read as, before the checker has seen what its names mean.
pub fn as_read(e: &Expr) -> Option<Term> {
    if let (Kind::BinOp(_, zero, operand), Some(Sugar::Negation)) = (&e.kind, e.sugar) {
        let plain = Expr::val(Value::default_of(Type::Integer));
        return (*zero != plain).then(|| Expr::negation(plain, operand.clone(), &e.span));
    }
    let Kind::Extension(form, es) = &e.kind else { return None };
    let class = |member: &Member| Expr::new(Kind::Var(member.class.name), &member.class.span);
    let field = |name| FieldName { name, owner: None };
    Some(e.rebuilt(match form {
        Form::ALength => Kind::FAcc(es[0].clone(), field(Name::new("length").into())),
        Form::SFAcc(member) => Kind::FAcc(class(member), field(member.name.clone())),
        Form::SFAss(member) => Kind::FAss(class(member), field(member.name.clone()), es[0].clone()),
        Form::SCall(member) => Kind::Call(class(member), member.name.clone(), es.clone()),
        Form::Join { .. } => Kind::BinOp(Operator::Add, es[0].clone(), es[1].clone()),
        Form::Same { operator } => Kind::BinOp(*operator, es[0].clone(), es[1].clone()),
        Form::Convert(to) => Kind::Cast(TypeName { ty: *to, span: e.span.clone() }, es[0].clone()),
        Form::NewArray(_) | Form::AAcc | Form::AAss | Form::Print => return None,
    }))
}

const ESCAPES: [(char, char); 7] =
    [('n', '\n'), ('t', '\t'), ('r', '\r'), ('b', '\u{8}'), ('f', '\u{c}'), ('"', '"'), ('\\', '\\')];

impl Value {
    /// The string that `literal` spells, with Java's escapes.
    pub fn read_string(literal: &Span) -> Result<Self, Diagnostic> {
        let (mut text, mut rest) = (String::new(), &literal.text()[1..literal.text().len() - 1]);
        while let Some((before, after)) = rest.split_once('\\') {
            let octal = after
                .bytes()
                .take(if after.starts_with(['0', '1', '2', '3']) { 3 } else { 2 })
                .take_while(|digit| (b'0'..=b'7').contains(digit))
                .count();
            let number = |digits: Option<&str>, radix| {
                char::from_u32(
                    u32::from_str_radix(digits.filter(|digits| !digits.starts_with('+'))?, radix).ok()?,
                )
            };
            let (c, length) = match after.chars().next() {
                Some('u') => (number(after.get(1..5), 16), 5),
                Some('0'..='7') => (number(after.get(..octal), 8), octal),
                sign => (
                    ESCAPES
                        .iter()
                        .chain(&[('\'', '\''), ('s', ' ')])
                        .find(|(known, _)| Some(*known) == sign)
                        .map(|(_, c)| *c),
                    1,
                ),
            };
            let Some(c) = c else {
                let at = literal.range().end - after.len() - 2;
                let error = Diagnostic::error("syntax", "this backslash starts no escape")
                    .at(&literal.source.span(at..at + 1));
                return Err(
                    error.help(r#"write `\\` for a backslash; the others are `\n`, `\t`, `\"` and `\uXXXX`"#)
                );
            };
            text += before;
            text.push(c);
            rest = &after[length..];
        }
        Ok(Self::constant_string(text + rest))
    }

    /// `text` as a literal, with nothing in it that could control a terminal or end a line.
    pub fn quoted(text: &str) -> String {
        let mut quoted = String::from('"');
        for c in text.chars() {
            match ESCAPES.iter().find(|(_, meant)| *meant == c) {
                Some((sign, _)) => quoted.extend(['\\', *sign]),
                None if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') => {
                    quoted += &format!("\\u{:04x}", u32::from(c))
                }
                None => quoted.push(c),
            }
        }
        quoted + "\""
    }
}
