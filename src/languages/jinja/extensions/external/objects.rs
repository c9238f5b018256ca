//! What every object has built in, and what exceptions have.

use super::{Call, Native, Outcome};
use crate::languages::jinja::ast::{OUT_OF_MEMORY, SYSTEM_EXCEPTIONS, Value};
use crate::languages::jinja::extensions::Effect;
use crate::languages::jinja::extensions::exceptions::{
    exception_text, is_throwable, java_name, pending_message,
};
use crate::languages::jinja::extensions::strings::mind_output;

pub fn native(class: &str, method: &str) -> Option<Native> {
    Some(match (class, method) {
        ("Object" | "String", "equals") => |call| call.gives(call.operands.first() == call.operands.get(1)),
        ("Object" | "String", "toString") => to_string,
        ("Object", "caught") => caught,
        ("Object", "clone") => clone,
        ("Throwable", "className") => {
            |call| call.gives(java_name(call.program, call.heap.type_at(call.object(0)?)))
        }
        ("Throwable", "noteCalls") => |call| Ok(Effect::NoteCalls { exception: call.object(0)? }),
        ("Throwable", "report") => report,
        _ => return None,
    })
}

fn to_string(call @ &Call { program, heap, operands }: &Call) -> Outcome {
    let Ok(a) = call.object(0) else { return call.gives(operands[0].clone()) };
    let text = exception_text(program, heap, a).filter(|_| !is_throwable(program, heap, a));
    call.gives(text.unwrap_or_else(|| format!("{}@{a}", java_name(program, heap.type_at(a)))))
}

fn caught(call @ &Call { program, heap, operands }: &Call) -> Outcome {
    match operands[0] {
        Value::Addr(a) if is_throwable(program, heap, a) => {
            let is_copied = a < SYSTEM_EXCEPTIONS.len() && heap.new_addr(heap.class_of(a)).is_some();
            Ok(Effect::Catch { exception: a, is_copied, message: pending_message(program, heap, a) })
        }
        ref other => call.gives(other.clone()),
    }
}

/// Only an array is copied.
fn clone(call: &Call) -> Outcome {
    let found = call.object(0).ok().and_then(|a| Some((a, call.heap.array(a)?.1)));
    let Some((array, length)) = found else { return call.gives(call.operands[0].clone()) };
    Ok(call.heap.new_array_addr(length).map_or(Effect::Raise(OUT_OF_MEMORY), |_| Effect::Clone { array }))
}

fn report(call: &Call) -> Outcome {
    let heading = call.operands[1].text() + "\n";
    mind_output(call.heap, &heading)?;
    Ok(Effect::Report { heading, exception: call.object(0)?, outer: call.object(2).ok() })
}
