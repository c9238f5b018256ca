//! The heap `h`, which all three engines use. Objects lie in one arena: a header word, then a word for each field.
//! An array has its length there, and then its cells. The static fields and the output are kept here too.
#![deny(clippy::wildcard_enum_match_arm)]

mod arrays;
mod bigs;
mod notes;
mod paged;
mod statics;
mod word;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::calculus::integer::Integer;
use crate::calculus::{self, Object, Part, Snapshot};
use crate::languages::jinja::ast::{Addr, Expr, SYSTEM_EXCEPTIONS, Term, Type, Value};
use crate::languages::jinja::program::{Class, Program};
use crate::syntax::Name;
use bigs::Bigs;
use paged::{Paged, Pages};

pub use notes::Notes;
use statics::Statics;
pub use word::{Divisor, Word};

/// So that an offset fits in 32 bits, and an address in 31.
const MOST_WORDS: usize = i32::MAX as usize;

#[derive(Clone)]
pub struct Heap {
    words: Paged<Word>,
    /// For each address, where its object starts.
    offsets: Paged<u32>,
    bigs: Bigs,
    pub statics: Statics,
    output: Paged<u8>,
    pub notes: Notes,
    layouts: Vec<Layout>,
    layout_ids: FxHashMap<Type, u32>,
    most_objects: usize,
    most_fields: usize,
    /// During a trial, the words below this offset are older than it. Otherwise zero.
    protected: usize,
    /// What those words were before the trial wrote them.
    journal: FxHashMap<usize, Word>,
    /// What the present trial found outside the arena.
    before: Outside,
    /// The words when someone last asked what had changed.
    seen: Option<Pages<Word>>,
}

/// A type that has objects, and the fields of a new one.
#[derive(Clone)]
struct Layout {
    ty: Type,
    /// For an array, `Object`.
    class: Rc<Class>,
    blank: Vec<Word>,
}

/// What a trial has to put back.
pub struct OuterTrial {
    protected: usize,
    journal: FxHashMap<usize, Word>,
    before: Outside,
}

#[derive(Clone, Default)]
struct Outside {
    statics: Vec<Word>,
    /// The length of the output.
    printed: usize,
    notes: Notes,
}

pub struct HeapSnapshot {
    words: Pages<Word>,
    offsets: Pages<u32>,
    bigs: Bigs,
    statics: Vec<Word>,
    output: Pages<u8>,
    notes: Notes,
}

