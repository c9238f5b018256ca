//! How derivations write judgements and their parts.

use std::fmt::Display;

use super::typing::Environment;
use crate::syntax::Name;
use crate::text::{Style, Text, text};

/// `P,E ⊢ e :: T`, with `more` after the environment. Without a type there is a `?`.
pub fn judgement(env: &Environment, more: &str, e: Text, relation: &str, ty: Option<&impl Display>) -> Text {
    let context = format!("P,{}{more} ⊢ ", mapping("E", env.size(), env.iter()));
    text![context, e, format!(" {relation} "), ty.map_or(Style::Bad.of("?"), |ty| Style::Type.of(ty))]
}

/// `[x ↦ 1, y ↦ 2]`, or just its `name` if that would crowd out the term.
pub fn mapping<'a>(
    name: &str,
    size: usize,
    entries: impl Iterator<Item = (&'a Name, impl Display)>,
) -> String {
    const MOST: usize = 4;
    if size > MOST {
        return name.into();
    }
    let mut entries: Vec<String> = entries.map(|(key, value)| format!("{key} ↦ {value}")).collect();
    entries.sort();
    format!("[{}]", entries.join(", "))
}

pub fn list(parts: impl Iterator<Item = Text>) -> Text {
    const MOST: usize = 12;
    let shown =
        parts.take(MOST + 1).enumerate().map(|(index, part)| if index < MOST { part } else { "…".into() });
    text!["[", Text::join(shown, ", "), "]"]
}
