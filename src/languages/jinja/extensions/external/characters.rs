//! `Character`, and what the other classes need of Unicode. Java 17 knows its version 13.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicodeRange, HirKind};

use super::faults::lacks;
use super::{Call, Failure, Native, Outcome};

/// The characters of Unicode 13 that are in the `class` of a regular expression.
macro_rules! set {
    ($class:literal) => {{
        static SET: LazyLock<Set> = LazyLock::new(|| Set::new($class));
        &*SET
    }};
}

pub fn native(class: &str, method: &str) -> Option<Native> {
    if class != "Character" {
        return None;
    }
    Some(match method {
        "isDigit" => |call| test(call, |c| decimal(c).is_some()),
        "isLetter" => |call| test(call, is_letter),
        "isLetterOrDigit" => |call| test(call, |c| is_letter(c) || decimal(c).is_some()),
        "isAlphabetic" => |call| test(call, is_alphabetic),
        "isUpperCase" => |call| test(call, is_upper_case),
        "isLowerCase" => |call| test(call, is_lower_case),
        "isWhitespace" => |call| test(call, |c| u16::try_from(c).is_ok_and(is_whitespace)),
        "isSpaceChar" => |call| test(call, |c| set!(r"\p{Z}").has(c)),
        "isISOControl" => |call| test(call, char::is_control),
        "isJavaIdentifierStart" => |call| test(call, |c| set!(r"\p{L}\p{Nl}\p{Sc}\p{Pc}").has(c)),
        "isJavaIdentifierPart" => |call| {
            let parts = set!(r"\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mn}\p{Mc}\p{Cf}\x00-\x08\x0e-\x1b\x7f-\x9f");
            test(call, |c| parts.has(c))
        },
        "toUpperCase" => |call| map(call, upper),
        "toLowerCase" => |call| map(call, lower),
        "digit" => |call| {
            let radix = call.int(1)?;
            let value = operand(call)?.and_then(|c| digit(c, radix));
            call.gives(value.map_or(-1, |value| value as i32))
        },
        "getNumericValue" => |call| match operand(call)? {
            Some(c) if !c.is_ascii() && set!(r"\p{Nl}\p{No}").has(c) => {
                Err(lacks(&format!("numeric value for `{c}`"), "it knows those of digits and Latin letters"))
            }
            c => call.gives(c.and_then(|c| digit(c, 36)).map_or(-1, |value| value as i32)),
        },
        "toString" => |call| call.gives(units_of(call.int(0)?).ok_or(Failure::Declined)?),
        _ => return None,
    })
}

/// The first operand, unless it is a surrogate or no code point at all.
fn operand(call: &Call) -> Result<Option<char>, Failure> {
    let code = call.char(0).map(i32::from).or_else(|_| call.int(0))?;
    Ok(char::from_u32(code as u32))
}

fn test(call: &Call, holds: impl Fn(char) -> bool) -> Outcome {
    call.gives(operand(call)?.is_some_and(holds))
}

/// Gives a `char` for a `char`, and an `int` for an `int`.
fn map(call: &Call, mapping: fn(char) -> char) -> Outcome {
    match operand(call)?.map(mapping) {
        Some(c) if call.char(0).is_ok() => call.gives(c as u16),
        Some(c) => call.gives(c as i32),
        None => call.gives(call.operands[0].clone()),
    }
}

struct Set(Vec<ClassUnicodeRange>);

impl Set {
    fn new(class: &str) -> Self {
        match regex_syntax::parse(&format!(r"[{class}&&\p{{Age=13.0}}]")).map(|hir| hir.into_kind()) {
            Ok(HirKind::Class(Class::Unicode(class))) => Self(class.ranges().to_vec()),
            _ => Self(Vec::new()),
        }
    }

    fn range_of(&self, c: char) -> Option<&ClassUnicodeRange> {
        self.0.get(self.0.partition_point(|range| range.end() < c)).filter(|range| range.start() <= c)
    }

    fn has(&self, c: char) -> bool {
        self.range_of(c).is_some()
    }
}

/// Whether Unicode 13 has it. No table is built for a program that keeps to the Latin letters of Europe.
fn is_known(c: char) -> bool {
    c < '\u{378}' || set!(r"\p{Any}").has(c)
}

