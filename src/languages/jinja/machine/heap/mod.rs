//! The heap `h`, which all three engines use. Objects lie in one arena: a header word, then a word for each field.
#![deny(clippy::wildcard_enum_match_arm)]

mod bigs;
mod paged;
mod word;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::calculus::integer::Integer;
use crate::calculus::{self, Object, Part, Snapshot};
use crate::languages::jinja::ast::{Addr, Expr, SYSTEM_EXCEPTIONS, Term, Value};
use crate::languages::jinja::program::{Class, Program};
use crate::syntax::Name;
use bigs::Bigs;
use paged::{Paged, Pages};

pub use word::Word;

/// So that an offset fits in 32 bits, and an address in 31.
const MOST_WORDS: usize = i32::MAX as usize;

pub struct Heap {
    words: Paged<Word>,
    /// For each address, where its object starts.
    offsets: Paged<u32>,
    bigs: Bigs,
    layouts: Vec<Layout>,
    layout_ids: FxHashMap<Name, u32>,
    most_objects: usize,
    most_fields: usize,
    /// During a trial, the words below this offset are older than it. Otherwise zero.
    protected: usize,
    /// What those words were before the trial wrote them.
    journal: FxHashMap<usize, Word>,
    /// The words when someone last asked what had changed.
    seen: Option<Pages<Word>>,
}

/// A class that has objects, and the fields of a new one.
struct Layout {
    class: Rc<Class>,
    blank: Vec<Word>,
}

/// The `protected` and the `journal` from before a trial.
pub struct OuterTrial(usize, FxHashMap<usize, Word>);

pub struct HeapSnapshot {
    words: Pages<Word>,
    offsets: Pages<u32>,
    bigs: Bigs,
}

impl Heap {
    /// With the system exceptions preallocated.
    pub fn new(program: &Program) -> Self {
        let mut heap = Self {
            words: Paged::new(),
            offsets: Paged::new(),
            bigs: Bigs::default(),
            layouts: Vec::new(),
            layout_ids: FxHashMap::default(),
            most_objects: 0,
            most_fields: 0,
            protected: 0,
            journal: FxHashMap::default(),
            seen: None,
        };
        for class in SYSTEM_EXCEPTIONS.iter().filter_map(|name| program.class(Name::new(name))) {
            heap.allocate(program, class);
        }
        heap.set_limits(program);
        heap
    }

    pub fn set_limits(&mut self, program: &Program) {
        self.most_objects = program.options.objects().saturating_add(SYSTEM_EXCEPTIONS.len());
        self.most_fields = program.options.fields();
    }

    /// The number of objects, which is also the least free address.
    pub fn len(&self) -> usize {
        self.offsets.len()
    }

    #[inline]
    fn has_room(&self, fields: usize) -> bool {
        let words = self.words.len() + fields;
        self.len() < self.most_objects && words - self.len() <= self.most_fields && words < MOST_WORDS
    }

    /// `new-Addr h`.
    pub fn new_addr(&self, class: &Class) -> Option<Addr> {
        self.has_room(class.size).then(|| self.len())
    }

    /// `h(a ↦ (C, init-fields FDTs))`, at the least free address.
    pub fn allocate(&mut self, program: &Program, class: &Rc<Class>) {
        let layout = self.layout(program, class);
        self.push(layout);
    }

    pub fn class_of(&self, a: Addr) -> &Rc<Class> {
        self.class_at(self.offsets[a] as usize)
    }

    pub fn field(&self, a: Addr, index: usize) -> Value {
        self.unpack(self.word_at(self.offsets[a] as usize, index))
    }

    pub fn set_field(&mut self, a: Addr, index: usize, v: &Value) {
        let (at, word) = (self.offsets[a] as usize + 1 + index, self.pack(v));
        if at < self.protected {
            self.journal.entry(at).or_insert(self.words[at]);
        }
        self.words.set(at, word);
    }

    /// The addresses of the objects that the program made.
    pub fn addresses(&self) -> std::ops::Range<Addr> {
        SYSTEM_EXCEPTIONS.len()..self.len()
    }

    pub fn object(&self, program: &Program, a: Addr) -> Option<Object<Term>> {
        let class = (a < self.len()).then(|| self.class_of(a))?;
        let declared = program.has_fields(class);
        let hidden =
            declared.iter().filter(|f| class.fields.get(&f.name).is_some_and(|seen| seen.index != f.index));
        let hidden: Vec<Name> = hidden.map(|field| field.name).collect();
        let fields = declared.iter().map(|field| calculus::Field {
            name: field.name,
            owner: field.owner,
            ambiguous: hidden.contains(&field.name),
            value: Expr::val(self.field(a, field.index)),
        });
        Some(Object { class: class.name, fields: fields.collect() })
    }

    pub fn touched(&mut self, program: &Program, most: usize) -> Vec<Part> {
        let now = self.words.snapshot();
        let Some(old) = self.seen.replace(now.clone()) else { return Vec::new() };
        let starting_before = |word: usize| self.offsets.partition_point(|offset| (*offset as usize) < word);
        let field = |word: usize| {
            let a = starting_before(word).checked_sub(1)?;
            let field = *program.has_fields(self.class_of(a)).get(word - self.offsets[a] as usize - 1)?;
            Some((a, Some((field.name, field.owner))))
        };
        let new = (starting_before(old.len())..self.len()).rev().take(most).map(|a| (a, None));
        old.differences(&now).take(most).filter_map(field).chain(new).collect()
    }

