//! `fv e`.

use super::ast::Jinja;
use super::ast::Term;
use super::definite::Variables;
use crate::calculus::Recorder;
use crate::syntax::deep;
use crate::text::text;

pub fn fv(e: &Term, recorder: &mut Recorder<Jinja>) -> Variables {
    recorder.begin();
    let mut parts: Vec<Variables> = e.children().map(|part| deep(|| fv(part, recorder))).collect();
    // A block binds its variable in its body, and a `try` in its handler.
    if let Some((variable, scope)) = e.binder().and_then(|variable| Some((variable, parts.pop()?))) {
        parts.push(scope.without(variable.name.name));
    }
    let free = parts.into_iter().fold(Variables::of(e.variable()), Variables::union);
    recorder.conclude("Fv", |show| text!["fv (", show(e), format!(") = {free}")]);
    free
}
