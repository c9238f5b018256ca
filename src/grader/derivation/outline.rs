//! A derivation as someone wrote it: a judgement on each line, with its premises indented below it.

use std::ops::Range;
use std::rc::Rc;

use serde::Deserialize;

use super::judgement::{Judgement, Relation, is_name, outermost, split, turnstile};
use crate::calculus::About;
use crate::grader::layout::{self, arrow, is_prose, trimmed};
use crate::syntax::scan::open_brackets;
use crate::syntax::{Diagnostic, Source, Span, deep};

/// Of one judgement that is written by hand.
const MOST_LINES: usize = 20;
const MARKS: [&str; 5] = ["✗", "✘", "❌", "✕", "FAILS"];

pub struct Node {
    pub span: Span,
    pub rule: Option<Span>,
    /// The judgement alone, on one line.
    pub text: String,
    /// Whether it is marked `✗`.
    pub fails: bool,
    pub premises: Vec<Node>,
}

impl Drop for Node {
    fn drop(&mut self) {
        deep(|| self.premises.clear());
    }
}

pub struct Outline {
    pub root: Node,
    /// The names given to environments and states, each with what it stands for.
    pub definitions: Vec<(String, String)>,
    /// The lines beside the tree that are no prose.
    pub remarks: Vec<Span>,
}

/// Whether a judgement comes before the first arrow of a reduction, or that arrow has premises indented below it.
pub fn is_derivation(text: &str, about: &About) -> bool {
    let code = layout::unnumbered(&layout::code(text, about));
    let lines = layout::lines(&code, 0..code.len());
    let arrows = |text: &str| {
        layout::segments(text).iter().filter(|part| arrow(&text[part.start..]).is_some()).count()
    };
    let column =
        |line: &Range<usize>| code[..line.start].bytes().rev().take_while(|byte| *byte != b'\n').count();
    let is_step =
        |line: &Range<usize>| arrows(&code[line.clone()]) == 1 && arrow(&code[line.clone()]).is_none();
    let is_it = lines.iter().enumerate().find_map(|(index, line)| {
        let (text, next) = (&code[line.clone()], lines.get(index + 1));
        let has_arrow = arrows(text) > 0;
        let rule = rule_before(&code, line.clone(), about);
        let has_rule = rule.is_some_and(|(rule, _)| has_arrow || about.card(&code[rule]).is_some());
        let is_static = !has_arrow
            && (turnstile(text).is_some() || text.contains("<:"))
            && Judgement::read(text).relation != Relation::Other;
        let has_premise =
            is_step(line) && next.is_some_and(|next| is_step(next) && column(next) > column(line) + 1);
        let is_alone = is_step(line)
            && turnstile(text).is_some()
            && next.is_none_or(|next| arrow(&code[next.clone()]).is_none());
        let is_judgement = has_rule || is_static || has_premise || is_alone;
        (is_judgement || has_arrow).then_some(is_judgement)
    });
    is_json(text) || is_it.unwrap_or(false)
}

fn is_json(text: &str) -> bool {
    let key = text.trim_start().strip_prefix('{').map(str::trim_start);
    key.is_some_and(|key| {
        ["\"rule\"", "\"conclusion\"", "\"premises\""].iter().any(|known| key.starts_with(known))
    })
}

/// The JSON of `derive`, with each node on a line.
fn from_json(source: &Rc<Source>) -> Result<Rc<Source>, Diagnostic> {
    #[derive(Deserialize)]
    struct Json {
        rule: Option<String>,
        conclusion: String,
        #[serde(default)]
        premises: Vec<Json>,
    }
    let root: Json = serde_json::from_str(&source.text).map_err(|error| {
        Diagnostic::error("syntax", format!("this is not the JSON of a derivation: {error}"))
            .help("write one judgement a line, as `jstep derive --format answer` does")
    })?;
    let (mut text, mut waiting) = (String::new(), vec![(0, &root)]);
    while let Some((depth, node)) = waiting.pop() {
        let rule = node.rule.as_ref().map(|rule| format!("[{rule}] ")).unwrap_or_default();
        text += &(format!("{}{rule}{}", "  ".repeat(depth), node.conclusion).replace('\n', " ") + "\n");
        waiting.extend(node.premises.iter().rev().map(|premise| (depth + 1, premise)));
    }
    Ok(source.with_text(&text))
}

