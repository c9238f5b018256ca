//! Leaving the terminal as it was found, when a signal ends the line editor.

use std::fs::File;
use std::io::{self, Write};

use nix::sys::termios::{SetArg, tcgetattr, tcsetattr};
use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;

/// Turns bracketed paste off and the cursor on, and ends the line.
const RESET: &[u8] = b"\x1b[?2004l\x1b[?25h\n";

// Where no handler can be set, the signals do what they do to any program.
pub fn restore_the_terminal_on_termination() {
    let Ok(found) = tcgetattr(io::stdin()) else { return };
    let Ok(mut signals) = Signals::new([SIGTERM, SIGHUP, SIGQUIT]) else { return };
    std::thread::spawn(move || {
        for signal in &mut signals {
            let _ = tcsetattr(io::stdin(), SetArg::TCSANOW, &found);
            let reset = if super::terminal::Terminal::is_dumb() { b"\n" } else { RESET };
            let _ = File::options()
                .write(true)
                .open("/dev/tty")
                .and_then(|mut terminal| terminal.write_all(reset));
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}
