//! Documents for pdflatex. A body needs only the packages named above it, so it can be pasted into another document.

mod figure;
mod sheet;
mod spell;
mod table;
mod tree;

pub use sheet::{Page, pages, rules};
pub use spell::can_spell;
pub use table::{Row, TRACE_COLUMNS, trace_ending, trace_opening};
pub use tree::{TERM_BYTES, derivations};

pub const CLOSING: &str = "% ---- End of the body ----\n\\end{document}\n";

/// All that comes before a body that needs `packages`.
fn opening(packages: &str, heading: &str) -> String {
    format!(
        r"\documentclass[a4paper]{{article}}
\usepackage[margin=2cm]{{geometry}}
\IfFileExists{{lmodern.sty}}{{\usepackage[T1]{{fontenc}}\usepackage{{lmodern}}}}{{}}
\usepackage{{{packages}}} % All that the body needs.
\begin{{document}}
{heading}% ---- The body, to paste into another document ----
"
    )
}
