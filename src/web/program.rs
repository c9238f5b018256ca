//! The editor's program in the session: loading it, and moving through its run.

use super::messages::{Document, Move, Owner};
use super::{Playground, Watch};
use crate::calculus::{Choice, Trap};
use crate::repl::{Language, Reply};
use crate::session::{Marker, Request, Stopping};
use crate::syntax::{Diagnostic, shown_path};
use crate::text::Screen;

/// The editor's program, as it was opened last.
pub struct Opened {
    pub document: Document,
    /// That of the run which opening it has started.
    pub course: Option<u64>,
    /// Why it has no run.
    pub lack: Option<String>,
}

impl Playground {
    /// Loads `document` and starts its run. Of the breakpoints on its lines, only those with these `numbers` stay.
    pub(super) fn open(
        &mut self,
        document: Document,
        numbers: &[usize],
        log: Screen,
        watch: &mut Watch,
    ) -> Reply {
        let gone =
            self.dots().into_iter().map(|(number, _)| number).filter(|number| !numbers.contains(number));
        let gone: Vec<usize> = gone.collect();
        if !gone.is_empty() {
            self.repl.request(Request::Delete(gone), log, watch);
        }
        let mut reply = self.load(&document, log, watch);
        if reply.failed && document.is_sound(self.repl.settings.options) {
            // Only what earlier inputs have left in the session can be in its way.
            self.start_afresh(document.language, self.repl.settings);
            reply = self.load(&document, log, watch);
            reply.warn([Diagnostic::usage(
                "earlier declarations did not fit this program, so the session started afresh",
            )
            .note("the breakpoints and what was typed at the prompt are gone; ↑ at the prompt recalls it")]);
        }
        if reply.failed && self.owner().is_some() {
            // That run is of a program which the editor no longer shows.
            self.repl.request(Request::Abort, log, watch);
        }
        let course = self.repl.session().course();
        let lack = course.is_none().then(|| lack_of_a_run(&document, reply.failed));
        // A new, empty program is no cause for a warning.
        let warns = !reply.failed && !document.text.trim().is_empty();
        reply.warn(lack.clone().filter(|_| warns).map(Diagnostic::usage));
        self.opened = Some(Opened { document, course, lack });
        reply
    }

    fn load(&mut self, document: &Document, log: Screen, watch: &mut Watch) -> Reply {
        let path = document.path();
        self.host.put(&path, document.text.clone().into());
        self.repl.be_brief(true);
        let request = match self.repl.session().has_loaded(&path) {
            true => Request::Reload,
            false => Request::Load(vec![document.source()], None),
        };
        self.repl.request(request, log, watch)
    }

    pub(super) fn make(&mut self, movement: Move, log: Screen, watch: &mut Watch) -> Reply {
        self.repl.be_brief(true);
        let command = match movement {
            Move::Debug(expression) => return self.repl.request(Request::Debug(expression), log, watch),
            // As commands, these are checked and are repeated by an empty line.
            Move::Button(button) => format!(":{}", button.word()),
            Move::Goto(step) => format!(":goto {step}"),
            Move::Pick(index) => format!(":pick {}", index.saturating_add(1)),
            Move::Frame(frame) => format!(":frame {frame}"),
        };
        self.repl.respond(&command, log, watch)
    }

    pub(super) fn owner(&mut self) -> Option<Owner> {
        let provenance = self.repl.session().provenance()?;
        Some(if provenance.is_of_files { Owner::Editor } else { Owner::Prompt })
    }

    /// The number of each breakpoint on a line of the editor's program, and that line.
    pub(super) fn dots(&mut self) -> Vec<(usize, usize)> {
        let name = self.opened.as_ref().map(|opened| shown_path(&opened.document.path()));
        let dot = |marker: Marker| match marker.trap {
            Trap::Line { source, line } if Some(&source) == name.as_ref() => Some((marker.number, line)),
            _ => None,
        };
        self.repl.session().breakpoints().into_iter().filter_map(dot).collect()
    }

    pub(super) fn toggle_breakpoint(&mut self, line: usize, log: Screen, watch: &mut Watch) -> Reply {
        let numbers: Vec<usize> =
            self.dots().into_iter().filter(|dot| dot.1 == line).map(|dot| dot.0).collect();
        let Some(document) = self.opened.as_ref().map(|opened| opened.document.clone()) else {
            return Reply::default();
        };
        if !numbers.is_empty() {
            return self.repl.request(Request::Delete(numbers), log, watch);
        }
        let (name, is_typed) = (shown_path(&document.path()), self.owner() == Some(Owner::Prompt));
        let session = self.repl.session();
        let mut declarations =
            session.outline().into_iter().filter_map(|(name, _)| session.text_of(name).ok());
        let is_declared = declarations
            .any(|span| span.source.name == name && (span.line()..=span.last_line()).contains(&line));
        // The lines of the main expression have code only in its own run.
        if is_typed && !is_declared {
            self.repl.request(Request::Debug(None), log, watch);
        }
        let (at, written) = (Stopping::Line(document.path(), line), format!("{name}:{line}"));
        self.repl.request(Request::Break { at, written, condition: None }, log, watch)
    }
}

fn lack_of_a_run(Document { name, language, .. }: &Document, has_errors: bool) -> String {
    let (main, remedy) = match language {
        _ if has_errors => return format!("{name} has errors, so there is nothing to step."),
        Language::Java => ("`main`", "Add `public static void main(String[] args) { … }` to a class"),
        _ => ("main expression", "Write one after the declarations"),
    };
    format!(
        "{name} has no {main}, so there is nothing to step. {remedy}, or type an expression at the prompt."
    )
}
