//! A reduction as someone wrote it: a term, and then an arrow and a term for each step.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use super::layout::{self, arrow, is_prose, rule_names, star, trimmed};
use crate::calculus::options::Options;
use crate::calculus::{Handwriting, State, Written, WrittenState};
use crate::syntax::{Diagnostic, Source, Span};

/// How many lines a heading may have, and how many may stand after a term before the next arrow.
const MOST_ASIDE: usize = 30;
/// How many bytes may be read again, in search of where a term starts or ends.
const SPARE_BYTES: usize = 1 << 20;

/// One term of an answer, with what stands before it.
pub struct Line<L: Handwriting> {
    pub span: Span,
    /// Whether the arrow has a star.
    pub is_many: bool,
    pub rules: Vec<Span>,
    pub main: L::Main,
    pub written: Written<L::Term>,
    /// The text that the term was read from.
    pub text: Span,
}

/// What stands in the place of a step.
pub enum Entry<L: Handwriting> {
    Line(Line<L>),
    /// A step that cannot be read, and whether its arrow has a star.
    Unreadable(Span, Diagnostic, bool),
    /// Words that may speak of a step.
    Remark(Span),
}

pub struct Reduction<L: Handwriting> {
    pub first: Line<L>,
    pub entries: Vec<Entry<L>>,
}

pub struct Reader<'a> {
    source: &'a Rc<Source>,
    /// The text of `source`, with spaces for whatever is only layout.
    code: String,
    options: Options,
    spare: Cell<usize>,
}

/// The one term, or term with a state, that `text` is.
pub fn term<L: Handwriting>(
    source: &Rc<Source>,
    text: &str,
    options: &Options,
) -> Result<(L::Main, Written<L::Term>), Diagnostic> {
    let mut unit = L::read(&source.with_text(text), &Options { strict: false, ..*options })?;
    let main = unit.mains.pop().filter(|_| unit.mains.is_empty() && unit.declarations.is_empty());
    let (written, main) = main.and_then(|main| Some((L::written(&main)?, main))).ok_or_else(|| {
        Diagnostic::error("syntax", "expected one term here")
            .help("write the first term alone, and then `-> TERM` on a line for each step")
    })?;
    Ok((main, written))
}

impl<'a> Reader<'a> {
    pub fn new<L: Handwriting>(source: &'a Rc<Source>, options: Options) -> Self {
        let code = layout::unnumbered(&layout::code(&source.text, L::ABOUT));
        Self { source, code, options, spare: Cell::new(SPARE_BYTES) }
    }

    fn may_read_again(&self, range: &Range<usize>) -> bool {
        self.spare.replace(self.spare.get().saturating_sub(range.len())) > 0
    }

    /// The first term, with what `start` makes of it, and the steps. The heading is whatever stands before the first
    /// term that `start` takes.
    pub fn reduction<L: Handwriting, T>(
        &self,
        is_given: bool,
        start: impl Fn(&Line<L>) -> Result<T, Vec<Diagnostic>>,
    ) -> Result<(T, Reduction<L>), Vec<Diagnostic>> {
        let segments = layout::segments(&self.code);
        let head = segments.first().cloned().unwrap_or_default();
        let lines = layout::lines(&self.code, head.clone());
        // The fault to report is that of the likeliest first term: one that can be read, and is no prose.
        let mut faults = ((true, true, true), Vec::new());
        let after_colon =
            |line: &Range<usize>| self.code[line.clone()].find(": ").map(|at| line.start + at + 1);
        let starts = lines.iter().take(MOST_ASIDE).flat_map(|line| [Some(line.start), after_colon(line)]);
        for from in starts.flatten().take_while(|_| self.may_read_again(&head)).chain([head.start]) {
            let is_prose =
                is_prose(self.code[from..head.end].lines().next().unwrap_or_default(), "", L::ABOUT);
            let mut entries = self.entries::<L>(from..head.end).into_iter();
            let (is_unreadable, found) = match entries.next() {
                Some(Entry::Line(_)) if is_prose && !is_given && entries.len() > 0 => continue,
                Some(Entry::Line(first)) => match start(&first) {
                    Ok(begun) => {
                        let rest = segments.iter().skip(1).flat_map(|segment| self.entries(segment.clone()));
                        let mut entries: Vec<_> = entries.chain(rest).collect();
                        shift_rules(&first, &mut entries);
                        return Ok((begun, Reduction { first, entries }));
                    }
                    Err(found) => (false, found),
                },
                Some(Entry::Unreadable(_, fault, _)) => (true, vec![fault]),
                Some(Entry::Remark(_)) | None => continue,
            };
            let rank = (false, is_prose, is_unreadable);
            if rank < faults.0 {
                faults = (rank, found);
            }
        }
        Err(faults.1)
    }

