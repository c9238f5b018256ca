//! Reads a format string, and finds the faults that it has whatever the arguments are.

use std::fmt;

use crate::languages::jinja::extensions::external::faults::{Fault, lacks};

/// In the order in which Java's messages list them. `^` stands for a conversion in upper case.
const FLAGS: &str = "-^#+ 0,(<";

pub enum Piece<'a> {
    Text(&'a [u16]),
    Specifier(Specifier),
}

/// `%[index$][flags][width][.precision]conversion`.
pub struct Specifier {
    index: Option<usize>,
    flags: String,
    pub width: Option<usize>,
    pub precision: Option<usize>,
    /// In lower case.
    pub conversion: char,
    /// Which of the arguments it formats, from 0.
    pub argument: Option<usize>,
}

pub fn pieces(mut format: &[u16]) -> Result<Vec<Piece<'_>>, Fault> {
    let (mut pieces, mut unused, mut previous) = (Vec::new(), 0.., None);
    while !format.is_empty() {
        let text = take(&mut format, usize::MAX, |c| c != '%');
        if !text.is_empty() {
            pieces.push(Piece::Text(text));
            continue;
        }
        format = &format[1..];
        let mut specifier = Specifier::read(&mut format)?;
        if specifier.takes_argument() {
            if !specifier.has('<') {
                previous = specifier.index.map(|index| index - 1).or_else(|| unused.next());
            }
            specifier.argument = previous;
        }
        pieces.push(Piece::Specifier(specifier));
    }
    Ok(pieces)
}

/// Takes the units that are `wanted` off the start of `rest`, up to the `most`.
fn take<'a>(rest: &mut &'a [u16], most: usize, wanted: impl Fn(char) -> bool) -> &'a [u16] {
    let is_wanted = |unit: &&u16| wanted(char::from_u32((**unit).into()).unwrap_or_default());
    let taken;
    (taken, *rest) = rest.split_at(rest.iter().take(most).take_while(is_wanted).count());
    taken
}

impl Specifier {
    /// Reads what follows a `%`.
    fn read(rest: &mut &[u16]) -> Result<Self, Fault> {
        let next = |rest: &mut &[u16], most, wanted: fn(char) -> bool| {
            String::from_utf16_lossy(take(rest, most, wanted))
        };
        let digits = |rest: &mut &[u16]| next(rest, usize::MAX, |c| c.is_ascii_digit());
        let unknown = |c: &str| Fault::Throws("UnknownFormatConversion", format!("Conversion = '{c}'"));
        let start = *rest;
        let mut index = digits(rest);
        if index.is_empty() || take(rest, 1, |c| c == '$').is_empty() {
            (index, *rest) = (String::new(), start);
        }
        let (flags, width) = (next(rest, usize::MAX, |c| c != '^' && FLAGS.contains(c)), digits(rest));
        let precision = (!take(rest, 1, |c| c == '.').is_empty()).then(|| digits(rest));
        let letter = next(rest, 1, |c| c.is_ascii_alphabetic() || c == '%');
        let Some(written) = letter.chars().next().filter(|_| precision.as_deref() != Some("")) else {
            return Err(unknown(&String::from_utf16_lossy(start.get(..1).unwrap_or(&[b'%'.into()]))));
        };

        let number = |digits: &str, class, too_large: &str| match digits.parse::<i32>() {
            Err(_) if !digits.is_empty() => Err(Fault::Throws(class, too_large.into())),
            parsed => Ok(parsed.ok().map(|n| n as usize)),
        };
        let index = number(
            &index,
            "IllegalFormatArgumentIndex",
            "Format argument index: (not representable as int)",
        )?;
        if index == Some(0) {
            return Err(Fault::Throws(
                "IllegalFormatArgumentIndex",
                "Illegal format argument index = 0".into(),
            ));
        }
        if let Some((_, flag)) = flags.char_indices().find(|(at, flag)| flags[..*at].contains(*flag)) {
            return Err(Fault::Throws("DuplicateFormatFlags", format!("Flags = '{flag}'")));
        }
        let is_given = |flag: &char| flags.contains(*flag) || *flag == '^' && written.is_ascii_uppercase();
        let specifier = Self {
            index: index.filter(|_| !flags.contains('<')),
            flags: FLAGS.chars().filter(is_given).collect(),
            width: number(&width, "IllegalFormatWidth", "-2147483648")?,
            precision: number(&precision.unwrap_or_default(), "IllegalFormatPrecision", "-2147483648")?,
            conversion: written.to_ascii_lowercase(),
            argument: None,
        };
        let is_date = specifier.conversion == 't' && !take(rest, 1, |c| c.is_ascii_alphabetic()).is_empty();
        if is_date || "aAhH".contains(written) {
            let help = "a format has `%d`, `%f`, `%s`, `%c`, `%b`, `%e`, `%g`, `%x`, `%o`, `%n` and `%%`";
            return Err(lacks(&format!("`%{written}` in formats"), help).into());
        } else if !"bBsScCdoxXeEgGfn%".contains(written) {
            return Err(unknown(&letter));
        }
        specifier.check().map(|()| specifier)
    }

