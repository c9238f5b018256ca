//! Cutting a stream of lines into inputs, so that a file can be pasted or piped.

use std::collections::VecDeque;

use super::command::{self, Command, Invocation, Takes, is_command};
use crate::calculus::Choice;
use crate::calculus::options::Options;
use crate::languages::Lang;
use crate::syntax::scan::without_comments;
use crate::syntax::{Origin, Source};

/// How far the parser gets with a text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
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
    /// For the program, which has asked for it.
    Answer,
}

/// The prompt at which a program asks for a line.
pub const ASKING: &str = "input> ";

/// What a program gets when it asks for a line.
pub enum Given {
    /// Without the end of the last line.
    Lines(String),
    End,
    /// The question stays unanswered.
    Nothing,
}

/// What a language makes of text as it is typed.
#[derive(Clone, Copy)]
pub struct Reader {
    pub(super) lang: Lang,
    pub(super) options: Options,
}

impl Reader {
    fn judge(self, input: &str) -> Reading {
        let text = match Invocation::parse(input) {
            None => input,
            Some(Ok(Invocation { card, argument, .. }))
                if card.takes == Takes::Expression && !argument.is_empty() =>
            {
                if card.command == Command::Derive { command::judgement(argument).1 } else { argument }
            }
            Some(_) => return Reading::Closed,
        };
        match self.lang.syntax_error(&Source::new("input", Origin::Prompt, text), &self.options) {
            None => Reading::Complete,
            Some(error) if error.incomplete => Reading::Incomplete,
            Some(_) => Reading::Faulty,
        }
    }

    fn code(self, text: &str) -> String {
        without_comments(text, self.lang.about().syntax.line_comments).0
    }

    /// How many more brackets `text` opens than it closes.
    pub fn brackets(self, text: &str) -> isize {
        let change = |(_, sign)| isize::from(b"({".contains(&sign)) - isize::from(b")}".contains(&sign));
        crate::syntax::scan::signs(&self.code(text)).map(change).sum()
    }

    /// Whether whoever types `text` has more to type. A command on a later line ends any input.
    pub fn is_open(self, text: &str) -> bool {
        match self.judge(text) {
            _ if text.trim().rsplit_once('\n').is_some_and(|(_, last)| is_command(last)) => false,
            Reading::Incomplete => true,
            Reading::Faulty => self.brackets(text) > 0,
            Reading::Complete | Reading::Closed => false,
        }
    }

    /// If `text` is a transcript, its inputs without their prompts.
    pub fn without_prompts(self, text: &str) -> Option<String> {
        fn after_prompt(line: &str) -> Option<&str> {
            let (prompt, rest) = line.trim_start().split_once('>')?;
            let (name, step) = prompt.split_once(':').unwrap_or((prompt, ""));
            let is_name =
                Lang::ALL.iter().any(|lang| lang.word() == name) || line.starts_with(ASKING.trim_end());
            let is_prompt = is_name && step.bytes().all(|c| c.is_ascii_digit());
            rest.strip_prefix(' ').or(rest.is_empty().then_some(rest)).filter(|_| is_prompt)
        }
        text.lines().find_map(after_prompt)?;
        let (mut inputs, mut latest) = (String::new(), None);
        for line in text.lines() {
            let more =
                line.trim_start().strip_prefix("...").map(|more| more.strip_prefix(' ').unwrap_or(more));
            let typed = match (after_prompt(line), latest) {
                (Some(first), _) => {
                    latest = Some(inputs.len());
                    first
                }
                // Any other line after an input is its reply.
                (None, Some(start)) if more.is_some() || self.is_open(&inputs[start..]) => {
                    more.unwrap_or(line)
                }
                (None, _) => continue,
            };
            inputs = inputs + typed + "\n";
        }
        Some(inputs)
    }
}

/// Gives one line or several.
type Lines<'a> = &'a mut dyn FnMut(Need) -> Option<String>;

