//! The parts of a judgement, be it written by hand or by `derive`, in symbols or in ASCII.

use crate::grader::layout::arrow;
use crate::syntax::scan::{Lexeme, is_name_char, lexemes};
use crate::text::Screen;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    /// `Γ ⊢ e : T`.
    Type,
    /// `e → e′`.
    Step,
    /// `⟨e, s⟩ ⇒ ⟨e′, s′⟩`.
    Big,
    /// `C <: D` or `T ≤ T′`.
    Subtype,
    /// `C ⪯* D`.
    Subclass,
    Other,
}

/// A part that was left out is empty.
#[derive(Clone, Copy)]
pub struct Judgement<'a> {
    pub text: &'a str,
    pub relation: Relation,
    /// What stands before the `⊢`.
    pub context: &'a str,
    pub subject: &'a str,
    pub result: &'a str,
    /// Those of the subject and of the result.
    pub states: [&'a str; 2],
}

/// The offsets of the lexemes that stand outside all brackets and strings. An opening bracket is among them.
pub fn outermost(text: &str) -> impl Iterator<Item = usize> {
    let mut depth = 0usize;
    lexemes(text, &[]).filter_map(move |(lexeme, range)| {
        let (rest, is_outside) = (&text[range.start..], depth == 0 && lexeme != Lexeme::Quoted);
        depth += usize::from(rest.starts_with(['(', '[', '{', '⟨']));
        depth = depth.saturating_sub(usize::from(rest.starts_with([')', ']', '}', '⟩'])));
        is_outside.then_some(range.start)
    })
}

/// What stands before and after the first of `signs` that is outside all brackets.
pub fn split<'a>(text: &'a str, signs: &[&str]) -> Option<(&'a str, &'a str)> {
    outermost(text).find_map(|at| {
        let after = signs.iter().find_map(|sign| text[at..].strip_prefix(sign))?;
        Some((text[..at].trim(), after.trim()))
    })
}

/// The parts between the commas that are outside all brackets.
pub fn items(text: &str) -> Vec<&str> {
    let commas = outermost(text).filter(|at| text[*at..].starts_with(','));
    let mut start = 0;
    let all = commas.chain([text.len()]).map(|end| text[std::mem::replace(&mut start, end + 1)..end].trim());
    all.filter(|item| !item.is_empty()).collect()
}

/// The elements of `[e₁, …, eₙ]`.
pub fn list(text: &str) -> Option<Vec<&str>> {
    Some(items(text.strip_prefix('[')?.strip_suffix(']')?))
}

/// What stands before and after the `⊢`.
pub fn turnstile(text: &str) -> Option<(&str, &str)> {
    let parts = split(text, &["⊢", "|- ", "\\vdash"]).or_else(|| Some(("", text.strip_prefix("|-")?.trim())));
    // The negation of a judgement is only a side condition.
    parts.filter(|_| !text.starts_with('¬') && !text.starts_with("not "))
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(|c| is_name_char(c) || "′″’".contains(c))
}

/// A type, however it is spelt: `Class A` is `A`, and `int` is `Integer`.
pub fn plain_type(ty: &str) -> String {
    let words = ty.split([' ', ',', '⌊', '⌋']).filter(|word| !["", "Class"].contains(word));
    let usual = words.map(|word| match word {
        "Int" | "int" => "Integer",
        "Bool" | "bool" | "boolean" => "Boolean",
        "void" => "Void",
        _ => word,
    });
    usual.collect::<Vec<_>>().join(" ")
}

