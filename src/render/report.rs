//! Diagnostics on the terminal, with their source lines.

use std::ops::Range;
use std::rc::Rc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::syntax::{Diagnostic, Origin, Severity, Span};
use crate::text::{Screen, Text};

/// A span, how it takes part, and the words under it.
type Mark = (Span, AnnotationKind, Option<String>);

pub(super) fn render(diagnostic: &Diagnostic, screen: &Screen) -> String {
    let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let wrap = |text: &str, margin: usize| {
        let narrow = Screen { width: screen.width.saturating_sub(margin).max(10), ..*screen };
        let lines = screen.spell_text(&text.into()).lines();
        Text::join(lines.into_iter().flat_map(|line| narrow.wrap(line)), "\n").to_string()
    };
    let message = wrap(&diagnostic.message, diagnostic.code.len() + 11);
    let title_lines = message.lines().count();
    let mut title = level.secondary_title(message);
    if !diagnostic.code.is_empty() {
        title = title.id(screen.spell(diagnostic.code));
    }

    let spelt = |label: &str| screen.spell(label).into_owned();
    // A label cannot wrap, so one that would run off the screen becomes a note.
    let fits = |span: &Span, label: &str| {
        let end = span.column() + span.source.text[first_line(span)].chars().count();
        !screen.wraps || end.min(screen.width * 3 / 4) + label.chars().count() + 8 <= screen.width
    };
    let primary = diagnostic
        .span
        .iter()
        .map(|span| (span.written(), AnnotationKind::Primary, diagnostic.label.as_deref()));
    let related = diagnostic
        .related
        .iter()
        .map(|(span, label)| (span.written(), AnnotationKind::Context, Some(label.as_str())));
    let mut moved = Vec::new();
    let mark =
        |(span, kind, label): (_, _, Option<&str>)| {
            let (label, long) =
                if label.is_some_and(|label| fits(&span, label)) { (label, None) } else { (None, label) };
            moved.extend(long.map(|label| {
                format!("at {}: {label}", if kind == AnnotationKind::Primary { "^" } else { "-" })
            }));
            (span, kind, label.map(spelt))
        };
    let marks: Vec<Mark> = primary.chain(related).map(mark).collect();
    let is_spread = marks.windows(2).any(|pair| !Rc::ptr_eq(&pair[0].0.source, &pair[1].0.source));
    let snippets = marks
        .chunk_by(|a, b| Rc::ptr_eq(&a.0.source, &b.0.source))
        .map(|marks| snippet(marks, is_spread, screen));

    let notes = moved.iter().chain(&diagnostic.notes).map(|note| Level::NOTE.message(wrap(note, 14)));
    let help = diagnostic.help.iter().map(|help| Level::HELP.message(wrap(help, 14)));
    let group = Group::with_title(title).elements(snippets).elements(notes.chain(help));
    let renderer = if screen.colour { Renderer::styled() } else { Renderer::plain() };
    let drawn = renderer.term_width(screen.width).render(&[group]);
    // With no source to show, the gutter's one line would only be a gap.
    let gap = marks.is_empty().then_some(title_lines);
    drawn
        .lines()
        .enumerate()
        .filter(|(index, _)| Some(*index) != gap)
        .map(|(_, line)| format!("{line}\n"))
        .collect()
}

/// The lines of one source that `marks` touch. An input at the prompt is named only beside another source.
fn snippet<'a>(
    marks: &[Mark],
    is_spread: bool,
    screen: &Screen,
) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    let source = &marks[0].0.source;
    let first = marks.iter().map(|mark| mark.0.line()).min().unwrap_or(1);
    let last = marks.iter().map(|mark| mark.0.line()).max().unwrap_or(1);
    let lines = source.line_range(first).start..source.line_range(last).end;
    // Byte for byte, so that the ranges still hold. annotate-snippets makes the other control characters visible.
    let text = source.text[lines.clone()].replace(|c| ('\u{80}'..='\u{9f}').contains(&c), "¿");
    let annotations = marks.iter().map(|(span, kind, label)| {
        let Range { start, end } = first_line(span);
        kind.span(start - lines.start..end - lines.start).label(label.clone())
    });
    let path =
        (is_spread || source.origin != Origin::Prompt).then(|| screen.spell(&source.name).into_owned());
    Snippet::source(text).line_start(first).path(path).annotations(annotations.collect::<Vec<_>>())
}

/// A mark that runs over many lines hides its message.
fn first_line(span: &Span) -> Range<usize> {
    span.range().start..span.range().end.min(span.source.line_range(span.line()).end)
}
