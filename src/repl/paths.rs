//! The one way to spell a path at the prompt, for every command and for Tab.
//!
//! Spaces part paths. Quotes at the start of a name keep them, and so does a backslash, which makes any punctuation plain.
//! `\xNN` is a byte, and a leading `~` the home folder. Any other backslash is itself, since Windows needs that.

use std::path::{MAIN_SEPARATOR, Path, PathBuf, is_separator};

use super::Candidate;
use crate::session::{Host, Kind};
use crate::syntax::shown_path;

/// A path as far as it was typed.
#[derive(Default)]
struct Word {
    start: usize,
    bytes: Vec<u8>,
    /// The quote that is still open.
    quote: Option<char>,
}

impl Word {
    fn path(&self, host: &dyn Host, argument: &str) -> PathBuf {
        let at_home = argument[self.start..].trim_start_matches(['"', '\'']).starts_with('~');
        match (&self.bytes[..], host.home().filter(|_| at_home)) {
            ([b'~'], Some(home)) => home,
            ([b'~', slash, ..], Some(home)) if is_separator(char::from(*slash)) => {
                path_of(&[home.as_os_str().as_encoded_bytes(), &self.bytes[1..]].concat())
            }
            (bytes, _) => path_of(bytes),
        }
    }
}

#[cfg(unix)]
fn path_of(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_of(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

/// There is always a last word, which may be empty. Unless spaces `part` them, it is the only one.
fn words(argument: &str, part: bool) -> Vec<Word> {
    let (mut words, mut word, mut rest) = (Vec::new(), Word::default(), argument);
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        let byte = rest.strip_prefix('x').and_then(|digits| u8::from_str_radix(digits.get(..2)?, 16).ok());
        let is_escaped = |next: &u8| *next == b' ' || next.is_ascii_punctuation() && !is_separator('\\');
        match (c, rest.bytes().next().filter(is_escaped), byte.filter(|_| !is_separator('\\'))) {
            ('\\', Some(plain), _) => {
                word.bytes.push(plain);
                rest = &rest[1..];
            }
            ('\\', _, Some(byte)) => {
                word.bytes.push(byte);
                rest = &rest[3..];
            }
            _ if word.quote == Some(c) => word.quote = None,
            ('"' | '\'', ..)
                if word.quote.is_none() && word.bytes.last().is_none_or(|last| *last == b'/') =>
            {
                word.quote = Some(c);
            }
            (' ' | '\t', ..) if part && word.quote.is_none() => {
                let next = Word { start: argument.len() - rest.len(), ..Word::default() };
                words.extend(Some(std::mem::replace(&mut word, next)).filter(|word| !word.bytes.is_empty()));
            }
            _ => word.bytes.extend(c.to_string().bytes()),
        }
    }
    words.push(word);
    words
}

/// All of `argument` as one path. What names a file just as it is written means that file.
pub fn one(host: &dyn Host, argument: &str) -> PathBuf {
    let spelt = || words(argument, false)[0].path(host, argument);
    Some(PathBuf::from(argument)).filter(|path| host.kind(path).is_some()).unwrap_or_else(spelt)
}

pub fn all(host: &dyn Host, argument: &str) -> Vec<PathBuf> {
    let mut words = words(argument, true);
    words.pop_if(|last| last.bytes.is_empty());
    let whole = one(host, argument);
    if host.kind(&whole).is_some() {
        vec![whole]
    } else {
        words.iter().map(|word| word.path(host, argument)).collect()
    }
}

/// `path` as it can be typed.
pub fn spelt(path: &Path) -> String {
    escaped(path.as_os_str().as_encoded_bytes(), None)
}

fn escaped(bytes: &[u8], quote: Option<char>) -> String {
    let escaped = |byte: &u8| match byte {
        b' ' if quote.is_none() => vec![b'\\', *byte],
        b'\\' | b'"' | b'\'' | b'~' if !is_separator('\\') => vec![b'\\', *byte],
        _ => vec![*byte],
    };
    shown_path(&path_of(&bytes.iter().flat_map(escaped).collect::<Vec<_>>()))
}

/// Whether a space after `text` would be part of a path.
pub fn is_unfinished(text: &str) -> bool {
    text.ends_with('\\') || words(text, false)[0].quote.is_some()
}

/// The last word of `argument`, and what it may go on to be.
pub fn complete(host: &dyn Host, argument: &str) -> (usize, Vec<Candidate>) {
    // Several names may have just the start of an escape in common.
    let backslashes = argument.len() - argument.trim_end_matches('\\').len();
    let argument = &argument[..argument.len() - if is_separator('\\') { 0 } else { backslashes % 2 }];
    let word = words(argument, true).pop().unwrap_or_default();
    let cut = word.bytes.iter().rposition(|byte| is_separator(char::from(*byte))).map_or(0, |at| at + 1);
    let (folder, begun) =
        (Word { bytes: word.bytes[..cut].into(), ..word }.path(host, argument), &word.bytes[cut..]);
    let candidate = |name: PathBuf| {
        let bytes = name.as_os_str().as_encoded_bytes();
        let rest = bytes.strip_prefix(begun).filter(|_| !begun.is_empty() || !bytes.starts_with(b"."))?;
        let rest = escaped(rest, word.quote);
        let slash = (host.kind(&folder.join(&name)) == Some(Kind::Folder)).then_some(MAIN_SEPARATOR);
        let listed = shown_path(&name).chars().chain(slash).collect();
        Some(Candidate {
            listed,
            typed: argument[word.start..].chars().chain(rest.chars()).chain(slash.or(word.quote)).collect(),
        })
    };
    (word.start, host.list(&folder).into_iter().filter_map(candidate).collect())
}
