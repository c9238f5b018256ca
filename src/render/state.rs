//! The parts of a scene as text: objects, calls, changes, and the report of a run that went wrong.

use rustc_hash::FxHashSet;

use crate::calculus::Part;
use crate::calculus::TEXT_BYTES;
use crate::calculus::Uncaught;
use crate::calculus::{Call, Change, Ending, Excerpt, Field, Object, Outside, Stack};
use crate::calculus::{is_index, world};
use crate::session::Values;
use crate::session::{Scene, TRACED_CALLS, Value};
use crate::syntax::{Diagnostic, Span, count};
use crate::syntax::{Name, grouped, listed};
use crate::text::{Style, Table, Text, text};

pub fn address(address: usize) -> String {
    format!("addr {address}")
}

pub fn field_name(field: &Field<Value>) -> Text {
    if field.is_cell() {
        return format!("[{}]", field.name).into();
    }
    let owner = field.ambiguous.then(|| Style::Type.of(format!("{{{}}}", field.owner)));
    text![field.name, owner.unwrap_or_default()]
}

/// `f = 1, g = null`, with the fields that `changed` picks marked by a star. A cell has its index after a gap, or
/// if it has changed far along.
fn fields(object: &Object<Value>, equals: &str, changed: impl Fn(&Field<Value>) -> bool) -> Text {
    const MOST: usize = 40;
    let mut next = 0;
    let field = |field: &Field<Value>| {
        let index = field.index().unwrap_or(next);
        let is_in_turn = std::mem::replace(&mut next, index + 1) == index;
        let is_easily_counted = index < 10 || !changed(field);
        let shown = match field.is_cell() && is_in_turn && is_easily_counted {
            true => field.value.text.clone(),
            false => text![field_name(field), equals, &field.value.text],
        };
        let gap = Style::Faint.of(if is_in_turn { "" } else { "… " });
        text![gap, if changed(field) { text![shown, "*"].styled(Style::Changed) } else { shown }]
    };
    let shown: Vec<Text> = object.fields.iter().take(MOST).map(field).collect();
    let more = object.length.unwrap_or(object.fields.len()) - next;
    let more = (more > 0).then(|| Style::Faint.of(format!("… {} more", grouped(more as u64))));
    Text::join(shown.into_iter().chain(more), ", ")
}

/// `C`, or for an array `T[3]` or `T[3][]`.
pub fn class(object: &Object<Value>) -> Text {
    let sized = |length| object.class.as_str().replacen("[]", &format!("[{length}]"), 1);
    Style::Type.of(object.length.map_or(object.class.to_string(), sized))
}

/// `addr 3.f` or `addr 3[0]`.
pub fn place(at: usize, name: Name) -> String {
    if is_index(name) { format!("{}[{name}]", address(at)) } else { format!("{}.{name}", address(at)) }
}

/// `C { f = 1, g = null }` or `T[2] { 1, 2 }`.
pub fn object(object: &Object<Value>) -> Text {
    starred(object, " = ", |_| false)
}

/// `equals` stands between a field and its value.
pub fn starred(object: &Object<Value>, equals: &str, changed: impl Fn(&Field<Value>) -> bool) -> Text {
    let fields = fields(object, equals, changed);
    text![class(object), if fields.is_empty() { " {}".into() } else { text![" { ", fields, " }"] }]
}

/// The address of an object, with a star if that is new.
pub fn label(scene: &dyn Scene, at: usize, changed: &FxHashSet<Part>) -> Text {
    match changed.contains(&(at, None)) {
        true => Style::Changed.of(scene.address(at) + "*"),
        false => Style::Literal.of(scene.address(at)),
    }
}

/// The indices of the cells of the array `at` that have `changed`, in order.
pub fn changed_cells(changed: &FxHashSet<Part>, at: usize) -> Vec<usize> {
    let names = changed.iter().filter(|(address, _)| *address == at).filter_map(|(_, part)| *part);
    let mut indices: Vec<usize> = names.filter_map(|(name, _)| name.as_str().parse().ok()).collect();
    indices.sort_unstable();
    indices
}

/// A table of the objects at `addresses`, with a star on what has `changed`.
pub fn heap(scene: &dyn Scene, addresses: impl Iterator<Item = usize>, changed: &FxHashSet<Part>) -> Table {
    let row = |at| {
        let (object, name) =
            (scene.object_around(at, &changed_cells(changed, at), 40)?, label(scene, at, changed));
        let fields = fields(&object, " = ", |field| changed.contains(&(at, Some((field.name, field.owner)))));
        Some(vec![name, class(&object), fields])
    };
    Table { header: vec!["address", "class", "fields"], rows: addresses.filter_map(row).collect() }
}

/// One line on what a step did.
pub fn change(change: &Change<Value>) -> Text {
    change_with(change, &address)
}

/// The same, with another way to write an `address`.
pub fn change_with(change: &Change<Value>, address: &dyn Fn(usize) -> String) -> Text {
    let to = |new: &Value| new.text.clone().styled(Style::Changed);
    match change {
        Change::Allocated(at, new) => {
            text![Style::Changed.of(format!("new {}", address(*at))), " : ", object(new)]
        }
        Change::Static { field, old, .. } => {
            text![Style::Type.of(field.owner), ".", field.name, ": ", &old.text, " → ", to(&field.value)]
        }
        Change::Printed(text) => text!["printed ", to(text)],
        Change::Variable { name, old: None, new, .. } => text![*name, " = ", to(new)],
        Change::Variable { name, old: Some(old), new, .. } => text![*name, ": ", &old.text, " → ", to(new)],
        Change::Field { address: at, field, old, .. } => {
            text![
                address(*at),
                if field.is_cell() { "" } else { "." },
                field_name(field),
                ": ",
                &old.text,
                " → ",
                to(&field.value)
            ]
        }
    }
}

