//! Reduction graphs in the language of Graphviz.

use crate::session::graph::{Edge, Graph, Kind};
use crate::text::{Screen, Text};

/// The width of a term in a node.
pub const COLUMNS: usize = 64;

const OPENING: &str = r##"digraph reductions {
  node [shape=box, style=rounded, fontname="Courier", fontsize=11, margin="0.15,0.08", color="#667085"];
  edge [fontname="Helvetica", fontsize=10, color="#667085", fontcolor="#1d4ed8"];
"##;

pub fn document(graphs: &[Graph]) -> String {
    let (mut out, mut first) = (String::from(OPENING), 0);
    for graph in graphs {
        for (node, id) in graph.iter().zip(first..) {
            out += &format!("  n{id} [label={}{}];\n", label(&node.term), look(&node.kind));
        }
        for (node, id) in graph.iter().zip(first..) {
            for Edge { to, rule, is_taken } in &node.edges {
                let look = if *is_taken { ", color=black, penwidth=2, weight=4" } else { "" };
                out += &format!("  n{id} -> n{} [label=\"{rule}\"{look}];\n", first + to);
            }
        }
        first += graph.len();
    }
    out + "}\n"
}

/// Each differs in its outline too, for print without colour.
fn look(kind: &Kind) -> &'static str {
    match kind {
        Kind::Reducible => "",
        Kind::Value => {
            r##", class=value, peripheries=2, style="rounded,filled", color="#15803d", fillcolor="#dcfce7""##
        }
        Kind::Exception => {
            r##", class=exception, shape=note, style=filled, color="#b45309", fillcolor="#fef3c7""##
        }
        Kind::Stuck => {
            r##", class=stuck, xlabel=stuck, style="filled,bold", color="#b91c1c", fillcolor="#fee2e2""##
        }
        Kind::Unexplored => r#", class=unexplored, style="rounded,dashed""#,
    }
}

/// Flush left, with a string for each line: Graphviz reads no string longer than 16 KB.
fn label(term: &Text) -> String {
    let screen = Screen { width: 2 * COLUMNS, wraps: true, ..Screen::PLAIN };
    let lines: Vec<_> = term.lines().into_iter().flat_map(|line| screen.wrap(line)).collect();
    let end = if lines.len() > 1 { "\\l" } else { "" };
    let quoted = |line: &Text| {
        format!(
            "\"{}{end}\"",
            line.to_string().replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
        )
    };
    lines.iter().map(quoted).collect::<Vec<_>>().join(" + ")
}
