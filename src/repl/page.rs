//! The prompt in the playground. There an editor holds the files that are loaded, and there is no command line.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::command::{Card, Command, Invocation};
use super::movement::MOST_REDEXES;
use super::settings::SETTINGS;
use super::{Repl, Reply, paths, unreadable};
use crate::calculus::drive::Monitor;
use crate::calculus::{Choice, choice};
use crate::debugger::Movement;
use crate::languages::Lang;
use crate::syntax::{Diagnostic, Source, listed};
use crate::text::Screen;

choice!(
/// An entry of the page's language menu, which tells Java's notation from the paper's.
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS))]
Language { Java "java" "Java", Jinja "jinja" "Jinja", Fj "fj" "FJ", Amyli "amyli" "Amyli", });

impl Language {
    pub fn lang(self) -> Lang {
        Lang::named(self.word()).unwrap_or(Lang::Jinja)
    }

    /// The language of a file with this `name`, whose text is in `lang`.
    pub fn of(name: &str, lang: Lang) -> Self {
        let is_java = name.to_lowercase().ends_with(".java");
        Self::named(lang.word()).filter(|_| !is_java).unwrap_or(Self::Java)
    }
}

/// A change to the editor that a command asks for. The page makes it, and then starts a new session.
pub enum Errand {
    Load(Vec<Rc<Source>>),
    Language(Language),
}

pub const KEYS: &str = "\
Anywhere
  Page Down, Up    Forwards and back, by lines or by steps
  F10, F11 and F7  Over, Into and Out; with Shift, backwards
  F8               Continue; with Shift, backwards
  F4               Switch between the two views
  Esc              Pause

On an empty prompt, or outside the editor
  → and ←          Forwards and back
  Home             Restart

At the prompt
  Enter            Run the input, or open a line if it is unfinished
  Shift-Enter      Open a line
  ↑ and ↓          Move within the input, and then through the history
  Tab              Complete

In the editor
  Tab              Indent; after Esc, leave the editor
  Ctrl-Space       Complete; ↓ chooses, and Enter accepts
  F9               Set or delete a breakpoint
  F2               Go to the next error";

/// What to do in place of `command`, if the page has no use for it.
pub fn instead_of(command: Command) -> Option<&'static str> {
    match command {
        Command::Reload => Some("after an edit, the next move loads the program again"),
        Command::Unload => Some("the editor's program is always loaded; the menu has others"),
        Command::Quit => Some("close the tab to leave"),
        _ => None,
    }
}

/// The summary and the details of a command, as they hold in the page.
pub fn help_on(card: &Card) -> (&'static str, &'static str) {
    let details = match card.command {
        Command::Load => {
            return (
                "Show examples in the editor",
                "Tab completes their names. Each gets a tab. The button Open is for files of your own.",
            );
        }
        Command::Edit => return ("Go to NAME in the editor, or recall the last input", ""),
        Command::Save => return ("Download the declarations as a file", ""),
        Command::Lang => "It does what the language menu does.",
        Command::Restart => {
            "That is step 0 of this run. The button Restart always leads to the editor's program."
        }
        Command::Over => {
            "That is the next line in this call or a caller. It stops early at a breakpoint. The key is F10."
        }
        Command::Into => {
            "That is the next place where a breakpoint on a line would stop, or in Java also the line that a call comes \
             back to. The key is F11."
        }
        Command::Finish => "It says what the call returned, or stops early at a breakpoint. The key is F7.",
        Command::View => {
            "`:view program` and `:view calculus` do what the buttons of those names do, and F4 switches between them. You can \
             also name the panels to show: source, term, rule, heap, calls, input and output."
        }
        Command::Continue => {
            "With N, to the Nth stop at a breakpoint. Esc pauses the run where it is. The key is F8."
        }
        Command::Run => "It passes all breakpoints. Esc pauses the run where it is.",
        _ => card.details,
    };
    (card.summary, details)
}

