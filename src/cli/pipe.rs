//! The REPL's input when it is no terminal.

use std::io;
use std::sync::mpsc::{Receiver, sync_channel};
use std::time::Duration;

use super::input::Texts;
use crate::repl::Need;

/// The next line may go on with a complete one. But a program that waits for each reply must get it, so that line is only
/// waited for this long.
const PEEK: Duration = Duration::from_millis(100);

pub struct Pipe {
    texts: Receiver<String>,
}

impl Pipe {
    pub fn new() -> Self {
        let (sender, texts) = sync_channel(4);
        std::thread::spawn(move || Texts::new(io::stdin()).try_for_each(|text| sender.send(text)));
        Self { texts }
    }

    pub fn read(&mut self, need: Need) -> Option<String> {
        if need == Need::Peek { self.texts.recv_timeout(PEEK).ok() } else { self.texts.recv().ok() }
    }
}
