//! The methods of `String` that take a regular expression. That is their first argument.

mod classes;
mod search;
mod translate;

use std::ops::Range;

use super::characters::is_combining_mark;
use super::faults::Fault;
use super::strings::occurrences;
use super::{Call, Failure, Native};
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::extensions::strings::mind_length;
use search::{Searches, compiled};
use translate::{Translation, lingers, translate, unsupported};

/// An automaton never backtracks, but nothing counts its steps. So it only gets a text of so many units.
const MOST_FOR_AN_AUTOMATON: usize = 100_000;

pub fn native(class: &str, method: &str) -> Option<Native> {
    Some(match (class, method) {
        ("String", "matches") => |call| call.gives(matches(call.string(0)?, call.string(1)?)?),
        ("String", "replaceAll") => |call| call.gives(replace(call, usize::MAX)?),
        ("String", "replaceFirst") => |call| call.string(2).and_then(|_| call.gives(replace(call, 1)?)),
        ("String", "regexFault") => |call| call.gives_fault(replace(call, 1)),
        ("String", "countParts") => |call| call.gives(split(call)?.len() as i32),
        ("String", "storeParts") => |call| {
            let text = call.string(0)?;
            let part = |range: Range<usize>| match range.len() == text.len() {
                true => call.operands[0].clone(),
                false => text[range].into(),
            };
            Ok(call.all_cells(3)?.written(split(call)?.into_iter().map(part).collect()))
        },
        _ => return None,
    })
}

/// The fault of a `pattern`, whatever the text is.
pub fn check(pattern: &[u16]) -> Result<(), Fault> {
    compiled(&translate(&whole_characters(pattern)?, false)?.text, 10).map(drop)
}

fn whole_characters(units: &[u16]) -> Result<String, Fault> {
    String::from_utf16(units).map_err(|_| half_a_pair())
}

fn half_a_pair() -> Fault {
    unsupported("work with half of a surrogate pair")
}

/// The `text` as the crate takes it.
fn subject(text: &[u16], pattern: &Translation) -> Result<String, Fault> {
    let text = whole_characters(text)?;
    // For Java, it depends on the letter before a mark whether that is part of a word.
    if pattern.has_word_boundary && text.chars().any(is_combining_mark) {
        return Err(unsupported(r"use `\b` on a text with combining marks"));
    }
    Ok(text)
}

fn matches(text: &[u16], pattern: &[u16]) -> Result<bool, Fault> {
    let (pattern, anchored) =
        (whole_characters(pattern)?, |own: &Translation| format!(r"\A(?:{})\z", own.text));
    let mut translation = translate(&pattern, true)?;
    if translation.needs_backtracking
        || text.len() > MOST_FOR_AN_AUTOMATON
        || compiled(&anchored(&translation), 10).is_err()
    {
        translation = translate(&pattern, false)?;
    }
    Ok(Searches::new(&anchored(&translation)).find(&subject(text, &translation)?, 0)?.is_some())
}

/// A match in units, with the texts of its groups from the first on.
struct Match<'a> {
    range: Range<usize>,
    groups: Vec<Option<&'a str>>,
}

/// Visits the matches from left to right, for as long as `visit` gives true.
fn each_match(
    call: &Call,
    mut visit: impl FnMut(&Translation, Match) -> Result<bool, Fault>,
) -> Result<(), Fault> {
    let (units, pattern) = (call.string(0)?, call.string(1)?);
    if !pattern.iter().any(|unit| br"\.[]{}()*+?^$|".map(u16::from).contains(unit)) {
        for range in occurrences(units, pattern) {
            if !visit(&Translation::default(), Match { range, groups: Vec::new() })? {
                break;
            }
        }
        return Ok(());
    }
    let translation = translate(&whole_characters(pattern)?, false)?;
    let (text, mut searches) = (subject(units, &translation)?, Searches::new(&translation.text));
    // The end of the last match, in bytes and in units.
    let (mut from, mut last_end) = (0, (0, 0));
    while let Some(captures) = searches.find(&text, from)?
        && let Some(whole) = captures.get(0)
    {
        let start = last_end.1 + text[last_end.0..whole.start()].encode_utf16().count();
        last_end = (whole.end(), start + whole.as_str().encode_utf16().count());
        let groups = captures.iter().skip(1).map(|group| Some(group?.as_str())).collect();
        if !visit(&translation, Match { range: start..last_end.1, groups })? {
            break;
        }
        // After an empty match, Java goes on one unit later.
        from = match text[whole.end()..].chars().next() {
            _ if !whole.range().is_empty() => whole.end(),
            Some(c) if c.len_utf16() == 1 => whole.end() + c.len_utf8(),
            Some(_) => return Err(half_a_pair()),
            None => break,
        };
    }
    Ok(())
}

