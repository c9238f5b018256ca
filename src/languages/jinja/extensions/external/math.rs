//! `Math` and `Random`. No function comes from the system, so that every machine gives the same bits. Where `java` nearly
//! always rounds correctly, `pxfm` does so too. For the other functions, `libm` comes closer to it.

use super::boxes::canonical;
use super::{Call, Failure, Native, Outcome};
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::extensions::numbers::Number;

pub fn native(class: &str, method: &str) -> Option<Native> {
    match class {
        "Math" => of_math(method),
        "Random" => of_random(method),
        _ => None,
    }
}

fn of_math(method: &str) -> Option<Native> {
    Some(match method {
        "abs" => |call| unary(call, f64::abs),
        "signum" => |call| unary(call, |x| if x == 0.0 { x } else { x.signum() }),
        "floor" => |call| unary(call, f64::floor),
        "ceil" => |call| unary(call, f64::ceil),
        "rint" => |call| unary(call, f64::round_ties_even),
        "sqrt" => |call| unary(call, f64::sqrt),
        "cbrt" => |call| unary(call, libm::cbrt),
        "exp" => |call| unary(call, pxfm::f_exp),
        "expm1" => |call| unary(call, libm::expm1),
        "log" => |call| unary(call, pxfm::f_log),
        "log10" => |call| unary(call, pxfm::f_log10),
        "log1p" => |call| unary(call, libm::log1p),
        "sin" => |call| unary(call, pxfm::f_sin),
        "cos" => |call| unary(call, pxfm::f_cos),
        "tan" => |call| unary(call, pxfm::f_tan),
        "asin" => |call| unary(call, libm::asin),
        "acos" => |call| unary(call, libm::acos),
        "atan" => |call| unary(call, libm::atan),
        "sinh" => |call| unary(call, libm::sinh),
        "cosh" => |call| unary(call, libm::cosh),
        "tanh" => |call| unary(call, libm::tanh),
        "hypot" => |call| binary(call, libm::hypot),
        "atan2" => |call| binary(call, libm::atan2),
        "IEEEremainder" => |call| binary(call, libm::remainder),
        "copySign" => |call| binary(call, |x, sign| x.copysign(canonical(sign))),
        "min" => |call| binary(call, minimum),
        "max" => |call| binary(call, |a, b| -minimum(-a, -b)),
        // Where the exponent is not finite, C has 1 for these.
        "pow" => |call| {
            binary(call, |x, y| if x.abs() == 1.0 && !y.is_finite() { f64::NAN } else { pxfm::f_pow(x, y) })
        },
        "nextUp" => |call| unary(call, |x| above(call, x)),
        "nextDown" => |call| unary(call, |x| -above(call, -x)),
        "ulp" => |call| {
            unary(call, |x| match (x.abs(), above(call, x.abs())) {
                (x, _) if x.is_infinite() => x,
                (largest, f64::INFINITY) => largest + above(call, -largest),
                (x, next) => next - x,
            })
        },
        "round" => |call| {
            let x = call.double(0)?;
            let nearest = if x - x.floor() >= 0.5 { x.ceil() } else { x.floor() };
            if is_float(call) { call.gives(nearest as i32) } else { call.gives(nearest as i64) }
        },
        "addExact" => |call| exact(call, i64::checked_add),
        "subtractExact" => |call| exact(call, i64::checked_sub),
        "multiplyExact" => |call| exact(call, i64::checked_mul),
        _ => return None,
    })
}

fn is_float(call: &Call) -> bool {
    matches!(call.operands[0], Value::Number(Number::Float(_)))
}

/// Gives a `float` for a `float`. What is defined for those is exact, so it is not rounded twice.
fn unary(call: &Call, function: impl Fn(f64) -> f64) -> Outcome {
    let result = function(call.double(0)?);
    if is_float(call) { call.gives(result as f32) } else { call.gives(result) }
}

fn binary(call: &Call, function: fn(f64, f64) -> f64) -> Outcome {
    let second = call.double(1)?;
    unary(call, |first| function(first, second))
}

/// The next number above `x`, among those of the operand's type.
fn above(call: &Call, x: f64) -> f64 {
    if is_float(call) { (x as f32).next_up().into() } else { x.next_up() }
}

fn minimum(a: f64, b: f64) -> f64 {
    if a.is_nan() || b.is_nan() { f64::NAN } else { std::cmp::min_by(a, b, f64::total_cmp) }
}

fn exact(call: &Call, operation: fn(i64, i64) -> Option<i64>) -> Outcome {
    call.gives(operation(call.long(0)?, call.long(1)?).ok_or(Failure::Declined)?)
}

/// A linear congruential generator with 48 bits of state.
fn of_random(method: &str) -> Option<Native> {
    const MULTIPLIER: i64 = 0x5_deec_e66d;
    const STATE: i64 = (1 << 48) - 1;
    Some(match method {
        "logarithm" => |call| unary(call, libm::log),
        "scrambled" => |call| call.gives((call.long(0)? ^ MULTIPLIER) & STATE),
        "successor" => |call| call.gives(call.long(0)?.wrapping_mul(MULTIPLIER).wrapping_add(11) & STATE),
        "topBits" => {
            |call| call.gives(call.long(0)?.wrapping_shr(48_i32.wrapping_sub(call.int(1)?) as u32) as i32)
        }
        "joined" => |call| call.gives((call.long(0)? << 32).wrapping_add(call.long(1)?)),
        "below" => |call| {
            let (bound, draw) = (call.index(0)? as u64, call.int(1)? as u32 as u64);
            let result =
                if bound.is_power_of_two() { Some((bound * draw) >> 31) } else { fair(draw, bound, 31) };
            call.gives(result.map_or(-1, |result| result as i32))
        },
        "between" => |call| {
            let (origin, bound, draw, bits) =
                (call.long(0)?, call.long(1)?, call.long(2)?, if call.truth(3)? { 64 } else { 32 });
            let size = bound.abs_diff(origin);
            let unsigned = if bits == 32 { (draw as u32).into() } else { draw as u64 };
            let offset = if size.is_power_of_two() {
                Some(unsigned & (size - 1))
            } else if size < 1 << (bits - 1) {
                fair(unsigned >> 1, size, bits - 1)
            } else {
                (draw >= origin).then(|| draw.abs_diff(origin))
            };
            call.gives(offset.map_or(bound, |offset| origin.wrapping_add_unsigned(offset)))
        },
        _ => return None,
    })
}

/// `draw % size`, unless `draw` is in the last and incomplete round of the numbers with so many `bits`.
fn fair(draw: u64, size: u64, bits: usize) -> Option<u64> {
    let rest = draw.checked_rem(size)?;
    (draw - rest + size <= 1 << bits).then_some(rest)
}
