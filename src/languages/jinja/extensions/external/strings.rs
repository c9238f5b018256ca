//! The built-in methods of strings.

use super::{Failure, Native};

pub fn native(class: &str, method: &str) -> Option<Native> {
    Some(match (class, method) {
        ("String", "length") => |call| call.gives(call.string(0)?.len() as i32),
        ("String", "isEmpty") => |call| call.gives(call.string(0)?.is_empty()),
        ("String", "charAt") => {
            |call| call.gives(*call.string(0)?.get(call.index(1)?).ok_or(Failure::Declined)?)
        }
        _ => return None,
    })
}