fn split(call: &Call) -> Result<Vec<Range<usize>>, Fault> {
    let (length, limit) = (call.string(0)?.len(), call.int(2)?);
    let (mut parts, mut start) = (Vec::new(), 0);
    each_match(call, |_, Match { range, .. }| {
        let has_room = limit <= 0 || parts.len() + 1 < limit as usize;
        if has_room && range.end > 0 {
            parts.push(start..range.start);
            start = range.end;
        }
        Ok(has_room)
    })?;
    parts.push(start..length);
    while limit == 0 && start > 0 && parts.pop_if(|part| Range::is_empty(part)).is_some() {}
    Ok(parts)
}

fn replace(call: &Call, most: usize) -> Result<Value, Fault> {
    let text = call.string(0)?;
    let (mut units, mut done, mut count) = (Vec::new(), 0, 0);
    each_match(call, |pattern, found| {
        units.extend(&text[done..found.range.start]);
        let mut rest = call.string(2)?;
        while !rest.is_empty() {
            match next_of_replacement(&mut rest, pattern)? {
                Replacement::Unit(unit) => units.push(unit),
                Replacement::Group(0) => units.extend(&text[found.range.clone()]),
                Replacement::Group(group) => match found.groups[group - 1] {
                    None if pattern.lingering.contains(&group) => return Err(lingers()),
                    text => units.extend(text.unwrap_or_default().encode_utf16()),
                },
            }
            mind_length(units.len())?;
        }
        (done, count) = (found.range.end, count + 1);
        Ok(count < most)
    })?;
    units.extend(&text[done..]);
    Ok(if count == 0 { call.operands[0].clone() } else { units.into() })
}

enum Replacement {
    Unit(u16),
    Group(usize),
}

/// Takes a character, `\c`, `$1` or `${name}` off the start of `rest`.
fn next_of_replacement(rest: &mut &[u16], pattern: &Translation) -> Result<Replacement, Fault> {
    let illegal = |message: &str| Fault::Throws("IllegalArgument", message.into());
    let ascii = |unit: &u16| u8::try_from(*unit).map_or('\0', char::from);
    let first = rest.split_off_first().ok_or(Failure::Declined)?;
    match ascii(first) {
        '$' => {}
        '\\' => {
            let escaped =
                rest.split_off_first().ok_or_else(|| illegal("character to be escaped is missing"))?;
            return Ok(Replacement::Unit(*escaped));
        }
        _ => return Ok(Replacement::Unit(*first)),
    }
    match rest.split_off_first().map(ascii) {
        None => Err(illegal("Illegal group reference: group index is missing")),
        Some('{') => {
            let name: String = rest.iter().map(ascii).take_while(char::is_ascii_alphanumeric).collect();
            *rest = &rest[name.len()..];
            Err(illegal(&if name.is_empty() {
                "named capturing group has 0 length name".into()
            } else if rest.split_off_first().map(ascii) != Some('}') {
                "named capturing group is missing trailing '}'".into()
            } else if name.starts_with(|c: char| c.is_ascii_digit()) {
                format!("capturing group name {{{name}}} starts with digit character")
            } else if let Some(group) = pattern.group_named(&name) {
                return Ok(Replacement::Group(group));
            } else {
                format!("No group with name {{{name}}}")
            }))
        }
        Some(first) => {
            // It takes as many digits as still name a group.
            let mut group = first.to_digit(10).ok_or_else(|| illegal("Illegal group reference"))? as usize;
            while let Some(digit) = rest.first().and_then(|unit| ascii(unit).to_digit(10))
                && 10 * group + digit as usize <= pattern.groups.len()
            {
                (group, *rest) = (10 * group + digit as usize, &rest[1..]);
            }
            let is_there = group <= pattern.groups.len();
            is_there
                .then_some(Replacement::Group(group))
                .ok_or_else(|| Fault::Throws("IndexOutOfBounds", format!("No group {group}")))
        }
    }
}
