//! rustyline takes keys one at a time, so it cannot tell a paste from typing unless the terminal marks it. Here it reads
//! from a pseudo-terminal instead, and gets every paste with its marks.

use std::fs::File;
use std::io::{self, PipeReader, Read, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::process::{Command, ExitStatus};
use std::sync::mpsc::{Sender, channel};
use std::thread;
use std::time::Duration;

use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::pty::openpty;
use nix::sys::termios::{InputFlags, LocalFlags, SetArg, Termios, cfmakeraw, tcgetattr, tcsetattr};
use nix::unistd::dup2_stdin;
use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;

use crate::cli::terminal::Terminal;

const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
/// Bytes that come closer than this many milliseconds were not typed one by one.
const GAP: u8 = 10;
const CTRL_Z: u8 = 0x1a;

pub struct Keyboard {
    terminal: File,
    /// Its mode as it was found. Threads cannot share one without a lock.
    found: std::sync::Mutex<Termios>,
    /// What leads to the line editor, unless that reads the terminal itself.
    editor: Option<Sender<Vec<u8>>>,
}

#[derive(Clone, Copy)]
enum Mode {
    Found,
    /// Nothing that is typed ahead shows, since it would move the view.
    Running,
    Editing,
}

impl Keyboard {
    pub fn take(relays: bool) -> io::Result<Self> {
        let terminal = File::from(io::stdin().as_fd().try_clone_to_owned()?);
        let found = tcgetattr(&terminal)?;
        restore_on_termination(terminal.try_clone()?, found.clone());
        let mut raw = found.clone();
        cfmakeraw(&mut raw);
        let pair =
            relays.then(|| openpty(None, &raw).ok()).flatten().filter(|pair| dup2_stdin(&pair.slave).is_ok());
        let editor = pair.map(|pair| {
            let ((sender, bursts), mut master) = (channel::<Vec<u8>>(), File::from(pair.master));
            thread::spawn(move || bursts.iter().try_for_each(|burst| master.write_all(&burst)));
            sender
        });
        let keyboard = Self { terminal, found: found.into(), editor };
        keyboard.set(Mode::Running);
        Ok(keyboard)
    }

    fn set(&self, mode: Mode) {
        let Some(mut wanted) = self.editor.as_ref().and(self.found.lock().ok()).map(|found| found.clone())
        else {
            return;
        };
        if let Mode::Running | Mode::Editing = mode {
            wanted.local_flags -= LocalFlags::ECHO | LocalFlags::ICANON | LocalFlags::IEXTEN;
            wanted.input_flags -= InputFlags::ICRNL | InputFlags::IXON;
        }
        if let Mode::Editing = mode {
            wanted.local_flags -= LocalFlags::ISIG;
        }
        let _ = tcsetattr(&self.terminal, SetArg::TCSANOW, &wanted);
    }

    /// Passes the keys on for as long as the line editor takes to `read`.
    pub fn relay<R>(&self, read: impl FnOnce() -> R) -> R {
        let Some((editor, (is_done, reading))) = self.editor.as_ref().zip(io::pipe().ok()) else {
            return read();
        };
        self.set(Mode::Editing);
        let result = thread::scope(|scope| {
            scope.spawn(|| self.pass_on(editor, is_done));
            let _until_done = reading;
            read()
        });
        self.set(Mode::Running);
        result
    }

    fn pass_on(&self, editor: &Sender<Vec<u8>>, is_done: PipeReader) {
        let mut is_marked = false;
        while let [_, false] = ready([self.terminal.as_fd(), is_done.as_fd()], PollTimeout::NONE) {
            let Some(burst) = self.burst() else {
                // The terminal is gone, so this is the end: Ctrl-C and Ctrl-D.
                return drop(editor.send(b"\x03\x04".into()));
            };
            let last = |mark: &[u8]| burst.windows(mark.len()).rposition(|bytes| bytes == mark);
            let (start, end, suspends) = (last(PASTE_START), last(PASTE_END), burst == [CTRL_Z]);
            if suspends {
                self.set(Mode::Found);
            }
            let _ = editor.send(if is_marked { burst } else { marked(burst) });
            is_marked = start > end || is_marked && end.is_none();
            if suspends {
                // The line editor stops the process meanwhile.
                thread::sleep(Duration::from_millis(100));
                self.set(Mode::Editing);
            }
        }
    }

    /// One key, or all the bytes that come at once.
    fn burst(&self) -> Option<Vec<u8>> {
        let (mut burst, mut buffer) = (Vec::new(), [0; 4096]);
        while burst.is_empty() || burst.len() > 1 && ready([self.terminal.as_fd()], GAP.into()) == [true] {
            let length = (&self.terminal).read(&mut buffer).ok().filter(|length| *length > 0)?;
            burst.extend(&buffer[..length]);
        }
        Some(burst)
    }

    /// Runs a program that has the terminal to itself.
    pub fn lend(&self, program: &mut Command) -> io::Result<ExitStatus> {
        self.set(Mode::Found);
        let status = self.terminal.try_clone().and_then(|terminal| program.stdin(terminal).status());
        self.set(Mode::Running);
        status
    }
}

impl Drop for Keyboard {
    fn drop(&mut self) {
        self.set(Mode::Found);
    }
}

fn ready<const N: usize>(files: [BorrowedFd; N], patience: PollTimeout) -> [bool; N] {
    let mut polled = files.map(|file| PollFd::new(file, PollFlags::POLLIN));
    while poll(&mut polled, patience) == Err(nix::errno::Errno::EINTR) {}
    polled.map(|file| file.any().unwrap_or(true))
}

/// Text that goes on after a line end or a tab is a paste. A line end at the very end stays an Enter.
fn marked(burst: Vec<u8>) -> Vec<u8> {
    let is_key = |byte: &u8| matches!(byte, b'\r' | b'\n' | b'\t');
    let Some(text) = str::from_utf8(&burst).ok().map(|text| text.trim_end_matches(['\r', '\n'])) else {
        return burst;
    };
    let ends = burst[text.len()..].len() - usize::from(burst.ends_with(b"\r\n"));
    let goes_on = text.trim_end().as_bytes().iter().any(is_key) || ends > 1 && !text.is_empty();
    if !goes_on || burst.iter().any(|byte| byte.is_ascii_control() && !is_key(byte)) {
        return burst;
    }
    [PASTE_START, text.as_bytes(), PASTE_END, if ends > 0 { b"\r" } else { b"" }].concat()
}

// Where no handler can be set, the signals do what they do to any program.
fn restore_on_termination(terminal: File, found: Termios) {
    /// Turns bracketed paste off and the cursor on, and ends the line.
    const RESET: &[u8] = b"\x1b[?2004l\x1b[?25h\n";
    let Ok(mut signals) = Signals::new([SIGTERM, SIGHUP, SIGQUIT]) else { return };
    thread::spawn(move || {
        for signal in &mut signals {
            let _ = tcsetattr(&terminal, SetArg::TCSANOW, &found);
            let reset = if Terminal::is_dumb() { b"\n" } else { RESET };
            let _ =
                File::options().write(true).open("/dev/tty").and_then(|mut screen| screen.write_all(reset));
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}
