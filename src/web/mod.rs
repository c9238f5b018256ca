//! The front end in a browser: the REPL, behind one method that takes JSON and gives it. The page is in `web/`.

mod document;
mod host;
mod messages;
mod scene;
mod scout;

use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

use crate::calculus::Choice;
use crate::calculus::drive::Monitor;
use crate::calculus::options::Options;
use crate::languages::Lang;
use crate::render::json;
use crate::repl::{self, Edit, Items, Repl, Reply, Rest, Settings};
use crate::session::{self, Host};
use crate::syntax::{Diagnostic, shown_path};
use crate::text::{Block, Screen, Text};
use host::Browser;
use messages::{Answer, Document, Envelope, Request, pieces, shown};
use scout::Scout;

/// How long the worker runs before it looks for the next message, which may be a pause.
const SLICE: Duration = Duration::from_millis(30);
/// The most that a picture shows.
const MOST_OBJECTS: usize = 64;

#[cfg_attr(target_family = "wasm", wasm_bindgen)]
pub struct Playground {
    repl: Repl,
    host: Rc<Browser>,
    /// The editor's program, as it was opened last.
    document: Option<Document>,
    items: Items,
    pasted: Option<String>,
    rest: Option<Rest>,
    scout: Scout,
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
        Self::new(Lang::default(), false, Rc::default())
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
    fn new(lang: Lang, prelude: bool, host: Rc<Browser>) -> Self {
        let options = Options { limits: host.limits(), ..Options::default() };
        let repl = Repl::new(lang, Settings { options, prelude, ..Settings::default() }, host.clone());
        Self {
            repl,
            host,
            document: None,
            items: Items::default(),
            pasted: None,
            rest: None,
            scout: Scout::default(),
        }
    }

    fn log(&self, width: usize) -> Screen {
        Screen { width, wraps: true, ascii: self.repl.settings.ascii, ..Screen::PLAIN }
    }

    fn answer(&mut self, request: Request, width: usize, term: Screen) -> String {
        let watch = &mut Watch { host: self.host.clone(), start: self.host.now(), pauses: false };
        let (log, mut echo, mut reply) = (self.log(width), Text::default(), Reply::default());
        match request {
            Request::Reset { lang, prelude } => {
                *self = Self::new(
                    Lang::named(&lang).or(Lang::by_extension(&lang)).unwrap_or_default(),
                    prelude,
                    self.host.clone(),
                );
                reply.note(self.repl.banner());
            }
            Request::Open(document) => reply = self.open(document, log, watch),
            Request::Next => {
                let Some(input) = self.items.next(self.repl.reader(), &mut |_| self.pasted.take()) else {
                    return json::line(&());
                };
                echo = self.repl.echo(&input);
                self.repl.be_brief(false);
                reply = self.repl.respond(&input, log, watch);
            }
            Request::Command(command) => {
                self.repl.be_brief(true);
                reply = self.repl.respond(&command, log, watch);
            }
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
                return json::line(&reader.is_open(&reader.without_prompts(&text).unwrap_or(text)));
            }
            Request::Paste { text, typed } => {
                let text = self.repl.reader().without_prompts(&text).unwrap_or(text);
                self.pasted = if text.trim().is_empty() { self.repl.repetition() } else { Some(text) };
                self.items.clear();
                self.items.is_typed = typed;
                return json::line(&());
            }
            Request::Complete(line) => {
                // A session that is on its way is not at any variables.
                let (start, candidates) =
                    if self.rest.is_some() { (0, Vec::new()) } else { self.repl.complete(&line) };
                return json::line(&(
                    line[..start].encode_utf16().count(),
                    candidates.into_iter().map(|candidate| candidate.typed).collect::<Vec<_>>(),
                ));
            }
            Request::Scout => return json::line(&self.scout.report(self.repl.session(), &*self.host)),
            Request::Highlight(Document { name, text }) => {
                return json::line(&pieces(&repl::highlight(
                    &text,
                    &Lang::by_extension(&name).unwrap_or_default().about().syntax,
                )));
            }
            Request::Check(document, choices) => return json::line(&document.faults(choices.into())),
            Request::Grade(document, choices, answer) => {
                return json::line(&shown(document.graded(&answer, choices.into(), log), &log));
            }
            Request::Decode { name, bytes } => {
                let read = session::source(Path::new(&name), bytes)
                    .map(|source| (source.text.clone(), Lang::of(&source).word()));
                return json::line(&read.map_err(|error| {
                    shown([Block::Diagnostic(repl::unreadable(&*self.host, Path::new(&name), &error))], &log)
                }));
            }
        }
        let running;
        (running, self.rest) = reply.rest.unzip();
        json::line(&Answer {
            echo: pieces(&echo),
            reply: shown(reply.blocks, &self.log(width)),
            failed: reply.failed,
            running,
            scene: running.is_none().then(|| self.scene(term)),
            downloads: self
                .host
                .written
                .take()
                .into_iter()
                .map(|(path, bytes)| (shown_path(&path), bytes))
                .collect(),
            edit: reply.edit.map(|edit| match edit {
                Edit::File(_, line) => messages::Edit::Line(line),
                Edit::Text(text, _) => messages::Edit::Text(text),
            }),
        })
    }

    fn open(&mut self, document: Document, log: Screen, watch: &mut Watch) -> Reply {
        let (source, path) = (document.source(), Path::new(&document.name));
        self.host.put(path, document.text.clone().into());
        self.repl.be_brief(true);
        let reply = match self.repl.session().has_loaded(path) {
            true => self.repl.respond(":reload", log, watch),
            false => self.repl.open(Lang::of(&source), vec![source], None, log, watch),
        };
        self.document = Some(document);
        reply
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
