//! Showing replies, and each view in the place of the one just above it.

use std::io::{self, Write};

use super::terminal::Terminal;
use crate::text::Block;

#[derive(Default)]
pub struct Stage {
    /// If nothing but input has followed the last view: the rows from its top to the cursor, and the size of the screen.
    view: Option<(usize, (usize, usize))>,
    /// Whether an input has been echoed since. The next view may only replace one that the user has seen and answered.
    is_answered: bool,
}

impl Stage {
    /// An input has taken so many rows, or else some that nobody has counted.
    pub fn pass(&mut self, rows: Option<usize>) {
        self.view = self.view.zip(rows).map(|((above, size), rows)| (above + rows, size));
        self.is_answered = true;
    }

    pub fn show(&mut self, terminal: Terminal, block: &Block) -> io::Result<()> {
        let (screen, last) =
            (terminal.output(), self.view.take().filter(|_| std::mem::take(&mut self.is_answered)));
        let Block::View(lines) = block else { return terminal.show(block) };
        let size = (screen.width, screen.height);
        self.view = Some((lines.len(), size));
        self.is_answered = false;
        // Only what is still on the screen is written over, line by line, so nothing flickers or leaves the scrollback.
        let Some((rows, _)) = last.filter(|(rows, old)| *old == size && *rows < screen.height) else {
            return terminal.show(block);
        };
        let lines: String = screen.render(block).lines().map(|line| format!("\x1b[2K{line}\n")).collect();
        let mut out = io::stdout().lock();
        out.write_all(format!("\r\x1b[{rows}A{lines}\x1b[J").as_bytes()).and_then(|()| out.flush())
    }
}
