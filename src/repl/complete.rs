//! Help while typing: completion and highlighting.

use super::command::{CARDS, Invocation, Takes};
use super::session::Session;
use super::settings::SETTINGS;
use super::view::Pane;
use super::{help, paths};
use crate::calculus::{About, Choice, Member};
use crate::languages::Lang;
use crate::session::Host;
use crate::syntax::Name;
use crate::syntax::parser::Syntax;
use crate::syntax::scan::{Lexeme, is_name_char, last_word, lexemes};
use crate::text::{Style, Text};

/// What Tab may put in place of the last word.
pub struct Candidate {
    pub listed: String,
    pub typed: String,
}

pub fn declared(session: &dyn Session) -> Vec<String> {
    let live = session.outline().into_iter().map(|(name, _)| name);
    live.chain(session.pending().into_iter().map(|(name, _)| name)).map(|name| name.to_string()).collect()
}

/// What may follow `receiver` and a dot.
fn members(session: &mut dyn Session, receiver: &str) -> Vec<Member> {
    session.class_of(receiver).map(|class| session.members(class)).unwrap_or_default()
}

/// Those in scope, and the fields that can stand without their object.
fn variables(session: &mut dyn Session) -> Vec<String> {
    let own = session
        .about()
        .syntax
        .implicit_receiver
        .map(|receiver| members(session, receiver))
        .unwrap_or_default();
    let fields = own.iter().filter(|member| member.parameters.is_none()).map(|field| field.name);
    let frame = session.frame();
    session
        .scene()
        .locals(frame..frame + 1)
        .iter()
        .map(|local| local.name)
        .chain(fields)
        .map(|name| name.to_string())
        .collect()
}

/// With the offset of the last word.
pub fn complete(line: &str, session: &mut dyn Session, host: &dyn Host) -> (usize, Vec<Candidate>) {
    let line_start = line.rfind('\n').map_or(0, |end| end + 1);
    let invocation =
        Invocation::parse(&line[line_start..]).filter(|_| line[line_start..].trim_start().starts_with(':'));
    let words = |words: &[&str]| words.iter().map(|word| word.to_string()).collect::<Vec<_>>();
    let About { rules, syntax, .. } = session.about();
    let step_rules =
        || rules.iter().filter(|rule| rule.kind.names_a_step()).map(|rule| rule.name.to_owned()).collect();
    let rules = || rules.iter().map(|rule| rule.name.to_owned()).collect::<Vec<_>>();
    let commands = || CARDS.iter().map(|card| card.name.to_owned());
    let in_name = invocation.is_some() && !line[line_start..].trim_start().contains(' ');
    let takes = invocation.as_ref().and_then(|invocation| Some(invocation.as_ref().ok()?.card.takes));
    let is_word = |c: char| {
        is_name_char(c)
            || (c == '-'
                && matches!(takes, Some(Takes::Rules | Takes::Setting | Takes::Place | Takes::Topic)))
    };
    let start = line.trim_end_matches(is_word).len();
    let before = &line[line_start.min(start)..start];

    let files = || {
        let argument = line[line_start..].trim_start().split_once(' ').map_or("", |(_, argument)| argument);
        let (start, candidates) = paths::complete(host, argument);
        (line.len() - argument.len() + start, candidates)
    };

    let mut candidates = match takes.unwrap_or(Takes::Expression) {
        _ if in_name => commands().collect(),
        Takes::Files => return files(),
        Takes::Nothing | Takes::Number => Vec::new(),
        Takes::Rules if before.trim_start().starts_with(":sk") => {
            [step_rules(), words(&["bookkeeping", "none"])].concat()
        }
        Takes::Rules => rules(),
        Takes::Declarations => declared(session),
        Takes::Language => Lang::ALL.iter().map(|lang| lang.word().into()).collect(),
        Takes::Topic => commands().chain(words(&help::TOPICS)).collect(),
        Takes::Panels => Pane::ALL
            .iter()
            .filter(|pane| **pane != Pane::Calls)
            .map(|pane| pane.word().into())
            .chain(words(&["program", "calculus", "default", "off"]))
            .collect(),
        Takes::Setting => match before.split_whitespace().nth(1) {
            None => SETTINGS.iter().map(|(name, ..)| name.to_string()).collect(),
            Some(option) => SETTINGS
                .iter()
                .filter(|(name, ..)| *name == option)
                .flat_map(|(_, values, _)| words(values))
                .collect(),
        },
        Takes::Place if !before.contains(" if ") => match before.strip_suffix('.') {
            Some(class) => {
                let members = session.members(Name::new(last_word(class))).into_iter();
                members.filter_map(|member| member.parameters.map(|_| member.name.to_string())).collect()
            }
            None if before.ends_with('/') => Vec::new(),
            None => [declared(session), step_rules(), words(&["throw", "new", "overflow"])].concat(),
        },
        Takes::Place | Takes::Expression => match before.strip_suffix('.') {
            Some(before) => {
                let opening = |parameters| if parameters == 0 { "()" } else { "(" };
                let begun =
                    |member: Member| format!("{}{}", member.name, member.parameters.map_or("", opening));
                members(session, receiver(before, syntax)).into_iter().map(begun).collect()
            }
            None if syntax.before_class.contains(&last_word(before.trim_end())) => declared(session),
            None => [variables(session), declared(session), words(syntax.keywords)].concat(),
        },
    };
    candidates.retain(|candidate| candidate.starts_with(&line[start..]));
    candidates.sort();
    candidates.dedup();
    match candidates.is_empty() && takes == Some(Takes::Place) && !before.contains(" if ") {
        true => files(),
        false => (
            start,
            candidates.into_iter().map(|word| Candidate { listed: word.clone(), typed: word }).collect(),
        ),
    }
}

