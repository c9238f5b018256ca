//! The commands of the prompt: their names, what they take, and their help.

use crate::calculus::{Choice, Judgement};
use crate::syntax::{Diagnostic, closest, listed};

/// What follows a command, which tells Tab what to offer and the prompt whether to wait for more lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Nothing,
    Number,
    Expression,
    Files,
    Rules,
    Declarations,
    Place,
    Setting,
    Language,
    Topic,
    Panels,
}

pub struct Card {
    pub command: Command,
    pub name: &'static str,
    pub arguments: &'static str,
    pub takes: Takes,
    pub group: &'static str,
    pub summary: &'static str,
    /// What `:help NAME` adds.
    pub details: &'static str,
}

macro_rules! commands {
    ($($group:literal { $($command:ident $name:literal $arguments:literal $takes:ident $summary:literal $details:literal;)* })*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Command { $($($command,)*)* }

        pub const CARDS: &[Card] = &[$($(Card {
            command: Command::$command,
            name: $name,
            arguments: $arguments,
            takes: Takes::$takes,
            group: $group,
            summary: $summary,
            details: $details,
        },)*)*];
    };
}

commands! {
    "Moving" {
        Debug "debug" "[EXPR]" Expression "Start a run, paused at step 0"
            "Without EXPR, it starts the main expression of the loaded files. While a run is paused, expressions are \
             evaluated in its scope, on a scratch copy.";
        Step "step" "[N]" Number "Take one step, or N" "An empty line repeats the last movement.";
        Next "next" "[N]" Number "The same, but over a whole call" "It stops early at a breakpoint.";
        Over "over" "[N]" Number "Run to the next line, over calls"
            "That is the next line in this call or a caller. It stops early at a breakpoint. The key is F10, or in a terminal Ctrl-O.";
        Into "into" "[N]" Number "Run to the next line, into calls"
            "That is the next place where a breakpoint on a line would stop, or in Java also the line that a call \
             comes back to. The key is F11, or in a terminal Ctrl-T.";
        Finish "finish" "" Nothing "Run to the end of this call" "It says what the call returned, or stops early at a breakpoint.";
        Until "until" "WHERE" Place "Run to a place" "It takes the places of `:break`, and stops early at a breakpoint.";
        Continue "continue" "[N]" Number "Run to a breakpoint, or to the end"
            "With N, to the Nth stop at a breakpoint. Ctrl-C pauses the run where it is. In a terminal, the key is F5 or Ctrl-G.";
        Run "run" "" Nothing "Run to the end" "It passes all breakpoints. Ctrl-C pauses the run where it is.";
        Back "back" "[N]" Number "Go back one step, or N"
            "This works after the end too, and after an expression that ran without :debug.";
        ReverseNext "rnext" "[N]" Number "The same, but over a whole call" "It stops early at a breakpoint.";
        ReverseOver "rover" "[N]" Number "Undo :over" "With none to undo, it goes back a line in this call or a caller.";
        ReverseInto "rinto" "[N]" Number "Undo :into" "With none to undo, it goes back a line in any call.";
        ReverseFinish "rfinish" "" Nothing "Go back to before this call" "It stops early at a breakpoint.";
        ReverseContinue "rcontinue" "[N]" Number "Go back to a breakpoint, or to the start"
            "After :watch, this finds the step that wrote the present value.";
        Goto "goto" "N" Number "Go to step N, in either direction" "It passes all breakpoints.";
        Restart "restart" "" Nothing "Go to step 0"
            "The run keeps its input and its random numbers. `:debug` starts a new one.";
        Abort "abort" "" Nothing "Drop the run, and undo what it did" "The heap and the variables are again as it found them.";
        Skip "skip" "[RULE…]" Rules "Let stepping pass over these rules"
            "`:skip bookkeeping` names the rules that only tidy up, and `:skip none` ends all skipping. Skipped steps \
             are still taken and counted.";
        Guess "guess" "TERM|RULE" Expression "Predict the next step, and take it if right"
            "`:guess [RULE] TERM` checks both, and TERM may be ⟨e, (h, l)⟩. `:set quiz on` hides the rule and the redex.";
        Redexes "redexes" "" Nothing "List every redex, where there is a choice" "";
        Pick "pick" "N" Number "Contract the Nth of those redexes" "Going back past this step forgets the choice.";
    }
    "Stopping" {
        Break "break" "WHERE [if EXPR]" Place "Stop at a method, line, rule, throw or new"
            ":break Counter.next      on entering a method or function\n\
             :break list.jinja:12     each time evaluation comes to a line\n\
             :break RedFAss           before a step by this rule\n\
             :break throw [C]         where an exception arises\n\
             :break new C             before an object is made\n\
             :break overflow          before an `int` or a `long` overflows\n\
             A condition is checked when it is set, and has no effect on the run.";
        Watch "watch" "PLACE [if EXPR]" Expression "Stop where a variable or a field changes"
            "As in `:watch x`, `:watch list.head.next`, `:watch a[i]` or `:watch C.f`. A field is watched in the object that has it now.";
        Breaks "breaks" "" Nothing "List the breakpoints and watches" "";
        Disable "disable" "[N…]" Number "Let runs pass these, or all of them" "";
        Enable "enable" "[N…]" Number "Let them stop runs again" "";
        Delete "delete" "[N…]" Number "Remove these, or all of them" "";
    }
    "Looking" {
        View "view" "[PANEL…]" Panels "Choose what a stop shows"
            "`:view program` shows the source, the calls and the heap in the program's own words, and `:view calculus` shows \
             the term too. In a terminal, Ctrl-V or F2 changes between them. You can also name panels: source, term, locals, \
             heap, input, output, stack and rule. `:view off` gives plain stops, each below the last. Alone, it draws the view again.";
        Print "print" "EXPR" Expression "A value, leaving the run as it is" "It is evaluated on a scratch copy, in the chosen call.";
        Display "display" "[EXPR]" Expression "Show a value at every stop" "Without EXPR, it lists them.";
        Undisplay "undisplay" "[N…]" Number "Stop showing these, or all of them" "";
        Up "up" "[N]" Number "Choose the caller" "The view shows the chosen call, and expressions are evaluated in it.";
        Down "down" "[N]" Number "Choose the call that this one made" "";
        Frame "frame" "[N]" Number "Choose call #N of :stack"
            "`:over` and `:finish` start from the chosen call. After any movement, that is the innermost again.";
        Heap "heap" "[EXPR]" Expression "The objects, or what EXPR reaches"
            "A star marks what the last step changed, or after the end, what the run did. `:heap 100..` starts the \
             table at address 100.";
        Locals "locals" "[N]" Number "The variables, with types and values" "With N, those of the innermost N calls.";
        Stack "stack" "[N]" Number "The calls in progress" "With N, from the Nth call outwards. `:bt` and `:where` are other names.";
        Calls "calls" "" Nothing "The tree of the run's calls, with their results"
            "Each line starts with the step at which its call does, for `:goto`. The run stays where it is.";
        Redex "redex" "" Nothing "The redex, its rule and its context" "";
        Term "term" "" Nothing "The whole term" "";
        List "list" "[NAME]" Declarations "The source around the redex, or of NAME" "";
        Why "why" "" Nothing "The derivation of the next step" "When the run is stuck, it shows the premise that fails.";
        Rule "rule" "[NAME]" Rules "A rule as on the slides, or all their names" "";
        Type "type" "[EXPR]" Expression "A static type, or the runtime type of the term" "";
        Derive "derive" "[WHAT] [EXPR]" Expression "A whole derivation: of `type`, `step` or `big`"
            "Without WHAT, it derives the type. Without EXPR, it takes the term where the run is.";
        Ask "ask" "JUDGEMENT" Expression "Whether a judgement holds, and why"
            "What is left out is filled in. Without JUDGEMENT, it lists those that this language has.";
        Annotate "annotate" "EXPR" Expression "An expression with its {D} annotations" "";
        Assigned "assigned" "EXPR" Expression "𝒜 and 𝒟 of an expression" "";
        Classes "classes" "" Nothing "All that is declared, as a tree" "";
        Class "class" "NAME" Declarations "What a class sees and has, and from where" "";
        Trace "trace" "[FLAGS]" Number "Every step of the run"
            "The flags are `--from N`, `--to N`, `--skip RULE,…`, `--by line` and `--states`. The run stays where it is.";
        Export "export" "FILE [FLAGS]" Files "Write the trace to a file"
            "Its extension chooses among .txt, .json, .tex, .html, .dot and .answer. It takes the flags of `:trace`. \
             `:export! FILE` overwrites a file.";
        State "state" "" Nothing "The state as one line of JSON" "";
    }
    "Program" {
        Load "load" "FILE…" Files "Load files" "Their main expression then waits at step 0. Put a name with spaces in quotes.";
        Reload "reload" "" Nothing "Load the same files again"
            "It repeats each `:load`, in order. One whose files have errors changes nothing.";
        Unload "unload" "FILE…" Files "Forget files, and what they declare" "The files themselves stay as they are.";
        Save "save" "FILE" Files "Write the declarations to a file"
            "A file that was loaded keeps every byte that you did not change. `:save! FILE` overwrites a file that \
             was neither loaded nor saved here, or that has changed since.";
        Edit "edit" "[NAME]" Declarations "Open NAME or the last input in an editor"
            "The editor is $VISUAL or $EDITOR, and what comes back is loaded. A declaration from a file is edited in \
             that file. Text with errors is kept for the next `:edit`.";
        Source "source" "FILE" Files "Run the inputs and commands in a file" "";
        Drop "drop" "NAME…" Declarations "Remove declarations" "";
        Reset "reset" "" Nothing "Start afresh, with only the settings kept" "";
        Lang "lang" "[LANGUAGE]" Language "Change the language" "Each language keeps its own program.";
        Set "set" "[OPTION VALUE]" Setting "Change a setting, or list them" "";
        Help "help" "[TOPIC]" Topic "Help on a command, a rule, or `syntax`" "";
        Quit "quit" "" Nothing "Leave, as Ctrl-D does" "";
    }
}

