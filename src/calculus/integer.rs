//! Unbounded integers, and the operators on them that the languages share.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};
use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::syntax::parser::{Node, Rule};
use crate::syntax::{Diagnostic, count};
use crate::text::{Printer, Style};

pub const MAX_DIGITS: usize = 1_000_000;

/// `Big` only holds what `Small` cannot, so equal numbers have equal forms.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Integer {
    Small(i64),
    Big(Rc<Digits>),
}

/// Counts towards [`bytes_in_use`] for as long as it lives.
#[derive(Debug)]
pub struct Digits {
    value: BigInt,
    /// A trace shows the same number at step after step, and writing a long one is slow.
    decimal: OnceCell<String>,
    abridged: OnceCell<String>,
}

thread_local! {
    static BYTES: Cell<usize> = const { Cell::new(0) };
}

/// What all integers and strings take. An engine that keeps them in terms has no other way to tell.
pub fn bytes_in_use() -> usize {
    BYTES.get()
}

pub fn hold(bytes: usize) {
    BYTES.set(BYTES.get() + bytes);
}

pub fn release(bytes: usize) {
    BYTES.set(BYTES.get() - bytes);
}

impl Digits {
    fn new(value: BigInt) -> Self {
        let digits = Self { value, decimal: OnceCell::new(), abridged: OnceCell::new() };
        hold(digits.bytes());
        digits
    }

    fn bytes(&self) -> usize {
        self.value.bits() as usize / 8
    }
}

impl Drop for Digits {
    fn drop(&mut self) {
        release(self.bytes());
    }
}

impl PartialEq for Digits {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl Eq for Digits {}

/// Why an operator has no result.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Undefined {
    DivisionByZero,
    TooLarge,
}

/// What an operator gives.
pub enum Computed {
    Integer(Integer),
    Truth(bool),
}

impl Integer {
    pub fn print(&self, out: &mut Printer) {
        let whole = |out: &mut Printer| out.styled(self.decimal(&mut itoa::Buffer::new()), Style::Literal);
        out.abridged(self.rough_digits(), whole, || self.abridged());
    }

    pub const ZERO: Self = Self::Small(0);

    /// The value of a literal.
    pub fn read(literal: &Node) -> Result<Self, Diagnostic> {
        let text: String = literal.text().split_whitespace().collect();
        let digits = text.trim_start_matches(['-', '0']).len();
        let value = (digits <= MAX_DIGITS).then(|| text.parse::<BigInt>().ok()).flatten();
        value.map(Self::from).ok_or_else(|| {
            Diagnostic::error("syntax", format!("this integer has more than {}", count(MAX_DIGITS, "digit")))
                .at(&literal.span())
                .help("that limit is fixed")
        })
    }

    pub fn is_negative(&self) -> bool {
        self.big().sign() == num_bigint::Sign::Minus
    }