    /// The term that `segment` starts with, and what follows it on lines of its own.
    fn entries<L: Handwriting>(&self, segment: Range<usize>) -> Vec<Entry<L>> {
        let fault = match self.line(segment.clone()) {
            Ok(line) => return vec![Entry::Line(line)],
            Err(fault) => fault,
        };
        let lines = layout::lines(&self.code, segment.clone());
        let mut lengths =
            (1..lines.len()).rev().take(MOST_ASIDE).take_while(|_| self.may_read_again(&segment));
        let split =
            lengths.find_map(|length| Some((length, self.line(segment.start..lines[length - 1].end).ok()?)));
        split.and_then(|(length, line)| self.asides(line, &lines[length..])).unwrap_or_else(|| {
            let text = self.code[segment.clone()].trim_start();
            let is_many = arrow(text).is_some_and(|length| star(text[length..].trim_start()).is_some());
            vec![Entry::Unreadable(self.source.span(trimmed(&self.code, segment)), fault, is_many)]
        })
    }

    /// `first`, and the remarks and steps without arrows after it. `None` if one of those `lines` is rather a part of
    /// its term.
    fn asides<L: Handwriting>(&self, first: Line<L>, lines: &[Range<usize>]) -> Option<Vec<Entry<L>>> {
        let mut last = self.code[first.text.range()].to_owned();
        let mut entries = vec![Entry::Line(first)];
        for line in lines {
            let text = &self.code[line.clone()];
            if text.replace(' ', "") == last.replace(' ', "") || is_prose(text, &last, L::ABOUT) {
                continue;
            }
            entries.push(match self.line(line.clone()) {
                Ok(line) => {
                    last = self.code[line.text.range()].to_owned();
                    Entry::Line(line)
                }
                Err(_) if text.trim_start_matches('(').starts_with(char::is_alphabetic) => {
                    Entry::Remark(self.source.span(line.clone()))
                }
                Err(_) => return None,
            });
        }
        Some(entries)
    }

    /// All of the text, as one line.
    pub fn whole<L: Handwriting>(&self) -> Result<Line<L>, Diagnostic> {
        self.line(0..self.code.len())
    }

