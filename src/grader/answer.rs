//! A reduction as someone wrote it: a term, and then a line that starts with an arrow for each step.

use std::ops::Range;
use std::rc::Rc;

use crate::calculus::options::Options;
use crate::calculus::{Handwriting, State, Written, WrittenState};
use crate::syntax::scan::without_comments;
use crate::syntax::{Diagnostic, Source, Span};

const ARROWS: [&str; 6] = ["→", "⇝", "->", "~>", "⟶", "-->"];
const MOST_MEGABYTES: usize = 2;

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

fn after_arrow(text: &str) -> Option<&str> {
    ARROWS.iter().find_map(|arrow| text.trim_start().strip_prefix(arrow))
}

/// The first term, and the steps.
pub fn read<L: Handwriting>(
    source: &Rc<Source>,
    options: &Options,
) -> Result<(Line<L>, Vec<Line<L>>), Diagnostic> {
    if source.text.len() > MOST_MEGABYTES << 20 {
        let error = Diagnostic::error("limit", format!("the answer is larger than {MOST_MEGABYTES} MB"));
        return Err(error.help("`->*` stands for any number of steps"));
    }
    let (code, _) = without_comments(&source.text, L::ABOUT.syntax.line_comments);
    let lines = (1..=source.line_count()).map(|line| source.line_range(line));
    let starts = lines.filter(|line| after_arrow(&code[line.clone()]).is_some()).map(|line| line.start);
    let bounds: Vec<usize> = [0].into_iter().chain(starts).chain([code.len()]).collect();
    let line = |bounds: &[usize]| Line::read(source, &code, bounds[0]..bounds[1], options);
    Ok((line(&bounds)?, bounds[1..].windows(2).map(line).collect::<Result<_, _>>()?))
}

impl<L: Handwriting> Line<L> {
    /// The `range` of `code`, which is `source` without its comments.
    pub fn read(
        source: &Rc<Source>,
        code: &str,
        range: Range<usize>,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let whole = code[range.clone()].trim_end();
        let end = range.start + whole.len();
        let from = |rest: &str| source.span(end - rest.trim_start().len()..end);
        let (span, arrow) = (from(whole), after_arrow(whole).map(str::trim_start));
        let starred = arrow.and_then(|rest| rest.strip_prefix(['*', '∗']));
        let mut rest = starred.or(arrow).unwrap_or(whole).trim_start();

        let mut rules = Vec::new();
        if let Some((names, term)) = rest.strip_prefix('[').and_then(|inside| inside.split_once(']')) {
            let mut at = end - rest.len() + 1;
            for name in names.split([',', ' ', '+', '/']) {
                rules.extend((!name.is_empty()).then(|| source.span(at..at + name.len())));
                at += name.len() + 1;
            }
            rest = term.trim_start();
        }

        let text = from(rest);
        let mut unit = L::read(&source.with_text(rest), &Options { strict: false, ..*options }).map_err(
            |mut error| {
                error.span = error.span.as_ref().map(|span| placed(&text, span));
                error.related = error.related.take().map(|(span, label)| (placed(&text, &span), label));
                let has_arrow = ARROWS.iter().any(|arrow| rest.contains(arrow));
                error.prefer_help(has_arrow.then(|| "each arrow starts a line of its own".into()))
            },
        )?;
        let main = unit.mains.pop().filter(|_| unit.mains.is_empty() && unit.declarations.is_empty());
        let Some((written, main)) = main.and_then(|main| Some((L::written(&main)?, main))) else {
            let error = Diagnostic::error("syntax", "expected one term here").at(&span);
            return Err(error.help("write the first term alone, and then `-> TERM` on a line for each step"));
        };
        Ok(Self { span, is_many: starred.is_some(), rules, main, written, text })
    }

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
