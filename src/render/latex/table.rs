//! A trace as a table that runs over as many pages as it takes.

use super::spell::lines;
use crate::syntax::Diagnostic;
use crate::text::Text;

/// The width of a term beside its step and rule.
pub const TRACE_COLUMNS: usize = 74;

/// A step of more lines may be split between pages.
const KEPT_TOGETHER: usize = 15;

/// The first columns have fixed widths, so one run of pdflatex lines them up.
const TABLE: &str = r"\begingroup\small\frenchspacing
\providecommand{\redex}[1]{{\fboxsep=0pt\colorbox{yellow!40}{\underline{\vphantom{[}#1}}}}
\begin{longtable}[l]{@{}p{2.8em}@{}p{8.2em}@{\ }p{1.6em}@{}l@{}}
";

pub fn trace_opening(title: &str) -> String {
    let title: Vec<_> = lines(&title.into(), TRACE_COLUMNS).into_iter().map(|line| line.tex).collect();
    super::opening(
        "amssymb,longtable,xcolor",
        &format!("\\noindent{{\\large {}\\par}}\n", title.join("\\\\\n")),
    )
}

/// A state, and the step that led to it.
pub struct Row {
    pub step: u64,
    /// `None` at the start of a run.
    pub rule: Option<&'static str>,
    /// The congruence rules.
    pub under: Option<String>,
    pub term: Text,
    pub changes: Vec<Text>,
}

impl Row {
    pub fn write(&self) -> String {
        let spelt = |text: &Text| lines(text, TRACE_COLUMNS).into_iter().map(|line| line.tex);
        let changes =
            self.changes.iter().flat_map(spelt).map(|tex| format!("\\textcolor{{red!60!black}}{{{tex}}}"));
        // Rules are named in letters, digits and hyphens.
        let under = self.under.iter().map(|rules| rules.replace('…', "\\dots"));
        let under = under.map(|rules| format!("\\textcolor{{black!60}}{{\\scriptsize\\textsf{{{rules}}}}}"));
        let cells: Vec<_> = spelt(&self.term).chain(changes).chain(under).collect();
        let start = match self.rule {
            Some(rule) => format!("{} & \\hfill\\textsf{{{rule}}} & $\\rightarrow$", self.step),
            None => format!("{TABLE}{} & &", self.step),
        };
        let between = if cells.len() <= KEPT_TOGETHER { " \\\\*\n  & & & " } else { " \\\\\n  & & & " };
        format!("{start} & {} \\\\[0.9ex]\n", cells.join(between))
    }
}

/// Ends the table of a run, with the reason if it has no value.
pub fn trace_ending(fault: Option<&Diagnostic>) -> String {
    let reasons = fault.into_iter().flat_map(|fault| [&fault.message].into_iter().chain(&fault.notes));
    let reasons = reasons.flat_map(|reason| lines(&reason.as_str().into(), TRACE_COLUMNS));
    let rows: String =
        reasons.map(|line| format!("  & & & \\textcolor{{red!80!black}}{{{}}} \\\\\n", line.tex)).collect();
    rows + "\\end{longtable}\n\\endgroup\n"
}
