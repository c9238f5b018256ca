//! Reads a regular expression as Java does, and writes it for `fancy_regex`, in terms that both read alike.

use crate::languages::jinja::extensions::external::faults::{Fault, stop};
use crate::syntax::Diagnostic;

const MOST_CHARACTERS: usize = 1000;
const MOST_NESTING: usize = 20;

/// Matches nothing, at the cost of one backtrack. With one in every loop, the crate's limit on those bounds all its work.
const TICK: &str = "(?:(*FAIL)|)";
const LINE_BREAK: &str = r"\n\r\x{85}\x{2028}\x{2029}";
/// True but between `\r` and `\n`.
const NOT_IN_A_BREAK: &str = r"(?!(?<=\r)\n)";
const WORD: &str = r"[_\p{L}\p{Nd}]";

#[derive(Default)]
pub struct Translation {
    pub text: String,
    /// The names of the groups, from the first on. Most have none.
    pub groups: Vec<Option<String>>,
    /// The groups within a lookaround or an atomic part. Java keeps what those took in an attempt that failed.
    pub lingering: Vec<usize>,
    /// Whether only backtracking can match it, and no automaton.
    pub needs_backtracking: bool,
    pub has_word_boundary: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    /// In ASCII only, as in Java.
    pub ignores_case: bool,
    is_multiline: bool,
    dot_matches_all: bool,
    is_in_lookbehind: bool,
}

pub(super) struct Reader {
    pattern: String,
    chars: Vec<char>,
    pub at: usize,
    pub flags: Flags,
    depth: usize,
    open_groups: Vec<usize>,
    is_for_automaton: bool,
    /// Whether the part that was read last can match nothing.
    may_be_empty: bool,
    done: Translation,
}

/// One that `is_for_automaton` must match a whole text, and does not count its steps.
pub fn translate(pattern: &str, is_for_automaton: bool) -> Result<Translation, Fault> {
    if pattern.chars().count() > MOST_CHARACTERS {
        return Err(too_large());
    }
    let mut reader = Reader {
        pattern: pattern.into(),
        chars: without_quotations(pattern),
        at: 0,
        flags: Flags::default(),
        depth: 0,
        open_groups: Vec::new(),
        is_for_automaton,
        may_be_empty: false,
        done: Translation::default(),
    };
    let text = reader.alternatives()?;
    if reader.peek().is_some() {
        return Err(reader.error("Unmatched closing ')'"));
    }
    Ok(Translation { text, ..reader.done })
}

/// Writes `\Qa.\E` as `a\.`.
fn without_quotations(pattern: &str) -> Vec<char> {
    let (mut chars, mut rest, mut is_quoted) = (Vec::new(), pattern.chars().peekable(), false);
    while let Some(c) = rest.next() {
        if c == '\\' && rest.next_if_eq(if is_quoted { &'E' } else { &'Q' }).is_some() {
            is_quoted = !is_quoted;
        } else if !is_quoted {
            chars.push(c);
            chars.extend(rest.next_if(|_| c == '\\'));
        } else if c.is_ascii_digit() {
            chars.extend(['\\', 'x', '3', c]);
        } else {
            chars.extend((c.is_ascii() && !c.is_alphabetic()).then_some('\\').into_iter().chain([c]));
        }
    }
    chars
}

pub fn limit(what: &str, help: &str) -> Fault {
    stop(Diagnostic::error("limit", format!("stopped at the limit of {what}")).help(help)).into()
}

pub fn too_large() -> Fault {
    let what =
        format!("{MOST_CHARACTERS} characters or {MOST_NESTING} nested brackets in a regular expression");
    limit(&what, "do the work with several shorter ones")
}

pub fn unsupported(what: &str) -> Fault {
    let error = Diagnostic::error("java", format!("jstep's regular expressions cannot {what}"));
    stop(error.help("write the pattern in another way, or use a loop")).into()
}

pub fn lingers() -> Fault {
    unsupported("use a group outside its lookaround or atomic part")
}

