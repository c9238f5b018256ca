//! Arrays in the heap.

use super::{Heap, Layout, Word};
use crate::calculus::Field;
use crate::languages::jinja::ast::{Addr, Expr, OBJECT, Term, Type, Value};
use crate::languages::jinja::program::Program;
use crate::syntax::Name;

impl Heap {
    /// `new-Addr h`, if there is room for so many cells.
    pub fn new_array_addr(&self, length: usize) -> Option<Addr> {
        self.has_room(length.saturating_add(1)).then(|| self.len())
    }

    pub fn allocate_array(&mut self, program: &Program, element: Type, length: usize) {
        if let Some(layout) = self.array_layout(program, element) {
            self.push_array(layout, length);
        }
    }

    pub fn clone_array(&mut self, a: Addr) {
        let offset = self.offsets[a] as usize;
        let words = self.words[offset + 1..][..=self.word_at(offset, 0).index()].to_vec();
        let header = Word::header(self.len(), self.layout_at(offset));
        self.offsets.push(self.words.len() as u32);
        self.words.extend([header].into_iter().chain(words));
    }

    /// An object of this class, or an array of this type and `length`.
    pub fn allocate_like(&mut self, program: &Program, ty: Type, length: usize) {
        match ty.element() {
            Some(element) => self.allocate_array(program, element, length),
            None => ty
                .class()
                .and_then(|class| program.class(class))
                .into_iter()
                .for_each(|class| self.allocate(program, class)),
        }
    }

    /// The type of its elements and its length, if it is an array.
    pub fn array(&self, a: Addr) -> Option<(Type, usize)> {
        Some((self.type_at(a).element()?, self.word_at(self.offsets[a] as usize, 0).index()))
    }

    /// The bytes of a long value, or of the array that it points to.
    pub fn size_of(&self, v: &Value) -> usize {
        let cells = if let Value::Addr(a) = v { self.array(*a).map_or(0, |(_, length)| length) } else { 0 };
        v.bytes() + cells * size_of::<Word>()
    }

    pub fn cell(&self, a: Addr, index: usize) -> Value {
        self.field(a, 1 + index)
    }

    pub fn set_cell(&mut self, a: Addr, index: usize, v: &Value) {
        self.set_field(a, 1 + index, v);
    }

    pub(super) fn cell_as_field(&self, owner: Name, a: Addr, index: usize) -> Field<Term> {
        Field {
            name: Name::new(itoa::Buffer::new().format(index)),
            owner,
            ambiguous: false,
            value: Expr::val(self.cell(a, index)),
        }
    }

    // Arrays by their offsets, for the machine.

    pub fn array_layout(&mut self, program: &Program, element: Type) -> Option<u32> {
        let (ty, class) = (element.array(), program.class(*OBJECT)?);
        Some(*self.layout_ids.entry(ty).or_insert_with(|| {
            self.layouts.push(Layout {
                ty,
                class: class.clone(),
                blank: Self::immediate(&Value::default_of(element)).into_iter().collect(),
            });
            self.layouts.len() as u32 - 1
        }))
    }

    fn push_array(&mut self, layout: u32, length: usize) -> Word {
        let offset = self.words.len();
        self.words.push(Word::header(self.len(), layout));
        self.words.extend(Word::small(length as i64).into_iter());
        self.words.extend(std::iter::repeat_n(self.layouts[layout as usize].blank[0], length));
        self.offsets.push(offset as u32);
        Word::object(offset)
    }

    /// Leaves a long one to a single step, which counts for what it costs.
    pub fn try_new_array(&mut self, layout: u32, length: Word) -> Option<Word> {
        (length.index() < 1000 && self.has_room(length.index() + 1))
            .then(|| self.push_array(layout, length.index()))
    }

    #[inline]
    pub fn try_cell(&self, offset: usize, index: Word) -> Option<Word> {
        self.try_word(offset, 1 + index.index_below(self.try_word(offset, 0)?)?)
    }

    /// Gives up on an object or a string: in a checked program, only those can be the wrong thing for an array.
    #[inline(always)]
    pub fn try_set_cell(&mut self, offset: usize, index: Word, word: Word) -> Option<()> {
        (!word.is_reference()).then(|| self.try_write_cell(offset, index, word))?
    }

    /// For an object that the array takes.
    pub fn try_store(&mut self, offset: usize, index: Word, object: Word) -> Option<()> {
        self.takes(offset, object.as_object()?).then(|| self.try_write_cell(offset, index, object))?
    }

    /// For a `word` that fits.
    #[inline(always)]
    pub fn try_write_cell(&mut self, offset: usize, index: Word, word: Word) -> Option<()> {
        self.try_set(offset, 1 + index.index_below(self.try_word(offset, 0)?)?, word)
    }

    fn takes(&self, array: usize, object: usize) -> bool {
        let [ty, own] = [array, object].map(|offset| self.type_at_offset(offset));
        ty.element().is_some_and(|element| {
            element == own || element.class().is_some_and(|class| self.is_instance(object, class))
        })
    }
}
