//! The parts of a regular expression that match one character: `[a-z]`, `\d`, `\p{L}`, `\x41`.

use super::translate::{Reader, unsupported};
use crate::languages::jinja::extensions::external::faults::Fault;

/// Java's `\p{Alpha}` and its like, which keep to ASCII.
const POSIX: &str = "Lower Upper ASCII Alpha Digit Alnum Punct Graph Print Blank Cntrl XDigit Space";
const CATEGORIES: &str =
    "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po S Sm Sc Sk So Z Zs Zl Zp Cc Cf Co";

pub(super) enum Item {
    One(char),
    /// As it is written between brackets.
    Set(String),
}

impl Reader {
    /// What follows a `[`.
    pub fn class(&mut self) -> Result<String, Fault> {
        let negation = if self.eat('^') { "^" } else { "" };
        // What `&&` separates. Each operand is a list of items, and of whether those are in brackets.
        let (mut operands, mut items) = (Vec::new(), Vec::<(String, bool)>::new());
        loop {
            match self.peek() {
                None => return Err(self.error("Unclosed character class")),
                Some(']') if !(items.is_empty() && operands.is_empty()) => break,
                Some('&') if self.ahead(1) == Some('&') => {
                    self.at += 2;
                    operands.push(std::mem::take(&mut items));
                }
                Some('[') if self.eat('[') => items.push((self.nested(Self::class)?, true)),
                _ => items.push((self.item_or_range()?, false)),
            }
        }
        self.at += 1;
        operands.push(items);
        // Java's reading of these follows no rule.
        let is_mixed = |items: &Vec<(String, bool)>| {
            items.iter().any(|item| item.1 != items[0].1 || item.0.contains("{26}"))
        };
        if operands.iter().any(Vec::is_empty) || operands[1..].iter().any(is_mixed) {
            return Err(unsupported("use `&&` other than as in `[a-z&&[^x]]`"));
        }
        let texts =
            operands.into_iter().map(|items| items.into_iter().map(|item| item.0).collect::<String>());
        Ok(format!("[{negation}{}]", texts.collect::<Vec<_>>().join("&&")))
    }

    fn item_or_range(&mut self) -> Result<String, Fault> {
        match self.item()? {
            Item::One(first) if self.peek() == Some('-') && !matches!(self.ahead(1), Some('[' | ']')) => {
                self.at += 1;
                match self.item()? {
                    Item::One(last) if first <= last => Ok(self.range(first, last)),
                    _ => Err(self.error("Illegal character range")),
                }
            }
            item => Ok(self.written(item)),
        }
    }

    fn item(&mut self) -> Result<Item, Fault> {
        if self.eat('\\') { self.escaped_item() } else { Ok(Item::One(self.next().unwrap_or_default())) }
    }

    pub fn written(&self, item: Item) -> String {
        match item {
            Item::One(c) => self.range(c, c),
            Item::Set(set) => set,
        }
    }

    /// With its letters in the other case too, if case is ignored.
    pub fn range(&self, first: char, last: char) -> String {
        let code = |c: char| format!(r"\x{{{:x}}}", c as u32);
        let letters = ('A'..='z')
            .filter(|c| self.flags.ignores_case && c.is_alphabetic() && (first..=last).contains(c));
        let others: String = letters.map(|c| char::from(c as u8 ^ 0x20)).collect();
        format!("{}-{}{others}", code(first), code(last))
    }

    /// What follows a `\`.
    pub fn escaped_item(&mut self) -> Result<Item, Fault> {
        let c = self.next().unwrap_or_default();
        let set = match c.to_ascii_lowercase() {
            'd' => "0-9".into(),
            'w' => "a-zA-Z0-9_".into(),
            's' => r" \t-\r".into(),
            'h' => r" \t\xa0\x{1680}\x{180e}\x{2000}-\x{200a}\x{202f}\x{205f}\x{3000}".into(),
            'v' => r"\n-\r\x85\x{2028}\x{2029}".into(),
            'p' => self.property()?,
            _ => return self.escaped_character(c).map(Item::One),
        };
        Ok(Item::Set(format!("[{}{set}]", if c.is_uppercase() { "^" } else { "" })))
    }

    fn escaped_character(&mut self, c: char) -> Result<char, Fault> {
        let code = match c {
            'a' => 7,
            'e' => 27,
            'f' => 12,
            'n' => 10,
            'r' => 13,
            't' => 9,
            'c' => self.next().ok_or_else(|| self.error("Illegal control escape sequence"))? as u32 ^ 64,
            '0' => {
                let mut code = self.digits(1, 8, "octal")?;
                for _ in 0..2 {
                    if let Some(digit) = self.peek().and_then(|c| c.to_digit(8)).filter(|_| code < 32) {
                        (code, self.at) = (8 * code + digit, self.at + 1);
                    }
                }
                code
            }
            'x' if self.ahead(1).is_some_and(|c| c.is_ascii_hexdigit()) && self.eat('{') => {
                let digits = self.take_while(char::is_ascii_hexdigit);
                if self.next() != Some('}') {
                    return Err(self.error("Unclosed hexadecimal escape sequence"));
                }
                u32::from_str_radix(&digits, 16).unwrap_or(u32::MAX)
            }
            'x' => self.digits(2, 16, "hexadecimal")?,
            'u' => self.digits(4, 16, "Unicode")?,
            'N' => return Err(unsupported(r"use `\N`")),
            _ if c.is_ascii_alphanumeric() => return Err(self.error("Illegal/unsupported escape sequence")),
            _ => c as u32,
        };
        char::from_u32(code).ok_or_else(|| unsupported("use an escape that is no whole character"))
    }

    fn digits(&mut self, count: usize, radix: u32, kind: &str) -> Result<u32, Fault> {
        (0..count).try_fold(0, |code, _| match self.next().and_then(|c| c.to_digit(radix)) {
            Some(digit) => Ok(code * radix + digit),
            None => Err(self.error(&format!("Illegal {kind} escape sequence"))),
        })
    }

    /// What follows a `\p`.
    fn property(&mut self) -> Result<String, Fault> {
        let has_braces = self.eat('{');
        let name =
            if has_braces { self.take_while(|c| *c != '}') } else { self.next().into_iter().collect() };
        if has_braces && self.next().is_none() {
            return Err(self.error("Unclosed character family"));
        }
        let is_among = |names: &str, name: &str| names.split(' ').any(|own| own == name);
        let category = match name.strip_prefix("Is").unwrap_or(&name) {
            "Lu" | "Ll" | "Lt" if self.flags.ignores_case => "LC",
            _ if self.flags.ignores_case && is_among("Lower Upper", &name) => return Ok("a-zA-Z".into()),
            _ if is_among(POSIX, &name) => return Ok(format!("[:{}:]", name.to_lowercase())),
            _ if name == "IsAlphabetic" => "Alphabetic",
            _ if name == "IsLetter" => "L",
            _ if name == "IsDigit" => "Nd",
            category if is_among(CATEGORIES, category) => category,
            _ => return Err(unsupported(&format!(r"use `\p{{{name}}}`"))),
        };
        Ok(format!(r"\p{{{category}}}&&\p{{Age=13.0}}"))
    }
}
