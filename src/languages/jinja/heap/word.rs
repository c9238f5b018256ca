//! A value in 64 bits.

use crate::calculus::integer::Operator;
use crate::languages::jinja::extensions::numbers::{Number, Numeric};

/// An integer of 63 bits has the lowest bit clear, so that sums and comparisons work on the word as it is. In the other
/// words the lowest three or five bits say what the rest is.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Word(i64);

/// A constant, by which a multiplication divides.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub struct Divisor {
    reciprocal: u64,
    k: u32,
    shift: u8,
}

impl Divisor {
    /// Granlund and Montgomery's reciprocal, for dividing a word of 63 bits by `2 k`.
    pub fn new(k: Word) -> Option<Self> {
        let k = u32::try_from(k.as_small()?).ok().filter(|k| *k > 0)?;
        let shift = u64::from(k).next_power_of_two().ilog2();
        Some(Self {
            k,
            shift: shift as u8,
            reciprocal: (1u128 << (64 + shift)).div_ceil(2 * u128::from(k)) as u64,
        })
    }
}

/// WebAssembly has no instruction for the upper half of a product.
const HAS_WIDE_PRODUCTS: bool = cfg!(not(target_family = "wasm"));

const OBJECT: i64 = 0b001;
const DOUBLE: i64 = 0b011;
const LONG: i64 = 0b111;
const CONSTANT: i64 = 0b00_101;
const CHAR: i64 = 0b01_101;
const FLOAT: i64 = 0b10_101;
const BIG: i64 = 0b11_101;

/// A `double` is its own word, once this is added and its top five bits are rotated to the bottom. Three bits of its
/// exponent then spell the tag for zero, for all from 10⁻¹⁹ to 10¹⁹, and for the infinities and NaN. The technique is
/// the self-tagging of Melançon, Feeley and Serrano.
const DOUBLE_OFFSET: i64 = (1 + 2 * DOUBLE) << 58;

/// As a set of patterns of five bits: all those that end in this `tag` of three.
const fn ending_in(tag: i64) -> u32 {
    0x0101_0101 << tag
}

impl Word {
    pub const UNIT: Self = Self::tagged(0, CONSTANT);
    pub const NULL: Self = Self::tagged(1, CONSTANT);
    pub const FALSE: Self = Self::tagged(2, CONSTANT);
    pub const TRUE: Self = Self::tagged(3, CONSTANT);
    /// In a variable that has no value.
    pub const UNSET: Self = Self::tagged(4, CONSTANT);

    const fn tagged(payload: u32, tag: i64) -> Self {
        Self((payload as i64) << 5 | tag)
    }

    fn payload(self, tag: i64) -> Option<u32> {
        (self.0 & 31 == tag).then_some((self.0 >> 5) as u32)
    }

    fn is_among(self, tags: u32) -> bool {
        tags >> (self.0 & 31) & 1 == 1
    }

    pub fn truth(b: bool) -> Self {
        if b { Self::TRUE } else { Self::FALSE }
    }

    pub fn small(n: i64) -> Option<Self> {
        n.checked_mul(2).map(Self)
    }

    pub fn as_small(self) -> Option<i64> {
        (self.0 & 1 == 0).then_some(self.0 >> 1)
    }

    /// A `long` of 61 bits.
    #[inline(always)]
    fn long(n: i64) -> Option<Self> {
        (n << 3 >> 3 == n).then_some(Self(n << 3 | LONG))
    }

    fn as_long(self) -> Option<i64> {
        (self.0 & 7 == LONG).then_some(self.0 >> 3)
    }

    #[inline(always)]
    fn double(x: f64) -> Option<Self> {
        Some(Self((x.to_bits() as i64).wrapping_add(DOUBLE_OFFSET).rotate_left(5)))
            .filter(|word| word.0 & 7 == DOUBLE)
    }

    #[inline(always)]
    fn as_double(self) -> Option<f64> {
        (self.0 & 7 == DOUBLE)
            .then(|| f64::from_bits(self.0.rotate_right(5).wrapping_sub(DOUBLE_OFFSET) as u64))
    }

    pub fn number(number: Number) -> Option<Self> {
        match number {
            Number::Long(n) => Self::long(n),
            Number::Char(unit) => Some(Self::tagged(unit.into(), CHAR)),
            Number::Float(x) => Some(Self::tagged(x.to_bits(), FLOAT)),
            Number::Double(x) => Self::double(x),
        }
    }

    pub fn as_number(self) -> Option<Number> {
        (self.as_double().map(Number::Double))
            .or(self.as_long().map(Number::Long))
            .or(self.payload(CHAR).map(|unit| Number::Char(unit as u16)))
            .or(self.payload(FLOAT).map(|bits| Number::Float(f32::from_bits(bits))))
    }

