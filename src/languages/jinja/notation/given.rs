//! A state that was written down: from labels to addresses, and from values to the types of its variables.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::calculus::Recorder;
use crate::calculus::{WrittenObject, WrittenState};
use crate::languages::jinja::ast::{Addr, Binder, Kind, SYSTEM_EXCEPTIONS, Sugar, Term, Type, Value};
use crate::languages::jinja::explain::type_errors::unknown_class;
use crate::languages::jinja::heap::Heap;
use crate::languages::jinja::program::{Field, Program};
use crate::languages::jinja::runtime_typing::{RuntimeChecker, conforms};
use crate::languages::jinja::small_step::Locals;
use crate::languages::jinja::typing::{Checker, Environment, type_of};
use crate::syntax::{Diagnostic, Name, Named, deep};

/// A state that conforms, with its objects from the address `first` on.
#[derive(Clone)]
pub struct Given {
    pub first: Addr,
    /// Each with its type, and its cells or its fields in the order of their layout.
    objects: Vec<(Type, Vec<Value>)>,
    statics: Vec<(Field, Value)>,
    store: Vec<(Name, Value)>,
    addresses: FxHashMap<usize, Addr>,
}

/// `e` with `address` of each address in it. Fails with one that has none.
pub fn renamed(e: &Term, address: &dyn Fn(usize) -> Option<Addr>) -> Result<Term, Term> {
    if let Some(Value::Addr(label)) = e.value().filter(|_| e.sugar != Some(Sugar::SystemException)) {
        return address(*label).map(|a| e.rebuilt(Kind::Val(Value::Addr(a)))).ok_or_else(|| e.clone());
    }
    let parts = e.children().map(|part| deep(|| renamed(part, address))).collect::<Result<Vec<_>, _>>()?;
    Ok(e.map_children(|index, _| parts[index].clone()))
}

impl Given {
    /// Fails with the part of conformance that does not hold.
    pub fn new(program: &Program, state: &WrittenState<Term>) -> Result<Self, Diagnostic> {
        let first = SYSTEM_EXCEPTIONS.len();
        let mut given = Self {
            first,
            objects: Vec::new(),
            statics: Vec::new(),
            store: Vec::new(),
            addresses: FxHashMap::default(),
        };
        for (object, a) in state.heap.iter().zip(first..) {
            let Some(&Value::Addr(label)) = object.label.value() else { continue };
            if given.addresses.insert(label, a).is_some() {
                let error = Diagnostic::error(
                    "ConfHeap",
                    format!("the heap has two objects at `{}`", object.label.span.text()),
                );
                return Err(error.at(&object.label.span).help("give each a label of its own"));
            }
            let ty = Type::named(object.class.as_str(), |class| class);
            if !ty.is_reference() || ty == Type::NT || !program.is_type(ty) {
                return Err(unknown_class(
                    "ConfObject",
                    program,
                    ty.base().unwrap_or(object.class),
                    &object.label.span,
                ));
            }
            given.objects.push((
                ty,
                ty.element()
                    .into_iter()
                    .flat_map(|element| vec![Value::default_of(element); object.fields.len()])
                    .collect(),
            ));
        }

        let blank = given.heap(program);
        for (index, object) in state.heap.iter().enumerate() {
            if let Some(element) = given.objects[index].0.element() {
                given.objects[index].1 = given.cells(program, &blank, object, element)?;
                continue;
            }
            let (c, label) = (object.class, &object.label.span);
            let error = |message: String| {
                Diagnostic::error("ConfObject", format!("the object at `{}` {message}", label.text()))
            };
            let mut values = FxHashMap::default();
            for (f, owner, written) in &object.fields {
                let field = owner
                    .map_or_else(|| program.sees_field(c, *f), |owner| program.has_field(c, *f, owner))
                    .ok_or_else(|| {
                        error(format!(
                            "has a value for `({f}, {})`, which its class {c} does not have",
                            owner.unwrap_or(c)
                        ))
                        .at(&written.span)
                        .help(format!("`:ask {c} has-fields` lists its fields"))
                    })?;
                let holder =
                    format!("the field `({f}, {})` of the object at `{}`", field.owner, label.text());
                values.insert(field.index, given.fitting(program, &blank, (holder, field.ty), written)?);
            }
            let fields = program.class(c).map(|class| program.has_fields(class)).unwrap_or_default();
            let value = |field: &Field| {
                values.remove(&field.index).ok_or_else(|| {
                    let key = format!("({}, {})", field.name, field.owner);
                    error(format!("has no value for `{key}`"))
                        .at(label)
                        .premise(format!(
                            "fs {key} = ⌊v⌋, since P ⊢ {c} has {}:{} in {}",
                            field.name, field.ty, field.owner
                        ))
                        .help(format!("add `{key} ↦ {}`", Value::default_of(field.ty)))
                })
            };
            given.objects[index].1 = fields.iter().map(value).collect::<Result<_, _>>()?;
        }
        for (f, owner, written) in state.statics.iter().flatten() {
            let field = program
                .statics()
                .into_iter()
                .find(|field| field.name == *f && owner.is_none_or(|owner| owner == field.owner));
            let field = field.ok_or_else(|| {
                Diagnostic::error("ConfState", format!("there is no such static field as `{f}`"))
                    .at(&written.span)
                    .help("write `(F, C) ↦ v`, with the class that declares it")
            })?;
            let v = given.fitting(program, &blank, (format!("the static field `{f}`"), field.ty), written)?;
            given.statics.push((field, v));
        }
        for (name, written) in &state.store {
            let v = given.value(written)?;
            given.store.retain(|(other, _)| other != name);
            given.store.push((*name, v));
        }
        Ok(given)
    }

