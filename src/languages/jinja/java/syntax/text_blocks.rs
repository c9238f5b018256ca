//! Text blocks, which lose the indentation that their lines share.

use crate::languages::jinja::ast::Value;
use crate::languages::jinja::extensions::literals::{no_escape, unescaped};
use crate::syntax::{Diagnostic, Span};

const QUOTES: usize = r#"""""#.len();

pub fn read(block: &Span) -> Result<Value, Diagnostic> {
    let (inside, end) = (&block.text()[QUOTES..block.text().len() - QUOTES], block.range().end - QUOTES);
    let Some((_, content)) = inside.split_once('\n').filter(|(first, _)| first.trim().is_empty()) else {
        let start = block.range().start;
        return Err(Diagnostic::error("syntax", "a text block starts on the line after its quotes")
            .at(&block.source.span(start..start + QUOTES))
            .help(r#"break the line after `"""`"#));
    };
    let is_blank = |c: char| matches!(c, ' ' | '\t' | '\u{c}');
    let lines: Vec<&str> = content.split('\n').collect();
    // The last line counts even if only the closing quotes are on it.
    let counted = lines.iter().filter(|line| !line.chars().all(is_blank)).chain(lines.last());
    let margin = counted.map(|line| line.len() - line.trim_start_matches(is_blank).len()).min().unwrap_or(0);
    let lines: Vec<&str> =
        lines.iter().map(|line| line.get(margin..).unwrap_or("").trim_end_matches(is_blank)).collect();
    unescaped(&lines.join("\n")).map(Value::constant_units).map_err(|_| {
        let rest = unescaped(content).err().unwrap_or(0);
        no_escape(&block.source.span(end - rest - 1..end - rest))
    })
}
