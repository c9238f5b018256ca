//! What a starred arrow stands for. A term can come again with another state, as a loop does at each turn, and then
//! the lines after it tell which time is meant.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::answer::Line;
use super::search::{Arrival, Miss, Search, subterms};
use super::track::{Difference, Labels, Track};
use super::{EXPECTED_BYTES, Grader, Judged, Step, Verdict};
use crate::calculus::{Ending, Handwriting, Term};
use crate::syntax::Diagnostic;

/// How many bytes of terms the search through all orders of reduction may look at.
const MOST_BYTES: usize = 4_000_000;

/// A choice of states for the starred lines, under which as many lines as possible are right.
struct Reading<L: Handwriting> {
    /// One for each starred line among the right ones.
    arrivals: Vec<Arrival<L>>,
    /// The number of lines whose terms are right.
    length: usize,
    /// Why the next line is not, if it is starred.
    miss: Option<Miss<L>>,
    /// Why a better reading may have been overlooked.
    doubt: Option<Diagnostic>,
}

impl<L: Handwriting> Grader<'_, L> {
    /// Judges the starred line that `lines` start with, and those after it that bear on what it stands for.
    pub(super) fn many(&mut self, before: Track<L>, lines: &[Line<L>]) -> (Vec<Step>, Vec<Track<L>>) {
        let Reading { arrivals, length, mut miss, doubt } = self.reading(&before, lines);
        let (mut arrivals, mut steps, mut tracks) = (arrivals.into_iter(), Vec::new(), vec![before]);
        let judged = length + usize::from(miss.is_some() || doubt.is_some());
        for line in lines.iter().take(judged) {
            let Some(before) = tracks.pop() else { break };
            let mut step;
            (step, tracks) = if !line.is_many {
                self.single(before, line)
            } else if let Some(arrival) = arrivals.next() {
                self.reached(line, arrival)
            } else {
                self.missed(&before, line, miss.take())
            };
            if let Some(doubt) = doubt.as_ref().filter(|_| step.verdict.is_mistake()) {
                (step, tracks) = self.undecided(line, Some(doubt.clone().at(&line.span)));
            }
            let is_right = step.verdict == Verdict::Correct;
            steps.push(step);
            if !is_right {
                break;
            }
        }
        (steps, tracks)
    }

    fn reached(&self, line: &Line<L>, Arrival { track, used, steps }: Arrival<L>) -> Judged<L> {
        let (step, tracks) = self.arrived(line, &used, track);
        (Step { weight: steps, ..step }, tracks)
    }

    /// Depth first: when a line does not follow, the latest search that could matter goes on to its next state.
    fn reading(&mut self, before: &Track<L>, lines: &[Line<L>]) -> Reading<L> {
        let mut best = Reading { arrivals: Vec::new(), length: 0, miss: None, doubt: None };
        // Each search with the index of its line, and with the number of starred lines before that.
        let mut open: Vec<(Search<L>, usize, usize)> = vec![(self.search(before, &lines[0]), 0, 0)];
        // The arrivals of the reading that is being tried, but for the first `shared`, which `best` holds.
        let (mut own, mut shared, mut best_score) = (Vec::new(), 0, (0, false));
        while let Some((search, index, rank)) = open.last_mut() {
            let (index, rank, line) = (*index, *rank, &lines[*index]);
            shared = shared.min(rank);
            own.truncate(rank - shared);
            let arrival = match self.find(search, line) {
                Ok(arrival) => arrival,
                Err(miss) => {
                    if let Miss::Undecided(cause) = &miss {
                        best.doubt.get_or_insert_with(|| cause.clone());
                    }
                    // Earlier searches could only offer it other labels, and less of the run.
                    let has_labels = line.written.state.is_some()
                        || subterms::<L>(&line.written.term).any(|term| L::label(&term).is_some());
                    best.miss = best.miss.or((index == best.length).then_some(miss));
                    open.truncate(if has_labels { open.len() - 1 } else { 0 });
                    continue;
                }
            };
            let has_its_rules = self.wrong_rule(line, &arrival.used, self.options.policy.any_order).is_none();
            let is_whole = line.is_whole(&*arrival.track.engine) || L::is_final(&line.written.term);
            let singles = if has_its_rules && !is_whole { &lines[index + 1..] } else { &[] };
            let mut track = arrival.track.copy(self.view.program);
            let (followed, is_hopeless) =
                track.as_mut().map_or((0, true), |track| self.follow(track, singles));
            let length = index + 1 + followed;
            own.push(arrival);
            if (length, has_its_rules) > best_score {
                best.arrivals.truncate(shared);
                best.arrivals.append(&mut own);
                (shared, best_score) = (rank + 1, (length, has_its_rules));
                (best.length, best.miss) = (length, None);
            }
            if is_whole || is_hopeless || has_its_rules && length == lines.len() {
                return Reading { doubt: None, ..best };
            } else if let Some(track) = track.filter(|_| has_its_rules && lines[length].is_many) {
                // The earliest time leaves the most of the run to come, so only other labels could make a later one better.
                if !search.has_bound(&track.labels) {
                    open.pop();
                }
                open.push((self.search(&track, &lines[length]), length, rank + 1));
            }
        }
        best
    }

    /// Takes `track` along the single steps that `lines` start with. Says how many are right, and whether the next one
    /// would be wrong in any state.
    fn follow(&mut self, track: &mut Track<L>, lines: &[Line<L>]) -> (usize, bool) {
        let singles = lines.iter().take_while(|line| !line.is_many);
        for (index, line) in singles.clone().enumerate() {
            let Ok(rule) = track.engine.next() else { return (index, L::is_final(&track.term())) };
            self.effort = self.effort.saturating_sub(20 + line.text.text().len() / 4);
            track.engine.advance(1);
            match track.compare(&line.written) {
                (labels, None) => track.labels = labels,
                (_, Some(Difference::Term(written, _))) if written.address().is_none() => {
                    return (index, L::ignores_state(rule));
                }
                _ => return (index, false),
            }
        }
        (singles.count(), false)
    }

    /// For a starred line that the machine has not come to.
    fn missed(&mut self, before: &Track<L>, line: &Line<L>, miss: Option<Miss<L>>) -> Judged<L> {
        // Every order that ends in a value ends in the same one.
        let is_settled = matches!(&miss, Some(Miss::Never { end, .. })
            if L::is_final(&line.written.term) && matches!(end.engine.next(), Err(Ending::Value)));
        match (self.options.policy.any_order && !is_settled).then(|| self.in_any_order(before, line)) {
            Some(Ok(Some(arrival))) => return self.reached(line, arrival),
            Some(Err(cause)) => return self.undecided(line, Some(cause)),
            Some(Ok(None)) | None => {}
        }
        match miss {
            Some(Miss::Never { end, steps }) => {
                let mistake = self.unreached(line, &end, steps);
                let step = self.step(line, Verdict::Wrong, Some((None, &end)), Some(mistake));
                self.astray(line, step, &[before], before.copy(self.view.program))
            }
            Some(Miss::Undecided(cause)) => self.undecided(line, Some(cause)),
            None => self.undecided(line, None),
        }
    }

    /// Breadth first through the whole relation. Fails if it has to leave some of that out.
    fn in_any_order(&self, before: &Track<L>, line: &Line<L>) -> Result<Option<Arrival<L>>, Diagnostic> {
        let (mut waiting, mut seen) = (VecDeque::from([(Vec::new(), before.term())]), FxHashSet::default());
        let (mut bytes, mut is_thorough) = (0, true);
        while let Some((used, term)) = waiting.pop_front().filter(|_| bytes < MOST_BYTES) {
            if Labels::default().terms::<L>(&line.written.term, &term).is_none() {
                let own = before.taken_from(self.view.program, &line.written);
                return Ok(own.map(|track| Arrival { track, steps: used.len() as u64, used }));
            }
            for (rule, next) in L::successors(self.view.program, &term) {
                let (text, is_elided) = self.view.exact(&next, EXPECTED_BYTES);
                bytes += if is_elided { EXPECTED_BYTES } else { text.len() + used.len() };
                is_thorough &= !is_elided;
                waiting
                    .extend((!is_elided && seen.insert(text)).then(|| ([&used[..], &[rule]].concat(), next)));
            }
        }
        if is_thorough && bytes < MOST_BYTES { Ok(None) } else { Err(self.too_many_orders(line)) }
    }
}
