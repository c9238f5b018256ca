//! FJ on the machine. An object is a run of words in one array: its shape, and then where its fields are.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Fj;
use super::ast::{Form, OBJECT};
use super::program::Program;
use super::rules::Rule;
use crate::calculus::options::Options;
use crate::languages::substitution::{Node, Plan, Store, crowded};
use crate::syntax::{Diagnostic, Name};

type Address = u32;

/// Stands for a class and a number of arguments. Only an unchecked program has two for one class.
type Shape = u32;

/// The words that may be added between two collections, at least. They fit a processor's cache.
const LEAST_ROOM: usize = 1 << 15;

#[derive(Clone, Default)]
pub struct Objects {
    words: Vec<u32>,
    /// All stores of a machine share them.
    shapes: Rc<RefCell<Shapes>>,
    /// The objects and the fields that the last collection kept.
    kept: (usize, usize),
    full_at: usize,
}

#[derive(Default)]
struct Shapes {
    all: Vec<(Name, usize)>,
    known: FxHashMap<(Name, usize), Shape>,
}

/// Each remembers the last shape that passed, so that the class table is seldom needed.
pub enum Primitive {
    Field { name: Name, last: Cell<Option<(Shape, usize)>> },
    Cast { class: Name, last: Cell<Option<Shape>> },
}

impl Objects {
    fn shape(&self, class: Name, fields: usize) -> Shape {
        let Shapes { all, known } = &mut *self.shapes.borrow_mut();
        *known.entry((class, fields)).or_insert_with(|| {
            all.push((class, fields));
            all.len() as Shape - 1
        })
    }

    /// The class of an object, and how many fields it has.
    fn header(&self, object: Address) -> (Name, usize) {
        self.shapes.borrow().all[self.words[object as usize] as usize]
    }

    /// The words that `roots` reach, and how many objects they are. The new array is its own queue, as in Cheney's
    /// copying, so depth costs no stack.
    fn survivors(&self, roots: &mut [Address]) -> (Vec<u32>, usize) {
        let shapes = &self.shapes.borrow().all;
        // One more than each object's new address, or 0.
        let mut moved: Vec<Address> = vec![0; if roots.is_empty() { 0 } else { self.words.len() }];
        let mut copy = |old: Address, words: &mut Vec<u32>| {
            let old = old as usize;
            if moved[old] == 0 {
                moved[old] = words.len() as Address + 1;
                self.words[old..=old + shapes[self.words[old] as usize].1]
                    .iter()
                    .for_each(|w| words.push(*w));
            }
            moved[old] - 1
        };
        let (mut words, mut next, mut objects) = (Vec::new(), 0, 0);
        roots.iter_mut().for_each(|root| *root = copy(*root, &mut words));
        while let Some(shape) = words.get(next) {
            let end = next + 1 + shapes[*shape as usize].1;
            (next + 1..end).for_each(|field| words[field] = copy(words[field], &mut words));
            (next, objects) = (end, objects + 1);
        }
        (words, objects)
    }

    #[cold]
    fn index_of(&self, program: &Program, object: Address, field: Name) -> Option<usize> {
        let (class, fields) = self.header(object);
        program.class(class).filter(|class| class.fields.len() == fields)?.indices.get(&field).copied()
    }
}

impl Store<Fj> for Objects {
    type Word = Address;
    type Constructor = Shape;
    type Primitive = Primitive;

    fn at_rest() -> (Self, Address) {
        let mut objects = Self::default();
        let object = objects.build(&objects.shape(*OBJECT, 0), &[]);
        (objects, object)
    }

    fn plan(&self, e: &Node<Fj>) -> Plan<Fj, Self> {
        match &e.form {
            Form::Var(_) => Plan::Stuck,
            Form::Field(f) => Plan::Compute(Primitive::Field { name: f.name, last: Cell::default() }),
            Form::Invk(_) => Plan::Call(Rule::RInvk.name()),
            Form::New(c) => Plan::Build(self.shape(c.name, e.parts().len())),
            Form::Cast(c) => Plan::Compute(Primitive::Cast { class: c.name, last: Cell::default() }),
        }
    }

    #[inline(always)]
    fn build(&mut self, shape: &Shape, fields: &[Address]) -> Address {
        let object = self.words.len() as Address;
        self.words.push(*shape);
        fields.iter().for_each(|field| self.words.push(*field));
        object
    }

    #[inline(always)]
    fn compute(
        &self,
        program: &Program,
        primitive: &Primitive,
        operands: &[Address],
    ) -> Option<(&'static str, Address)> {
        let (object, shape) = (operands[0], self.dispatch(operands));
        match primitive {
            Primitive::Field { name, last } => {
                let index = match last.get() {
                    Some((seen, index)) if seen == shape => index,
                    _ => self.index_of(program, object, *name)?,
                };
                last.set(Some((shape, index)));
                Some((Rule::RField.name(), self.words[object as usize + 1 + index]))
            }
            Primitive::Cast { class, last } => {
                (last.get() == Some(shape) || program.is_subtype(self.header(object).0, *class)).then(|| {
                    last.set(Some(shape));
                    (Rule::RCast.name(), object)
                })
            }
        }
    }

    #[inline(always)]
    fn dispatch(&self, operands: &[Address]) -> Shape {
        self.words[operands[0] as usize]
    }

    fn form(&self, object: Address) -> Form {
        Form::New(self.header(object).0.into())
    }

    fn parts(&self, object: Address) -> &[Address] {
        &self.words[object as usize + 1..][..self.header(object).1]
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        self.words.len() >= self.full_at
    }

    fn collect(store: &mut Rc<Self>, roots: &mut [Address], options: &Options) {
        let (survivors, objects) = store.survivors(roots);
        // The old array, if nobody shares it: fresh memory costs a page fault for every few hundred objects.
        let mut words = Rc::get_mut(store).map(|own| std::mem::take(&mut own.words)).unwrap_or_default();
        words.clone_from(&survivors);
        // Room in proportion to the work done keeps the cost of a step constant, but it ends a little past the limit.
        let to_the_limit = options.objects().saturating_sub(objects).saturating_add(options.objects() / 8);
        let room = (3 * words.len()).max(LEAST_ROOM).min(to_the_limit) + 3 * roots.len() + 1;
        let (kept, full_at) = ((objects, words.len() - objects), words.len() + room);
        *store = Rc::new(Self { words, shapes: store.shapes.clone(), kept, full_at });
    }

    fn crowded(&self, options: &Options) -> Option<Diagnostic> {
        // An address has 32 bits, whatever the options say.
        crowded(self.kept, (options.objects(), options.fields().min(Address::MAX as usize / 16)))
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
    }
}