    /// The object that starts at this offset in the heap.
    pub fn object(offset: usize) -> Self {
        Self((offset as i64) << 3 | OBJECT)
    }

    pub fn as_object(self) -> Option<usize> {
        (self.0 & 7 == OBJECT).then_some((self.0 as u64 >> 3) as usize)
    }

    /// The number or the string at this index in the heap's table of those that fit in no word.
    pub fn big(index: usize) -> Self {
        Self::tagged(index as u32, BIG)
    }

    pub fn as_big(self) -> Option<usize> {
        self.payload(BIG).map(|index| index as usize)
    }

    /// Whether it is an object, or in that table.
    pub fn is_reference(self) -> bool {
        self.is_among(ending_in(OBJECT) | 1 << BIG)
    }

    /// Whether `==` finds it equal to itself and to no other word.
    pub fn is_exact(self) -> bool {
        !self.is_among(ending_in(DOUBLE) | 1 << FLOAT | 1 << BIG)
    }

    /// The first word of an object. It passes for an integer, so that any word can be told for what it is.
    pub fn header(address: usize, layout: u32) -> Self {
        Self((address as i64) << 32 | i64::from(layout) << 1)
    }

    pub fn address(self) -> usize {
        (self.0 >> 32) as usize
    }

    pub fn layout(self) -> u32 {
        self.0 as u32 >> 1
    }

    // Each of these gives up unless its operands and its result are small integers. With `JAVA`, those have 32 bits,
    // and the usual cases of Java's other numbers will do too.

    fn both_small(self, other: Self) -> Option<(i64, i64)> {
        ((self.0 | other.0) & 1 == 0).then_some((self.0, other.0))
    }

    /// `int` gets two words and gives one. `long` and `double` get two numbers and give one.
    #[inline(always)]
    fn in_java(
        self,
        other: Self,
        int: impl Fn(i64, i64) -> Option<i64>,
        long: impl Fn(i64, i64) -> Option<i64>,
        double: impl Fn(f64, f64) -> Option<f64>,
    ) -> Option<Self> {
        if let Some((a, b)) = self.both_small(other) {
            return int(a, b).filter(|word| word << 31 >> 31 == *word).map(Self);
        }
        std::hint::cold_path();
        match self.as_double() {
            Some(x) => Self::double(double(x, other.as_double()?)?),
            None => Self::long(long(self.as_long()?, other.as_long()?)?),
        }
    }

    #[inline(always)]
    pub fn plus<const JAVA: bool>(self, other: Self) -> Option<Self> {
        let sum = |a: i64, b| Some(a.wrapping_add(b));
        if JAVA {
            self.in_java(other, sum, sum, |x, y| Some(x + y))
        } else {
            self.both_small(other).and_then(|(a, b)| a.checked_add(b)).map(Self)
        }
    }

    #[inline(always)]
    pub fn minus<const JAVA: bool>(self, other: Self) -> Option<Self> {
        let difference = |a: i64, b| Some(a.wrapping_sub(b));
        if JAVA {
            let of_chars = || Self::small(i64::from(self.payload(CHAR)?) - i64::from(other.payload(CHAR)?));
            self.in_java(other, difference, difference, |x, y| Some(x - y)).or_else(of_chars)
        } else {
            self.both_small(other).and_then(|(a, b)| a.checked_sub(b)).map(Self)
        }
    }

    #[inline(always)]
    pub fn times<const JAVA: bool>(self, other: Self) -> Option<Self> {
        // Without wide products, this also gives up on a few that only just fit.
        let product = |a: i64, b: i64| {
            if HAS_WIDE_PRODUCTS {
                a.checked_mul(b)
            } else {
                ((a as f64 * b as f64).abs() < 9e18).then(|| a * b)
            }
        };
        match JAVA {
            true => self.in_java(other, |a, b| Some(a.wrapping_mul(b >> 1)), product, |x, y| Some(x * y)),
            false => self.both_small(other).and_then(|(a, b)| product(a, b >> 1)).map(Self),
        }
    }

    #[inline(always)]
    pub fn quotient<const JAVA: bool>(self, other: Self) -> Option<Self> {
        match JAVA {
            true => {
                self.in_java(other, |a, b| Some(a.checked_div(b)? << 1), i64::checked_div, |x, y| Some(x / y))
            }
            false => self.both_small(other).and_then(|(a, b)| a.checked_div(b)).and_then(Self::small),
        }
    }

