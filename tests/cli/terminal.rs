//! The REPL in a real pseudo-terminal.

use std::path::Path;
use std::process::Command;

use rexpect::process::WaitStatus;
use rexpect::session::{Options, PtySession, spawn_with_options};

use crate::support::command;

struct Terminal(PtySession);

impl Terminal {
    fn open(home: &Path, arguments: &[&str]) -> Self {
        Self::with(home, arguments, &[("TERM", "xterm")], true)
    }

    fn with(home: &Path, arguments: &[&str], variables: &[(&str, &str)], strips_colour: bool) -> Self {
        let mut command = command();
        // rexpect reads bytes, not UTF-8.
        command
            .arg("--ascii")
            .args(arguments)
            .env("HOME", home)
            .env_remove("XDG_DATA_HOME")
            .env_remove("XDG_CONFIG_HOME")
            .envs(variables.iter().copied());
        let options = Options::new().timeout_ms(Some(60_000)).strip_ansi_escape_codes(strips_colour);
        Self(spawn_with_options(command, options).unwrap())
    }

    /// `script` has the binary as its `$0`.
    fn in_shell(home: &Path, script: &str, name: &str) -> Self {
        let mut shell = Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_jstep")]).current_dir(home);
        shell
            .envs([("TERM", name), ("NO_COLOR", "1")])
            .env("XDG_DATA_HOME", home)
            .env("XDG_CONFIG_HOME", home);
        Self(spawn_with_options(shell, Options::new().timeout_ms(Some(60_000))).unwrap())
    }

    fn see(&mut self, text: &str) -> &mut Self {
        self.0.exp_string(text).unwrap();
        self
    }

    fn keys(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    /// Types `keys` and Enter at the next `prompt`. Text that came at once with a tab would be a paste.
    fn enter(&mut self, prompt: &str, keys: &str) -> &mut Self {
        self.see(prompt);
        for part in keys.split_inclusive('\t') {
            self.keys(part);
            if part.ends_with('\t') {
                self.see("jinja");
                std::thread::sleep(std::time::Duration::from_millis(200));
            }
        }
        self.keys("\r")
    }

    fn status(&mut self) -> i32 {
        self.0.exp_eof().unwrap();
        let WaitStatus::Exited(_, status) = self.0.process().wait().unwrap() else {
            panic!("a signal ended it")
        };
        status
    }
}

const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";

#[test]
fn multi_line_input_completion_and_repetition() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.enter("jinja> ", ":view off").enter("jinja> ", "class Tally { field n: Integer");
    terminal.enter("\n  ", "method increase(k: Integer): Integer = n := n + k; n }").see("defined Tally");
    terminal.enter("jinja> ", "tally: Tal\t := new Tal\t").see("tally = addr 3 : Tally { n = 0 }");
    terminal.enter("jinja> ", ":deb\t tal\t.inc\t2) + 1").see("step 0 - next RedVar");
    terminal.enter("jinja:0> ", ":step 2").see("step 2 -");
    terminal.enter("jinja:2> ", "").see("step 4 - next RedFAcc - in Tally.increase");
    terminal.enter("jinja:4> ", ":rule RedFAssN\t").see("RedFAssNull\r\n");
    terminal.enter("jinja:4> ", ":break Tally.i\t").see("set breakpoint 1: Tally.increase");
    terminal.enter("jinja:4> ", ":c").see("3 : Integer - 14 steps");
    terminal.enter("jinja> ", ":load examples/hid\t").see("loaded examples/hiding.jinja");
    assert_eq!(terminal.see("> ").keys(CTRL_D).status(), 0);
}

#[test]
fn ctrl_c_clears_an_input_and_pauses_a_run() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.enter("jinja> ", "class Unfinished {").see("\n  ").keys(CTRL_C);
    terminal
        .enter("jinja> ", "i: Integer := 0; while (true) i := i + 1")
        .see("steps a second")
        .keys(CTRL_C)
        .see("paused");
    terminal.enter("> ", "i > 1000").see("true : Boolean");
    terminal.enter("> ", ":abort").see("dropped the run");
    assert_eq!(terminal.enter("jinja> ", "exit").status(), 0);
}

#[test]
fn the_line_that_shows_a_long_run_fits_and_is_erased() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::with(home.path(), &[], &[("TERM", "xterm"), ("NO_COLOR", "1")], false);
    terminal
        .enter("jinja> ", ":view off")
        .see("is off")
        .enter("jinja> ", "while (true) unit")
        .see("Ctrl-C stops")
        .keys(CTRL_C);
    let shown = terminal.0.exp_string("paused").unwrap();
    let lines: Vec<&str> = shown.split("\r\x1b[K").collect();
    assert!(lines.iter().all(|line| line.len() < 80 && !line.contains('\n')), "{shown:?}");
    assert!(lines.len() > 1 && !lines[lines.len() - 1].contains("a second"), "{shown:?}");
}

#[test]
fn ctrl_c_ends_a_batch_run() {
    let home = tempfile::tempdir().unwrap();
    for engine in ["machine", "small"] {
        let mut terminal =
            Terminal::open(home.path(), &["run", "--engine", engine, "-e", "while (true) unit"]);
        assert_eq!(terminal.see("steps a second").keys(CTRL_C).status(), 130);
    }
}

#[test]
fn a_paste_is_cut_into_inputs() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path(), &[]);
    let paste =
        "\x1b[200~class A\n{\n\tfield f: Integer\n}\n\nif (false) 1\nelse 2\nnew A\n  .f + 40\x1b[201~";
    terminal.see("jinja> ").keys(paste).keys("\r").see("defined A").see("2 : Integer").see("40 : Integer");
}

