//! The front end in a browser: the REPL, behind one method that takes JSON and gives it. The page is in `web/`.

mod calls;
mod document;
mod dots;
mod files;
mod heap;
mod host;
mod messages;
mod position;
mod program;
mod scene;
mod scout;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

use crate::calculus::Perspective;
use crate::calculus::drive::Monitor;
use crate::calculus::options::Options;
use crate::languages::Lang;
use crate::render::json;
use crate::repl::{self, Edit, Given, Items, Language, Repl, Reply, Rest, Settings};
use crate::session::Host;
use crate::syntax::{Diagnostic, shown_path};
use crate::text::{Block, Screen, Text};
use host::Browser;
use messages::{Answer, Document, Envelope, Errand, Line, Progress, Request, for_the_page, pieces, shown};
use program::Opened;
use scout::Scout;

/// How long the worker runs before it looks for the next message, which may be a pause.
const SLICE: Duration = Duration::from_millis(30);

#[cfg_attr(target_family = "wasm", wasm_bindgen)]
pub struct Playground {
    repl: Repl,
    host: Rc<Browser>,
    opened: Option<Opened>,
    items: Items,
    pasted: Option<String>,
    rest: Option<Rest>,
    /// The rest of a reply that waits for a line of input.
    question: Option<Rest>,
    scout: Scout,
    /// Whether the session is partway through a replay for the tree of calls.
    is_listing_calls: bool,
}

/// Waits for a slice of time, unless the user has paused.
struct Watch {
    host: Rc<Browser>,
    start: Duration,
    pauses: bool,
}

impl Monitor for Watch {
    fn allows(&mut self, _step: u64) -> bool {
        !self.pauses
    }

    fn defers(&mut self) -> bool {
        !self.pauses && self.host.now() - self.start > SLICE
    }
}

#[cfg_attr(target_family = "wasm", wasm_bindgen)]
impl Playground {
    pub fn start() -> Self {
        let host = Rc::<Browser>::default();
        let repl = Repl::new(Lang::default(), settings(&[], false), host.clone());
        let (opened, items, pasted, rest, question, scout) = Default::default();
        Self { repl, host, opened, items, pasted, rest, question, scout, is_listing_calls: false }
    }

    pub fn ask(&mut self, envelope: &str) -> Result<String, String> {
        let Envelope { request, room: (log, width, height) } =
            serde_json::from_str(envelope).map_err(|error| error.to_string())?;
        let term = Screen {
            width: width.clamp(20, 300),
            height: height.clamp(3, 100),
            colour: true,
            ..Screen::PLAIN
        };
        Ok(self.answer(request, log.clamp(20, 300), term))
    }
}

impl Playground {
    /// The rest of a paste stays, since its `:load` may have led here.
    fn start_afresh(&mut self, language: Language, settings: Settings) {
        self.repl = Repl::new(language.lang(), settings, self.host.clone());
        (self.opened, self.rest, self.question) = (None, None, None);
        // Left to itself, the session would show the calculus for as long as the program has errors.
        if language == Language::Java && self.host.editor().is_some() {
            self.repl.choose_perspective(Perspective::Program);
        }
    }

    fn log(&self, width: usize) -> Screen {
        Screen { width, wraps: true, ascii: self.repl.settings.ascii, ..Screen::PLAIN }
    }