    /// Those of an array are numbered from 0.
    fn cells(
        &self,
        program: &Program,
        heap: &Heap,
        array: &WrittenObject<Term>,
        element: Type,
    ) -> Result<Vec<Value>, Diagnostic> {
        let cell = |(index, (name, _, written)): (usize, &(Name, _, Term))| match name.as_str().parse()
            == Ok(index)
        {
            true => self.fitting(
                program,
                heap,
                (format!("the cell {index} of the array at `{}`", array.label.span.text()), element),
                written,
            ),
            false => Err(Diagnostic::error("ConfObject", format!("expected the cell {index} here"))
                .at(&written.span)
                .help("write `[0 ↦ v, 1 ↦ v, …]`, in order")),
        };
        array.fields.iter().enumerate().map(cell).collect()
    }

    /// `P,h ⊢ v :≤ T`, for the value that `holder` is to have.
    fn fitting(
        &self,
        program: &Program,
        heap: &Heap,
        (holder, ty): (String, Type),
        written: &Term,
    ) -> Result<Value, Diagnostic> {
        let v = self.value(written)?;
        let found = type_of(program, Some(heap), &v).unwrap_or(Type::Nothing);
        let error = || {
            Diagnostic::error(
                "ConfValue",
                format!("{holder} holds a value of type {found}, which is no {ty}"),
            )
            .at(&written.span)
        };
        conforms(program, heap, &v, ty).then_some(v).ok_or_else(|| {
            error().premise(format!("P,h ⊢ v :≤ {ty}")).help(format!("give it a value of type {ty}"))
        })
    }

    /// Only the system exceptions need no label.
    pub fn address(&self, label: usize) -> Option<Addr> {
        self.addresses.get(&label).copied().or((label < SYSTEM_EXCEPTIONS.len()).then_some(label))
    }

    pub fn term(&self, written: &Term) -> Result<Term, Diagnostic> {
        renamed(written, &|label| self.address(label)).map_err(|dangling| {
            Diagnostic::error("ConfValue", format!("the heap has no object at `{}`", dangling.span.text()))
                .at(&dangling.span)
                .premise("typeof_h v = ⌊T′⌋")
                .help("add the object to the heap, or write `null`")
        })
    }

