//! A value in 64 bits.

/// An integer of 63 bits has the lowest bit clear, so that sums and comparisons work on the word as it is. In the other
/// words the lowest three bits say what the rest is.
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
const BIG: i64 = 0b011;
const CONSTANT: i64 = 0b101;
const LONG: i64 = 0b111;

impl Word {
    pub const UNIT: Self = Self::tagged(0, CONSTANT);
    pub const NULL: Self = Self::tagged(1, CONSTANT);
    pub const FALSE: Self = Self::tagged(2, CONSTANT);
    pub const TRUE: Self = Self::tagged(3, CONSTANT);
    /// In a variable that has no value.
    pub const UNSET: Self = Self::tagged(4, CONSTANT);

    const fn tagged(payload: usize, tag: i64) -> Self {
        Self((payload as i64) << 3 | tag)
    }

    fn payload(self, tag: i64) -> Option<usize> {
        (self.0 & 7 == tag).then_some((self.0 as u64 >> 3) as usize)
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
    pub fn long(n: i64) -> Option<Self> {
        (n << 3 >> 3 == n).then_some(Self(n << 3 | LONG))
    }

    pub fn as_long(self) -> Option<i64> {
        (self.0 & 7 == LONG).then_some(self.0 >> 3)
    }

    /// An `int` as a `long`, or the lowest 32 bits of a `long`.
    #[inline(always)]
    pub fn converted(self, to_long: bool) -> Option<Self> {
        let n = self.as_small().or(self.as_long())?;
        if to_long { Self::long(n) } else { Some(Self(i64::from(n as i32) << 1)) }
    }

    /// The object that starts at this offset in the heap.
    pub fn object(offset: usize) -> Self {
        Self::tagged(offset, OBJECT)
    }

    pub fn as_object(self) -> Option<usize> {
        self.payload(OBJECT)
    }

    /// The large integer or the string at this index in the heap's table of those.
    pub fn big(index: usize) -> Self {
        Self::tagged(index, BIG)
    }

    pub fn as_big(self) -> Option<usize> {
        self.payload(BIG)
    }

    /// Whether it is an object, or in that table.
    pub fn is_reference(self) -> bool {
        self.0 & CONSTANT == 1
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

    /// Half the size, where the word allows.
    pub fn narrow(self) -> Option<i32> {
        self.0.try_into().ok()
    }

    pub fn widen(narrow: i32) -> Self {
        Self(narrow.into())
    }

    // Each of these gives up unless its operands and its result are small integers. With `JAVA`, those have 32 bits,
    // and two `long`s will do too.

    fn both_small(self, other: Self) -> Option<(i64, i64)> {
        ((self.0 | other.0) & 1 == 0).then_some((self.0, other.0))
    }

    /// `int` gets two words and gives one. `long` gets two numbers and gives one.
    #[inline(always)]
    fn in_java(
        self,
        other: Self,
        int: impl Fn(i64, i64) -> Option<i64>,
        long: impl Fn(i64, i64) -> Option<i64>,
    ) -> Option<Self> {
        match self.both_small(other) {
            Some((a, b)) => int(a, b).filter(|word| word << 31 >> 31 == *word).map(Self),
            None => {
                std::hint::cold_path();
                Self::long(long(self.as_long()?, other.as_long()?)?)
            }
        }
    }

    #[inline(always)]
    pub fn plus<const JAVA: bool>(self, other: Self) -> Option<Self> {
        let sum = |a: i64, b| Some(a.wrapping_add(b));
        if JAVA {
            self.in_java(other, sum, sum)
        } else {
            self.both_small(other).and_then(|(a, b)| a.checked_add(b)).map(Self)
        }
    }

    #[inline(always)]
    pub fn minus<const JAVA: bool>(self, other: Self) -> Option<Self> {
        let difference = |a: i64, b| Some(a.wrapping_sub(b));
        if JAVA {
            self.in_java(other, difference, difference)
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
            true => self.in_java(other, |a, b| Some(a.wrapping_mul(b >> 1)), product),
            false => self.both_small(other).and_then(|(a, b)| product(a, b >> 1)).map(Self),
        }
    }

    #[inline(always)]
    pub fn quotient<const JAVA: bool>(self, other: Self) -> Option<Self> {
        match JAVA {
            true => self.in_java(other, |a, b| Some(a.checked_div(b)? << 1), i64::checked_div),
            false => self.both_small(other).and_then(|(a, b)| a.checked_div(b)).and_then(Self::small),
        }
    }

    #[inline(always)]
    pub fn remainder<const JAVA: bool>(self, other: Self) -> Option<Self> {
        match JAVA {
            true => self.in_java(other, i64::checked_rem, i64::checked_rem),
            false => self.both_small(other).and_then(|(a, b)| a.checked_rem(b)).map(Self),
        }
    }

    /// What is left of an `operation` on two `int`s that overflows.
    pub fn wrapped(self, other: Self, operation: fn(i32, i32) -> i32) -> Option<Self> {
        Self::small(operation(self.as_small()? as i32, other.as_small()? as i32).into())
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

    #[inline(always)]
    pub fn is_less<const JAVA: bool>(self, other: Self) -> Option<bool> {
        (self.both_small(other).is_some() || JAVA && self.0 & other.0 & 7 == LONG).then_some(self.0 < other.0)
    }

    /// Gives up only on two large integers or strings, which may be equal at different indices.
    pub fn is_same(self, other: Self) -> Option<bool> {
        (self.as_big().is_none() || other.as_big().is_none()).then_some(self == other)
    }
}
