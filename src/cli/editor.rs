//! The REPL at a terminal: a line editor with history, completion and highlighting.

use std::borrow::Cow;
use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use etcetera::BaseStrategy;
use rustyline::completion::{Completer, Pair};
use rustyline::config::Configurer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::history::FileHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Context, EditMode, Event, EventHandler};

use super::disk::Disk;
use super::keyboard::Keyboard;
use super::keys::{self, Keys};
use super::prompt::terminal;
use super::stage::Stage;
use super::terminal::Terminal;
use crate::repl::continuation;
use crate::repl::{ASKING, Candidate, Need, Repl, system_words};
use crate::session::Host;
use crate::syntax::{Diagnostic, shown_path};
use crate::text::{Screen, Style};

/// Where the prompt shows, which is not in a file that takes the replies.
fn screen(repl: &Repl) -> Screen {
    if io::stdout().is_terminal() { terminal(repl).output() } else { terminal(repl).errors() }
}

fn context(repl: &Repl) -> keys::Context {
    let (reader, prompt, outcome) = (repl.reader(), repl.prompt(), Default::default());
    keys::Context {
        reader,
        screen: screen(repl),
        prompt,
        moves: repl.has_run(),
        perspective: repl.perspective(),
        is_mended: false,
        is_searching: false,
        need: Need::First,
        outcome,
    }
}

struct Helper {
    repl: Rc<RefCell<Repl>>,
    keys: Keys,
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(&self, line: &str, at: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let pair = |Candidate { listed, typed }| Pair { display: listed, replacement: typed };
        let (outcome, indents) = (
            &mut self.keys.context().outcome,
            line[..at].rsplit('\n').next().is_some_and(|start| start.trim().is_empty()),
        );
        if let Some((start, replacement)) = outcome.replacement.take().or(indents.then(|| (at, "  ".into())))
        {
            return Ok((start, vec![Pair { display: String::new(), replacement }]));
        }
        let (start, candidates) = self.repl.borrow_mut().complete(&line[..at]);
        outcome.is_disturbed |= candidates.len() > 1;
        Ok((start, candidates.into_iter().map(pair).collect()))
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let (repl, is_code) = (self.repl.borrow(), self.keys.context().need != Need::Answer);
        if is_code { screen(&repl).paint(&repl.highlight(line)).into() } else { line.into() }
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        screen(&self.repl.borrow()).paint(&Style::Strong.of(prompt)).into()
    }

    /// Redrawing a long line at every key would lag.
    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        kind == CmdKind::ForcedRefresh || (kind != CmdKind::MoveCursor && line.len() < 500)
    }
}

