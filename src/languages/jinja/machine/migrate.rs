//! Carrying the heap and the variables over to a changed program, so that they conform to it.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::Machine;
use crate::languages::jinja::ast::{Binder, OBJECT, Value};
use crate::languages::jinja::extensions::startup;
use crate::languages::jinja::heap::Heap;
use crate::languages::jinja::program::{Class, Field, Program};
use crate::languages::jinja::runtime_typing::conforms;
use crate::syntax::{Name, count};
use crate::text::Text;

/// What becomes of the objects of one class.
struct Plan {
    class: Rc<Class>,
    old_fields: Vec<Field>,
    /// Each new field, and the index of the old one whose value it may keep.
    fields: Vec<(Field, Option<usize>)>,
}

/// The state under the new program, and a line for each kind of loss.
pub struct Migrated {
    pub heap: Heap,
    pub variables: Vec<(Rc<Binder>, Option<Value>)>,
    pub losses: Vec<Text>,
}

impl Machine {
    pub(super) fn migrate(&self, program: &Program, replaced: &[Name]) -> Migrated {
        let mut plans = BTreeMap::<Name, Plan>::new();
        let mut losses = BTreeMap::<String, usize>::new();
        let mut heap = Heap::new(program);
        heap.notes.world = self.heap.notes.world.clone();
        // Addresses stay as they are, and every object has its new class before any value is tested against it.
        for a in self.heap.addresses() {
            if let Some((element, length)) = self.heap.array(a) {
                heap.allocate_array(program, element.renamed(&|class| self.heir(program, class)), length);
                continue;
            }
            let old = self.heap.class_of(a);
            if !plans.contains_key(&old.name) {
                plans.extend(self.plan(program, old).map(|plan| (old.name, plan)));
            }
            plans.get(&old.name).into_iter().for_each(|plan| heap.allocate(program, &plan.class));
        }
        for a in self.heap.addresses() {
            if let Some((element, length)) = heap.array(a) {
                let cells = (0..length).map(|index| (index, self.heap.cell(a, index)));
                let lost = cells
                    .filter(|(index, v)| {
                        conforms(program, &heap, v, element).then(|| heap.set_cell(a, *index, v)).is_none()
                    })
                    .count();
                let old = self.heap.type_at(a);
                let retyped = (heap.type_at(a) != old)
                    .then(|| format!("the type {old} is gone: now of type {element}[]"));
                let emptied = (lost > 0)
                    .then(|| format!("lost the cells of {element}[] that are no {element}: now null"));
                retyped.into_iter().chain(emptied).for_each(|what| *losses.entry(what).or_default() += 1);
                continue;
            }
            let old = self.heap.class_of(a).name;
            let Some(plan) = plans.get(&old) else { continue };
            let mut lose = |what: String| *losses.entry(what).or_default() += 1;
            if plan.class.name != old {
                lose(format!("the class {old} is gone: now of class {}", plan.class.name));
            }
            for field in plan
                .old_fields
                .iter()
                .filter(|old| plan.fields.iter().all(|(_, from)| *from != Some(old.index)))
            {
                lose(format!("lost the field {old}.{}", field.name));
            }
            for (field, from) in &plan.fields {
                match from.map(|index| self.heap.field(a, index)) {
                    Some(v) if conforms(program, &heap, &v, field.ty) => heap.set_field(a, field.index, &v),
                    Some(_) => lose(format!(
                        "lost the value of {old}.{}, which is no {}: now {}",
                        field.name,
                        field.ty,
                        Value::default_of(field.ty)
                    )),
                    None => {}
                }
            }
        }
        let mut losses: Vec<Text> =
            losses.into_iter().map(|(what, n)| format!("{what}, in {}", count(n, "object")).into()).collect();

        for old in self.program.statics() {
            let new = program
                .class(old.owner)
                .and_then(|class| class.statics.get(&old.name))
                .filter(|new| new.owner == old.owner);
            let (v, title) = (self.heap.static_value(&old), format!("{}.{}", old.owner, old.name));
            let starts_again = replaced.contains(&old.owner) && startup::has_startup(program, old.owner);
            match new {
                _ if v == Value::default_of(old.ty) => {}
                _ if starts_again && old.name == *startup::STARTED => {
                    losses.push(format!("the static fields of {} start afresh", old.owner).into())
                }
                _ if starts_again => {}
                Some(new) if conforms(program, &heap, &v, new.ty) => heap.set_static(new, &v),
                Some(new) => losses.push(
                    format!(
                        "lost the value of {title}, which is no {}: now {}",
                        new.ty,
                        Value::default_of(new.ty)
                    )
                    .into(),
                ),
                None => losses.push(format!("lost the static field {title}").into()),
            }
        }
        let mut variables = Vec::new();
        for variable in self.all_parked().chain(self.globals()) {
            let (name, ty) = (variable.binder.name.name, variable.binder.ty);
            match variable.value {
                _ if !program.is_type(ty) => {
                    losses.push(format!("lost the variable {name}, whose class {ty} is gone").into())
                }
                Some(v) if !conforms(program, &heap, &v, ty) => {
                    losses.push(
                        format!("lost the value of {name}, as {v} is no {ty}: now {}", Value::default_of(ty))
                            .into(),
                    );
                    variables.push((variable.binder.clone(), Some(Value::default_of(ty))));
                }
                value => variables.push((variable.binder.clone(), value)),
            }
        }
        Migrated { heap, variables, losses }
    }

    /// The nearest superclass of `old` that is still there.
    fn heir(&self, program: &Program, old: Name) -> Name {
        let ancestry = self.program.class(old).into_iter().flat_map(|old| self.program.ancestry(old));
        ancestry.map(|class| class.name).find(|class| program.class(*class).is_some()).unwrap_or(*OBJECT)
    }

    /// Nothing is ever collected, so an object whose class is gone becomes one of its nearest superclass that is not.
    fn plan(&self, program: &Program, old: &Class) -> Option<Plan> {
        let class = program.class(self.heir(program, old.name))?.clone();
        let (old_fields, new_fields) = (self.program.has_fields(old), program.has_fields(&class));
        let same = |a: &Field, b: &Field| (a.name, a.owner) == (b.name, b.owner);
        // A field that only moved up or down the hierarchy keeps its value too.
        let moved = |old: &&Field, new: &Field| {
            old.name == new.name && !new_fields.iter().any(|other| same(other, old))
        };
        let from = |new: &Field| {
            old_fields
                .iter()
                .find(|old| same(old, new))
                .or_else(|| old_fields.iter().rfind(|old| moved(old, new)))
        };
        let fields = new_fields.iter().map(|new| (*new, from(new).map(|old| old.index))).collect();
        Some(Plan { class, old_fields, fields })
    }
}
