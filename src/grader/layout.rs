//! How people lay out a reduction on the page: its arrows, line numbers, rule names and remarks.

use std::ops::Range;

use crate::calculus::{About, RuleKind};
use crate::syntax::closest;
use crate::syntax::scan::{Lexeme, first_word, is_name_char, lexemes, open_brackets, without_comments};

/// Where one starts like another, the longer comes first.
const ARROWS: &str =
    r"→ ⇝ ⟶ ↝ ⇒ ⟹ --> -> ~~> ~> ==> => –> —> −> $\to$ \to \rightarrow \longrightarrow \leadsto";
/// The words that may stand around the names of rules.
const FILLERS: [&str; 7] = ["by", "rule", "rules", "and", "with", "using", "via"];

/// The length of the arrow that `text` starts with.
pub fn arrow(text: &str) -> Option<usize> {
    ARROWS.split(' ').find(|arrow| text.starts_with(arrow)).map(str::len)
}

/// The length of the star that `text` starts with.
pub fn star(text: &str) -> Option<usize> {
    ["*", "∗", "^*", "^{*}"].into_iter().find(|star| text.starts_with(star)).map(str::len)
}

/// `text` without its comments, and with straight quotes for a word processor's. Every offset stays where it was.
pub fn code(text: &str, about: &About) -> String {
    const CURLY: [char; 3] = ['“', '”', '„'];
    let (comments, mut plain) = (about.syntax.line_comments, String::with_capacity(text.len()));
    while let Some((lexeme, range)) = lexemes(&text[plain.len()..], comments).next() {
        let rest = &text[plain.len()..];
        let quoted = rest.strip_prefix(CURLY).and_then(|inside| {
            let (end, close) =
                inside.char_indices().find(|(_, c)| CURLY.contains(c) || "\"\n".contains(*c))?;
            (close != '\n').then(|| format!("  \"{}\"{}", &inside[..end], " ".repeat(close.len_utf8() - 1)))
        });
        plain.push_str(match &quoted {
            Some(quoted) => quoted,
            None if rest.starts_with('‘') => "  '",
            // In FJ, `--` starts a comment.
            None if lexeme == Lexeme::Comment && rest.starts_with("-->") => " ->",
            None => &rest[range],
        });
    }
    without_comments(&plain, comments).0
}

/// The lines of `range` that are not blank, without the spaces around them.
pub fn lines(code: &str, range: Range<usize>) -> Vec<Range<usize>> {
    let mut end = range.start;
    let all = code[range].split_inclusive('\n').map(|line| {
        end += line.len();
        trimmed(code, end - line.len()..end)
    });
    all.filter(|line| !line.is_empty()).collect()
}

pub fn trimmed(code: &str, range: Range<usize>) -> Range<usize> {
    let start = range.end - code[range.clone()].trim_start().len();
    start..start + code[range].trim().len()
}

/// `code` without the `1.`, `2)`, `(3)` or `Step 4:` before its lines. Such a mark can also start a term, so it counts
/// only before an arrow, or next to the number before or after it.
pub fn unnumbered(code: &str) -> String {
    let number = |line: Range<usize>| {
        let text = &code[line.clone()];
        let digits = ["Step ", "step ", "("].iter().find_map(|open| text.strip_prefix(open)).unwrap_or(text);
        let after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        let rest = after.strip_prefix(['.', ')', ':']).filter(|rest| rest.starts_with([' ', '\t']))?;
        let n: u32 = digits[..digits.len() - after.len()].parse().ok()?;
        Some((n, line.start..line.end - rest.len(), arrow(rest.trim_start()).is_some()))
    };
    let marks: Vec<_> = lines(code, 0..code.len()).into_iter().filter_map(number).collect();
    let mut plain = code.to_owned();
    for (index, (n, mark, has_arrow)) in marks.iter().enumerate() {
        let mut around = marks[index.saturating_sub(1)..].iter().take(3);
        if *has_arrow || around.any(|(other, ..)| other.abs_diff(*n) == 1) {
            plain.replace_range(mark.clone(), &" ".repeat(mark.len()));
        }
    }
    plain
}

