//! A file's bytes as the editor's text, and that text as the file's bytes again.

use std::path::Path;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::messages::{Decoded, Document, File};
use crate::repl::unreadable;
use crate::session::{self, Host};
use crate::syntax::{Edit, splice};

pub fn decoded(host: &dyn Host, name: &str, bytes: &[u8]) -> Result<Decoded, String> {
    let source = session::source(Path::new(name), bytes.into()).map_err(|error| {
        let error = unreadable(host, Path::new(name), &error);
        [&error.message].into_iter().chain(&error.help).cloned().collect::<Vec<_>>().join("; ")
    })?;
    let (file, is_plain) =
        (File { name: name.into(), text: source.text.clone() }, source.text.as_bytes() == bytes);
    Ok(Decoded { file, language: Document::of(&[source]).language, is_plain })
}

/// `original`, with only those bytes changed whose text differs in `text`.
pub fn encoded(original: &[u8], text: &str) -> Result<Vec<u8>, String> {
    let text_of =
        |bytes: &[u8]| session::source(Path::new(""), bytes.into()).ok().map(|read| read.text.clone());
    let bytes = splice(original, &edits(&text_of(original).unwrap_or_default(), text))
        .map_err(|letter| format!("The file's encoding, Windows-1252, has no “{letter}”."))?;
    match text_of(&bytes).as_deref() == Some(text) {
        true => Ok(bytes),
        false => Err("In the file's own encoding, this text would not read back as it is.".into()),
    }
}

/// Line by line, and within changed lines only the part between what they start and end with.
fn edits(old: &str, new: &str) -> Vec<Edit> {
    let [old, new] = [old, new].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let (mut edits, mut at) = (Vec::new(), 0);
    for (tag, from, to) in
        capture_diff_slices(Algorithm::Myers, &old, &new).iter().map(|op| op.as_tag_tuple())
    {
        let (was, now) = (old[from].concat(), new[to].concat());
        if tag != DiffTag::Equal {
            let start = shared_bytes(was.chars(), now.chars());
            let end = shared_bytes(was[start..].chars().rev(), now[start..].chars().rev());
            edits.push((at + start..at + was.len() - end, now[start..now.len() - end].into()));
        }
        at += was.len();
    }
    edits
}

fn shared_bytes(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).map(|(letter, _)| letter.len_utf8()).sum()
}
