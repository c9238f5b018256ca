//! The one type for errors and warnings, and the phrases that their messages share.

use std::fmt::Display;
use std::ops::{Deref, DerefMut};

use super::{Name, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// Boxed, so that a `Result` that may hold one stays small.
#[derive(Clone)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone)]
pub struct Details {
    pub severity: Severity,
    /// The paper's rule or condition that fails, or a word for a fault outside the papers, such as `syntax`.
    pub code: &'static str,
    pub message: String,
    pub span: Option<Span>,
    /// A few words under the span.
    pub label: Option<String>,
    /// A second place that takes part in the fault.
    pub related: Option<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    /// The declaration whose absence is the whole fault. The prompt waits for it.
    pub missing: Option<Name>,
    /// More text could mend it. The prompt asks for another line.
    pub incomplete: bool,
}

impl Diagnostic {
    pub fn error(code: &'static str, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            severity: Severity::Error,
            code,
            message: message.into(),
            span: None,
            label: None,
            related: None,
            notes: Vec::new(),
            help: None,
            missing: None,
            incomplete: false,
        }))
    }

    /// An error in how jstep was asked, not in a program.
    pub fn usage(message: impl Into<String>) -> Self {
        Self::error("", message)
    }

    pub fn at<'a>(mut self, span: impl Into<Option<&'a Span>>) -> Self {
        self.span = span.into().and_then(Span::known).cloned();
        self
    }

    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = Some(label.into());
        self
    }

    pub fn related(mut self, span: &Span, label: impl Into<String>) -> Self {
        self.related = span.known().map(|span| (span.clone(), label.into()));
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Quotes the premise that fails, of the rule that the code names.
    pub fn premise(self, premise: impl Display) -> Self {
        let note = format!("{} needs {premise}", self.code);
        self.note(note)
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        self.prefer_help(Some(help.into()))
    }

    /// Replaces the hint, if there is a better one.
    pub fn prefer_help(mut self, help: Option<String>) -> Self {
        self.help = help.or(self.help.take());
        self
    }

    /// A checker's error, for a command to give.
    pub fn without_rule(mut self) -> Self {
        (self.code, self.notes) = ("", Vec::new());
        self
    }

    pub fn missing(mut self, name: Name) -> Self {
        self.missing = Some(name);
        self
    }

    pub fn incomplete(mut self, incomplete: bool) -> Self {
        self.incomplete = incomplete;
        self
    }

    pub fn warning_if(mut self, only_warn: bool) -> Self {
        if only_warn {
            self.severity = Severity::Warning;
        }
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl DerefMut for Diagnostic {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}

impl From<Diagnostic> for Vec<Diagnostic> {
    fn from(diagnostic: Diagnostic) -> Self {
        vec![diagnostic]
    }
}

/// Puts each source's diagnostics in the order of its text.
pub fn sort(diagnostics: &mut [Diagnostic]) {
    diagnostics.sort_by_key(|d| d.span.as_ref().map(|span| (span.source.name.clone(), span.range().start)));
}

pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}

/// The candidate that `written` is most likely a slip for.
pub fn closest<T: AsRef<str>>(written: &str, candidates: impl IntoIterator<Item = T>) -> Option<T> {
    // With more names than this, a file full of errors would take quadratic time.
    const MOST_COMPARED: usize = 500;
    let tolerance = (written.chars().count() / 3).min(3);
    let lower = written.to_lowercase();
    let scored = candidates.into_iter().take(MOST_COMPARED).filter_map(|candidate| {
        let text = candidate.as_ref();
        let comparable = text != written && text.len().abs_diff(written.len()) <= 6 && text.len() < 100;
        let distance = comparable.then(|| strsim::osa_distance(&lower, &text.to_lowercase()))?;
        (distance <= tolerance).then_some((distance, candidate))
    });
    scored.min_by(|(a, x), (b, y)| (a, x.as_ref()).cmp(&(b, y.as_ref()))).map(|(_, candidate)| candidate)
}

pub fn did_you_mean<T: AsRef<str>>(written: &str, candidates: impl IntoIterator<Item = T>) -> Option<String> {
    closest(written, candidates).map(|candidate| format!("did you mean `{}`?", candidate.as_ref()))
}

/// `1 step`, `2 steps`, `1,000 classes`.
pub fn count(n: impl TryInto<u64>, noun: &str) -> String {
    let n = n.try_into().unwrap_or(u64::MAX);
    let plural = match (n, noun.ends_with('s')) {
        (1, _) => "",
        (_, true) => "es",
        (_, false) => "s",
    };
    format!("{} {noun}{plural}", grouped(n))
}

/// `1,000,000`.
pub fn grouped(n: u64) -> String {
    if n < 1000 { n.to_string() } else { format!("{},{:03}", grouped(n / 1000), n % 1000) }
}

/// `a`, `a and b`, `a, b and c`, with `conjunction` for the "and". A long list is cut short.
pub fn listed(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    const MOST: usize = 20;
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(MOST).map(|item| item.to_string()).collect();
    shown.extend(Some(items.count()).filter(|more| *more > 0).map(|more| count(more, "other")));
    match shown.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} {conjunction} {last}", others.join(", ")),
        _ => shown.concat(),
    }
}
