//! The editor's program in the session: loading it, and moving through its run.

use std::path::PathBuf;

use super::messages::{Button, Document, Dot, Move, Owner, Streams};
use super::{Playground, Watch};
use crate::calculus::Choice;
use crate::debugger::{Movement, Reach};
use crate::repl::{Language, Reply};
use crate::session::Request;
use crate::syntax::Diagnostic;
use crate::text::Screen;

/// The editor's program, as it was opened last.
pub struct Opened {
    pub document: Document,
    /// That of the run which opening it has started.
    pub course: Option<u64>,
    /// Why it has no run.
    pub lack: Option<String>,
    pub streams: Streams,
}

impl Playground {
    /// Loads `document` and starts its run. Of the breakpoints on its lines, only the `dots` stay.
    pub(super) fn open(
        &mut self,
        document: Document,
        dots: Vec<Dot>,
        log: Screen,
        watch: &mut Watch,
    ) -> Reply {
        self.keep_only(&dots, log, watch);
        self.forget_files_not_in(&document, log, watch);
        let mut lost = self.lacking(dots.iter());
        let mut reply = self.load(&document, log, watch);
        if reply.failed && document.is_sound(self.repl.settings.options) {
            // Only what earlier inputs have left in the session can be in its way.
            self.start_again(document.language);
            (reply, lost) = (self.load(&document, log, watch), dots.iter().collect());
            reply.warn([Diagnostic::usage(
                "earlier declarations did not fit this program, so the session started afresh",
            )
            .note("what was typed at the prompt is gone; ↑ at the prompt recalls it")]);
        }
        if reply.failed && self.owner().is_some() {
            // That run is of a program which the editor no longer shows.
            self.repl.request(Request::Abort, log, watch);
        }
        let course = self.repl.session().course();
        let lack = course.is_none().then(|| lack_of_a_run(&document, reply.failed));
        // A new, empty program is no cause for a warning.
        let warns = !reply.failed && document.files.iter().any(|file| !file.text.trim().is_empty());
        reply.warn(lack.clone().filter(|_| warns).map(Diagnostic::usage));
        self.opened = Some(Opened { streams: document.streams(), document, course, lack });
        for Dot { at, condition, .. } in lost.into_iter().filter(|_| !reply.failed) {
            self.set_breakpoint(*at, condition.clone(), log, watch);
        }
        reply
    }

    /// With a new session, in the same view and under the same settings.
    fn start_again(&mut self, language: Language) {
        let view = self.repl.perspective();
        self.start_afresh(language, self.repl.settings);
        self.repl.choose_perspective(view);
    }

    fn load(&mut self, document: &Document, log: Screen, watch: &mut Watch) -> Reply {
        let paths = document.paths();
        paths
            .iter()
            .zip(&document.files)
            .for_each(|(path, file)| self.host.put(path, file.text.clone().into()));
        self.host.editor.replace(paths.into_iter().next());
        self.repl.be_brief(true);
        self.repl.request(Request::Load(document.sources(), None), log, watch)
    }

    /// Unloads the files that were closed or renamed since the program was opened last.
    fn forget_files_not_in(&mut self, document: &Document, log: Screen, watch: &mut Watch) {
        let (paths, before) =
            (document.paths(), self.opened.iter().flat_map(|opened| opened.document.paths()));
        let gone: Vec<PathBuf> = before.filter(|path| !paths.contains(path)).collect();
        if gone.is_empty() {
            return;
        }
        gone.iter().for_each(|path| self.host.remove(path));
        // A renamed file first takes its declarations over, so that their breakpoints and users stay.
        self.load(document, log, watch);
        if self.repl.request(Request::Unload(gone), log, watch).failed {
            self.start_again(document.language);
        }
    }

    pub(super) fn make(&mut self, wanted: Move, log: Screen, watch: &mut Watch) -> Reply {
        self.repl.be_brief(true);
        match wanted {
            Move::Debug(expression) => self.repl.request(Request::Debug(expression), log, watch),
            Move::Button(button) => self.repl.make(movement(button), Some(button.word()), log, watch),
            Move::Goto(step) => self.repl.make(Movement::Goto(step), None, log, watch),
            Move::Visit(moment) => self.repl.make(Movement::Visit(moment), None, log, watch),
            Move::Pick(index) => self.repl.make(Movement::Pick(index), None, log, watch),
            Move::Frame(frame) => self.repl.choose_frame(frame, log, watch),
        }
    }

    pub(super) fn owner(&mut self) -> Option<Owner> {
        let provenance = self.repl.session().provenance()?;
        Some(if provenance.is_of_files { Owner::Editor } else { Owner::Prompt })
    }
}

fn movement(button: Button) -> Movement {
    match button {
        Button::Restart => Movement::Goto(0),
        Button::Back => Movement::Back(1),
        Button::Step => Movement::Step(1),
        Button::Over => Movement::Lines(Reach::Over, 1),
        Button::Into => Movement::Lines(Reach::Into, 1),
        Button::Finish => Movement::Finish,
        Button::Continue => Movement::Continue(1),
        Button::Rover => Movement::ReverseLines(Reach::Over, 1),
        Button::Rinto => Movement::ReverseLines(Reach::Into, 1),
        Button::Rfinish => Movement::ReverseFinish,
        Button::Rcontinue => Movement::ReverseContinue(1),
    }
}

fn lack_of_a_run(Document { language, files }: &Document, has_errors: bool) -> String {
    let name = if let [only] = &files[..] { &only.name } else { "This program" };
    let (main, remedy) = match language {
        _ if has_errors => return format!("{name} has errors, so there is nothing to step."),
        Language::Java => ("`main`", "Add `public static void main(String[] args) { … }` to a class"),
        _ => ("main expression", "Write one after the declarations"),
    };
    format!(
        "{name} has no {main}, so there is nothing to step. {remedy}, or type an expression at the prompt."
    )
}
