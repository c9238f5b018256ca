//! The calls and objects that are most worth showing at a stop, where there is no room for all.

use std::cmp::Reverse;
use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::calculus::{Local, Part, Perspective};
use crate::session::{Scene, Value};

/// A call, the variables of the main expression, or the static fields of a class.
pub struct Shown {
    /// `None` for static fields.
    pub frame: Option<usize>,
    pub title: String,
    pub line: Option<usize>,
    /// How many calls just inside it are left out.
    pub hidden: usize,
    /// In the order of their declarations, each with whether it has changed.
    pub variables: Vec<(Local<Value>, bool)>,
}

/// At most so many calls, innermost first: those from about the `chosen` one outwards, and the outermost. After them come
/// the main expression if it has variables, and the static fields.
pub fn calls(
    scene: &dyn Scene,
    chosen: usize,
    most: usize,
    has_changed: &dyn Fn(&Local<Value>) -> bool,
) -> Vec<Shown> {
    let marked = |locals: Vec<Local<Value>>| {
        let declared = locals.into_iter().filter(|local| !local.added);
        declared
            .map(|local| (has_changed(&local), local))
            .map(|(changed, local)| (local, changed))
            .collect::<Vec<_>>()
    };
    let (depth, outermost) = (scene.depth(), most / 8);
    let near = most - outermost;
    let first = if chosen < near { 0 } else { (chosen - near / 4).min(depth.saturating_sub(most)) };
    let last = (first + near).min(depth);
    let (mut all, mut next) = (Vec::new(), 0);
    for frames in [first..last, depth.saturating_sub(outermost).max(last)..depth] {
        for (call, frame) in
            scene.frames(frames.clone()).into_iter().flat_map(|stack| stack.calls).zip(frames)
        {
            // Java's library has no lines.
            if call.at.is_none() && scene.perspective() == Perspective::Program {
                next += 1;
                continue;
            }
            let mut variables = marked(scene.variables(frame));
            if scene.addresses().is_some() {
                variables.reverse();
            }
            let (line, hidden) =
                (call.at.map(|at| at.line()), frame - std::mem::replace(&mut next, frame + 1));
            all.push(Shown { frame: Some(frame), title: call.name, line, hidden, variables });
        }
    }
    let variables = marked(scene.variables(depth));
    if !variables.is_empty() {
        all.push(Shown {
            frame: Some(depth),
            title: "main".into(),
            line: None,
            hidden: depth - next,
            variables,
        });
    }
    for (field, changed) in marked(scene.statics()) {
        let title = field.call.as_ref().map(|(class, _)| class.clone()).unwrap_or_default();
        if all.last().is_none_or(|last| last.frame.is_some() || last.title != title) {
            all.push(Shown { frame: None, title, line: None, hidden: 0, variables: Vec::new() });
        }
        all.last_mut().into_iter().for_each(|class| class.variables.push((field.clone(), changed)));
    }
    all
}

/// At most so many addresses, and whether others are left out. If they do not all fit, what has `changed` comes first,
/// then what the `chosen` call reaches, then what the other `calls` reach, and last the newest garbage.
pub fn objects(
    scene: &dyn Scene,
    calls: &[Shown],
    chosen: usize,
    changed: &FxHashSet<Part>,
    most: usize,
) -> (Vec<usize>, bool) {
    /// How many objects it looks through for the author's among the library's.
    const MOST_SEARCHED: usize = 300;
    let all = scene.addresses().unwrap_or_default();
    let held = |call: &Shown| {
        call.variables.iter().filter_map(|(local, _)| local.value.as_ref()?.address).collect::<Vec<_>>()
    };
    let (own, others): (Vec<_>, Vec<_>) = calls.iter().partition(|call| call.frame == Some(chosen));
    let returned = scene.returned().and_then(|call| call.value);
    let operands = scene.operands(chosen).into_iter().map(|(_, value)| value).chain(returned);
    let own: Vec<_> =
        own.into_iter().flat_map(held).chain(operands.filter_map(|value| value.address)).collect();
    let others: Vec<_> = others.into_iter().flat_map(held).collect();

    let mut recent: Vec<_> =
        changed.iter().map(|(address, field)| (field.is_none(), Reverse(*address))).collect();
    recent.sort_unstable();
    let mut recent: Vec<_> = recent.into_iter().map(|(_, Reverse(address))| address).collect();
    if !recent.iter().all(|at| scene.is_own(*at)) {
        let in_use = reached(scene, [&own[..], &others].concat(), MOST_SEARCHED);
        recent.retain(|at| scene.is_own(*at) || in_use.contains(at));
    }
    let mut seen = FxHashSet::default();
    let urgent: Vec<_> =
        recent.iter().copied().filter(|at| seen.insert(*at)).take(most.div_ceil(2)).collect();
    let garbage = all.clone().rev().take(MOST_SEARCHED).filter(|at| scene.is_own(*at));
    let rest = (reached(scene, own, most + 1).into_iter().chain(recent))
        .chain(reached(scene, others, most + 1))
        .chain(garbage)
        .filter(|at| all.contains(at) && seen.insert(*at));
    let mut shown: Vec<_> = urgent.into_iter().chain(rest).take(2 * most + 1).collect();
    let (is_cut, mostly_fit) = (shown.len() > most, shown.len() <= 2 * most);
    shown.truncate(most);
    // Where most of them fit, it helps more that they keep their places.
    if mostly_fit {
        shown.sort_unstable();
    }
    (shown, is_cut)
}

/// The `most` objects that are nearest to `roots`.
fn reached(scene: &dyn Scene, roots: Vec<usize>, most: usize) -> Vec<usize> {
    let (mut queue, mut seen, mut reached) = (VecDeque::from(roots), FxHashSet::default(), Vec::new());
    while let Some(address) = queue.pop_front().filter(|_| reached.len() < most) {
        if seen.insert(address) {
            reached.push(address);
            let fields = scene.object(address).into_iter().flat_map(|object| object.fields);
            queue.extend(fields.filter_map(|field| field.value.address));
        }
    }
    reached
}