#[test]
fn two_repls_share_a_history_that_lasts() {
    let home = tempfile::tempdir().unwrap();
    let (mut first, mut second) = (Terminal::open(home.path(), &[]), Terminal::open(home.path(), &[]));
    second.see("jinja> ");
    first.enter("jinja> ", "20 +").enter("\n  ", "22").see("42 : Integer");
    second.keys("6 * 9\r").see("54 : Integer");
    assert_eq!((first.enter("jinja> ", ":q").status(), second.see("jinja> ").keys(CTRL_D).status()), (0, 0));
    let mut later = Terminal::open(home.path(), &[]);
    later.enter("jinja> ", &UP.repeat(2)).see("54 : Integer");
    // The first Up recalls the line just entered. One entry holds both lines of the sum.
    later.enter("jinja> ", &UP.repeat(4)).see("42 : Integer");
}

#[test]
fn a_home_that_cannot_be_written_costs_only_the_history() {
    let home = tempfile::NamedTempFile::new().unwrap();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.enter("jinja> ", "1 + 1").see("cannot keep the history").see("2 : Integer");
    terminal.enter("jinja> ", &format!("{UP} + 1"));
    assert!(!terminal.0.exp_string("3 : Integer").unwrap().contains("history"));
}

#[test]
fn a_bad_byte_in_the_history_costs_only_its_line() {
    let home = tempfile::tempdir().unwrap();
    let history = home.path().join(".local/share/jstep/history");
    std::fs::create_dir_all(history.parent().unwrap()).unwrap();
    std::fs::write(&history, b"#V2\n1 +\\n10\ncaf\xe9\n2 + 20\n").unwrap();
    Terminal::open(home.path(), &[]).enter("jinja> ", &UP.repeat(2)).see("11 : Integer");
    assert_eq!(std::fs::read(&history).unwrap(), b"#V2\n1 +\\n10\n2 + 20\n1 +\\n10\n");
}

#[test]
fn a_signal_leaves_the_terminal_as_it_was() {
    let home = tempfile::tempdir().unwrap();
    for signal in ["TERM", "HUP"] {
        let script =
            "stty -g >before; sh -c 'echo $$ >pid; exec \"$0\"' \"$0\"; stty -g | cmp - before && echo sane";
        let mut terminal = Terminal::in_shell(home.path(), script, "xterm");
        terminal.see("jinja> ");
        let pid = std::fs::read_to_string(home.path().join("pid")).unwrap();
        assert!(
            Command::new("sh").args(["-c", &format!("kill -{signal} {pid}")]).status().unwrap().success()
        );
        terminal.see("\x1b[?2004l").see("sane");
    }
}

#[test]
fn the_prompt_shows_when_the_replies_go_to_a_file() {
    let home = tempfile::tempdir().unwrap();
    for name in ["xterm", "dumb"] {
        let mut terminal = Terminal::in_shell(home.path(), "\"$0\" >log", name);
        assert_eq!(terminal.enter("jinja> ", "6 * 7\r:q").status(), 0);
        assert_eq!(std::fs::read_to_string(home.path().join("log")).unwrap(), "42 : Integer\n");
    }
}

#[test]
fn what_tab_completes_loads() {
    let home = tempfile::tempdir().unwrap();
    std::fs::create_dir(home.path().join("my (old) files")).unwrap();
    for name in ["a & b's.jinja", "c\x1b[2J\n.jinja", "d\\\"~.jinja"] {
        std::fs::write(home.path().join("my (old) files").join(name), "1 + 1").unwrap();
    }
    let mut terminal = Terminal::open(home.path(), &[]);
    for (start, name) in
        [("~/m\ta", "a & b's"), ("\"~/m\ta", "a & b's"), ("~/m\tc", r"c\x1b[2J\x0a"), ("'~/m\td", "d\\\"~")]
    {
        terminal.enter("jinja> ", &format!(":load {start}\t")).see("loaded").see(name);
        terminal.enter("jinja:0> ", &format!(":break {start}\t:1")).see("set breakpoint");
        terminal.enter("jinja:0> ", ":reset").see("afresh");
    }
}

#[test]
fn colour_is_for_terminals_that_have_it_and_want_it() {
    let home = tempfile::tempdir().unwrap();
    for (variables, has_colour) in [
        (&[("TERM", "xterm")][..], true),
        (&[("TERM", "xterm"), ("NO_COLOR", "1")], false),
        (&[("TERM", "xterm"), ("CLICOLOR", "0")], false),
        (&[("TERM", "dumb")], false),
    ] {
        let shown =
            Terminal::with(home.path(), &["trace", "-e", "1 / 0"], variables, false).0.exp_eof().unwrap();
        assert_eq!(
            (shown.contains('\x1b'), shown.contains("  1 / 0\r\n  ^^^^^")),
            (has_colour, !has_colour),
            "{shown}"
        );
    }
}

#[test]
fn a_dumb_terminal_has_the_whole_repl() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::with(home.path(), &[], &[("TERM", "dumb")], false);
    terminal.enter("jinja> ", ":debug 1 +").enter("  ... ", "2").see("  1 + 2\r\n  ^^^^^");
    terminal.enter("jinja:0> ", ":s").see("3 : Integer");
    // Nothing shows here that the loop has begun.
    terminal.enter("jinja> ", "while (true) unit");
    std::thread::sleep(std::time::Duration::from_secs(2));
    terminal.keys(CTRL_C).see("paused").enter("> ", ":abort").see("dropped the run");
    assert_eq!(terminal.see("jinja> ").keys(CTRL_D).status(), 0);
}

#[test]
fn a_long_line_is_taken_whole() {
    let home = tempfile::tempdir().unwrap();
    let paste = format!("\x1b[200~0{}\x1b[201~", " + 1".repeat(800));
    Terminal::open(home.path(), &[]).enter("jinja> ", &paste).see("800 : Integer");
}