/// The rule that `line` starts with, as `[T-If]`, `(T-If)` or the bare name before two spaces, and the rest.
fn rule_before(code: &str, line: Range<usize>, about: &About) -> Option<(Range<usize>, Range<usize>)> {
    let text = &code[line.clone()];
    let inside = text.strip_prefix(['[', '(']).unwrap_or(text);
    let (name, rest) = inside.split_at(inside.find(|c: char| !c.is_alphanumeric() && c != '-')?);
    let is_known = about.card(name).is_some_and(|card| card.name == name || name.contains('-'));
    let rest = match text.chars().next()? {
        '[' => rest.strip_prefix(']').filter(|rest| {
            is_known || name.starts_with(char::is_alphabetic) && !rest.trim_start().starts_with('[')
        }),
        '(' => rest.strip_prefix(')').filter(|_| is_known),
        _ => rest.strip_prefix("  ").or(rest.strip_prefix(": ")).filter(|_| is_known),
    }?;
    let start = line.end - inside.len();
    Some((start..start + name.len(), trimmed(code, line.end - rest.len()..line.end)))
}

/// The rule that `line` ends with, as `[T-If]`, `(T-If)` or `by T-If`, and the rest.
fn rule_after(code: &str, line: Range<usize>, about: &About) -> Option<(Range<usize>, Range<usize>)> {
    let (rest, last) = code[line.clone()].rsplit_once([' ', '\t'])?;
    let name = last.trim_matches(['[', ']', '(', ')']);
    let start = line.start + rest.len() + 1 + last.find(name)?;
    let rest = rest.strip_suffix(" by").or(rest.strip_suffix("(by")).or(Some(rest).filter(|rest| {
        last.starts_with(['[', '(']) && !rest.ends_with([']', ':'])
            || rest.ends_with(' ')
            || name.contains('-')
    }))?;
    let is_known = about.card(name).is_some_and(|card| card.name == name || name.contains('-'));
    is_known.then(|| (start..start + name.len(), trimmed(code, line.start..line.start + rest.len())))
}

/// `line` without its `✗`, if it has one. In ASCII that is an `x` before a word, a rule or a `|-`.
fn unmarked(code: &str, line: Range<usize>) -> Option<Range<usize>> {
    let text = &code[line.clone()];
    let plain = text.strip_prefix("x ").filter(|rest| {
        rest.starts_with(|c: char| c.is_alphabetic() || "`[⊢".contains(c)) && !rest.starts_with("in ")
            || rest.starts_with("|- ")
    });
    let before = MARKS.iter().find_map(|mark| text.strip_prefix(mark)).or(plain);
    let after = MARKS.iter().find_map(|mark| Some(line.start..line.start + text.rfind(&format!(" {mark}"))?));
    Some(trimmed(code, before.map(|rest| line.end - rest.len()..line.end).or(after)?))
}

fn node(source: &Rc<Source>, code: &str, line: Range<usize>, about: &About) -> Node {
    let outer = unmarked(code, line.clone());
    let rest = outer.clone().unwrap_or(line.clone());
    let named = rule_before(code, rest.clone(), about).or_else(|| rule_after(code, rest.clone(), about));
    let (rule, rest) = named.map_or((None, rest), |(rule, rest)| (Some(source.span(rule)), rest));
    let inner = unmarked(code, rest.clone()).filter(|_| outer.is_none());
    let fails = outer.is_some() || inner.is_some();
    Node {
        span: source.span(line),
        rule,
        text: code[inner.unwrap_or(rest)].into(),
        fails,
        premises: Vec::new(),
    }
}

/// `Γ = x: Int`. Within the tree that could be a side condition, so there it needs `let` or `where`.
fn definition(text: &str, is_outside: bool) -> Option<(String, String)> {
    let introduced =
        ["let ", "Let ", "where ", "Where ", "with "].iter().find_map(|word| text.strip_prefix(word));
    let (name, meaning) = split(introduced.or(is_outside.then_some(text))?, &[":=", "=", "≡"])?;
    is_name(name).then(|| (name.into(), meaning.trim_end_matches(['.', ',']).into()))
}

