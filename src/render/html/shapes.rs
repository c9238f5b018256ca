//! Calls, objects and text as the scripts of a page get them. `picture/sight.js` describes the same shapes.

use std::ops::Not;

use serde::Serialize;

use crate::calculus::{Field, Local, Object, Returned};
use crate::render::overview::Shown;
use crate::render::state;
use crate::session::{Scene, Value};
use crate::syntax::count;
use crate::text::Piece;

/// Of one call, and of one object. One that has changed is shown in any case.
const MOST_SLOTS: usize = 40;

/// Its text, and its class in the style sheet.
pub fn piece(piece: Piece<'_>) -> (&str, String) {
    (piece.text, if piece.marked { "redex".into() } else { format!("{:?}", piece.style).to_lowercase() })
}

#[derive(Serialize)]
#[serde(untagged)]
enum Held {
    Address(usize),
    Text(String),
    Null,
}

/// A variable, a field, or a cell of an array.
#[derive(Default, Serialize)]
pub struct Slot {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    r#type: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<Held>,
    /// How an address is written.
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    #[serde(skip_serializing_if = "Not::not")]
    changed: bool,
    #[serde(skip_serializing_if = "Not::not")]
    faint: bool,
}

impl Slot {
    pub fn new(name: String, value: Option<&Value>, changed: bool) -> Self {
        let held = |value: &Value| match (value.address, value.text.as_str()) {
            (Some(address), _) => Held::Address(address),
            (None, "null") => Held::Null,
            (None, text) => Held::Text(text.into()),
        };
        let text = value.filter(|value| value.address.is_some()).map(|value| value.text.to_string());
        Self { name, value: value.map(held), text, changed, ..Self::default() }
    }

    pub fn field(field: &Field<Value>, changed: bool) -> Self {
        let name =
            if field.is_cell() { field.name.to_string() } else { state::field_name(field).to_string() };
        Self::new(name, Some(&field.value), changed)
    }
}

/// The first of `slots`, and those that have changed.
fn limited(slots: impl Iterator<Item = Slot>) -> Vec<Slot> {
    slots
        .enumerate()
        .filter(|(index, slot)| *index < MOST_SLOTS || slot.changed)
        .map(|(_, slot)| slot)
        .collect()
}

/// An object.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Thing {
    address: usize,
    /// How its address is written.
    text: String,
    class: String,
    slots: Vec<Slot>,
    #[serde(skip_serializing_if = "Option::is_none")]
    length: Option<usize>,
    /// The number of slots that are left out.
    more: usize,
    #[serde(skip_serializing_if = "Not::not")]
    is_new: bool,
}

impl Thing {
    pub fn new(
        scene: &dyn Scene,
        address: usize,
        object: &Object<Value>,
        is_new: bool,
        has_changed: impl Fn(&Field<Value>) -> bool,
    ) -> Self {
        let slots = limited(object.fields.iter().map(|field| Slot::field(field, has_changed(field))));
        Self {
            address,
            text: scene.address(address),
            class: state::class(object).to_string(),
            length: object.length,
            more: object.length.unwrap_or(object.fields.len()) - slots.len(),
            slots,
            is_new,
        }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Call,
    Statics,
    Returned,
    /// Stands for the calls that are left out.
    Between,
}

/// A box beside the heap.
#[derive(Serialize)]
pub struct Call {
    pub kind: Kind,
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frame: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    pub slots: Vec<Slot>,
}

impl Call {
    /// The static fields, and then the calls from the outermost.
    pub fn all(shown: &[Shown]) -> Vec<Self> {
        let boxes = |Shown { frame, title, line, hidden, variables }: &Shown| {
            let slot = |(index, (local, changed)): (usize, &(Local<Value>, bool))| {
                let is_shadowed =
                    variables[index + 1..].iter().take(MOST_SLOTS).any(|(inner, _)| inner.name == local.name);
                let slot = Slot::new(local.name.to_string(), local.value.as_ref(), *changed && !is_shadowed);
                Slot { r#type: local.declared_type.clone(), faint: is_shadowed, ..slot }
            };
            let mut slots = limited(variables.iter().enumerate().map(slot));
            if slots.len() < variables.len() {
                let value = Some(Held::Text(format!("{} more", variables.len() - slots.len())));
                slots.push(Slot { value, faint: true, ..Slot::default() });
            }
            let kind = if frame.is_some() { Kind::Call } else { Kind::Statics };
            let between = (*hidden > 0).then(|| Self {
                kind: Kind::Between,
                name: count(*hidden, "more call"),
                frame: frame.map(|frame| frame.saturating_sub(*hidden)),
                line: None,
                slots: Vec::new(),
            });
            [Self { kind, name: title.clone(), frame: *frame, line: *line, slots }].into_iter().chain(between)
        };
        shown.iter().rev().flat_map(boxes).collect()
    }

    pub fn returned(Returned { call, value, .. }: &Returned<Value>) -> Self {
        let nothing = Value { text: "nothing".into(), address: None };
        let slot = Slot {
            faint: value.is_none(),
            ..Slot::new("returned".into(), value.as_ref().or(Some(&nothing)), true)
        };
        Self { kind: Kind::Returned, name: call.clone(), frame: None, line: None, slots: vec![slot] }
    }
}
