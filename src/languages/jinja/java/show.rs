//! For `:class`: each method's translation beside its source.

use unicode_width::UnicodeWidthStr;

use super::{Items, syntax};
use crate::calculus::{TEXT_BYTES, View};
use crate::languages::jinja::ast::{Jinja, MethodKind};
use crate::languages::jinja::program::{Class, Method};
use crate::syntax::Span;
use crate::text::{Block, Style, Text, text};

/// With less room than this, the translation goes below the source.
const NARROWEST: usize = 36;

/// Nothing for a class that is written in Jinja's own notation.
pub fn beside_its_source(view: &View<Jinja>, items: &Items, class: &Class) -> Option<Block> {
    let members = items.classes.get(&class.name)?.source.as_ref()?;
    let mut methods: Vec<(Vec<&Span>, &Method)> = class
        .own_methods()
        .enumerate()
        .map(|(index, method)| (sources(members, index, method), &**method))
        .collect();
    methods.sort_by_key(|(spans, _)| spans.first().map(|span| span.range().start));
    let methods: Vec<(Vec<String>, &Method)> = methods
        .into_iter()
        .map(|(spans, method)| (spans.into_iter().flat_map(lines).collect(), method))
        .collect();
    let left = methods.iter().flat_map(|(source, _)| source).map(|line| line.width()).max()?;
    let translation = |method: &Method, margin: usize| {
        let body = view.laid_out(method.body(), TEXT_BYTES, margin + 2).indented("  ");
        text![Style::Keyword.of(method.keywords()), method.signature(), " =\n", body].lines()
    };
    let beside = (left + 3 + NARROWEST <= view.screen.width).then(|| {
        let heading = columns(&["Java".into()], left, &["Jinja".into()]).styled(Style::Strong);
        let pairs =
            methods.iter().map(|(source, method)| columns(source, left, &translation(method, left + 3)));
        text![heading, "\n\n", Text::join(pairs, "\n\n")]
    });
    let below = || {
        let pair = |(source, method): &(Vec<String>, &Method)| {
            text![source.join("\n"), "\n", Style::Faint.of("⇝ "), Text::join(translation(method, 2), "\n  ")]
        };
        text![Style::Strong.of("Java ⇝ Jinja"), "\n\n", Text::join(methods.iter().map(pair), "\n\n")]
    };
    let fits = |shown: &Text| shown.lines().iter().all(|line| line.width() <= view.screen.width);
    Some(Block::Text(text!["\n", beside.filter(fits).unwrap_or_else(below)]))
}

/// The text that became `method`, which is the one at `index`.
fn sources<'a>(members: &'a syntax::Class, index: usize, method: &Method) -> Vec<&'a Span> {
    let twin = || members.methods.iter().find(|main| main.name.span == method.declaration.name.span);
    if let Some(method) = members.methods.get(index).or_else(twin) {
        return vec![&method.span];
    }
    let is_static = method.is(MethodKind::Static);
    let fields = members.fields.iter().filter(|field| field.modifiers.is_static == is_static);
    let mut spans: Vec<&Span> = fields.filter(|f| f.value.is_some()).map(|f| &f.span).rev().collect();
    // The span of `b` in `int a = 1, b = 2` takes in that of `a`.
    spans.dedup_by_key(|span| span.range().start);
    spans.extend(
        members
            .initialisers
            .iter()
            .filter(|block| block.modifiers.is_static == is_static)
            .map(|block| &block.span),
    );
    spans.sort_by_key(|span| span.range().start);
    spans
        .extend(members.constructors.get(index - members.methods.len()).map(|constructor| &constructor.span));
    spans
}

/// The lines of `span`, less the indentation that they share.
fn lines(span: &Span) -> Vec<String> {
    let line = &span.source.text[span.source.line_range(span.line())];
    let margin = &line[..line.len() - line.trim_start().len()];
    textwrap::dedent(&format!("{margin}{}", span.text()).replace('\t', "    "))
        .lines()
        .map(Into::into)
        .collect()
}

fn columns(left: &[String], width: usize, right: &[Text]) -> Text {
    let row = |index: usize| {
        let source = left.get(index).map_or("", String::as_str);
        let padding = " ".repeat(width.saturating_sub(source.width()));
        text![source, padding, Style::Faint.of(" │ "), right.get(index).cloned().unwrap_or_default()]
    };
    Text::join((0..left.len().max(right.len())).map(row), "\n")
}