/// The commands that each release added to the first. A prefix belongs to the earliest release that has a command with
/// it, so that a new command takes no abbreviation away.
const ADDED: [&[&str]; 2] = [
    &[
        "over",
        "into",
        "until",
        "rover",
        "rinto",
        "disable",
        "enable",
        "view",
        "print",
        "display",
        "undisplay",
        "up",
        "down",
        "frame",
        "edit",
        "source",
        "ask",
        "guess",
        "trace",
        "export",
    ],
    &["calls"],
];

const SHORT: [(&str, &str); 12] = [
    ("s", "step"),
    ("n", "next"),
    ("c", "continue"),
    ("b", "break"),
    ("t", "type"),
    ("q", "quit"),
    ("h", "help"),
    ("?", "help"),
    ("exit", "quit"),
    ("bt", "stack"),
    ("backtrace", "stack"),
    ("where", "stack"),
];

/// A command as it was typed.
#[derive(Clone, Copy)]
pub struct Invocation<'a> {
    pub card: &'static Card,
    /// Whether a `!` follows its name.
    pub forced: bool,
    pub argument: &'a str,
}

impl<'a> Invocation<'a> {
    /// `None` if `input` is no command.
    pub fn parse(input: &'a str) -> Option<Result<Self, Diagnostic>> {
        let input = match input.trim() {
            "exit" | "quit" => ":quit",
            input => input,
        };
        let rest = input.strip_prefix(':')?;
        let (name, rest) =
            rest.split_at(rest.find(|c: char| !c.is_alphabetic() && c != '?').unwrap_or(rest.len()));
        Some(Card::named(name).map(|card| {
            let forced =
                rest.strip_prefix('!').filter(|_| matches!(card.command, Command::Save | Command::Export));
            Self { card, forced: forced.is_some(), argument: forced.unwrap_or(rest).trim() }
        }))
    }

