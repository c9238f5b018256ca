//! `:source`: the inputs and commands of a file.

use std::path::Path;

use super::{Items, Repl, Reply, unreadable};
use crate::calculus::drive::Monitor;
use crate::syntax::{Diagnostic, shown_path};
use crate::text::Screen;

/// The next input needs the whole reply to the last.
struct Patient<'a>(&'a mut dyn Monitor);

impl Monitor for Patient<'_> {
    fn allows(&mut self, step: u64) -> bool {
        self.0.allows(step)
    }
}

impl Repl {
    /// Like a pipe, it goes on after an input that fails.
    pub fn source(&mut self, path: &Path, screen: Screen, monitor: &mut dyn Monitor) -> Reply {
        let (mut all, identity, name) = (Reply::default(), self.host.identity(path), shown_path(path));
        let mut text = match self.host.source(path) {
            _ if self.scripts.contains(&identity) => {
                Err(Diagnostic::usage(format!("`{name}` would run itself for ever"))
                    .help("take out that `:source`"))
            }
            Ok(source) => Ok(source.text.clone()),
            Err(error) => Err(unreadable(&*self.host, path, &error)),
        }
        .map_err(|error| all.report(error))
        .ok();
        let (mut items, mut line) = (Items::default(), 1);
        self.scripts.push(identity);
        while let Some(input) = items.next(self.reader(), &mut |_| text.take()) {
            let mut reply = self.answer(&input, screen, &mut Patient(monitor));
            if reply.failed {
                reply.note(format!("… in the input at {name}:{line}"));
            }
            all.blocks.extend(reply.blocks);
            (all.failed, all.quits, all.edit) =
                (all.failed || reply.failed, reply.quits, reply.edit.or(all.edit));
            line = items.taken + 1;
            if all.quits || !monitor.allows(self.session.scene().step()) {
                break;
            }
        }
        self.scripts.pop();
        all
    }
}
