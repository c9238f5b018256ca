//! Cutting a stream of lines into inputs, so that a file can be pasted or piped.

use std::collections::VecDeque;

use crate::syntax::parser::Syntax;
use crate::syntax::scan::without_comments;

/// How far the parser gets with a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Complete,
    Incomplete,
    Faulty,
    /// A command to which no line could add anything.
    Closed,
}

/// How much a reader wants another line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    /// To start an input.
    First,
    /// To finish one.
    More,
    /// Only if it has arrived already.
    Peek,
}

/// Where lines come from, and what the language makes of them.
pub trait Lines {
    /// One line or several.
    fn read(&mut self, need: Need) -> Option<String>;

    fn judge(&self, text: &str) -> Reading;

    fn syntax(&self) -> &'static Syntax;
}

/// Parsing at every line would take quadratic time, so past this size an input goes on until its brackets close.
const LONG: usize = 8 << 10;

#[derive(Default)]
pub struct Items {
    queue: VecDeque<String>,
}

impl Items {
    pub fn clear(&mut self) {
        self.queue.clear();
    }

    /// The line at `index` in the queue.
    fn line(&mut self, lines: &mut impl Lines, index: usize, need: Need) -> Option<&String> {
        while self.queue.len() <= index {
            let text = lines.read(need)?.replace("\r\n", "\n");
            self.queue.extend(
                text.strip_suffix(['\n', '\r']).unwrap_or(&text).split(['\n', '\r']).map(String::from),
            );
        }
        self.queue.get(index)
    }

    pub fn next(&mut self, lines: &mut impl Lines) -> Option<String> {
        self.line(lines, 0, Need::First)?;
        let (mut item, mut open) = (String::new(), 0);
        let mut wanted = 1;
        while wanted > 0 {
            for line in self.queue.drain(..wanted) {
                let code = without_comments(&line, lines.syntax().line_comments).0;
                open += code.matches(['(', '{']).count() as isize - code.matches([')', '}']).count() as isize;
                item += &line;
                item.push('\n');
            }
            wanted = self.continuation(lines, &item, open > 0);
        }
        item.truncate(item.trim_end().len());
        Some(item)
    }

    /// How many of the next lines belong to `item`.
    fn continuation(&mut self, lines: &mut impl Lines, item: &str, is_open: bool) -> usize {
        let is_command =
            |line: &str| line.trim_start().starts_with(':') && !line.trim_start().starts_with(":=");
        // Even after an error, the rest of a class is no input of its own.
        let is_inside =
            |line: &str| item.len() > LONG || line.is_empty() || line.starts_with([' ', '\t', '}', ')']);
        if is_open && self.line(lines, 0, Need::Peek).is_some_and(|line| is_inside(line) && !is_command(line))
        {
            return 1;
        }
        match lines.judge(item) {
            Reading::Incomplete => {
                self.line(lines, 0, Need::More).is_some_and(|line| !is_command(line)).into()
            }
            Reading::Closed => 0,
            reading => self.sequel(lines, item, reading).unwrap_or(0),
        }
    }

    /// The number of lines up to the next one with code, if that can only go on with `item`.
    fn sequel(&mut self, lines: &mut impl Lines, item: &str, reading: Reading) -> Option<usize> {
        const MOST_BLANK_LINES: usize = 20;
        for index in 0..MOST_BLANK_LINES {
            let line = self.line(lines, index, Need::Peek)?.clone();
            let code = without_comments(&line, lines.syntax().line_comments).0;
            let code = code.trim();
            let word = code.split(|c: char| !c.is_alphanumeric()).next();
            if word.is_some_and(|word| lines.syntax().sequels.contains(&word)) || code.starts_with('.') {
                return Some(index + 1);
            } else if code.starts_with('{') {
                // A block can also start an input.
                let joins =
                    reading == Reading::Complete && lines.judge(&format!("{item}{line}")) != Reading::Faulty;
                return joins.then_some(index + 1);
            } else if !code.is_empty() {
                break;
            }
        }
        None
    }
}