    pub fn wrong(&self, what: impl std::fmt::Display) -> Diagnostic {
        Diagnostic::usage(format!("`:{}` {what}", self.card.name))
            .help(format!("write `{}`", self.card.usage()))
    }

    pub fn required(&self) -> Result<&'a str, Diagnostic> {
        Some(self.argument)
            .filter(|argument| !argument.is_empty())
            .ok_or_else(|| self.wrong("needs an argument"))
    }

    /// The argument as a number, or `default` if there is none.
    pub fn number<N: std::str::FromStr>(&self, default: Option<N>) -> Result<N, Diagnostic> {
        match default {
            Some(default) if self.argument.is_empty() => Ok(default),
            _ => number(self.required()?)
                .ok_or_else(|| self.wrong(format!("takes a whole number, not `{}`", self.argument))),
        }
    }
}

/// The judgement that the argument of `:derive` starts with, and the rest.
pub fn judgement(argument: &str) -> (Judgement, &str) {
    let (word, rest) = argument.split_once(char::is_whitespace).unwrap_or((argument, ""));
    let named = Judgement::named(word).filter(|judgement| judgement.word() == word);
    named.map_or((Judgement::Type, argument), |judgement| (judgement, rest.trim()))
}

pub fn is_command(line: &str) -> bool {
    line.trim_start().starts_with(':') && !line.trim_start().starts_with(":=")
}

