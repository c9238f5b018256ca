//! `String` and the builders, but for formats and regular expressions.

use std::ops::Range;

use super::characters::{decoded, is_whitespace, lower, recased, units_of, upper};
use super::{Call, Failure, Native, Outcome};
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::extensions::Effect;
use crate::languages::jinja::extensions::numbers::Number;
use crate::languages::jinja::extensions::strings::{MOST_CHARACTERS, mind_length};

pub fn native(class: &str, method: &str) -> Option<Native> {
    match (class, method) {
        ("String", _) => of_string(method),
        ("AbstractStringBuilder", "grown") => Some(|call| {
            let (capacity, least) = (call.index(0)?, call.index(1)?);
            mind_length(least)?;
            call.gives((2 * capacity.min(MOST_CHARACTERS) + 2).min(MOST_CHARACTERS).max(least) as i32)
        }),
        ("AbstractStringBuilder", "reverse") => Some(|call| {
            let mut units = chars(call, 0, 0..call.index(1)?)?;
            // The halves of a surrogate pair keep their order, by being turned twice.
            let is_pair = |a: &u16, b: &u16| (a & 0xfc00, b & 0xfc00) == (0xd800, 0xdc00);
            units.chunk_by_mut(is_pair).for_each(<[u16]>::reverse);
            let values = units.into_iter().rev().map(Value::from).collect();
            Ok(Effect::WriteCells { array: call.object(0)?, start: 0, values })
        }),
        _ => None,
    }
}

fn of_string(method: &str) -> Option<Native> {
    Some(match method {
        "construct" => |call| call.gives(call.string(0)?),
        "valueOf" => |call| {
            let offset = call.index(1)?;
            call.gives(chars(call, 0, offset..offset.saturating_add(call.index(2)?))?)
        },
        "length" => |call| call.gives(call.string(0)?.len() as i32),
        "isEmpty" => |call| call.gives(call.string(0)?.is_empty()),
        "isBlank" => |call| call.gives(call.string(0)?.iter().all(|unit| is_whitespace(*unit))),
        "isLatin1" => |call| call.gives(is_latin1(call.string(0)?)),
        "charAt" => |call| call.gives(*call.string(0)?.get(call.index(1)?).ok_or(Failure::Declined)?),
        "codePointAt" => |call| {
            let c = call.string(0)?.get(call.index(1)?..).and_then(|rest| decoded(rest).next());
            call.gives(c.ok_or(Failure::Declined)?.map_or_else(i32::from, |c| c as i32))
        },
        "codePointCount" => |call| call.gives(decoded(part(call)?).count() as i32),
        "getChars" => |call| {
            let (units, start) = (part(call)?, call.index(4)?);
            let cells = call.cells(3, start..start.saturating_add(units.len()))?;
            Ok(cells.written(units.iter().copied().map(Value::from).collect()))
        },
        "equalsIgnoreCase" => |call| call.gives(folded(call.string(0)?).eq(folded(call.string(1)?))),
        "compareTo" => |call| call.gives(compare(call.string(0)?, call.string(1)?)),
        "compareToIgnoreCase" => |call| {
            let (a, b) = (call.string(0)?, call.string(1)?);
            // Java only joins the halves of a pair if both strings go beyond Latin-1.
            let stretch = if is_latin1(a) || is_latin1(b) { 1 } else { usize::MAX };
            let [own, other] = [a, b].map(|text| text.chunks(stretch).flat_map(folded));
            let difference = own.zip(other).map(|(a, b)| a - b).find(|difference| *difference != 0);
            call.gives(difference.unwrap_or(a.len() as i32 - b.len() as i32))
        },
        "hashCode" => |call| {
            let add = |hash: i32, unit: &u16| hash.wrapping_mul(31).wrapping_add(i32::from(*unit));
            call.gives(call.string(0)?.iter().fold(0, add))
        },
        "intern" => |call| call.gives(Value::constant_units(call.string(0)?.into())),
        "indexOf" => |call| search(call, false),
        "lastIndexOf" => |call| search(call, true),
        "startsWith" => |call| {
            let (text, prefix) = (call.string(0)?, call.string(1)?);
            let offset = if call.operands.len() > 2 { call.int(2)? } else { 0 };
            call.gives(text.get(offset as usize..).is_some_and(|rest| rest.starts_with(prefix)))
        },
        "substring" => |call| gives_part(call, part(call)?),
        "repeat" => |call| {
            let (text, count) = (call.string(0)?, call.index(1)?);
            mind_length(text.len().saturating_mul(count))?;
            gives_part(call, &text.repeat(count))
        },
        "replace" => replace,
        "trim" => |call| stripped(call, |unit| unit <= 0x20, |unit| unit <= 0x20),
        "strip" => |call| stripped(call, is_whitespace, is_whitespace),
        "stripLeading" => |call| stripped(call, is_whitespace, |_| false),
        "stripTrailing" => |call| stripped(call, |_| false, is_whitespace),
        "toLowerCase" => |call| gives_changed(call, &recased(call.string(0)?, str::to_lowercase)),
        "toUpperCase" => |call| gives_changed(call, &recased(call.string(0)?, str::to_uppercase)),
        "join" => |call| call.gives(joined(call, call.all_cells(1)?.values(), call.string(0)?)?),
        _ => return None,
    })
}

