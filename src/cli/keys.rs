//! What the keys do that jstep adds to the line editor's own.

use std::sync::{Arc, Mutex, MutexGuard};

use rustyline::{
    Cmd, ConditionalEventHandler, EditMode, Event, EventContext, InputMode, KeyCode, KeyEvent, Modifiers,
    RepeatCount,
};
use unicode_width::UnicodeWidthStr;

use crate::calculus::Perspective;
use crate::repl::{Need, Reader};
use crate::text::Screen;

/// What the keys know of the prompt, and what they leave for it.
pub struct Context {
    pub reader: Reader,
    pub screen: Screen,
    pub prompt: String,
    /// Whether the keys for movements work.
    pub moves: bool,
    pub perspective: Perspective,
    /// What the line is read for.
    pub need: Need,
    /// Whether any key has changed it.
    pub is_mended: bool,
    /// Whether Ctrl-R has started a search of the history.
    pub is_searching: bool,
    pub outcome: Outcome,
}

#[derive(Default)]
pub struct Outcome {
    /// The command that a key stands for.
    pub command: Option<&'static str>,
    /// The input that was given up.
    pub cancelled: Option<String>,
    /// Whether more than the input has been written since the prompt.
    pub is_disturbed: bool,
    /// What the completer is to put from this offset to the cursor. No command of rustyline does that in both key maps.
    pub replacement: Option<(usize, String)>,
}

#[derive(Clone)]
pub struct Keys(Arc<Mutex<Context>>);

impl Keys {
    pub fn new(context: Context) -> Self {
        Self(Arc::new(context.into()))
    }

    pub fn context(&self) -> MutexGuard<'_, Context> {
        self.0.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
    }
}

/// The command that `key` stands for on an empty prompt. Each has two keys, since terminals keep some for themselves.
fn movement(key: KeyEvent, perspective: Perspective) -> Option<&'static str> {
    use KeyCode::{Char, F, Left, PageDown, PageUp, Right};
    let (forwards, backwards, other_view) = match perspective {
        Perspective::Program => (":into", ":rinto", ":view calculus"),
        Perspective::Calculus => (":step", ":back", ":view program"),
    };
    match key {
        KeyEvent(Right | PageDown, Modifiers::NONE) => Some(forwards),
        KeyEvent(Left | PageUp, Modifiers::NONE) => Some(backwards),
        KeyEvent(Char('V'), Modifiers::CTRL) | KeyEvent(F(2), Modifiers::NONE) => Some(other_view),
        KeyEvent(Char('O'), Modifiers::CTRL) | KeyEvent(F(10), Modifiers::NONE) => Some(":over"),
        KeyEvent(Char('T'), Modifiers::CTRL) | KeyEvent(F(11), Modifiers::NONE) => Some(":into"),
        KeyEvent(Char('G'), Modifiers::CTRL) | KeyEvent(F(5), Modifiers::NONE) => Some(":continue"),
        _ => None,
    }
}

impl Context {
    /// How many rows of the screen `text` takes after the prompt.
    pub fn rows(&self, text: &str) -> usize {
        let rows = |line: &str| line.replace('\t', "        ").width() / self.screen.width.max(1) + 1;
        format!("{}{text}", self.prompt).split('\n').map(rows).sum()
    }

    fn replace(&mut self, from: usize, text: String) -> Option<Cmd> {
        self.outcome.replacement = Some((from, text));
        Some(Cmd::Complete)
    }

    /// The margin of a line that follows `text`, and perhaps starts by closing a bracket.
    fn margin(&self, text: &str, closes: bool) -> String {
        "  ".repeat((self.reader.brackets(text) - isize::from(closes)).clamp(0, 20) as usize)
    }

    fn press(&mut self, key: KeyEvent, input: &EventContext) -> Option<Cmd> {
        let (text, (before, after)) = (input.line(), input.line().split_at(input.pos()));
        let is_typing = input.mode() == EditMode::Emacs || input.input_mode() != InputMode::Command;
        let line = before.rsplit_once('\n').map(|(_, line)| line);
        // Ctrl-G is also the line editor's key for giving up a search.
        let ends_search = key == KeyEvent::ctrl('G') && std::mem::take(&mut self.is_searching);
        self.is_searching |= key == KeyEvent::ctrl('R');
        let command =
            movement(key, self.perspective).filter(|_| text.is_empty() && self.moves && !ends_search);
        self.outcome.replacement = None;
        self.is_mended |= matches!(key, KeyEvent(KeyCode::Char(_) | KeyCode::Backspace | KeyCode::Delete, _));
        match key {
            _ if command.is_some() => {
                self.outcome.command = command;
                Some(Cmd::AcceptLine)
            }
            KeyEvent(KeyCode::Tab, Modifiers::NONE) if self.need == Need::Answer => {
                Some(Cmd::Insert(1, "\t".into()))
            }
            KeyEvent(KeyCode::Enter, modifiers)
            | KeyEvent(KeyCode::Char('J' | 'M'), modifiers @ (Modifiers::CTRL | Modifiers::CTRL_ALT)) => {
                let inputs = self.reader.without_prompts(text);
                let is_open =
                    self.need == Need::First && self.reader.is_open(inputs.as_deref().unwrap_or(text));
                if !(modifiers.contains(Modifiers::ALT)
                    || is_open
                    || is_typing && after.trim_end().contains('\n'))
                {
                    return Some(Cmd::AcceptLine);
                }
                let margin = self.margin(before, after.starts_with(['}', ')']));
                self.replace(
                    before.len(),
                    format!(
                        "\n{}",
                        if margin.is_empty() && after.is_empty() && is_open { "  " } else { &margin }
                    ),
                )
            }
            KeyEvent(KeyCode::Char(closer @ ('}' | ')')), Modifiers::NONE) if is_typing => {
                let blank = line.filter(|line| line.trim().is_empty())?;
                self.replace(before.len() - blank.len(), format!("{}{closer}", self.margin(before, true)))
            }
            // The line editor cannot scroll back to lines that have left the screen.
            KeyEvent(KeyCode::Up, Modifiers::NONE)
                if line.is_some() && self.rows(after) + 1 >= self.screen.height =>
            {
                (self.outcome.command, self.outcome.cancelled) = (Some(":edit"), Some(text.into()));
                Some(Cmd::Interrupt)
            }
            // The history would take the place of lines that may have been mended.
            KeyEvent(KeyCode::Down, Modifiers::NONE)
                if line.is_some() && !after.contains('\n') && self.is_mended =>
            {
                Some(Cmd::Noop)
            }
            KeyEvent(KeyCode::Char('C'), Modifiers::CTRL) => {
                self.outcome.cancelled = Some(text.into());
                None
            }
            KeyEvent(KeyCode::Char('Z' | 'L' | 'R'), Modifiers::CTRL) => {
                self.outcome.is_disturbed = true;
                None
            }
            _ => None,
        }
    }
}

impl ConditionalEventHandler for Keys {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, input: &EventContext) -> Option<Cmd> {
        self.context().press(*event.get(0)?, input)
    }
}