/// The operand at the end of `code`: names, dots and whole brackets, with a keyword that makes a value of them.
fn receiver<'a>(code: &'a str, syntax: &Syntax) -> &'a str {
    let (mut start, mut open) = (code.len(), 0);
    for (at, c) in code.char_indices().rev() {
        match c {
            ')' | '}' => open += 1,
            '(' | '{' if open > 0 => open -= 1,
            _ if open > 0 || c == '.' || is_name_char(c) => {}
            _ => break,
        }
        start = at;
    }
    let before = code[..start].trim_end();
    let word = before.trim_end_matches(is_name_char).len();
    if [syntax.before_class, syntax.before_number].concat().contains(&&before[word..]) {
        &code[word..]
    } else {
        &code[start..]
    }
}

/// By words alone, so that it is quick and works on text that does not parse.
pub fn highlight(text: &str, syntax: &Syntax) -> Text {
    let mut styled = Text::default();
    for (lexeme, range) in lexemes(text, syntax.line_comments) {
        let word = &text[range.clone()];
        let style = match lexeme {
            Lexeme::Comment | Lexeme::UnclosedComment => Style::Faint,
            _ if text.starts_with(':') && range.start <= 1 && lexeme != Lexeme::Number => Style::Strong,
            Lexeme::Number | Lexeme::Quoted => Style::Literal,
            Lexeme::Word if syntax.literals.contains(&word) => Style::Literal,
            Lexeme::Word if word.starts_with(char::is_uppercase) => Style::Type,
            Lexeme::Word if syntax.keywords.contains(&word) => Style::Keyword,
            _ => Style::Plain,
        };
        styled.push(word, style, false);
    }
    styled
}

/// The same for a part of the file called `name`, which may be in Java's notation.
pub fn highlight_file(name: &str, text: &str, syntax: &Syntax) -> Text {
    const JAVA: &[&str] = &[
        "abstract",
        "assert",
        "boolean",
        "break",
        "byte",
        "case",
        "catch",
        "char",
        "class",
        "continue",
        "default",
        "do",
        "double",
        "else",
        "enum",
        "extends",
        "final",
        "finally",
        "float",
        "for",
        "if",
        "implements",
        "import",
        "instanceof",
        "int",
        "interface",
        "long",
        "native",
        "new",
        "package",
        "private",
        "protected",
        "public",
        "return",
        "short",
        "static",
        "super",
        "switch",
        "this",
        "throw",
        "throws",
        "try",
        "var",
        "void",
        "while",
        "yield",
    ];
    match name.ends_with(".java") {
        true => highlight(text, &Syntax { keywords: JAVA, literals: &["true", "false", "null"], ..*syntax }),
        false => highlight(text, syntax),
    }
}
