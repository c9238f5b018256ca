//! The JSON that scripts read. A key with nothing to say is left out, except in a state.

use std::path::Path;

use rustc_hash::FxHashSet;
use serde::{Serialize, Serializer};

use super::state::field_name;
use crate::calculus::JSON_BYTES;
use crate::calculus::Local;
use crate::calculus::Perspective;
use crate::session::{Scene, Value, Values};
use crate::syntax::{Diagnostic, Span, deep};
use crate::text::Derivation;

pub fn line(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

/// An object whose keys keep their order.
#[derive(Default)]
pub struct Ordered<K, V>(pub Vec<(K, V)>);

impl<K, V> Ordered<K, V> {
    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<K: Serialize, V: Serialize> Serialize for Ordered<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

/// What `run` and `check` come to.
#[derive(Default, Serialize)]
pub struct Outcome {
    pub outcome: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub elided: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exception: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exit_code: Option<i32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub r#type: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steps: Option<u64>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub output: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub error_output: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heap: Option<Heap>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub labels: Option<Ordered<String, usize>>,
    #[serde(skip_serializing_if = "Ordered::is_empty")]
    pub statics: Ordered<String, String>,
    pub diagnostics: Vec<Fault>,
}

#[derive(Serialize)]
pub struct Fault {
    severity: &'static str,
    code: &'static str,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<String>,
    #[serde(flatten)]
    place: Option<Place>,
}

#[derive(Serialize)]
struct Place {
    file: String,
    line: usize,
    column: usize,
}

fn file(span: &Span) -> String {
    span.source.path().unwrap_or(Path::new(&span.source.name)).to_string_lossy().into()
}

pub fn diagnostics<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<Fault> {
    let place = |span: &Span| Place { file: file(span), line: span.line(), column: span.column() };
    let one = |diagnostic: &Diagnostic| Fault {
        severity: if diagnostic.is_error() { "error" } else { "warning" },
        code: diagnostic.code,
        message: diagnostic.message.clone(),
        help: diagnostic.help.clone(),
        place: diagnostic.span.as_ref().map(place),
    };
    diagnostics.into_iter().map(one).collect()
}

type Heap = Ordered<usize, Object>;

#[derive(Serialize)]
pub struct Object {
    class: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    length: Option<usize>,
    fields: Ordered<String, String>,
}

/// The objects by their addresses, and whether some were left out or cut short.
pub fn heap(scene: &dyn Scene) -> (Heap, bool) {
    const MOST_CELLS: usize = 100_000;
    let (scene, mut objects, mut bytes, mut is_cut) = (scene.with(Values::Exact), Vec::new(), 0, false);
    for (address, object) in scene
        .addresses()
        .into_iter()
        .flatten()
        .filter_map(|at| Some((at, scene.object_within(at, MOST_CELLS)?)))
    {
        if bytes > JSON_BYTES {
            return (Ordered(objects), true);
        }
        let fields = object.fields.iter().map(|field| {
            (
                if field.is_cell() { field.name.to_string() } else { field_name(field).to_string() },
                field.value.text.to_string(),
            )
        });
        is_cut |= object.length > Some(MOST_CELLS);
        let object =
            Object { class: object.class.as_str(), length: object.length, fields: Ordered(fields.collect()) };
        bytes += line(&object).len();
        objects.push((address, object));
    }
    (Ordered(objects), is_cut || scene.is_elided())
}

/// The values of the static fields, by `C.F`.
pub fn statics(scene: &dyn Scene) -> Ordered<String, String> {
    let entry = |field: Local<Value>| {
        Some((format!("{}.{}", field.call?.0, field.name), field.value?.text.to_string()))
    };
    Ordered(
        scene
            .with(Values::Exact)
            .statics()
            .into_iter()
            .filter(|field| !field.added)
            .filter_map(entry)
            .collect(),
    )
}

#[derive(Serialize)]
pub struct State {
    step: u64,
    rule: Option<&'static str>,
    redex: Option<String>,
    term: Option<String>,
    locals: Ordered<&'static str, Option<String>>,
    heap: Heap,
    file: Option<String>,
    line: Option<usize>,
    stack: Vec<Frame>,
    #[serde(skip_serializing_if = "Ordered::is_empty")]
    statics: Ordered<String, String>,
    output: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    input: String,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    elided: bool,
}

#[derive(Serialize)]
struct Frame {
    call: String,
    line: Option<usize>,
}

pub fn state(scene: &dyn Scene, has_run: bool) -> State {
    const MOST_CALLS: usize = 250_000;
    let scene = &*scene.seen_as(Perspective::Calculus);
    let stack = scene.with(Values::Brief(0)).frames(0..MOST_CALLS).filter(|_| has_run);
    let (place, is_deep) =
        (scene.place(0).filter(|_| has_run), stack.as_ref().is_some_and(|stack| stack.depth > MOST_CALLS));
    let frame = |(call, at): (String, Option<Span>)| Frame { call, line: at.map(|at| at.line()) };
    let stack = stack.into_iter().flat_map(|stack| {
        let main = (!is_deep).then(|| ("main".into(), stack.main));
        stack.calls.into_iter().map(|call| (call.name, call.at)).chain(main).map(frame)
    });
    let (scene, mut seen, text) =
        (scene.with(Values::Exact), FxHashSet::default(), |value: Value| value.text.to_string());
    let redex = scene.redex().filter(|_| has_run).map(text);
    let innermost = scene.locals(0..usize::MAX).into_iter().filter(|local| seen.insert(local.name));
    let locals = Ordered(innermost.map(|local| (local.name.as_str(), local.value.map(text))).collect());
    let ((term, long_term), (heap, long_heap)) = (scene.flat(JSON_BYTES), heap(&*scene));
    let (step, rule) = if has_run { (scene.step(), scene.next().ok()) } else { (0, None) };
    State {
        step,
        rule,
        redex,
        term: has_run.then_some(term),
        locals,
        heap,
        file: place.as_ref().map(file),
        line: place.as_ref().map(Span::line),
        stack: stack.collect(),
        statics: statics(&*scene),
        output: String::from_utf8_lossy(scene.output()).into(),
        input: scene.world().map(|world| world.input.text()[..world.read.bytes].into()).unwrap_or_default(),
        elided: is_deep || long_term || long_heap || scene.is_elided(),
    }
}

/// A tree of `rule`, `conclusion` and `premises`.
impl Serialize for Derivation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Node<'a> {
            rule: Option<&'a str>,
            conclusion: &'a str,
            premises: &'a [Derivation],
        }
        deep(|| {
            Node { rule: self.rule, conclusion: self.conclusion.as_str(), premises: &self.premises }
                .serialize(serializer)
        })
    }
}
