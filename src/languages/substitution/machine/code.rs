//! Bodies as flat code for a stack of values, each instruction with the place in the term that it stands for.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::store::{Plan, Store, Word};
use crate::calculus::Term as _;
use crate::languages::substitution::{Calculus, Role, Routine, Term, Variable};
use crate::syntax::{Name, Span, deep};

pub type Pc = usize;

pub enum Instruction<C: Calculus> {
    // These take no step: substitution has put the values there already.
    Local(usize),
    Constant(Word<C>),
    Build {
        constructor: <C::Store as Store<C>>::Constructor,
        parts: usize,
    },
    Jump(Pc),
    Return,
    // Each of these is a redex.
    Compute {
        primitive: <C::Store as Store<C>>::Primitive,
        operands: usize,
    },
    Choose {
        cases: Box<[(Word<C>, &'static str); 2]>,
        otherwise: Pc,
        is_result: bool,
    },
    Call {
        rule: &'static str,
        operands: usize,
        is_tail: bool,
        last: Cell<Option<(u32, Pc)>>,
    },
    Stuck,
    /// The main expression is a value.
    Halt,
}

/// The part at `index` of a site.
#[derive(Clone, Copy)]
pub struct Hole {
    pub site: usize,
    pub index: usize,
}

/// A subterm of a body, and the hole that it fills while it is evaluated.
pub struct Site<C: Calculus> {
    pub term: Term<C>,
    pub hole: Option<Hole>,
}

/// What is known of an instruction apart from what it does.
pub struct Point {
    pub body: usize,
    pub site: Option<usize>,
    /// The lines that evaluation comes to here.
    pub lines: Vec<usize>,
}

pub struct Body<C: Calculus> {
    /// `None` for a main expression.
    pub routine: Option<Rc<Routine<C>>>,
    pub span: Span,
    pub code: Range<Pc>,
    /// A frame starts with the values of these.
    variables: FxHashMap<Name, usize>,
    /// After a `:pick`, the main expression has stored values in it. Its frame starts with these, found by identity.
    held: FxHashMap<usize, usize>,
}

impl<C: Calculus> Body<C> {
    /// Where in the frame the value of `term` is, if it is there from the start.
    pub fn slot(&self, term: &Term<C>) -> Option<usize> {
        match C::role(&term.form) {
            Role::Variable(name) => self.variables.get(&name).copied(),
            _ => self.held.get(&term.identity()).copied(),
        }
    }
}

/// It only grows, so that a snapshot need not hold it.
pub struct Code<C: Calculus> {
    pub instructions: Vec<Instruction<C>>,
    pub points: Vec<Point>,
    pub sites: Vec<Site<C>>,
    bodies: Vec<Body<C>>,
    /// By the identity of a body's term, which is kept here so that no other takes it.
    entries: FxHashMap<usize, (Term<C>, Pc)>,
    /// The body that the call at a point runs, for each dispatch that it has seen.
    pub targets: FxHashMap<(Pc, u32), Pc>,
}

impl<C: Calculus> Code<C> {
    /// Point 0 is where a machine rests.
    pub fn new() -> Self {
        let (variables, held) = Default::default();
        Self {
            instructions: vec![Instruction::Halt],
            points: vec![Point { body: 0, site: None, lines: Vec::new() }],
            sites: Vec::new(),
            bodies: vec![Body { routine: None, span: Span::nowhere(), code: 0..1, variables, held }],
            entries: FxHashMap::default(),
            targets: FxHashMap::default(),
        }
    }

    pub fn body_at(&self, pc: Pc) -> &Body<C> {
        &self.bodies[self.points[pc].body]
    }

    pub fn site_at(&self, pc: Pc) -> Option<&Site<C>> {
        self.points[pc].site.map(|site| &self.sites[site])
    }

    /// The holes around the site at `pc`, from the inside out.
    pub fn holes(&self, pc: Pc) -> impl Iterator<Item = Hole> {
        std::iter::successors(self.site_at(pc).and_then(|site| site.hole), |hole| self.sites[hole.site].hole)
    }

    /// Where the code of a routine's body, or of a main expression, starts. It is compiled when first needed.
    pub fn entry(
        &mut self,
        store: &C::Store,
        routine: Option<&Rc<Routine<C>>>,
        variables: &[Variable<C>],
        term: &Term<C>,
    ) -> Pc {
        if let Some((_, entry)) = self.entries.get(&term.identity()) {
            return *entry;
        }
        let entry = self.compile(store, routine, variables, term).0;
        self.entries.insert(term.identity(), (term.clone(), entry));
        entry
    }

    /// The start of new code, and the stored values in `term`, which its frame must start with.
    pub fn compile(
        &mut self,
        store: &C::Store,
        routine: Option<&Rc<Routine<C>>>,
        variables: &[Variable<C>],
        term: &Term<C>,
    ) -> (Pc, Vec<Word<C>>) {
        let entry = self.instructions.len();
        let body = Body {
            routine: routine.cloned(),
            span: term.span.clone(),
            code: entry..entry,
            variables: variables.iter().enumerate().rev().map(|(slot, v)| (v.name.name, slot)).collect(),
            held: FxHashMap::default(),
        };
        let mut compiler = Compiler { code: self, store, body, held: Vec::new(), line: 0, lines: Vec::new() };
        compiler.term(term, None);
        compiler.emit(if routine.is_some() { Instruction::Return } else { Instruction::Halt }, None);
        let Compiler { mut body, held, .. } = compiler;
        body.code.end = self.instructions.len();
        self.bodies.push(body);
        (entry, held)
    }
}

struct Compiler<'a, C: Calculus> {
    code: &'a mut Code<C>,
    store: &'a C::Store,
    body: Body<C>,
    held: Vec<Word<C>>,
    /// The last line that evaluation has come to, and those that the next instruction comes to.
    line: usize,
    lines: Vec<usize>,
}

impl<C: Calculus> Compiler<'_, C> {
    fn emit(&mut self, instruction: Instruction<C>, site: Option<usize>) -> Pc {
        let lines = std::mem::take(&mut self.lines);
        self.code.points.push(Point { body: self.code.bodies.len(), site, lines });
        self.code.instructions.push(instruction);
        self.code.instructions.len() - 1
    }

