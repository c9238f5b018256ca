//! How strings, characters and Java's other numbers are written and printed.

use std::fmt::LowerExp;
use std::str::FromStr;

use super::numbers::Number;
use crate::languages::jinja::ast::Value;
use crate::syntax::{Diagnostic, Span};

const ESCAPES: [(char, char); 6] =
    [('n', '\n'), ('t', '\t'), ('r', '\r'), ('b', '\u{8}'), ('f', '\u{c}'), ('\\', '\\')];

const BOUNDLESS: [(&str, f64); 3] =
    [("NaN", f64::NAN), ("POSITIVE_INFINITY", f64::INFINITY), ("NEGATIVE_INFINITY", f64::NEG_INFINITY)];

/// The units that `text` spells with Java's escapes. Fails with how many bytes follow a backslash that starts none.
pub fn unescaped(mut text: &str) -> Result<Vec<u16>, usize> {
    let mut units = Vec::new();
    while let Some((before, after)) = text.split_once('\\') {
        units.extend(before.encode_utf16());
        let digits = after.bytes().take(if after.starts_with(['0', '1', '2', '3']) { 3 } else { 2 });
        let octal = digits.take_while(|digit| (b'0'..=b'7').contains(digit)).count();
        let number = |digits: Option<&str>, radix| {
            u16::from_str_radix(digits.filter(|digits| !digits.starts_with('+'))?, radix).ok()
        };
        let (unit, length) = match after.chars().next() {
            Some('u') => (number(after.get(1..5), 16), 5),
            Some('0'..='7') => (number(after.get(..octal), 8), octal),
            // Only a text block can have this, which joins two lines.
            Some('\n') => {
                text = &after[1..];
                continue;
            }
            sign => {
                let mut all = ESCAPES.iter().chain(&[('"', '"'), ('\'', '\''), ('s', ' ')]);
                (all.find(|(known, _)| Some(*known) == sign).map(|(_, c)| *c as u16), 1)
            }
        };
        units.push(unit.ok_or(after.len())?);
        text = &after[length..];
    }
    units.extend(text.encode_utf16());
    Ok(units)
}

pub fn no_escape(backslash: &Span) -> Diagnostic {
    Diagnostic::error("syntax", "this backslash starts no escape")
        .at(backslash)
        .help(r#"write `\\` for a backslash; the others are `\n`, `\t`, `\"` and `\uXXXX`"#)
}

/// What stands between the quotes of `literal`.
fn inside(literal: &Span) -> Result<Vec<u16>, Diagnostic> {
    let end = literal.range().end - 1;
    unescaped(&literal.text()[1..literal.text().len() - 1])
        .map_err(|rest| no_escape(&literal.source.span(end - rest - 1..end - rest)))
}

/// `units` as a literal, with nothing in it that could control a terminal or end a line.
pub fn quoted(units: &[u16], quote: char) -> String {
    let mut quoted = String::from(quote);
    for decoded in char::decode_utf16(units.iter().copied()) {
        match decoded {
            Ok(c) if c == quote => quoted.extend(['\\', c]),
            Ok(c) if let Some((sign, _)) = ESCAPES.iter().find(|(_, meant)| *meant == c) => {
                quoted.extend(['\\', *sign])
            }
            Ok(c) if !c.is_control() && !matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') => {
                quoted.push(c)
            }
            other => {
                quoted +=
                    &format!("\\u{:04x}", other.map_or_else(|lone| lone.unpaired_surrogate(), |c| c as u16))
            }
        }
    }
    quoted.push(quote);
    quoted
}

/// The fewest digits that tell the finite `x` from its neighbours, and the power of ten of the first. Like Java, it
/// takes two where that comes closer than one: the least `double` is 4.9E-324.
/// A whole number below 2⁶³ keeps all digits but those that are far below its precision, as in Java 17.
pub fn shortest_digits<T: LowerExp + FromStr + PartialEq + Copy + Into<f64>>(x: T) -> (String, i32) {
    let (size, two) = (x.into().abs(), format!("{x:.1e}"));
    let precision =
        if size_of::<T>() == size_of::<f32>() { f32::MANTISSA_DIGITS } else { f64::MANTISSA_DIGITS };
    let text = if size.fract() == 0.0 && (1.0..i64::MAX as f64).contains(&size) {
        let n = size as u64;
        let unit = 10u64.pow((1u64 << n.ilog2().saturating_sub(precision + 1)).ilog10());
        format!("{:e}", (n + unit / 2) / unit * unit)
    } else if two.parse::<T>().is_ok_and(|read| read == x) {
        two
    } else {
        format!("{x:e}")
    };
    let (digits, exponent) = text.split_once('e').unwrap_or_default();
    (digits.replace(['-', '.'], "").trim_end_matches('0').into(), exponent.parse().unwrap_or(0))
}

