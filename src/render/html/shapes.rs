//! Variables, objects and text as the scripts of a page get them. `picture.js` describes the same shapes.

use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::calculus::{Field, Local};
use crate::render::state;
use crate::session::{Scene, Value};
use crate::text::Piece;

const MOST_VARIABLES: usize = 200;
const MOST_FIELDS: usize = 40;

/// Its text, and its class in the style sheet.
pub fn piece(piece: Piece<'_>) -> (&str, String) {
    (piece.text, if piece.marked { "redex".into() } else { format!("{:?}", piece.style).to_lowercase() })
}

/// An address, for an arrow to follow, or else the text of a value.
#[derive(Clone, PartialEq, Serialize)]
#[serde(untagged)]
enum Cell {
    Address(usize),
    Text(String),
}

fn cell(value: &Value) -> Cell {
    value.address.map_or_else(|| Cell::Text(value.text.to_string()), Cell::Address)
}

#[derive(Serialize)]
pub struct Variable {
    name: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    r#type: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<Cell>,
    #[serde(skip_serializing_if = "Option::is_none")]
    call: Option<(String, usize)>,
    faint: bool,
    changed: bool,
}

impl Variable {
    /// Of `locals`, innermost first, each with whether it has changed.
    pub fn all<'a>(locals: impl IntoIterator<Item = (&'a Local<Value>, bool)>) -> Vec<Self> {
        let mut seen = FxHashSet::default();
        let one = |(Local { name, declared_type, value, call, added }, changed): (&Local<Value>, _)| Self {
            name: name.as_str(),
            r#type: declared_type.clone(),
            value: value.as_ref().map(cell),
            call: call.clone(),
            faint: !seen.insert(*name) || *added,
            changed,
        };
        locals.into_iter().take(MOST_VARIABLES).map(one).collect()
    }
}

/// An object, or one of its fields.
#[derive(Clone, PartialEq, Serialize)]
pub struct Write {
    address: usize,
    /// Its class, and how many of its fields are left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    made: Option<(String, usize)>,
    fields: Vec<(String, Cell)>,
}

fn entry(field: &Field<Value>) -> (String, Cell) {
    (state::field_name(field).to_string(), cell(&field.value))
}

impl Write {
    pub fn whole(scene: &dyn Scene, address: usize) -> Option<Self> {
        let object = scene.object(address)?;
        let fields: Vec<_> = object.fields.iter().take(MOST_FIELDS).map(entry).collect();
        let more = object.length.unwrap_or(object.fields.len()) - fields.len();
        Some(Self { address, made: Some((state::class(&object).to_string(), more)), fields })
    }

    pub fn field(address: usize, field: &Field<Value>) -> Self {
        Self { address, made: None, fields: vec![entry(field)] }
    }
}
