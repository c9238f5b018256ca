//! The parts of the JSON that scripts read. A key with nothing to say is left out.

use std::path::Path;

use serde_json::{Map, Value, json};

use crate::calculus::{Field, Language, State};
use crate::syntax::Diagnostic;
use crate::view::{JSON_BYTES, View};

/// The object `value` without its null members.
pub fn present(mut value: Value) -> Value {
    if let Value::Object(members) = &mut value {
        members.retain(|_, member| !member.is_null());
    }
    value
}

pub fn diagnostics<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> Value {
    let one = |diagnostic: &Diagnostic| {
        let span = diagnostic.span.as_ref();
        present(json!({
            "severity": if diagnostic.is_error() { "error" } else { "warning" },
            "code": diagnostic.code,
            "message": diagnostic.message,
            "help": diagnostic.help,
            "file": span.map(|span| span.source.path().map_or((&span.source.name).into(), Path::to_string_lossy)),
            "line": span.map(|span| span.line()),
            "column": span.map(|span| span.column()),
        }))
    };
    diagnostics.into_iter().map(one).collect()
}

/// The limit on one term, shared by any number of them.
#[derive(Default)]
pub struct Room {
    used: usize,
    pub elided: bool,
}

impl Room {
    /// All of `term` if there is room, and always if it is short.
    pub fn exact<L: Language>(&mut self, view: &View<L>, term: &L::Term) -> String {
        const SHORT: usize = 1000;
        let (text, elided) = view.exact(term, JSON_BYTES.saturating_sub(self.used).max(SHORT));
        // Finding that it does not fit took as long as filling the room.
        self.used += if elided { JSON_BYTES } else { text.len() };
        self.elided |= elided;
        text
    }
}

/// The objects by their addresses, and whether some were left out or cut short.
pub fn heap<L: Language>(view: &View<L>, state: &(impl State<L> + ?Sized)) -> (Value, bool) {
    let (mut objects, mut bytes, mut room) = (Map::new(), 0, Room::default());
    for address in state.addresses().unwrap_or_default() {
        let Some(object) = state.object(address) else { continue };
        if bytes > JSON_BYTES {
            return (objects.into(), true);
        }
        let field = |field: &Field<L::Term>| {
            (format!("{}{{{}}}", field.name, field.owner), room.exact(view, &field.value).into())
        };
        let fields: Map<_, _> = object.fields.iter().map(field).collect();
        let object = json!({"class": object.class.as_str(), "fields": fields});
        bytes += object.to_string().len();
        objects.insert(address.to_string(), object);
    }
    (objects.into(), room.elided)
}
