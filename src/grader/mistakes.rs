//! The words for what is wrong with a step.

use super::answer::Line;
use super::track::{Difference, Labels, Track};
use super::{Grader, Verdict};
use crate::calculus::options::Requirement;
use crate::calculus::{Choice, Ending, Handwriting, Machine, RuleKind, State, Term};
use crate::syntax::{Diagnostic, Span, count, deep, did_you_mean, listed};

fn mistake<L: Handwriting>(verdict: Verdict, line: &Line<L>, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(verdict.word(), message).at(&line.span)
}

fn undecided<L: Handwriting>(line: &Line<L>, cause: &str) -> Diagnostic {
    Diagnostic::error(Verdict::Undecided.word(), format!("jstep cannot tell whether this is right: {cause}"))
        .warning_if(true)
        .at(&line.span)
}

pub fn remark(span: &Span) -> Diagnostic {
    Diagnostic::error(Verdict::Undecided.word(), "jstep cannot tell whether this is a remark or a step")
        .warning_if(true)
        .at(span)
        .help("start a remark with `//`, and a step with `->`")
}

pub fn other_rule<L: Handwriting>(named: &str, rule: &str) -> Diagnostic {
    let error = Diagnostic::error(Verdict::WrongRule.word(), format!("the rule is {rule}, not {named}"));
    let meaning = L::ABOUT.card(rule).map(|card| format!("{rule}: {}", card.meaning));
    let meant = did_you_mean(named, L::ABOUT.rules.iter().map(|card| card.name))
        .filter(|_| L::ABOUT.card(named).is_none());
    error.prefer_help(meant.or(meaning))
}

fn is_same<L: Handwriting>(labels: &Labels, written: &L::Term, actual: &L::Term) -> bool {
    labels.clone().terms::<L>(written, actual).is_none()
}

