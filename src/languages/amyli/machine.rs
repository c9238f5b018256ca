//! Amyli on the machine. Only integers past 64 bits need room in the store, and the literal rules compute with those.

use std::rc::Rc;

use super::Amyli;
use super::ast::Form;
use super::program::Program;
use super::rules::Rule::{self, *};
use crate::calculus::integer::{Integer, Operator};
use crate::calculus::options::Options;
use crate::languages::substitution::{Node, Plan, Store};
use crate::syntax::Diagnostic;

/// The bytes that may be added between two collections, at least.
const LEAST_ROOM: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Word {
    Small(i64),
    /// 0 or 1. As wide as the others, a word is a plain pair that travels in registers.
    Truth(i64),
    /// Its place in the store.
    Large(i64),
}

#[derive(Clone, Default)]
pub struct Integers {
    large: Vec<Integer>,
    bytes: usize,
    /// The bytes that the last collection kept.
    kept: usize,
    full_at: usize,
}

#[derive(Clone, Copy)]
pub enum Primitive {
    Binary(Operator),
    Not,
    Negate,
}

fn truth(b: bool) -> Word {
    Word::Truth(b.into())
}

impl Store<Amyli> for Integers {
    type Word = Word;
    type Constructor = Integer;
    type Primitive = Primitive;

    fn at_rest() -> (Self, Word) {
        (Self::default(), Word::Small(0))
    }

    fn plan(&self, t: &Node<Amyli>) -> Plan<Amyli, Self> {
        let case = |b, rule: Rule| (truth(b), rule.name());
        match &t.form {
            Form::Int(Integer::Small(n)) => Plan::Constant(Word::Small(*n)),
            Form::Int(large) => Plan::Build(large.clone()),
            Form::Bool(b) => Plan::Constant(truth(*b)),
            Form::Call(_) => Plan::Call(ECall.name()),
            Form::If => Plan::Choose([case(true, EIfTrue), case(false, EIfFalse)]),
            Form::And => Plan::Choose([case(true, EAndTrue), case(false, EAndFalse)]),
            Form::Or => Plan::Choose([case(false, EOrFalse), case(true, EOrTrue)]),
            Form::Prim(operator) => Plan::Compute(Primitive::Binary(*operator)),
            Form::Not => Plan::Compute(Primitive::Not),
            Form::Negate => Plan::Compute(Primitive::Negate),
            Form::Var(_) | Form::Error => Plan::Stuck,
        }
    }

    fn build(&mut self, large: &Integer, _parts: &[Word]) -> Word {
        // Its digits, and what it takes to hold them.
        self.bytes += large.bytes() + 64;
        self.large.push(large.clone());
        Word::Large(self.large.len() as i64 - 1)
    }

    #[inline(always)]
    fn compute(&self, _: &Program, primitive: &Primitive, operands: &[Word]) -> Option<(&'static str, Word)> {
        use Word::{Small, Truth};
        let result = match (*primitive, operands) {
            (Primitive::Binary(operator), &[Small(a), Small(b)]) => match operator {
                Operator::Eq => truth(a == b),
                Operator::Ne => truth(a != b),
                Operator::Lt => truth(a < b),
                Operator::Le => truth(a <= b),
                Operator::Gt => truth(a > b),
                Operator::Ge => truth(a >= b),
                Operator::Add => Small(a.checked_add(b)?),
                Operator::Sub => Small(a.checked_sub(b)?),
                Operator::Mul => Small(a.checked_mul(b)?),
                Operator::Div => Small(a.checked_div(b)?),
                Operator::Rem => Small(a.checked_rem(b)?),
                _ => return None,
            },
            (Primitive::Binary(Operator::Eq), &[Truth(a), Truth(b)]) => truth(a == b),
            (Primitive::Binary(Operator::Ne), &[Truth(a), Truth(b)]) => truth(a != b),
            (Primitive::Not, &[Truth(b)]) => truth(b == 0),
            (Primitive::Negate, &[Small(n)]) => Small(n.checked_neg()?),
            _ => return None,
        };
        Some((EPrim.name(), result))
    }

    /// The name alone says which function is called.
    #[inline(always)]
    fn dispatch(&self, _operands: &[Word]) -> u32 {
        0
    }

    fn form(&self, word: Word) -> Form {
        match word {
            Word::Small(n) => Form::Int(Integer::Small(n)),
            Word::Truth(b) => Form::Bool(b != 0),
            Word::Large(index) => Form::Int(self.large[index as usize].clone()),
        }
    }

    fn parts(&self, _word: Word) -> &[Word] {
        &[]
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        self.bytes >= self.full_at
    }

    fn collect(store: &mut Rc<Self>, roots: &mut [Word], options: &Options) {
        let (mut new, mut moved) = (Self::default(), vec![None; store.large.len()]);
        for root in roots.iter_mut() {
            if let Word::Large(index) = *root {
                let index = index as usize;
                *root = *moved[index].get_or_insert_with(|| new.build(&store.large[index], &[]));
            }
        }
        let room = new.bytes.min(options.integer_bytes() / 8).max(LEAST_ROOM) + size_of_val(roots);
        *store = Rc::new(Self { kept: new.bytes, full_at: new.bytes + room, ..new });
    }

    fn crowded(&self, options: &Options) -> Option<Diagnostic> {
        options.crowded_by(self.kept)
    }

    fn bytes(&self) -> usize {
        self.bytes
    }
}