/// What stands before the first arrow, and then from each arrow to the next.
pub fn segments(code: &str) -> Vec<Range<usize>> {
    let between = |starts: Vec<usize>| -> Vec<Range<usize>> {
        let bounds: Vec<_> = [0].into_iter().chain(starts).chain([code.len()]).collect();
        bounds.windows(2).map(|pair| pair[0]..pair[1]).collect()
    };
    let leading = lines(code, 0..code.len()).into_iter().map(|line| line.start);
    let mut starts = Vec::new();
    for chunk in between(leading.filter(|at| arrow(&code[*at..]).is_some()).collect()) {
        // An arrow within brackets belongs to the term, unless a bracket is missing.
        let is_closed = open_brackets(&code[chunk.clone()]).is_empty();
        let (mut depth, mut done) = (0usize, 0);
        for (lexeme, range) in lexemes(&code[chunk.clone()], &[]) {
            let (before, rest) = code.split_at(chunk.start + range.start);
            depth += usize::from(is_closed && rest.starts_with(['(', '[', '{']));
            depth = depth.saturating_sub(usize::from(rest.starts_with([')', ']', '}'])));
            let is_other = before.ends_with('|') || rest.starts_with("-->") && before.ends_with(is_name_char);
            if let Some(length) = arrow(rest).filter(|_| depth == 0 && lexeme != Lexeme::Quoted)
                && before.len() >= done
            {
                starts.extend((!is_other).then_some(before.len()));
                done = before.len() + length;
            }
        }
    }
    let mut all = between(starts);
    // An arrow at the end of one line may be repeated at the start of the next.
    all.retain(|segment| arrow(&code[segment.clone()]) != Some(code[segment.clone()].trim_end().len()));
    all
}

/// The rules that `range` names, if it holds nothing else: `(E-Prim)`, `[E-Prim, E-If]` or `by E-Prim`. With
/// `is_lenient`, a misspelt name counts.
pub fn rule_names(
    code: &str,
    range: Range<usize>,
    about: &About,
    is_lenient: bool,
) -> Option<Vec<Range<usize>>> {
    let of_steps =
        about.rules.iter().filter(|card| card.kind.names_a_step() || card.kind == RuleKind::Congruence);
    let is_rule = |word: &str| match about.card(word) {
        Some(card) => is_lenient || card.kind.names_a_step() || card.kind == RuleKind::Congruence,
        None => {
            is_lenient
                && word.starts_with(char::is_uppercase)
                && closest(word, of_steps.clone().map(|card| card.name)).is_some()
        }
    };
    let (mut names, mut at) = (Vec::new(), range.start);
    for word in code[range].split([' ', '\t', ',', '+', '/', ':', '(', ')', '[', ']']) {
        if !word.is_empty() && !FILLERS.contains(&word) {
            names.push(is_rule(word).then_some(at..at + word.len())?);
        }
        at += word.len() + 1;
    }
    Some(names).filter(|names| !names.is_empty())
}

/// Whether `text` says nothing of any term but `last`, so that no wrong step can hide in it.
pub fn is_prose(text: &str, last: &str, about: &About) -> bool {
    let rest = if last.is_empty() { text.into() } else { text.replacen(last, " ", 1) };
    lexemes(&rest, &[]).all(|(lexeme, range)| {
        let (word, after) = (&rest[range.clone()], &rest[range.end..]);
        match lexeme {
            Lexeme::Number => first_word(after.trim_start()).starts_with("step"),
            Lexeme::Word => {
                let is_new = word == "new" && after.trim_start().starts_with(char::is_uppercase);
                !about.syntax.literals.contains(&word) && !after.starts_with('(') && !is_new
            }
            _ => !word.starts_with(['+', '*', '=', '<', '>', ';', '{', '[', '&', '|', '%', '"']),
        }
    })
}