    /// Code that leaves the value of `term` on the stack.
    fn term(&mut self, term: &Term<C>, hole: Option<Hole>) {
        if let Some(word) = term.word() {
            self.body.held.insert(term.identity(), self.held.len());
            self.held.push(word);
        }
        self.come_to(&term.span, term.span.range().start);
        if let Some(slot) = self.body.slot(term) {
            self.emit(Instruction::Local(slot), None);
            return;
        }
        let site = self.code.sites.len();
        self.code.sites.push(Site { term: term.clone(), hole });
        let operands = operands(term);
        for (index, part) in term.parts()[..operands].iter().enumerate() {
            deep(|| self.term(part, Some(Hole { site, index })));
        }
        let instruction = match self.store.plan(term) {
            Plan::Constant(word) => Instruction::Constant(word),
            Plan::Build(constructor) => Instruction::Build { constructor, parts: operands },
            Plan::Compute(primitive) => Instruction::Compute { primitive, operands },
            Plan::Choose(cases) => return self.choice(site, cases, &term.parts()[operands..]),
            Plan::Call(rule) => {
                Instruction::Call { rule, operands, is_tail: self.is_tail(hole), last: Cell::new(None) }
            }
            Plan::Stuck => Instruction::Stuck,
        };
        // As in `e` and, on the next line, `.m()`.
        self.come_to(&term.span, term.span.range().end);
        self.emit(instruction, Some(site));
    }

    /// The step removes the form, so its branches fill the hole that it filled.
    fn choice(&mut self, site: usize, cases: [(Word<C>, &'static str); 2], branches: &[Term<C>]) {
        let (hole, line) = (self.code.sites[site].hole, self.line);
        let choice = self.emit(Instruction::Stuck, Some(site));
        deep(|| self.term(&branches[0], hole));
        let mut otherwise = self.code.instructions.len();
        if let Some(second) = branches.get(1) {
            let exit = self.emit(Instruction::Return, None);
            (otherwise, self.line) = (exit + 1, line);
            deep(|| self.term(second, hole));
            if !self.is_tail(hole) {
                self.code.instructions[exit] = Instruction::Jump(self.code.instructions.len());
            }
        }
        self.code.instructions[choice] =
            Instruction::Choose { cases: Box::new(cases), otherwise, is_result: branches.len() == 1 };
    }

    /// Whether nothing of a call is left around a term in `hole`.
    fn is_tail(&self, hole: Option<Hole>) -> bool {
        hole.is_none() && self.body.routine.is_some()
    }

    fn come_to(&mut self, span: &Span, offset: usize) {
        let line = span.source.line_at(offset);
        if line > self.line && span.known().is_some() && Rc::ptr_eq(&span.source, &self.body.span.source) {
            self.line = line;
            self.lines.push(line);
        }
    }
}

/// How many parts of `term` are values by the time that it is a redex.
pub fn operands<C: Calculus>(term: &Term<C>) -> usize {
    (0..term.parts().len()).take_while(|index| C::congruence(&term.form, *index).is_some()).count()
}