    // Values as words.

    pub fn pack(&mut self, v: &Value) -> Word {
        match v {
            Value::Addr(a) => Word::object(self.offsets[*a] as usize),
            Value::Intg(n) => Self::immediate(v).unwrap_or_else(|| self.bigs.add(n)),
            Value::Unit | Value::Null | Value::Bool(_) => Self::immediate(v).unwrap_or(Word::UNSET),
        }
    }

    /// The word for a value that is the same word in every heap.
    pub fn immediate(v: &Value) -> Option<Word> {
        match v {
            Value::Unit => Some(Word::UNIT),
            Value::Null => Some(Word::NULL),
            Value::Bool(b) => Some(Word::truth(*b)),
            Value::Intg(Integer::Small(n)) => Word::small(*n),
            Value::Intg(Integer::Big(_)) | Value::Addr(_) => None,
        }
    }

    pub fn unpack(&self, word: Word) -> Value {
        if let Some(n) = word.as_small() {
            Value::Intg(Integer::Small(n))
        } else if let Some(offset) = word.as_object() {
            Value::Addr(self.words[offset].address())
        } else if let Some(index) = word.as_big() {
            Value::Intg(self.bigs.get(index).clone())
        } else {
            match word {
                Word::NULL => Value::Null,
                Word::TRUE | Word::FALSE => Value::Bool(word == Word::TRUE),
                _ => Value::Unit,
            }
        }
    }

    /// Frees the large integers that neither the heap nor `roots` hold, now and then. A trial frees none.
    pub fn collect(&mut self, roots: &[Word]) {
        if self.protected == 0 {
            self.bigs.collect(&[&self.words, roots]);
        }
    }

    /// What the integers take that do not fit in a word.
    pub fn integer_bytes(&self) -> usize {
        if self.protected == 0 { self.bigs.live_bytes() } else { self.bigs.bytes() }
    }

    // Objects by their offsets, for the machine.

    pub fn layout(&mut self, program: &Program, class: &Rc<Class>) -> u32 {
        *self.layout_ids.entry(class.name).or_insert_with(|| {
            let defaults = program.has_fields(class).into_iter().map(|field| Value::default_of(field.ty));
            self.layouts.push(Layout {
                class: class.clone(),
                blank: defaults.filter_map(|v| Self::immediate(&v)).collect(),
            });
            self.layouts.len() as u32 - 1
        })
    }

    #[inline]
    fn push(&mut self, layout: u32) -> Word {
        let offset = self.words.len();
        self.words.push(Word::header(self.len(), layout));
        self.layouts[layout as usize].blank.iter().for_each(|word| self.words.push(*word));
        self.offsets.push(offset as u32);
        Word::object(offset)
    }

    #[inline]
    pub fn try_new(&mut self, layout: u32) -> Option<Word> {
        self.has_room(self.layouts[layout as usize].blank.len()).then(|| self.push(layout))
    }

    #[inline]
    pub fn layout_at(&self, offset: usize) -> u32 {
        self.words[offset].layout()
    }

    pub fn class_at(&self, offset: usize) -> &Rc<Class> {
        &self.layouts[self.layout_at(offset) as usize].class
    }

    #[inline]
    pub fn word_at(&self, offset: usize, index: usize) -> Word {
        self.words[offset + 1 + index]
    }

    /// Gives up where a trial would have to note the old word.
    #[inline]
    pub fn try_set(&mut self, offset: usize, index: usize, word: Word) -> Option<()> {
        (offset >= self.protected).then(|| self.words.set(offset + 1 + index, word))
    }

    // Going back.

    /// Starts a trial, which `undo_trial` takes back at a cost in proportion to what it did. Trials nest.
    pub fn begin_trial(&mut self) -> OuterTrial {
        OuterTrial(
            std::mem::replace(&mut self.protected, self.words.len()),
            std::mem::take(&mut self.journal),
        )
    }

    /// Whether a field of an object from before the trial has another value now.
    pub fn trial_has_written(&self) -> bool {
        self.journal.iter().any(|(at, old)| self.unpack(self.words[*at]) != self.unpack(*old))
    }

    pub fn undo_trial(&mut self, OuterTrial(protected, journal): OuterTrial) {
        self.journal.drain().for_each(|(at, word)| self.words.set(at, word));
        let objects = self.words.get(self.protected).map_or(self.len(), |first| first.address());
        self.offsets.truncate(objects);
        self.words.truncate(self.protected);
        (self.protected, self.journal) = (protected, journal);
    }

    pub fn snapshot(&mut self) -> HeapSnapshot {
        HeapSnapshot {
            words: self.words.snapshot(),
            offsets: self.offsets.snapshot(),
            bigs: self.bigs.clone(),
        }
    }

    pub fn restore(&mut self, snapshot: &HeapSnapshot) {
        self.words.restore(&snapshot.words);
        self.offsets.restore(&snapshot.offsets);
        self.bigs = snapshot.bigs.clone();
    }
}

impl Snapshot for HeapSnapshot {
    fn size(&self) -> usize {
        self.words.size() + self.offsets.size() + self.bigs.bytes()
    }

    fn share(&self) -> usize {
        self.words.share() + self.offsets.share() + self.bigs.bytes()
    }
}
