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

    // Each of these gives up unless its operands and its result are small integers.

    fn both_small(self, other: Self) -> Option<(i64, i64)> {
        ((self.0 | other.0) & 1 == 0).then_some((self.0, other.0))
    }

    pub fn plus(self, other: Self) -> Option<Self> {
        self.both_small(other).and_then(|(a, b)| a.checked_add(b)).map(Self)
    }

    pub fn minus(self, other: Self) -> Option<Self> {
        self.both_small(other).and_then(|(a, b)| a.checked_sub(b)).map(Self)
    }

    pub fn times(self, other: Self) -> Option<Self> {
        let (a, b) = self.both_small(other)?;
        if HAS_WIDE_PRODUCTS {
            a.checked_mul(b >> 1).map(Self)
        } else {
            // This also gives up on a few products that only just fit.
            ((a as f64 * b as f64).abs() < 1.8e19).then(|| Self(a * (b >> 1)))
        }
    }

    pub fn quotient(self, other: Self) -> Option<Self> {
        self.both_small(other).and_then(|(a, b)| a.checked_div(b)).and_then(Self::small)
    }

    pub fn remainder(self, other: Self) -> Option<Self> {
        self.both_small(other).and_then(|(a, b)| a.checked_rem(b)).map(Self)
    }

    /// The quotient and the remainder.
    #[inline(always)]
    pub fn divided(self, Divisor { k, reciprocal, shift }: Divisor) -> Option<(Self, Self)> {
        if self.0 & (i64::MIN | 1) != 0 {
            std::hint::cold_path();
            let k = Self(2 * i64::from(k));
            return self.quotient(k).zip(self.remainder(k));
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

    pub fn is_less(self, other: Self) -> Option<bool> {
        self.both_small(other).map(|(a, b)| a < b)
    }

    /// Gives up only on two large integers or strings, which may be equal at different indices.
    pub fn is_same(self, other: Self) -> Option<bool> {
        (self.as_big().is_none() || other.as_big().is_none()).then_some(self == other)
    }
}
