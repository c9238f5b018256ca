//! The REPL in a real pseudo-terminal, seen through a screen emulator.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;
use std::process::Command;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use rexpect::process::PtyProcess;
use tempfile::TempDir;

use crate::support::{ROOT, files_in};

pub const ENTER: &str = "\r";
pub const UP: &str = "\x1b[A";
pub const DOWN: &str = "\x1b[B";
pub const RIGHT: &str = "\x1b[C";
pub const LEFT: &str = "\x1b[D";
pub const PAGE_UP: &str = "\x1b[5~";
pub const PAGE_DOWN: &str = "\x1b[6~";
pub const CTRL_G: &str = "\x07";
pub const CTRL_O: &str = "\x0f";
pub const CTRL_T: &str = "\x14";
pub const CTRL_V: &str = "\x16";
pub const F2: &str = "\x1bOQ";
pub const F5: &str = "\x1b[15~";
pub const F10: &str = "\x1b[21~";
pub const F11: &str = "\x1b[23~";

/// The line editor writes this each time that it starts to read.
const READING: &[u8] = b"\x1b[?2004h";

pub struct Emulator {
    pub parser: vt100::Parser,
    /// The home and the working folder, which holds `examples/`.
    pub home: TempDir,
    keyboard: File,
    output: Receiver<Vec<u8>>,
    written: Vec<u8>,
    _process: PtyProcess,
}

impl Emulator {
    /// Runs `script` in a shell where `jstep` is the binary, and waits for its prompt.
    pub fn open(columns: u16, rows: u16, script: &str) -> Self {
        let home = tempfile::tempdir().unwrap();
        std::fs::create_dir(home.path().join("examples")).unwrap();
        for example in files_in("examples") {
            std::fs::copy(&example, home.path().join("examples").join(example.file_name().unwrap())).unwrap();
        }
        let binaries = Path::new(env!("CARGO_BIN_EXE_jstep")).parent().unwrap();
        let mut shell = Command::new("sh");
        shell
            .args(["-c", &format!("stty sane rows {rows} cols {columns}; {script}")])
            .current_dir(home.path())
            .env_clear();
        shell
            .env("PATH", format!("{}:/usr/bin:/bin", binaries.display()))
            .env("HOME", home.path())
            .env("TERM", "xterm");
        let mut process = PtyProcess::new(shell).unwrap();
        process.set_kill_timeout(Some(100));
        let (mut screen, keyboard) = (process.get_file_handle().unwrap(), process.get_file_handle().unwrap());
        let (sender, output) = channel();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = screen.read(&mut buffer)
                && sender.send(buffer[..length].to_vec()).is_ok()
            {}
        });
        let parser = vt100::Parser::new(rows, columns, 1000);
        let mut emulator = Self { parser, home, keyboard, output, written: Vec::new(), _process: process };
        emulator.send("");
        emulator
    }

    fn until(&mut self, is_done: impl Fn(&Self) -> bool) -> &mut Self {
        while !is_done(self) {
            let bytes = self
                .output
                .recv_timeout(Duration::from_secs(60))
                .unwrap_or_else(|_| panic!("still waiting, at\n{}", self.text()));
            self.parser.process(&bytes);
            self.written.extend(bytes);
        }
        self
    }

    fn write(&mut self, keys: &str) {
        self.written.clear();
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    /// Sends `keys` at once, and waits for the next prompt.
    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.write(keys);
        self.until(|this| {
            let start = this.written.windows(READING.len()).position(|bytes| bytes == READING);
            start.is_some_and(|start| {
                this.written[start..].ends_with(b"C") || this.written[start..].ends_with(b"\x1b[?2026l")
            })
        })
    }

    pub fn enter(&mut self, line: &str) -> &mut Self {
        self.send(&format!("{line}{ENTER}"))
    }

    /// Sends `keys` that end no input, and waits for the cursor to be after `text`, which starts its line.
    pub fn edit(&mut self, keys: &str, text: &str) -> &mut Self {
        self.write(keys);
        self.until(|this| {
            let (screen, (row, column)) = (this.parser.screen(), this.parser.screen().cursor_position());
            let before = screen.contents_between(row, 0, row, column);
            !this.written.is_empty()
                && usize::from(column) == text.chars().count()
                && before.trim_end() == text.trim_end()
        })
    }

    pub fn text(&self) -> String {
        let screen = self.parser.screen();
        let rows: Vec<_> = screen.rows(0, screen.size().1).map(|row| row.trim_end().to_owned()).collect();
        rows.join("\n").trim_end().to_owned() + "\n"
    }

    /// The lines that have left the screen at its top.
    pub fn scrollback(&mut self) -> Vec<String> {
        self.parser.screen_mut().set_scrollback(usize::MAX);
        let depth = self.parser.screen().scrollback();
        let top = |back| {
            self.parser.screen_mut().set_scrollback(back);
            self.text().lines().next().unwrap_or_default().to_owned()
        };
        let mut lines: Vec<String> = (0..=depth).rev().map(top).collect();
        lines.pop();
        lines
    }

    #[track_caller]
    pub fn ends_with(&mut self, lines: &str) -> &mut Self {
        assert!(
            self.text().ends_with(&format!("{lines}\n")),
            "expected at the end:\n{lines}\nbut saw:\n{}",
            self.text()
        );
        self
    }

    /// The screen is the `screen` block at `index` in a page of the project. `UPDATE=1` rewrites that.
    #[track_caller]
    pub fn shows(&mut self, page: &str, index: usize) -> &mut Self {
        const FENCE: &str = "```screen\n";
        let path = Path::new(ROOT).join(page);
        let mut text = std::fs::read_to_string(&path).unwrap();
        let start = text.match_indices(FENCE).nth(index).expect(page).0 + FENCE.len();
        let block = start..start + text[start..].find("```").unwrap();
        if std::env::var_os("UPDATE").is_some() {
            text.replace_range(block, &self.text());
            std::fs::write(path, text).unwrap();
        } else {
            let (written, actual) = (&text[block], self.text());
            assert!(
                written == actual,
                "{page}, screen {index}:\n{}",
                similar::TextDiff::from_lines(written, &actual).unified_diff()
            );
        }
        self
    }
}