/// Whether it is the name of a command too, unlike `:-)`.
pub fn is_known_command(line: &str) -> bool {
    is_command(line) && matches!(Invocation::parse(line), Some(Ok(_)))
}

pub fn words(argument: &str) -> impl Iterator<Item = &str> {
    argument.split([' ', ',']).filter(|word| !word.is_empty())
}

/// The hint for `step`, where `:step` was meant. A declaration's `opener` is meant as it is.
pub fn meant(text: &str, opener: &str) -> Option<String> {
    let word = text.split_whitespace().next()?;
    let card = CARDS.iter().find(|card| card.name == word && word != opener)?;
    let argument = text.trim()[word.len()..].trim_start();
    (!argument.starts_with(|c: char| c.is_ascii_punctuation()))
        .then(|| format!("commands start with a colon: `:{}`", card.name))
}

/// Also with the commas that jstep itself writes.
pub fn number<N: std::str::FromStr>(text: &str) -> Option<N> {
    text.replace([',', '_'], "").parse().ok()
}

impl Card {
    /// By its name, its short form, or a prefix that only it has.
    pub fn named(written: &str) -> Result<&'static Self, Diagnostic> {
        let lower = written.to_lowercase();
        let name = SHORT.iter().find(|(short, _)| *short == lower).map_or(lower.as_str(), |(_, name)| name);
        let matches: Vec<_> =
            CARDS.iter().filter(|card| !name.is_empty() && card.name.starts_with(name)).collect();
        let release = |card: &&&Self| ADDED.iter().position(|added| added.contains(&card.name));
        let first = matches.iter().map(|card| release(&card)).min();
        let earliest = || matches.iter().filter(|card| Some(release(card)) == first);
        // `:bre` is `:break`, although `:breaks` starts so too.
        if let Some(card) = earliest().find(|card| earliest().all(|other| other.name.starts_with(card.name)))
        {
            Ok(card)
        } else if matches.is_empty() {
            let meant = closest(name, CARDS.iter().map(|card| card.name))
                .map(|name| format!("did you mean `:{name}`?"));
            Err(Diagnostic::usage(format!("there is no command `:{written}`"))
                .help("`:help` lists them")
                .prefer_help(meant))
        } else {
            let names = listed(matches.iter().map(|card| format!("`:{}`", card.name)), "or");
            Err(Diagnostic::usage(format!("`:{written}` could be {names}")).help("type more of the name"))
        }
    }

    pub fn usage(&self) -> String {
        format!(":{} {}", self.name, self.arguments).trim_end().into()
    }
}
