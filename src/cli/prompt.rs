//! The loop of the REPL, over a terminal or a pipe.

use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

use super::args::Common;
use super::disk::Disk;
use super::editor::Editor;
use super::load::Sources;
use super::pipe::Pipe;
use super::progress::{self, Progress};
use super::terminal::Terminal;
use super::{Failure, Status};
use crate::repl::{Items, Lines, Need, Reading, Repl, Reply, Settings};
use crate::syntax::parser::Syntax;
use crate::text::{Block, Style};

enum Input {
    Editor(Box<Editor>),
    Pipe(Pipe),
}

struct Prompt {
    repl: Rc<RefCell<Repl>>,
    input: Input,
}

impl Lines for Prompt {
    fn read(&mut self, need: Need) -> Option<String> {
        match &mut self.input {
            Input::Editor(editor) => editor.read(need),
            Input::Pipe(pipe) => pipe.read(need),
        }
    }

    fn judge(&self, text: &str) -> Reading {
        self.repl.borrow().judge(text)
    }

    fn syntax(&self) -> &'static Syntax {
        self.repl.borrow().syntax()
    }
}

pub fn terminal(repl: &Repl) -> Terminal {
    Terminal { colour: repl.settings.colour, ascii: repl.settings.ascii }
}

/// The prompt for the later lines of an input.
pub fn continuation(prompt: &str) -> String {
    format!("{:>1$}", "... ", prompt.len() - 1)
}

pub fn converse(sources: Sources, common: &Common) -> Result<Status, Failure> {
    let Common { options, color: colour, ascii, .. } = *common;
    let settings =
        Settings { options: options.into(), prelude: !common.no_prelude, annotations: false, colour, ascii };
    let repl = Rc::new(RefCell::new(Repl::new(sources.lang(common), settings, Rc::new(Disk))));
    let screen = || terminal(&repl.borrow()).output();
    let show = |reply: &Reply| reply.blocks.iter().try_for_each(|block| terminal(&repl.borrow()).show(block));

    let input = if io::stdin().is_terminal() {
        progress::pause_on_interrupt();
        let (terminal, banner) =
            (terminal(&repl.borrow()), Block::Text(Style::Faint.of(repl.borrow().banner())));
        if io::stdout().is_terminal() { terminal.show(&banner) } else { terminal.complain(&banner) }?;
        Input::Editor(Box::new(Editor::new(repl.clone())?))
    } else {
        progress::exit_on_interrupt();
        Input::Pipe(Pipe::new())
    };
    let mut failed = false;
    if !sources.files.is_empty() || sources.expression.is_some() {
        let screen = screen();
        let reply = repl.borrow_mut().open(sources.files, sources.expression, screen, &mut Progress::new());
        show(&reply)?;
        failed = reply.failed;
    }

    let (mut prompt, mut items) = (Prompt { repl: repl.clone(), input }, Items::default());
    while let Some(item) = items.next(&mut prompt) {
        if let Input::Editor(editor) = &mut prompt.input {
            editor.remember(&item);
            if std::mem::take(&mut editor.cancelled) {
                continue;
            }
        } else if common.echo {
            echo(&repl.borrow().prompt(), &item)?;
        }
        let screen = screen();
        let mut reply = repl.borrow_mut().respond(&item, screen, &mut Progress::new());
        let is_refused =
            reply.failed && reply.blocks.iter().all(|block| matches!(block, Block::Diagnostic(_)));
        if is_refused && item.contains('\n') && matches!(prompt.input, Input::Editor(_)) {
            reply.note("the Up key brings back all its lines, to mend");
        }
        show(&reply)?;
        failed |= reply.failed;
        if reply.quits || super::terminal::is_closed() {
            break;
        } else if progress::was_interrupted() {
            // The rest of a paste was not meant for a paused run.
            items.clear();
        }
    }
    let status =
        if failed && matches!(prompt.input, Input::Pipe(_)) { Status::Rejected } else { Status::Value };
    // Freeing millions of objects one by one would only delay the exit.
    std::mem::forget(prompt);
    Ok(status)
}

/// Writes an input as it would have looked at a terminal.
fn echo(prompt: &str, item: &str) -> io::Result<()> {
    let more = continuation(prompt);
    let lines = item
        .lines()
        .enumerate()
        .map(|(index, line)| format!("{}{line}", if index == 0 { prompt } else { &more }));
    lines
        .into_iter()
        .try_for_each(|line| writeln!(io::stdout(), "{}", crate::text::Screen::PLAIN.spell(line.trim_end())))
}
