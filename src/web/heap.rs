//! What the picture of the calls and the heap shows at a stop.

use serde::Serialize;

use crate::calculus::is_index;
use crate::render::html::{Variable, Write};
use crate::repl::Glance;
use crate::session::Scene;
use crate::syntax::Name;

/// The most that a picture shows.
pub const MOST_OBJECTS: usize = 64;

#[derive(Serialize)]
pub struct Sight {
    variables: Vec<Variable>,
    objects: Vec<Write>,
    total: usize,
    /// An object that is new, or with the name of a field.
    changed: Vec<(usize, Option<String>)>,
    /// The whole term, unless it is too long to look through for addresses.
    term: Option<String>,
}

pub fn sight(scene: &dyn Scene, glance: &Glance) -> Sight {
    let field = |name: Name| if is_index(name) { format!("[{name}]") } else { name.to_string() };
    Sight {
        variables: Variable::all(
            glance.calls.iter().flat_map(|call| &call.variables).map(|(local, changed)| (local, *changed)),
        ),
        objects: glance.objects.iter().filter_map(|(address, _)| Write::whole(scene, *address)).collect(),
        total: scene.addresses().map_or(0, |all| all.len()),
        changed: glance.changed.iter().map(|(at, part)| (*at, part.map(|(name, _)| field(name)))).collect(),
        term: Some(scene.flat(20_000)).filter(|(_, is_elided)| !is_elided).map(|(term, _)| term),
    }
}
