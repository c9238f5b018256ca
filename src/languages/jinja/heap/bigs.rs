//! The strings, and the numbers that do not fit in a word. Unlike objects they are collected, which no program can observe.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Word;
use crate::languages::jinja::ast::Value;

/// What an entry costs apart from its digits or letters.
const OVERHEAD: usize = 80;

#[derive(Clone, Default)]
pub struct Bigs {
    table: Vec<Value>,
    free: Vec<usize>,
    /// The bytes that survived the last collection, and those added since.
    live: usize,
    added: usize,
}

impl Bigs {
    pub fn add(&mut self, v: &Value) -> Word {
        self.added += v.bytes() + OVERHEAD;
        let index = self.free.pop().unwrap_or_else(|| {
            self.table.push(Value::Unit);
            self.table.len() - 1
        });
        self.table[index] = v.clone();
        Word::big(index)
    }

    pub fn get(&self, index: usize) -> &Value {
        &self.table[index]
    }

    pub fn live_bytes(&self) -> usize {
        self.live
    }

    pub fn bytes(&self) -> usize {
        self.live + self.added
    }

    /// Frees what no word of `roots` names, once enough was added to pay for reading them all.
    #[inline]
    pub fn collect(&mut self, roots: &[&[Word]]) {
        let scanned: usize = roots.iter().map(|words| size_of_val(*words)).sum();
        if self.added >= (1 << 20) + scanned.max(self.live / 2) {
            self.mark_and_sweep(roots);
        }
    }

    #[cold]
    fn mark_and_sweep(&mut self, roots: &[&[Word]]) {
        let mut marked = vec![false; self.table.len()];
        for index in roots.iter().copied().flatten().filter_map(|word| word.as_big()) {
            // A dead slot of the stack may still name an entry that is long gone.
            marked.get_mut(index).into_iter().for_each(|mark| *mark = true);
        }
        self.free = (0..self.table.len()).filter(|index| !marked[*index]).collect();
        self.free.iter().for_each(|index| self.table[*index] = Value::Unit);
        // Many entries may share one string.
        let mut counted = FxHashSet::default();
        let own = self
            .table
            .iter()
            .filter(|v| !matches!(v, Value::Str(chars) if !counted.insert(Rc::as_ptr(chars))));
        self.live = own.map(Value::bytes).sum::<usize>() + (self.table.len() - self.free.len()) * OVERHEAD;
        self.added = 0;
    }
}
