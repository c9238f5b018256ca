//! The user's own editor.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, io};

use super::disk::Disk;
use super::keyboard::Keyboard;
use super::terminal::Terminal;
use crate::repl::{Edit, system_words};
use crate::session::Host;
use crate::syntax::Diagnostic;

/// Those that take `+LINE`.
const GO_TO_LINES: [&str; 9] = ["vi", "vim", "nvim", "nano", "pico", "emacs", "emacsclient", "micro", "kak"];
/// An editor that is back sooner than this has probably only handed the file to a window.
const AT_ONCE: Duration = Duration::from_secs(3);
/// The exit code of `sh` for a command that it cannot find.
const NOT_FOUND: i32 = 127;

/// What comes back from the editor.
pub enum Return {
    Saved(Edit),
    /// With what to tell the user.
    Unchanged(String),
}

pub fn open(edit: Edit, keyboard: Option<&Keyboard>) -> Result<Return, Diagnostic> {
    let (text, extension) = match &edit {
        Edit::File(path, line) => {
            return Ok(match visit(path, *line, keyboard)? {
                Some(remark) => {
                    Return::Unchanged(remark + "\nif you save the file later, `:reload` loads it")
                }
                None => Return::Saved(edit),
            });
        }
        Edit::Text(text, extension) => (text, *extension),
    };
    let failed = |error: io::Error| {
        Diagnostic::usage(format!("cannot use a file for the editor: {}", system_words(&error)))
            .help("TMPDIR names the folder for it")
    };
    // An editor may replace the file, and leave others beside it.
    let folder = tempfile::tempdir().map_err(failed)?;
    let path = folder.path().join("input").with_extension(extension);
    fs::write(&path, format!("{}\n", text.trim_end())).map_err(failed)?;
    Ok(match visit(&path, 1, keyboard)? {
        Some(remark) => Return::Unchanged(remark),
        None => {
            Return::Saved(Edit::Text(Disk::default().source(&path).map_err(failed)?.text.clone(), extension))
        }
    })
}

/// Runs the editor, and gives a remark unless the user has saved the file. Saving the same text is a way to run it again.
fn visit(path: &Path, line: usize, keyboard: Option<&Keyboard>) -> Result<Option<String>, Diagnostic> {
    let look = || (Disk::default().read(path).ok(), fs::metadata(path).and_then(|file| file.modified()).ok());
    let (editor, (old_text, old_time), started) = (chosen(), look(), Instant::now());
    run(&editor, path, line, keyboard)?;
    let (is_at_once, (text, time)) = (started.elapsed() < AT_ONCE, look());
    Ok(if text != old_text {
        None
    } else if is_at_once {
        Some(format!(
            "`{editor}` returned at once with the text unchanged, so nothing was loaded or run\n\
             an editor with its own window must be told to wait, as in `EDITOR='code --wait'`"
        ))
    } else {
        (time == old_time).then(|| "the text was not saved, so nothing was loaded or run".into())
    })
}

fn chosen() -> String {
    let set = |name| env::var(name).ok().filter(|value| !value.trim().is_empty());
    set("VISUAL")
        .or_else(|| set("EDITOR"))
        .unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.into())
}

fn run(editor: &str, path: &Path, line: usize, keyboard: Option<&Keyboard>) -> Result<(), Diagnostic> {
    // The bare path of a program may have spaces that nobody has quoted.
    let is_program = Path::new(editor).is_file();
    let program = shlex::Shlex::new(editor).next().filter(|_| !is_program).unwrap_or_else(|| editor.into());
    let knows_lines =
        Path::new(&program).file_stem().is_some_and(|name| GO_TO_LINES.iter().any(|known| name == *known));
    let status = std::path::absolute(path).and_then(|path| {
        let mut command = in_shell(editor, is_program, knows_lines.then_some(line), &path);
        match keyboard {
            Some(keyboard) => keyboard.lend(&mut command),
            None => command.stdin(Stdio::null()).status(),
        }
    });
    // The editor, or cmd.exe, may have left the console in another mode.
    Terminal::enable_ansi();
    let cause = match status {
        Ok(status) if status.success() => return Ok(()),
        Ok(status) if status.code() == Some(NOT_FOUND) => "was not found".into(),
        Ok(status) => format!("ended with {status}, so nothing was loaded"),
        Err(error) => format!("cannot be started: {}", system_words(&error)),
    };
    Err(Diagnostic::usage(format!("the editor `{editor}` {cause}"))
        .help("VISUAL or EDITOR names the editor, as in `EDITOR=nano`"))
}

/// The shell reads `editor`, as it does for git. The name of the file is an argument, which it does not expand.
#[cfg(not(windows))]
fn in_shell(editor: &str, is_program: bool, line: Option<usize>, path: &Path) -> Command {
    let mut shell = Command::new("/bin/sh");
    let script = format!(r#"{} "$@""#, if is_program { r#""$0""# } else { editor.trim() });
    shell.args(["-c", &script, editor]).args(line.map(|line| format!("+{line}"))).arg(path);
    shell
}

/// cmd.exe tries each extension in PATHEXT, so `code` finds `code.cmd`. It gets the name of the file from a variable,
/// whose value it does not expand again.
#[cfg(windows)]
fn in_shell(editor: &str, is_program: bool, line: Option<usize>, path: &Path) -> Command {
    use std::os::windows::process::CommandExt;

    let editor = match editor.trim() {
        program if is_program => format!(r#""{program}""#),
        // Settings made for Git Bash have single quotes, which cmd.exe does not know.
        quoted if quoted.starts_with('\'') => quoted.replacen('\'', "\"", 2),
        other => other.into(),
    };
    let (mut shell, line) = (Command::new("cmd"), line.map(|line| format!("+{line}")).unwrap_or_default());
    shell.raw_arg(format!(r#"/D /V:OFF /S /C "{editor} {line} "%JSTEP_FILE%"""#)).env("JSTEP_FILE", path);
    shell
}