/// `Double.toString`, for an `x` with these digits.
fn decimal(x: f64, digits: impl FnOnce() -> (String, i32)) -> String {
    let sign = if x.is_sign_negative() { "-" } else { "" };
    if !x.is_finite() {
        return if x.is_nan() { "NaN".into() } else { format!("{sign}Infinity") };
    }
    let (digits, exponent) = digits();
    let pointed = |at: usize| {
        let padded = format!("{digits:0<0$}", at + 1);
        format!("{sign}{}.{}", &padded[..at], &padded[at..])
    };
    match exponent {
        0..7 => pointed(exponent as usize + 1),
        -3..0 => format!("{sign}0.{}{digits}", "0".repeat((-1 - exponent) as usize)),
        _ => format!("{}E{exponent}", pointed(1)),
    }
}

/// The value of a literal in hexadecimal, such as `1.8p3`, without its `0x`.
fn hexadecimal(text: &str) -> Option<f64> {
    let (digits, exponent) = text.split_once('p')?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let bits = u128::from_str_radix(&format!("{whole}{fraction}"), 16).ok()?;
    Some(libm::scalbn(bits as f64, exponent.parse::<i32>().ok()?.saturating_sub(4 * fraction.len() as i32)))
}

impl Number {
    /// `5L`, `'a'`, or a fraction in any of Java's spellings.
    pub fn read(literal: &Span) -> Result<Self, Diagnostic> {
        let error = |message: &str, help: &str| Diagnostic::error("syntax", message).at(literal).help(help);
        let text = literal.text().to_lowercase().replace('_', "");
        if text.starts_with('\'') {
            let [unit] = inside(literal)?[..] else {
                return Err(error("this does not fit in one `char`", "a string goes in double quotes"));
            };
            return Ok(Self::Char(unit));
        } else if let Some(digits) = text.strip_suffix('l') {
            let too_large = |_| {
                error(
                    "this number is too large for a `long`",
                    "a `long` has 64 bits; a `double` holds more, but roughly",
                )
            };
            return digits.parse().map(Self::Long).map_err(too_large);
        }
        let digits = text.trim_end_matches(['f', 'd']);
        let number = match (digits.strip_prefix("0x"), text.ends_with('f')) {
            (Some(digits), true) => hexadecimal(digits).map(|x| Self::Float(x as f32)),
            (Some(digits), false) => hexadecimal(digits).map(Self::Double),
            (None, true) => digits.parse().ok().map(Self::Float),
            (None, false) => digits.parse().ok().map(Self::Double),
        };
        let significant =
            digits.split(if digits.starts_with("0x") { 'p' } else { 'e' }).next().unwrap_or_default();
        let is_zero = significant.chars().all(|c| "-0.x".contains(c));
        let fits = |number: &Self| {
            Value::Number(*number).fractional().is_some_and(|x| x.is_finite() && (x != 0.0 || is_zero))
        };
        number.filter(fits).ok_or_else(|| {
            error(
                "this number is too large or too small for its type",
                "a `double` reaches from 4.9E-324 to 1.8E308, and a `float` from 1.4E-45 to 3.4E38",
            )
        })
    }

    /// The numbers that have no literal are written as Java's constants, such as `Double.NaN`.
    pub fn boundless(class: &str, field: &str) -> Option<Self> {
        let (_, x) = BOUNDLESS.into_iter().find(|(name, _)| *name == field)?;
        match class {
            "Double" => Some(Self::Double(x)),
            "Float" => Some(Self::Float(x as f32)),
            _ => None,
        }
    }

    /// What reads back as this number.
    pub fn literal(self) -> String {
        let class = if let Self::Float(_) = self { "Float" } else { "Double" };
        let named = BOUNDLESS.iter().find(|(field, _)| Self::boundless(class, field) == Some(self));
        match (self, named) {
            (_, Some((field, _))) => format!("{class}.{field}"),
            (Self::Long(n), _) => format!("{n}L"),
            (Self::Char(unit), _) => quoted(&[unit], '\''),
            (Self::Float(_), _) => self.text() + "f",
            (Self::Double(_), _) => self.text(),
        }
    }

    /// What Java prints for it.
    pub fn text(self) -> String {
        match self {
            Self::Long(n) => n.to_string(),
            Self::Char(unit) => char::from_u32(unit.into()).unwrap_or('?').into(),
            Self::Float(x) => decimal(x.into(), || shortest_digits(x)),
            Self::Double(x) => decimal(x, || shortest_digits(x)),
        }
    }
}

impl Value {
    pub fn read_string(literal: &Span) -> Result<Self, Diagnostic> {
        inside(literal).map(Self::constant_units)
    }
}