/// Shows below an input.
struct Below(&'static str);

impl Hint for Below {
    fn display(&self) -> &str {
        self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Helper {
    type Hint = Below;

    fn hint(&self, line: &str, _: usize, _: &Context) -> Option<Below> {
        let context = self.keys.context();
        if line.contains('\n') && context.rows(line) >= context.screen.height {
            return Some(Below("\n(taller than the screen: Ctrl-C, then :edit, opens it in your editor)"));
        }
        // Two blank lines in a row look like a wait for the input to run.
        let is_waiting = line.rsplit('\n').take_while(|last| last.trim().is_empty()).count() >= 2
            && context.reader.brackets(line) > 0;
        is_waiting.then_some(Below("\n(a bracket is still open: close it, or drop the input with Ctrl-C)"))
    }
}

impl rustyline::validate::Validator for Helper {}
impl rustyline::Helper for Helper {}

pub struct Editor {
    editor: rustyline::Editor<Helper, FileHistory>,
    repl: Rc<RefCell<Repl>>,
    keys: Keys,
    pub keyboard: Keyboard,
    history: Option<PathBuf>,
    /// Whether Ctrl-C has cancelled the input that is being read.
    pub cancelled: bool,
    after_cancel: Option<String>,
    /// What the next prompt starts with.
    offer: &'static str,
    /// Whether the last input came from a key that stands for a command, and whether it had several lines.
    is_key: bool,
    was_long: bool,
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
        let keys = Keys::new(context(&repl.borrow()));
        editor.set_helper(Some(Helper { repl: repl.clone(), keys: keys.clone() }));
        editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(keys.clone())));
        let folders = etcetera::choose_base_strategy().ok();
        let history = folders.map(|folders| folders.data_dir().join("jstep").join("history"));
        // Without a history file, such as in a read-only home, the history lasts until the exit.
        let _ = history.as_ref().inspect(|path| mend(path)).map(|path| editor.load_history(path));
        let keyboard = Keyboard::take(Terminal::is_interactive())?;
        let (cancelled, after_cancel, offer, is_key, was_long) = Default::default();
        Ok(Self { editor, repl, keys, keyboard, history, cancelled, after_cancel, offer, is_key, was_long })
    }

    pub fn read(&mut self, need: Need, stage: &mut Stage) -> Option<String> {
        if let Some(line) = self.after_cancel.take_if(|_| need == Need::First) {
            return Some(line);
        } else if need == Need::Peek {
            return None;
        }
        let (typed, outcome) = self.read_keys(need);
        let (context, was_long) = (self.keys.clone(), std::mem::take(&mut self.was_long));
        let rows = typed.as_ref().ok().filter(|text| !outcome.is_disturbed && !text.contains(['\n', '\t']));
        stage.pass(rows.filter(|_| Terminal::is_interactive()).map(|text| context.context().rows(text)));
        self.is_key = typed.is_ok() && outcome.command.is_some();
        match typed {
            Ok(_) if self.is_key => outcome.command.map(Into::into),
            Ok(line) if need == Need::Answer => Some(line),
            // The Enter that follows a paste is not meant to move the run.
            Ok(line) if need == Need::First && line.trim().is_empty() => Some(
                self.repl
                    .borrow()
                    .repetition()
                    .filter(|_| !was_long && !line.contains('\n'))
                    .unwrap_or_default(),
            ),
            // A dumb terminal has no line editor to see Ctrl-C. It only shows once the next line has been typed.
            Ok(line) if need == Need::More && super::progress::was_interrupted() => {
                (self.cancelled, self.after_cancel) = (true, Some(line));
                None
            }
            Ok(text) => {
                self.was_long = text.contains('\n');
                Some(self.repl.borrow().reader().without_prompts(&text).unwrap_or(text))
            }
            Err(ReadlineError::Interrupted) => {
                self.cancelled = need != Need::First;
                self.offer = outcome.command.unwrap_or("");
                if let Some(text) = outcome.cancelled.filter(|text| text.contains('\n')) {
                    self.remember(text.trim_end(), stage);
                    self.repl.borrow_mut().note_input(text.trim_end(), true);
                }
                (need == Need::First).then(String::new)
            }
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                Some(String::new())
            }
            Err(_) => None,
        }
    }

    fn read_keys(&mut self, need: Need) -> (rustyline::Result<String>, keys::Outcome) {
        super::progress::forget_interrupt();
        let (mut context, has_vi_keys) =
            (context(&self.repl.borrow()), self.repl.borrow().settings.has_vi_keys);
        context.moves &= need != Need::More;
        let prompt = match need {
            Need::More => continuation(&context.prompt),
            Need::Answer => ASKING.into(),
            Need::First | Need::Peek => context.prompt.clone(),
        };
        *self.keys.context() = keys::Context { need, prompt: prompt.clone(), ..context };
        self.editor.set_edit_mode(if has_vi_keys { EditMode::Vi } else { EditMode::Emacs });
        // Any longer, and Esc followed by Enter would be taken for Alt-Enter.
        self.editor.set_keyseq_timeout(has_vi_keys.then_some(25));
        // On a dumb terminal, rustyline writes its prompt to standard output, wherever that leads.
        let is_lost =
            Terminal::is_dumb() && !io::stdout().is_terminal() && write!(io::stderr(), "{prompt}").is_ok();
        let (prompt, offer) = (if is_lost { "" } else { &prompt }, std::mem::take(&mut self.offer));
        let typed = self.keyboard.relay(|| self.editor.readline_with_initial(prompt, (offer, "")));
        (typed, std::mem::take(&mut self.keys.context().outcome))
    }

    /// Appends at once, so that a crash loses nothing and two REPLs can share the file.
    pub fn remember(&mut self, input: &str, stage: &mut Stage) {
        if !input.is_empty()
            && !self.is_key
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
                stage.pass(None);
            }
        }
    }
}

/// Takes the lines that are no UTF-8 out of the history, since rustyline gives up at the first.
fn mend(history: &Path) {
    if let Some(bytes) = std::fs::read(history).ok().filter(|bytes| str::from_utf8(bytes).is_err()) {
        let lines = bytes.split_inclusive(|byte| *byte == b'\n').filter(|line| str::from_utf8(line).is_ok());
        let _ = Disk::default().write(history, &lines.collect::<Vec<_>>().concat());
    }
}
