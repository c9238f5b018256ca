//! Checking a derivation that was written by hand.
//!
//! The written tree is held against the one that the language's own checker or evaluator records. Where a node's result
//! is a slip, that is derived again with the student's result in its place, so the nodes below follow from the
//! student's own premises.

mod conditions;
mod judgement;
mod maps;
mod nodes;
mod outline;
mod premises;
mod subtyping;
mod terms;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::rc::Rc;

use super::mistakes::remark;
use super::{Graded, Kind, Step, Verdict, answer};
use crate::calculus::options::Options;
use crate::calculus::{
    self, Checked, Checks, Choice, Claim, Derives, Ending, Engine, Handwriting, MOST_NODES, Machine, Place,
    Question, Recorder, State, View, too_many_nodes,
};
use crate::syntax::{Diagnostic, Source, deep};
use crate::text::{Derivation, Screen};
use judgement::{Judgement, Relation};
use maps::{Map, Names};
use nodes::{Attempt, Mistake};
pub use outline::is_derivation;
use outline::{Node, Outline};

/// As in the JSON of `derive`, a longer term is elided.
const TERM_BYTES: usize = 4000;
/// How many times the tree may be derived again, to follow a slip.
const MOST_RETRIES: usize = 24;

/// What is to be derived.
enum Goal<'a, L: Handwriting> {
    Main(Relation, &'a Checked<L>),
    Asked(String),
}

/// A node of the right derivation.
struct Right {
    rule: Option<&'static str>,
    text: String,
    /// How many rules are concluded before this one.
    index: usize,
    premises: Vec<Right>,
}

impl Right {
    fn of(node: &Derivation, concluded: &mut usize) -> Self {
        let premises = node.premises.iter().map(|premise| deep(|| Self::of(premise, concluded))).collect();
        *concluded += usize::from(node.rule.is_some());
        let (text, index) = (node.conclusion.on_one_line().to_string(), concluded.saturating_sub(1));
        Self { rule: node.rule, text, index, premises }
    }

    fn nodes(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || waiting.pop().inspect(|next| waiting.extend(next.premises.iter().rev())))
    }

    /// Why the rule does not apply, if this is the premise that fails.
    fn failure(&self) -> Option<&str> {
        self.text.strip_prefix("✗ ")
    }

    fn fails(&self) -> bool {
        self.nodes().any(|node| node.failure().is_some())
    }
}

impl Drop for Right {
    fn drop(&mut self) {
        deep(|| self.premises.clear());
    }
}

/// The right derivation, and the states that its heaps `h0`, `h1` and so on are those of.
struct Truth<L: Handwriting> {
    root: Right,
    states: Vec<Box<dyn State<L>>>,
}

/// For one answer.
struct Marker<'a, L: Handwriting> {
    view: View<'a, L>,
    options: Options,
    source: &'a Rc<Source>,
    names: Names,
    retries: Cell<usize>,
}

pub fn grade<L: Handwriting>(
    view: &View<L>,
    options: Options,
    source: &Rc<Source>,
    mains: &[Checked<L>],
    kind: Option<Kind>,
) -> Result<Graded, Vec<Diagnostic>> {
    let Outline { root, definitions, remarks } = outline::read(source, L::ABOUT)?;
    let view = View { screen: Screen { width: TERM_BYTES, ..Screen::PLAIN }, explicit: true, ..*view };
    let marker =
        Marker { view, options, source, names: Names(definitions), retries: Cell::new(MOST_RETRIES) };
    let mut attempt = marker.start(&root, mains, kind).map_err(|mut fault| {
        fault.related = None;
        fault.at(&root.span)
    })?;
    let undecided = |span| Step { weight: 0, ..Step::of(span, Verdict::Undecided, Some(remark(span))) };
    attempt.steps.extend(remarks.iter().map(undecided));
    attempt.steps.sort_by_key(|step| step.line);
    let due = attempt.missing + attempt.steps.iter().map(|step| step.weight).sum::<u64>();
    Ok(Graded::new(attempt.steps, due, None))
}