    fn answer(&mut self, request: Request, width: usize, term: Screen) -> String {
        let watch = &mut Watch { host: self.host.clone(), start: self.host.now(), pauses: false };
        let (log, mut echo, mut reply) = (self.log(width), Text::default(), Reply::default());
        if !matches!(request, Request::Calls) {
            self.stop_listing_calls();
        }
        if let Request::Open { .. }
        | Request::Move(_)
        | Request::ToggleBreakpoint(_)
        | Request::Scout
        | Request::Calls
        | Request::Locate = request
        {
            // What is asked for now takes the place of the movement that waits for input.
            self.give(Given::Nothing, log, &mut Watch { host: self.host.clone(), pauses: true, ..*watch });
        }
        let mut has_answered = false;
        match request {
            Request::Reset { language, editor, settings: wanted, prelude } => {
                self.host.editor.replace(editor.map(|name| document::path_of(&name, language)));
                self.start_afresh(language, settings(&wanted, prelude));
                reply.note(self.repl.banner());
                reply.note("→ goes forwards, and ← back. A click on the number of a line sets a breakpoint.");
                let unusual = self.repl.settings.unusual();
                if !unusual.is_empty() {
                    reply.say(format!("settings: {}", unusual.join(", ")));
                }
            }
            Request::Open { document, outside, breakpoints } => {
                self.host.world.replace(outside.into());
                reply = self.open(document, breakpoints, log, watch);
            }
            Request::Next if self.question.is_some() => {
                match self.items.answer(&mut |_| self.pasted.take()) {
                    // Whoever types may have more to type, but a pipe has ended.
                    Given::End if self.items.is_typed => return json::line(&()),
                    given => ((echo, reply), has_answered) = (self.give(given, log, watch), true),
                }
            }
            Request::EndInput => ((echo, reply), has_answered) = (self.give(Given::End, log, watch), true),
            Request::GoOn { pauses: true } if self.question.is_some() => {
                watch.pauses = true;
                (echo, reply) = self.give(Given::Nothing, log, watch);
            }
            Request::Next => {
                let Some(input) = self.items.next(self.repl.reader(), &mut |_| self.pasted.take()) else {
                    return json::line(&());
                };
                echo = self.repl.echo(&input);
                self.repl.be_brief(false);
                reply = self.repl.respond(&input, log, watch);
            }
            Request::Move(movement) => reply = self.make(movement, log, watch),
            Request::ToggleBreakpoint(line) => reply = self.toggle_breakpoint(line, log, watch),
            Request::GoOn { pauses } => {
                watch.pauses = pauses;
                reply = self.rest.take().map_or(reply, |rest| rest(&mut self.repl, log, watch));
            }
            Request::Trapped { overflowed } => reply.report(trapped(overflowed)),
            Request::Put { name, bytes } => {
                self.host.put(Path::new(&name), bytes);
                return json::line(&());
            }
            Request::IsOpen(text) => {
                let reader = self.repl.reader();
                let is_open = reader.is_open(&reader.without_prompts(&text).unwrap_or(text));
                return json::line(&(is_open && self.question.is_none()));
            }
            Request::Paste { text, typed } => {
                let text = self.repl.reader().without_prompts(&text).unwrap_or(text);
                let repeats = text.trim().is_empty() && self.question.is_none();
                self.pasted = if repeats { self.repl.repetition() } else { Some(text) };
                self.items.clear();
                self.items.is_typed = typed;
                return json::line(&());
            }
            Request::Complete(line) => {
                // A session that is on its way is not at any variables.
                let (start, candidates) = if self.rest.is_some() || self.question.is_some() {
                    (0, Vec::new())
                } else {
                    self.repl.complete(&line)
                };
                return json::line(&(
                    line[..start].encode_utf16().count(),
                    candidates.into_iter().map(|candidate| candidate.typed).collect::<Vec<_>>(),
                ));
            }
            Request::Scout => return json::line(&self.scout.report(self.repl.session(), &*self.host)),
            Request::Calls => return json::line(&self.list_calls()),
            Request::View(view) => self.repl.choose_perspective(view),
            Request::Locate => return json::line(&self.locate()),
            Request::Highlight { file, language } => {
                let (name, syntax) =
                    (shown_path(&document::path_of(&file.name, language)), &language.lang().about().syntax);
                return json::line(&pieces(&repl::highlight_file(&name, &file.text, syntax)));
            }
            Request::Check { document, settings: wanted } => {
                return json::line(&document.faults(settings(&wanted, true).options));
            }
            Request::Grade { document, settings: wanted, answer } => {
                let blocks = document.graded(&answer, settings(&wanted, true).options, log);
                return json::line(&shown(blocks.into_iter().map(reworded), &log));
            }
            Request::Decode { name, bytes } => {
                return json::line(&files::decoded(&*self.host, &name, &bytes));
            }
            Request::Encode { original, text } => return json::line(&files::encoded(&original, &text)),
        }
        let outside = has_answered.then(|| self.host.world().into());
        json::line(&Answer { echo: pieces(&echo), outside, ..self.told(reply, width, term) })
    }

