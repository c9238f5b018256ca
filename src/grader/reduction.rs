//! A whole reduction: where it starts, its lines in turn, and whether it is finished.

use std::rc::Rc;

use super::answer::{Entry, Line, Reader, Reduction};
use super::mistakes::remark;
use super::track::Track;
use super::{Graded, Grader, Step, Verdict};
use crate::calculus::{Checked, Checks, Engine, Handwriting, Machine, Place, Reference, drive};
use crate::syntax::{Diagnostic, Source, has_errors};

/// For the points, a longer run counts as this long.
const MOST_DUE: u64 = 1000;

impl<L: Handwriting + Reference> Grader<'_, L> {
    pub(super) fn reduction(
        mut self,
        source: &Rc<Source>,
        mains: &[Checked<L>],
    ) -> Result<Graded, Vec<Diagnostic>> {
        let reader = Reader::new::<L>(source, self.options);
        let (track, Reduction { first, entries }) =
            reader.reduction(!mains.is_empty(), |first| self.start(first, mains))?;
        let (length, has_states) = (self.length(&track), track.engine.addresses().is_some());
        let (mut tracks, mut steps, mut last) = (vec![track], Vec::new(), Some(first));
        let (mut entries, mut has_gap) = (entries.into_iter().peekable(), false);
        while let Some(entry) = entries.next() {
            match entry {
                Entry::Remark(span) => {
                    steps.push(Step { weight: 0, ..Step::of(&span, Verdict::Undecided, Some(remark(&span))) })
                }
                Entry::Unreadable(span, fault, is_many) => {
                    steps.push(Step::of(&span, Verdict::Wrong, Some(fault)));
                    (last, has_gap) = (None, has_gap || is_many || self.options.policy.any_order);
                    if !has_gap {
                        tracks = self.past_unreadable(tracks);
                    }
                }
                Entry::Line(line) => {
                    let mut lines = vec![line];
                    while let Some(Entry::Line(line)) = entries.next_if(|next| matches!(next, Entry::Line(_)))
                    {
                        lines.push(line);
                    }
                    let unmet: Vec<_> = lines.iter().map(|line| self.unmet(line, has_states)).collect();
                    let is_single = !lines[0].is_many;
                    lines[0].is_many |= std::mem::take(&mut has_gap);
                    let mut judged = Vec::new();
                    while judged.len() < lines.len() {
                        let more;
                        (more, tracks) = self.judge(tracks, &lines[judged.len()..]);
                        judged.extend(more);
                    }
                    judged[0].weight = if is_single { 1 } else { judged[0].weight };
                    steps.extend(judged.into_iter().zip(unmet).map(|(step, unmet)| step.lacking(unmet)));
                    last = lines.pop();
                }
            }
        }
        let next = tracks.first().and_then(|track| track.engine.next().ok());
        let unfinished = last.filter(|last| !L::is_final(&last.written.term)).zip(next);
        Ok(Graded::new(steps, length, unfinished.map(|(last, rule)| self.unfinished(&last, rule))))
    }

    /// What cannot be read may have been the next step, or no step at all.
    fn past_unreadable(&self, tracks: Vec<Track<L>>) -> Vec<Track<L>> {
        let mut ahead: Vec<_> =
            tracks.iter().take(2).filter_map(|track| track.copy(self.view.program)).collect();
        ahead.iter_mut().for_each(|track| track.engine.advance(1));
        ahead.extend(tracks.into_iter().next_back());
        ahead
    }

    /// The number of steps that a whole answer has.
    fn length(&self, track: &Track<L>) -> u64 {
        let mut machine = L::machine_at(self.view.program, &*track.engine);
        drive::to_end(&mut machine, Some(MOST_DUE), &mut drive::Unwatched);
        machine.steps()
    }

    fn start(&self, first: &Line<L>, mains: &[Checked<L>]) -> Result<Track<L>, Vec<Diagnostic>> {
        let program = self.view.program;
        let own = mains.is_empty().then(|| L::Machine::new(program).check(&first.main, Place::Top));
        if let Some(faults) = own.as_ref().map(Checked::diagnostics).filter(|faults| has_errors(faults)) {
            let placed = |mut fault: Diagnostic| {
                (fault.span, fault.related) = (Some(first.place(fault.span.as_ref())), None);
                fault
            };
            return Err(faults.into_iter().map(placed).collect());
        }
        let mut tracks: Vec<_> =
            mains.iter().chain(&own).map(|main| Track::new(L::literal(program, main))).collect();
        if let Some(index) =
            tracks.iter_mut().position(|track| track.meets(&first.written)).or(own.as_ref().map(|_| 0))
        {
            return Ok(tracks.swap_remove(index));
        }
        let error =
            Diagnostic::error("start", "the first term is not the program's main expression").at(&first.span);
        let difference =
            tracks[0].compare(&first.written).1.map(|difference| self.differs(first, difference));
        let error = difference
            .into_iter()
            .fold(error, |error, cause| error.at(cause.span.as_ref()).note(&cause.message));
        Err(error.help(format!("start with `{}`", self.expected(&tracks[0], first))).into())
    }
}