fn is_letter(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_alphabetic() } else { set!(r"\p{L}").has(c) }
}

/// The characters that are taken out here and below only got their property after version 13.
fn is_alphabetic(c: char) -> bool {
    let all = || set!(r"\p{Alphabetic}--\u0363-\u036f\u0c04\u0f82\u0f83\u1dd3-\u1de6\u{11080}\u{11081}");
    if c.is_ascii() { c.is_ascii_alphabetic() } else { all().has(c) }
}

fn is_lower_case(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_lowercase() } else { set!(r"\p{Lowercase}--\u10fc\uab69").has(c) }
}

fn is_upper_case(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_uppercase() } else { set!(r"\p{Uppercase}").has(c) }
}

pub fn is_combining_mark(c: char) -> bool {
    !c.is_ascii() && set!(r"\p{Mn}").has(c)
}

/// Java counts four separators of ASCII as white space, and no space that forbids a line break.
pub fn is_whitespace(unit: u16) -> bool {
    match unit {
        0x1c..=0x1f => true,
        0x85 | 0xa0 | 0x2007 | 0x202f => false,
        _ => char::from_u32(unit.into()).is_some_and(char::is_whitespace),
    }
}

/// The value of a decimal digit. Each script has its ten in a row.
fn decimal(c: char) -> Option<u32> {
    if c.is_ascii() {
        return c.to_digit(10);
    }
    set!(r"\p{Nd}").range_of(c).map(|range| (c as u32 - range.start() as u32) % 10)
}

pub fn digit(c: char, radix: i32) -> Option<u32> {
    let value = match c {
        'Ａ'..='Ｚ' => c as u32 - 'Ａ' as u32 + 10,
        'ａ'..='ｚ' => c as u32 - 'ａ' as u32 + 10,
        _ => c.to_digit(36).or_else(|| decimal(c))?,
    };
    ((2..=36).contains(&radix) && value < radix as u32).then_some(value)
}

/// What a `mapping` gives for `c`, if that is one character, and else `c`.
fn simple(c: char, mut mapping: impl ExactSizeIterator<Item = char>) -> char {
    let is_single = mapping.len() == 1;
    mapping.next().filter(|other| is_single && is_known(c) && is_known(*other)).unwrap_or(c)
}

pub fn upper(c: char) -> char {
    // In a string, the iota below these Greek letters becomes a letter of its own. Alone, they keep it.
    let distance = match c {
        'ᾀ'..='ᾇ' | 'ᾐ'..='ᾗ' | 'ᾠ'..='ᾧ' => 8,
        'ᾳ' | 'ῃ' | 'ῳ' => 9,
        _ => return simple(c, c.to_uppercase()),
    };
    char::from_u32(c as u32 + distance).unwrap_or(c)
}

pub fn lower(c: char) -> char {
    if c == 'İ' { 'i' } else { simple(c, c.to_lowercase()) }
}

/// The code points of a `text`, where a surrogate without its partner is an `Err`.
pub fn decoded(text: &[u16]) -> impl Iterator<Item = Result<char, u16>> {
    char::decode_utf16(text.iter().copied()).map(|c| c.map_err(|error| error.unpaired_surrogate()))
}

pub fn units_of(code_point: i32) -> Option<Vec<u16>> {
    let pair = || Some(char::from_u32(code_point as u32)?.encode_utf16(&mut [0; 2]).to_vec());
    u16::try_from(code_point).map(|unit| vec![unit]).ok().or_else(pair)
}

/// Maps the case of whole stretches of `text`, since `ß` becomes two letters and `Σ` depends on its neighbours.
pub fn recased(text: &[u16], mapping: fn(&str) -> String) -> Vec<u16> {
    let is_mapped = |c: char| is_known(c) && (c.is_ascii() || c.to_uppercase().all(is_known));
    let (mut units, mut stretch) = (Vec::with_capacity(text.len()), String::new());
    for c in decoded(text) {
        match c {
            Ok(c) if is_mapped(c) => stretch.push(c),
            _ => {
                units.extend(mapping(&std::mem::take(&mut stretch)).encode_utf16());
                units.extend(units_of(c.map_or_else(i32::from, |c| c as i32)).unwrap_or_default());
            }
        }
    }
    units.extend(mapping(&stretch).encode_utf16());
    units
}
