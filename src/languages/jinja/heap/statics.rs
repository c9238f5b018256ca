//! The cells of the static fields. Each is made when it is first needed, and keeps its index from then on.

use rustc_hash::FxHashMap;

use super::{Heap, Word};
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::program::Field;
use crate::syntax::Name;

#[derive(Clone, Default)]
pub struct Statics {
    pub words: Vec<Word>,
    /// What each starts as.
    pub(super) blank: Vec<Word>,
    cells: FxHashMap<(Name, Name), u32>,
}

impl Statics {
    pub fn cell(&mut self, field: &Field) -> u32 {
        *self.cells.entry((field.name, field.owner)).or_insert_with(|| {
            let blank = Heap::immediate(&Value::default_of(field.ty)).unwrap_or(Word::NULL);
            self.blank.push(blank);
            self.words.push(blank);
            self.words.len() as u32 - 1
        })
    }

    /// The cells that were made since `words` were kept are blank again.
    pub fn restore(&mut self, words: &[Word]) {
        self.words.clear();
        self.words.extend(words.iter().chain(&self.blank[words.len()..]));
    }
}

impl Heap {
    pub fn static_value(&self, field: &Field) -> Value {
        let cell = self.statics.cells.get(&(field.name, field.owner));
        cell.map_or(Value::default_of(field.ty), |cell| self.unpack(self.statics.words[*cell as usize]))
    }

    pub fn set_static(&mut self, field: &Field, v: &Value) {
        let (cell, word) = (self.statics.cell(field), self.pack(v));
        self.statics.words[cell as usize] = word;
    }
}
