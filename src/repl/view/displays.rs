//! `:display`: the expressions whose values every stop shows.

use crate::calculus::Ending;
use crate::render::state;
use crate::repl::command;
use crate::repl::reply::Outcome;
use crate::repl::turn::Turn;
use crate::session::{Request, Session};
use crate::syntax::Diagnostic;
use crate::text::{Style, Text, text};

#[derive(Default)]
pub struct Displays {
    all: Vec<Display>,
    made: usize,
}

struct Display {
    number: usize,
    expression: String,
    /// What it showed in the innermost call, at the last stop and at this one.
    before: Option<Text>,
    now: Option<Text>,
}

impl Displays {
    pub fn clear(&mut self) {
        self.all.clear();
    }

    /// The run has come to another stop.
    pub(super) fn pass(&mut self) {
        self.all.iter_mut().for_each(|display| display.before = display.now.take());
    }

    pub(super) fn lines(&mut self, session: &mut dyn Session) -> Vec<Text> {
        self.all.iter_mut().map(|display| display.line(session)).collect()
    }
}

impl Display {
    fn line(&mut self, session: &mut dyn Session) -> Text {
        let lead = text![Style::Faint.of(format!("{}: ", self.number)), self.expression.replace('\n', " ")];
        let value = match session.peek(&self.expression) {
            Some(Ok((value, object))) => text![
                value.text,
                object.map(|object| text![" : ", state::object(&object)]).unwrap_or_default()
            ],
            Some(Err(Ending::Exception(uncaught))) => {
                return text![lead, Style::Bad.of(format!(" throws {}", uncaught.title))];
            }
            Some(Err(Ending::Limit(_))) => return text![lead, Style::Bad.of(" takes too long")],
            Some(Err(Ending::Exit(_))) => return text![lead, Style::Bad.of(" exits")],
            Some(Err(Ending::Waiting)) => return text![lead, Style::Bad.of(" needs more input")],
            Some(Err(_)) => return text![lead, Style::Bad.of(" is stuck")],
            None => return text![lead, Style::Faint.of(" has no value here")],
        };
        let is_innermost = session.frame() == 0;
        self.now = is_innermost.then(|| value.clone()).or(self.now.take());
        let has_changed = is_innermost && self.before.as_ref().is_some_and(|before| *before != value);
        text![lead, " = ", if has_changed { text![value, "*"].styled(Style::Changed) } else { value }]
    }
}

impl Turn<'_> {
    pub fn display(&mut self, expression: &str) -> Outcome {
        if expression.is_empty() {
            let lines = self.view.displayed(self.session);
            let none = Style::Faint.of("nothing is displayed; `:display EXPR` adds to every stop");
            self.reply.say(if lines.is_empty() { none } else { Text::join(lines, "\n") });
            return Ok(());
        }
        // It only has to read: its variables may come into scope later.
        self.ask(Request::Read(expression.into()))?;
        let Displays { all, made } = &mut self.view.displays;
        *made += 1;
        let mut display = Display { number: *made, expression: expression.into(), before: None, now: None };
        let line = display.line(self.session);
        all.push(display);
        self.draw_or(line)
    }

    pub fn undisplay(&mut self, argument: &str) -> Outcome {
        let all = &mut self.view.displays.all;
        let existing = |word: &str| {
            let found = all.iter().find(|each| each.number.to_string() == word || each.expression == word);
            found.map(|each| each.number).ok_or_else(|| {
                Diagnostic::usage(format!("there is no display `{word}`"))
                    .help("`:display` lists their numbers")
            })
        };
        let numbers = existing(argument)
            .map(|one| vec![one])
            .or_else(|_| command::words(argument).map(existing).collect())?;
        let gone = all.extract_if(.., |each| numbers.is_empty() || numbers.contains(&each.number));
        let lines: Vec<_> =
            gone.map(|each| format!("deleted display {}: {}", each.number, each.expression)).collect();
        self.draw_or(if lines.is_empty() {
            Style::Faint.of("nothing is displayed")
        } else {
            Text::join(lines, "\n")
        })
    }
}
