//! The REPL at a terminal: a line editor with history, completion and highlighting.

use std::borrow::Cow;
use std::cell::RefCell;
use std::io;
use std::path::PathBuf;
use std::rc::Rc;

use etcetera::BaseStrategy;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Context};

use super::prompt::{continuation, terminal};
use crate::render::Style;
use crate::repl::{Completion, Need, Repl};

struct Helper {
    repl: Rc<RefCell<Repl>>,
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(&self, line: &str, at: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let pair = |word: String| Pair { display: word.clone(), replacement: word };
        // A tab at the start of a line indents, so that text with tabs can be pasted anywhere.
        if line[..at].rsplit('\n').next().is_some_and(|start| start.trim().is_empty()) {
            return Ok((at, vec![pair("  ".into())]));
        }
        match self.repl.borrow_mut().complete(&line[..at]) {
            Completion::Files => FilenameCompleter::new().complete_path(line, at),
            Completion::Words(start, words) => Ok((start, words.into_iter().map(pair).collect())),
        }
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let repl = self.repl.borrow();
        terminal(&repl).output().paint(&repl.highlight(line)).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        terminal(&self.repl.borrow()).output().paint(&Style::Strong.of(prompt)).into()
    }

    /// Redrawing a long line at every key would lag.
    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        kind == CmdKind::ForcedRefresh || (kind != CmdKind::MoveCursor && line.len() < 500)
    }
}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}
impl rustyline::validate::Validator for Helper {}
impl rustyline::Helper for Helper {}

pub struct Editor {
    editor: rustyline::Editor<Helper, FileHistory>,
    repl: Rc<RefCell<Repl>>,
    history: Option<PathBuf>,
    /// Whether Ctrl-C has cancelled the input that is being read.
    pub cancelled: bool,
    after_cancel: Option<String>,
}

impl Editor {
    pub fn new(repl: Rc<RefCell<Repl>>) -> io::Result<Self> {
        let colour =
            if terminal(&repl.borrow()).output().colour { ColorMode::Forced } else { ColorMode::Disabled };
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .completion_show_all_if_ambiguous(true)
            .color_mode(colour);
        let config = config.max_history_size(5000).map_err(io::Error::other)?.build();
        let mut editor = rustyline::Editor::with_config(config).map_err(io::Error::other)?;
        editor.set_helper(Some(Helper { repl: repl.clone() }));
        let folders = etcetera::choose_base_strategy().ok();
        let history = folders.map(|folders| folders.data_dir().join("jstep").join("history"));
        // Without a history file, such as in a read-only home, the history lasts until the exit.
        let _ = history.as_ref().map(|path| editor.load_history(path));
        Ok(Self { editor, repl, history, cancelled: false, after_cancel: None })
    }

    pub fn read(&mut self, need: Need) -> Option<String> {
        if let Some(line) = self.after_cancel.take_if(|_| need == Need::First) {
            return Some(line);
        }
        super::progress::forget_interrupt();
        let prompt = self.repl.borrow().prompt();
        let prompt = match need {
            Need::First => prompt,
            Need::More => continuation(&prompt),
            Need::Peek => return None,
        };
        match self.editor.readline(&prompt) {
            Ok(line) if need == Need::First && line.trim().is_empty() => {
                Some(self.repl.borrow().repetition().unwrap_or_default())
            }
            // A dumb terminal has no line editor to see Ctrl-C. It only shows once the next line has been typed.
            Ok(line) if need == Need::More && super::progress::was_interrupted() => {
                (self.cancelled, self.after_cancel) = (true, Some(line));
                None
            }
            Ok(line) => Some(line),
            Err(ReadlineError::Interrupted) => {
                self.cancelled = true;
                (need == Need::First).then(String::new)
            }
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                Some(String::new())
            }
            Err(_) => None,
        }
    }

    /// Appends at once, so that a crash loses nothing and two REPLs can share the file.
    pub fn remember(&mut self, input: &str) {
        if !input.is_empty()
            && self.editor.add_history_entry(input).unwrap_or(false)
            && let Some(path) = &self.history
        {
            let _ = path.parent().map(std::fs::create_dir_all);
            let _ = self.editor.append_history(path);
        }
    }
}
