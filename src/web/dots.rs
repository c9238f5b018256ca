//! The breakpoints on lines of the editor's program, which its gutter shows as dots.

use super::messages::{Dot, Line, Owner};
use super::{Playground, Watch};
use crate::calculus::Trap;
use crate::repl::Reply;
use crate::session::{Marker, Request, Stopping};
use crate::syntax::shown_path;
use crate::text::Screen;

impl Playground {
    pub(super) fn dots(&mut self) -> Vec<Dot> {
        let dot = |Marker { number, trap, condition, .. }| {
            let Trap::Line { source, line } = trap else { return None };
            let file = self.opened.as_ref()?.document.file_named(&source)?;
            Some(Dot { number, at: Line { file, line }, condition })
        };
        self.repl.session().breakpoints().into_iter().filter_map(dot).collect()
    }

    /// Deletes the breakpoints whose lines the editor no longer has.
    pub(super) fn keep_only(&mut self, kept: &[Dot], log: Screen, watch: &mut Watch) {
        let numbers = self.dots().into_iter().map(|dot| dot.number);
        let gone: Vec<usize> =
            numbers.filter(|number| kept.iter().all(|dot| dot.number != *number)).collect();
        if !gone.is_empty() {
            self.repl.request(Request::Delete(gone), log, watch);
        }
    }

    /// Those of `dots` that the session has no breakpoint for.
    pub(super) fn lacking<'a>(&mut self, dots: impl Iterator<Item = &'a Dot>) -> Vec<&'a Dot> {
        let markers = self.repl.session().breakpoints();
        dots.filter(|dot| markers.iter().all(|marker| marker.number != dot.number)).collect()
    }

    pub(super) fn toggle_breakpoint(&mut self, at: Line, log: Screen, watch: &mut Watch) -> Reply {
        let numbers: Vec<usize> =
            self.dots().iter().filter(|dot| dot.at == at).map(|dot| dot.number).collect();
        match numbers.is_empty() {
            true => self.set_breakpoint(at, None, log, watch),
            false => self.request(Request::Delete(numbers), log, watch),
        }
    }

    pub(super) fn set_breakpoint(
        &mut self,
        Line { file, line }: Line,
        condition: Option<String>,
        log: Screen,
        watch: &mut Watch,
    ) -> Reply {
        let Some(path) = self.opened.iter().flat_map(|opened| opened.document.paths()).nth(file) else {
            return Reply::default();
        };
        let (name, is_typed) = (shown_path(&path), self.owner() == Some(Owner::Prompt));
        let session = self.repl.session();
        let mut declarations =
            session.outline().into_iter().filter_map(|(name, _)| session.text_of(name).ok());
        let is_declared = declarations
            .any(|span| span.source.name == name && (span.line()..=span.last_line()).contains(&line));
        // The lines of the main expression have code only in its own run.
        if is_typed && !is_declared && self.rest.is_none() {
            self.repl.request(Request::Debug(None), log, watch);
        }
        let (at, written) = (Stopping::Line(path, line), format!("{name}:{line}"));
        self.request(Request::Break { at, written, condition }, log, watch)
    }

    /// While a movement is under way, the words for `request` come with the rest of that.
    fn request(&mut self, request: Request, log: Screen, watch: &mut Watch) -> Reply {
        let Some(rest) = self.rest.take() else { return self.repl.request(request, log, watch) };
        self.repl.session().request(request);
        rest(&mut self.repl, log, watch)
    }
}