    /// The memory that it holds beyond itself.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Small(_) => 0,
            Self::Big(big) => big.bytes(),
        }
    }

    pub fn decimal<'a>(&'a self, buffer: &'a mut itoa::Buffer) -> &'a str {
        match self {
            Self::Small(n) => buffer.format(*n),
            Self::Big(big) => big.decimal.get_or_init(|| big.value.to_string()),
        }
    }

    /// How many digits it has, or one too few, without the cost of writing them.
    fn rough_digits(&self) -> usize {
        match self {
            Self::Small(n) => n.unsigned_abs().checked_ilog10().unwrap_or(0) as usize + 1,
            Self::Big(big) => ((big.value.bits() - 1) as f64 * std::f64::consts::LOG10_2) as usize + 1,
        }
    }

    /// Its first and last digits and its length, for one too long to show.
    fn abridged(&self) -> String {
        let Self::Big(big) = self else { return self.to_string() };
        let abridge = || {
            let skipped = self.rough_digits().saturating_sub(8);
            let first = without_last_digits(&big.value, skipped as u32).to_string();
            let last = (big.value.magnitude() % 1_000_000u32).to_u32().unwrap_or(0);
            format!("{first}…{last:06} ({})", count(skipped + first.trim_start_matches('-').len(), "digit"))
        };
        big.abridged.get_or_init(abridge).clone()
    }

    /// Its lowest 64 bits, in two's complement.
    pub fn wrapped(&self) -> i64 {
        (&*self.big() & BigInt::from(u64::MAX)).to_u64().unwrap_or_default() as i64
    }

    pub fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Self::Small(n) => Cow::Owned(BigInt::from(*n)),
            Self::Big(big) => Cow::Borrowed(&big.value),
        }
    }

    fn bounded(big: BigInt) -> Result<Self, Undefined> {
        thread_local! {
            static LEAST_TOO_LARGE: BigInt = BigInt::from(10).pow(MAX_DIGITS as u32);
        }
        let integer = Self::from(big);
        let fits = match integer.rough_digits().cmp(&MAX_DIGITS) {
            Ordering::Less => true,
            Ordering::Equal => LEAST_TOO_LARGE.with(|limit| integer.big().magnitude() < limit.magnitude()),
            Ordering::Greater => false,
        };
        if fits { Ok(integer) } else { Err(Undefined::TooLarge) }
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => a.cmp(b),
            _ => self.big().cmp(&other.big()),
        }
    }
}

/// The power of ten is the slow part, so numbers of about one length share theirs.
fn without_last_digits(big: &BigInt, digits: u32) -> BigInt {
    thread_local! {
        static LAST: RefCell<(u32, BigInt)> = RefCell::new((0, 1.into()));
    }
    let (round, rest) = (digits - digits % 100, digits % 100);
    LAST.with_borrow_mut(|last| {
        if last.0 != round {
            *last = (round, BigInt::from(10).pow(round));
        }
        big / &last.1 / BigInt::from(10).pow(rest)
    })
}

impl From<BigInt> for Integer {
    fn from(big: BigInt) -> Self {
        big.to_i64().map_or_else(|| Self::Big(Rc::new(Digits::new(big))), Self::Small)
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.decimal(&mut itoa::Buffer::new()))
    }
}

/// The error for a step whose result would have too many digits.
pub fn too_large() -> Diagnostic {
    Diagnostic::error("limit", format!("the result would have more than {}", count(MAX_DIGITS, "digit")))
        .help("that limit on one integer is fixed; look for a loop or recursion that does not end")
}

/// A binary operator that evaluates both operands.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Operator {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    // Only Jinja has these, for Java.
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftUnsigned,
}

/// How tightly the operators that the languages share bind, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Any,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equality,
    Order,
    Shift,
    Sum,
    Product,
    Prefix,
    Postfix,
}

impl Precedence {
    /// What the right operand of a left-associative operator needs.
    pub fn tighter(self) -> Self {
        match self {
            Self::Any => Self::Or,
            Self::Or => Self::And,
            Self::And => Self::BitOr,
            Self::BitOr => Self::BitXor,
            Self::BitXor => Self::BitAnd,
            Self::BitAnd => Self::Equality,
            Self::Equality => Self::Order,
            Self::Order => Self::Shift,
            Self::Shift => Self::Sum,
            Self::Sum => Self::Product,
            Self::Product => Self::Prefix,
            Self::Prefix | Self::Postfix => Self::Postfix,
        }
    }
}

impl Operator {
    pub fn read(node: &Node) -> Result<Self, Diagnostic> {
        Ok(match node.rule() {
            Rule::equal | Rule::named_eq => Self::Eq,
            Rule::unequal => Self::Ne,
            Rule::less => Self::Lt,
            Rule::at_most => Self::Le,
            Rule::greater => Self::Gt,
            Rule::at_least => Self::Ge,
            Rule::plus | Rule::named_add => Self::Add,
            Rule::minus => Self::Sub,
            Rule::times => Self::Mul,
            Rule::divide => Self::Div,
            Rule::modulo => Self::Rem,
            Rule::bit_and => Self::And,
            Rule::bit_or => Self::Or,
            Rule::bit_xor => Self::Xor,
            Rule::shift => match node.text() {
                "<<" => Self::ShiftLeft,
                ">>" => Self::ShiftRight,
                _ => Self::ShiftUnsigned,
            },
            _ => return Err(node.unexpected()),
        })
    }

