//! Terms and states as text that fits the screen, for any language.

use super::{Focus, Language, State, Term};
use crate::text::{Allowance, Printer, Screen, Text, text};

/// The most that one term may take in text, and in JSON.
pub const TEXT_BYTES: usize = 1 << 20;
pub const JSON_BYTES: usize = 16 << 20;

/// Each call adds at least this much to a term.
const LEAST_BYTES_PER_CALL: usize = 4;

/// How much of a term a stop shows: the number of calls, the levels around the redex, and the bytes for each subterm
/// beside the way to it, in the innermost call and in the outer ones.
#[derive(Clone, Copy)]
struct Detail {
    calls: usize,
    levels: usize,
    near: usize,
    far: usize,
}

const fn detail(calls: usize, levels: usize, near: usize, far: usize) -> Detail {
    Detail { calls, levels, near, far }
}

/// A stop shows the first of these that fits.
const DETAILS: [Detail; 10] = [
    detail(7, 120, 600, 600),
    detail(7, 120, 200, 40),
    detail(7, 120, 100, 0),
    detail(7, 120, 50, 0),
    detail(4, 80, 50, 0),
    detail(2, 60, 50, 0),
    detail(1, 40, 50, 0),
    detail(1, 12, 40, 0),
    detail(1, 5, 30, 0),
    detail(1, 2, 0, 0),
];

/// The same for a panel, where an outer call costs a line.
const PANEL_DETAILS: [Detail; 12] = [
    detail(30, 400, 1500, 200),
    detail(30, 400, 400, 0),
    detail(12, 200, 400, 0),
    detail(6, 120, 400, 0),
    detail(3, 120, 200, 0),
    detail(2, 80, 120, 0),
    detail(1, 60, 120, 0),
    detail(1, 60, 60, 0),
    detail(1, 40, 25, 0),
    detail(1, 12, 25, 0),
    detail(1, 5, 25, 0),
    detail(1, 2, 0, 0),
];

/// The part of a term around its redex.
pub struct Excerpt {
    pub term: Text,
    pub outside: Option<Outside>,
}

/// What is left out around an excerpt.
pub enum Outside {
    Term,
    Main,
    Calls(usize),
}

pub struct View<'a, L: Language> {
    pub program: &'a L::Program,
    pub screen: Screen,
    /// Whether to write annotations even where they are plain from the context.
    pub explicit: bool,
}

