//! Checking a reduction or a derivation that was written by hand, against the paper's rules.

mod answer;
mod derivation;
mod garbage;
mod graded;
mod layout;
mod mistakes;
mod reduction;
mod search;
mod starred;
mod state;
#[cfg(test)]
mod tests;
mod track;

use std::cmp::Reverse;
use std::rc::Rc;

use crate::calculus::options::Options;
use crate::calculus::{Checked, Ending, Handwriting, Machine, Reference, State, Term, View};
use crate::syntax::{Diagnostic, Source};
use answer::{Line, Reader};
pub use derivation::is_derivation;
pub use graded::{Graded, Kind, Outcome, Step, Verdict};
use mistakes::other_rule;
use track::{Difference, Labels, Track};

/// The effort for the searches of one answer, in about tenths of a microsecond. `--max-steps` takes its place.
const EFFORT: usize = 10_000_000;
/// A line that is further on than this is taken for a wrong term.
const MOST_SKIPPED: usize = 200;
const MOST_MEGABYTES: usize = 2;
const EXPECTED_BYTES: usize = 10_000;

/// For one answer.
pub struct Grader<'a, L: Handwriting> {
    view: View<'a, L>,
    options: Options,
    effort: usize,
}

/// A step, and the runs that the next one may follow: the student's own first, and the true one last. After an
/// undecided step there may be none.
type Judged<L> = (Step, Vec<Track<L>>);

impl<L: Handwriting + Reference> Grader<'_, L> {
    /// The answer in `source` must start with one of `mains`, if there are any.
    pub fn grade(self, source: &Rc<Source>, mains: &[Checked<L>], kind: Option<Kind>) -> Graded {
        let graded = if source.text.len() > MOST_MEGABYTES << 20 {
            let error = Diagnostic::error("limit", format!("the answer is larger than {MOST_MEGABYTES} MB"));
            Err(error.help("`->*` stands for any number of steps").into())
        } else if kind.map_or_else(|| is_derivation(&source.text, L::ABOUT), |kind| kind != Kind::Reduction) {
            derivation::grade(&self.view, self.options, source, mains, kind)
        } else {
            self.reduction(source, mains)
        };
        graded.unwrap_or_else(Graded::rejected)
    }
}

impl<'a, L: Handwriting> Grader<'a, L> {
    pub fn new(view: View<'a, L>, options: Options) -> Self {
        Self { view, options, effort: EFFORT }
    }

    /// What is wrong with a prediction of the step from `state`: a rule, a term, or both. Its objects keep their
    /// addresses, and the labels that `main` gave them.
    pub fn guess(
        mut self,
        source: &Rc<Source>,
        state: &dyn State<L>,
        main: &Checked<L>,
    ) -> Result<(), Diagnostic> {
        let engine = L::resume(self.view.program, state, None, &|_| None);
        let mut track =
            Track::new(engine.ok_or_else(|| Diagnostic::usage("this state cannot be written down"))?);
        let name = source.text.trim().trim_matches(['[', ']']);
        if let (Some(card), Ok(rule)) = (L::ABOUT.card(name), track.engine.next()) {
            let help = || "that only stands around the step; `:guess` takes the rule at the redex".into();
            return match track.engine.context().contains(&card.name) {
                _ if card.name == rule => Ok(()),
                is_around => Err(other_rule::<L>(name, rule).prefer_help(is_around.then(help))),
            };
        }
        let given =
            main.labels.iter().flatten().filter_map(|(label, _, address)| Some((label.address()?, *address)));
        let addresses = state.addresses().into_iter().flatten().map(|address| (address, address));
        addresses.chain(given).for_each(|(label, address)| track.labels.bind(label, address));
        track.labels.reserve(0..state.addresses().unwrap_or_default().start);

        let line = Line { is_many: false, ..Reader::new::<L>(source, self.options).whole()? };
        self.single(track, &line).0.mistake.map_or(Ok(()), Err)
    }

    /// In the form that `line` has.
    fn expected(&self, track: &Track<L>, line: &Line<L>) -> String {
        let term = self.view.brief(&track.term(), EXPECTED_BYTES);
        let state = line
            .written
            .state
            .as_ref()
            .and_then(|_| L::print_state(&self.view, &*track.engine, EXPECTED_BYTES));
        state.map_or(term.to_string(), |state| format!("⟨{term}, {}⟩", state.on_one_line()))
    }

    /// Judges at least the first of `lines`, by the track on which they do best, so that one slip counts once.
    fn judge(&mut self, tracks: Vec<Track<L>>, lines: &[Line<L>]) -> (Vec<Step>, Vec<Track<L>>) {
        let mut all = Vec::new();
        for track in tracks {
            all.push(if lines[0].is_many {
                self.many(track, lines)
            } else {
                let (step, tracks) = self.single(track, &lines[0]);
                (vec![step], tracks)
            });
        }
        let rank = |steps: &Vec<Step>| {
            let right = steps.iter().take_while(|step| step.verdict == Verdict::Correct).count();
            (Reverse(right), steps.get(right).map(|step| step.verdict as u8), steps.len())
        };
        let Some(best) = all.iter().map(|(steps, _)| rank(steps)).min() else {
            let (step, tracks) = self.undecided(&lines[0], None);
            return (vec![step], tracks);
        };
        let (mut steps, tracks): (Vec<_>, Vec<_>) =
            all.into_iter().filter(|(steps, _)| rank(steps) == best).unzip();
        let mut tracks: Vec<_> = tracks.into_iter().flatten().collect();
        while tracks.len() > 3 {
            tracks.remove(2);
        }
        (steps.swap_remove(0), tracks)
    }

