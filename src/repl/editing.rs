//! `:edit`: what to open in the user's editor, and what to do with what comes back.

use std::path::PathBuf;

use super::command::is_command;
use super::{Repl, Reply};
use crate::calculus::Choice;
use crate::calculus::drive::Monitor;
use crate::session::{Kind, Refusal, Request};
use crate::syntax::scan::is_name_char;
use crate::syntax::{Diagnostic, Name};
use crate::text::Screen;

#[derive(Clone)]
pub enum Edit {
    /// A loaded file, at a line.
    File(PathBuf, usize),
    /// With the extension that tells an editor its language.
    Text(String, &'static str),
}

impl Repl {
    /// Keeps `input` for `:edit`, whether it ran or was given up.
    pub fn note_input(&mut self, input: &str, failed: bool) {
        let is_long = input.contains('\n');
        if is_long || !(is_command(input) || input.trim().is_empty()) {
            self.last_input = (input.into(), failed);
            // The user has gone on to other work. The history still has the draft.
            self.draft.take_if(|_| is_long || input.starts_with(self.lang.about().syntax.opener));
        }
    }

    pub(super) fn edit(&mut self, name: &str, screen: Screen, monitor: &mut dyn Monitor) -> Reply {
        let (text, opener) =
            (|text: &str| Edit::Text(text.into(), self.lang.word()), self.lang.about().syntax.opener);
        let (last, has_failed) = (text(&self.last_input.0), self.last_input.1);
        let is_meant = |edit: &&Edit| match edit {
            _ if name.is_empty() => true,
            Edit::Text(text, _) => {
                let words = || text.split(|c| !is_name_char(c)).filter(|word| !word.is_empty());
                words().zip(words().skip(1)).any(|pair| pair == (opener, name))
            }
            Edit::File(..) => false,
        };
        let kept = self.draft.iter().chain((has_failed || name.is_empty()).then_some(&last)).find(is_meant);
        let found = kept.cloned().map(Ok).unwrap_or_else(|| {
            let span = self.session.text_of(Name::new(name.split('.').next().unwrap_or(name)))?;
            Ok(match span.source.path().filter(|path| self.host.kind(path) == Some(Kind::File)) {
                Some(path) => Edit::File(path.into(), span.line()),
                None => text(&self.session.commented(&span)),
            })
        });
        self.turn(Reply::default(), screen, monitor, |turn| {
            turn.reply.edit = Some(found.map_err(|refusal| match refusal {
                Refusal::Predeclared(name) => {
                    Diagnostic::usage(format!("`{name}` is predeclared, and has no source")).into()
                }
                refusal => turn.refusal(refusal),
            })?);
            Ok(())
        })
    }

    /// Loads what has come back from the editor.
    pub fn edited(&mut self, edit: Edit, screen: Screen, monitor: &mut dyn Monitor) -> Reply {
        let mut reply = match &edit {
            Edit::File(..) => {
                self.turn(Reply::default(), screen, monitor, |turn| turn.ask(Request::LoadEdits))
            }
            Edit::Text(text, _) => self.respond(text.trim_end(), screen, monitor),
        };
        self.draft = reply.failed.then_some(edit);
        if reply.failed {
            reply.note("`:edit` opens it again");
        }
        reply
    }
}
