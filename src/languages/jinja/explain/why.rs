//! The derivation of one small step, as the literal rules take it.
#![deny(clippy::wildcard_enum_match_arm)]

use crate::calculus::{Focus, Recorder, View};
use crate::languages::jinja::ast::Jinja;
use crate::languages::jinja::ast::{Kind, Term};
use crate::languages::jinja::congruence::{self, Level};
use crate::languages::jinja::heap::Heap;
use crate::languages::jinja::rules::Rule;
use crate::languages::jinja::small_step::{Locals, NoStep, Step};
use crate::text::{Derivation, Style, Text, text};

/// `locals` are those at the redex. The blocks on the way there bind theirs again, to the same values.
pub fn derivation(
    view: &View<Jinja>,
    heap: &Heap,
    focus: &Focus<Term>,
    mut locals: Locals,
    levels: usize,
) -> Option<Derivation> {
    let before = focus.spine.get(focus.spine.len().saturating_sub(levels))?;
    let mut after = before.clone();
    let mut step = Step::new(view.program, heap, &mut locals);
    step.recorder = Recorder::of_tree(View { ..*view }, usize::MAX);
    step.recorder.begin();
    let (rule, after) = match step.reduce(&mut after).map_err(|reason| *reason) {
        Ok(()) => (step.rules.pop()?, Some(after)),
        Err(NoStep::Stuck { rule, premise }) => {
            step.recorder.given(|| Style::Bad.of(format!("✗ {premise}")));
            (rule, None)
        }
        Err(NoStep::Final | NoStep::Limit(_) | NoStep::Outside(_)) => return None,
    };

    // Each congruence rule with its two sides, from the outside in.
    let mut levels = Vec::new();
    let level = |term| Level { term, argument: None };
    let mut sides = Sides { before: level(before), after: after.as_ref().map(level) };
    for rule in step.rules {
        let inner = sides.under(rule)?;
        levels.push((rule, std::mem::replace(&mut sides, inner)));
    }
    step.recorder.conclude(rule.name(), |_| sides.shown(view));
    let around = |premise, (rule, sides): (Rule, Sides)| Derivation {
        rule: Some(rule.name()),
        conclusion: sides.shown(view),
        premises: [premise]
            .into_iter()
            .chain(sides.side_conditions(rule).into_iter().map(Derivation::leaf))
            .collect(),
    };
    Some(levels.into_iter().rev().fold(step.recorder.derivation()?, around))
}

/// `e → e′`, with no `e′` if there is no step.
struct Sides<'a> {
    before: Level<'a>,
    after: Option<Level<'a>>,
}

impl Sides<'_> {
    /// The sides of the premise of a congruence rule.
    fn under(&self, rule: Rule) -> Option<Self> {
        // This rule leaves the block in its initialised form.
        let afterwards = if rule == Rule::BlockRedSome { Rule::InitBlockRed } else { rule };
        let after = self.after.and_then(|after| after.under(afterwards, &mut Vec::new()));
        Some(Self { before: self.before.under(rule, &mut Vec::new())?, after })
    }

    /// What a block rule says of its variable, before the step and after it.
    fn side_conditions(&self, rule: Rule) -> Vec<Text> {
        let Some(Kind::Block(variable, body)) = self.after.map(|after| &after.term.kind) else {
            return Vec::new();
        };
        let name = variable.name.name;
        let value = body.assigned(name).filter(|_| rule != Rule::BlockRedNone);
        let after = value.map_or(format!("l′ {name} = None"), |(v, _)| format!("l′ {name} = ⌊{v}⌋"));
        let before = (rule != Rule::InitBlockRed).then(|| format!("¬ assigned {name} e"));
        [after].into_iter().chain(before).map(Text::from).collect()
    }

    fn shown(&self, view: &View<Jinja>) -> Text {
        let room = view.screen.width.saturating_sub(24).max(40) / 2;
        let side = |Level { term: e, argument }| match argument {
            None => view.brief(e, room),
            Some(from) => text![
                "[",
                Text::join(
                    e.children()
                        .skip(from + congruence::first_argument(&e.kind).unwrap_or(0))
                        .take(8)
                        .map(|e| view.brief(e, room / 2)),
                    ", "
                ),
                "]"
            ],
        };
        let arrow = if self.before.argument.is_some() { " [→] " } else { " → " };
        let (before, after) = (side(self.before), self.after.map_or(Style::Bad.of("?"), side));
        // If the step is all in what was elided, that part gets a name, as on the slides. Only values precede it.
        let named = |mut side: Text, name: &str| {
            let Some(at) = side.to_string().find('…') else { return side };
            let rest = side.split_off(at).split_off('…'.len_utf8());
            text![side, Style::Faint.of(name), rest]
        };
        let is_alike = before.to_string() == after.to_string();
        let (before, after) =
            if is_alike { (named(before, "e"), named(after, "e′")) } else { (before, after) };
        text![before, Style::Strong.of(arrow), after]
    }
}
