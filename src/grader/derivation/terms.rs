//! Whether the terms of a written judgement are those of the right one.

use super::Marker;
use super::judgement::list;
use super::nodes::Attempt;
use crate::calculus::Handwriting;
use crate::grader::answer;
use crate::grader::track::Labels;
use crate::syntax::deep;
use crate::syntax::scan::is_name_char;

pub fn is_elided(text: &str) -> bool {
    text.contains('…') || text.contains("...")
}

/// `text` without its spaces, parentheses and annotations `{D}`, which differ between two spellings of a term.
fn bare(text: &str) -> String {
    let mut parts = text.split('{');
    let first = parts.next().unwrap_or_default().to_owned();
    let plain =
        parts.fold(first, |all, part| match part.trim_start_matches(is_name_char).strip_prefix('}') {
            Some(rest) if part.starts_with(char::is_uppercase) => all + rest,
            _ => all + "{" + part,
        });
    plain.replace("...", "…").replace([' ', '(', ')'], "")
}

/// Whether `text` is `pattern`, with anything in the place of each `…`.
fn fits(pattern: &str, text: &str) -> bool {
    let mut parts = pattern.split('…');
    let rest = text.strip_prefix(parts.next().unwrap_or_default());
    let rest = rest.and_then(|rest| rest.strip_suffix(parts.next_back().unwrap_or(rest)));
    rest.and_then(|rest| parts.try_fold(rest, |rest, part| Some(rest.split_once(part)?.1))).is_some()
}

impl<L: Handwriting> Marker<'_, L> {
    /// A term, or a value such as `Intg 1`, which only a state can hold.
    pub(super) fn term(&self, text: &str) -> Option<L::Term> {
        let read =
            |text: &str| answer::term::<L>(self.source, text, &self.options).ok().map(|(_, written)| written);
        let in_store = || Some(read(&format!("⟨unit, ([], [x ↦ {text}])⟩"))?.state?.store.first()?.1.clone());
        read(text).map(|written| written.term).or_else(in_store)
    }
}

impl<L: Handwriting> Attempt<L> {
    /// If they are the same, the written addresses stand for the right ones from here on.
    pub fn is_same(&mut self, marker: &Marker<L>, written: &str, right: &str) -> bool {
        if let Some((ours, theirs)) = list(written).zip(list(right)) {
            let is_cut = ours.last().is_some_and(|last| is_elided(last));
            return (ours.len() == theirs.len() || is_cut)
                && ours.iter().zip(theirs).all(|(a, b)| self.is_same(marker, a, b));
        } else if written == right && !right.contains("addr") {
            return true;
        }
        let Some((ours, theirs)) = marker.term(written).zip(marker.term(right)) else {
            let (ours, theirs) = (bare(written), bare(right));
            return written == right
                || is_elided(written) && fits(&ours, &theirs)
                || is_elided(right) && fits(&theirs, &ours);
        };
        let mut labels = self.labels.clone();
        let is_same = labels.terms::<L>(&ours, &theirs).is_none();
        if is_same {
            self.labels = labels;
        }
        is_same
    }

    /// Whether the first of `results` is the second, but for the slip that a premise has made: `slip` is that
    /// premise's written result and its right one.
    pub fn carries(&self, marker: &Marker<L>, results: [&str; 2], slip: [&str; 2]) -> bool {
        fn but_for<L: Handwriting>(
            labels: &Labels,
            [ours, theirs]: [&L::Term; 2],
            slip: &[L::Term; 2],
        ) -> bool {
            let is_same = |a, b| labels.clone().terms::<L>(a, b).is_none();
            let is_as_written = |a, b| Labels::default().terms::<L>(a, b).is_none();
            let (parts, others) = (L::parts(ours), L::parts(theirs));
            is_as_written(ours, &slip[0]) && is_as_written(theirs, &slip[1])
                || L::has_form_of(ours, theirs)
                    && parts.len() == others.len()
                    && !parts.is_empty()
                    && parts
                        .iter()
                        .zip(&others)
                        .all(|(a, b)| is_same(a, b) || deep(|| but_for::<L>(labels, [a, b], slip)))
        }
        // A list has no term of its own, so its elements stand in for it.
        let pairs = |[ours, theirs]: [&str; 2]| -> Vec<[L::Term; 2]> {
            let [ours, theirs] = [ours, theirs].map(|text| list(text).unwrap_or_else(|| vec![text]));
            let terms = ours.iter().zip(theirs).filter_map(|(a, b)| Some([marker.term(a)?, marker.term(b)?]));
            terms.filter(|[a, b]| self.labels.clone().terms::<L>(a, b).is_some()).collect()
        };
        match (&pairs(results)[..], &pairs(slip)[..]) {
            ([[ours, theirs]], [slip]) => but_for::<L>(&self.labels, [ours, theirs], slip),
            _ => false,
        }
    }
}