    fn value(&self, written: &Term) -> Result<Value, Diagnostic> {
        Ok(self.term(written)?.value().cloned().unwrap_or(Value::Unit))
    }

    /// The same state, and a term of it, behind a heap that ends at `first`.
    pub fn moved(&self, e: &Term, first: Addr) -> (Self, Term) {
        let (mut moved, address) =
            (
                Self { first, ..self.clone() },
                |a: Addr| if a < self.first { a } else { a - self.first + first },
            );
        moved.addresses.values_mut().for_each(|a| *a = address(*a));
        for v in moved
            .objects
            .iter_mut()
            .flat_map(|(_, values)| values)
            .chain(moved.store.iter_mut().map(|(_, v)| v))
            .chain(moved.statics.iter_mut().map(|(_, v)| v))
        {
            if let Value::Addr(a) = v {
                *a = address(*a);
            }
        }
        (moved, renamed(e, &|a| Some(address(a))).unwrap_or_else(|_| e.clone()))
    }

    /// A heap with only its objects, for one that has not been moved.
    pub fn heap(&self, program: &Program) -> Heap {
        let mut heap = Heap::new(program);
        self.install(program, &mut heap);
        heap
    }

    /// Adds its objects to a heap that ends at `first`.
    pub fn install(&self, program: &Program, heap: &mut Heap) {
        self.objects.iter().for_each(|(ty, values)| heap.allocate_like(program, *ty, values.len()));
        for ((ty, values), a) in self.objects.iter().zip(self.first..) {
            let set = if ty.element().is_some() { Heap::set_cell } else { Heap::set_field };
            values.iter().enumerate().for_each(|(index, v)| set(heap, a, index, v));
        }
        self.statics.iter().for_each(|(field, v)| heap.set_static(field, v));
    }

    pub fn locals(&self) -> Locals {
        self.store.iter().cloned().collect()
    }

    /// Those of the store, and those that `e` assigns. Each has the least type that all its values fit.
    pub fn variables(&self, program: &Program, heap: &Heap, e: &Term) -> Vec<Rc<Binder>> {
        const MOST_ROUNDS: usize = 8;
        let typed = |(name, v): &(Name, Value)| Some((*name, type_of(program, Some(heap), v)?));
        let mut types: Vec<(Name, Type)> = self.store.iter().filter_map(typed).collect();
        for _ in 0..MOST_ROUNDS {
            let (before, mut checker) = (types.clone(), Checker::with_addresses(program, heap));
            let mut waiting =
                vec![(e, types.iter().copied().collect::<Environment>(), rpds::List::<Name>::new())];
            while let Some((e, env, bound)) = waiting.pop() {
                if let Kind::LAss(variable, value) = &e.kind
                    && !bound.iter().any(|name| *name == variable.name)
                {
                    let mut runtime =
                        RuntimeChecker { program, heap, recorder: &mut Recorder::default(), joins: true };
                    let ty = runtime.check(&env, &checker.check(&env, value).0).unwrap_or(Type::Nothing);
                    match types.iter_mut().find(|(name, _)| *name == variable.name) {
                        Some((_, known)) => *known = program.join(*known, ty).unwrap_or(*known),
                        None => types.push((variable.name, ty)),
                    }
                }
                let last = e.children().count().saturating_sub(1);
                waiting.extend(e.children().enumerate().map(|(index, part)| {
                    match e.binder().filter(|_| index == last) {
                        Some(v) => (part, env.insert(v.name.name, v.ty), bound.push_front(v.name.name)),
                        None => (part, env.clone(), bound.clone()),
                    }
                }));
            }
            if types == before {
                break;
            }
        }
        types
            .into_iter()
            .map(|(name, ty)| {
                Rc::new(Binder { name: Named { name, span: e.span.clone() }, ty, ty_span: e.span.clone() })
            })
            .collect()
    }
}
