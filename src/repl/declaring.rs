//! Changing the live program, and carrying the heap and the run over.

use std::rc::Rc;

use super::Refusal;
use super::live::{Entry, Revision, Wait};
use super::session::{Session, Turn};
use crate::calculus::{Declaration, Language, Machine};
use crate::options::Options;
use crate::render::{Style, Text, text};
use crate::syntax::{Diagnostic, Name, did_you_mean, has_errors, listed};

impl Wait {
    /// What follows "it".
    pub fn cause(&self) -> String {
        format!("{} {}", if self.breaks { "would break" } else { "waits for" }, listed(&self.names, "and"))
    }

    /// The line that says that `name` is pending, and why.
    pub fn line(&self, name: Name) -> Text {
        text![Style::Changed.of("pending "), Style::Type.of(name), ": it ", self.cause()]
    }
}

impl<L: Language> Session<L> {
    /// Declarations from the prompt. They are refused if the expressions that came with them would be.
    pub fn declare(
        &mut self,
        declarations: &[Rc<L::Declaration>],
        mains: &[L::Main],
        turn: &mut Turn,
    ) -> Result<(), Refusal> {
        let revision =
            self.live.revise(declarations, &[]).map_err(|errors| self.blame_prelude(errors, declarations))?;
        self.check_ahead(&revision, mains)?;
        let (old, new): (Vec<Name>, Vec<Name>) = revision
            .accepted
            .iter()
            .partition(|name| self.live.entry(**name).is_some_and(|old| !old.is_prelude()));
        for (verb, names) in [("defined ", new), ("redefined ", old)] {
            if !names.is_empty() {
                turn.reply.say(text![verb, names_of(&names)]);
            }
        }
        let names: Vec<Name> = declarations.iter().map(|declaration| declaration.name().name).collect();
        if let Some(main) = self.take_over(revision, &names, turn) {
            self.restart(main, turn);
        }
        Ok(())
    }

    /// A name that the user means to declare next may be the prelude's for now.
    fn blame_prelude(&self, errors: Refusal, declarations: &[Rc<L::Declaration>]) -> Refusal {
        let mentioned = declarations
            .iter()
            .flat_map(|new| new.mentions().into_iter().filter(|name| *name != new.name().name));
        let borrowed: Vec<Name> =
            mentioned.filter(|name| self.live.entry(*name).is_some_and(|entry| entry.is_prelude())).collect();
        let blame =
            |error: Diagnostic| match borrowed.iter().find(|name| error.message.contains(name.as_str())) {
                Some(name) => error.note(format!(
                    "{name} is the prelude's; if you mean one of your own, declare that first"
                )),
                None => error,
            };
        errors.into_iter().map(blame).collect()
    }

    pub fn check_ahead(&mut self, revision: &Revision<L>, mains: &[L::Main]) -> Result<(), Refusal> {
        let faults = mains
            .iter()
            .flat_map(|main| self.debugger.machine.check_under(&revision.live.program, main).diagnostics());
        let faults: Vec<_> = faults.collect();
        if !has_errors(&faults) {
            return Ok(());
        }
        // If they need a pending declaration, the fault to mend is the one that it waits for.
        let is_pending =
            |fault: &Diagnostic| fault.missing.is_some_and(|name| revision.live.wait(name).is_some());
        let (waiting, mut faults): (Vec<_>, Vec<_>) = faults.into_iter().partition(is_pending);
        if !waiting.is_empty() {
            faults.extend(revision.live.pending().into_iter().flat_map(|(_, wait)| wait.errors));
        }
        Err(if has_errors(&faults) { faults } else { waiting })
    }

    /// Makes `revision` the live program, and says what became of `given` and of the heap. If that ended a paused run,
    /// gives its main expression.
    pub fn take_over(&mut self, revision: Revision<L>, given: &[Name], turn: &mut Turn) -> Option<L::Main> {
        const MOST_PENDING: usize = 10;
        let Revision { live, replaced, diagnostics, rejected, .. } = revision;
        let is_evicted = |name: &&Name| {
            self.live.entry(**name).is_some_and(|entry| entry.is_prelude()) && live.entry(**name).is_none()
        };
        let evicted: Vec<Name> =
            replaced.iter().filter(is_evicted).filter(|name| !given.contains(name)).copied().collect();
        self.live = live;
        turn.reply.report(diagnostics);
        if !rejected.is_empty() {
            turn.reply.say(text!["rejected the pending ", names_of(&rejected)]);
        }
        if !evicted.is_empty() {
            turn.reply.note(format!(
                "gone from the prelude, for depending on what was replaced: {}",
                listed(&evicted, "and")
            ));
        }
        for (name, wait) in
            given.iter().filter_map(|name| Some((name, self.live.wait(*name)?))).take(MOST_PENDING)
        {
            turn.reply.say(wait.line(*name));
            if wait.breaks {
                turn.reply.warn(wait.errors.iter().take(3).cloned());
                turn.reply.note(format!(
                    "redefine {} to fit, and all take effect together",
                    listed(&wait.names, "and")
                ));
            } else if let Some(help) = wait
                .errors
                .iter()
                .filter_map(|error| error.help.as_ref())
                .find(|help| help.starts_with("did you mean"))
            {
                turn.reply.note(help);
            }
        }

        let mut interrupted = None;
        if !replaced.is_empty() {
            interrupted = self.debugger.is_paused().then(|| self.undo_run(false, turn)).flatten();
            self.debugger.run = None;
        }
        for loss in self.debugger.machine.adopt(&self.live.program, &replaced) {
            turn.reply.say(text!["  ", loss].styled(Style::Changed));
        }
        self.is_revised |= !replaced.is_empty();
        interrupted
    }

