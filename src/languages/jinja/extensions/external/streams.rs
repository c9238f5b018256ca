//! The streams, and for `Scanner` where lines and tokens end and which tokens are numerals.

use super::boxes::{integer, is_hexadecimal};
use super::characters::{digit, is_whitespace};
use super::{Call, Failure, Native};

pub fn native(class: &str, method: &str) -> Option<Native> {
    Some(match (class, method) {
        ("PrintStream", "write") => |call| call.prints(&call.operands[0].units(), call.truth(1)?),
        ("InputStream", "encoded") => {
            |call| call.gives(call.operands[0].text().bytes().map(u16::from).collect::<Vec<_>>())
        }
        ("InputStream", "decoded") => |call| {
            let bytes: Vec<_> = call.string(0)?.iter().map(|unit| *unit as u8).collect();
            call.gives(&*String::from_utf8_lossy(&bytes))
        },
        ("Scanner", "lineEnd") => |call| {
            call.gives(first(call, |unit| matches!(unit, 0x0a | 0x0d | 0x85 | 0x2028 | 0x2029))? as i32)
        },
        ("Scanner", "tokenStart") => |call| call.gives(first(call, |unit| !is_whitespace(unit))? as i32),
        ("Scanner", "token") => {
            |call| call.gives(&call.string(0)?[..first(call, is_whitespace)?][call.index(1)?..])
        }
        ("Scanner", "fits") => {
            |call| call.gives(integer(call.string(0)?, call.int(1)?, call.long(2)?).is_some())
        }
        ("Scanner", "integer") => |call| {
            let (token, radix) = (String::from_utf16_lossy(call.string(0)?), call.int(1)?);
            let is_numeral = is_whole(unsigned(&token), |c| digit(c, radix.max(10)).is_some());
            call.gives(is_numeral.then(|| token.replace(',', "")).ok_or(Failure::Declined)?)
        },
        ("Scanner", "fraction") => |call| {
            let token = String::from_utf16_lossy(call.string(0)?);
            call.gives(
                is_fraction(unsigned(&token)).then(|| token.replace(',', "")).ok_or(Failure::Declined)?,
            )
        },
        _ => return None,
    })
}

/// For the operands `text, from`: the index of the first unit from there on that is `wanted`, or else the length.
fn first(call: &Call, wanted: fn(u16) -> bool) -> Result<usize, Failure> {
    let (text, from) = (call.string(0)?, call.index(1)?);
    let rest = text.get(from..).ok_or(Failure::Declined)?;
    Ok(from + rest.iter().take_while(|unit| !wanted(**unit)).count())
}

fn unsigned(numeral: &str) -> &str {
    numeral.strip_prefix(['+', '-']).unwrap_or(numeral)
}

/// Digits, either plain or with a comma before each group of three.
fn is_whole(text: &str, is_digit: impl Fn(char) -> bool) -> bool {
    let has_digits = |group: &str, least, most| {
        (least..=most).contains(&group.chars().count()) && group.chars().all(&is_digit)
    };
    match text.split_once(',') {
        None => has_digits(text, 1, usize::MAX),
        Some((head, rest)) => {
            has_digits(head, 1, 3)
                && !head.starts_with('0')
                && rest.split(',').all(|group| has_digits(group, 3, 3))
        }
    }
}

fn is_fraction(text: &str) -> bool {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let are_digits = |text: &str| text.chars().all(|c| c.is_ascii_digit());
    let has_mantissa = is_whole(whole, |c| c.is_ascii_digit()) || whole.is_empty() && !decimals.is_empty();
    let is_decimal = has_mantissa
        && are_digits(decimals)
        && !unsigned(exponent).is_empty()
        && are_digits(unsigned(exponent));
    is_decimal || matches!(text, "NaN" | "Infinity") || is_hexadecimal(text) && text.contains('.')
}
