//! The user's own editor.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, io};

use super::disk::Disk;
use super::keyboard::Keyboard;
use crate::repl::{Edit, system_words};
use crate::session::Host;
use crate::syntax::Diagnostic;

/// Those that take `+LINE`.
const GO_TO_LINES: [&str; 9] = ["vi", "vim", "nvim", "nano", "pico", "emacs", "emacsclient", "micro", "kak"];

/// Gives back `edit`, as the editor has left it.
pub fn open(edit: Edit, keyboard: Option<&Keyboard>) -> Result<Edit, Diagnostic> {
    let (text, extension) = match &edit {
        Edit::File(path, line) => return run(path, *line, keyboard).map(|()| edit.clone()),
        Edit::Text(text, extension) => (text, *extension),
    };
    let failed = |error: io::Error| {
        Diagnostic::usage(format!("cannot use a file for the editor: {}", system_words(&error)))
            .help("TMPDIR names the folder for it")
    };
    // An editor may replace the file, and leave others beside it.
    let folder = tempfile::tempdir().map_err(failed)?;
    let path = folder.path().join("input").with_extension(extension);
    std::fs::write(&path, format!("{}\n", text.trim_end())).map_err(failed)?;
    run(&path, 1, keyboard)?;
    Ok(Edit::Text(Disk.source(&path).map_err(failed)?.text.clone(), extension))
}

/// No shell sees the name of the file.
fn run(path: &Path, line: usize, keyboard: Option<&Keyboard>) -> Result<(), Diagnostic> {
    let chosen = ["VISUAL", "EDITOR"]
        .into_iter()
        .find_map(|name| env::var(name).ok().filter(|value| !value.trim().is_empty()));
    let editor = chosen.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.into());
    let words = shlex::split(&editor)
        .filter(|_| !Path::new(&editor).is_file())
        .unwrap_or_else(|| vec![editor.clone()]);
    let (program, flags) = words.split_first().unwrap_or((&editor, &[]));
    let mut command = Command::new(program);
    let knows_lines =
        Path::new(program).file_stem().is_some_and(|name| GO_TO_LINES.iter().any(|known| name == *known));
    command.args(flags).args(knows_lines.then(|| format!("+{line}"))).arg(Path::new(".").join(path));
    let status = match keyboard {
        Some(keyboard) => keyboard.lend(&mut command),
        None => command.stdin(Stdio::null()).status(),
    };
    let cause = match status {
        Ok(status) if status.success() => return Ok(()),
        Ok(status) => format!("ended with {status}, so nothing was loaded"),
        Err(error) => format!("cannot be started: {}", system_words(&error)),
    };
    Err(Diagnostic::usage(format!("the editor `{editor}` {cause}"))
        .help("VISUAL or EDITOR names the editor, as in `EDITOR=nano`"))
}
