//! `String.format` and `printf`. Each native takes the format, the array of arguments, and perhaps the index of a piece.

mod numbers;
mod specifier;

use super::characters::{recased, units_of};
use super::faults::Fault;
use super::{Call, Failure, Native};
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::extensions::numbers::Number;
use crate::languages::jinja::extensions::strings::mind_length;
pub use specifier::pieces;
use specifier::{Piece, Specifier};

pub fn native(class: &str, method: &str) -> Option<Native> {
    Some(match (class, method) {
        ("String", "format") | ("Formatting", "atOnce") => |call| {
            let mut units = Vec::new();
            for piece in pieces(call.string(0)?)? {
                units.extend(text(call, &piece, None)?);
                mind_length(units.len())?;
            }
            call.gives(units)
        },
        ("Formatting", "countPieces") => |call| call.gives(pieces(call.string(0)?)?.len() as i32),
        ("Formatting", "objectOf") => |call| {
            let object = match chosen(call)? {
                Piece::Specifier(own) if own.conversion == 's' && !own.has('#') => argument(call, &own).ok(),
                _ => None,
            };
            call.gives(object.filter(|v| call.unboxed(v).is_none()).unwrap_or(Value::Null))
        },
        ("Formatting", "piece") => |call| call.gives(text(call, &chosen(call)?, call.operands.get(3))?),
        ("Formatting", "fault") => {
            |call| call.gives_fault(chosen(call).and_then(|piece| text(call, &piece, None)))
        }
        _ => return None,
    })
}

fn chosen<'a>(call: &'a Call) -> Result<Piece<'a>, Fault> {
    Ok(pieces(call.string(0)?)?.into_iter().nth(call.index(2)?).ok_or(Failure::Declined)?)
}

/// If the array of arguments is null, then so is each of them.
fn argument(call: &Call, specifier: &Specifier) -> Result<Value, Fault> {
    let found = specifier.argument.and_then(|index| match call.operands[1] {
        Value::Null => Some(Value::Null),
        _ => call.cells(1, index..index + 1).ok()?.values().next(),
    });
    found.ok_or_else(|| Fault::Throws("MissingFormatArgument", format!("Format specifier '{specifier}'")))
}

/// Declines where it needs the `object_text`, which is what the argument's `toString` gives, and has none.
fn text(call: &Call, piece: &Piece, object_text: Option<&Value>) -> Result<Vec<u16>, Fault> {
    let specifier = match piece {
        Piece::Text(text) => return Ok(text.to_vec()),
        Piece::Specifier(specifier) => specifier,
    };
    let width = specifier.width.unwrap_or(0);
    mind_length(width)?;
    let mut units = match specifier.conversion {
        'n' => vec![b'\n'.into()],
        '%' => vec![b'%'.into()],
        _ => converted(call, specifier, &argument(call, specifier)?, object_text)?,
    };
    if specifier.has('^') {
        units = recased(&units, str::to_uppercase);
    }
    let spaces = vec![b' '.into(); width.saturating_sub(units.len())];
    Ok(if specifier.has('-') { [units, spaces] } else { [spaces, units] }.concat())
}

fn converted(
    call: &Call,
    specifier: &Specifier,
    v: &Value,
    object_text: Option<&Value>,
) -> Result<Vec<u16>, Fault> {
    let cut = |v: &Value| v.units().iter().copied().take(specifier.precision.unwrap_or(usize::MAX)).collect();
    let (conversion, plain, class) = (specifier.conversion, call.unboxed(v), call.class_name(v));
    let bits = match class.strip_prefix("java.lang.") {
        Some("Byte") => 8,
        Some("Short") => 16,
        Some("Integer") => 32,
        Some("Long") => 64,
        _ => 0,
    };
    let content = Call { operands: plain.as_slice(), ..*call };
    let text = match (conversion, &plain) {
        ('b', _) => return Ok(cut(&Value::Bool(!matches!(plain, Some(Value::Null | Value::Bool(false)))))),
        ('s', _) => {
            specifier.forbid("#")?;
            return Ok(cut(plain.as_ref().or(object_text).ok_or(Failure::Declined)?));
        }
        (_, Some(null @ Value::Null)) => return Ok(cut(null)),
        ('c', Some(c @ Value::Number(Number::Char(_)))) => return Ok(cut(c)),
        ('c', _) if matches!(bits, 8..=32) => {
            let code = content.int(0)?;
            let fault = || Fault::Throws("IllegalFormatCodePoint", format!("Code point = {code:#x}"));
            return units_of(code).ok_or_else(fault);
        }
        ('d', Some(n)) if bits > 0 => specifier.decimal(&n.text()),
        ('o' | 'x', _) if bits > 0 => {
            specifier.forbid("( +")?;
            specifier.unsigned(content.long(0)? as u64 & u64::MAX >> (64 - bits))
        }
        ('e' | 'f' | 'g', Some(Value::Number(Number::Float(_) | Number::Double(_)))) => {
            mind_length(specifier.precision.unwrap_or(0))?;
            specifier.fraction(content.double(0)?)
        }
        _ => return Err(Fault::Throws("IllegalFormatConversion", format!("{conversion} != {class}"))),
    };
    Ok(text.encode_utf16().collect())
}
