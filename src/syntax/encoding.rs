//! Bytes as editors save them: reading them as text, and editing that text without touching the other bytes.

use std::ops::Range;

/// A stretch of a text, and what takes its place. Edits come in the order of the text, and do not overlap.
pub type Edit = (Range<usize>, String);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    /// A stray byte reads as in Windows-1252.
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    /// Every byte is a character, so the comments of any other 8-bit encoding pass through.
    Windows1252,
}

/// The bytes 0x80 to 0x9F of Windows-1252. The others are the code points of their number.
const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

fn windows(byte: u8) -> char {
    byte.checked_sub(0x80).and_then(|index| WINDOWS.chars().nth(index.into())).unwrap_or(byte.into())
}

impl Encoding {
    /// With the length of the mark that `bytes` start with.
    fn of(bytes: &[u8]) -> (Self, usize) {
        // Source is mostly ASCII, so in UTF-16 every other byte is zero.
        let mostly_zero =
            |from| bytes.iter().skip(from).step_by(2).filter(|b| **b == 0).count() * 4 > bytes.len();
        let wide = |chunk: std::str::Utf8Chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        let strays: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
        match bytes {
            [0xef, 0xbb, 0xbf, ..] => (Self::Utf8, 3),
            [0xff, 0xfe, ..] => (Self::Utf16 { big_endian: false }, 2),
            [0xfe, 0xff, ..] => (Self::Utf16 { big_endian: true }, 2),
            _ if mostly_zero(1) => (Self::Utf16 { big_endian: false }, 0),
            _ if mostly_zero(0) => (Self::Utf16 { big_endian: true }, 0),
            _ if strays > 0 && strays > bytes.utf8_chunks().map(wide).sum() => (Self::Windows1252, 0),
            _ => (Self::Utf8, 0),
        }
    }

    /// Each character, with the number of its bytes.
    fn chars<'a>(self, bytes: &'a [u8]) -> Box<dyn Iterator<Item = (char, usize)> + 'a> {
        let narrow = |bytes: &'a [u8]| bytes.iter().map(|byte| (windows(*byte), 1));
        match self {
            Self::Windows1252 => Box::new(narrow(bytes)),
            Self::Utf8 => Box::new(bytes.utf8_chunks().flat_map(move |chunk| {
                chunk.valid().chars().map(|c| (c, c.len_utf8())).chain(narrow(chunk.invalid()))
            })),
            Self::Utf16 { big_endian } => {
                let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
                let chars = char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit));
                Box::new(
                    chars.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).map(|c| (c, 2 * c.len_utf16())),
                )
            }
        }
    }

    fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        let narrow = |c: char| (0..=u8::MAX).find(|byte| windows(*byte) == c).ok_or(c);
        match self {
            Self::Utf8 => Ok(text.into()),
            Self::Utf16 { big_endian: true } => Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            Self::Utf16 { big_endian: false } => Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            Self::Windows1252 => text.chars().map(narrow).collect(),
        }
    }
}

/// The text in `bytes`, or `None` if they are not text.
pub fn decode(bytes: &[u8]) -> Option<String> {
    let (encoding, mark) = Encoding::of(bytes);
    let text: String = encoding.chars(&bytes[mark..]).map(|(c, _)| c).collect();
    (!text.contains('\0')).then_some(text)
}

/// How the first line of `bytes` ends.
pub fn line_end(bytes: &[u8]) -> &'static str {
    let mut rest =
        Encoding::of(bytes).0.chars(bytes).map(|(c, _)| c).skip_while(|c| !matches!(c, '\r' | '\n'));
    match (rest.next(), rest.next()) {
        (Some('\r'), Some('\n')) => "\r\n",
        (Some('\r'), _) => "\r",
        _ => "\n",
    }
}

/// `bytes` after `edits` to their text, in which every line ends in `\n`. Fails with a character that Windows-1252 lacks.
pub fn splice(bytes: &[u8], edits: &[Edit]) -> Result<Vec<u8>, char> {
    let ((encoding, mut byte), line_end) = (Encoding::of(bytes), line_end(bytes));
    let (mut chars, mut offset) = (encoding.chars(&bytes[byte..]).peekable(), 0);
    let mut byte_at = |goal: usize| {
        while let Some((c, length)) = chars.next_if(|_| offset < goal) {
            let feed = chars.next_if(|(next, _)| (c, *next) == ('\r', '\n'));
            (offset, byte) = (offset + c.len_utf8(), byte + length + feed.map_or(0, |(_, length)| length));
        }
        byte
    };
    let (mut spliced, mut copied) = (Vec::new(), 0);
    for (range, new) in edits {
        spliced.extend(&bytes[copied..byte_at(range.start)]);
        spliced.extend(encoding.encode(&new.replace('\n', line_end))?);
        copied = byte_at(range.end);
    }
    spliced.extend(&bytes[copied..]);
    Ok(spliced)
}