impl<L: Handwriting> Grader<'_, L> {
    fn quoted(&self, term: &L::Term) -> String {
        format!("`{}`", self.view.brief(term, 200))
    }

    /// If the line names a rule that is none of those `used`. The first of these is the rule at the redex.
    pub(super) fn wrong_rule(
        &self,
        line: &Line<L>,
        used: &[&'static str],
        is_anywhere: bool,
    ) -> Option<Diagnostic> {
        let fits = |name: &str| {
            L::ABOUT.card(name).is_some_and(|card| {
                used.contains(&card.name) || is_anywhere && card.kind == RuleKind::Congruence
            })
        };
        let named = line.rules.iter().find(|named| !fits(named.text()))?;
        let error = match used.first().filter(|_| !line.is_many) {
            Some(rule) => other_rule::<L>(named.text(), rule),
            None => mistake(Verdict::WrongRule, line, format!("none of these steps is by {}", named.text())),
        };
        Some(error.at(named))
    }

    /// For a line that comes after all of `rules`.
    pub(super) fn skips(
        &self,
        line: &Line<L>,
        rules: &[&str],
        difference: Option<&Difference<L::Term>>,
    ) -> Diagnostic {
        if let (Some(Difference::Term(written, actual)), 2) = (difference, rules.len())
            && let Some(error) = self.confused_minus(Verdict::Skips, line, written, actual)
        {
            return error;
        }
        let error = mistake(Verdict::Skips, line, format!("this skips {}", count(rules.len() - 1, "step")));
        error.note(format!(
            "it takes {} to get here, by {}",
            count(rules.len(), "step"),
            listed(rules, "and")
        ))
    }

    /// For `-3` in place of `-(3)`, or the other way round.
    fn confused_minus(
        &self,
        verdict: Verdict,
        line: &Line<L>,
        written: &L::Term,
        actual: &L::Term,
    ) -> Option<Diagnostic> {
        let (number, negation) = if L::is_final(written) { (written, actual) } else { (actual, written) };
        let (number, negation) = (self.quoted(number), self.quoted(negation));
        (number != negation && number == negation.replace(['(', ')'], "")).then(|| {
            mistake(verdict, line, format!("{number} and {negation} look alike, but are different terms"))
                .at(&line.place(written.span()))
                .note(format!(
                    "{number} is a number; {negation} applies the operator `-`, which takes a step"
                ))
        })
    }

    pub(super) fn past_the_end(&self, line: &Line<L>, ending: &Ending) -> Diagnostic {
        let error = |message| mistake(Verdict::Wrong, line, message);
        let error = match ending {
            Ending::Stuck(cause) => error("the term before this is stuck").note(&cause.message),
            Ending::Exit(_) => error("the term before this calls `System.exit`, so the run is over"),
            Ending::Waiting => error("the term before this waits for input"),
            _ => error("the term before this is final, so the run is over"),
        };
        error.help("end the answer there")
    }

    pub(super) fn past_a_limit(&self, line: &Line<L>, limit: &Diagnostic) -> Diagnostic {
        undecided(line, "the run meets a limit first").note(&limit.message).prefer_help(limit.help.clone())
    }

    pub(super) fn out_of_effort(&self, line: &Line<L>, steps: u64) -> Diagnostic {
        undecided(line, &format!("the search for it gave up after {}", count(steps, "step")))
            .help("write down a term on the way, or let the search take N steps with `--max-steps N`")
    }

    pub(super) fn too_many_orders(&self, line: &Line<L>) -> Diagnostic {
        undecided(line, "there are too many orders of reduction to try").help("write down a term on the way")
    }

    /// For a starred line, once the run has been followed to its `end`.
    pub(super) fn unreached(&self, line: &Line<L>, end: &Track<L>, steps: u64) -> Diagnostic {
        let steps = count(steps, "step");
        match end.compare(&line.written).1 {
            Some(difference) if L::is_final(&line.written.term) => {
                self.differs(line, difference).note(format!("the run ends after {steps}"))
            }
            _ => mistake(Verdict::Wrong, line, "the run never comes to this")
                .note(format!("it ends in {} after {steps}", self.quoted(&end.term()))),
        }
    }

    pub(super) fn differs(&self, line: &Line<L>, difference: Difference<L::Term>) -> Diagnostic {
        let error = |message: String, at: Option<&L::Term>| {
            mistake(Verdict::Wrong, line, message).at(&line.place(at.and_then(Term::span)))
        };
        let named = |label: &L::Term| {
            label.span().map_or_else(|| self.quoted(label), |span| format!("`{}`", span.text()))
        };
        match difference {
            Difference::Term(written, actual)
                if let Some(error) = self.confused_minus(Verdict::Wrong, line, &written, &actual) =>
            {
                error
            }
            Difference::Term(written, actual)
                if written.address().is_some() && actual.address().is_some() =>
            {
                let first = L::Machine::new(self.view.program).addresses().map(|made| made.start);
                let is_system = [&written, &actual].iter().any(|term| term.address() < first);
                error("this is another object than the run has here".into(), Some(&written)).help(match is_system {
                    true => "`THROW NullPointer`, `ClassCast` and `OutOfMemory` throw the objects at 0, 1 and 2; any other exception is a new object",
                    false => "each object keeps one address of its own, throughout the answer",
                })
            }
            Difference::Term(written, actual) => {
                error(format!("this subterm differs: it should be {}", self.quoted(&actual)), Some(&written))
            }
            Difference::Cell { name, object, written, actual } => {
                let cell = object
                    .as_ref()
                    .map_or(format!("`{name}`"), |label| format!("the field `{name}` of {}", named(label)));
                let should =
                    actual.map_or("have no value".into(), |value| format!("hold {}", self.quoted(&value)));
                error(format!("the state differs: {cell} should {should}"), written.or(object).as_ref())
            }
            Difference::Object(label) => error(
                format!("the state differs: the heap has no such object as {}", named(&label)),
                Some(&label),
            ),
            Difference::Missing(address) => {
                error(format!("the state differs: the heap has one more object, at addr {address}"), None)
            }
            Difference::Undecided => {
                undecided(line, "its unreachable objects are too much alike to tell apart")
                    .help("number the objects in the order in which they are made, from 3 on")
            }
        }
    }

    /// If the line leaves the redex of `before` alone, and changes something else.
    pub(super) fn out_of_order(&self, line: &Line<L>, before: &Track<L>) -> Option<Diagnostic> {
        fn contains<L: Handwriting>(labels: &Labels, written: &L::Term, part: &L::Term) -> bool {
            is_same::<L>(labels, written, part)
                || L::parts(written).iter().any(|inner| deep(|| contains::<L>(labels, inner, part)))
        }
        let (spine, labels) = (before.engine.focus(usize::MAX).spine, &before.labels);
        let (redex, mut written) = (spine.last()?, line.written.term.clone());
        let error = |message: String, at: &L::Term| {
            let error = mistake(Verdict::Wrong, line, message)
                .at(&line.place(at.span()))
                .note(format!("the redex is {}", self.quoted(redex)));
            let is_free =
                !self.options.policy.any_order && !L::successors(self.view.program, &spine[0]).is_empty();
            Some(error.prefer_help(is_free.then(|| {
                "the paper's relation has no order; `--any-order` (at the prompt, `:set any-order`) allows all of it".into()
            })))
        };
        for [outer, inner] in spine.array_windows() {
            let (ours, theirs) = (L::parts(&written), L::parts(outer));
            if !L::has_form_of(&written, outer) || ours.len() != theirs.len() {
                let message =
                    format!("this reduces {} before {} is a value", self.quoted(outer), self.quoted(inner));
                return error(message, &written).filter(|_| contains::<L>(labels, &written, redex));
            }
            let way = theirs.iter().position(|part| part.identity() == inner.identity())?;
            let is_kept = |index: usize| is_same::<L>(labels, &ours[index], &theirs[index]);
            if is_kept(way) {
                let other = (0..ours.len())
                    .find(|index| !is_kept(*index))
                    .filter(|index| !L::is_final(&theirs[*index]))?;
                return match L::is_operator(outer) {
                    true => error("this reduces the right operand before the left".into(), &ours[other]),
                    false => error(
                        format!("this reduces {} before its turn", self.quoted(&theirs[other])),
                        &ours[other],
                    ),
                };
            }
            written = ours[way].clone();
        }
        None
    }

    /// What the policy demands of a line, and the line does not have.
    pub(super) fn unmet(&self, line: &Line<L>, has_states: bool) -> Option<(Verdict, Diagnostic)> {
        let requires = |requirement| self.options.policy.requires(requirement);
        let (verdict, message, help) = if line.is_many && requires(Requirement::Steps) {
            (Verdict::Skips, "this exercise asks for every step", "write a line `-> TERM` for each step")
        } else if !line.is_many && line.rules.is_empty() && requires(Requirement::Rules) {
            (Verdict::Incomplete, "this step does not name its rule", "write `-> [RULE] TERM`")
        } else if has_states && line.written.state.is_none() && requires(Requirement::States) {
            (Verdict::Incomplete, "this step does not give its state", "write `-> <TERM, (HEAP, STORE)>`")
        } else {
            return None;
        };
        Some((verdict, mistake(verdict, line, message).help(help)))
    }

    pub(super) fn repeats(&self, line: &Line<L>) -> Diagnostic {
        mistake(Verdict::Wrong, line, "this takes no step: it is the term before")
    }

    pub(super) fn unfinished(&self, line: &Line<L>, rule: &str) -> Diagnostic {
        Diagnostic::error("unfinished", "the run is not finished")
            .at(&line.span)
            .label("this is not final")
            .help(format!("go on with a step by {rule}"))
    }
}