/// The names, numbers and operators that a side condition speaks of. They are the same in all of its usual spellings,
/// such as `Γ(x) = Int` and `(x, Int) ∈ Γ`.
pub fn content(text: &str) -> Vec<String> {
    const NOISE: [&str; 9] = ["P", "in", "is", "Some", "Class", "Val", "Intg", "addr", "Addr"];
    let text = Screen { ascii: true, ..Screen::PLAIN }.spell(turnstile(text).map_or(text, |(_, rest)| rest));
    let is_map = |word: &str| {
        ["E", "G", "h", "l", "s", "fs"]
            .contains(&word.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\''))
    };
    let words = lexemes(&text, &[]).filter_map(|(lexeme, range)| {
        let (word, after) = (text[range.clone()].trim_matches('_'), &text[range.end..]);
        let is_sign = word == "-" && after.starts_with(|c: char| c.is_ascii_digit());
        let counts = lexeme != Lexeme::Other || is_sign || ["+", "*", "/", "%"].contains(&word);
        (counts && !word.is_empty() && !NOISE.contains(&word) && !is_map(word)).then(|| plain_type(word))
    });
    let words: Vec<_> = words.collect();
    // Between two types, `x` and `*` stand for `×`.
    let is_type = |at: usize| words.get(at).is_some_and(|word| word.starts_with(char::is_uppercase));
    let is_times =
        |at: usize| ["x", "*"].contains(&&*words[at]) && is_type(at.wrapping_sub(1)) && is_type(at + 1);
    (0..words.len()).filter(|at| !is_times(*at)).map(|at| words[at].clone()).collect()
}

/// The term and the state of `⟨e, s⟩`, or of a term alone.
fn configuration(text: &str) -> (&str, &str) {
    let inside = text.strip_prefix(['⟨', '<']).and_then(|rest| rest.strip_suffix(['⟩', '>']));
    inside.map_or((text, ""), |inside| split(inside, &[","]).unwrap_or((inside.trim(), "")))
}

fn is_type(text: &str) -> bool {
    let name = text.strip_prefix("Class ").unwrap_or(text).trim_end_matches("[]");
    is_name(name) || name == "?"
}

impl<'a> Judgement<'a> {
    pub fn read(text: &'a str) -> Self {
        let (context, rest) = turnstile(text).unwrap_or(("", text));
        let of =
            |relation, (subject, result)| Self { text, relation, context, subject, result, states: ["", ""] };
        let between_types = |signs: &[&str]| split(rest, signs).filter(|(a, b)| is_type(a) && is_type(b));
        let between_terms = |relation, (left, right)| {
            let ((subject, before), (result, after)) = (configuration(left), configuration(right));
            Self { states: [before, after], ..of(relation, (subject, result)) }
        };
        let step = outermost(rest).find_map(|at| {
            let listed = ["[→]", "[->]"].into_iter().find(|sign| rest[at..].starts_with(sign));
            let length = listed.map(str::len).or(arrow(&rest[at..]))?;
            Some((rest[..at].trim(), rest[at + length..].trim()))
        });
        let typed = outermost(rest).filter_map(|at| {
            let after = ["[::]", "[:]", "::", ":", "∈", " in "]
                .iter()
                .find_map(|sign| rest[at..].strip_prefix(sign))?;
            Some((rest[..at].trim(), after.trim())).filter(|(_, ty)| is_type(ty) || list(ty).is_some())
        });
        if let Some(types) = between_types(&["⪯*", "≼*", "≤*", "<=*", "⪯∗"]) {
            of(Relation::Subclass, types)
        } else if let Some(types) = between_types(&["<:", "≤", "<="]) {
            of(Relation::Subtype, types)
        } else if let Some(sides) = split(rest, &["[⇒]", "[=>]", "⇒", "⟹", "⇓", "==>", "=>"]) {
            between_terms(Relation::Big, sides)
        } else if let Some(sides) = step {
            between_terms(Relation::Step, sides)
        } else if let Some(parts) = { typed }.next() {
            of(Relation::Type, parts)
        } else {
            of(Relation::Other, (rest, ""))
        }
    }

    pub fn is_subtyping(&self) -> bool {
        matches!(self.relation, Relation::Subtype | Relation::Subclass)
    }

    /// Whether it is about a list of terms, as Jinja's judgements on arguments are.
    pub fn is_list(&self) -> bool {
        self.relation != Relation::Other && list(self.subject).is_some()
    }
}
