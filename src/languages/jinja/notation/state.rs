//! A state as text that reads back.

use crate::calculus::{Local, State, View};
use crate::languages::jinja::ast::{Jinja, Term};
use crate::text::{Style, Text, text};

/// `(h, l)` as it reads back, unless it is cut short after `bytes`.
pub fn state(view: &View<Jinja>, state: &dyn State<Jinja>, bytes: usize) -> Text {
    let map = |entries: Vec<Text>, separator| {
        if entries.is_empty() { "empty".into() } else { text!["[", Text::join(entries, separator), "]"] }
    };
    let (mut objects, mut used) = (Vec::new(), 0);
    for (a, object) in
        state.addresses().into_iter().flatten().filter_map(|a| Some((a, state.object_within(a, bytes / 4)?)))
    {
        if used > bytes {
            objects.push(Style::Faint.of("…"));
            break;
        }
        let fields = object.fields.iter().map(|f| {
            text![
                if f.is_cell() {
                    format!("{} ↦ ", f.name)
                } else {
                    format!("({}, {}) ↦ ", f.name, f.owner)
                },
                view.brief(&f.value, bytes)
            ]
        });
        let shown = text![
            Style::Literal.of(a),
            " ↦ (",
            Style::Type.of(object.class),
            ", ",
            map(fields.collect(), ", "),
            ")"
        ];
        used += shown.as_str().len();
        objects.push(shown);
    }
    let mut store = state.store();
    store.sort_by_key(|(name, _)| *name);
    let store = map(store.iter().map(|(name, v)| text![*name, " ↦ ", view.brief(v, bytes)]).collect(), ", ");
    let cell = |field: &Local<Term>| {
        Some(text![
            format!("({}, {}) ↦ ", field.name, field.call.as_ref()?.0),
            view.brief(field.value.as_ref()?, bytes)
        ])
    };
    let statics: Vec<_> = state.statics().iter().filter_map(cell).collect();
    let store = if statics.is_empty() { store } else { text![store, ", ", map(statics, ", ")] };
    let is_short = used + store.as_str().len() + 12 < view.screen.width;
    text![
        "(",
        map(objects, if is_short { ", " } else { ",\n  " }),
        if is_short { ", " } else { ",\n " },
        store,
        ")"
    ]
}