/// One of jstep's own sentences, with each flag of the command line replaced by the command that does the same.
pub fn without_flags(sentence: &str) -> String {
    if !sentence.contains("--") {
        return sentence.into();
    }
    let clause = |clause| match str::contains(clause, "`jstep ") {
        true => "only jstep in a terminal has an option for that",
        false => clause,
    };
    let clauses: Vec<&str> = sentence.split("; ").map(clause).collect();
    let mut sentence = clauses.join("; ").replace("`:lang` and `--lang` choose", "`:lang` chooses");
    // Where a flag is followed by its command, only the command stays.
    for (joint, end) in [("` (at the prompt, `", "`)"), ("`, or at the prompt `", "`")] {
        let shortened = sentence.split_once(joint).and_then(|(before, after)| {
            let ((start, _flag), (command, rest)) = (before.rsplit_once("`--")?, after.split_once(end)?);
            Some(format!("{start}`{command}`{rest}"))
        });
        sentence = shortened.unwrap_or(sentence);
    }
    SETTINGS
        .iter()
        .fold(sentence, |text, (name, ..)| text.replace(&format!("`--{name}"), &format!("`:set {name}")))
}

impl Repl {
    /// Makes the movement of a button, the slider or a link. An empty line then repeats the button's `command`.
    pub fn make(
        &mut self,
        movement: Movement,
        command: Option<&str>,
        screen: Screen,
        monitor: &mut dyn Monitor,
    ) -> Reply {
        if let Some(command) = command.filter(|_| !matches!(movement, Movement::Goto(..))) {
            self.last_movement = Some(format!(":{command}"));
        }
        self.turn(Reply::default(), screen, monitor, |turn| match movement {
            // A damaged link may name any redex.
            Movement::Pick(index)
                if turn.session.redexes(MOST_REDEXES).is_none_or(|all| index >= all.len()) =>
            {
                Err(Diagnostic::usage("the link chooses a redex that this step does not have").into())
            }
            movement => turn.go(movement),
        })
    }

    pub fn choose_frame(&mut self, frame: usize, screen: Screen, monitor: &mut dyn Monitor) -> Reply {
        self.turn(Reply::default(), screen, monitor, |turn| turn.choose_frame(|_| Some(frame)))
    }

    /// Answers the commands that would make the session differ from the `editor`. Gives `false` for any other.
    pub(super) fn leave_to_page(
        &self,
        editor: &Path,
        invocation: &Invocation,
        reply: &mut Reply,
    ) -> Result<bool, Diagnostic> {
        let languages = listed(Language::ALL.iter().map(|language| language.word()), "or");
        match invocation.card.command {
            Command::Lang => {
                let now = Language::of(&editor.to_string_lossy(), self.lang);
                let wanted = Language::named(invocation.argument);
                if wanted.is_none() && !invocation.argument.is_empty() {
                    return Err(invocation.wrong(format!("takes {languages}")));
                }
                reply.say(match wanted {
                    Some(wanted) => format!("the language is {}", wanted.card().1),
                    None => format!("{}; `:lang` takes {languages}", now.card().1),
                });
                reply.errand = wanted.map(Errand::Language);
            }
            Command::Load => {
                let paths = paths::all(&*self.host, invocation.required()?);
                if paths.iter().all(|path| self.session.has_loaded(path)) {
                    return Ok(false);
                }
                let read = |path: &PathBuf| {
                    self.host.source(path).or_else(|error| {
                        self.host.source(&Path::new("examples").join(path)).map_err(|_| {
                            unreadable(&*self.host, path, &error)
                                .note("the button Open is for a file of your own")
                        })
                    })
                };
                let sources = paths.iter().map(read).collect::<Result<Vec<_>, _>>()?;
                if let Some([a, b]) = sources.windows(2).find(|pair| Lang::of(&pair[0]) != Lang::of(&pair[1]))
                {
                    let error = format!("{} and {} are in different languages", a.name, b.name);
                    return Err(Diagnostic::usage(error).help("the files of a program share one language"));
                }
                reply.errand = Some(Errand::Load(sources));
            }
            // A transcript from a terminal may have it, and it does no harm.
            Command::Reload => return Ok(false),
            command => match instead_of(command) {
                Some(advice) => reply.note(advice),
                None => return Ok(false),
            },
        }
        Ok(true)
    }
}