    /// The lines after an undecided one can only be judged if it writes down its whole state.
    fn undecided(&self, line: &Line<L>, cause: Option<Diagnostic>) -> Judged<L> {
        let blank = L::Machine::new(self.view.program);
        let own = line.is_whole(&blank).then(|| {
            let mut own = Track::new(L::resume(self.view.program, &blank, Some(&line.written), &|_| None)?);
            own.meets(&line.written).then_some(own)
        });
        (self.step(line, Verdict::Undecided, None, cause), own.flatten().into_iter().collect())
    }

    fn step(
        &self,
        line: &Line<L>,
        verdict: Verdict,
        right: Option<(Option<&'static str>, &Track<L>)>,
        mistake: Option<Diagnostic>,
    ) -> Step {
        let (rule, expected) =
            (right.and_then(|(rule, _)| rule), right.map(|(_, track)| self.expected(track, line)));
        let help = rule
            .zip(expected.as_ref())
            .map(|(rule, expected)| format!("the step by {rule} gives `{}`", clipped(expected)));
        let mistake = mistake.map(|mistake| match (&mistake.help, help) {
            (_, None) => mistake,
            _ if verdict == Verdict::WrongRule => mistake,
            (None, Some(help)) => mistake.help(help),
            (Some(_), Some(help)) => mistake.note(help),
        });
        Step { rule, expected, ..Step::of(&line.span, verdict, mistake) }
    }

    /// For a line whose term is right, and is where `track` is after the rules `used`.
    fn arrived(&self, line: &Line<L>, used: &[&'static str], track: Track<L>) -> Judged<L> {
        let mistake = self.wrong_rule(line, used, self.options.policy.any_order);
        let verdict = if mistake.is_some() { Verdict::WrongRule } else { Verdict::Correct };
        (
            self.step(
                line,
                verdict,
                Some((used.first().copied().filter(|_| !line.is_many), &track)),
                mistake,
            ),
            vec![track],
        )
    }

    /// For a line whose term is wrong. The student may go on with the state of any of `states`.
    fn astray(&self, line: &Line<L>, step: Step, states: &[&Track<L>], truth: Option<Track<L>>) -> Judged<L> {
        (
            step,
            states
                .iter()
                .filter_map(|track| track.taken_from(self.view.program, &line.written))
                .chain(truth)
                .collect(),
        )
    }

    fn single(&mut self, before: Track<L>, line: &Line<L>) -> Judged<L> {
        let (program, written) = (self.view.program, &line.written);
        let others =
            if self.options.policy.any_order { L::successors(program, &before.term()) } else { Vec::new() };
        let others =
            others.iter().filter(|(_, term)| Labels::default().terms::<L>(&written.term, term).is_none());
        if let Some((rule, _)) = others.min_by_key(|(rule, _)| self.wrong_rule(line, &[rule], true).is_some())
            && let Some(own) = before.taken_from(program, written)
        {
            return self.arrived(line, &[rule], own);
        }

        let (rule, mut after) = match (before.engine.next(), before.copy(program)) {
            (Ok(rule), Some(after)) => (rule, after),
            (Err(Ending::Limit(limit)), _) => {
                return self.undecided(line, Some(self.past_a_limit(line, &limit)));
            }
            (ending, truth) => {
                let mistake = self.past_the_end(line, &ending.err().unwrap_or(Ending::Value));
                return self.astray(
                    line,
                    self.step(line, Verdict::Wrong, None, Some(mistake)),
                    &[&before],
                    truth,
                );
            }
        };
        after.engine.advance(1);
        if after.meets(written) {
            return self.arrived(line, &[vec![rule], before.engine.context()].concat(), after);
        }
        let difference = after.compare(written).1;
        if let Some(Difference::Undecided) = difference {
            return self.undecided(line, Some(self.differs(line, Difference::Undecided)));
        }
        let step =
            |this: &Self, verdict, mistake| this.step(line, verdict, Some((Some(rule), &after)), mistake);
        if before.compare(written).1.is_none() {
            return (step(self, Verdict::Wrong, Some(self.repeats(line))), vec![before, after]);
        }
        let mut rules = vec![rule];
        if let Some(mut ahead) = after.copy(program) {
            while let Some(rule) = self.advance(&mut ahead).filter(|_| rules.len() <= MOST_SKIPPED) {
                rules.push(rule);
                if ahead.meets(written) {
                    let mistake = self.skips(line, &rules, difference.as_ref());
                    return (step(self, Verdict::Skips, Some(mistake)), vec![ahead, after]);
                }
            }
        }
        let differs = || difference.map(|difference| self.differs(line, difference));
        let step = step(self, Verdict::Wrong, self.out_of_order(line, &before).or_else(differs));
        let (step, mut tracks) = self.astray(line, step, &[&after, &before], None);
        tracks.push(after);
        (step, tracks)
    }

    /// Takes a step of a search, if there is one and the effort for it.
    fn advance(&mut self, track: &mut Track<L>) -> Option<&'static str> {
        let effort = 40 + 12 * track.engine.context().len();
        let rule = track.engine.next().ok().filter(|_| self.affords(track.engine.steps(), effort))?;
        track.engine.advance(1);
        Some(rule)
    }

    /// Spends `effort`, and says whether a search that has taken `steps` may go on.
    fn affords(&mut self, steps: u64, effort: usize) -> bool {
        self.effort = self.effort.saturating_sub(effort);
        self.options.max_steps.map_or(self.effort > 0, |most| steps < most)
    }
}

fn clipped(text: &str) -> String {
    const MOST: usize = 400;
    format!("{}{}", &text[..text.floor_char_boundary(MOST)], if text.len() > MOST { "…" } else { "" })
}
