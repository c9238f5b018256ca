//! What the prompt can tell about a class without running anything.

use super::program::{Class, Program, signature};
use crate::calculus::Member;
use crate::text::{Block, Style, Table, Text, text};

/// Its superclasses, `fields(C)`, its constructor, and the methods that lookup finds.
pub fn class(program: &Program, class: &Class) -> Vec<Block> {
    let ancestry = Text::join(program.ancestry(class.name).take(50).map(|name| Style::Type.of(name)), " <: ");
    let row = |kind: &str, member: String, owner: Text| vec![Style::Faint.of(kind), member.into(), owner];
    let mut rows = Vec::new();
    for field in &class.fields {
        let member = format!("{} {}", field.variable.ty, field.variable.name.name);
        rows.push(row("field", member, Style::Type.of(field.owner)));
    }
    let mut methods: Vec<_> = class.methods.iter().collect();
    methods.sort_by_key(|(name, _)| **name);
    for (name, method) in methods {
        let owner = method.owner.unwrap_or(class.name);
        let above = program.ancestry(owner).nth(1).and_then(|superclass| program.method(*name, superclass));
        let overrides = above.map(|old| format!(", overrides {}", old.title())).unwrap_or_default();
        rows.push(row("method", signature(method), text![Style::Type.of(owner), overrides]));
    }
    let constructor = class.superclass.map(|_| Block::Text(text!["  ", class.constructor()]));
    let members = match rows.is_empty() {
        true => Block::Text(Style::Faint.of("no fields and no methods")),
        false => Block::Table(Table { header: vec!["kind", "member", "declared in"], rows }),
    };
    [Block::Text(text![Style::Keyword.of("class "), ancestry])]
        .into_iter()
        .chain(constructor)
        .chain([members])
        .collect()
}

/// The fields and methods that an object of this class offers.
pub fn members(class: &Class) -> impl Iterator<Item = Member> {
    let methods = class
        .methods
        .iter()
        .map(|(m, method)| Member { name: *m, parameters: Some(method.parameters().len()) });
    class.indices.keys().map(|f| Member { name: *f, parameters: None }).chain(methods)
}