    /// An arrow, the rules and a term, of which only the term is needed.
    fn line<L: Handwriting>(&self, range: Range<usize>) -> Result<Line<L>, Diagnostic> {
        let (code, whole) = (&self.code, trimmed(&self.code, range));
        let skip =
            |at: usize, length: Option<usize>| trimmed(code, at + length.unwrap_or(0)..whole.end).start;
        let after_arrow = skip(whole.start, arrow(&code[whole.clone()]));
        let star = star(&code[after_arrow..whole.end]).filter(|_| after_arrow > whole.start);
        let (mut at, mut rules) = (skip(after_arrow, star), Vec::new());

        let program = ["P ⊢", "P |-"].into_iter().find(|program| code[at..whole.end].starts_with(program));
        at = skip(at, program.map(str::len));

        let rest = &code[at..whole.end];
        if let Some((names, _)) = rest.strip_prefix('[').and_then(|inside| inside.split_once(']')) {
            let mut start = at + 1;
            for name in names.split([',', ' ', '+', '/']) {
                rules.extend((!name.is_empty() && name != "by").then_some(start..start + name.len()));
                start += name.len() + 1;
            }
            at = skip(at, Some(names.len() + 2));
        } else if let Some(close) = rest.find(')').filter(|_| rest.starts_with('('))
            && let Some(names) = rule_names(code, at..at + close, L::ABOUT, false)
        {
            (rules, at) = (names, skip(at, Some(close + 1)));
        }

        let read = |is_lenient| {
            let (end, after) =
                self.rules_after::<L>(at..whole.end, is_lenient).unwrap_or((whole.end, Vec::new()));
            let stop = usize::from(is_lenient && code[at..end].ends_with(['.', ',']));
            let text = self.source.span(trimmed(code, at..end - stop));
            let (main, written) =
                term::<L>(self.source, &code[text.range()], &self.options).map_err(|mut error| {
                    error.span = Some(error.span.as_ref().map_or(text.clone(), |span| placed(&text, span)));
                    error.related = error.related.take().map(|(span, label)| (placed(&text, &span), label));
                    let has_names = text.text().starts_with(['⟨', '<']) && text.text().contains(", (h");
                    error.prefer_help(has_names.then(|| {
                        "write the heap out, as `empty` or `[3 ↦ (C, […])]`, or give the term alone".into()
                    }))
                })?;
            let rules = rules.iter().chain(&after).map(|name| self.source.span(name.clone())).collect();
            Ok(Line {
                span: self.source.span(whole.clone()),
                is_many: star.is_some(),
                rules,
                main,
                written,
                text,
            })
        };
        read(false).or_else(|error| match self.rules_after::<L>(at..whole.end, true) {
            None if !code[whole.clone()].ends_with(['.', ',']) => Err(error),
            _ => read(true).or(Err(error)),
        })
    }

    /// If `range` ends in the names of rules: where those start, and each of them.
    fn rules_after<L: Handwriting>(
        &self,
        range: Range<usize>,
        is_lenient: bool,
    ) -> Option<(usize, Vec<Range<usize>>)> {
        const MOST_WORDS: usize = 12;
        let spaces =
            self.code[range.clone()].rmatch_indices([' ', '\t', '\n']).map(|(at, _)| range.start + at + 1);
        let starts =
            spaces.filter(|at| self.code[*at..].starts_with(|c: char| c.is_alphabetic() || "([".contains(c)));
        let names = |at| Some((at, rule_names(&self.code, at..range.end, L::ABOUT, is_lenient)?));
        starts.take(MOST_WORDS).filter_map(names).last()
    }
}

/// If the first term has a rule after it and the last has none, each rule is that of the step from its term.
fn shift_rules<L: Handwriting>(first: &Line<L>, entries: &mut [Entry<L>]) {
    if !first.rules.is_empty() && matches!(entries.last(), Some(Entry::Line(last)) if last.rules.is_empty()) {
        let mut rules = first.rules.clone();
        for entry in entries {
            match entry {
                Entry::Line(line) => std::mem::swap(&mut line.rules, &mut rules),
                Entry::Unreadable(..) => rules.clear(),
                Entry::Remark(_) => {}
            }
        }
    }
}

impl<L: Handwriting> Line<L> {
    /// Whether it says all that the rest of the run depends on, in a language with states like `state`.
    pub fn is_whole(&self, state: &dyn State<L>) -> bool {
        let has_statics = |own: &Rc<WrittenState<_>>| own.statics.is_some() || state.statics().is_empty();
        state.addresses().is_none() || self.written.state.as_ref().is_some_and(has_statics)
    }

    /// Where a part of its term stands in the answer.
    pub fn place(&self, part: Option<&Span>) -> Span {
        part.map_or_else(|| self.text.clone(), |part| placed(&self.text, part))
    }
}

fn placed(text: &Span, part: &Span) -> Span {
    let at = |offset: usize| text.range().start + text.text().floor_char_boundary(offset);
    let Range { start, end } = part.written().range();
    text.source.span(at(start)..at(end))
}
