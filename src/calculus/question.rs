//! A judgement as someone asks it, in symbols or in ASCII, with parts left out.

use std::ops::Range;
use std::rc::Rc;

use super::{Language, Recorder};
use crate::syntax::scan::is_name_char;
use crate::syntax::{Diagnostic, Name, Named, Source, Span};
use crate::text::Style;

/// Why the judgement does not hold, if it does not. It fails if the question is at fault.
pub type Verdict = Result<Option<Diagnostic>, Diagnostic>;

/// Each with the word that it stands for. The longer ones come first.
const SPELLINGS: [(&str, &str); 15] = [
    ("has-fields", "has-fields"),
    ("<=*", "⪯*"),
    ("≤*", "⪯*"),
    ("≼*", "⪯*"),
    ("⪯*", "⪯*"),
    ("<=", "≤"),
    ("<:", "<:"),
    ("|->", "↦"),
    ("|-", "⊢"),
    ("~>", "⇝"),
    ("->", "→"),
    ("::", ":"),
    ("∈", ":"),
    ("√", "OK"),
    ("✓", "OK"),
];

pub struct Question {
    source: Rc<Source>,
    /// The words and signs, with their places.
    all: Vec<(String, Range<usize>)>,
    /// Where those after a `⊢` start.
    start: usize,
}

impl Question {
    pub fn new(source: &Rc<Source>) -> Self {
        let (text, mut all, mut at) = (&source.text, Vec::new(), 0);
        while let Some(first) = text[at..].chars().next() {
            let rest = &text[at..];
            let length = (rest.len() - rest.trim_start_matches(is_name_char).len()).max(first.len_utf8());
            // The brackets of an array type belong to its word.
            let length = if is_name_char(first) {
                rest.len() - rest[length..].trim_start_matches("[]").len()
            } else {
                length
            };
            let known = SPELLINGS.into_iter().find(|(spelling, _)| rest.starts_with(spelling));
            let (spelling, word) = known.unwrap_or((&rest[..length], &rest[..length]));
            all.extend((!first.is_whitespace()).then(|| (word.to_owned(), at..at + spelling.len())));
            at += spelling.len();
        }
        let start = all.iter().position(|(word, _)| word == "⊢").map_or(0, |turnstile| turnstile + 1);
        Self { source: source.clone(), all, start }
    }

    /// Those after the `⊢`, which is what the indices of the other methods count.
    pub fn words(&self) -> Vec<&str> {
        self.all[self.start..].iter().map(|(word, _)| word.as_str()).collect()
    }

    pub fn has_context(&self) -> bool {
        self.start > 0
    }

    /// The `x: T` and `x ↦ T` before the `⊢`.
    pub fn context(&self) -> Vec<(Named, Named)> {
        let words: Vec<_> = (0..self.start).filter(|at| self.all[*at].0 != "Class").collect();
        let pairs = words.windows(3).filter(|three| [":", "↦"].contains(&self.all[three[1]].0.as_str()));
        pairs.map(|three| (self.named_at(three[0]), self.named_at(three[2]))).collect()
    }

    fn named_at(&self, index: usize) -> Named {
        let (word, range) = &self.all[index];
        Named { name: Name::new(word), span: self.source.span(range.clone()) }
    }

    pub fn named(&self, index: usize) -> Named {
        self.named_at(self.start + index)
    }

    pub fn span(&self, words: Range<usize>) -> Span {
        let words = &self.all[self.start..][words];
        let end = self.source.text.trim_end().len();
        self.source.span(
            words.first().map_or(end, |first| first.1.start)..words.last().map_or(end, |last| last.1.end),
        )
    }

    /// Some of the words as a text of their own, in which they keep their columns.
    pub fn part(&self, words: Range<usize>) -> Rc<Source> {
        let span = self.span(words);
        self.source.with_text(&format!("{}{}", " ".repeat(span.column() - 1), span.text()))
    }

    /// The fault, if the words from `from` on claim something else than `answer`. Whatever follows a `:`, `=` or `in`
    /// may be left out with it, or be a `?`.
    pub fn disputes(&self, rule: &'static str, from: usize, answer: &str) -> Option<Diagnostic> {
        fn claims(words: &[&str]) -> [Vec<String>; 2] {
            let is_noise =
                |word: &str| ["[", "]", "(", ")", "{", "}", ",", ":", "=", "×", "*", "Class"].contains(&word);
            let (what, place) =
                words.split_at(words.iter().rposition(|word| *word == "in").unwrap_or(words.len()));
            [what, place]
                .map(|part| part.iter().filter(|word| !is_noise(word)).map(|word| word.to_string()).collect())
        }
        let (words, right) = (self.words(), Self::new(&self.source.with_text(answer)));
        let (claimed, right) = (claims(&words[from..]), claims(&right.words()));
        let is_left_out = |index: usize| {
            claimed[index].iter().any(|word| word == "?" || word == "_")
                || claimed[index].is_empty()
                    && (index == 1 || words.get(from).is_none_or(|word| *word == "in"))
        };
        (0..2).any(|index| !is_left_out(index) && claimed[index] != right[index]).then(|| {
            Diagnostic::error(rule, format!("this does not hold: it should be `{answer}`"))
                .at(&self.span(from..words.len()))
                .help("leave it out, to have it filled in")
        })
    }

    /// For a question that fits none of the language's `forms`.
    pub fn unknown(&self, forms: &str) -> Diagnostic {
        Diagnostic::usage("this is no judgement that jstep knows")
            .at(&self.span(0..self.words().len()))
            .help(format!("ask {forms}"))
    }
}

impl<L: Language> Recorder<'_, L> {
    /// A rule whose premises are only side conditions.
    pub fn apply(&mut self, rule: &'static str, conditions: &[&str], conclusion: impl FnOnce() -> String) {
        self.begin();
        conditions.iter().for_each(|condition| self.given(|| *condition));
        self.conclude(rule, |_| conclusion().into());
    }

    /// The premise that fails for the rule begun last.
    pub fn lacks(&mut self, fault: &Diagnostic) {
        self.given(|| Style::Bad.of(format!("✗ {}", fault.message)));
    }

    /// The whole derivation of a judgement that does not hold.
    pub fn refute(&mut self, rule: &'static str, judgement: String, fault: Diagnostic) -> Verdict {
        self.begin();
        self.lacks(&fault);
        self.conclude(rule, |_| judgement.into());
        Ok(Some(fault))
    }

    /// A rule for each of `links`, which has the one for the next link among its premises.
    pub fn climb<T>(
        &mut self,
        links: &[T],
        condition: impl Fn(&T) -> Option<String>,
        conclusion: impl Fn(&T) -> (&'static str, String),
    ) {
        for link in links {
            self.begin();
            condition(link).into_iter().for_each(|condition| self.given(|| condition));
        }
        for link in links.iter().rev() {
            let (rule, conclusion) = if self.is_full() { ("", String::new()) } else { conclusion(link) };
            self.conclude(rule, |_| conclusion.into());
        }
    }
}
