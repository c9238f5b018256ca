//! What the prompt can tell about a class or an expression without running anything.

use crate::calculus::{Checked, Member, View};
use crate::languages::jinja::ast::{Expr, Jinja};
use crate::languages::jinja::definite;
use crate::languages::jinja::program::Class;
use crate::syntax::listed;
use crate::text::{Block, Style, Table, Text, text};

/// What `class` *sees* and *has*, and from where.
pub fn class(view: &View<Jinja>, class: &Class) -> Vec<Block> {
    let program = view.program;
    let ancestry =
        Text::join(program.ancestry(class).take(50).map(|class| Style::Type.of(class.name)), " ⪯ ");
    let mut rows = Vec::new();
    for field in program.has_fields(class) {
        let seen = class.fields.get(&field.name).filter(|seen| seen.index != field.index);
        let relation = seen.map_or("sees".into(), |seen| {
            Style::Faint.of(format!("has, hidden by {}.{}", seen.owner, seen.name))
        });
        let member = text![Style::Keyword.of("field "), field.name, ": ", Style::Type.of(field.ty)];
        rows.push(vec![member, Style::Type.of(field.owner), relation]);
    }
    let mut statics: Vec<_> = class.statics.values().collect();
    statics.sort_by_key(|field| (field.owner, field.index));
    for field in statics {
        rows.push(vec![
            text![Style::Keyword.of("static field "), field.name, ": ", Style::Type.of(field.ty)],
            Style::Type.of(field.owner),
            "sees".into(),
        ]);
    }
    let mut methods: Vec<_> = class.methods.iter().collect();
    methods.sort_by_key(|(name, _)| **name);
    for (name, method) in methods {
        let above =
            program.class(method.owner).and_then(|owner| program.sees_method(owner.superclass?, *name));
        let relation = above.map_or("sees".into(), |old| format!("sees, overrides {}", old.title()));
        rows.push(vec![
            text![Style::Keyword.of(method.keywords()), method.signature()],
            Style::Type.of(method.owner),
            relation.into(),
        ]);
    }
    let members = match rows.is_empty() {
        true => Block::Text(Style::Faint.of("no fields and no methods")),
        false => Block::Table(Table { header: vec!["member", "declared in", "relation"], rows }),
    };
    let heading = Block::Text(text![Style::Keyword.of("class "), ancestry]);
    vec![heading, members]
}

/// `𝒜 e` and `𝒟 e A`.
pub fn assigned(checked: &Checked<Jinja>) -> Option<Text> {
    let before = &checked.scope.assigned;
    let (after, mut unassigned) = definite::analyse(&Expr::or_unit(checked.term.as_ref()), before);
    unassigned.sort_by_key(|read| read.name);
    unassigned.dedup();
    let verdict = match unassigned.is_empty() {
        true => Style::Literal.of("True"),
        false => {
            let names = listed(unassigned.iter().map(|read| read.name), "and");
            text![Style::Bad.of("False"), format!(": {names} may be read without a value")]
        }
    };
    Some(text![format!("𝒜 e = {after}\n𝒟 e {before} = "), verdict])
}

pub fn members(class: &Class) -> impl Iterator<Item = Member> {
    let methods = class
        .methods
        .iter()
        .map(|(name, m)| Member { name: *name, parameters: Some(m.declaration.parameters.len()) });
    class
        .fields
        .keys()
        .chain(class.statics.keys())
        .map(|name| Member { name: *name, parameters: None })
        .chain(methods)
}
