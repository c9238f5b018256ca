//! How a format lays out numbers.

use super::specifier::Specifier;
use crate::languages::jinja::extensions::literals::shortest_digits;

impl Specifier {
    /// `%d`, for a `numeral` in decimal.
    pub(super) fn decimal(&self, numeral: &str) -> String {
        self.signed(numeral.starts_with('-'), &self.grouped(numeral.trim_start_matches('-')), true)
    }

    /// `%o` and `%x`.
    pub(super) fn unsigned(&self, bits: u64) -> String {
        let (prefix, digits) =
            if self.conversion == 'o' { ("0", format!("{bits:o}")) } else { ("0x", format!("{bits:x}")) };
        self.filled(if self.has('#') { prefix } else { "" }, &digits, "")
    }

    /// `%e`, `%f` and `%g`.
    pub(super) fn fraction(&self, x: f64) -> String {
        if x.is_nan() {
            return "NaN".into();
        } else if x.is_infinite() {
            return self.signed(x < 0.0, "Infinity", false);
        }
        let (digits, precision) = (Digits::of(x.abs()), self.precision.unwrap_or(6) as i64);
        let text = match self.conversion {
            'f' => self.plain(&digits.clone().rounded(digits.point + precision), precision),
            'e' => self.scientific(digits.rounded(precision + 1), precision),
            _ => match (digits.rounded(precision.max(1)), precision.max(1)) {
                (digits, all) if (-3..=all).contains(&digits.point) => {
                    self.plain(&digits, all - digits.point)
                }
                (digits, all) => self.scientific(digits, all - 1),
            },
        };
        self.signed(x.is_sign_negative(), &text, true)
    }

    fn plain(&self, digits: &Digits, decimals: i64) -> String {
        let whole = digits.text(digits.point.min(1) - 1..digits.point);
        let point = if decimals > 0 || self.has('#') { "." } else { "" };
        self.grouped(&whole) + point + &digits.text(digits.point..digits.point + decimals)
    }

    fn scientific(&self, digits: Digits, decimals: i64) -> String {
        let exponent = digits.point - 1;
        format!("{}e{exponent:+03}", self.plain(&Digits { point: 1, ..digits }, decimals))
    }

    fn grouped(&self, digits: &str) -> String {
        let size = if self.has(',') { 3 } else { usize::MAX };
        digits.as_bytes().rchunks(size).rev().map(String::from_utf8_lossy).collect::<Vec<_>>().join(",")
    }

    fn signed(&self, is_negative: bool, text: &str, may_be_filled: bool) -> String {
        let (before, after) = match is_negative {
            true if self.has('(') => ("(", ")"),
            true => ("-", ""),
            false if self.has('+') => ("+", ""),
            false if self.has(' ') => (" ", ""),
            false => ("", ""),
        };
        if may_be_filled { self.filled(before, text, after) } else { [before, text, after].concat() }
    }

    /// With the flag `0`, zeros before the `digits` fill the width.
    fn filled(&self, before: &str, digits: &str, after: &str) -> String {
        let width = self.width.filter(|_| self.has('0')).unwrap_or(0);
        let zeros = "0".repeat(width.saturating_sub(before.len() + digits.len() + after.len()));
        [before, &zeros, digits, after].concat()
    }
}

/// The shortest digits of a number. Java rounds these, and not the exact value, so 1.005 gives 1.01.
#[derive(Clone)]
struct Digits {
    digits: Vec<u8>,
    /// How many of them come before the point.
    point: i64,
}

impl Digits {
    fn of(x: f64) -> Self {
        let (digits, exponent) = shortest_digits(x);
        Self { digits: digits.into(), point: i64::from(exponent) + 1 }
    }

    /// There are zeros on both sides of the digits.
    fn at(&self, index: i64) -> u8 {
        usize::try_from(index).ok().and_then(|index| self.digits.get(index).copied()).unwrap_or(b'0')
    }

    fn text(&self, range: std::ops::Range<i64>) -> String {
        range.map(|index| char::from(self.at(index))).collect()
    }

    /// Keeps the first `count` digits, and rounds half up.
    fn rounded(mut self, count: i64) -> Self {
        let goes_up = self.at(count) >= b'5';
        self.digits.truncate(count.max(0) as usize);
        if goes_up {
            while self.digits.pop_if(|digit| *digit == b'9').is_some() {}
            match self.digits.last_mut() {
                Some(digit) => *digit += 1,
                None => self = Self { digits: vec![b'1'], point: self.point + 1 },
            }
        }
        self
    }
}