impl Heap {
    /// With the system exceptions preallocated.
    pub fn new(program: &Program) -> Self {
        let mut heap = Self {
            words: Paged::new(),
            offsets: Paged::new(),
            bigs: Bigs::default(),
            statics: Statics::default(),
            output: Paged::new(),
            notes: Notes::default(),
            before: Outside::default(),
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

    pub fn words(&self) -> usize {
        self.words.len()
    }

    #[inline]
    fn has_room(&self, fields: usize) -> bool {
        let words = self.words.len().saturating_add(fields);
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

    pub fn type_at(&self, a: Addr) -> Type {
        self.type_at_offset(self.offsets[a] as usize)
    }

    pub fn type_at_offset(&self, offset: usize) -> Type {
        self.layouts[self.layout_at(offset) as usize].ty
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

    pub fn output(&self) -> &[u8] {
        &self.output
    }

    pub fn print(&mut self, text: &str) {
        self.output.extend(text.bytes());
    }

    /// Prints what is meant for standard error.
    pub fn complain(&mut self, text: &str) {
        self.notes.add_error(self.output.len()..self.output.len() + text.len());
        self.print(text);
    }

    /// Each run has an output and notes of its own.
    pub fn clear_output(&mut self) {
        (self.output, self.notes) = (Paged::new(), Notes::default());
    }

    /// The addresses of the objects that the program made.
    pub fn addresses(&self) -> std::ops::Range<Addr> {
        SYSTEM_EXCEPTIONS.len()..self.len()
    }

    /// With at most so many `cells`, if it is an array.
    pub fn object(&self, program: &Program, a: Addr, cells: usize) -> Option<Object<Term>> {
        let class = (a < self.len()).then(|| self.class_of(a))?;
        if let Some((_, length)) = self.array(a) {
            let class = Name::new(&self.type_at(a).to_string());
            return Some(Object {
                class,
                length: Some(length),
                fields: (0..length.min(cells)).map(|index| self.cell_as_field(class, a, index)).collect(),
            });
        }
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
        Some(Object { class: class.name, fields: fields.collect(), length: None })
    }

    /// The field or the cell at `index`.
    pub fn part(&self, program: &Program, a: Addr, index: usize) -> Option<calculus::Field<Term>> {
        let object = self.object(program, a, 0)?;
        object.length.map_or_else(
            || object.fields.into_iter().nth(index),
            |_| Some(self.cell_as_field(object.class, a, index)),
        )
    }

    pub fn touched(&mut self, program: &Program, most: usize) -> Vec<Part> {
        let now = self.words.snapshot();
        let Some(old) = self.seen.replace(now.clone()) else { return Vec::new() };
        let starting_before = |word: usize| self.offsets.partition_point(|offset| (*offset as usize) < word);
        let field = |word: usize| {
            let a = starting_before(word).checked_sub(1)?;
            let first = self.offsets[a] as usize + 1 + usize::from(self.array(a).is_some());
            let field = self.part(program, a, word.checked_sub(first)?)?;
            Some((a, Some((field.name, field.owner))))
        };
        let new = (starting_before(old.len())..self.len()).rev().take(most).map(|a| (a, None));
        old.differences(&now).take(most).filter_map(field).chain(new).collect()
    }

    // Values as words.

    pub fn pack(&mut self, v: &Value) -> Word {
        match v {
            Value::Addr(a) => self.reference(*a),
            Value::Intg(_) | Value::Number(_) | Value::Str(_) => {
                Self::immediate(v).unwrap_or_else(|| self.bigs.add(v))
            }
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
            Value::Number(n) => Word::number(*n),
            Value::Intg(Integer::Big(_)) | Value::Addr(_) | Value::Str(_) => None,
        }
    }

    pub fn unpack(&self, word: Word) -> Value {
        if let Some(n) = word.as_small() {
            Value::Intg(Integer::Small(n))
        } else if let Some(offset) = word.as_object() {
            Value::Addr(self.words[offset].address())
        } else if let Some(n) = word.as_number() {
            Value::Number(n)
        } else if let Some(index) = word.as_big() {
            self.bigs.get(index).clone()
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
            self.bigs.collect(&[&self.words, &self.statics.words, roots]);
        }
    }

    /// What the integers take that do not fit in a word.
    pub fn integer_bytes(&self) -> usize {
        if self.protected == 0 { self.bigs.live_bytes() } else { self.bigs.bytes() }
    }

    // Objects by their offsets, for the machine.

    pub fn layout(&mut self, program: &Program, class: &Rc<Class>) -> u32 {
        *self.layout_ids.entry(Type::Class(class.name)).or_insert_with(|| {
            let defaults = program.has_fields(class).into_iter().map(|field| Value::default_of(field.ty));
            self.layouts.push(Layout {
                ty: Type::Class(class.name),
                class: class.clone(),
                blank: defaults.filter_map(|v| Self::immediate(&v)).collect(),
            });
            self.layouts.len() as u32 - 1
        })
    }

    #[inline(always)]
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

    #[inline(always)]
    pub fn class_at(&self, offset: usize) -> &Rc<Class> {
        &self.layouts[self.layout_at(offset) as usize].class
    }

    /// The word for the object at `a`.
    pub fn reference(&self, a: Addr) -> Word {
        Word::object(self.offsets[a] as usize)
    }

    /// Whether the object at this offset is of a subclass of `class`.
    #[inline]
    pub fn is_instance(&self, offset: usize, class: Name) -> bool {
        let own = self.class_at(offset);
        own.name == class || own.is_subclass_of(class)
    }

    #[inline]
    pub fn try_word(&self, offset: usize, index: usize) -> Option<Word> {
        self.words.get(offset + 1 + index).copied()
    }

    fn word_at(&self, offset: usize, index: usize) -> Word {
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
        OuterTrial {
            protected: std::mem::replace(&mut self.protected, self.words.len()),
            journal: std::mem::take(&mut self.journal),
            before: std::mem::replace(
                &mut self.before,
                Outside {
                    statics: self.statics.words.clone(),
                    printed: self.output.len(),
                    notes: self.notes.begin_trial(),
                },
            ),
        }
    }

    /// Whether the trial has printed, or a field from before it has another value now.
    pub fn trial_has_written(&self) -> bool {
        let Outside { statics, printed, .. } = &self.before;
        let fields = self.journal.iter().map(|(at, old)| (self.words[*at], *old));
        let statics = self
            .statics
            .words
            .iter()
            .copied()
            .zip(statics.iter().chain(&self.statics.blank[statics.len()..]).copied());
        self.output.len() > *printed
            || fields.chain(statics).any(|(now, old)| self.unpack(now) != self.unpack(old))
    }

    pub fn undo_trial(&mut self, OuterTrial { protected, journal, before }: OuterTrial) {
        let Outside { statics, printed, notes } = std::mem::replace(&mut self.before, before);
        self.notes = notes;
        self.statics.restore(&statics);
        self.output.truncate(printed);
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
            statics: self.statics.words.clone(),
            output: self.output.snapshot(),
            notes: self.notes.clone(),
        }
    }

    pub fn restore(&mut self, snapshot: &HeapSnapshot) {
        self.words.restore(&snapshot.words);
        self.offsets.restore(&snapshot.offsets);
        self.bigs = snapshot.bigs.clone();
        self.statics.restore(&snapshot.statics);
        self.output.restore(&snapshot.output);
        self.notes = snapshot.notes.clone();
    }
}

impl Snapshot for HeapSnapshot {
    fn size(&self) -> usize {
        self.words.size() + self.offsets.size() + self.output.size() + self.bigs.bytes()
    }

    fn share(&self) -> usize {
        self.words.share() + self.offsets.share() + self.output.share() + self.bigs.bytes()
    }
}