impl<L: Handwriting> Marker<'_, L> {
    /// Marks the tree, if its root is the exercise.
    fn start(&self, root: &Node, mains: &[Checked<L>], kind: Option<Kind>) -> Result<Attempt<L>, Diagnostic> {
        let written = Judgement::read(&root.text);
        let relation = match kind {
            Some(Kind::Big) => Relation::Big,
            Some(Kind::Step) => Relation::Step,
            Some(_) => Relation::Type,
            None => written.relation,
        };
        if let Some(kind) = kind.filter(|_| relation != written.relation) {
            let error = Diagnostic::error("start", "this is another judgement than the exercise asks for");
            return Err(error.help(format!("it asks for t{}", &kind.card().1[1..])));
        } else if written.is_subtyping() {
            let mut attempt = Attempt::new(self);
            self.subtyping(root, &mut attempt.steps);
            return Ok(attempt);
        }
        // A main expression has no free variables, so a typing with some is an exercise of its own.
        let is_open =
            kind.is_none() && self.names.map(written.context).is_some_and(|map| !map.entries.is_empty());
        let mut first = None;
        for main in mains.iter().filter(|_| relation != Relation::Other) {
            let goal = match &main.term {
                Some(term)
                    if root
                        .rule
                        .as_ref()
                        .is_some_and(|rule| rule.text().eq_ignore_ascii_case("E-Context")) =>
                {
                    Goal::Asked(format!("{} →", self.view.brief(term, TERM_BYTES)))
                }
                _ => Goal::Main(relation, main),
            };
            let truth = self.derive(&goal, &[])?;
            let subject = Judgement::read(&truth.root.text).subject.to_owned();
            if Attempt::new(self).is_same(self, written.subject, &subject) {
                return Ok(self.mark(root, &goal, &truth));
            }
            first.get_or_insert(subject);
        }
        if let Some(main) = first.filter(|_| !is_open) {
            let error =
                Diagnostic::error("start", "the conclusion is not about the program's main expression");
            return Err(error.help(format!("start with a judgement about `{}`", super::clipped(&main))));
        }
        self.mark_own(root)
    }

    /// Marks `node` as a derivation of whatever it says that it derives.
    fn mark_own(&self, node: &Node) -> Result<Attempt<L>, Diagnostic> {
        let written = Judgement::read(&node.text);
        let checked;
        let goal = match written.relation {
            Relation::Type => {
                let is_left_out = ["", "P"].contains(&written.context);
                let map = self.names.map(written.context).or(is_left_out.then(Map::default));
                let unread = || {
                    Diagnostic::error("syntax", "this environment cannot be read")
                        .help("write `x: T, y: U ⊢`")
                };
                let entries = map.ok_or_else(unread)?.entries;
                let context: Vec<_> = entries.iter().map(|(x, ty)| format!("{x}: {ty}")).collect();
                Goal::Asked(format!("{} ⊢ {} : ?", context.join(", "), written.subject))
            }
            Relation::Step
                if node.rule.as_ref().is_some_and(|rule| rule.text().eq_ignore_ascii_case("E-Context")) =>
            {
                Goal::Asked(format!("{} →", written.subject))
            }
            Relation::Step | Relation::Big => {
                let text = self.names.configuration(written.subject, written.states[0]);
                let (main, _) = answer::term::<L>(self.source, &text, &self.options)?;
                checked = L::Machine::new(self.view.program).check(&main, Place::Top);
                checked.diagnostics().into_iter().find(Diagnostic::is_error).map_or(Ok(()), Err)?;
                Goal::Main(written.relation, &checked)
            }
            _ => Goal::Asked(node.text.clone()),
        };
        Ok(self.mark(node, &goal, &self.derive(&goal, &[])?))
    }

    /// The right derivation, if the rules that `claims` number had concluded what is claimed of them.
    fn derive(&self, goal: &Goal<L>, claims: &[(usize, Claim<L>)]) -> Result<Truth<L>, Diagnostic> {
        let most = self.options.max_steps.unwrap_or(MOST_NODES);
        let mut recorder = Recorder::for_marking(View { ..self.view }, most as usize, claims);
        let mut machine = L::Machine::new(self.view.program);
        match goal {
            Goal::Asked(text) => {
                drop(machine.ask(&Question::new(&self.source.with_text(text)), 0, &mut recorder)?)
            }
            Goal::Main(Relation::Type, main) => {
                machine.start(main);
                drop(machine.derive_type(Some(main), &mut recorder));
            }
            Goal::Main(relation, main) => {
                machine.start(main);
                if *relation == Relation::Step || machine.derive_big_step(&mut recorder).is_none() {
                    return self.derive_step(machine, *relation);
                }
            }
        }
        let is_cut = recorder.is_cut();
        let states = recorder
            .take_heaps()
            .into_iter()
            .filter_map(|heap| L::holding(self.view.program, heap))
            .collect();
        let tree = recorder.derivation().filter(|_| !is_cut).ok_or_else(|| {
            too_many_nodes(most as usize)
                .note("that is the size of the right derivation; a run that never ends has none")
        })?;
        Ok(Truth { root: Right::of(&tree, &mut 0), states })
    }

    fn derive_step(&self, mut machine: L::Machine, relation: Relation) -> Result<Truth<L>, Diagnostic> {
        // Of a language without big steps, this gives the refusal.
        let judgement =
            if relation == Relation::Step { calculus::Judgement::Step } else { calculus::Judgement::Big };
        let derived = self.view.derive(&mut machine, judgement, None, self.options.max_steps)?;
        if let Some(Ending::Limit(limit)) = derived.ending {
            return Err(limit);
        }
        let mut states: Vec<Box<dyn State<L>>> = Vec::new();
        for _ in 0..2 {
            states.extend(L::resume(self.view.program, &machine, None, &|_| None).map(|engine| engine as _));
            machine.advance(1);
        }
        Ok(Truth { root: Right::of(&derived.derivation, &mut 0), states })
    }

    /// Takes each slip as a premise of what follows, unless that makes more mistakes than the right result does.
    fn mark(&self, root: &Node, goal: &Goal<L>, truth: &Truth<L>) -> Attempt<L> {
        let mut best = Attempt::of(self, root, goal, truth);
        let (mut claims, mut next) = (Vec::new(), 0);
        while let Some(slip) =
            best.slips.iter().filter(|(index, _)| *index >= next).min_by_key(|(index, _)| *index)
            && best.mistakes() > claims.len() + 1
            && self.may_retry()
        {
            next = slip.0 + 1;
            claims.push(slip.clone());
            let followed = self.derive(goal, &claims).map(|truth| Attempt::of(self, root, goal, &truth));
            match followed.ok().filter(|followed| followed.mistakes() <= best.mistakes()) {
                Some(followed) => best = followed,
                None => drop(claims.pop()),
            }
        }
        best
    }

    fn may_retry(&self) -> bool {
        self.retries.replace(self.retries.get().saturating_sub(1)) > 0
    }

    /// Whether `question` holds, if it is one that `:ask` knows, and its derivation.
    fn ask(&self, question: &str) -> Result<(Option<Diagnostic>, Right), Diagnostic> {
        let (mut machine, source) = (L::Machine::new(self.view.program), self.source.with_text(question));
        let derived = self.view.ask(&mut machine, &source, 0, None)?;
        let fault = if let Some(Ending::Stuck(fault)) = derived.ending { Some(fault) } else { None };
        Ok((fault, Right::of(&derived.derivation, &mut 0)))
    }
}

fn mistake(node: &Node, verdict: Verdict, message: impl Into<String>) -> Mistake {
    (
        verdict,
        Diagnostic::error(verdict.word(), message).warning_if(verdict == Verdict::Undecided).at(&node.span),
    )
}

fn step(node: &Node, mistake: Option<Mistake>) -> Step {
    let (verdict, mistake) =
        mistake.map_or((Verdict::Correct, None), |(verdict, error)| (verdict, Some(error)));
    Step::of(&node.span, verdict, mistake)
}
