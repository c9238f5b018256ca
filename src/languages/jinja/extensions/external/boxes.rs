//! The boxes of numbers: parsing, digits and bits.

use std::cmp::Ordering;

use super::characters::digit;
use super::faults::lacks;
use super::{Call, Failure, Native, Outcome};
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::extensions::exceptions::java_name;

const BOXES: [&str; 8] = ["Integer", "Long", "Short", "Byte", "Double", "Float", "Boolean", "Character"];

pub fn native(class: &str, method: &str) -> Option<Native> {
    Some(match (class, method) {
        ("Integer", _) => return integral::<32>(method),
        ("Long", _) => return integral::<64>(method),
        ("Double", "parseDouble") => |call| call.gives(fraction::<f64>(call.string(0)?)?),
        ("Float", "parseFloat") => |call| call.gives(fraction::<f32>(call.string(0)?)?),
        ("Double" | "Float", "compare") => |call| call.gives(order(call.double(0)?, call.double(1)?) as i32),
        ("Double", "doubleToLongBits") => |call| call.gives(canonical(call.double(0)?).to_bits() as i64),
        ("Double", "longBitsToDouble") => |call| call.gives(f64::from_bits(call.long(0)? as u64)),
        ("Float", "floatToIntBits") => |call| {
            let x = call.double(0)?;
            call.gives(if x.is_nan() { 0x7fc0_0000 } else { (x as f32).to_bits() as i32 })
        },
        ("Float", "intBitsToFloat") => |call| call.gives(f32::from_bits(call.int(0)? as u32)),
        _ => return None,
    })
}

/// What `Integer` and `Long` have in common.
fn integral<const BITS: u32>(method: &str) -> Option<Native> {
    fn bits<const BITS: u32>(call: &Call) -> Result<u64, Failure> {
        if BITS == 32 { Ok((call.int(0)? as u32).into()) } else { Ok(call.long(0)? as u64) }
    }
    fn gives<const BITS: u32>(call: &Call, bits: u64) -> Outcome {
        if BITS == 32 { call.gives(bits as i32) } else { call.gives(bits as i64) }
    }
    Some(match method {
        "parseInt" | "parseLong" => |call| {
            let radix = if call.operands.len() > 1 { call.int(1)? } else { 10 };
            let value = integer(call.string(0)?, radix, i64::MAX >> (64 - BITS));
            gives::<BITS>(call, value.ok_or(Failure::Declined)? as u64)
        },
        "toString" => |call| {
            let radix = Some(call.int(1)? as u32).filter(|radix| (2..=36).contains(radix));
            call.gives(num_bigint::BigInt::from(call.long(0)?).to_str_radix(radix.unwrap_or(10)))
        },
        "toBinaryString" => |call| call.gives(format!("{:b}", bits::<BITS>(call)?)),
        "toOctalString" => |call| call.gives(format!("{:o}", bits::<BITS>(call)?)),
        "toHexString" => |call| call.gives(format!("{:x}", bits::<BITS>(call)?)),
        "hashCode" => |call| call.gives((call.long(0)? ^ (call.long(0)? >> 32)) as i32),
        "bitCount" => |call| call.gives(bits::<BITS>(call)?.count_ones() as i32),
        "numberOfLeadingZeros" => |call| call.gives((bits::<BITS>(call)?.leading_zeros() + BITS - 64) as i32),
        "numberOfTrailingZeros" => |call| call.gives(bits::<BITS>(call)?.trailing_zeros().min(BITS) as i32),
        "highestOneBit" => {
            |call| gives::<BITS>(call, bits::<BITS>(call)?.checked_ilog2().map_or(0, |n| 1 << n))
        }
        "lowestOneBit" => |call| gives::<BITS>(call, bits::<BITS>(call).map(|n| n & n.wrapping_neg())?),
        "reverse" => |call| gives::<BITS>(call, bits::<BITS>(call)?.reverse_bits() >> (64 - BITS)),
        _ => return None,
    })
}

/// The value of a numeral with an optional sign, if that is in `-max - 1 ..= max`.
pub fn integer(text: &[u16], radix: i32, max: i64) -> Option<i64> {
    let (is_negative, digits) = match text {
        [sign @ (0x2b | 0x2d), digits @ ..] => (*sign == u16::from(b'-'), digits),
        _ => (false, text),
    };
    let size = digits.iter().try_fold(0_u64, |size, unit| {
        let digit = digit(char::from_u32((*unit).into())?, radix)?;
        size.checked_mul(radix as u64)?.checked_add(digit.into())
    })?;
    let fits = !digits.is_empty() && size <= max as u64 + u64::from(is_negative);
    fits.then(|| if is_negative { size.wrapping_neg() } else { size } as i64)
}

fn fraction<F: std::str::FromStr>(text: &[u16]) -> Result<F, Failure> {
    let text = String::from_utf16_lossy(text);
    let text = text.trim_matches(|c| c <= ' ');
    let numeral = match text.strip_prefix(['+', '-']).unwrap_or(text) {
        "NaN" | "Infinity" => text,
        unsigned if is_hexadecimal(unsigned) => {
            return Err(lacks("parsing of hexadecimal fractions", "write the number in decimal"));
        }
        // Rust would also read `inf` and `nan`, in any case.
        unsigned if unsigned.starts_with(char::is_alphabetic) => return Err(Failure::Declined),
        _ => text.strip_suffix(['d', 'D', 'f', 'F']).unwrap_or(text),
    };
    numeral.parse().map_err(|_| Failure::Declined)
}

pub fn is_hexadecimal(unsigned: &str) -> bool {
    (unsigned.starts_with("0x") || unsigned.starts_with("0X")) && unsigned.contains(['p', 'P'])
}

/// Processors differ in the bits of the NaNs that they make. Java shows only these.
pub fn canonical(x: f64) -> f64 {
    if x.is_nan() { f64::from_bits(0x7ff8 << 48) } else { x }
}

/// The order of `Double.compare`: -0.0 is below 0.0, and NaN is above all.
pub fn order(a: f64, b: f64) -> Ordering {
    canonical(a).total_cmp(&canonical(b))
}

impl Call<'_> {
    /// Java's name for the class of `v`, which is an object or a string.
    pub(super) fn class_name(&self, v: &Value) -> String {
        let ty = if let Value::Addr(a) = v { self.heap.type_at(*a) } else { self.program.string() };
        java_name(self.program, ty)
    }

    /// What is in `v` if that is a box, and `v` itself if it is no object.
    pub(super) fn unboxed(&self, v: &Value) -> Option<Value> {
        let Value::Addr(a) = v else { return Some(v.clone()) };
        let title = self.heap.class_of(*a).declaration.title?;
        BOXES.contains(&title.as_str().strip_prefix("java.lang.")?).then(|| self.heap.field(*a, 0))
    }
}