pub fn read(source: &Rc<Source>, about: &About) -> Result<Outline, Diagnostic> {
    let source = &if is_json(&source.text) { from_json(source)? } else { source.clone() };
    let numbered = layout::code(&source.text, about);
    let code = &layout::unnumbered(&numbered);
    // A line's number may be a column wider than that of its sibling.
    let slack = usize::from(*code != numbered);
    let refusal = |line: Range<usize>, message| {
        Diagnostic::error("syntax", message).at(&source.span(line)).help(
            "write the conclusion first, and each premise indented below it, as `jstep derive --format answer` does",
        )
    };
    let (mut definitions, mut remarks) = (Vec::new(), Vec::new());
    // The nodes from the root to the latest one, each with its column and whether it was drawn as a last premise.
    let mut open: Vec<(usize, bool, Node)> = Vec::new();
    let close = |open: &mut Vec<(usize, bool, Node)>, column| {
        while let [.., _, (last, ..)] = open[..]
            && last + slack >= column
            && let (Some((.., premise)), Some((.., parent))) = (open.pop(), open.last_mut())
        {
            parent.premises.push(premise);
        }
    };
    let is_drawn = code.contains(['├', '└']);
    for whole in layout::lines(code, 0..code.len()) {
        let mut text = code[whole.clone()].trim_start_matches(['│', '├', '└', '•', ' ']);
        while let Some(rest) = text.strip_prefix("| ").or(text.strip_prefix("` ")) {
            text = rest.trim_start();
        }
        let line = whole.end - text.len()..whole.end;
        let margin = &code[code[..whole.start].rfind('\n').map_or(0, |at| at + 1)..line.start];
        let column = source.text[line.start - margin.len()..line.start]
            .chars()
            .map(|c| if c == '\t' { 4 } else { 1 })
            .sum();
        let is_outside = open.first().is_none_or(|(root, ..)| column <= root + slack);
        let new = node(source, code, line.clone(), about);
        let is_judgement = new.rule.is_some() || turnstile(text).is_some();

        if text.contains("───") || text.starts_with("---") {
            return Err(refusal(line, "a tree with bars cannot be read"));
        } else if let Some(definition) =
            definition(text, is_outside).filter(|_| !is_judgement && !is_about_terms(text))
        {
            definitions.push(definition);
        } else if let Some((.., last)) = open.last_mut()
            && !margin.contains(['├', '└'])
            && (is_drawn && !is_outside
                || !is_judgement
                    && new.span.line() - last.span.line() < MOST_LINES
                    && goes_on(&last.text, text))
        {
            last.text += &format!(" {text}");
        } else if open.last().is_some_and(|(last, is_last, _)| *is_last && *last == column) {
            return Err(refusal(line, "this outline is deeper than its margin shows"));
        } else if !is_outside || open.is_empty() && (is_judgement || is_about_terms(text)) {
            close(&mut open, column);
            open.push((column, margin.contains('└'), new));
        } else if !open.is_empty() && (is_judgement || !is_prose(text, "", about)) {
            remarks.push(source.span(line));
        }
    }
    close(&mut open, 0);
    let (.., root) = open.pop().ok_or_else(|| refusal(0..0, "there is no judgement in this answer"))?;
    Ok(Outline { root, definitions, remarks })
}

/// Whether `line` is the rest of the judgement `so_far`.
fn goes_on(so_far: &str, line: &str) -> bool {
    let ends_in_arrow = so_far.rsplit(' ').next().is_some_and(|last| arrow(last) == Some(last.len()));
    arrow(line).is_some() || ends_in_arrow || !open_brackets(so_far).is_empty()
}

/// Whether a line without a rule or a `⊢` is a judgement all the same, and no heading.
fn is_about_terms(text: &str) -> bool {
    Judgement::read(text).is_subtyping() || outermost(text).any(|at| arrow(&text[at..]).is_some())
}
