//! The built-in methods that reach outside a run: for input, chance, the time and the arguments, and to exit.

use super::{Blocked, Call, Effect, Failure, Native, Outcome};
use crate::calculus::Ending;
use crate::languages::jinja::ast::Value;

pub fn native(class: &str, method: &str) -> Option<Native> {
    Some(match (class, method) {
        ("World", "line") => line,
        ("World", "seed") => {
            |call| Ok(Effect::DrawSeed(value(call, call.heap.notes.world.next_seed() as i64)?))
        }
        ("World", "nanos") => |call| call.gives(call.heap.notes.world.micros().wrapping_mul(1000) as i64),
        ("World", "millis") => |call| call.gives((call.heap.notes.world.micros() / 1000) as i64),
        ("World", "exit") => |call| Err(ends(Ending::Exit(call.int(0)?))),
        ("World", "argumentCount") => |call| call.gives(call.heap.notes.world.arguments.len() as i32),
        ("World", "argument") => |call| {
            call.gives(call.heap.notes.world.arguments.get(call.index(0)?).ok_or(Failure::Declined)?.as_str())
        },
        _ => return None,
    })
}

fn line(call: &Call) -> Outcome {
    let notes = &call.heap.notes;
    match notes.world.next_line(call.heap.output(), || notes.errors()).map_err(ends)? {
        Some(line) => Ok(Effect::ReadLine { bytes: line.len(), line: value(call, line)? }),
        None => call.gives(Value::Null),
    }
}

/// `v` as [`Call::gives`] makes it.
fn value(call: &Call, v: impl Into<Value>) -> Result<Value, Failure> {
    call.gives(v).map(|effect| effect.value(call.program, call.heap))
}

fn ends(ending: Ending) -> Failure {
    Failure::Blocked(Blocked::Outside(ending).into())
}
