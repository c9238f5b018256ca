//! What the picture of the calls and the heap shows at a stop. `render/html/picture/sight.js` describes the same shape.

use serde::Serialize;

use crate::calculus::{Field, Object};
use crate::render::html::{Call, Thing};
use crate::repl::Glance;
use crate::session::{Scene, Value};

/// The most that a picture shows.
pub const MOST_OBJECTS: usize = 64;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Sight {
    calls: Vec<Call>,
    frame: usize,
    objects: Vec<Thing>,
    is_cut: bool,
    roots: Option<Vec<usize>>,
}

pub fn sight(scene: &dyn Scene, glance: &Glance) -> Sight {
    let thing = |(at, object): &(usize, Object<Value>)| {
        let is_written =
            |field: &Field<Value>| glance.changed.contains(&(*at, Some((field.name, field.owner))));
        Thing::new(scene, *at, object, glance.changed.contains(&(*at, None)), is_written)
    };
    Sight {
        calls: Call::all(&glance.calls)
            .into_iter()
            .chain(glance.returned.as_ref().map(Call::returned))
            .collect(),
        frame: glance.frame,
        objects: glance.objects.iter().map(thing).collect(),
        is_cut: glance.has_more_objects,
        roots: scene.roots(),
    }
}
