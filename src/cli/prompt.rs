//! The loop of the REPL, over a terminal or a pipe.

use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

use etcetera::BaseStrategy;

use super::args::Common;
use super::disk::Disk;
use super::editor::Editor;
use super::external::Return;
use super::load::Sources;
use super::pipe::Pipe;
use super::progress::{self, Progress};
use super::stage::Stage;
use super::terminal::Terminal;
use super::{Failure, Status, external};
use crate::repl::{Edit, Given, Items, Need, Repl, Reply, Settings};
use crate::session::Host;
use crate::text::{Block, Screen, Style, Text};

enum Input {
    Editor(Box<Editor>),
    Pipe(Pipe),
}

impl Input {
    fn read(&mut self, need: Need, stage: &mut Stage) -> Option<String> {
        match self {
            Self::Editor(editor) => editor.read(need, stage),
            Self::Pipe(pipe) => pipe.read(need),
        }
    }
}

const ANSWERING: &str = "the program reads a line · Ctrl-D ends its input · Ctrl-C pauses the run";

struct Prompt {
    repl: Rc<RefCell<Repl>>,
    input: Input,
    items: Items,
    stage: Stage,
    echoes: bool,
    /// Whether the keys at a program's question have been explained.
    has_asked: bool,
    failed: bool,
}

pub fn terminal(repl: &Repl) -> Terminal {
    Terminal { colour: repl.settings.colour, ascii: repl.settings.ascii }
}

pub fn converse(sources: Sources, common: &Common) -> Result<Status, Failure> {
    let (&Common { color: colour, ascii, .. }, lang) = (common, sources.lang(common));
    let settings = Settings {
        options: common.options(),
        prelude: !common.no_prelude,
        colour,
        ascii,
        ..Settings::default()
    };
    let host = Disk {
        input: common.input.whole()?,
        arguments: common.input.arguments[..].into(),
        ..Disk::default()
    };
    host.reseed();
    let repl = Rc::new(RefCell::new(Repl::new(lang, settings, Rc::new(host))));
    let is_typed = io::stdin().is_terminal();
    let input = if is_typed {
        progress::pause_on_interrupt();
        let (terminal, banner) =
            (terminal(&repl.borrow()), Block::Text(Style::Faint.of(repl.borrow().banner())));
        if io::stdout().is_terminal() { terminal.show(&banner) } else { terminal.complain(&banner) }?;
        if Terminal::is_interactive() {
            repl.borrow_mut().interact();
        }
        Input::Editor(Box::new(Editor::new(repl.clone())?))
    } else {
        progress::exit_on_interrupt();
        Input::Pipe(Pipe::new())
    };
    // Freeing millions of objects one by one would only delay the exit.
    std::mem::forget(repl.clone());

    let (mut items, echoes) = (Items::default(), common.echo && !is_typed);
    items.is_typed = is_typed;
    let mut prompt =
        Prompt { repl, input, items, stage: Stage::default(), echoes, has_asked: false, failed: false };
    let init =
        etcetera::choose_base_strategy().ok().map(|folders| folders.config_dir().join("jstep").join("init"));
    let mut goes_on = true;
    if let Some(init) = init.filter(|init| is_typed && !common.no_init && init.is_absolute() && init.exists())
    {
        goes_on = prompt.act(|repl, screen, progress| repl.source(&init, screen, progress))?;
    }
    if goes_on && (!sources.files.is_empty() || sources.expression.is_some()) {
        prompt.act(|repl, screen, progress| {
            repl.open(lang, sources.files, sources.expression, screen, progress)
        })?;
    }
    while goes_on && let Some(item) = prompt.next() {
        goes_on = prompt.enter(&item)?;
        if progress::was_interrupted() {
            // The rest of a paste was not meant for a paused run.
            prompt.items.clear();
        }
    }
    Ok(if prompt.failed && !is_typed { Status::Rejected } else { Status::Value })
}

impl Prompt {
    fn next(&mut self) -> Option<String> {
        let reader = self.repl.borrow().reader();
        self.items.next(reader, &mut |need| self.input.read(need, &mut self.stage))
    }

    fn echo(&self, echo: &Text) -> io::Result<()> {
        let mut lines = echo.as_str().lines().filter(|_| self.echoes);
        lines.try_for_each(|line| writeln!(io::stdout(), "{}", Screen::PLAIN.spell(line.trim_end())))
    }

    /// Lets the user give the program the line that it has asked for.
    fn answer(&mut self, terminal: Terminal) -> io::Result<()> {
        if self.items.is_typed && !std::mem::replace(&mut self.has_asked, true) {
            self.stage.show(terminal, &Block::Text(Style::Faint.of(ANSWERING)))?;
        }
        let mut given = self.items.answer(&mut |need| self.input.read(need, &mut self.stage));
        if let Input::Editor(editor) = &mut self.input
            && std::mem::take(&mut editor.cancelled)
        {
            given = Given::Nothing;
        }
        let echo = self.repl.borrow_mut().give(given);
        self.echo(&echo)
    }

    /// False if that was the last input.
    fn enter(&mut self, item: &str) -> io::Result<bool> {
        if let Input::Editor(editor) = &mut self.input {
            editor.remember(item, &mut self.stage);
            if std::mem::take(&mut editor.cancelled) {
                return Ok(true);
            }
        } else if self.echoes && !item.is_empty() {
            self.echo(&self.repl.borrow().echo(item))?;
        }
        let can_recall = item.contains('\n') && matches!(self.input, Input::Editor(_));
        self.act(|repl, screen, progress| {
            let mut reply = repl.respond(item, screen, progress);
            if can_recall
                && reply.failed
                && reply.blocks.iter().all(|block| matches!(block, Block::Diagnostic(_)))
            {
                reply.note("the Up key brings back all its lines to mend, and `:edit` opens them");
            }
            reply
        })
    }

    /// Shows the reply to `ask`, and gets the input or opens the editor if that wants it. False if it is time to leave.
    fn act(&mut self, ask: impl FnOnce(&mut Repl, Screen, &mut Progress) -> Reply) -> io::Result<bool> {
        let screen = terminal(&self.repl.borrow()).output();
        let mut reply = ask(&mut self.repl.borrow_mut(), screen, &mut Progress::new());
        loop {
            let terminal = terminal(&self.repl.borrow());
            reply.blocks.iter().try_for_each(|block| self.stage.show(terminal, block))?;
            self.failed |= reply.failed;
            // Nothing but a question defers a reply here.
            if let Some((_, rest)) = reply.rest.take() {
                self.answer(terminal)?;
                let more = rest(&mut self.repl.borrow_mut(), terminal.output(), &mut Progress::new());
                reply = Reply { edit: more.edit.or(reply.edit), ..more };
                continue;
            }
            let Some(edit) = reply.edit.take() else {
                return Ok(!reply.quits && !super::terminal::is_closed());
            };
            let mut editor = if let Input::Editor(editor) = &mut self.input { Some(editor) } else { None };
            self.stage.pass(None);
            reply = Reply::default();
            match external::open(edit, editor.as_ref().map(|editor| &editor.keyboard)) {
                Err(error) => reply.report(error),
                Ok(Return::Unchanged(remark)) => reply.note(remark),
                Ok(Return::Saved(edit)) => {
                    if let (Some(editor), Edit::Text(text, _)) = (&mut editor, &edit) {
                        editor.remember(text.trim_end(), &mut self.stage);
                    }
                    reply = self.repl.borrow_mut().edited(edit, terminal.output(), &mut Progress::new());
                }
            }
        }
    }
}
