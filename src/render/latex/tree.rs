//! Derivations as proof trees of the `ebproof` package.

use super::figure::{Figure, Layout, Shape};
use crate::text::Derivation;

/// A longer term is elided.
pub const TERM_BYTES: usize = 240;
pub const PACKAGES: &str = "adjustbox,amssymb,ebproof";

/// A whole document.
pub fn derivations(derivations: &[Derivation]) -> String {
    let mut writer = Writer::after(super::opening(PACKAGES, ""));
    derivations.iter().for_each(|derivation| writer.centred(&[Layout::of(derivation)]));
    writer.out + super::CLOSING
}

fn name(number: usize) -> String {
    format!("$\\mathcal{{D}}_{{{number}}}$")
}

pub struct Writer {
    pub out: String,
    /// The parts in the order in which they were first named, which gives them their numbers.
    named: Vec<usize>,
}

impl Writer {
    pub fn after(out: String) -> Self {
        Self { out, named: Vec::new() }
    }

    /// As many on a line as fit.
    pub fn centred(&mut self, layouts: &[Layout]) {
        self.out += "\\begin{center}\\footnotesize\\frenchspacing\\lineskip=3ex\n";
        layouts.iter().for_each(|layout| self.layout(layout));
        self.out += "\\end{center}\n";
    }

    fn layout(&mut self, Layout { root, parts }: &Layout) {
        let mut written = self.named.len();
        self.display(root);
        while let Some(&part) = self.named.get(written) {
            written += 1;
            let heading = format!("\\leftline{{where {} is\\ \\dotfill}}", name(written));
            self.out += &format!("\\par\\medskip{heading}\\nopagebreak\n");
            parts[part].iter().for_each(|figure| self.display(figure));
        }
    }

    /// It shrinks only in a document with narrower pages than this one.
    fn display(&mut self, figure: &Figure) {
        self.out += "\\adjustbox{max width=\\linewidth}{\\begin{prooftree}\n";
        self.statements(figure, 1);
        self.out += "\\end{prooftree}}\\qquad\n";
    }

    /// In postfix order, as `ebproof` reads them.
    fn statements(&mut self, figure: &Figure, depth: usize) {
        let statement = match &figure.shape {
            Shape::Inference { rule, premises, conclusion } => {
                premises.iter().for_each(|premise| self.statements(premise, depth + 1));
                let (count, conclusion) = (premises.len(), self.foot(conclusion));
                match rule {
                    Some(rule) => format!("\\infer{{{count}}}[\\textsf{{{rule}}}]{{{conclusion}}}"),
                    None => format!("\\infer[no rule]{{{count}}}{{{conclusion}}}"),
                }
            }
            _ => format!("\\hypo{{{}}}", self.foot(figure)),
        };
        self.out += &format!("{}{statement}\n", "  ".repeat(depth));
    }

    /// What stands at the bottom of a figure.
    fn foot(&mut self, figure: &Figure) -> String {
        match &figure.shape {
            Shape::Lines(lines) if lines.len() == 1 => lines[0].tex.clone(),
            Shape::Lines(lines) => {
                let rows: Vec<_> = lines.iter().map(|line| line.tex.as_str()).collect();
                format!("\\begin{{array}}[b]{{@{{}}l@{{}}}}{}\\end{{array}}", rows.join(" \\\\ "))
            }
            Shape::Name(part) => {
                self.named.push(*part);
                format!("\\mbox{{{}}}", name(self.named.len()))
            }
            Shape::Inference { conclusion, .. } => self.foot(conclusion),
        }
    }
}