impl<L: Language> View<'_, L> {
    fn printed(&self, term: &L::Term, bytes: usize) -> Printer {
        let mut out = Printer::new(bytes, [], self.explicit);
        L::print(self.program, term, &mut out);
        out
    }

    /// On one line, elided to about `bytes`.
    pub fn brief(&self, term: &L::Term, bytes: usize) -> Text {
        self.printed(term, bytes).one_line()
    }

    /// On as many lines as it takes, elided to about `bytes`, and `margin` columns short of the screen.
    pub fn laid_out(&self, term: &L::Term, bytes: usize, margin: usize) -> Text {
        self.printed(term, bytes).lines(&self.screen, self.screen.width.saturating_sub(margin))
    }

    /// All of a term on one line, or else its outline and `true`.
    pub fn exact(&self, term: &L::Term, bytes: usize) -> (String, bool) {
        match Printer::whole(bytes, |out| L::print(self.program, term, out)) {
            Some(whole) => (whole, false),
            None => (self.brief(term, 1000).to_string(), true),
        }
    }

    /// The whole term of a state on one line, or else what is around its redex and `true`.
    pub fn exact_state(&self, state: &(impl State<L> + ?Sized), bytes: usize) -> (String, bool) {
        /// An outline from the top would not reach a redex that is deeper than this.
        const MOST_LEVELS: usize = 100;
        let elided = || (self.around_redex(state).to_string(), true);
        let Some(focus) = self.whole_focus(state, bytes) else { return elided() };
        let (text, is_elided) = self.exact(&focus.term, bytes);
        if is_elided && focus.spine.len() >= MOST_LEVELS { elided() } else { (text, is_elided) }
    }

    /// The whole term of a state, unless its inner calls show that it takes over `bytes`. Little more than that is read back.
    fn whole_focus(&self, state: &(impl State<L> + ?Sized), bytes: usize) -> Option<Focus<L::Term>> {
        let mut calls = (bytes / LEAST_BYTES_PER_CALL).clamp(1, 1000);
        loop {
            let focus = state.focus(calls);
            if focus.spine.is_empty() || focus.hidden_calls == 0 {
                return Some(focus);
            }
            let length = Printer::whole(bytes, |out| L::print(self.program, &focus.term, out))?.len();
            // The outer calls are taken to be at least three quarters as long as the inner ones.
            if (length / calls * 3 / 4).max(LEAST_BYTES_PER_CALL) * focus.hidden_calls > bytes {
                return None;
            }
            calls = calls.saturating_mul(32);
        }
    }

    fn around_redex(&self, state: &(impl State<L> + ?Sized)) -> Text {
        text!["… ", self.marked(&state.focus(DETAILS[2].calls), DETAILS[2], false).0.one_line(), " …"]
    }

    /// The term with its redex marked, and whether context around it was cut off.
    fn marked(&self, focus: &Focus<L::Term>, detail: Detail, by_calls: bool) -> (Printer, bool) {
        let first = focus.spine.len().saturating_sub(detail.levels);
        let screenful = if by_calls { 40 } else { self.screen.width * self.screen.height / 6 };
        let redex_bytes = detail.near.max(screenful);
        let allowance = |(index, term): (usize, &L::Term)| {
            let is_redex = index + 1 == focus.spine.len();
            let is_outer = focus.calls.first().is_some_and(|innermost| index < *innermost);
            let bytes = if is_outer {
                detail.far
            } else if is_redex {
                redex_bytes
            } else {
                detail.near
            };
            let starts_line = by_calls && index > first && focus.calls.contains(&index);
            (term.identity(), Allowance { bytes, is_redex, starts_line, flows: by_calls && is_outer })
        };
        let spine = focus.spine.iter().enumerate().skip(first).map(allowance);
        let mut out = Printer::new(redex_bytes, spine, self.explicit);
        out.hides_added = by_calls;
        L::print(self.program, focus.spine.get(first).unwrap_or(&focus.term), &mut out);
        (out, first > 0)
    }

    /// As much of the call at `frame` and those around it as `fits`, each on a line of its own. Unless that is the whole
    /// term, also the outermost frame that it shows.
    pub fn by_calls(
        &self,
        state: &(impl State<L> + ?Sized),
        frame: usize,
        fits: &dyn Fn(&Text) -> bool,
    ) -> (Text, Option<usize>) {
        // Each level takes a byte or more, so the printer never gets deeper than `near` levels into the inner calls.
        let Detail { calls, near, .. } = PANEL_DETAILS[0];
        let mut focus = state.focus_near(frame, near, frame + calls);
        // In an outer call, what is marked is the call that it waits for.
        if let Some(inner) = focus.calls.drain(..frame.min(focus.calls.len())).next_back() {
            focus.spine.truncate(inner + 1);
        }
        let mut shown = Default::default();
        for detail in PANEL_DETAILS {
            let start = focus.calls.get(detail.calls - 1).copied().unwrap_or(0);
            let levels = detail.levels.min(focus.spine.len() - start);
            let (printer, cut) = self.marked(&focus, Detail { levels, ..detail }, true);
            let inner_calls = focus.calls.iter().filter(|start| **start + levels > focus.spine.len()).count();
            let outermost = (cut || focus.hidden_calls > 0).then_some(frame + inner_calls);
            shown = (printer.lines(&self.screen, self.screen.width), outermost);
            if fits(&shown.0) {
                break;
            }
        }
        shown
    }

    /// As much around the marked redex as `most_lines` hold.
    pub fn excerpt(&self, state: &(impl State<L> + ?Sized), most_lines: usize) -> Excerpt {
        let mut shown = Excerpt { term: Text::default(), outside: None };
        let (mut calls, mut focus) = (DETAILS[0].calls, state.focus(DETAILS[0].calls));
        for detail in DETAILS {
            if detail.calls < calls {
                (calls, focus) = (detail.calls, state.focus(detail.calls));
            }
            let (printer, cut) = self.marked(&focus, detail, false);
            let outside = match focus.hidden_calls {
                0 => cut.then_some(Outside::Term),
                1 => Some(Outside::Main),
                n => Some(Outside::Calls(n - 1)),
            };
            shown =
                Excerpt { term: printer.lines(&self.screen, self.screen.width.saturating_sub(2)), outside };
            if shown.term.lines().len() <= most_lines {
                break;
            }
        }
        shown
    }

    /// The whole term with its redex marked, unless it takes over `bytes`.
    pub fn whole(&self, state: &(impl State<L> + ?Sized), bytes: usize, margin: usize) -> Option<Text> {
        let focus = self.whole_focus(state, bytes)?;
        Printer::whole(bytes, |out| L::print(self.program, &focus.term, out))?;
        let (printer, _) = self.marked(&focus, detail(usize::MAX, usize::MAX, TEXT_BYTES, TEXT_BYTES), false);
        Some(printer.lines(&self.screen, self.screen.width.saturating_sub(margin)))
    }
}
