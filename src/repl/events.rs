//! The words for what a session tells.

use super::reply::Outcome;
use super::turn::Turn;
use super::{breakpoints, calls, paths, unreadable};
use crate::calculus::Choice;
use crate::calculus::options::{Assign, Integers, Throw};
use crate::calculus::{About, Derived, Ending, Local};
use crate::render::state;
use crate::session::{Evaluation, Event, Fortune, Request, Scene, Value, Wait};
use crate::syntax::{Name, count, listed};
use crate::text::{Block, Style, Text, text};

impl Turn<'_> {
    pub fn word(&mut self, event: Event) -> Outcome {
        let (reply, About { title, declares, .. }) = (&mut self.reply, self.session.about());
        let or_no_type = |found: Option<Text>| found.unwrap_or_else(|| Style::Bad.of("no type"));
        let after = |words: &str, names: &[Name]| {
            if names.is_empty() { Text::default() } else { text![words, names_of(names)] }
        };
        match event {
            Event::Running { step } if self.monitor.allows(step) => {}
            Event::Running { .. } => self.session.request(Request::Pause),
            // Whoever asks for these words them.
            Event::Reviewed | Event::Explored(..) | Event::Asks => {}
            Event::Calls(tree) => reply.say(Text::join(calls::drawn(&tree, self.session.scene().moment()), "\n")),
            Event::Refused(refusal) => return Err(self.refusal(refusal)),
            Event::Warnings(faults) => reply.report(faults),

            Event::Stopped(stop) => { self.view.forget(); self.stop(stop, None) }
            Event::Evaluated(mut evaluation) => {
                if !evaluation.is_scratch && self.show_output() {
                    evaluation.result.take_if(|(value, _)| state::is_unit(value));
                }
                self.evaluation(evaluation)
            }
            Event::Undone(Some(term)) => reply.note(format!("undid the finished run of `{term}`")),
            Event::Undone(None) => reply.note("dropped the paused run, and undid what it did"),
            Event::Aborted => reply.say("dropped the run, and undid what it did"),
            Event::Restarted => reply.note("the paused run starts again, under the new program"),
            Event::Abandoned(faults) if faults.is_empty() => reply.note("dropped the paused run, whose main expression is gone"),
            Event::Abandoned(faults) => {
                reply.warn(faults);
                reply.note("it no longer checks, so it was dropped");
            }
            Event::SeveralMains(n) => reply.note(format!("this is one of {n} main expressions; `:debug` starts the next")),
            Event::Labelled(labels) => reply.blocks.extend(state::labels(&labels).map(Block::Text)),
            Event::Passed(number) => reply.note(format!(
                "note: this passed breakpoint {number}; `:rcontinue` goes back to it, and `:debug EXPR` stops at it"
            )),
            Event::Breakpoint(fate, marker) => reply.say(breakpoints::news(fate, &marker)),

            Event::Typed { term, static_type } => reply.say(text![term, " : ", or_no_type(static_type)]),
            Event::RuntimeTyped(None, first) => reply.say(text!["the term is too deep to type; its static type was ", or_no_type(first)]),
            Event::RuntimeTyped(Some(now), first) => {
                let first = Some(or_no_type(first)).filter(|first| first.as_str() != now.as_str());
                let change = first.map(|first| text![Style::Faint.of(" · its static type was "), first]);
                reply.say(text!["the term has type ", now, change.unwrap_or_default()]);
            }
            Event::Derived(Derived { derivation, ending }) => {
                reply.blocks.push(Block::Derivation(derivation));
                reply.report(ending.and_then(|ending| state::fault(&ending, None)).as_slice());
            }
            Event::Explained(derivation, has_calls_around) => {
                let none = || Block::Text(Style::Faint.of(match self.session.scene().next() {
                    Err(Ending::Waiting) => "the next step reads a line of input; `:step` asks for it",
                    _ => "there is no next step; `:back` goes to the last one",
                }));
                reply.blocks.push(derivation.map_or_else(none, Block::Derivation));
                match self.session.scene().next() {
                    Err(Ending::Stuck(cause)) => reply.say(cause.message.as_str()),
                    Ok(_) if has_calls_around => reply.note("`:derive step` also shows the calls around this"),
                    _ => {}
                }
            }
            Event::Annotated(term) => reply.say(term.unwrap_or_else(|| format!("{title} has no annotations").into())),
            Event::Assigned(sets) => reply.say(sets.unwrap_or_else(|| format!("{title} has no assignment").into())),

            Event::Names(fortune, names) => reply.say(news(fortune, &names)),
            Event::Pending(name, wait) => {
                reply.say(pending(name, &wait));
                let mut helps = wait.errors.iter().filter_map(|error| error.help.as_ref());
                if wait.breaks {
                    reply.warn(wait.errors.iter().take(3).cloned());
                    reply.note(format!("redefine {} to fit, and all take effect together", listed(&wait.names, "and")));
                } else if let Some(help) = helps.find(|help| help.starts_with("did you mean")) {
                    reply.note(help);
                }
            }
            Event::Lost(loss) => reply.say(text!["  ", loss].styled(Style::Changed)),
            Event::Loaded { files, names, is_again } => {
                reply.say(text![if is_again { "reloaded " } else { "loaded " }, listed(files, "and"), after(": ", &names)])
            }
            Event::NotLoaded(faults, files) => {
                reply.report(faults);
                reply.note(match files {
                    _ if self.host.editor().is_some() => "nothing was loaded; mend the program in the editor".into(),
                    None => "nothing was loaded, and the program is as it was; mend the file, then `:reload`".into(),
                    Some(files) => format!("nothing was loaded from {}; mend it, then `:reload`", listed(files, "and")),
                });
            }
            Event::Unreadable { path, error, is_fatal } => {
                let help = format!("what it declared stays; `:unload {}` forgets it", paths::spelt(&path));
                reply.report(unreadable(self.host, &path, &error).help(help).warning_if(!is_fatal));
            }
            Event::Integers(Integers::Java) => reply.note(
                "note: all files are Java, so an `Integer` now has 32 bits; `:set integers unbounded` undoes that",
            ),
            Event::Integers(Integers::Unbounded) => reply.note(
                "note: not all files are Java, so integers are now unbounded; `:set integers java` undoes that",
            ),
            Event::Unloaded { files, names } => reply.say(text!["unloaded ", listed(files, "and"), after(": dropped ", &names)]),
            Event::Saved { file, declarations, pending, needs, needs_prelude } => {
                let pending = if pending > 0 { format!(", {pending} of them pending") } else { String::new() };
                reply.say(format!("saved {} to {file}{pending}", count(declarations, declares)));
                let flags = [
                    (needs.unchecked, "--unchecked"),
                    (needs.assign == Assign::Value, "--assign value"),
                    (needs.throw == Throw::Any, "--throw any"),
                    (needs_prelude, "--prelude"),
                ];
                let flags: Vec<&str> = flags.into_iter().filter_map(|(is_needed, flag)| is_needed.then_some(flag)).collect();
                if !flags.is_empty() && self.host.editor().is_none() {
                    reply.note(format!("note: outside this session, the file needs `{}`", flags.join(" ")));
                }
                if let Some(integers) = needs.integers.filter(|_| self.host.editor().is_none()) {
                    reply.note(format!("note: by itself the file has other integers; `--integers {}` gives these", integers.word()));
                }
            }
        }
        Ok(())
    }

    pub fn print(&mut self, expression: &str) -> Outcome {
        self.pursue(Request::Try { text: expression.into(), is_result: true }, |turn, mut event| {
            if let Event::Evaluated(Evaluation { is_in_vain: is_in_vain @ true, note, .. }) = &mut event {
                (*is_in_vain, *note) = (false, Some("`:print` changes only a scratch copy".into()));
            }
            turn.word(event)
        })
    }

    /// The variables that an input declared, and its value.
    fn evaluation(&mut self, Evaluation { declared, result, assigned, note, is_in_vain, .. }: Evaluation) {
        let scene = self.session.scene();
        for Local { name, declared_type, value, .. } in declared {
            let declared = declared_type.map(|declared| Style::Type.of(declared));
            self.reply.say(match value {
                Some(value) => text![name, " = ", typed(&*scene, value, declared)],
                None => text![name, " : ", declared.unwrap_or_default(), Style::Faint.of(" (unassigned)")],
            });
        }
        if let Some((value, static_type)) = result {
            let assigned =
                assigned.and_then(|local| Some(text![" · ", local.name, " = ", local.value?.text]));
            self.reply.say(text![typed(&*scene, value, static_type), assigned.unwrap_or_default()]);
        }
        let in_vain = "a run is paused, so this changed only a scratch copy; `:run` finishes the run, and `:abort` drops it";
        note.as_deref()
            .into_iter()
            .chain(is_in_vain.then_some(in_vain))
            .for_each(|note| self.reply.note(format!("note: {note}")));
    }
}

