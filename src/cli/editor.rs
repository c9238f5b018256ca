//! The REPL at a terminal: a line editor with history, completion and highlighting.

use std::borrow::Cow;
use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use etcetera::BaseStrategy;
use rustyline::completion::{Completer, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Context};

use super::disk::Disk;
use super::prompt::{continuation, terminal};
use super::terminal::Terminal;
use crate::repl::{Candidate, Need, Repl, system_words};
use crate::session::Host;
use crate::syntax::{Diagnostic, shown_path};
use crate::text::{Screen, Style};

/// Where the prompt shows, which is not in a file that takes the replies.
fn screen(repl: &Repl) -> Screen {
    if io::stdout().is_terminal() { terminal(repl).output() } else { terminal(repl).errors() }
}

struct Helper {
    repl: Rc<RefCell<Repl>>,
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(&self, line: &str, at: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let pair = |Candidate { listed, typed }| Pair { display: listed, replacement: typed };
        // A tab at the start of a line indents, so that text with tabs can be pasted anywhere.
        if line[..at].rsplit('\n').next().is_some_and(|start| start.trim().is_empty()) {
            return Ok((at, vec![Pair { display: String::new(), replacement: "  ".into() }]));
        }
        let (start, candidates) = self.repl.borrow_mut().complete(&line[..at]);
        Ok((start, candidates.into_iter().map(pair).collect()))
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let repl = self.repl.borrow();
        screen(&repl).paint(&repl.highlight(line)).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        screen(&self.repl.borrow()).paint(&Style::Strong.of(prompt)).into()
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
        let colour = if screen(&repl.borrow()).colour { ColorMode::Forced } else { ColorMode::Disabled };
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .completion_show_all_if_ambiguous(true)
            .behavior(if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm })
            .color_mode(colour);
        let config = config.max_history_size(5000).map_err(io::Error::other)?.build();
        let mut editor = rustyline::Editor::with_config(config).map_err(io::Error::other)?;
        editor.set_helper(Some(Helper { repl: repl.clone() }));
        let folders = etcetera::choose_base_strategy().ok();
        let history = folders.map(|folders| folders.data_dir().join("jstep").join("history"));
        // Without a history file, such as in a read-only home, the history lasts until the exit.
        let _ = history.as_ref().inspect(|path| mend(path)).map(|path| editor.load_history(path));
        #[cfg(unix)]
        super::signals::restore_the_terminal_on_termination();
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
        // On a dumb terminal, rustyline writes its prompt to standard output, wherever that leads.
        let is_lost =
            Terminal::is_dumb() && !io::stdout().is_terminal() && write!(io::stderr(), "{prompt}").is_ok();
        match self.editor.readline(if is_lost { "" } else { &prompt }) {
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
            let appended = self.editor.append_history(path).or_else(|_| {
                mend(path);
                self.editor.append_history(path)
            });
            if let Err(error) = appended {
                let cause = system_words(&error);
                let warning =
                    Diagnostic::usage(format!("cannot keep the history in `{}`: {cause}", shown_path(path)))
                        .help("it lasts until you leave; XDG_DATA_HOME names another folder for it");
                let _ = terminal(&self.repl.borrow()).report(&[warning.warning_if(true)]);
                self.history = None;
            }
        }
    }
}

/// Takes the lines that are no UTF-8 out of the history, since rustyline gives up at the first.
fn mend(history: &Path) {
    if let Some(bytes) = std::fs::read(history).ok().filter(|bytes| str::from_utf8(bytes).is_err()) {
        let lines = bytes.split_inclusive(|byte| *byte == b'\n').filter(|line| str::from_utf8(line).is_ok());
        let _ = Disk.write(history, &lines.collect::<Vec<_>>().concat());
    }
}
