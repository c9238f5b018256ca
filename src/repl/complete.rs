//! Help while typing: completion and highlighting.

use super::command::{CARDS, Invocation, Takes};
use super::session::{Dialogue, Session};
use super::settings::SETTINGS;
use super::{language_names, paths};
use crate::calculus::{Language, Machine, Place};
use crate::render::{Style, Text};
use crate::syntax::parser::Syntax;
use crate::syntax::scan::{Lexeme, is_name_char, lexemes};

/// What Tab may put in place of the last word.
pub struct Candidate {
    pub listed: String,
    pub typed: String,
}

/// The words of a session.
pub trait Vocabulary {
    fn rules(&self) -> Vec<String>;
    fn declared(&self) -> Vec<String>;
    /// The variables in scope, and the fields that can stand without `this`.
    fn variables(&mut self) -> Vec<String>;
    /// What may follow `receiver` and a dot.
    fn members(&mut self, receiver: &str) -> Vec<String>;
}

impl<L: Language> Vocabulary for Session<L> {
    fn rules(&self) -> Vec<String> {
        L::RULES.iter().map(|rule| rule.name.into()).collect()
    }

    fn declared(&self) -> Vec<String> {
        self.live.names().map(|name| name.to_string()).collect()
    }

    fn variables(&mut self) -> Vec<String> {
        let fields = self.members("this").into_iter().filter(|member| !member.contains('('));
        self.debugger.machine.locals(1).iter().map(|local| local.name.to_string()).chain(fields).collect()
    }

    fn members(&mut self, receiver: &str) -> Vec<String> {
        let main =
            L::read(&self.source(receiver), &self.live.options).ok().and_then(|mut unit| unit.mains.pop());
        main.map(|main| L::members(&self.live.program, &self.debugger.machine.check(&main, Place::Paused)))
            .unwrap_or_default()
    }
}

/// With the offset of the last word.
pub fn complete(line: &str, session: &mut dyn Dialogue) -> (usize, Vec<Candidate>) {
    let line_start = line.rfind('\n').map_or(0, |end| end + 1);
    let invocation =
        Invocation::parse(&line[line_start..]).filter(|_| line[line_start..].trim_start().starts_with(':'));
    let words = |words: &[&str]| words.iter().map(|word| word.to_string()).collect::<Vec<_>>();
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
        let (start, candidates) = paths::complete(argument);
        (line.len() - argument.len() + start, candidates)
    };

    let mut candidates = match takes.unwrap_or(Takes::Expression) {
        _ if in_name => commands().collect(),
        Takes::Files => return files(),
        Takes::Nothing | Takes::Number => Vec::new(),
        Takes::Rules if before.trim_start().starts_with(":sk") => {
            [session.rules(), words(&["bookkeeping", "none"])].concat()
        }
        Takes::Rules => session.rules(),
        Takes::Declarations => session.declared(),
        Takes::Language => language_names().collect(),
        Takes::Topic => commands().chain(["syntax".into()]).collect(),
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
                let members = session.members(&format!("new {}()", receiver(class)));
                members.iter().filter_map(|member| Some(member.split_once('(')?.0.into())).collect()
            }
            None => [session.declared(), session.rules(), words(&["throw", "new"])].concat(),
        },
        Takes::Place | Takes::Expression => match before.strip_suffix('.') {
            Some(before) => session.members(receiver(before)),
            None if before.trim_end().ends_with("new") => session.declared(),
            None => [session.variables(), session.declared(), words(session.syntax().keywords)].concat(),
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

/// The operand at the end of `code`: names, dots and whole brackets, with a `new` or `addr` before them.
fn receiver(code: &str) -> &str {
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
    if matches!(&before[word..], "new" | "addr") { &code[word..] } else { &code[start..] }
}

/// By words alone, so that it is quick and works on text that does not parse.
pub fn highlight(text: &str, syntax: &Syntax) -> Text {
    let mut styled = Text::default();
    for (lexeme, range) in lexemes(text, syntax.line_comments) {
        let word = &text[range.clone()];
        let style = match lexeme {
            Lexeme::Comment | Lexeme::UnclosedComment => Style::Faint,
            _ if text.starts_with(':') && range.start <= 1 && lexeme != Lexeme::Number => Style::Strong,
            Lexeme::Number => Style::Literal,
            Lexeme::Word if matches!(word, "true" | "false" | "null" | "unit") => Style::Literal,
            Lexeme::Word if word.starts_with(char::is_uppercase) => Style::Type,
            Lexeme::Word if syntax.keywords.contains(&word) => Style::Keyword,
            _ => Style::Plain,
        };
        styled.push(word, style, false);
    }
    styled
}