    pub fn symbol(self) -> &'static str {
        ["=", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", ">>>"]
            [self as usize]
    }

    pub fn precedence(self) -> Precedence {
        match self {
            Self::Eq | Self::Ne => Precedence::Equality,
            Self::Lt | Self::Le | Self::Gt | Self::Ge => Precedence::Order,
            Self::Add | Self::Sub => Precedence::Sum,
            Self::Mul | Self::Div | Self::Rem => Precedence::Product,
            Self::And => Precedence::BitAnd,
            Self::Or => Precedence::BitOr,
            Self::Xor => Precedence::BitXor,
            Self::ShiftLeft | Self::ShiftRight | Self::ShiftUnsigned => Precedence::Shift,
        }
    }

    pub fn compares(self) -> bool {
        matches!(self.precedence(), Precedence::Equality | Precedence::Order)
    }

    pub fn shifts(self) -> bool {
        self.precedence() == Precedence::Shift
    }

    /// Whether it is `&`, `|` or `^`, which also take truth values.
    pub fn is_logical(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Xor)
    }

    /// `/` and `%` truncate towards zero.
    pub fn apply(self, a: &Integer, b: &Integer) -> Result<Computed, Undefined> {
        let truth = |holds: fn(Ordering) -> bool| Ok(Computed::Truth(holds(a.compare(b))));
        let number = |small: fn(i64, i64) -> Option<i64>, big: fn(&BigInt, &BigInt) -> BigInt| {
            if let (Integer::Small(a), Integer::Small(b)) = (a, b)
                && let Some(n) = small(*a, *b)
            {
                return Ok(Computed::Integer(Integer::Small(n)));
            }
            Integer::bounded(big(&a.big(), &b.big())).map(Computed::Integer)
        };
        match self {
            Self::Eq => truth(Ordering::is_eq),
            Self::Ne => truth(Ordering::is_ne),
            Self::Lt => truth(Ordering::is_lt),
            Self::Le => truth(Ordering::is_le),
            Self::Gt => truth(Ordering::is_gt),
            Self::Ge => truth(Ordering::is_ge),
            Self::Add => number(i64::checked_add, |a, b| a + b),
            Self::Sub => number(i64::checked_sub, |a, b| a - b),
            Self::Mul => number(i64::checked_mul, |a, b| a * b),
            Self::Div | Self::Rem if *b == Integer::ZERO => Err(Undefined::DivisionByZero),
            Self::Div => number(i64::checked_div, |a, b| a / b),
            Self::Rem => number(i64::checked_rem, |a, b| a % b),
            Self::And => number(|a, b| Some(a & b), |a, b| a & b),
            Self::Or => number(|a, b| Some(a | b), |a, b| a | b),
            Self::Xor => number(|a, b| Some(a ^ b), |a, b| a ^ b),
            Self::ShiftLeft | Self::ShiftRight | Self::ShiftUnsigned => {
                self.shift(a, b).map(Computed::Integer)
            }
        }
    }

    /// An unbounded integer has no width. So a negative distance, and `>>>` of a negative number, take that of an `int`
    /// where the number fits one, and else that of a `long`.
    fn shift(self, a: &Integer, distance: &Integer) -> Result<Integer, Undefined> {
        let width = if a.big().to_i32().is_some() { 32 } else { 64 };
        let distance = match distance.is_negative() {
            true => distance.wrapped() as usize % width,
            false => distance.big().to_usize().unwrap_or(usize::MAX),
        };
        Integer::bounded(match self {
            Self::ShiftLeft => &*a.big() << distance.min(4 * MAX_DIGITS),
            Self::ShiftUnsigned if a.is_negative() && distance > 0 => {
                (&*a.big() & ((BigInt::from(1) << width) - 1)) >> distance
            }
            _ => &*a.big() >> distance,
        })
    }
}