    /// Starts a run again that a change of the program has ended.
    pub fn restart(&mut self, main: L::Main, turn: &mut Turn) {
        turn.reply.note("the paused run starts again, under the new program");
        if let Err(errors) = self.start(main, self.rerun_of.clone(), turn) {
            turn.reply.warn(errors);
            turn.reply.note("it no longer checks, so it was dropped");
        }
    }

    pub fn unknown_declaration(&self, name: &str) -> Diagnostic {
        Diagnostic::usage(format!("there is no {} `{name}`", L::DECLARES))
            .help("`:classes` lists them")
            .prefer_help(did_you_mean(name, self.live.names()))
    }

    /// The user's declarations that need one of `names`.
    pub fn broken_without(&self, names: &[Name]) -> Vec<&'static str> {
        let mut dependents = self.live.dependents(names.iter().copied());
        for name in names {
            dependents.remove(name);
        }
        let is_left = |entry: &Rc<Entry<L>>| dependents.contains(&entry.name) && !entry.is_prelude();
        self.live.entries().into_iter().filter(is_left).map(|entry| entry.name.as_str()).collect()
    }

    pub fn drop_declarations(&mut self, argument: &str, turn: &mut Turn) -> Result<(), Refusal> {
        let names: Vec<Name> =
            argument.split([' ', ',']).filter(|word| !word.is_empty()).map(Name::new).collect();
        if let Some(name) =
            names.iter().find(|name| self.live.entry(**name).is_none() && self.live.wait(**name).is_none())
        {
            return Err(match L::declares(&self.live.program, *name) {
                true => Diagnostic::usage(format!("`{name}` is predeclared, and cannot be dropped")).into(),
                false => self.unknown_declaration(name.as_str()).into(),
            });
        }
        // Of a name that is both, the pending declaration goes first.
        let (pending, live): (Vec<Name>, Vec<Name>) =
            names.iter().partition(|name| self.live.wait(**name).is_some());
        let left = self.broken_without(&live);
        if !left.is_empty() {
            let error = Diagnostic::usage(format!(
                "cannot drop {}: that would break {}",
                listed(&live, "and"),
                listed(&left, "and")
            ));
            let all: Vec<&str> = left.into_iter().take(20).collect();
            return Err(error
                .help(format!("drop them together: `:drop {argument} {}`", all.join(" ")))
                .into());
        }
        let revision = self.live.without_pending(&pending).revise(&[], &live)?;
        for (words, names) in
            [("dropped the pending ", &pending), ("dropped ", &live), ("defined ", &revision.accepted)]
        {
            if !names.is_empty() {
                turn.reply.say(text![words, names_of(names)]);
            }
        }
        if let Some(main) = self.take_over(revision, &live, turn) {
            self.restart(main, turn);
        }
        Ok(())
    }

    pub fn change_options(&mut self, options: Options, turn: &mut Turn) -> Result<(), Refusal> {
        let old = self.live.options;
        if options == old {
            return Ok(());
        }
        let refused = |mut errors: Refusal| {
            errors.retain(Diagnostic::is_error);
            errors
                .into_iter()
                .map(|error| error.help("the setting stays as it was; first redefine or `:drop` this"))
                .collect::<Refusal>()
        };
        let mut revision = self.live.under(options).map_err(refused)?;
        // The past of a run is the same under these, so it can go on.
        let same_past =
            Options { max_steps: old.max_steps, max_depth: old.max_depth, strict: old.strict, ..options }
                == old;
        if same_past
            && options.calls() >= old.calls()
            && options.max_steps.is_none_or(|most| most >= self.debugger.step())
        {
            revision.replaced.clear();
        }
        if !revision.accepted.is_empty() {
            turn.reply.say(text!["defined ", names_of(&revision.accepted)]);
        }
        let interrupted = self.take_over(revision, &[], turn);
        self.debugger.max_steps = options.max_steps;
        interrupted.into_iter().for_each(|main| self.restart(main, turn));
        Ok(())
    }
}

pub fn names_of(names: &[Name]) -> Text {
    const MOST: usize = 12;
    let more = (names.len() > MOST).then(|| Style::Faint.of(format!("… {} in all", names.len())));
    Text::join(names.iter().take(MOST).map(|name| Style::Type.of(name)).chain(more), ", ")
}