    #[inline(always)]
    pub fn remainder<const JAVA: bool>(self, other: Self) -> Option<Self> {
        match JAVA {
            true => self.in_java(other, i64::checked_rem, i64::checked_rem, |_, _| None),
            false => self.both_small(other).and_then(|(a, b)| a.checked_rem(b)).map(Self),
        }
    }

    #[inline(always)]
    pub fn root(self) -> Option<Self> {
        Self::double(self.as_double().filter(|x| *x >= 0.0)?.sqrt())
    }

    /// `&`, `|`, `^` or a shift.
    #[expect(clippy::wildcard_enum_match_arm, reason = "the other operators have functions of their own")]
    #[inline(always)]
    pub fn bitwise<const JAVA: bool>(self, operator: Operator, other: Self) -> Option<Self> {
        let on = |a: i64, b: i64, width: i64| match operator {
            Operator::And => Some(a & b),
            Operator::Or => Some(a | b),
            Operator::Xor => Some(a ^ b),
            Operator::ShiftLeft => Some(a << (b & (width - 1))),
            Operator::ShiftRight => Some(a >> (b & (width - 1))),
            Operator::ShiftUnsigned => {
                Some(((a as u64 & u64::MAX >> (64 - width)) >> (b & (width - 1))) as i64)
            }
            _ => None,
        };
        let int = |a, b| Some(i64::from(on(a >> 1, b >> 1, 32)? as i32) << 1);
        JAVA.then(|| self.in_java(other, int, |a, b| on(a, b, 64), |_, _| None))?
    }

    /// Java's cast, between `int`, `long`, `char` and `double`.
    #[inline(always)]
    pub fn converted<const JAVA: bool>(self, to: Numeric) -> Option<Self> {
        let truncated = || self.as_double().filter(|x| x.abs() < 2e9).map(|x| x as i64);
        let n = self.as_small().or(self.as_long()).or(self.payload(CHAR).map(i64::from)).or_else(truncated);
        match (n.filter(|_| JAVA)?, to) {
            (n, Numeric::Int) => Some(Self(i64::from(n as i32) << 1)),
            (n, Numeric::Char) => Some(Self::tagged((n as u16).into(), CHAR)),
            (n, Numeric::Long) => Self::long(n),
            (n, Numeric::Double) if self.as_double().is_none() => Self::double(n as f64),
            (_, Numeric::Byte | Numeric::Short | Numeric::Float | Numeric::Double) => None,
        }
    }

    /// The quotient and the remainder.
    #[inline(always)]
    pub fn divided(self, Divisor { k, reciprocal, shift }: Divisor) -> Option<(Self, Self)> {
        if self.0 & (i64::MIN | 1) != 0 {
            std::hint::cold_path();
            let k = Self(2 * i64::from(k));
            return self.quotient::<false>(k).zip(self.remainder::<false>(k));
        }
        let quotient = 2 * match k.is_power_of_two() {
            _ if HAS_WIDE_PRODUCTS => {
                ((u128::from(self.0 as u64) * u128::from(reciprocal)) >> 64) as i64 >> shift
            }
            true => self.0 >> 1 >> shift,
            false => (self.0 as u64 / (2 * u64::from(k))) as i64,
        };
        Some((Self(quotient), Self(self.0 - quotient * i64::from(k))))
    }

    /// As an index. Every other word is beyond any array.
    pub fn index(self) -> usize {
        (self.0 as u64).rotate_right(1).try_into().unwrap_or(usize::MAX)
    }

    /// The same, if an array of this `length` has it.
    pub fn index_below(self, length: Self) -> Option<usize> {
        let index = (self.0 as u64).rotate_right(1);
        (index < length.0 as u64 >> 1).then_some(index as usize)
    }

    /// Gives up on NaN, so that whatever is not less is at least as large.
    #[inline(always)]
    pub fn is_less<const JAVA: bool>(self, other: Self) -> Option<bool> {
        if self.both_small(other).is_some() {
            return Some(self.0 < other.0);
        }
        std::hint::cold_path();
        match self.as_double().filter(|_| JAVA) {
            Some(x) => x.partial_cmp(&other.as_double()?).map(std::cmp::Ordering::is_lt),
            None => {
                let is_ordered = |word: Self| word.is_among(ending_in(LONG) | 1 << CHAR);
                (JAVA && is_ordered(self) && is_ordered(other)).then_some(self.0 < other.0)
            }
        }
    }

    /// Gives up on two `float`s, and on what is in the table, which may have one value twice.
    #[inline(always)]
    pub fn is_same(self, other: Self) -> Option<bool> {
        if self.is_exact() || other.is_exact() {
            Some(self == other)
        } else {
            Some(self.as_double()? == other.as_double()?)
        }
    }
}
