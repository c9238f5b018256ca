//! The REPL's input when it is no terminal.

use std::io::{self, Read};
use std::sync::mpsc::{Receiver, sync_channel};
use std::time::Duration;

use crate::repl::Need;
use crate::syntax::decode;

/// The next line may go on with a complete one. But a program that waits for each reply must get it, so that line is only
/// waited for this long.
const PEEK: Duration = Duration::from_millis(100);

pub struct Pipe {
    texts: Receiver<String>,
}

impl Pipe {
    pub fn new() -> Self {
        let (sender, texts) = sync_channel(4);
        std::thread::spawn(move || {
            let (mut pending, mut buffer) = (Vec::new(), vec![0; 1 << 16]);
            loop {
                let length = io::stdin().read(&mut buffer).unwrap_or(0);
                pending.extend(&buffer[..length]);
                // UTF-16 cannot be cut at a byte, so it is read to the end.
                let is_wide = pending.iter().take(4).any(|byte| *byte == 0);
                let last_line_end = buffer[..length]
                    .iter()
                    .rposition(|byte| matches!(byte, b'\n' | b'\r'))
                    .filter(|_| !is_wide);
                let whole = if length == 0 {
                    pending.len()
                } else {
                    last_line_end.map_or(0, |at| pending.len() - length + at + 1)
                };
                let bytes: Vec<u8> = pending.drain(..whole).collect();
                let text = decode(&bytes).unwrap_or_else(|| String::from_utf8_lossy(&bytes).into());
                if (!text.is_empty() && sender.send(text).is_err()) || length == 0 {
                    break;
                }
            }
        });
        Self { texts }
    }

    pub fn read(&mut self, need: Need) -> Option<String> {
        if need == Need::Peek { self.texts.recv_timeout(PEEK).ok() } else { self.texts.recv().ok() }
    }
}