/// `C.m(this = addr 3, k = 2)`.
pub fn call(call: &Call<Value>) -> Text {
    let arguments = call.arguments.iter().map(|(name, value)| text![*name, " = ", &value.text]);
    // The arguments take the place of a signature's types.
    text![
        Style::Strong.of(call.name.split('(').next().unwrap_or_default()),
        "(",
        Text::join(arguments, ", "),
        ")"
    ]
}

/// The term at a stop: as much around the marked redex as half the screen holds.
pub fn term(scene: &dyn Scene) -> Text {
    let screen = scene.screen();
    let Excerpt { term, outside } = scene.term((screen.height / 2).clamp(6, 20));
    let line = |outside| {
        let (around, command) = match outside {
            Outside::Term => ("a larger term".into(), " (:term)"),
            Outside::Main => ("the main expression".into(), " (:term)"),
            Outside::Calls(n) => (count(n, "more call"), " (:stack)"),
        };
        Style::Faint.of(format!("… inside {around}{}", if screen.has_prompt { command } else { "" }))
    };
    Text::join(outside.map(line).into_iter().chain([term]), "\n").indented("  ")
}

/// The error that an ending stands for. With a `stack`, an exception shows the calls that led to it.
pub fn fault(ending: &Ending, stack: Option<Stack<Value>>) -> Option<Diagnostic> {
    let mut error = match ending {
        Ending::Value | Ending::Exit(_) => return None,
        Ending::Waiting => return Some(world::waiting()),
        Ending::Exception(exception) => uncaught(exception),
        Ending::Stuck(fault) | Ending::Limit(fault) => return Some(fault.clone()),
    };
    let Some(stack) = stack else { return Some(error) };
    let at = |span: &Option<Span>| span.as_ref().map(|span| format!(" at {span}")).unwrap_or_default();
    // The library's calls have no place. Of those at the top, only the one that the user made is of interest.
    let inner = stack.calls.iter().take_while(|call| call.at.is_none()).count();
    let place = stack.calls.get(inner).map_or(&stack.main, |call| &call.at);
    error = error
        .at(place.as_ref().filter(|_| inner < stack.calls.len() || inner == stack.depth))
        .label("thrown here");
    for (index, each) in stack.calls.iter().skip(inner.saturating_sub(1)).enumerate() {
        error = error.note(format!(
            "{} {}{}",
            if index == 0 { "in" } else { "called from" },
            call(each),
            at(&each.at)
        ));
    }
    if stack.depth > stack.calls.len() {
        error = error.note(format!("… {}", count(stack.depth - stack.calls.len(), "more call")));
    }
    if stack.depth > 0 && stack.main.is_some() {
        error = error.note(format!("called from the main expression{}", at(&stack.main)));
    }
    Some(error)
}

fn uncaught(Uncaught { class, title, message, causes, first_calls }: &Uncaught) -> Diagnostic {
    const FULL_HEAP: &str = "nothing is garbage-collected, so every object ever made takes room; `--max-heap N` (at the \
                             prompt, `:set max-heap N`) makes room for N objects, and for 5 × N fields and array cells";
    let clipped = |text: &str| text[..text.floor_char_boundary(1000)].to_owned();
    let message = message.as_ref().map(|message| format!(": {}", clipped(message))).unwrap_or_default();
    let mut error = Diagnostic::error("exception", format!("uncaught {title}{message}"));
    if !first_calls.is_empty() {
        error = error.note(format!("it first arose at {}", first_calls.join(", called from ")));
    }
    causes
        .iter()
        .fold(error, |error, cause| error.note(format!("caused by {}", clipped(cause))))
        .prefer_help((class.as_str() == "OutOfMemory").then(|| FULL_HEAP.into()))
}

/// What [`fault`] gives for the run that `scene` shows.
pub fn fault_in(scene: &dyn Scene, ending: &Ending) -> Option<Diagnostic> {
    fault(ending, scene.frames(0..TRACED_CALLS))
}

/// Which address each label of a configuration got.
pub fn labels(labels: &[(String, usize)]) -> Option<Text> {
    let each = labels.iter().map(|(label, at)| format!("`{label}` is {}", address(*at)));
    (!labels.is_empty()).then(|| Style::Faint.of(listed(each, "and")))
}

/// `⟨e, (h, l)⟩` as it reads back, on lines that leave a `margin`. A language without a state has only the term.
pub fn configuration(scene: &dyn Scene, margin: usize) -> Text {
    let scene = scene.with(Values::Exact);
    let term = scene.whole(TEXT_BYTES, margin + 2).unwrap_or_else(|| scene.flat(TEXT_BYTES).0.into());
    // Without colour, the mark would be a line of its own within the term.
    let term = if scene.screen().colour { term } else { term.unmarked() };
    let Some(state) = scene.state(TEXT_BYTES) else { return term };
    let flat = text!["⟨", &term, ", ", &state, "⟩"];
    match flat.as_str().contains('\n') || margin + flat.width() > scene.screen().width {
        true => text!["⟨", text![term, ",\n", state].indented(" ").split_off(1), "⟩"],
        false => flat,
    }
}

/// Whether it is the value of a statement, which is not worth a line after what that has printed.
pub fn is_unit(value: &Value) -> bool {
    value.text.as_str() == "unit"
}
