//! Pending declarations in a file: on lines that start with `//| `, which are comments to everything but `:load`.

use std::ops::Range;
use std::rc::Rc;

use crate::calculus::Language;
use crate::calculus::options::Options;
use crate::languages;
use crate::syntax::scan::{Lexeme, first_word, lexemes, without_comments};
use crate::syntax::{Diagnostic, Source};

const MARK: &str = "//| ";

/// Lines in a row that are set aside.
pub struct Aside<L: Language> {
    /// With the end of the last.
    pub lines: Range<usize>,
    pub declarations: Result<Vec<Rc<L::Declaration>>, Diagnostic>,
}

pub fn set_aside(text: &str) -> String {
    text.lines().map(|line| format!("{MARK}{line}\n")).collect()
}

/// Those of `source` that hold declarations, or start like one. Any others are comments like all others.
pub fn asides<L: Language>(source: &Rc<Source>, options: &Options) -> Vec<Aside<L>> {
    let (text, comments) = (&source.text, L::ABOUT.syntax.line_comments);
    let (mut marked, mut open) = (Vec::<Range<usize>>::new(), 0usize);
    for (lexeme, range) in lexemes(if text.contains(MARK) { text } else { "" }, comments) {
        let word = &text[range.clone()];
        open = (open + usize::from(word == "{")).saturating_sub(usize::from(word == "}"));
        // An editor may have taken the space off an empty line.
        let is_marked = lexeme == Lexeme::Comment && (word.starts_with(MARK) || word == MARK.trim_end());
        if is_marked && open == 0 && text[..range.start].chars().next_back().is_none_or(|c| c == '\n') {
            marked.push(range.start..text.len().min(range.end + 1));
        }
    }
    let aside = |lines: &[Range<usize>]| {
        let whole = lines.first()?.start..lines.last()?.end;
        let inner =
            |line: &Range<usize>| text[line.clone()].get(MARK.len()..).filter(|rest| !rest.is_empty());
        let inner: String = lines.iter().map(|line| inner(line).unwrap_or("\n")).collect();
        let code = without_comments(&inner, comments).0;
        let named = code.trim_start().strip_prefix(L::ABOUT.syntax.opener).is_some_and(|rest| {
            rest.starts_with(' ') && !first_word(rest.trim_start()).is_empty() && rest.contains(['{', '('])
        });
        // On the lines that it has in the file.
        let padded = "\n".repeat(source.line_at(whole.start) - 1) + &inner;
        let declarations = match languages::read::<L>(&source.with_text(&padded), options) {
            Ok(unit) if !unit.declarations.is_empty() => Ok(unit.declarations),
            Err(error) if named => Err(error),
            _ => return None,
        };
        Some(Aside { lines: whole, declarations })
    };
    marked.chunk_by(|above, below| above.end == below.start).filter_map(aside).collect()
}