/// Parsing at every line would take quadratic time, so past this size an input goes on until its brackets close.
const LONG: usize = 8 << 10;

#[derive(Default)]
pub struct Items {
    /// Whether someone types them, who can still mend a slip within brackets.
    pub is_typed: bool,
    /// The number of lines in the inputs so far.
    pub taken: usize,
    queue: VecDeque<String>,
}

impl Items {
    pub fn clear(&mut self) {
        self.queue.clear();
    }

    /// The line at `index` in the queue.
    fn line(&mut self, lines: Lines, index: usize, need: Need) -> Option<&String> {
        while self.queue.len() <= index {
            let text = lines(need)?.replace("\r\n", "\n");
            self.queue.extend(
                text.strip_suffix(['\n', '\r']).unwrap_or(&text).split(['\n', '\r']).map(String::from),
            );
        }
        self.queue.get(index)
    }

    pub fn next(&mut self, reader: Reader, lines: Lines) -> Option<String> {
        self.line(lines, 0, Need::First)?;
        let (mut item, mut open) = (String::new(), 0);
        let mut wanted = 1;
        while wanted > 0 {
            for line in self.queue.drain(..wanted) {
                open += reader.brackets(&line);
                self.taken += 1;
                item += &line;
                item.push('\n');
            }
            wanted = self.continuation(reader, lines, &item, open > 0);
        }
        item.truncate(item.trim_end().len());
        Some(item)
    }

    /// The next line as the answer to a program's question, unless it is a command. What is pasted at the question
    /// is all for the program.
    pub fn answer(&mut self, lines: Lines) -> Given {
        let takes_all = self.is_typed && self.queue.is_empty();
        match self.line(lines, 0, Need::Answer) {
            None => Given::End,
            Some(line) if command::is_known_command(line) => Given::Nothing,
            Some(_) => {
                let taken: Vec<String> =
                    self.queue.drain(..if takes_all { self.queue.len() } else { 1 }).collect();
                Given::Lines(taken.join("\n"))
            }
        }
    }

    /// How many of the next lines belong to `item`.
    fn continuation(&mut self, reader: Reader, lines: Lines, item: &str, is_open: bool) -> usize {
        // Even after an error, the rest of a class is no input of its own.
        let keeps_all = item.len() > LONG || self.is_typed && !is_command(item);
        let is_inside = |line: &str| keeps_all || line.is_empty() || line.starts_with([' ', '\t', '}', ')']);
        if is_open && self.line(lines, 0, Need::Peek).is_some_and(|line| is_inside(line) && !is_command(line))
        {
            return 1;
        }
        match reader.judge(item) {
            Reading::Closed => 0,
            reading
                if reading == Reading::Incomplete
                    || reading == Reading::Faulty && is_open && self.is_typed =>
            {
                self.line(lines, 0, Need::More).is_some_and(|line| !is_command(line)).into()
            }
            reading => self.sequel(reader, lines, item, reading).unwrap_or(0),
        }
    }

    /// The number of lines up to the next one with code, if that can only go on with `item`.
    fn sequel(&mut self, reader: Reader, lines: Lines, item: &str, reading: Reading) -> Option<usize> {
        const MOST_BLANK_LINES: usize = 20;
        for index in 0..MOST_BLANK_LINES {
            let line = self.line(lines, index, Need::Peek)?.clone();
            let code = reader.code(&line);
            let code = code.trim();
            let word = code.split(|c: char| !c.is_alphanumeric()).next();
            if word.is_some_and(|word| reader.lang.about().syntax.sequels.contains(&word))
                || code.starts_with('.')
            {
                return Some(index + 1);
            } else if code.starts_with('{') {
                // A block can also start an input.
                let joins =
                    reading == Reading::Complete && reader.judge(&format!("{item}{line}")) != Reading::Faulty;
                return joins.then_some(index + 1);
            } else if !code.is_empty() {
                break;
            }
        }
        None
    }
}
