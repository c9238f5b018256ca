//! `:source`: the inputs and commands of a file.

use std::path::Path;

use super::{Items, Repl, Reply, Rest, unreadable};
use crate::calculus::drive::Monitor;
use crate::syntax::{Diagnostic, shown_path};
use crate::text::Screen;

/// A file that is being run.
#[derive(Default)]
struct Script {
    name: String,
    /// Until `items` has taken it.
    text: Option<String>,
    items: Items,
    /// The line of the latest input, and what is left of the reply to that.
    line: usize,
    rest: Option<Rest>,
}

impl Repl {
    /// Like a pipe, it goes on after an input that fails.
    pub fn source(&mut self, path: &Path, screen: Screen, monitor: &mut dyn Monitor) -> Reply {
        let (mut reply, identity, name) = (Reply::default(), self.host.identity(path), shown_path(path));
        match self.host.source(path) {
            _ if self.scripts.contains(&identity) => reply.report(
                Diagnostic::usage(format!("`{name}` would run itself for ever"))
                    .help("take out that `:source`"),
            ),
            Err(error) => reply.report(unreadable(&*self.host, path, &error)),
            Ok(source) => {
                self.scripts.push(identity);
                return self.play(
                    Script { name, text: Some(source.text.clone()), ..Script::default() },
                    screen,
                    monitor,
                );
            }
        }
        reply
    }

    fn play(&mut self, mut script: Script, screen: Screen, monitor: &mut dyn Monitor) -> Reply {
        let mut all = Reply::default();
        while let Some(mut reply) = self.next_reply(&mut script, screen, monitor) {
            if reply.failed {
                reply.note(format!("… in the input at {}:{}", script.name, script.line));
            }
            all.blocks.extend(reply.blocks);
            (all.failed, all.quits, all.edit) =
                (all.failed || reply.failed, reply.quits, reply.edit.or(all.edit));
            all.errand = reply.errand.or(all.errand);
            all.asks = reply.asks;
            script.rest = reply.rest.map(|(_, rest)| rest);
            if all.quits {
                break;
            } else if script.rest.is_some() || monitor.defers() {
                let step = self.session.scene().step();
                all.rest = Some((step, Box::new(|repl, screen, monitor| repl.play(script, screen, monitor))));
                return all;
            }
        }
        self.scripts.pop();
        all
    }

    fn next_reply(
        &mut self,
        script: &mut Script,
        screen: Screen,
        monitor: &mut dyn Monitor,
    ) -> Option<Reply> {
        if let Some(rest) = script.rest.take() {
            return Some(rest(self, screen, monitor));
        } else if !monitor.allows(self.session.scene().step()) {
            return None;
        }
        script.line = script.items.taken + 1;
        let input = script.items.next(self.reader(), &mut |_| script.text.take())?;
        Some(self.answer(&input, screen, monitor))
    }
}