    pub fn has(&self, flag: char) -> bool {
        self.flags.contains(flag)
    }

    pub fn takes_argument(&self) -> bool {
        !matches!(self.conversion, '%' | 'n')
    }

    /// Of several faults, Java reports the first in the order that these have.
    fn check(&self) -> Result<(), Fault> {
        let fault_if = |is_wrong: bool, class, message: &dyn Fn() -> String| {
            if is_wrong { Err(Fault::Throws(class, message())) } else { Ok(()) }
        };
        let none = |number: Option<usize>, class| {
            number.map_or(Ok(()), |n| Err(Fault::Throws(class, n.to_string())))
        };
        let no_precision = || none(self.precision, "IllegalFormatPrecision");
        let flags_clash =
            |clash| fault_if(clash, "IllegalFormatFlags", &|| format!("Flags = '{}'", self.flags));
        let width_for = |flags: &str| {
            let is_missing = self.width.is_none() && flags.chars().any(|flag| self.has(flag));
            fault_if(is_missing, "MissingFormatWidth", &|| self.to_string())
        };
        match self.conversion {
            'b' => self.forbid("#").and(width_for("-")).and(self.forbid("+ 0,(")),
            's' => width_for("-").and(self.forbid("+ 0,(")),
            'c' => no_precision().and(self.forbid("#+ 0,(")).and(width_for("-")),
            '%' => no_precision().and(flags_clash(!matches!(&*self.flags, "" | "-"))).and(width_for("-")),
            'n' => no_precision()
                .and(none(self.width, "IllegalFormatWidth"))
                .and(flags_clash(!self.flags.is_empty())),
            numeric => {
                width_for("-0")?;
                flags_clash(self.has('+') && self.has(' ') || self.has('-') && self.has('0'))?;
                match numeric {
                    'd' => no_precision().and(self.forbid("#")),
                    'o' | 'x' => no_precision().and(self.forbid(",")),
                    'e' => self.forbid(","),
                    'g' => self.forbid("#"),
                    _ => Ok(()),
                }
            }
        }
    }

    pub fn forbid(&self, flags: &str) -> Result<(), Fault> {
        let Some(flag) = flags.chars().find(|flag| self.has(*flag)) else { return Ok(()) };
        let message = format!("Conversion = {}, Flags = {flag}", self.conversion);
        Err(Fault::Throws("FormatFlagsConversionMismatch", message))
    }
}

/// As Java's messages quote it.
impl fmt::Display for Specifier {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "%{}", self.flags.replace('^', ""))?;
        self.index.map_or(Ok(()), |index| write!(f, "{index}$"))?;
        self.width.map_or(Ok(()), |width| write!(f, "{width}"))?;
        self.precision.map_or(Ok(()), |precision| write!(f, ".{precision}"))?;
        write!(f, "{}", if self.has('^') { self.conversion.to_ascii_uppercase() } else { self.conversion })
    }
}