/// The receiver from the first argument up to the second, or else up to its end.
fn part<'a>(call: &'a Call) -> Result<&'a [u16], Failure> {
    let text = call.string(0)?;
    let end = if call.operands.len() > 2 { call.index(2)? } else { text.len() };
    text.get(call.index(1)?..end).ok_or(Failure::Declined)
}

fn chars(call: &Call, operand: usize, range: Range<usize>) -> Result<Vec<u16>, Failure> {
    let unit = |v| if let Value::Number(Number::Char(unit)) = v { unit } else { 0 };
    Ok(call.cells(operand, range)?.values().map(unit).collect())
}

/// Where nothing has changed, Java gives the very same string, which `==` can tell.
fn gives_changed(call: &Call, units: &[u16]) -> Outcome {
    if units == call.string(0)? { call.gives(call.operands[0].clone()) } else { call.gives(units) }
}

/// An empty part of a string is the constant `""`.
fn gives_part(call: &Call, units: &[u16]) -> Outcome {
    match units.is_empty() && !call.string(0)?.is_empty() {
        true => call.gives(Value::constant_string("")),
        false => gives_changed(call, units),
    }
}

fn stripped(call: &Call, leads: fn(u16) -> bool, trails: fn(u16) -> bool) -> Outcome {
    let text = call.string(0)?;
    let rest = &text[text.iter().take_while(|unit| leads(**unit)).count()..];
    gives_part(call, &rest[..rest.len() - rest.iter().rev().take_while(|unit| trails(**unit)).count()])
}

fn is_latin1(text: &[u16]) -> bool {
    text.iter().all(|unit| *unit < 0x100)
}

fn compare(a: &[u16], b: &[u16]) -> i32 {
    let first = a.iter().zip(b).find(|(a, b)| a != b);
    first.map_or(a.len() as i32 - b.len() as i32, |(a, b)| i32::from(*a) - i32::from(*b))
}

/// The code points of `text`, with no difference of case left.
fn folded(text: &[u16]) -> impl Iterator<Item = i32> {
    decoded(text).map(|c| c.map_or_else(i32::from, |c| lower(upper(c)) as i32))
}

/// Declines at an object other than a box, since its `toString` has to run.
pub fn joined(call: &Call, items: impl Iterator<Item = Value>, between: &[u16]) -> Result<Vec<u16>, Failure> {
    let mut units = Vec::new();
    for (index, item) in items.enumerate() {
        units.extend(if index > 0 { between } else { &[] });
        units.extend(call.unboxed(&item).ok_or(Failure::Declined)?.units().iter());
        mind_length(units.len())?;
    }
    Ok(units)
}

/// How many units of `text` come before the first `sought`. Knuth, Morris and Pratt's way takes linear time.
fn find(mut text: impl Iterator<Item = u16>, sought: &[u16]) -> Option<usize> {
    // After a mismatch with `n` units matched, the last `fallback[n]` of those still match.
    let mut fallback = vec![0; sought.len() + 1];
    let extended = |fallback: &[usize], mut matched: usize, unit: u16| {
        while matched > 0 && sought[matched] != unit {
            matched = fallback[matched];
        }
        matched + usize::from(sought[matched] == unit)
    };
    for n in 1..sought.len() {
        fallback[n + 1] = extended(&fallback, fallback[n], sought[n]);
    }
    let (mut read, mut matched) = (0, 0);
    while matched < sought.len() {
        matched = extended(&fallback, matched, text.next()?);
        read += 1;
    }
    Some(read - matched)
}

/// Where `sought` is in `text`, from left to right and without overlap.
pub fn occurrences(text: &[u16], sought: &[u16]) -> impl Iterator<Item = Range<usize>> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let start = from + find(text.get(from..)?.iter().copied(), sought)?;
        from = start + sought.len().max(1);
        Some(start..start + sought.len())
    })
}

fn search(call: &Call, is_backwards: bool) -> Outcome {
    let text = call.string(0)?;
    let sought = call.string(1).map(|units| Some(units.to_vec())).or_else(|_| call.int(1).map(units_of))?;
    let given = if call.operands.len() > 2 { Some(call.int(2)?) } else { None };
    let found = sought.and_then(|mut sought| {
        if !is_backwards {
            let from = (given.unwrap_or(0).max(0) as usize).min(text.len());
            return Some(from + find(text[from..].iter().copied(), &sought)?);
        }
        let end = (usize::try_from(given.unwrap_or(i32::MAX)).ok()? + sought.len()).min(text.len());
        sought.reverse();
        Some(end - find(text[..end].iter().rev().copied(), &sought)? - sought.len())
    });
    call.gives(found.map_or(-1, |index| index as i32))
}

fn replace(call: &Call) -> Outcome {
    let text = call.string(0)?;
    if let (Ok(old), Ok(new)) = (call.char(1), call.char(2)) {
        let units: Vec<_> = text.iter().map(|unit| if *unit == old { new } else { *unit }).collect();
        return gives_changed(call, &units);
    }
    let (old, new) = (call.string(1)?, call.string(2)?);
    let (mut units, mut done) = (Vec::new(), 0);
    for found in occurrences(text, old) {
        units.extend(text[done..found.start].iter().chain(new));
        mind_length(units.len())?;
        done = found.end;
    }
    units.extend(&text[done..]);
    // A string that is replaced by itself still makes a new one, unless it is one character.
    if old == new && old.len() != 1 && (done > 0 || old.is_empty()) {
        call.gives(units)
    } else {
        gives_changed(call, &units)
    }
}
