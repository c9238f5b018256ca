//! The static fields that Java counts as constants. Reading one initialises no class.

use std::rc::Rc;

use super::flow;
use crate::calculus::integer::{Integer, Operator};
use crate::languages::jinja::ast::{ClassDecl, Value, binop};
use crate::languages::jinja::program::Program;
use crate::syntax::{Map, Name};

/// A constant that is reached through a longer chain of later classes is an ordinary field.
const MOST_ROUNDS: usize = 10;

pub fn qualified(class: Name, field: Name) -> Name {
    Name::new(&format!("{class}.{field}"))
}

/// Java's constants fit a word or a class file, and larger ones could take any time to work out.
pub fn computed(operator: Operator, v1: &Value, v2: &Value) -> Option<Value> {
    let text = |v: &Value| if let Value::Str(chars) = v { chars.text.to_string() } else { v.to_string() };
    match (v1, v2) {
        (Value::Str(_), _) | (_, Value::Str(_)) if operator == Operator::Add => {
            Some(Value::string(text(v1) + &text(v2))).filter(|v| v.bytes() < 1 << 16)
        }
        _ => binop(operator, v1, v2)?.ok().filter(|v| !matches!(v, Value::Intg(Integer::Big(_)))),
    }
}

/// The values of those in `classes`, and of those in `base` that they may use, by their qualified names.
pub fn of(base: &Program, classes: &[&Rc<ClassDecl>]) -> Map<Value> {
    let written = classes.iter().filter_map(|class| Some((class.name.name, class.java.as_ref()?)));
    let written: Vec<_> =
        written.filter(|(_, members)| members.statics.iter().any(|field| field.is_final)).collect();
    let mut known = Map::default();
    for class in
        written.iter().flat_map(|(_, members)| &members.mentions).filter_map(|name| base.class(*name))
    {
        class
            .declaration
            .constants
            .iter()
            .for_each(|(field, v)| known.insert_mut(qualified(class.name, *field), v.clone()));
    }
    for _ in 0..MOST_ROUNDS {
        let before = known.size();
        for (class, members) in &written {
            let mut visible = known.clone();
            for field in members.statics.iter().filter(|field| field.is_final) {
                let name = field.binder.name.name;
                if let Some(v) = field.value.as_ref().and_then(|e| flow::constant(e, &visible)) {
                    visible.insert_mut(name, v.clone());
                    known.insert_mut(qualified(*class, name), v);
                }
            }
        }
        if known.size() == before {
            break;
        }
    }
    known
}