/// `value : type`, and an object's fields.
pub fn typed(scene: &dyn Scene, value: Value, static_type: Option<Text>) -> Text {
    match (value.address.and_then(|address| scene.object(address)), static_type) {
        (Some(object), Some(ty)) if ty.as_str() != object.class.as_str() => {
            text![value.text, " : ", ty, " · ", state::object(&object)]
        }
        (Some(object), _) => text![value.text, " : ", state::object(&object)],
        (None, Some(ty)) => text![value.text, " : ", ty],
        (None, None) => value.text,
    }
}

fn news(fortune: Fortune, names: &[Name]) -> Text {
    let (short, long) = (names_of(names), listed(names, "and"));
    match fortune {
        Fortune::Defined => text!["defined ", short],
        Fortune::Redefined => text!["redefined ", short],
        Fortune::Dropped => text!["dropped ", short],
        Fortune::PendingDropped => text!["dropped the pending ", short],
        Fortune::PendingRejected => text!["rejected the pending ", short],
        Fortune::Evicted => {
            Style::Faint.of(format!("gone from the prelude, for depending on what was replaced: {long}"))
        }
        Fortune::Overwritten => Style::Changed
            .of(format!("this replaced {long} as typed at the prompt; the history still has that text")),
        Fortune::Spared => Style::Faint
            .of(format!("note: kept {long} as changed at the prompt; `:reload` takes all from the files")),
        Fortune::Masked => {
            Style::Faint.of(format!("note: this {long} is the prelude's, since yours was rejected"))
        }
        Fortune::Unsaved => {
            Style::Faint.of(format!("note: {long} came from another file; `:save` that one too"))
        }
    }
}

/// What follows "it".
pub fn cause(wait: &Wait) -> String {
    format!("{} {}", if wait.breaks { "would break" } else { "waits for" }, listed(&wait.names, "and"))
}

pub fn pending(name: Name, wait: &Wait) -> Text {
    text![Style::Changed.of("pending "), Style::Type.of(name), ": it ", cause(wait)]
}

fn names_of(names: &[Name]) -> Text {
    const MOST: usize = 12;
    let more = (names.len() > MOST).then(|| Style::Faint.of(format!("… {} in all", names.len())));
    Text::join(names.iter().take(MOST).map(|name| Style::Type.of(name)).chain(more), ", ")
}