impl Reader {
    pub fn peek(&self) -> Option<char> {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> Option<char> {
        self.chars.get(self.at + distance).copied()
    }

    /// Also moves on at the end, which is where Java then places an error.
    pub fn next(&mut self) -> Option<char> {
        self.at += 1;
        self.chars.get(self.at - 1).copied()
    }

    pub fn eat(&mut self, c: char) -> bool {
        let is_next = self.peek() == Some(c);
        self.at += usize::from(is_next);
        is_next
    }

    pub fn take_while(&mut self, wanted: impl Fn(&char) -> bool) -> String {
        let taken: String = self.chars.iter().skip(self.at).copied().take_while(wanted).collect();
        self.at += taken.chars().count();
        taken
    }

    /// Points at the character that was read last.
    pub fn error(&self, description: &str) -> Fault {
        let pattern = &self.pattern;
        let message = match self.at.checked_sub(1) {
            None => format!("{description}\n{pattern}"),
            Some(index) if index >= pattern.encode_utf16().count() => {
                format!("{description} near index {index}\n{pattern}")
            }
            Some(index) => format!("{description} near index {index}\n{pattern}\n{}^", " ".repeat(index)),
        };
        Fault::Throws("PatternSyntax", message)
    }

    pub fn nested(&mut self, read: fn(&mut Self) -> Result<String, Fault>) -> Result<String, Fault> {
        self.depth += 1;
        let text = if self.depth > MOST_NESTING { Err(too_large()) } else { read(self) };
        self.depth -= 1;
        text
    }

    /// Notes that an automaton cannot match this `text`.
    fn backtracking(&mut self, text: String) -> String {
        self.done.needs_backtracking = true;
        text
    }

    fn alternatives(&mut self) -> Result<String, Fault> {
        // Whether one of the earlier alternatives can match nothing, and whether this one can so far.
        let (mut text, mut has_empty, mut is_empty) = (String::new(), false, true);
        while self.peek().is_some_and(|c| c != ')') {
            let first_group = self.done.groups.len() + 1;
            if self.eat('|') {
                text.push('|');
                (has_empty, is_empty) = (has_empty || is_empty, true);
            } else if let Some(atom) = self.atom()? {
                let is_atomic = |part: &str| part.starts_with("(?") && !part.starts_with("(?:");
                let (was_atomic, part) = (is_atomic(&atom), self.repeated(atom)?);
                if was_atomic || is_atomic(&part) {
                    self.done.lingering.extend(first_group..=self.done.groups.len());
                }
                text += &part;
                is_empty &= self.may_be_empty;
            }
        }
        self.may_be_empty = has_empty || is_empty;
        Ok(text)
    }

    /// `None` for `(?i)` and its like.
    fn atom(&mut self) -> Result<Option<String>, Fault> {
        let Flags { is_multiline, dot_matches_all, .. } = self.flags;
        if self.peek() == Some('{') {
            self.may_be_empty = true;
            return Ok(Some(String::new()));
        }
        let atom = match self.next().unwrap_or_default() {
            '(' => return self.group(),
            '[' => self.nested(Self::class)?,
            '\\' => self.escape()?,
            '.' if dot_matches_all => r"[\x00-\x{10ffff}]".into(),
            '.' => format!("[^{LINE_BREAK}]"),
            '^' if is_multiline => self.backtracking(format!(r"(?<![^{LINE_BREAK}]){NOT_IN_A_BREAK}(?!\z)")),
            '^' => r"\A".into(),
            '$' if self.is_for_automaton && self.peek().is_none() => r"\z".into(),
            '$' if is_multiline => self.backtracking(format!("(?![^{LINE_BREAK}]){NOT_IN_A_BREAK}")),
            '$' => self.end_of_last_line(),
            c @ ('*' | '+' | '?') => return Err(self.error(&format!("Dangling meta character '{c}'"))),
            c => format!("[{}]", self.range(c, c)),
        };
        self.may_be_empty = !atom.starts_with('[');
        Ok(Some(atom))
    }

    fn end_of_last_line(&mut self) -> String {
        self.backtracking(format!(r"(?=(?:\r\n|[{LINE_BREAK}])?\z){NOT_IN_A_BREAK}"))
    }

    /// The `atom` with its quantifier, if it has one.
    fn repeated(&mut self, atom: String) -> Result<String, Fault> {
        let quantifier = match self.peek() {
            Some(c @ ('*' | '+' | '?')) if self.eat(c) => c.into(),
            Some('{') => self.counts()?,
            _ => return Ok(atom),
        };
        let least = quantifier.trim_start_matches('{').split(',').next().and_then(|n| n.parse().ok());
        let least = least.unwrap_or(u32::from(quantifier == "+"));
        // Java ends a repetition at the first turn that is empty. That only shows if a later one might not be.
        if least > 1
            && self.may_be_empty
            && [r"\A", "(?=", "(?!", "(?<"].iter().any(|test| atom.contains(test))
        {
            return Err(unsupported("count the turns of a group that may be a mere condition"));
        }
        self.may_be_empty |= least == 0;
        let tick = if self.is_for_automaton { "" } else { TICK };
        let repeated = format!("(?:{atom}{tick}){quantifier}");
        Ok(if self.eat('+') {
            self.backtracking(format!("(?>{repeated})"))
        } else {
            repeated + if self.eat('?') { "?" } else { "" }
        })
    }

    /// `{n}`, `{n,}` or `{n,m}`.
    fn counts(&mut self) -> Result<String, Fault> {
        self.at += 1;
        let least = self.take_while(char::is_ascii_digit);
        if least.is_empty() {
            self.at += 1;
            return Err(self.error("Illegal repetition"));
        }
        let most = if self.eat(',') { self.take_while(char::is_ascii_digit) } else { least.clone() };
        if self.next() != Some('}') {
            return Err(self.error("Unclosed counted closure"));
        }
        match (least.parse::<i32>(), most.parse::<i32>()) {
            (Ok(least), Ok(most)) if least <= most => Ok(format!("{{{least},{most}}}")),
            (Ok(least), _) if most.is_empty() => Ok(format!("{{{least},}}")),
            _ => Err(self.error("Illegal repetition range")),
        }
    }

    /// What follows a `(`. Flags that are set in a group end with it.
    fn group(&mut self) -> Result<Option<String>, Fault> {
        let (outer, open_groups) = (self.flags, self.open_groups.len());
        let opening = match self.eat('?').then(|| self.next()) {
            None => self.capture(None),
            Some(Some(c @ ('=' | '!' | '>'))) => self.backtracking(format!("(?{c}")),
            Some(Some('<')) if let Some(c @ ('=' | '!')) = self.peek() => {
                (self.at, self.flags.is_in_lookbehind) = (self.at + 1, true);
                self.backtracking(format!("(?<{c}"))
            }
            Some(Some('<')) => match Some(self.name()?) {
                name if self.done.groups.contains(&name) => {
                    let name = name.unwrap_or_default();
                    return Err(self.error(&format!("Named capturing group <{name}> is already defined")));
                }
                name => self.capture(name),
            },
            Some(Some('$' | '@')) => return Err(self.error("Unknown group type")),
            Some(_) => {
                self.at -= 1;
                self.set_flags()?;
                match self.next() {
                    Some(')') => return Ok(None),
                    Some(':') => "(?:".into(),
                    _ => return Err(self.error("Unknown inline modifier")),
                }
            }
        };
        let inner = self.nested(Self::alternatives)?;
        if self.next() != Some(')') {
            return Err(self.error("Unclosed group"));
        }
        self.flags = outer;
        self.may_be_empty |= opening.ends_with(['=', '!']);
        self.open_groups.truncate(open_groups);
        Ok(Some(format!("{opening}{inner})")))
    }

    fn capture(&mut self, name: Option<String>) -> String {
        self.done.groups.push(name);
        self.open_groups.push(self.done.groups.len());
        "(".into()
    }

    /// The name of a group, and the `>` after it.
    fn name(&mut self) -> Result<String, Fault> {
        if !self.next().is_some_and(|c| c.is_ascii_alphabetic()) {
            return Err(self.error("capturing group name does not start with a Latin letter"));
        }
        self.at -= 1;
        let name = self.take_while(char::is_ascii_alphanumeric);
        match self.next() {
            Some('>') => Ok(name),
            _ => Err(self.error("named capturing group is missing trailing '>'")),
        }
    }

    fn set_flags(&mut self) -> Result<(), Fault> {
        let mut is_set = true;
        loop {
            match self.peek() {
                Some('-') if is_set => is_set = false,
                Some('i') => self.flags.ignores_case = is_set,
                Some('m') => self.flags.is_multiline = is_set,
                Some('s') => self.flags.dot_matches_all = is_set,
                Some(c @ ('c' | 'd' | 'u' | 'x' | 'U')) => {
                    return Err(unsupported(&format!("use the flag `(?{c})`")));
                }
                _ => return Ok(()),
            }
            self.at += 1;
        }
    }

    /// What follows a `\` outside a class.
    fn escape(&mut self) -> Result<String, Fault> {
        Ok(match self.next() {
            Some(c @ ('A' | 'z')) => format!(r"\{c}"),
            Some('Z') => self.end_of_last_line(),
            Some('R') => format!(r"(?:\r\n|[\x0b\x0c{LINE_BREAK}])"),
            Some('b') if self.peek() == Some('{') && self.ahead(1) == Some('g') => {
                return Err(unsupported(r"use `\b{g}`"));
            }
            Some(c @ ('b' | 'B')) => {
                self.done.has_word_boundary = true;
                let (after_word, after_other) = if c == 'b' { ('!', '=') } else { ('=', '!') };
                self.backtracking(format!(
                    "(?:(?<={WORD})(?{after_word}{WORD})|(?<!{WORD})(?{after_other}{WORD}))"
                ))
            }
            Some(c @ ('G' | 'X')) => return Err(unsupported(&format!(r"use `\{c}`"))),
            Some(first @ '1'..='9') => {
                // It takes as many digits as still name a group.
                let mut group = first as usize - '0' as usize;
                while let Some(digit) = self.peek().and_then(|c| c.to_digit(10))
                    && 10 * group + digit as usize <= self.done.groups.len()
                {
                    (group, self.at) = (10 * group + digit as usize, self.at + 1);
                }
                self.reference(group)?
            }
            Some('k') => {
                if self.next() != Some('<') {
                    return Err(self.error(r"\k is not followed by '<' for named capturing group"));
                }
                let name = self.name()?;
                let group = self.done.group_named(&name);
                self.reference(
                    group.ok_or_else(|| {
                        self.error(&format!("named capturing group <{name}> does not exist"))
                    })?,
                )?
            }
            None => return Err(self.error("Unexpected internal error")),
            Some(_) => {
                self.at -= 1;
                format!("[{}]", self.escaped_item().map(|item| self.written(item))?)
            }
        })
    }

    fn reference(&mut self, group: usize) -> Result<String, Fault> {
        if self.flags.is_in_lookbehind {
            return Err(unsupported("refer to a group from within a lookbehind"));
        } else if group > self.done.groups.len() || self.open_groups.contains(&group) {
            return Err(unsupported("refer to a group that has not ended"));
        } else if self.done.lingering.contains(&group) {
            return Err(lingers());
        }
        Ok(self.backtracking(format!(r"(?{}:\{group})", if self.flags.ignores_case { "i" } else { "" })))
    }
}

impl Translation {
    pub fn group_named(&self, name: &str) -> Option<usize> {
        self.groups.iter().position(|own| own.as_deref() == Some(name)).map(|index| index + 1)
    }
}