    /// Answers the program's question, if it has one. Gives the echo, and the reply that had waited.
    fn give(&mut self, given: Given, log: Screen, watch: &mut Watch) -> (Text, Reply) {
        let Some(rest) = self.question.take() else { return Default::default() };
        (self.repl.give(given), rest(&mut self.repl, log, watch))
    }

    fn told(&mut self, mut reply: Reply, width: usize, term: Screen) -> Answer {
        if reply.asks {
            self.question = reply.rest.take().map(|(_, rest)| rest);
        }
        let running = reply.rest.as_ref().map(|(step, _)| Progress {
            step: *step,
            breakpoints: self.dots(),
            output: scene::latest(self.repl.session().scene().output()),
        });
        self.rest = reply.rest.map(|(_, rest)| rest);
        let document = self.opened.as_ref().map(|opened| &opened.document);
        let file_at = |path: &Path| document?.file_named(&shown_path(path));
        let mut written = self.host.written.take();
        let saved = written.extract_if(.., |(path, _)| file_at(path).is_some()).last();
        let errand = match (reply.errand, saved, reply.edit) {
            (Some(repl::Errand::Load(sources)), ..) => Some(Errand::Load(Document::of(&sources))),
            (Some(repl::Errand::Language(language)), ..) => Some(Errand::Language(language)),
            (_, Some((path, bytes)), _) => {
                file_at(&path).map(|file| Errand::Save { file, text: String::from_utf8_lossy(&bytes).into() })
            }
            (.., Some(Edit::File(path, line))) => {
                file_at(&path).map(|file| Errand::Line(Line { file, line }))
            }
            (.., Some(Edit::Text(text, _))) => Some(Errand::Prompt(text)),
            (None, None, None) => None,
        };
        let has_several_files = document.is_some_and(|document| document.files.len() > 1);
        let first = messages::diagnostics(&reply.blocks).next();
        let warning = first.map(|fault| messages::summary(fault, has_several_files));
        let error = messages::diagnostics(&reply.blocks)
            .find(|fault| fault.is_error())
            .and_then(|fault| document?.place(fault.span.as_ref()?));
        let has_editor = self.host.editor().is_some();
        let blocks = reply.blocks.into_iter().map(|block| if has_editor { reworded(block) } else { block });
        Answer {
            echo: Vec::new(),
            reply: shown(blocks, &self.log(width)),
            failed: reply.failed,
            warning,
            error,
            scene: running.is_none().then(|| self.scene(term)),
            running,
            downloads: written.into_iter().map(|(path, bytes)| (shown_path(&path), bytes)).collect(),
            errand,
            outside: None,
        }
    }
}

/// The settings after `:set` with each of `wanted`. One that this release does not know is left out.
fn settings(wanted: &[String], prelude: bool) -> Settings {
    let options = Options { limits: host::LIMITS, ..Options::default() };
    let usual = Settings { options, prelude, ..Settings::default() };
    wanted.iter().fold(usual, |settings, one| settings.with(one).map_or(settings, |(changed, _)| changed))
}

fn reworded(block: Block) -> Block {
    match block {
        Block::Diagnostic(fault) => Block::Diagnostic(for_the_page(fault)),
        other => other,
    }
}

fn trapped(overflowed: bool) -> Diagnostic {
    let error = match overflowed {
        true => Diagnostic::error("nesting", "this is nested too deeply for a browser")
            .help("give some of the inner parts a name of their own, or use jstep in a terminal"),
        false => Diagnostic::error("limit", "the session had to be ended")
            .help("it may have run out of memory; jstep in a terminal has more"),
    };
    error.note("the program is kept, but the run and what was typed at the prompt are gone")
}
